"""Mosquito populations in large enclosures, after Ng'habi et al. (2018)."""

from collections.abc import Collection, Iterator, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd
import param
from numpy.typing import ArrayLike

from ...core.language import phrase, say
from ...core.model import Formula, Model, Output, Values
from ...core.parameters import SEED, SHARE, YOUR_CHOICE, Dial, choice, flag, integer, number, series, share
from ...core.text import decimals
from . import equations
from .equations import ARMS, CONDITIONS

if TYPE_CHECKING:
    import xarray as xr

PAPER = phrase("Ng'habi et al. 2018, Scientific Reports 8:13949")
TOOL_COLUMNS = ("nets", "ivermectin", "louvres")
_POSTERIOR: dict[str, Any] = {"evidence": "published", "source": phrase("{paper}, posterior mean", paper=PAPER)}
_UNKNOWN: dict[str, Any] = {"evidence": "assumed", "source": phrase("The paper's estimate was not found")}
_NOT_IN_PAPER: dict[str, Any] = {"evidence": "assumed", "source": phrase("The paper's model has none")}
_BIOLOGY = phrase("The population")
_TOOLS = phrase("The tools")
_SAMPLING = phrase("Sampling")
_DESIGN = phrase("The design")
_CHANCE = phrase("Chance")
_STAGES = (phrase("first"), phrase("second"), phrase("third"), phrase("adult"))
_OPEN = (False, False)
_RUN, _BY_WEEK = ("replicate", "chamber", "week"), ("chamber", "week")
_SWINGS = phrase("The standard deviation of weekly swings in the logit of survival. At 0 every week is alike.")
_SURVIVAL_EFFECT = phrase(
    "How far adult survival falls while the tool is in use. The slider gives the percentage; the equations "
    "and Python take β from the logit of survival. Below 0, survival rises."
)
_FECUNDITY_EFFECT = phrase(
    "How far adult fecundity falls while the tool is in use. The slider gives the percentage; the equations "
    "and Python take λ from the log of fecundity. Below 0, fecundity rises."
)
_MOST_CHAMBER_WEEKS = 5_000_000


def _effect(tool: str, kind: str, label: str, default: float = 0.0, source: str = "") -> Any:
    survival = kind == "survival"
    return number(
        default, bounds=(-20, 500), slider=(0, 5 if survival else 2, 0.01), symbol="β" if survival else "λ",
        unit=phrase("logit scale") if survival else phrase("log scale"), section=_TOOLS, label=label,
        dial=Dial(partial(equations.reduction, tool, kind), partial(equations.effect_for, kind)),
        doc=_SURVIVAL_EFFECT if survival else _FECUNDITY_EFFECT,
        **({"evidence": "borrowed", "source": source} if source else _UNKNOWN),
    )  # fmt: skip


def _chambers(default: int, label: str) -> Any:
    return integer(
        default, bounds=(0, 500), slider=(1, 6, 1), unit="chambers", label=label, section=_DESIGN,
        doc="How many chambers this arm has.", evidence="assumed", source="The paper's number was not found",
    )  # fmt: skip


class _Schedule(param.Parameter):
    """Tools in use by chamber, week and tool, kept as nested tuples."""

    def __set__(self, owner: Any, value: Any) -> None:
        try:
            if isinstance(value, pd.DataFrame):
                table = value.set_index(["chamber", "week"]).reindex(columns=TOOL_COLUMNS, fill_value=0)
                value = table.to_xarray().to_dataarray().transpose("chamber", "week", ...).values
            array = np.asarray(value, dtype=float)
        except (KeyError, TypeError, ValueError):
            array = np.empty(0)
        if value is not None and not (array.shape[2:] == (3,) and array.size and np.isin(array, (0, 1)).all()):
            raise ValueError(
                "schedule must hold 0 or 1 for nets, ivermectin and louvres in every chamber and week: a table with "
                "those columns, or an array of shape (chambers, weeks, 3)."
            )
        super().__set__(
            owner, value if value is None else tuple(tuple(map(tuple, it)) for it in array.astype(int).tolist())
        )


