"""Find the English in each kind of source file."""

import ast
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import jinja2
from jinja2 import nodes

from ..widgets.assets import script_messages

_TEXTS_OF = {"say": 1, "phrase": 1, "say_count": 2}
"""How many of a call's first arguments are English."""
_DECLARATIONS = {"number", "share", "integer", "series", "choice", "flag", "reuse"}
_DECLARED_TEXTS = {"label", "doc", "source", "unit", "unset", "section", "options"}
_RECORDS = {
    "Output": {"long_name": 0, "units": 1},
    "Preset": {"label": 0, "source": 2},
    "Formula": {"text": 0, "meaning": 1, "words": 2},
}
"""The text arguments of each record, by name and by position."""
_GLUED_SCRIPT = re.compile(r"""\bsay\(\s*(`|(["'])(?:\\.|(?!\2).)*\2\s*\+|[\w.]+\s*\+)""")


class Message(NamedTuple):
    """English to translate: one text, or a singular and a plural."""

    forms: tuple[str, ...]


class Fault(NamedTuple):
    """A message that is put together as the program runs, so that no catalogue can hold it."""

    line: int


Found = Iterator[Message | Fault]


def in_python(path: Path) -> Found:
    tree = ast.parse(path.read_text(encoding="utf-8"))
    wanted = [node for node in ast.walk(tree) if isinstance(node, ast.Call | ast.Assign | ast.AnnAssign)]
    for node in sorted(wanted, key=lambda node: (node.lineno, node.col_offset)):
        if isinstance(node, ast.Call):
            yield from _in_call(node)
        elif "formulas" in map(_name, node.targets if isinstance(node, ast.Assign) else [node.target]):
            yield from _literals(node.value)


def _name(node: ast.expr) -> str:
    return getattr(node, "id", None) or getattr(node, "attr", "")


def _in_call(call: ast.Call) -> Found:
    name, named = _name(call.func), {keyword.arg: keyword.value for keyword in call.keywords}
    if name in _TEXTS_OF:
        texts = call.args[: _TEXTS_OF[name]]
        if any(map(_is_glued, texts)):
            yield Fault(call.lineno)
        elif name != "say_count":
            yield from _literals(*texts)
        elif len(forms := [it.value for it in texts if isinstance(it, ast.Constant)]) == 2:
            yield Message(tuple(map(str, forms)))
    elif name in _DECLARATIONS:
        yield from _literals(*(value for key, value in named.items() if key in _DECLARED_TEXTS))
    elif name in _RECORDS:
        for key, place in _RECORDS[name].items():
            yield from _literals(call.args[place] if place < len(call.args) else named.get(key))


def _alternatives(node: ast.expr | None) -> list[ast.expr | None]:
    """Return the expressions that one may stand for: either side of an ``if`` or ``or``, or a collection's values."""
    match node:
        case ast.IfExp():
            parts = [node.body, node.orelse]
        case ast.BoolOp() | ast.Dict():
            parts = node.values
        case ast.Tuple() | ast.List():
            parts = node.elts
        case _:
            return [node]
    return [leaf for part in parts for leaf in _alternatives(part)]


def _literals(*expressions: ast.expr | None) -> Found:
    for leaf in (leaf for expression in expressions for leaf in _alternatives(expression)):
        if isinstance(leaf, ast.Constant) and isinstance(leaf.value, str):
            yield Message((leaf.value,))


def _is_glued(expression: ast.expr) -> bool:
    return any(
        isinstance(leaf, ast.JoinedStr | ast.BinOp)
        or (isinstance(leaf, ast.Call) and _name(leaf.func) in ("format", "join"))
        for leaf in _alternatives(expression)
    )


def in_template(path: Path) -> Found:
    for call in jinja2.Environment().parse(path.read_text(encoding="utf-8")).find_all(nodes.Call):
        name = getattr(call.node, "name", None) or getattr(call.node, "attr", "")
        texts = [_branches(text) for text in call.args[: _TEXTS_OF.get(name, 0)]]
        if any(isinstance(it, nodes.Concat | nodes.Add | nodes.Mod) for branches in texts for it in branches):
            yield Fault(call.lineno)
            continue
        literals = [[it.value for it in branches if isinstance(it, nodes.Const)] for branches in texts]
        yield from map(Message, zip(*literals, strict=False))


def _branches(node: nodes.Node | None) -> list[nodes.Node | None]:
    match node:
        case nodes.CondExpr():
            return _branches(node.expr1) + _branches(node.expr2)
        case nodes.Or():
            return _branches(node.left) + _branches(node.right)
    return [node]


def in_script(path: Path) -> Found:
    script = path.read_text(encoding="utf-8")
    yield from (Fault(script.count("\n", 0, glued.start()) + 1) for glued in _GLUED_SCRIPT.finditer(script))
    yield from (Message((text,)) for text in script_messages(script))


def in_notebook(path: Path) -> Found:
    for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]:
        if cell["cell_type"] == "markdown":
            yield Message(("".join(cell["source"]).strip(),))


READERS = {
    ".py": in_python,
    ".html": in_template,
    ".svg": in_template,
    ".j2": in_template,
    ".js": in_script,
    ".ipynb": in_notebook,
}
