"""The facts on which the biopesticide lesson's options and sentences rest."""

import re

import numpy as np
import pytest

import mosquito_lab as ml
from mosquito_lab.course.catalog import outline
from mosquito_lab.course.topics.biopesticide.cases import FUNGUS, RACE, SUDDEN, WATCHED, fall_and_selection
from tests.panels.topics.test_lessons import build


def task(name):
    return outline("biopesticide").tasks[name]


def test_the_watched_fungus_stops_almost_all_bites_and_spares_the_first_three_meals():
    fall, lost = fall_and_selection(WATCHED)
    assert fall > 0.95 and lost < 0.3
    with_it, without = (WATCHED.replace(fungus_coverage=it).simulate().eggs_by_cycle.values for it in (0.8, 0))
    assert with_it[:2] == pytest.approx(without[:2])
    assert (WATCHED.initiation_day - 1) > 2 * float(WATCHED.simulate().cycle_days), "the third bite is spared too"


def test_only_the_days_between_the_last_safe_eggs_and_the_first_bite_pass():
    usual = task("best-day-to-die")
    for goal, days in ((usual, [12]), (usual.versions[1](), [9]), (usual.versions[2](), [14, 15])):
        assert [day for day in range(7, 17) if goal.check(goal.key | {"initiation_day": day}).passed] == days


def test_the_bars_hold_the_models_eggs_and_bites_on_each_side_of_the_line():
    panel = build("biopesticide", "day-of-death")
    panel.controls.edit("initiation_day", 16)
    bars = {it.label: it for it in panel.displays[0].chart.series}
    run, usual = panel.model.simulate(), SUDDEN.replace(fungus_coverage=0).simulate()
    assert bars["Batches of eggs"]["y"].sum() == pytest.approx(float(run.lifetime_eggs))
    assert bars["Infectious bites"]["y"].sum() == pytest.approx(100 * float(run.infectious_bites))
    assert bars["Eggs lost"]["y"].sum() == pytest.approx(float(usual.lifetime_eggs - run.lifetime_eggs))
    assert bars["Infectious bites"]["x"][0] < bars["Batches of eggs"]["x"][-1] < 16 < bars["Eggs lost"]["x"][0]


def test_the_instant_chemical_selects_most_and_the_late_one_least():
    falls, (late, fungus, instant) = zip(
        *(fall_and_selection(ml.FeedingCycle.preset(it)) for it in ("late-acting", "fungus", "instant")), strict=True
    )
    assert min(falls) > 0.9
    assert late < fungus < instant / 2


def test_no_fungus_reaches_the_target_at_half_coverage():
    assert fall_and_selection(FUNGUS.replace(fungus_coverage=0.5, initiation_day=1, fungal_death_rate=1000))[0] < 0.99


def test_the_late_fungus_fails_only_in_the_hot_season():
    start = outline("biopesticide").stages["hot-season"].model
    assert fall_and_selection(start)[0] < 0.9 < fall_and_selection(start.replace(first_infectious_cycle=4))[0]
    assert task("fungus-for-both-seasons").key == 2


def test_killing_only_carriers_keeps_the_fall_and_loses_the_selection():
    (old_fall, old), (fall, new) = (fall_and_selection(FUNGUS.replace(virulence_without_malaria=it)) for it in (1, 0))
    assert fall == pytest.approx(old_fall, abs=0.01)
    assert new < old / 5
    carriers, none = FUNGUS.replace(virulence_without_malaria=0), FUNGUS.replace(fungus_coverage=0)
    assert carriers.simulate().alive.sum() > 0.95 * none.simulate().alive.sum()


@pytest.mark.slow
def test_the_real_isolate_kills_early_and_selects_two_or_three_times_as_much_as_the_best():
    found = ml.fit_survival(ml.example("fungus-ma07"), assumptions="textbook").ranking().iloc[0]
    best = FUNGUS.frontier([0.9, found.transmission_reduction])
    assert found.median_days < 7
    assert 1.8 < found.selection_coefficient / best.selection_coefficient[1] < 3.5
    assert task("gentle-fungus").settings["initiation_day"] == best.initiation_day[0]


def test_the_race_is_drawn_in_the_days_of_its_headline():
    curve = build("biopesticide", "resistance-race").displays[0].chart.series[0]
    assert curve["x"][np.argmax(curve["y"] >= 0.5)] == pytest.approx(float(RACE.simulate().useful_life_days))
    assert 1 - (1 - RACE.initial_frequency) ** 2 == pytest.approx(1 / 100, rel=0.01)


def test_infectious_bites_fade_on_the_timeline_as_eggs_do():
    drawing = build("biopesticide", "timeline").displays[0].widget.html
    strengths = [float(it) for it in re.findall(r'r="11" fill="#\w+" fill-opacity="([\d.]+)"', drawing)]
    assert strengths[0] == 1
    assert strengths[4] == pytest.approx(np.exp(-0.5 * (4 * 2.85 - 4)), abs=0.005)
