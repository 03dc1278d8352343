"""The order of the hut trial lesson. Every result in its text comes from a real trial's totals, or from a model."""

from ....analysis.huts.settings import HutSettings
from ...outline import Outline, Stage
from . import protection, reading


def build() -> Outline:
    village = protection.village()
    return Outline(
        [
            protection.two_nets(),
            protection.count_the_bites(),
            protection.count_the_deaths(),
            village,
            reading.fair_test(),
            reading.enough_nights(),
            reading.as_good_as(),
            reading.odds_ratio(),
            Stage("your-file", HutSettings(), ("reference", "margin")),
            protection.new_case(),
            protection.recommendation(),
            Stage("sandbox", village.model),
        ]
    )
