"""The last panel of a lesson: what the learner thought, what she advises, and where to go next."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from ...core.version import __version__
from ...course.catalog import following, outline
from ...course.marking import answer_text
from ...course.saved import SavedWork
from ...course.topic import Topic
from ...course.work import Record, Work
from ...widgets.html import Action, Html
from ..documents.marks import own_copy
from ..kit.panel import Panel
from ..rendering import render

ENDING = "ending"


class Ending(Panel):
    """``saved`` returns the learner's work as a file would hold it."""

    def __init__(self, topic: Topic, work: Work, saved: Callable[[], SavedWork]) -> None:
        super().__init__()
        self._topic, self._work, self._saved = topic, work, saved
        self._next = _next_page(topic)
        self._earlier: list[Record] = []
        self._restorations = -1
        self.widget = Html(download=self._download, print=self._print, answers=self._answers).add_class("ml-ending")
        work.listen(self._draw)
        self._draw()

    def _draw(self) -> None:
        if self._restorations != self._work.restorations:
            self._restorations, self._earlier = self._work.restorations, self._no_longer_shown()
        self.widget.html = render(
            "ending.html",
            records=list(self._work.records.values()),
            earlier=[it for it in self._earlier if it.task.name not in self._work.records],
            answer_text=answer_text,
            next=self._next,
            **self._summary(),
        )

    def _summary(self) -> dict[str, Any]:
        records = self._work.records.values()
        return {
            "topic": self._topic,
            "work": self._work,
            "prediction": next((it for it in records if it.task.kind == "prediction"), None),
            "writing": [it for it in records if it.task.kind == "written"],
        }

    def _no_longer_shown(self) -> list[Record]:
        """Judge the saved answers to tasks that the lesson still has, and that this notebook leaves out."""
        saved, earlier = self._work.saved(), Work(self._work.assignment)
        for name in saved:
            if name not in self._work.records and (task := outline(self._topic.name).task(name)):
                earlier.add(task)
        earlier.restore(self._work.learner, saved)
        return [it for it in earlier.records.values() if it.answer is not None or it.draft]

    def _advice(self) -> str:
        return render("advice.html", version=__version__, **self._summary())

    def _download(self, _action: Action) -> None:
        self.widget.download(f"{self._topic.name}-advice.html", self._advice().encode())

    def _print(self, _action: Action) -> None:
        self.widget.print(self._advice())

    def _answers(self, _action: Action) -> None:
        self.widget.download(f"{self._topic.name}-answers.html", own_copy(self._saved(), self._work).encode())


def _next_page(topic: Topic) -> Topic | None:
    """A kernel runs in its notebook's folder, and a teacher may have left some lessons out of that."""
    present = {path.stem for path in Path().glob("*.ipynb")}
    return next((it for it in following(topic.name) if it.name in present or not present), None)
