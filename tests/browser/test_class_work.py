"""In a class, work reaches the teacher, and no failure loses an answer or is hidden from the learner."""

import json
import sys
from pathlib import Path

import nbformat
import psutil
import pytest
from playwright.sync_api import expect

from mosquito_lab.course.saved import SavedWork
from mosquito_lab.panels.documents.marks import Marker
from mosquito_lab.server.keys import classroom_keys
from tests.browser import driver
from tests.browser.test_saved_work import reconnect

CELLS = [
    "import mosquito_lab as ml\nlesson = ml.Lesson('coverage-gap')",
    "lesson.task(ml.PredictionTask('guess', 'More or fewer?', ['More', 'Fewer'], 'Fewer.'))",
    "lesson.task(ml.NumberTask('legs', 'How many legs?', 6))",
    "lesson.task(ml.WrittenTask('advice', 'What would you advise?'))",
]
RELEASED = Path(__file__).parents[1] / "course" / "saved-work" / "version-1-spraying.json"
HAS_IT = "Your teacher has your work."


@pytest.fixture
def start(tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "data"))
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, CELLS)))
    nbformat.write(notebook, tmp_path / "short.ipynb")
    options = (tmp_path, "--classroom", "--ip", "127.0.0.1", "--class-work", tmp_path / "work")
    return lambda port=None: driver.lab_server(*options, port=port)


def kept(folder, lesson="coverage-gap"):
    """Return the tasks that the teacher's computer holds, by listed name."""
    files = [SavedWork.read(it.read_bytes(), it.name) for it in folder.glob(f"work/*/{lesson}.*.json")]
    return {it.listed_as: it.tasks for it in files}


def give_name(page, name):
    page.locator(".ml-badge").get_by_label("Your name").fill(name)
    page.get_by_role("button", name="That is me").click()


def answer(page, number):
    page.locator("[data-draft=legs] input").fill(str(number))
    page.locator("[data-draft=legs] input").press("Enter")


def download(page):
    with page.expect_download() as started:
        page.locator(".ml-lost").get_by_role("button", name="Download my work").click()
    return started.value


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has a prepared parent, and limits on a running process")
def test_a_full_disk_and_the_death_of_any_process_lose_no_answer(learner, start, tmp_path):
    page, essay = learner.page, "é" * 5000
    with start() as server:
        teacher = learner.context.new_page()
        teacher.goto(f"{server.url}teacher?key={classroom_keys().teacher_key}")
        learner.open(server, "short", f"?token={classroom_keys().token}")
        give_name(page, "Learner A")
        answer(page, 8)
        expect(page.locator("[data-draft=legs]")).to_contain_text("too high")
        expect(page.locator(".ml-delivery")).to_have_text(HAS_IT)
        assert kept(tmp_path)["Learner A"]["legs"]["answer"] == "8"

        process = psutil.Process(server.process.pid)
        unlimited = process.rlimit(psutil.RLIMIT_FSIZE)
        process.rlimit(psutil.RLIMIT_FSIZE, (20_000, unlimited[1]))  # the system now refuses to write the essay
        page.locator("textarea").fill(essay)
        expect(page.locator(".ml-badge")).to_contain_text("cannot save your work")
        expect(page.locator(".ml-delivery")).to_have_text("Your latest work is not sent.")
        expect(teacher.get_by_role("alert")).to_contain_text("The latest work of 1 learner is not here.")
        assert server.log().count("Nothing new can be saved") == 1
        assert kept(tmp_path)["Learner A"].keys() == {"legs"}
        process.rlimit(psutil.RLIMIT_FSIZE, unlimited)
        expect(page.locator(".ml-delivery")).to_have_text(HAS_IT)
        assert kept(tmp_path)["Learner A"]["advice"] == {"draft": essay}
        expect(teacher.get_by_role("alert")).to_have_count(0)
        assert driver.accessibility_faults(teacher) == driver.accessibility_faults(page, ".ml-keeper") == []

        (kernel,) = server.kernels()
        (parent,) = [it for it in process.children() if it != kernel and "prepared" in " ".join(it.cmdline())]
        parent.kill()
        answer(page, 4)
        expect(page.locator("[data-draft=legs]")).to_contain_text("too low")
        kernel.kill()
        page.get_by_label("Fewer").check()
        page.get_by_role("button", name="Record my prediction").click()
        driver.wait_until(lambda: page.wait_for_timeout(50) or "answer" in kept(tmp_path)["Learner A"].get("guess", {}))
        reconnect(learner)
        expect(page.locator(".ml-compare")).to_contain_text("You predictedFewer")

        children = process.children(recursive=True)
        process.kill()
        driver.wait_until(lambda: not any(it.is_running() and it.status() != "zombie" for it in children))
        answer(page, 6)
        expect(page.locator(".ml-badge")).to_contain_text("not answering")
        expect(teacher.get_by_role("alert")).to_contain_text("not up to date")
        teacher.close()
        file = download(page)
        assert file.suggested_filename == "coverage-gap-Learner-A.json"
        file.save_as(tmp_path / "handed-in" / "a.json")

    with start(server.port):
        reconnect(learner)
        expect(page.locator("[data-draft=legs]")).to_contain_text("Right")
        expect(page.locator("textarea")).to_have_value(essay)
        expect(page.locator(".ml-delivery")).to_have_text(HAS_IT)
        page.goto("about:blank")
    marker = Marker(tmp_path)
    (sent,), (handed_in,) = (marker.grades(tmp_path / it).scripts for it in ("work", "handed-in"))
    assert sent.saved.tasks == handed_in.saved.tasks
    assert (handed_in.learner, handed_in.marks, handed_in.wrong_answers) == (
        "Learner A",
        {"legs": 1},
        {"legs": ["8", "4"]},
    )
    learner.errors.clear()  # the browser logs every failed connection


