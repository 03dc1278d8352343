import base64
import io
import re

import pandas as pd
import pytest
from playwright.sync_api import expect

import mosquito_lab as ml
from mosquito_lab.analysis.kinds import KINDS
from tests.analysis.test_untidy_files import untidy
from tests.browser import driver
from tests.browser.test_files import download, ready


def report_of(panel):
    return download(panel, panel.get_by_role("button", name="Download a report")).read_text(encoding="utf-8")


def estimates_in(report):
    link = re.search(r'download="estimates.csv" href="data:text/csv;base64,([^"]*)"', report)[1]
    return pd.read_csv(io.BytesIO(base64.b64decode(link)), encoding="utf-8-sig")


def test_an_untidy_file_of_each_kind_gives_a_report_with_the_clean_numbers(learner, server):
    panel = learner.open(server, "workbench").panel("analyse-my-data")
    for name, kind in KINDS.items():
        clean, messy = untidy(name)
        driver.upload(panel, f"{name}.csv", messy)
        ready(panel, f"{name}.csv")
        expect(panel.locator("select[name=kind]")).to_have_value(name)
        if name in ("dye", "mesocosm"):
            panel.get_by_role("button", name="Run the Bayesian fit").click()
        expected = kind.fit(clean, **(kind.settings().values() if name == "biting" else {})).summary()
        if name in ("dye", "mesocosm"):
            expect(panel.locator(".ml-job").first).to_contain_text("Finished", timeout=180_000)
        expect(panel.locator(".ml-drawn").first).to_be_visible()
        found = estimates_in(report_of(panel))
        for column in ("estimate", "lower", "upper"):
            assert found[column].tolist() == pytest.approx(expected[column].tolist(), nan_ok=True), name


def test_hostile_names_stay_text_in_the_page_the_tooltips_the_report_and_the_csv(learner, server, tmp_path):
    panel, tag = learner.open(server, "workbench").panel("analyse-my-data"), "<img src=x onerror=alert(1)>"
    learner.page.on("dialog", lambda dialog: (learner.errors.append(dialog.message), dialog.dismiss()))
    cells = ml.example("bendiocarb").decode().replace(",", "\t").replace("Kisumu", tag).replace("Acerkis", "=1+1")
    panel.get_by_text("Or paste cells").click()
    panel.get_by_label("Pasted cells").fill(cells.replace("dose", "dose (<img src=x>)"))
    panel.get_by_role("button", name="Use these cells").click()
    expect(panel.locator(".ml-legend")).to_contain_text(tag)
    tooltip = driver.point_at(panel, tag, 3).first  # the fitted curve has one too
    expect(tooltip).to_contain_text(tag)
    expect(tooltip).to_contain_text("<img src=x>")
    expect(learner.page.locator(".bk-tooltip-content img")).to_have_count(0)
    panel.get_by_role("button", name=f"Use in a model: {tag}").click()
    expect(panel.locator(".ml-carried")).to_contain_text(tag)
    panel.locator(".ml-carried .ml-chip").last.evaluate("chip => chip.click()")
    panel.get_by_role("button", name="Show the numbers").first.click()
    table = download(panel, panel.get_by_role("button", name="Download CSV").nth(1)).read_text(encoding="utf-8-sig")
    assert [line.split(",")[0] for line in table.splitlines()[1:]] == [tag, "'=1+1"]
    assert download(panel, panel.get_by_role("button", name="Download image")).read_bytes().startswith(b"\x89PNG")
    expect(panel.locator("img")).to_have_count(0)

    report = report_of(panel)
    assert set(estimates_in(report).strain) == {tag, "'=1+1"}
    (tmp_path / "report.html").write_text(report, encoding="utf-8")
    learner.page.goto((tmp_path / "report.html").as_uri())
    expect(learner.page.locator("figure svg")).to_contain_text(tag)
    expect(learner.page.locator("img")).to_have_count(0)


def test_a_long_question_is_answered_on_a_phone_and_its_recipe_reads_the_next_file(learner, server):
    panel = learner.open(server, "workbench").panel("analyse-my-data")
    learner.page.set_viewport_size(driver.PHONE)
    names = [f"{first}{second}o" for first in "bcfgjkwz" for second in "aeiou"]
    counts = {name: [number % 3, 9, 18] for number, name in enumerate(names)}
    table = pd.DataFrame({"dose": [1, 2, 4], "tested": 20} | counts).to_csv(index=False).encode()
    driver.upload(panel, "wide.csv", table)
    asking = panel.locator(".ml-asking")
    expect(asking.locator(".ml-choices button")).to_have_count(len(names))
    expect(asking.locator(".ml-asked")).to_be_in_viewport()
    assert asking.bounding_box()["height"] < driver.PHONE["height"]
    assert learner.page.evaluate("document.documentElement.scrollWidth") <= driver.PHONE["width"]
    assert driver.accessibility_faults(learner.page, ".ml-source") == []
    asking.get_by_label("Search the choices").fill("zuo")
    expect(asking.locator(".ml-choices button:visible")).to_have_count(1)
    asking.get_by_role("button", name="zuo").click()
    ready(panel, "wide.csv")
    expect(panel.locator(".ml-understood")).to_contain_text("27 dead")
    panel.get_by_text("Check or correct").click()
    assert driver.accessibility_faults(learner.page, ".ml-source") == []
    recipe = download(panel, panel.get_by_role("button", name="Download the recipe")).read_bytes()

    files = {"next.csv": table.replace(b",18", b",19"), "recipe.json": recipe}
    panel.locator(".ml-drop input").set_input_files(
        [{"name": name, "mimeType": "text/plain", "buffer": content} for name, content in files.items()]
    )
    expect(panel.locator(".ml-understood")).to_contain_text("28 dead")
    panel.get_by_text("Check or correct").click()
    panel.get_by_label("Change the use of cao").select_option(label="Dead")
    expect(panel.locator(".ml-understood")).to_contain_text("30 dead")
    expect(panel.locator(".ml-drawn")).to_be_visible()


def test_a_model_is_mapped_and_its_sensitivity_found(learner, server):
    page = learner.open(server, "workbench").page
    page.locator("select[name=model]").select_option("feeding-cycle")
    expect(page.locator(".ml-any-model .ml-headline")).to_contain_text("97.8%")
    page.locator("select[name=up]").select_option("fungal_death_rate")
    expect(page.locator(".ml-any-model .ml-plot-title").first).to_contain_text("The dot is your setting")
    page.get_by_role("button", name="Find what matters most").click()
    expect(page.locator(".ml-tornado tbody tr")).to_have_count(8, timeout=60_000)
    expect(page.locator(".ml-matters .ml-drawn")).to_be_visible()
    page.set_viewport_size(driver.PHONE)
    driver.wait_until(lambda: page.evaluate("document.documentElement.scrollWidth") <= driver.PHONE["width"])
