"""The small helps that work in the browser itself."""

from playwright.sync_api import expect

import mosquito_lab as ml
from tests.browser import driver


def test_the_dice_the_tooltip_and_the_glossary(learner, server):
    page, panel = learner.open(server, "mesocosm").page, learner.panel("counts-and-truth")
    for seed in (1, 2):
        panel.get_by_role("button", name="Roll the dice again").click()
        adults = ml.Mesocosm(seed=seed).simulate().adults.sel(chamber=1).values.tolist()
        driver.wait_until(lambda adults=adults: driver.plotted(panel, "Adults in the chamber") == adults)
    tooltip = driver.point_at(panel, "Adults in the chamber", 20)
    expect(tooltip).to_contain_text(f"Week: 21 Females: {adults[20]:.0f}", use_inner_text=True)

    page.get_by_text("Glossary", exact=True).click()
    terms = page.locator(".ml-tray dt:visible")
    for typed, found in (("PRIOR", ["Prior"]), ("slats", ["Louvres"]), ("zzz", [])):
        page.get_by_label("Find a word").fill(typed)
        expect(terms).to_have_text(found)
    expect(page.get_by_text("does not have that word")).to_be_visible()
