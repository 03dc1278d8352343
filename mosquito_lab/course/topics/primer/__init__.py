"""The primer, which every other lesson assumes."""

from ....core.language import phrase
from ...topic import Topic

TOPIC = Topic(
    name="primer",
    folder="primer",
    title=phrase("First steps: mosquitoes and malaria"),
    question=phrase("Which mosquitoes can give you malaria?"),
    minutes=15,
    objectives=(
        phrase("Follow a mosquito through her life"),
        phrase("Work with shares and rates"),
        phrase("Use your first model"),
    ),
)
