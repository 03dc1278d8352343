"""Go through every step of each lesson at phone width, with Chromium's processor slowed 20 times.

Run as ``python -m benchmarks.slow_phone [LESSON ...]``. It keeps one core busy for several minutes a lesson.
"""

import sys
import time
from typing import NamedTuple

from playwright.sync_api import TimeoutError as Overdue

from mosquito_lab.course.catalog import TOPICS
from tests.browser import driver

SLOWDOWN = 20
_WATCH_FOR_LOST_TOUCH = "setInterval(() => (window.saidLost ||= document.querySelector('.ml-lost')?.textContent), 1000)"
_FAULTS = """() => [
    ...[".ml-canvas .ml-problem", ".jupyter-widgets-error-widget", ".ml-slot[aria-busy=false]"]
        .flatMap((selector) => [...document.querySelectorAll(selector)])
        .filter((it) => !it.querySelector(".ml")).map((it) => it.textContent),
    window.saidLost,
    document.documentElement.scrollWidth > innerWidth && "The page is wider than the screen.",
].filter(Boolean)"""
# Move a slider of the step's first panel, and wait for the kernel's answer, which alone changes aria-valuetext.
_MOVE_A_SLIDER = """async () => {
    const slider = [...document.querySelectorAll(".ml-control [type=range]")].find((it) => it.offsetParent)
    if (!slider) return null
    const before = slider.getAttribute("aria-valuetext"), start = performance.now()
    Number(slider.value) > Number(slider.min) ? slider.stepDown() : slider.stepUp()
    slider.dispatchEvent(new Event("input", {bubbles: true}))
    while (slider.getAttribute("aria-valuetext") === before) {
        if (performance.now() - start > 60000) return -1
        await new Promise((resolve) => setTimeout(resolve, 100))
    }
    return (performance.now() - start) / 1000
}"""


class Visit(NamedTuple):
    step: str
    seconds: float
    slider_seconds: float | None
    faults: list[str]


def walk(learner, server, lesson):
    """Yield a `Visit` for each step of a lesson."""
    page = learner.page
    page.add_init_script(_WATCH_FOR_LOST_TOUCH)
    learner.context.new_cdp_session(page).send("Emulation.setCPUThrottlingRate", {"rate": SLOWDOWN})
    start = time.monotonic()
    page.goto(f"{server.url}voila/render/{lesson}.ipynb", timeout=300_000)
    while True:
        try:
            learner.wait_for_plots()
        except Overdue:  # on a very busy machine, the driver's patience is too short for the first step
            learner.wait_for_plots()
        seconds = time.monotonic() - start
        answered = page.evaluate(_MOVE_A_SLIDER)
        faults = page.evaluate(_FAULTS) + learner.errors + ["A slider got no answer."] * (answered == -1)
        yield Visit(page.evaluate("document.documentElement.dataset.step"), seconds, answered, faults)
        start = time.monotonic()
        turn = "next => Boolean(next.offsetParent) && (next.click(), true)"
        if not page.eval_on_selector(".ml-turning [rel=next]", turn):
            return


def main(lessons):
    failed = False
    with driver.lab_server() as server, driver.chromium() as browser:
        for lesson in lessons:
            phone = driver.Learner(browser, driver.PHONE, has_touch=True)
            for visit in walk(phone, server, lesson):
                slider = f", slider {visit.slider_seconds:.1f} s" if visit.slider_seconds else ""
                print(f"{lesson}, step {visit.step}: ready in {visit.seconds:.1f} s{slider}", *visit.faults, flush=True)
                failed |= bool(visit.faults)
            phone.close()
    return failed


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or list(TOPICS)))
