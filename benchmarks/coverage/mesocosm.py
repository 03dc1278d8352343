"""Mesocosm experiments of the paper's design, with binomial counts and unknown starting numbers."""

from functools import partial

import numpy as np
import pandas as pd
from scipy.special import expit, logit

import mosquito_lab as ml

from .study import Scenario, of_output, outcome

WEEKS = 40
BIOLOGY = {
    "larval_survival": 0.46,
    "adult_survival": 0.25,
    "fecundity": 26.7,
    "density_dependence": 4e-5,
    "larval_catchability": 0.12,
    "adult_catchability": 0.15,
    "larval_noise": 0.3,
}
ARMS = [(np.inf, np.inf, np.inf), (17, np.inf, np.inf), (17, 25, 33), (17, 33, 25)]
"""The weeks in which nets, ivermectin and louvres start."""
NET_CUT, IVERMECTIN_CUT = 0.91, 0.59


def season(random, size):
    """Return one wave of 30 to 52 weeks, of any phase, whose mean over the experiment is 0."""
    wave = np.sin(2 * np.pi * (np.arange(WEEKS) / random.uniform(30, 52) + random.uniform()))
    return size * (wave - wave.mean())


def experiment(seed, net_cut=NET_CUT, scatter=0.0, seasonal=False, chambers=(3, 2, 2, 2), every=(1, 2)):
    """Simulate the counts. `every` is the weeks between counts of larvae, and between catches of adults."""
    random, it = np.random.default_rng(seed), pd.Series(BIOLOGY)
    starts = np.repeat(ARMS, chambers, axis=0)
    count = len(starts)
    size = np.exp(random.uniform(np.log(0.25), np.log(1.5))) * random.uniform(0.6, 1.4, (4, count))
    first, second, third, adults = np.rint(size * [[1000], [500], [500], [100]]).astype(int)
    for_larvae, for_adults, for_eggs = (season(random, seasonal * reach) for reach in (0.3, 0.5, 0.2))
    for_larvae = for_larvae + random.normal(0, seasonal * 0.2, WEEKS)
    spread, rows = np.sqrt(np.log1p(scatter**2)), []
    for week in range(1, WEEKS + 1):
        nets, ivermectin, louvres = (week >= starts).T
        larvae = 2 * (first + second + third)
        scooped = random.binomial(larvae, it.larval_catchability) * random.lognormal(-(spread**2) / 2, spread, count)
        caught = random.binomial(adults, it.adult_catchability * (week % every[1] == 0))
        row = {
            "chamber": np.arange(count) + 1,
            "week": week,
            "nets": nets,
            "ivermectin": ivermectin,
            "louvres": louvres,
        }
        row["larvae"] = np.nan if week % every[0] else np.rint(scooped)
        rows.append(pd.DataFrame(row | {"adults": np.nan if week % every[1] else caught}))
        breeding = np.maximum(adults - caught, 1)
        luck = random.normal(0, 0.3, (2, count)) + np.vstack([for_larvae[week - 1], for_adults[week - 1]])
        growing = expit(logit(it.larval_survival) - it.density_dependence * larvae + luck[0])
        staying = expit(logit(it.adult_survival * (1 - net_cut * nets)) + luck[1])
        daughters = it.fecundity / 2 * (1 - IVERMECTIN_CUT * ivermectin) * np.exp(for_eggs[week - 1])
        adults = random.binomial(third, growing) + random.binomial(breeding, staying)
        second, third = random.binomial([first, second], growing)
        first = random.poisson(daughters * breeding)
    return pd.concat(rows).sort_values(["chamber", "week"])


def run(seed, assumptions, net_cut=NET_CUT, **design):
    fit = ml.fit_mesocosm(experiment(seed, net_cut, **design), assumptions=assumptions, seed=seed, progress=id)
    truth = BIOLOGY | {
        "net_survival_reduction": net_cut,
        "net_fecundity_reduction": 0,
        "ivermectin_fecundity_reduction": IVERMECTIN_CUT,
        "louvre_fecundity_reduction": 0,
    }
    model, recruits = fit.handover().model, BIOLOGY["fecundity"] / 2 * BIOLOGY["larval_survival"] ** 3
    daughters = {
        f"reproduction_number, {condition}": of_output(
            model, "reproduction_number", recruits / (1 - BIOLOGY["adult_survival"] * (1 - cut)), condition=condition
        )
        for condition, cut in (("none", 0), ("nets", net_cut))
    }
    return outcome(fit, truth, **daughters)


SCENARIOS = [
    Scenario(f"Mesocosm: {name}", partial(run, **design), sampled=True, warning="has not converged")
    for name, design in {
        "its own assumptions": {},
        "larval counts scatter by a further 30%": {"scatter": 0.3},
        "inert nets": {"net_cut": 0},
        "inert nets, in a shared season": {"net_cut": 0, "seasonal": True},
        "four chambers, counted half as often": {"chambers": (1, 1, 1, 1), "every": (2, 4)},
    }.items()
]
