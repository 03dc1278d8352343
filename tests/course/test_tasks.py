import pytest

import mosquito_lab as ml
from mosquito_lab.course.catalog import TOPICS, outline
from mosquito_lab.course.released import RELEASED_TASKS
from mosquito_lab.course.work import Work

EVERY_TASK = [(lesson, name) for lesson in TOPICS for name in outline(lesson).tasks]


def passes(task, answer):
    try:
        return task.check(answer).passed
    except ValueError:
        return False


@pytest.mark.parametrize("lesson", RELEASED_TASKS)
def test_a_released_lesson_keeps_every_kind_of_task(lesson):
    tasks = outline(lesson).tasks.values()
    assert sum(task.marked for task in tasks) >= 8
    assert any(task.versions for task in tasks)
    assert {task.kind for task in tasks} == {"prediction", "goal", "number", "choice", "written"}


@pytest.mark.parametrize(("lesson", "name"), EVERY_TASK)
def test_the_key_passes_and_wrong_or_untouched_answers_fail(lesson, name):
    usual = outline(lesson).tasks[name]
    for task in (usual, *(make() for make in usual.versions)):
        assert task.name == name
        assert_sound(task, next((it for it in outline(lesson).stages.values() if usual in it.tasks), None))


def assert_sound(task, stage):
    assert passes(task, task.key)
    assert task.solution
    assert task.hint or task.kind == "prediction"
    if task.kind == "goal":
        assert not passes(task, stage.model.values())
        assert not passes(task, task.scenario.values())
        needed = {name for name, value in task.key.items() if value != getattr(stage.model, name)}
        assert needed <= set(stage.controls), "the goal needs a control that is not on the page"
        return
    assert not passes(task, "")
    if task.kind == "number":
        assert not any(passes(task, wrong) for wrong in (task.key * 2 + 1, task.key / 2 - 1, *task.slips))
        assert [task.check(slip).message for slip in task.slips] == list(task.slips.values())
    elif task.kind == "choice":
        assert [passes(task, pick) for pick in range(len(task.options))].count(True) == 1
    elif task.kind == "written":
        assert not passes(task, "Buy nets.")


def test_a_goal_refuses_overshoot_and_changes_to_other_settings():
    goal = outline("coverage-gap").tasks["halve-transmission"]
    assert "lower setting" in goal.check(goal.key | {"indoor_coverage": 0.9}).message
    assert "above the target" in goal.check(goal.key | {"indoor_coverage": 0.29}).message
    assert "Net kills before the bite" in goal.check(goal.key | {"indoor_kill_before_feeding": 0.9}).message


def test_number_tasks_recognise_common_slips():
    task = ml.NumberTask("mine", "How much?", answer=20, tolerance=0.05, unit="%")
    assert task.check("20,9").passed
    assert "fraction" in task.check("0.2").message
    assert "other part" in task.check("80").message
    assert "too high" in task.check("22").message
    assert "percentage" in ml.NumberTask("mine", "How much?", answer=0.2).check("20").message
    assert ml.NumberTask("mine", "How much?", answer=0).check("0.01").passed


def test_a_prediction_stands_and_help_comes_in_two_steps():
    work, tasks = Work(), outline("coverage-gap").tasks
    prediction, number = work.add(tasks["predict-non-user"]), work.add(tasks["measure-the-gap"])
    work.submit("predict-non-user", "1")
    work.submit("predict-non-user", "3")
    assert prediction.answer == "1"
    for step in (1, 2):
        work.ask_for_help("measure-the-gap")
        assert number.help == step
    with pytest.raises(ValueError, match="not a number"):
        work.submit("measure-the-gap", "lots")
    assert number.attempts == 0
