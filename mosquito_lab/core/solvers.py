"""The SciPy solvers that all models share. SciPy is imported on first use, to keep start-up short."""

import warnings
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from .language import say

__all__ = ["Phase", "find_root", "find_roots", "solve_linear", "solve_ode"]


_INSTANT = 1e-9
"""Nothing changes in so short a time, and a step as short can make the solver return NaN."""


class Phase(NamedTuple):
    """Equations that hold from ``start`` on. Both functions take the state and the time."""

    start: float
    derivative: Callable[[np.ndarray, float], np.ndarray]
    jacobian: Callable[[np.ndarray, float], np.ndarray] | None = None


def solve_ode(
    phases: Sequence[Phase],
    state: np.ndarray,
    times: np.ndarray,
    rtol: float = 1e-8,
    atol: float = 1e-10,
    max_step: float | None = None,
    band: int | None = None,
) -> np.ndarray:
    """Integrate with LSODA, restarting at each switch, and return one row for each of the rising ``times``.

    ``state`` holds at the start of the first phase. With a ``band``, a Jacobian returns only the main diagonal and
    that many on each side, as rows, highest first.

    >>> decay = [Phase(0, lambda y, t: 0 * y), Phase(1, lambda y, t: -y)]
    >>> solve_ode(decay, np.ones(1), np.arange(3)).round(4).ravel().tolist()
    [1.0, 1.0, 0.3679]
    """
    from scipy.integrate import ODEintWarning, odeint

    path = np.tile(np.asarray(state, dtype=float), (len(times), 1))
    ends = [min(phase.start, times[-1]) for phase in phases[1:]] + [times[-1]]
    options = {"rtol": rtol, "atol": atol, "hmax": max_step or 0, "ml": band, "mu": band, "mxstep": 50_000}
    for phase, end in zip(phases, ends, strict=True):
        begun = phase.start + _INSTANT
        path[(times > phase.start) & (times <= min(begun, end))] = state
        if end <= begun:
            continue
        inside = (times > begun) & (times <= end)
        with warnings.catch_warnings(action="error", category=ODEintWarning):
            try:
                steps = [phase.start, *times[inside], end]
                solved = odeint(phase.derivative, state, steps, Dfun=phase.jacobian, **options)
            except ODEintWarning:
                raise ValueError(say("The equations could not be solved with values this extreme.")) from None
        path[inside], state = solved[1:-1], solved[-1]
    return path


def solve_linear(matrix: np.ndarray, inflow: np.ndarray, state: np.ndarray, times: np.ndarray) -> np.ndarray:
    """Solve ``y' = matrix y + inflow`` exactly from time 0, for a stack of systems at once.

    The result has the stack's axes, then one for the rising ``times``, then one for the state.

    >>> solve_linear(np.array([[-1.0]]), np.ones(1), np.zeros(1), np.array([0, 1])).round(4).ravel().tolist()
    [0.0, 0.6321]
    """
    from scipy.linalg import expm

    size = matrix.shape[-1]
    stack = np.broadcast_shapes(matrix.shape[:-2], inflow.shape[:-1], state.shape[:-1])
    system = np.zeros((*stack, size + 1, size + 1))  # a last state that stays at 1 carries the inflow
    system[..., :size, :size], system[..., :size, size] = matrix, inflow
    current = np.ones((*stack, size + 1, 1))
    current[..., :size, 0] = state
    gaps = np.diff(times, prepend=0)
    steps = {gap: expm(system * gap) for gap in set(gaps) if gap}
    path = np.empty((*stack, len(times), size))
    for position, gap in enumerate(gaps):
        current = steps[gap] @ current if gap else current
        path[..., position, :] = current[..., :size, 0]
    return path


def find_roots(function: Callable[..., np.ndarray], low: Any, high: Any, *arguments: Any) -> np.ndarray:
    """Return the root of ``function(x, *arguments)`` in each bracket, or NaN where both ends have one sign.

    Everything broadcasts, and the function must work element by element.

    >>> find_roots(lambda x, c: x**2 - c, 0, 3, np.array([4, 16])).round(6).tolist()
    [2.0, nan]
    """
    if np.broadcast(low, high, *arguments).shape == ():  # the vectorised search has ten times the overhead
        root = find_root(lambda x: float(function(x, *arguments)), float(low), float(high))
        return np.array(np.nan if root is None else root)
    from scipy.optimize import elementwise

    found = elementwise.find_root(function, (low, high), args=arguments, tolerances={"xrtol": 1e-10})
    return np.where(found.success, found.x, np.nan)


def find_root(function: Callable[[float], float], low: float, high: float) -> float | None:
    """Return where ``function`` crosses zero between two values, or None if both ends have one sign.

    >>> round(find_root(lambda x: x**2 - 2, 0, 2), 6)
    1.414214
    >>> find_root(lambda x: x**2 + 2, 0, 2) is None
    True
    """
    from scipy.optimize import brentq

    if function(low) * function(high) > 0:
        return None
    return float(brentq(function, low, high, xtol=1e-12))
