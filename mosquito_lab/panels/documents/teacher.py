"""What a teacher prints: answer keys and worksheets."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from ...core.language import say
from ...core.text import figure, listing
from ...core.version import __version__
from ...course.catalog import TOPICS, notebooks_in, outline
from ...course.goals import GoalTask, named_setting
from ...course.tasks import ChoiceTask, NumberTask, PredictionTask, Task, with_unit
from ..lesson.notebook import lessons_in
from ..rendering import render

Sheets = Mapping[str, Sequence[Task]]


def tasks_in(folder: Path) -> dict[str, list[Task]]:
    """Run a teacher's notebooks, and return the tasks that they show, by lesson."""
    found: dict[str, dict[str, Task]] = {}
    for notebook in notebooks_in(folder):
        for lesson in lessons_in(notebook):
            tasks = {name: record.given for name, record in lesson._work.records.items()}
            found.setdefault(lesson._topic.name, {}).update(tasks)
    return {name: list(found[name].values()) for name in TOPICS if name in found}


def write_keys(out: Path, lessons: Path | None, learner: str = "") -> list[Path]:
    """Write each lesson's answer key and blank worksheet. A ``learner`` gets their own assignment's numbers."""
    sheets: Sheets = tasks_in(lessons) if lessons else {name: list(outline(name).tasks.values()) for name in TOPICS}
    out.mkdir(parents=True, exist_ok=True)
    written = []
    for name, given in sheets.items():
        tasks = [task.for_learner(learner) for task in given]
        for part, answers in (("key", [_answer(task) for task in tasks]), ("worksheet", None)):
            page = render(
                "sheet.html", topic=TOPICS[name], tasks=tasks, answers=answers, learner=learner, version=__version__
            )
            written.append(out / f"{name}-{part}.html")
            written[-1].write_text(page, encoding="utf-8")
    return written


def _answer(task: Task) -> str:
    if isinstance(task, NumberTask):
        margin = task.tolerance * (abs(task.key) or 1)
        answer, low, high = with_unit(task.key, task.unit), figure(task.key - margin), figure(task.key + margin)
        return say("{answer} (accept {low} to {high})", answer=answer, low=low, high=high) if margin else answer
    if isinstance(task, ChoiceTask):
        return task.choices[task.key]
    if isinstance(task, GoalTask):
        solved = task.scenario.replace(**task.settings)
        return listing(named_setting(solved, name) for name in task.settings)
    if isinstance(task, PredictionTask):
        return say("Not marked. {result}", result=task.result)
    return say("Not marked automatically.")
