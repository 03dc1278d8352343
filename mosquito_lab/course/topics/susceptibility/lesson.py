"""The resistance lesson: one test and its controls, how sure it is, and what it means."""

from ....analysis.susceptibility.settings import SusceptibilitySettings
from ...outline import Outline, Stage
from . import meaning, reading
from .tubes import ResistantMixture


def build() -> Outline:
    return Outline(
        [
            reading.tube_test(),
            reading.controls(),
            reading.correction(),
            reading.one_mosquito(),
            reading.repeated_tests(),
            reading.days(),
            meaning.strength(),
            meaning.synergist(),
            meaning.slow_insecticide(),
            meaning.nets(),
            meaning.new_district(),
            meaning.advice(),
            Stage("your-file", SusceptibilitySettings(), tuple(SusceptibilitySettings.declarations())),
            Stage("sandbox", ResistantMixture()),
        ]
    )
