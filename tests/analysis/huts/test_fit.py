import io
import warnings

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf

import mosquito_lab as ml
from benchmarks.coverage.huts import SCENARIOS
from benchmarks.coverage.study import runs
from tests.analysis.huts.simulated_trial import simulate

CELLS = ["unfed_alive", "unfed_dead", "fed_alive", "fed_dead"]
INPUTS = ["indoor_diversion", "indoor_kill_before_feeding", "indoor_kill_after_feeding"]
LIMITS = ["lower", "upper"]
COVE = ["ILN unwashed", "IG2 unwashed", "IG2 20x"]
CONTROL, NEW, OLD = "Untreated net", "Candidate unwashed", "Active comparator unwashed"


def close(values):
    return pytest.approx(values, rel=1e-4, abs=6e-6)


def results(fit):
    return fit.summary().set_index(["quantity", "arm"])


def said(fit, text):
    return any(text in it for it in fit.warnings)


@pytest.fixture(scope="module")
def cove(field_file):
    return ml.analyse(field_file("nguessan_72.csv"))


@pytest.fixture
def table():
    whole = simulate(1).drop(columns="exited")
    return whole.assign(arm=(whole.arm + " " + whole.wash).where(whole.arm != CONTROL, CONTROL)).drop(columns="wash")


def test_the_six_assessments_of_the_tutorial_written_for_who(field_file):
    """Challenger 2023, Table 2.1, to the digits of R's glm and vcovHC."""
    fit = ml.analyse(field_file("example_dataset.csv"))
    tests = fit.compare("Candidate", "Active_comparator", standard="Standard_comparator")
    printed = [
        [0.97174, 0.71468, 1.3213, 0.71837, 0.66549, 1.4189],
        [0.98093, 0.71732, 1.3414, 0.61856, 0.59824, 1.6084],
        [0.97835, 0.78663, 1.2168, 0.67349, 0.72228, 1.3252],
        [0.99103, 0.69351, 1.4162, 1.5407, 0.69239, 1.4185],
        [1.0574, 0.79495, 1.4064, 1.4037, 0.72550, 1.5410],
        [1.0245, 0.82100, 1.2784, 1.4458, 0.78822, 1.3316],
    ]
    assert tests[["odds_ratio", *LIMITS, "margin", "robust_lower", "robust_upper"]].to_numpy() == close(
        np.array(printed)
    )
    assert tests.washing.tolist() == ["unwashed", "washed", "both"] * 2
    assert tests.non_inferior.tolist() == [False, True, True, True, False, True]
    assert tests.verdict[0] == "Not shown to be non-inferior"
    assert tests.verdict[1].startswith("This passes WHO's test, but not once the variation")
    assert (tests.rows[0], tests.dispersion[0], fit.data.doubts) == (334, close(1.2634), [])
    assert tests.beats_standard.tolist() == [True] * 3 + [False] * 3
    fixed = fit.compare("Candidate_unwashed", "Active_comparator_unwashed", margin="fixed")
    assert (fixed.margin.tolist(), fixed.non_inferior.tolist()) == ([0.7, 1.43], [True, True])


def test_the_outcomes_at_cove(cove):
    found = results(cove)
    for quantity, worked in {
        "mortality": [0.21870, 0.67001, 0.61033],
        "corrected_mortality": [0.17970, 0.65354, 0.59088],
        "feeding_inhibition": [0.60038, 0.60644, 0.52499],
        "deterrence": [0.02222, -0.06483, -0.38039],
        "personal_protection": [0.60926, 0.58092, 0.34430],
        "overall_killing": [0.16629, 0.66591, 0.79495],
    }.items():
        assert found.estimate[quantity][COVE].tolist() == close(worked)
    drawn = found.xs("IG2 unwashed", level="arm").loc[["mortality", "deterrence", "personal_protection"], LIMITS]
    assert drawn.to_numpy().ravel() == pytest.approx([0.58, 0.76, -0.33, 0.18, 0.40, 0.72], abs=0.04)
    assert said(cove, 'Column "dead" holds shares') and said(cove, "If the missing nights were empty huts")
    assert cove.data.doubts == []


def test_the_ratios_at_cove(cove):
    numbers = ["estimate", *LIMITS, "robust_lower", "robust_upper"]
    deaths = cove.ratios("ILN unwashed").set_index(["arm", "outcome"]).loc["IG2 unwashed", "mortality"]
    entry = cove.ratios().set_index(["arm", "outcome"]).loc["IG2 20x", "entry"]
    assert deaths[numbers].tolist() == close([10.679, 8.0657, 14.138, 5.6868, 20.052])
    assert entry[numbers].tolist() == close([1.3804, 1.2500, 1.5244, 0.99372, 1.9175])
    assert cove.compare("IG2", "ILN").blocks.tolist()[:3] == ["night", "night", "night, wash"]


