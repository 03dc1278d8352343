"""One variant fitted to one dye trial: by maximum likelihood, or by sampling its posterior."""

import functools
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ...core.chance import Random, steady_random
from ...core.language import say
from ..statistics.clusters import Spread, student
from ..statistics.priors import Prior
from ..statistics.progress import Progress
from ..statistics.sampler import Effort, Posterior, free_priors, sample
from .likelihood import DyeLikelihood
from .maximum import Maximum, maximise
from .priors import DECLARED, NO_FADING, PERHAPS_FADING, SCATTERS

if TYPE_CHECKING:
    import xarray as xr

_TEXTBOOK_EFFORT = Effort(walkers=320, warm_up=24, steps=72, most_steps=600)
_FIELD_EFFORT = Effort(walkers=320, warm_up=21, steps=76, most_steps=600)
_BENDING = ("dye_loss_rate", "adult_death_rate", "treated_feeding_rate", "night_scatter")
"""The loosest parameters. The others follow them along bent ridges, since the counts show sums such as μ + ρ."""
_GUESSES = {
    "dye_loss_rate": 0.05,
    "age_effect": 1.0,
    "poisoned_death_rate": 5.0,
    "season_change": 1.0,
    "night_scatter": 0.2,
}
_VAGUE = ("uniform", "log_uniform", "log_normal")  # any other prior is a better place to start than a guess
_LITTLE_LEARNT = 0.7


@dataclass(frozen=True)
class _Reported(Posterior):
    """The draws as they are given out. The ``checks`` are those of the sampler's own walk."""

    checks: pd.DataFrame = field(kw_only=True)
    slowest_fading: float = field(kw_only=True)

    def diagnostics(self) -> pd.DataFrame:
        return self.checks

    @functools.cached_property
    def draws(self) -> "xr.Dataset":
        draws = super().draws
        if "dye_loss_rate" in draws:
            draws.dye_loss_rate.values[draws.dye_loss_rate.values < self.slowest_fading] = 0
        return draws


