"""What the default fit allows for, and the paper's version beside it."""

import io
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

import mosquito_lab as ml
from benchmarks.coverage import dye as study
from benchmarks.coverage.study import coverage
from mosquito_lab.analysis.dye.scatter import SharedNights
from mosquito_lab.analysis.dye.settings import DyeSettings
from mosquito_lab.core.model import Values
from mosquito_lab.models.dye.age_graded import site_shares
from mosquito_lab.panels.kit.reading import Reading
from mosquito_lab.panels.topics.dye.findings import STUDY, dye_findings, method_words

TRIAL = ml.DyeMarking().trial(seed=1)
NIGHT = pd.DataFrame({"day": 3.0, "kind": ["unmarked", "unmarked", "marked", "marked"], "observed": [40, 55, 9, 0]})


def fitted(field, seed=0, **options):
    return ml.fit_dye_marking(study.simulate(field, np.random.default_rng(seed)), **options)


def limits(fit, quantity):
    return fit.summary().set_index("quantity").loc[quantity, ["lower", "upper"]].tolist()


def holds(fit, quantity, truth):
    lower, upper = limits(fit, quantity)
    return lower <= truth <= upper


def said(remarks, words):
    return any(words in it for it in remarks)


def one_night(rows, shape, night_scatter):
    return SharedNights(rows).terms((np.array([30.0]), np.array([6.0])), np.array(shape), np.array(night_scatter))[0]


def test_with_no_weather_a_nights_sums_are_independent_negative_binomials():
    undyed, dyed = (stats.nbinom.logpmf(count, 8, 8 / (8 + mean)) for count, mean in ((95, 60), (9, 12)))
    assert one_night(NIGHT, 4, 0) == pytest.approx(undyed + dyed, abs=1e-5)
    assert one_night(NIGHT[:2], 4, 0) == pytest.approx(undyed, abs=1e-5)
    assert one_night(NIGHT[2:], 4, 0) == pytest.approx(dyed, abs=1e-5)


def test_with_only_weather_a_night_is_a_gamma_mixture_of_poissons():
    def chance(weather):
        return stats.poisson.pmf([95, 9], weather * np.array([60, 12])).prod() * stats.gamma.pdf(weather, 4, scale=0.25)

    assert one_night(NIGHT, 1e9, 0.5) == pytest.approx(np.log(integrate.quad(chance, 0.2, 4)[0]), abs=1e-5)


def test_fading_by_age_adds_up_to_the_plain_model():
    p = Values(**ml.AgeGradedMarking(age_effect=1).values())
    _, dyed = site_shares(p, "control", np.array([1, 5, 30]), fading=0.1)
    assert 100 * dyed.sum(axis=-1) == pytest.approx([12.656225, 35.409688, 42.855963])


@pytest.mark.parametrize(
    ("method", "released", "tolerance"),
    [("ml", [0.15264, 0.42217, 0.38525, 1.52979], 1e-3), ("posterior", [0.14902, 0.23755, 0.30232, 1.23123], 0.06)],
)
def test_the_textbook_gives_the_released_limits(method, released, tolerance):
    fit = ml.fit_dye_marking(TRIAL, method=method, assumptions="textbook")
    found = limits(fit, "control_feeding_rate") + limits(fit, "treated_feeding_rate")
    assert found == pytest.approx(released, rel=tolerance)
    assert fit.priors["adult_death_rate"] == ml.Prior.normal(0.1, 0.01)
    assert not {"season_change", "night_scatter", "dye_loss_rate"} & set(fit.summary().quantity)


@pytest.mark.slow
def test_a_falling_season_is_not_taken_for_the_bait():
    field, paper = (fitted(study.SEASON, assumptions=it) for it in ("field", "textbook"))
    assert holds(field, "treated_feeding_rate", 0.05)
    assert holds(field, "season_change", 0.5)
    assert said(field.notes, "With the season")
    assert not said(field.warnings, "misses")
    assert not holds(paper, "treated_feeding_rate", 0.05)
    assert said(paper.warnings, "leaves out the season")
    assert not said(paper.warnings, "variants")


@pytest.mark.slow
def test_shared_nights_are_measured_and_a_calm_trial_shows_none():
    assert holds(fitted(study.WEATHER), "night_scatter", 0.5)
    calm = ml.fit_dye_marking(TRIAL)
    assert limits(calm, "night_scatter")[1] < 0.35
    assert limits(calm, "dye_loss_rate")[0] == 0
    assert not said(calm.notes, "The rates allow for that")


def test_the_default_variant_finds_fading():
    fit = fitted(study.Field(fading=0.3, traps=20))
    assert holds(fit, "dye_loss_rate", 0.3)
    assert holds(fit, "control_feeding_rate", 0.15)
    assert said(fit.notes, "the dye fades")


@pytest.mark.parametrize("assumptions", ["field", pytest.param("textbook", marks=pytest.mark.slow)])
@pytest.mark.parametrize("death", [0.1, 0.25])
def test_a_prior_draws_a_warning_only_if_it_is_wrong(assumptions, death):
    fit = fitted(study.Field(death=death, traps=10), assumptions=assumptions, **study.NARROW)
    assert said(fit.warnings, "prior") == said(fit.warnings, study.DISAGREE) == (death != 0.1)
    assert said(fit.notes, "Natural death rate” leans on its prior") or death != 0.1


