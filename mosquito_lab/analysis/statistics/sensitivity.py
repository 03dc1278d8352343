"""Which parameters matter, and whether a result survives what is not known about them."""

import warnings
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ...core.draws import evaluate_rows
from ...core.language import say
from ...core.model import Model
from ...core.parameters import YOUR_CHOICE
from ...core.text import decimals, percent
from .progress import Progress, long_fit

if TYPE_CHECKING:
    import xarray as xr

Ranges = Mapping[str, tuple[float, float]]
Where = Mapping[str, Any] | None
_MOST_RUNS = 1_000_000


def plausible_ranges(model: Model, spread: float = 0.5, assumed_only: bool = False) -> dict[str, tuple[float, float]]:
    """Return a range for each real-valued parameter: from its value, ``spread`` of the way to each end of its slider.

    With ``assumed_only``, keep those that are declared as assumed and are not the user's own decision.

    Examples
    --------
    >>> from mosquito_lab import CoverageGap
    >>> plausible_ranges(CoverageGap(), assumed_only=True)["resting_days"]
    (1.5, 3.5)
    """
    if not 0 < spread <= 1:
        raise ValueError(say("spread must be more than 0 and at most 1, not {spread}.", spread=spread))
    ranges = {}
    for name, declared in model.declarations().items():
        value, chosen = getattr(model, name), declared.source == YOUR_CHOICE["source"]
        if value is None or not declared.numeric or (chosen and declared.kind == "integer") or name in model.looped:
            continue
        if not assumed_only or (declared.evidence == "assumed" and not chosen):
            low, high = min(declared.slider[0], value), max(declared.slider[1], value)
            ranges[name] = value + spread * (low - value), value + spread * (high - value)
    return ranges


def _evaluate(
    model: Model, output: str, where: Where, columns: Mapping[str, np.ndarray], progress: Progress
) -> "xr.DataArray":
    """Run the model once for each row. Impossible rows are NaN."""
    import xarray as xr

    declared = model.declarations()
    whole = {name: np.rint(values) if declared[name].kind == "integer" else values for name, values in columns.items()}
    checked = {name: model._axis(name, values) for name, values in whole.items()}
    template = model.sweep([output])[output]
    picks = {dim: template.indexes[dim].get_loc(label) for dim, label in (where or {}).items()}
    index = tuple(picks.get(str(dim), slice(None)) for dim in template.dims)
    kept = template.isel(picks, drop=True)
    values = evaluate_rows(model, model._plain_values(), checked, output, index, progress)
    return xr.DataArray(
        np.where(np.isfinite(values), values, np.nan), kept.coords, ("row", *kept.dims), attrs=kept.attrs
    )


def _single_values(
    model: Model, output: str, where: Where, columns: Mapping[str, np.ndarray], progress: Progress
) -> np.ndarray:
    values = _evaluate(model, output, where, columns, progress)
    if values.ndim > 1:
        raise ValueError(
            say(
                "{output} has a value for each {axis}. Pick one with {keyword}.",
                output=output,
                axis=values.dims[1],
                keyword=f"where={{{values.dims[1]!r}: ...}}",
            )
        )
    return values.values


def _checked(model: Model, ranges: Ranges | None, assumed_only: bool = False) -> Ranges:
    ranges = plausible_ranges(model, assumed_only=assumed_only) if ranges is None else ranges
    model._require_parameters(ranges)
    if not ranges:
        raise ValueError(say("There is no parameter to vary."))
    return ranges


def tornado(
    model: Model, output: str, *, where: Where = None, ranges: Ranges | None = None, progress: Progress | None = None
) -> pd.DataFrame:
    """Move one parameter at a time to each end of its range, and rank them by the swing in an output.

    Parameters
    ----------
    where : dict, optional
        Picks one value of an output that has dimensions, such as ``{"day": 30}``.
    ranges : dict, optional
        ``{name: (low, high)}``. By default, :func:`plausible_ranges`.

    Returns
    -------
    pandas.DataFrame
        By parameter: ``low``, ``high``, the output ``at_low`` and ``at_high`` (NaN if impossible), and the ``swing``.

    Examples
    --------
    >>> from mosquito_lab import CoverageGap
    >>> tornado(CoverageGap(), "relative_exposure").index[0]
    'indoor_kill_before_feeding'
    """
    ranges = _checked(model, ranges)
    columns = {name: np.full(2 * len(ranges) + 1, float(getattr(model, name))) for name in ranges}
    for position, (name, ends) in enumerate(ranges.items()):
        columns[name][2 * position : 2 * position + 2] = ends
    with long_fit(progress) as report:
        *moved, here = _single_values(model, output, where, columns, report)
    table = pd.DataFrame(
        np.column_stack([list(ranges.values()), np.reshape(moved, (-1, 2))]),
        list(ranges),
        ["low", "high", "at_low", "at_high"],
    )
    reached = table[["at_low", "at_high"]].assign(here=here)
    table["swing"] = (reached.max(axis=1) - reached.min(axis=1)).fillna(0)
    return table.rename_axis("parameter").sort_values("swing", ascending=False, kind="stable")


