import subprocess
import sys
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

import mosquito_lab as ml
from mosquito_lab.course.outline import Stage
from mosquito_lab.course.work import Work
from mosquito_lab.panels.kit.model_panel import ModelPanel
from mosquito_lab.panels.kit.readout import Headline
from mosquito_lab.panels.plots.query import Query
from mosquito_lab.panels.scenes.declaration import Beat, Look, State, Tally
from mosquito_lab.panels.scenes.display import SceneDisplay, expected_table
from mosquito_lab.panels.scenes.script import SceneError, script_of
from mosquito_lab.panels.topics.coverage_gap.scene import village_scene
from tests.panels.lesson.test_desk import page
from tests.panels.scenes.declared import WITH_SCENES, scenes_of
from tests.panels.scenes.examples import EXAMPLES, chamber, tubes


def exact_means(script, side):
    """Return the mean of each tally after each round, from the chances alone."""
    size = len(script["states"])

    def vector(amounts):
        return np.bincount([it % (size + 1) for it, _ in amounts], [it for _, it in amounts], size + 1)

    now, ever, means = vector(side["start"])[:size].astype(float), np.zeros(size), []
    for numbers in side["rounds"]:
        in_round = np.zeros(size)
        for beat in (side["beats"][number] for number in numbers):
            entering, staying = vector(beat["births"]).astype(float), now.copy()
            for state, row in [*beat["moves"].items(), *beat["offspring"].items()]:
                entering += now[int(state)] * vector(row)
            for state, row in beat["moves"].items():
                staying[int(state)] *= 1 - vector(row).sum()
            now, in_round = staying + entering[:size], in_round + entering[:size]
            assert now.sum() <= 5000, "so many insects would slow a phone: let each stand for several"
        ever = ever + in_round
        means.append([mean_of(it, {"now": now, "round": in_round, "ever": ever}) for it in script["tallies"]])
    return np.transpose(means)


def mean_of(tally, counts):
    counted = counts[tally["counts"]]
    whole = counted @ tally["among"] if tally["among"] else 1
    return counted @ tally["weights"] / whole if whole else np.nan


def assert_sound(scene, name=""):
    script = script_of(scene)
    for declared, side in zip(scene.sides, script["sides"], strict=True):
        assert ElementTree.fromstring(side["backdrop"]).get("viewBox") == "0 0 400 260"
        for (key, tally), means in zip(scene.tallies.items(), exact_means(script, side), strict=True):
            expected = np.asarray(declared.expected[key], float)
            known = np.isfinite(expected)
            assert tally.tolerance <= 0.05, "a learner would see the scene and the model disagree"
            margin = tally.tolerance * expected[known].max(initial=0) + 1e-9
            assert means[known] == pytest.approx(expected[known], abs=margin), (name, declared.label, key)
    assert all(ElementTree.fromstring(look["sheet"]) is not None for look in script["looks"])
    assert all(
        0 <= it.x <= it.x + it.width <= 400 and 0 <= it.y <= it.y + it.height <= 260 for it in scene.places.values()
    )
    drawn = {replace(it.look, label=""): it.look.label for it in scene.states.values() if it.look.label}
    assert all(it.look.label in ("", drawn.get(replace(it.look, label=""))) for it in scene.states.values()), (
        "two entries of the key look the same"
    )


@pytest.mark.slow
@pytest.mark.parametrize("lesson", WITH_SCENES)
def test_the_chances_of_every_scene_give_the_models_values_at_every_setting(lesson):
    assert scenes_of(lesson)
    for name, scene in scenes_of(lesson).items():
        assert_sound(scene, name)


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_examples_give_their_closed_forms(name):
    assert_sound(EXAMPLES[name]())


def test_a_scene_that_strays_from_its_model_is_caught():
    with pytest.raises(AssertionError, match="A net for everyone"):  # the scene has no repelling net
        assert_sound(village_scene(ml.CoverageGap(cattle=0, indoor_coverage=1, indoor_diversion=0.3)))


