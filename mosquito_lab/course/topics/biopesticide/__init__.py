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
        phrase("Compare how soon products meet resistance"),
        phrase("Judge a real fungus from a test in cages"),
    ),
)
