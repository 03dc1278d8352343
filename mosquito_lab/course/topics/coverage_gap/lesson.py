"""The order of the coverage-gap lesson. Every result in its text comes from the model."""

from ....models import CoverageGap
from ...outline import Outline, Stage
from . import advice, gaps, nets, released


def build() -> Outline:
    return Outline(
        [
            nets.two_villages(),
            released.predict_full_coverage(),
            nets.where_bites_happen(),
            nets.exposure_curve(),
            nets.predict_non_user(),
            nets.neighbours(),
            released.who_is_protected(),
            nets.repel_or_kill(),
            gaps.where_to_repel(),
            released.repellent_and_nets(),
            gaps.cattle(),
            gaps.coverage_map(),
            gaps.real_night(),
            released.dar_es_salaam(),
            Stage("your-file", CoverageGap(), (*gaps.VILLAGE, "people"), presets=("gambiae", "arabiensis")),
            advice.what_to_trust(),
            advice.new_district(),
            advice.recommendation(),
            Stage("sandbox", CoverageGap(), presets=tuple(CoverageGap.presets)),
        ]
    )
