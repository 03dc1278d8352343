"""The primer's model, and the facts on which its options rest."""

import re

import pytest

import mosquito_lab as ml
from mosquito_lab.course.catalog import following, outline
from mosquito_lab.course.goals import result
from tests.panels.topics.test_lessons import build


def test_the_model_gives_values_worked_by_hand():
    life = ml.AdultLife(daily_mortality=0.5, incubation_days=3).simulate()
    assert life.alive.values[:4].tolist() == [1, 0.5, 0.25, 0.125]
    assert float(life.survives_incubation) == 0.125
    days = ml.AdultLife().sweep(incubation_days=[8, 9, 10, 12, 13]).first_infectious_day
    assert days.values.tolist() == [9, 9, 12, 12, 15]


def test_a_sweep_over_days_agrees_with_the_share_that_survives_the_wait():
    run = ml.AdultLife().sweep(["alive", "survives_incubation"], daily_mortality=[0, 0.2, 1])
    assert run.alive.sel(day=10).values == pytest.approx([1, 0.8**10, 0])
    assert run.survives_incubation.values == pytest.approx([1, 0.8**10, 0])


def test_every_version_of_the_cage_has_a_whole_answer_and_names_the_usual_slip():
    task = outline("primer").tasks["alive-after-two-days"]
    assert task.key == pytest.approx(162)
    assert "still alive" in task.check("160").message
    for version in (task, *(make() for make in task.versions)):
        assert version.key == pytest.approx(round(version.key))
        assert not any(version.check(str(round(slip))).passed for slip in version.slips)


def test_without_new_adults_the_bites_fade_over_weeks():
    alive = ml.AdultLife().simulate().alive
    assert alive.sel(day=1) > 0.8 > 0.1 > alive.sel(day=28)


@pytest.mark.parametrize("cattle", [200, 1000, 3000])
def test_under_nets_arabiensis_survives_each_day_better_than_gambiae(cattle):
    villages = [ml.CoverageGap.preset(name, indoor_coverage=1, cattle=cattle) for name in ("gambiae", "arabiensis")]
    gambiae, arabiensis = (result(it, "cycle_survival") ** (1 / result(it, "cycle_days")) for it in villages)
    assert 0 < gambiae < arabiensis
    assert following("primer")[0].name == "coverage-gap", "the solution names the model of the next lesson"


@pytest.mark.parametrize(("wait", "harmless"), [(9, 3), (10, 4), (18, 6), (30, 7)])
def test_the_picture_marks_only_the_meals_after_the_wait_as_infectious(wait, harmless):
    panel = build("primer", "the-wait")
    panel.controls.edit("incubation_days", wait)
    meals = re.findall(r'href="#primer-(\w+)"', panel.displays[0].widget.html.split("</defs>")[-1])
    assert meals == ["infected"] * harmless + ["infectious"] * (7 - harmless)
