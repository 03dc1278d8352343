"""The choices that the page offers for a mesocosm fit."""

from ...core.model import Settings
from ...core.parameters import YOUR_CHOICE, flag
from ..statistics.assumptions import assumptions_setting


class MesocosmSettings(Settings):
    assumptions = assumptions_setting()
    published = flag(
        False, label="The paper's priors and start",
        doc="They mislead unless your chambers began with the same numbers, and catches vary far less than by chance.",
        **YOUR_CHOICE,
    )  # fmt: skip
