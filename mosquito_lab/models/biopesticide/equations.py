"""The equations of :class:`FeedingCycle`: a cohort followed by cycle, malaria age and fungus age.

Arrays here have their own axes first and the scenarios' axes last, so that each operation runs over
contiguous scenarios.
"""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...core.biodemography import Array, Numbers, cycle_length, ratio, survivorship
from ...core.model import Values

Hazard = Callable[[Array], Array]
"""The cumulative death rate from the fungus, at times since the infecting bite."""
BY_DAY = ("fungal_death_rates", "malaria_fungal_death_rates")
"""Lists that may differ between scenarios. They are then arrays whose last axis is the day."""


class Cohort(NamedTuple):
    """For each cycle, per female that began the first: alive at its start, eggs laid, and infectious bites."""

    alive: Array
    eggs: Array
    bites: Array


def scenario_axes(p: Values) -> int:
    arrays = {name: it for name, it in vars(p).items() if isinstance(it, np.ndarray)}
    return max((it.ndim - (name in BY_DAY) for name, it in arrays.items()), default=0)


def cycle_days(p: Values) -> Array:
    return cycle_length(p.resting_days, p.host_search_days, p.water_search_days)


def infectious_age(p: Values) -> Array:
    """Return the cycles from a mosquito's infection to her first infectious bite."""
    if p.first_infectious_cycle is not None:
        return np.asarray(p.first_infectious_cycle)
    return np.maximum(np.ceil(p.incubation_days / cycle_days(p) - 1e-9), 1)


def least_natural_rate(p: Values) -> Array:
    """Return the lowest natural death rate of any activity in any cycle."""
    lists = p.host_search_death_rates, p.resting_death_rates, p.water_search_death_rates
    return reduce(np.minimum, (np.asarray(p.death_rate if it is None else min(it)) for it in lists))


def daily_hazard(p: Values, daily_rates: ArrayLike) -> Hazard:
    """Return the hazard of daily rates, of which the last repeats.

    A negative rate spares females from natural deaths, but can do no more than cancel them.
    """
    rates = np.asarray(daily_rates)
    if rates.min() < 0:
        rates = np.maximum(rates, -least_natural_rate(p)[..., None])
    rates = np.moveaxis(rates, -1, 0)
    before = np.cumsum(rates, axis=0) - rates

    def hazard(t: Array) -> Array:
        day = np.minimum(t.astype(int), len(rates) - 1)
        tables = (it.reshape(len(it), *(1,) * (t.ndim - it.ndim), *it.shape[1:]) for it in (before, rates))
        so_far, today = (np.take_along_axis(table, day, axis=0) for table in tables)
        return so_far + (t - day) * today

    return hazard


def hazards(p: Values) -> tuple[Hazard, Hazard]:
    """Return the fungus's hazard in females without malaria, and with it."""

    def from_initiation(t: Array) -> Array:
        return p.fungal_death_rate * np.maximum(t - (np.ceil(p.initiation_day) - 1), 0)

    usual = from_initiation if p.fungal_death_rates is None else daily_hazard(p, p.fungal_death_rates)
    special = usual if p.malaria_fungal_death_rates is None else daily_hazard(p, p.malaria_fungal_death_rates)
    return lambda t: p.virulence_without_malaria * usual(t), special


def _nth(values: Sequence[float] | None, position: int, otherwise: Any) -> Any:
    return otherwise if values is None else values[min(position, len(values) - 1)]


def _by_age(values: Sequence[float] | None, uninfected: float, ages: Array) -> Array:
    """Spread a list that starts at age 1 over ages that start at 0."""
    return np.array([uninfected, *(values or [uninfected])])[np.minimum(ages, len(values or [0]))]


