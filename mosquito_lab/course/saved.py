"""The stored forms of a learner's work: the file, which is also what the browser keeps, and the share link."""

import json
from dataclasses import asdict, dataclass, field
from typing import Any, NoReturn
from urllib.parse import parse_qs, urlencode

from ..core.language import say
from .released import RELEASED_TASKS
from .work import MOST_EARLIER, MOST_NAME_LETTERS

FORMAT = "mosquito-lab-work"
FORMAT_VERSION = 2
LINK_VERSION = 1
MOST_BYTES = 2_000_000
_ANSWER_PARTS = {
    "answer": str | dict,
    "draft": str,
    "attempts": int,
    "help": int,
    "earlier": list,
    "solution_before": int,
}
_PARTS = {"lesson": str, "learner": str, "assignment": bool, "tasks": dict, "panels": dict, "step": str, "shown": list}
_MOST_STEP_LETTERS = 40


@dataclass(frozen=True)
class SavedWork:
    """``tasks`` holds what was given for each task, and ``panels`` what was changed in each panel.

    ``step`` is the label of the step that the learner was on, and ``shown`` names the tasks that her page showed.
    Only a teacher's computer sets ``listed_as``: her name on the class list, which leaves her numbers as they are.
    """

    lesson: str
    learner: str = ""
    assignment: bool = False
    tasks: dict[str, dict[str, Any]] = field(default_factory=dict)
    panels: dict[str, dict[str, Any]] = field(default_factory=dict)
    step: str = ""
    shown: list[str] = field(default_factory=list)
    listed_as: str = ""

    def text(self, indent: int | None = None) -> str:
        parts = {name: part for name, part in asdict(self).items() if part or name in _PARTS}
        return json.dumps({"format": FORMAT, "format_version": FORMAT_VERSION, **parts}, indent=indent)

    @classmethod
    def read(cls, content: str | bytes, name: str) -> "SavedWork":
        """Read stored work, or raise a ValueError that starts with its ``name``."""
        if len(content) > MOST_BYTES:
            raise ValueError(say("{name} is too large to be a file of saved work.", name=name))
        try:
            found = _json(content)
        except ValueError:
            if FORMAT not in str(content):
                raise ValueError(say("{name} is not a file of saved work from mosquito_lab.", name=name)) from None
            raise ValueError(say("{name} is damaged: it has been cut short or edited.", name=name)) from None
        if not isinstance(found, dict) or found.get("format") != FORMAT:
            raise ValueError(say("{name} is not a file of saved work from mosquito_lab.", name=name))
        _require_version(found.get("format_version"), FORMAT_VERSION, name)
        from_version_1 = found["format_version"] == 1
        if from_version_1:
            found |= {"step": "", "shown": list(RELEASED_TASKS.get(str(found.get("lesson")), ()))}
        for part, kind in _PARTS.items():
            if not isinstance(found.get(part), kind) or not _fits(part, found[part]):
                raise ValueError(say("{name} is damaged: its “{part}” is missing or unreadable.", name=name, part=part))
        if not isinstance(listed_as := found.get("listed_as", ""), str):
            raise ValueError(
                say("{name} is damaged: its “{part}” is missing or unreadable.", name=name, part="listed_as")
            )
        if max(len(found["learner"]), len(listed_as)) > MOST_NAME_LETTERS:
            raise ValueError(say("{name} is damaged: the learner's name is too long.", name=name))
        for task, parts in found["tasks"].items():
            if not isinstance(parts, dict) or not all(
                isinstance(value, _ANSWER_PARTS.get(part, ())) and _fits(part, value) for part, value in parts.items()
            ):
                raise ValueError(say("{name} is damaged: the answer to “{task}” is unreadable.", name=name, task=task))
        for panel, state in found["panels"].items():
            if not isinstance(state, dict):
                raise ValueError(
                    say("{name} is damaged: the settings of “{panel}” are unreadable.", name=name, panel=panel)
                )
        if from_version_1:
            found["tasks"] = {task: _from_version_1(parts) for task, parts in found["tasks"].items()}
        return cls(**{part: found[part] for part in _PARTS}, listed_as=listed_as)


def _fits(part: str, value: Any) -> bool:
    """Say whether a part that is of the right type also holds what it should."""
    match part:
        case "step":
            return len(value) <= _MOST_STEP_LETTERS
        case "shown":
            return all(isinstance(it, str) for it in value)
        case "earlier":
            return len(value) <= MOST_EARLIER and all(isinstance(it, str | dict | None) for it in value)
        case "attempts" | "help" | "solution_before":
            return 0 <= value < 10**9
    return True


def _from_version_1(parts: dict[str, Any]) -> dict[str, Any]:
    """Add the little that version 1 tells of a task's past. It kept only the last answer.

    The solution could not be opened after a right answer. So with one try, either the solution came first or that try
    was wrong, and both cost the first-try mark.
    """
    if parts.get("help", 0) >= 2 and parts.get("attempts", 0) <= 1:
        return parts | {"solution_before": 1}
    return parts


def share_query(panel: str, state: dict[str, Any]) -> str:
    """Return the end of a link that opens a panel as it stands. It holds nothing about the learner or the server."""
    return "?" + urlencode({"v": LINK_VERSION, "panel": panel, "scenario": json.dumps(state, separators=(",", ":"))})


def read_share_query(query: str) -> tuple[str, dict[str, Any]] | None:
    """Return the panel and the state that a link carries, if it carries any."""
    fields = {name: values[-1] for name, values in parse_qs(query.removeprefix("?")).items()}
    if "panel" not in fields and "scenario" not in fields:
        return None
    version = fields.get("v", "")
    _require_version(int(version) if version.isdecimal() else None, LINK_VERSION, say("The link"))
    try:
        panel, state = fields["panel"], _json(fields["scenario"])
    except (KeyError, ValueError):
        state = None
    if not isinstance(state, dict):
        raise ValueError(say("The link is damaged: part of it may have been lost in copying."))
    return panel, state


def _require_version(version: object, newest: int, name: str) -> None:
    if type(version) is not int or version < 1:
        raise ValueError(say("{name} is damaged: it does not say which version it is.", name=name))
    if version > newest:
        raise ValueError(
            say(
                "{name} comes from a newer mosquito_lab (format {version}). Update this one to open it.",
                name=name,
                version=version,
            )
        )


def _json(content: str | bytes) -> Any:
    def refuse(word: str) -> NoReturn:
        raise ValueError(f"{word} is not a number")

    try:
        found = json.loads(content, parse_constant=refuse)
        json.dumps(found, ensure_ascii=False, allow_nan=False).encode()  # half a character could not be shown
    except RecursionError:
        raise ValueError("nested too deeply") from None
    return found
