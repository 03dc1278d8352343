"""The panels of the biopesticide lesson."""

import functools
from dataclasses import replace
from typing import Any

import numpy as np

from ....core.model import Values
from ....core.text import figure, percent
from ....course.goals import result
from ....course.outline import Stage
from ....course.work import Work
from ....models import FeedingCycle
from ....models.biopesticide.equations import hazards
from ....widgets.theme import GREEN, INK, ORANGE, VERMILION
from ...kit.model_panel import ModelPanel
from ...kit.reading import Reading
from ...kit.readout import Headline
from ...own_data.fit_panel import FitPanel
from ...own_data.studies import your_file
from ...plots.axes import Axis
from ...plots.displays import BarPlot, Diagram, Line, LinePlot, untreated
from ...plots.heat_map import HeatMap
from ...plots.query import Calculation, Query, Scenario, Span, labelled
from ..survival import findings as found

_REDUCTION, _SELECTION = Query("transmission_reduction"), Query("selection_coefficient")
_CYCLE, _AGE = Query("cycle_days"), Query("infectious_age")
_NOTHING = {"fungus_coverage": 0, "insecticide_coverage": 0, "insecticide_by_cycle": None}
_NO_MALARIA = "With that setting no female ever gives an infectious bite, so there is nothing to reduce."
_DAYS_SHOWN = 22


def _selection(now: Scenario) -> str:
    if np.isnan(now[_SELECTION]):
        return "Resistant females lay no eggs."
    if now[_SELECTION] <= 0:
        return "Resistant females lay no more eggs than others, so resistance cannot spread."
    return f"Selection for resistance is {percent(float(now[_SELECTION]))}: the eggs that a susceptible female loses."


_HEADLINE = Headline(_REDUCTION, "less transmission", _NO_MALARIA, _selection, [_SELECTION])
_PLAIN_HEADLINE = Headline(_REDUCTION, "less transmission", _NO_MALARIA)  # before selection is introduced
_SELECTION_HEADLINE = Headline(
    _SELECTION,
    "selection for resistance",
    "Resistant females must lay some eggs.",
    lambda now: f"Transmission falls by {percent(float(now[_REDUCTION]))}.",
    [_REDUCTION],
)


