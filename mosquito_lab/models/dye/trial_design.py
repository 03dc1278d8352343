"""How precisely a planned dye trial can measure the feeding rate."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ...core.biodemography import ratio
from ...core.language import phrase, say
from ...core.model import Formula, Model, Output, Values
from ...core.parameters import SHARE, YOUR_CHOICE, integer, number, series
from .marking import DyeMarking, control_shares

_PLAN = phrase("The plan")
_TRUTH = phrase("What the trial would find")
_CHOICE: dict[str, Any] = YOUR_CHOICE | {"section": _PLAN}
_RATE_PRIOR_VARIANCE = 2**2 / 12  # of the textbook fit's prior on each rate, uniform from 0 to 2


def _nights(p: Values) -> np.ndarray:
    return np.unique(p.chosen_nights) if p.chosen_nights else p.first_night + p.night_gap * np.arange(p.nights)


class DyeTrialDesign(Model):
    """The expected 95% interval for the feeding rate from a control site, when the dye may fade.

    It comes from the Fisher information of negative-binomial counts about the catch, feeding, death and
    fading rates, plus that of their priors. It is a normal approximation, and rough where it is wide.

    Examples
    --------
    >>> round(float(DyeTrialDesign(first_night=2, night_gap=2, nights=15).simulate().fading_error), 2)
    0.09
    """

    # fmt: off
    first_night = integer(
        6, bounds=(1, 365), slider=(1, 15, 1), unit="days", label="First catch after baiting",
        doc="Days from baiting to the first night of trapping.", **_CHOICE)
    night_gap = integer(
        3, bounds=(1, 60), slider=(1, 7, 1), unit="days", label="Gap between catches",
        doc="Days from one night of trapping to the next.", **_CHOICE)
    nights = integer(
        10, bounds=(2, 100), slider=(2, 20, 1), unit="nights", label="Nights of trapping",
        doc="How many nights are trapped.", **_CHOICE)
    chosen_nights = series(
        bounds=(1, 365), unit="days", unset="evenly spaced", label="Nights that you choose",
        doc="The days after baiting on which traps are set. They take the place of the evenly spaced nights.",
        **_CHOICE)
    traps = integer(
        1, bounds=(1, 1000), slider=(1, 12, 1), unit="traps", label="Traps each night",
        doc="Traps set on each of those nights. Their counts are taken to be independent.", **_CHOICE)
    control_catch = DyeMarking.reuse("control_catch", bounds=(1, 1e9), section=_TRUTH)
    control_feeding_rate = DyeMarking.reuse(
        "control_feeding_rate", bounds=(0.001, 100), softbounds=(0.01, 0.5), section=_TRUTH)
    control_dispersion = DyeMarking.reuse("control_dispersion", section=_TRUTH)
    adult_death_rate = DyeMarking.reuse("adult_death_rate", section=_TRUTH)
    dye_loss_rate = DyeMarking.reuse(
        "dye_loss_rate", default=0.1, section=_TRUTH, evidence="assumed", source="An illustration")
    death_rate_doubt = number(
        0.01, bounds=(1e-4, 1), slider=(0.005, 0.05, 0.005), unit="per day", label="Doubt about the death rate",
        section=_TRUTH, doc="The standard deviation of the prior on the natural death rate.",
        evidence="assumed", source="The prior of the fit as usually published")
    # fmt: on

    looped: ClassVar = ("first_night", "night_gap", "nights")

    outputs: ClassVar = {
        "feeding_margin": Output("Expected 95% margin, as a share of the feeding rate", SHARE),
        "feeding_lower": Output("Lower limit expected for the feeding rate", "per day"),
        "feeding_upper": Output("Upper limit expected for the feeding rate", "per day"),
        "fading_error": Output("Standard error expected for the fading rate", "per day"),
        "trap_nights": Output("Effort", "trap-nights"),
    }

    formulas: ClassVar = (
        *DyeMarking.formulas[:2],
        Formula("I = traps × Σ (∂X/∂a) (∂X/∂b) / (X + X^{2} / r)",
                "The information about each pair a, b of N, s, μ and ρ, summed over the dyed and undyed catches X.",
                "A catch tells you much about a rate if a small change in that rate changes the catch a lot.",
                about=("feeding_margin",)),
        Formula("margin = 1.96 √((I + priors)^{−1}_{ss}) / s", "Half the interval, relative to the feeding rate.",
                "The margin is small if the catches tell you much about feeding, and no other rate could change them "
                "in the same way.", about=("feeding_margin",)),
    )  # fmt: skip

    def trapping_nights(self) -> list[int]:
        """Return the days after baiting on which traps are set."""
        return [int(night) for night in _nights(Values(**self.values()))]

    def conflicts(self, p: Values) -> Iterator[tuple[ArrayLike, str]]:
        yield (
            any(night % 1 for night in p.chosen_nights or ()),
            say("Every value of {name} must be a whole number.", name="chosen_nights"),
        )

    def equations(self, p: Values, wanted: Collection[str]) -> Mapping[str, ArrayLike]:
        t = _nights(p)
        values = (p.control_catch, p.control_feeding_rate, p.adult_death_rate, p.dye_loss_rate)
        *truth, dispersion, traps, doubt = np.broadcast_arrays(
            *values, p.control_dispersion, p.traps, p.death_rate_doubt
        )
        centre = np.stack(truth, axis=-1)[..., None, :].astype(float)

        def catches(point: np.ndarray) -> np.ndarray:
            size, *rates = np.split(point, 4, axis=-1)
            return size * np.concatenate(control_shares(t, *rates), axis=-1)

        step = 1e-6 * np.maximum(centre, 0.01) * np.eye(4)
        slopes = (catches(centre + step) - catches(centre - step)) / (2 * step.sum(axis=-1, keepdims=True))
        mean = catches(centre)
        weighted = slopes * ratio(traps[..., None, None], mean + mean**2 / dispersion[..., None, None])
        priors = np.stack(
            np.broadcast_arrays(0, 1 / _RATE_PRIOR_VARIANCE, doubt**-2.0, 1 / _RATE_PRIOR_VARIANCE), axis=-1
        )
        covariance = np.linalg.inv(weighted @ slopes.swapaxes(-1, -2) + priors[..., None] * np.eye(4))
        margin = 1.96 * np.sqrt(covariance[..., 1, 1])
        return {
            "feeding_margin": margin / p.control_feeding_rate,
            "feeding_lower": np.maximum(p.control_feeding_rate - margin, 0),
            "feeding_upper": p.control_feeding_rate + margin,
            "fading_error": np.sqrt(covariance[..., 3, 3]),
            "trap_nights": p.traps * len(t),
        }