def test_learners_share_a_computer_and_the_first_has_what_the_release_kept(learner, start, tmp_path):
    page, released = learner.page, RELEASED.read_text(encoding="utf-8")
    with start() as server:
        page.goto(f"{server.url}join?token={classroom_keys().token}")
        page.evaluate("(text) => localStorage.setItem('mosquito-lab:/:spraying', text)", released)
        page.goto(server.url)
        give_name(page, "Learner A")
        code = page.locator(".ml-badge-more p").inner_text().removeprefix("Your code is ")[:7]
        expect(page.locator(".ml-delivery")).to_have_text(HAS_IT)
        assert kept(tmp_path, "spraying")["Learner A"].keys() == json.loads(released)["tasks"].keys()
        assert driver.accessibility_faults(page) == []

        learner.open(server, "short")
        answer(page, 6)
        expect(page.locator(".ml-progress")).to_contain_text("1 of 3 done")
        home = learner.context.new_page()
        home.goto(server.url)
        page.get_by_role("button", name="Not me").click()
        with page.expect_navigation():
            page.get_by_role("button", name="Start as a new learner").click()
        learner.wait_for_plots()
        expect(home.get_by_role("button", name="I have a code")).to_be_visible()
        home.close()
        expect(page.locator("[data-draft=legs] input")).to_have_value("")
        assert "Learner A" not in page.content()
        give_name(page, "Learner A")
        answer(page, 2)
        expect(page.locator(".ml-delivery")).to_have_text(HAS_IT)
        assert {name: it["legs"]["answer"] for name, it in kept(tmp_path).items()} == {
            "Learner A": "6",
            "Learner A (2)": "2",
        }

        page.get_by_role("button", name="Not me").click()
        page.get_by_label("Your code").fill("000000")
        page.keyboard.press("Enter")
        expect(page.locator(".ml-badge")).to_contain_text("Nobody has used that code")
        page.get_by_label("Your code").fill(code)
        with page.expect_navigation():
            page.keyboard.press("Enter")
        learner.wait_for_plots()
        expect(page.locator("[data-draft=legs] input")).to_have_value("6")

        page.evaluate(
            "() => { Storage.prototype.setItem = () => { throw new DOMException('', 'QuotaExceededError') } }"
        )
        page.locator("textarea").fill("Words that the browser will not store")
        expect(page.locator(".ml-keeper")).to_contain_text("This browser will not save your work.")
        server.kernels()[-1].kill()
        expect(page.locator(".ml-lost")).to_contain_text("Your work is not saved.")
        page.get_by_text("My work", exact=True).click()
        assert "saved in this browser" not in page.locator("body").inner_text()
        assert "will not store" in download(page).path().read_text(encoding="utf-8")
        assert "will not store" in kept(tmp_path)["Learner A"]["advice"]["draft"]
        page.goto("about:blank")
    learner.errors.clear()  # the browser logs the dead kernel
