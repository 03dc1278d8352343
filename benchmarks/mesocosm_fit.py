"""The mesocosm fit's time and memory, and how they grow. With ``--jags``, a slow comparison on the same data."""

import sys
import time

import numpy as np
import psutil

import mosquito_lab as ml
from benchmarks import jags
from mosquito_lab.models.mesocosm.equations import ARMS

TRUTH = ml.Mesocosm(counts="normal", seed=1)


def ours(model, published=True):
    began, peak = time.process_time(), [0]
    fit = ml.fit_mesocosm(
        model.experiment(), published=published, progress=lambda _: peak.append(psutil.Process().memory_info().rss)
    )
    taken, fewest = time.process_time() - began, fit.diagnostics.ess.min() if fit.converged else np.nan
    size = f"{fit.states.chamber.nunique()} chambers, {'published' if published else 'default'} priors"
    draws = f"{fewest:,.0f} effective draws" if fit.converged else "not converged"
    print(f"{size}: {taken:.1f} CPU s, {max(peak) / 1e6:.0f} MB, {draws}", flush=True)
    return taken, fewest


def theirs():
    """JAGS is started at the true states and parameters, which can only help it."""
    table, stages = TRUTH.experiment().astype(float), TRUTH.simulate().stages.values
    data = {name: table[name].to_numpy().reshape(9, 40) for name in ("larvae", "adults")}
    data |= {"removed": np.nan_to_num(data["adults"]), "C": 9, "W": 40}
    data["x"] = table[["nets", "ivermectin", "louvres"]].to_numpy().reshape(9, 40, 3)
    breeding, adults = np.maximum(stages[:, :-1, 3] - data["removed"][:, :-1], 1), stages[:, 1:, 3]
    stayed = np.clip(np.rint(breeding * np.where(data["x"][:, :-1, 0], 0.02, 0.25)), adults - stages[:, :-1, 2], adults)
    start = {f"n{i}": np.column_stack([np.full(9, np.nan), stages[:, 1:, i]]) for i in range(3)}
    start |= {"stayed": stayed, "emerged": adults - stayed, "beta": [2.673, 0.01, 0.01], "lambda": [0.01, 0.892, 0.01]}
    scalars = {
        "sL": 0.46,
        "sA": 0.25,
        "F": 26.7,
        "theta": 4e-5,
        "qL": 0.12,
        "qA": 0.15,
        "u": 0.1,
        "sigmaL": 0.3,
        "sigmaA": 0.3,
    }
    draws, _, taken = jags.run("mesocosm.jags", data, [start | scalars] * 2, [*scalars, "beta", "lambda"], 1000, 7000)
    print(f"JAGS: {taken:.0f} CPU s, {jags.effective_draws(draws):.0f} effective draws")
    return jags.effective_draws(draws) / taken


if __name__ == "__main__":
    if "--jags" not in sys.argv:
        usual = TRUTH.replace(counts="binomial")
        taken, _ = ours(usual, published=False)
        larger = usual.replace(**{f"{arm}_chambers": 10 * getattr(usual, f"{arm}_chambers") for arm in ARMS})
        longer, _ = ours(larger, published=False)
        print(f"ten times the chambers take {longer / taken:.1f} times as long (goal 10 or less)")
    elif jags.available():
        taken, draws = ours(TRUTH)
        print(f"ratio {draws / taken / theirs():,.0f} (goal 1,000)")
