"""Learn vector-control modelling: models, fits to field data, and lessons built from them."""

import importlib
from typing import TYPE_CHECKING, Any

from . import released_paths
from .analysis.automatic import analyse
from .analysis.biting import fit_biting
from .analysis.cone import fit_residual_efficacy
from .analysis.dose_response import fit_dose_response
from .analysis.dye import fit_dye_marking
from .analysis.examples import example
from .analysis.huts import fit_hut_trial
from .analysis.kinds import KINDS
from .analysis.mesocosm import fit_mesocosm
from .analysis.statistics.priors import Prior
from .analysis.statistics.sensitivity import plausible_ranges, sobol_indices, tornado, uncertainty_band, what_to_measure
from .analysis.surveillance import fit_surveillance
from .analysis.survival import fit_survival
from .analysis.susceptibility import fit_susceptibility
from .core import biodemography, parameters, solvers
from .core.model import Model, Output, Preset
from .core.version import __version__
from .course.tasks import ChoiceTask, NumberTask, Option, PredictionTask, WrittenTask, varied
from .data.errors import DataError
from .models import (
    AdultLife,
    AdultSurvey,
    AgeGradedMarking,
    ControlPlanner,
    CoverageGap,
    DoseResponse,
    DyeMarking,
    DyeTrialDesign,
    FeedingCycle,
    HouseSpraying,
    IntegratedControl,
    Mesocosm,
    ResistanceSpread,
)
from .models.species import species_table

if TYPE_CHECKING:
    from .panels.explore.explorer import explore
    from .panels.lesson.page import Lesson

__all__ = [
    "AdultLife",
    "AdultSurvey",
    "AgeGradedMarking",
    "ChoiceTask",
    "ControlPlanner",
    "CoverageGap",
    "DataError",
    "DoseResponse",
    "DyeMarking",
    "DyeTrialDesign",
    "FeedingCycle",
    "HouseSpraying",
    "IntegratedControl",
    "Lesson",
    "Mesocosm",
    "Model",
    "NumberTask",
    "Option",
    "Output",
    "PredictionTask",
    "Preset",
    "Prior",
    "ResistanceSpread",
    "WrittenTask",
    "__version__",
    "analyse",
    "biodemography",
    "example",
    "explore",
    "fit_biting",
    "fit_dose_response",
    "fit_dye_marking",
    "fit_hut_trial",
    "fit_mesocosm",
    "fit_residual_efficacy",
    "fit_surveillance",
    "fit_survival",
    "fit_susceptibility",
    "parameters",
    "plausible_ranges",
    "sobol_indices",
    "solvers",
    "species_table",
    "tornado",
    "uncertainty_band",
    "varied",
    "what_to_measure",
]

_NEED_WIDGETS = {"Lesson": ".panels.lesson", "explore": ".panels.explore"}
_FITS = {kind.fit.__name__: kind.fit for kind in KINDS.values()}
__all__ += sorted(_FITS.keys() - set(__all__))  # listing a kind of data is enough to export its fit
released_paths.keep_importable()


def __getattr__(name: str) -> Any:
    """Load Bokeh and ipywidgets only for those who use them."""
    if name in _FITS:
        return _FITS[name]
    if name in _NEED_WIDGETS:
        return getattr(importlib.import_module(_NEED_WIDGETS[name], __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
