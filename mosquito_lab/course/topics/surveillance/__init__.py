"""The surveillance lesson."""

from ....core.language import phrase
from ...topic import Topic

TOPIC = Topic(
    name="surveillance",
    folder="surveillance",
    title=phrase("From a night's catch to infectious bites"),
    question=phrase("What can a few nights of catching tell you about malaria?"),
    minutes=50,
    objectives=(
        phrase("Turn a catch into infectious bites"),
        phrase("Judge how sure a survey's result is"),
        phrase("Plan a better survey, and find mistakes in a report"),
    ),
)