def follow(p: Values, axes: int, fungus: tuple[Hazard, Hazard] | None, resistant: bool = False) -> Cohort:
    """Follow a cohort. With no ``fungus`` it meets no product; a ``resistant`` one pays the costs instead."""
    ages = np.arange(p.cycles).reshape(-1, *(1,) * axes)
    to_laying = p.resting_days + p.water_search_days
    burden = _by_age(p.malaria_death_rates, 0, ages) + (p.resistance_death_cost if resistant else 0)
    to_bite, to_lay = survivorship(burden, p.host_search_days)[:, None], survivorship(burden, to_laying)[:, None]
    newly_infected, fertility = np.zeros(to_lay[:, 0].shape), _by_age(p.malaria_egg_multipliers, 1, ages)[:, None]
    if fungus:
        bites_at = ages * cycle_days(p)

        def spared(start: Array, end: Array) -> Array:
            """Return the chance of outliving the fungus between two times, by malaria age and fungus age."""
            without, carrying = (np.exp(hazard(start) - hazard(end)) for hazard in fungus)
            return np.stack(np.broadcast_arrays(without, *[carrying] * (p.cycles - 1)))

        after_bite = spared(bites_at, bites_at + to_laying)
        newly_infected = p.fungus_coverage * after_bite[:, 0]
        after_bite[:, 0] = 1
        to_bite, to_lay = to_bite * spared(np.maximum(bites_at - p.host_search_days, 0), bites_at), to_lay * after_bite
        fertility = fertility * _by_age(p.fungus_egg_multipliers, 1, ages)

    humans, catches = p.human_blood_index, p.human_infectiousness * p.infection_probability
    batch = p.eggs_per_batch * (1 - (p.resistance_egg_cost if resistant else 0))
    infectious, state, rows = ages >= infectious_age(p), np.ones((1, 1, *(1,) * axes)), []
    for cycle in range(p.cycles):
        size, (seek, rest, lay) = cycle + 1, _background(p, cycle)
        biting = state * to_bite[:size, :size]
        bites = (biting.sum(axis=1) * infectious[:size]).sum(axis=0) * seek * humans
        fed = biting * to_lay[:size, :size] * (seek * rest * lay)
        on_people = humans * (1 - _insecticide(p, cycle) if fungus else 1)
        following, laying = _advance(
            fed, 1 - humans, on_people, catches, newly_infected[:size], p.fungus_coverage if fungus else None
        )
        eggs = batch * np.einsum("ml...,ml...->...", laying, fertility[:size, :size])
        rows.append((state.sum(axis=(0, 1)), eggs, bites))
        state = following
    return Cohort(*(np.stack(np.broadcast_arrays(*column), axis=-1) for column in zip(*rows, strict=True)))


def _background(p: Values, cycle: int) -> tuple[Array, Array, Array]:
    """Return the chances of living to bite, of living through the rest after it, and of living to lay."""

    def through(rates: Sequence[float] | None, days: Numbers) -> Array:
        return survivorship(_nth(rates, cycle, p.death_rate), days)

    return (
        through(p.host_search_death_rates, p.host_search_days) * (1 - p.killed_before_biting),
        through(p.resting_death_rates, p.resting_days) * (1 - p.killed_after_biting),
        through(p.water_search_death_rates, p.water_search_days),
    )


def _insecticide(p: Values, cycle: int) -> Any:
    return _nth(p.insecticide_by_cycle, cycle, p.insecticide_coverage * (cycle + 1 >= p.insecticide_first_cycle))


def _advance(
    fed: Array, on_animals: Any, on_people: Any, catches: Any, newly_infected: Array, coverage: Any
) -> tuple[Array, Array]:
    """Return the next cycle's states, and this cycle's survivors by the state in which they began it.

    ``on_people`` is the chance of a human meal that the insecticide spares. With no ``coverage``, the fungus
    age axis stays of length one.
    """
    missed = on_people * (1 - (0 if coverage is None else coverage))
    stays_clear, picks_up = fed[:, 0] * (on_animals + missed), fed[:, 0] * on_people * newly_infected
    laying = fed * (on_animals + on_people)
    rows, columns = fed.shape[:2]
    scenarios = np.broadcast_shapes(laying.shape[2:], stays_clear.shape[1:], picks_up.shape[1:], np.shape(catches))
    state = np.zeros((rows + 1, columns + (coverage is not None), *scenarios))
    state[1:, 0] = stays_clear
    gets_malaria = np.zeros(state.shape[1:])
    gets_malaria[0] = fed[0, 0] * missed * catches
    if coverage is not None:
        state[1:, 1], state[1:, 2:] = picks_up, laying[:, 1:]
        gets_malaria[1], gets_malaria[2:] = picks_up[0] * catches, fed[0, 1:] * on_people * catches
    state[0], state[1] = np.maximum(state[1] - gets_malaria, 0), gets_malaria
    if laying.shape[2:] != scenarios:
        laying = np.broadcast_to(laying, (rows, columns, *scenarios)).copy()
    laying[:, 0] = stays_clear + picks_up
    return state, laying


def cohorts(p: Values) -> tuple[Cohort, ...]:
    """Return the treated, untreated and resistant cohorts."""
    axes = scenario_axes(p)
    untreated = follow(p, axes, None)
    costly = np.any(p.resistance_death_cost) or np.any(p.resistance_egg_cost)
    return (
        follow(p, axes, hazards(p)),
        untreated,
        follow(p, axes, None, resistant=True) if costly else untreated,
    )


def summary(p: Values, treated: Cohort, untreated: Cohort, resistant: Cohort) -> dict[str, Array]:
    bites, eggs = treated.bites.sum(axis=-1), treated.eggs.sum(axis=-1)
    return {
        "infectious_bites": bites,
        "lifetime_eggs": eggs,
        "transmission_reduction": 1 - ratio(bites, untreated.bites.sum(axis=-1), np.nan),
        "selection_coefficient": 1 - ratio(eggs, resistant.eggs.sum(axis=-1), np.nan),
        "cycle_days": cycle_days(p),
        "infectious_age": infectious_age(p),
    }
