"""Values printed by three other programs, run unedited. They compare models, and say nothing about the field.

VCOM (Kiware et al., e4f26b3), malariasimulation 3.0.0 (Imperial College) and AnophelesModel (Swiss TPH, ece6c66).
"""

import pytest

import mosquito_lab as ml
from mosquito_lab.models.integrated_control.seasons import RAIN_PROFILES

BIOLOGY = {
    "gambiae": {},
    "arabiensis": dict(ml.IntegratedControl.presets["arabiensis"].values),
    "funestus": {"adult_death_rate": 1 / 8.9, "human_blood_index": 0.94, "in_bed_share": 0.9, "indoor_share": 0.98}
    | {"spray_repelled": 0.63},
}
NETS = {"net_coverage": 0.8, "net_type": "pyrethroid", "pyrethroid_resistance": 0.5, "net_interval_days": 1095}
LOST_NETS = NETS | {"net_kept_days": 600}
SPRAY = {"spray_coverage": 0.8, "spray_product": "pirimiphos", "spray_interval_days": 365}


def run(**values):
    return ml.IntegratedControl(**values).simulate()


def human_share(out):
    return 1 - (1 - out.attrs["human_blood_index"]) / out.attempt_fate.sel(fate="fed")


@pytest.mark.parametrize(
    ("species", "nets", "spray", "theirs"),
    [
        ("gambiae", 0.2, 0, [3.06866, 0.156465, 19.7885, 0.904892, 869.338, 829.265, 0.502748]),
        ("gambiae", 0.5, 0, [3.20227, 0.207822, 17.1328, 0.867304, 665.181, 604.975, 0.139382]),
        ("gambiae", 0.8, 0, [3.39395, 0.293184, 13.4040, 0.780588, 451.883, 402.240, 0.0201740]),
        ("gambiae", 0, 0.8, [3.50954, 0.327436, 11.8402, 0.720358, 393.196, 347.677, 0.00882885]),
        ("gambiae", 0.8, 0.8, [4.10524, 0.340687, 8.70774, 0.496862, 365.179, 312.378, 0.00232181]),
        ("arabiensis", 0.8, 0, [3.22111, 0.159688, 18.5057, 0.578591, 852.199, 807.931, 0.289514]),
        ("arabiensis", 0.8, 0.8, [3.56717, 0.222234, 14.3221, 0.260871, 615.512, 552.761, 0.0126221]),
        ("funestus", 0.8, 0, [3.41502, 0.284951, 13.0857, 0.825330, 406.051, 350.815, 0.0146493]),
    ],
)
def test_vcom_under_nets_and_spray(species, nets, spray, theirs):
    out = run(**BIOLOGY[species], incubation_days=10, net_coverage=nets, spray_coverage=spray)
    cycle = [1 / out.cycle_rate, out.female_death_rate, out.egg_rate, human_share(out)]
    ours = [*cycle, out.females[10], out.females[365], out.long_run_relative_capacity]
    assert list(map(float, ours)) == pytest.approx(theirs, rel=1e-4)


def test_vcom_also_gains_females_from_a_harmless_repellent():
    assert float(run(net_coverage=1, net_repelled=0.9, net_fed=0.1).females[365]) == pytest.approx(1021.4, rel=1e-4)


@pytest.mark.parametrize(
    ("species", "nets", "spray", "theirs"),
    [
        ("gambiae", 0.8, 0, [0.364611, 0.366822, 3.39395, 0.293184, 0.780588]),
        ("gambiae", 0, 0.8, [0.455566, 0.142794, 3.11328, 0.334385, 0.824394]),
        ("arabiensis", 0.8, 0.8, [0.462581, 0.315177, 3.31296, 0.249237, 0.373082]),
    ],
)
def test_malariasimulation_feeding_cycle(species, nets, spray, theirs):
    out = run(**BIOLOGY[species], net_coverage=nets, spray_coverage=spray, spray_repelled=0.200014, spray_fed=0.237402)
    ours = [*out.attempt_fate.sel(fate=["fed", "repelled"]), 1 / out.cycle_rate, out.female_death_rate]
    assert list(map(float, [*ours, human_share(out)])) == pytest.approx(theirs, rel=1e-4)


def test_malariasimulation_keeps_more_females_as_its_egg_laying_never_slows():
    assert 0.9 < run(net_coverage=0.8).long_run_females / 425.3 < 1


def test_malariasimulation_runs_of_20000_people():
    nets, spray = run(**LOST_NETS, days=1200).sel(day=[30, 365, 1090, 1200]), run(**SPRAY).sel(day=[30, 360])
    assert nets.net_use.values == pytest.approx([0.798, 0.624, 0.068, 0.784], abs=0.005)
    deaths, females = ([*nets[name].values, *spray[name].values] for name in ("death_rate", "females"))
    assert deaths == pytest.approx([0.2409, 0.1814, 0.1338, 0.2275, 0.4173, 0.2153], rel=0.01)
    assert females == pytest.approx([523.4, 708.0, 981.6, 555.6, 286.0, 584.4], rel=0.1)


@pytest.mark.parametrize(
    ("values", "theirs"),
    [
        (NETS, {0: 0.246599, 365: 0.204119, 730: 0.180187}),
        (SPRAY, {0: 0.422276, 180: 0.334385}),
        (SPRAY | {"spray_product": "bendiocarb"}, {90: 0.224567}),
        (SPRAY | {"spray_product": "clothianidin"}, {180: 0.262479}),
        (NETS | SPRAY, {180: 0.347354}),
    ],
)
def test_malariasimulation_exact_death_rates(values, theirs):
    ours = run(**values, days=max(theirs)).death_rate.sel(day=list(theirs))
    assert ours.values == pytest.approx(list(theirs.values()), rel=2e-4)


