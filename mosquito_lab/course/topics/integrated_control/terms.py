"""The words that this topic adds to the glossary."""

from ....core.language import phrase

TERMS = {
    phrase("Density dependence"): phrase(
        "Larvae in a crowded pool die more often. So when there are fewer larvae, a larger share of them survive."
    ),
    phrase("Vectorial capacity"): phrase(
        "A measure of how well mosquitoes can spread malaria. It counts the infectious bites that can follow from "
        "one day of bites on one infectious person."
    ),
}
