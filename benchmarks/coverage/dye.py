"""Dye trials: under the model's assumptions, and with a season, weather, fading, short lives and unlike villages."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd
from scipy.linalg import expm

import mosquito_lab as ml

from .study import Scenario, of_output, outcome

NIGHTS = np.arange(-4, 31, 2)
CATCH, POISONED_DEATH, SHAPES = 100, 12.2, {"control": 10, "treated": 5}


@dataclass(frozen=True)
class Field:
    """Each ``_sd`` is on the log scale. ``season`` multiplies catches in 30 days. A village has one trap."""

    control: float = 0.15
    treated: float = 0.5
    death: float = 0.1
    fading: float = 0.0
    traps: int = 1
    season: float = 1.0
    night_sd: float = 0.0
    same_weather: bool = False
    village_sd: float = 0.0
    sites: tuple[str, ...] = ("control", "treated")


def shares(feeding, death, dyed_death, fading):
    """Return undyed and dyed females on each night. The third state stays at 1, and feeds emergence."""
    rates = np.array([[-feeding - death, fading, death], [feeding, -dyed_death - fading, 0], [0, 0, 0]])
    return (expm(rates * np.maximum(NIGHTS, 0)[:, None, None]) @ [1, 0, 1])[:, :2].clip(0)


def simulate(field, random):
    def factors(sd, size=None):
        return random.lognormal(-(sd**2) / 2, sd, size)

    weather, frames = factors(field.night_sd, len(NIGHTS)), []
    for site in field.sites:
        weather = weather if field.same_weather else factors(field.night_sd, len(NIGHTS))
        losses = (field.death, field.fading) if site == "control" else (POISONED_DEATH, 0)
        for trap in range(field.traps):
            feeding = getattr(field, site) * random.lognormal(0, field.village_sd)
            size = CATCH * factors(field.village_sd) * weather * field.season ** (NIGHTS / 30)
            means = size[:, None] * shares(feeding, field.death, *losses)
            undyed, dyed = random.negative_binomial(SHAPES[site], SHAPES[site] / (SHAPES[site] + means)).T
            place = {"village" if field.village_sd else "trap": f"{site[0].upper()}{trap + 1}"}
            frames.append(pd.DataFrame({"site": site, "day": NIGHTS, "marked": dyed, "unmarked": undyed, **place}))
    counts = pd.concat(frames, ignore_index=True)
    return counts.drop(columns="trap") if field.traps == 1 else counts


def trial(field, seed, assumptions, **options):
    """With no `field`, each run has its own rates."""
    random = np.random.default_rng(seed)
    field = field or Field(*random.uniform([0.05, 0.2, 0.085], [0.4, 0.8, 0.115]))
    fit = ml.fit_dye_marking(simulate(field, random), assumptions=assumptions, seed=seed, progress=id, **options)
    model, truth = fit.handover().model, {"control_feeding_rate": field.control, "control_catch": CATCH}
    dyed = field.control / (field.control + field.death + field.fading)
    outputs = {"long_run_marked_share": dyed}
    if "treated" in field.sites:
        truth |= {"treated_feeding_rate": field.treated, "adult_death_rate": field.death}
        truth |= {"poisoned_death_rate": POISONED_DEATH, "treated_catch": CATCH}
        undyed_left = field.death / (field.treated + field.death)
        outputs["long_run_catch_left"] = undyed_left * (1 + field.treated / POISONED_DEATH)
    if field.fading:
        truth["dye_loss_rate"] = field.fading
    if field.season != 1:
        truth["season_change"] = field.season
    return outcome(fit, truth, **{name: of_output(model, name, it) for name, it in outputs.items()})


def survey(seed, assumptions):
    """Eight villages, each with its own share dyed after one day of bait. The mean share is 0.3."""
    random, villages = np.random.default_rng(seed), np.repeat(np.arange(8), 5)
    examined = random.integers(10, 80, len(villages))
    dyed = random.binomial(examined, random.beta(3, 7, 8)[villages])
    counts = pd.DataFrame({"village": [f"V{it}" for it in villages], "dyed": dyed, "examined": examined})
    fit = ml.fit_dye_marking(counts, control_site="all", baited_on="day-before", assumptions=assumptions)
    daily = of_output(fit.handover().model, "control_daily_feeding", 0.3)
    return outcome(fit, {"dyed_share": 0.3, "control_feeding_rate": -np.log(0.7)}, control_daily_feeding=daily)


def sampled(name, field, warning="", undetermined=(), **options):
    return Scenario(f"Dye: {name}", partial(trial, field, **options), True, warning, undetermined)


WEATHER = Field(traps=5, night_sd=0.5)
SEASON = Field(control=0.05, treated=0.05, traps=5, season=0.5)
SHORT_LIVES = Field(death=0.2, traps=5)
VILLAGES = Field(traps=6, village_sd=0.4)
EVERYTHING = replace(VILLAGES, death=0.2, fading=0.1, season=0.5, night_sd=0.5, same_weather=True)
NARROW = {"priors": {"adult_death_rate": ml.Prior.normal(0.1, 0.01)}}
MISSES, DISAGREE = "curve misses", "disagree with the prior"
SET_BY_THE_PRIOR = ("adult_death_rate", "control_feeding_rate", "treated_feeding_rate", "poisoned_death_rate")

SCENARIOS = [
    sampled("own assumptions", None, MISSES),
    sampled("5 traps share each night's weather, sd 0.5", WEATHER, MISSES),
    sampled("both sites share that weather", replace(WEATHER, same_weather=True), MISSES),
    sampled("catches halve in a month; feeding 0.05 a day", SEASON, MISSES),
    sampled("death rate 0.2", SHORT_LIVES, DISAGREE),
    sampled("the user's prior says 0.1, and it is 0.2", SHORT_LIVES, DISAGREE, SET_BY_THE_PRIOR, **NARROW),
    sampled("the user's prior says 0.1, and it is 0.1", Field(traps=5), DISAGREE, **NARROW),
    sampled(
        "fading 0.1, one trap at a control site, fading variant",
        Field(fading=0.1, sites=("control",)),
        "cannot tell fading",
        ["dye_loss_rate"],
        variant="separate-decay",
    ),
    sampled("fading 0.3, default variant", Field(fading=0.3, traps=5), "cannot tell fading"),
    sampled("6 villages a site differ in catch and feeding, sd 0.4", VILLAGES, MISSES),
    sampled("villages, weather, season, fading and short lives together", EVERYTHING, MISSES),
    Scenario("Dye: quick fit, with weather and a season", partial(trial, replace(WEATHER, season=0.5), method="ml")),
    Scenario("Dye: a survey of 8 unlike villages", survey, textbook=False),
]
