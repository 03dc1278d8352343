"""The resistance lesson."""

from ....core.language import phrase
from ...topic import Topic

TOPIC = Topic(
    name="resistance",
    folder="susceptibility",
    title=phrase("Testing for resistance"),
    question=phrase("Does the insecticide still kill our mosquitoes?"),
    minutes=50,
    objectives=(
        phrase("Read a tube test, starting with its controls"),
        phrase("Judge how sure the result of a test is"),
        phrase("Say what a test shows, and what it cannot show"),
    ),
)