def sobol_indices(
    model: Model,
    output: str,
    *,
    where: Where = None,
    ranges: Ranges | None = None,
    samples: int = 1024,
    seed: int | None = 0,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Vary the parameters together, uniformly over their ranges, and share out an output's variance (SciPy).

    ``first_order`` is a parameter's share alone, and ``total`` includes its interactions; ``total_margin`` is half
    of its 95% interval. ``samples`` is a power of two. Other arguments are as for :func:`tornado`.

    Examples
    --------
    >>> from mosquito_lab import CoverageGap
    >>> ranges = {"people": (500, 900), "indoor_share": (0, 1)}
    >>> sobol_indices(CoverageGap(), "baseline_eir", ranges=ranges).total.round(1).tolist()
    [1.0, 0.0]
    """
    from scipy import stats

    ranges = _checked(model, ranges)
    if samples * (len(ranges) + 2) > _MOST_RUNS:
        raise ValueError(say("samples × (parameters + 2) may be at most {runs}.", runs=decimals(_MOST_RUNS)))
    size, (low, high) = len(ranges), np.transpose(list(ranges.values()))
    first, second = np.split(stats.qmc.Sobol(2 * size, rng=seed).random(samples), 2, axis=1)
    mixed = [np.where(np.arange(size) == column, second, first) for column in range(size)]
    points = low + (high - low) * np.concatenate([first, second, *mixed])
    with long_fit(progress) as report:
        values = _single_values(model, output, where, dict(zip(ranges, points.T, strict=True)), report)
    if (impossible := np.isnan(values).mean()) > 0.25:
        raise ValueError(
            say(
                "{share} of the combinations are impossible or have no result. Narrow the ranges.",
                share=percent(impossible, 2),
            )
        )
    if impossible:
        warnings.warn(
            say(
                "{share} of the combinations were impossible and count as average, so the indices are rough.",
                share=percent(impossible, 2),
            ),
            stacklevel=2,
        )
    runs = np.nan_to_num(values - np.nanmean(values)).reshape(size + 2, 1, samples)
    columns: dict[str, Any] = dict.fromkeys(("first_order", "total", "total_margin"), 0.0)
    if runs.std() > 1e-9 * abs(np.nanmean(values)):
        padded = np.concatenate([runs[2:], runs[:1]])  # SciPy fails on a single parameter, so add one that does nothing
        found = stats.sobol_indices(func={"f_A": runs[0], "f_B": runs[1], "f_AB": padded}, n=samples)
        # The total index is a mean of squared differences, so its error follows from their spread.
        margin = 1.96 * ((runs[0] - runs[2:]) ** 2).std(axis=-1).ravel() / np.sqrt(samples) / (2 * runs[:2].var())
        columns = {
            "first_order": np.clip(found.first_order[:-1], 0, 1),
            "total": np.clip(found.total_order[:-1], 0, 1),
            "total_margin": margin,
        }
    return pd.DataFrame(columns, pd.Index(ranges, name="parameter")).sort_values(
        "total", ascending=False, kind="stable"
    )


def uncertainty_band(
    model: Model,
    output: str,
    *,
    over: Mapping[str, Iterable[float]] | None = None,
    where: Where = None,
    ranges: Ranges | None = None,
    samples: int = 256,
    seed: int | None = 0,
    progress: Progress | None = None,
) -> "xr.DataArray":
    """Return the 5%, 50% and 95% ``quantile`` of an output as the assumed parameters vary together over their ranges.

    ``over`` sweeps one more parameter, which then becomes a dimension. Impossible combinations are left out.
    The band shows how far assumptions could move a result; it is not a confidence interval.

    Examples
    --------
    >>> from mosquito_lab import CoverageGap
    >>> uncertainty_band(CoverageGap(), "relative_exposure", over={"indoor_coverage": [0.4, 0.8]}).shape
    (3, 2)
    """
    from scipy import stats

    if len(over or {}) > 1:
        raise ValueError(say("over may sweep only one parameter."))
    swept, axis = next(((name, model._axis(name, values)) for name, values in (over or {}).items()), ("", np.zeros(1)))
    ranges = _checked(
        model, {name: it for name, it in _checked(model, ranges, assumed_only=True).items() if name != swept}
    )
    if samples * len(axis) > _MOST_RUNS:
        raise ValueError(say("samples × swept values may be at most {runs}.", runs=decimals(_MOST_RUNS)))
    low, high = np.transpose(list(ranges.values()))
    points = low + (high - low) * stats.qmc.LatinHypercube(len(ranges), rng=seed).random(samples)
    columns = dict(zip(ranges, np.repeat(points, len(axis), axis=0).T, strict=True)) | (
        {swept: np.tile(axis, samples)} if swept else {}
    )
    with long_fit(progress) as report:
        values = _evaluate(model, output, where, columns, report)
    if swept:
        values = (
            values.coarsen(row=len(axis)).construct(row=("row", swept), keep_attrs=True).assign_coords({swept: axis})
        )
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # where every combination is impossible
        return values.quantile([0.05, 0.5, 0.95], "row", keep_attrs=True)
