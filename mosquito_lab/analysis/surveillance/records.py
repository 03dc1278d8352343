"""Every table's rows in one form: a part of a whole, with its group, place, month and clusters."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...core.language import say
from ...data.cells.dates import DATE_ORDERS, month_number, parse_date, read_dates
from ...data.cells.raw import Cells
from ...data.errors import DataError, Question
from ...data.field_data import FieldData
from ...data.together import in_table, table_name
from ..catches.place_words import PLACE, is_indoors
from ..statistics.clusters import ENOUGH_CLUSTERS
from .effort import INDOORS, OUTDOORS, catches_of
from .matching import EVERY, all_groups, shared_labels
from .results import results_of
from .roles import CLUSTERS, PAIRS
from .words import TRAP, method_of, shows_methods

BITING, CATCH, LISTED = "biting_rate", "mean_catch", "listed"
MEASURES = (BITING, *PAIRS)


@dataclass(frozen=True)
class Rows:
    """The rows of one measure, as arrays. ``units`` number the clusters of each sort, by header, the largest first."""

    columns: Mapping[str, np.ndarray]
    labels: Mapping[str, np.ndarray]
    units: Mapping[str, np.ndarray]

    def __getitem__(self, name: str) -> np.ndarray:
        return self.columns[name]

    def __len__(self) -> int:
        return len(self["part"])

    def where(self, kept: np.ndarray) -> "Rows":
        return Rows(
            *({name: it[kept] for name, it in part.items()} for part in (self.columns, self.labels, self.units))
        )

    def of_group(self, labels: Mapping[str, str]) -> "Rows":
        kept = np.ones(len(self), bool)
        for name, label in labels.items():
            kept &= (self.labels[name] == label) | (self.labels[name] == EVERY)
        return self.where(kept)

    def cluster(self) -> str | None:
        """Return the header of the largest unit that has enough values here."""
        return next((it for it, codes in self.units.items() if len(np.unique(codes)) >= ENOUGH_CLUSTERS), None)


def read_records(tables: Sequence[FieldData]) -> tuple[list[dict[str, str]], dict[str, Rows]]:
    """Return the groups, and the rows of each measure that some table has. Remarks go to the first table."""
    first, labels = tables[0], shared_labels(tables)
    groups = all_groups(tables, labels, first.warnings)
    found: dict[str, dict[str, pd.DataFrame]] = {}
    for data, own in zip(tables, labels, strict=True):
        name, warnings, notes = table_name(data), list[str](), list[str]()
        try:
            measures = _measures(data, warnings, notes)
            context = _context(data).join(own.reindex(columns=list(groups[0]), fill_value=EVERY).add_prefix("by "))
        except DataError as error:
            raise (DataError(in_table(name, error.cause), error.question) if len(tables) > 1 else error) from None
        for measure, rows in measures.items():
            joined = context.loc[rows.index].assign(
                **{it: rows[it].to_numpy() for it in rows if rows[it].notna().all()}
            )
            found.setdefault(measure, {})[name] = joined.assign(row=name + joined.index.astype(str))
        first.warnings += [in_table(name, it) if len(tables) > 1 else it for it in warnings]
        first.notes += [in_table(name, it) if len(tables) > 1 else it for it in notes]
    frames = {measure: _once(first, parts) for measure, parts in found.items()}
    if any((frame.year == 0)[frame.month != ""].any() for frame in frames.values()):  # some table gives no year
        frames = {measure: frame.assign(year=0) for measure, frame in frames.items()}
    return groups, {measure: _as_rows(frame) for measure, frame in frames.items()}


def _measures(data: FieldData, warnings: list[str], notes: list[str]) -> dict[str, pd.DataFrame]:
    measures = {BITING: catches_of(data, warnings, notes)}
    measures |= {measure: results_of(data, measure, warnings, notes) for measure in PAIRS}
    if "specimens" in data.frame:
        measures[LISTED] = pd.DataFrame(
            {"part": data.frame["specimens"], "whole": 0.0, "pool_size": 1.0, "printed": False}
        )
    return {measure: rows for measure, rows in measures.items() if rows is not None}


def _once(first: FieldData, parts: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Where two tables give the same measure, one may only sum up the other."""
    longest = max(parts, key=lambda name: len(parts[name]))
    if len(parts) > 1:
        other = next(name for name in parts if name != longest)
        choices = {
            "same": say("The same mosquitoes. Use only the longer table."),
            "different": say("Different mosquitoes. Use both tables."),
        }
        prompt = say(
            "{one} and {other} hold the same sort of results. Which mosquitoes are they for?", one=longest, other=other
        )
        warning = say(
            "{one} and {other} hold the same sort of results. Only those of {one} were used.", one=longest, other=other
        )
        if first.answers.doubt(Question("repeated", prompt, choices), "same", warning) == "different":
            return pd.concat(parts.values())
    return parts[longest]


