"""A test's six tubes, above a ruler that shows its mortality, its interval and the three classes."""

import math
from typing import Any

from ....analysis.mortality.classes import FULL_KILL, RESISTANT_BELOW
from ....core.language import say
from ....core.text import percent
from ....course.topics.susceptibility.tubes import CONTROLS, TESTED, TUBE, TubeCounts
from ...plots.displays import Diagram
from ...plots.query import Query, Scenario

_LEFT, _RIGHT = 14, 404


def counts_diagram(mortality: Query, lowest: float) -> Diagram:
    """The ruler starts at the share ``lowest``, unless the interval reaches below that."""
    queries = {
        say("Dead with insecticide"): Query("observed"),
        say("Dead controls"): Query("control"),
        say("Mortality that decides the class"): mortality,
    }
    return Diagram(say("The tubes after 24 hours"), "tube_counts.svg", queries, lambda now: _layout(now, lowest), 300)


def _shared_out(dead: int, mosquitoes: int, control: bool) -> list[dict[str, Any]]:
    tubes = mosquitoes // TUBE
    return [{"dead": (dead + at) // tubes, "control": control} for at in range(tubes)]


def _layout(now: Scenario, lowest: float) -> dict[str, Any]:
    model: TubeCounts = now.model
    found = model.estimate()
    usable = not math.isnan(found.value)
    low = min(lowest, math.floor(10 * found.lower) / 10) if usable else lowest

    def x(share: float) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * (share - low) / (1 - low), 1)

    classes = (
        (say("Confirmed resistance"), "#f0a98a", low, RESISTANT_BELOW),
        (say("Possible resistance"), "#fbe9a6", RESISTANT_BELOW, FULL_KILL),
        (say("Susceptible"), "#6cc7ab", FULL_KILL, 1),
    )
    tested = say("With insecticide: {dead} of {count} dead", dead=model.dead, count=TESTED)
    controls = say("Controls: {dead} of {count}", dead=model.dead_controls, count=CONTROLS)
    caption = say("This test gives no result.")
    if usable:
        caption = say("95% interval: {lower} to {upper}", lower=percent(found.lower), upper=percent(found.upper))
    ticks = [(low, "start"), (RESISTANT_BELOW, "end"), (FULL_KILL, "middle")]
    return {
        "tubes": _shared_out(model.dead, TESTED, False) + _shared_out(model.dead_controls, CONTROLS, True),
        "classes": [{"label": name, "colour": fill, "left": x(a), "right": x(b)} for name, fill, a, b in classes],
        "ticks": [(x(share), percent(share), anchor) for share, anchor in ticks],
        "marks": {name: x(share) for name, share in found._asdict().items()} if usable else None,
        "tested": tested,
        "controls": controls,
        "caption": caption,
        "summary": "; ".join([tested, controls, caption]),
    }
