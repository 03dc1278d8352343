"""The facts that the campaigns lesson states in words, and on which its options rest."""

import numpy as np
import pytest

from mosquito_lab import IntegratedControl
from mosquito_lab.course.catalog import outline
from mosquito_lab.course.goals import result
from mosquito_lab.course.topics.campaigns import lesson
from mosquito_lab.course.topics.campaigns.lesson import NETS, SPRAY, at_age, mean_left
from mosquito_lab.models.integrated_control import RAIN_PROFILES, campaign, model
from mosquito_lab.models.species import find_species
from mosquito_lab.panels.topics.campaigns.species import SPECIES
from tests.panels.topics.test_lessons import build

NAME, CAPACITY = "campaigns", "long_run_relative_capacity"


def by_day(scenario, output="relative_capacity"):
    return scenario.sweep([output])[output].values


def test_building_the_lesson_runs_no_campaign(monkeypatch):
    monkeypatch.setattr(model, "_series", lambda *_: pytest.fail("a run was made"))
    mean_left.cache_clear()
    assert lesson.build().tasks


def test_the_scene_has_the_nets_of_the_run():
    for day in (0, 365, 1094):
        then = at_age(NETS, day)
        assert then.net_coverage == pytest.approx(by_day(NETS, "net_use")[day])
        assert result(then, "female_death_rate") == pytest.approx(by_day(NETS, "death_rate")[day])
    ageing, new = (side.expected["fed"] for side in build(NAME, "ageing-nets").scene.sides)
    assert ageing[-1] > 0.9
    assert at_age(NETS, 1095).net_fed < 0.7
    assert new == pytest.approx(ageing[0])


def test_the_first_month_flatters_a_campaign_even_if_no_net_is_lost():
    assert by_day(NETS)[30] < 0.1 < 0.4 < mean_left(NETS) < 0.5
    assert (np.diff(by_day(NETS.replace(net_kept_days=None))[30:]) > 0).all()


def test_campaigns_every_two_years_beat_better_nets_and_more_nets():
    start = outline(NAME).stages["next-campaign"].model
    others = mean_left(start, net_type="pyrrole"), mean_left(start, net_coverage=0.9)
    assert mean_left(start, net_interval_days=730) < min(others) <= max(others) < mean_left(start)


def test_a_net_that_kills_none_still_helps():
    resistant = NETS.replace(pyrethroid_resistance=1)
    assert by_day(at_age(resistant, 0), "attempt_fate")[2] == pytest.approx(0, abs=1e-12)
    assert by_day(resistant)[30] < 0.7
    assert at_age(resistant, 0).net_repelled > 2 * at_age(resistant, 100_000).net_repelled > 0  # the bare barrier
    assert mean_left(resistant, net_type="pyrrole") < mean_left(resistant)


def test_the_spray_can_be_too_early_or_too_late():
    goal = outline(NAME).tasks["time-the-spray"]
    for day, message in ((100, "The spray is weak"), (150, "Reached"), (200, "before the spray")):
        assert message in goal.check({"spray_start_day": day}).message


def test_a_lasting_spray_can_be_early_but_not_late():
    others = [
        mean_left(SPRAY, spray_coverage=1),
        *(mean_left(SPRAY, spray_product=it, spray_start_day=270) for it in ("pirimiphos", "bendiocarb")),
    ]
    assert mean_left(SPRAY, spray_product="pirimiphos") < min(others) / 5
    assert min(others[1:]) > 0.5


def test_a_remembered_start_of_the_seasons_changes_no_result():
    later = SPRAY.replace(spray_start_day=90)
    p = campaign.parameter_sets(later)
    afresh = campaign.run_campaign(p, start=campaign.periodic_start(p, by_age=True))
    np.testing.assert_array_equal(by_day(later), afresh["relative_capacity"][0])
    assert by_day(later.replace(dry_season_floor=0.5))[60] > 2 * by_day(later)[60]


def test_resting_outdoors_is_the_main_reason_that_spray_fails_against_darlingi():
    gambiae, darlingi = (IntegratedControl.species(it, spray_coverage=0.8) for it in ("gambiae", "darlingi"))
    swaps = (["spray_fed"], ["indoor_share", "in_bed_share"], ["human_blood_index"], ["adult_death_rate"])
    left = [result(darlingi, CAPACITY, **{name: getattr(gambiae, name) for name in names}) for names in swaps]
    assert left[0] < min(left[1:]) / 2
    assert darlingi.indoor_share > 0.5
    assert find_species("darlingi").findings["endophily"].studies == 1


def test_the_ranges_of_two_species_overlap():
    gambiae, arabiensis = (
        IntegratedControl.species(it, net_coverage=0.8).range_between_places(CAPACITY)[CAPACITY].values
        for it in ("gambiae", "arabiensis")
    )
    assert arabiensis[0] < gambiae[-1] < arabiensis[-1]


def test_the_same_nets_lower_both_african_species_and_raise_the_share_of_arabiensis():
    nets = [IntegratedControl.species(it, net_coverage=0.8) for it in SPECIES]
    assert len({(it.net_repelled, it.net_fed) for it in nets}) == 1
    gambiae, arabiensis = nets[:2]
    assert arabiensis.human_blood_index < gambiae.human_blood_index
    assert result(gambiae, "long_run_females") < result(arabiensis, "long_run_females") < arabiensis.baseline_females


def test_halving_transmission_does_not_halve_prevalence():
    panel = build(NAME, "children")
    assert "46% to 52%" in panel.readout.html
    panel.controls.edit("baseline_prevalence", "")
    assert panel.model.baseline_prevalence == 0.6


def test_new_nets_just_before_the_rains_suit_a_vector_that_rests_outdoors():
    place = NETS.replace(spray_fed=0.4, days=365 + 120).adopt(RAIN_PROFILES["morogoro"])
    plans = [{"net_start_day": day} for day in (319, 135, 365 + 73)]  # the middle of November, May and March
    plans.append({"net_coverage": 0, "spray_coverage": 0.8, "spray_start_day": 319})
    november, *others = (by_day(place.replace(**it))[334:].sum() for it in plans)
    assert november < min(others) / 2
