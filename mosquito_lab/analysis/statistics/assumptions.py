"""The one option that chooses between a fit for field conditions and the textbook's or the paper's version."""

from typing import Any

from ...core.language import phrase
from ...core.parameters import YOUR_CHOICE, choice
from ...data.errors import check_option

FIELD, TEXTBOOK = "field", "textbook"
ASSUMPTIONS = {FIELD: phrase("Allow for field conditions"), TEXTBOOK: phrase("As usually published")}


def for_the_field(assumptions: str) -> bool:
    """Say whether a fit allows for field conditions, and refuse any other value than the two."""
    check_option("assumptions", assumptions, tuple(ASSUMPTIONS))
    return assumptions != TEXTBOOK


def assumptions_setting(default: str = FIELD) -> Any:
    """Declare the option as a setting of the page."""
    return choice(
        default, options=ASSUMPTIONS, label="Method", **YOUR_CHOICE,
        doc="In the field, days, houses and cages differ from each other. The usual published method takes them to be "
        "alike, so its intervals can be too narrow.",
    )  # fmt: skip
