"""Each kind of field data, with its columns and its fit."""

from collections.abc import Callable
from typing import NamedTuple

from ..data.bioassay import BIOASSAY, CONE
from ..data.biting import BITING, PLACE
from ..data.dye import AGES, DYE
from ..data.errors import DataError
from ..data.mesocosm import MESOCOSM
from ..data.schema import Schema, candidates
from ..data.survival import SURVIVAL
from ..data.table import Source, Table, read_tables
from ..data.wording import names_control
from .biting import fit_biting
from .dose_response import fit_dose_response
from .dye import fit_dye_marking
from .mesocosm import fit_mesocosm
from .residual_efficacy import fit_residual_efficacy
from .result import Fit
from .survival import fit_survival


class Kind(NamedTuple):
    schema: Schema
    fit: Callable[..., Fit]


KINDS = {
    kind.schema.kind: kind
    for kind in (
        Kind(BITING, fit_biting),
        Kind(DYE, fit_dye_marking),
        Kind(MESOCOSM, fit_mesocosm),
        Kind(SURVIVAL, fit_survival),
        Kind(CONE, fit_residual_efficacy),
        Kind(BIOASSAY, fit_dose_response),
    )
}


def recognise(source: Source) -> list[str]:
    """Return the kinds of data whose telling columns a file has, in any of its sheets.

    Examples
    --------
    >>> recognise(b"conc,tested,morts\\n1,20,3\\n")
    ['bioassay']
    """
    try:
        return list(dict.fromkeys(kind for table in read_tables(source) for kind in _kinds_of(table)))
    except DataError as error:
        if error.question:  # the reader can ask it once the kind is known
            return []
        raise


def _kinds_of(table: Table) -> list[str]:
    schemas = {name: kind.schema for name, kind in KINDS.items()} | {"ages": AGES}
    schemas["biting"], _ = BITING.laid_out(table)
    has = {kind: {name for name, headers in candidates(table, it).items() if headers} for kind, it in schemas.items()}
    cage_columns = any(names_control(header, numbered=True) for header in table.cells)
    fates = {"count", "censored", "status", "dead", "alive"}
    fits = {
        "biting": len({"hour", "indoor_bites", "outdoor_bites", PLACE} & has["biting"]) >= 2,
        "dye": bool({"marked", "unmarked"} & has["dye"]) or {"completed_cycles", "count", "site"} <= has["ages"],
        "bioassay": {"dose", "dead"} <= has["bioassay"],
        "cone": "dead" in has["cone"]
        and bool({"day", "week", "month"} & has["cone"])
        and "cage" not in has["survival"],
        "survival": "day" in has["survival"]
        and (cage_columns or ("treatment" in has["survival"] and bool(fates & has["survival"]))),
        "mesocosm": "week" in has["mesocosm"] and bool({"larvae", "adults"} & has["mesocosm"]),
    }
    return [kind for kind, fitting in fits.items() if fitting]
