"""What the sugar-bait models share: the trial's parameters, and how feeding changes with age."""

from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ...core.biodemography import Array, Numbers
from ...core.language import phrase
from ...core.model import Model, Values
from ...core.parameters import integer, number

PAPER = phrase("Marshall et al. 2013, Malaria Journal 12:291")
MARSHALL_CODE = phrase("J. Marshall's 2015 code for the model of White et al. 2011")
SITES = (phrase("control"), phrase("treated"))
AGE_SHAPES = {
    "constant": phrase("No change"),
    "linear": phrase("Linear"),
    "geometric": phrase("Geometric"),
    "step": phrase("Step at 3 cycles"),
}
OLD_CYCLES = 3
"""Females with this many completed cycles count as old: about old enough to transmit malaria."""


def age_multipliers(shape: str, effect: Numbers, last_class: int) -> Array:
    """Return each age class's feeding rate relative to the youngest, along a new last axis."""
    cycles, effect = np.arange(last_class + 1), np.asarray(effect, dtype=float)[..., None]
    if shape == "linear":
        return np.maximum(0, 1 + cycles * (effect - 1))
    if shape == "geometric":
        return effect**cycles
    return np.where((cycles >= OLD_CYCLES) & (shape == "step"), effect, 1.0)


def poisoned_death_rate(section: str = "") -> Any:
    return number(
        12.2, bounds=(0, 1000), slider=(0.2, 20, 0.2), unit="per day", label="Death rate once poisoned",
        symbol="μ_{A}", section=section, doc="One over the mean days that a poisoned female lives.",
        evidence="assumed", source=phrase("{paper} says only that death takes hours", paper=PAPER),
    )  # fmt: skip


def age_effect(section: str = "") -> Any:
    return number(
        0.5, bounds=(0, 5), slider=(0, 2, 0.05), unit="times", label="Sugar feeding of older females", symbol="m",
        section=section, doc="How feeding changes with age. At 1 it does not; below 1, older females feed less.",
        evidence="assumed", source=phrase("{paper} says only that young females feed more", paper=PAPER),
    )  # fmt: skip


class BaitTrial(Model):
    """Two sites get dyed sugar on day 0: harmless at the control site, poisoned at the treated one."""

    insect: ClassVar = "Anopheles gambiae"
    decisions: ClassVar = ("days",)

    # fmt: off
    control_catch = number(
        100, bounds=(0, 1e9), slider=(10, 300, 5), unit="females", label="Control catch before baiting", symbol="N",
        section="Control site", doc="Females expected in one trap in one night.",
        evidence="assumed", source="An illustration")
    control_feeding_rate = number(
        0.15, bounds=(0, 100), slider=(0, 0.5, 0.005), unit="per day", label="Feeding rate, control site", symbol="s",
        section="Control site", doc="Meals on the harmless bait per female per day. It is a rate, not a share.",
        evidence="assumed", source="Gives 60% dyed; the Mali trial of Müller et al. 2010 saw over half")
    control_dispersion = number(
        10, bounds=(0.01, 1e6), slider=(1, 50, 1), unit="shape", label="Steadiness of control catches", symbol="r",
        section="Control site", doc="The negative-binomial shape. The higher it is, the less catches scatter.",
        evidence="assumed", source="An illustration")
    treated_catch = number(
        100, bounds=(0, 1e9), slider=(10, 300, 5), unit="females", label="Treated catch before baiting", symbol="N",
        section="Treated site", doc="Females expected in one trap in one night.",
        evidence="assumed", source="An illustration")
    treated_feeding_rate = number(
        0.5, bounds=(0, 100), slider=(0, 1.5, 0.02), unit="per day", label="Feeding rate, treated site", symbol="s",
        section="Treated site", doc="Meals on the poisoned bait per female per day. It is a rate, not a share.",
        evidence="published",
        source=phrase("{paper}, abstract, in words only: roughly half feed each day", paper=PAPER))
    poisoned_death_rate = poisoned_death_rate(phrase("Treated site"))
    treated_dispersion = number(
        5, bounds=(0.01, 1e6), slider=(1, 50, 1), unit="shape", label="Steadiness of treated catches", symbol="r",
        section="Treated site", doc="The negative-binomial shape. The higher it is, the less catches scatter.",
        evidence="assumed", source="An illustration")
    adult_death_rate = number(
        0.1, bounds=(0, 10), slider=(0.02, 0.3, 0.005), unit="per day", label="Natural death rate", symbol="μ",
        section="Both sites", doc="One over the mean days that an unpoisoned female lives.",
        evidence="assumed", source="The Mali age table of Müller et al. 2010 gives 0.096")
    days = integer(
        30, bounds=(1, 3650), slider=(5, 120, 1), unit="days", label="Length of the trial", section="Both sites",
        doc="Days followed after baiting.", evidence="assumed", source="About the length of the Mali trial")
    # fmt: on

    looped: ClassVar[tuple[str, ...]] = ("days",)

    def coordinates(self, p: Values) -> Mapping[str, ArrayLike]:
        return {"site": SITES, "day": np.arange(p.days + 1)}
