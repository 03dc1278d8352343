"""One declared model per module."""

from ..core.model import Model
from .coverage_gap import CoverageGap

MODELS: dict[str, type[Model]] = {"coverage-gap": CoverageGap}
"""Every model, by its name on the command line."""
