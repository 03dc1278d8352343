"""Survival assays in which cages differ, and isolates that do nothing."""

from functools import cache, partial

import numpy as np
import pandas as pd

import mosquito_lab as ml

from .study import Outcome, Scenario, of_output, outcome

DAYS, NATURAL_RATE = 14, 0.03
FUNGUS = np.where(np.arange(1, DAYS + 1) >= 5, 0.2, 0.0)
INERT = np.zeros(DAYS)


def assay(seed, isolates, cages=4, size=50, cage_sd=0.0, every=1):
    """Return the numbers alive in each cage. `isolates` are daily excess death rates, by name."""
    random, rows = np.random.default_rng(seed), []
    for treatment, excess in {"control": INERT, **isolates}.items():
        for cage in range(1, cages + 1):
            hazard = np.cumsum(NATURAL_RATE + excess) * random.lognormal(0, cage_sd)
            alive = (random.exponential(size=(size, 1)) > np.append(0, hazard)).sum(axis=0)
            rows += [(treatment, cage, day, alive[day]) for day in range(0, DAYS + 1, every)]
    return pd.DataFrame(rows, columns=["treatment", "cage", "day", "alive"])


def survival(excess, cage_sd):
    """Return the share alive on days 0, 1 and so on, over all the cages that there could be."""
    luck, weights = np.polynomial.hermite_e.hermegauss(40)
    hazard = np.append(0, np.cumsum(NATURAL_RATE + excess))
    return np.exp(-np.outer(hazard, np.exp(cage_sd * luck))) @ weights / weights.sum()


@cache
def truth(inert, cage_sd):
    treated = survival(INERT if inert else FUNGUS, cage_sd)
    rates = np.diff(np.log(survival(INERT, cage_sd) / treated))
    model = ml.FeedingCycle(fungal_death_rates=[*rates, rates[-3:].mean()])
    results = model.simulate()
    true = {name: float(results[name]) for name in ("transmission_reduction", "selection_coefficient")}
    if inert:  # a fungus's ratio changes with time, so it has no one true value
        true["hazard_ratio"] = 1
    else:
        true["median_days"] = int(np.argmax(treated <= 0.5))
    return true, treated[7], float(results.lifetime_eggs)


def one_isolate(seed, assumptions, *, inert=False, cage_sd=0.0, **design) -> Outcome:
    table = assay(seed, {"isolate": INERT if inert else FUNGUS}, cage_sd=cage_sd, **design)
    fit = ml.fit_survival(table, assumptions=assumptions)
    true, alive_on_day_7, eggs = truth(inert, cage_sd)
    more = {"lifetime_eggs": of_output(fit.handover().model, "lifetime_eggs", eggs)}
    if "every" not in design:
        band = fit.curves.query("treatment == 'isolate' and day == 7").iloc[0]
        more["alive on day 7"] = alive_on_day_7, band.lower, band.upper
    return outcome(fit, true, {"treatment": "isolate"}, **more)


@cache
def ten_inert_isolates(seed):
    """Return the best one's row of the summary, the screening and the textbook's summary, and what is said of it."""
    fit = ml.fit_survival(assay(seed, {f"isolate {letter}": INERT for letter in "ABCDEFGHIJ"}, cage_sd=0.4))
    falls = (it.query("quantity == 'transmission_reduction'") for it in (fit.summary(), fit.textbook_summary()))
    own, usual = (it.loc[it.estimate.idxmax()] for it in falls)
    among_all = fit.screening.set_index("treatment").loc[own.treatment]
    return own, among_all, usual, fit.handover(own.treatment).doubts


def best_of_ten(seed, assumptions) -> Outcome:
    """The page gives the best isolate the limits that hold for all ten at once. The textbook has only its own."""
    own, among_all, usual, said = ten_inert_isolates(seed)
    ends = [(own.lower, own.upper), (among_all.lower_among_all, among_all.upper_among_all)]
    if assumptions == "textbook":
        ends = [(usual.lower, usual.upper)] * 2
    return Outcome({"the best, alone": (0, *ends[0]), "the best, among all": (0, *ends[1])}, said)


SAME = "cannot be told from its control"
SCENARIOS = [
    Scenario("Survival: 4 cages of 50 that are alike", one_isolate, warning=SAME),
    Scenario("Survival: 4 cages, sd 0.4 in log hazard", partial(one_isolate, cage_sd=0.4), warning=SAME),
    Scenario(
        "Survival: an inert isolate; 3 cages of 25, sd 0.4, read every second day",
        partial(one_isolate, inert=True, cage_sd=0.4, cages=3, size=25, every=2),
        warning=SAME,
    ),
    Scenario("Survival: the best of ten inert isolates; sd 0.4", best_of_ten, warning=SAME),
]
