"""A lesson page, as its notebook builds it."""

import importlib
from dataclasses import replace
from typing import Any

import ipywidgets
from IPython import get_ipython
from IPython.display import display

from ..course.catalog import find_topic, outline
from ..course.outline import Stage
from ..course.tasks import Task
from ..course.work import Work
from ..widgets.html import Html
from ..widgets.theme import Theme, box
from .rendering import render
from .task_card import TaskCard


class Lesson:
    """One learner's copy of a lesson. In a notebook, making it shows the title bar and progress.

    Progress counts the tasks that the notebook shows, so cells can be cut, moved or added freely.

    Parameters
    ----------
    name
        The lesson, such as ``"coverage-gap"``.

    Examples
    --------
    >>> lesson = Lesson("coverage-gap")
    >>> panel = lesson.panel("who-is-protected")
    """

    def __init__(self, name: str) -> None:
        self._topic, self._outline = find_topic(name), outline(name)
        self._builders = importlib.import_module(f".topics.{self._topic.module}", __package__).PANELS
        self._work = Work()
        self._panels: dict[str, Any] = {}
        self._bar = Html().add_class("ml-bar")
        self._work.listen(self._draw_progress)
        self._draw_progress()
        if get_ipython():
            display(box("ml-header", Theme(), self._bar, Html(render("title.html", topic=self._topic))))

    def panel(self, name: str) -> ipywidgets.Widget:
        """Return a panel, with the tasks that belong beside it."""
        stages = self._outline.stages
        if name not in stages:
            raise ValueError(f"This lesson has no panel {name!r}. Its panels are: {', '.join(stages)}.")
        if name not in self._panels:
            self._panels[name] = self._build(stages[name])
        return self._panels[name].widget

    def task(self, task: str | Task) -> ipywidgets.Widget:
        """Return one of the lesson's tasks, or a teacher's own, by itself.

        A goal is met with controls, so it brings a copy of its panel along.
        """
        tasks = self._outline.tasks
        if isinstance(task, str):
            if task not in tasks:
                raise ValueError(f"This lesson has no task {task!r}. Its tasks are: {', '.join(tasks)}.")
            task = tasks[task]
        elif tasks.get(task.name, task) is not task:
            raise ValueError(f"This lesson already has a task named {task.name!r}. Choose another name.")
        if task.kind == "goal":
            stage = next(stage for stage in self._outline.stages.values() if task in stage.tasks)
            return self._build(replace(stage, tasks=[task])).widget
        return box("ml-lone-task", TaskCard([task], self._work).widget)

    def _build(self, stage: Stage) -> Any:
        return self._builders[stage.name](stage, self._work)

    def _draw_progress(self) -> None:
        self._bar.html = render("progress.html", topic=self._topic, records=list(self._work.records.values()))
