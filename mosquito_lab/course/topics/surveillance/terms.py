"""The words that this topic adds to the glossary."""

from ....core.language import phrase

TERMS = {
    phrase("Biting rate"): phrase("The bites that one person gets in one night, on average."),
    phrase("Landing catch"): phrase(
        "A trained collector sits with bare legs, and catches each mosquito that lands before she can bite."
    ),
    phrase("Parous"): phrase("Having laid eggs at least once. The parous rate is the share of females that have."),
    phrase("Person-night"): phrase("One collector working for one night. Two collectors for three nights make six."),
    phrase("Pool"): phrase("Several mosquitoes that are put in one tube and tested together."),
    phrase("Positive"): phrase("A test is positive when it finds what it looks for. If it does not, it is negative."),
    phrase("Sporozoite"): phrase("The stage of the malaria parasite that a mosquito's bite passes to a person."),
}
