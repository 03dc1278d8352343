"""One declared model per module."""

from ..core.model import Model
from .age_graded_marking import AgeGradedMarking
from .coverage_gap import CoverageGap
from .dye_marking import DyeMarking
from .dye_trial_design import DyeTrialDesign

MODELS: dict[str, type[Model]] = {
    "coverage-gap": CoverageGap,
    "dye-marking": DyeMarking,
    "age-graded-marking": AgeGradedMarking,
    "dye-trial-design": DyeTrialDesign,
}
"""Every model, by its name on the command line."""
