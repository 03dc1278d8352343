"""Small teaching models of the tube test. Their rules and intervals are those of `fit_susceptibility`."""

import math
from collections.abc import Collection, Mapping
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ....analysis.mortality.classes import FULL_KILL, REPEAT, WHO
from ....analysis.mortality.intervals import Estimate, Tubes, corrected, share_dead
from ....core.chance import named_random
from ....core.language import phrase
from ....core.model import Formula, Model, Output, Values
from ....core.parameters import SEED, SHARE, YOUR_CHOICE, integer, number, share
from ....models.dose_response import response

TUBE, TESTED, CONTROLS, REPEATS = 25, 100, 50, 20
MULTIPLES = (1, 5, 10)
RESISTANT_KNOCKED_DOWN = 0.6
"""The share of resistant mosquitoes that fall during the hour, and later recover. It is an illustration."""
_SUSCEPTIBLE_LD50, _SLOPE = 0.2, 4.5
"""In discriminating doses, and in probits for a tenfold dose. So the discriminating dose kills 99.9%."""
_ASSUMED: dict[str, Any] = {"evidence": "assumed", "source": phrase("An illustration")}
_MOSQUITOES = phrase("mosquitoes")


class TubeTest(Model):
    """One test of a mixture: the insecticide kills every susceptible mosquito, and no resistant one."""

    # fmt: off
    resistant_share = share(
        0.5, label=phrase("Mosquitoes that are resistant"),
        doc=phrase("The share that can survive the insecticide on the paper."), **_ASSUMED)
    natural_mortality = share(
        0.02, slider=(0, 0.4, 0.01), label=phrase("Deaths from other causes"),
        doc=phrase("The share that dies in a day from heat, handling or age."), **_ASSUMED)
    # fmt: on

    outputs: ClassVar = {
        "knocked_down": Output(phrase("Knocked down after one hour"), SHARE),
        "mortality": Output(phrase("Dead after 24 hours"), SHARE),
    }

    def equations(self, p: Values, wanted: Collection[str]) -> Mapping[str, ArrayLike]:
        return {
            "knocked_down": 1 - p.resistant_share * (1 - RESISTANT_KNOCKED_DOWN),
            "mortality": 1 - p.resistant_share * (1 - p.natural_mortality),
        }


class TubeCounts(Model):
    """What WHO's rules make of the dead among 100 tested mosquitoes and 50 controls, in tubes that are alike."""

    # fmt: off
    dead = integer(
        98, bounds=(0, TESTED), slider=(50, TESTED, 1), unit=_MOSQUITOES, label=phrase("Dead with insecticide"),
        doc=phrase("The dead among the 100 mosquitoes in the four test tubes."), **YOUR_CHOICE)
    dead_controls = integer(
        0, bounds=(0, CONTROLS), slider=(0, 20, 1), unit=_MOSQUITOES, label=phrase("Dead controls"),
        doc=phrase("The dead among the 50 mosquitoes that met no insecticide."), **YOUR_CHOICE)
    # fmt: on

    looped: ClassVar = ("dead", "dead_controls")
    outputs: ClassVar = {
        "observed": Output(phrase("Dead with insecticide"), SHARE),
        "control": Output(phrase("Dead controls"), SHARE),
        "mortality": Output(phrase("Mortality that decides the class"), SHARE),
    }
    formulas: ClassVar = (
        Formula(
            "m = (p − c) / (1 − c)",
            phrase(
                "Abbott's correction. Here p is the share dead with insecticide, and c is the share of dead controls."
            ),
            phrase(
                "Take away the share of dead controls. Divide what is left by the share of living controls. Do this "
                "when 5% to 20% of the controls die."
            ),
            about=("mortality",),
        ),
    )

    def equations(self, p: Values, wanted: Collection[str]) -> Mapping[str, ArrayLike]:
        mortality = _estimate(p.dead, p.dead_controls).value
        return {"observed": p.dead / TESTED, "control": p.dead_controls / CONTROLS, "mortality": mortality}

    def estimate(self) -> Estimate:
        """Return the mortality with its 95% limits. They are NaN if the test must be repeated."""
        return _estimate(self.dead, self.dead_controls)

    def resistance_class(self) -> str:
        mortality = self.estimate().value
        return REPEAT if math.isnan(mortality) else WHO.resistance_class(mortality, TESTED)


def _estimate(dead: int, dead_controls: int) -> Estimate:
    counts = ((dead, TESTED), (dead_controls, CONTROLS))
    test, control = (share_dead(Tubes(np.array([died]), np.array([of]))) for died, of in counts)
    return Estimate() if WHO.discards(control.value) else corrected(test, control, WHO.corrects(control.value))


