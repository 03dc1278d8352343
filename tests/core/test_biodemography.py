import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mosquito_lab.core import biodemography as bio

unit = st.floats(0, 1)


@given(st.floats(0, 5), st.floats(0.1, 3))
def test_rates_and_probabilities_are_inverses(rate, days):
    probability = bio.rate_to_probability(rate, days)
    assert probability == pytest.approx(1 - bio.survivorship(rate, days))
    assert bio.probability_to_rate(probability, days) == pytest.approx(rate, rel=1e-6)


def test_half_life_and_certainty():
    assert bio.survivorship(np.log(2) / 7, 7) == pytest.approx(0.5)
    assert bio.probability_to_rate(1.0) == np.inf


def test_cycle_survival_multiplies_its_parts():
    days = bio.cycle_length(2, 0.5, 1.5)
    survival = bio.cycle_survival(0.9, 2, 0.9, 2, 1)
    assert days == 4
    assert bio.daily_survival(survival, days) == pytest.approx(0.9)
    assert bio.cycle_survival(0.9, 2, 0.8, 1, 0.5) == pytest.approx(0.81 * 0.8 * 0.5)


@given(unit, st.floats(1, 10), unit, st.integers(0, 50), st.integers(1, 60))
def test_closed_forms_equal_the_day_by_day_sums(survival, cycle, infection, incubation, last_age):
    bites = infectious_bites = infectious = 0.0
    for age in range(1, last_age + 1):
        if age > incubation:
            infectious += infection * (1 - infectious)
        bites += survival**age / cycle
        infectious_bites += infectious * survival**age / cycle
    assert bio.lifetime_bites(survival, cycle, last_age) == pytest.approx(bites)
    closed = bio.lifetime_infectious_bites(survival, cycle, infection, incubation, last_age)
    assert closed == pytest.approx(infectious_bites, abs=1e-11)


def test_uncut_sums_equal_their_closed_forms():
    p, f, r, n = np.array([0.5, 0.85, 0.97]), 3.1, 0.99, 11
    assert bio.lifetime_bites(p, f) == pytest.approx(p / (f * (1 - p)))
    expected = p ** (n + 1) * (1 - r) / (f * (1 - p) * (1 - p * r))
    assert bio.lifetime_infectious_bites(p, f, 1 - r, n) == pytest.approx(expected)


@given(st.floats(0.01, 2), st.floats(0.05, 2))
def test_age_structure_balances_ageing_and_death(death, cycle):
    shares = bio.age_structure(death, cycle, 8)
    assert shares.sum() == pytest.approx(1)
    assert cycle * shares[:-2] == pytest.approx((death + cycle) * shares[1:-1])
    assert cycle * shares[-2] == pytest.approx(death * shares[-1])


def test_arguments_broadcast():
    column, row = np.array([[0.1], [0.2]]), np.array([0.3, 0.4, 0.5])
    assert bio.age_structure(column, row, 4).shape == (2, 3, 5)
    assert bio.lifetime_infectious_bites(column, 3, row, 2, 40).shape == (2, 3)
    assert bio.sporozoite_rate([0.1, 0], [2, 0]).tolist() == [0.05, 0]


def test_vectorial_capacity_adds_up_the_bites_of_those_who_outlive_incubation():
    females, biting, death, incubation = 30, 0.3, 0.12, 11
    ages = np.linspace(incubation, 300, 100_001)
    later_bites = np.trapezoid(biting * np.exp(-death * ages), ages)
    assert bio.vectorial_capacity(females, biting, death, incubation) == pytest.approx(females * biting * later_bites)
