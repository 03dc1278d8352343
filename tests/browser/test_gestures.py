"""Acting on plots with a mouse, a finger and the keyboard."""

import pytest
from playwright.sync_api import expect

from tests.browser import driver

PLACE = """(canvas, [x, y]) => {
    canvas.scrollIntoView({block: "center"})
    const {frame} = Bokeh.index.find_one(canvas.bokehDocument.roots()[0]), corner = canvas.getBoundingClientRect()
    return [corner.left + frame.x_scale.compute(x), corner.top + frame.y_scale.compute(y)]
}"""


def place(panel, x, y):
    return panel.locator(".ml-drawn").evaluate(PLACE, [x, y])


def drag(panel, start, end):
    mouse = panel.page.mouse
    mouse.move(*place(panel, *start))
    mouse.down()
    mouse.move(*place(panel, *end), steps=3)
    mouse.up()


def box(panel, name):
    return panel.locator(f"[data-name={name}] input[type=text]")


def test_plots_are_set_and_sketched_on(browser, server):
    learner = driver.Learner(browser, has_touch=True)
    page = learner.open(server, "coverage-gap").page

    panel = learner.panel("coverage-map")
    page.touchscreen.tap(*place(panel, 0.3, 0.6))
    expect(box(panel, "indoor_coverage")).to_have_value("30")
    for key in ("ArrowUp", "ArrowUp", "ArrowLeft"):
        panel.locator(".ml-drawn").press(key)
    expect(box(panel, "indoor_coverage")).to_have_value("29")
    expect(box(panel, "outdoor_coverage")).to_have_value("62")

    panel = learner.panel("where-to-repel")
    drag(panel, (0.2, 0.1), (0.7, 0.1))
    expect(box(panel, "indoor_share")).to_have_value("70")
    driver.type_value(panel, "indoor_share", "0.6")
    panel.get_by_role("button", name="60%", exact=True).click()
    expect(box(panel, "indoor_share")).to_have_value("60")

    panel = learner.panel("repel-or-kill")
    assert driver.plotted(panel, "Whole village") == []
    drag(panel, (0, 1), (1, 0))
    panel.locator(".ml-drawn").press("ArrowUp")
    assert driver.accessibility_faults(page, ".ml-panel-repel-or-kill") == []
    panel.get_by_role("button", name="Show the result").click()
    expect(panel.locator(".ml-legend")).to_contain_text("Whole village")
    guess = [*(1 - it / 10 for it in range(10)), 0.05]
    assert driver.plotted(panel, "Your guess") == pytest.approx(guess, abs=0.04)
    assert learner.errors == []
    learner.close()
