"""Controls and plots for any model, with no interface code."""

import ipywidgets
import numpy as np
import xarray as xr

from ..core.model import Model
from ..core.parameters import SHARE
from ..course.outline import Stage
from ..course.work import Work
from ..widgets.html import Action, Html
from ..widgets.theme import Theme, box, replace_children
from .axes import Axis
from .displays import BarPlot, Display, Line, LinePlot
from .model_panel import ModelPanel
from .query import Query, Span
from .readout import Headline
from .rendering import render


def explore(model: Model) -> ipywidgets.Widget:
    """Return a widget with a control for every parameter of a model, and a plot of any output.

    Parameters
    ----------
    model
        Any model, your own subclass included. It is left unchanged.

    Examples
    --------
    >>> from mosquito_lab import CoverageGap
    >>> widget = explore(CoverageGap(indoor_share=0.6))
    """
    return box("ml-explore", Theme(), Explorer(model).widget)


class Explorer:
    """A panel that is rebuilt for whichever output is chosen, and whichever parameter it is drawn against."""

    def __init__(self, model: Model, name: str = "explore", output: str | None = None) -> None:
        self._start, self._name = model, name
        self._outputs = {name: it.long_name for name, it in model.outputs.items() if len(it.dims) < 2}
        self._across = {name: it.label for name, it in model.declarations().items() if it.kind == "number"}
        self.chooser = Html(choose=self._choose).add_class("ml-chooser")
        self.widget = box("ml-stack")
        self.panel: ModelPanel | None = None
        self._build(output or next(iter(self._outputs)), next(iter(self._across)))

    def _choose(self, action: Action) -> None:
        self._build(action.fields["output"], action.fields.get("across", next(iter(self._across))))

    def _build(self, output: str, across: str) -> None:
        old = self.panel
        model = old.model if old else self._start
        headline, display = _view(model, output, across)
        stage = Stage(self._name, self._start, presets=list(self._start.presets))
        self.panel = ModelPanel(stage, Work(), headline, [display])
        if old:
            self.panel.carry_over(old)
        swept = not model.outputs[output].dims
        self.chooser.html = render(
            "chooser.html",
            outputs=self._outputs,
            output=output,
            parameters=self._across if swept else {},
            across=across,
        )
        replace_children(self.widget, [self.chooser, self.panel.widget])


def _view(model: Model, output: str, across: str) -> tuple[Headline, Display]:
    described = model.outputs[output]
    name, unit = described.long_name, "" if described.units == SHARE else f" {described.units}"
    if not described.dims:
        declared = model.declarations()[across]
        query = Query(output, over={across: Span(*declared.slider[:2])})
        x = Axis(declared.label, *declared.slider[:2], declared.unit)
        values = model.sweep([output], **{across: np.linspace(*query.over[across])})[output]
        plot = LinePlot(f"{name}, as “{declared.label}” changes", x, _fitting(values), [Line(name, query, marked=True)])
        return Headline(Query(output), f"{unit}: {name}" if unit else name, endless="Unlimited"), plot
    values = model.sweep([output])[output]
    along = values[described.dims[0]]
    last = along.values[-1].item()
    headline = Headline(
        Query(output, where={described.dims[0]: last}), f"{unit}: {name}, at {along.name} {last}".lstrip(": ")
    )
    if along.dtype.kind == "U":
        x = Axis.of(along.long_name, list(along.values))
        return headline, BarPlot(name, x, _fitting(values), Line(name, Query(output)))
    x = Axis(along.long_name, float(along.min()), float(along.max()), "")
    return headline, LinePlot(name, x, _fitting(values), [Line(name, Query(output))])


def _fitting(values: xr.DataArray) -> Axis:
    start = Axis("", 0, 1 if values.units == SHARE else 1e-12, values.units)
    return Axis(values.long_name, *start.limits(values.values.ravel()), values.units)
