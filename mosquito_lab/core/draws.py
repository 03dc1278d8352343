"""Run a model once for each draw of its uncertain parameters."""

import math
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from .grid import Arrays, Equations
from .language import phrase, say
from .parameters import Declaration
from .text import decimals

if TYPE_CHECKING:
    import xarray as xr

Over = Mapping[str, Iterable[Any]] | None
Where = Mapping[str, Any] | None

TAIL = 0.025
"""The share of draws beyond each 95% limit. If more than this are impossible, they could hide a limit."""
TOO_MANY_IMPOSSIBLE = phrase("The model cannot run {count} of the {total} draws, so it gives no limits there.")
MAX_DRAWN_RUNS = 1_000_000
_MOST_ROWS = 2000


class Runnable(Equations, Protocol):
    """What running draws needs of a model."""

    @classmethod
    def declarations(cls) -> Mapping[str, Declaration]: ...

    def sweep(self, outputs: Sequence[str] | None = None, **axes: Iterable[Any]) -> "xr.Dataset": ...

    def _axis(self, name: str, values: Iterable[Any]) -> np.ndarray: ...

    def _plain_values(self) -> dict[str, Any]: ...


class LazyDraws(Mapping[str, np.ndarray]):
    """Draws that are made when first needed, since most runs of a model use only its estimates."""

    def __init__(self, make: Callable[[], Mapping[str, np.ndarray]]) -> None:
        self._make = make

    @cached_property
    def _columns(self) -> Mapping[str, np.ndarray]:
        return self._make()

    def __getitem__(self, name: str) -> np.ndarray:
        return self._columns[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self._columns),)


def within_bounds(declared: Mapping[str, Declaration], columns: Arrays) -> np.ndarray:
    """Mark the rows in which every value is finite, and inside its parameter's bounds."""
    allowed = []
    for name, values in columns.items():
        (low, high), (with_low, with_high) = declared[name].bounds, declared[name].inclusive
        inside = np.isfinite(values)
        if low is not None:
            inside &= values >= low if with_low else values > low
        if high is not None:
            inside &= values <= high if with_high else values < high
        allowed.append(inside.reshape(len(values), -1).all(axis=1))
    return np.all(allowed, axis=0)


def run_rows(
    model: Runnable,
    output: str,
    columns: Mapping[str, np.ndarray],
    count: int,
    over: Over = None,
    where: Where = None,
    progress: Callable[[float], None] = lambda done: None,
) -> "xr.DataArray":
    """Return an output over ``draw``, for `count` rows of parameter values."""
    import xarray as xr

    axes = {name: model._axis(name, values) for name, values in (over or {}).items()}
    columns = {name: it for name, it in columns.items() if name not in axes}
    if count * math.prod(map(len, axes.values())) > MAX_DRAWN_RUNS:
        raise ValueError(say("draws × swept values may be at most {runs}.", runs=decimals(MAX_DRAWN_RUNS)))
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # impossible cells are counted later
        point = model.sweep([output], **axes)[output]
    own = [dim for dim in point.dims if dim not in axes]
    picks = {dim: point.indexes[dim].get_loc(label) for dim, label in (where or {}).items()}
    point = point.isel(picks, drop=True)
    values = np.full((count, *point.shape), np.nan)
    if not columns:
        values[:] = point.values
    elif (allowed := within_bounds(model.declarations(), columns)).any():
        rows = crossed({name: it[allowed] for name, it in columns.items()}, axes)
        index = tuple(picks.get(str(dim), slice(None)) for dim in own)
        values[allowed] = _evaluate_rows(model, model._plain_values(), rows, output, index, progress).reshape(
            -1, *point.shape
        )
    return xr.DataArray(values, point.coords, ("draw", *point.dims), output, point.attrs)