def with_beats(*beats):
    scene = tubes()
    return replace(scene, sides=[replace(scene.sides[0], beats=beats), scene.sides[1]])


@pytest.mark.parametrize(
    ("scene", "message"),
    [
        (with_beats(Beat("", {"alive": {"deed": 1}})), "no state 'deed'"),
        (with_beats(Beat("", {"alive": {"dead": 0.6, "resistant": 0.6}})), "add up to more than 1"),
        (with_beats(Beat("", {"alive": {"dead": np.nan}})), "not a chance"),
        (with_beats(Beat(""), Beat("")), "the same number of beats"),
        (replace(tubes(), tallies={"other": Tally("", now=["dead"])}), "the model's value for each of the 5"),
        (replace(tubes(), tallies={"dead": Tally("")}), "either `now` or `entering`"),
        (replace(tubes(), states=tubes().states | {"x": State("sink", Look())}), "no place 'sink'"),
        (replace(tubes(), states=tubes().states | {"x": State("tube", Look(marks=("red",)))}), "no mark 'red'"),
    ],
)
def test_a_slip_in_a_declaration_is_named(scene, message):
    with pytest.raises(SceneError, match=message):
        script_of(scene)


def test_a_prediction_is_settled_by_watching_and_stays_settled():
    lesson = page("coverage-gap", ["two-villages"])
    panel, task = lesson._panels["two-villages"], lesson._work.records["predict-old-bites"].task

    def told(panel):
        return [text in panel.tasks.widget.html for text in (task.result, task.solution)]

    panel.view.on_watched()
    assert (panel.view.mode, panel.state()) == ("predict", {})
    panel.tasks.widget.act("check", answer="2")
    for waiting in (
        panel,
        page("coverage-gap", ["two-villages"], text=lesson._desk.keeper.text)._panels["two-villages"],
    ):
        assert (waiting.view.mode, told(waiting), "controls" in vars(waiting)) == ("watch", [False, False], False)
    panel.view.on_watched()
    panel.controls.edit("indoor_share", 100)
    again = page("coverage-gap", ["two-villages"], text=lesson._desk.keeper.text)._panels["two-villages"]
    for settled in (panel, again):
        assert (settled.view.mode, told(settled)) == ("open", [True, True])
        assert settled.controls in settled.widget.children[0].children[-1].children
        late_bites = [side["expected"][-1][-1] for side in settled.view.script["sides"]]
        assert late_bites[1] < late_bites[0] / 2**5
    lesson._desk.bar.act("clear")
    assert (panel.view.mode, told(panel), panel.state()) == ("predict", [False, False], {})


def test_a_lone_prediction_is_answered_at_once():
    card = ml.Lesson("coverage-gap").task("predict-full-coverage").children[0]
    card.act("check", answer="0")
    assert "is left. That is still" in card.html


def test_a_display_follows_its_sliders_and_may_refuse_a_setting():
    def declare(model):
        if model.indoor_share < 0.1:
            raise ValueError("Too few indoors.")
        return village_scene(model)

    display = SceneDisplay(declare)
    stage = Stage("mine", ml.CoverageGap(cattle=0, indoor_coverage=1), ["indoor_share"])
    panel = ModelPanel(stage, Work(), Headline(Query("relative_exposure"), ""), [display])
    for share in (20, 5):
        panel.controls.edit("indoor_share", share)
        alive = 100 * float(stage.model.replace(indoor_share=0.2).simulate().cycle_survival)
        assert display.view.script["sides"][1]["expected"][0][0] == pytest.approx(alive)
        assert display.table()["A net for everyone: Mosquitoes alive"][0] == pytest.approx(alive)
    assert panel.controls.state["problems"] == {"indoor_share": "Too few indoors."}


def test_the_table_keeps_a_bets_secret():
    assert list(expected_table(chamber()))[1:] == ["Caught"]


@pytest.mark.slow
def test_a_scene_panel_needs_no_bokeh():
    program = "import sys, mosquito_lab.panels.scenes.panel; sys.exit('bokeh' in sys.modules)"
    subprocess.run([sys.executable, "-c", program], check=True)
