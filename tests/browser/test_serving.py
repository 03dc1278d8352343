from playwright.sync_api import expect

from mosquito_lab.course.catalog import TOPICS
from tests.browser import driver


def test_the_landing_page_presents_every_lesson_without_a_kernel(learner, server):
    driver.wait_until(lambda: not server.kernels())
    learner.page.set_viewport_size(driver.PHONE)
    learner.page.goto(server.url)
    for topic in TOPICS.values():
        card = learner.page.locator(f"a[href$='{topic.name}.ipynb']")
        expect(card).to_contain_text(topic.question)
        expect(card).to_contain_text(f"{topic.minutes} minutes")
        expect(card.locator("svg")).to_be_visible()
    expect(learner.page.locator("a[href$='workbench.ipynb']")).to_be_visible()
    assert learner.page.evaluate("document.documentElement.scrollWidth") <= driver.PHONE["width"]
    assert not server.kernels()


def test_reloading_or_closing_a_tab_frees_its_kernel(learner, server):
    driver.wait_until(lambda: not server.kernels())
    learner.open(server, "coverage-gap")
    (first,) = server.kernels()
    learner.page.reload()
    learner.wait_for_plots()
    driver.wait_until(lambda: first not in server.kernels())
    assert len(server.kernels()) == 1
    learner.page.close(run_before_unload=True)
    learner.page = learner.context.new_page()
    driver.wait_until(lambda: not server.kernels())


def test_a_phone_that_skips_beforeunload_frees_its_kernel_too(learner, server):
    driver.wait_until(lambda: not server.kernels())
    learner.open(server, "workbench")
    assert server.kernels()
    with learner.page.expect_response("**/voila/api/shutdown/*") as reply:
        learner.page.evaluate("dispatchEvent(new PageTransitionEvent('pagehide'))")
    assert reply.value.status == 204
    driver.wait_until(lambda: not server.kernels())
