"""The words that this topic adds to the glossary."""

from ....core.language import phrase

TERMS = {
    phrase("Biopesticide"): phrase(
        "A living control agent, such as a fungus that infects mosquitoes and kills them days later."
    ),
    phrase("Dominance"): phrase("How resistant a female with one copy of the gene is, compared with one that has two."),
    phrase("Fungus"): phrase("A living thing such as a mould. Some kinds grow inside insects and kill them."),
    phrase("Isolate"): phrase("A fungus that was grown from a single sample."),
    phrase("Selection coefficient"): phrase(
        "The share of her offspring that a susceptible female loses, compared with a resistant one. The larger it is,"
        " the faster resistance spreads."
    ),
    phrase("Spore"): phrase("A tiny cell from which a fungus grows. It sticks to a mosquito that touches it."),
    phrase("Useful life"): phrase("The time from the first use of a product until half of the adults are resistant."),
}
