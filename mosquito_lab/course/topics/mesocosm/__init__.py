"""The mesocosm lesson."""

from ....core.language import phrase
from ...topic import Topic

TOPIC = Topic(
    name="mesocosm",
    folder="mesocosm",
    title=phrase("Mesocosm experiments"),
    question=phrase("Does a lower catch mean fewer mosquitoes?"),
    minutes=40,
    objectives=(
        phrase("Say what a catch can tell you about a population"),
        phrase("Explain what nets do to a population"),
        phrase("Plan an experiment that can show a tool's effect"),
    ),
)
