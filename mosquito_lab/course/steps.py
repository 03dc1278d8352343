"""How a notebook falls into steps. The screen, the keys and the worksheets all take their numbers from here."""

import ast
import json
import re
import string
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ..core.language import say

OPENING = "0"
"""The label of the step that comes before the first heading."""
_HEADING = re.compile(r"## +(?:(?P<number>\d{1,3})[.)] +)?(?P<title>.*?)[ #]*")
_FENCE = re.compile(r" {0,3}(```|~~~)")


class Part(NamedTuple):
    """What a cell shows when it holds only a line such as ``lesson.panel("cattle")``."""

    variable: str
    kind: str
    name: str


class Cell(NamedTuple):
    """A notebook's cell, or the piece of one that lies in one step. ``position`` counts the notebook's cells from 0."""

    position: int
    kind: str
    source: str

    @property
    def part(self) -> Part | None:
        match self.statements():
            case [ast.Expr(ast.Call(ast.Attribute(ast.Name(variable), kind), [ast.Constant(str(name))], []))]:
                return Part(variable, kind, name) if kind in ("panel", "task") else None
        return None

    def statements(self) -> list[ast.stmt]:
        """Return the cell's Python. Prose has none, and nor has a cell that only IPython can read."""
        try:
            return ast.parse(self.source).body if self.kind == "code" else []
        except (SyntaxError, ValueError):
            return []


@dataclass(frozen=True)
class Step:
    """A ``##`` heading and the cells under it. Its ``label`` is the heading's own number, or else a letter."""

    label: str
    title: str
    cells: list[Cell] = field(default_factory=list)


def steps_of(cells: Iterable[tuple[str, str]]) -> list[Step]:
    """Divide cells, each given as its kind and its source, into steps.

    Examples
    --------
    >>> cells = [("code", "x = 1"), ("markdown", "## 4. Cattle"), ("markdown", "The end.\\n\\n## Sandbox")]
    >>> [(step.label, step.title, len(step.cells)) for step in steps_of(cells)]
    [('0', 'Start', 1), ('4', 'Cattle', 2), ('A', 'Sandbox', 1)]
    """
    steps, letters = [Step(OPENING, say("Start"))], _letters()
    for position, (kind, source) in enumerate(cells):
        for heading, text in _at_headings(source) if kind == "markdown" else [(None, source)]:
            if heading:
                free = heading["number"] and all(step.label != heading["number"] for step in steps)
                steps.append(Step(heading["number"] if free else next(letters), heading["title"]))
            if text.strip():
                steps[-1].cells.append(Cell(position, kind, text))
    return steps


def read_steps(notebook: Path) -> list[Step]:
    """Return a notebook's steps, with its prose in the current language where the catalogue has it."""
    try:
        cells = [(cell["cell_type"], "".join(cell["source"])) for cell in json.loads(notebook.read_bytes())["cells"]]
    except (ValueError, KeyError, TypeError):
        raise ValueError(say("{name} is not a readable notebook.", name=notebook.name)) from None
    return steps_of((kind, say(source.strip()) if kind == "markdown" else source) for kind, source in cells)


def _at_headings(markdown: str) -> Iterator[tuple[re.Match[str] | None, str]]:
    """Cut prose before each heading that is not inside a block of code."""
    heading, lines, fenced = None, list[str](), False
    for line in markdown.splitlines():
        fenced ^= bool(_FENCE.match(line))
        if not fenced and (found := _HEADING.fullmatch(line)):
            yield heading, "\n".join(lines)
            heading, lines = found, []
        lines.append(line)
    yield heading, "\n".join(lines)


def _letters() -> Iterator[str]:
    for length in range(1, 1000):
        yield from (letter * length for letter in string.ascii_uppercase)
