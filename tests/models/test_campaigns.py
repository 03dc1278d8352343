"""Seasons, wear and rounds. Worked values come from a separate implementation of the equations, not from a paper."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import mosquito_lab as ml
from benchmarks.integrated_run import CAMPAIGN, plain_campaign
from mosquito_lab.models.integrated_control import campaign, products
from mosquito_lab.models.integrated_control.prevalence import CAVEAT, settled_prevalence
from mosquito_lab.models.integrated_control.seasons import RAIN_PROFILES

NETS = {name: it for name, it in CAMPAIGN.items() if name.startswith(("net_", "pyrethroid"))}
SPRAY = {"spray_coverage": 0.8, "spray_product": "pirimiphos", "spray_interval_days": 365}
KAYES = dict(RAIN_PROFILES["kayes"].values)
FIXED_TOOLS = {"net_coverage": 0.8, "spray_coverage": 0.4, "larvicide_coverage": 0.5, "bait_feeding_rate": 0.25}


def run(**values):
    return ml.IntegratedControl(**values).simulate()


def run_sets(values, **columns):
    outputs = campaign.run_campaign(campaign.parameter_sets(ml.IntegratedControl(**values), **columns))
    del outputs["last_state"]
    return outputs


@pytest.mark.parametrize(
    ("values", "day", "expected"),
    [
        (NETS, 30, [0.79866, 0.24158, 501.67, 0.043423]),
        (NETS, 365, [0.62240, 0.18138, 697.79, 0.21837]),
        (NETS, 1090, [0.066611, 0.13373, 981.67, 0.92847]),
        (NETS, 1200, [0.78374, 0.22778, 536.58, 0.061946]),
        (SPRAY, 30, [0, 0.41892, 260.15, 0.0022008]),
        (SPRAY, 360, [0, 0.21601, 573.49, 0.11654]),
    ],
)
def test_worked_days(values, day, expected):
    found = run(**values, days=day).isel(day=-1)
    names = ("net_use", "death_rate", "females", "relative_capacity")
    assert [float(found[name]) for name in names] == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("product", "killed"),
    [
        ("pirimiphos", [0.687, 0.676, 0.563, 0.271]),
        ("bendiocarb", [0.634, 0.298, 0.084, 0.002]),
        ("clothianidin", [0.463, 0.463, 0.384, 0.151]),
    ],
)
def test_worked_sprays(product, killed):
    repelled, fed = products.SPRAYS[product](np.array([0, 90, 180, 365, 36500]))
    assert 1 - repelled - fed == pytest.approx([*killed, 0], abs=5e-4)


def test_worked_seasons_under_all_four_tools():
    found = run(**CAMPAIGN | {"days": 730})
    assert found.habitat.values[[0, 240]] == pytest.approx([0.09085, 2.9234], rel=1e-4)
    assert found.females.values[[100, 240, 605]] == pytest.approx([56.005, 250.30, 264.03], rel=1e-3)
    assert float(found.mean_relative_capacity) == pytest.approx(0.0026499, rel=1e-3)
    assert found.females_by_age.sum("completed_cycles").values == pytest.approx(found.females.values)


@pytest.mark.parametrize(
    ("net_type", "expected"),
    [
        ("pyrethroid", [0.40233, 0.44645, 0.55531, 0.31399]),
        ("pbo", [0.33640, 0.38031, 0.52174, 0.29548]),
        ("pyrrole", [0.32123, 0.34393, 0.40375, 0.13450]),
    ],
)
def test_worked_means_by_net_and_resistance(net_type, expected):
    values = NETS | {"net_type": net_type, "days": 1095}
    lost = run_sets(values, pyrethroid_resistance=[0, 0.5, 0.9])["mean_relative_capacity"]
    kept = run(**values | {"pyrethroid_resistance": 0.9, "net_kept_days": None}).mean_relative_capacity
    assert [*lost, float(kept)] == pytest.approx(expected, rel=1e-3)


def test_worked_mean_with_more_frequent_rounds():
    found = run(**NETS | {"net_interval_days": 730, "days": 730})
    assert float(found.mean_relative_capacity) == pytest.approx(0.26406, rel=1e-3)


@pytest.mark.parametrize(
    ("product", "expected"),
    [("bendiocarb", [0.60307, 0.16151, 0.76342]), ("pirimiphos", [0.016693, 0.0089229, 0.056835])],
)
def test_worked_timing_of_spray(product, expected):
    model = ml.IntegratedControl(**SPRAY | KAYES | {"spray_product": product, "days": 730})
    plans = [campaign.parameter_sets(model.replace(spray_start_day=day)) for day in (30, 150, 270)]
    start = campaign.periodic_start(plans[0])
    found = [campaign.mean_left(p, campaign.run_campaign(p, start=start), 365, 730).item() for p in plans]
    assert found == pytest.approx(expected, rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes",
    [
        {"days": 500, "net_interval_days": 200, "spray_start_day": 35.5},
        {"days": 400, "monthly_rain": [0] * 11 + [1], "dry_season_floor": 0.001, "spray_product": "bendiocarb"},
    ],
)
def test_every_day_agrees_with_a_plain_version_of_the_equations(changes):
    model = ml.IntegratedControl(**CAMPAIGN | changes)
    assert model.simulate().females.values == pytest.approx(plain_campaign(model, rtol=1e-6), rel=1e-3)


@pytest.mark.parametrize("profile", RAIN_PROFILES)
def test_with_no_control_each_year_repeats_around_the_baseline(profile):
    model = ml.IntegratedControl(days=730).adopt(RAIN_PROFILES[profile])
    found = model.simulate()
    assert found.females.values == pytest.approx(found.uncontrolled_females.values, rel=1e-3)
    assert [found.females[:365].mean(), found.mean_relative_capacity] == pytest.approx([1000, 1], rel=1e-4)
    assert sum(model.monthly_rain) == pytest.approx(100, abs=0.3)
    assert "Winskill" in model.provenance("monthly_rain")[1]


@given(st.floats(1e-300, 1e9))
@settings(max_examples=5)
def test_equal_rain_gives_the_results_with_no_seasons(rain):
    assert run(**FIXED_TOOLS, monthly_rain=[rain] * 12).equals(run(**FIXED_TOOLS))


def test_the_varying_run_agrees_with_the_steady_one_when_nothing_varies():
    values = FIXED_TOOLS | {"net_start_day": 10, "spray_start_day": 35.5, "larvicide_start_day": 60.2}
    steady = run(**values, bait_start_day=60.7)
    for name, found in run_sets(values | {"bait_start_day": 60.7, "monthly_rain": [3] * 12}).items():
        assert found[0] == pytest.approx(steady[name].values, rel=1e-3), name


@pytest.mark.parametrize(
    "unused",
    [
        NETS | {"net_coverage": 0, "net_start_day": 17},
        {"larvicide_start_day": 40, "larvicide_strength": 900},
        {"bait_start_day": 40, "poisoned_death_rate": 900},
    ],
)
def test_a_tool_at_zero_coverage_changes_nothing(unused):
    with_it, without = run(**SPRAY | KAYES | unused), run(**SPRAY | KAYES)
    for name in without:
        assert with_it[name].values == pytest.approx(without[name].values, rel=1e-3, abs=1e-5), name


def test_products_at_zero_coverage_leave_the_steady_run_exactly():
    assert run(**NETS | SPRAY | {"net_coverage": 0, "spray_coverage": 0}).equals(run())


def any_value(declared):
    if declared.kind == "choice":
        return st.sampled_from(list(declared.options))
    if declared.kind == "series":
        return st.lists(st.floats(*declared.bounds), min_size=12, max_size=12)
    return (st.integers if declared.kind == "integer" else st.floats)(*declared.bounds)


DECLARED = {name: any_value(it) for name, it in ml.IntegratedControl.declarations().items() if name != "days"}


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:The seasons had not settled")
@given(
    st.lists(st.sampled_from(sorted(DECLARED)), max_size=12).flatmap(
        lambda names: st.fixed_dictionaries({name: DECLARED[name] for name in names})
    )
)
@settings(max_examples=20)
def test_finite_and_never_negative_within_the_bounds(values):
    try:
        model = ml.IntegratedControl(**CAMPAIGN | {"days": 250, "net_interval_days": 100} | values)
    except ValueError:
        assume(False)
    for name, found in model.simulate().items():
        assert (np.isfinite(found) & (found >= 0)).all(), name


def test_many_sets_at_once_equal_single_runs():
    columns = {"adult_death_rate": [0.1, 0.3], "net_kept_days": [300, 900], "larvicide_coverage": [0, 1]}
    columns |= {"bait_feeding_rate": [0.2, 0], "late_crowding": [5, 20], "age_effect": [0.2, 1]}
    together = run_sets(CAMPAIGN | {"days": 300}, **columns)
    for row in range(2):
        alone = run(**CAMPAIGN | {"days": 300} | {name: it[row] for name, it in columns.items()})
        for name, found in together.items():
            assert found[row] == pytest.approx(alone[name].values, rel=1e-3, abs=1e-4), name


def test_a_caller_supplies_curves_and_rounds():
    p = campaign.parameter_sets(ml.IntegratedControl(**NETS))
    curve = products.net_curve("pyrethroid", 0.5)._replace(killed=np.array([0.287, 0.1]))
    found = campaign.run_campaign(p, nets=products.net_rounds(p, curve))
    assert found["females"][0, 365] == pytest.approx(697.79, rel=1e-3)
    assert found["females"][1, 365] > 800
    old, new = products.Round(-365, 0.8, curve, 600), products.Round(100, 0.5, lambda age: (0.5, 0.5))
    use = campaign.run_campaign(p, nets=[new, old])["net_use"]
    assert use[0, [0, 100, 365]] == pytest.approx([0.6224, 0.5, 0.5], rel=1e-4)


def test_progress_rises_and_can_cancel():
    p, reports = campaign.parameter_sets(ml.IntegratedControl(**NETS, days=1095)), []
    campaign.run_campaign(p, progress=reports.append)
    assert len(reports) >= 3
    assert reports == sorted(reports)

    def cancel(done):
        if done > 0.2:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        campaign.run_campaign(p, progress=cancel)


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"in_bed_share": [0.5, 0.99]}, "in_bed_share cannot be more"),
        ({"net_coverage": [0.5, np.nan]}, "net_coverage must be a finite"),
        ({"net_start_day": [0, 1]}, "share net_start_day"),
        ({"net_coverage": [0, 1], "spray_coverage": [0, 0.5, 1]}, "spray_coverage has 3"),
    ],
)
def test_impossible_sets_are_refused(columns, message):
    with pytest.raises(ValueError, match=message):
        campaign.parameter_sets(ml.IntegratedControl(), **columns)


@pytest.mark.parametrize(
    ("rain", "message"),
    [
        ([1] * 11, "monthly_rain needs 12 values.*It has 11"),
        ([1] * 13, "It has 13"),
        ([0] * 12, "monthly_rain is 0 in every month"),
        ([1, 2, -3.5] + [1] * 9, "Value 3 of monthly_rain is -3.5"),
        ([1] * 11 + [np.nan], "Value 12 of monthly_rain is nan"),
        ([np.inf] + [1] * 11, "Value 1 of monthly_rain is inf"),
        (["wet"] * 12, "monthly_rain must be one or more numbers"),
    ],
)
def test_bad_rain_is_refused_by_name(rain, message):
    with pytest.raises((ValueError, TypeError), match=message):
        ml.IntegratedControl(monthly_rain=rain)


@pytest.mark.parametrize("varying", [NETS, SPRAY, KAYES, {"net_kept_days": 600}])
def test_long_run_outputs_are_labelled_and_the_mean_leads_when_something_varies(varying):
    found, steady = run(**varying, days=30), run(days=30)
    labelled = {name for name, it in found.items() if it.long_name.endswith(", if nothing wore out")}
    assert labelled == set(ml.IntegratedControl().sweep())
    assert (next(iter(found)), next(iter(steady))) == ("mean_relative_capacity", "females")
    assert not any("wore out" in it.long_name for it in steady.values())


def test_the_long_run_and_the_planner_use_new_tools_and_no_season():
    new = {"net_coverage": 0.8, "net_repelled": 0.6783, "net_fed": 1 - 0.6783 - 0.287}
    worn = ml.IntegratedControl(**NETS | KAYES)
    assert worn.combinations().to_numpy() == pytest.approx(ml.IntegratedControl(**new).combinations().to_numpy())
    planner = ml.ControlPlanner(net_type="pbo", pyrethroid_resistance=0.9)
    assert planner.simulate().left.long_name.endswith("if nothing wore out")
    assert planner.best().net_type == "pbo"
    assert "wore out" in ml.IntegratedControl().sweep(net_type=["fixed", "pbo"]).long_run_females.long_name


def test_worked_prevalence():
    found = settled_prevalence(np.array([0.6, 0.6, 0.3]), np.array([0.5, 0.1, 0.1]))
    assert found.ravel() == pytest.approx([0.53059, 0.48337, 0.33624, 0.22443, 0.068515, 0.062110], rel=1e-3)


@given(st.floats(0.01, 0.85))
def test_prevalence_stays_with_no_change_and_ends_with_no_transmission(baseline):
    assert settled_prevalence(baseline, np.array([1, 0])).ravel() == pytest.approx([baseline, baseline, 0, 0])


@pytest.mark.parametrize("timing", [{"days": 1095}, {"days": 100}, {"days": 1500, "net_start_day": 200}])
def test_prevalence_rests_on_whole_rounds_whatever_the_length_of_the_run(timing):
    model = ml.IntegratedControl(**NETS | timing, baseline_prevalence=0.6)
    assert model.simulate().settled_prevalence.values == pytest.approx(settled_prevalence(0.6, 0.44645), rel=1e-3)
    assert CAVEAT in model.notes()
    assert "settled_prevalence" not in model.replace(baseline_prevalence=None, days=1).simulate()
