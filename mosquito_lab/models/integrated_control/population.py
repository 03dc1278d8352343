"""The biology, and the effects of each tool, that integrated control and its planner share."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ...core.biodemography import Array
from ...core.language import phrase, say
from ...core.model import Output, Preset, Values
from ...core.parameters import YOUR_CHOICE, choice, integer, number, share
from ..dye import trial as sugar_bait
from ..species import SpeciesModel, integrated_control_values
from .equations import carrying_capacity
from .products import FIXED

_CODE = phrase("{code}, and VCOM (Kiware et al.)", code=sugar_bait.MARSHALL_CODE)
_ROUNDING = 1e-12
_TOOLS: dict[str, Any] = {"section": phrase("What each tool does"), "evidence": "borrowed", "source": _CODE}
_LARVICIDE: dict[str, Any] = _TOOLS | {
    "evidence": "assumed",
    "source": phrase("VCOM (Kiware et al.) declares this factor, but its equations use 1.5"),
}
WEAR: dict[str, Any] = YOUR_CHOICE | {"section": phrase("Products, wear and rounds")}
_ADULTS: dict[str, Any] = _TOOLS | {"section": phrase("Adults")}
_CYCLE: dict[str, Any] = _ADULTS | {"source": sugar_bait.MARSHALL_CODE}
_LARVAE: dict[str, Any] = _TOOLS | {"section": phrase("Larvae and pupae"), "source": sugar_bait.MARSHALL_CODE}
_GAMBIAE = {
    "human_blood_index": 0.92,
    "in_bed_share": 0.89,
    "indoor_share": 0.97,
    "net_repelled": 0.56,
    "net_fed": 0.03,
}
_ARABIENSIS = dict(zip(_GAMBIAE, (0.71, 0.90, 0.96, 0.48, 0.39), strict=True))


def _stage_days(default: float, symbol: str, label: str, doc: str) -> Any:
    return number(
        default, bounds=(0.1, 100), slider=(0.2, 10, 0.02), unit="days", label=label, symbol=symbol,
        doc=doc, **_LARVAE,
    )  # fmt: skip


def _stage_deaths(default: float, symbol: str, label: str, doc: str) -> Any:
    return number(
        default, bounds=(1e-4, 10), slider=(0.01, 0.5, 0.001), unit="per day", label=label,
        symbol=symbol, doc=doc, **_LARVAE,
    )  # fmt: skip


def if_nothing_wore_out(output: Output) -> Output:
    """Label a result that rests on new tools and no seasons."""
    return replace(output, long_name=phrase("{result}, if nothing wore out", result=output.long_name))


def names_a_product(p: Values) -> bool:
    """Say whether a net or spray that weakens is chosen, for any value of a sweep."""
    return bool(np.any(p.net_type != FIXED) or np.any(p.spray_product != FIXED))


class MosquitoPopulation(SpeciesModel):
    """A population held steady by crowding among its larvae."""

    insect: ClassVar = "Anopheles gambiae"

    # fmt: off
    net_repelled = share(
        _GAMBIAE["net_repelled"], label="Repelled by a net", symbol="r_{N}",
        doc="The share of attempts on a net user that are turned away unharmed.", **_TOOLS)
    net_fed = share(
        _GAMBIAE["net_fed"], label="Fed despite a net", symbol="s_{N}",
        doc="The share that feed and survive. Those neither repelled nor fed are killed.", **_TOOLS)
    spray_repelled = share(
        0.6, label="Repelled by spray", symbol="r_{I}",
        doc="The share of attempts in a sprayed house that are turned away unharmed.", **_TOOLS)
    spray_fed = share(
        0.0, label="Fed despite spray", symbol="s_{I}",
        doc="The share that feed and survive. Those neither repelled nor fed are killed. At 0, every female that is "
            "not repelled rests on the wall and dies, which flatters spray. If only 86% rest indoors, spraying 80% of "
            "houses leaves twice as much vectorial capacity.", **_TOOLS)
    larvicide_strength = number(
        55.5, bounds=(1, 1000), slider=(1, 60, 0.5), unit="times", label="Deaths in a treated pool", symbol="ν",
        doc="How many times faster larvae and pupae die in a treated pool. At 1 it is inert.", **_LARVICIDE)
    poisoned_death_rate = sugar_bait.poisoned_death_rate(_TOOLS["section"])
    age_effect = sugar_bait.age_effect(_TOOLS["section"])

    net_type = choice(
        FIXED, label="Type of net",
        options={FIXED: "Never weakens", "pyrethroid": "Pyrethroid only", "pbo": "Pyrethroid and PBO",
                 "pyrrole": "Pyrethroid and pyrrole"},
        doc="A net that never weakens uses the shares repelled and fed that you set, which flatters nets. The other "
            "types replace those shares, and weaken with age. PBO and pyrrole are added to kill resistant mosquitoes. "
            "The curves come from African experimental huts (Sherrard-Smith et al. 2022; Churcher et al. 2024).",
        **WEAR)
    pyrethroid_resistance = share(
        0.0, label="Resistance to pyrethroids",
        doc="The share of mosquitoes that survive the standard test. It changes nothing for a net that never "
            "weakens, or for any spray.", **WEAR)
    spray_product = choice(
        FIXED, label="Spray product",
        options={FIXED: "Never weakens", "pirimiphos": "Pirimiphos-methyl", "bendiocarb": "Bendiocarb",
                 "clothianidin": "Clothianidin"},
        doc="A spray that never weakens uses the shares repelled and fed that you set. A named product replaces "
            "those shares, and weakens with age. The curves come from African experimental huts (Sherrard-Smith et "
            "al. 2018), so they flatter spray against mosquitoes that rest outdoors.", **WEAR)

    baseline_females = number(
        1000, bounds=(1e-3, 1e12), slider=(100, 2000, 100), unit="females", label="Females before control",
        section="Adults", doc="It sets the scale and nothing else.", evidence="assumed", source="An illustration")
    human_blood_index = share(
        _GAMBIAE["human_blood_index"], label="Meals taken from people", symbol="Q_{0}",
        doc="The share of blood meals taken from people, before control.", **_ADULTS)
    indoor_share = share(
        _GAMBIAE["indoor_share"], label="Bites that happen indoors", symbol="θ_{I}",
        doc="The share of bites on people that happen indoors, those in bed included. The default is an older "
            "value. Newer ones are lower, such as 90% for An. gambiae, and leave more transmission.", **_ADULTS)
    in_bed_share = share(
        _GAMBIAE["in_bed_share"], label="Bites that happen in bed", symbol="θ_{B}",
        doc="The share of bites on people that happen in bed. The default is an older value. Newer ones are lower, "
            "such as 85% for An. gambiae, and leave more transmission.", **_ADULTS)
    adult_death_rate = number(
        1 / 7.6, bounds=(0.001, 2), slider=(0.05, 0.3, 0.002), unit="per day", label="Natural death rate",
        symbol="μ_{M}", doc="One over the mean days that a female lives without control.", **_ADULTS)
    eggs_per_day = number(
        21.19, bounds=(0.01, 1000), slider=(2, 40, 0.5), unit="per day", label="Eggs per female", symbol="β",
        doc="Eggs laid by one female, averaged over her cycle.", **_CYCLE)
    host_search_days = number(
        0.68, bounds=(0.05, 10), slider=(0.2, 2, 0.02), unit="days", label="Search for a host", symbol="τ_{1}",
        doc="Days for one attempt to feed.", **_CYCLE)
    resting_days = number(
        2.32, bounds=(0.5, 20), slider=(1, 5, 0.02), unit="days", label="Rest and egg laying", symbol="τ_{2}",
        doc="Days from a blood meal to the next search.", **_CYCLE)
    incubation_days = integer(
        11, bounds=(0, 60), slider=(7, 25, 1), unit="days", label="Parasite incubation", symbol="n", section="Adults",
        doc="Days until an infected female's bite is infectious. It affects only vectorial capacity.",
        evidence="assumed", source="VCOM, malariasimulation and AnophelesModel all use 10 days")

    early_larval_days = _stage_days(
        6.64, "d_{E}", phrase("Time as an early larva"), phrase("Mean days spent as an early larva."))
    late_larval_days = _stage_days(
        3.72, "d_{L}", phrase("Time as a late larva"), phrase("Mean days spent as a late larva."))
    pupal_days = _stage_days(
        0.64, "d_{P}", phrase("Time as a pupa"), phrase("Mean days spent as a pupa."))
    early_larval_death_rate = _stage_deaths(
        0.034, "μ_{E}", phrase("Death rate of early larvae"),
        phrase("The death rate of early larvae in an empty, untreated pool."))
    late_larval_death_rate = _stage_deaths(
        0.035, "μ_{L}", phrase("Death rate of late larvae"),
        phrase("The death rate of late larvae in an empty, untreated pool."))
    pupal_death_rate = _stage_deaths(
        0.25, "μ_{P}", phrase("Death rate of pupae"),
        phrase("The death rate of pupae in an empty, untreated pool."))
    late_crowding = number(
        13.25, bounds=(0.1, 100), slider=(1, 30, 0.25), unit="times", label="Crowding felt by late larvae", symbol="γ",
        doc="How much more crowding harms late larvae than early ones.", **_LARVAE)
    # fmt: on

    presets: ClassVar = {
        "gambiae": Preset("*An. gambiae*", _GAMBIAE, _CODE, "borrowed"),
        "arabiensis": Preset("*An. arabiensis*", _ARABIENSIS, _CODE, "borrowed"),
    }

    _from_traits = staticmethod(integrated_control_values)
    _rests_on: ClassVar = {
        "adult_death_rate": ("parous_rate", "assumed"),  # because the cycle of 3 days is assumed
        "human_blood_index": ("human_blood_index", "published"),
        "indoor_share": ("indoor_share", "borrowed"),
        "in_bed_share": ("in_bed_share", "borrowed"),
        "spray_fed": ("endophily", "borrowed"),
    }

    def _within_set_values(self, columns: dict[str, Array]) -> dict[str, Array]:
        """Bites in bed are part of those indoors, so a share that is set bounds the one that is drawn."""
        if "in_bed_share" in columns and "indoor_share" not in columns:
            return columns | {"in_bed_share": np.minimum(columns["in_bed_share"], self.indoor_share)}
        if "indoor_share" in columns and "in_bed_share" not in columns:
            return columns | {"indoor_share": np.maximum(columns["indoor_share"], self.in_bed_share)}
        return columns

    def notes(self) -> list[str]:
        notes = []
        if self.pyrethroid_resistance and self.net_type == FIXED:
            notes.append(say("Resistance changes nothing for a net that never weakens. Choose a type of net."))
        for tool, product in (("net", "net_type"), ("spray", "spray_product")):
            if getattr(self, product) != FIXED:
                names = {"product": product, "repelled": f"{tool}_repelled", "fed": f"{tool}_fed"}
                labels = {place: say(self.declarations()[name].label) for place, name in names.items()}
                notes.append(say("Your choice of “{product}” takes the place of “{repelled}” and “{fed}”.", **labels))
        if self.spray_product != FIXED:
            notes.append(
                say(
                    "A named spray product acts here as it did in African experimental huts, whatever the species. "
                    "That flatters spray against mosquitoes that rest outdoors."
                )
            )
        return [*notes, *super().notes()]

    def conflicts(self, p: Values) -> Iterator[tuple[ArrayLike, str]]:
        for tool in ("net", "spray"):
            repelled, fed = f"{tool}_repelled", f"{tool}_fed"
            yield (
                getattr(p, repelled) + getattr(p, fed) > 1 + _ROUNDING,
                say("{repelled} and {fed} add up to more than all the attempts.", repelled=repelled, fed=fed),
            )
        yield (
            p.in_bed_share > p.indoor_share,
            say("{part} cannot be more than {whole}.", part="in_bed_share", whole="indoor_share"),
        )
        yield (
            p.poisoned_death_rate < p.adult_death_rate - _ROUNDING,
            say("{higher} cannot be below {lower}.", higher="poisoned_death_rate", lower="adult_death_rate"),
        )
        yield (
            carrying_capacity(p) <= 0,
            say(
                "No population persists even without control. Raise {eggs}, or lower {deaths} or the "
                "death rates of larvae and pupae.",
                eggs="eggs_per_day",
                deaths="adult_death_rate",
            ),
        )
