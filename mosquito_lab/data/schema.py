"""What each kind of data must contain, and matching that to a file's own headers."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from ..core.text import listing
from .errors import DataError
from .table import Table
from .units import Elapsed, bracket_unit
from .wording import quote, tidy, words

Kind = Literal["count", "amount", "number", "share", "hour", "date", "label", "flag"]
Columns = Mapping[str, str | None]

PERCENT_WORDS = frozenset({"percent", "percentage", "pct", "pourcentage", "porcentaje", "percentagem"})
_FILLERS = frozenset(
    words("of the a au l la le d de du des do da dos del el en em na no n nb num number nombre numero")
)
_NEGATED = frozenset(words("marcados marcadas tenidos tenidas"))
_NUMBER_OF = re.compile(r"^n(?:o\.|\.?[º°])", re.IGNORECASE)
# What a header of counts may add without changing its meaning, as in "Mosquitoes dead after 24 h".
_COUNTED = re.compile(
    r"\b(mosquito(e?s)?|moustiques|insects|insectes|insec?tos|bugs|counted|caught|collected"
    r"|((at|after|a|apres|apos|as|a las) )?(24|48|72) ?(h|hrs?|hours|heures|horas))\b"
)
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_POSITION = re.compile(r"\s*\(column [A-Z]+\)$")  # added by the reader to a blank or repeated header


@dataclass(frozen=True)
class Column:
    """One column of a kind of data.

    Attributes
    ----------
    name, label, help : str
        Its name in code, its name on the page, and a sentence on what it holds.
    kind : str
        ``count`` (whole, 0 or more), ``amount`` (0 or more), ``number``, ``share`` (0 to 1), ``hour``,
        ``date``, ``label`` or ``flag`` (yes or no).
    aliases : tuple of str
        Other usual headers. Case, accents, spacing and word order do not matter.
    required : bool
        Whether the file must have the column.
    allow_blank : bool
        Whether a row is still of use when this cell is blank.
    zero_words : tuple of str
        Words that stand for 0, such as "control" in a column of doses.
    elapsed : Elapsed, optional
        Set for a column of elapsed time.
    """

    name: str
    label: str
    help: str
    kind: Kind
    aliases: tuple[str, ...] = ()
    required: bool = True
    allow_blank: bool = False
    zero_words: tuple[str, ...] = ()
    elapsed: Elapsed | None = None

    @cached_property
    def _spellings(self) -> tuple[set[str], set[str]]:
        return _keys(self.name) | _keys(self.label), {key for alias in self.aliases for key in _keys(alias)}

    def claims(self, header: str) -> bool:
        """Tell whether a header fits with nothing left over, not even a unit."""
        return any(_keys(header) & known for known in self._spellings)

    def rank(self, header: str) -> int | None:
        """Say how well a header fits: 0 for the column's own name, 1 for an alias, 2 for a looser fit, or None."""
        whole = _POSITION.sub("", header)
        bare = _BRACKETS.sub(" ", bracket_unit(whole) if self.zero_words else whole)
        if self.kind == "share":
            bare = " ".join(word for word in words(bare) if word not in PERCENT_WORDS)
        elif self.kind == "count" and PERCENT_WORDS.intersection(words(whole)):
            return None
        keys = _keys(whole) | _keys(bare)
        if self.kind == "count":
            keys |= _keys(_COUNTED.sub(" ", " ".join(words(_NUMBER_OF.sub("", bare)))))
        loose = 2 if self.elapsed and self.elapsed.fits(whole) else None
        return next((rank for rank, known in enumerate(self._spellings) if keys & known), loose)


@dataclass(frozen=True)
class Schema:
    """The columns of one kind of data.

    Attributes
    ----------
    kind, title : str
        Its name in code and on the page.
    columns : tuple of Column
        The columns that the fit reads.
    groups : tuple of Column
        Label columns whose values are kept apart, when the file has them.
    """

    kind: str
    title: str
    columns: tuple[Column, ...]
    groups: tuple[Column, ...] = ()


