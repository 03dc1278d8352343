"""What each value of a district rests on: her own data, what is typical, or an assumption."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...core.language import phrase, say
from ...core.text import amount, decimals, figure, percent
from ...models.integrated_control.seasons import RAIN_PROFILES
from ...models.species import find_species
from ...models.species.library import studies_text
from .district import DOLLARS, District, Used
from .evidence import BITING, HUTS, SURVEY, TESTS
from .inputs import Inputs, Vector
from .products import killed
from .settings import NETS, OWN, PRODUCTS, Place

YOURS, TYPICAL, ASSUMED = phrase("yours"), phrase("typical"), phrase("assumed")
_EVEN = 0.011
_MOST_LETTERS = 32  # of a name, so that the brief keeps to two pages


class Basis(NamedTuple):
    """A value as it is shown. ``sort`` is `YOURS`, `TYPICAL` or `ASSUMED`, and ``source`` says more."""

    value: str
    sort: str
    source: str


def _from_file(value: str, used: Used) -> Basis:
    """A simulated example is nobody's evidence."""
    if used.evidence.simulated:
        return Basis(value, ASSUMED, say("simulated data"))
    file, group = (_shortened(it) for it in (used.evidence.file, used.name))
    return Basis(value, YOURS, f"{file} ({group})" if len(used.evidence.groups) > 1 else file)


def _shortened(name: str) -> str:
    return name if len(name) <= _MOST_LETTERS else name[: _MOST_LETTERS - 1] + "…"


def _entered(value: str, changed: bool) -> Basis:
    return Basis(value, YOURS, say("as you entered it")) if changed else Basis(value, ASSUMED, say("a starting value"))


def of_species(district: District, inputs: Inputs) -> dict[str, list[Basis]]:
    """Return a row for each quantity, with a cell for each species."""
    columns = [dict(_of_vector(district, it)) for it in inputs.vectors]
    return {label: [column[label] for column in columns] for label in columns[0]}


def _of_vector(district: District, vector: Vector) -> Iterator[tuple[str, Basis]]:
    species, place = find_species(vector.key), district.place

    def trait(name: str, kind: str, *evidence: str) -> Basis:
        value, used = percent(getattr(vector.traits, name)[0], 2), district.used(kind, vector.key)
        if name == "parous_rate" and vector.survival_at_limit:
            return Basis(value, ASSUMED, say("the model's limit: see the warning"))
        if used and used.group.shares.keys() & {name, *evidence}:
            found = _from_file(value, used)
            if name not in used.group.shares:
                return found._replace(source=say("{source}, with typical hours", source=found.source))
            if kind == SURVEY and percent(used.group.shares[name][0], 2) != value:
                measured = percent(used.group.shares[name][0], 2)
                return found._replace(
                    source=say("{source}: {share} under today's tools", source=found.source, share=measured)
                )
            return found
        finding = species.findings[name]
        return Basis(value, ASSUMED if finding.evidence == "assumed" else TYPICAL, studies_text(finding.studies))

    is_even = np.ptp(list(place.shares.values())) < _EVEN  # as the page first sets them
    yield say("Share of the bites"), _entered(percent(district.species[vector.key], 2), changed=not is_even)
    yield say("Bites that happen indoors"), trait("indoor_share", BITING, "endophagy")
    yield say("Bites that happen in bed"), trait("in_bed_share", BITING, "endophagy", "indoor_share")
    yield say("Meals taken from people, with no tools"), trait("human_blood_index", SURVEY)
    yield say("Females that live to lay eggs, with no tools"), trait("parous_rate", SURVEY)
    resistance, tests = percent(vector.resistance[0], 2), district.used(TESTS, vector.key)
    guess = Basis(resistance, ASSUMED, say("a guess, with no test"))
    yield say("Survive a pyrethroid test"), _from_file(resistance, tests) if tests else guess


def of_tools(district: District, inputs: Inputs) -> Iterator[tuple[str, Basis]]:
    """Yield a row for the rains, and for each tool in any plan. A product's effect is that on the first species."""
    place, plans = district.place, district.every_plan.values()
    if place.rains == OWN:
        yield say("Rains"), _entered(say("Your 12 months"), changed=True)
    elif place.rains in RAIN_PROFILES:
        yield say("Rains"), Basis(say(RAIN_PROFILES[place.rains].label), TYPICAL, say("a smoothed curve"))
    else:
        yield say("Rains"), Basis(say("No seasons"), ASSUMED, say("as you entered it"))
    for product in district.products():
        curve, used = inputs.vectors[0].curves[product], district.used(HUTS, product)
        shares = {
            "killed": percent(round(killed(curve, 0)[0], 2)),
            "repelled": percent(round(np.ravel(curve(0)[0])[0], 2)),
        }
        effect = say("New, it kills {killed} and repels {repelled}", **shares)
        typical = Basis(effect, TYPICAL, say("African hut trials"))
        yield say(PRODUCTS[product]), _from_file(effect, used) if used else typical
    if district.products():
        yield say("How fast products weaken"), Basis(say("As in African hut trials"), TYPICAL, say("Imperial College"))
    if set(district.products()) & NETS.keys():
        days = amount(place.net_kept_days, "days")
        usual = Basis(days, TYPICAL, say("the middle of 40 African countries"))
        yield (
            say("Time until half the nets are lost"),
            usual if place.net_kept_days == Place().net_kept_days else _entered(days, True),
        )
    if any(it.larvicide_coverage for it in plans):
        yield say("Larvicide"), Basis(say("It kills nearly all larvae where it is used"), ASSUMED, say("not measured"))
    if any(it.bait_feeding_rate for it in plans):
        yield say("Sugar bait"), Basis(say("It kills within hours"), ASSUMED, say("not measured"))
    prices, labels = district.prices, district.prices.declarations()
    yield say("People"), _entered(decimals(prices.people), changed=prices.people != type(prices).people)
    starting = district.starting_prices()
    for currency, names, changed in (
        (district.currency, [it for it in district.needed_prices() if it not in starting], True),
        (DOLLARS, starting, False),
    ):
        if each := [
            say("{label}: {value}", label=say(labels[it].label), value=figure(getattr(prices, it), 6)) for it in names
        ]:
            yield say("Prices ({currency})", currency=currency), _entered("; ".join(each), changed)
