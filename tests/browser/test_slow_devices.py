"""A slow phone or a busy server makes a page late, and never dead."""

import time

import pytest
from playwright.sync_api import expect

from benchmarks import slow_phone
from tests.browser import driver
from tests.browser.test_every_lesson import assert_slider_moves_the_plot

MOTION = True
LESSON = "coverage-gap"
# anywidget imports each widget's script from a blob.
LATE_SCRIPTS = """const OnTime = Blob
window.Blob = class extends OnTime {
  constructor(parts, options) {
    const wait = options?.type === "text/javascript" ? ["await new Promise((go) => setTimeout(go, 2500));"] : []
    super([...wait, ...(parts ?? [])], options)
  }
}"""


@pytest.fixture
def note(learner):
    return learner.page.locator(".ml-waiting p:visible")


def test_the_first_steps_work_on_a_phone_twenty_times_slower(learner, server):
    learner.page.set_viewport_size(driver.PHONE)
    steps = slow_phone.walk(learner, server, LESSON)
    assert [next(steps).faults for _ in range(2)] == [[], []]


def test_a_page_says_that_it_waits_for_a_busy_kernel_and_then_works(learner, server, note):
    """The pauses outlast the widget manager's 4 s, anywidget's 2 s and the keeper's 9 s."""
    driver.wait_until(lambda: not server.kernels())
    page, held = learner.page, []
    page.add_init_script(LATE_SCRIPTS)
    page.route("**/api/kernels/*", lambda route: held.append(route), times=1)
    page.goto(f"{server.url}voila/render/{LESSON}.ipynb?step=2")
    expect(note).to_contain_text("still starting")
    (kernel,) = server.kernels()
    kernel.suspend()
    try:
        with page.expect_websocket():
            held[0].continue_()
        time.sleep(5)
    finally:
        kernel.resume()
    learner.wait_for_plots()
    expect(note).to_have_count(0)

    kernel.suspend()
    try:
        expect(note).to_contain_text("waiting for the lab")
        page.wait_for_timeout(2500)
        expect(page.locator(".ml-lost")).to_be_empty(timeout=1)
    finally:
        kernel.resume()
    assert_slider_moves_the_plot(learner, LESSON)
    expect(note).to_have_count(0)


def test_a_page_says_when_a_script_did_not_arrive(learner, server, note):
    learner.page.route("**/labextensions/anywidget/**", lambda route: route.abort())
    learner.page.goto(f"{server.url}voila/render/{LESSON}.ipynb")
    expect(note).to_contain_text("did not arrive")
    learner.page.goto("about:blank")
    learner.errors.clear()
