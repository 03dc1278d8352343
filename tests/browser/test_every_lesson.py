"""Each lesson, taken from first task to last in Chromium."""

import functools
import shutil
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from playwright.sync_api import expect

import mosquito_lab as ml
from mosquito_lab.course.catalog import TOPICS, notebook_folder
from mosquito_lab.panels.kit.model_panel import ModelPanel
from mosquito_lab.widgets.bokeh_view import BokehView
from mosquito_lab.widgets.controls import Controls
from tests.browser import driver
from tests.course.shipped import shown
from tests.panels.topics import test_lessons

QUICK_LESSON = "coverage-gap"

# A panel, a slider in it, a plotted series, and what the model says one step lower.
# A lesson needs no entry: without one, its page is compared with its own panel in Python.
SLIDERS = {
    "mesocosm": (
        ("counts-and-truth", "adult_catchability", "Females in the chamber"),
        lambda: ml.Mesocosm(adult_catchability=0.14).simulate().adults.sel(chamber=1),
    ),
    "biopesticide": (
        ("resistance-race", "fungus_coverage", "Resistant to your product"),
        lambda: ml.ResistanceSpread(fungus_coverage=0.79, periods=400).simulate().resistant_share,
    ),
    "spraying": (
        ("calendar", "dose", "Residue"),
        lambda: ml.HouseSpraying(dose=49, first_spray_day=0, days=359).simulate().residue,
    ),
    "integrated-control": (
        ("one-tool", "net_coverage", "All females"),
        lambda: ml.IntegratedControl(net_coverage=0.39, net_start_day=20, days=120).simulate().females,
    ),
    "dye-decay": (
        ("dye-flow", "control_feeding_rate", "Dyed share"),
        lambda: ml.DyeMarking(control_feeding_rate=0.145).simulate().marked_share.sel(site="control"),
    ),
    "coverage-gap": (
        ("exposure-curve", "indoor_coverage", "Your settings"),
        lambda: ml.CoverageGap(indoor_coverage=0.79).sweep(indoor_share=[i / 50 for i in range(51)]).relative_exposure,
    ),
}


def first_plot(panel):
    """Return the heights of each series in a panel's first plot."""
    views = [part for part in test_lessons.parts(panel.widget) if isinstance(part, BokehView)]
    drawn = [it for view in views[:1] for it in view.figure.renderers if it.name and "y" in it.data_source.data]
    names = [it.name for it in drawn]
    return {it.name: list(it.data_source.data["y"]) for it in drawn if names.count(it.name) == 1}


def find_slider(lesson, panels):
    """Find the first slider that moves a plot when it goes one step lower, and what the plot then holds."""
    for name in panels:
        panel = test_lessons.build(lesson, name)
        for field in panel.controls.fields if isinstance(panel, ModelPanel) else ():
            value = panel.controls.state["controls"][field["name"]]["value"]
            if field["kind"] not in ("number", "integer") or field["dice"] or value is None:
                continue
            low, high, step = field["slider"]
            steps_up = round((min(value, high) - low) / step)  # a browser puts the handle on the nearest step
            before = first_plot(panel)
            panel.controls.edit(field["name"], low + step * max(steps_up - 1, 0))
            for series, heights in first_plot(panel).items():
                if steps_up > 0 and np.isfinite(heights).all() and heights != pytest.approx(before.get(series, [])):
                    return (name, field["name"], series), heights
            panel.toolbar.act("reset")
    assert lesson not in SLIDERS, f"No slider of {lesson} moves the first plot of its panel."
    return None  # a lesson about data, or of scenes alone, needs none


@functools.cache
def slider_check(lesson):
    panels = [stage.name for stage in shown(lesson).stages]
    if lesson in SLIDERS and SLIDERS[lesson][0][0] in panels:
        place, expected = SLIDERS[lesson]
        return place, expected().values.tolist()
    with ThreadPoolExecutor() as away:  # from Playwright's event loop, on which a panel would start its fits
        return away.submit(find_slider, lesson, panels).result()


def test_a_slider_is_found_for_a_lesson_that_names_none():
    place, expected = SLIDERS["integrated-control"]
    assert find_slider("integrated-control", ["one-tool"]) == (
        place,
        pytest.approx(expected().values.tolist(), rel=1e-9),
    )


def assert_slider_moves_the_plot(learner, lesson):
    if not slider_check(lesson):
        return
    (name, slider, series), expected = slider_check(lesson)
    panel, wanted = learner.panel(name), pytest.approx(expected, rel=1e-9)
    for past_the_sketch in panel.locator("[data-gesture=sketch] + .ml-gesture button").all():
        past_the_sketch.press("Enter")
    assert driver.plotted(panel, series) != wanted
    panel.locator(f"[data-name={slider}] input[type=range]").press("ArrowLeft")
    driver.wait_until(lambda: driver.plotted(panel, series) == wanted)


def press(button):
    driver.tab_to(button).press("Enter")


def write(box, text):
    keyboard = driver.tab_to(box)
    keyboard.press("ControlOrMeta+a")
    keyboard.insert_text(text)
    return keyboard


