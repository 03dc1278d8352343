"""What a fitted dye trial expects, beside what was counted."""

import numpy as np
import pandas as pd

from ...core.chance import steady_random
from ...core.model import Values
from ...models.dye.marking import random_catches
from .estimate import DyeEstimate
from .likelihood import KINDS

_PREDICTIVE_DRAWS = 2000


class Curves:
    """A fit's curves.

    Attributes
    ----------
    bands : pandas.DataFrame
        The expected catch, and the range that should hold 95% of counts, through the trial.
    residuals : pandas.DataFrame
        Each count with its Pearson residual.
    replicates : pandas.DataFrame
        The residuals that the fit took as independent: each night's mean in the field, and else each count's.
    ages : pandas.DataFrame
        Observed and expected counts for each class of each age sample.
    """

    def __init__(self, fit: DyeEstimate, seed: int | None) -> None:
        self._likelihood = likelihood = fit.likelihood
        if fit.posterior:
            self._p = Values(**likelihood.complete(fit.posterior.thinned(_PREDICTIVE_DRAWS)))
        else:
            self._p = Values(**{name: it if isinstance(it, str) else np.full(1, it) for name, it in fit.values.items()})
        self.ages = self._ages()
        self.bands = self.residuals = self.replicates = pd.DataFrame()
        if likelihood.catches is None:
            return
        random = steady_random(seed)
        bands = pd.concat([self._site_bands(str(site), it, random) for site, it in likelihood.catches.groupby("site")])
        rows = likelihood.catches.rename_axis("row").reset_index().merge(bands)
        rows["residual"] = (rows.observed - rows.expected) / rows.sd.clip(lower=1e-9)
        self.bands, self.residuals = bands.drop(columns="sd"), rows.drop(columns="sd")
        self.replicates = _by_night(rows, fit.values) if likelihood.structure.field else self.residuals

    def _site_bands(self, site: str, rows: pd.DataFrame, random: np.random.RandomState) -> pd.DataFrame:
        grid = np.arange(np.ceil(min(rows.day.min(), 0)), rows.day.max(), np.ceil(rows.day.max() / 120))
        days, shape, frames = np.union1d(grid, rows.day), getattr(self._p, f"{site}_dispersion")[:, None], []
        if self._likelihood.structure.field:
            # The fit saw only each night's sum, which hides that some traps always catch more than others.
            between_traps = np.maximum(1 / shape, _scatter_within_nights(rows))
            night = self._p.night_scatter[:, None] ** 2
            shape = 1 / (night + (1 + night) * between_traps)
        for kind, means in zip(KINDS, self._likelihood.expected_catches(self._p, site, days), strict=True):
            many = np.broadcast_to(means, (max(len(means), _PREDICTIVE_DRAWS), len(days)))
            lower, upper = np.quantile(random_catches(many, shape, random), [0.025, 0.975], axis=0)
            spread = np.sqrt(np.median(means + means**2 / shape, axis=0))
            columns = {"expected": np.median(means, axis=0), "lower": lower, "upper": upper, "sd": spread}
            frames.append(pd.DataFrame({"site": site, "day": days, "kind": kind, **columns}))
        return pd.concat(frames)

    def _ages(self) -> pd.DataFrame:
        frames = []
        shares = self._likelihood.expected_ages(self._p)
        for (site, day, last, rows), share in zip(self._likelihood.samples, shares, strict=True):
            observed = np.bincount(rows.completed_cycles, rows.observed, last + 1)
            columns = {"observed": observed, "expected": observed.sum() * share.mean(axis=0)}
            frames.append(pd.DataFrame({"site": site, "day": day, "completed_cycles": range(last + 1), **columns}))
        return pd.concat(frames) if frames else pd.DataFrame()


def _scatter_within_nights(rows: pd.DataFrame) -> float:
    """Return the variance between one night's traps, beyond Poisson's, relative to the square of their mean."""
    if not rows.duplicated(["day", "kind"]).any():
        return 0.0
    nights = rows.groupby(["day", "kind"])["observed"]
    mean, variance, traps = (it.to_numpy() for it in (nights.mean(), nights.var(), nights.size()))
    squared_means = np.nansum(mean**2 - variance / traps)  # a lone trap has no variance
    return float(np.nansum(variance - mean) / squared_means) if squared_means > 0 else 0.0


def _by_night(rows: pd.DataFrame, values: dict[str, float]) -> pd.DataFrame:
    keys = ["site", "kind", "day"]
    by_night = rows[[*keys, "observed", "expected"]].groupby(keys)
    nights = by_night.mean().reset_index().assign(traps=by_night.size().to_numpy())
    mean, night = nights.expected.to_numpy(), values["night_scatter"] ** 2
    shape = np.array([values[f"{site}_dispersion"] for site in nights.site])
    variance = night * mean**2 + (mean + (1 + night) * mean**2 / shape) / nights.traps.to_numpy()
    return nights.assign(residual=(nights.observed - mean) / np.maximum(np.sqrt(variance), 1e-9))
