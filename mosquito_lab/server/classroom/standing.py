"""Where each learner stands in a lesson, and the rule that says who is stuck."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...core.language import say
from ...course.steps import OPENING
from .register import Card
from .session import Visit

STUCK_TRIES = 3
STUCK_MINUTES = 5


@dataclass(frozen=True)
class Standing:
    """``tasks`` says, for each of the lesson's tasks, "done", "tried" or "open". ``stuck`` is the reason, if she is."""

    card: Card
    step: str
    here: bool
    tasks: Sequence[str]
    stuck: str

    @property
    def done(self) -> int:
        return self.tasks.count("done")


def standing_of(card: Card, progress: Mapping[str, Any], visit: Visit | None, now: float) -> Standing:
    """Place a person. ``progress`` comes from `judging`, and ``visit`` is hers if she has this lesson open."""
    own, tasks = progress["people"][card.id], progress["tasks"]
    step = own["step"] if own["step"] in dict(progress["steps"]) else OPENING
    results = [own["tasks"].get(task["name"], (False, 0)) for task in tasks]
    states = ["done" if done else "tried" if tries else "open" for done, tries in results]
    unfinished = [
        (task, tries)
        for task, (done, tries) in zip(tasks, results, strict=True)
        if not done and task["number"].partition(".")[0] == step
    ]
    stuck = _why_stuck(unfinished, now - max(own["changed"], visit.since)) if visit else ""
    return Standing(card, step, visit is not None, states, stuck)


def _why_stuck(unfinished: Sequence[tuple[Mapping[str, Any], int]], idle_seconds: float) -> str:
    for task, tries in unfinished:
        if task["marked"] and tries >= STUCK_TRIES:
            return say("Task {number} is still wrong after {tries} tries.", number=task["number"], tries=tries)
    if unfinished and (minutes := int(idle_seconds // 60)) >= STUCK_MINUTES:
        number = unfinished[0][0]["number"]
        return say(
            "Task {number} is not done, and nothing has changed for {minutes} minutes.", number=number, minutes=minutes
        )
    return ""
