"""Larval habitat that follows the rain. A year has 365 days, and day 0 is 1 January."""

from collections.abc import Callable, Sequence

import numpy as np

from ...core.language import phrase
from ...core.model import Preset

YEAR = 365
MONTHS = 12

RAIN_SOURCE = phrase(
    "Our monthly means of the smoothed rainfall curves in Imperial College's deterministic malaria model, after "
    "Winskill et al. 2017 (doi:10.1371/journal.pmed.1002448). They are not readings from a rain gauge"
)


def _profile(label: str, *percent: float) -> Preset:
    return Preset(label, {"monthly_rain": tuple(map(float, percent))}, RAIN_SOURCE, "borrowed")


# fmt: off
RAIN_PROFILES = {
    "kayes": _profile(phrase("Kayes, Mali: one short season"),
                      1.1, 0.5, 0.2, 1.2, 4.7, 13.0, 23.6, 27.4, 19.7, 7.4, 0.7, 0.4),
    "morogoro": _profile(phrase("Morogoro, Tanzania: one long season"),
                         17.5, 19.8, 19.5, 13.1, 3.8, 0, 0.5, 1.0, 0, 2.0, 8.4, 14.3),
    "ashanti": _profile(phrase("Ashanti, Ghana: two peaks"),
                        1.6, 5.3, 8.4, 11.6, 14.3, 12.5, 7.6, 6.9, 11.3, 12.6, 6.9, 1.2),
    "kisumu": _profile(phrase("Kisumu, Kenya: rain all year"),
                       5.9, 5.6, 11.6, 16.0, 11.9, 5.0, 3.5, 6.1, 7.3, 7.9, 9.8, 9.5),
}
"""Each month's percentage of the year's rain, as presets for ``model.adopt``."""
# fmt: on


def has_seasons(rain: Sequence[float] | None) -> bool:
    """Say whether any month differs from another."""
    return rain is not None and min(rain) != max(rain)


def habitat_curve(rain: Sequence[float] | None, floor: float) -> Callable[[float], float]:
    """Return R(t), the habitat on any day as a multiple of its mean: straight lines between the middles of months.

    >>> round(habitat_curve(RAIN_PROFILES["kayes"].values["monthly_rain"], 0.05)(240), 4)
    2.9234
    """
    if rain is None or not has_seasons(rain):
        return lambda _day: 1.0
    of_wettest = np.divide(rain, max(rain))  # so that the mean of tiny values cannot round to zero
    raised = np.maximum(of_wettest / of_wettest.mean(), floor)
    levels = (raised / raised.mean()).tolist()

    def habitat(day: float) -> float:
        month, part = divmod(day * MONTHS / YEAR - 0.5, 1)
        before, after = levels[int(month) % MONTHS], levels[int(month + 1) % MONTHS]
        return before + part * (after - before)

    return habitat