def test_the_products_at_cove(cove):
    numbers = ["attacks", *INPUTS, "relative_exposure"]
    measured, assumed = (cove.products(reference=it).set_index("arm") for it in ("control", "auto"))
    assert measured.loc[COVE, numbers].to_numpy().ravel() == close(
        [0.67810, 0.32190, 0.42377, 0.03367, 0.059642, 1.3323, 0, 0.58092, 0.19726, 0.0036852,
         1.6549, 0, 0.34430, 0.30544, 0.010581]
    )  # fmt: skip
    assert assumed.loc[COVE, numbers].to_numpy().ravel() == close(
        [0.47692, 0.52308, 0.40634, 0.03610, 0.079673, 0.93701, 0.06299, 0.67593, 0.15298, 0.0028343,
         1.1639, 0, 0.52488, 0.22197, 0.0047965]
    )  # fmt: skip
    assert assumed.loc["Control", numbers[1:]].tolist() == close([0.27540, 0, 0.00253, 0.75638])
    assert assumed.share_clipped[COVE].tolist() == pytest.approx([0, 0.30, 0.85], abs=0.04)
    ranges = assumed.loc[COVE, LIMITS].to_numpy().ravel()
    assert ranges == pytest.approx([0.039, 0.133, 0.0015, 0.0067, 0.0030, 0.0103], rel=0.15)
    for options, left in (
        ({"village": ml.CoverageGap.preset("arabiensis")}, [0.15463, 0.033451, 0.053502]),
        ({"entry": "ignore"}, [0.078747, 0.0033308, 0.0052854]),
    ):
        assert cove.products(**options).set_index("arm").relative_exposure[COVE].tolist() == close(left)


def test_the_model_says_its_reference_and_what_was_clipped(cove):
    with pytest.warns(UserWarning, match="sleeper with no net.*Diversion is set to 0, so killing is understated.*1.16"):
        model = cove.model("IG2 20x")
    assert float(model.simulate().relative_exposure) == close(0.0047965)
    assert model.provenance("indoor_kill_before_feeding")[1].endswith("against a sleeper with no net")
    with warnings.catch_warnings(action="error"):
        assert cove.model("ILN unwashed", reference="control").indoor_diversion == close(0.32190)
    for vague in (None, "IG2"):
        with pytest.raises(ValueError, match="Choose one of the arms"):
            cove.model(vague)


def test_the_totals_at_cove():
    totals = "net,caught,dead,fed,exited{}\nUntreated,673,32,395,213{}\nILN,631,138,148,300{}\nIG2,697,467,161,412{}\n"
    equal = ml.fit_hut_trial(totals.format(*[""] * 4).encode())
    assert results(equal).estimate.xs("IG2", level="arm")[["deterrence", "induced_exiting"]].tolist() == close(
        [-0.03566, 0.40177]
    )
    assert [it.option for it in equal.data.doubts] == ["effort"] and said(equal, "rough guide")
    assert equal.compare("IG2", "ILN").non_inferior.isna().all() and equal.ratios().empty
    assert "deterrence" not in set(
        ml.fit_hut_trial(totals.format(*[""] * 4).encode(), effort="unknown").summary().quantity
    )
    with pytest.warns(UserWarning, match="The model rests on this guess"):
        model = ml.fit_hut_trial(totals.format(",hut nights", ",73", ",70", ",71").encode()).model("ILN")
    assert [getattr(model, it) for it in INPUTS] == close([0.56331, 0.35164, 0.14180])
    assert float(model.simulate().relative_exposure) == close(0.068485)


def test_statsmodels_agrees_on_the_adjusted_ratios(table):
    ours = ml.fit_hut_trial(table).ratios().set_index(["arm", "outcome"])
    table = table.assign(dead=table.unfed_dead + table.fed_dead, alive=table.unfed_alive + table.fed_alive)
    table, arm = table.assign(total=table.dead + table.alive), f"C(arm, Treatment('{CONTROL}'))"
    for outcome, counts, rows, family in (
        ("mortality", "dead + alive", table[table.total > 0], sm.families.Binomial()),
        ("entry", "total", table, sm.families.Poisson()),
    ):
        theirs = smf.glm(f"{counts} ~ {arm} + C(night) + C(sleeper) + C(hut)", rows, family=family).fit()
        limits = np.exp(theirs.conf_int().loc[f"{arm}[T.{NEW}]"])
        assert ours.loc[(NEW, outcome), LIMITS].tolist() == close(limits.tolist())


def test_the_example_is_what_its_script_makes():
    pd.testing.assert_frame_equal(pd.read_csv(io.BytesIO(ml.example("huts-simulated"))), simulate(1), check_dtype=False)


def test_arms_that_stay_in_their_huts_lose_that_block_and_their_entry(table):
    fit = ml.fit_hut_trial(table.assign(hut=table.arm.factorize()[0] + 1))
    assert said(fit, "Differences between huts cannot be told from the product's effect, least of all for entry.")
    assert set(fit.ratios().blocks) == {"night, sleeper"} and fit.products().ignores_entry.all()
    assert said(ml.fit_hut_trial(table[table.night <= 21]), "The rotation is incomplete")
    assert ml.fit_hut_trial(table).warnings == []


