"""Controls and plots for any model, with no interface code."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, replace
from typing import Any

import ipywidgets

from ...core.language import say
from ...core.model import Model, Values
from ...course.outline import Stage
from ...course.work import Work
from ...models.species import SpeciesModel
from ...widgets.html import Action, Html
from ...widgets.lean import with_layout
from ...widgets.theme import Theme, box, replace_children
from ..kit.model_panel import ModelPanel
from ..plots.displays import ChartDisplay
from ..plots.query import Query
from ..rendering import render
from .bands import Certainty
from .library import LibraryPanel
from .views import Layout, ScenarioTable, View
from .what_matters import WhatMatters


def explore(model: Model) -> ipywidgets.Widget:
    """Return a widget with every parameter of a model, a plot of any output, and what matters most to it.

    Parameters
    ----------
    model
        Any model, your own subclass included. It is left unchanged.

    Examples
    --------
    >>> from mosquito_lab import CoverageGap
    >>> widget = explore(CoverageGap(indoor_share=0.6))
    """
    if not isinstance(model, Model) or not model.outputs:
        raise TypeError(f"explore needs a model with declared outputs, such as CoverageGap(), not {model!r}.")
    return with_layout(box("ml-explore", Theme(), Explorer(model).widget))


class Explorer:
    """A panel that is rebuilt, with its settings and pins, for whichever view is chosen.

    ``origin`` is Python that makes a model from a fit, and names it ``fitted``.
    """

    def __init__(
        self,
        model: Model,
        name: str = "explore",
        output: str | None = None,
        listener: Callable[[], None] = lambda: None,
        link: Callable[[], str] | None = None,
        origin: str = "",
    ) -> None:
        self._listener, self._link, self._origin = listener, link, origin
        self._stage = Stage(name, model, presets=list(model.presets))
        self.chooser = Html(choose=self._choose).add_class("ml-chooser")
        self.what_matters = WhatMatters(lambda: (self.panel.model, self.layout), lambda: self.panel.opening_python())
        self.widget = box("ml-stack")
        self._build(View(output or next(iter(model.outputs))), None)
        self._first_view = self.layout.view

    def state(self) -> dict[str, Any]:
        """Return the settings and pins, and the view if another has been chosen."""
        view = self.layout.view
        return self.panel.state() | ({} if view == self._first_view else {"view": asdict(view)})

    def restore(self, state: Mapping[str, Any]) -> None:
        """Go from the start to a saved state."""
        self.panel.restore(state)
        if "view" in state:
            self._build(View(**state["view"]), self.panel)

    def _choose(self, action: Action) -> None:
        fields = action.fields
        same = fields["output"] == self.layout.view.output
        labels = {name.removeprefix("at "): label for name, label in fields.items() if name.startswith("at ")}
        keep_sweep = same or (not self.layout.own_axis and not self.panel.model.outputs[fields["output"]].dims)
        across, up = (fields.get(name, "") if keep_sweep else "" for name in ("across", "up"))
        self._build(View(fields["output"], across, up, labels=labels), self.panel)
        self._listener()

    def _build(self, view: View, old: ModelPanel | None) -> None:
        model = old.model if old else self._stage.model
        layout = Layout(model, view)
        headline = layout.headline()
        assert isinstance(headline.query, Query)
        displays = [layout.display(), *([Certainty(model, headline.query)] if model._draw_count() else [])]
        below = [ScenarioTable(model, headline)]
        kind = LibraryPanel if isinstance(model, SpeciesModel) else ModelPanel
        panel = kind(self._stage, Work(), headline, displays, below=below, old=old, origin=self._origin)
        self.panel, self.layout = panel, layout
        panel.listen(self.what_matters.check)
        panel.listen(self._listener)
        panel.listen(self._relabel)
        panel.offer_link(self._link)
        self._draw_chooser()
        replace_children(self.widget, [self.chooser, panel.widget, self.what_matters.widget])
        self.what_matters.check()

    def _draw_chooser(self) -> None:
        self._outputs = self.panel.model.outputs_for(Values(**self.panel.model.values()))
        names = [it.long_name for it in self._outputs.values()]
        outputs = {
            name: say(it.long_name) + f" ({say(it.units)})" * (names.count(it.long_name) > 1)
            for name, it in self._outputs.items()
        }
        self.chooser.html = render("chooser.html", outputs=outputs, layout=self.layout, view=self.layout.view)

    def _relabel(self) -> None:
        """Follow a setting that renames the results. To rebuild the panel would close the control in use."""
        panel, plot = self.panel, self.panel.displays[0]
        if panel.model.outputs_for(Values(**panel.model.values())) == self._outputs:
            return
        self._draw_chooser()
        name = self._outputs[self.layout.view.output].long_name
        panel.headline = replace(panel.headline, words=self.layout.headline(name).words)
        panel.readout.html = panel.headline.markup(panel.now, panel.start, panel.pins)
        assert isinstance(plot, ChartDisplay)
        with plot.chart.updating():
            plot.title = plot.chart.title = say(name)
