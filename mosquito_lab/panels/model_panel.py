"""A live model: its tasks, headline, displays and controls, side by side."""

import math
import re
from collections.abc import Sequence
from typing import Any

import ipywidgets
import pandas as pd

from ..core.model import Model, Preset
from ..course.outline import Stage
from ..course.work import Work
from ..widgets.controls import Controls
from ..widgets.html import Action, Html
from ..widgets.markup import plain
from ..widgets.theme import box
from .displays import PIN_STYLES, Display
from .folds import Folds, model_equations
from .query import Scenario
from .readout import Headline, differences, settings_text
from .rendering import render
from .task_card import TaskCard


class ModelPanel:
    """Every change is computed in full before anything is drawn, so a refusal leaves the page as it was.

    ``above`` are a topic's own widgets, placed over the controls. ``setup`` is Python that its
    calculations need first.
    """

    def __init__(
        self,
        stage: Stage,
        work: Work,
        headline: Headline,
        displays: Sequence[Display],
        above: Sequence[ipywidgets.Widget] = (),
        setup: Sequence[str] = (),
    ) -> None:
        self._setup = setup
        self.headline, self.displays = headline, displays
        self._presets = {name: stage.model.presets[name] for name in stage.presets}
        self._queries = [headline.query, *headline.extra]
        self._queries += [query for display in displays for query in (*display.queries.values(), *display.extra)]
        self.start = self.now = Scenario(stage.model, self._queries)
        self.pins: list[Scenario] = []

        names = stage.controls
        if names is None:
            names = [name for name, declared in stage.model.declarations().items() if declared.kind != "other"]
        self.controls = Controls(stage.model, names, self._edit, sections=stage.controls is None)
        self.readout = Html().add_class("ml-readout")
        self.toolbar = Html(preset=self._preset, reset=self._reset, pin=self._pin, unpin=self._unpin)
        self.toolbar.add_class("ml-toolbar")
        self.folds = Folds(self.tables, lambda: model_equations(self.model), self.python)
        self.tasks = TaskCard(stage.tasks, work, lambda: self.model.values()) if stage.tasks else None
        self.widget = panel_frame(
            stage.name,
            self.tasks,
            [self.readout, *(display.widget for display in displays)],
            [*above, self.controls, self.toolbar],
            self.folds,
        )
        self._draw()

    @property
    def model(self) -> Model:
        return self.now.model

    def show(self, model: Model) -> None:
        """Move to a model."""
        self.now = self._run(model)
        self._draw()

    def feed(self, preset: Preset) -> None:
        """Take values from data. They become part of the start, so Reset keeps them."""
        self.start, self.now = self._run(self.start.model.adopt(preset)), self._run(self.model.adopt(preset))
        self._draw()

    def carry_over(self, other: "ModelPanel") -> None:
        """Take another panel's settings and pins."""
        self.pins = [Scenario(pin.model, self._queries, pin.label) for pin in other.pins]
        self.show(other.model)

    def tables(self) -> dict[str, pd.DataFrame]:
        return {plain(display.title): display.table() for display in self.displays}

    def python(self) -> str:
        """Return a program whose ``results`` are the numbers on the screen."""
        kind = type(self.model)
        prefix = "ml." if kind.__module__.startswith("mosquito_lab.") else ""
        models = {"model": self.model} | {f"pin_{pin.label.lower()}": pin.model for pin in self.pins}
        headline = self.now[self.headline.query].long_name
        results = {f"Headline: {headline}": self.headline.query.python(self.model, "model")}
        for display in self.displays:
            heading = f"{plain(display.title)}: " if len(self.displays) > 1 else ""
            for position, (label, query) in enumerate(display.queries.items()):
                for variable in models if position == 0 else ["model"]:
                    suffix = "" if variable == "model" else f" ({variable})"
                    results[heading + plain(label) + suffix] = query.python(self.model, variable)
        lines = [
            *(["import numpy as np"] if "np." in "".join(results.values()) else []),
            "import mosquito_lab as ml",
            "",
            *self._setup,
            *(f"{variable} = {prefix}{model!r}" for variable, model in models.items()),
            "results = {",
            *(f"    {label!r}:\n        {code}," for label, code in results.items()),
            "}",
            "for name, result in results.items():",
            '    print(name, result, sep="\\n")',
        ]
        return "\n".join(lines)

    def _run(self, model: Model) -> Scenario:
        scenario = Scenario(model, self._queries, earlier=self.now)
        value = float(scenario[self.headline.query])
        if math.isnan(value) or (math.isinf(value) and not self.headline.endless):
            raise ValueError(self.headline.undefined)
        return scenario

    def _draw(self) -> None:
        for display in self.displays:
            display.show(self.now, self.pins)
        self.readout.html = self.headline.markup(self.now, self.start, self.pins)
        self.controls.show(self.model)
        values = self.model.values().items()
        presets = [
            (name, it.label, self._with_others_reset(it).items() <= values) for name, it in self._presets.items()
        ]
        self.toolbar.html = render(
            "toolbar.html",
            presets=presets,
            hidden=self._hidden_changes(),
            pins=self.headline.pin_rows(self.start, self.pins),
            can_pin=True,
        )
        self.folds.refresh()

    def _hidden_changes(self) -> str:
        """Name what a preset has changed that no control here shows."""
        shown = {field["name"] for field in self.controls.fields}
        return settings_text(self.model, [it for it in differences(self.model, self.start.model) if it not in shown])

    def _edit(self, name: str, value: Any) -> None:
        try:
            self.show(self.model.replace(**{name: value}))
        except ValueError as error:
            raise ValueError(with_labels(str(error), self.model)) from error

    def _with_others_reset(self, preset: Preset) -> dict[str, Any]:
        """Return a preset's values, and the starting value of whatever only the other presets set."""
        touched = {name: getattr(self.start.model, name) for other in self._presets.values() for name in other.values}
        return touched | dict(preset.values)

    def _preset(self, action: Action) -> None:
        preset = self._presets[action.value]
        try:
            self.show(self.model.replace(**self._with_others_reset(preset)).adopt(preset))
        except ValueError as error:
            raise ValueError(f"{with_labels(str(error), self.model)} Press Reset, then try again.") from error

    def _reset(self, _action: Action) -> None:
        self.now = self.start
        self._draw()

    def _pin(self, _action: Action) -> None:
        free = [label for label in PIN_STYLES if label not in {pin.label for pin in self.pins}]
        if not free:
            raise ValueError(f"A plot holds {len(PIN_STYLES)} pins. Remove one with its ×, then pin again.")
        self.pins.append(Scenario(self.model, self._queries, free[0], self.now))
        self._draw()

    def _unpin(self, action: Action) -> None:
        self.pins = [pin for pin in self.pins if pin.label != action.value]
        self._draw()


def panel_frame(
    name: str,
    tasks: TaskCard | None,
    stage: Sequence[ipywidgets.Widget],
    side: Sequence[ipywidgets.Widget],
    folds: Folds,
) -> ipywidgets.Box:
    """Lay out a panel: tasks, what is shown and what changes it in three columns, and the folds below."""
    columns = [
        *([tasks.widget] if tasks else []),
        box("ml-stage", *stage),
        box("ml-side", *side),
        folds.widget,
    ]
    return box(f"ml-panel ml-panel-{name}", box("ml-grid ml-with-tasks" if tasks else "ml-grid", *columns))


def with_labels(message: str, model: Model) -> str:
    """Put the page's labels in place of parameter names in a model's message."""
    declared = model.declarations()
    return re.sub(
        r"\b([a-z0-9]+(_[a-z0-9]+)+|ld\d+|fecundity)\b",
        lambda m: f"“{declared[m[0]].label}”" if m[0] in declared else m[0],
        message,
    )
