"""A prior beside its posterior."""

import numpy as np
import pytest

from mosquito_lab.analysis.statistics.priors import Prior
from mosquito_lab.panels.plots.axes import Axis
from mosquito_lab.panels.plots.beliefs import belief_chart

SCORES = np.random.default_rng(0).normal(size=40_000)


def curves(chart):
    return [series for series in chart.series if series.shape == "line"]


def test_a_posterior_four_times_as_narrow_is_four_times_as_tall():
    chart = belief_chart("Rate", Axis("Rate", 0, 1, ""), Prior.normal(0.5, 0.16), 0.3 + 0.04 * SCORES, truth=0.31)
    prior, posterior = curves(chart)
    assert posterior["y"].max() == 1
    assert prior["y"].max() == pytest.approx(0.25, rel=0.05)
    assert posterior["x"][posterior["y"].argmax()] == pytest.approx(0.3, abs=0.011)
    assert "The truth: 0.31" in chart.summary()


@pytest.mark.parametrize(
    ("prior", "axis"),
    [
        (Prior.uniform(0, 2), Axis("Rate", 0, 2, "")),
        (Prior.log_uniform(0.1, 50), Axis("Rate", 0.1, 50, "", log=True)),
        (Prior.beta(0.35, 0.01), Axis("Share")),
    ],
)
def test_a_posterior_that_learnt_nothing_lies_on_its_prior(prior, axis):
    before, after = curves(belief_chart("Rate", axis, prior, prior.from_score(SCORES)))
    assert after["y"] == pytest.approx(before["y"], abs=0.08)


def test_a_prior_is_drawn_alone_before_the_fit():
    (prior,) = curves(belief_chart("Effect", Axis("Effect", -4, 4, ""), SCORES))
    assert prior["y"] == pytest.approx(np.exp(-(prior["x"] ** 2) / 2), abs=0.05)
