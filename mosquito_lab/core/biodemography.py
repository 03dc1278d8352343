"""Mosquito life-table arithmetic shared by the models.

Every function broadcasts over its arguments. Time is in days, and rates are per day.
"""

import numpy as np

__all__ = [
    "age_structure",
    "cycle_length",
    "cycle_survival",
    "daily_survival",
    "days_lived",
    "lifetime_bites",
    "lifetime_infectious_bites",
    "probability_to_rate",
    "rate_to_probability",
    "ratio",
    "sporozoite_rate",
    "survivorship",
    "vectorial_capacity",
]

Array = np.ndarray
Numbers = Array | float


def ratio(top: Numbers, bottom: Numbers, otherwise: float = 0.0) -> Array:
    """Return ``top / bottom``, or ``otherwise`` where the bottom is zero.

    >>> ratio(1, np.array([4, 0])).tolist()
    [0.25, 0.0]
    """
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return np.where(np.equal(bottom, 0), otherwise, np.divide(top, bottom))


def rate_to_probability(rate: Numbers, days: Numbers = 1.0) -> Array:
    """Return the chance that an event with a constant rate happens within ``days``: ``1 - exp(-rate days)``.

    >>> print(rate_to_probability(0.5).round(3))
    0.393
    """
    return -np.expm1(-np.multiply(rate, days))


def probability_to_rate(probability: Numbers, days: Numbers = 1.0) -> Array:
    """Return the constant rate that gives this chance within ``days``; infinite for a certainty."""
    with np.errstate(divide="ignore"):
        return -np.log1p(np.negative(probability)) / days


def survivorship(death_rate: Numbers, age: Numbers) -> Array:
    """Return the share still alive at an age, ``exp(-death_rate age)``."""
    return np.exp(-np.multiply(death_rate, age))


def days_lived(death_rate: Numbers, days: Numbers) -> Array:
    """Return the mean time survived within ``days``, ``(1 - exp(-death_rate days)) / death_rate``.

    >>> print(days_lived(0.0, 5), days_lived(0.1, np.inf))
    5.0 10.0
    """
    return np.where(np.equal(death_rate, 0), days, ratio(rate_to_probability(death_rate, days), death_rate))


def cycle_length(resting_days: Numbers, host_search_days: Numbers, water_search_days: Numbers = 0.0) -> Array:
    """Return the days from one blood meal to the next."""
    return np.add(resting_days, host_search_days) + water_search_days


def cycle_survival(
    resting_survival: Numbers,
    resting_days: Numbers,
    searching_survival: Numbers,
    searching_days: Numbers,
    attack_survival: Numbers,
) -> Array:
    """Return the chance of living through one feeding cycle, from daily survival in each activity."""
    resting = np.power(resting_survival, resting_days, dtype=float)
    return resting * np.power(searching_survival, searching_days, dtype=float) * attack_survival


def daily_survival(survival: Numbers, days: Numbers) -> Array:
    """Return the constant daily survival that compounds to ``survival`` over ``days``."""
    return np.power(survival, np.divide(1.0, days))


def age_structure(death_rate: Numbers, cycle_rate: Numbers, last_class: int) -> Array:
    """Return the steady shares of females with 0, 1, ... completed cycles, along a new last axis.

    With ``q = cycle_rate / (cycle_rate + death_rate)``, class i holds ``(1 - q) q^i``. The last class
    means "this many or more", and holds ``q^last_class``.

    >>> age_structure(1.0, 1.0, 2).tolist()
    [0.5, 0.25, 0.25]
    """
    q = np.asarray(np.divide(cycle_rate, np.add(cycle_rate, death_rate)))[..., None]
    shares = q ** np.arange(last_class + 1)
    shares[..., :-1] *= 1 - q
    return shares


def _geometric_sum(factor: Numbers, terms: Numbers) -> Array:
    """Return ``factor + factor^2 + ... + factor^terms``, accurately up to and at a factor of 1."""
    with np.errstate(divide="ignore", invalid="ignore"):
        log = np.log(factor)
        total = np.expm1(np.multiply(terms, log)) / np.expm1(log) * factor
    return np.where(np.equal(factor, 1) | np.equal(terms, 0), terms, total)


def lifetime_bites(survival: Numbers, cycle_days: Numbers, last_age: Numbers = np.inf) -> Array:
    """Return the bites in a female's life: ``sum(survival^x) / cycle_days`` over ages x = 1..last_age.

    ``survival`` is daily.

    >>> print(lifetime_bites(0.9, 3).round(6))
    3.0
    """
    return _geometric_sum(survival, last_age) / cycle_days


def lifetime_infectious_bites(
    survival: Numbers,
    cycle_days: Numbers,
    daily_infection: Numbers,
    incubation_days: Numbers,
    last_age: Numbers = np.inf,
) -> Array:
    """Return the infectious bites in a female's life.

    This is :func:`lifetime_bites` with each age x weighted by the chance of being infectious by then,
    ``1 - (1 - daily_infection)^(x - incubation_days)``, which is zero until incubation is over.
    """
    days_left = np.maximum(np.subtract(last_age, incubation_days), 0)
    still_clean = np.multiply(survival, np.subtract(1, daily_infection))
    infectious_days = _geometric_sum(survival, days_left) - _geometric_sum(still_clean, days_left)
    return np.power(survival, incubation_days) * np.maximum(infectious_days, 0) / cycle_days


def vectorial_capacity(females: Numbers, biting_rate: Numbers, death_rate: Numbers, incubation_days: Numbers) -> Array:
    """Return the infectious bites that follow from one day's biting of an infectious person.

    This is Garrett-Jones's ``m a² exp(-g n) / g``, with m females per person who each bite people a times a day.

    >>> print(vectorial_capacity(10, 0.5, 0.1, 0))
    25.0
    """
    return females * np.square(biting_rate) * survivorship(death_rate, incubation_days) / death_rate


def sporozoite_rate(infectious_bites: Numbers, bites: Numbers) -> Array:
    """Return the share of bites that are infectious; zero where there are no bites."""
    return ratio(infectious_bites, bites)
