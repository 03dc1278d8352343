"""The words that this topic adds to the glossary."""

from ....core.language import phrase

TERMS = {
    phrase("Attractive toxic sugar bait"): phrase(
        "A sugar solution with a poison in it, sprayed on plants or hung in stations."
    ),
}
