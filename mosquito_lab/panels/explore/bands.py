"""The uncertainty of a model that came from a fit: bands on its plot, and intervals and chances in words."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from ...analysis.statistics.doubts import Doubts, doubtful_ranges
from ...core.draws import TAIL, TOO_MANY_IMPOSSIBLE, limits, run_rows, runs_singly
from ...core.language import phrase, say
from ...core.model import Model
from ...core.parameters import SHARE
from ...core.text import bare_amount, decimals, figure, listing, percent
from ...widgets import theme
from ...widgets.html import Html
from ..kit.panel import changes, quoted_label
from ..plots.displays import Band, Display
from ..plots.query import Calculation, Query, Scenario
from ..rendering import render

FROM_DATA, WITH_ASSUMPTIONS = phrase("From your data"), phrase("With our assumptions too")
_CHANCES = {
    -1: phrase("The chance that this is lower than at pin {pin} is {data}. With our assumptions too, it is {both}."),
    1: phrase("The chance that this is higher than at pin {pin} is {data}. With our assumptions too, it is {both}."),
}
_FEWEST_DRAWS = 120  # three draws then lie beyond each limit
_MOST_CELLS = 400_000  # of one band; more would make a slider lag


def _axes(query: Query) -> dict[str, np.ndarray]:
    return {name: np.linspace(*span) for name, span in query.over.items()}


def _is_slow(model: Model, query: Query) -> bool:
    return runs_singly(model, model._carried() | _axes(query), query.output)


def draw_count(model: Model, query: Query) -> int:
    """Use every draw, unless the model is too slow for that to follow a slider."""
    cells = model.sweep([query.output])[query.output].size * math.prod(it.points for it in query.over.values())
    return min(
        model._draw_count(), _FEWEST_DRAWS if _is_slow(model, query) else max(_MOST_CELLS // cells, _FEWEST_DRAWS)
    )


def _sample(query: Query, count: int, with_assumptions: bool, model: Model) -> xr.DataArray:
    ranges = doubtful_ranges(model) if with_assumptions else {}
    if ranges := {name: it for name, it in ranges.items() if name not in query.over}:
        doubts = Doubts(model, ranges, centred=True)
        columns = doubts.columns(doubts.spread_evenly(count))
    else:
        columns = {name: it[:count] for name, it in model._draws().items()}
    sample = run_rows(model, query.output, columns, count, _axes(query), query.where)
    return sample.isel({query.last: -1}) if query.last else sample


def _both_limits(from_data: xr.DataArray, with_assumptions: xr.DataArray) -> tuple[np.ndarray, np.ndarray]:
    """Our ranges are chosen one by one, so some mixes of them are impossible. Those say nothing, and are left out.

    More doubt must never give a narrower range.
    """
    narrow, wide = limits(from_data.values), limits(with_assumptions.values, most_impossible=0.5)
    return narrow, np.array([np.minimum(narrow[0], wide[0]), np.maximum(narrow[1], wide[1])])


def _band_ends(query: Query, count: int, model: Model) -> xr.DataArray:
    from_data, with_assumptions = (_sample(query, count, wide, model) for wide in (False, True))
    return from_data[:4].copy(data=np.concatenate(_both_limits(from_data, with_assumptions)))


def bands(model: Model, query: Query) -> list[Band]:
    """Return the wide band and the narrow one around a curve, or none where they would be too slow."""
    if not model._draw_count() or (query.over and _is_slow(model, query)):
        return []
    ends = Calculation(partial(_band_ends, query, draw_count(model, query)), "", ignores=query.over)
    return [Band(say(WITH_ASSUMPTIONS), ends, theme.GREY, first_row=2), Band(say(FROM_DATA), ends, theme.BLUE)]


class Certainty(Display):
    """The intervals of the headline's result, and the chance that it is lower than each pin's."""

    def __init__(self, model: Model, query: Query) -> None:
        self.title, self.widget = say("How sure is this result?"), Html().add_class("ml-certainty")
        self._count = draw_count(model, query)
        self._samples = {wide: Calculation(partial(_sample, query, self._count, wide), "") for wide in (False, True)}
        self.extra = list(self._samples.values())
        where = f", where={dict(query.where)!r}" * bool(query.where)
        last = f".isel({query.last}=-1)" * bool(query.last)
        self.code = {
            say(FROM_DATA): f"model.interval({query.output!r}{where}){last}",
            say(WITH_ASSUMPTIONS): f"ml.uncertainty_band(model, {query.output!r}{where}, samples={self._count}, "
            f"quantiles=[0.025, 0.975]){last}",
        }

    def show(self, now: Scenario, pins: Sequence[Scenario]) -> None:
        from_data, with_assumptions = (now[it] for it in self._samples.values())
        ranges = (_range_text(it, from_data.units) for it in _both_limits(from_data, with_assumptions))
        self._rows = list(zip((say(FROM_DATA), say(WITH_ASSUMPTIONS)), ranges, strict=True))
        self.widget.html = render(
            "certainty.html",
            rows=self._rows,
            count=decimals(self._count),
            comparisons=[self._against(now, pin) for pin in pins if changes(now.model, pin.model)],
            pinned=bool(pins),
            remarks=list(self._remarks(now)),
        )

    def table(self) -> pd.DataFrame:
        return pd.DataFrame(self._rows, columns=[say("Uncertainty"), say("95% of the results")])

    def _remarks(self, now: Scenario) -> Iterator[str]:
        model, sample = now.model, now[self._samples[False]]
        if fixed := [name for name in model._carried() if name not in model._draws()]:
            yield say(
                "You have set {names} yourself, so the uncertainty that your data leave there is no longer shown. "
                "Press Reset to get it back.",
                names=listing(quoted_label(model, name) for name in fixed),
            )
        if impossible := int(sample.isnull().sum()):
            counts = {"count": decimals(impossible), "total": decimals(len(sample))}
            if impossible > TAIL * len(sample):
                yield say(TOO_MANY_IMPOSSIBLE, **counts)
            else:
                yield say("The model cannot run {count} of the {total} draws. They are left out.", **counts)

    def _against(self, now: Scenario, pin: Scenario) -> str:
        """Compare draw by draw, since both scenarios share whatever the truth is."""
        with np.errstate(invalid="ignore"):
            data, both = (now[it] - pin[it] for it in self._samples.values())
        unit, ends = now[self._samples[False]].units, limits(data.values)
        if np.isnan(ends).any():
            return say("This cannot be compared with pin {pin}, because too many draws are impossible.", pin=pin.label)
        if not np.abs(data).max() > 1e-12 * np.abs(now[self._samples[False]]).max():
            return say("The result is the same as at pin {pin}.", pin=pin.label)
        sign = -1 if data.median() < 0 else 1
        chances = {name: _chance(sign * it > 0, it) for name, it in (("data", data), ("both", both))}
        return f"{say(_CHANCES[sign], pin=pin.label, **chances)} {_difference(ends, unit)}"


def _range_text(ends: np.ndarray, unit: str) -> str:
    if np.isnan(ends).any():
        return say("no limits")
    low, high = (bare_amount(it, unit) if np.isfinite(it) else say("no limit") for it in ends)
    return say("{low} to {high}", low=low, high=high) if low != high else say("always {value}", value=low)


def _chance(happens: Any, among: xr.DataArray) -> str:
    return chance_text(float(happens.sum() / max(int(among.notnull().sum()), 1)))


def chance_text(share: float) -> str:
    """Write a share of the draws, which can never show that something is certain."""
    if share > 0.99:
        return say("over {share}", share=percent(0.99))
    return say("under {share}", share=percent(0.01)) if share < 0.01 else percent(round(share, 2))


def _difference(ends: np.ndarray, unit: str) -> str:
    if not np.isfinite(ends).all():
        return ""
    less, more = (figure(abs(100 * it if unit == SHARE else it), 2) for it in ends)
    if ends[1] <= 0:
        sentence = say("From your data, it is lower by {least} to {most}.", least=more, most=less)
    elif ends[0] >= 0:
        sentence = say("From your data, it is higher by {least} to {most}.", least=less, most=more)
    else:
        sentence = say("From your data, it could be lower by {less}, or higher by {more}.", less=less, more=more)
    return f"{sentence} {say('These are percentage points.')}" if unit == SHARE else sentence
