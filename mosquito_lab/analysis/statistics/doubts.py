"""What is not known about a model: ranges for its assumptions, and the draws that it carries from a fit."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from ...core.chance import named_random
from ...core.draws import Over, Where, run_rows
from ...core.language import say
from ...core.model import Model
from ...core.parameters import YOUR_CHOICE
from .progress import Progress

if TYPE_CHECKING:
    import xarray as xr

Ranges = Mapping[str, tuple[float, float]]
DATA = "data"
"""Stands for all the estimates of a fit, which can only move together."""


def is_decision(model: Model, name: str) -> bool:
    return name in model.decisions or model.declarations()[name].source == YOUR_CHOICE["source"]


def plausible_ranges(model: Model, spread: float = 0.5, assumed_only: bool = False) -> dict[str, tuple[float, float]]:
    """Return a range for each real-valued parameter: from its value, ``spread`` of the way to each end of its slider.

    With ``assumed_only``, keep those that are declared as assumed and are not the user's own decision.

    Examples
    --------
    >>> from mosquito_lab import CoverageGap
    >>> plausible_ranges(CoverageGap(), assumed_only=True)["resting_days"]
    (1.5, 3.5)
    """
    if not 0 < spread <= 1:
        raise ValueError(say("spread must be more than 0 and at most 1, not {spread}.", spread=spread))
    ranges = {}
    for name, declared in model.declarations().items():
        value, chosen = getattr(model, name), declared.source == YOUR_CHOICE["source"]
        if value is None or not declared.numeric or (chosen and declared.kind == "integer") or name in model.looped:
            continue
        if not assumed_only or (declared.evidence == "assumed" and not is_decision(model, name)):
            low, high = min(declared.slider[0], value), max(declared.slider[1], value)
            ranges[name] = value + spread * (low - value), value + spread * (high - value)
    return ranges


def open_ranges(model: Model, spread: float = 0.5, use_fit: bool = True) -> dict[str, tuple[float, float]]:
    """Return the plausible ranges of all that is neither a decision nor the business of a fit."""
    fitted = model._carried() if use_fit else {}
    ranges = plausible_ranges(model, spread)
    return {name: it for name, it in ranges.items() if not is_decision(model, name) and name not in fitted}


def doubtful_ranges(
    model: Model, spread: float = 0.5, use_fit: bool = True, borrowed: bool = True
) -> dict[str, tuple[float, float]]:
    """Return the open ranges of the values that are assumed, or borrowed from another study."""
    doubted = ("assumed", "borrowed") if borrowed else ("assumed",)
    declared, ranges = model.declarations(), open_ranges(model, spread, use_fit)
    return {name: it for name, it in ranges.items() if (model._origin(name) or declared[name]).evidence in doubted}


class Doubts:
    """A model's uncertain parts: each of the `ranges`, and then its fit, if it has one.

    A run is given as a row of places, one from 0 to 1 for each of the ``names``. NaN keeps the model's own value.
    If the ranges are `centred`, the model's own value is at 0.5, however near it is to one end. Otherwise a lopsided
    range would pull nearly every run away from it.
    """

    def __init__(self, model: Model, ranges: Ranges, use_fit: bool = True, centred: bool = False) -> None:
        model._require_parameters(ranges)
        self.model, self.ranges, self._centred = model, dict(ranges), centred
        self.draws = {name: it for name, it in model._draws().items() if use_fit and name not in ranges}
        self.names = [*ranges, *([DATA] if self.draws else [])]
        if not self.names:
            raise ValueError(say("There is no parameter to vary."))

    def spread_evenly(self, count: int, seed: int | None = 0) -> np.ndarray:
        """Return the places of a Latin hypercube. They follow from the names, so two scenarios' runs are paired."""
        columns = []
        for name in self.names:
            random = named_random(name, seed)
            columns.append((random.permutation(count) + random.uniform(size=count)) / count)
        return np.column_stack(columns)

    def columns(self, places: np.ndarray) -> dict[str, np.ndarray]:
        """Return the parameters' values in each run."""
        model, columns = self.model, {}
        for (name, (low, high)), place in zip(self.ranges.items(), places.T, strict=False):
            own = getattr(model, name)
            middle = min(max(own, low), high) if self._centred else (low + high) / 2
            values = np.interp(place, [0, 0.5, 1], [low, middle, high])
            values[np.isnan(place)] = own
            whole = model.declarations()[name].kind == "integer"
            columns[name] = model._axis(name, np.rint(values) if whole else values)
        known, count = np.isnan(places[:, -1]), model._draw_count()
        rows = np.minimum(np.nan_to_num(places[:, -1]) * count, count - 1).astype(int)
        for name, draws in self.draws.items():
            columns[name] = draws[rows]
            columns[name][known] = getattr(model, name)
        return columns

    def run(
        self,
        output: str,
        places: np.ndarray,
        over: Over = None,
        where: Where = None,
        progress: Progress = lambda done: None,
    ) -> "xr.DataArray":
        """Return the output over ``draw``. It is NaN for a run that is impossible, or has no finite result."""
        values = run_rows(self.model, output, self.columns(places), len(places), over, where, progress)
        return values.where(np.isfinite(values))
