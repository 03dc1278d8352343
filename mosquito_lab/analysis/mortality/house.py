"""When the house model, which is of kissing bugs, would mislead about a test of mortality."""

from ...core.language import say
from ...core.text import percent
from ..handover import Handover
from ..insects import KISSING_BUGS, MOSQUITOES

WHO_EFFECTIVE = 0.8
"""A spray that kills less than this in a test has failed."""


def other_insect(handover: Handover) -> str:
    """Return why the page does not offer the model for this insect, or "" if it is known to be a kissing bug."""
    if handover.insect.sort == KISSING_BUGS:
        return ""
    if handover.insect.sort == MOSQUITOES:
        return say("The house model is of kissing bugs, so it cannot be used for your mosquitoes.")
    return say(
        "The house model is of kissing bugs, so it is not offered for other insects. If you tested kissing bugs, add a "
        "column “species” with their name, such as Triatoma dimidiata."
    )


def failed_spray(kill: float) -> str:
    """Return the warning for a spray that fails while it is fresh, or "" if it kills enough."""
    if round(kill, 9) >= WHO_EFFECTIVE:
        return ""
    return say(
        "This spray fails: when fresh it kills {kill}, and WHO asks for {level}. The house model repeats that kill "
        "every day, so it would make the spray look far better than it is.",
        kill=percent(kill),
        level=percent(WHO_EFFECTIVE),
    )
