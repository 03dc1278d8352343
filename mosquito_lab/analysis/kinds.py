"""Each kind of field data, with its columns and its fit."""

from collections.abc import Callable
from typing import NamedTuple

from ..data.bioassay import BIOASSAY, CONE
from ..data.biting import BITING
from ..data.dye import DYE
from ..data.mesocosm import MESOCOSM
from ..data.schema import Schema
from ..data.survival import SURVIVAL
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
