"""Evaluate a model's equations over a grid of parameter values, a block at a time."""

import itertools
import math
import warnings
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from types import SimpleNamespace
from typing import Any, ClassVar, Protocol

import numpy as np
from numpy.typing import ArrayLike

from .language import say
from .text import decimals

MAX_VALUES = 200_000_000
"""The most numbers that one sweep may return (1.6 GB)."""

MAX_RUNS = 100_000
"""The most runs in a sweep that cannot broadcast, such as one of an ODE's time series."""

Arrays = dict[str, np.ndarray]


class Equations(Protocol):
    """What a grid needs of a model."""

    block_cells: ClassVar[int]
    stacked_lists: ClassVar[Collection[str]]

    @property
    def outputs(self) -> Mapping[str, Any]: ...

    def equations(self, p: SimpleNamespace, wanted: Collection[str]) -> Mapping[str, ArrayLike]: ...

    def coordinates(self, p: SimpleNamespace) -> Mapping[str, ArrayLike]: ...

    def conflicts(self, p: SimpleNamespace) -> Iterator[tuple[ArrayLike, str]]: ...

    def loops(self, name: str, wanted: Collection[str]) -> bool: ...


def evaluate_grid(
    model: Equations, fixed: Mapping[str, Any], axes: Arrays, names: Sequence[str]
) -> tuple[Arrays, Arrays]:
    """Return the named outputs over the grid, and the labels of their own dimensions.

    Numeric axes reach the equations as arrays that broadcast against each other. Options, optional
    values and the parameters that the model loops over reach them one value at a time.
    """
    shape = tuple(len(axis) for axis in axes.values())
    scalar = [model.loops(name, names) or axis.dtype.kind not in "if" for name, axis in axes.items()]
    dims = dict.fromkeys(dim for name in names for dim in model.outputs[name].dims)
    labels: Arrays = {}
    results: Arrays = {}
    refused = np.zeros(shape, dtype=bool)
    reasons: dict[str, None] = {}
    for block in _blocks(shape, scalar, model.block_cells):
        p = SimpleNamespace(**{**fixed, **_block_values(axes, block, scalar)})
        here = {dim: np.asarray(values) for dim, values in model.coordinates(p).items() if dim in dims}
        if not results:
            labels, results = here, _allocate(model, names, shape, here)
        elif changed := [dim for dim in here | labels if not np.array_equal(here.get(dim, ()), labels.get(dim, ()))]:
            raise ValueError(
                say("This sweep changes the {name} axis, so outputs along it cannot be joined.", name=changed[0])
            )
        for impossible, message in model.conflicts(p) if axes else ():
            if np.any(impossible):
                refused[block] |= np.asarray(impossible)
                reasons[message] = None
        if refused[block].all():
            continue
        with np.errstate(all="ignore" if refused[block].any() else None):
            values = model.equations(p, names)
        for name in names:
            results[name][block] = values[name]
    if reasons:
        for array in results.values():
            array[refused] = np.nan
        counts = {"refused": decimals(refused.sum()), "total": decimals(refused.size)}
        warning = say("{refused} of {total} combinations are impossible and are NaN.", **counts)
        warnings.warn(" ".join([warning, *reasons]), stacklevel=3)
    return results, labels


def _allocate(model: Equations, names: Sequence[str], shape: tuple[int, ...], labels: Arrays) -> Arrays:
    shapes = {
        name: (*shape, *(len(labels[dim]) for dim in model.outputs[name].dims if dim in labels)) for name in names
    }
    total = sum(math.prod(one) for one in shapes.values())
    if total > MAX_VALUES:
        raise ValueError(
            say(
                "This sweep would return {total} numbers, and the limit is {most}. "
                "Use fewer values, or name only the outputs that you need with outputs=[...].",
                total=decimals(total),
                most=decimals(MAX_VALUES),
            )
        )
    return {name: np.empty(one) for name, one in shapes.items()}


def _blocks(shape: tuple[int, ...], scalar: Sequence[bool], room: int) -> Iterable[tuple[slice, ...]]:
    cuts: list[list[slice]] = []
    for size, one_at_a_time in zip(reversed(shape), reversed(scalar), strict=True):
        length = 1 if one_at_a_time else min(size, room)
        room //= length
        cuts.insert(0, [slice(start, start + length) for start in range(0, size, length)])
    blocks = itertools.product(*cuts)
    if not any(scalar):
        return blocks
    if (runs := math.prod(map(len, cuts))) > MAX_RUNS:
        raise ValueError(
            say(
                "This sweep would run the model {runs} times, one by one, and the limit is {most}.",
                runs=decimals(runs),
                most=decimals(MAX_RUNS),
            )
        )
    from tqdm import tqdm

    return tqdm(blocks, total=runs, desc="Sweep", delay=2, leave=False)


def _block_values(axes: Arrays, block: tuple[slice, ...], scalar: Sequence[bool]) -> dict[str, Any]:
    pieces = np.ix_(*(np.arange(len(axis))[cut] for axis, cut in zip(axes.values(), block, strict=True)))
    return {
        name: axis[piece].item() if one else axis[piece]
        for (name, axis), piece, one in zip(axes.items(), pieces, scalar, strict=True)
    }
