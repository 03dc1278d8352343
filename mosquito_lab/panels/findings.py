"""What a fit found, ready to be shown."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from ..core.parameters import SHARE
from ..core.text import figure, percent
from .chart import Chart


@dataclass(frozen=True)
class Findings:
    """All text here is shown as it stands, since it may come from a user's file.

    ``facts`` are a few short results, and ``tables`` the long ones. Where one screen cannot hold every
    group, ``views`` lists the screens on offer and ``view`` is this one.
    """

    number: str
    words: str
    detail: str = ""
    charts: Sequence[Chart] = ()
    facts: Mapping[str, str] = field(default_factory=dict)
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    views: Sequence[str] = ()
    view: str = ""


def interval(row: pd.Series, digits: int = 3) -> str:
    """Write a row of a fit's summary as its estimate, and its limits if it has any."""
    if not math.isfinite(row.estimate):
        return "no estimate"
    write = percent if row.unit == SHARE else figure
    limits = " to ".join(write(end, digits) if math.isfinite(end) else "no limit" for end in (row.lower, row.upper))
    return write(row.estimate, digits) + ("" if pd.isna(row.lower) and pd.isna(row.upper) else f" ({limits})")


def group_names(frame: pd.DataFrame, by: Sequence[str]) -> pd.Series:
    """Name each row's group as the fits do."""
    return frame[list(by)].astype(str).agg(" / ".join, axis=1) if by and len(frame) else pd.Series("", frame.index)


def choose_view(names: Iterable[str], wanted: str | None) -> tuple[list[str], str]:
    """Return the distinct views on offer, and the one wanted, or else the first."""
    views = list(dict.fromkeys(names))
    return views, wanted if wanted is not None and wanted in views else views[0]


def of_group(frame: pd.DataFrame, by: Sequence[str], name: str) -> pd.DataFrame:
    return frame[group_names(frame, by) == name]
