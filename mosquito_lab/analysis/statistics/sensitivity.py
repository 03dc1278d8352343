"""Which parameters matter, and whether a result survives what is not known about them."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ...core.draws import Where, limits, run_rows
from ...core.language import say
from ...core.model import Model
from ...core.text import decimals, percent
from .doubts import DATA, Doubts, Ranges, doubtful_ranges, open_ranges
from .doubts import plausible_ranges as plausible_ranges  # where the released manual has it
from .progress import Progress, long_fit

if TYPE_CHECKING:
    import xarray as xr

_MOST_RUNS = 1_000_000


def _single_values(doubts: Doubts, output: str, where: Where, places: np.ndarray, progress: Progress) -> np.ndarray:
    values = doubts.run(output, places, where=where, progress=progress)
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


def tornado(
    model: Model,
    output: str,
    *,
    where: Where = None,
    ranges: Ranges | None = None,
    progress: Progress | None = None,
    use_fit: bool = True,
) -> pd.DataFrame:
    """Move one parameter at a time to each end of its range, and rank them by the swing in an output.

    Parameters
    ----------
    where : dict, optional
        Picks one value of an output that has dimensions, such as ``{"day": 30}``.
    ranges : dict, optional
        ``{name: (low, high)}``. By default, :func:`plausible_ranges`, without decisions such as coverage.
    use_fit : bool
        If the model carries draws from a fit, its estimates move together. They get one row, ``"data"``, which holds
        the output's 95% limits.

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
    doubts = Doubts(model, open_ranges(model, use_fit=use_fit) if ranges is None else ranges, use_fit)
    count = len(doubts.ranges)
    places = np.full((2 * count + 1, len(doubts.names)), np.nan)
    for position in range(count):
        places[2 * position : 2 * position + 2, position] = 0, 1
    with long_fit(progress) as report:
        *moved, here = _single_values(doubts, output, where, places, report)
        ends = np.reshape([*doubts.ranges.values()], (-1, 2)), np.reshape(moved, (-1, 2))
        table = pd.DataFrame(np.hstack(ends), list(doubts.ranges), ["low", "high", "at_low", "at_high"])
        if doubts.draws:
            drawn = run_rows(model, output, doubts.draws, model._draw_count(), where=where, progress=report)
            table.loc[DATA] = np.nan, np.nan, *limits(drawn.values)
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
    use_fit: bool = True,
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

    doubts = Doubts(model, open_ranges(model, use_fit=use_fit) if ranges is None else ranges, use_fit)
    size = len(doubts.names)
    if samples * (size + 2) > _MOST_RUNS:
        raise ValueError(say("samples × (parameters + 2) may be at most {runs}.", runs=decimals(_MOST_RUNS)))
    first, second = np.split(stats.qmc.Sobol(2 * size, rng=seed).random(samples), 2, axis=1)
    mixed = [np.where(np.arange(size) == column, second, first) for column in range(size)]
    with long_fit(progress) as report:
        values = _single_values(doubts, output, where, np.concatenate([first, second, *mixed]), report)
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
    return pd.DataFrame(columns, pd.Index(doubts.names, name="parameter")).sort_values(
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
    use_fit: bool = True,
    borrowed: bool = True,
    centred: bool | None = None,
    quantiles: Sequence[float] = (0.05, 0.5, 0.95),
) -> "xr.DataArray":
    """Return the 5%, 50% and 95% ``quantile`` of an output as the uncertain parameters vary together.

    These are the assumed ones and the ``borrowed`` ones, over their ranges, and the draws that the model carries from a
    fit (``use_fit``). Published values and decisions stay as they are. If ``centred``, half of a parameter's values lie
    on each side of its present one; otherwise they are even over its range. Your own ``ranges`` are even by default.
    ``over`` sweeps one more parameter, which then becomes a dimension. Impossible combinations are left out.
    It is never narrower than the fit's draws alone would make it.
    The band shows how far assumptions could move a result; it is not a confidence interval.

    Examples
    --------
    >>> from mosquito_lab import CoverageGap
    >>> uncertainty_band(CoverageGap(), "relative_exposure", over={"indoor_coverage": [0.4, 0.8]}).shape
    (3, 2)
    """
    if len(over or {}) > 1:
        raise ValueError(say("over may sweep only one parameter."))
    centred = ranges is None if centred is None else centred
    ranges = doubtful_ranges(model, use_fit=use_fit, borrowed=borrowed) if ranges is None else ranges
    doubts = Doubts(model, {name: it for name, it in ranges.items() if name not in (over or {})}, use_fit, centred)
    with long_fit(progress) as report:
        places = doubts.spread_evenly(samples, seed)
        band = _quantiles(doubts.run(output, places, over, where, report), quantiles)
        if doubts.draws and doubts.ranges:
            # A value at the end of its range can only move one way, which could shift the band off the fit's own.
            places[:, :-1] = np.nan
            own = _quantiles(doubts.run(output, places, over, where, report), quantiles)
            is_further = (own - band) * (band["quantile"] - 0.5) > 0
            band = band.where(~is_further, own)
    return band


def _quantiles(values: "xr.DataArray", quantiles: Sequence[float]) -> "xr.DataArray":
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # where every combination is impossible
        return values.quantile(list(quantiles), "draw", keep_attrs=True)


def what_to_measure(
    model: Model,
    output: str,
    *,
    where: Where = None,
    ranges: Ranges | None = None,
    samples: int = 256,
    seed: int | None = 0,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Find which measurement would most narrow the :func:`uncertainty_band` of an output.

    Each uncertain parameter is held at its present value in turn, as if it had been measured exactly. The row
    ``"data"`` holds all the estimates of a fit, as if far more data of the same kind had been collected.

    Returns
    -------
    pandas.DataFrame
        By parameter, the best first: the band's ``lower`` and ``upper`` ends, and its ``narrowing``, as a share of
        its present width.

    Examples
    --------
    >>> from mosquito_lab import CoverageGap
    >>> what_to_measure(CoverageGap(), "relative_exposure").index[0]
    'indoor_share'
    """
    doubts = Doubts(model, doubtful_ranges(model) if ranges is None else ranges, centred=True)
    places, size = doubts.spread_evenly(samples, seed), len(doubts.names)
    one_known = [np.where(np.arange(size) == column, np.nan, places) for column in range(size)]
    with long_fit(progress) as report:
        values = _single_values(doubts, output, where, np.concatenate([places, *one_known]), report)
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # where every combination is impossible
        lower, upper = np.nanquantile(values.reshape(size + 1, samples), [0.05, 0.95], axis=1)
    now, *then = upper - lower
    narrowing = np.clip(1 - np.divide(then, now), 0, 1) if now > 1e-9 * abs(upper[0]) else 0.0
    table = pd.DataFrame({"lower": lower[1:], "upper": upper[1:], "narrowing": narrowing}, doubts.names)
    return table.rename_axis("parameter").sort_values("narrowing", ascending=False, kind="stable")
