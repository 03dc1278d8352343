"""The likeliest values of a dye trial's parameters, and their Wald limits on the log scale."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...core.chance import Random
from ..statistics.clusters import Spread
from ..statistics.optimise import climb, curvature
from ..statistics.priors import Prior
from ..statistics.sampler import IMPOSSIBLE, LogLikelihood, free_priors
from .priors import search_range

_WIDEST_MARGIN = np.log(100)


@dataclass(frozen=True)
class Maximum:
    """The ``logs`` of the values that give the ``height`` of the log-likelihood, and their ``covariance``."""

    names: list[str]
    logs: np.ndarray
    covariance: np.ndarray
    at_edge: np.ndarray
    height: float

    @property
    def _margins(self) -> np.ndarray:
        margins = 1.96 * np.sqrt(np.diag(self.covariance))
        return np.where(self.at_edge | (margins > _WIDEST_MARGIN), np.nan, margins)

    def table(self) -> pd.DataFrame:
        """Return estimates and limits. A value that the data do not determine has no limits."""
        columns = {"estimate": self.logs, "lower": self.logs - self._margins, "upper": self.logs + self._margins}
        return np.exp(pd.DataFrame(columns, index=self.names))

    def draws(self, count: int, random: Random) -> dict[str, np.ndarray]:
        """Draw the values that have limits, from the normal distribution that gave those limits."""
        known = np.flatnonzero(np.isfinite(self._margins))
        errors = Spread(self.covariance[np.ix_(known, known)]).draws(count, random)
        return {self.names[it]: np.exp(self.logs[it] + error) for it, error in zip(known, errors.T, strict=True)}


def maximise(
    likelihood: LogLikelihood, priors: Mapping[str, Prior | float], start: Mapping[str, float], holds_edges: bool
) -> Maximum:
    """Find the likeliest values within each prior's range.

    At the edge of a range the likelihood has no peak, and its curvature there can spoil every limit. With
    `holds_edges`, such a value is held still while the others' limits are found.
    """
    free = free_priors(priors)

    def at_logs(logs: np.ndarray) -> np.ndarray:
        fixed = {name: np.full(len(logs), prior) for name, prior in priors.items() if name not in free}
        with np.errstate(all="ignore"):
            total = likelihood(fixed | dict(zip(free, np.exp(logs.T), strict=True)))
        return np.where(np.isfinite(total), total, IMPOSSIBLE)

    bounds = np.log([search_range(name, prior) for name, prior in free.items()])
    first = np.clip(np.log([start[name] for name in free]), *bounds.T)
    best = climb(at_logs, first, list(map(tuple, bounds)), step=1e-5, tolerance=1e-15)
    at_edge = np.isclose(best[:, None], bounds, atol=1e-3).any(axis=1)
    precision, held = curvature(at_logs, best, step=1e-3), at_edge & holds_edges
    precisions, directions = np.linalg.eigh(np.where(held[:, None] | held, np.eye(len(best)), precision))
    covariance = directions / np.maximum(precisions, 1e-6) @ directions.T
    return Maximum(list(free), best, covariance, at_edge, float(at_logs(best[None])[0]))