class Mesocosm(Model):
    """Self-sustaining *Anopheles arabiensis* populations in chambers, counted weekly while tools are phased in.

    Three one-week aquatic stages and the adult females advance by Poisson births and binomial survival, with
    crowding and week-to-week noise. Larvae are counted and put back; adults that are caught are removed.
    A week that is not sampled is NaN. With ``replicates`` above 1, runs gain a ``replicate`` dimension.

    References
    ----------
    Ng'habi K, Viana M, Matthiopoulos J, Lyimo I, Killeen G, Ferguson HM (2018). Scientific Reports 8:13949.

    Examples
    --------
    >>> run = Mesocosm().simulate(seed=1)
    >>> run.larval_count.shape, round(float(run.reproduction_number.sel(condition="nets")), 2)
    ((9, 40), 1.33)
    """

    insect: ClassVar = "Anopheles arabiensis"
    decisions: ClassVar = (
        *("control_chambers", "net_chambers", "ivermectin_first_chambers", "louvre_first_chambers"),
        *("larval_sampling_weeks", "adult_sampling_weeks", "weeks", "first_phase_week", "phase_weeks"),
    )

    # fmt: off
    larval_survival = share(
        0.46, slider=(0.2, 0.7, 0.01), inclusive=_OPEN, label="Larvae that survive a week", symbol="s_{L}",
        section=_BIOLOGY, doc="Weekly survival of each aquatic stage when there is no crowding.", **_POSTERIOR)
    adult_survival = share(
        0.25, slider=(0.05, 0.7, 0.01), inclusive=_OPEN, label="Adults that survive a week", symbol="s_{A}",
        section=_BIOLOGY, doc="Weekly survival of a female, with no tool in use.", **_POSTERIOR)
    fecundity = number(
        26.7, bounds=(0, 1e4), slider=(10, 50, 0.1), unit="per week", label="Offspring per female", symbol="F",
        section=_BIOLOGY, doc="An effective weekly rate. Half of them are female.",
        evidence="assumed", source="The printed 20.70 lies outside its own interval; 26.7 is its midpoint")
    density_dependence = number(
        4e-5, bounds=(0, 10), slider=(1e-5, 2e-4, 5e-6), unit="per larva", label="Crowding", symbol="θ",
        section=_BIOLOGY, doc="What each larva takes from the logit of larval survival.",
        evidence="assumed", source="The printed value is garbled; this one suits the published counts")
    initial_numbers = series(
        bounds=(0, 1e9), unit="females", unset="1000 500 500 0", label="Numbers in week 1", section=_BIOLOGY,
        doc="Four numbers: the three aquatic stages, then the adults.",
        evidence="published", source=phrase("The code of {paper}", paper=PAPER))
    adult_floor = flag(
        True, label="Always keep one adult", section=_BIOLOGY,
        doc="On, as in the paper, a chamber can never die out. Switch it off to ask about elimination.",
        evidence="published", source=phrase("The code of {paper}", paper=PAPER))

    net_survival_effect = _effect(
        "net", "survival", phrase("Nets: cut in survival"), 2.673,
        phrase("Derived from the 91% fall in survival of {paper}", paper=PAPER))
    net_fecundity_effect = _effect("net", "fecundity", phrase("Nets: cut in eggs"))
    ivermectin_survival_effect = _effect("ivermectin", "survival", phrase("Ivermectin: cut in survival"))
    ivermectin_fecundity_effect = _effect(
        "ivermectin", "fecundity", phrase("Ivermectin: cut in eggs"), 0.892,
        phrase("Derived from the 59% fall in fecundity of {paper}", paper=PAPER))
    louvre_survival_effect = _effect("louvre", "survival", phrase("Louvres: cut in survival"))
    louvre_fecundity_effect = _effect("louvre", "fecundity", phrase("Louvres: cut in eggs"))

    larval_catchability = share(
        0.12, slider=(0.01, 0.5, 0.01), label="Larvae that a scoop counts", symbol="q_{L}", section=_SAMPLING,
        doc="The share of a chamber's larvae that one sample counts.", **_POSTERIOR)
    adult_catchability = share(
        0.15, slider=(0.01, 0.6, 0.01), label="Adults that a catch takes", symbol="q_{A}", section=_SAMPLING,
        doc="The share of a chamber's females that one landing catch removes.", **_POSTERIOR)
    counts = choice(
        "binomial", options={"binomial": "Binomial", "normal": "Normal, as in the paper"}, label="Sampling error",
        section=_SAMPLING, doc="Binomial counts catch each insect with the same chance, as real sampling would.",
        **YOUR_CHOICE)
    adult_count_variance = number(
        0.1, bounds=(0, 100), slider=(0, 2, 0.05), unit="times", label="Variance of normal catches", symbol="u",
        section=_SAMPLING, doc="Relative to binomial sampling. It applies only to normal counts.", **_UNKNOWN)
    larval_scatter = number(
        0.0, bounds=(0, 5), slider=(0, 0.6, 0.05), unit="times", label="Extra scatter of larval counts", symbol="c",
        section=_SAMPLING, doc="Larvae gather in clumps. At 0.3, counts vary by a further 30% of their mean.",
        **_NOT_IN_PAPER)
    larval_sampling_weeks = integer(
        1, bounds=(1, 52), slider=(1, 4, 1), unit="weeks", label="Count larvae every", section=_SAMPLING,
        doc="Weeks between larval counts.", evidence="assumed", source="The paper's interval was not found")
    adult_sampling_weeks = integer(
        2, bounds=(1, 52), slider=(1, 4, 1), unit="weeks", label="Catch adults every", section=_SAMPLING,
        doc="Weeks between adult catches.", evidence="assumed", source="The paper says two to four weeks")

    control_chambers = _chambers(3, phrase("Chambers: control"))
    net_chambers = _chambers(2, phrase("Chambers: nets only"))
    ivermectin_first_chambers = _chambers(2, phrase("Chambers: ivermectin first"))
    louvre_first_chambers = _chambers(2, phrase("Chambers: louvres first"))
    weeks = integer(
        40, bounds=(1, 520), slider=(20, 100, 1), unit="weeks", label="Length of the experiment", section=_DESIGN,
        doc="The third phase goes on to the end.", evidence="published", source=PAPER)
    first_phase_week = integer(
        17, bounds=(1, 520), slider=(5, 30, 1), unit="week", label="Nets start in", section=_DESIGN,
        doc="The first week of the first phase.", evidence="published", source=PAPER)
    phase_weeks = integer(
        8, bounds=(1, 520), slider=(2, 16, 1), unit="weeks", label="Length of a phase", section=_DESIGN,
        doc="Weeks until the next tool is added.", evidence="published", source=PAPER)
    schedule = _Schedule(
        None, label=phrase("Your own schedule"), metadata={"unset": phrase("the design above"), **YOUR_CHOICE},
        doc=phrase("A table of chamber, week, nets, ivermectin and louvres, which replaces the design."))

    larval_noise = number(
        0.3, bounds=(0, 5), slider=(0, 1, 0.05), unit="logit scale", label="Good and bad weeks for larvae",
        symbol="σ_{L}", section=_CHANCE, doc=_SWINGS, **_UNKNOWN)
    adult_noise = number(
        0.3, bounds=(0, 5), slider=(0, 1, 0.05), unit="logit scale", label="Good and bad weeks for adults",
        symbol="σ_{A}", section=_CHANCE, doc=_SWINGS, **_UNKNOWN)
    shared_noise = number(
        0.0, bounds=(0, 5), slider=(0, 1, 0.05), unit="logit scale", label="Good and bad weeks shared by all chambers",
        symbol="σ_{W}", section=_CHANCE,
        doc="The standard deviation of weekly swings in the logit of larval survival that all chambers share.",
        **_NOT_IN_PAPER)
    deterministic = flag(
        False, label="Switch off chance", section=_CHANCE,
        doc="Every birth, death and count takes its average value.", **YOUR_CHOICE)
    seed = integer(
        0, bounds=(0, 2**63), slider=(0, 30, 1), unit=SEED, label="Run of luck", section=_CHANCE,
        doc="The seed of the random numbers. The same seed gives the same run.", **YOUR_CHOICE)
    replicates = integer(
        1, bounds=(1, 100_000), slider=(1, 200, 1), unit="runs", label="Repeats of the experiment", section=_CHANCE,
        doc="How many times the whole experiment is simulated.", **YOUR_CHOICE)
    # fmt: on

    outputs: ClassVar = {
        "larval_count": Output("Larvae counted", "larvae", _RUN),
        "adult_catch": Output("Adults caught", "females", _RUN),
        "larvae": Output("Larvae in the chamber", "larvae", _RUN),
        "adults": Output("Adults in the chamber", "females", _RUN),
        "stages": Output("Females in each stage", "females", (*_RUN, "stage")),
        "expected_larval_count": Output("Larvae that a count would find, averaged over repeats", "larvae", _BY_WEEK),
        "eliminated": Output("Repeats in which the chamber is empty", SHARE, _BY_WEEK),
        "reproduction_number": Output("Daughters that one female leaves", "females", ("condition",)),
        "weekly_growth": Output("Weekly growth of a sparse population", "times", ("condition",)),
        "equilibrium_larvae": Output("Larvae in the long run, with no catches", "larvae", ("condition",)),
        "equilibrium_adults": Output("Adults in the long run, with no catches", "females", ("condition",)),
        "net_survival_reduction": Output("Nets: fall in adult survival", SHARE),
        "net_fecundity_reduction": Output("Nets: fall in adult fecundity", SHARE),
        "ivermectin_survival_reduction": Output("Ivermectin: fall in adult survival", SHARE),
        "ivermectin_fecundity_reduction": Output("Ivermectin: fall in adult fecundity", SHARE),
        "louvre_survival_reduction": Output("Louvres: fall in adult survival", SHARE),
        "louvre_fecundity_reduction": Output("Louvres: fall in adult fecundity", SHARE),
    }

    formulas: ClassVar = (
        Formula(
            "N = 2 (n_{0} + n_{1} + n_{2});  count ~ Binomial(N, q_{L});  catch ~ Binomial(A, q_{A})",
            "Larvae of both sexes, and what is seen of them and of the A adults. The paper uses normal errors instead. "
            "With extra scatter, each larval count is multiplied by a gamma factor of mean 1 and standard deviation c.",
            "Each larva has the same chance of being counted. Each adult female has the same chance of being caught.",
            about=("larval_count", "adult_catch", "expected_larval_count"),
        ),
        Formula(
            "a = max(A − catch, 1)",
            "The females left to breed. Without the floor, the 1 is 0.",
            "The females that were caught are taken away. The paper's model always keeps at least one.",
            about=("adults", "eliminated"),
        ),
        Formula(
            "logit s = logit s_{L} − θ N + noise;  logit S = logit s_{A} − Σ β + noise;  b = (F / 2) e^{−Σ λ}",
            "This week's larval survival, adult survival and daughters. The sums are over the tools in use.",
            "Fewer larvae survive when they are crowded. Each tool can lower the survival of adults, or their eggs. "
            "Some weeks are better than others.",
            about=("larval_count", "expected_larval_count", "net_survival_reduction"),
        ),
        Formula(
            "n_{0} ~ Poisson(b a);  n_{1} ~ Binomial(n_{0}, s);  n_{2} ~ Binomial(n_{1}, s);  "
            "A ~ Binomial(n_{2}, s) + Binomial(a, S)",
            "Next week's numbers, from this week's.",
            "Each week the females lay, and then some of them die. The young must survive three weeks in the water to "
            "become adults.",
            about=("adults", "larvae", "stages", "larval_count", "expected_larval_count", "eliminated"),
        ),
        Formula(
            "R_{0} = b s_{L}^{3} / (1 − S);  g^{4} = S g^{3} + b s_{L}^{3}",
            "The daughters that one female leaves, and the weekly growth g, when there is no crowding.",
            "Take the female eggs of one week. Multiply by the share that become adults, and by the average number of "
            "weeks in which a female lays.",
            about=("reproduction_number", "weekly_growth"),
        ),
    )

    def loops(self, name: str, wanted: Collection[str]) -> bool:
        return self._over_time(wanted)

    def coordinates(self, p: Values) -> Mapping[str, ArrayLike]:
        labels: dict[str, ArrayLike] = {"condition": list(CONDITIONS), "stage": _STAGES}
        if any(isinstance(value, np.ndarray) for value in vars(p).values()):  # a sweep with no runs in it
            return labels
        chambers, weeks = equations.schedule(p).shape[:2]
        labels |= {"chamber": np.arange(1, chambers + 1), "week": np.arange(1, weeks + 1)}
        return labels | ({"replicate": np.arange(p.replicates)} if p.replicates > 1 else {})

    def equations(self, p: Values, wanted: Collection[str]) -> Mapping[str, ArrayLike]:
        out = {}
        if self._over_time(wanted):
            runs = equations.run(p)
            out = {name: values if p.replicates > 1 else values[0] for name, values in runs.items()}
            out["eliminated"] = (runs["stages"].sum(axis=-1) == 0).mean(axis=0) * (not p.adult_floor)
            out["expected_larval_count"] = p.larval_catchability * runs["larvae"].mean(axis=0)
        return (
            out
            if set(wanted) <= set(out)
            else out | equations.growth(p, "weekly_growth" in wanted) | equations.reductions(p)
        )

    def conflicts(self, p: Values) -> Iterator[tuple[ArrayLike, str]]:
        chambers = sum(getattr(p, f"{arm}_chambers") for arm in ARMS) if p.schedule is None else len(p.schedule)
        weeks = p.weeks if p.schedule is None else len(p.schedule[0])
        yield chambers == 0, say("The experiment needs at least one chamber: raise {name}.", name="control_chambers")
        yield (
            chambers * weeks * p.replicates > _MOST_CHAMBER_WEEKS,
            say("Chambers × weeks × replicates may be at most {most}.", most=decimals(_MOST_CHAMBER_WEEKS)),
        )
        yield (
            p.initial_numbers is not None and len(p.initial_numbers) != 4,
            say("{name} must be four numbers.", name="initial_numbers"),
        )

    def simulate(self, seed: int | None = None, replicates: int | None = None) -> "xr.Dataset":
        """Run the experiment, with this ``seed`` and number of ``replicates`` in place of the model's own."""
        changes = {name: value for name, value in (("seed", seed), ("replicates", replicates)) if value is not None}
        return self.replace(**changes).sweep(list(self.outputs))

    def experiment(self, seed: int | None = None) -> pd.DataFrame:
        """Simulate one experiment's counts, in the layout that :func:`fit_mesocosm` reads."""
        table = self.simulate(seed, replicates=1)[["larval_count", "adult_catch"]].to_dataframe(["chamber", "week"])
        tools = equations.schedule(Values(**self._plain_values())).reshape(-1, 3).astype(int)
        counts = table.round().astype("Int64").set_axis(["larvae", "adults"], axis=1)
        return pd.DataFrame(tools, table.index, list(TOOL_COLUMNS)).join(counts).reset_index()