def _as_rows(frame: pd.DataFrame) -> Rows:
    month = frame.month.where(frame.year == 0, frame.year.astype(str) + "-" + frame.month)
    columns = {it: frame[it].to_numpy(float) for it in ("part", "whole", "pool_size")}
    columns |= {it: frame[it].fillna("").to_numpy(str) for it in ("place", "method")}
    columns |= {
        "month": month.to_numpy(str),
        "printed": frame.printed.to_numpy(bool),
        "collections": frame.get("collections", frame.whole).to_numpy(float),
        "has_effort": frame.get("has_effort", frame.whole > 0).to_numpy(bool),
        "row": pd.factorize(frame.row)[0],
    }
    labels = {it.removeprefix("by "): frame[it].to_numpy(str) for it in frame if it.startswith("by ")}
    units = {it.removeprefix("unit "): pd.factorize(frame[it])[0] for it in frame if it.startswith("unit ")}
    return Rows(columns, labels, units)


def _context(data: FieldData) -> pd.DataFrame:
    frame = data.frame
    places = frame[PLACE].map(is_indoors).map({True: INDOORS, False: OUTDOORS}) if PLACE in frame else ""
    context = pd.DataFrame({"place": places, "method": _methods(data)}, frame.index).join(_months(data))
    return context.assign(**{f"unit {header}": labels for header, labels in _units(data).items()})


def _methods(data: FieldData) -> pd.Series | str:
    """Return how each row's mosquitoes were caught, from a column that says so, or else from the headers."""
    for header in (it for it in (data.headers.get("method"), *data.table.cells) if it):
        if header == data.headers.get("method") or shows_methods(data.table.profile(header)):
            methods = data.labels(header).map(method_of, na_action="ignore")
            return methods.fillna(TRAP) if method_of(header) == TRAP else methods
    named = [data.headers.get(it, "") for it in ("caught", "person_nights", "collectors")] + [data.original.sheet]
    return next(filter(None, map(method_of, named)), "")


def _units(data: FieldData) -> dict[str, pd.Series]:
    """Order the clusters: those that the user named, villages, houses, nights, and then collectors."""

    def rank(header: str) -> int:
        fitting = (at for at, it in enumerate(CLUSTERS) if it.rank(header) is not None or it.hinted_by(header))
        return next(fitting, -1)

    units: dict[str, pd.Series] = {}
    within = pd.Series("", data.frame.index)
    people = [header for header in data.clusters if rank(header) == len(CLUSTERS) - 1]
    for header in sorted(data.clusters.keys() - set(people), key=lambda it: (rank(it), it)):
        labels = data.clusters[header].reindex(within.index).fillna("").astype(str)
        units[header] = within = within + "/" + labels  # house 1 is another house in each village
    if "night" in data.frame and "night" not in data.by:
        units[data.headers["night"]] = data.frame["night"]
    return units | {header: data.clusters[header].reindex(within.index) for header in people}


def _months(data: FieldData) -> pd.DataFrame:
    """Return each row's ``year``, or 0, and its ``month`` as two digits. One not understood keeps its label."""
    frame = data.frame
    months = pd.DataFrame({"year": 0, "month": ""}, frame.index)
    if "month" in frame:
        labels = frame["month"].dropna()
        read = {label: _month(label) for label in labels.unique()}
        months.loc[labels.index, "year"] = [read[it][0] for it in labels]
        months.loc[labels.index, "month"] = [read[it][1] for it in labels]
        if "year" in frame:
            years = pd.to_numeric(frame["year"], errors="coerce").fillna(0).astype(int)
            months["year"] = months.year.where((months.year > 0) | (months.month == ""), years)
    elif "night" in frame and data.table.profile(header := data.headers["night"]).dates:
        labels = frame["night"].dropna()
        labels = labels[labels.isin([it for it in labels.unique() if any(parse_date(it, o) for o in DATE_ORDERS)])]
        dates = read_dates(Cells(header, labels, [], [], data.table.place), data.answers.get("date_order"))
        months.loc[dates.index, "year"], months.loc[dates.index, "month"] = dates.dt.year, dates.dt.strftime("%m")
    return months


def _month(label: Any) -> tuple[int, str]:
    if number := month_number(label) or (label.isdecimal() and int(label)):
        return 0, f"{number:02d}"
    written = (label, f"{label}-01") if re.match(r"\d{4}", label) else (label, f"1/{label}")
    date = next(filter(None, (parse_date(it, "dmy") for it in written)), None)
    return (date.year, f"{date.month:02d}") if date else (0, label)
