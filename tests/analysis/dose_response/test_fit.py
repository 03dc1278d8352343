"""Published values name their source. The others come from an independent calculation of Finney's method."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

import mosquito_lab as ml

textbook = partial(ml.fit_dose_response, assumptions="textbook")


def table(dose, exposed, dead, **labels):
    return pd.DataFrame({"dose": dose, "exposed": exposed, "dead": dead, **labels})


def found(fit, quantity):
    return fit.summary().query("quantity == @quantity")[["estimate", "lower", "upper"]].to_numpy().ravel()


def close(*expected, rel=2e-5):
    return pytest.approx(expected, rel=rel)


def warned(fit, words):
    return any(words in warning for warning in fit.warnings)


BEETLES = table(
    [1.6907, 1.7242, 1.7552, 1.7842, 1.8113, 1.8369, 1.8610, 1.8839],
    [59, 60, 62, 56, 63, 59, 62, 60],
    [6, 13, 18, 28, 52, 53, 61, 60],
)
BUDWORM = table([1, 2, 4, 8, 16, 32] * 2, 20, [1, 4, 9, 13, 18, 20, 0, 2, 6, 10, 12, 16], sex=[*"MMMMMMFFFFFF"])
LAMPREY = table(
    [2.81, 2.78, 3.42, 3.42, 3.87, 3.84, 4.25, 4.26, 4.68, 4.69, 5.19, 5.22],
    10,
    [0, 0, 2, 2, 2, 6, 9, 4, 10, 5, 10, 10],
)
GOOD = table([1, 2, 4, 8], 50, [5, 18, 35, 48])


def test_rotenone():
    probit, logit = (textbook(ml.example("rotenone"), link=link) for link in ("probit", "logit"))
    line = probit.lines.iloc[0]
    assert [line.intercept, line.slope, line.slope_se, line.chi_square, line.df] == close(
        -2.88746, 4.2132, 0.4806, 1.7289, 3, rel=1e-4
    )
    assert [*found(probit, "ld50"), *found(probit, "ld90")] == close(
        4.84549, 4.36449, 5.35439, 9.76143, 8.39907, 12.1553
    )
    assert [*found(logit, "ld50"), found(logit, "ld90")[0], logit.lines.slope[0]] == close(
        4.82892, 4.34104, 5.3501, 9.80208, 7.14618
    )
    assert probit.summary().unit[0] == "mg/L"


def test_beetles_as_published_by_dobson():
    logit, probit = (textbook(BEETLES, link=link, log_doses=True) for link in ("logit", "probit"))
    columns = ["intercept", "intercept_se", "slope", "slope_se", "deviance"]
    assert logit.lines[columns].values[0] == close(-60.717, 5.181, 34.270, 2.912, 11.232, rel=1e-4)
    assert probit.lines[columns].values[0] == close(-34.935, 2.648, 19.728, 1.487, 10.12, rel=3e-4)
    assert [*found(logit, "ld50"), logit.lines.log10_ld50_se[0], logit.lines.chi_square[0]] == close(
        59.1182, 58.0575, 60.1451, 0.0038581, 10.0268
    )


@pytest.mark.parametrize(("link", "expected"), [("logit", (3.263587, 0.2297539)), ("probit", (3.257703, 0.2240685))])
def test_budworm_with_a_common_slope_as_published_in_mass(link, expected):
    fit = textbook(BUDWORM, link=link, common_slope=True)
    assert [np.log2(found(fit, "ld50")[3]), fit.lines.log10_ld50_se[1] / np.log10(2)] == close(*expected, rel=1e-4)


def test_budworm_lines_and_their_tests():
    fit = textbook(BUDWORM, link="logit")
    assert found(fit, "ld50") == close(4.72009, 3.50594, 6.30713, 9.87648, 6.9634, 14.9051)
    x, male = np.log10(BUDWORM.dose), (BUDWORM.sex == "M").astype(float)
    counts = np.column_stack([BUDWORM.dead, 20 - BUDWORM.dead])
    free, parallel, single = (
        sm.GLM(counts, sm.add_constant(np.column_stack(terms)), sm.families.Binomial()).fit().deviance
        for terms in ([x, male, x * male], [x, male], [x])
    )
    assert fit.tests.chi_square.tolist() == close(parallel - free, single - free)
    assert fit.tests.p[0] > 0.05 > fit.tests.p[1]
    assert len(textbook(BUDWORM, by=[]).lines) == 1


def test_bendiocarb():
    fit = textbook(ml.example("bendiocarb"), reference="kisumu")
    assert found(fit, "ld50") == close(0.272641, 0.19361, 0.337701, 56.5099, 49.5603, 62.9115)
    assert fit.lines.heterogeneity.tolist() == close(12.6058, 2.6246)
    spread = 10 ** (1.959964 * np.hypot(*fit.lines.log10_ld50_se))
    assert found(fit, "rr50") == close(207.268, 207.268 / spread, 207.268 * spread)
    assert found(textbook(ml.example("bendiocarb"), heterogeneity_p=0), "ld50")[1:3] == close(0.258726, 0.286043)


def test_lamprey_heterogeneity():
    fit = textbook(LAMPREY)
    assert found(fit, "ld50") == close(4.00969, 3.65199, 4.34858)
    assert fit.lines[["chi_square", "heterogeneity", "g"]].values[0] == close(21.274, 2.1275, 0.2665, rel=2e-4)


def test_selenium_controls():
    def fit(**options):
        return textbook(ml.example("selenium"), **options)

    assert found(fit(link="logit"), "ld50")[:1] == close(88.8052)
    assert [found(fit(), "ld50")[0], *fit().lines[["heterogeneity", "g"]].values[0]] == close(
        96.9515, 11.06, 2.62, rel=2e-3
    )
    assert np.isnan(found(fit(), "ld50")[1:]).all()
    assert warned(fit(), "No finite limits")
    assert found(fit(control="fixed"), "ld50") == close(82.8331, 73.1521, 97.3676)
    estimated = fit(control="estimate")
    assert [found(estimated, "ld50")[0], estimated.lines.control_mortality[0]] == close(83.7763, 0.03153, rel=2e-4)


def test_real_files_unedited(field_file):
    finney = textbook(field_file("finney71.csv"))
    assert [round(found(finney, name)[0], 2) for name in ("ld50", "slope")] == [4.85, 4.21]
    assert found(textbook(field_file("H.virescens.csv"), link="logit"), "ld50")[::3] == close(4.72009, 9.87648)
    summary = textbook(field_file("Test.BioRssay.txt"), reference="Kisumu").summary()
    bendiocarb = summary.query("insecticide == 'bendiocarb'").set_index(["quantity", "strain"]).estimate
    assert [round(bendiocarb[name, "Kisumu"], 4) for name in ("ld50", "ld95")] == [0.2726, 0.4461]
    rest = [round(bendiocarb[name, strain]) for strain in ("Acerkis", "AgRR5") for name in ("ld50", "ld95", "rr50")]
    assert rest == [57, 108, 207, 79, 123, 290]


@pytest.mark.parametrize("seed", range(20))
def test_fits_agree_with_statsmodels(seed):
    random, link = np.random.default_rng(seed), ("probit", "logit")[seed % 2]
    x, exposed = random.uniform(-1, 1, 8), random.integers(20, 100, 8)
    dead, centre = random.binomial(exposed, 1 / (1 + np.exp(-random.uniform(1, 4) * x))), random.uniform(-4, 4)
    family = sm.families.Binomial(sm.families.links.Probit() if link == "probit" else None)
    theirs = sm.GLM(np.column_stack([dead, exposed - dead]), sm.add_constant(x + centre), family).fit(tol=1e-12)
    ours = textbook(table(10 ** (x + centre), exposed, dead), link=link, heterogeneity_p=0).lines
    assert ours[["intercept", "slope", "intercept_se", "slope_se", "chi_square"]].values[0] == close(
        *theirs.params, *theirs.bse, theirs.pearson_chi2
    )


def test_a_zero_dose_is_a_control_under_the_who_rule():
    def fit(dead, dose=0):
        return textbook(pd.concat([table([dose], 100, dead), GOOD]))

    assert found(fit(4), "ld50") == close(*found(textbook(GOOD), "ld50"))
    assert fit(5, "Control").lines.control_mortality[0] == 0.05
    assert (warned(fit(20), "discard"), warned(fit(21), "discard")) == (False, True)
    shared = pd.concat(
        [table([0], 100, 10, insecticide="control"), GOOD.assign(insecticide="a"), GOOD.assign(insecticide="b")]
    )
    assert textbook(shared).lines.control_mortality.tolist() == [0.1, 0.1]


@pytest.mark.parametrize(
    ("dead", "bracket"), [([0, 5, 5, 5], "1 and 2"), ([0, 2, 5, 5], "1 and 4"), ([5, 5, 0, 0], "2 and 4")]
)
def test_a_step_is_bracketed_and_other_groups_are_still_fitted(dead, bracket):
    fit = ml.fit_dose_response(pd.concat([table([1, 2, 4, 8], 5, dead, strain="step"), GOOD.assign(strain="good")]))
    assert np.isnan(found(fit, "ld50")).tolist() == [True] * 3 + [False] * 3
    assert warned(fit, f"step: There is no finite slope: mortality jumps between the doses {bracket}")


def test_a_step_above_control_deaths_has_no_slope_either():
    assert warned(ml.fit_dose_response(table([0, 1, 2, 4, 8], 20, [2, 2, 1, 20, 20])), "between the doses 2 and 4")


def test_negative_doses_ask_about_logarithms():
    logs = GOOD.assign(dose=np.log10(GOOD.dose / 4))
    with pytest.raises(ml.DataError, match=r"row 2.*logarithms") as caught:
        ml.fit_dose_response(logs)
    answered = ml.fit_dose_response(logs, **{caught.value.question.option: "10"})
    assert 4 * found(answered, "ld50") == close(*found(ml.fit_dose_response(GOOD), "ld50"))


@pytest.mark.parametrize("factor", [1e-9, 1e3, 1e9])
def test_the_unit_only_rescales(factor):
    before, after = (
        ml.fit_dose_response(LAMPREY, lethal=0.99),
        ml.fit_dose_response(LAMPREY.assign(dose=LAMPREY.dose * factor), lethal=0.99),
    )
    assert found(after, "ld99") / factor == close(*found(before, "ld99"), rel=1e-7)
    assert found(after, "slope") == close(*found(before, "slope"), rel=1e-7)


def test_extrapolation_and_a_falling_curve_are_flagged():
    assert warned(ml.fit_dose_response(GOOD[:3]), "extrapolated: LD90, LD95")
    falling = ml.fit_dose_response(GOOD.assign(dead=50 - GOOD.dead))
    assert warned(falling, "falling")
    assert np.isnan(found(falling, "ld50")).all()


@pytest.mark.parametrize(
    ("bad", "options", "message"),
    [
        (GOOD.assign(dead=[5, 18, 70, 48]), {}, "row 4.*more than the 50 exposed"),
        (GOOD.rename(columns={"dead": "% dead"}), {"dead_column": "% dead", "dead_holds": "dead"}, "percentages"),
        (GOOD.assign(dead=["10%", "20%", "30%", "40%"]), {}, "row 2"),
        (GOOD.assign(dead=50), {}, "Every insect died"),
        (GOOD.assign(strain="a"), {"reference": "b"}, 'no reference "b"'),
    ],
)
def test_unusable_tables_get_a_reason(bad, options, message):
    with pytest.raises(ml.DataError, match=message):
        ml.fit_dose_response(bad, **options)


def test_the_method_names_what_was_done():
    method = ml.fit_dose_response(GOOD, link="logit").method
    assert all(words in method for words in ("logit", "Fieller", "WHO rule", "Replicates were kept"))


@pytest.mark.parametrize(
    ("dead", "control", "mortality", "verdict"),
    [(98, 0, 0.98, "susceptible"), (90, 4, 0.9, "possible resistance"), (50, 10, 4 / 9, "confirmed resistance")],
)
def test_one_discriminating_dose(dead, control, mortality, verdict):
    fit = ml.fit_dose_response(table([0, 0.05, 0.05], [100, 50, 50], [control, dead // 2, dead // 2]))
    estimate, lower, upper = found(fit, "mortality")
    assert lower < estimate == pytest.approx(mortality)
    assert estimate < upper
    assert fit.lines.who_class[0] == verdict
    assert warned(fit, verdict)


@pytest.mark.filterwarnings("error::UserWarning")
def test_only_a_surface_dose_enters_the_house_model_quietly():
    with pytest.warns(UserWarning, match="mg/L, which is not a surface dose"):
        ml.fit_dose_response(ml.example("rotenone")).house_model()
    fit = ml.fit_dose_response(
        GOOD.assign(dose=GOOD.dose / 200, species="Triatoma dimidiata").rename(columns={"dose": "dose (g/m²)"})
    )
    assert fit.house_model().ld50 == pytest.approx(1000 * found(fit, "ld50")[0])


def test_a_reference_tested_at_several_sites_is_matched_or_refused_but_never_guessed():
    groups = [("Kisumu", "North", 1), ("Kisumu", "South", 2), ("Wild", "South", 10), ("Wild", "East", 10)]
    rows = [table(np.array([1, 2, 4]) * size, 50, [8, 24, 44], strain=it, site=site) for it, site, size in groups]
    fit = ml.fit_dose_response(pd.concat(rows, ignore_index=True), reference="Kisumu")
    ratios = fit.summary().query("quantity == 'rr50'")
    assert ratios.set_index("site").estimate.to_dict() == {"South": pytest.approx(5)}
    assert "Wild / East: there is no resistance ratio, as its reference could be any of" in " ".join(fit.warnings)


def test_a_common_slope_that_was_not_fitted_is_not_passed_over():
    rows = [table([1, 2, 4], 50, [8, 24, 44], strain=f"S{number}") for number in range(101)]
    fit = ml.fit_dose_response(pd.concat(rows, ignore_index=True), common_slope=True)
    assert "each group keeps its own slope" in fit.warnings[0]
