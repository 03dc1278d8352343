"""The choices that the page offers for cone tests."""

from ...core.model import Settings
from ...core.parameters import share
from ..statistics.assumptions import assumptions_setting


class ConeSettings(Settings):
    threshold = share(
        0.8, slider=(0.5, 0.95, 0.01), inclusive=(False, False), label="Effective down to",
        doc="The mortality below which a spray no longer counts as effective.",
        evidence="borrowed", source="WHO's criterion for residual sprays, from secondary sources",
    )  # fmt: skip
    assumptions = assumptions_setting()
