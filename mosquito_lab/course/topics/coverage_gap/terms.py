"""The words that this topic adds to the glossary."""

from ....core.language import phrase

TERMS = {
    phrase("Community protection"): phrase(
        "The protection that everyone gets, with or without a net, because the mosquitoes die younger."
    ),
    phrase("Coverage gap"): phrase(
        "The share of bites that a tool cannot reach. The person does not use it, or is bitten in another place."
    ),
    phrase("Diversion"): phrase("A mosquito is turned away from a person unharmed, and looks for another meal."),
    phrase("Personal protection"): phrase("The bites that a person avoids by using a tool themselves."),
}
