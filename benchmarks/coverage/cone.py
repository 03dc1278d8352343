"""Cone tests, made in the same houses every month."""

from functools import partial

import numpy as np
import pandas as pd
from scipy.optimize import brentq
from scipy.special import expit, logit
from scipy.stats import norm

import mosquito_lab as ml

from .study import Scenario, of_output, outcome

DAYS, HOUSES, INSECTS = np.array([1, 30, 60, 90, 120, 150, 180]), 5, 30
START, FALL = 4.0, 0.025
"""The logit of mortality on the day of spraying, and its fall in a day."""


def cones(random, house_sd=0.0, natural=0.0, houses=HOUSES):
    """Return a row for each house and round. With natural deaths, each round has 20 controls too."""
    rows = [
        ("mud", f"H{house}", day, INSECTS, random.binomial(INSECTS, 1 - (1 - natural) * expit(FALL * day - start)))
        for house, start in enumerate(random.normal(START, house_sd, houses), 1)
        for day in DAYS
    ]
    rows += [("control", "C", day, 20, random.binomial(20, natural)) for day in DAYS if natural]
    return pd.DataFrame(rows, columns=["surface", "house", "day", "exposed", "dead"])


def effective_days(house_sd):
    """Return when the mean mortality over all houses, tested or not, falls to 80%."""
    starts = START + house_sd * norm.ppf((np.arange(500) + 0.5) / 500)
    return brentq(lambda day: expit(starts - FALL * day).mean() - 0.8, 0, 400)


def own_assumptions(seed, assumptions):
    fit = ml.fit_residual_efficacy(cones(np.random.default_rng(seed)).drop(columns="house"), assumptions=assumptions)
    truth = {"effective_days": (START - logit(0.8)) / FALL, "initial_mortality": expit(START), "slope": -FALL}
    house = fit.model().replace(days=240)
    kill = of_output(house, "daily_kill", expit(START - FALL * 100), day=house.first_spray_day + 100)
    return outcome(fit, truth, daily_kill=kill)


def in_houses(house_sd, seed, assumptions):
    fit = ml.fit_residual_efficacy(cones(np.random.default_rng(seed), house_sd), assumptions=assumptions)
    return outcome(fit, {"effective_days": effective_days(house_sd)})


def dying_controls(seed, assumptions):
    table = cones(np.random.default_rng(seed), natural=0.1).drop(columns="house")
    fit = ml.fit_residual_efficacy(table, assumptions=assumptions)
    return outcome(fit, {"effective_days": effective_days(0), "slope": -FALL})


SCENARIOS = [
    Scenario("Cones, own assumptions", own_assumptions, warning="does not follow the tests"),
    Scenario("Cones in the same 5 houses, sd 0.5", partial(in_houses, 0.5), warning="does not follow the tests"),
    Scenario("Cones in the same 5 houses, sd 1.0", partial(in_houses, 1.0), warning="does not follow the tests"),
    Scenario("Cones, 10% of each round's 20 controls die", dying_controls),
]
