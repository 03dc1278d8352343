"""Typical published values for twelve malaria vectors, and how they set the models' parameters."""

from .library import CREDIT, LIMITS, RANGE_MEANING, Species, find_species, species_table
from .model import SpeciesModel
from .traits import Traits, coverage_gap_values, draw_traits, integrated_control_values, typical_traits

__all__ = [
    "CREDIT",
    "LIMITS",
    "RANGE_MEANING",
    "Species",
    "SpeciesModel",
    "Traits",
    "coverage_gap_values",
    "draw_traits",
    "find_species",
    "integrated_control_values",
    "species_table",
    "typical_traits",
]
