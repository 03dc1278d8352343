from playwright.sync_api import expect

from tests.browser.driver import type_value


def test_refused_rain_stays_in_its_box_until_it_is_mended(server, learner):
    panel = learner.open(server, "integrated-control").panel("sandbox")
    panel.locator("summary", has_text="Rain and malaria").click()
    box, problem = (panel.locator(f"[data-name=monthly_rain] {part}") for part in ("textarea", ".ml-problem"))
    typed = "0 0 5 20 80 150 220 260 170 60 5"
    box.fill(typed)
    box.press("Enter")
    expect(problem).to_contain_text("It has 11")
    type_value(panel, "baseline_prevalence", 60)
    expect(panel.locator(".ml-readout")).to_contain_text("children with parasites")
    expect(box).to_have_value(typed)
    expect(problem).to_contain_text("It has 11")
    box.fill(f"{typed} 0")
    box.press("Enter")
    expect(panel.locator(".ml-readout")).to_contain_text("on average over the run")
    expect(problem).to_be_empty()
