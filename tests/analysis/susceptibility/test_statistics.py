"""Worked values were computed in R. Each simulation has the scatter that is seen between real tubes."""

import itertools

import numpy as np
import pandas as pd
import pytest

import mosquito_lab as ml
from mosquito_lab.analysis.mortality import intervals
from mosquito_lab.analysis.mortality.classes import WHO
from mosquito_lab.analysis.mortality.intervals import Tubes
from mosquito_lab.analysis.susceptibility.knockdown import knockdown_times
from mosquito_lab.analysis.susceptibility.simulate import TUBE, example_table, tube_deaths

MINUTES = np.array([10.0, 15, 20, 30, 40, 50, 60])


def tubes(dead, each=20):
    return Tubes(np.array(dead, float), np.full(len(dead), each, float))


def mortality(test, controls):
    control = intervals.share_dead(controls, effect=1)
    return intervals.corrected(intervals.share_dead(test), control, WHO.corrects(control.value))


@pytest.mark.parametrize(
    ("dead", "controls", "expected"),
    [
        ([11] * 4, 1, (0.55, 0.41042, 0.65422)),
        ([9, 9, 10, 9], 2, (0.43421, 0.29450, 0.54966)),
        ([4, 10, 14, 16], 5, (0.48571, 0.067846, 0.83019)),
        ([18, 18, 19, 19], 1, (0.925, 0.84016, 0.96518)),
        ([19, 20, 20, 20], 3, (0.98649, 0.92626, 0.99761)),
    ],
)
def test_worked_mortalities(dead, controls, expected):
    assert mortality(tubes(dead), tubes([controls], 40)) == pytest.approx(expected, rel=1e-4)


def test_worked_scatter_and_gain():
    assert intervals.scatter(tubes([4, 10, 14, 16])) == pytest.approx(5.6566, rel=1e-4)
    helped, alone = (mortality(tubes(it), tubes([2], 40)) for it in ([19] * 3, [9, 9, 10, 9]))
    assert intervals.difference(helped, alone) == pytest.approx((0.51316, 0.36474, 0.65709), rel=1e-4)


def test_worked_knockdown_times():
    down = [[0, 0, 1, 6, 10, 11, 16], [0, 0, 0, 4, 11, 12, 12], [0, 1, 1, 2, 6, 8, 10], [0, 0, 4, 5, 8, 9, 12]]
    found = knockdown_times(MINUTES, np.array(down, float), np.full(4, 20.0))
    assert found.times[0] == pytest.approx((48.459, 37.132, 63.242), rel=1e-4)
    assert (found.times[1].value, found.probit_times[0].value) == pytest.approx((130.34, 47.999), rel=1e-4)


def test_tests_disagree_only_beyond_the_scatter_of_their_tubes():
    assert intervals.agreement([tubes([5, 5, 6, 4]), tubes([15, 15, 16, 14])]).p < 0.001
    assert intervals.agreement([tubes([1, 19, 2, 8]), tubes([19, 3, 18, 10])]).p > 0.05
    assert intervals.agreement([tubes([20]), tubes([20])]).p == 1


def test_the_bundled_example_is_the_seeded_one():
    assert ml.example("tubes-simulated").decode().splitlines() == example_table().to_csv(index=False).splitlines()


def coverage(scatter, runs):
    """Return how often the intervals of mortality and of a difference hold the truth, and false disagreement."""
    random, held = np.random.RandomState(scatter), []

    def draw(kill, natural):
        dead = tube_deaths(random, natural + (1 - natural) * kill, 4, scatter)
        return tubes(dead, TUBE), tubes([random.binomial(50, natural)], 50)

    for kill, natural, _ in itertools.product((0.2, 0.5, 0.8, 0.9, 0.98), (0, 0.05, 0.15), range(runs)):
        one, other = mortality(*draw(kill, natural)), mortality(*draw(0.4, natural))
        gap, alike = intervals.difference(one, other), intervals.agreement([draw(kill, 0)[0] for _ in range(5)])
        held.append((one.lower <= kill <= one.upper, gap.lower <= kill - 0.4 <= gap.upper, alike.p < 0.05))
    return np.mean(held, axis=0)


def knockdown_coverage(spread, runs):
    random, held = np.random.RandomState(1), []
    truth = 25 * np.exp(np.array([0, 1.64485]) * np.hypot(0.5, spread))
    for _ in range(runs):
        times = 25 * np.exp(random.normal(0, spread, (4, 1)) + random.normal(0, 0.5, (4, TUBE)))
        found = knockdown_times(MINUTES, (times[..., None] <= MINUTES).sum(axis=1), np.full(4, TUBE))
        estimates = pd.DataFrame([*found.times, found.probit_times[0]])
        held.append((estimates.lower <= truth[[0, 1, 0]]) & (truth[[0, 1, 0]] <= estimates.upper))
    return np.mean(held, axis=0)


@pytest.mark.slow
@pytest.mark.parametrize("scatter", [1, 2, 3])
def test_intervals_of_mortality_hold_the_truth(scatter):
    single, gap, false_alarms = coverage(scatter, 60)
    assert min(single, gap) >= 0.9
    assert false_alarms < 0.1


@pytest.mark.slow
@pytest.mark.parametrize("spread", [0, 0.15])
def test_intervals_of_knockdown_hold_the_truth_where_the_probit_does_not(spread):
    kdt50, kdt95, probit = knockdown_coverage(spread, 150)
    assert min(kdt50, kdt95) >= 0.9 > probit


def test_knockdown_limits_allow_for_batches_of_tubes():
    fast, middle, slow = [5, 9, 13, 17, 19, 20, 20], [1, 4, 8, 13, 16, 18, 19], [0, 1, 3, 7, 11, 14, 16]
    down, exposed = np.repeat([fast, middle, slow], 3, axis=0).astype(float), np.full(9, 20.0)
    by_tube = knockdown_times(MINUTES, down, exposed)
    by_batch = knockdown_times(MINUTES, down, exposed, {"batch": np.repeat([0, 1, 2], 3)})
    assert by_batch.times[0] == pytest.approx(knockdown_times(MINUTES, 3 * down[::3], np.full(3, 60.0)).times[0])
    assert by_batch.times[0].upper > by_tube.times[0].upper > by_tube.plain_times[0].upper
