"""Each kind of field data, with its columns and its fit."""

from collections.abc import Callable
from typing import NamedTuple

from ..data.biting import BITING
from ..data.dye import DYE
from ..data.schema import Schema
from .biting import fit_biting
from .dye import fit_dye_marking
from .result import Fit


class Kind(NamedTuple):
    schema: Schema
    fit: Callable[..., Fit]


KINDS = {kind.schema.kind: kind for kind in (Kind(BITING, fit_biting), Kind(DYE, fit_dye_marking))}
