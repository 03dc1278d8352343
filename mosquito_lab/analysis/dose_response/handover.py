"""From a bioassay's line to its own curve, and to the house model."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...core.chance import Random
from ...core.language import phrase, say
from ...core.text import figure
from ...data.cells.wording import words
from ...models import DoseResponse, HouseSpraying
from ...models.dose_response import score_of
from ..handover import Handover
from ..mortality.house import failed_spray, other_insect
from ..result import group_name
from .group import Assay

_TO_MG_PER_M2 = {"mg m2": 1, "mg ai m2": 1, "g m2": 1000, "g ai m2": 1000, "μg cm2": 10, "ug cm2": 10, "mg cm2": 1e4}
_SHARES = {"ld50": 0.5, "ld90": 0.9}
_FARTHEST = 11  # powers of ten; a nearly flat draw gives a dose beyond any that a model takes


def no_curve(assay: Assay) -> str:
    """Return why a group has no model, or "" if it has one."""
    ld50, ld90 = (assay.lethal_dose(share)[0] for share in _SHARES.values())
    if 1e-9 < ld50 < ld90 < 1e9:
        return ""
    return say("This group has no rising curve, so there are no lethal doses to put into a model.")


def to_curve(assay: Assay, groups: Sequence[str]) -> Handover[DoseResponse]:
    if (problem := no_curve(assay)) or not (line := assay.line):
        raise ValueError(problem)
    doses = {name: float(assay.lethal_dose(share)[0]) for name, share in _SHARES.items()}
    ends = {"lowest_dose": doses["ld50"] / 30, "highest_dose": doses["ld90"] * 10, "test_dose": doses["ld50"]}

    def draw(count: int, random: Random) -> dict[str, np.ndarray]:
        intercept, slope = line.draws(count, random)
        logs = {name: (score_of(line.link, share) - intercept) / slope for name, share in _SHARES.items()}
        drawn = {name: np.where((slope > 0) & (abs(it) < _FARTHEST), it, np.nan) for name, it in logs.items()}
        drawn = {name: 10**it for name, it in drawn.items()}
        if assay.field and assay.control and assay.controls:
            exposed = assay.controls.exposed.sum()
            dead = assay.control * exposed
            drawn["control_mortality"] = random.beta(dead + 0.5, exposed - dead + 0.5, count)  # Jeffreys' posterior
        return drawn

    estimates = doses | ({"control_mortality": assay.control} if assay.control else {})
    start = DoseResponse(link=line.link, **ends)
    return Handover(start, estimates, draw, assay.data, group_name(assay.labels), groups)


def to_house(assay: Assay, groups: Sequence[str]) -> Handover[HouseSpraying]:
    """Doses that are not per area still go in, but only as stand-ins."""
    curve, house, factor = to_curve(assay, groups), HouseSpraying(), _per_area(assay.unit)
    doses = {name: curve.estimates[name] * (factor or 1) for name in _SHARES}

    def draw(count: int, random: Random) -> dict[str, np.ndarray]:
        drawn = curve.draw(count, random)
        return {name: drawn[name] * (factor or 1) for name in _SHARES}

    handover = Handover(house, doses, draw, curve.data, curve.group, groups)
    if factor is None:
        wrong_unit = say(
            "The doses are in {unit}, which is not a surface dose. The house model needs 24-hour kill against mg/m² of "
            "wall, so its efficacy would mean nothing. If they are surface doses, state the unit as in “dose (mg/m²)”.",
            unit=assay.unit or say("no stated unit"),
        )
        why = phrase("Your dose, read as if it were in mg/m²")
        return replace(handover, estimates={}, stand_ins=doses, why_stand_ins=why, doubts=[wrong_unit])
    fresh = curve.model.replace(test_dose=house.dose / factor, control_mortality=0).sweep(["test_mortality"])
    if failure := failed_spray(float(fresh.test_mortality)):
        dose = say("The house model sprays {dose} mg/m².", dose=figure(house.dose))
        return replace(handover, doubts=[dose, failure])
    return handover


def to_suited(assay: Assay, groups: Sequence[str]) -> Handover[Any]:
    """Go on to the house model only where it would not mislead, and otherwise to the group's own curve."""
    house = to_house(assay, groups)
    if refusal := other_insect(house) or " ".join(house.doubts):
        return replace(to_curve(assay, groups), doubts=[refusal, say("This is your own fitted curve instead.")])
    return house


def _per_area(unit: str) -> float | None:
    """Return the mg/m² in one unit of dose, if it is a surface dose."""
    return _TO_MG_PER_M2.get(" ".join(words(unit.replace("⁻", "").replace("-", "").replace("a.i.", "ai"))))
