"""Surveys of fourteen villages of unequal size, which differ in biting, infection, parity and choice of host."""

from functools import cache

import numpy as np
import pandas as pd

import mosquito_lab as ml

from .study import Scenario, of_output, outcome

VILLAGES = 14
BITES, PAROUS, INFECTIOUS, HUMAN = 10, 0.6, 0.01, 0.7
CYCLE_DAYS, INCUBATION_DAYS = 3, 11
SURVIVAL = PAROUS ** (1 / CYCLE_DAYS)
TRUTH = {
    "biting_rate": BITES,
    "parous_rate": PAROUS,
    "sporozoite_rate": INFECTIOUS,
    "human_blood_index": HUMAN,
    "daily_survival": SURVIVAL,
    "eir": 365 * BITES * INFECTIOUS,
    "vectorial_capacity": BITES * HUMAN / CYCLE_DAYS * SURVIVAL**INCUBATION_DAYS / -np.log(SURVIVAL),
}


def survey(seed):
    """Return the nightly catches, and a second table of pools of 1 to 10 mosquitoes."""
    random = np.random.RandomState(seed)
    village = np.repeat(np.arange(VILLAGES), random.randint(10, 40, VILLAGES))

    def local(share, worth):
        return random.beta(share * worth, (1 - share) * worth, VILLAGES)[village]

    nightly = BITES * random.gamma(2, 1 / 2, VILLAGES)[village] * random.gamma(2, 1 / 2, len(village))
    names, size = [f"V{it}" for it in village], random.randint(1, 11, len(village))
    catches = {"village": names, "person_nights": 1, "caught": random.poisson(nightly)}
    dissected, identified = np.minimum(catches["caught"], 3), np.minimum(catches["caught"], 1)
    catches |= {"dissected": dissected, "parous": random.binomial(dissected, local(PAROUS, 30))}
    catches |= {"identified": identified, "human_fed": random.binomial(identified, local(HUMAN, 15))}
    positive = random.binomial(2, 1 - (1 - local(INFECTIOUS, 400)) ** size)
    return [
        pd.DataFrame(catches),
        pd.DataFrame({"village": names, "pool_size": size, "pools": 2, "positive": positive}),
    ]


@cache
def transmission_left():
    """What 80% net use leaves, in the model that has the true values."""
    exact = pd.DataFrame(
        {"dissected": [1000], "parous": [1000 * PAROUS], "identified": 1000, "human_fed": 1000 * HUMAN}
    )
    exact = exact.assign(tested=1000, positive=1000 * INFECTIOUS).round()
    return float(ml.fit_surveillance(exact).handover().model.replace(indoor_coverage=0.8).simulate().relative_exposure)


def run(seed, _assumptions):
    fit = ml.fit_surveillance(survey(seed), cluster="village")
    with_nets = fit.handover().model.replace(indoor_coverage=0.8)
    return outcome(fit, TRUTH, relative_exposure=of_output(with_nets, "relative_exposure", transmission_left()))


SCENARIOS = [Scenario("Surveillance: 14 villages that differ", run, textbook=False)]
