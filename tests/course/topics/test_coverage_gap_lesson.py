"""The facts on which the coverage-gap lesson's right and wrong options rest."""

import pytest

import mosquito_lab as ml
from mosquito_lab.course.catalog import outline
from mosquito_lab.course.goals import result
from mosquito_lab.course.topics.coverage_gap.nets import groups, left
from mosquito_lab.panels.kit.reading import Reading, Request
from tests.panels.topics.test_lessons import build


def test_comparing_neighbours_understates_what_nets_do():
    non_user, user, personal = groups(0.5)
    assert 1 - user / non_user == pytest.approx(personal)
    assert 1 - user > 1 - non_user > personal


def test_the_woman_with_no_net_gains_more_than_half_and_only_the_panel_says_so():
    assert groups(0.8)[0] < 0.1
    task = outline("coverage-gap").tasks["predict-non-user"]
    assert "falls" not in task.result + task.solution


@pytest.mark.parametrize("method", ["shortcut", "full"])
def test_a_repellent_indoors_lets_more_mosquitoes_survive_however_it_is_counted(method):
    everywhere = outline("coverage-gap").stages["where-to-repel"].model.replace(indoor_repellent_method=method)
    outdoors, nets = everywhere.replace(repellent_indoors=False), everywhere.replace(outdoor_coverage=0)
    assert left(everywhere) > left(outdoors)
    daily = [result(it, "cycle_survival") ** (1 / result(it, "cycle_days")) for it in (everywhere, outdoors)]
    assert daily[0] > daily[1]
    assert result(outdoors, "attack_survival") < result(nets, "attack_survival"), "more of them meet a net"


def test_only_the_shortcut_makes_a_repellent_worse_than_nets_alone_where_most_bites_are_indoors():
    model = outline("coverage-gap").stages["where-to-repel"].model.replace(indoor_share=0.9)
    assert left(model, indoor_repellent_method="full") < left(model, outdoor_coverage=0) < left(model)


@pytest.mark.parametrize("in_bed", [0.75, 0.9, 1])
def test_more_nets_win_in_the_new_district_for_any_fair_reading_of_nearly_all(in_bed):
    now = ml.CoverageGap(indoor_share=in_bed, indoor_coverage=0.4)
    others = [
        left(now, outdoor_coverage=0.8, outdoor_diversion=0, outdoor_kill_before_feeding=0.5),
        left(now, outdoor_coverage=0.8),
        left(now, indoor_coverage=0.8, indoor_diversion=0.5, indoor_kill_before_feeding=0),
    ]
    assert left(now, indoor_coverage=0.8) < min(others)


def test_the_own_file_step_names_no_option_that_it_lacks():
    panel = build("coverage-gap", "your-file")
    assert "asked" not in panel.alerts.html
    request = Request(ml.fit_biting, Reading("mine.csv", ml.example("biting-simulated")))
    panel.use(request, request.run())
    assert "Add a column called people_asked" in panel.alerts.html
    assert "option" not in panel.alerts.html


def test_the_share_in_bed_is_never_called_the_share_indoors():
    panel = build("coverage-gap", "real-night")
    panel.chooser.act("choose", share="in_bed_share")
    assert "“Bites that nets can reach” set to 41.7" in panel.readout.html
    panel.toolbar.act("pin")
    assert "Bites that nets can reach" in panel.toolbar.html
    assert "Bites that happen indoors" not in panel.readout.html + panel.toolbar.html
