"""Where a learner is in a served lesson, and the parts that are built as she reaches them."""

from collections.abc import Callable

import ipywidgets

from ...course.steps import OPENING
from ...course.work import Work
from ...widgets.html import Html
from ...widgets.problems import explain
from ...widgets.steps import Steps


class Stepper:
    """The page's address chooses the step. Where it names none, the learner's saved work does."""

    def __init__(self, work: Work) -> None:
        self._work = work
        self._labels: list[str] = []
        self._builders: dict[str, Callable[[], ipywidgets.Widget]] = {}
        self._built: dict[str, ipywidgets.Widget] = {}
        self._here = ""
        self.widget = Steps(self._visit, self._build)
        work.listen(self._follow)

    def add_step(self, label: str) -> None:
        self._labels += [label] * (label not in self._labels)

    def add_slot(self, name: str, build: Callable[[], ipywidgets.Widget]) -> None:
        self._builders[name] = build

    def suggest(self, step: str) -> None:
        self.widget.suggested = step

    def _visit(self, step: str) -> None:
        if step in self._labels:
            self._here = step
            self._follow()

    def _build(self, slot: str) -> ipywidgets.Widget:
        if slot not in self._built:
            try:
                self._built[slot] = self._builders[slot]()
            except Exception as error:
                self._built[slot] = refusal = Html()
                refusal.problem = explain(error)
        return self._built[slot]

    def _follow(self) -> None:
        work = self._work
        if self._here:
            work.go_to(self._here)
        elif work.restorations and not self.widget.suggested:  # what the browser kept has just arrived
            self.suggest(work.step if work.step in self._labels else OPENING)
        ticks = {label: [it.done for it in work.records.values() if it.step == label] for label in self._labels}
        self.widget.progress = {label: [sum(done), len(done)] for label, done in ticks.items()}
