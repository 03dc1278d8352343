"""The words that this topic adds to the glossary."""

from ....core.language import phrase

TERMS = {
    phrase("Bioassay"): phrase("A test in which batches of insects get known doses, and the dead are counted."),
    phrase("Bug-day"): phrase("One bug in the house for one day. Five bugs that stay for ten days make 50 bug-days."),
    phrase("Cone test"): phrase(
        "A test in which insects are held against a treated wall or net, to see whether it still kills."
    ),
    phrase("LD50, LD90"): phrase("The doses that kill 50% and 90% of the insects exposed."),
    phrase("Residue"): phrase("The insecticide that is still on a wall after spraying. It becomes less with time."),
    phrase("Resistance ratio"): phrase("A strain's LD50 divided by that of a susceptible strain."),
    phrase("Slope"): phrase(
        "How steeply mortality rises with dose. A steep slope means that the insects are much alike."
    ),
    phrase("Strain"): phrase("A line of insects that come from one place and are bred together in a laboratory."),
    phrase("Tolerance"): phrase("The highest dose that one insect can survive. It differs from insect to insect."),
}
