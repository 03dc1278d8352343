"""A move for posteriors that lie along a bent ridge. It is apart from the sampler because emcee is slow to import."""

from typing import Any

import emcee
import numpy as np

from .moves import BENT_DEGREES, KNOTS, bend, knots_of, t_draws, t_log_density

_FARTHEST_BEND = 3.0  # standard deviations; a parabola says nothing beyond the points that it was fitted to
_REFIT_EVERY = 3
_SCOUT_EARLY, _SCOUT_LATER = 3, 8  # steps between draws from the prior, in the warm-up and after it


class BentCloud:
    """A distribution shaped like some points.

    Each coordinate is first made normal through its own quantiles. It is then a regression on those before it, and on
    the squares and products of the `leading` ones, which come first. The residuals together follow a t distribution.
    """

    def __init__(self, points: np.ndarray, leading: list[int]) -> None:
        size = points.shape[1]
        self._order = [*leading, *(it for it in range(size) if it not in leading)]
        self._knots, self._even = knots_of(points), [KNOTS] * size
        # The rows of the regression's terms: a constant, then each coordinate followed by the products that it allows.
        self._products = [position + 1 if position < len(leading) else 0 for position in range(size)]
        self._rows = 1 + np.arange(size) + np.cumsum([0, *self._products[:-1]])
        terms, _ = self._terms(points)
        moments = terms @ terms.T / len(points) + 1e-9 * np.eye(len(terms))
        self._to_residuals = np.linalg.inv(np.linalg.cholesky(moments))[self._rows]

    def _blank(self, count: int) -> np.ndarray:
        return np.ones((self._rows[-1] + self._products[-1] + 1, count))

    def _fill_products(self, terms: np.ndarray, position: int) -> None:
        if count := self._products[position]:
            known = terms[self._rows[:count]].clip(-_FARTHEST_BEND, _FARTHEST_BEND)
            terms[self._rows[position] + 1 :][:count] = known * known[-1]

    def _terms(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Also return the log Jacobian of the step to normal quantiles. The regression's own is a constant."""
        terms, (normal, log_slope) = self._blank(len(points)), bend(points, self._knots, self._even)
        terms[self._rows] = normal.T[self._order]
        for position in range(len(self._rows)):
            self._fill_products(terms, position)
        return terms, log_slope

    def log_density(self, points: np.ndarray) -> np.ndarray:
        """Return it up to a constant."""
        terms, log_slope = self._terms(points)
        return t_log_density((self._to_residuals @ terms).T, BENT_DEGREES) + log_slope

    def draw(self, count: int, random: Any) -> tuple[np.ndarray, np.ndarray]:
        """Return new points, and their log density."""
        residuals, terms = t_draws((count, len(self._rows)), random, BENT_DEGREES), self._blank(count)
        for position, (row, weights) in enumerate(zip(self._rows, self._to_residuals, strict=True)):
            terms[row] = (residuals[:, position] - weights[:row] @ terms[:row]) / weights[row]
            self._fill_products(terms, position)
        points, log_slope = bend(terms[self._rows[np.argsort(self._order)]].T, self._even, self._knots)
        return points, t_log_density(residuals, BENT_DEGREES) - log_slope


class BentDraw(emcee.moves.Move):
    """Propose a fresh point for every walker from a `BentCloud`, which is fitted to the walk so far.

    It is fitted often during the `warm_up`. After that it is fitted only each time that the walk has grown fivefold,
    so the kept steps of a usual run come from one fixed proposal.

    A cloud cannot learn of a tail that no walker has seen. The first of the `leading` parameters may have a long one,
    where it no longer matters to the data. So some steps draw that parameter alone, from its prior.
    """

    def __init__(self, leading: list[int], warm_up: int) -> None:
        self._leading, self._warm_up = leading, warm_up
        self._walk: list[np.ndarray] = []
        self._next_fit = 0
        self._present: np.ndarray | None = None  # the cloud's log density at each walker

    def propose(self, model: Any, state: emcee.State) -> tuple[emcee.State, np.ndarray]:
        step, count = len(self._walk), len(state.coords)
        self._walk.append(state.coords)
        if step == self._next_fit:
            self._cloud, self._present = BentCloud(np.concatenate(self._walk[step // 2 :]), self._leading), None
            self._next_fit = step + _REFIT_EVERY if step + _REFIT_EVERY <= self._warm_up else 5 * step + 1
        if self._leading and step % (_SCOUT_EARLY if step < self._warm_up else _SCOUT_LATER) == 1:
            fresh, loosest = state.coords.copy(), self._leading[0]
            fresh[:, loosest] = model.random.standard_normal(count)
            self._present = None
            return _choose(model, state, fresh, (fresh[:, loosest] ** 2 - state.coords[:, loosest] ** 2) / 2)
        present = self._cloud.log_density(state.coords) if self._present is None else self._present
        fresh, proposed = self._cloud.draw(count, model.random)
        moved, taken = _choose(model, state, fresh, present - proposed)
        self._present = np.where(taken, proposed, present)
        return moved, taken


def _choose(model: Any, state: emcee.State, fresh: np.ndarray, log_odds: np.ndarray) -> tuple[emcee.State, np.ndarray]:
    """Take each fresh point by the Metropolis-Hastings rule. `log_odds` are those of proposing the way back."""
    log_prob = model.log_prob_fn(fresh)
    taken = np.log(model.random.uniform(size=len(fresh))) < log_prob - state.log_prob + log_odds
    coords = np.where(taken[:, None], fresh, state.coords)
    return emcee.State(coords, log_prob=np.where(taken, log_prob, state.log_prob)), taken
