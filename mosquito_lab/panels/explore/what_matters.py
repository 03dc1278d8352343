"""What matters most to the result on screen: a tornado chart, Sobol indices and an uncertainty band."""

import warnings
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from ...analysis.statistics.doubts import DATA, doubtful_ranges, open_ranges
from ...analysis.statistics.progress import Progress, part_of
from ...analysis.statistics.sensitivity import sobol_indices, tornado, uncertainty_band, what_to_measure
from ...core.language import phrase, say
from ...core.model import Model
from ...core.parameters import EVIDENCE_WORD
from ...core.text import amount, bare_amount, listing, percent, setting
from ...widgets.background import Background
from ...widgets.html import Action, Html
from ...widgets.problems import explain
from ...widgets.theme import BLUE, INK, box, replace_children
from ..kit.folds import Folds
from ..kit.panel import quoted_label, with_labels
from ..plots.axes import Axis
from ..plots.chart import Chart
from ..rendering import render
from .views import Layout

_SPREADS = {"0.25": phrase("A quarter of the way"), "0.5": phrase("Half of the way"), "1.0": phrase("All the way")}
_MOST_SHOWN = 8
_WORTH_MEASURING = 0.05  # a smaller narrowing is within the noise of the draws


class _Found(NamedTuple):
    here: float
    swings: pd.DataFrame
    assumed: list[str]
    band: xr.DataArray | None
    limits: np.ndarray | None
    to_measure: pd.DataFrame | None
    remarks: list[str]
    python: list[str]


def _analyse(model: Model, layout: Layout, spread: float, python: list[str], progress: Progress) -> _Found:
    view, ranges, fitted = layout.view, open_ranges(model, spread), bool(model._draws())
    slow = any(model.loops(name, [view.output]) for name in ranges)
    assumed = {name: it for name, it in doubtful_ranges(model, spread).items() if name != view.across}

    def call(function: Any, step: int, **options: Any) -> Any:
        python.append(
            f"print(ml.{function.__name__}(model, {view.output!r}, "
            f"{', '.join(f'{k}={v!r}' for k, v in options.items())}))"
        )
        return function(model, view.output, progress=part_of(progress, step, 5), **options)

    swings = call(tornado, 0, where=layout.point, ranges=ranges).query("swing > 0")
    swings = swings[(np.arange(len(swings)) < _MOST_SHOWN) | (swings.index == DATA)]
    remarks: list[str] = []
    if len(swings):
        with warnings.catch_warnings(record=True, action="always") as caught:
            try:
                chosen = {name: ranges[name] for name in swings.index if name != DATA}
                swings = swings.join(
                    call(sobol_indices, 1, where=layout.point, ranges=chosen, samples=128 if slow else 2048)
                )
            except ValueError as error:
                remarks.append(say("There are no Sobol indices. {error}", error=error))
        remarks += [str(it.message) for it in caught or () if it.category is UserWarning]
    band = limits = to_measure = None
    if assumed or fitted:
        to_measure = call(what_to_measure, 2, where=layout.point, ranges=assumed, samples=32 if slow else 512)
    if assumed and not fitted:  # a fit's own panel draws this band
        over = (
            {view.across: np.linspace(*layout.span(view.across, 7 if slow else 21)).tolist()} if view.across else None
        )
        samples = 64 if slow else 256
        band = call(
            uncertainty_band, 3, over=over, where=dict(view.labels), ranges=assumed, centred=True, samples=samples
        )
        limits = call(uncertainty_band, 4, where=layout.point, ranges=assumed, centred=True, samples=samples).values
    here = float(model.sweep([view.output])[view.output].sel(layout.point))
    return _Found(here, swings, list(assumed), band, limits, to_measure, remarks, python)


