"""How the sampler's walkers move. This is apart from the sampler because emcee is slow to import."""

from typing import Any

import emcee
import numpy as np

TAIL_DEGREES = 7
BENT_DEGREES = 14
"""Bending allows for long tails, so the t distribution that follows it needs less of them."""
_TRIES = 2
"""Proposals for each walker in a step. They do not depend on where it is, so one batch serves them all."""
KNOTS = np.linspace(-2.1, 2.1, 7)


def t_draws(shape: tuple[int, int], random: Any, degrees: int = TAIL_DEGREES) -> np.ndarray:
    """Return rows drawn from a standard multivariate t distribution."""
    return random.standard_normal(shape) / np.sqrt(random.chisquare(degrees, (shape[0], 1)) / degrees)


def t_log_density(standard: np.ndarray, degrees: int = TAIL_DEGREES) -> np.ndarray:
    """Return that distribution's log density for each row, up to a constant."""
    return -(degrees + standard.shape[1]) / 2 * np.log1p((standard**2).sum(axis=1) / degrees)


class FreshDraw(emcee.moves.RedBlueMove):
    """Propose new points from a t distribution fitted to the other half of the walkers.

    Like ``KDEMove`` it can cross the posterior in one step, but it costs a tenth as much.
    """

    def get_proposal(self, walkers: np.ndarray, others: list[np.ndarray], random: Any) -> tuple[np.ndarray, np.ndarray]:
        rest = np.concatenate(others)
        centre, root = rest.mean(axis=0), np.linalg.cholesky(0.85 * np.atleast_2d(np.cov(rest.T)))
        fresh, present = t_draws(walkers.shape, random), (walkers - centre) @ np.linalg.inv(root).T
        return centre + fresh @ root.T, t_log_density(present) - t_log_density(fresh)


def mixture() -> list[tuple[Any, float]]:
    """Differential evolution follows curved ridges, where fresh draws are seldom accepted."""
    return [(FreshDraw(), 0.7), (emcee.moves.DEMove(), 0.3)]


class LearntDraw(emcee.moves.Move):
    """Propose new points for all walkers at once, from a distribution with the shape of the warm-up's draws.

    Each parameter is bent to a standard normal through its own quantiles, and a t distribution is fitted to the result.
    So a skewed parameter costs little.
    """

    def learn(self, draws: np.ndarray) -> None:
        self._knots = knots_of(draws)
        bent, _ = bend(draws, self._knots, [KNOTS] * draws.shape[1])
        self._centre = bent.mean(axis=0)
        self._root = np.linalg.cholesky(0.95 * np.atleast_2d(np.cov(bent.T)) + 1e-6 * np.eye(draws.shape[1]))

    def propose(self, model: Any, state: emcee.State) -> tuple[emcee.State, np.ndarray]:
        count, size = state.coords.shape
        bent = self._centre + t_draws((_TRIES * count, size), model.random, BENT_DEGREES) @ self._root.T
        fresh, _ = bend(bent, [KNOTS] * size, self._knots)
        points = np.concatenate([state.coords, fresh])
        log_prob = np.concatenate([state.log_prob, model.log_prob_fn(fresh)])
        weight, at = log_prob - self._log_density(points), np.arange(count)
        for offered in np.arange(count, len(points)).reshape(_TRIES, count):
            at = np.where(np.log(model.random.uniform(size=count)) < weight[offered] - weight[at], offered, at)
        return emcee.State(points[at], log_prob=log_prob[at]), at >= count

    def _log_density(self, points: np.ndarray) -> np.ndarray:
        bent, log_slope = bend(points, self._knots, [KNOTS] * points.shape[1])
        return t_log_density((bent - self._centre) @ np.linalg.inv(self._root).T, BENT_DEGREES) + log_slope


def knots_of(draws: np.ndarray) -> np.ndarray:
    """Return a row for each parameter, of the quantiles that `bend` maps to the standard normal's ``KNOTS``."""
    from scipy.special import ndtr

    # The added slope keeps the knots apart where many draws are the same.
    return (np.quantile(draws, ndtr(KNOTS), axis=0) + 0.02 * np.outer(KNOTS, draws.std(axis=0))).T


def bend(points: np.ndarray, old_knots: Any, new_knots: Any) -> tuple[np.ndarray, np.ndarray]:
    """Map each column by straight lines between its knots, and onward past the ends. Also return the log Jacobian."""
    bent, log_slope = np.empty_like(points), np.zeros(len(points))
    for column, (old, new) in enumerate(zip(old_knots, new_knots, strict=True)):
        piece = np.searchsorted(old[1:-1], points[:, column])
        slope = (np.diff(new) / np.diff(old))[piece]
        bent[:, column] = new[piece] + slope * (points[:, column] - old[piece])
        log_slope += np.log(slope)
    return bent, log_slope
