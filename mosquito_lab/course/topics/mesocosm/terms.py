"""The words that this topic adds to the glossary."""

from ....core.language import phrase

TERMS = {
    phrase("Catchability"): phrase("The share of the insects present that one round of sampling catches."),
    phrase("Ivermectin"): phrase(
        "A drug given to people or cattle. Mosquitoes that drink their blood die sooner and lay less."
    ),
    phrase("Louvres"): phrase(
        "Narrow boards with insecticide, across a house's openings. Mosquitoes touch them as they enter."
    ),
    phrase("Mesocosm"): phrase(
        "A large screened chamber in which a mosquito population lives and breeds for many generations."
    ),
}
