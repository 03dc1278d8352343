"""A million coverage-gap scenarios, every output, against a scalar NumPy loop over the printed equations."""

import numpy as np

import mosquito_lab as ml
from benchmarks.measure import compare


def village(p, weights):
    diversion = np.array([p["indoor_diversion"], p["outdoor_diversion"], 0])
    before = np.array([p["indoor_kill_before_feeding"], p["outdoor_kill_before_feeding"], 0])
    after = np.array([p["indoor_kill_after_feeding"], p["outdoor_kill_after_feeding"], 0])
    mu, cattle = p["attack_mortality"], p["cattle"] * p["cattle_attack_rate"]
    attacks = p["people"] * weights * p["human_attack_rate"] * (1 - diversion)
    human_meals = np.sum(attacks * (1 - mu) * (1 - before))
    total, meals = attacks.sum() + cattle, human_meals + cattle * (1 - mu)
    survives = 1 - (np.sum(attacks * (mu + (before + after) * (1 - mu))) + cattle * mu) / total
    unprotected_meals = (p["people"] * p["human_attack_rate"] + cattle) * (1 - mu)
    searching = 1 / total + unprotected_meals / meals / p["water_finding_rate"]
    cycle = p["resting_days"] + searching
    survives *= p["resting_survival"] ** p["resting_days"] * p["searching_survival"] ** searching
    ages, index = np.arange(1, 41), human_meals / meals
    alive = survives ** (ages / cycle)
    infectious = 1 - (1 - p["infection_probability"] * index / cycle) ** np.maximum(ages - p["incubation_days"], 0)
    return alive.sum() / cycle, index * np.sum(infectious * alive) / cycle


def scalar(p, indoor_share, indoor_coverage, outdoor_coverage):
    indoors, outdoors = indoor_share * indoor_coverage, (1 - indoor_share) * outdoor_coverage
    bites, infectious = village(p, np.array([indoors, outdoors, 1 - indoors - outdoors]))
    baseline_bites, baseline_infectious = village(p, np.array([0.0, 0.0, 1.0]))
    return infectious * bites / (baseline_infectious * baseline_bites)


if __name__ == "__main__":
    model, axis = ml.CoverageGap(), np.linspace(0, 1, 100)
    axes = {"indoor_share": axis, "indoor_coverage": axis, "outdoor_coverage": axis}
    cells, values = np.random.default_rng(0).integers(100, size=(3000, 3)), model.values()

    def loop():
        return [scalar(values, *cell) for cell in axis[cells]]

    np.testing.assert_allclose(model.sweep(**axes).relative_exposure.values[tuple(cells.T)], loop(), rtol=1e-9)
    compare("sweep, all outputs", lambda: model.sweep(**axes), 100**3, loop, len(cells), 100)
    one = ["relative_exposure"]
    compare("sweep, the loop's one output", lambda: model.sweep(one, **axes), 100**3, loop, len(cells), 100)
