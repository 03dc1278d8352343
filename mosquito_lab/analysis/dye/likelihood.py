"""How probable a dye trial's counts are under one variant of the model."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...core.language import phrase
from ...core.model import Values
from ...models.dye import age_graded as by_age
from ...models.dye.marking import site_catches
from ...models.dye.trial import SITES
from .priors import SEASON_DAYS
from .scatter import SeparateCounts, SharedNights

KINDS = ("unmarked", "marked")
AGE_TIMINGS = {
    "recorded": phrase("On the day recorded"),
    "steady": phrase("Once the bait had its full effect"),
    "pooled": phrase("On every day since baiting"),
}


class Variant(NamedTuple):
    label: str
    shared_rate: bool
    fading: bool
    emergence: str


VARIANTS = {
    "separate-constant": Variant(phrase("Separate rates, constant emergence"), False, False, "constant"),
    "shared-constant": Variant(phrase("Shared rate, constant emergence"), True, False, "constant"),
    "shared-decay-constant": Variant(phrase("Shared rate and fading, constant emergence"), True, True, "constant"),
    "separate-decay-constant": Variant(
        phrase("Separate rates and fading, constant emergence"), False, True, "constant"
    ),
    "separate-proportional": Variant(phrase("Separate rates, proportional emergence"), False, False, "proportional"),
    "shared-proportional": Variant(phrase("Shared rate, proportional emergence"), True, False, "proportional"),
    "shared-decay-proportional": Variant(
        phrase("Shared rate and fading, proportional emergence"), True, True, "proportional"
    ),
    "separate-decay-proportional": Variant(
        phrase("Separate rates and fading, proportional emergence"), False, True, "proportional"
    ),
}


@dataclass(frozen=True)
class Structure:
    """The choices that fix a model's form. ``age_shape`` is None unless there is an age table.

    In the ``field``, both sites share a season, and a site's traps share each night. With ``may_fade`` the dye may
    fade even if the variant does not say so.
    """

    variant: Variant
    age_shape: str | None = None
    age_timing: str = "recorded"
    cycle_days: float = 3.0
    field: bool = False
    may_fade: bool = False


class DyeLikelihood:
    """Negative-binomial terms for the ``catches``, and a multinomial one for each sample of ``ages``."""

    def __init__(self, catches: pd.DataFrame | None, ages: pd.DataFrame | None, structure: Structure) -> None:
        self.catches, self._ages, self.structure = catches, ages, structure
        self.samples = [] if ages is None else [(*key, rows) for key, rows in ages.groupby(["site", "day", "last"])]
        scatter = SharedNights if structure.field else SeparateCounts
        self._sites = {} if catches is None else {str(site): scatter(rows) for site, rows in catches.groupby("site")}
        self.repeats = np.concatenate([*(it.repeats for it in self._sites.values()), np.ones(len(self.samples))])
        self.nights = sum(len(it.days) for it in self._sites.values())
        self._counts = [
            np.bincount(rows.completed_cycles, rows.observed, last + 1) for _, _, last, rows in self.samples
        ]
        baited = {site for site, day, *_ in self.samples if day > 0 and site == "treated"}
        self.feeding_sites = [site for site in SITES if site in self._sites or site in baited]

    @cached_property
    def of_the_model(self) -> "DyeLikelihood":
        """The same data under the model alone, with no season and no shared nights."""
        return DyeLikelihood(self.catches, self._ages, replace(self.structure, field=False))

    @property
    def names(self) -> list[str]:
        """The parameters about which these data can say anything."""
        variant, sites = self.structure.variant, self.feeding_sites
        return [
            *(f"{site}_feeding_rate" for site in (sites[:1] if variant.shared_rate else sites)),
            *["dye_loss_rate"] * ((variant.fading or self.structure.may_fade) and "control" in sites),
            *["age_effect"] * (self.structure.age_shape not in (None, "constant") and bool(sites)),
            "adult_death_rate",
            *["poisoned_death_rate"] * ("treated" in sites),
            *(f"{site}_{name}" for name in ("catch", "dispersion") for site in self._sites),
            *["season_change", "night_scatter"] * (self.structure.field and bool(self._sites)),
        ]

    def complete(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """Add the parameters that follow from the variant."""
        form, full = self.structure, dict(values)
        if form.variant.shared_rate and len(self.feeding_sites) == 2:
            full["treated_feeding_rate"] = values["control_feeding_rate"]
        if form.age_shape is None:
            return {"dye_loss_rate": 0.0, "emergence": form.variant.emergence} | full
        return {"age_effect": 1.0, "age_shape": form.age_shape, "cycle_days": form.cycle_days} | full

    def __call__(self, values: Mapping[str, np.ndarray]) -> np.ndarray:
        return self.terms(values) @ self.repeats

    def terms(self, values: Mapping[str, np.ndarray]) -> np.ndarray:
        """Return a row of log probabilities for each set of values. Each term occurs ``repeats`` times."""
        from scipy.special import gammaln

        p, terms = Values(**self.complete(values)), []
        night_scatter = np.asarray(values.get("night_scatter", 0.0))[..., None]
        for site, catches in self._sites.items():
            means = self.expected_catches(p, site, catches.days)
            terms.append(catches.terms(means, values[f"{site}_dispersion"][..., None], night_scatter))
        for counts, shares in zip(self._counts, self.expected_ages(p), strict=True):
            ways = gammaln(counts.sum() + 1) - gammaln(counts + 1).sum()
            terms.append((ways + np.log(np.maximum(shares, 1e-300)) @ counts)[..., None])
        return np.concatenate(terms, axis=-1)

    def expected_catches(self, p: Values, site: str, days: np.ndarray) -> tuple[np.ndarray, ...]:
        """Return the undyed and dyed means on the rising ``days``."""
        if self.structure.age_shape in (None, "constant"):
            means = site_catches(Values(**{"dye_loss_rate": 0.0, "emergence": "constant"} | vars(p)), site, days)
        else:
            size = np.asarray(getattr(p, f"{site}_catch"))[..., None]
            unmarked, marked = by_age.site_shares(p, site, days, getattr(p, "dye_loss_rate", 0.0))
            means = size * unmarked.sum(axis=-1), size * marked.sum(axis=-1)
        if not self.structure.field:
            return means
        season = np.exp(np.log(p.season_change)[..., None] * (days / SEASON_DAYS))
        return means[0] * season, means[1] * season

    def expected_ages(self, p: Values) -> list[np.ndarray]:
        """Return each sample's shares by age. A harmless bait leaves the ages as they were."""
        expected = []
        for site, day, last, _ in self.samples:
            if site == "control" or day <= 0:
                females = by_age.unbaited_ages(p)
            elif self.structure.age_timing == "steady":
                females = by_age.settled_ages(p, site)
            else:
                days = np.arange(1, max(day, 1) + 1) if self.structure.age_timing == "pooled" else np.array([day])
                females = np.add(*by_age.site_shares(p, site, days)).sum(axis=-2)
            classes = np.add.reduceat(females, np.arange(last + 1), axis=-1)
            expected.append(classes / classes.sum(axis=-1, keepdims=True))
        return expected
