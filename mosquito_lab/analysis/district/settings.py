"""What a district's entomologist enters: the place, the tools in use now, each plan, and the prices."""

from collections.abc import Iterator
from typing import Any

from numpy.typing import ArrayLike

from ...core.language import phrase, say
from ...core.model import Settings, Values
from ...core.parameters import YOUR_CHOICE, choice, integer, number, series, share
from ...models.integrated_control.seasons import MONTHS, RAIN_PROFILES
from ...models.species.library import all_species

NONE, OWN, EVEN = "none", "own", "even"
NETS = {
    "pyrethroid": phrase("Pyrethroid net"),
    "pbo": phrase("PBO net"),
    "pyrrole": phrase("Chlorfenapyr net"),
}
SPRAYS = {
    "pirimiphos": phrase("Pirimiphos-methyl spray"),
    "bendiocarb": phrase("Bendiocarb spray"),
    "clothianidin": phrase("Clothianidin spray"),
}
PRODUCTS = NETS | SPRAYS
MONTH_NAMES = {
    "1": phrase("January"), "2": phrase("February"), "3": phrase("March"), "4": phrase("April"),
    "5": phrase("May"), "6": phrase("June"), "7": phrase("July"), "8": phrase("August"),
    "9": phrase("September"), "10": phrase("October"), "11": phrase("November"), "12": phrase("December"),
}  # fmt: skip
SLOTS = ("first", "second", "third")
USUAL_NET_MONTHS = 36
_SPECIES = {key: it.name for key, it in all_species().items()}
_GUESS: dict[str, Any] = {"evidence": "assumed", "source": phrase("A starting value. Enter your own")}
_PRICES: dict[str, Any] = _GUESS | {"section": phrase("People and prices")}


def _species(default: str, label: str) -> Any:
    options = _SPECIES if default != NONE else {NONE: phrase("No other species")} | _SPECIES
    doc = phrase("The library gives its typical habits, until your own files replace them.")
    return choice(default, options=options, label=label, doc=doc, **YOUR_CHOICE)


def _bites(default: float, label: str) -> Any:
    doc = phrase("Its share of the bites that people get now. The shares of all the species must add up to 100%.")
    return share(default, label=label, doc=doc, **_GUESS)


class Place(Settings):
    # fmt: off
    first_species = _species("gambiae", phrase("Main species"))
    first_share = _bites(1.0, phrase("Bites by the main species"))
    second_species = _species(NONE, phrase("Second species"))
    second_share = _bites(0.0, phrase("Bites by the second species"))
    third_species = _species(NONE, phrase("Third species"))
    third_share = _bites(0.0, phrase("Bites by the third species"))
    resistance = share(
        0.5, slider=(0, 1, 0.05), label="Mosquitoes that survive a pyrethroid",
        doc="The share that survive WHO's standard test. It is taken as a rough guess. A file of tests replaces it.",
        **_GUESS)
    rains = choice(
        "kayes", options={key: it.label for key, it in RAIN_PROFILES.items()}
        | {EVEN: phrase("No seasons"), OWN: phrase("My own monthly rain")}, label="The rains are like",
        doc="Breeding sites are taken to follow the rain. That can be wrong for rivers, swamps, rice and water tanks.",
        **_GUESS)
    monthly_rain = series(
        bounds=(0, 1e9), unit="", unset="Twelve numbers", label="Rain in each month, from January",
        doc="Twelve numbers in any unit, with spaces between them.", **YOUR_CHOICE)
    net_kept_days = number(
        600, bounds=(100, 3650), slider=(300, 1400, 10), unit="days", label="Time until half the nets are lost",
        doc="Days until half of the nets are out of use. In 40 African countries, this ran from 372 to 1310 days.",
        evidence="borrowed", source="The middle of those countries, in Bertozzi-Villa et al. 2021")
    # fmt: on

    def conflicts(self, p: Values) -> Iterator[tuple[ArrayLike, str]]:
        """Shares that do not add up are not refused here, since they are entered one at a time."""
        named = [it for slot in SLOTS if (it := getattr(p, f"{slot}_species")) != NONE]
        yield len(set(named)) < len(named), say("That species is already in the list.")
        if (rain := p.monthly_rain) is not None:
            yield len(rain) != MONTHS, say("Enter 12 numbers, one for each month. There are {count}.", count=len(rain))
            yield not any(rain), say("At least one month needs some rain.")

    @property
    def shares(self) -> dict[str, float]:
        """Each species' share of the bites, by its key."""
        named = {getattr(self, f"{slot}_species"): getattr(self, f"{slot}_share") for slot in SLOTS}
        return {key: it for key, it in named.items() if key != NONE}

    @property
    def rain(self) -> tuple[float, ...] | None:
        if self.rains in RAIN_PROFILES:
            return tuple(RAIN_PROFILES[self.rains].values["monthly_rain"])
        return self.monthly_rain if self.rains == OWN else None


