"""Peaks and curvature of a function that is cheap to evaluate at many points at once."""

from collections.abc import Callable, Sequence

import numpy as np

Batched = Callable[[np.ndarray], np.ndarray]
"""Takes one point per row, and returns one value per row."""
_LEAP_STEP = 1e-3
_DAMPINGS = np.geomspace(0.1, 1e5, 13)
"""Each is added to the curvature for one trial step. The largest gives a short step straight uphill."""


def climb(
    function: Batched, start: np.ndarray, bounds: Sequence[tuple[float, float]], step: float, tolerance: float = 1e-9
) -> np.ndarray:
    """Return a maximum, by L-BFGS-B with each gradient taken by central differences in one batch."""
    from scipy.optimize import minimize

    size = len(start)
    offsets = np.vstack([np.zeros(size), step * np.eye(size), -step * np.eye(size)])

    def downhill(point: np.ndarray) -> tuple[float, np.ndarray]:
        values = -function(point + offsets)
        return values[0], (values[1 : size + 1] - values[size + 1 :]) / (2 * step)

    options = {"ftol": tolerance, "gtol": 1e-7, "maxiter": 300}
    return minimize(downhill, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options).x


def curvature(function: Batched, point: np.ndarray, step: float) -> np.ndarray:
    """Return minus the matrix of second derivatives: at the peak of a log density, its precision."""
    size = len(point)
    rows, columns = np.triu_indices(size)
    first, second = step * np.eye(size)[rows], step * np.eye(size)[columns]
    corners = np.concatenate([first + second, first - second, second - first, -first - second])
    both, one, other, neither = function(point + corners).reshape(4, -1)
    matrix = np.empty((size, size))
    matrix[rows, columns] = matrix[columns, rows] = (one + other - both - neither) / (4 * step**2)
    return matrix


def leap(function: Batched, start: np.ndarray, limit: float, most_steps: int, tolerance: float = 0.02) -> np.ndarray:
    """Return a point near the peak of a log density in normal scores, by damped Newton steps within ±``limit``.

    Each step takes two batches. Where a call costs far more than a row, this is much faster than `climb`.
    """
    point, size = start, len(start)
    rows, columns = np.triu_indices(size, 1)
    axes = _LEAP_STEP * np.eye(size)
    offsets = np.vstack([np.zeros(size), axes, -axes, axes[rows] + axes[columns]])
    for _ in range(most_steps):
        here, ahead, behind, diagonal = np.split(function(point + offsets), [1, size + 1, 2 * size + 1])
        bends = np.diag(2 * here - ahead - behind)
        bends[rows, columns] = bends[columns, rows] = ahead[rows] + ahead[columns] - diagonal - here
        precisions, directions = np.linalg.eigh(bends / _LEAP_STEP**2)
        slopes = directions.T @ (ahead - behind) / (2 * _LEAP_STEP)
        steps = (slopes / (np.abs(precisions) + _DAMPINGS[:, None])) @ directions.T
        tried = np.clip(point + np.vstack([steps, 2 * steps]), -limit, limit)
        gains = function(tried) - here
        if gains.max() > 0:
            point = tried[gains.argmax()]
        if gains.max() < tolerance:
            break
    return point
