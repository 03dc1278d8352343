"""The SciPy solvers that all models share. SciPy is imported on first use, to keep start-up short."""

from collections.abc import Callable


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
