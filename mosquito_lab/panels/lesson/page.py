"""A lesson page, as its notebook builds it."""

import importlib
import os
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import ipywidgets
from IPython import get_ipython
from IPython.display import display

from ...core.language import speaking
from ...course.catalog import find_topic, outline
from ...course.outline import Stage
from ...course.tasks import Task
from ...course.work import Work
from ...widgets.html import Html
from ...widgets.theme import Theme, box
from ..kit.task_card import TaskCard
from ..rendering import render
from .desk import Desk


class Lesson:
    """One learner's copy of a lesson. In a notebook, making it shows the title bar and progress.

    Progress counts the tasks that the notebook shows, so cells can be cut, moved or added freely.

    Parameters
    ----------
    name
        The lesson, such as ``"coverage-gap"``.
    assignment
        Hide the solutions, and give each learner their own numbers. ``mosquito-lab serve --assignment`` turns this
        on for every lesson.
    language
        The language of this lesson's panels and tasks, such as ``"en"``. Without it, a served lesson follows its
        page, and any other is in English.

    Examples
    --------
    >>> lesson = Lesson("coverage-gap")
    >>> panel = lesson.panel("who-is-protected")
    """

    def __init__(self, name: str, *, assignment: bool = False, language: str | None = None) -> None:
        with speaking(language) as self._language:
            self._open(name, assignment)

    def _open(self, name: str, assignment: bool) -> None:
        self._topic, self._outline = find_topic(name), outline(name)
        self._builders = importlib.import_module(f"..topics.{self._topic.folder}.lesson", __package__).PANELS
        self._work = Work(
            bool(self._topic.minutes) and (assignment or os.environ.get("MOSQUITO_LAB_ASSIGNMENT") == "1")
        )
        self._panels: dict[str, Any] = {}
        self._desk = desk = Desk(self._topic, self._work, list(self._outline.stages))
        if get_ipython():
            title = Html(render("title.html", topic=self._topic))
            display(box("ml-header", Theme(), desk.bar, title, desk.naming, desk.keeper))

    def panel(self, name: str) -> ipywidgets.Widget:
        """Return a panel, with the tasks that belong beside it."""
        if name not in self._panels:
            self._panels[name] = self._build(self._stage(name), name)
        return self._panels[name].widget

    def task(self, task: str | Task) -> ipywidgets.Widget:
        """Return one of the lesson's tasks, or a teacher's own, by itself.

        A goal is met with controls, so it brings a copy of its panel along.
        """
        task = self._task(task)
        if task.kind == "goal":
            stage = next(stage for stage in self._outline.stages.values() if task in stage.tasks)
            return self._build(replace(stage, tasks=[task]), f"task {task.name}").widget
        with speaking(self._language):
            return box("ml-lone-task", TaskCard([task], self._work).widget)

    def _stage(self, name: str) -> Stage:
        stages = self._outline.stages
        if name not in stages:
            raise ValueError(f"This lesson has no panel {name!r}. Its panels are: {', '.join(stages)}.")
        return stages[name]

    def _task(self, task: str | Task) -> Task:
        tasks = self._outline.tasks
        if isinstance(task, str):
            if task not in tasks:
                raise ValueError(f"This lesson has no task {task!r}. Its tasks are: {', '.join(tasks)}.")
            return tasks[task]
        if not isinstance(task, Task):
            raise TypeError(f"A task is a name, or one such as NumberTask(...), not {task!r}.")
        if tasks.get(task.name, task) is not task:
            raise ValueError(f"This lesson already has a task named {task.name!r}. Choose another name.")
        return task

    def _expect(self, step: str, parts: Sequence[tuple[str, str]] = ()) -> None:
        """Note that what follows lies in a step, and count the tasks of parts that will be built later."""
        self._work.being_laid_out = step
        with speaking(self._language):
            for kind, name in parts:
                for task in self._stage(name).tasks if kind == "panel" else [self._task(name)]:
                    self._work.add(task)

    def _build(self, stage: Stage, kept_as: str) -> Any:
        with speaking(self._language):
            panel = self._builders[stage.name](stage, self._work)
            self._desk.add(kept_as, panel)
        return panel
