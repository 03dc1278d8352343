"""My district, a page with no tasks."""

from ....core.language import phrase
from ...topic import Topic

TOPIC = Topic(
    name="district",
    folder="district",
    title=phrase("My district"),
    question=phrase("Which plan suits your district?"),
    minutes=0,
    objectives=(
        phrase("Compare plans for nets, spray, larvicide and bait"),
        phrase("Add your own files, and leave with a two-page brief"),
    ),
)
