"""Houses as replicates, the rounds beside the line, and the step into the house model."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats
from scipy.special import logit

import mosquito_lab as ml
from benchmarks.coverage import cone as study
from benchmarks.coverage.study import coverage
from mosquito_lab.panels.topics.cone.findings import cone_findings, house_refusal
from tests.analysis.cone.test_fit import CONES
from tests.analysis.dose_response.test_fit import close, found, warned

HOUSES = study.cones(np.random.default_rng(2), house_sd=0.6)
BUGS = "Triatoma infestans"


def monthly(*dead):
    return pd.DataFrame({"day": [1, 30, 60, 90], "exposed": 100, "dead": dead})


def width(fit):
    return np.ptp(found(fit, "effective_days"))


def test_houses_are_left_out_one_at_a_time():
    def days(rows):
        counts = np.column_stack([rows.dead, rows.exposed - rows.dead])
        start, slope = sm.GLM(counts, sm.add_constant(rows.day.to_numpy()), sm.families.Binomial()).fit().params
        return (logit(0.8) - start) / slope

    fit, usual = (ml.fit_residual_efficacy(HOUSES, assumptions=it) for it in ("field", "textbook"))
    error = np.sqrt(4 * np.var([days(HOUSES[HOUSES.house != it]) for it in HOUSES.house.unique()]))
    assert 1 < width(fit) / (2 * stats.t.ppf(0.975, 4) * error) < 1.15  # Fieller's limits add the slope's error
    assert width(fit) > 2 * width(usual)
    pd.testing.assert_frame_equal(fit.textbook_summary(), usual.summary())
    assert 'The replicate is "house", of which there are 5' in " ".join(fit.notes)
    assert not warned(fit, "narrow")
    assert warned(usual, "do not allow for that")


@pytest.mark.parametrize(("houses", "words"), [(2, "too few replicates"), (4, "only 4 replicates")])
def test_few_houses_are_warned_of(houses, words):
    assert warned(ml.fit_residual_efficacy(HOUSES[: 7 * houses]), words)


def test_a_second_column_of_replicates_never_narrows_the_limits():
    both = HOUSES.assign(operator=np.resize(["p", "q", "r", "s", "t", "u"], len(HOUSES)))
    by_house = ml.fit_residual_efficacy(HOUSES)
    assert width(ml.fit_residual_efficacy(both)) >= width(by_house) - 1e-9
    assert width(ml.fit_residual_efficacy(both, cluster="house")) == pytest.approx(width(by_house))
    assert width(ml.fit_residual_efficacy(both, cluster="operator")) < width(by_house)


def test_fewer_controls_give_wider_limits_about_the_same_estimate():
    few, many = (
        ml.fit_residual_efficacy(pd.concat([CONES.assign(surface="mud"), CONES.assign(surface="control", **it)]))
        for it in ({"exposed": 10, "dead": 1}, {"exposed": 10000, "dead": 1000})
    )
    assert found(few, "effective_days")[0] == pytest.approx(found(many, "effective_days")[0])
    assert width(few) > 1.02 * width(many)


def test_the_last_round_that_passed_stands_beside_a_line_that_misleads():
    fit = ml.fit_residual_efficacy(monthly(99, 70, 60, 56))
    assert fit.rounds.passed.tolist() == [True, False, False, False]
    assert warned(fit, "The last round of tests that reached 80% was on day 1, when 99% died")
    assert next(iter(cone_findings(fit).tables.values()))["Last round that passed"].tolist() == ["day 1"]
    assert not warned(ml.fit_residual_efficacy(CONES), "round")


def test_a_round_may_take_several_days():
    rows = pd.concat([monthly(99, 90, 85, 40), monthly(97, 88, 65, 44).assign(day=[2, 32, 63, 91])])
    rounds = ml.fit_residual_efficacy(rows).rounds
    assert rounds.day.tolist() == [2, 32, 63, 91]
    assert rounds.mortality.tolist() == close(0.98, 0.89, 0.75, 0.42)


def test_the_draws_reproduce_the_limits_and_are_only_stand_ins():
    fit = ml.fit_residual_efficacy(HOUSES.assign(species=BUGS))
    with pytest.warns(UserWarning, match="your file does not measure them"):
        house = fit.model()
    assert fit.handover().estimates == {}
    for name in ("dose", "half_life_days"):
        evidence, source = house.provenance(name)
        assert (evidence, "Estimated" in source) == ("assumed", False)
    draws, hill = fit.parameter_draws(n=200_000), np.log(9) / np.log(house.ld90 / house.ld50)
    days = draws.half_life_days * np.log2(draws.dose / house.ld50 / 4 ** (1 / hill))
    assert np.nanquantile(days, [0.025, 0.975]) == close(*found(fit, "effective_days")[1:], rel=0.02)


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        (CONES.assign(species="An. arabiensis"), "cannot be used for your mosquitoes"),
        (CONES, "If you tested kissing bugs"),
        (monthly(45, 40, 30, 22).assign(species=BUGS), "This spray fails: when fresh it kills 45%"),
        (monthly(100, 100, 100, 100).assign(species=BUGS), "nothing to put into a model"),
    ],
)
def test_the_page_does_not_offer_a_model_that_would_mislead(rows, reason):
    fit = ml.fit_residual_efficacy(rows)
    assert reason in house_refusal(fit, cone_findings(fit).groups[0])


def test_a_good_spray_on_kissing_bugs_is_offered_and_a_failed_one_warns_in_python():
    good = ml.fit_residual_efficacy(CONES.assign(species=BUGS))
    assert house_refusal(good, cone_findings(good).groups[0]) == ""
    with pytest.warns(UserWarning, match="of kissing bugs.*This spray fails"):
        ml.fit_residual_efficacy(monthly(45, 40, 30, 22)).model()


@pytest.mark.slow
@pytest.mark.parametrize("scenario", study.SCENARIOS, ids=lambda it: it.name)
def test_intervals_hold_the_truth(scenario):
    runs = 50 if "houses" in scenario.name else 20  # with one quantity, fewer runs would miss by chance
    assert coverage(scenario, range(runs)).mean() >= 0.85
