"""The choices that the page offers for a biting survey."""

from ...core.model import Settings
from ...core.parameters import YOUR_CHOICE, integer, share
from ..statistics.assumptions import assumptions_setting

NET_PROTECTION = 0.9


class BitingSettings(Settings):
    net_protection = share(
        NET_PROTECTION, slider=(0, 1, 0.01), label="Bites that a net stops in bed",
        doc="The share of bites that a net stops while its user is in bed. A torn or untreated net stops fewer.",
        evidence="assumed",
        source="A round figure for a good treated net. Published results for Zanzibar imply 0.88 or more",
    )  # fmt: skip
    people_asked = integer(
        None, bounds=(2, 1_000_000), slider=(10, 500, 10), unit="people", unset="from the file", label="People asked",
        doc="How many people were asked, or watched, to find where people are at night. With few people, the intervals "
        "are wider.", **YOUR_CHOICE,
    )  # fmt: skip
    assumptions = assumptions_setting()
