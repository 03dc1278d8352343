"""The order of the biopesticide lesson. Every result in its text comes from the models."""

from ....analysis.survival.settings import SurvivalSettings
from ...outline import Outline, Stage
from . import choosing, released, selection, timing
from .cases import PRODUCTS, RACE


def build() -> Outline:
    return Outline(
        [
            timing.two_groups(),
            timing.day_of_death(),
            selection.three_products(),
            selection.design(),
            choosing.fungus_map(),
            selection.race(),
            selection.cost_of_resistance(),
            choosing.isolate_in_cages(),
            choosing.hot_season(),
            Stage("your-file", SurvivalSettings(), ("fungus_coverage", "first_infectious_cycle")),
            choosing.new_case(),
            choosing.recommendation(),
            Stage("sandbox", RACE, presets=PRODUCTS),
        ],
        dropped=released.parts,
    )
