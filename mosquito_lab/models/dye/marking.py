"""Dyed and undyed mosquitoes after sugar baiting, after Marshall et al. (2013)."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...core.biodemography import Array, Numbers, days_lived, rate_to_probability, ratio
from ...core.chance import Random, steady_random
from ...core.language import phrase, say
from ...core.model import Formula, Output, Values
from ...core.parameters import SHARE, choice, number
from .trial import PAPER, SITES, BaitTrial

_LARGEST_EXPONENT = 300


def control_shares(t: Numbers, feeding: Numbers, death: Numbers, fading: Numbers) -> tuple[Array, Array]:
    """Return undyed and dyed females at the control site, as shares of the catch before baiting."""
    turnover = feeding + death + fading
    lived = days_lived(turnover, t)
    return (death + fading) * lived + np.exp(-turnover * t), feeding * lived


def constant_emergence_shares(t: Numbers, feeding: Numbers, death: Numbers, poisoned: Numbers) -> tuple[Array, Array]:
    """Return the same at the treated site, when as many females emerge as before."""
    k = feeding + death
    lag = np.exp(-np.minimum(k, poisoned) * t) * days_lived(np.abs(poisoned - k), t)
    unmarked = death * days_lived(k, t) + np.exp(-k * t)
    return unmarked, ratio(feeding, k) * (death * days_lived(poisoned, t) + feeding * lag)


def proportional_emergence_shares(
    t: Numbers, feeding: Numbers, death: Numbers, poisoned: Numbers
) -> tuple[Array, Array]:
    """Return the same at the treated site, when emergence falls with the number of females."""
    z = np.sqrt((poisoned - feeding) ** 2 + 4 * death * feeding)
    trend = np.exp(np.minimum((z - poisoned - feeding) * t / 2, _LARGEST_EXPONENT))
    h = trend * days_lived(z, t)
    return np.maximum(trend + (poisoned - feeding - z) * h / 2, 0), feeding * h


def site_catches(p: Values, site: str, t: Array) -> tuple[Array, Array]:
    """Return a site's expected undyed and dyed catches, with the times ``t`` along a new last axis."""

    def value(name: str) -> Array:
        return np.asarray(getattr(p, name), dtype=float)[..., None]

    t, feeding, death = np.maximum(t, 0), value(f"{site}_feeding_rate"), value("adult_death_rate")
    if site == "control":
        shares = control_shares(t, feeding, death, value("dye_loss_rate"))
    else:
        solution = constant_emergence_shares if p.emergence == "constant" else proportional_emergence_shares
        shares = solution(t, feeding, death, value("poisoned_death_rate"))
    return value(f"{site}_catch") * shares[0], value(f"{site}_catch") * shares[1]


def random_catches(mean: Array, dispersion: Numbers, random: Random) -> Array:
    """Draw negative-binomial counts, whose variance is ``mean + mean² / dispersion``."""
    return random.poisson(np.minimum(random.gamma(dispersion, mean / dispersion), 1e15))


