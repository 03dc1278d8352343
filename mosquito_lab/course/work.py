"""A learner's answers in one lesson."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .tasks import Task, Verdict


@dataclass
class Record:
    """Where a learner stands with one task. ``help`` is 1 once the hint is shown, 2 with the solution."""

    task: Task
    answer: Any = ""
    draft: str = ""
    verdict: Verdict | None = None
    attempts: int = 0
    help: int = 0

    @property
    def done(self) -> bool:
        return self.verdict is not None and self.verdict.passed


class Work:
    """The records of the tasks that are on the page. Listeners hear of every change."""

    def __init__(self) -> None:
        self.records: dict[str, Record] = {}
        self._listeners: list[Callable[[], None]] = []

    def listen(self, listener: Callable[[], None]) -> None:
        self._listeners.append(listener)

    def add(self, task: Task) -> Record:
        """Return a task's record. A task redefined under the same name starts afresh."""
        if task.name not in self.records or self.records[task.name].task is not task:
            self.records[task.name] = Record(task)
            self._changed()
        return self.records[task.name]

    def submit(self, name: str, answer: Any) -> None:
        """Judge and record an answer. A prediction stands once made."""
        record = self.records[name]
        if record.done and record.task.kind == "prediction":
            return
        record.verdict = record.task.check(answer)
        record.answer = answer
        record.attempts += 1
        self._changed()

    def ask_for_help(self, name: str) -> None:
        """Show the hint, or the solution if the hint is already shown or there is none."""
        record = self.records[name]
        record.help = 1 if record.task.hint and not record.help else 2
        self._changed()

    def _changed(self) -> None:
        for listener in self._listeners:
            listener()
