"""The default dye fit's time and effective draws, beside another checkout's and beside JAGS."""

import argparse
import json
import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd

import mosquito_lab as ml
from benchmarks import jags

NAMES = ["control_feeding_rate", "treated_feeding_rate", "adult_death_rate", "poisoned_death_rate"]
SEEDS, ROUNDS = range(1, 9), 2
# Fits one trial for each line of its input, so that two checkouts can take turns on a machine whose speed drifts.
FITTER = """
import json, sys, time
import mosquito_lab as ml
ml.fit_dye_marking(ml.DyeMarking().trial(seed=0), progress=id)  # pays for the imports
for line in sys.stdin:
    traps, seed = json.loads(line)
    trial = ml.DyeMarking().trial(traps=traps, seed=seed)
    began = time.process_time()
    fit = ml.fit_dye_marking(trial, progress=id)
    taken = time.process_time() - began
    print(json.dumps([taken, fit.diagnostics.ess.min() if fit.converged else 0]), flush=True)
"""


def side_by_side(checkouts):
    """Return the mean over trials of the best time, and of the effective draws. An unconverged run has none."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    fitters = {
        name: subprocess.Popen(
            [sys.executable, "-c", FITTER], cwd=it, env=os.environ | {"PYTHONPATH": str(it)}, **pipes
        )
        for name, it in checkouts.items()
    }
    rows = []
    for traps, seed in [(traps, seed) for traps in (1, 5) for seed in SEEDS] * ROUNDS:
        for name, fitter in fitters.items():
            print(json.dumps([traps, seed]), file=fitter.stdin, flush=True)
            rows.append((traps, name, seed, *json.loads(fitter.stdout.readline())))
    for fitter in fitters.values():
        fitter.communicate()
    runs = pd.DataFrame(rows, columns=["traps", "checkout", "seed", "cpu_seconds", "draws"])
    means = runs.groupby(["traps", "checkout", "seed"]).min().groupby(["traps", "checkout"]).mean()
    return means.assign(draws_a_second=means.draws / means.cpu_seconds)


def beside_jags(trial):
    """JAGS is given the paper's model, so that is what it is compared with."""
    began = time.process_time()
    fit = ml.fit_dye_marking(trial, assumptions="textbook")
    taken = time.process_time() - began
    assert fit.converged
    ours = fit.diagnostics.ess.min() / taken
    print(f"textbook: {fit.diagnostics.ess.min():,.0f} effective draws in {taken:.2f} s, {ours:,.0f} a second")
    print("  medians", fit.summary().set_index("quantity").estimate[NAMES].round(3).tolist())
    counts = {key: trial[name].to_numpy().reshape(2, -1) for key, name in (("u", "unmarked"), ("m", "marked"))}
    start = {"mu": 0.1, "log_poisoned": 2.5, "s": [0.15, 0.5], "log_N": [4.6, 4.6], "log_r": [2.3, 1.6]}
    data = {"t": np.maximum(trial.day[trial.site == "control"], 0), **counts}
    draws, taken, _ = jags.run("dye.jags", data, [start] * 2, ["s", "mu", "poisoned", "N", "r"], 1000, 10_000)
    theirs = jags.effective_draws(draws) / taken
    print(f"JAGS: {jags.effective_draws(draws):,.0f} effective draws in {taken:.1f} s, {theirs:,.0f} a second")
    print("  medians", np.median(draws, axis=(0, 1))[:4].round(3).tolist())
    print(f"ratio {ours / theirs:.1f} (goal 20)")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--beside", type=Path, metavar="FOLDER", help="another checkout, such as the last release")
    other = parser.parse_args().beside
    print(side_by_side({"this": Path(__file__).parents[1]} | ({"other": other.resolve()} if other else {})).round(3))

    trial = ml.DyeMarking().trial(seed=1)
    ml.fit_dye_marking(trial)  # pays for the imports
    began = time.process_time()
    ranking = ml.fit_dye_marking(trial, compare=True).comparison
    fewest = f"each with {ranking.ess.min():,.0f} or more" if ranking.converged.all() else "not all converged"
    print(f"the fit and six variants: {time.process_time() - began:.1f} CPU s, {fewest} (aim: 10 s, 1,000)")
    if jags.available():
        beside_jags(trial)
