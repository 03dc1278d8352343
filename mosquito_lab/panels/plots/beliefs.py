"""A prior beside its posterior: what was believed of one parameter before the counts, and after them."""

import numpy as np
from numpy.typing import ArrayLike

from ...analysis.statistics.priors import Prior
from ...core.language import say
from ...widgets.theme import BLUE, GREY, VERMILION
from .axes import Axis
from .chart import Chart

_SLICES = 100
_SCORES = np.linspace(-6, 6, 1201)


def belief_chart(
    title: str,
    x: Axis,
    prior: Prior | ArrayLike,
    posterior: ArrayLike | None = None,
    truth: float | None = None,
    height: int = 220,
) -> Chart:
    """Draw a prior, given as a distribution or as draws, with the posterior's draws and the truth if they are known.

    Both curves are on one scale, whose top is the higher peak. So a posterior that is narrower is also taller, and one
    that has learnt nothing lies on its prior. On a logarithmic axis, heights are chances for each doubling.
    """
    edges = (np.geomspace if x.log else np.linspace)(x.low, x.high, _SLICES + 1)
    middles = np.sqrt(edges[:-1] * edges[1:]) if x.log else (edges[:-1] + edges[1:]) / 2
    before = _exact_chances(prior, edges) if isinstance(prior, Prior) else _smoothed_chances(prior, edges, x.log)
    curves = [(say("Before the counts (prior)"), before, GREY, "dashed")]
    if posterior is not None:
        curves.append((say("After the counts (posterior)"), _smoothed_chances(posterior, edges, x.log), BLUE, "solid"))
    peak = max(chances.max() for _, chances, _, _ in curves) or 1
    chart = Chart(title, x, Axis(say("How believable"), 0, 1, ""), height)
    with chart.updating():
        for label, chances, colour, dash in curves:
            chart.add("", "band", colour).set(x=middles, lower=0, upper=chances / peak)
            chart.add(label, "line", colour, dash).set(x=middles, y=np.round(chances / peak, 3))
        if truth is not None:
            chart.add(say("The truth"), "rule", VERMILION, "dotted").set(x=truth)
    return chart


def _exact_chances(prior: Prior, edges: np.ndarray) -> np.ndarray:
    """Return the chance of each slice between the edges."""
    from scipy.special import ndtr

    return np.diff(np.interp(edges, prior.from_score(_SCORES), ndtr(_SCORES)))


def _smoothed_chances(draws: ArrayLike, edges: np.ndarray, log: bool) -> np.ndarray:
    """Return the share of draws in each slice, smoothed by a normal kernel of Silverman's width."""
    values = np.asarray(draws, dtype=float).ravel()
    if log:
        values, edges = np.log(np.maximum(values, 1e-300)), np.log(edges)
    shares = np.histogram(values, edges)[0] / values.size
    spread = np.subtract(*np.percentile(values, [75, 25])) / 1.34
    width = max(1.06 * spread * values.size**-0.2 / (edges[1] - edges[0]), 0.5)  # in slices
    # Mirrored at both ends, so that a curve which presses against a limit, such as 0, does not droop there.
    mirrored = np.pad(shares, _SLICES, mode="symmetric")
    kernel = np.exp(-0.5 * (np.arange(-_SLICES, _SLICES + 1) / width) ** 2)
    return np.convolve(mirrored, kernel / kernel.sum(), mode="valid")
