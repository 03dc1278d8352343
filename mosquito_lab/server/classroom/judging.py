"""The program behind `Assistant`. It answers each line of JSON on its input with one on its output."""

import base64
import json
import os
import signal
import sys
import tempfile
from collections import defaultdict
from pathlib import Path, PurePosixPath
from typing import Any

from ...core.language import say, speaking
from ...course.catalog import TOPICS, notebook_folder, notebooks_in
from ...course.grading import LessonSummary, TaskSummary
from ...course.learners import together
from ...course.marking import Script
from ...course.steps import read_steps
from ...panels.documents import marks
from ...panels.documents.teacher import write_keys
from ...widgets.problems import explain

MOST_WRONG_ANSWERS = 3


class Judge:
    def __init__(self, folder: Path, lessons: Path | None) -> None:
        self._folder, self._lessons, self._marker = folder, lessons, marks.Marker(lessons)

    def progress(self, lesson: str) -> dict[str, Any]:
        """Return a lesson's steps, how the class did at its tasks, and where each person stands, by folder."""
        grades, layout = self._marker.grades(self._folder), self._marker.layout(lesson)
        by_person: dict[str, list[Script]] = defaultdict(list)
        for script in grades.scripts:
            if script.lesson == lesson and script.saved.listed_as:
                by_person[str(PurePosixPath(script.file).parent)].append(script)
        people, scripts = {}, []
        for person, files in by_person.items():
            latest = max(files, key=self._time)
            script = together([it for it in files if it.assignment == latest.assignment])
            tasks = {name: [it.done, it.attempts] for name, it in script.records.items()}
            people[person] = {"step": latest.saved.step, "changed": self._time(latest), "tasks": tasks}
            scripts.append((person, script))
        tasks_done = {it.task.name: it.scripts for it in LessonSummary(TOPICS[lesson], scripts).tasks}
        summaries = [
            TaskSummary(it, layout.numbers.get(it.name, ""), tasks_done.get(it.name, ())) for it in layout.tasks
        ]
        return {
            "steps": [[step.label, step.title] for step in read_steps(self._notebook(lesson))],
            "tasks": [_described(it) for it in summaries],
            "people": people,
            "refused": list(grades.refused),
        }

    def paper(self, name: str, person: str = "") -> str:
        """Return one of the class's documents, or one person's sheet, in base 64."""
        grades = self._marker.grades(self._folder)
        if not grades.scripts:
            raise ValueError(say("No work has arrived yet."))
        if person:
            content = marks.hand_back([it for it in grades.learners if it.folder == person]).encode()
        else:
            content = marks.CLASS_FILES[name](grades)
        return base64.b64encode(content).decode()

    def sheet(self, lesson: str, part: str) -> str:
        """Return a lesson's key or worksheet, in base 64."""
        own = self._lessons if self._notebook(lesson).parent == self._lessons else None
        with tempfile.TemporaryDirectory() as out:
            write_keys(Path(out), own, only=lesson)
            return base64.b64encode(Path(out, f"{lesson}-{part}.html").read_bytes()).decode()

    def _time(self, script: Script) -> float:
        try:
            return (self._folder / script.file).stat().st_mtime
        except FileNotFoundError:  # the teacher has just moved it, and will ask again
            return 0

    def _notebook(self, lesson: str) -> Path:
        own = notebooks_in(self._lessons) if self._lessons else []
        return next((it for it in own if lesson in self._marker._layouts_in(it)), notebook_folder() / f"{lesson}.ipynb")


def _described(summary: TaskSummary) -> dict[str, Any]:
    task = summary.task
    facts = {
        "name": task.name,
        "number": summary.number,
        "prompt": task.prompt,
        "kind": task.kind,
        "marked": task.marked,
    }
    if task.kind == "prediction":
        return facts | {"picks": list(summary.picks.items()), "result": vars(task)["result"]}
    return facts | {
        "varied": bool(task.versions) and any(script.assignment for _, script in summary.scripts),
        "right": summary.right,
        "tried": summary.right + summary.wrong,
        "mistaken": sum(bool(script.wrong_answers.get(task.name)) for _, script in summary.scripts),
        "wrong_answers": summary.wrong_answers[:MOST_WRONG_ANSWERS],
    }


def main(folder: str, lessons: str = "") -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server, which then ends this
    replies = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(2, 1)  # whatever a teacher's notebook prints must not be taken for a reply
    judge = Judge(Path(folder), Path(lessons) if lessons else None)
    for line in sys.stdin:
        request = json.loads(line)
        with speaking(request["language"]):
            try:
                reply = {"result": getattr(judge, request["job"])(**request["arguments"])}
            except Exception as error:
                reply = {"problem": explain(error)}
        print(json.dumps(reply), file=replies, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