def spellings(text: str) -> tuple[str, ...]:
    """Split a comma-separated list of headers."""
    return tuple(text.split(", "))


def _keys(text: str) -> set[str]:
    parts = words(_NUMBER_OF.sub("n ", text))
    telling = [word for word in parts if word not in _FILLERS] or parts
    if parts[-2:-1] == ["no"] and parts[-1] in _NEGATED:  # Spanish "not", where elsewhere it is "number"
        telling = [*telling[:-1], *parts[-2:]]
    return {"".join(parts), "".join(telling), "".join(sorted(telling))} - {""}


def unit_of(header: str) -> str | None:
    """Return the unit that a header gives, in brackets or as its last word.

    Examples
    --------
    >>> unit_of("Dose (mg/L)")
    'mg/L'
    """
    found = _BRACKETS.findall(bracket_unit(_POSITION.sub("", header)))
    return found[-1].strip() or None if found else None


def find_header(table: Table, wanted: str) -> str | None:
    """Return the table's spelling of a header that the user typed, if exactly one header fits."""
    headers = list(table.cells.columns)
    if (exact := tidy(str(wanted))) in headers:
        return str(exact)
    for spell in (words, lambda header: words(_BRACKETS.sub(" ", header))):
        similar = [header for header in headers if spell(header) == words(str(wanted))]
        if len(similar) == 1:
            return similar[0]
    return None


def no_such_header(table: Table, wanted: str) -> DataError:
    """Explain that a header named by the user is not in the table."""
    found = listing(map(quote, table.cells.columns), limit=20)
    return DataError(f"The file has no column named {quote(wanted)}. Its columns are {found}.")


def candidates(table: Table, schema: Schema, columns: Columns | None = None) -> dict[str, list[str]]:
    """List the headers that fit each column and group of `schema` best, obeying `columns`."""
    known = {column.name: column for column in (*schema.columns, *schema.groups)}
    chosen: dict[str, list[str]] = {}
    for name, wanted in (columns or {}).items():
        if name not in known:
            raise DataError(f"{quote(name)} is not one of the columns used here: {listing(known, limit=20)}.")
        header = None if wanted is None else find_header(table, wanted)
        if wanted is not None and header is None:
            raise no_such_header(table, wanted)
        chosen[name] = [] if header is None else [header]
    free = [header for header in table.cells.columns if [header] not in chosen.values()]
    # "Indoors (%)" goes to the column that knows it whole, rather than to one that knows "Indoors".
    claimed = {header for header in free if any(column.claims(header) for column in known.values())}
    for name, column in known.items():
        if name not in chosen:
            open_to = [header for header in free if header not in claimed or column.claims(header)]
            ranks = {header: rank for header in open_to if (rank := column.rank(header)) is not None}
            best = min(ranks.values(), default=0)
            measured = column.kind in ("count", "amount", "share") and not column.elapsed
            if measured and len({tuple(table.cells[header]) for header in ranks}) > 1:
                ranks = dict.fromkeys(ranks, best)  # "dead" beside "morts" may be the wrong one, so it is asked
            chosen[name] = [h for h, rank in ranks.items() if rank == best or column in schema.groups]
    return chosen


def match_columns(table: Table, schema: Schema, columns: Columns | None = None) -> dict[str, str | None]:
    """Match each of the schema's columns to one of the table's headers.

    Parameters
    ----------
    table : Table
    schema : Schema
    columns : dict, optional
        Our name to their header, overriding the automatic match. None leaves a column unused.

    Returns
    -------
    dict
        Our name to their header, or to None where no header fits or several fit equally well.

    Raises
    ------
    DataError
        Only if `columns` names a column or a header that does not exist.
    """
    found = candidates(table, schema, columns)
    return {c.name: found[c.name][0] if len(found[c.name]) == 1 else None for c in schema.columns}
