"""A district as it has been entered. It may not add up yet."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ...core.language import say
from ...core.text import listing, percent
from ...models.species import find_species
from ..insects import is_named
from .evidence import HUTS, TESTS, Evidence, Group
from .schedule import Schedule, cost
from .settings import NETS, NONE, OWN, PRODUCTS, SPRAYS, Place, Plan, Prices, Today

LETTERS = "ABCD"
TODAY = "today"
YEARS = (3, 6)
DOLLARS = "USD"
_ROUNDED_SHARES = 0.0101  # three times 33% will do


class Used(NamedTuple):
    """The group of a file that stands for one species or one product."""

    evidence: Evidence
    name: str
    group: Group

    def get(self, quantity: str) -> np.ndarray | None:
        """Return a share's estimate followed by its draws, if this group has it."""
        return np.array(self.group.shares[quantity]) if quantity in self.group.shares else None


def first_plans() -> dict[str, Plan]:
    return {"A": Today().carried_on().replace(net_type="pyrrole")}


@dataclass(frozen=True)
class District:
    """``plans`` are by letter, and ``evidence`` by kind.

    ``choices`` holds, for each kind, the name of the group that the user chose for a species or a product, or None if
    she chose to use none. ``survey_under_tools`` says that today's tools were in use during the survey.
    """

    name: str = ""
    place: Place = field(default_factory=Place)
    today: Today = field(default_factory=Today)
    plans: Mapping[str, Plan] = field(default_factory=first_plans)
    years: int = YEARS[0]
    prices: Prices = field(default_factory=Prices)
    currency: str = DOLLARS
    evidence: Mapping[str, Evidence] = field(default_factory=dict)
    choices: Mapping[str, Mapping[str, str | None]] = field(default_factory=dict)
    survey_under_tools: bool = True

    @property
    def every_plan(self) -> dict[str, Plan]:
        """Today's plan, and then the others."""
        return {TODAY: self.today.carried_on(), **dict(sorted(self.plans.items()))}

    @property
    def species(self) -> dict[str, float]:
        """The share of the bites of each species that has any."""
        return {key: it for key, it in self.place.shares.items() if it}

    def with_today(self, today: Today, own: Mapping[str, Collection[str]]) -> "District":
        """Change the tools in use now. Each plan follows, except in its `own` settings."""
        usual = today.carried_on().values()
        plans = {
            letter: plan.replace(**{name: it for name, it in usual.items() if name not in own[letter]})
            for letter, plan in self.plans.items()
        }
        return replace(self, today=today, plans=plans)

    def differences(self) -> dict[str, set[str]]:
        """Return the settings in which each plan differs from today's."""
        usual = self.today.carried_on().values()
        return {
            letter: {name for name, it in plan.values().items() if it != usual[name]}
            for letter, plan in self.plans.items()
        }

    def problems(self) -> Iterator[str]:
        """Say what must be mended before the plans can be compared."""
        shares = self.place.shares
        if not math.isclose(total := sum(shares.values()), 1, abs_tol=_ROUNDED_SHARES):
            parts = (
                say("{share} for {species}", share=percent(it), species=find_species(key).name)
                for key, it in shares.items()
            )
            yield say(
                "The shares of the bites add up to {total}, and must add up to 100%. You entered {shares}.",
                total=percent(total),
                shares=listing(parts),
            )
        if self.place.rains == OWN and self.place.monthly_rain is None:
            yield say("Enter the rain of each month, or choose a place with rains like yours.")

    def targets(self, kind: str) -> list[str]:
        """Return the keys of the species, or for a hut trial of the products, that a file can stand for."""
        if kind != HUTS:
            return list(self.place.shares)
        tested = {name for it in self.evidence[HUTS].groups.values() for name in it.shares}
        return [*(NETS if "net_fed" in tested else ()), *(SPRAYS if "spray_fed" in tested else ())]

    def used(self, kind: str, target: str) -> Used | None:
        """Return the group that the user chose, or else the only one that can be meant."""
        if kind not in self.evidence:
            return None
        evidence, chosen = self.evidence[kind], self.choices.get(kind, {})
        name = chosen[target] if target in chosen else self._meant(evidence, target)
        return None if name is None else Used(evidence, name, evidence.groups[name])

    def _meant(self, evidence: Evidence, target: str) -> str | None:
        """A file that names no species is of the main one, until it is given to one. Its resistance serves for all."""
        if evidence.kind == HUTS:
            return None
        groups = evidence.groups.items()
        names = [name for name, it in groups if it.species and is_of(it, target)]
        is_placed = any(it is not None for it in self.choices.get(evidence.kind, {}).values())
        if not names and (evidence.kind == TESTS or (target == self.place.first_species and not is_placed)):
            names = [name for name, it in groups if not it.species]
        names = [name for name in names if evidence.groups[name].pooled] or names
        return names[0] if len(names) == 1 else None

    def products(self) -> list[str]:
        """Return the nets and sprays that are in any plan."""
        named = {it for plan in self.every_plan.values() for it in (plan.net_type, plan.spray_product)} - {NONE}
        return [it for it in PRODUCTS if it in named]

    def needed_prices(self, plan: Plan | None = None) -> list[str]:
        """Return the names of the prices that one plan needs, or that any does."""
        needed = set()
        for it in [plan] if plan else self.every_plan.values():
            when = Schedule.of(it, self.years)
            bought = {it.net_type: when.nets, it.spray_product: when.sprays}
            bought |= {"larvicide": it.larvicide_coverage, "bait": it.bait_feeding_rate}
            needed |= {name for name, any_bought in bought.items() if any_bought}
        return [name for name in Prices.declarations() if name in needed]

    def starting_prices(self, plan: Plan | None = None) -> list[str]:
        """Return the needed prices that have not been entered, and so are still in dollars."""
        return [it for it in self.needed_prices(plan) if getattr(self.prices, it) == getattr(Prices, it)]

    def cost_of(self, plan: Plan) -> float | None:
        """Return None where dollars would be added to another currency."""
        return None if self.currency != DOLLARS and self.starting_prices(plan) else cost(plan, self.years, self.prices)


def is_of(group: Group, species: str) -> bool:
    """Tell whether every name that a group has could be this species of the library."""
    return all(is_named(f"Anopheles {species}", name) for name in group.species)


def plan_name(letter: str) -> str:
    return say("Today's plan") if letter == TODAY else say("Plan {letter}", letter=letter)
