"""One declared model per module."""

from ..core.model import Model
from .age_graded_marking import AgeGradedMarking
from .control_planner import ControlPlanner
from .coverage_gap import CoverageGap
from .dose_response import DoseResponse
from .dye_marking import DyeMarking
from .dye_trial_design import DyeTrialDesign
from .feeding_cycle import FeedingCycle
from .house_spraying import HouseSpraying
from .integrated_control import IntegratedControl
from .mesocosm import Mesocosm
from .resistance_spread import ResistanceSpread

MODELS: dict[str, type[Model]] = {
    "mesocosm": Mesocosm,
    "resistance-spread": ResistanceSpread,
    "feeding-cycle": FeedingCycle,
    "house-spraying": HouseSpraying,
    "dose-response": DoseResponse,
    "control-planner": ControlPlanner,
    "integrated-control": IntegratedControl,
    "coverage-gap": CoverageGap,
    "dye-marking": DyeMarking,
    "age-graded-marking": AgeGradedMarking,
    "dye-trial-design": DyeTrialDesign,
}
"""Every model, by its name on the command line."""
