"""What saved work remembers of each task's past, and what becomes of version 1."""

import json
from pathlib import Path

import pytest

from mosquito_lab.course.catalog import outline
from mosquito_lab.course.released import RELEASED_TASKS
from mosquito_lab.course.saved import SavedWork
from mosquito_lab.course.tasks import NumberTask
from mosquito_lab.course.work import MOST_EARLIER, Work

TEN = NumberTask("ten", "Ten?", answer=10, hint="Count.", solution="It is 10.")


def opened(text, tasks=(TEN,)):
    saved, work = SavedWork.read(text, "file"), Work()
    for task in tasks:
        work.add(task)
    work.restore(saved.learner, saved.tasks, saved.shown)
    return work


def text_of(work):
    return SavedWork("coverage-gap", tasks=work.saved(), shown=work.shown).text()


def after(moves, work=None, task=TEN):
    """Make each move, closing and opening the work in between."""
    work = work or opened(SavedWork("coverage-gap").text(), [task])
    for move in moves:
        work.ask_for_help(task.name) if move == "help" else work.submit(task.name, move)
        work = opened(text_of(work), [task])
    return work.records[task.name]


def version_1(tasks):
    parts = {"lesson": "coverage-gap", "learner": "", "assignment": False, "tasks": tasks, "panels": {}}
    return json.dumps({"format": "mosquito-lab-work", "format_version": 1, **parts})


@pytest.mark.parametrize(
    ("moves", "first_try", "wrong", "solution"),
    [
        ([], False, [], False),
        (["10"], True, [], False),
        (["help", "10"], True, [], False),
        (["help", "help", "10"], False, [], True),
        (["3", "4", "10"], False, ["3", "4"], False),
        (["10", "3", "help", "help"], True, ["3"], True),
        (["3" + " " * 3000, "10"], None, [], False),
    ],
)
def test_a_record_knows_its_past(moves, first_try, wrong, solution):
    record = after(moves)
    assert (record.first_try, record.wrong_answers, record.solution_opened) == (first_try, wrong, solution)


def test_the_first_and_the_latest_answers_are_kept():
    record = after([str(it) for it in range(100, 130)])
    assert record.earlier == ["100", *map(str, range(130 - MOST_EARLIER, 129))]
    assert record.attempts == 30


def test_an_earlier_goal_keeps_only_what_was_changed_and_is_judged_the_same():
    goal = next(task for task in outline("coverage-gap").tasks.values() if task.kind == "goal")
    record = after([goal.key, goal.scenario.values(), goal.key], task=goal)
    assert (record.earlier, record.first_try, record.wrong_answers) == ([dict(goal.settings), {}], True, [{}])


@pytest.mark.parametrize(
    ("parts", "then", "first_try"),
    [
        ({"answer": "10", "attempts": 1, "help": 1}, [], True),
        ({"answer": "10", "attempts": 1, "help": 2}, [], False),
        ({"help": 2}, ["10"], False),
        ({"answer": "3", "attempts": 1}, ["10"], False),
        ({"answer": "10", "attempts": 2}, [], None),
        ({"answer": "10", "attempts": 2}, ["10"], None),
    ],
)
def test_version_1_gives_a_first_try_only_where_it_is_known(parts, then, first_try):
    assert after(then, opened(version_1({"ten": parts}))).first_try is first_try


def test_released_work_keeps_its_list_of_tasks_until_a_new_task_is_answered():
    work = opened(version_1({"measure-the-gap": {"answer": "37", "attempts": 1}}))
    work.rename("Learner A")
    assert opened(text_of(work)).shown == list(RELEASED_TASKS["coverage-gap"])
    work.submit("ten", "10")
    assert work.shown == opened(version_1({})).shown == ["ten"]


def test_the_released_names_are_those_of_the_release():
    keys = json.loads((Path(__file__).parents[1] / "released" / "0.1.0" / "keys.json").read_bytes())["keys"]
    assert {lesson: tuple(it for it in tasks if " " not in it) for lesson, tasks in keys.items()} == RELEASED_TASKS


@pytest.mark.parametrize(
    "parts",
    [
        {"shown": [1]},
        {"step": 3},
        {"step": "3" * 100},
        {"tasks": {"ten": {"earlier": [3]}}},
        {"tasks": {"ten": {"earlier": ["3"] * (MOST_EARLIER + 1)}}},
        {"tasks": {"ten": {"attempts": 10**30}}},
    ],
)
def test_unreadable_new_parts_are_refused(parts):
    with pytest.raises(ValueError, match="file is damaged"):
        SavedWork.read(SavedWork("coverage-gap", **parts).text(), "file")
