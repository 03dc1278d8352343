"""The small helps that work in the browser itself."""

from playwright.sync_api import expect

import mosquito_lab as ml
from tests.browser import driver


def test_the_dice_the_tooltip_and_the_glossary(learner, server):
    page, panel = learner.open(server, "mesocosm").page, learner.panel("counts-and-truth")
    for seed in (1, 2):
        panel.get_by_role("button", name="Roll the dice again").click()
        adults = ml.Mesocosm(seed=seed).simulate().adults.sel(chamber=1).values.tolist()
        driver.wait_until(lambda adults=adults: driver.plotted(panel, "Females in the chamber") == adults)
    tooltip = driver.point_at(panel, "Females in the chamber", 20)
    expect(tooltip).to_contain_text(f"Week: 21 Females: {adults[20]:.0f}", use_inner_text=True)

    page.get_by_text("Glossary", exact=True).click()
    terms = page.locator(".ml-tray dt:visible")
    for typed, found in (("PRIOR", ["Prior"]), ("boards", ["Louvres"]), ("eaves", [])):
        page.get_by_label("Find a word").fill(typed)
        expect(terms).to_have_text(found)
    expect(page.get_by_text("does not have that word")).to_be_visible()
    page.locator(".ml-bar-title").click()
    expect(page.get_by_label("Find a word")).to_be_hidden()


def swipe(slider, across, down):
    slider.evaluate("slider => slider.scrollIntoView({block: 'center'})")
    box, finger = slider.bounding_box(), slider.page.context.new_cdp_session(slider.page)
    x, y = box["x"] + 0.6 * box["width"], box["y"] + box["height"] / 2
    for step in range(11):
        points = [{"x": x + across * step / 10, "y": y + down * step / 10}]
        finger.send("Input.dispatchTouchEvent", {"type": "touchMove" if step else "touchStart", "touchPoints": points})
    finger.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    slider.page.wait_for_timeout(700)


def test_a_finger_scrolls_drags_and_taps(browser, server):
    phone = driver.Learner(browser, driver.PHONE, is_mobile=True, has_touch=True).open(server, "mesocosm")
    panel = phone.panel("counts-and-truth")
    slider, box = (panel.locator(f"[data-name=adult_catchability] [type={kind}]") for kind in ("range", "text"))
    swipe(slider, 0, -120)
    assert (slider.input_value(), box.input_value()) == ("15", "15"), "scrolling past a slider must not move it"
    expect(panel.locator(".ml-readout")).to_contain_text("Change a setting")
    swipe(slider, 200, 0)
    expect(panel.locator(".ml-readout")).to_contain_text("set to 60%")
    slider.tap(position={"x": 2, "y": 10})
    expect(panel.locator(".ml-readout")).to_contain_text("set to 1%")

    tooltip = driver.point_at(panel, "Females caught", 9, tap=True)
    expect(tooltip).to_contain_text("Week: 20", use_inner_text=True)
    panel.locator(".ml-headline").tap()
    expect(tooltip).to_have_count(0)

    panel = phone.open(server, "workbench").panel("analyse-my-data")
    driver.upload(panel, "assay.csv", ml.example("bendiocarb"))
    panel.get_by_role("button", name="warnings above").tap()
    expect(panel.locator(".ml-warnings")).to_be_in_viewport()
    panel.get_by_role("button", name="Use in a model: Kisumu").tap()
    expect(panel.locator(".ml-carried .ml-warnings")).to_be_in_viewport()
    assert phone.errors == []
    phone.close()
