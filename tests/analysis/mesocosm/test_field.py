"""The default fit, on experiments with clumped larvae, a season, and nets that do nothing."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

import mosquito_lab as ml
from benchmarks.coverage.mesocosm import experiment
from mosquito_lab.analysis.mesocosm.beliefs import FIELD_PRIORS
from mosquito_lab.analysis.mesocosm.filter import Counts, Shifts, run_filter, scored_forecasts, skewed_miss
from mosquito_lab.analysis.mesocosm.shared_weeks import SharedWeeks
from mosquito_lab.panels.topics.mesocosm.findings import mesocosm_findings
from mosquito_lab.panels.topics.mesocosm.wording import conclusion, headline


def counts_of(model):
    run = model.simulate()
    larvae, adults = run.larval_count.values.T, run.adult_catch.values.T
    return Counts(larvae, adults, np.zeros((*larvae.shape, 3)), np.indices(larvae.shape)[0])


def repeated(model, size):
    return {name: np.full(size, float(getattr(model, name))) for name in FIELD_PRIORS}


def test_a_count_is_scored_by_the_gamma_density():
    observed, expected, variance = np.array([[0, 3, 30, 900], [0.5, 8, 25, 600], [1, 9, 40, 9000.0]])
    miss, log_width = skewed_miss(observed, expected, variance)
    exact = stats.gamma.logpdf(observed + 2, (expected + 2) ** 2 / variance, scale=variance / (expected + 2))
    assert stats.norm.logpdf(miss) - log_width == pytest.approx(exact, abs=1e-3)
    assert np.sign(miss).tolist() == [-1, -1, 1, 1]


@pytest.mark.parametrize("shared_noise", [0, 0.3])
def test_integrating_out_the_shared_weeks_agrees_with_averaging_over_them(shared_noise):
    model = ml.Mesocosm(schedule=np.zeros((2, 9, 3)), shared_noise=shared_noise, adult_count_variance=1)
    counts, size = counts_of(model), 20_000
    shared = SharedWeeks(counts, "counted")
    for _ in range(2):
        shared.centre_on({name: getattr(model, name) for name in FIELD_PRIORS})
    effects = np.random.default_rng(0).normal(size=(shared._design.shape[-1], size))
    effects[-9:] *= shared_noise
    forecasts = scored_forecasts(counts, repeated(model, size), "counted", Shifts(*(shared._design @ effects)))
    each = sum((stats.norm.logpdf(miss) - width).sum(axis=0) for miss, width in (skewed_miss(*it) for it in forecasts))
    assert shared(repeated(model, 1))[0] == pytest.approx(special.logsumexp(each) - np.log(size), abs=0.15)


def test_the_counted_start_expects_the_same_counts_whatever_the_catchability():
    values = repeated(ml.Mesocosm(), 2) | {"larval_catchability": np.array([0.02, 0.3])}
    counts = counts_of(ml.Mesocosm(weeks=6))
    expected, _ = next(run_filter(counts, values, "counted")).forecasts[0]
    assert expected == pytest.approx(np.tile(counts.larvae[:4].mean(axis=0) + 1, (2, 1)).T)


def test_the_textbook_keeps_the_released_likelihood_and_priors():
    """The figures are those of release 0.1.0."""
    fit = ml.fit_mesocosm(ml.example("mesocosm-simulated"), assumptions="textbook", method="prior")
    assert fit.log_likelihood(ml.Mesocosm()) == pytest.approx(-2540.5396187, abs=1e-6)
    assert fit.summary().upper.sum() == pytest.approx(64.4686572, abs=1e-6)
    assert "gamma distribution" not in fit.method


@pytest.mark.slow
def test_the_textbook_gives_the_released_limits():
    chambers = {"control_chambers": 1, "net_chambers": 1, "ivermectin_first_chambers": 1, "louvre_first_chambers": 0}
    fit = ml.fit_mesocosm(ml.Mesocosm(**chambers, weeks=28).experiment(1), assumptions="textbook")
    found = fit.summary().set_index("quantity").loc["net_survival_reduction", ["estimate", "lower", "upper"]]
    assert found.tolist() == pytest.approx([0.709, 0.071, 0.999], abs=0.03)  # rounding differs between machines


def test_priors_alone_carry_no_estimates():
    fit = ml.fit_mesocosm(ml.Mesocosm().experiment(), method="prior", priors={"net_fecundity_effect": -0.1})
    with pytest.warns(UserWarning, match="priors only"):
        model = fit.model()
    assert not fit.handover().estimates
    assert (model.net_survival_effect, model.net_fecundity_effect) == (0, -0.1)
    assert model.provenance("fecundity")[0] == "assumed"


@pytest.fixture(scope="module")
def clumped():
    return ml.fit_mesocosm(experiment(4, scatter=0.3))


@pytest.mark.slow
def test_clumped_larvae_do_not_hide_the_nets(clumped):
    found = clumped.summary().set_index("quantity")
    assert clumped.converged
    assert 0.4 < found.lower["net_survival_reduction"] < 0.91 < found.upper["net_survival_reduction"]
    assert found.estimate[["larval_scatter", "larval_noise"]].tolist() == pytest.approx([0.3, 0.3], abs=0.08)
    assert "Nets cut the survival of adults" in conclusion(clumped)
    assert not any("No week had" in it or "jump from week" in it for it in clumped.warnings)


@pytest.mark.slow
def test_the_draws_reproduce_the_summary(clumped):
    found, draws = clumped.summary().set_index("quantity"), clumped.parameter_draws(n=4000)
    assert set(draws) == set(clumped.priors)
    for name, values in draws.items():
        below = [float((values < found.loc[name, it]).mean()) for it in ("lower", "estimate", "upper")]
        assert below == pytest.approx([0.025, 0.5, 0.975], abs=0.02), name
    band = clumped.handover().model.interval("louvre_fecundity_reduction")
    assert band.attrs["impossible"] == 0
    assert band.values == pytest.approx(found.loc["louvre_fecundity_reduction"].tolist()[:3], abs=0.03)


@pytest.mark.slow
def test_effects_that_nets_hide_are_carried_as_stand_ins(clumped):
    with pytest.warns(UserWarning, match="Louvres: cut in survival.*stand-in"):
        model = clumped.model()
    assert clumped.unmeasured() == ["ivermectin_survival_effect", "louvre_survival_effect"]
    assert (model.louvre_survival_effect, model.provenance("louvre_survival_effect")[0]) == (0, "assumed")
    assert model.provenance("net_survival_effect") == ("borrowed", "Estimated from your data")


@pytest.mark.slow
def test_inert_nets_in_a_season_are_said_to_have_no_clear_effect():
    fit = ml.fit_mesocosm(experiment(0, net_cut=0, seasonal=True))
    found, shown = fit.summary().set_index("quantity"), mesocosm_findings(fit)
    for name in ("net_survival_reduction", "net_fecundity_reduction"):
        assert found.lower[name] < 0 < found.upper[name]
    assert found.lower["shared_noise"] < 0.2 < found.upper["shared_noise"]
    assert shown.number == "No clear effect"
    assert "no clear effect of nets" in shown.conclusion
    assert "Ivermectin cuts the number of eggs" in shown.conclusion
    assert "effective draws" in shown.detail
    fit.converged = False
    assert "effective draws" not in mesocosm_findings(fit).detail


@pytest.mark.slow
def test_a_tool_with_no_control_is_warned_of():
    fit = ml.fit_mesocosm(experiment(0, chambers=(0, 2, 0, 0)).query("week <= 24"))
    assert any("No week had chambers both with and without nets" in it for it in fit.warnings)


@pytest.mark.parametrize(
    ("limits", "measured", "number", "words"),
    [
        ((0.9, 0.7, 0.99), True, "90%", "is the fall"),
        ((0.1, -0.2, 0.3), True, "No clear effect", "includes zero"),
        ((-0.5, -0.9, -0.2), True, "50%", "is the rise"),
        ((0.6, -2, 0.99), False, "?", "say little"),
    ],
)
def test_the_headline_follows_the_interval(limits, measured, number, words):
    found = headline(pd.Series(limits, ["estimate", "lower", "upper"]), measured)
    assert found[0] == number
    assert words in found[1]


def test_a_clear_rise_is_reported_as_one():
    fit = ml.fit_mesocosm(ml.Mesocosm().experiment(), method="prior")
    table = fit.summary()
    table.loc[table.quantity == "louvre_fecundity_reduction", ["estimate", "lower", "upper"]] = -0.3, -0.5, -0.1
    risen = SimpleNamespace(summary=lambda: table, data=fit.data, unmeasured=lambda group: [], converged=True)
    assert "With louvres, the number of eggs was higher by 30% (95% interval 10% to 50%)." in conclusion(risen)
