import numpy as np
import pytest
from scipy import stats

from mosquito_lab import Prior
from mosquito_lab.analysis.statistics.priors import with_changes
from mosquito_lab.analysis.statistics.sampler import (
    Effort,
    Posterior,
    converged,
    find_peak,
    sample,
    sample_from_peak,
    sampler_warnings,
)


@pytest.mark.parametrize(
    ("prior", "reference"),
    [
        (Prior.uniform(1, 3), stats.uniform(1, 2)),
        (Prior.normal(0.1, 0.2), stats.truncnorm(-0.5, np.inf, 0.1, 0.2)),
        (Prior.log_uniform(1, 30), stats.loguniform(1, 30)),
        (Prior.signed_normal(-1, 3), stats.norm(-1, 3)),
        (Prior.log_normal(20, 0.5), stats.lognorm(0.5, scale=20)),
        (Prior.gamma(2, 1), stats.gamma(4, scale=0.5)),
        (Prior.beta(0.25, 0.0375), stats.beta(1, 3)),
    ],
)
def test_scores_map_to_the_priors_quantiles(prior, reference):
    scores = np.linspace(-3, 3, 13)
    assert prior.from_score(scores) == pytest.approx(reference.ppf(stats.norm.cdf(scores)), rel=1e-4)
    assert prior.to_score(reference.median()) == pytest.approx(0, abs=1e-3)


def test_priors_are_checked_and_can_be_typed():
    assert with_changes({"a": 1, "b": 1}, {"a": "normal(1, 2)", "b": 3}) == {"a": Prior.normal(1, 2), "b": 3}
    for changes in ({"c": 1}, {"a": "high"}, {"a": -1}, {"a": "uniform(2, 1)"}):
        with pytest.raises(ValueError, match="prior"):
            with_changes({"a": 1}, changes)


def test_only_a_signed_parameter_may_go_below_zero():
    signed = dict.fromkeys("ab", Prior.signed_normal(0, 1))
    assert with_changes(signed, {"a": "signed_normal(-1, 2)", "b": -3}) == {"a": Prior.signed_normal(-1, 2), "b": -3}
    with pytest.raises(ValueError, match="a cannot be negative"):
        with_changes({"a": Prior.gamma(1, 1)}, {"a": signed["a"]})


def test_a_conjugate_posterior_is_recovered_and_repeatable():
    def run():
        priors = {"rate": Prior.gamma(2, 1), "unused": Prior.uniform(0, 1), "fixed": 5.0}
        return sample(
            lambda v: 7 * np.log(v["rate"]) - v["fixed"] * v["rate"], priors, {}, Effort(128, 40, 80, 200), 1, id
        )

    posterior = run()
    quantiles = [0.025, 0.5, 0.975]
    assert posterior.draws.rate.quantile(quantiles).values == pytest.approx(
        stats.gamma(11, scale=1 / 7).ppf(quantiles), rel=0.05
    )
    assert posterior.diagnostics().spread_left["unused"] == pytest.approx(1, abs=0.06)
    assert converged(posterior.diagnostics())
    assert run().draws.equals(posterior.draws)


def test_newton_steps_find_the_peak_of_a_narrow_ridge():
    def ridge(v):
        return -0.5 * ((v["a"] + v["b"] - v["fixed"]) / 0.01) ** 2

    priors = {"a": Prior.signed_normal(0, 1), "b": Prior.signed_normal(0, 2), "fixed": 5.0}
    assert find_peak(ridge, priors, {"a": -3}, 5, id) == pytest.approx({"a": 1, "b": 4, "fixed": 5}, abs=0.02)


def test_learnt_moves_recover_a_skewed_posterior():
    """The rate is gamma. The scatter, whose data say only that it is small, is half normal with an sd of 0.1."""

    def likelihood(v):
        return 2 * np.log(v["rate"]) - 5 * v["rate"] - 0.5 * 99 * v["scatter"] ** 2

    priors = {"rate": Prior.gamma(1, 1), "scatter": Prior.normal(0, 1)}
    peak = find_peak(likelihood, priors, {}, 20, id)
    posterior = sample_from_peak(likelihood, priors, peak, Effort(320, 20, 60, 200), 1, id)
    for name, exact in (("rate", stats.gamma(3, scale=1 / 6)), ("scatter", stats.halfnorm(scale=0.1))):
        below = [float((posterior.draws[name] < exact.ppf(share)).mean()) for share in (0.025, 0.5, 0.975)]
        assert below == pytest.approx([0.025, 0.5, 0.975], abs=0.01)
    assert posterior.diagnostics().ess.min() > 5000


def test_stuck_drifting_and_conflicting_chains_are_each_named():
    random = np.random.default_rng(0)
    scores = random.normal(size=(50, 90, 3))
    scores[..., 0] += 10 * random.normal(size=(50, 1))
    scores[..., 1] += np.linspace(0, 2, 90)
    scores[..., 2] += 5
    diagnostics = Posterior(dict.fromkeys(["stuck", "moving", "far"], Prior.uniform(0, 1)), scores).diagnostics()
    first, second, third = sampler_warnings(diagnostics, str)
    assert ("stuck" in first, "moving" in second, "pull far" in third) == (True, True, True)
