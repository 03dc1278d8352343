"""What is folded away under a panel: the numbers, the equations and the Python."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ...core.language import phrase
from ...core.model import Formula, Model
from ...core.parameters import EVIDENCE_WORD
from ...core.text import setting
from ...data.export import csv_file
from ...widgets.html import Action, Html
from ...widgets.markup import plain
from ..plots.chart import Chart
from ..plots.drawing import picture
from ..rendering import render
from .tables import cell_text

_LABELS = {
    "table": phrase("Show the numbers"),
    "equations": phrase("Show the equations"),
    "python": phrase("Show the Python"),
}


class Folds:
    """Only the open fold is drawn, so the closed ones cost nothing while a slider moves."""

    def __init__(
        self,
        tables: Callable[[], Mapping[str, pd.DataFrame | Chart]],
        equations: Callable[[], str],
        python: Callable[[], str] | None,
    ) -> None:
        self._tables, self._equations, self._python = tables, equations, python
        self._open = ""
        self.widget = Html(toggle=self._toggle, download=self._download, picture=self._picture)
        self.widget.add_class("ml-folds")
        self.refresh()

    def refresh(self) -> None:
        content: Any = None
        if self._open == "table":
            content = [
                (title, table_markup(numbers(it)), isinstance(it, Chart)) for title, it in self._tables().items()
            ]
        elif self._open:
            content = self._python() if self._open == "python" and self._python else self._equations()
        labels = {name: label for name, label in _LABELS.items() if name != "python" or self._python}
        self.widget.html = render("folds.html", labels=labels, open=self._open, content=content)

    def _toggle(self, action: Action) -> None:
        self._open = "" if action.value == self._open else action.value
        self.refresh()

    def _named(self, action: Action) -> tuple[str, Any]:
        title, shown = list(self._tables().items())[int(action.value)]
        return re.sub(r"\W+", "-", plain(title).lower()).strip("-")[:60], shown

    def _download(self, action: Action) -> None:
        name, shown = self._named(action)
        self.widget.download(f"{name}.csv", csv_file(numbers(shown)))

    def _picture(self, action: Action) -> None:
        name, chart = self._named(action)
        self.widget.download(f"{name}.png", picture(chart).encode())


def numbers(shown: pd.DataFrame | Chart) -> pd.DataFrame:
    return shown.table() if isinstance(shown, Chart) else shown


def table_markup(table: pd.DataFrame, most_rows: int = 40, most_columns: int = 12, digits: int = 4) -> str:
    """Draw a table, thinned evenly if it is too large to read."""
    rows, columns = _thinned(len(table), most_rows), _thinned(table.shape[1] - 1, most_columns - 1) + 1
    shown = table.iloc[rows, [0, *columns]]
    cells = [[cell_text(value, digits) for value in row] for row in shown.itertuples(index=False)]
    worded = [all(text[:1].isalpha() for text in column) for column in zip(*cells, strict=True)]
    return render(
        "table.html",
        headers=shown.columns,
        rows=cells,
        worded=worded or [False] * shown.shape[1],
        thinned=shown.shape != table.shape,
    )


def model_equations(model: Model, about: Collection[str] = (), controls: Collection[str] = ()) -> str:
    """Draw the formulas that are ``about`` some names, and the evidence for some ``controls``, over the whole model.

    If no formula is about them, the whole model is all that is shown.
    """
    parameters = {
        name: (declared, setting(declared, getattr(model, name)), *model.provenance(name))
        for name, declared in model.declarations().items()
    }

    def draw(formulas: Sequence[tuple[str, str]], names: Collection[str]) -> str:
        rows = [parameters[name] for name in names]
        return render("equations.html", formulas=formulas, parameters=rows, evidence_word=EVIDENCE_WORD)

    whole = draw(model.formulas, parameters)
    chosen = [it for it in model.formulas if isinstance(it, Formula) and set(it.about) & set(about)]
    return render("panel_equations.html", part=draw(chosen, controls), whole=whole) if chosen else whole


def _thinned(count: int, most: int) -> np.ndarray:
    if count <= most:
        return np.arange(count)
    step = next(s * 10**power for power in range(9) for s in (2, 5, 10) if count / (s * 10**power) <= most - 0.5)
    return np.union1d(np.arange(0, count, step), [count - 1])
