"""Worked values come from an independent calculation of the equations, not from the paper."""

import itertools

import numpy as np
import pytest
from hypothesis import assume, example, given
from hypothesis import strategies as st

import mosquito_lab as ml
from benchmarks.integrated_run import plain_run
from mosquito_lab.core.solvers import find_root
from mosquito_lab.course.goals import result

MEASURES = {
    "nets": {"net_coverage": 0.8},
    "IRS": {"spray_coverage": 0.8},
    "BTI": {"larvicide_coverage": 0.8},
    "bait": {"bait_feeding_rate": 0.5},
    "half": {"bait_feeding_rate": 0.25},
}
SERIES = ["early_larvae", "late_larvae", "pupae", "females", "old_females", "females_by_age", "relative_capacity"]


def model(measures="", species="gambiae", **values):
    return ml.IntegratedControl.preset(
        species, **{k: v for it in measures.split() for k, v in MEASURES[it].items()} | values
    )


def test_worked_equilibrium():
    start = model().simulate().isel(day=0)
    found = [
        float(start[name]) for name in ("carrying_capacity", "early_larvae", "late_larvae", "pupae", "old_females")
    ]
    assert found == pytest.approx([3822.502734, 39076.19352, 1135.578947, 168.421053, 368.573], rel=2e-6)
    omega, batch = start.early_larvae / start.late_larvae, start.egg_rate * np.expm1(3 / 7.6) * 7.6
    assert [float(omega), float(batch)] == pytest.approx([34.410812, 77.944268])


@pytest.mark.parametrize(
    ("species", "measures", "expected"),
    [
        ("gambiae", "nets", [0.366822, 0.364611, 0.294642, 0.293184, 13.404025]),
        ("gambiae", "IRS", [0.428352, 0.286080, 0.284937, 0.327436, 11.840240]),
        ("gambiae", "nets IRS", [0.619100, 0.159002, 0.243591, 0.340687, 8.707735]),
        ("arabiensis", "nets", [0.245376, 0.688168, 0.310452, 0.159688, 18.505744]),
        ("arabiensis", "IRS", [0.327168, 0.454720, 0.300241, 0.248397, 15.041368]),
        ("arabiensis", "nets IRS", [0.454764, 0.392354, 0.280335, 0.222234, 14.322051]),
    ],
)
def test_worked_feeding_cycles(species, measures, expected):
    out = model(measures, species).sweep()
    found = [*out.attempt_fate.sel(fate=["repelled", "fed"]), out.cycle_rate, out.female_death_rate, out.egg_rate]
    assert list(map(float, found)) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("measures", "expected"),
    [
        ("nets", [402.869, 402.239, 50.655, 810.316, 807.931, 232.635]),
        ("IRS", [348.265, 347.677, 35.025, 492.248, 491.285, 80.517]),
        ("BTI", [197.080, 171.317, 63.143] * 2),
        ("bait", [192.264, 192.152, 12.549] * 2),
        ("half", [341.870, 341.260, 48.621] * 2),
        ("nets IRS", [313.537, 312.378, 22.636, 554.246, 552.761, 95.936]),
        ("nets BTI", [55.645, 48.562, 6.116, 147.745, 131.632, 37.902]),
        ("nets bait", [127.980, 127.509, 3.604, 176.831, 176.685, 8.983]),
        ("nets half", [202.582, 202.248, 11.181, 305.857, 305.429, 33.731]),
    ],
)
def test_worked_runs(measures, expected):
    runs = [model(measures, species).simulate() for species in ("gambiae", "arabiensis")]
    found = [float(it) for run in runs for it in (run.females[30], run.females[365], run.old_females[365])]
    assert found == pytest.approx(expected, rel=1e-4, abs=5e-4)


def test_larvicide_strengths():
    left = model("BTI").sweep(larvicide_strength=[5, 10, 20, 55.5]).long_run_females
    assert left.round().values.tolist() == [283, 209, 182, 171]


@pytest.mark.parametrize("species", ["gambiae", "arabiensis"])
def test_where_bait_overtakes_spray_as_the_partner_for_nets(species):
    def crossing(output):
        rival = result(model("nets IRS", species), output)
        return find_root(lambda rate: result(model("nets", species), output, bait_feeding_rate=rate) - rival, 0, 0.25)

    # The first step of 0.01 at which bait is ahead.
    assert np.ceil(100 * crossing("long_run_females")) == 8
    assert np.ceil(100 * crossing("long_run_old_females")) == {"gambiae": 13, "arabiensis": 11}[species]


