"""Nets, spraying, larvicide and sugar bait together, after Marshall et al. (2013)."""

import functools
import itertools
import math
from collections.abc import Collection, Iterator, Mapping
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...core.biodemography import Array
from ...core.language import phrase, say
from ...core.model import Output, Preset, Values
from ...core.parameters import SHARE, YOUR_CHOICE, integer, number, series, share
from ..dye.trial import PAPER
from . import equations, prevalence
from .campaign import Start, mean_left, periodic_start, run_campaign
from .equations import LAST_CLASS, MEASURES
from .formulas import formulas
from .population import WEAR, MosquitoPopulation, if_nothing_wore_out, names_a_product
from .products import FIXED
from .seasons import MONTHS, YEAR, has_seasons

if TYPE_CHECKING:
    import xarray as xr

MEASURE_NAMES = {"net": "nets", "spray": "spray", "larvicide": "larvicide", "bait": "bait"}
_LEVEL: dict[str, Any] = YOUR_CHOICE | {"section": phrase("Measures")}
_PLACE: dict[str, Any] = YOUR_CHOICE | {"section": phrase("Rain and malaria")}
_MEAN, _PREVALENCE = "mean_relative_capacity", "settled_prevalence"
_ONLY_IN_THE_RUN = ("net_", "spray_", "bait_", "pyrethroid_", "days")


def _start_day(label: str, latest: int = 180) -> Any:
    return number(
        0, bounds=(0, 36500), slider=(0, latest, 1), unit="days", label=label,
        doc="The day on which this measure begins.", section="Timing", **YOUR_CHOICE,
    )  # fmt: skip


def _interval(label: str, doc: str) -> Any:
    return integer(
        None, unset=phrase("once"), bounds=(30, 3650), slider=(30, 1825, 5), unit="days", label=label, doc=doc, **WEAR
    )


