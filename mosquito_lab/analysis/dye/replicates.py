"""Allowing for villages, traps or houses that differ from each other throughout a trial.

The fit takes the night as its replicate. What lasts from night to night is measured by leaving out each cluster, one
site at a time, and is added to the fit's own uncertainty.
"""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ...core.language import say
from ..statistics.clusters import Spread, between_clusters, never_narrower, replicate_note, replicate_warnings, student
from ..statistics.optimise import Batched, climb, curvature
from ..statistics.sampler import IMPOSSIBLE
from .estimate import DyeEstimate
from .groups import Trial
from .likelihood import DyeLikelihood
from .priors import SCATTERS
from .words import SITE_NAMES

_LIMIT = 6.0  # in the priors' standard scores


def allow_for_clusters(fit: DyeEstimate, trial: Trial, seed: int | None, tick: Callable[[], Any]) -> None:
    """Widen a fit for the trial's clusters, and add what must be said to the trial's notes and warnings."""
    if not any(trial.clusters.values()):
        return
    size, density = len(fit.free), _log_posterior(fit, fit.likelihood)
    guess = np.clip([prior.to_score(fit.start[name]) for name, prior in fit.free.items()], -_LIMIT, _LIMIT)
    mode = climb(density, guess, [(-_LIMIT, _LIMIT)] * size, step=0.002)
    root = _root_of_covariance(curvature(density, mode, step=0.01))
    # A night's sum scatters more when a trap is left out, so the jackknife says nothing of the scatter itself.
    rates = [position for position, name in enumerate(fit.free) if name not in SCATTERS]
    block, lasting = np.ix_(rates, rates), np.zeros((len(rates), len(rates)))
    for site, choices in trial.clusters.items() if rates else ():

        def refit(kept: np.ndarray, site: str = site) -> np.ndarray | None:
            tick()
            if (counts := trial.keeping(site, kept)) is None:
                return None
            fewer = _log_posterior(fit, DyeLikelihood(*counts, fit.likelihood.structure))
            # Measured in the whole fit's standard errors, the new peak is close by and round, and so is quick to find.
            shift = climb(lambda it: fewer(mode + it @ root.T), 0 * mode, [(-50, 50)] * size, 0.01, tolerance=1e-6)
            return (mode + root @ shift)[rates]

        spread = between_clusters(refit, choices)
        _report(trial, site, spread, choices)
        if spread:
            lasting += spread.covariance * (student(spread.df) / student(np.inf)) ** 2
    if lasting.any():
        # The clusters share the nights. So their scatter is set against that of a trial whose nights are all alike.
        calm = _log_posterior(fit, fit.likelihood, night_scatter=0.0)
        by_chance = _root_of_covariance(curvature(calm, mode, step=0.01)[block])
        ordinary, extra = Spread(by_chance @ by_chance.T), np.zeros((size, size))
        extra[block] = never_narrower(Spread(lasting), ordinary).covariance - ordinary.covariance
        fit.widen(extra, mode, seed)


def _log_posterior(fit: DyeEstimate, likelihood: DyeLikelihood, **changes: float) -> Batched:
    fixed = {name: it for name, it in fit.priors.items() if name not in fit.free} | changes

    def at(scores: np.ndarray) -> np.ndarray:
        values = {name: prior.from_score(it) for (name, prior), it in zip(fit.free.items(), scores.T, strict=True)}
        with np.errstate(all="ignore"):
            total = likelihood(values | {name: np.full(len(scores), it) for name, it in fixed.items()})
        return np.where(np.isfinite(total), total - 0.5 * (scores**2).sum(axis=1), IMPOSSIBLE)

    return at


def _root_of_covariance(precision: np.ndarray) -> np.ndarray:
    sizes, directions = np.linalg.eigh(precision)
    return directions / np.sqrt(np.maximum(sizes, 1))  # the prior alone has a precision of 1


def _report(trial: Trial, site: str, spread: Spread | None, choices: Mapping[str, np.ndarray]) -> None:
    def there(remark: str) -> str:
        return say("At {site}: {remark}", site=say(SITE_NAMES[site]), remark=remark)

    trial.warnings += map(there, replicate_warnings(spread, choices))
    if spread:
        trial.notes.append(there(replicate_note(spread)))
