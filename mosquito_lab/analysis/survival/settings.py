"""The choices that the page offers for a survival assay."""

from ...core.model import Settings
from ...models import FeedingCycle
from ..statistics.assumptions import assumptions_setting


class SurvivalSettings(Settings):
    fungus_coverage = FeedingCycle.reuse("fungus_coverage", softbounds=(0.1, 1), bounds=(0.01, 1))
    first_infectious_cycle = FeedingCycle.reuse("first_infectious_cycle", bounds=(1, 9))
    assumptions = assumptions_setting()
