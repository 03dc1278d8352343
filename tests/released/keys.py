"""Record every key and mark of the installed package. Run it once against a release, to make its ``keys.json``."""

import json
import sys
from pathlib import Path

from mosquito_lab.course.catalog import TOPICS, outline
from mosquito_lab.course.grading import grade

STORED = Path(__file__).parents[1] / "course" / "saved-work"


def versions(lesson):
    """Yield each marked task, and each of the versions that an assignment may give in its place."""
    for name, task in outline(lesson).tasks.items():
        if task.marked:
            yield name, task
            yield from ((f"{name} {number}", make()) for number, make in enumerate(task.versions, 1))


def described(task):
    if task.kind == "goal":
        return {"key": task.key, "free": sorted(task.settings)}
    return {"key": task.key} | ({"tolerance": task.tolerance} if task.kind == "number" else {})


def marks():
    scripts = grade(STORED, lambda lesson: list(outline(lesson).tasks.values())).scripts
    return {script.lesson: script.marks for script in scripts}


if __name__ == "__main__":
    keys = {lesson: {name: described(task) for name, task in versions(lesson)} for lesson in TOPICS}
    json.dump({"keys": keys, "marks": marks()}, sys.stdout, indent=1, default=float)
