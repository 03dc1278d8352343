"""Hut trials in a Latin square, where the mosquitoes of one hut on one night share their fate."""

import mosquito_lab as ml
from tests.analysis.huts.simulated_trial import ARMS, simulate

from .study import Scenario, of_output, outcome

NEW, OLD = "Candidate unwashed", "Active comparator unwashed"
(_, _, _, DEAD_0, FED_0, OUT_0), (_, _, ENTRY, DEAD, FED, OUT), RIVAL_DEAD = ARMS[0], ARMS[5], ARMS[3][3]
TRUTH = {
    "mortality": DEAD,
    "feeding": FED,
    "exiting": OUT,
    "corrected_mortality": (DEAD - DEAD_0) / (1 - DEAD_0),
    "feeding_inhibition": 1 - FED / FED_0,
    "induced_exiting": (OUT - OUT_0) / (1 - OUT_0),
    "deterrence": 1 - ENTRY,
    "personal_protection": 1 - ENTRY * FED / FED_0,
    "overall_killing": ENTRY * DEAD - DEAD_0,
}


def transmission_left():
    """In the simulation, fed and unfed mosquitoes die equally often."""
    attacks = ENTRY * (1 - (1 - FED) * (1 - DEAD)) / (1 - (1 - FED_0) * (1 - DEAD_0))
    meals = ENTRY * FED / FED_0
    survivors = meals * (1 - DEAD) / (1 - DEAD_0)
    model = ml.CoverageGap(
        indoor_diversion=1 - attacks,
        indoor_kill_before_feeding=1 - meals / attacks,
        indoor_kill_after_feeding=(meals - survivors) / attacks,
    )
    return float(model.simulate().relative_exposure)


def run(seed, _assumptions):
    fit = ml.fit_hut_trial(simulate(seed))
    design = fit.comparisons[""].design()
    odds_ratio = DEAD / (1 - DEAD) * (1 - RIVAL_DEAD) / RIVAL_DEAD
    _, plain_lower, plain_upper, *robust = design.ratio("mortality", NEW, OLD)[:5]
    more = {
        "odds_ratio": (odds_ratio, *robust),
        "plain_odds_ratio": (odds_ratio, plain_lower, plain_upper),
        "entry_ratio": (ENTRY, *design.ratio("entry", NEW, fit.trials[""].control)[3:5]),
        "relative_exposure": of_output(fit.model(NEW, reference="control"), "relative_exposure", transmission_left()),
    }
    return outcome(fit, TRUTH, {"arm": NEW}, **more)


SCENARIOS = [
    # WHO's plain odds ratio is the textbook's, and is shown only beside the robust one.
    Scenario("Hut trial: 7 huts, 49 nights, shared fates", run, undetermined=["plain_odds_ratio"], textbook=False)
]
