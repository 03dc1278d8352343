"""Worked values come from an independent calculation of the equations, not from the paper's figures."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mosquito_lab.core.solvers import find_root
from mosquito_lab.models import CoverageGap


def product(place, diversion, before, after):
    names = (f"{place}_diversion", f"{place}_kill_before_feeding", f"{place}_kill_after_feeding")
    return dict(zip(names, (diversion, before, after), strict=True))


def run(species="gambiae", **values):
    return CoverageGap.preset(species, **values).simulate()


def left(species="gambiae", group=None, **values):
    result = run(species, **values)
    return float(result.relative_exposure_by_group.sel(group=group) if group else result.relative_exposure)


def close(expected):
    return pytest.approx(expected, rel=1e-4)


MIXED = {"indoor_share": 0.7, "indoor_coverage": 0.6, "outdoor_coverage": 0.5, "joint_coverage": 0.2}
NO_REPELLENT = product("outdoor", 0, 0, 0)
BASELINE = {"indoor_coverage": 0} | product("indoor", 0, 0, 0) | NO_REPELLENT
SCENARIOS = [
    ("gambiae", BASELINE),
    ("arabiensis", BASELINE),
    ("gambiae", NO_REPELLENT),
    ("arabiensis", {"indoor_share": 0.5, "outdoor_coverage": 0.8}),
    ("arabiensis", MIXED | product("indoor", 0.3, 0.4, 0.2) | product("outdoor", 0.6, 0.1, 0.05)),
]
WORKED = {
    "attack_rate": (1.225, 3.1, 1.225, 2.86, 2.8408),
    "meal_rate": (1.1025, 2.79, 0.7137, 2.358, 2.42323),
    "human_blood_index": (0.979592, 0.387097, 0.968474, 0.274809, 0.294331),
    "host_search_days": (0.816327, 0.322581, 0.816327, 0.34965, 0.352014),
    "water_search_days": (0.333333, 0.333333, 0.514922, 0.394402, 0.383785),
    "cycle_days": (3.14966, 2.65591, 3.33125, 2.74405, 2.7358),
    "attack_survival": (0.9, 0.9, 0.582612, 0.824476, 0.829516),
    "cycle_survival": (0.60476, 0.655288, 0.380105, 0.591762, 0.596178),
    "lifetime_bites": (1.83076, 2.17884, 0.890949, 1.72879, 1.75551),
    "lifetime_infectious_bites": (0.018119, 0.0104426, 0.00123037, 0.00351195, 0.00395318),
    "sporozoite_rate": (0.00989697, 0.00479276, 0.00138096, 0.00203145, 0.00225187),
    "emergence": (2e7, 2e7, 9.73308e6, 1.5869e7, 1.61142e7),
    "eir": (354.985, 80.8463, 11.5978, 15.3154, 18.7496),
    "relative_exposure": (1, 1, 0.0326711, 0.189438, 0.231916),
    "eir_by_group": (
        [354.985] * 4,
        [80.8463] * 4,
        [18.1215, 9.96682, 18.1215, 9.96682],
        [25.5256, 19.1442, 19.1442, 12.7628],
        [28.3912, 16.8644, 22.9401, 11.4133],
    ),
}
TOXIN = product("outdoor", 0, 0.5, 0)


@pytest.mark.parametrize("column", range(5))
def test_worked_values(column):
    species, values = SCENARIOS[column]
    result = run(species, **values)
    for name, row in WORKED.items():
        assert result[name].values.tolist() == close(row[column]), name


@pytest.mark.parametrize(
    ("species", "indoor_share", "expected"),
    [
        ("gambiae", 0.1, (0.6897, 0.34527, 0.38662, 0.021786)),
        ("gambiae", 0.5, (0.15452, 0.086881, 0.12732, 0.021786)),
        ("gambiae", 0.9, (0.032671, 0.028061, 0.042867, 0.021786)),
        ("arabiensis", 0.1, (0.79935, 0.36964, 0.37916, 0.090563)),
        ("arabiensis", 0.5, (0.31745, 0.18944, 0.20298, 0.090563)),
        ("arabiensis", 0.9, (0.11785, 0.10418, 0.10693, 0.090563)),
    ],
)
def test_worked_product_combinations(species, indoor_share, expected):
    outdoor = {"outdoor_coverage": 0.8}
    cases = ({}, outdoor, outdoor | {"repellent_indoors": True}, outdoor | TOXIN)
    assert [left(species, indoor_share=indoor_share, **case) for case in cases] == close(expected)


@pytest.mark.parametrize(
    ("change", "baseline", "with_nets"),
    [
        ({"resting_days": 3}, 277, 0.0604),
        ({"resting_survival": 0.85}, 164, 0.0426),
        ({"resting_survival": 0.95}, 777, 0.0239),
        ({"attack_mortality": 0.05}, 522, 0.0282),
        ({"attack_mortality": 0.2}, 160, 0.0429),
        ({"water_finding_rate": 1.5}, 290, 0.0422),
        ({"incubation_days": 10}, 419, 0.0370),
        ({"incubation_days": 12}, 300, 0.0289),
        ({"infection_probability": 0.06}, 679, 0.0333),
    ],
)
def test_worked_changes_of_one_assumption(change, baseline, with_nets):
    result = run(**change)
    assert round(float(result.baseline_eir)) == baseline
    assert round(float(result.relative_exposure), 4) == with_nets


def test_an_empty_group_shows_what_its_first_member_would_get():
    assert run().eir_by_group.values == pytest.approx(run(outdoor_coverage=1e-9).eir_by_group.values)


def test_uncut_sums():
    assert float(run(age_cutoff=False).baseline_eir) == close(372.145)
    assert float(run("arabiensis", age_cutoff=False).baseline_eir) == close(85.0547)


def test_the_shortcut_is_the_papers_blended_net_and_the_full_listing_reverses_it():
    both = {"outdoor_coverage": 0.8, "repellent_indoors": True}
    blended = run(outdoor_coverage=0.8, indoor_diversion=0.4)
    assert run(**both).eir_by_group.values == pytest.approx(blended.eir_by_group.values)
    full = left(**both, indoor_repellent_method="full")
    assert full == close(0.029552)
    assert left(outdoor_coverage=0.8) < full < left() < left(**both)


@pytest.mark.parametrize("species", ["gambiae", "arabiensis"])
@pytest.mark.parametrize(
    "change",
    [
        {},
        {"resting_days": 3},
        {"resting_survival": 0.85},
        {"resting_survival": 0.95},
        {"attack_mortality": 0.05},
        {"attack_mortality": 0.2},
        {"water_finding_rate": 1.5},
        {"incubation_days": 10},
    ],
)
def test_killing_beats_repelling(species, change):
    model, axis = CoverageGap.preset(species, indoor_kill_before_feeding=0, **change), np.linspace(0.1, 1, 10)
    kill = model.sweep(indoor_share=axis, indoor_coverage=axis, indoor_kill_before_feeding=axis[:-1])
    repel = model.sweep(indoor_share=axis, indoor_coverage=axis, indoor_diversion=axis[:-1])
    assert kill.personal_protection.values == pytest.approx(repel.personal_protection.values)
    assert (kill.eir.values < repel.eir.values).all()


@pytest.mark.parametrize(("species", "folds"), [("gambiae", [6.5, 3.4, 1.3]), ("arabiensis", [6.9, 3.0, 1.3])])
def test_a_near_perfect_outdoor_repellent_adds_much_to_nets(species, folds):
    model = CoverageGap.preset(species, outdoor_diversion=0.9)
    eir = model.sweep(outdoor_coverage=[0, 0.8], indoor_share=[0.1, 0.5, 0.9]).eir.values
    assert (eir[0] / eir[1]).round(1).tolist() == folds


@pytest.mark.parametrize(("species", "threshold"), [("gambiae", 0.677), ("arabiensis", 0.998)])
def test_indoor_repellent_undermines_nets_above_a_threshold(species, threshold):
    def harm(share):
        both = left(species, indoor_share=share, outdoor_coverage=0.8, repellent_indoors=True)
        return both - left(species, indoor_share=share)

    assert round(find_root(harm, 0, 1), 3) == threshold


@pytest.mark.parametrize(
    ("species", "indoor_share", "needed"),
    [("arabiensis", 0.1, 0.953), ("arabiensis", 0.5, 0.992), ("gambiae", 0.1, None), ("gambiae", 0.5, None)],
)
def test_repellents_must_be_stronger_than_toxins(species, indoor_share, needed):
    setting = {"indoor_share": indoor_share, "outdoor_coverage": 0.8}
    toxin = left(species, **setting, **TOXIN)
    found = find_root(lambda d: left(species, **setting, outdoor_diversion=d) - toxin, 0, 1)
    assert (found and round(found, 3)) == needed


def test_deterrence_weakens_community_protection():
    swept = CoverageGap().sweep(indoor_diversion=[0, 0.2, 0.5, 0.8])
    assert (1 - swept.community_protection).values.round(3).tolist() == [0.051, 0.071, 0.128, 0.271]


def test_killing_after_feeding_against_a_deterrent_toxin():
    after, deterrent = product("indoor", 0, 0, 0.5), product("indoor", 0.5, 0.5, 0)
    assert [round(left("gambiae", "indoor", **net), 4) for net in (after, deterrent)] == [0.0337, 0.0416]
    assert [round(left("arabiensis", "indoor", **net), 3) for net in (after, deterrent)] == [0.219, 0.089]


def test_repellents_can_raise_non_users_risk_without_feedback():
    setting = {"cattle": 0, **product("indoor", 0.5, 0, 0)}
    assert round(left(group="neither", emergence_feedback=False, **setting), 3) == 1.069
    assert round(left(group="neither", **setting), 3) == 0.883


def test_kilombero_nets_collapse_gambiae_while_arabiensis_persists():
    biting = [float(run(f"kilombero-{name}").relative_biting) for name in ("gambiae", "arabiensis")]
    assert np.round(biting, 3).tolist() == [0.109, 0.600]


@pytest.mark.parametrize("net", [(1, 0, 0), (0, 1, 0), (0, 0, 1)])
def test_perfect_protection_gives_no_transmission(net):
    result = run(indoor_share=1, indoor_coverage=1, cattle=0, **product("indoor", *net))
    assert result.eir == 0
    assert (result.eir_by_group == 0).all()


def test_relative_exposure_is_undefined_without_baseline_transmission():
    assert np.isnan(left(infection_probability=0))


unit = st.floats(0, 1).map(lambda x: round(x, 6))


@st.composite
def villages(draw):
    indoor, outdoor = draw(unit), draw(unit)
    low, high = max(0, indoor + outdoor - 1), min(indoor, outdoor)
    values = {"indoor_coverage": indoor, "outdoor_coverage": outdoor, "indoor_share": draw(unit)}
    values["joint_coverage"] = draw(st.none() | unit.map(lambda x: low + x * (high - low)))
    for place in ("indoor", "outdoor"):
        before = draw(unit)
        values |= product(place, draw(unit), before, draw(unit) * (1 - before))
    for switch in ("repellent_indoors", "age_cutoff", "emergence_feedback"):
        values[switch] = draw(st.booleans())
    values["indoor_repellent_method"] = draw(st.sampled_from(["shortcut", "full"]))
    return CoverageGap.preset(draw(st.sampled_from(list(CoverageGap.presets))), **values).replace(
        cattle=draw(st.integers(0, 3000))
    )


@given(villages())
def test_both_routes_to_the_community_mean_agree(model):
    result = model.simulate()
    assert float(result.group_share.sum()) == pytest.approx(1)
    assert float((result.group_share * result.eir_by_group).sum()) == pytest.approx(float(result.eir), rel=1e-9)
    assert 0 <= result.eir < np.inf
    assert float(result.covered_indoors + result.covered_outdoors + result.coverage_gap) == pytest.approx(1)


@given(villages())
def test_overlap_cannot_change_the_mean_when_each_product_keeps_to_its_place(model):
    apart = model.replace(repellent_indoors=False)
    independent = apart.replace(joint_coverage=None)
    assert float(apart.simulate().eir) == pytest.approx(float(independent.simulate().eir), rel=1e-6)
