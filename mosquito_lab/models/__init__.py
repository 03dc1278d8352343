"""A folder for each topic's models, with their declarations and equations. A small model is one file."""

from ..core.model import Model
from .adult_life import AdultLife
from .biopesticide import FeedingCycle, ResistanceSpread
from .coverage_gap import CoverageGap
from .dose_response import DoseResponse
from .dye import AgeGradedMarking, DyeMarking, DyeTrialDesign
from .integrated_control import ControlPlanner, IntegratedControl
from .mesocosm import Mesocosm
from .spraying import HouseSpraying
from .surveillance import AdultSurvey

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
    "adult-survey": AdultSurvey,
    "adult-life": AdultLife,
}
"""Every model, by its name on the command line."""