def test_priors_switch_single_allowances_off():
    fit = ml.fit_dye_marking(TRIAL, method="ml", priors={"season_change": 1, "night_scatter": 0, "dye_loss_rate": 0})
    assert fit.summary().estimate[:3].tolist() == pytest.approx([0.25385, 0.76769, 0.16225], rel=1e-3)
    with pytest.raises(ValueError, match="must be above 0"):
        ml.fit_dye_marking(TRIAL, priors={"season_change": 0})
    with pytest.raises(ValueError, match="no prior for 'season_change'"):
        ml.fit_dye_marking(TRIAL, priors={"season_change": 1}, assumptions="textbook")


@pytest.mark.parametrize("method", ["ml", pytest.param("posterior", marks=pytest.mark.slow)])
def test_unlike_villages_widen_the_limits(method):
    counts = study.simulate(replace(study.VILLAGES, village_sd=0.8), np.random.default_rng(0))
    apart, pooled = (ml.fit_dye_marking(it, method=method) for it in (counts, counts.drop(columns="village")))
    wide, narrow = (np.ptp(np.log(limits(it, "control_catch"))) for it in (apart, pooled))
    assert wide > 2 * narrow
    assert said(apart.notes, 'At the treated site: The replicate is "village", of which there are 6')
    assert not said(apart.warnings, "do not allow")
    assert apart.residuals["observed"].between(apart.residuals.lower, apart.residuals.upper).mean() > 0.9


def test_the_named_cluster_is_the_replicate_and_too_few_draw_a_warning():
    counts = study.simulate(replace(study.VILLAGES, sites=("control",)), np.random.default_rng(0))
    counts["team"] = np.where(counts.village < "C4", "east", "west")
    fit = ml.fit_dye_marking(counts, method="ml", cluster="team")
    assert said(fit.warnings, 'too few replicates in "team"')
    assert not said(fit.notes, "The replicate is")
    assert said(ml.fit_dye_marking(counts, method="ml", assumptions="textbook").warnings, "do not allow for that")


def test_villages_are_the_replicates_of_an_age_table():
    ages = pd.DataFrame(
        [
            ("control", 0, f"V{village}", label, round(400 * (1 - survival) * survival**cycles))
            for village, survival in enumerate([0.5, 0.6, 0.7, 0.75, 0.8])
            for cycles, label in enumerate([*map(str, range(8)), "8+"])
        ],
        columns=["site", "day", "village", "completed_cycles", "count"],
    )
    field, paper = (ml.fit_dye_marking(ages=ages, method="ml", assumptions=it) for it in ("field", "textbook"))
    assert np.ptp(limits(field, "adult_death_rate")) > 3 * np.ptp(limits(paper, "adult_death_rate"))


def test_a_treated_site_alone_is_warned_of_the_season():
    assert said(ml.fit_dye_marking(TRIAL[TRIAL.site == "treated"], method="ml").warnings, "no control site")


@pytest.mark.slow
def test_every_rival_allows_for_the_season():
    fit = fitted(replace(study.SEASON, control=0.15), compare=True)
    gaps = fit.comparison.set_index("model").gap
    assert len(gaps) == 6
    assert gaps["separate-constant"] < 3


def test_a_changed_prior_setting_selects_the_published_method():
    reading = Reading.of_example("dye-simulated", "A trial")
    assert STUDY.request(DyeSettings(), reading).keywords["assumptions"] == "field"
    saved = DyeSettings(death_rate_mean=0.055)
    request = STUDY.first_request(saved, reading)
    assert request.keywords["assumptions"] == "textbook"
    assert said(dye_findings(request.run(), saved).warnings, "so that method was used")


def test_a_run_that_has_not_converged_quotes_no_effective_draws(monkeypatch):
    from mosquito_lab.analysis.dye import estimate

    monkeypatch.setattr(estimate, "_FIELD_EFFORT", estimate.Effort(walkers=40, warm_up=0, steps=60, most_steps=60))
    fit = ml.fit_dye_marking(TRIAL)
    assert not fit.converged
    assert not said([fit.method, method_words(fit)], "effective draws")


@pytest.mark.slow
def test_ages_and_fading_catches_are_sampled_together():
    catches = ml.DyeMarking(dye_loss_rate=0.3).trial(nights=range(0, 13, 2), traps=10, sites=["control"], seed=0)
    ages = pd.read_csv(io.BytesIO(ml.example("mali-ages")))[:9]
    fit = ml.fit_dye_marking(catches, ages=ages, age_shape="constant")
    assert holds(fit, "dye_loss_rate", 0.3)
    assert said(fit.handover().warnings, "model with ages leaves that out")


@pytest.mark.slow
@pytest.mark.parametrize("words", ["own assumptions", "halve", "5 traps share", "fading 0.3", "together"])
def test_intervals_cover_the_truth(words):
    (scenario,) = (it for it in study.SCENARIOS if words in it.name)
    held = coverage(scenario, range(5))
    assert held.mean() >= 0.85
    assert held[["control_feeding_rate", "treated_feeding_rate"]].min() >= 0.6
