"""The integrated-control lesson."""

from ....core.language import phrase
from ...topic import Topic

TOPIC = Topic(
    name="integrated-control",
    folder="integrated_control",
    title=phrase("Integrated vector control"),
    question=phrase("Do two tools that each halve the mosquitoes remove them all?"),
    minutes=55,
    objectives=(
        phrase("Explain what happens when two tools are used together"),
        phrase("Decide what to count when you judge a plan"),
        phrase("Choose a second tool for a place and a budget"),
    ),
)
