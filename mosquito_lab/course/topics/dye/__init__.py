"""The dye-decay lesson."""

from ....core.language import phrase
from ...topic import Topic

TOPIC = Topic(
    name="dye-decay",
    folder="dye",
    title=phrase("Sugar baits and fading dye"),
    question=phrase("If 40% carry dye, do 40% feed each day?"),
    minutes=45,
    objectives=(
        phrase("Use a dye to find how often mosquitoes feed on a bait"),
        phrase("Choose the best nights for trapping"),
        phrase("Explain why a bait removes old females"),
    ),
)
