"""What a panel asks of its model. One description both fills the screen and writes "Show the Python"."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from ..core.model import TIME_UNITS, Model


class Span(NamedTuple):
    """Evenly spaced values, both ends included."""

    low: float
    high: float
    points: int = 51

    def __repr__(self) -> str:
        return f"np.linspace({self.low!r}, {self.high!r}, {self.points})"


@dataclass(frozen=True, eq=False)
class Query:
    """An output, swept ``over`` some parameters, with others ``given``, and narrowed by ``where``."""

    output: str
    over: Mapping[str, Span] = field(default_factory=dict)
    given: Mapping[str, Any] = field(default_factory=dict)
    where: Mapping[str, Any] = field(default_factory=dict)

    def here(self) -> "Query":
        """The same question at the model's own values, with no sweep."""
        return replace(self, over={})

    def python(self, model: Model, variable: str) -> str:
        code = f"{variable}.replace({_arguments(self.given)})" if self.given else variable
        if not self.over:
            code += ".simulate()"
        elif TIME_UNITS.keys().isdisjoint(model.outputs[self.output].dims):
            code += f".sweep({_arguments(self.over)})"
        else:
            code += f".sweep({_arguments(self.over)}, outputs={[self.output]!r})"
        return f'{code}["{self.output}"]' + (f".sel({_arguments(self.where)})" if self.where else "")


class Scenario:
    """A model and its answers to a panel's queries. Queries that can share a run of the model do."""

    def __init__(self, model: Model, queries: Iterable[Query], label: str = "") -> None:
        self.model = model
        self.label = label
        runs: dict[str, list[Query]] = {}
        for query in queries:
            runs.setdefault(repr((query.over, query.given)), []).append(query)
        self._answers: dict[Query, xr.DataArray] = {}
        for shared in runs.values():
            given, over = shared[0].given, shared[0].over
            axes = {name: np.linspace(*span) for name, span in over.items()}
            result = (model.replace(**given) if given else model).sweep(list({q.output for q in shared}), **axes)
            for query in shared:
                answer = result[query.output]
                self._answers[query] = answer.sel(query.where) if query.where else answer

    def __getitem__(self, query: Query) -> xr.DataArray:
        return self._answers[query]


def _arguments(values: Mapping[str, Any]) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in values.items())
