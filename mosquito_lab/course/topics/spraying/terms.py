"""The words that this topic adds to the glossary."""

from ....core.language import phrase

TERMS = {
    phrase("Bioassay"): phrase("A test in which batches of insects get known doses, and the dead are counted."),
    phrase("Cone test"): phrase(
        "A test in which insects are held against a treated wall or net, to see whether it still kills."
    ),
    phrase("LD50, LD90"): phrase("The doses that kill 50% and 90% of the insects exposed."),
    phrase("Resistance ratio"): phrase("A strain's LD50 divided by that of a susceptible strain."),
    phrase("Slope"): phrase(
        "How steeply mortality rises with dose. A steep slope means that the insects are much alike."
    ),
}
