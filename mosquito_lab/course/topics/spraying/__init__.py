"""The spraying lesson."""

from ....core.language import phrase
from ...topic import Topic

TOPIC = Topic(
    name="spraying",
    folder="spraying",
    title=phrase("Doses and spraying"),
    question=phrase("Does twice the dose kill twice as many?"),
    minutes=60,
    objectives=(
        phrase("Explain why a higher dose does not always kill many more"),
        phrase("Plan a test of several doses, and read its result"),
        phrase("Choose when and how much to spray"),
    ),
)