def test_malariasimulation_seasons():
    ours = run(**RAIN_PROFILES["kayes"].values).females.sel(day=[0, 90, 180, 240, 300])
    assert ours.values == pytest.approx([72.90, 71.03, 1734.7, 3105.9, 874.63], rel=2e-3)


@pytest.mark.parametrize(("before", "theirs", "ours"), [(0.615, 0.417, [0.54, 0.48]), (0.316, 0.140, [0.21, 0.20])])
def test_malariasimulation_finds_more_benefit_than_our_range_of_prevalence(before, theirs, ours):
    settled = run(**LOST_NETS, baseline_prevalence=before).settled_prevalence
    assert sorted(settled.values) == pytest.approx(sorted(ours), abs=0.01)
    assert settled.min() > theirs


MATCHED = {"human_attack_rate": 1.43754e-3, "cattle_attack_rate": 2.51596e-4, "attack_mortality": 0.0975}
MATCHED |= {"resting_days": 2.999, "water_finding_rate": 1000, "resting_survival": 0.955064}
MATCHED |= {"searching_survival": 0.657843, "incubation_days": 10, "age_cutoff": False, "emergence_feedback": False}


@pytest.mark.parametrize(
    ("product", "cycle", "blood_index", "left"),
    [
        ((0, 0, 0), [3.5920, 0.61335], 0.85105, 1),
        ((0, 0.5, 0), [3.5920, 0.42543], 0.78526, 0.09164),
        ((0, 0, 0.5), [3.5920, 0.42543], 0.85105, 0.14319),
        ((0.5, 0, 0), [3.8905, 0.55905], 0.78526, 0.51206),
        ((0.2, 0.8, 0), [3.6913, 0.32911], 0.69307, 0.02113),
    ],
)
def test_anopheles_model_against_coverage_gaps(product, cycle, blood_index, left):
    names = ("indoor_diversion", "indoor_kill_before_feeding", "indoor_kill_after_feeding")
    out = ml.CoverageGap(**MATCHED, **dict(zip(names, product, strict=True))).simulate()
    assert [float(out.cycle_days), float(out.cycle_survival)] == pytest.approx(cycle, rel=0.02)
    assert float(out.human_blood_index) == pytest.approx(blood_index, rel=1e-4)
    assert float(out.relative_exposure) == pytest.approx(left, rel=0.2)


def test_the_timing_of_a_kill_matters_less_here_than_in_anopheles_model():
    before = ml.CoverageGap(**MATCHED).simulate()
    after = ml.CoverageGap(**MATCHED, indoor_kill_before_feeding=0, indoor_kill_after_feeding=0.5).simulate()
    gaps = [
        after.relative_exposure / before.relative_exposure,
        before.relative_biting / 0.43068,
        after.relative_biting / 0.67294,
    ]
    assert list(map(float, gaps)) == pytest.approx([1.17, 1.16, 0.81], abs=0.005)


def test_anopheles_model_sporozoite_rate_which_was_not_matched():
    ours = ml.CoverageGap(**MATCHED, indoor_coverage=0).simulate().sporozoite_rate
    assert float(ours) == pytest.approx(0.01387, rel=0.03)


def test_anopheles_model_agrees_on_a_killing_net_and_not_on_a_repellent():
    matched = {"adult_death_rate": 0.136085, "host_search_days": 0.59202, "resting_days": 3, "incubation_days": 10}
    model = ml.IntegratedControl(**matched, human_blood_index=0.85105, in_bed_share=0.9, net_fed=0.5, net_repelled=0)
    out = model.sweep(net_repelled=[0, 0.5], net_coverage=[0.2, 0.5, 0.8])
    emergence_left = out.long_run_females / 1000 * out.female_death_rate / model.adult_death_rate
    kills, repels = (out.long_run_relative_capacity / emergence_left).values
    assert kills == pytest.approx([0.5601, 0.2305, 0.0896], rel=0.15)
    assert repels[-1] / 0.5068 == pytest.approx(1.48, abs=0.01)


@pytest.mark.parametrize(
    ("values", "left"),
    [
        ({"spray_coverage": 0.8}, 0.00726),
        ({"spray_coverage": 0.8, "spray_fed": 0.4 * (1 - 0.86)}, 0.01575),
        ({"spray_coverage": 0.8, "in_bed_share": 0.85, "indoor_share": 0.9}, 0.01438),
        ({"net_coverage": 0.8}, 0.01716),
        ({"net_coverage": 0.8, "incubation_days": 10}, 0.020174),
        ({"net_coverage": 0.8, "in_bed_share": 0.85, "indoor_share": 0.9}, 0.02336),
    ],
)
def test_how_much_the_defaults_flatter_as_the_manual_says(values, left):
    assert float(run(**values).long_run_relative_capacity) == pytest.approx(left, rel=1e-3)


def test_the_strength_of_larvicide_is_assumed_and_matters():
    model = ml.IntegratedControl(larvicide_coverage=0.8)
    assert model.provenance("larvicide_strength")[0] == "assumed"
    assert model.sweep(larvicide_strength=[1.5, 55.5]).long_run_females.round().values.tolist() == [693, 171]
