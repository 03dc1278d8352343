"""The mesocosm fit's three sets of priors."""

from ...models.mesocosm.equations import TOOLS
from ..statistics.priors import Prior

Priors = dict[str, Prior | float]

SURVIVAL_EFFECTS, FECUNDITY_EFFECTS = (
    [f"{tool}_{kind}_effect" for tool in TOOLS] for kind in ("survival", "fecundity")
)
EFFECTS = SURVIVAL_EFFECTS + FECUNDITY_EFFECTS

PUBLISHED_PRIORS: Priors = {
    "larval_survival": Prior.beta(0.35, 0.01),
    "adult_survival": Prior.beta(0.25, 0.01),
    "fecundity": Prior.gamma(18.75, 25),
    "density_dependence": Prior.gamma(1e-3, 1e-5),
    "larval_catchability": Prior.beta(0.15, 1e-4),
    "adult_catchability": Prior.beta(0.1, 1e-3),
    "adult_count_variance": Prior.gamma(0.1, 1e-3),
    "larval_noise": Prior.uniform(0, 1),
    "adult_noise": Prior.uniform(0, 1),
    **dict.fromkeys(EFFECTS, Prior.gamma(0.1, 0.1)),
}
TEXTBOOK_PRIORS = PUBLISHED_PRIORS | {
    "larval_catchability": Prior.beta(0.15, 1e-3),
    "adult_count_variance": Prior.gamma(1, 0.1),
    **dict.fromkeys(SURVIVAL_EFFECTS, Prior.gamma(2, 4)),
}
"""The paper's, widened where they would be wrong for counts that vary by chance, or for a strong effect."""

CROWDING_PRIOR = Prior.gamma(1e-3, 1e-6)
"""An exponential with the paper's mean. The paper's own piles up at zero, which gives few counts a second peak."""

FIELD_PRIORS = TEXTBOOK_PRIORS | {
    # The counts measure little more than fecundity × larval catchability ÷ adult catchability. These three priors
    # share that product out, so they must be wide. They keep the paper's centres.
    "fecundity": Prior.log_normal(18.75, 0.6),
    "larval_catchability": Prior.beta(0.15, 5e-3),
    "adult_catchability": Prior.beta(0.1, 4e-3),
    "density_dependence": CROWDING_PRIOR,
    "adult_count_variance": Prior.log_normal(1, 1),
    **dict.fromkeys(SURVIVAL_EFFECTS, Prior.signed_normal(0, 2.5)),
    **dict.fromkeys(FECUNDITY_EFFECTS, Prior.signed_normal(0, 1)),
    "larval_scatter": Prior.normal(0, 0.3),
    "shared_noise": Prior.normal(0, 0.3),
}
