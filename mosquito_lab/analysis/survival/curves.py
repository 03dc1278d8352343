"""Kaplan-Meier survival, and the daily excess death rates of one group over another."""

import warnings
from collections.abc import Mapping

import numpy as np
import pandas as pd

from ...core.biodemography import ratio
from ...core.draws import TAIL
from ..statistics.clusters import Spread, jackknife

_TAIL_DAYS = 3
_MOST_CELLS = 500_000  # of cages by times, in one group
_TIMES_AT_ONCE = 200  # a covariance of thousands of times would fill the memory


def life_tables(events: pd.DataFrame, times: np.ndarray) -> np.ndarray:
    """Return, for each cage, rows of the deaths and of the number at risk at each of the rising ``times``.

    An event between two times counts at the later one. Where thousands of cages would fill the memory, as when each
    mosquito has her own, several share a table; the tables are still independent of each other.
    """
    cages, names = pd.factorize(events.cage)
    tables = min(len(names), max(_MOST_CELLS // len(times), 2))
    ended = np.zeros((tables, 2, len(times)))
    np.add.at(
        ended,
        (cages % tables, events.censored.to_numpy(int), np.searchsorted(times, events.day)),
        events["count"].to_numpy(float),
    )
    return np.stack([ended[:, 0], ended.sum(axis=1)[:, ::-1].cumsum(axis=1)[:, ::-1]], axis=1)


def kaplan_meier(events: pd.DataFrame) -> pd.DataFrame:
    """Return survival at each whole day and each recorded time, while any are followed, with log-log 95% limits."""
    from scipy import stats

    days = np.arange(int(events.day.max()) + 1)
    if (events.day % 1 > 0).any():
        days = np.union1d(days, events.day)
    deaths, at_risk = life_tables(events.assign(cage=0), days)[0].astype(int)
    censored = at_risk - deaths - np.append(at_risk[1:], 0)
    curve = stats.ecdf(stats.CensoredData(np.repeat(days, deaths), right=np.repeat(days, censored))).sf
    with warnings.catch_warnings(action="ignore"):  # there are no limits at 0% and 100%
        band = curve.confidence_interval(0.95, method="log-log")
    survival = curve.evaluate(days)
    lower, upper = (np.where(np.isnan(it), survival, it) for it in (band.low.evaluate(days), band.high.evaluate(days)))
    return pd.DataFrame({"day": days, "at_risk": at_risk, "survival": survival, "lower": lower, "upper": upper})


def allowing_for_cages(curve: pd.DataFrame, splits: Mapping[str, np.ndarray]) -> tuple[pd.DataFrame, Spread | None]:
    """Widen a curve's band to Student's t over the cages, for whichever of the `splits` into cages gives the widest.

    The t limits are on the scale of survival itself: on the log-log scale, one early death in one cage would
    stretch them to zero. The spread that is returned says which split was used.
    """
    survival, size = curve.survival.to_numpy(), curve.at_risk.iloc[0]
    reach, widest = np.zeros(len(curve)), None
    for header, cages in splits.items():
        deaths, at_risk = np.moveaxis(cages.sum(axis=0) - cages, 1, 0)
        refits = (1 - ratio(deaths, at_risk)).cumprod(axis=1)
        parts = np.array_split(refits, len(curve) // _TIMES_AT_ONCE + 1, axis=1)
        if spreads := [it for part in parts if (it := jackknife(part, header))]:
            own = np.concatenate([it.half_width for it in spreads])
            if widest is None or own.sum() > reach.sum():
                reach, widest = own, spreads[0]
    lower, upper = np.minimum(curve.lower, survival - reach), np.maximum(curve.upper, survival + reach)
    # Where none or all have died there is no scatter, so the limit is the exact binomial one.
    lower = np.where((survival == 1) & (curve.day > 0), TAIL ** (1 / curve.at_risk), lower)
    upper = np.where(survival == 0, 1 - TAIL ** (1 / size), upper)
    # Survival cannot rise, so neither do its limits. Both steps only widen the band.
    lower, upper = np.minimum.accumulate(lower), np.maximum.accumulate(upper[::-1])[::-1]
    return curve.assign(lower=lower.clip(0, 1), upper=upper.clip(0, 1)), widest


def median_days(curve: pd.DataFrame) -> list[float]:
    """Return the first recorded time at which survival, and each of its limits, is at most a half; NaN if never."""
    return [float(curve.day[curve[name] <= 0.5 + 1e-12].min()) for name in ("survival", "lower", "upper")]


def interpolated_median(curve: pd.DataFrame, readings: pd.Series) -> float:
    """Return where survival crosses a half, on the straight line from the last of the ``readings`` before it did."""
    median = median_days(curve)[0]
    if not median > 0:
        return median
    before = max(readings[readings < median], default=0)
    start, end = (curve.survival[curve.day <= day].iloc[-1] for day in (before, median))
    return float(before + (median - before) * (start - 0.5) / (start - end))


def excess_rates(
    treated: np.ndarray, control: np.ndarray, zero_tail: bool = False, signed: bool = False
) -> tuple[np.ndarray, np.ndarray]:
    """Return daily death rates from day 1, ending with the rate that holds afterwards, and the last day observed.

    The tables may be stacked. A group that dies out counts half a survivor. Unless it is `signed`, the cumulative
    excess is a running maximum. No rate is then negative, but chance alone gives a harmless treatment an effect.
    """
    last = ((treated[..., 1, :] > 0) & (control[..., 1, :] > 0)).sum(axis=-1, keepdims=True) - 1
    excess = _cumulative(treated) - _cumulative(control)
    rates = np.diff(excess if signed else np.maximum.accumulate(excess, axis=-1), append=0)
    return with_tail(rates, last, zero_tail), last[..., 0]


def daily_rates(table: np.ndarray, last: np.ndarray) -> np.ndarray:
    """Return one group's own death rates, laid out as `excess_rates` are."""
    return with_tail(np.diff(_cumulative(table), append=0), np.atleast_1d(last))


def _cumulative(table: np.ndarray) -> np.ndarray:
    """Return the cumulative death rate. Deaths at the very start count in the first day."""
    deaths, at_risk = table[..., 0, :], table[..., 1, :]
    rates = -np.log(ratio(np.maximum(at_risk - deaths, 0.5), at_risk, 1)).cumsum(axis=-1)
    rates[..., 0] = 0
    return rates


def with_tail(rates: np.ndarray, last: np.ndarray, zero_tail: bool = False) -> np.ndarray:
    """Replace the rates after the `last` day with the mean of the three before, or with zero."""
    days = np.arange(1, rates.shape[-1] + 1)
    recent = (days > last - _TAIL_DAYS) & (days <= last)
    tail = ratio((rates * recent).sum(axis=-1, keepdims=True), recent.sum(axis=-1, keepdims=True))
    return np.where(days <= last, rates, 0 if zero_tail else tail)
