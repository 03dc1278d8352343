"""The choices that the page offers for a dye fit."""

from collections.abc import Iterator

from ...core.language import phrase, say
from ...core.model import Settings, Values
from ...core.parameters import YOUR_CHOICE, choice, flag, number
from ...models import AgeGradedMarking
from ..statistics.assumptions import assumptions_setting
from .likelihood import AGE_TIMINGS, VARIANTS

PAPER_PRIORS = phrase("Priors of the published method")
"""To change a setting in this section is to choose that method, as saved work and links expect."""


class DyeSettings(Settings):
    # fmt: off
    assumptions = assumptions_setting()
    variant = choice(
        "separate-constant", options={name: it.label for name, it in VARIANTS.items()}, label="Model", section="Model",
        doc="Whether the sites share a feeding rate, whether dye fades, and how emergence responds.", **YOUR_CHOICE)
    compare = flag(
        False, label="Rank the rival models too", section="Model",
        doc="Fits the six variants, or with an age table the four age shapes.", **YOUR_CHOICE)
    death_rate_mean = number(
        0.1, bounds=(0.001, 2), slider=(0.02, 0.3, 0.005), unit="per day", label="Likeliest death rate",
        section=PAPER_PRIORS, doc="The mean of the normal prior on the natural death rate.",
        evidence="assumed", source="The Mali age table gives 0.096")
    death_rate_sd = number(
        0.01, bounds=(1e-4, 1), slider=(0.005, 0.1, 0.005), unit="per day", label="Doubt about it",
        section=PAPER_PRIORS, doc="The standard deviation of that prior.",
        evidence="assumed", source="The paper's value was not seen")
    highest_rate = number(
        2.0, bounds=(0.1, 50), slider=(0.5, 5, 0.5), unit="per day", label="Highest feeding or fading rate",
        section=PAPER_PRIORS, doc="The top of the uniform priors on those rates.",
        evidence="assumed", source="The paper's value was not seen")
    slowest_poison = number(
        0.05, bounds=(1e-3, 100), slider=(0.05, 10, 0.05), unit="per day", label="Lowest death rate once poisoned",
        section=PAPER_PRIORS,
        doc="The bottom of the log-uniform prior on it. Raise it if a cage test shows a quick kill.",
        evidence="assumed", source="The paper's value was not seen")
    fastest_poison = number(
        50.0, bounds=(0.01, 1000), slider=(5, 100, 1), unit="per day", label="Highest death rate once poisoned",
        section=PAPER_PRIORS, doc="The top of that prior.", evidence="assumed", source="The paper's value was not seen")
    highest_age_effect = number(
        4.0, bounds=(1, 20), slider=(1, 10, 0.5), unit="times", label="Highest age effect", section=PAPER_PRIORS,
        doc="The top of the uniform prior on it, used with an age table.",
        evidence="assumed", source="The paper's value was not seen")
    age_shape = AgeGradedMarking.reuse("age_shape", section="With an age table", **YOUR_CHOICE)
    age_timing = choice(
        "recorded", options=AGE_TIMINGS, label="When were they dissected?", section="With an age table",
        doc="When the treated site's females were caught for dissection after baiting.", **YOUR_CHOICE)
    # fmt: on

    def conflicts(self, p: Values) -> Iterator[tuple[bool, str]]:
        yield (
            p.slowest_poison >= p.fastest_poison,
            say("{lower} must be below {higher}.", lower="slowest_poison", higher="fastest_poison"),
        )
