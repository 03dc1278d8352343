"""The same tools against four species of the library, with the habits that explain the difference."""

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ....core.language import phrase, say
from ....core.parameters import SHARE
from ....core.text import percent
from ....course.outline import Stage
from ....course.work import Work
from ....models import IntegratedControl
from ....models.species import CREDIT, LIMITS, RANGE_MEANING, find_species
from ....models.species.library import QUANTITIES, studies_text
from ....widgets.theme import INK
from ...kit.folds import table_markup
from ...kit.model_panel import ModelPanel
from ...kit.readout import Headline
from ...plots.axes import Axis
from ...plots.displays import Band, BarPlot, Diagram, Line
from ...plots.query import Calculation, Scenario, labelled

SPECIES = ["gambiae", "arabiensis", "darlingi", "albimanus"]
_HABITS = ("human_blood_index", "indoor_share", "endophily")
_CAPACITY = "long_run_relative_capacity"
_LEFT = phrase("Vectorial capacity left")


@functools.lru_cache(maxsize=len(SPECIES))
def _left(model: IntegratedControl, species: str) -> float:
    return float(model.with_species(species).sweep([_CAPACITY])[_CAPACITY])


def _typical(model: IntegratedControl) -> Any:
    return labelled([_left(model, it) for it in SPECIES], _LEFT, SHARE, species=SPECIES)


def _ranges(model: IntegratedControl) -> Any:
    ends = [model.with_species(it).range_between_places(_CAPACITY)[_CAPACITY].values[[0, -1]] for it in SPECIES]
    return labelled(np.transpose(ends), _LEFT, SHARE, end=["low", "high"], species=SPECIES)


class _Habits(Diagram):
    """A table from the library, which no control changes."""

    def __init__(self) -> None:
        stand_in = say("The hours at which people are indoors and in bed are African. Use your own if you can.")
        notes = [*map(say, (RANGE_MEANING, *LIMITS[1:])), stand_in, say(CREDIT)]
        parts = {"table": table_markup(self.table()), "notes": notes}
        super().__init__(say("The habits of each species"), "species_habits.html", {}, lambda _now: parts)
        self.widget.add_class("ml-below")

    def show(self, now: Scenario, pins: Sequence[Scenario]) -> None:
        if not self.widget.html:
            super().show(now, pins)

    def table(self) -> pd.DataFrame:
        def cell(found: Any) -> str:
            return say("{share} ({studies})", share=percent(found.value, 2), studies=studies_text(found.studies))

        rows = [[f"An. {it}", *(cell(find_species(it).findings[habit]) for habit in _HABITS)] for it in SPECIES]
        return pd.DataFrame(rows, columns=[say("Species"), *(say(QUANTITIES[habit]) for habit in _HABITS)])


def species(stage: Stage, work: Work) -> ModelPanel:
    typical = Calculation(_typical, f"[float({{model}}.with_species(it).simulate().{_CAPACITY}) for it in {SPECIES}]")
    plot = BarPlot(
        say("Vectorial capacity left by tools that stay new"),
        Axis.of(say("Species"), [f"An.\n{it}" for it in SPECIES]),
        Axis(say("Share left"), 0, 0.6),
        Line(say("A typical place"), typical),
        height=300,
        bands=[Band(say("Range between places"), Calculation(_ranges, ""), INK)],
    )
    gambiae = Calculation(
        lambda model: labelled(_left(model, "gambiae"), _LEFT, SHARE),
        f'{{model}}.with_species("gambiae").simulate().{_CAPACITY}',
    )

    def detail(now: Scenario) -> str:
        _, arabiensis, darlingi, albimanus = (percent(it, 2) for it in now[typical].values)
        return say(
            "It is {arabiensis} for *An. arabiensis*, {darlingi} for *An. darlingi* and {albimanus} for "
            "*An. albimanus*.",
            arabiensis=arabiensis,
            darlingi=darlingi,
            albimanus=albimanus,
        )

    headline = Headline(gambiae, say("is left for *An. gambiae*"), detail=detail, extra=[typical])
    return ModelPanel(stage, work, headline, [plot], below=[_Habits()])
