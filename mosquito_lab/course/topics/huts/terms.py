"""The words that this topic adds to the glossary."""

from ....core.language import phrase

TERMS = {
    phrase("Blood-feeding inhibition"): phrase(
        "How much a product lowers the share of the mosquitoes in a hut that get blood, compared with the control."
    ),
    phrase("Deterrence"): phrase(
        "How much a product lowers the number of mosquitoes caught in a hut, compared with the control."
    ),
    phrase("Experimental hut"): phrase(
        "A small house built for tests. Wild mosquitoes can enter it, but it is hard for them to escape."
    ),
    phrase("Non-inferior"): phrase(
        "Shown to be no worse than another product, apart from a small loss that was agreed before the trial."
    ),
    phrase("Odds ratio"): phrase(
        "The odds in one group, divided by the odds in another. The odds of death are the dead divided by the living."
    ),
    phrase("Percentage point"): phrase(
        "The unit of a difference between two percentages. From 60% to 53% is a fall of 7 points."
    ),
}
