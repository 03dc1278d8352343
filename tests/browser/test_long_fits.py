from playwright.sync_api import expect

from tests.browser import driver


def test_a_long_fit_shows_progress_leaves_sliders_live_and_can_be_cancelled(learner, server):
    learner.open(server, "dye-decay")
    slow, other = learner.panel("feeding-by-age"), learner.panel("dye-flow")
    slow.locator("[data-name=age_timing] select").select_option(index=1)
    expect(slow.locator(".ml-change")).to_contain_text("every day")
    slow.get_by_role("button", name="Rank the shapes").click()
    driver.wait_until(lambda: slow.locator("progress").evaluate("bar => bar.value") > 0)

    driver.type_value(other, "control_feeding_rate", 0.1)
    expect(other.locator(".ml-headline strong")).to_have_text("50%")
    slow.get_by_role("button", name="Cancel").click()
    expect(slow.locator(".ml-job").first).to_contain_text("cancelled")
    expect(slow.locator(".ml-change")).to_contain_text("quick fit")

    ridge = learner.panel("feeding-and-fading")
    ridge.get_by_role("button", name="Run the Bayesian fit").click()
    expect(ridge.locator(".ml-change")).to_contain_text("correlation")
    expect(ridge.locator(".ml-drawn")).to_have_count(1)
    assert len(driver.plotted(ridge, "Posterior draws")) > 500


def test_a_mesocosm_fit_runs_in_the_page_and_reveals_its_truth(learner, server):
    panel = learner.open(server, "mesocosm").panel("prior-and-posterior")
    driver.type_value(panel, "chambers", 1)
    expect(panel.locator("[data-name=chambers] input[type=range]")).to_have_value("1")
    panel.get_by_role("button", name="Run the Bayesian fit").click()
    expect(panel.locator(".ml-change")).to_contain_text("approximate posterior", timeout=120_000)
    panel.get_by_label("Reveal the truth", exact=True).check()
    expect(panel.locator(".ml-legend").first).to_contain_text("The truth")
    for view, title in (("Chamber 2", "hidden numbers"), ("Predicted against observed", "before it was seen")):
        panel.locator("select[name=view]").select_option(view)
        expect(panel.locator(".ml-stage .ml-plot-title").first).to_contain_text(title)