class RepeatedTests(Model):
    """Twenty tests of one population. Only the luck of the sample differs between them."""

    # fmt: off
    true_mortality = share(
        0.96, slider=(0.8, 1, 0.01), label=phrase("True mortality in the village"),
        doc=phrase("The share that would die if you could test every mosquito."), **_ASSUMED)
    tested = integer(
        TESTED, bounds=(TUBE, 1000), slider=(50, 500, 50), unit=_MOSQUITOES, label=phrase("Mosquitoes in each test"),
        doc=phrase("The standard test uses 100."), **YOUR_CHOICE)
    seed = integer(
        0, bounds=(0, 2**31), slider=(0, 30, 1), unit=SEED, label=phrase("Set of tests"),
        doc=phrase("Each number gives 20 new tests of the same village."), **YOUR_CHOICE)
    # fmt: on

    looped: ClassVar = ("true_mortality", "tested", "seed")
    outputs: ClassVar = {
        "mortality": Output(phrase("Mortality"), SHARE, ("test",)),
        "called_susceptible": Output(phrase("Tests that say susceptible"), SHARE),
    }
    formulas: ClassVar = (
        Formula(
            "P = Σ C(n, k) m^{k} (1 − m)^{n − k},  k ≥ 0.98 n",
            phrase("The chance that a test of n mosquitoes says susceptible, when the true mortality is m."),
            phrase("Find the chance of each count of dead that reaches 98%. Then add these chances together."),
            about=("called_susceptible",),
        ),
    )

    def coordinates(self, p: Values) -> Mapping[str, ArrayLike]:
        return {"test": np.arange(1, REPEATS + 1)}

    def equations(self, p: Values, wanted: Collection[str]) -> Mapping[str, ArrayLike]:
        dies, count = float(p.true_mortality), int(p.tested)
        enough = range(math.ceil(round(FULL_KILL * count, 9)), count + 1)
        chance = sum(math.comb(count, dead) * dies**dead * (1 - dies) ** (count - dead) for dead in enough)
        draws = named_random("tube tests", int(p.seed)).random_sample((count, REPEATS))
        return {"mortality": (draws < dies).mean(axis=0), "called_susceptible": min(chance, 1)}


class ResistantMixture(Model):
    """Susceptible and resistant mosquitoes, each with a probit curve. PBO removes the enzymes' part of the ratio."""

    # fmt: off
    resistant_share = share(
        0.5, label=phrase("Mosquitoes that are resistant"), symbol="f",
        doc=phrase("The others are fully susceptible."), **_ASSUMED)
    strength = number(
        15.0, bounds=(1, 1e4), slider=(1, 100, 1), unit=phrase("times"), label=phrase("Strength of their resistance"),
        symbol="R", doc=phrase("A resistant mosquito needs this many times the dose that kills a susceptible one."),
        **_ASSUMED)
    enzyme_share = share(
        1.0, label=phrase("Part of the resistance that PBO blocks"), symbol="e",
        doc=phrase("At 100%, PBO makes every mosquito susceptible. At 0%, it changes nothing."), **_ASSUMED)
    # fmt: on

    outputs: ClassVar = {
        "mortality": Output(phrase("Dead at the discriminating dose"), SHARE),
        "with_synergist": Output(phrase("Dead after PBO and the insecticide"), SHARE),
        "by_dose": Output(phrase("Dead at each dose"), SHARE, ("multiple",)),
        "by_synergist": Output(phrase("Dead without and with PBO"), SHARE, ("synergist",)),
    }
    formulas: ClassVar = (
        Formula(
            "m = (1 − f) G(dose) + f G(dose / R)",
            phrase("G is the share of susceptible mosquitoes that a dose kills."),
            phrase(
                "Add the dead of the two kinds. For a resistant mosquito, first divide the dose by the strength of "
                "her resistance."
            ),
            about=("by_dose", "by_synergist"),
        ),
        Formula(
            "R → R^{1 − e}",
            phrase("The strength that is left after PBO. This rule is an illustration."),
            phrase("PBO removes one part of the resistance. The other part stays."),
            about=("by_synergist",),
        ),
    )

    def coordinates(self, p: Values) -> Mapping[str, ArrayLike]:
        return {"multiple": MULTIPLES, "synergist": [False, True]}

    def equations(self, p: Values, wanted: Collection[str]) -> Mapping[str, ArrayLike]:
        def killed(dose: Any) -> Any:
            return response("probit", _SLOPE * np.log10(dose / _SUSCEPTIBLE_LD50))

        def mortality(dose: float, strength: Any) -> Any:
            return (1 - p.resistant_share) * killed(dose) + p.resistant_share * killed(dose / strength)

        by_dose = [mortality(multiple, p.strength) for multiple in MULTIPLES]
        helped = mortality(1, p.strength ** (1 - p.enzyme_share))
        return {
            "mortality": by_dose[0],
            "with_synergist": helped,
            "by_dose": np.stack(by_dose, axis=-1),
            "by_synergist": np.stack(np.broadcast_arrays(by_dose[0], helped), axis=-1),
        }