def _timeline(now: Scenario) -> dict[str, Any]:
    model, cycle, first = now.model, float(now[_CYCLE]), int(now[_AGE]) + 1
    hazard = hazards(Values(**model.values()))[1]

    def place(day: float) -> float:
        return round(24 + 380 * min(day, _DAYS_SHOWN + 1) / _DAYS_SHOWN, 1)

    def spared(day: float) -> float:
        return float(np.exp(-hazard(np.array([day])))[0])

    laying = model.resting_days + model.water_search_days
    meals = [
        {"x": place(day), "eggs": place(day + laying), "alive": spared(day + laying)}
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


def timeline(stage: Stage, work: Work) -> ModelPanel:
    title = "One female, who picks up both malaria and the fungus at her first meal"
    return ModelPanel(
        stage,
        work,
        _PLAIN_HEADLINE,
        [Diagram(title, "timeline.svg", {"Cycle": _CYCLE, "Cycles to be infectious": _AGE}, _timeline, 320)],
    )


def cohort(stage: Stage, work: Work) -> ModelPanel:
    x = Axis.of("Feeding cycle", [str(cycle) for cycle in range(1, 11)])

    def bars(title: str, output: str, y: Axis, colour: str) -> BarPlot:
        return BarPlot(
            title,
            x,
            y,
            Line("Your settings", Query(output), colour),
            untreated("No tool", Query(output, given=_NOTHING)),
            165,
        )

    eggs = bars("When eggs are laid", "eggs_by_cycle", Axis("Per female", 0, 70, ""), ORANGE)
    bites = bars("When infectious bites happen", "bites_by_cycle", Axis("Per 1000 females", 0, 6, ""), VERMILION)
    return ModelPanel(stage, work, _PLAIN_HEADLINE, [eggs, bites])


def trade_off(stage: Stage, work: Work, headline: Headline = _HEADLINE) -> ModelPanel:
    def best(_model: FeedingCycle) -> Any:
        table = found.frontier().query("target >= 0.5")
        return labelled(table.selection_coefficient, "Selection", "share", target=table.target)

    frontier = Calculation(
        best, 'ml.FeedingCycle().frontier().query("target >= 0.5").selection_coefficient', FeedingCycle.declarations()
    )
    lines = [
        Line(
            f"Best fungus that kills all females alike, at {percent(FeedingCycle().fungus_coverage)} coverage",
            frontier,
            INK,
            "dashed",
        )
    ]
    plot = LinePlot(
        "The trade-off: right and low is best",
        Axis("Fall in transmission", 0.5),
        Axis("Selection for resistance"),
        lines,
        300,
    )
    return ModelPanel(stage, work, headline, [plot.spot(_REDUCTION, _SELECTION)])


def virulence_map(stage: Stage, work: Work) -> ModelPanel:
    query = Query("transmission_reduction", {"initiation_day": Span(1, 16, 16), "fungal_death_rate": Span(0, 4, 81)})
    x, y = Axis("Day on which it starts to kill", 0.5, 16.5, ""), Axis("How fast it kills", 0, 4, "per day")
    return ModelPanel(
        stage,
        work,
        _HEADLINE,
        [
            HeatMap(
                "Fall in transmission", x, y, query, (0.5, 0.7, 0.8, 0.9, 0.95, 0.99), height=300, high_is_better=True
            )
        ],
    )


def _race(cycles: int, height: int) -> LinePlot:
    chemical = {
        "fungus_coverage": 0,
        "insecticide_coverage": 0.8,
        "insecticide_first_cycle": 1,
        "insecticide_by_cycle": None,
    }
    lines = [
        Line("Resistant to your product", Query("resistant_share")),
        Line("To an instant chemical", Query("resistant_share", given=chemical), VERMILION, "dashed"),
        Line("Transmission left by your product", Query("relative_transmission"), GREEN, "dashdot"),
    ]
    x = Axis("Feeding cycles; a year is about 128", 0, cycles, "")
    return LinePlot("Resistant adults, and the return of transmission", x, Axis("Share"), lines, height)


def resistance_race(stage: Stage, work: Work) -> ModelPanel:
    cycles = Query("useful_life_cycles")

    def detail(now: Scenario) -> str:
        life = f"That is {figure(float(now[cycles]))} cycles. " if np.isfinite(now[cycles]) else ""
        return f"{life}At first, transmission falls by {percent(float(now[_REDUCTION]))}."

    words = "days of useful life, until half are resistant"
    run = f"Over {figure(stage.model.values()['periods'] * result(stage.model, 'cycle_days'))}"
    headline = Headline(Query("useful_life_days"), words, detail=detail, extra=[cycles, _REDUCTION], endless=run)
    return ModelPanel(stage, work, headline, [_race(400, 300)])


def evolution_proof(stage: Stage, work: Work) -> ModelPanel:
    headline = Headline(
        _SELECTION, "selection for resistance; at 0 or less it cannot spread", "Resistant females must lay some eggs."
    )
    return ModelPanel(stage, work, headline, [_race(400, 300)])


def real_isolate(stage: Stage, work: Work) -> FitPanel:
    return FitPanel(stage, work, replace(found.STUDY, carry=None), Reading.of_example("fungus-ma07", "Isolate Ma07"))


def first_infectious_cycle(stage: Stage, work: Work) -> ModelPanel:
    over = {"initiation_day": Span(1, 16, 16)}
    lines = [
        Line("Your reading", Query("transmission_reduction", over), marked=True),
        Line(
            "After 3 cycles", Query("transmission_reduction", over, {"first_infectious_cycle": 3}), VERMILION, "dashed"
        ),
        Line("After 5 cycles", Query("transmission_reduction", over, {"first_infectious_cycle": 5}), GREEN, "dashdot"),
    ]
    plot = LinePlot(
        "When is she first infectious?",
        Axis("Day on which it starts to kill", 1, 16, ""),
        Axis("Fall in transmission"),
        lines,
        300,
    )
    return ModelPanel(stage, work, _HEADLINE, [plot])


def own_file(stage: Stage, work: Work) -> FitPanel:
    return your_file(stage, work, "survival", "survival-simulated")


def sandbox(stage: Stage, work: Work) -> ModelPanel:
    return ModelPanel(stage, work, _HEADLINE, [_race(400, 380)])


PANELS = {
    "timeline": timeline,
    "cohort": cohort,
    "instant-or-slow": functools.partial(trade_off, headline=_SELECTION_HEADLINE),
    "design-a-fungus": trade_off,
    "virulence-map": virulence_map,
    "resistance-race": resistance_race,
    "evolution-proof": evolution_proof,
    "real-isolate": real_isolate,
    "first-infectious-cycle": first_infectious_cycle,
    "your-file": own_file,
    "sandbox": sandbox,
}
