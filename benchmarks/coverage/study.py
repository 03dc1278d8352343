"""A scenario, and the counting of its runs."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

FIRST_SEED, FIRST_TRIAL_SEED = 20_000, 0
"""The study's seeds are fixed. Methods are tuned on the trial seeds, so that the study's stay unseen."""
RUNS, SAMPLED_RUNS = 200, 40
SAMPLED_TEXTBOOK_RUNS = 10
LEAST_MEAN, LEAST_EACH, LEAST_EACH_SAMPLED = 0.9, 0.85, 30 / 40


class Outcome(NamedTuple):
    """One run: ``(truth, lower, upper)`` for each quantity, and the fit's warnings."""

    limits: Mapping[str, tuple[float, float, float]]
    warnings: Sequence[str] = ()


@dataclass(frozen=True)
class Scenario:
    """``run(seed, assumptions)`` simulates a study and fits it.

    ``warning`` is a few words of a warning whose share of the runs is reported. ``undetermined`` are quantities that
    the data cannot determine, which are reported but not counted. ``textbook`` is False if the fit has one method.
    """

    name: str
    run: Callable[[int, str], Outcome]
    sampled: bool = False
    warning: str = ""
    undetermined: Sequence[str] = ()
    textbook: bool = True


def outcome(fit, truth, group=None, **more):
    """Return a fit's limits for the quantities in `truth`. `group` is ``{column: label}``; `more` are more triples."""
    table = fit.summary()
    for column, label in (group or {}).items():
        table = table[table[column] == label]
    found = table.set_index("quantity")[["lower", "upper"]].reindex(list(truth))
    return Outcome({name: (true, *found.loc[name]) for name, true in truth.items()} | more, fit.warnings)


def of_output(model, output, truth, **where):
    """Return the triple for one output of a model that carries draws."""
    return truth, *model.interval(output, where=where).values[1:]


def runs(scenario, seeds, assumptions="field"):
    """Return a row for each seed and quantity. A missing limit is infinite, but with neither nothing is held."""
    rows = []
    for seed in seeds:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            limits, said = scenario.run(seed, assumptions)
        warned = bool(scenario.warning) and any(scenario.warning in it for it in said)
        for quantity, (truth, lower, upper) in limits.items():
            held = not (truth < lower or truth > upper or np.isnan([lower, upper]).all())
            rows.append((seed, quantity, held, upper - lower, warned))
    return pd.DataFrame(rows, columns=["seed", "quantity", "held", "width", "warned"])


def coverage(scenario, seeds, assumptions="field"):
    """Return the share of runs that held each quantity that the data can determine."""
    found = runs(scenario, seeds, assumptions)
    return found[~found.quantity.isin(scenario.undetermined)].groupby("quantity", sort=False).held.mean()


HEADER = (
    "| Scenario | Runs | Held, mean | Least held | Textbook, mean | Width ÷ textbook's | Warned |\n"
    "|---|---|---|---|---|---|---|"
)


def report(scenario, first_seed, count=None):
    """Return the scenario's row of the table, its figures for each quantity, and whether it meets the targets."""
    count = count or (SAMPLED_RUNS if scenario.sampled else RUNS)
    seeds = range(first_seed, first_seed + count)
    ours = runs(scenario, seeds)
    detail = ours.groupby("quantity", sort=False).held.mean().to_frame()
    counted = detail.index.difference(scenario.undetermined, sort=False)
    usual = widths = "–"
    if scenario.textbook:
        theirs = runs(scenario, seeds[:SAMPLED_TEXTBOOK_RUNS] if scenario.sampled else seeds, "textbook")
        pairs = ours.merge(theirs, on=["seed", "quantity"], suffixes=("", "_textbook"))
        pairs = pairs.assign(ratio=pairs.width / pairs.width_textbook).groupby("quantity")
        detail = detail.assign(textbook=pairs.held_textbook.mean(), width_ratio=pairs.ratio.median())
        ratios = detail.width_ratio[counted].dropna()
        usual = f"{detail.textbook[counted].mean():.0%}"
        widths = " to ".join(dict.fromkeys(f"{it:.1f}" for it in (ratios.min(), ratios.max()))) if len(ratios) else "–"
    held = detail.held[counted]
    warned = f"{ours.groupby('seed').warned.any().mean():.0%}" if scenario.warning else "–"
    cells = [scenario.name, count, f"{held.mean():.0%}", f"{held.min():.0%} (`{held.idxmin()}`)", usual, widths, warned]
    met = held.mean() >= LEAST_MEAN and held.min() >= (LEAST_EACH_SAMPLED if scenario.sampled else LEAST_EACH)
    return "| " + " | ".join(map(str, cells)) + " |", detail, met
