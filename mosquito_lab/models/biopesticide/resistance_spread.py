"""The spread of one resistance allele, reconstructed from Lynch et al. (2012) and Lynch & Boots (2016)."""

from collections.abc import Collection, Mapping
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ...core.biodemography import Array, ratio
from ...core.language import phrase
from ...core.model import Formula, Output, Values
from ...core.parameters import SHARE, YOUR_CHOICE, integer, share
from . import equations
from .feeding_cycle import FeedingCycle

_SIBLING: dict[str, Any] = {
    "evidence": "borrowed",
    "source": phrase("Lynch & Boots 2016, eLife 5:e15416"),
    "section": phrase("Genetics"),
}
_PASSES_R = np.array([0, 0.5, 1])
"""The chance that a parent of genotype ss, sr or rr passes on the resistance allele."""


def _offspring() -> Array:
    """Return the shares of each genotype among eggs, by the mother's genotype, the father's and their own."""
    mother, father = _PASSES_R[:, None], _PASSES_R[None, :]
    both, neither = mother * father, (1 - mother) * (1 - father)
    return np.stack([neither, 1 - both - neither, both], axis=-1)


def emerging_genotypes(eggs: Array, frequency: Any, delay: int, periods: int) -> Array:
    """Return the genotype shares of each cohort, from the oldest that is alive in period 1.

    ``eggs`` has last axes of age, oldest first, and genotype. A female mates within her own cohort.
    """
    ages, r = eggs.shape[-2], np.asarray(frequency)
    start = np.stack([(1 - r) ** 2, 2 * r * (1 - r), r**2], axis=-1)
    scenarios = np.broadcast_shapes(eggs.shape[:-2], r.shape)
    cohorts = np.broadcast_to(start[..., None, :], (*scenarios, ages - 1 + periods, 3)).copy()
    matings = cohorts[..., :, None] * cohorts[..., None, :]
    yields = (eggs[..., None, None] * _offspring()).reshape(*eggs.shape[:-2], ages * 9, 3)
    for first in range(periods - delay):
        laid = (matings[..., first : first + ages, :, :].reshape(*scenarios, 1, -1) @ yields)[
            ..., 0, :
        ] + 1e-300 * start
        shares = cohorts[..., first + ages - 1 + delay, :] = laid / laid.sum(axis=-1, keepdims=True)
        matings[..., first + ages - 1 + delay, :, :] = shares[..., :, None] * shares[..., None, :]
    return cohorts


class ResistanceSpread(FeedingCycle):
    """A resistance allele spreading through a population under the product of :class:`FeedingCycle`.

    Each period lasts one cycle, and the same number of adults emerge in each. The run starts with the product
    already in use. A product's useful life ends when half of the adults are resistant; it is infinite if that
    does not happen within ``periods``. Times compare products, and are not comparable with the paper's.

    Examples
    --------
    >>> float(ResistanceSpread().simulate().useful_life_cycles)
    83.0
    """

    # fmt: off
    initial_frequency = share(
        0.005, slider=(0.001, 0.1, 0.001), label="Resistance genes at the start", symbol="π_{0}",
        doc="The frequency of the resistance allele.", **_SIBLING)
    dominance = share(
        1.0, label="Dominance of resistance", symbol="δ",
        doc="How resistant a female with one copy is: all the way at 100%, and not at all at 0.", **_SIBLING)
    development_cycles = integer(
        3, bounds=(1, 30), slider=(1, 8, 1), unit="cycles", label="Time from egg to adult", symbol="Φ",
        doc="Feeding cycles before an egg emerges.", **_SIBLING)
    periods = integer(
        1200, bounds=(1, 50_000), slider=(100, 2000, 100), unit="cycles", label="Length of the run", section="Genetics",
        doc="Feeding cycles followed. A year is about 128.", **YOUR_CHOICE)
    # fmt: on

    looped: ClassVar = ("cycles", "development_cycles", "periods")
    block_cells: ClassVar = 200

    outputs: ClassVar = {
        "resistant_share": Output("Adults that are resistant", SHARE, ("cycle",)),
        "relative_transmission": Output("Transmission left", SHARE, ("cycle",)),
        "useful_life_cycles": Output("Time until half are resistant", "cycles"),
        "useful_life_days": Output("Time until half are resistant", "days"),
    } | FeedingCycle.totals

    formulas: ClassVar = (
        *FeedingCycle.formulas,
        Formula(
            "sr = δ × resistant + (1 − δ) × susceptible",
            "The life of a female with one copy of the allele.",
            "A female has two copies of each gene. If only one gives resistance, dominance says how well it protects "
            "her.",
            about=("resistant_share",),
        ),
        Formula(
            "B(g, n + Φ) = E(g, n) / Σ E",
            "The genotypes g that emerge follow the eggs E laid Φ cycles before, by mothers of every age and their "
            "mates.",
            "New adults have the genes of the eggs that they came from. So the genes of mothers who lay more eggs "
            "become more common.",
            about=("resistant_share",),
        ),
    )

    def coordinates(self, p: Values) -> Mapping[str, ArrayLike]:
        return {"cycle": np.arange(1, p.periods + 1)}

    def equations(self, p: Values, wanted: Collection[str]) -> Mapping[str, ArrayLike]:
        treated, untreated, resistant = equations.cohorts(p)
        out = equations.summary(p, treated, untreated, resistant)
        if set(wanted) <= set(out):
            return out
        protected = np.stack(np.broadcast_arrays(0, p.dominance, 1), axis=-1)[..., None, :]

        def by_genotype(susceptible: Array, immune: Array) -> Array:
            return ((1 - protected) * susceptible[..., None] + protected * immune[..., None])[..., ::-1, :]

        alive, eggs, bites = (by_genotype(*pair) for pair in zip(treated, resistant, strict=True))
        cohorts = emerging_genotypes(eggs, p.initial_frequency, p.development_cycles, p.periods)
        present = np.lib.stride_tricks.sliding_window_view(cohorts, p.cycles, axis=-2)

        def total(per_female: Array) -> Array:
            return np.einsum("...nga,...ag->...n", present, per_female)

        share_resistant = total(by_genotype(0 * treated.alive, resistant.alive)) / total(alive)
        life = np.where((share_resistant >= 0.5).any(axis=-1), (share_resistant >= 0.5).argmax(axis=-1) + 1, np.inf)
        return out | {
            "resistant_share": share_resistant,
            "relative_transmission": ratio(total(bites), untreated.bites.sum(axis=-1, keepdims=True), np.nan),
            "useful_life_cycles": life,
            "useful_life_days": life * out["cycle_days"],
        }