@pytest.mark.parametrize(
    "inert",
    [
        model(),
        model("BTI", larvicide_strength=1),
        model("bait", poisoned_death_rate=1 / 7.6),
        model("nets", net_start_day=400),
    ],
)
def test_nothing_drifts_when_nothing_acts(inert):
    run, start = inert.simulate(), model().simulate().isel(day=0)
    for name in SERIES:
        assert np.abs(run[name] / start[name] - 1).max() < 1e-4, name


def test_a_harmless_bait_does_not_shield_from_nets():
    assert result(model("nets bait", poisoned_death_rate=1 / 7.6), "long_run_females") == pytest.approx(
        402.239, rel=1e-5
    )


def test_staggered_starts_agree_with_a_plain_version_of_the_equations():
    staggered = model(
        "nets IRS BTI bait", net_start_day=10, spray_start_day=35.5, larvicide_start_day=60, bait_start_day=20, days=120
    )
    assert staggered.simulate().females.values == pytest.approx(plain_run(staggered, rtol=1e-8), rel=1e-4)


@pytest.mark.parametrize("levels", [*itertools.product([0, 1], [0, 1], [0, 1], [0, 0.5]), (0.3, 0.2, 0.5, 0.1)])
def test_the_direct_long_run_is_the_end_of_a_long_run(levels):
    names = ("net_coverage", "spray_coverage", "larvicide_coverage", "bait_feeding_rate")
    run = model(days=3000, **dict(zip(names, levels, strict=True))).simulate().isel(day=-1)
    for name in SERIES:
        assert run[name].values == pytest.approx(run[f"long_run_{name}"].values, rel=1e-4, abs=1e-5), name
    assert (run.long_run_females == 0) == (levels[2] == 1)


def within_bounds(declared):
    low, high = declared.bounds
    return st.integers(low, high) if declared.kind == "integer" else st.floats(low, high, allow_subnormal=False)


DECLARED = {  # those that are off by default are tried in test_campaigns.py
    name: within_bounds(it)
    for name, it in ml.IntegratedControl.declarations().items()
    if name != "days" and it.numeric and it.default is not None
}


@given(
    st.lists(st.sampled_from(sorted(DECLARED)), max_size=12).flatmap(
        lambda names: st.fixed_dictionaries({n: DECLARED[n] for n in names})
    ),
    st.sampled_from(["", "nets IRS BTI bait"]),
)
@example({"spray_start_day": 1e-253, "net_start_day": 5 - 1e-15}, "nets IRS BTI bait")
def test_finite_and_never_negative_within_the_bounds(values, measures):
    try:
        possible = model(measures, days=100, **values)
    except ValueError:
        assume(False)
    for name, found in possible.simulate().items():
        assert (np.isfinite(found) & (found >= 0)).all(), name


def test_a_sweep_of_the_long_run_equals_single_runs():
    swept = model("bait").sweep(net_coverage=[0, 1], larvicide_coverage=[0.5, 1], eggs_per_day=[5, 30])
    single = model("bait", net_coverage=1, larvicide_coverage=0.5, eggs_per_day=5).sweep()
    for name in swept:
        assert swept[name].values[1, 0, 0] == pytest.approx(single[name].values, rel=1e-7, abs=1e-9)


@pytest.mark.parametrize(
    ("values", "named"),
    [({"eggs_per_day": 0.2}, "persists.*eggs_per_day"), ({"net_fed": 0.5}, "net_repelled and net_fed")],
)
def test_impossible_biology_is_refused_by_name(values, named):
    with pytest.raises(ValueError, match=named):
        ml.IntegratedControl(**values)


def test_all_sixteen_combinations_are_ranked():
    table = ml.IntegratedControl.preset("all-measures").combinations()
    assert (len(table), table.index[-1]) == (16, "nothing")
    assert table.females_if_independent["nets + larvicide"] == pytest.approx(402.239 * 0.171317, rel=1e-5)


def test_the_planner_keeps_to_its_budget_and_no_affordable_mix_beats_it():
    curve = ml.ControlPlanner().sweep(budget=np.arange(0, 20, 0.5))
    assert (curve.cost <= curve.budget + 1e-9).all()
    assert curve.left[0] == 1
    assert (np.diff(curve.left) <= 0).all()
    planner, random = ml.ControlPlanner(), np.random.default_rng(0)
    best = result(planner.best(), "long_run_old_females")
    assert best / 368.573 == pytest.approx(result(planner, "left"), rel=1e-5)
    for nets, spray, pools, bait in random.integers(9, size=(300, 4)).tolist():
        rival = model(
            net_coverage=nets / 10,
            spray_coverage=spray / 10,
            larvicide_coverage=pools / 10,
            bait_feeding_rate=bait / 40,
        )
        assert planner.cost_of(rival) > planner.budget or result(rival, "long_run_old_females") >= best * (1 - 1e-9)
