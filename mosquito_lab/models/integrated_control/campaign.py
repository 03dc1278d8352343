"""A run with seasons and with tools that wear out, for many parameter sets at once.

``p`` holds the parameters of :class:`IntegratedControl`. Any of the biology, the coverages and the products' effects
may be an array with one value for each set. The calendar and the rain are shared.
"""

import math
import warnings
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...core.biodemography import Array
from ...core.language import say
from ...core.model import Model, Values
from ..dye.trial import OLD_CYCLES
from .equations import AQUATIC, LAST_CLASS, Cycle, carrying_capacity, daily_outputs, feeding_cycle
from .products import UNPROTECTED, Round, net_rounds, protection, spray_rounds
from .seasons import YEAR, habitat_curve, has_seasons
from .varying import Stretch, equilibrium

Progress = Callable[[float], None]
"""Called now and then with the share of the work that is done. It cancels the work by raising an exception."""

_MOST_YEARS = 50
_SETTLED = 5e-4
"""A year's change that counts as none. A smaller one could not be told from the solver's own error."""
_NEGLIGIBLE = 1e-3
_SHARED = (
    *("days", "dry_season_floor", "monthly_rain", "net_type", "spray_product"),
    *("net_interval_days", "spray_interval_days"),
    *("net_start_day", "spray_start_day", "larvicide_start_day", "bait_start_day"),
)


class Start(NamedTuple):
    """The year that repeats with no control, per mean female. It depends only on the biology and the rain."""

    state: Array
    """On 1 January, with a row for each set."""
    capacity: Array
    females: Array
    """With a row for each day of the year, and a column for each set."""


def parameter_sets(model: Model, **columns: ArrayLike) -> Values:
    """Return a model's values, with some replaced by one value for each set. Impossible sets are refused."""
    if shared := [name for name in columns if name in _SHARED]:
        raise ValueError(f"All the sets of a run share {shared[0]}, so set it on the model.")
    arrays = {name: model._axis(name, np.atleast_1d(values)) for name, values in columns.items()}
    if len({len(it) for it in arrays.values()} - {1}) > 1:
        lengths = ", ".join(f"{name} has {len(it)}" for name, it in arrays.items())
        raise ValueError(f"Give each parameter one value, or the same number of them: {lengths}.")
    p = Values(**model._plain_values() | arrays)
    for impossible, message in model.conflicts(p):
        if np.any(impossible):
            raise ValueError(message)
    return p


def periodic_start(p: Values, by_age: bool = False, progress: Progress = lambda _done: None) -> Start:
    """Run whole years with no control until they repeat. Plans with the same biology and rain can share the result."""
    capacity, cycle = carrying_capacity(p), feeding_cycle(p, UNPROTECTED, UNPROTECTED)
    sets = _count_sets(p)
    state = equilibrium(p, sets, LAST_CLASS if by_age else OLD_CYCLES)
    if not has_seasons(p.monthly_rain):
        return Start(state, np.broadcast_to(capacity, sets), np.ones((YEAR, sets)))
    habitat = habitat_curve(p.monthly_rain, p.dry_season_floor)
    year = Stretch(p, state.shape, np.array([0, YEAR]), cycle, capacity, habitat)
    for count in range(_MOST_YEARS):
        progress(1 - 0.5**count)
        path = year.solve(state, np.arange(YEAR + 1))
        state = path[-1]
        if np.all(np.abs(state - path[0]) <= _SETTLED * (state + _NEGLIGIBLE)):
            break
    else:
        message = say("The seasons had not settled after {years} years, so the start is rough.", years=_MOST_YEARS)
        warnings.warn(message, stacklevel=2)
    females = path[:YEAR, :, AQUATIC:].sum(axis=-1)
    mean = females.mean(axis=0)
    return Start(state / mean[:, None], capacity / mean, females / mean)  # exact, as the system scales with K


