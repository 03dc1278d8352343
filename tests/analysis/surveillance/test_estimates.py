"""Rates and shares against printed values, a second route and simulated surveys."""

import numpy as np
import pytest

from benchmarks.coverage.study import coverage
from benchmarks.coverage.surveillance import SCENARIOS
from mosquito_lab.analysis.surveillance.estimates import biting_rate, indices, pooled_share


def test_cdcs_printed_pooled_rates():
    """From the vignette of Biggerstaff's PooledInfRate."""
    assert pooled_share([1, 0, 0, 0], 1, [50, 25, 10, 5]).estimate == pytest.approx(0.012579, rel=1e-4)
    assert pooled_share([2, 1, 0, 1], [10, 10, 5, 2], [50, 25, 10, 5]).estimate == pytest.approx(0.0052398, rel=1e-4)
    found = pooled_share([1, 0, 0, 1, 1, 0, 1, 0, 0, 0, 1, 0], 1, [100, 50, 25, 5, 200, 100, 50, 25, 10, 25, 10, 5])
    assert found[:3] == pytest.approx((0.012048, 0.0050354, 0.027423), rel=1e-4)


def test_the_capacity_printed_by_romi_and_others():
    found = indices(6, 0.75, 0, 0.016, 3.5, 15)
    wanted = {"daily_survival": 0.92109, "life_expectancy": 12.166, "vectorial_capacity": 0.097254}
    assert {name: float(found[name]) for name in wanted} == pytest.approx(wanted, rel=1e-4)


def test_pools_of_almost_one_give_the_answer_for_single_mosquitoes():
    positive, tested, villages = [1, 9, 2, 14, 0, 5], [50, 80, 60, 90, 40, 70], range(6)
    single, pooled = (pooled_share(positive, tested, size, villages) for size in (1, 1 + 1e-9))
    assert single.design_effect > 2
    assert pooled == pytest.approx(single, rel=1e-6)


def test_none_and_all():
    z2 = 1.959964**2
    assert pooled_share(0, 10, 5)[:4] == pytest.approx((0, 0, z2 / (50 + z2), 50))
    assert pooled_share(20, 20, 1)[:4] == pytest.approx((1, 20 / (20 + z2), 1, 20))
    assert np.isnan(pooled_share(4, 4, 10).estimate)
    assert biting_rate([0, 0], [4, 6])[:3] == pytest.approx((0, 0, 0.36889), rel=1e-4)


def test_a_poisson_count_sets_the_least_error():
    assert biting_rate([25] * 4, [1] * 4, range(4)).upper == pytest.approx(25 * np.exp(1.959964 / 10))
    assert biting_rate([20] * 5, [1] * 5, range(5)).upper == pytest.approx(20 * np.exp(2.776445 / 10))


@pytest.mark.slow
def test_each_interval_holds_the_truth():
    held = coverage(SCENARIOS[0], range(30))
    assert held.mean() >= 0.9 and held.min() >= 0.8
