"""The scripts and styles behind the widgets."""

import functools
import io
from pathlib import Path
from typing import Any

STATIC = Path(__file__).parent / "static"


def asset(name: str) -> str:
    """Return a file's text. Given a path instead, anywidget would watch it from every kernel."""
    return (STATIC / name).read_text(encoding="utf-8")


def script(*names: str) -> str:
    """Return a widget's script, joined from files, after the lines that let it speak the page's language."""
    return "".join(map(asset, ("language.js", *names)))


@functools.cache
def script_messages(source: str) -> tuple[str, ...]:
    """Return the English that a script passes to ``say``."""
    from babel.messages.extract import extract_javascript

    options: Any = {"template_string": True, "parse_template_string": True}
    calls = extract_javascript(io.BytesIO(source.encode()), {"say": None}, [], options)
    texts = (arguments if isinstance(arguments, str) else arguments[0] for _, _, arguments, _ in calls if arguments)
    return tuple(filter(None, texts))