def with_limits(estimate: "xr.DataArray", sample: "xr.DataArray") -> "xr.DataArray":
    """Put one run with the estimates, and the limits of a sample, along ``bound``."""
    import xarray as xr

    impossible = int((sample.isnull() & estimate.notnull().values).sum("draw").max())
    if impossible > TAIL * len(sample):
        counts = {"count": decimals(impossible), "total": decimals(len(sample))}
        warnings.warn(say(TOO_MANY_IMPOSSIBLE, **counts), stacklevel=3)
    coordinates = {"bound": ["estimate", "lower", "upper"], **{dim: sample[dim] for dim in sample.dims[1:]}}
    values = np.concatenate([estimate.values, limits(sample.values)])
    return xr.DataArray(values, coordinates, list(coordinates), sample.name, sample.attrs | {"impossible": impossible})


def _evaluate_rows(
    model: Equations,
    fixed: Mapping[str, Any],
    columns: Arrays,
    output: str,
    index: tuple[Any, ...],
    progress: Callable[[float], None],
) -> np.ndarray:
    """Return ``output[index]`` for each row of the columns of parameter values. An impossible row is NaN.

    A column with two dimensions holds a list of numbers for each row.
    """
    count = len(next(iter(columns.values())))
    singly = runs_singly(model, columns, output)
    size = 1 if singly else min(model.block_cells, _MOST_ROWS)
    with np.errstate(all="ignore"):
        base = np.shape(model.equations(SimpleNamespace(**fixed), [output])[output])
    results = np.full((count, *np.empty(base)[index].shape), np.nan)
    for start in range(0, count, size):
        progress(start / count)
        rows = slice(start, start + size)
        here = {name: _plain(it[start]) if singly else it[rows] for name, it in columns.items()}
        p = SimpleNamespace(**{**fixed, **here})
        refused = np.zeros(len(results[rows]), dtype=bool)
        for impossible, _ in model.conflicts(p):
            refused |= np.asarray(impossible)
        if not refused.all():
            with np.errstate(all="ignore"):
                values = np.broadcast_to(model.equations(p, [output])[output], (len(refused), *base))
            results[rows][~refused] = values[(slice(None), *index)][~refused]
    return results


def runs_singly(model: Equations, columns: Arrays, output: str) -> bool:
    """Say whether the rows must be run one at a time, which is far slower."""
    return any(
        model.loops(name, [output]) or it.dtype.kind not in "if" or (it.ndim > 1 and name not in model.stacked_lists)
        for name, it in columns.items()
    )


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return tuple(value.tolist())
    return value.item() if isinstance(value, np.generic) else value


def crossed(columns: Arrays, axes: Arrays) -> Arrays:
    """Repeat every row of the columns for each combination of the axes, which change fastest."""
    count, cells = len(next(iter(columns.values()))), np.meshgrid(*axes.values(), indexing="ij")
    repeats = cells[0].size if axes else 1
    swept = {name: np.tile(it.ravel(), count) for name, it in zip(axes, cells, strict=True)}
    return {name: np.repeat(it, repeats, axis=0) for name, it in columns.items()} | swept


def limits(sample: np.ndarray, most_impossible: float = TAIL) -> np.ndarray:
    """Return the 95% limits over the first axis, which are NaN wherever too many draws are impossible.

    Examples
    --------
    >>> print(limits(np.arange(41.0)), limits(np.array([1, 2, np.nan])))
    [ 1. 39.] [nan nan]
    """
    ranked, possible = np.sort(sample, axis=0), (~np.isnan(sample)).sum(axis=0)  # NaN sorts last
    places = np.multiply.outer([TAIL, 1 - TAIL], np.maximum(possible - 1, 0))
    below, above = (np.take_along_axis(ranked, rounded(places).astype(int), 0) for rounded in (np.floor, np.ceil))
    with np.errstate(invalid="ignore"):  # between two infinite draws
        between = np.where(above == below, below, below + (places % 1) * (above - below))
    return np.where(possible >= (1 - most_impossible) * len(sample), between, np.nan)
