"""A test's six tubes, above a ruler that shows its mortality, its interval and the three classes."""

import functools
import math
from typing import Any

from ....analysis.mortality.classes import FULL_KILL, RESISTANT_BELOW
from ....analysis.mortality.intervals import Estimate
from ....core.language import say
from ....core.text import percent
from ....course.topics.susceptibility.tubes import CONTROLS, TESTED, TUBE, TubeCounts
from ...plots.displays import Diagram
from ...plots.query import Query, Scenario

_LEFT, _RIGHT = 18, 404
_RULER_START = 0.8


def counts_diagram(mortality: Query, with_classes: bool) -> Diagram:
    queries = {
        say("Dead with insecticide"): Query("observed"),
        say("Dead controls"): Query("control"),
        say("Mortality that decides the class"): mortality,
    }
    layout = functools.partial(_layout, with_classes=with_classes)
    return Diagram(say("The tubes after 24 hours"), "tube_counts.svg", queries, layout, 300)


def _shared_out(dead: int, mosquitoes: int, control: bool) -> list[dict[str, Any]]:
    tubes = mosquitoes // TUBE
    return [{"dead": (dead + at) // tubes, "control": control} for at in range(tubes)]


def _layout(now: Scenario, with_classes: bool) -> dict[str, Any]:
    model: TubeCounts = now.model
    return {
        "tubes": _shared_out(model.dead, TESTED, False) + _shared_out(model.dead_controls, CONTROLS, True),
        "tested": say("With insecticide: {dead} of {count} dead", dead=model.dead, count=TESTED),
        "controls": say("Controls: {dead} of {count}", dead=model.dead_controls, count=CONTROLS),
        "ruler": _ruler(model.estimate()) if with_classes else None,
    }


def _ruler(found: Estimate) -> dict[str, Any] | None:
    if math.isnan(found.value):
        return None
    low = min(_RULER_START, math.floor(10 * found.lower) / 10)

    def x(share: float) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * (share - low) / (1 - low), 1)

    classes = (
        (say("Confirmed resistance"), "#f0a98a", low, RESISTANT_BELOW),
        (say("Possible resistance"), "#fbe9a6", RESISTANT_BELOW, FULL_KILL),
        (say("Susceptible"), "#6cc7ab", FULL_KILL, 1),
    )
    return {
        "classes": [{"label": name, "colour": fill, "left": x(a), "right": x(b)} for name, fill, a, b in classes],
        "ticks": [(x(share), percent(share)) for share in (low, RESISTANT_BELOW, FULL_KILL)],
        "marks": {name: x(share) for name, share in found._asdict().items()},
        "caption": say("95% interval: {lower} to {upper}", lower=percent(found.lower), upper=percent(found.upper)),
    }
