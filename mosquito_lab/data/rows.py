"""Telling rows of data from totals, notes and incomplete rows."""

import re
from typing import Any

import pandas as pd

from ..core.text import listing
from .column import Column
from .errors import DataError
from .wording import is_missing, is_words, name_rows, quote, words

_TOTAL = (
    r"(grand |sub ?|sous )?(totals?|totale|totaux|totais|totales|sum|somme|soma|suma"
    r"|mean|average|moyenne|media|promedio|overall)( general| geral)?"
)


def each_cell(cells: pd.DataFrame, test: Any) -> pd.DataFrame:
    """Apply a true-or-false test to every cell, once for each distinct value."""
    answers = {}
    for header, column in cells.items():
        known = {cell: bool(test(cell)) for cell in set(column)}
        answers[header] = [known[cell] for cell in column]
    return pd.DataFrame(answers, index=cells.index, dtype=bool)


def data_rows(cells: pd.DataFrame, used: dict[str, Column], notes: list[str], warnings: list[str]) -> pd.Index:
    """Return the rows that hold data in the `used` columns (by header), reporting every other row."""
    measured = [header for header, column in used.items() if column.kind not in ("label", "flag")]
    needed = [h for h, column in used.items() if column.kind != "label" and not column.allow_blank]
    missing = each_cell(cells[list(used)], is_missing)
    worded = each_cell(cells[measured], is_words)
    incomplete = missing[needed].any(axis=1)

    totals = _totals(cells, list(used), incomplete | worded.any(axis=1))
    if totals.any():
        notes.append(f"Skipped {name_rows(cells.index[totals])}, holding totals or averages.")
    no_values = (worded | missing[measured]).all(axis=1)
    at_an_end = no_values.cummin() | (no_values | totals)[::-1].cummin()[::-1]
    remarks = ~totals & no_values & (incomplete | at_an_end) & bool(measured)
    if remarks.any():
        notes.append(f"Skipped {name_rows(cells.index[remarks])}, holding text but no data.")

    candidates = ~totals & ~remarks
    keep = candidates & ~incomplete
    if not keep.any():
        raise _no_rows(cells, missing[needed], worded)
    if (left_out := candidates & incomplete).any():
        blank = listing(quote(header) for header in needed if missing.loc[left_out, header].any())
        warnings.append(
            f"Left out {name_rows(cells.index[left_out])}, with no value under {blank}. "
            "A blank is not read as zero: type 0 where the count was zero."
        )
    return cells.index[keep]


def _totals(cells: pd.DataFrame, used: list[str], irregular: pd.Series) -> pd.Series:
    """Find rows labelled "Total"; a longer label such as "Total Kill" counts only on an irregular row."""
    labels = cells[list(dict.fromkeys([cells.columns[0], *used]))]

    def spelt(cell: Any) -> str:
        return " ".join(words(cell)) if is_words(cell) else ""

    exact = each_cell(labels, lambda cell: re.fullmatch(_TOTAL, spelt(cell)))
    partly = each_cell(labels, lambda cell: re.search(rf"^{_TOTAL}\b|\b{_TOTAL}$", spelt(cell)))
    return exact.loc[:, ~exact.all()].any(axis=1) | (partly.loc[:, ~partly.all()].any(axis=1) & irregular)


def _no_rows(cells: pd.DataFrame, missing: pd.DataFrame, worded: pd.DataFrame) -> DataError:
    first, last = cells.index[0], cells.index[-1]
    span = f"row {first}" if first == last else f"rows {first} to {last}"
    if empty := [quote(header) for header in missing if missing[header].all()]:
        return DataError(f"There are no values under {listing(empty)} in {span}. Fill them in and try again.")
    headers = listing(map(quote, worded.columns))
    return DataError(f"There is no complete set of numbers in {span}. Check the columns {headers}.")
