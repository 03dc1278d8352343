"""Pictures of a life in days: one female's meals, and the eggs and bites of a whole group."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ....core.language import say
from ....core.model import Values
from ....core.text import decimals
from ....course.topics.biopesticide.cases import FEMALES
from ....models.biopesticide.equations import hazards
from ....widgets.theme import BLUE, INK, VERMILION
from ...plots.axes import Axis
from ...plots.chart import Chart
from ...plots.displays import ChartDisplay
from ...plots.gestures import Pointing
from ...plots.query import Query, Scenario

CYCLE, AGE = Query("cycle_days"), Query("infectious_age")
_DAYS_SHOWN = 22
_PALE_BLUE, _PALE_VERMILION = "#bcd3e0", "#eebf9c"


class EggsAndBites(ChartDisplay):
    """A bar on each day of laying or of infectious biting, and a line to drag to the day of death."""

    def __init__(self) -> None:
        x = Axis(say("Day of her life, from the first meal"), 0, 24, "")
        y = Axis(say("Batches, or bites"), 0, 70, "")
        super().__init__(Chart(say("What {count} females do before they die", count=FEMALES), x, y, 300))
        eggs, bites = say("Batches of eggs"), say("Infectious bites")
        self.queries = {eggs: Query("eggs_by_cycle"), bites: Query("bites_by_cycle")}
        self._usual = [Query(it, given={"fungus_coverage": 0}) for it in ("eggs_by_cycle", "bites_by_cycle")]
        self.extra = [*self._usual, CYCLE]
        self._kept = self.chart.add(eggs, "bars", BLUE, "", 1), self.chart.add(bites, "bars", VERMILION, "/", 1)
        self._lost = (
            self.chart.add(say("Eggs lost"), "bars", _PALE_BLUE, "", 1),
            self.chart.add(say("Bites stopped"), "bars", _PALE_VERMILION, "/", 1),
        )
        self._death = self.chart.add(say("All die"), "rule", INK, "dashed", 2)
        self._numbers = self.chart.lettering(text_baseline="bottom", y_offset=-3)
        self.gesture = Pointing(self.chart, "initiation_day")

    def show(self, now: Scenario, pins: Sequence[Scenario]) -> None:
        model = now.model
        meals = 1 + float(now[CYCLE]) * np.arange(model.cycles)
        days = np.array([meals + model.resting_days + model.water_search_days, meals])
        scales = np.array([[FEMALES / model.eggs_per_batch], [FEMALES / 1000]])
        kept, usual = (scales * [now[it].values for it in pair] for pair in (self.queries.values(), self._usual))
        happens = kept > usual / 2  # all die together, so a bar is either whole or gone
        stopped = ~happens & (usual > 0)
        with self.chart.updating():
            for row in range(2):
                self._kept[row].set(x=days[row, happens[row]], y=kept[row, happens[row]])
                self._lost[row].set(x=days[row, stopped[row]], y=usual[row, stopped[row]])
            self._death.set(x=min(np.ceil(model.initiation_day), self.chart.x.high))
            self._numbers.data = {"x": days[happens], "y": kept[happens], "text": list(map(decimals, kept[happens]))}


def timeline_layout(now: Scenario) -> dict[str, Any]:
    """Place one female's meals and eggs. Each is as faint as she is unlikely to live until then."""
    model, cycle, first = now.model, float(now[CYCLE]), int(now[AGE]) + 1
    hazard = hazards(Values(**model.values()))[1]

    def place(day: float) -> float:
        return round(24 + 380 * min(day, _DAYS_SHOWN + 1) / _DAYS_SHOWN, 1)

    def spared(day: float) -> float:
        return float(np.exp(-hazard(np.array([day])))[0])

    laying = model.resting_days + model.water_search_days
    meals = [
        {"x": place(day), "bites": spared(day), "eggs": place(day + laying), "lays": spared(day + laying)}
        for day in np.arange(0, _DAYS_SHOWN, cycle)
    ]
    return {
        "meals": meals,
        "survival": [(place(day), spared(day)) for day in np.linspace(0, _DAYS_SHOWN, 89)],
        "parasite": (place(0), min(place(model.incubation_days), 410)),
        "ticks": [(day, place(day)) for day in range(0, _DAYS_SHOWN, 5)],
        "first_infectious": first,
        "spared": spared((first - 1) * cycle),
    }
