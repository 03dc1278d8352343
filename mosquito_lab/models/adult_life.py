"""The smallest model of a vector: does she live long enough to pass on the parasite?"""

from collections.abc import Collection, Mapping
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ..core.model import Formula, Model, Output, Values
from ..core.parameters import SHARE, integer, share

LAST_DAY = 30


class AdultLife(Model):
    """Females that take up the malaria parasite on day 0, and of which the same share dies each day.

    The share alive after t days is ``(1 − q)^t``. Age, weather and infection do not change q.

    Examples
    --------
    >>> life = AdultLife().simulate()
    >>> round(float(life.survives_incubation), 4), int(life.first_infectious_day)
    (0.3487, 12)
    """

    insect: ClassVar = "Anopheles"

    # fmt: off
    daily_mortality = share(
        0.1, slider=(0, 0.4, 0.01), label="Share that dies each day", symbol="q",
        doc="The share of the living mosquitoes that die in one day.",
        evidence="assumed", source="A usual value: the default daily survival of MalTransMod is 90%")
    incubation_days = integer(
        10, bounds=(1, LAST_DAY), slider=(8, 18, 1), unit="days", label="The parasite's wait", symbol="n",
        doc="Days from a mosquito's infection until her bite is infectious. It is longer in cool weather.",
        evidence="borrowed", source="VCOM, malariasimulation and AnophelesModel all use 10 days")
    cycle_days = integer(
        3, bounds=(2, 10), slider=(2, 5, 1), unit="days", label="Days between meals", symbol="f",
        doc="Days from one blood meal to the next.",
        evidence="borrowed", source="The median for An. gambiae in the species library, after Massey et al. 2016")
    # fmt: on

    outputs: ClassVar = {
        "survives_incubation": Output("Alive at the end of the parasite's wait", SHARE),
        "first_infectious_day": Output("Days until her first infectious bite", "days"),
        "alive": Output("Mosquitoes alive", SHARE, ("day",)),
    }

    formulas: ClassVar = (
        Formula(
            "S(t) = (1 − q)^{t}",
            "The share that is alive after t days.",
            "Take the share that survives one day. Multiply by it once for each day.",
            about=("alive",),
        ),
        Formula(
            "S(n) = (1 − q)^{n}",
            "The share that is alive at the end of the parasite's wait.",
            "A mosquito must survive every day of the wait.",
            about=("survives_incubation",),
        ),
        Formula(
            "T = f ⌈n / f⌉",
            "The day of her first infectious bite.",
            "Divide the wait by the days between meals, and round up. Then multiply by the days between meals.",
            about=("first_infectious_day",),
        ),
    )

    def coordinates(self, p: Values) -> Mapping[str, ArrayLike]:
        return {"day": np.arange(LAST_DAY + 1)}

    def equations(self, p: Values, wanted: Collection[str]) -> Mapping[str, ArrayLike]:
        survival = 1 - np.asarray(p.daily_mortality)
        return {
            "survives_incubation": survival**p.incubation_days,
            "first_infectious_day": p.cycle_days * np.ceil(p.incubation_days / p.cycle_days),
            "alive": survival[..., np.newaxis] ** np.arange(LAST_DAY + 1),
        }
