"""When a plan's rounds fall, and what they cost. Month 0 is January of year 1."""

from typing import NamedTuple

from ...models.integrated_control.seasons import MONTHS, YEAR
from .settings import NONE, USUAL_NET_MONTHS, Plan, Prices, Today


class Schedule(NamedTuple):
    """The months of the rounds, and the first month of larvicide and of bait, if there is any."""

    nets: range
    sprays: range
    larvicide: int | None
    bait: int | None
    months: int

    @classmethod
    def of(cls, plan: Plan, years: int) -> "Schedule":
        months = years * MONTHS
        first_nets = (int(plan.net_year) - 1) * MONTHS + int(plan.net_month) - 1
        has_nets, has_spray = (
            plan.net_type != NONE and plan.net_coverage,
            plan.spray_product != NONE and plan.spray_coverage,
        )
        return cls(
            range(first_nets, months, int(plan.net_interval_months)) if has_nets else range(0),
            range(int(plan.spray_month) - 1, months, int(plan.spray_interval)) if has_spray else range(0),
            int(plan.larvicide_month) - 1 if plan.larvicide_coverage else None,
            int(plan.bait_month) - 1 if plan.bait_feeding_rate else None,
            months,
        )


def day_of(month: int) -> int:
    return round(month * YEAR / MONTHS)


def earlier_rounds(today: Today) -> tuple[list[int], list[int]]:
    """Return the months of the rounds of nets and of spray that act in the year before the plans start."""
    last_nets, last_spray = -int(today.net_age_months), int(today.spray_month) - 1 - MONTHS
    nets = [last_nets - USUAL_NET_MONTHS, last_nets] if today.net_type != NONE else []
    return nets, [last_spray - MONTHS, last_spray] if today.spray_product != NONE else []


def cost(plan: Plan, years: int, prices: Prices) -> float:
    """Return what is paid within the years. A round near their end is paid in full, though it lasts beyond them."""
    when, for_each_person = Schedule.of(plan, years), 0.0
    if when.nets:
        for_each_person += len(when.nets) * plan.net_coverage / prices.people_per_net * getattr(prices, plan.net_type)
    if when.sprays:
        for_each_person += len(when.sprays) * plan.spray_coverage * getattr(prices, plan.spray_product)
    if when.larvicide is not None:
        for_each_person += (when.months - when.larvicide) / MONTHS * plan.larvicide_coverage * prices.larvicide
    if when.bait is not None:
        for_each_person += (when.months - when.bait) / MONTHS * prices.bait
    return float(prices.people * for_each_person)