def run_campaign(
    p: Values,
    nets: Sequence[Round] | None = None,
    sprays: Sequence[Round] | None = None,
    start: Start | None = None,
    progress: Progress = lambda _done: None,
) -> dict[str, Array]:
    """Run every parameter set through one calendar.

    Parameters
    ----------
    p
        From :func:`parameter_sets`.
    nets, sprays
        Rounds to use in place of those that ``p`` asks for. Each has its own day, coverage and curve.
    start
        From :func:`periodic_start`, to save finding it again. If it was made ``by_age``, the result has
        ``females_by_age`` too.
    progress
        Called at least once for each year of the run. It cancels the run by raising an exception.

    Returns
    -------
    dict
        The model's outputs by day, with a row for each set, and each set's ``mean_relative_capacity``.
        ``last_state`` is the state on the day after the last, from which another run can go on.

    Examples
    --------
    >>> from mosquito_lab import IntegratedControl
    >>> nets = IntegratedControl(net_coverage=0.8, net_type="pyrethroid", net_kept_days=600, days=1095)
    >>> run = run_campaign(parameter_sets(nets, pyrethroid_resistance=[0, 0.5, 0.9]))
    >>> run["mean_relative_capacity"].round(2).tolist(), run["females"].shape
    ([0.4, 0.45, 0.56], (3, 1096))
    """
    nets, sprays = net_rounds(p) if nets is None else nets, spray_rounds(p) if sprays is None else sprays
    start = start or periodic_start(p, progress=lambda _done: progress(0))
    sets = _count_sets(p, start.capacity, *(value for it in (*nets, *sprays) for value in it.on(it.day)))
    state = np.broadcast_to(start.state, (sets, start.state.shape[1]))
    habitat = habitat_curve(p.monthly_rain, p.dry_season_floor)

    def cycle_on(today: float, days: Array) -> Cycle:
        return feeding_cycle(p, protection(nets, today, days[:, None]), protection(sprays, today, days[:, None]))

    pieces = []
    for first, end in _stretches(p, [*nets, *sprays]):
        progress(first / (p.days + 1))
        knots, days = np.linspace(first, end, math.ceil(end - first) + 1), np.arange(math.ceil(first), math.ceil(end))
        bait = p.bait_feeding_rate * (p.bait_start_day <= first)
        strength = np.where((p.larvicide_coverage > 0) & (p.larvicide_start_day <= first), p.larvicide_strength, 1)
        stretch = Stretch(p, state.shape, knots, cycle_on(first, knots), start.capacity, habitat, bait, strength)
        path = stretch.solve(state, np.append(days, end))
        path, state = path[:-1], path[-1]
        pools, females = (path[..., 0:AQUATIC:2], path[..., 1:AQUATIC:2]), path[..., AQUATIC:]
        piece = daily_outputs(p, cycle_on(first, days), *pools, females[..., ::2], females[..., 1::2])
        if piece["females_by_age"].shape[-1] <= LAST_CLASS:
            del piece["females_by_age"]
        piece["net_use"] = np.asarray(protection(nets, first, days[:, None]).use)
        piece["habitat"] = np.array([habitat(day) for day in days.tolist()])[:, None]
        piece["uncontrolled_females"] = p.baseline_females * start.females[days % YEAR]
        pieces.append({name: np.broadcast_to(it, (len(days), sets, *it.shape[2:])) for name, it in piece.items()})
    out = {name: np.concatenate([piece[name] for piece in pieces]).swapaxes(0, 1) for name in pieces[0]}
    return out | {"mean_relative_capacity": mean_left(p, out, 0, p.days), "last_state": state}


def mean_left(p: Values, run: dict[str, Array], first: int, end: int) -> Array:
    """Return the capacity from day ``first`` to the day before ``end``, over the same days' with no control."""
    uncontrolled = run["uncontrolled_females"][..., first:end].sum(axis=-1) / p.baseline_females
    return run["relative_capacity"][..., first:end].sum(axis=-1) / uncontrolled


def _count_sets(p: Values, *more: ArrayLike) -> int:
    values = [*(it for it in vars(p).values() if isinstance(it, np.ndarray)), *more]
    return np.broadcast_shapes((1,), *map(np.shape, values))[-1]


def _stretches(p: Values, rounds: Sequence[Round]) -> list[tuple[float, float]]:
    """Cut the run at every round and start, and each new year, which is a chance to report progress."""
    switches = {it.day for it in rounds} | set(range(0, p.days, YEAR))
    switches |= {p.larvicide_start_day} if np.any(p.larvicide_coverage) else set()
    switches |= {p.bait_start_day} if np.any(p.bait_feeding_rate) else set()
    firsts = sorted(day for day in switches if 0 <= day <= p.days)
    return list(zip(firsts, [*firsts[1:], p.days + 1], strict=True))
