"""The real script of the scenes, in Chromium."""

import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect

from mosquito_lab.panels.scenes.script import script_of
from mosquito_lab.widgets.assets import asset
from tests.browser import driver
from tests.browser.scenes import mount
from tests.panels.scenes.declared import WITH_SCENES, scenes_of
from tests.panels.scenes.examples import EXAMPLES, chamber, dye, tubes

MOTION = True
RUNS = 400
READINGS = f"""([script, runs]) => {{
    {asset("scene_draws.js")}
    const readings = (side, seed) => liveOut(script, side, seed).filter((it) => it.endsRound).map((it) => it.readings)
    const seeds = [...Array(runs).keys()]
    return JSON.stringify(script.sides.map((_, side) => seeds.map((seed) => readings(side, seed))))
}}"""
PICTURE = "canvas => canvas.toDataURL()"


def readings(page, scene, runs=RUNS):
    """Return an array by side, run, round and tally, of a count and of what it is a share of."""
    return np.array(json.loads(page.evaluate(READINGS, [script_of(scene), runs])), float)


def assert_converges(page, scene, name):
    for side, runs in zip(scene.sides, readings(page, scene), strict=True):
        for position, (key, tally) in enumerate(scene.tallies.items()):
            expected = np.asarray(side.expected[key], float)
            known = np.isfinite(expected)
            counts, wholes = np.moveaxis(runs[:, known, position], -1, 0)
            misses = counts - expected[known] * wholes
            # Five standard errors, and room for a few of an event too rare to have a measured spread.
            chance = (
                5 * misses.std(axis=0) / RUNS**0.5 + 5 * max(script_of(scene)["tallies"][position]["weights"]) / RUNS
            )
            allowed = chance + tally.tolerance * expected[known].max(initial=0) * wholes.mean(axis=0)
            assert (abs(misses.mean(axis=0)) <= allowed).all(), (name, side.label, key)


@pytest.mark.parametrize("lesson", WITH_SCENES)
def test_the_tallies_of_every_scene_converge_to_the_model(learner, lesson):
    with ThreadPoolExecutor() as away:  # from Playwright's event loop, on which a panel would start its fits
        scenes = away.submit(scenes_of, lesson).result()
    for name in (name for name in scenes if " with " not in name):
        assert_converges(learner.page, scenes[name], name)
        view = mount(learner.page, scenes[name])
        view.locator("[data-act=skip]").click()
        expect(view).to_have_attribute("data-state", "over")


def test_the_examples_converge_and_vary_as_chance_does(learner):
    for name, declare in EXAMPLES.items():
        assert_converges(learner.page, declare(), name)
    half_dead = readings(learner.page, tubes())[1, :, 2, 0, 0]
    assert half_dead.var() == pytest.approx(25 * 0.5 * 0.5, rel=0.2)
    wrong = replace(dye(gain=0.32), sides=[replace(dye(gain=0.32).sides[0], expected=dye().sides[0].expected)])
    with pytest.raises(AssertionError, match="dyed"):
        assert_converges(learner.page, wrong, "")


def test_a_run_is_repeatable_and_keeps_its_place_when_declared_again(learner):
    page = learner.page
    view = mount(page, dye(), finished=True)
    counts = view.locator(".ml-scene-tallies strong")
    first = counts.all_text_contents()
    assert int(first[0]) == readings(page, dye(), 2)[0, 1, -1, 0, 0]
    page.evaluate("script => change('script', script)", script_of(dye(gain=1, loss=0)))
    expect(counts.first).to_have_text("60")
    page.evaluate("script => change('script', script)", script_of(dye()))
    expect(counts).to_have_text(first)
    view.locator("summary").click()
    expect(view.locator("tbody tr")).to_have_count(6)
    table = view.locator("tbody").inner_text()
    for act in ("rerun", "skip"):
        view.locator(f"[data-act={act}]").click()
    assert view.locator("tbody").inner_text() != table
    assert page.evaluate("sent") == []


def test_ten_bets_by_keyboard_come_before_the_truth(learner):
    page, scene = learner.page, chamber()
    quick = [replace(beat, caption="", seconds=0.01) for beat in scene.sides[0].beats]
    view = mount(page, replace(scene, sides=[replace(scene.sides[0], beats=quick)]), "watch")
    view.locator("[data-act=play]").press("Enter")
    for week in range(2, 12):
        expect(view.locator("[role=status]")).to_contain_text(f"Week {week} ")
        expect(view.locator("[role=status]")).to_contain_text("In the chamber: ?")
        expect(view.locator("[data-when=hidden]")).to_have_css("opacity", "1")
        assert page.evaluate("sent") == []
        page.keyboard.press("Enter")
    truth = readings(page, scene, 2)[0, 1, :, 1, 0]
    expect(view.locator(".ml-scene-score")).to_contain_text(f"{(np.diff(truth) > 0).sum()} of 10")
    catch = readings(page, scene, 2)[0, 1, :, 0, 0]
    first_bet = [f"{it[0]:.0f} → {it[1]:.0f}" for it in (catch, truth)]
    expect(view.locator(".ml-scene-score tbody tr").first.locator("td")).to_contain_text(first_bet)
    expect(view.locator(".ml-scene-tallies strong").last).to_have_text(f"{truth[-1]:.0f}")
    assert len(page.evaluate("sent")) == 1


def test_nothing_flies_with_reduced_motion_or_off_the_screen(learner):
    page = learner.page
    page.clock.install()
    view = mount(page, tubes())
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 60)
    view.locator("[data-act=play]").click()

    def moves():
        before = view.locator("canvas").last.evaluate(PICTURE)
        page.clock.run_for(100)
        return view.locator("canvas").last.evaluate(PICTURE) != before

    driver.wait_until(moves)
    view.evaluate("it => it.style.top = '5000px'")
    view.evaluate("it => new Promise((resolve) => new IntersectionObserver(() => resolve()).observe(it))")
    assert not moves()
    page.clock.run_for(10_000)
    expect(view).to_have_attribute("data-frame", "1")
    view.evaluate("it => it.style.top = ''")
    driver.wait_until(moves)
    page.emulate_media(reduced_motion="reduce")
    driver.wait_until(lambda: not moves())
    page.clock.run_for(12_000)
    expect(view).to_have_attribute("data-state", "over")


def test_watching_settles_the_prediction_with_one_message_and_outlasts_a_reload(learner, server):
    page, sent = learner.page, []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(str(frame))))
    panel = learner.open(server, "coverage-gap", step=None).panel("two-villages")
    view = panel.locator(".ml-scene")
    view.locator("[data-act=skip]").dispatch_event("click")
    expect(view).to_have_attribute("data-frame", "0")
    panel.locator(".ml-option").first.click()
    panel.get_by_role("button", name="Record my prediction").click()
    panel.get_by_role("button", name="Watch what happens").click()
    expect(view).to_have_attribute("data-frame", "2")
    expect(view.locator(".ml-scene-model")).to_have_text(["Model: ?"] * 6)
    expect(panel).not_to_contain_text("The model says")
    view.locator("[data-act=skip]").click()
    expect(panel).to_contain_text("The model says")
    assert sum('"watched":true' in frame for frame in sent) == 1
    view.locator("summary").click()
    assert driver.accessibility_faults(page, ".ml-panel-two-villages") == []
    driver.wait_until(lambda: "watched" in page.evaluate("Object.values(localStorage).join()"))
    page.reload()
    expect(learner.wait_for_plots().panel("two-villages")).to_contain_text("The model says")
