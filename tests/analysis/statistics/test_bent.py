import numpy as np
import pytest

from mosquito_lab.analysis.statistics.bent import BentDraw
from mosquito_lab.analysis.statistics.priors import Prior
from mosquito_lab.analysis.statistics.sampler import Effort, converged, sample

PRIORS = {"death": Prior.log_normal(0.12, 0.7), "fading": Prior.log_normal(0.03, 1.5)}


def log_likelihood(values):
    """The data show only a sum. So the ridge has a corner, and a long arm on which fading does not matter."""
    return -0.5 * (np.log((values["death"] + values["fading"]) / 0.4) / 0.2) ** 2


def test_both_tails_of_a_cornered_ridge_agree_with_a_grid():
    grid = np.linspace(-6, 6, 601)
    death, fading = grid[:, None], grid[None, :]
    values = {"death": PRIORS["death"].from_score(death), "fading": PRIORS["fading"].from_score(fading)}
    weights = np.exp(log_likelihood(values) - (death**2 + fading**2) / 2)
    posterior = sample(log_likelihood, PRIORS, {}, Effort(320, 21, 76, 76), 0, id, BentDraw([1, 0], 21))
    assert converged(posterior.diagnostics(), 1500)
    for position in (0, 1):
        below = weights.sum(axis=1 - position).cumsum() / weights.sum()
        limits = np.quantile(posterior.scores[..., position], [0.025, 0.975])
        assert np.interp(limits, grid + 0.01, below) == pytest.approx([0.025, 0.975], abs=0.008)
