import nbformat
from playwright.sync_api import expect

from mosquito_lab.server.keys import classroom_keys
from tests.browser import driver

COUNTER = """import ipywidgets
button = ipywidgets.Button(description="0 clicks")
button.on_click(lambda _: setattr(button, "description", f"{int(button.description[0]) + 1} clicks"))
button"""


def click(page, clicks):
    page.get_by_role("button", name=f"{clicks} clicks").click(timeout=90_000)
    expect(page.get_by_role("button", name=f"{clicks + 1} clicks")).to_be_visible()


def test_a_class_joins_fills_the_room_and_comes_back_after_a_restart(browser, tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "data"))
    monkeypatch.setenv("MOSQUITO_LAB_MAX_LEARNERS", "1")
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(COUNTER)]), tmp_path / "tiny.ipynb")
    options = (tmp_path, "--classroom", "--ip", "127.0.0.1", "--lesson", "tiny")
    first, late = driver.Learner(browser, driver.PHONE), driver.Learner(browser, driver.PHONE)
    with driver.lab_server(*options) as server:
        token, lesson = classroom_keys().token, f"{server.url}voila/render/tiny.ipynb?cattle=3"
        first.page.goto(lesson)
        expect(first.page.locator("h1")).to_have_text("Ask your teacher for the link")
        for typed in ("wrong", token.upper()):
            assert first.page.get_by_role("alert").count() == (typed != "wrong")
            first.page.get_by_label("Access token").fill(typed)
            with first.page.expect_navigation(timeout=90_000):
                first.page.get_by_role("button", name="Join the class").click()
        click(first.page, 0)
        assert first.page.url == lesson

        late.page.goto(f"{server.url}join?token={token}")
        expect(late.page.locator(".join")).to_contain_text(token)
        expect(late.page.locator(".join svg")).to_be_visible()
        assert late.page.evaluate("document.documentElement.scrollWidth") <= driver.PHONE["width"]
        assert late.page.goto(lesson).status == 503
        expect(late.page.locator("h1")).to_have_text("Sorry, the room is full")
        late.close()
        click(first.page, 1)
        assert first.page.reload().status == 200
        click(first.page, 0)

    with driver.lab_server(*options, port=server.port):
        assert first.page.reload().status == 200
        click(first.page, 0)
        first.close()
    assert first.outside == late.outside == []
