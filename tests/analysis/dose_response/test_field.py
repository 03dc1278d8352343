"""Limits for the field, each worked out again with statsmodels, and the step into a model."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats

import mosquito_lab as ml
from benchmarks.coverage import dose_response as study
from benchmarks.coverage.study import coverage
from mosquito_lab.panels.topics.dose_response.findings import bioassay_findings, carry_refusal
from tests.analysis.dose_response.test_fit import GOOD, close, found, table, textbook, warned

DAYS = table([1, 2, 4, 8] * 3, 50, [2, 10, 28, 44, 5, 20, 38, 48, 12, 29, 44, 50], batch=np.repeat(["a", "b", "c"], 4))
FIVE = table([1, 2, 3, 4, 8], 100, [10, 36, 59, 70, 95])
ON_WALLS = FIVE.assign(dose=FIVE.dose * 8).rename(columns={"dose": "dose (mg/m²)"})


def probit(rows):
    family = sm.families.Binomial(sm.families.links.Probit())
    counts = np.column_stack([rows.dead, rows.exposed - rows.dead])
    return sm.GLM(counts, sm.add_constant(np.log10(rows.dose.to_numpy())), family).fit(tol=1e-12)


def log_width(fit, quantity):
    _, lower, upper = found(fit, quantity)[-3:]
    return np.log10(upper / lower)


def test_limits_always_take_students_t():
    theirs, fit = probit(FIVE), ml.fit_dose_response(FIVE)
    assert theirs.pearson_chi2 < 3
    half = stats.t.ppf(0.975, 3) * theirs.bse[1]
    assert found(fit, "slope") == close(*theirs.params[1] + half * np.array([0, -1, 1]))
    assert "Each row was taken as one replicate" in " ".join(fit.notes)


def test_scatter_counts_before_it_is_significant():
    rows = FIVE.assign(dead=[10, 42, 52, 74, 95])
    line = ml.fit_dose_response(rows).lines.iloc[0]
    assert line.p > 0.05
    assert line.heterogeneity == pytest.approx(probit(rows).pearson_chi2 / 3)
    assert line.heterogeneity > textbook(rows).lines.heterogeneity[0] == 1


def test_days_are_left_out_one_at_a_time():
    fit = ml.fit_dose_response(DAYS)
    refits = np.array([probit(DAYS[DAYS.batch != it]).params for it in "abc"])
    jackknife = stats.t.ppf(0.975, 2) * np.sqrt(2 * np.var(-refits[:, 0] / refits[:, 1]))
    assert 1 < log_width(fit, "ld50") / (2 * jackknife) < 1.15  # Fieller's limits add the slope's error
    assert log_width(fit, "ld50") > 3 * log_width(textbook(DAYS), "ld50")
    assert 'The replicate is "batch", of which there are 3' in " ".join(fit.notes)
    assert warned(fit, "only 3 replicates")
    assert not warned(fit, "may still be too narrow")
    assert warned(ml.fit_dose_response(DAYS.drop(columns="batch")), "may still be too narrow")


@pytest.mark.parametrize("header", ["day", "Jour", "test day"])
def test_numbered_days_are_replicates_unless_the_same_insects_were_read_again(header):
    numbered = DAYS.drop(columns="batch")
    fit = ml.fit_dose_response(numbered.assign(**{header: np.repeat([2, 1, 3], 4)}))
    assert found(fit, "ld50") == close(*found(ml.fit_dose_response(DAYS), "ld50"))
    rising = ml.fit_dose_response(numbered.assign(**{header: np.repeat([1, 2, 3], 4)}))
    assert len(rising.lines) == 3
    assert warned(rising, "counted again")


def test_days_that_agree_exactly_give_the_limits_of_the_rows():
    alike = pd.concat([GOOD.assign(batch=it) for it in "abc"])
    with_days, without = (ml.fit_dose_response(it) for it in (alike, alike.drop(columns="batch")))
    assert found(with_days, "ld90") == close(*found(without, "ld90"))
    assert with_days.lines.slope_se[0] == pytest.approx(without.lines.slope_se[0])


@pytest.mark.parametrize("options", [{}, {"common_slope": True}, {"control": "estimate"}, {"link": "logit"}])
def test_the_textbooks_limits_stay_beside_ours_and_inside_them(options):
    controls = table([0, 0], 50, [4, 6], strain=["S", "R"], batch="a")
    rows = pd.concat([DAYS.assign(strain="S"), DAYS.assign(strain="R", dose=DAYS.dose * 3), controls])
    ours, usual = (fit(rows, reference="S", **options) for fit in (ml.fit_dose_response, textbook))
    pd.testing.assert_frame_equal(ours.textbook_summary(), usual.summary())
    limited = usual.summary().lower.notna()
    wide, narrow = ours.summary()[limited], usual.summary()[limited]
    assert wide.estimate.tolist() == narrow.estimate.tolist()
    assert ((wide.lower < narrow.lower) & (wide.upper > narrow.upper)).all()
    titles = [" ".join(bioassay_findings(it).tables) for it in (ours, usual)]
    assert ["To compare with papers" in it for it in titles] == [True, False]


def test_a_ratio_takes_satterthwaites_t():
    fit = ml.fit_dose_response(ml.example("bendiocarb"), reference="Kisumu")
    variances = fit.lines.log10_ld50_se**2
    df = variances.sum() ** 2 / (variances**2 / fit.lines.df).sum()
    assert log_width(fit, "rr50") == pytest.approx(2 * stats.t.ppf(0.975, df) * np.sqrt(variances.sum()))


def test_lines_are_not_called_different_for_their_batches_alone():
    rows = pd.concat([DAYS.assign(strain="S"), DAYS.assign(strain="R", dose=DAYS.dose * 1.5)])
    assert textbook(rows).tests.p[1] < 0.05 < ml.fit_dose_response(rows).tests.p[1]


def test_fewer_controls_give_wider_limits_about_the_same_estimate():
    def fit(controls, **options):
        rows = FIVE.assign(dead=[19, 42, 63, 73, 96])
        return ml.fit_dose_response(pd.concat([table([0], controls, controls // 10), rows]), **options)

    assert found(fit(20), "ld50")[0] == pytest.approx(found(fit(100000), "ld50")[0])
    assert log_width(fit(20), "ld50") > 1.2 * log_width(fit(100000), "ld50")
    assert found(fit(20, control="ignore"), "ld50") == close(*found(fit(100000, control="ignore"), "ld50"))


def test_controls_that_all_lived_change_nothing():
    with_controls = ml.fit_dose_response(pd.concat([table([0], 50, 0), FIVE]))
    assert found(with_controls, "ld50") == close(*found(ml.fit_dose_response(FIVE), "ld50"))


def test_a_stray_death_that_controls_could_explain_does_not_flatten_the_line(field_file):
    rows = pd.read_csv(field_file("Test.BioRssay.txt"), sep="\t")
    rows = rows.query("insecticide == 'chlorpyrifos-metyl' and strain == 'Acerkis'").copy()
    rows.loc[rows.dose.idxmin(), "dead"] = 1
    fit = ml.fit_dose_response(rows)
    assert "Control mortality was 1%" in " ".join(fit.notes)
    assert np.isfinite(found(fit, "ld50")).all()


def test_every_real_curve_with_textbook_limits_has_field_limits(field_file):
    fit = ml.fit_dose_response(field_file("Test.BioRssay.txt"), reference="Kisumu")
    assert fit.summary().lower.notna().tolist() == fit.textbook_summary().lower.notna().tolist()


def test_a_row_that_makes_most_of_the_chi_square_is_named():
    fit = ml.fit_dose_response(ml.example("bendiocarb"))
    (named,) = [it for it in fit.warnings if "Most of the scatter" in it]
    assert named.startswith("Kisumu: Most of the scatter comes from row 6: it makes 95")
    assert "of the χ² of 101. There 2 of 100 died, and the curve expects 0.04" in named


def test_a_cut_off_that_does_not_apply_is_not_passed_over():
    fits = ml.fit_dose_response(FIVE, heterogeneity_p=0.15), textbook(FIVE, heterogeneity_p=0.15)
    assert [warned(it, "cut-off") for it in (*fits, ml.fit_dose_response(FIVE))] == [True, False, False]
    with pytest.raises(ValueError, match="assumptions"):
        ml.fit_dose_response(FIVE, assumptions="paper")


@pytest.mark.parametrize("fit", [ml.fit_dose_response, ml.fit_susceptibility])
def test_one_dose_allows_for_tubes_and_controls(fit):
    """Permethrin at Ikwambi, worked in R."""
    rows = table([0.75] * 4 + [0], [20] * 4 + [40], [4, 10, 14, 16, 5])
    ours, usual = fit(rows), fit(rows, assumptions="textbook")
    assert found(ours, "mortality") == close(0.48571, 0.067846, 0.83019, rel=1e-4)
    wilson = stats.binomtest(44, 80).proportion_ci(method="wilson")
    assert found(usual, "mortality")[1:] == close(*(np.array(wilson) - 0.125) / 0.875)
    assert ours.textbook_summary().iloc[0].tolist() == usual.summary().iloc[0].tolist()


@pytest.mark.parametrize("fit", [ml.fit_dose_response, ml.fit_susceptibility])
def test_one_dose_allows_for_batches_of_tubes(fit):
    rows = table(0.75, 25, [8, 9, 8, 9, 14, 15, 14, 15, 20, 21, 20, 21], batch=np.repeat(["a", "b", "c"], 4))
    by_batch, as_tubes = fit(rows), fit(table(0.75, 100, [34, 58, 82], tube=["a", "b", "c"]))
    assert found(by_batch, "mortality") == close(*found(as_tubes, "mortality"))
    assert warned(by_batch, 'only 3 replicates in "batch"')


@pytest.mark.parametrize(("rows", "assumptions"), [(FIVE, "field"), (FIVE, "textbook"), (DAYS, "field")])
def test_the_draws_reproduce_the_limits(rows, assumptions):
    fit = ml.fit_dose_response(rows, assumptions=assumptions)
    draws = fit.parameter_draws(n=200_000)
    for name in ("ld50", "ld90"):
        _, lower, upper = found(fit, name)
        assert np.nanquantile(draws[name], [0.025, 0.975]) == close(lower, upper, rel=0.025)
    at_the_limit = fit.model().replace(test_dose=found(fit, "ld50")[2]).interval("test_mortality")
    assert float(at_the_limit.sel(bound="lower")) == pytest.approx(0.5, abs=0.05)


def test_the_house_model_takes_kissing_bugs_on_walls():
    fit = ml.fit_dose_response(ON_WALLS.assign(species="Triatoma dimidiata"))
    handover = fit.suited_handover()
    assert (handover.warnings, handover.model.provenance("ld50")[1]) == ([], "Estimated from your data")
    estimate, lower, upper = handover.model.interval("efficacy").values
    assert lower < estimate == pytest.approx(float(fit.house_model().simulate().efficacy))
    assert estimate < upper


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        (ON_WALLS.assign(species="An. gambiae"), "of kissing bugs"),
        (ON_WALLS, "of kissing bugs"),
        (FIVE.assign(species="Rhodnius prolixus").rename(columns={"dose": "dose (%)"}), "not a surface dose"),
        (ON_WALLS.assign(species="Rhodnius prolixus", **{"dose (mg/m²)": FIVE.dose * 30}), "This spray fails"),
    ],
)
def test_other_tests_warn_in_python_and_get_their_own_curve_on_the_page(rows, reason):
    fit = ml.fit_dose_response(rows)
    with pytest.warns(UserWarning, match=reason):
        house = fit.house_model()
    assert house.ld50 == pytest.approx(found(fit, "ld50")[0])
    assert (house.provenance("ld50")[0] == "assumed") == (reason == "not a surface dose")
    offered = fit.suited_handover()
    assert isinstance(offered.model, ml.DoseResponse)
    assert reason in offered.warnings[0]


def test_a_group_with_no_curve_is_offered_no_model():
    assert "no rising curve" in carry_refusal(ml.fit_dose_response(table([1], 100, 50)), "")
    assert carry_refusal(ml.fit_dose_response(FIVE), "") == ""


@pytest.mark.slow
@pytest.mark.parametrize("scenario", study.SCENARIOS, ids=lambda it: it.name)
def test_intervals_hold_the_truth(scenario):
    assert coverage(scenario, range(25)).mean() >= 0.85
