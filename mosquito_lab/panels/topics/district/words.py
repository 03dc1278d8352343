"""A district's plans and their comparison, in words and as a table."""

import numpy as np
import pandas as pd

from ....analysis.district.comparison import Comparison
from ....analysis.district.district import TODAY, District, plan_name
from ....analysis.district.evidence import BITING, HUTS, SURVEY, TESTS
from ....analysis.district.schedule import Schedule
from ....analysis.district.settings import MONTH_NAMES, PRODUCTS, Plan
from ....core.language import phrase, say, say_count
from ....core.text import decimals, figure, listing, percent
from ....models.species import find_species
from ...explore.bands import chance_text

_TO_MEASURE = {
    BITING: phrase("Catch {of} hour by hour, indoors and outdoors, and record where people are."),
    SURVEY: phrase("Dissect {of} to see how many have laid eggs, and test their blood meals."),
    TESTS: phrase("Test the mosquitoes for resistance to pyrethroids."),
    HUTS: phrase("Test this product in a hut trial: {of}."),
    "ageing": phrase("Measure how fast this product weakens in people's homes: {of}."),
    "net_loss": phrase("Follow some nets, to see how long people keep using them."),
    "larvicide": phrase("Map the breeding sites, to see what share of them larvicide can really reach."),
    "bait": phrase("Measure how often females feed on bait, in a dye trial."),
}
_CLEAR_LEAD = 0.1  # 100 draws cannot show a smaller one


def _share(value: float) -> str:
    return percent(value, 3 if value >= 1 else 2)


def conclusion(found: Comparison, years: int) -> str:
    """Say first whether the plans can be told apart."""
    first = found.ranking[0]
    if len(found.ranking) == 1:
        return say("Add a plan, to compare it with today's.")
    places = {"plan": plan_name(first), "left": _share(found.left[first]), "years": years}
    if not found.draws:
        return say(
            "{plan} leaves the least transmission, at our best estimates. We do not yet know how sure that is.",
            **places,
        )
    if len(found.level) > 1:
        said = [say("{plans} cannot be told apart.", plans=listing(map(plan_name, found.level)))]
        if found.chances[first] - found.chances[found.level[1]] >= _CLEAR_LEAD:
            lead = phrase("{plan} is the likeliest to leave the least transmission, with a chance of {chance}.")
            said.append(say(lead, chance=chance_text(found.chances[first]), **places))
        if TODAY not in found.level:
            said.append(say("{plan} is clearly better than today's plan, and leaves {left} as much.", **places))
        return " ".join(said)
    chance = say("The chance that it is the best is {chance}.", chance=chance_text(found.chances[first]))
    if first == TODAY:
        return f"{say('None of these plans does better than the plan that you have today.')} {chance}"
    low, high = map(_share, found.range(first))
    best = say(
        "{plan} leaves the least transmission. Over {years} years, it leaves {left} of what today's plan would leave "
        "(range {low} to {high}).",
        low=low,
        high=high,
        **places,
    )
    return f"{best} {chance}"


def what_to_measure(found: Comparison) -> str:
    """Name the one measurement that would most help to choose."""
    if not found.draws or len(found.ranking) == 1:
        return ""
    if found.measurement is None:
        return say("No single measurement would help much to choose between these plans.")
    what, of, explained, rival = found.measurement
    subject = say(PRODUCTS[of]) if of in PRODUCTS else of and find_species(of).name
    removes = say(
        "This could remove up to {share} of the doubt about the gap between these two: {plans}.",
        plans=listing(map(plan_name, (found.ranking[0], rival))),
        share=percent(round(explained, 2)),
    )
    settled = [say("It is not likely to change which plan is first.")] * (len(found.level) == 1)
    return " ".join([say(_TO_MEASURE[what], of=subject), removes, *settled])


def results(district: District, found: Comparison) -> pd.DataFrame:
    rows, person_years = [], district.prices.people * district.years
    for letter, plan in district.every_plan.items():
        left, paid = _share(found.left[letter]), district.cost_of(plan)
        if found.draws and not np.allclose(found.draws[letter], 1):
            low, high = map(_share, found.range(letter))
            left = say("{estimate} ({lower} to {upper})", estimate=left, lower=low, upper=high)
        rows.append(
            {
                say("Plan"): plan_name(letter),
                say("Transmission left, against today's plan"): left,
                say("Chance that it leaves the least"): chance_text(found.chances[letter])
                if len(found.draws) > 1
                else None,
                say("Cost ({currency})", currency=district.currency): say("price needed")
                if paid is None
                else decimals(float(f"{paid:.3g}")),
                say("Cost per person per year"): None if paid is None else decimals(paid / person_years, 2),
            }
        )
    return pd.DataFrame(rows)


def at_a_glance(found: Comparison) -> dict[str, str]:
    return {plan_name(letter): _share(left) for letter, left in found.left.items() if letter != TODAY}


def _date(month: int) -> str:
    year, month = divmod(month, len(MONTH_NAMES))
    return say("{month} of year {year}", month=say(MONTH_NAMES[str(month + 1)]), year=year + 1)


def described(plan: Plan, years: int) -> str:
    """Say what a plan holds."""
    when, parts = Schedule.of(plan, years), []
    if when.nets:
        parts.append(
            say(
                "{product}, {share} use: {rounds}.", product=say(PRODUCTS[plan.net_type]),
                share=percent(plan.net_coverage), rounds=listing(map(_date, when.nets), 3),
            )
        )  # fmt: skip
    else:
        parts.append(say("No new nets."))
    if when.sprays:
        parts.append(
            say_count(
                "{product} in {share} of houses, {count} round from {month}.",
                "{product} in {share} of houses, {count} rounds from {month}.", len(when.sprays),
                product=say(PRODUCTS[plan.spray_product]), share=percent(plan.spray_coverage),
                month=say(MONTH_NAMES[plan.spray_month]),
            )
        )  # fmt: skip
    if when.larvicide is not None:
        parts.append(
            say(
                "Larvicide in {share} of sites, from {date}.",
                share=percent(plan.larvicide_coverage),
                date=_date(when.larvicide),
            )
        )
    if when.bait is not None:
        parts.append(
            say(
                "Bait, with {rate} feeds a day, from {date}.",
                rate=figure(plan.bait_feeding_rate),
                date=_date(when.bait),
            )
        )
    return " ".join(parts)
