"""The words that this topic adds to the glossary."""

from ....core.language import phrase

TERMS = {
    phrase("Density dependence"): phrase("Crowded larvae survive less well. So a thinned population partly recovers."),
    phrase("Vectorial capacity"): phrase(
        "The infectious bites that will arise from one day's biting on one infectious person."
    ),
}
