"""Bioassays. Each insect has a log-normal tolerance, and dies if its dose is higher."""

from functools import partial

import numpy as np
import pandas as pd
from scipy.stats import norm

import mosquito_lab as ml

from .study import Scenario, of_output, outcome
from .susceptibility import one_dose

DOSES = np.array([0.4, 0.65, 1, 1.55, 2.5])
"""In LD50s."""
TOLERANCE_SD, RATIO = 0.25, 5
"""The first is in log10 dose, so the probit slope is 4."""


def assay(random, ld50=1.0, *, days=1, cups=1, insects=100, day_sd=0.0, cup_sd=0.0, natural=0.0):
    """Return a row for each cup. A day's batch, and each cup, may be more or less tolerant than the strain."""
    rows = []
    for day, batch in enumerate(random.normal(0, day_sd, days), 1):
        for dose in np.repeat(ld50 * DOSES, cups):
            tolerances = np.log10(ld50) + batch + random.normal(0, cup_sd) + random.normal(0, TOLERANCE_SD, insects)
            dead = (tolerances < np.log10(dose)) | (random.random(insects) < natural)
            rows.append((f"2024-03-{day:02}", dose, insects, dead.sum()))
    return pd.DataFrame(rows, columns=["date", "dose", "exposed", "dead"])


def lethal_doses(extra_sd=0.0, ld50=1.0):
    """The truth is the curve of the whole strain, over all of its batches and cups."""
    spread = np.hypot(TOLERANCE_SD, extra_sd)
    return {"ld50": ld50, "ld90": ld50 * 10 ** (norm.ppf(0.9) * spread), "slope": 1 / spread}


def own_assumptions(seed, assumptions):
    fit = ml.fit_dose_response(assay(np.random.default_rng(seed), cups=4, insects=25), assumptions=assumptions)
    curve, kill = fit.model().replace(test_dose=1.5), norm.cdf(np.log10(1.5) / TOLERANCE_SD)
    return outcome(fit, lethal_doses(), test_mortality=of_output(curve, "test_mortality", kill))


def two_strains(seed, assumptions, **design):
    random, strains = np.random.default_rng(seed), {"Kisumu": 1, "Wild": RATIO}
    table = pd.concat([assay(random, ld50, **design).assign(strain=name) for name, ld50 in strains.items()])
    fit = ml.fit_dose_response(table, reference="Kisumu", assumptions=assumptions)
    truth = lethal_doses(np.hypot(design.get("day_sd", 0), design.get("cup_sd", 0)), RATIO)
    return outcome(fit, truth | {"rr50": RATIO, "rr90": RATIO}, {"strain": "Wild"})


def dying_controls(seed, assumptions):
    random = np.random.default_rng(seed)
    table = assay(random, cups=4, insects=25, natural=0.1)
    table.loc[len(table)] = table.date[0], 0, 50, random.binomial(50, 0.1)
    return outcome(ml.fit_dose_response(table, assumptions=assumptions), lethal_doses())


def pooled_cups(seed, assumptions):
    cups = assay(np.random.default_rng(seed), cups=4, insects=25, cup_sd=0.1)
    table = cups.groupby("dose", as_index=False)[["exposed", "dead"]].sum()
    return outcome(ml.fit_dose_response(table, assumptions=assumptions), lethal_doses(0.1))


FEW = "replicates in"
SCENARIOS = [
    Scenario("Bioassay, own assumptions", own_assumptions, warning=FEW),
    Scenario("Bioassay on 3 days, batch sd 0.12", partial(two_strains, days=3, insects=50, day_sd=0.12), warning=FEW),
    Scenario("Bioassay, 10% of 50 controls die", dying_controls),
    Scenario("Bioassay, five pooled rows from cups that scatter", pooled_cups),
    Scenario("Bioassay, a ratio from five rows that scatter", partial(two_strains, cup_sd=0.08)),
    Scenario("Bioassay, one dose in 4 tubes, correlation 0.08", partial(one_dose, ml.fit_dose_response, 0.08)),
]