class WhatMatters:
    """``present`` returns the model and layout on screen. Results are cleared as soon as either changes.

    ``python`` returns the lines that make that model.
    """

    def __init__(self, present: Callable[[], tuple[Model, Layout]], python: Callable[[], list[str]]) -> None:
        self._present, self._python, self._spread = present, python, "0.5"
        self._asked: tuple[Model, Layout] | None = None
        self.found: _Found | None = None
        self._background = Background(self._draw_job, self._finished, self._failed)
        self.intro = Html(self._introduction(), spread=self._set_spread)
        self.job = Html(run=self._run, cancel=self._cancel).add_class("ml-job")
        self._results = box("ml-matters-results")
        self.widget = box("ml-panel ml-matters", box("ml-matters-top", self.intro, self.job), self._results)

    def check(self) -> None:
        """Drop results, or a run, that the screen has moved on from."""
        if self._asked != self._present():
            self._clear()

    def _introduction(self) -> str:
        spreads = {value: say(words) for value, words in _SPREADS.items()}
        return render("what_matters.html", spreads=spreads, spread=self._spread)

    def _clear(self, message: str = "") -> None:
        self._background.cancel()
        self._asked = self.found = None
        replace_children(self._results, [])
        self._draw_job(message=message)

    def _draw_job(self, done: float = 0.0, message: str = "") -> None:
        state = "running" if self._background.running else "done" if self.found else "ready"
        self.job.html = render(
            "job.html", button=say("Find what matters most"), state=state, done=done, message=message
        )

    def _set_spread(self, action: Action) -> None:
        self._spread = action.value if action.value in _SPREADS else self._spread
        self.intro.html = self._introduction()
        self._clear()

    def _run(self, _action: Action) -> None:
        model, layout = self._asked = self._present()
        self._background.start(partial(_analyse, model, layout, float(self._spread), self._python()))
        self._draw_job()

    def _cancel(self, _action: Action) -> None:
        self._clear(say("It was cancelled."))

    def _failed(self, error: Exception) -> None:
        self._clear(with_labels(explain(error), self._present()[0]))

    def _finished(self, found: _Found) -> None:
        model, layout = self._present()
        unit = model.outputs[layout.view.output].units
        ends = np.append(found.swings[["at_low", "at_high"]].to_numpy(), found.here)
        left, right = np.nanmin(ends), np.nanmax(ends)

        def bar(result: float) -> tuple[float, float]:
            start, end = sorted((np.nan_to_num([result, found.here], nan=found.here) - left) / ((right - left) or 1))
            return round(100 * start, 1), round(100 * (end - start), 1)

        def outcome(result: float) -> str:
            return say("impossible") if np.isnan(result) else bare_amount(result, unit)

        rows = [
            {
                **_described(model, str(name), row),
                "bars": (bar(row.at_low), bar(row.at_high)),
                "results": say("{low} to {high}", low=outcome(row.at_low), high=outcome(row.at_high)),
                "sobol": f"{percent(round(row.first_order, 2))}; {percent(round(row.total, 2))} ± "
                f"{percent(round(row.total_margin, 2))}"
                if row.get("total_margin", 1) < 0.5
                else say("unclear"),
            }
            for name, row in (found.swings.iterrows() if np.isfinite(found.here) else ())
        ]
        varied = listing((quoted_label(model, name) for name in found.assumed), 12)
        limits = (
            [amount(it, unit) for it in found.limits]
            if found.limits is not None and np.isfinite(found.limits).all()
            else []
        )
        text = Html(
            render(
                "tornado.html",
                rows=rows,
                remarks=found.remarks,
                varied=varied,
                limits=limits,
                fitted=bool(model._draws()),
                advice=_advice(model, found.to_measure),
                evidence_word=EVIDENCE_WORD,
            )
        )
        charts = [] if found.band is None else [_band_chart(found.band, layout)]
        tables = {say("What matters most"): found.swings.reset_index()} | {chart.title: chart for chart in charts}
        folds = Folds(lambda: tables, lambda: render("sensitivity_method.html"), lambda: "\n".join(found.python))
        self.found = found
        replace_children(self._results, [text, *(chart.widget for chart in charts), folds.widget])
        self._draw_job()


def _described(model: Model, name: str, row: pd.Series) -> dict[str, str]:
    if name == DATA:
        names = listing(quoted_label(model, it) for it in model._draws())
        return {"label": say("Your data"), "evidence": "", "range": say("The 95% interval from {names}", names=names)}
    declared = model.declarations()[name]
    ends = say("{low} to {high}", low=setting(declared, row.low), high=setting(declared, row.high))
    return {"label": say(declared.label), "evidence": model.provenance(name)[0], "range": ends}


def _advice(model: Model, to_measure: pd.DataFrame | None) -> str:
    """Say which one measurement would narrow the result most."""
    if to_measure is None or not to_measure.narrowing.iloc[0] >= _WORTH_MEASURING:
        return ""
    name, share = str(to_measure.index[0]), percent(round(to_measure.narrowing.iloc[0], 2))
    if name == DATA:
        return say(
            "The best next step is to collect more data of the same kind. That could make the range of results up to "
            "{share} narrower.",
            share=share,
        )
    return say(
        "Of the assumed and borrowed values, the best one to measure is {name}. Knowing it would make the range of "
        "results about {share} narrower.",
        name=quoted_label(model, name),
        share=share,
    )


def _band_chart(band: xr.DataArray, layout: Layout) -> Chart:
    x, along = layout.x_axis(), band[band.dims[-1]].values
    chart = Chart(
        say("How far the assumed and borrowed values could move it"),
        x,
        Axis.around(say("Result"), band.values, band.units),
        280,
    )
    known = np.isfinite(band.values).all(axis=0)
    places, (lower, middle, upper) = (np.arange(len(along)) if x.names else along)[known], band.values[:, known]
    with chart.updating():
        if x.names:
            chart.add(say("The middle, and 90% of the results"), "interval").set(
                x=places, y=middle, lower=lower, upper=upper
            )
        else:
            chart.add(say("90% of the results"), "band", BLUE).set(x=places, lower=lower, upper=upper)
            chart.add(say("The middle result"), "line", INK).set(x=places, y=middle)
    return chart
