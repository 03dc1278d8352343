"""The lesson on campaigns, in which tools wear out, rains come and species differ."""

from ....core.language import phrase
from ...topic import Topic

TOPIC = Topic(
    name="campaigns",
    folder="campaigns",
    title=phrase("Campaigns, seasons and species"),
    question=phrase("Nets were given out three years ago. Do they still protect?"),
    minutes=50,
    objectives=(
        phrase("Judge a campaign over its whole life"),
        phrase("Choose the time to spray"),
        phrase("Explain why the same tool works differently in another place"),
    ),
)
