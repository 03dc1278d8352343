"""The step that brings in columns from another sheet or file."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from ...core.language import say
from ...core.text import listing
from ..cells.hours import DAY, clock_time, overlap, parse_period, read_periods
from ..cells.numerals import read_numbers
from ..cells.raw import Cells
from ..cells.wording import as_text, quote, words
from ..errors import DataError
from ..roles.column import Column
from ..roles.matching import find_header
from ..table import Table
from .step import Setting, Step

_FARTHEST = 6  # hours from the usual time; one farther off was written on a 12-hour clock, or in the wrong column
_LEAST_COVERED = 0.5  # of a period, for what is known of it to stand for all of it


@dataclass(frozen=True)
class Join(Step):
    """Add columns from the rows of another table that agree in the ``keys`` (our header to theirs) and in time.

    ``columns`` gives their header for each new column. ``times`` and ``their_times`` each name a column of periods,
    or a start and an end. Where several rows match, their numbers are averaged over the time that they share.
    In place of those, ``spans`` gives two of their columns of clock times for a new column. It then holds the share
    of their rows that are between the two times. ``tally`` may name one more column, for the number of those rows.

    The other table is found by its headers, since next month's file will have another name than ``sheet``.
    """

    sheet: str
    keys: dict[str, str] = field(default_factory=dict)
    columns: dict[str, str] = field(default_factory=dict)
    times: list[str] = field(default_factory=list)
    their_times: list[str] = field(default_factory=list)
    spans: dict[str, list[str]] = field(default_factory=dict)
    tally: str = ""

    def __post_init__(self) -> None:
        timed = bool(self.their_times or self.spans)
        pairs = all(len(span) == 2 for span in self.spans.values())
        matched = timed == bool(self.times) and (timed or self.keys) and (self.columns or self.spans)
        if not (matched and pairs) or max(len(self.times), len(self.their_times)) > 2:
            raise ValueError(self.sheet)

    @property
    def needs(self) -> list[str]:
        return [*self.keys, *self.times]

    @property
    def spends(self) -> list[str]:
        return []

    def apply(self, table: Table, setting: Setting) -> Table:
        other = self._other(setting)
        setting.warnings.extend(other.warnings)
        ours = _periods(table, self.times, setting).assign(key=_keys(table, list(self.keys)))
        wanted = ours.dropna().drop_duplicates()
        their_keys = _keys(other, list(self.keys.values()))
        if not wanted.key.isin(their_keys).any():
            raise self._nothing_matches()
        found = {name: self._shares(wanted, other, their_keys, span, setting) for name, span in self.spans.items()}
        if self.tally and found:
            shares = next(iter(found.values()))
            found[self.tally] = shares.assign(value=shares["rows"])
        if self.columns:
            theirs = _periods(other, self.their_times, setting).assign(key=their_keys).dropna()
            if theirs.duplicated().any():
                warning = say("Some rows of {sheet} are for the same time. They were averaged.", sheet=_name(other))
                setting.warnings.append(warning)
            found |= {name: _values(wanted, theirs, other, it, setting) for name, it in self.columns.items()}
        places = dict(table.traced().cell_rows)
        for name, answers in found.items():
            if answers.value.isna().all():
                raise self._nothing_matches()
            matched = ours.merge(wanted.join(answers), how="left").set_axis(ours.index)
            table, places[name] = table.with_column(name, matched.value), matched.place
        return replace(table, origins=replace(table.traced(), cell_rows=places))

    def words(self) -> str:
        places = {"sheet": quote(self.sheet), "keys": listing(map(quote, self.needs))}
        if self.spans:
            return say(
                "Worked out {names} from the clock times {headers} in {sheet}, for each {keys}.",
                names=listing(map(quote, self.spans)),
                headers=listing(dict.fromkeys(quote(it) for span in self.spans.values() for it in span)),
                **places,
            )
        headers = listing(map(quote, self.columns.values()))
        return say("Took {headers} from {sheet}, matching the rows by {keys}.", headers=headers, **places)

    def _other(self, setting: Setting) -> Table:
        """Return the table that has the headers, under this step's spelling of them."""
        spanned = [header for span in self.spans.values() for header in span]
        headers = list(dict.fromkeys([*self.keys.values(), *self.columns.values(), *self.their_times, *spanned]))
        fitting = [it for it in setting.beside or setting.tables if all(find_header(it, name) for name in headers)]
        fitting = [it for it in fitting if it.sheet == self.sheet] or fitting
        if len(fitting) != 1:
            raise DataError(
                say(
                    "One more sheet or file is needed, with the columns {headers}. {count} were found.",
                    headers=listing(map(quote, headers)),
                    count=len(fitting),
                )
            )
        (other,) = fitting
        setting.taken[other.sheet] = [str(find_header(other, it)) for it in headers]
        return replace(other, cells=other.cells.rename(columns={find_header(other, it): it for it in headers}))

    def _nothing_matches(self) -> DataError:
        problem = say(
            "No row of {sheet} matches the other table in {keys}. Write them in the same way in both.",
            sheet=quote(self.sheet),
            keys=listing(map(quote, self.needs)),
        )
        return DataError(problem)

    def _shares(
        self, wanted: pd.DataFrame, other: Table, keys: pd.Series, span: list[str], setting: Setting
    ) -> pd.DataFrame:
        """Return, for each wanted period, the mean part of it that lies between each row's two times."""
        clocks = pd.concat([read_periods(_cells(other, header, setting)).start for header in span], axis=1)
        clocks = clocks.reindex(other.cells.index[other.cells[span].notna().any(axis=1)])
        if (unusable := ~clocks.apply(_near_the_usual).all(axis=1)).any():
            setting.warnings.append(
                say(
                    "Left out {rows} of {sheet}, where {first} or {last} is blank or is over {hours} hours from the "
                    "usual time. Write evening times like 20:00 or 8pm.",
                    rows=other.name_rows(clocks.index[unusable]), sheet=_name(other), first=quote(span[0]),
                    last=quote(span[1]), hours=_FARTHEST,
                )
            )  # fmt: skip
        start, end = (clocks[~unusable].iloc[:, side] for side in (0, 1))
        if start.empty:
            raise self._nothing_matches()
        setting.notes.append(
            say(
                "In {sheet}, the middle time is {start} under {first}, and {end} under {last}.",
                sheet=_name(other), start=clock_time(_usual(start)), first=quote(span[0]), end=clock_time(_usual(end)),
                last=quote(span[1]),
            )
        )  # fmt: skip
        spans = pd.DataFrame({"start": start, "length": (end - start) % DAY, "key": keys.loc[start.index]})
        shares = {row: (inside.mean(), len(inside)) for row, _, inside in _matches(wanted, spans)}
        found = pd.DataFrame(list(shares.values()), list(shares), ["value", "rows"], dtype=float)
        return found.round(12).assign(place=None)