def test_an_arm_with_other_nights_is_compared_on_the_shared_ones(table):
    short = table[(table.arm != CONTROL) | (table.night <= 20)]
    fit, early = ml.fit_hut_trial(short), ml.fit_hut_trial(table[table.night <= 20])
    assert said(fit, "Only the shared nights")
    assert results(fit).estimate["deterrence"].to_dict() == close(results(early).estimate["deterrence"].to_dict())


def test_none_or_all_gives_a_difference_and_no_verdict(table):
    table.loc[table.arm == NEW, ["unfed_alive", "fed_alive"]] = 0
    fit = ml.fit_hut_trial(table)
    test = fit.compare(NEW, OLD).iloc[0]
    assert np.isnan(test.odds_ratio) and test.verdict == "No verdict"
    assert 0 < test.difference_lower < test.difference < test.difference_upper
    assert results(fit).lower["mortality", NEW] < 1 == results(fit).upper["mortality", NEW]
    table.loc[table.arm == OLD, ["unfed_dead", "fed_dead"]] //= 12
    no_margin = ml.fit_hut_trial(table).compare("Standard net washed", OLD).iloc[0]
    assert np.isfinite(no_margin.odds_ratio) and no_margin.non_inferior is None


def test_arms_and_controls_that_caught_nothing(table):
    table.loc[table.arm == NEW, CELLS] = 0
    fit = ml.fit_hut_trial(table)
    assert results(fit).estimate["deterrence", NEW] == 1 and np.isnan(results(fit).estimate["mortality", NEW])
    assert fit.products().set_index("arm").loc[NEW, INPUTS].tolist() == [1, 0, 0] and said(fit, "Nothing was caught")
    table.loc[table.arm == CONTROL, "fed_alive"] = 0
    fit = ml.fit_hut_trial(table)
    assert said(fit, "No mosquito in the control fed and lived") and said(fit, "More than 10%") is False
    assert fit.products(reference="control").empty and len(fit.products())
    with pytest.warns(UserWarning, match="This product did not reduce bites"):
        ml.fit_hut_trial(simulate(1), control_label=OLD).model("Standard net washed", reference="control")
    table.loc[table.arm == CONTROL, CELLS] = 0
    fit = ml.fit_hut_trial(table)
    assert said(fit, "The control caught nothing") and results(fit).loc["deterrence", ["estimate", *LIMITS]].isna().all(
        axis=None
    )


def test_without_a_control_or_meals_there_is_no_model(table):
    fit = ml.fit_hut_trial(table[table.arm != CONTROL])
    assert set(fit.summary().quantity) == {"mortality", "feeding"} and len(fit.compare(NEW, OLD)) == 2
    with pytest.raises(ValueError, match="Protection and the model need an untreated arm"):
        fit.model(NEW)
    unfed = ml.fit_hut_trial(table.drop(columns=CELLS).assign(dead=table.unfed_dead, alive=table.unfed_alive))
    assert set(unfed.summary().quantity) == {"mortality", "corrected_mortality", "deterrence", "overall_killing"}
    with pytest.raises(ValueError, match="needs both deaths and blood meals"):
        unfed.model(NEW)
    landings = ml.fit_hut_trial(table.drop(columns=CELLS).assign(caught=table[CELLS].sum(axis=1)))
    assert landings.repellent_model(NEW).outdoor_diversion == close(results(landings).estimate["deterrence", NEW])


def test_a_small_trial_with_a_harsh_control_is_warned_of(table):
    fit = ml.fit_hut_trial(table[table.night <= 3], control_label=OLD)
    assert all(said(fit, it) for it in ("under 10 nights", "under 50 mosquitoes", "rough handling"))


def test_the_draws_return_the_products_limits_and_pair_the_arms():
    fit = ml.fit_hut_trial(ml.example("huts-simulated"))
    expected = fit.products().set_index("arm").loc[NEW, ["relative_exposure", *LIMITS]].tolist()
    assert fit.handover(NEW).model.interval("relative_exposure").values == pytest.approx(expected, rel=0.06)
    new, old = (fit.parameter_draws(arm) for arm in (NEW, OLD))
    assert list(new) == INPUTS
    assert np.corrcoef(new.indoor_diversion, old.indoor_diversion)[0, 1] > 0.2  # they share the control


@pytest.mark.slow
def test_the_intervals_hold_the_truth_when_mosquitoes_share_their_fate():
    held = runs(SCENARIOS[0], range(60)).groupby("quantity").held.mean()
    assert held.drop("plain_odds_ratio").mean() >= 0.9 and held.drop("plain_odds_ratio").min() >= 0.85
    assert held["plain_odds_ratio"] < held["odds_ratio"]