class DyeEstimate:
    """``table`` has an estimate and limits for each parameter, and ``posterior`` is None until it is sampled."""

    def __init__(self, likelihood: DyeLikelihood, priors: Mapping[str, Prior | float]) -> None:
        self.likelihood = likelihood
        self.priors = {name: priors[name] for name in likelihood.names}
        self.free = free_priors(self.priors)
        if not self.free:
            raise ValueError(say("Every parameter is fixed by priors, so there is nothing to estimate."))
        self.start = {name: self._guess(name) for name in self.free}
        self.posterior: _Reported | None = None
        self.widened = False
        self._walk: Posterior | None = None
        self._slowest_fading = NO_FADING if self.free.get("dye_loss_rate") == PERHAPS_FADING else 0.0

    def _guess(self, name: str) -> float:
        if name.endswith("_catch"):
            assert self.likelihood.catches is not None
            here = self.likelihood.catches[self.likelihood.catches.site == name.removesuffix("_catch")]
            return max(here.groupby(["day", "kind"])["observed"].mean().groupby("day").sum().head(3).max(), 0.5)
        return _GUESSES[name] if name in _GUESSES else DECLARED[name].default

    @functools.cached_property
    def maximum(self) -> Maximum:
        in_field, nights = self.likelihood.structure.field, self.likelihood.nights
        found = maximise(self.likelihood, self.priors, self.start, holds_edges=in_field)
        if not (in_field and nights):
            return found
        # The curves were bent towards these few nights, so the scatter about them looks too small, and is unsure.
        df = max(nights - len(set(self.free) - set(SCATTERS)), nights / 2)
        return replace(found, covariance=found.covariance * nights / df * (student(df) / student(np.inf)) ** 2)

    def sample(self, seed: int | None, progress: Progress) -> None:
        """Draw from the posterior, which then gives the table."""
        from ..statistics.bent import BentDraw

        start = {name: it for name, it in self.start.items() if self.free[name].family in _VAGUE}
        effort, move = _TEXTBOOK_EFFORT, None
        if self.likelihood.structure.field:
            leading = [list(self.free).index(name) for name in _BENDING if name in self.free]
            effort, move = _FIELD_EFFORT, BentDraw(leading, _FIELD_EFFORT.warm_up)
        self._walk = walk = sample(self.likelihood, self.priors, start, effort, seed, progress, move=move)
        self.posterior = _Reported(
            self.priors, walk.scores, checks=walk.diagnostics(), slowest_fading=self._slowest_fading
        )

    def widen(self, covariance: np.ndarray, centre: np.ndarray, seed: int | None) -> None:
        """Add an independent error, which has this `covariance` in the priors' scores about their `centre`."""
        self.widened = True
        if self.posterior:
            scores = self.posterior.scores
            errors = Spread(covariance).draws(scores[..., 0].size, steady_random(seed))
            self.posterior = replace(self.posterior, scores=scores + errors.reshape(scores.shape))
            return
        step = 0.01
        ends = [it.from_score(at + np.array([0, step])) for it, at in zip(self.free.values(), centre, strict=True)]
        slopes = np.diff(np.log(ends)).ravel() / step
        self.maximum = replace(self.maximum, covariance=self.maximum.covariance + covariance * np.outer(slopes, slopes))

    @functools.cached_property
    def table(self) -> pd.DataFrame:
        """Posterior medians with central 95% intervals, or else the likeliest values with Wald limits."""
        if self.posterior:
            rows = {name: np.quantile(it.values, [0.5, 0.025, 0.975]) for name, it in self.posterior.draws.items()}
            return pd.DataFrame.from_dict(rows, orient="index", columns=["estimate", "lower", "upper"])
        table = self.maximum.table()
        return table.mask((table < self._slowest_fading) & (table.index == "dye_loss_rate")[:, None], 0.0)

    @property
    def values(self) -> dict[str, Any]:
        """The best value of every parameter, the fixed and implied ones too."""
        return self.likelihood.complete({**self.priors, **self.table.estimate.to_dict()})

    def draws(self, count: int, random: Random) -> dict[str, np.ndarray]:
        """Return rows of the posterior, or draws that reproduce the Wald limits.

        A rate that has no such limits is drawn from its prior, so that it does not pass for known.
        """
        if self.posterior:
            kept = self.posterior.scores[..., 0].size
            rows = random.choice(kept, count, replace=count > kept)
            return {str(name): it.values.ravel()[rows] for name, it in self.posterior.draws.items()}
        draws = self.maximum.draws(count, random)
        for name, prior in self.free.items():
            if name not in draws and name not in SCATTERS and self.table.estimate[name] > 0:
                draws[name] = prior.from_score(random.standard_normal(count))
        if "dye_loss_rate" in draws:
            draws["dye_loss_rate"][draws["dye_loss_rate"] < self._slowest_fading] = 0
        return draws

    @property
    def mixes_fading_with_death(self) -> bool:
        """Control catches show only the sum of the two rates. Treated catches or ages show death alone."""
        alone = self.likelihood.feeding_sites == ["control"] and not self.likelihood.samples
        return alone and {"dye_loss_rate", "adult_death_rate"} <= set(self.free)

    @property
    def unmeasured(self) -> set[str]:
        """The free parameters of which the data say little or nothing."""
        vague = self.posterior.checks.spread_left > _LITTLE_LEARNT if self.posterior else self.table.lower.isna()
        return {*vague.index[vague], *["dye_loss_rate", "adult_death_rate"] * self.mixes_fading_with_death}

    def criteria(self) -> dict[str, float]:
        """Return AIC, and after sampling DIC and WAIC. Lower is better in each."""
        from scipy.special import logsumexp

        criteria = {"parameters": len(self.free), "aic": 2 * len(self.free) - 2 * self.maximum.height}
        if self._walk is None:
            return criteria
        draws = self._walk.thinned(4000)
        terms, repeats = self.likelihood.terms(draws), self.likelihood.repeats
        if self.likelihood.structure.field:  # with long-tailed priors, the plain mean can lie off the ridge
            centre = Posterior(self.priors, self._walk.scores.mean(axis=(0, 1), keepdims=True)).thinned(1)
        else:
            centre = {name: draws[name].mean(keepdims=True) for name in draws}
        predictive = logsumexp(terms, axis=0) - np.log(len(terms)) - terms.var(axis=0, ddof=1)
        dic = 2 * self.likelihood(centre)[0] - 4 * (terms @ repeats).mean()
        return criteria | {"dic": dic, "waic": -2 * predictive @ repeats}
