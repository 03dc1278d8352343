"""How one site's counts scatter about their expected values: each by itself, or night by night."""

from typing import Any

import numpy as np
import pandas as pd


def _log_ways(count: np.ndarray, shape: np.ndarray) -> np.ndarray:
    """Return log Γ(count + shape) − log Γ(shape), to within 1e-5.

    Most of a fit's time would go on SciPy's version. This is Stirling's series, three steps further on, where it holds.

    >>> print(np.exp(_log_ways(np.array(2), np.array([0.5, 3.0]))).round(3).tolist())
    [0.75, 12.0]
    """

    def stirling(x: np.ndarray) -> np.ndarray:
        further = x + 3
        inverse = 1 / further
        series = (further - 0.5) * np.log(further) + inverse * (1 / 12 - inverse * inverse / 360)
        return series - np.log(x * (x + 1) * (x + 2))

    return stirling(count + shape) - stirling(shape) - count


def negative_binomial(count: Any, mean: np.ndarray, shape: np.ndarray, quick: bool = False) -> np.ndarray:
    """Return the log probability of a count whose variance is ``mean + mean² / shape``.

    >>> print(negative_binomial(7, np.array(10.0), np.array(3.0)).round(6))
    -2.652042
    """
    from scipy.special import gammaln

    odds = np.maximum(mean, 1e-300) / shape
    ways = _log_ways(count, shape) if quick else gammaln(count + shape) - gammaln(shape)
    return ways - gammaln(count + 1) + count * np.log(odds) - (count + shape) * np.log1p(odds)


class SeparateCounts:
    """The paper's version: every count is an independent negative binomial."""

    def __init__(self, rows: pd.DataFrame) -> None:
        self.days, night = np.unique(np.maximum(rows.day, 0), return_inverse=True)
        cell = night + len(self.days) * (rows.kind == "marked").to_numpy()
        # Equal counts on one night have equal terms, so each is worked out once.
        distinct, self.repeats = np.unique(np.column_stack([cell, rows.observed]), axis=0, return_counts=True)
        self._cells, self._counts = distinct.T

    def terms(self, means: tuple[np.ndarray, ...], shape: np.ndarray, _night_scatter: np.ndarray) -> np.ndarray:
        """Return log probabilities, given the undyed and dyed `means` for one trap on each of the ``days``."""
        return negative_binomial(self._counts, np.concatenate(means, axis=-1)[..., self._cells], shape)


class SharedNights:
    """A night's weather multiplies all of that night's catches, dyed and undyed, so its traps are added up.

    The undyed sum is negative binomial. It shows how good the night was, and given that, so is the dyed sum. This is
    exact if only nights scatter (as a gamma) or if only single counts do. Between the two it matches the moments.
    """

    def __init__(self, rows: pd.DataFrame) -> None:
        self.days, night = np.unique(rows.day.to_numpy(), return_inverse=True)
        self.repeats = np.ones(len(self.days))
        dyed, counts = rows.kind.to_numpy() == "marked", rows.observed.to_numpy()
        self._traps = [np.bincount(night, it) for it in (~dyed, dyed)]
        self._sums = [np.bincount(night, it * counts) for it in (~dyed, dyed)]

    def terms(self, means: tuple[np.ndarray, ...], shape: np.ndarray, night_scatter: np.ndarray) -> np.ndarray:
        """Return a log probability for each night, given the undyed and dyed `means` for one trap."""
        undyed, dyed = self._sums
        undyed_mean, dyed_mean = (traps * mean for traps, mean in zip(self._traps, means, strict=True))
        # Each variance is relative to the square of its mean. A kind that was not counted has a mean and a sum of 0.
        undyed_traps, dyed_traps = (1 / (np.maximum(traps, 1) * shape) for traps in self._traps)
        night = night_scatter**2
        own = (1 + night) * undyed_traps
        weight = night / (1 + undyed_mean * own)  # what each undyed female says of the night
        seen = 1 + weight * undyed
        goodness, doubt = seen / (1 + weight * undyed_mean), night / seen
        of_undyed = negative_binomial(undyed, undyed_mean, 1 / (night + own), quick=True)
        dyed_shape = 1 / (doubt + (1 + doubt) * dyed_traps)
        return of_undyed + negative_binomial(dyed, dyed_mean * goodness, dyed_shape, quick=True)
