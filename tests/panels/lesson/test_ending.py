import json

import mosquito_lab as ml
from mosquito_lab.course.catalog import following
from mosquito_lab.course.saved import SavedWork
from tests.panels.lesson.test_desk import STORED


def short_lesson(**options):
    lesson = ml.Lesson("coverage-gap", **options)
    for name in ("predict-non-user", "recommendation"):
        lesson.task(name)
    return lesson, lesson.panel("ending")


def downloads(ending, monkeypatch, action):
    files = []
    monkeypatch.setattr(ending, "download", lambda name, content: files.append((name, content.decode())))
    ending.act(action)
    assert not ending.problem
    return files[0]


def test_the_ending_sets_the_prediction_beside_the_result_only_once_it_is_made():
    lesson, ending = short_lesson()
    result = lesson._work.records["predict-non-user"].task.result
    assert result not in ending.html
    lesson._work.submit("predict-non-user", "1")
    assert "It stays the same" in ending.html
    assert result in ending.html
    assert "You have done 1 of the 2 tasks." in ending.html


def test_her_advice_is_a_page_in_which_her_text_stays_text(monkeypatch):
    lesson, ending = short_lesson()
    assert "Download my advice" not in ending.html
    lesson._work.submit("recommendation", "Keep <b>the nets</b>. " * 8)
    for text in (ending.html, *(downloads(ending, monkeypatch, it)[1] for it in ("download", "answers"))):
        assert "Keep &lt;b&gt;the nets" in text


def test_old_work_opens_with_every_answer_in_sight():
    lesson, ending = short_lesson()
    text = (STORED / "version-1-coverage-gap.json").read_text(encoding="utf-8")
    lesson._desk._restore(SavedWork.read(text, "old"))
    dropped = json.loads(text)["tasks"].keys() - lesson._work.records.keys()
    assert len(dropped) > 10
    assert all(f'data-key="{name}"' in ending.html for name in dropped)
    assert ending.html.count("✓ Your answer") == 12


def test_the_next_lesson_is_one_that_the_teacher_has_kept(tmp_path, monkeypatch):
    assert f'href="{following("coverage-gap")[0].name}.ipynb"' in short_lesson()[1].html
    monkeypatch.chdir(tmp_path)
    (tmp_path / "coverage-gap.ipynb").touch()
    assert "ml-next" not in short_lesson()[1].html
    (tmp_path / "mesocosm.ipynb").touch()
    assert 'href="mesocosm.ipynb"' in short_lesson()[1].html
