"""The choices that the page offers for a bioassay."""

from ...core.model import Settings
from ...core.parameters import YOUR_CHOICE, choice, flag, number, share
from ...models import DoseResponse
from ..statistics.assumptions import assumptions_setting


class BioassaySettings(Settings):
    # fmt: off
    link = DoseResponse.reuse("link")
    control = choice(
        "who", options={"who": "The WHO rule", "ignore": "Ignore them", "fixed": "Allow for them",
                        "estimate": "Estimate them with the curve"},
        label="Control deaths", doc="WHO ignores them below 5%, allows for them to 20%, and discards the test above.",
        **YOUR_CHOICE)
    lethal = share(
        0.95, slider=(0.05, 0.99, 0.01), inclusive=(False, False), label="Another lethal dose",
        doc="LD50, LD90 and LD95 are always given. This adds any other.", **YOUR_CHOICE)
    heterogeneity_p = number(
        0.05, bounds=(0, 1), slider=(0, 0.2, 0.01), unit="", label="Widen the usual limits when p is below",
        doc="This is only for the limits as usually published. A small p means that the counts scatter more than "
        "chance allows. SPSS uses 0.15.", **YOUR_CHOICE)
    common_slope = flag(
        False, label="One slope for all strains", doc="Fits parallel lines within each insecticide.", **YOUR_CHOICE)
    assumptions = assumptions_setting()
    # fmt: on
