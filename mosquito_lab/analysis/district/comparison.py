"""Which plan leaves the least transmission, how sure that is, and what would settle it."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...core.biodemography import Array
from .district import TODAY

TAILS = (0.05, 0.95)
SURE = 0.9
"""Assumed: a plan is told apart from another if it is the better one in this share of the draws."""
_NEXT_TO_NONE = 1e-30
_SAME = 1e-3  # a smaller relative difference is within the solver's error
_LEAST_EXPLAINED = 0.15  # among 100 draws, chance alone can explain about half of this


class Measurement(NamedTuple):
    """What to measure, in which species or product, and the share of the doubt about the ``rival`` that it removes."""

    what: str
    of: str
    explained: float
    rival: str


class Comparison:
    """`central` and `drawn` are each plan's transmission by day, for the estimates and for every draw.

    All results are shares of the mean under today's plan, in the same draw.
    """

    def __init__(
        self,
        central: Mapping[str, Array],
        drawn: Mapping[str, Array] | None = None,
        sources: Mapping[tuple[str, str], list[Array]] | None = None,
    ) -> None:
        self.curves = {plan: it[0] for plan, it in _against_today(central).items()}
        self._drawn, self._sources = _against_today(drawn or {}), sources or {}
        self.left = {plan: float(it.mean()) for plan, it in self.curves.items()}
        self.draws = {plan: it.mean(axis=1) for plan, it in self._drawn.items()}

    @cached_property
    def bands(self) -> dict[str, Array]:
        return {plan: np.quantile(it, TAILS, axis=0) for plan, it in self._drawn.items()}

    def range(self, plan: str) -> Array:
        return np.quantile(self.draws[plan], TAILS)

    @cached_property
    def chances(self) -> dict[str, float]:
        """The share of the draws in which each plan leaves the least. Plans that are level share a draw."""
        left = np.array(list(self.draws.values()))
        is_least = left <= left.min(axis=0) * (1 + _SAME)
        return dict(zip(self.draws, (is_least / is_least.sum(axis=0)).mean(axis=1).tolist(), strict=True))

    @cached_property
    def ranking(self) -> list[str]:
        """The plans, with the likeliest to be best first."""
        if not self.draws:
            return sorted(self.left, key=self.left.__getitem__)
        return sorted(self.left, key=lambda plan: (-round(self.chances[plan], 6), self.left[plan]))

    def beats(self, plan: str, other: str) -> float:
        """Return the share of the draws in which a plan leaves less than another."""
        return float((self.draws[plan] * (1 + _SAME) < self.draws[other]).mean())

    @cached_property
    def level(self) -> list[str]:
        """The first plan, and all that cannot be told apart from it."""
        first, *others = self.ranking
        return [first, *(it for it in others if self.beats(first, it) < SURE)]

    @cached_property
    def measurement(self) -> Measurement | None:
        """What explains most of the doubt in the difference between the first plan and its nearest rival."""
        first, *others = self.ranking
        rivals = [it for it in others if not np.allclose(self.draws[it], self.draws[first], rtol=_SAME)]
        if not rivals:
            return None
        rival = min(rivals, key=lambda it: (self.beats(first, it), self.left[it]))
        gap = np.log(self.draws[first] / self.draws[rival])
        found = [Measurement(*source, _explained(gap, values), rival) for source, values in self._sources.items()]
        best = max(found, key=lambda it: it.explained, default=None)
        return best if best and best.explained >= _LEAST_EXPLAINED else None


def _against_today(runs: Mapping[str, Array]) -> dict[str, Array]:
    some = {plan: np.maximum(it, _NEXT_TO_NONE) for plan, it in runs.items()}  # a plan may leave none at all
    return {plan: it / some[TODAY].mean(axis=1, keepdims=True) for plan, it in some.items()}


def _explained(gap: Array, values: list[Array]) -> float:
    """Return the share of the variance that a quadratic in each of the values explains: the adjusted R²."""
    varying = [it[1:] for it in values if np.ptp(it[1:]) > 0]
    if not varying or not gap.var() > 0:
        return 0.0
    scores = [(it - it.mean()) / it.std() for it in varying]
    design = np.column_stack([np.ones(len(gap)), *scores, *np.square(scores)])
    residuals = gap - design @ np.linalg.lstsq(design, gap)[0]
    return float(1 - residuals.var(ddof=design.shape[1]) / gap.var(ddof=1))
