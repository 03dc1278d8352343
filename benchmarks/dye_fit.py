"""Effective draws per second against JAGS on the same model and data, and the time for all six variants."""

import time

import numpy as np

import mosquito_lab as ml
from benchmarks import jags

NAMES = ["control_feeding_rate", "treated_feeding_rate", "adult_death_rate", "poisoned_death_rate"]

if __name__ == "__main__":
    trial = ml.DyeMarking().trial(seed=1)
    ml.fit_dye_marking(trial)  # pays for the imports
    began = time.perf_counter()
    fit = ml.fit_dye_marking(trial)
    taken = time.perf_counter() - began
    ours = fit.diagnostics.ess.min() / taken
    print(f"ours: {fit.diagnostics.ess.min():,.0f} effective draws in {taken:.2f} s, {ours:,.0f} a second")
    print("  medians", fit.summary().set_index("quantity").estimate[NAMES].round(3).tolist())

    began = time.perf_counter()
    fewest = ml.fit_dye_marking(trial, compare=True).comparison.ess.min()
    print(f"six variants: {time.perf_counter() - began:.1f} s, each with {fewest:,.0f} or more (aim: 10 s, 1,000)")

    if jags.available():
        counts = {key: trial[name].to_numpy().reshape(2, -1) for key, name in (("u", "unmarked"), ("m", "marked"))}
        start = {"mu": 0.1, "log_poisoned": 2.5, "s": [0.15, 0.5], "log_N": [4.6, 4.6], "log_r": [2.3, 1.6]}
        data = {"t": np.maximum(trial.day[trial.site == "control"], 0), **counts}
        draws, taken, _ = jags.run("dye.jags", data, [start] * 2, ["s", "mu", "poisoned", "N", "r"], 1000, 10_000)
        theirs = jags.effective_draws(draws) / taken
        print(f"JAGS: {jags.effective_draws(draws):,.0f} effective draws in {taken:.1f} s, {theirs:,.0f} a second")
        print("  medians", np.median(draws, axis=(0, 1))[:4].round(3).tolist())
        print(f"ratio {ours / theirs:.1f} (goal 20)")
