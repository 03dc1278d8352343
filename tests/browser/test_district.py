"""From an empty page, through real files, to the printed brief."""

import json
import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from mosquito_lab.analysis.district.comparer import Comparer
from mosquito_lab.analysis.district.stored import reopened
from mosquito_lab.panels.topics.district.brief import brief
from tests.browser import driver
from tests.browser.test_files import download
from tests.browser.test_printed_reports import A4_TEXT, OVERFLOWING
from tests.panels.topics.test_district import VERSION_1

FILES = {
    "tubes-beside-huts.csv": ["kind=susceptibility", "dead_column=Bioassay_N_dead"],
    "namango_biting.csv": ["indoors_is=1"],
}


@pytest.mark.parametrize("viewport", [driver.LAPTOP, driver.PHONE], ids=["laptop", "phone"])
def test_real_files_become_a_brief_of_two_pages(learner, server, field_file, tmp_path, viewport):
    page = learner.page
    page.set_viewport_size(viewport)
    page.goto(f"{server.url}voila/render/district.ipynb", timeout=120_000)
    panel = learner.panel("my-district")
    conclusion, basis, plan = (panel.locator(it) for it in (".ml-conclusion", ".ml-basis", ".ml-side"))
    expect(conclusion).to_contain_text("chance", timeout=120_000)

    panel.get_by_label("Main species", exact=True).select_option(label="An. funestus s.l.")
    expect(basis).to_contain_text("An. funestus")
    for name, answers in FILES.items():
        driver.upload(panel, name, field_file(name).read_bytes())
        for answer in answers:
            panel.locator(f'button[data-action=answer][value="{answer}"]').click()
        expect(panel.locator(".ml-evidence")).to_contain_text(name)
    expect(basis).to_contain_text(re.compile(r"18% yours tubes-beside-huts\.csv"))
    expect(basis.locator("tr", has_text="indoors")).to_contain_text("yours namango_biting.csv (Anfunestus)")

    before = driver.plotted(panel, "Plan A")
    plan.get_by_label("Indoor spraying", exact=True).select_option(label="Bendiocarb spray")
    expect(panel.locator(".ml-track .ml-at-spray")).to_have_count(3)
    driver.wait_until(lambda: sum(driver.plotted(panel, "Plan A")) < sum(before) / 2)
    panel.get_by_role("button", name="Add a plan").click()
    expect(conclusion).to_contain_text("Plan A leaves the least transmission. Over 3 years", timeout=120_000)
    panel.screenshot(path=tmp_path / "page.png")
    for part in panel.locator(".ml-step:not(:has(.ml-source)), .ml-evidence, .ml-basis").all():
        assert part.evaluate(OVERFLOWING) == []
    assert driver.accessibility_faults(page) == []

    panel.get_by_label("Name of the district").fill("Ulanga")
    file = tmp_path / "brief.html"
    file.write_bytes(download(panel, panel.get_by_role("button", name="Download the brief")).read_bytes())
    said = conclusion.inner_text()
    page.reload()
    expect(conclusion).to_have_text(said, timeout=120_000)

    page.goto(file.as_uri())
    expect(page.locator("h1")).to_contain_text("Ulanga")
    expect(page.locator(".ml-conclusion")).to_have_text(said)
    assert page.locator("main").evaluate(OVERFLOWING) == []
    page.emulate_media(media="print")
    page.set_viewport_size(A4_TEXT)
    printed = page.pdf(path=tmp_path / "brief.pdf", prefer_css_page_size=True)
    assert len(re.findall(rb"/MediaBox", printed)) == 2


def test_the_fullest_brief_prints_on_two_pages(learner, tmp_path):
    district = reopened(json.loads(VERSION_1.read_text(encoding="utf-8"))["panels"]["my-district"])
    long = {kind: replace(it, file="W" + "a long name " * 5, simulated=False) for kind, it in district.evidence.items()}
    long = {kind: replace(it, warnings=("A warning about this file goes on. " * 6,) * 3) for kind, it in long.items()}
    plans = {it: plan.replace(larvicide_coverage=0.3, bait_feeding_rate=0.02) for it, plan in district.plans.items()}
    place = district.place.replace(first_share=0.2, third_species="darlingi", third_share=0.2)
    today = district.today.replace(spray_product="pirimiphos")
    district = replace(district, place=place, today=today, plans=plans, evidence=long, years=3)
    comparer, file = Comparer(district), tmp_path / "brief.html"
    file.write_text(brief(district, comparer.inputs, comparer.with_draws(district, id)), encoding="utf-8")
    learner.page.goto(file.as_uri())
    assert learner.page.locator(".ml-warnings li").count() > 5
    printed = learner.page.pdf(path=tmp_path / "brief.pdf", prefer_css_page_size=True)
    assert len(re.findall(rb"/MediaBox", printed)) == 2