def _month(default: str, label: str) -> Any:
    return choice(
        default, options=MONTH_NAMES, label=label, doc=phrase("It is the first day of this month."), **YOUR_CHOICE
    )


class Tools(Settings):
    """What the tools in use now and a plan have in common."""

    # fmt: off
    net_type = choice(
        "pyrethroid", options={NONE: phrase("No nets")} | NETS, label="Nets",
        doc="All three have a pyrethroid. PBO or chlorfenapyr is added to kill mosquitoes that resist it.",
        **YOUR_CHOICE)
    net_coverage = share(
        0.7, slider=(0, 1, 0.05), label="People who use a net, just after a round",
        doc="A round gives out new nets. Use then falls, as nets are lost.", **YOUR_CHOICE)
    spray_product = choice(
        NONE, options={NONE: phrase("No spraying")} | SPRAYS, label="Indoor spraying",
        doc="The walls are sprayed. The insecticide weakens over the following months.", **YOUR_CHOICE)
    spray_coverage = share(
        0.8, slider=(0, 1, 0.05), label="Houses sprayed", doc="The share of people whose house is sprayed.",
        **YOUR_CHOICE)
    spray_month = _month("5", phrase("Month of spraying"))
    larvicide_coverage = share(
        0.0, slider=(0, 1, 0.05), label="Breeding sites treated with larvicide",
        doc="The share of all breeding sites that are found, and then kept treated.", **YOUR_CHOICE)
    bait_feeding_rate = number(
        0.0, bounds=(0, 1), slider=(0, 0.3, 0.01), unit="per day", label="Feeding on poisoned sugar bait",
        doc="How often a female feeds on the bait. 0.05 is once in 20 days. A dye trial measures it.", **YOUR_CHOICE)
    # fmt: on


class Today(Tools):
    net_age_months = integer(
        USUAL_NET_MONTHS, bounds=(1, 72), slider=(1, 48, 1), unit="months", label="Age of these nets next January",
        doc="The plans start in January. Today's plan gives out new nets when these are 36 months old.", **YOUR_CHOICE,
    )  # fmt: skip

    def carried_on(self) -> "Plan":
        """Return the plan that keeps the same tools."""
        year, month = divmod(max(USUAL_NET_MONTHS - int(self.net_age_months), 0), MONTHS)
        same = {name: getattr(self, name) for name in Tools.declarations()}
        return Plan(**same, net_year=year + 1, net_month=str(month + 1))


class Plan(Tools):
    # fmt: off
    net_year = integer(
        1, bounds=(1, 6), slider=(1, 6, 1), unit="", label="Year of the first round of nets",
        doc="Until then, people keep the nets that they have now.", **YOUR_CHOICE)
    net_month = _month("1", phrase("Month of the first round of nets"))
    net_interval_months = integer(
        USUAL_NET_MONTHS, bounds=(6, 72), slider=(12, 48, 6), unit="months", label="Time between rounds of nets",
        doc="Each round replaces the nets that people had.", **YOUR_CHOICE)
    spray_interval = choice(
        "12", options={"12": phrase("Once a year"), "6": phrase("Twice a year"), "24": phrase("Every second year")},
        label="How often houses are sprayed", doc="The first round is in year 1.", **YOUR_CHOICE)
    larvicide_month = _month("1", phrase("Larvicide starts in"))
    bait_month = _month("1", phrase("Bait starts in"))
    # fmt: on


def _price(default: float, label: str, doc: str) -> Any:
    return number(default, bounds=(0, 1e9), slider=(0, 12, 0.1), unit="", label=label, doc=doc, **_PRICES)


_PER_NET = phrase("The cost of one net, with its delivery. The starting value is in US dollars.")
_PER_ROUND = phrase("The cost of one round, for each person whose house is sprayed.")


class Prices(Settings):
    """Prices are in any one currency."""

    # fmt: off
    people = integer(
        100_000, bounds=(1, 10**9), slider=(10_000, 1_000_000, 10_000), unit="people", label="People in the district",
        doc="It changes the costs only.", **_PRICES)
    people_per_net = number(
        1.8, bounds=(0.5, 10), slider=(1, 3, 0.1), unit="people", label="Users of each net",
        doc="The nets that are bought are the people who use one, divided by this.", **_PRICES)
    pyrethroid = _price(3.5, phrase("One pyrethroid net"), _PER_NET)
    pbo = _price(4.2, phrase("One PBO net"), _PER_NET)
    pyrrole = _price(4.6, phrase("One chlorfenapyr net"), _PER_NET)
    pirimiphos = _price(6, phrase("Pirimiphos-methyl, for each person"), _PER_ROUND)
    bendiocarb = _price(4.5, phrase("Bendiocarb, for each person"), _PER_ROUND)
    clothianidin = _price(6, phrase("Clothianidin, for each person"), _PER_ROUND)
    larvicide = _price(
        2, phrase("Larvicide, for each person each year"), phrase("The cost if every breeding site is treated."))
    bait = _price(4, phrase("Bait, for each person each year"), phrase("It does not depend on the feeding rate."))
    # fmt: on