def set_controls(panel, stage, values):
    press(panel.get_by_role("button", name="Reset"))
    for name in (name for name in stage.controls if values[name] != getattr(stage.model, name)):
        panel.page.wait_for_timeout(150)
        controls = Controls(stage.model.replace(**values), [name], None)
        (field,), state, control = (
            controls.fields,
            controls.state["controls"][name],
            panel.locator(f"[data-name={name}]"),
        )
        if field["kind"] == "choice":
            control.locator("select").select_option(index=state["value"])
        elif field["kind"] == "flag":
            driver.tab_to(control.locator("input")).press("Space")
        elif field["kind"] == "series":
            write(control.locator("textarea"), state["text"]).press("Enter")
        else:
            typed = f"{state['value']:.10f}" + "%" * (field["unit"] == "%")
            write(control.locator("input[type=text]"), typed).press("Enter")
    panel.page.wait_for_timeout(150)


def solve(page, task, stage=None):
    """Fail a task, and then pass it, with the keyboard alone."""
    form = page.locator(f"form[data-draft={task.name}]")
    card = page.locator(".ml-tasks", has=form)
    press(form.locator("[type=submit]"))
    expect(card.locator(".ml-wrong, .ml-problem:not(:empty)")).to_be_visible()
    if task.kind == "goal":
        set_controls(page.locator(f".ml-panel-{stage.name}"), stage, task.key)
    elif task.kind in ("choice", "prediction"):
        option = form.locator("input").nth(task.key)
        driver.tab_to(option).press("Space")
        for _ in task.choices:
            if not option.is_checked():
                page.keyboard.press("ArrowDown")
    else:
        write(form.locator("[name=answer]"), str(task.key))
    press(form.locator("[type=submit]"))
    expect(card.locator(".ml-kind").first).to_contain_text("✓")
    if form.locator("[data-watch]").count():
        press(form.locator("[data-watch]"))
        press(page.locator(f".ml-panel-{stage.name} [data-act=skip]"))
        expect(card).to_contain_text("The model says")
    if stage and task is not stage.tasks[-1]:
        press(form.get_by_role("button", name="Next task"))


@pytest.mark.parametrize(
    "lesson", [pytest.param(name, marks=[pytest.mark.quick] * (name == QUICK_LESSON)) for name in TOPICS]
)
def test_a_learner_completes_the_lesson_by_keyboard_under_voila(learner, server, lesson):
    page = learner.open(server, lesson).page
    for grid in page.locator(".ml-with-tasks, .ml-scene-grid").all():
        assert grid.bounding_box()["height"] <= driver.LAPTOP["height"] - 44, "it must fit under the title bar"
    assert_slider_moves_the_plot(learner, lesson)
    for task, stage in shown(lesson).placed:
        solve(page, task, stage)
    total = len(shown(lesson).tasks)
    expect(page.locator(".ml-progress")).to_contain_text(f"{total} of {total} done")

    page.set_viewport_size(driver.PHONE)
    for grid in page.locator(".ml-with-tasks", has=page.locator(".ml-control")).all():
        grid.locator(".ml-controls").evaluate("controls => controls.scrollIntoView({block: 'end'})")
        for part in (".ml-prompt", ".ml-headline", ".ml-controls"):
            expect(grid.locator(part)).to_be_in_viewport(ratio=0.99)
    for panel in page.locator(".ml-panel").all():
        if not panel.locator(".ml-scene-grid").count():
            panel.get_by_role("button", name="Show the equations").click()
            expect(panel.locator(".ml-fold")).to_be_visible()
        assert panel.evaluate("panel => panel.scrollWidth <= panel.clientWidth")
    assert page.evaluate("document.documentElement.scrollWidth") <= driver.PHONE["width"]
    assert driver.accessibility_faults(page, "#rendered_cells") == []
    assert len(learner.sockets) == 1, "a healthy connection must never be dropped"


@pytest.fixture(scope="module")
def jupyterlab(browser, tmp_path_factory):
    folder = shutil.copytree(notebook_folder(), tmp_path_factory.mktemp("lab") / "lessons")
    with driver.jupyterlab_server(folder) as running:
        yield running


@pytest.mark.parametrize("lesson", TOPICS)
def test_a_slider_moves_the_plot_in_jupyterlab(learner, jupyterlab, lesson):
    page = learner.page
    page.goto(f"{jupyterlab.url}lab/workspaces/{lesson}/tree/{lesson}.ipynb")
    kernel = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
    page.wait_for_function(f"{kernel}?.status === 'idle'", timeout=60_000)
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    name = slider_check(lesson)[0][0] if slider_check(lesson) else shown(lesson).stages[0].name
    page.evaluate(
        """name => {
            const notebook = jupyterapp.shell.currentWidget.content
            return notebook.scrollToItem(notebook.widgets.findIndex(it => it.model.sharedModel.source.includes(name)))
        }""",
        f'panel("{name}")',
    )
    expect(learner.panel(name).locator(".ml-drawn" if slider_check(lesson) else ".ml-grid").first).to_be_visible(
        timeout=60_000
    )
    assert_slider_moves_the_plot(learner, lesson)
    page.evaluate("jupyterapp.shell.currentWidget.context.save()")
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
