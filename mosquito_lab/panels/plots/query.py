"""What a panel asks of its model. One description both fills the screen and writes "Show the Python"."""

import warnings
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from ...core.language import say
from ...core.model import Model


class Span(NamedTuple):
    """Evenly spaced values, both ends included."""

    low: float
    high: float
    points: int = 51

    def __repr__(self) -> str:
        return f"np.linspace({self.low!r}, {self.high!r}, {self.points})"


@dataclass(frozen=True, eq=False)
class Query:
    """An output, swept ``over`` some parameters, with others ``given``, and narrowed by ``where``.

    ``last`` names a dimension of which only the end is wanted.
    """

    output: str
    over: Mapping[str, Span] = field(default_factory=dict)
    given: Mapping[str, Any] = field(default_factory=dict)
    where: Mapping[str, Any] = field(default_factory=dict)
    last: str = ""

    def pick(self, run: xr.Dataset) -> xr.DataArray:
        try:
            answer = run[self.output].sel(self.where) if self.where else run[self.output]
        except KeyError:
            raise ValueError(
                say("The plot needs {labels}, which that setting would remove.", labels=_arguments(self.where))
            ) from None
        return answer.isel({self.last: -1}) if self.last else answer

    def here(self) -> "Query":
        """The same question at the model's own values, with no sweep."""
        return replace(self, over={})

    def python(self, model: Model, variable: str) -> str:
        code = f"{variable}.replace({_arguments(self.given)})" if self.given else variable
        if not self.over:
            code += ".simulate()"
        elif not model._over_time([self.output]):
            code += f".sweep({_arguments(self.over)})"
        else:
            code += f".sweep({_arguments(self.over)}, outputs={[self.output]!r})"
        return (
            f'{code}["{self.output}"]'
            + f".sel({_arguments(self.where)})" * bool(self.where)
            + f".isel({self.last}=-1)" * bool(self.last)
        )


@dataclass(frozen=True, eq=False)
class Calculation:
    """A result that is worked out from the model, and is not one of its outputs.

    ``code`` is the same in Python, with ``{model}`` for the model. It is not redone when only the
    parameters that it ``ignores`` change.
    """

    function: Callable[[Any], xr.DataArray]
    code: str
    ignores: Collection[str] = ()

    def python(self, _model: Model, variable: str) -> str:
        return self.code.replace("{model}", variable)


Question = Query | Calculation


def labelled(value: Any, long_name: str, units: str, **along: Any) -> xr.DataArray:
    """Dress a calculation's result as a model's output."""
    return xr.DataArray(value, list(along.items()), attrs={"long_name": long_name, "units": units})


class Scenario:
    """A model and its answers to a panel's queries.

    Queries that can share a run of the model do, and runs that an ``earlier`` scenario made are not repeated.
    """

    def __init__(
        self, model: Model, queries: Iterable[Question], label: str = "", earlier: "Scenario | None" = None
    ) -> None:
        self.model: Any = model
        self.label = label
        values = model.values()
        sharing: dict[str, list[Query]] = {}
        self._runs: dict[str, xr.Dataset] = {}
        self._answers: dict[Question, xr.DataArray] = {}
        for query in dict.fromkeys(queries):
            if isinstance(query, Query):
                key = repr((values | dict(query.given) | dict(query.over), *query.over))
                sharing.setdefault(key, []).append(query)
            elif earlier and all(it == getattr(earlier.model, n) for n, it in values.items() if n not in query.ignores):
                self._answers[query] = earlier[query]
            else:
                self._answers[query] = query.function(model)
        for key, shared in sharing.items():
            outputs = {query.output for query in shared}
            run = earlier._runs.get(key) if earlier else None
            if run is None or not outputs <= set(run):
                given, axes = shared[0].given, {name: np.linspace(*span) for name, span in shared[0].over.items()}
                with warnings.catch_warnings(action="ignore", category=UserWarning):  # impossible cells leave a gap
                    run = (model.replace(**given) if given else model).sweep(list(outputs), **axes)
            self._runs[key] = run
            self._answers |= {q: q.pick(run) for q in shared}

    def __getitem__(self, query: Question) -> xr.DataArray:
        return self._answers[query]


def _arguments(values: Mapping[str, Any]) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in values.items())
