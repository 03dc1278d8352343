"""An output over two parameters, in bands of colour whose edges read as contours."""

import itertools
from collections.abc import Sequence

import numpy as np
import pandas as pd
import xarray as xr
from bokeh import models, palettes

from ..core.parameters import SHARE
from ..core.text import amount, figure
from ..widgets import theme
from ..widgets.markup import plain
from .axes import Axis
from .chart import Chart
from .displays import ChartDisplay
from .query import Query, Scenario
from .rendering import render


class _Map(Chart):
    def __init__(self, title: str, x: Axis, y: Axis, unit: str, edges: Sequence[float], height: int) -> None:
        super().__init__(title, x, y, height)
        self.unit, self.edges = unit, edges
        self.colours = palettes.interp_palette(palettes.Viridis256[16:], len(edges) + 1)
        self.cells = models.ColumnDataSource({name: [] for name in ("band", "value", "x", "y", "dw", "dh")}, name="map")
        mapper = models.LinearColorMapper(palette=self.colours, low=-0.5, high=len(edges) + 0.5, nan_color="white")
        image = self.figure.image("band", "x", "y", "dw", "dh", source=self.cells, color_mapper=mapper)
        self.figure.grid.visible = False
        formats = ["0.[0]%" if it == SHARE else "0,0.[00]" for it in (x.unit, y.unit, unit)]
        tips = zip((x.title, y.title, plain(title)), ("$x", "$y", "@value"), formats, strict=True)
        tooltips = [(label, f"{field}{{{style}}}") for label, field, style in tips]
        self.figure.add_tools(models.HoverTool(renderers=[image], tooltips=tooltips))
        self.extent = ""

    def caption(self) -> str:
        ends = [amount(edge, self.unit if self.unit == SHARE else "") for edge in self.edges]
        inner = [f"{low.rstrip('%')}–{high}" for low, high in itertools.pairwise(ends)]
        labels = [f"under {ends[0]}", *inner, f"over {ends[-1]}"]
        return render("map_caption.html", title=self.title, bands=zip(labels, self.colours, strict=True))

    def summary(self) -> str:
        return f"{plain(self.title)}, over {self.x.label.lower()} and {self.y.label.lower()}. {self.extent}"


class HeatMap(ChartDisplay):
    """``query`` sweeps the x parameter and then the y one. A ring marks the present setting."""

    def __init__(
        self,
        title: str,
        x: Axis,
        y: Axis,
        query: Query,
        edges: Sequence[float],
        unit: str = SHARE,
        height: int = 340,
    ) -> None:
        self._map = _Map(title, x, y, unit, edges, height)
        super().__init__(self._map)
        self.queries, self._query = {title: query}, query
        self._here = self.chart.add("", "marker", theme.VERMILION)
        self._pins = self.chart.lettering(text_baseline="middle")
        self.chart.figure.scatter("x", "y", source=self._pins, size=20, color="white", line_color=theme.INK)
        self._grid: xr.DataArray | None = None

    def show(self, now: Scenario, pins: Sequence[Scenario]) -> None:
        across, up = self._query.over
        with self.chart.updating():
            if self._grid is None or not self._grid.equals(now[self._query]):
                self._fill(now)
            self._here.set(x=getattr(now.model, across), y=getattr(now.model, up))
            self._pins.data = {
                "x": [getattr(pin.model, across) for pin in pins],
                "y": [getattr(pin.model, up) for pin in pins],
                "text": [pin.label for pin in pins],
            }

    def _fill(self, now: Scenario) -> None:
        self._grid = now[self._query]
        values = self._grid.values.T
        band = np.where(np.isnan(values), np.nan, np.digitize(values, self._map.edges))
        data: dict[str, list] = {
            "band": [np.ascontiguousarray(band, np.float32)],
            "value": [np.ascontiguousarray(values, np.float32)],
        }
        for start, size, span in zip(("x", "y"), ("dw", "dh"), self._query.over.values(), strict=True):
            cell = (span.high - span.low) / (span.points - 1)  # each cell is centred on its value
            data |= {start: [span.low - cell / 2], size: [cell * span.points]}
        self._map.cells.data = data
        ends = [amount(float(end), self._map.unit) for end in (self._grid.min(), self._grid.max())]
        self._map.extent = f"It runs from {ends[0]} to {ends[1]}."

    def table(self) -> pd.DataFrame:
        assert self._grid is not None
        x, y = self.chart.x, self.chart.y
        across, up = (self._grid[name].values for name in self._query.over)
        values = Axis("", unit=self._map.unit).cells(self._grid.values.T)
        table = pd.DataFrame(values, columns=[figure(cell, 4) for cell in x.cells(across)])
        table.insert(0, f"{y.heading()} down; {x.heading()} across", y.cells(up))
        return table
