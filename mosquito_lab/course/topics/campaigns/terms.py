"""The words that this topic adds to the glossary."""

from ....core.language import phrase

TERMS = {
    phrase("Campaign"): phrase("A few weeks in which a programme gives nets to a whole area, or sprays its houses."),
    phrase("Prevalence"): phrase("The share of people who have the parasite in their blood at one time."),
}