class IntegratedControl(MosquitoPopulation):
    """A mosquito population under four tools, each with its own start day.

    There are 48 states: early larvae, late larvae and pupae in untreated and treated pools, and 21 age
    classes of females, poisoned by bait or not. Larvae die faster when crowded. Nets and spray repel or kill
    at each attempt to feed, which slows the cycle, shortens life and cuts egg laying. The run starts at
    equilibrium. The ``long_run_`` outputs are solved directly, so they sweep at once; extinction gives 0.

    By default nothing wears out and there are no seasons, which flatters control. Name a ``net_type`` or a
    ``spray_product``, or give ``net_kept_days`` or ``monthly_rain``, and read ``mean_relative_capacity``. The
    ``long_run_`` outputs still stand for new tools and no seasons.

    References
    ----------
    Marshall JM et al. (2013). Malaria Journal 12:291, doi:10.1186/1475-2875-12-291, additional file 1.

    Examples
    --------
    >>> round(float(IntegratedControl(net_coverage=0.8).simulate().long_run_females))
    402
    >>> nets = IntegratedControl(net_coverage=0.8, net_type="pyrethroid", pyrethroid_resistance=0.5, net_kept_days=600)
    >>> round(float(nets.replace(days=1095).simulate().mean_relative_capacity), 2)
    0.45
    """

    # fmt: off
    net_coverage = share(
        0.0, label="People using a net", symbol="x_{N}", doc="The share of people who sleep under a net.", **_LEVEL)
    spray_coverage = share(
        0.0, label="Houses sprayed", symbol="x_{I}", doc="The share of people whose house is sprayed.", **_LEVEL)
    larvicide_coverage = share(
        0.0, label="Pools treated", symbol="c", doc="The share of larval habitat treated with larvicide.", **_LEVEL)
    bait_feeding_rate = number(
        0.0, bounds=(0, 100), slider=(0, 0.6, 0.01), unit="per day", label="Feeding on sugar bait", symbol="s",
        doc="Meals on toxic bait per young female per day. A trial in Mali suggested 0.5; later ones, far less.",
        **_LEVEL)
    net_start_day = _start_day(phrase("Start of nets"))
    spray_start_day = _start_day(phrase("Start of spray"), latest=YEAR - 1)
    larvicide_start_day = _start_day(phrase("Start of larvicide"))
    bait_start_day = _start_day(phrase("Start of bait"))
    days = integer(
        365, bounds=(1, 36500), slider=(30, 2190, 5), unit="days", label="Length of the run", section="Timing",
        doc="Days followed. Day 0 is 1 January.", **YOUR_CHOICE)
    net_kept_days = number(
        None, unset="for ever", bounds=(30, 36500), slider=(200, 1500, 10), unit="days",
        label="Time until half the nets are lost", section=WEAR["section"],
        doc="Days until half of the nets are out of use. Try 600. Left empty, no net is ever lost.",
        evidence="borrowed",
        source="The median of 40 African countries is 597 days, with a range of 372 to 1310 (Bertozzi-Villa et al. "
               "2021)")
    net_interval_days = _interval(
        phrase("Time between rounds of nets"),
        phrase("Each round gives new nets to the same people. Three years are 1095 days. Left empty, there is one "
               "round."))
    spray_interval_days = _interval(
        phrase("Time between rounds of spray"),
        phrase("Each round sprays the same houses again. A year is 365 days. Left empty, there is one round."))
    monthly_rain = series(
        bounds=(0, 1e9), unit="", unset="no seasons", label="Rain in each month",
        doc="Twelve numbers in any unit, January first, with spaces between them. Larval habitat follows the rain. "
            "That suits mosquitoes that breed in puddles. It can be wrong for rivers, swamps, rice and water tanks.",
        **_PLACE)
    dry_season_floor = number(
        0.05, bounds=(0.001, 1), slider=(0.01, 1, 0.01), unit=SHARE, label="Habitat left in the dry season",
        section=_PLACE["section"], doc="The least larval habitat in any month, as a share of the mean.",
        evidence="assumed", source="No measurement was found")
    baseline_prevalence = number(
        None, unset="not given", bounds=(0.01, 0.85), slider=(0.01, 0.85, 0.01), unit=SHARE,
        label="Children with parasites before control",
        doc="The share of children aged 2 to 10 who have malaria parasites before control. Give it to see the level "
            "at which that share would settle.", **_PLACE)
    # fmt: on

    presets: ClassVar = MosquitoPopulation.presets | {
        "all-measures": Preset(
            "All four",
            dict(zip(MEASURES.values(), (0.8, 0.8, 0.8, 0.5), strict=True)),
            phrase("80% coverage is from the caption of Figure 5 of {paper}; the bait's rate is ours", paper=PAPER),
        )
    }

    outputs: ClassVar = {
        "females": Output("Females", "females", ("day",)),
        "old_females": Output("Females with 3 or more cycles", "females", ("day",)),
        "early_larvae": Output("Early larvae", "larvae", ("day",)),
        "late_larvae": Output("Late larvae", "larvae", ("day",)),
        "pupae": Output("Pupae", "pupae", ("day",)),
        "females_by_age": Output("Females of each age", "females", ("day", "completed_cycles")),
        "relative_capacity": Output("Vectorial capacity left (our addition)", SHARE, ("day",)),
        "net_use": Output("People still using a net", SHARE, ("day",)),
        "death_rate": Output("Death rate from nets, spray and nature", "per day", ("day",)),
        "habitat": Output("Larval habitat, against its mean", "times", ("day",)),
        "uncontrolled_females": Output("Females with no control", "females", ("day",)),
        _MEAN: Output("Vectorial capacity left, on average over the run", SHARE),
        _PREVALENCE: Output("Children with parasites, once settled", SHARE, ("curve",)),
        "long_run_females": Output("Females in the long run", "females"),
        "long_run_old_females": Output("Females with 3 or more cycles in the long run", "females"),
        "long_run_early_larvae": Output("Early larvae in the long run", "larvae"),
        "long_run_late_larvae": Output("Late larvae in the long run", "larvae"),
        "long_run_pupae": Output("Pupae in the long run", "pupae"),
        "long_run_females_by_age": Output("Females of each age in the long run", "females", ("completed_cycles",)),
        "long_run_relative_capacity": Output("Vectorial capacity left (our addition) in the long run", SHARE),
        "attempt_fate": Output("Fate of one attempt to feed", SHARE, ("fate",)),
        "cycle_rate": Output("Cycles completed", "per day"),
        "female_death_rate": Output("Death rate under nets and spray", "per day"),
        "egg_rate": Output("Eggs per female under nets and spray", "per day"),
        "lifespan": Output("Mean life of a female", "days"),
        "carrying_capacity": Output("Larval carrying capacity", "larvae"),
    }

    formulas: ClassVar = formulas

    def conflicts(self, p: Values) -> Iterator[tuple[ArrayLike, str]]:
        yield from super().conflicts(p)
        if p.monthly_rain is not None:
            yield (
                len(p.monthly_rain) != MONTHS,
                say(
                    "{name} needs 12 values, one for each month from January. It has {number}.",
                    name="monthly_rain",
                    number=len(p.monthly_rain),
                ),
            )
            yield (
                not any(p.monthly_rain),
                say("{name} is 0 in every month. At least one month needs some rain.", name="monthly_rain"),
            )

    def loops(self, name: str, wanted: Collection[str]) -> bool:
        return name == "days" or self._over_time(wanted)

    def _over_time(self, wanted: Collection[str]) -> bool:
        """These two have no axis of days but need a run, so a sweep gives them only when asked."""
        return _MEAN in wanted or _PREVALENCE in wanted or super()._over_time(wanted)

    def coordinates(self, p: Values) -> Mapping[str, ArrayLike]:
        fates = (phrase("fed"), phrase("repelled"), phrase("killed"))
        ages = np.arange(LAST_CLASS + 1)
        return {"day": np.arange(p.days + 1), "completed_cycles": ages, "fate": fates, "curve": prevalence.CURVES}

    def outputs_for(self, p: Values) -> Mapping[str, Output]:
        if not may_vary(p):
            return self.outputs
        return {_MEAN: self.outputs[_MEAN]} | {
            name: it if self._over_time([name]) else if_nothing_wore_out(it) for name, it in self.outputs.items()
        }

    def equations(self, p: Values, wanted: Collection[str]) -> Mapping[str, ArrayLike]:
        out = _series(p, "females_by_age" in wanted) if self._over_time(wanted) else {}
        if _PREVALENCE in wanted:
            out[_PREVALENCE] = _settled_prevalence(p, out)
        return out if set(wanted) <= set(out) else out | equations.long_run(p, "long_run_females_by_age" in wanted)

    def simulate(self) -> "xr.Dataset":
        """Run the model, leaving it unchanged. ``settled_prevalence`` is there if ``baseline_prevalence`` is given."""
        names = dict.fromkeys([_MEAN] * may_vary(self) + list(self.outputs))
        return self.sweep([name for name in names if name != _PREVALENCE or self.baseline_prevalence is not None])

    def notes(self) -> list[str]:
        notes = []
        if may_vary(self):
            notes.append(
                say(
                    "Results for the long run are those “if nothing wore out”: with tools that stay new, and with no "
                    "seasons. Judge a plan by the vectorial capacity left on average over the run."
                )
            )
        if self.baseline_prevalence is not None:
            notes.append(say(prevalence.CAVEAT))
            wearing = _wearing_tools(Values(**self.values()))
            if any(getattr(self, f"{tool}_interval_days") is None for tool in wearing):
                notes.append(
                    say(
                        "A tool that wears out is given only once here. The share of children with parasites would "
                        "stay at that level only if this run were repeated again and again."
                    )
                )
        return [*notes, *super().notes()]

    def combinations(self) -> pd.DataFrame:
        """Rank all 16 ways to switch the four measures on or off, at this model's levels.

        Nets and spray are taken to stay new, and there are no seasons.

        Returns
        -------
        pandas.DataFrame
            Long-run ``females``, ``old_females`` and ``relative_capacity``, fewest old females first.
            ``females_if_independent`` multiplies the shares that each measure leaves by itself.

        Examples
        --------
        >>> round(IntegratedControl.preset("all-measures").combinations().females["nets + bait"])
        128
        """
        levels = {level: [0, getattr(self, level)] for level in MEASURES.values()}
        if not any(on for _, on in levels.values()):
            raise ValueError(say("Every measure is off, so there is nothing to combine. Raise at least one."))
        columns = ["females", "old_females", "relative_capacity"]
        grid = self.sweep([f"long_run_{name}" for name in columns], **levels)
        switches = np.array(list(itertools.product([False, True], repeat=len(MEASURES))))
        names = [" + ".join(itertools.compress(MEASURE_NAMES.values(), row)) or "nothing" for row in switches]
        table = pd.DataFrame({name: grid[f"long_run_{name}"].values.ravel() for name in columns}, index=names)
        alone = table.females[list(MEASURE_NAMES.values())].to_numpy() / self.baseline_females
        table["females_if_independent"] = self.baseline_females * np.where(switches, alone, 1).prod(axis=1)
        return table.rename_axis("measures").sort_values("old_females", kind="stable")


