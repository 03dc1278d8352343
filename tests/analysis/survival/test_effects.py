"""Bands and effects that allow for cages, isolates that do nothing, and the draws that reach the model."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import mosquito_lab as ml
from benchmarks.coverage.study import coverage
from benchmarks.coverage.survival import FUNGUS, INERT, SAME, SCENARIOS, assay
from mosquito_lab.analysis.survival.curves import excess_rates
from mosquito_lab.analysis.survival.effects import OUTCOMES, run
from mosquito_lab.panels.topics.survival.findings import survival_findings

RELEASED = [
    [3.0, 3.0, 3.0],
    [0.991235, 0.985327, 0.994764],
    [0.541385, 0.495061, 0.583459],
    [9.0, 9.0, 9.0],
    [0.894877, 0.780703, 0.949608],
    [0.212992, 0.169118, 0.254549],
]
UNLIKE = assay(0, {"isolate": FUNGUS}, cage_sd=0.4)


def row(table, quantity="transmission_reduction"):
    return table[table.treatment != "control"].set_index("quantity").loc[quantity]


def said(sentences, text):
    return any(text in it for it in sentences)


def day(fit, number):
    return fit.curves[(fit.curves.treatment != "control") & (fit.curves.day == number)].iloc[0]


def test_the_textbook_gives_the_figures_of_the_release():
    fit = ml.fit_survival(ml.example("survival-simulated"), assumptions="textbook")
    found = fit.summary().dropna()[["estimate", "lower", "upper"]].to_numpy()
    np.testing.assert_allclose(found[:6], RELEASED, atol=1e-6)
    assert found[6:, 1].tolist() == fit.comparisons.ordinary_lower.tolist()
    assert fit.screening.empty and (fit.daily_rates.rate >= 0).all() and "running maximum" in fit.method
    beside = ml.fit_survival(ml.example("survival-simulated")).textbook_summary()
    pd.testing.assert_frame_equal(beside, fit.summary().query("quantity != 'mosquitoes'").reset_index(drop=True))


def test_the_band_is_students_t_over_the_cages_and_never_narrower():
    fit, usual = ml.fit_survival(UNLIKE), ml.fit_survival(UNLIKE, assumptions="textbook")
    shares = UNLIKE.query("treatment == 'isolate' and day == 7").alive / 50
    expected = stats.ttest_1samp(shares, 0).confidence_interval()
    assert day(fit, 7).lower <= expected.low + 1e-9 and day(fit, 7).upper == pytest.approx(expected.high)
    assert (fit.curves.lower <= usual.curves.lower).all() and (fit.curves.upper >= usual.curves.upper).all()
    assert (fit.curves.groupby("treatment")[["lower", "upper"]].diff().fillna(0) <= 0).all(axis=None)
    assert said(fit.notes, 'The replicate is "cage", of which there are 4') and said(fit.warnings, "only 4 replicates")


def test_a_band_has_width_where_none_or_all_have_died():
    fit = ml.fit_survival(b"treatment,day,alive\nA,0,20\nA,1,20\nA,2,9\nA,3,0\n")
    assert (day(fit, 0).lower, day(fit, 1).lower) == (1, pytest.approx(stats.binomtest(20, 20).proportion_ci().low))
    assert day(fit, 3).upper == pytest.approx(stats.binomtest(0, 20).proportion_ci().high)


@pytest.mark.parametrize(("cages", "text"), [(1, "Cage and treatment cannot"), (2, "With under 3 cages"), (5, None)])
def test_few_cages_are_warned_of(cages, text):
    fit = ml.fit_survival(assay(1, {"isolate": FUNGUS}, cages=cages))
    about_cages = [it for it in fit.warnings if "cages" in it or "replicates" in it]
    assert said(about_cages, text) if text else not about_cages
    found = row(fit.summary())
    assert found.lower < found.estimate < found.upper < 1


def test_the_signed_excess_is_unbiased_where_the_running_maximum_is_not():
    random = np.random.default_rng(0)
    alive = (random.exponential(size=(2, 300, 200, 1)) > 0.03 * np.arange(15)).sum(axis=2)
    at_risk = np.concatenate([alive[..., :1], alive[..., :-1]], axis=-1)
    treated, control = np.stack([at_risk - alive, at_risk], axis=2)
    signed, never_negative = (
        run(ml.FeedingCycle(), excess_rates(treated, control, signed=it)[0])[:, 0].mean() for it in (True, False)
    )
    assert abs(signed) < 0.03 and never_negative > 0.05


def test_an_inert_isolate_cannot_be_told_from_its_control():
    fit = ml.fit_survival(assay(0, {"isolate": INERT}, cage_sd=0.4))
    for name in OUTCOMES:
        assert row(fit.summary(), name).lower < 0 < row(fit.summary(), name).upper
    assert (fit.daily_rates.rate < 0).any() and said(fit.warnings, f"isolate: This treatment {SAME}")
    findings = survival_findings(fit)
    assert (findings.number, findings.words) == ("No clear effect", f"isolate {SAME}")
    assert f"isolate {SAME}" in findings.conclusion and SAME in findings.warnings[0]
    assert list(findings.tables.values())[-1].Result.tolist() == ["Fall in transmission", "Selection"]
    with pytest.warns(UserWarning, match=SAME):
        assert fit.model().interval("transmission_reduction").sel(bound="lower") < 0


@pytest.mark.slow
def test_the_best_of_several_is_judged_among_them_all():
    weak = assay(2, {"isolate": FUNGUS / 12}, cages=6)
    others = assay(1, {f"other {letter}": INERT for letter in "ABCDEFG"}, cages=6).query("treatment != 'control'")
    alone, fit = ml.fit_survival(weak), ml.fit_survival(pd.concat([weak, others]))
    assert alone.screening.verdict.tolist() == ["lowers"] and not said(alone.warnings, SAME)
    best = fit.screening.iloc[0]
    assert best.verdict == "perhaps chance" and best.lower_among_all < 0 < alone.screening.lower_among_all[0]
    assert "None of the 8 treatments can be told from its control" in survival_findings(fit).conclusion
    assert said(fit.warnings, "allow for trying 8 treatments")


def test_a_treatment_that_surely_kills_is_not_called_harmless():
    early_only = np.where(np.arange(14) < 1, 0.35, 0)  # what follows her first day rests on few mosquitoes
    fit = ml.fit_survival(assay(0, {"isolate": early_only}, cages=1, size=60))
    assert fit.screening.verdict.tolist() == ["kills"] and not said(fit.warnings, SAME)
    assert survival_findings(fit).number == "Not certain"


def test_swapped_labels_are_questioned():
    fit = ml.fit_survival(assay(0, {"isolate": FUNGUS}).replace({"isolate": "control", "control": "isolate"}))
    assert said(fit.warnings, "lived longer than their control")
    assert survival_findings(fit).words == "more transmission with isolate"


@pytest.mark.parametrize("assumptions", ["field", "textbook"])
def test_the_draws_reproduce_the_summary(assumptions):
    fit = ml.fit_survival(assay(2, {"isolate": FUNGUS}, cages=6, cage_sd=0.3), assumptions=assumptions)
    assert fit.parameter_draws(n=50).fungal_death_rates.shape == (50, 15)
    for name in OUTCOMES:
        found, drawn = row(fit.summary(), name), fit.model().interval(name)
        near = (0.05 if assumptions == "field" else 0.25) * (found.upper - found.lower)
        assert drawn.values == pytest.approx([found.estimate, found.lower, found.upper], abs=near)
        assert drawn.attrs["impossible"] == 0


def test_all_draws_at_once_give_what_each_gives_alone():
    fit = ml.fit_survival(UNLIKE)
    sample = fit.model().sample("lifetime_eggs", over={"death_rate": [0.02, 0.2]})
    for draw, rates in enumerate(fit.parameter_draws().fungal_death_rates.values[:3]):
        alone = ml.FeedingCycle(fungal_death_rates=rates).sweep(["lifetime_eggs"], death_rate=[0.02, 0.2])
        assert sample[draw].values == pytest.approx(alone.lifetime_eggs.values)


@pytest.mark.parametrize(
    "rows",
    [
        "control,1,9,1,20|control,2,9,1,20|A,1,9,1,20|A,2,9,1,20",
        "control,1,9,1,20|control,2,9,1,20|A,1,1,0,20|A,2,1,0,20",
        "control,1,0,0,20|control,2,0,0,20|A,1,0,0,20|A,2,9,1,1",
        "control,1,1,0,9000|control,2,9,1,1|A,1,9,1,20|A,2,0.5,0,1",
    ],
    ids=["no deaths", "all die at once", "dead at the start", "one cage has nearly all"],
)
def test_extreme_assays_give_finite_limits(rows):
    fit = ml.fit_survival(f"treatment,cage,day,censored,count|{rows}".replace("|", "\n").encode())
    found = row(fit.summary())
    assert -np.inf < found.lower <= found.estimate <= found.upper <= 1
    assert np.isfinite(fit.handover().model.interval("lifetime_eggs")).all()
    assert "nan" not in survival_findings(fit).conclusion


@pytest.mark.slow
@pytest.mark.parametrize("scenario", SCENARIOS[1:3], ids=["cages", "inert"])
def test_intervals_hold_where_cages_differ(scenario):
    assert coverage(scenario, range(20)).min() >= 0.85
