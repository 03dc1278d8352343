"""The parameters of a dye fit, and what is believed of each before the data."""

import numpy as np
import pandas as pd

from ...core.language import phrase, say
from ...models import AgeGradedMarking, DyeMarking
from ..statistics.priors import Prior

DECLARED = {**AgeGradedMarking.declarations(), **DyeMarking.declarations()}
SEASON_DAYS = 30
CONDITIONS = {
    "season_change": (phrase("Change with the season in 30 days"), phrase("times")),
    "night_scatter": (phrase("Scatter between nights"), phrase("times the mean")),
}
"""The label and unit of each parameter that describes the trial's conditions, and so belongs to no model."""
SCATTERS = ("control_dispersion", "treated_dispersion", "night_scatter")
"""The parameters that say how counts scatter, and leave the curves alone."""

# Scales get log-uniform priors. Uniform ones favour large values, and drag the treated feeding rate up with them.
DEFAULT_PRIORS: dict[str, Prior | float] = {
    "control_feeding_rate": Prior.uniform(0, 2),
    "treated_feeding_rate": Prior.uniform(0, 2),
    "dye_loss_rate": Prior.uniform(0, 2),
    "age_effect": Prior.uniform(0, 4),
    "adult_death_rate": Prior.normal(0.1, 0.01),
    "poisoned_death_rate": Prior.log_uniform(0.05, 50),
    "control_catch": Prior.log_uniform(0.1, 1e4),
    "treated_catch": Prior.log_uniform(0.1, 1e4),
    "control_dispersion": Prior.log_uniform(0.1, 100),
    "treated_dispersion": Prior.log_uniform(0.1, 100),
}
"""The textbook's."""

FIELD_PRIORS = DEFAULT_PRIORS | {
    "control_feeding_rate": Prior.log_normal(0.15, 1.5),
    "treated_feeding_rate": Prior.log_normal(0.15, 1.5),
    "dye_loss_rate": Prior.log_normal(0.1, 1.5),
    "age_effect": Prior.log_uniform(0.2, 5),
    "adult_death_rate": Prior.log_normal(0.12, 0.7),
    "poisoned_death_rate": Prior.log_normal(6, 1.7),
    "season_change": Prior.log_normal(1, 1),
    "night_scatter": Prior.uniform(0, 2),
}
"""Wide on the scale of ratios. Rates have no hard edges, so clear data can overrule their priors."""
PERHAPS_FADING = Prior.log_normal(0.03, 1.5)
"""For a variant that does not name fading. Half of it lies on dyes that last for a month or more."""
NO_FADING = 0.005
"""Under that prior, a slower fading rate is given as 0. Such a dye lasts for 200 days, and no trial sees it fade."""
_LEAST_NIGHT_SCATTER = 0.01  # below this the likelihood is so flat that a search cannot find its way back


def default_priors(catches: pd.DataFrame | None, field: bool, may_fade: bool) -> dict[str, Prior | float]:
    """Return the priors for one trial, before the user's changes."""
    priors = FIELD_PRIORS if field else DEFAULT_PRIORS
    if may_fade:
        priors = priors | {"dye_loss_rate": PERHAPS_FADING}
    if catches is None:  # ages alone cannot tell how fast the poison acts
        return priors | {"poisoned_death_rate": DECLARED["poisoned_death_rate"].default}
    roomy = Prior.log_uniform(0.1, max(1e4, 20.0 * catches.observed.max()))
    return priors | {"control_catch": roomy, "treated_catch": roomy}


def search_range(name: str, prior: Prior) -> tuple[float, float]:
    """Return where maximum likelihood looks. A log-normal prior has no edges, so its middle 99.7% is taken."""
    low, high = prior.support
    if prior.family == "log_normal":
        low, high = prior.from_score(np.array([-3.0, 3.0]))
        if name in DECLARED:
            high = min(high, DECLARED[name].bounds[1] or high)
    least = _LEAST_NIGHT_SCATTER if name == "night_scatter" else 1e-5
    return min(max(low, least), high), min(high, 1e9)


def label_of(name: str) -> str:
    return say(CONDITIONS[name][0] if name in CONDITIONS else DECLARED[name].label)


def unit_of(name: str) -> str:
    return CONDITIONS[name][1] if name in CONDITIONS else DECLARED[name].unit
