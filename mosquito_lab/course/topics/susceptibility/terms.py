"""The words that this topic adds to the glossary."""

from ....core.language import phrase

TERMS = {
    phrase("Corrected mortality"): phrase(
        "The share that the insecticide killed, among the insects that would have lived without it."
    ),
    phrase("Enzyme"): phrase("A substance in the body that changes other substances. Some break down insecticides."),
    phrase("Intensity of resistance"): phrase(
        "How strong resistance is. It is measured with 5 and 10 times the discriminating dose."
    ),
    phrase("Knock-down"): phrase("An insect falls, and cannot stand or fly. It may die, or it may recover."),
    phrase("Synergist"): phrase(
        "A chemical, such as PBO, that blocks some of an insect's defences against an insecticide."
    ),
    phrase("Tube test"): phrase(
        "Mosquitoes spend an hour in tubes lined with insecticide paper. The dead are usually counted a day later."
    ),
}
