"""Each lesson, taken from first task to last in Chromium."""

import shutil

import pytest
from playwright.sync_api import expect

import mosquito_lab as ml
from mosquito_lab.course.catalog import TOPICS, notebook_folder, outline
from mosquito_lab.course.outline import Stage
from mosquito_lab.widgets.controls import Controls
from tests.browser import driver

# For each lesson: a panel, a slider in it, a plotted series, and what the model says one step lower.
SLIDERS = {
    "mesocosm": (
        ("counts-and-truth", "adult_catchability", "Adults in the chamber"),
        lambda: ml.Mesocosm(adult_catchability=0.14).simulate().adults.sel(chamber=1),
    ),
    "biopesticide": (
        ("resistance-race", "fungus_coverage", "Resistant to your product"),
        lambda: ml.ResistanceSpread(fungus_coverage=0.79, periods=400).simulate().resistant_share,
    ),
    "spraying": (
        ("house", "dose", "Residue"),
        lambda: ml.HouseSpraying(dose=49, days=359).simulate().residue,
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


def assert_slider_moves_the_plot(learner, lesson):
    (name, slider, series), expected = SLIDERS[lesson]
    panel, wanted = learner.panel(name), pytest.approx(expected().values.tolist(), rel=1e-9)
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
        shown = Controls(stage.model.replace(**values), [name], None).state["controls"][name]["value"]
        write(panel.locator(f"[data-name={name}] input[type=text]"), f"{shown:.10f}").press("Enter")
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
    if stage and task is not stage.tasks[-1]:
        press(form.get_by_role("button", name="Next task"))


@pytest.mark.parametrize("lesson", TOPICS)
def test_a_learner_completes_the_lesson_by_keyboard_under_voila(learner, server, lesson):
    page, parts = learner.open(server, lesson).page, outline(lesson).parts
    for grid in page.locator(".ml-with-tasks").all():
        assert grid.bounding_box()["height"] <= driver.LAPTOP["height"] - 44, "it must fit under the title bar"
    assert_slider_moves_the_plot(learner, lesson)
    for part in parts:
        for task in part.tasks if isinstance(part, Stage) else [part]:
            solve(page, task, part if isinstance(part, Stage) else None)
    total = len(outline(lesson).tasks)
    expect(page.locator(".ml-progress")).to_contain_text(f"{total} of {total} done")

    page.set_viewport_size(driver.PHONE)
    for grid in page.locator(".ml-with-tasks").all():
        grid.locator(".ml-controls").evaluate("controls => controls.scrollIntoView({block: 'end'})")
        for part in (".ml-prompt", ".ml-headline", ".ml-controls"):
            expect(grid.locator(part)).to_be_in_viewport(ratio=0.99)
    for panel in page.locator(".ml-panel").all():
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
    name = SLIDERS[lesson][0][0]
    page.evaluate(
        """name => {
            const notebook = jupyterapp.shell.currentWidget.content
            return notebook.scrollToItem(notebook.widgets.findIndex(it => it.model.sharedModel.source.includes(name)))
        }""",
        f'panel("{name}")',
    )
    expect(learner.panel(name).locator(".ml-drawn").first).to_be_visible(timeout=60_000)
    assert_slider_moves_the_plot(learner, lesson)
    page.evaluate("jupyterapp.shell.currentWidget.context.save()")
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
