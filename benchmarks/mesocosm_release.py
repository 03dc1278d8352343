"""The default mesocosm fit beside that of another checkout, such as a release, on the same experiments in turn."""

import argparse
import os
import subprocess
import sys
from pathlib import Path

import numpy as np

ONE_FIT = """
import sys, time
import emcee, scipy.optimize, xarray  # so that loading them is not timed
import mosquito_lab as ml
counts = ml.Mesocosm().experiment(int(sys.argv[1]))
began = time.process_time()
fit = ml.fit_mesocosm(counts, progress=id)
print(time.process_time() - began, fit.diagnostics.ess.min() if fit.converged else "nan")
"""


def timed(checkout, seed):
    """Return the CPU seconds, and the fewest effective draws of any parameter, which are NaN without convergence."""
    command, environment = [sys.executable, "-c", ONE_FIT, str(seed)], os.environ | {"PYTHONPATH": str(checkout)}
    printed = subprocess.run(command, cwd=checkout, env=environment, check=True, capture_output=True, text=True).stdout
    return [float(it) for it in printed.split()]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the folder of the other checkout")
    checkouts = {"this": Path(__file__).parents[1], "other": parser.parse_args().other.resolve()}
    results = np.array([[timed(it, seed) for it in checkouts.values()] for seed in (1, 2, 3)]).mean(axis=0)
    for name, (taken, draws) in zip(checkouts, results, strict=True):
        print(
            f"{name}: {taken:.1f} CPU s, " + ("not converged" if np.isnan(draws) else f"{draws:,.0f} effective draws")
        )
    ours, theirs = results[:, 1] / results[:, 0]
    print(f"{ours / theirs:.1f} times the effective draws a second (goal 1 or more)")
