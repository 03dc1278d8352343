"""Run JAGS from its command line, and measure its draws and ours by one rule."""

import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import emcee
import numpy as np
import psutil


def available():
    if not shutil.which("jags"):
        print("JAGS is not installed (Debian: apt-get install jags), so the comparison is skipped.")
    return bool(shutil.which("jags"))


def _dump(values):
    lines = []
    for name, value in values.items():
        array = np.asarray(value, dtype=float)
        cells = ", ".join("NA" if np.isnan(cell) else repr(cell) for cell in array.ravel(order="F").tolist())
        shaped = f"structure(c({cells}), .Dim=c({', '.join(map(str, array.shape))}))"
        lines.append(f'"{name}" <- {shaped if array.ndim > 1 else f"c({cells})"}')
    return "\n".join(lines) + "\n"


def run(model, data, starts, names, warm_up, draws):
    """Return draws by chain, draw and parameter, the seconds taken and the CPU seconds."""
    script = [f'model in "{Path(__file__).with_name(model)}"', 'data in "data.R"', f"compile, nchains({len(starts)})"]
    script += [f'parameters in "start{chain}.R", chain({chain + 1})' for chain in range(len(starts))]
    script += ["initialize", f"update {warm_up}", *(f"monitor {name}" for name in names), f"update {draws}", "coda *"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "data.R").write_text(_dump(data))
        for chain, start in enumerate(starts):
            seed = f'".RNG.name" <- "base::Mersenne-Twister"\n".RNG.seed" <- {chain + 1}\n'
            (folder / f"start{chain}.R").write_text(_dump(start) + seed)
        (folder / "script").write_text("\n".join([*script, "exit\n"]))
        began, cpu = time.perf_counter(), psutil.Process().cpu_times().children_user
        done = subprocess.run(["jags", "script"], cwd=folder, capture_output=True, text=True, check=False)
        taken = time.perf_counter() - began, psutil.Process().cpu_times().children_user - cpu
        assert (folder / "CODAchain1.txt").exists(), done.stdout + done.stderr
        chains = [np.loadtxt(path)[:, 1].reshape(-1, draws).T for path in sorted(folder.glob("CODAchain*.txt"))]
    return np.array(chains), *taken


def effective_draws(draws):
    """Return the smallest over parameters of draws / integrated autocorrelation time."""
    return (draws.shape[0] * draws.shape[1] / emcee.autocorr.integrated_time(draws.swapaxes(0, 1), tol=0)).min()