def may_vary(p: Any) -> bool:
    """Say whether seasons or wear are asked for. In a sweep, any of these values may be a list of them."""
    rains = p.monthly_rain if isinstance(p.monthly_rain, np.ndarray) else [p.monthly_rain]
    return names_a_product(p) or p.net_kept_days is not None or any(map(has_seasons, rains))


def _wearing_tools(p: Values) -> list[str]:
    wears = {"net": p.net_type != FIXED or p.net_kept_days is not None, "spray": p.spray_product != FIXED}
    return [tool for tool in wears if wears[tool] and getattr(p, MEASURES[tool])]


def _series(p: Values, by_age: bool = False) -> dict[str, Array]:
    """Run one scenario, or many places at once. One always has every age class, so that asking changes no result."""
    if any(isinstance(value, np.ndarray) for value in vars(p).values()):
        return run_campaign(p, start=periodic_start(p, by_age))
    if not _wearing_tools(p) and not has_seasons(p.monthly_rain):
        return equations.steady_series(p)
    place = tuple((name, value) for name, value in vars(p).items() if not name.startswith(_ONLY_IN_THE_RUN))
    return {name: sets[0] for name, sets in run_campaign(p, start=_remembered_start(place)).items()}


@functools.lru_cache(maxsize=8)
def _remembered_start(place: tuple[tuple[str, Any], ...]) -> Start:
    """Settling the seasons takes longer than a year's run, and nets, spray and bait do not change it."""
    return periodic_start(Values(**dict(place)), by_age=True)


def _settled_prevalence(p: Values, run: dict[str, Array]) -> Array:
    """Use whole rounds from the day on which the last tool starts, as part of a round would flatter or wrong it."""
    if p.baseline_prevalence is None:
        return np.full(len(prevalence.CURVES), np.nan)
    starts = [math.ceil(getattr(p, f"{tool}_start_day")) for tool, level in MEASURES.items() if getattr(p, level)]
    first = max((day for day in starts if day < p.days), default=0)
    intervals = [getattr(p, f"{tool}_interval_days") or 1 for tool in _wearing_tools(p)]
    period = int(max([YEAR if has_seasons(p.monthly_rain) else 1, *intervals]))
    end = first + period * max((p.days - first) // period, 1)
    if end > p.days:
        run = _series(Values(**vars(p) | {"days": end}))
    return prevalence.settled_prevalence(p.baseline_prevalence, mean_left(p, run, first, end))
