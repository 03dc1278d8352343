"""Biting surveys in which nights, houses and people differ."""

from functools import cache, partial

import numpy as np
import pandas as pd

import mosquito_lab as ml

from .study import Outcome, Scenario, of_output, outcome

HOURS = np.arange(18, 31)  # the hour after midnight is 24
INDOORS = 30 * np.array([1, 2, 4, 7, 10, 12, 13, 13, 12, 10, 8, 5, 3]) / 100
OUTDOORS = 40 * np.array([5, 9, 12, 12, 11, 9, 8, 7, 7, 6, 6, 5, 3]) / 100
"""The mean catch of a night, over all its houses."""


def habits(random, people):
    """Return the hourly shares of a sample of people who are indoors and in bed."""
    went_in = random.normal(20.5, 1.3, people)
    went_to_bed = went_in + random.gamma(3, 0.4, people)
    got_up = random.normal(29.5, 0.7, people)
    went_out = got_up + random.exponential(0.4, people)

    def share(start, end):
        return (np.minimum(end[:, None], HOURS + 1) - np.maximum(start[:, None], HOURS)).clip(0).mean(axis=0)

    return share(went_in, went_out), share(went_to_bed, got_up)


@cache
def everyone():
    return habits(np.random.default_rng(0), 200_000)


def luck(random, sd, shape):
    """Return factors whose mean is 1, and whose logarithms have this standard deviation."""
    return random.lognormal(-(sd**2) / 2, sd, shape)


def survey(seed, nights, houses=1, house_sd=0.0, people=None):
    """Return a row for each night, house and hour. With no number of `people`, where they are is known exactly."""
    random = np.random.default_rng(seed)
    weather = luck(random, 0.5, (nights, 1, 1))
    table = pd.MultiIndex.from_product([range(1, nights + 1), [f"H{it}" for it in range(houses)], HOURS % 24])
    table = table.to_frame(index=False, name=["night", "house", "hour"])
    for place, curve in (("indoor_bites", INDOORS), ("outdoor_bites", OUTDOORS)):
        mean = curve / houses * weather * luck(random, 0.25, (nights, 1, 1)) * luck(random, house_sd, (houses, 1))
        table[place] = random.poisson(mean).ravel()
    shares = habits(random, people) if people else everyone()
    table["people_indoors"], table["people_in_bed"] = np.tile(shares, nights * houses)
    return table if houses > 1 else table.drop(columns="house")


def truth(houses=1):
    indoors, in_bed = everyone()
    bites = INDOORS @ indoors + OUTDOORS @ (1 - indoors)
    return {
        "indoor_share": INDOORS @ indoors / bites,
        "in_bed_share": INDOORS @ in_bed / bites,
        "crude_indoor_share": INDOORS.sum() / (INDOORS + OUTDOORS).sum(),
        "bites_per_night": bites / houses,
    }


def run(seed, assumptions, *, told=True, **design) -> Outcome:
    asked = design.get("people") if told else None
    fit = ml.fit_biting(survey(seed, **design), people_asked=asked, assumptions=assumptions)
    true = truth(design.get("houses", 1))
    left = float(ml.CoverageGap(indoor_share=true["in_bed_share"]).simulate().relative_exposure)
    return outcome(fit, true, relative_exposure=of_output(fit.handover().model, "relative_exposure", left))


UNKNOWN = "how many people were asked"
SCENARIOS = [
    Scenario("Biting: 8 nights that differ", partial(run, nights=8)),
    Scenario(
        "Biting: the same 4 houses for 12 nights; house sd 0.4 (log), indoors and out apart",
        partial(run, nights=12, houses=4, house_sd=0.4),
        warning="only 4 replicates",
    ),
    Scenario("Biting: one survey of 50 people; 8 nights", partial(run, nights=8, people=50), warning=UNKNOWN),
    Scenario("Biting: one survey of 50 people; 24 nights", partial(run, nights=24, people=50), warning=UNKNOWN),
    Scenario(
        "Biting: one survey of 50 people, whose number is not given; 24 nights",
        partial(run, nights=24, people=50, told=False),
        warning=UNKNOWN,
        undetermined=("indoor_share", "in_bed_share", "relative_exposure"),
        textbook=False,
    ),
]
