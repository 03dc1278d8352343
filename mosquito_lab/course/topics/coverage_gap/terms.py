"""The words that this topic adds to the glossary."""

from ....core.language import phrase

TERMS = {
    phrase("Community protection"): phrase(
        "The fall in bites that everyone enjoys, users or not, because mosquitoes die younger."
    ),
    phrase("Coverage gap"): phrase(
        "The share of bites that a tool cannot reach, because of who lacks it or where biting happens."
    ),
    phrase("Diversion"): phrase("A mosquito is turned away from a person unharmed, and looks for another meal."),
    phrase("Personal protection"): phrase("The bites that a person avoids by using a tool themselves."),
}
