"""The products and places that the biopesticide lesson's tasks and panels share."""

from ....models import FeedingCycle, ResistanceSpread
from ...goals import result

FEMALES = 100
FUNGUS, RACE = FeedingCycle(), ResistanceSpread(periods=400)
VIRULENCE = ("initiation_day", "fungal_death_rate")
PRODUCTS = tuple(FeedingCycle.presets)

# Every meal brings the parasite, because at the paper's values 100 females give too few infectious bites to count.
WATCHED = FeedingCycle(initiation_day=8, fungal_death_rate=1, human_blood_index=1, human_infectiousness=1, cycles=8)
SUDDEN = WATCHED.replace(initiation_day=4, fungal_death_rate=1000, fungus_coverage=1)
"""Every female picks up this fungus at her first meal, and dies as its starting day begins."""

HOT_CYCLES, COOL_CYCLES = 3, 4
"""From a female's infection to her first infectious bite."""


def fall_and_selection(model: FeedingCycle) -> tuple[float, float]:
    run = model.sweep(["transmission_reduction", "selection_coefficient"])
    return float(run.transmission_reduction), float(run.selection_coefficient)


def bites_and_batches(model: FeedingCycle) -> tuple[float, float]:
    """Return the infectious bites that the `FEMALES` give in their lives, and the batches of eggs that they lay."""
    bites, eggs = result(model, "infectious_bites"), result(model, "lifetime_eggs")
    return FEMALES * bites, FEMALES * eggs / model.eggs_per_batch
