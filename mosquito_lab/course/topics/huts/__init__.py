"""The hut trial lesson."""

from ....core.language import phrase
from ...topic import Topic

TOPIC = Topic(
    name="hut-trials",
    folder="huts",
    title=phrase("Testing nets in huts"),
    question=phrase("Which net is better, and for whom?"),
    minutes=45,
    objectives=(
        phrase("Turn a morning's catch into bites and deaths"),
        phrase("Compare what a net does for its sleeper and for the village"),
        phrase("Find the flaws in a trial and in its report"),
    ),
)
