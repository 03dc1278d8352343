"""A bioassay that the learner plans, on mosquitoes whose lethal doses she is not told."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ....core.chance import named_random
from ....core.language import phrase, say
from ....core.model import Settings, Values
from ....core.parameters import SEED, YOUR_CHOICE, integer, number
from ....models import DoseResponse

BATCHES, BATCH_SIZE = 5, 20
TRUTH = DoseResponse(ld50=60, ld90=120)


class TrialPlan(Settings):
    # fmt: off
    lowest_dose = number(
        5.0, bounds=(0.1, 1e4), slider=(1, 300, 1), unit=phrase("dose units"), label=phrase("Lowest dose"),
        doc=phrase("The dose for the first batch."), **YOUR_CHOICE)
    highest_dose = number(
        50.0, bounds=(0.1, 1e4), slider=(10, 1000, 10), unit=phrase("dose units"), label=phrase("Highest dose"),
        doc=phrase("The dose for the last batch. The other three doses lie between the two."), **YOUR_CHOICE)
    seed = integer(
        0, bounds=(0, 2**31), slider=(0, 30, 1), unit=SEED, label=phrase("Number of the test"),
        doc=phrase("Each number gives a new test, with new mosquitoes of the same strain."), **YOUR_CHOICE)
    # fmt: on

    def conflicts(self, p: Values) -> Iterator[tuple[ArrayLike, str]]:
        order = say("{higher} must be more than {lower}.", higher="highest_dose", lower="lowest_dose")
        yield p.highest_dose <= p.lowest_dose, order

    def counts(self) -> pd.DataFrame:
        """Run the test, and return its table. Each dose is the same multiple of the one before."""
        doses = np.geomspace(self.lowest_dose, self.highest_dose, BATCHES)
        dying = TRUTH.sweep(["test_mortality"], test_dose=doses).test_mortality.values
        draws = named_random("bioassay", self.seed).random_sample((BATCHES, BATCH_SIZE))
        dead = (draws < dying[:, None]).sum(axis=1)
        return pd.DataFrame({"dose": doses.round(4), "exposed": BATCH_SIZE, "dead": dead})
