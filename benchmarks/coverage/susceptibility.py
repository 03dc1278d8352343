"""Susceptibility tests: WHO's 4 tubes of 25 insects, with 50 controls."""

from functools import partial

import numpy as np
import pandas as pd
from scipy.stats import norm

import mosquito_lab as ml

from .study import Scenario, outcome

TUBES, INSECTS, CONTROLS = 4, 25, 50
MINUTES = np.array([10, 15, 20, 30, 40, 50, 60])
KDT50, LOG_TIME_SD = 25, 0.5


def one_dose(fit, correlation, seed, assumptions):
    """Each run has its own kill and its own natural deaths. Insects in one tube have this correlation."""
    random = np.random.default_rng(seed)
    kill, natural = random.uniform(0.3, 0.95), random.uniform(0, 0.08)
    dying = np.full(TUBES, natural + (1 - natural) * kill)
    if correlation:
        size = 1 / correlation - 1
        dying = random.beta(size * dying, size * (1 - dying))
    tubes = {"tube": range(1, TUBES + 1), "exposed": INSECTS, "dead": random.binomial(INSECTS, dying)}
    table = pd.DataFrame({"insecticide": "deltamethrin", "dose (%)": 0.05} | tubes)
    table.loc[TUBES] = "control", 0, 1, CONTROLS, random.binomial(CONTROLS, natural)
    return outcome(fit(table, assumptions=assumptions), {"mortality": kill})


def knock_down(tube_sd, seed, assumptions):
    random = np.random.default_rng(seed)
    times = KDT50 * np.exp(random.normal(0, tube_sd, (TUBES, 1)) + random.normal(0, LOG_TIME_SD, (TUBES, INSECTS)))
    down = {f"KD {minute} min": (times <= minute).sum(axis=1) for minute in MINUTES}
    counts = {"exposed": INSECTS, **down, "dead 24 h": random.binomial(INSECTS, 0.9, TUBES)}
    table = pd.DataFrame({"insecticide": "deltamethrin 0.05%", "tube": range(1, TUBES + 1)} | counts)
    truth = {"kdt50": KDT50, "kdt95": KDT50 * np.exp(norm.ppf(0.95) * np.hypot(LOG_TIME_SD, tube_sd))}
    return outcome(ml.fit_susceptibility(table, assumptions=assumptions), truth)


def own_assumptions(seed, assumptions):
    deaths, times = one_dose(ml.fit_susceptibility, 0, seed, assumptions), knock_down(0, seed, assumptions)
    return deaths._replace(limits={**deaths.limits, **times.limits})


SCENARIOS = [
    Scenario("Susceptibility, own assumptions", own_assumptions),
    Scenario("Susceptibility, 4 tubes, correlation 0.08", partial(one_dose, ml.fit_susceptibility, 0.08)),
    Scenario("Susceptibility, knock-down in tubes whose medians differ by 15%", partial(knock_down, 0.15)),
]
