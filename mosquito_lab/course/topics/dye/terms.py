"""The words that this topic adds to the glossary."""

from ....core.language import phrase

TERMS = {
    phrase("Attractive toxic sugar bait"): phrase(
        "A sugar solution with a poison in it, sprayed on plants or hung in stations."
    ),
    phrase("Dissect"): phrase(
        "To open a dead insect under a microscope. A female's ovaries show whether she has laid eggs."
    ),
    phrase("Dye"): phrase("A harmless colour in a bait. It can be seen in the body of a mosquito that has fed."),
    phrase("Fading"): phrase("The loss of dye from a living mosquito. After it, she looks as if she had never fed."),
    phrase("Feeding rate"): phrase(
        "The meals of bait that one female takes in a day, on average. A rate of 0.1 is one meal in 10 days."
    ),
}
