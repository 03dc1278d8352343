"""The biopesticide lesson."""

from ....core.language import phrase
from ...topic import Topic

TOPIC = Topic(
    name="biopesticide",
    folder="biopesticide",
    title=phrase("Slow-acting biopesticides"),
    question=phrase("Can a slow killer stop malaria?"),
    minutes=50,
    objectives=(
        phrase("Explain why the day of death matters"),
        phrase("Explain why a fast killer soon meets resistance"),
        phrase("Judge a real fungus from a test in cages"),
    ),
)