def _name(table: Table) -> str:
    return quote(table.sheet)


def _cells(table: Table, header: str, setting: Setting) -> Cells:
    """Return a column's cells less its words, which are a total's label or a note. Faults name the sheet."""
    profile = table.profile(header)
    usable = profile.each(lambda cell: any(map(str.isdigit, as_text(cell))) or parse_period(cell), False).astype(bool)

    def place(header: str, row: Any) -> tuple[str, str]:
        header, number = table.place(header, row)
        return header, f"{number} ({_name(table)})" if table.sheet else number

    return Cells(header, table.cells[header][usable], setting.notes, setting.warnings, place)


def _keys(table: Table, headers: list[str]) -> pd.Series:
    labels = [table.profile(header).each(lambda cell: " ".join(words(as_text(cell))), "") for header in headers]
    return pd.Series(list(map("\n".join, zip(*labels, strict=True))) if labels else "", table.cells.index, dtype=object)


def _periods(table: Table, headers: list[str], setting: Setting) -> pd.DataFrame:
    """Return each row's ``start`` and ``length``. A lone time lasts an hour, or until the next if that is usual."""
    if not headers:
        return pd.DataFrame({"start": 0.0, "length": float(DAY)}, table.cells.index)
    periods = read_periods(_cells(table, headers[0], setting)).reindex(table.cells.index)
    if len(headers) > 1:
        ends = read_periods(_cells(table, headers[1], setting)).start.reindex(table.cells.index)
        periods["length"] = ((ends - periods.start) % DAY).replace(0, np.nan)
    gaps = np.diff(np.unique(periods.start.dropna())).round(6)
    steps = [gap for gap in gaps if gap < 1]
    evenly_spaced = len(set(steps)) == 1 and 2 * len(steps) > len(gaps)
    return periods.fillna({"length": steps[0] if evenly_spaced else 1.0})


def _matches(wanted: pd.DataFrame, theirs: pd.DataFrame) -> list[tuple[Any, pd.Index, np.ndarray]]:
    """List each wanted row with their rows of the same key, and the part of its period that each one covers."""
    by_key = {key: (it.index, it.start.to_numpy(), it.length.to_numpy()) for key, it in theirs.groupby("key")}
    return [
        (row, by_key[key][0], overlap(start, length, *by_key[key][1:]) / length)
        for row, start, length, key in wanted[["start", "length", "key"]].itertuples()
        if key in by_key
    ]


def _values(wanted: pd.DataFrame, theirs: pd.DataFrame, other: Table, header: str, setting: Setting) -> pd.DataFrame:
    """Return each wanted row's ``value``, and the ``place`` in the other table to blame for it."""
    cells = _cells(other, header, setting)
    filled = theirs[other.profile(header).filled.loc[theirs.index]]
    cells = replace(cells, values=other.cells[header].loc[filled.index])
    numbers: pd.Series | None = None
    found = {}
    for row, rows, parts in _matches(wanted, filled):
        rows, parts = rows[parts > 1e-6], parts[parts > 1e-6]
        if parts.sum() < _LEAST_COVERED:
            continue
        value = cells.values.loc[rows[0]]
        if len(rows) > 1:
            if numbers is None:
                numbers = read_numbers(cells, Column("", "", "", "share"), other, setting.answers.get("decimal"))
            mean = float(np.average(numbers.loc[rows], weights=parts))
            value = _like(as_text(value), mean) if as_text(value).endswith("%") else mean
        found[row] = value, cells.place(rows[0])
    return pd.DataFrame(list(found.values()), list(found), ["value", "place"], dtype=object)


def _like(percentage: str, number: float) -> str:
    """Write a number with the sign and the decimal mark of a percentage."""
    return f"{number:.6f}%".replace(".", "," if "," in percentage else ".")


def _usual(hours: pd.Series) -> float:
    """Return the median of clock times, counting from the side of the day opposite to most of them."""
    centre = np.angle(np.exp(2j * np.pi * hours.dropna() / DAY).sum()) * DAY / (2 * np.pi)
    return float((centre + _from(centre, hours).median()) % DAY)


def _from(hour: float, hours: pd.Series) -> pd.Series:
    return (hours - hour + DAY / 2) % DAY - DAY / 2


def _near_the_usual(hours: pd.Series) -> pd.Series:
    return _from(_usual(hours), hours).abs() <= _FARTHEST
