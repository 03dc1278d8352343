"""Each net and spray as a curve over its age: the library's with an assumed doubt, or one that starts from a hut trial.

Every array holds the estimate first, and then the draws.
"""

from typing import NamedTuple

import numpy as np

from ...core.biodemography import Array, Numbers, ratio
from ...models.integrated_control.products import SPRAYS, Curve, NetCurve, net_curve
from .settings import NETS

KILLING_DOUBT = 0.5
"""Assumed: the standard deviation of the log odds of being killed, against being repelled or fed, when new."""
AGEING_DOUBT = 0.3
"""Assumed: the standard deviation of the logarithm of the speed at which a product weakens."""


class Tested(NamedTuple):
    """The shares of attempts that were repelled, and that fed and lived, in a hut trial."""

    repelled: Array
    fed: Array


def library_curve(product: str, resistance: Numbers) -> Curve:
    return net_curve(product, resistance) if product in NETS else SPRAYS[product]


def killed(curve: Curve, age: Numbers) -> Array:
    repelled, fed = curve(age)
    return np.maximum(1 - repelled - fed, 0)


def product_curve(product: str, resistance: Array, killing: Array, ageing: Array, tested: Tested | None) -> Curve:
    """Return a product's curve. `killing` and `ageing` are standard normal deviations from the library's."""
    usual = library_curve(product, resistance)
    if tested is None:
        curve = _with_other_killing(usual, np.exp(KILLING_DOUBT * killing))
    elif isinstance(usual, NetCurve):
        curve = _tested_net(tested, usual)
    else:
        curve = _tested_spray(tested, usual)
    speed = np.exp(AGEING_DOUBT * ageing)
    return lambda age: curve(age * speed)


def _with_other_killing(usual: Curve, odds_ratio: Array) -> Curve:
    def curve(age: Numbers) -> tuple[Numbers, Numbers]:
        repelled, fed = usual(age)
        total = repelled + fed + odds_ratio * np.maximum(1 - repelled - fed, 0)
        return repelled / total, fed / total

    return curve


def _tested_net(tested: Tested, usual: NetCurve) -> Curve:
    """It fades with the library's half-life to a net with no insecticide, but never protects better than when new."""
    fading = NetCurve(tested.repelled, np.maximum(1 - tested.repelled - tested.fed, 0), usual.half_life_days)

    def curve(age: Numbers) -> tuple[Numbers, Numbers]:
        repelled, fed = fading(age)
        shortfall = np.maximum(tested.fed - fed, 0)
        return np.maximum(repelled - shortfall, 0), fed + shortfall

    return curve


def _tested_spray(tested: Tested, usual: Curve) -> Curve:
    """Its killing and its repelling each keep the share of their first effect that the library's do."""
    first_repelled, first_killed = usual(0)[0], killed(usual, 0)

    def curve(age: Numbers) -> tuple[Numbers, Numbers]:
        repelled = tested.repelled * np.minimum(ratio(usual(age)[0], first_repelled), 1)
        dead = np.maximum(1 - tested.repelled - tested.fed, 0) * np.minimum(killed(usual, age) / first_killed, 1)
        return repelled, 1 - repelled - dead

    return curve
