"""The scripts and styles behind the widgets."""

from pathlib import Path

STATIC = Path(__file__).parent / "static"


def asset(name: str) -> str:
    """Return a file's text. Given a path instead, anywidget would watch it from every kernel."""
    return (STATIC / name).read_text(encoding="utf-8")
