"""Key press to finished repaint in Chromium under Voila.

With no arguments: the coverage-gap lesson's main panel against ``interact`` redrawing the same figure.
With lesson names: the first slider of every panel of those lessons.
"""

import shutil
import statistics
import sys
import tempfile

import nbformat

from mosquito_lab.course.catalog import notebook_folder
from tests.browser import driver

INTERACT = """
import ipywidgets, numpy as np, mosquito_lab as ml
from bokeh.io import output_notebook, show
from bokeh.plotting import figure
from bokeh.resources import Resources
output_notebook(Resources(mode="inline", components=["bokeh"]), hide_banner=True)
""", """
@ipywidgets.interact(coverage=ipywidgets.FloatSlider(0.8, min=0, max=1, step=0.01))
def draw(coverage):
    x = np.linspace(0, 1, 51)
    left = ml.CoverageGap().sweep(["relative_exposure"], indoor_coverage=[coverage, 1, 0], indoor_share=x)
    plot = figure(height=320, width=660, x_range=(0, 1), y_range=(0, 1.02), tools="", toolbar_location=None,
                  x_axis_label="Bites that happen indoors", y_axis_label="Transmission left")
    for y, dash in zip(left.relative_exposure.values, ["solid", "dashed", "dotted"]):
        plot.line(x, y, line_dash=dash, line_width=2.5)
    plot.scatter([0.9], [left.relative_exposure.values[0, 45]], size=13)
    show(plot)
"""  # fmt: skip

# Note the time of each key press, and of the last Bokeh paint or change of text or diagram that follows it.
PROBE = """() => {
    const view = Bokeh.require("models/plots/plot_canvas").PlotView.prototype, paint = view._actual_paint
    const painted = () => (window.paintedAt = performance.now())
    view._actual_paint = function () { paint.call(this); painted() }
    for (const stage of document.querySelectorAll(".ml-stage"))
        new MutationObserver(painted).observe(stage, {subtree: true, attributes: true, characterData: true})
    addEventListener("keydown", (event) => { window.pressedAt = event.timeStamp; window.paintedAt = 0 }, true)
}"""


def press(page, slider, sample):
    page.bring_to_front()
    slider.press("ArrowRight" if sample % 2 else "ArrowLeft")
    page.wait_for_function("window.paintedAt && performance.now() - window.paintedAt > 200", polling=100)
    return page.evaluate("window.paintedAt - window.pressedAt")


def describe(name, samples):
    print(f"{name}: median {statistics.median(samples):.0f} ms, p95 {statistics.quantiles(samples, n=20)[-1]:.0f} ms")
    return statistics.median(samples)


def against_interact(browser, server):
    ours, theirs = driver.Learner(browser).open(server, "coverage-gap"), driver.Learner(browser)
    theirs.page.goto(f"{server.url}voila/render/interact.ipynb")
    handle = theirs.page.locator(".noUi-handle")
    handle.press("ArrowLeft", timeout=60_000)
    theirs.page.wait_for_selector(".bk-Figure")
    slider = ours.panel("exposure-curve").locator("[data-name=indoor_coverage] input[type=range]")
    pairs = [(ours.page, slider), (theirs.page, handle)]
    for page, _ in pairs:
        page.evaluate(PROBE)
    samples = [[press(page, control, sample) for page, control in pairs] for sample in range(45)][5:]
    fast, slow = map(describe, ["lesson panel", "interact"], zip(*samples, strict=True))
    print(f"ratio {slow / fast:.1f} (goal 4)")


def every_panel(browser, server, lesson):
    learner = driver.Learner(browser).open(server, lesson)
    learner.page.evaluate(PROBE)
    for panel in learner.page.locator(".ml-panel:has(input[type=range]):not(:has(.ml-job))").all():
        slider = panel.locator("input[type=range]").first
        name = next(it for it in panel.get_attribute("class").split() if it.startswith("ml-panel-"))
        describe(f"{lesson} {name[9:]}", [press(learner.page, slider, sample) for sample in range(1, 13)][2:])
    learner.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(notebook_folder(), folder, dirs_exist_ok=True)
        cells = [nbformat.v4.new_code_cell(source) for source in INTERACT]
        nbformat.write(nbformat.v4.new_notebook(cells=cells), f"{folder}/interact.ipynb")
        with driver.lab_server(folder) as server, driver.chromium() as browser:
            for lesson in sys.argv[1:]:
                every_panel(browser, server, lesson)
            if not sys.argv[1:]:
                against_interact(browser, server)
