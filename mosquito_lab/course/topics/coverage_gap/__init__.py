"""The coverage-gap lesson."""

from ....core.language import phrase
from ...topic import Topic

TOPIC = Topic(
    name="coverage-gap",
    folder="coverage_gap",
    title=phrase("Indoor and outdoor coverage gaps"),
    question=phrase("Everyone has a net. Why is there still malaria?"),
    minutes=45,
    objectives=(
        phrase("Measure the bites that nets cannot reach"),
        phrase("Find out who is protected by a net"),
        phrase("Use a night's catch of mosquitoes to give advice"),
    ),
)
