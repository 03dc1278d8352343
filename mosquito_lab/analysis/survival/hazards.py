"""How much faster one group dies than another: Cox's hazard ratio and the log-rank test, allowing for cages.

Each function takes the two groups' `life_tables`, at the same times.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.biodemography import ratio
from ..statistics.clusters import Spread, jackknife, never_narrower
from .replicates import has_replicates

_WIDEST_LOG_RATIO, _HALVINGS = 20.0, 40


class HazardRatio(NamedTuple):
    """The ratio, with 95% limits that allow for cages and ordinary ones. All are NaN where there is no ratio.

    It `rests_on_one_cage` if there would be no ratio without that cage.
    """

    estimate: float = np.nan
    lower: float = np.nan
    upper: float = np.nan
    ordinary_lower: float = np.nan
    ordinary_upper: float = np.nan
    rests_on_one_cage: bool = False


class LogRank(NamedTuple):
    """The larger `p` of the ordinary test and the t test of the cages' scores; and each of those tests."""

    p: float
    ordinary_p: float
    chi_square: float
    cages_t: float = np.nan


def hazard_ratio(treated: np.ndarray, control: np.ndarray) -> HazardRatio:
    """Fit Cox's model with Efron's ties. The interval is the wider of the ordinary one and a jackknife's over cages."""
    pooled = treated.sum(axis=0), control.sum(axis=0)
    log_ratio = _log_ratio(*pooled)
    if np.isnan(log_ratio):
        return HazardRatio()
    usual = Spread.of(1 / _Efron(log_ratio, *pooled).information())
    left_out, cages = np.empty(0), None
    if has_replicates(treated, control):
        left_out = np.append(_log_ratio(pooled[0] - treated, pooled[1]), _log_ratio(pooled[0], pooled[1] - control))
        if cages := jackknife(left_out, fewest=2):
            cages = replace(cages, df=len(left_out) - 2)  # each of the two groups uses one up
    (ordinary,), (width,) = usual.half_width, never_narrower(cages, usual).half_width
    estimate, lower, upper, *ordinary_limits = np.exp(log_ratio + np.array([0, -width, width, -ordinary, ordinary]))
    return HazardRatio(estimate, lower, upper, ordinary_limits[0], ordinary_limits[1], bool(np.isnan(left_out).any()))


def log_rank(treated: np.ndarray, control: np.ndarray) -> LogRank:
    """Compare deaths with those expected if the groups were alike. With no death to compare, all is NaN."""
    from scipy.special import chdtrc, stdtr

    cages = np.concatenate([treated, control])
    deaths, at_risk = cages.sum(axis=0)
    dying, share = ratio(deaths, at_risk), ratio(treated[:, 1].sum(axis=0), at_risk)
    excess = (cages[:, 0] - cages[:, 1] * dying).sum(axis=1)
    variance = (deaths * share * (1 - share) * ratio(at_risk - deaths, at_risk - 1)).sum()
    if variance <= 0:
        return LogRank(np.nan, np.nan, np.nan)
    chi_square = excess[: len(treated)].sum() ** 2 / variance
    ordinary = chdtrc(1, chi_square)
    if not has_replicates(treated, control):
        return LogRank(ordinary, ordinary, chi_square)
    scores, freedom = np.split(excess / cages[:, 1, 0], [len(treated)]), len(cages) - 2
    scatter = sum(len(it) * it.var() for it in scores) / freedom
    error = np.sqrt(scatter * (1 / len(treated) + 1 / len(control)))
    t = (scores[0].mean() - scores[1].mean()) / max(error, 1e-12)  # cages may agree exactly
    return LogRank(max(ordinary, 2 * stdtr(freedom, -abs(t))), ordinary, chi_square, t)


def _log_ratio(treated: np.ndarray, control: np.ndarray) -> np.ndarray:
    """Find where the score, which only falls, is zero. The tables may be stacked.

    There is no such place, and NaN is returned, unless each group has a death while some of the other are at risk.
    """
    treated, control = np.broadcast_arrays(treated, control)
    overlaps = [(a[..., 0, :] * b[..., 1, :]).any(axis=-1) for a, b in ((treated, control), (control, treated))]
    found, step = np.zeros(treated.shape[:-2]), _WIDEST_LOG_RATIO
    for _ in range(_HALVINGS):
        step /= 2
        found = found + step * np.sign(_Efron(found, treated, control).score())
    return np.where(overlaps[0] & overlaps[1], found, np.nan)


class _Efron:
    """The slope and curvature of the partial likelihood.

    Of the ``d`` deaths at one time, number ``i`` (from 0) falls in the treated group with the chance
    ``base + rest / (size - i)``. The sums over ``i`` are polygamma functions, so a large cage takes no longer.
    """

    def __init__(self, log_ratio: np.ndarray, treated: np.ndarray, control: np.ndarray) -> None:
        weighted = np.exp(log_ratio)[..., None, None] * treated
        dying, at_risk = np.moveaxis(weighted + control, -2, 0)
        self._observed = treated[..., 0, :]
        self._deaths = self._observed + control[..., 0, :]
        per_weight = ratio(self._deaths, dying)
        self._base = ratio(weighted[..., 0, :], dying)
        self._rest = (weighted[..., 1, :] - self._base * at_risk) * per_weight
        size = at_risk * per_weight
        self._ends = size + 1, size + 1 - self._deaths

    def _expected(self) -> np.ndarray:
        from scipy.special import digamma

        return self._deaths * self._base + self._rest * (digamma(self._ends[0]) - digamma(self._ends[1]))

    def score(self) -> np.ndarray:
        return (self._observed - self._expected()).sum(axis=-1)

    def information(self) -> np.ndarray:
        from scipy.special import polygamma

        expected, inverse_squares = self._expected(), polygamma(1, self._ends[1]) - polygamma(1, self._ends[0])
        squares = 2 * self._base * expected - self._deaths * self._base**2 + self._rest**2 * inverse_squares
        return (expected - squares).sum(axis=-1)
