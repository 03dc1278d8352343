"""What must hold for every panel of every lesson."""

import functools
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

import mosquito_lab as ml
from mosquito_lab.course.catalog import PAGES, TOPICS, notebook_folder, outline
from mosquito_lab.course.topics.dye.trials import FADING_TRUTH
from mosquito_lab.panels.kit.folds import numbers
from mosquito_lab.panels.own_data.fit_panel import FitPanel
from mosquito_lab.panels.plots.chart import Chart
from mosquito_lab.panels.plots.drawing import picture
from mosquito_lab.panels.plots.query import Scenario
from mosquito_lab.panels.scenes.panel import ScenePanel
from mosquito_lab.panels.scenes.script import script_of
from mosquito_lab.widgets.bokeh_view import BokehView
from tests.course import shipped

EVERY_PANEL = [(lesson, name) for lesson in TOPICS for name in outline(lesson).stages]
UNFINISHED = re.compile(r"\b(nan|NaN|inf|None|Traceback|not defined)\b(?!</span></label>)|a fault in mosquito_lab")


def build(lesson, name):
    page = ml.Lesson(lesson)
    page.panel(name)
    return page._panels[name]


def parts(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from parts(child)


def fresh_headline(panel):
    if isinstance(panel, FitPanel):
        return panel.study.present(panel.request.run(), panel.model, panel.findings.view).number
    return panel.headline.text(Scenario(panel.model, [panel.headline.query, *panel.headline.extra]))


def assert_presentable(panel):
    for part in parts(panel.widget):
        text = "".join(str(getattr(part, name, "")) for name in ("html", "problem", "caption", "summary"))
        assert not UNFINISHED.search(text), text
        if isinstance(part, BokehView):
            sources = [renderer.data_source.data for renderer in part.figure.renderers]
            assert any(len(source["x"]) for source in sources), "a plot is empty"
            assert all(np.isfinite(np.asarray(source["x"], float)).all() for source in sources)
            assert part.summary
        assert not UNFINISHED.search(str(getattr(part, "state", {}).get("problems") or ""))


def code_cells(notebook):
    return [cell for cell in json.loads(notebook.read_bytes())["cells"] if cell["cell_type"] == "code"]


def run_notebook(notebook):
    """Run every cell, and return the lesson that they made."""
    names = {}
    for cell in code_cells(notebook):
        exec("".join(cell["source"]), names)
    return names["lesson"]


@pytest.mark.parametrize("lesson", PAGES)
def test_the_notebook_is_clean_and_shows_everything_once(lesson):
    notebook = notebook_folder() / f"{lesson}.ipynb"
    assert not any(cell["outputs"] for cell in code_cells(notebook))
    page = run_notebook(notebook)
    assert list(page._work.records) == [task.name for task in shipped.shown(lesson).tasks]
    released = (Path(__file__).parents[2] / "released/0.1.0/public-surface.txt").read_text(encoding="utf-8")
    for kind, declared, shown in (
        ("panel", outline(lesson).stages, [name for name in page._panels if name != "ending"]),
        ("task", outline(lesson).tasks, page._work.records),
    ):
        retired = set(re.findall(rf"^lesson {lesson} {kind} (\S+)", released, re.MULTILINE)) - set(shown)
        assert list(shown) == [name for name in declared if name not in retired]


@pytest.mark.slow
@pytest.mark.parametrize(("lesson", "name"), EVERY_PANEL)
def test_every_control_survives_both_ends_and_nonsense(lesson, name):
    panel = build(lesson, name)
    for field in panel.controls.fields:
        ends = {"flag": [True, False], "choice": range(len(field["options"])), "series": ["0; 0,5; 1; 1", ""]}.get(
            field["kind"], field["slider"][:2]
        )
        typed = ["0", "1e9", "-1", "abc", "", "1,250"] if field["kind"] not in ("flag", "choice") else []
        for value in [*typed, *ends]:
            before = panel.model.values()
            panel.controls.edit(field["name"], value)
            if panel.controls.state["problems"]:
                assert panel.model.values() == before
            assert_presentable(panel)
        if isinstance(panel, ScenePanel):
            assert panel.view.script == script_of(panel.declare(panel.model)), "the scene is stale"
        else:
            assert fresh_headline(panel) in panel.readout.html, "the headline is stale"
        panel.toolbar.act("reset")


@pytest.mark.parametrize(("lesson", "name"), EVERY_PANEL)
def test_the_python_reproduces_the_screen_and_the_folds_open(lesson, name):
    panel = build(lesson, name)
    names = {}
    if isinstance(panel, ScenePanel):  # it has no folds, and tests/panels/scenes checks its numbers
        assert_presentable(panel)
        return
    if isinstance(panel, FitPanel):
        exec(panel.python(), names)
        pd.testing.assert_frame_equal(names["fit"].summary(), panel.fit.summary())
    else:
        assert_python_repeats_the_queries(panel)
    for fold in ("table", "equations", "python"):
        panel.folds.widget.act("toggle", fold)
        assert not panel.folds.widget.problem
        assert f'data-key="{fold}"' in panel.folds.widget.html
    assert all(len(numbers(shown)) for shown in panel.tables().values())
    for chart in (shown for shown in panel.tables().values() if isinstance(shown, Chart)):
        assert ElementTree.fromstring(picture(chart)).tag.endswith("svg")
        assert not UNFINISHED.search(picture(chart))
        assert len(chart.y.title) <= 30, "a phone's plot would cut this label short"


def assert_python_repeats_the_queries(panel):
    panel.toolbar.act("pin")
    for field in [field for field in panel.controls.fields if field["kind"] in ("number", "integer")][:1]:
        panel.controls.edit(field["name"], field["slider"][0] + 7 * field["slider"][2])
    names = {}
    exec(panel.python(), names)
    shown = [
        panel.headline.for_scenario(panel.now).query,
        *(query for display in panel.displays for query in display.queries.values()),
    ]
    computed = [result for label, result in names["results"].items() if "(pin_" not in label]
    for query, result in zip(shown, computed, strict=True):
        np.testing.assert_allclose(result, panel.now[query], rtol=1e-9)


coverage = functools.partial(build, "coverage-gap")


def test_pin_reset_and_the_sentence():
    panel = coverage("exposure-curve")
    panel.toolbar.act("pin")
    panel.controls.edit("indoor_share", "50")
    assert "set to 50%, this is up from 3.27% at pin A." in panel.readout.html
    panel.controls.edit("indoor_coverage", 20)
    table = next(iter(panel.tables().values())).table().set_index("Bites that happen indoors (%)")
    assert table.loc[50, "Pin A: Your settings (%)"] == pytest.approx(15.452, rel=1e-4)
    panel.toolbar.act("reset")
    assert panel.model.values() == ml.CoverageGap().values()
    for _ in range(3):
        panel.toolbar.act("pin")
    assert "Remove one" in panel.toolbar.problem
    panel.toolbar.act("unpin", "B")
    assert [pin.label for pin in panel.pins] == ["A", "C"]


def test_presets_replace_each_other_and_keep_other_settings():
    panel = coverage("cattle")
    panel.controls.edit("indoor_coverage", 30)
    panel.toolbar.act("preset", "kilombero-arabiensis")
    assert panel.controls.state["controls"]["cattle"]["evidence"] == "borrowed"
    panel.toolbar.act("preset", "gambiae")
    assert panel.model.values() == ml.CoverageGap(indoor_coverage=0.3).values()


@pytest.mark.parametrize(("lesson", "name"), [it for it in EVERY_PANEL if outline(it[0]).stages[it[1]].presets])
def test_a_preset_button_gives_that_preset_whatever_came_before(lesson, name):
    panel, stage = build(lesson, name), outline(lesson).stages[name]
    touched = {key for preset in stage.presets for key in stage.model.presets[preset].values}
    for preset in (*stage.presets, *reversed(stage.presets)):
        panel.toolbar.act("preset", preset)
        alone = type(stage.model).preset(preset)
        assert {key: getattr(panel.model, key) for key in touched} == {key: getattr(alone, key) for key in touched}


def test_an_impossible_setting_is_refused_in_the_pages_words():
    panel = coverage("repel-or-kill")
    panel.controls.edit("indoor_kill_after_feeding", 70)
    assert "“Net kills after the bite” together" in panel.controls.state["problems"]["indoor_kill_after_feeding"]
    assert panel.controls.state["controls"]["indoor_kill_after_feeding"]["value"] == 0


@pytest.mark.parametrize(("name", "default"), [("net_survival", "91"), ("net_fecundity", "0")])
def test_an_effect_is_set_and_told_as_the_percentage_that_the_model_gives(name, default):
    panel, effect = build("mesocosm", "why-nets-fail"), f"{name}_effect"
    assert panel.controls.state["controls"][effect]["text"] == default
    for typed in ("1", "37,5", "99"):
        panel.controls.edit(effect, typed)
        shown = panel.controls.state["controls"][effect]["text"]
        assert shown == typed.replace(",", ".")
        assert 100 * float(panel.model.sweep()[f"{name}_reduction"]) == pytest.approx(float(shown), rel=1e-5)
        assert f"set to {shown}%" in panel.readout.html
    panel.controls.edit(effect, "100")
    assert panel.controls.state["problems"] == {effect: "This must be less than 100%."}
    panel.controls.edit(effect, default)
    assert panel.state() == {}


def test_the_priors_on_the_page_are_those_of_the_fit():
    panel = build("dye-decay", "your-file")
    assert "priors={}" in panel.python() or "priors" not in panel.python()
    panel.controls.edit("slowest_poison", "20")
    assert panel.fit.priors["poisoned_death_rate"] == ml.Prior.log_uniform(20, 50)
    assert panel.fit.model().poisoned_death_rate >= 20 - 1e-6
    panel.controls.edit("fastest_poison", "10")
    assert "must be below “Highest death rate" in panel.controls.state["problems"]["fastest_poison"]


def test_the_ridge_holds_the_truth_that_it_plots():
    panel = build("dye-decay", "ridge")
    panel.job.act("run")
    found = panel.fit.summary().set_index("quantity")
    for name in ("control_feeding_rate", "dye_loss_rate"):
        assert found.lower[name] < getattr(FADING_TRUTH, name) < found.upper[name]


def test_a_fault_in_a_callback_is_put_in_words_and_the_panel_carries_on(monkeypatch):
    panel = coverage("exposure-curve")
    with monkeypatch.context() as patch:
        patch.setattr(ml.CoverageGap, "equations", lambda *_: 1 / 0)
        panel.controls.edit("indoor_share", 50)
    assert "you can carry on" in panel.controls.state["problems"]["indoor_share"]
    panel.controls.edit("indoor_share", 50)
    assert "15.5%" in panel.readout.html


def test_tasks_stand_alone_and_teachers_add_their_own():
    lesson = ml.Lesson("coverage-gap")
    assert any(isinstance(part, BokehView) for part in parts(lesson.task("halve-transmission")))
    card = lesson.task(ml.NumberTask("mine", "Is <b> bold?", answer=2)).children[0]
    card.act("check", answer="2")
    assert "Is &lt;b&gt; bold?" in card.html
    assert "1 of 2 done" in lesson._desk.bar.html
    with pytest.raises(ValueError, match="who-is-protected"):
        lesson.panel("nowhere")