class DyeMarking(BaitTrial):
    """Undyed (U) and dyed (M) females in the nightly catch, at a control and a treated site.

    Females feed on the bait at rate s and die at rate μ, or μ_A once poisoned. Dye fades at rate ρ,
    which matters only at the control site, where dyed females live on::

        control:  U' = μ N − (s + μ) U + ρ M      M' = s U − (μ + ρ) M
        treated:  U' = births − (s + μ) U         M' = s U − μ_A M

    Births are μ N with constant emergence, and μ (U + M) with proportional emergence. The paper's six
    variants are these two, with separate feeding rates, equal ones, or equal ones and fading.

    References
    ----------
    Marshall JM et al. (2013). Malaria Journal 12:291, doi:10.1186/1475-2875-12-291, additional file 1.

    Examples
    --------
    >>> round(float(DyeMarking().simulate().marked.sel(site="control", day=5)), 2)
    42.81
    """

    # fmt: off
    dye_loss_rate = number(
        0.0, bounds=(0, 100), slider=(0, 0.5, 0.005), unit="per day", label="Rate at which dye fades", symbol="ρ",
        section="Control site", doc="One over the mean days that a meal of dye stays visible. At 0 it never fades.",
        evidence="published", source=phrase("The best model of {paper} has no fading", paper=PAPER))
    emergence = choice(
        "constant", options={"constant": "Stays constant", "proportional": "Falls with numbers"}, label="Emergence",
        section="Treated site", doc="Whether new females keep emerging as before, or in proportion to those alive.",
        evidence="published", source=phrase("The best model of {paper}", paper=PAPER))
    # fmt: on

    outputs: ClassVar = {
        "long_run_marked_share": Output("Dyed share of the control catch in the long run", SHARE),
        "long_run_catch_left": Output("Treated catch left in the long run", SHARE),
        "control_daily_feeding": Output("Females that feed in one day at the control site", SHARE),
        "treated_daily_feeding": Output("Females that feed in one day at the treated site", SHARE),
        "unmarked": Output("Undyed females", "per trap per night", ("site", "day")),
        "marked": Output("Dyed females", "per trap per night", ("site", "day")),
        "catch": Output("All females", "per trap per night", ("site", "day")),
        "marked_share": Output("Dyed share of the catch", SHARE, ("site", "day")),
    }

    formulas: ClassVar = (
        Formula("U′ = μ N − (s + μ) U + ρ M;  M′ = s U − (μ + ρ) M",
                "The control site: U undyed and M dyed females. A prime means the change per day.",
                "New females have no dye. A female gains dye when she feeds, and keeps it until it fades or she dies.",
                about=("marked_share", "feeding_margin")),
        Formula("M = N (s / k) (1 − e^{−k t});  k = s + μ + ρ", "Its solution. In the long run a share s / k is dyed.",
                "After many days, the dyed share is the feeding rate divided by the sum of the feeding, death and "
                "fading rates.", about=("long_run_marked_share", "feeding_margin")),
        Formula("U′ = μ N − (s + μ) U;  M′ = s U − μ_{A} M",
                "The treated site. With proportional emergence, μ (U + M) takes the place of μ N.",
                "New females arrive each day. A female that feeds is dyed and poisoned, and then dies much faster.",
                about=("long_run_catch_left",)),
        Formula("(μ / (s + μ)) (1 + s / μ_{A})", "The treated catch left in the long run, with constant emergence.",
                "The share of the catch that is left is a female's average life with the bait, divided by her average "
                "life without it.", about=("long_run_catch_left",)),
        Formula("1 − e^{−s}", "The share of females that feed at least once in a day.",
                "This share is less than the feeding rate, because some females feed twice in one day.",
                about=("control_daily_feeding", "treated_daily_feeding")),
        Formula("variance = X + X^{2} / r", "A night's count is negative binomial about the expected catch X.",
                "Counts differ from night to night by chance. They differ more when r is small."),
    )  # fmt: skip

    def equations(self, p: Values, wanted: Collection[str]) -> Mapping[str, ArrayLike]:
        death, feeding, poisoned = p.adult_death_rate, p.treated_feeding_rate, p.poisoned_death_rate
        if p.emergence == "constant":
            left = ratio(death * (poisoned + feeding), (feeding + death) * poisoned, np.inf)
        else:
            left = np.where(poisoned > death, 0, np.inf)
        out = {
            "long_run_marked_share": ratio(p.control_feeding_rate, p.control_feeding_rate + death + p.dye_loss_rate),
            "long_run_catch_left": np.where((feeding == 0) | (poisoned == death), 1, left),
            "control_daily_feeding": rate_to_probability(p.control_feeding_rate),
            "treated_daily_feeding": rate_to_probability(feeding),
        }
        if any(self.outputs[name].dims for name in wanted):
            sites = zip(*(site_catches(p, site, np.arange(p.days + 1)) for site in SITES), strict=True)
            unmarked, marked = (np.stack(np.broadcast_arrays(*both), axis=-2) for both in sites)
            catch = unmarked + marked
            out |= {"unmarked": unmarked, "marked": marked, "catch": catch, "marked_share": ratio(marked, catch)}
        return out

    def conflicts(self, p: Values) -> Iterator[tuple[ArrayLike, str]]:
        if p.emergence == "proportional":
            yield (
                (p.adult_death_rate - p.poisoned_death_rate) * p.days > _LARGEST_EXPONENT,
                say(
                    "With {poisoned} so far below {natural}, the treated site grows without limit.",
                    poisoned="poisoned_death_rate",
                    natural="adult_death_rate",
                ),
            )

    def trial(
        self,
        nights: Iterable[float] = range(-4, 31, 2),
        traps: int = 1,
        sites: Iterable[str] = SITES,
        seed: int | None = None,
    ) -> pd.DataFrame:
        """Simulate a trial's counts, in the layout that :func:`fit_dye_marking` reads.

        Parameters
        ----------
        nights
            Days since baiting. Those up to 0 come before it.
        traps
            Traps at each site on each night.
        sites
            The sites that are trapped.
        seed
            Makes the counts repeatable.
        """
        p, days, random = Values(**self.values()), np.repeat(list(nights), traps), steady_random(seed)
        frames = []
        for site in sites:
            if site not in SITES:
                raise ValueError(f"sites may hold 'control' and 'treated', not {site!r}.")
            counts = random_catches(np.array(site_catches(p, site, days)), getattr(p, f"{site}_dispersion"), random)
            frames.append(pd.DataFrame({"site": site, "day": days, "marked": counts[1], "unmarked": counts[0]}))
        return pd.concat(frames, ignore_index=True)
