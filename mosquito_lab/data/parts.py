"""Analysing one part of a file, such as one country, when the whole has too many groups to show."""

from collections.abc import Callable

import pandas as pd

from ..core.language import say
from ..core.text import listing
from .cells.wording import as_text, quote
from .errors import DataError, Question
from .field_data import FieldData
from .files.limits import MAX_GROUPS
from .roles.draft import Draft
from .shape import Keep

OPTION = "part"
_MOST_PARTS = 80


def one_part_if_needed(draft: Draft, read: Callable[[], FieldData]) -> FieldData:
    """Call `read`. If there are too many groups, ask which part is wanted, and read only that."""
    take_back_remarks = draft.mark_remarks()
    data = read()
    tests = data.frame.drop(index=data.controls)
    groups = tests.groupby(data.by, dropna=False).ngroup() if data.by else pd.Series(0, tests.index)
    if groups.nunique() <= MAX_GROUPS:
        return data
    cause = say(
        "Splitting by {headers} makes {count} groups; the limit is {limit}.",
        headers=listing(quote(data.headers[name]) for name in data.by),
        count=groups.nunique(),
        limit=MAX_GROUPS,
    )
    if (header := _parting_column(data, groups)) is None:
        raise DataError(f"{cause} " + say("Keep fewer columns apart, or split the file."))
    labels = sorted(as_text(cell) for cell in draft.profile(header).distinct)
    prompt = say("Which part of the file do you want? Choose by {header}.", header=quote(header))
    wanted = draft.answers.ask(Question(OPTION, prompt, {label: label for label in labels}), cause)
    take_back_remarks()
    draft.apply(Keep(header, [wanted]))
    return read()


def _parting_column(data: FieldData, groups: pd.Series) -> str | None:
    """Return the column of the fewest labels that cuts no group, parts no test from a control, and is fine enough."""
    sizes = {}
    for header in data.table.cells.columns:
        cells = data.table.profile(header)
        if not (1 < len(cells.distinct) <= _MOST_PARTS and cells.filled.loc[data.frame.index].all()):
            continue
        labels, controls = cells.cells.loc[groups.index], cells.cells.loc[data.controls]
        whole = labels.groupby(groups).nunique().max() == 1 and controls.isin(labels).all()
        if whole and groups.groupby(labels).nunique().max() <= MAX_GROUPS:
            sizes[header] = len(cells.distinct)
    return min(sizes, key=sizes.__getitem__, default=None)
