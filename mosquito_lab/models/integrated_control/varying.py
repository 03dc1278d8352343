"""The population's equations while rain and products change, for many parameter sets as one banded system.

A row of the state is one parameter set. Its columns come in pairs: early larvae, late larvae and pupae (untreated,
treated), and then each age class of females (unpoisoned, poisoned). So whatever grows older moves two columns on, and
whatever is poisoned, or emerges from a treated pool, moves one.
"""

import functools
from collections.abc import Callable

import numpy as np

from ...core import biodemography as bio
from ...core.biodemography import Array, Numbers
from ...core.model import Values
from ...core.solvers import Phase, solve_ode
from ..dye.trial import age_multipliers
from .equations import AQUATIC, Cycle, baseline_larvae

_LARVAE = 4
_SAME_POOL = np.tile(np.eye(2), (2, 2))
"""Multiplying the four larval columns by this gives all the larvae in each one's pool."""
_LONGEST_STEP = 5
_BAND = 2


def _columns(sets: int, *values: Numbers) -> Array:
    return np.stack([np.broadcast_to(value, sets) for value in values], axis=-1).astype(float)


def equilibrium(p: Values, sets: int, last_class: int) -> Array:
    """Return the state with no control and no seasons, per female."""
    early, late = baseline_larvae(p)
    state = np.zeros((sets, AQUATIC + 2 * (last_class + 1)))
    state[:, :AQUATIC] = _columns(sets, early, late, 2 * p.adult_death_rate * p.pupal_days).repeat(2, axis=1)
    state[:, AQUATIC::2] = bio.age_structure(p.adult_death_rate, 1 / (p.host_search_days + p.resting_days), last_class)
    return state


class Stretch:
    """Days with no new round or start, over which the feeding cycle changes smoothly.

    The ``cycle`` has a row for each of the evenly spaced ``knots``, and is interpolated between them. ``bait`` is the
    feeding rate on it, and ``strength`` that of the larvicide, in this stretch.
    """

    def __init__(
        self,
        p: Values,
        shape: tuple[int, ...],
        knots: Array,
        cycle: Cycle,
        capacity: Array,
        habitat: Callable[[float], float],
        bait: Numbers = 0.0,
        strength: Numbers = 1.0,
    ) -> None:
        sets, width = self._shape = shape
        self._first, self._spacing, self._habitat = float(knots[0]), float(knots[1] - knots[0]), habitat
        rates = (cycle.rate, cycle.death_rate, cycle.eggs_per_day)
        self._rates = np.stack([np.broadcast_to(it, (len(knots), sets)) for it in rates], axis=-1)
        self._slopes = np.diff(self._rates, axis=0)
        self._at = functools.lru_cache(maxsize=1)(self._coefficients)  # the solver asks for each day several times

        growth = 1 / _columns(sets, p.early_larval_days, p.late_larval_days, p.pupal_days).repeat(2, axis=1)
        deaths = _columns(sets, p.early_larval_death_rate, p.late_larval_death_rate, p.pupal_death_rate)
        deaths = deaths.repeat(2, axis=1) * np.tile(_columns(sets, 1, strength), 3)
        feeding = _columns(sets, bait) * age_multipliers("step", p.age_effect, (width - AQUATIC) // 2 - 1)
        emerging = growth[:, _LARVAE:] / 2 * _columns(sets, 1 - p.larvicide_coverage, p.larvicide_coverage)
        felt = _columns(sets, 1, p.late_crowding).repeat(2, axis=1)
        self._crowding = deaths[:, :_LARVAE] * felt / _columns(sets, capacity)

        # The rates that hold throughout: of leaving a column, and of moving one or two columns on.
        self._leaving, one_on, self._two_on = np.zeros((3, sets, width))
        self._leaving[:, :AQUATIC] = growth + deaths
        self._leaving[:, AQUATIC::2] = one_on[:, AQUATIC::2] = feeding
        self._leaving[:, AQUATIC + 1 :: 2] = _columns(sets, np.maximum(p.poisoned_death_rate - p.adult_death_rate, 0))
        self._two_on[:, :_LARVAE] = growth[:, :_LARVAE]
        self._two_on[:, _LARVAE], one_on[:, _LARVAE + 1] = emerging.T
        self._one_on = one_on.ravel()[:-1]

        # The columns to which the cycle rate, the death rate and the egg rate add.
        adult = (np.arange(width) >= AQUATIC).astype(float)
        ageing = adult * (np.arange(width) < width - 2)
        self._adds_to_leaving = np.stack([ageing, adult, 0 * adult])
        self._adds_to_two_on = np.stack([ageing, 0 * adult, 0 * adult])
        self._adults = np.stack([adult, adult], axis=-1)

    def solve(self, state: Array, days: Array) -> Array:
        """Return the state on each of the rising ``days``, from the state at the first knot."""
        phase = Phase(self._first, self._derivative, self._jacobian)
        path = solve_ode([phase], state.ravel(), days, rtol=4e-5, atol=1e-9, max_step=_LONGEST_STEP, band=_BAND)
        return np.maximum(path, 0).reshape(len(days), *self._shape)

    def _coefficients(self, day: float) -> tuple[Array, Array, Array, Array]:
        place = (day - self._first) / self._spacing
        knot = min(int(place), len(self._slopes) - 1)
        rates = self._rates[knot] + min(place - knot, 1) * self._slopes[knot]  # a last step may overshoot
        leaving = self._leaving + rates.dot(self._adds_to_leaving)
        two_on = self._two_on + rates.dot(self._adds_to_two_on)
        return leaving.ravel(), two_on.ravel()[:-2], rates[:, 2:], self._crowding / self._habitat(day)

    def _derivative(self, y: Array, day: float) -> Array:
        leaving, two_on, eggs, crowding = self._at(day)
        change = -leaving * y
        change[1:] += self._one_on * y[:-1]
        change[2:] += two_on * y[:-2]
        state, by_set = y.reshape(self._shape), change.reshape(self._shape)
        larvae = state[:, :_LARVAE]
        by_set[:, :_LARVAE] -= crowding * larvae.dot(_SAME_POOL) * larvae
        by_set[:, :2] += eggs * state.dot(self._adults)
        return change

    def _jacobian(self, y: Array, day: float) -> Array:
        """Return the five diagonals, highest first.

        Egg laying lies outside the band and is left out. It is slow, and the solver needs the Jacobian only to
        converge, so the result is as accurate.
        """
        leaving, two_on, _, crowding = self._at(day)
        diagonals = np.zeros((2 * _BAND + 1, y.size))
        diagonals[2], diagonals[3, :-1], diagonals[4, :-2] = -leaving, self._one_on, two_on
        larvae, by_set = y.reshape(self._shape)[:, :_LARVAE], diagonals.reshape(-1, *self._shape)
        per_neighbour = crowding * larvae
        by_set[2, :, :_LARVAE] -= crowding * larvae.dot(_SAME_POOL) + per_neighbour
        by_set[0, :, 2:_LARVAE] -= per_neighbour[:, :2]
        by_set[4, :, :2] -= per_neighbour[:, 2:]
        return diagonals
