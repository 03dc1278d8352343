"""How the eggs that a product takes decide the speed of resistance."""

from ....core.language import say
from ....core.text import beside, figure, percent
from ....models import FeedingCycle
from ...goals import GoalTask, lowest_setting, result
from ...outline import Stage
from ...tasks import ChoiceTask, NumberTask, Option, Task, Verdict, varied
from .cases import FUNGUS, PRODUCTS, RACE, VIRULENCE, fall_and_selection

_LATE_DAYS = range(10, 14)  # the gentlest fungus starts on one of these, and they are quick to search


def three_products() -> Stage:
    (fast_fall, fast), (slow_fall, slow) = (fall_and_selection(FeedingCycle.preset(it)) for it in ("instant", "fungus"))
    task = ChoiceTask(
        "why-selection-differs",
        say(
            "Press the name of each product. One gives much stronger selection than the other two. What is the reason?"
        ),
        [
            Option(
                say("It stops much more transmission than the others."),
                say("All three stop most of the transmission. Selection counts lost eggs, and not bites."),
            ),
            Option(
                say("It kills females before they have laid any eggs."),
                say("A resistant female escapes this early death, so she lays far more eggs than the others."),
                True,
            ),
            Option(
                say("It is a chemical, and chemicals cause resistance."),
                say("The late-acting product is also a chemical, and its selection is the weakest."),
            ),
            Option(
                say("It reaches more of the females than the others."),
                say("All three have the same coverage. They differ in when they kill."),
            ),
        ],
        hint=say("Think of the last step. What does a female lose if she dies on day 1?"),
        solution=say(
            "The instant chemical stops {fast_fall} of transmission, and takes {fast} of the eggs. The fungus stops "
            "{slow_fall}, and takes only {slow} of the eggs.",
            fast_fall=percent(fast_fall),
            fast=percent(fast),
            slow_fall=percent(slow_fall),
            slow=percent(slow),
        ),
        asks="why",
    )
    return Stage("three-products", FUNGUS, ("fungus_coverage", "insecticide_coverage"), [task], PRODUCTS)


def design() -> Stage:
    wanted, allowed = 0.9, 0.17
    best = FUNGUS.virulence_needed(wanted, _LATE_DAYS).sort_values("selection_coefficient").iloc[0]

    def judge(model: FeedingCycle) -> Verdict:
        fall, selection = fall_and_selection(model)
        places = {"fall": beside(fall, [wanted]), "selection": beside(selection, [allowed])}
        if fall >= wanted and selection <= allowed:
            return Verdict(True, say("Reached: transmission falls by {fall}, and selection is {selection}.", **places))
        return Verdict(False, say("Not yet: transmission falls by {fall}, and selection is {selection}.", **places))

    goal = GoalTask(
        "gentle-fungus",
        say(
            "Design a fungus that cuts transmission by at least **{fall}**. Its selection must be **{selection}** or "
            "less.",
            fall=percent(wanted),
            selection=percent(allowed),
        ),
        FUNGUS,
        {
            "initiation_day": float(best.initiation_day),
            "fungal_death_rate": round(float(best.fungal_death_rate) + 0.02, 2),
        },
        judge,
        targets=[wanted, allowed],
        hint=say("Make it start later. Then make it kill just fast enough."),
        solution=say(
            "The lowest possible selection is {selection}. That fungus starts on day {day}, with a rate of about "
            "{rate} a day. A female may pick up spores and the parasite at the same meal. She then usually dies just "
            "before her first infectious bite. Real mosquitoes and fungi are not so exact.",
            selection=percent(best.selection_coefficient),
            day=figure(best.initiation_day),
            rate=figure(best.fungal_death_rate, 2),
        ),
        asks="threshold",
    )
    return Stage("design-a-fungus", FUNGUS, VIRULENCE, [goal], formulas=["fungus"])


def race() -> Stage:
    fungus, chemical = (result(RACE.adopt(RACE.presets[name]), "useful_life_days") for name in ("fungus", "instant"))
    task = NumberTask(
        "outlast-the-chemical",
        say("Press Reset. The fungus stays useful for longer than the instant chemical. How many times as long?"),
        fungus / chemical,
        unit=say("times"),
        slips={
            fungus: say("That is the useful life of the fungus, in days. Divide it by that of the chemical."),
            fungus - chemical: say("That is the difference in days. Divide one useful life by the other."),
        },
        hint=say("Write down the large number. Press “Instant chemical”. Divide the first number by the second."),
        solution=say(
            "{fungus} ÷ {chemical} = {ratio}. Resistance to the fungus comes later, but it still comes. Any product "
            "that takes eggs gives resistant females an advantage.",
            fungus=figure(fungus),
            chemical=figure(chemical),
            ratio=figure(fungus / chemical, 2),
        ),
        asks="calculate",
    )
    return Stage("resistance-race", RACE, ("fungus_coverage", "initiation_day", "dominance"), [task], PRODUCTS)


def cost_of_resistance() -> Stage:
    goal = varied(_cost_that_stops, RACE.initiation_day, (3, 4, 6, 7, 8, 9))
    return Stage("evolution-proof", RACE, ("resistance_egg_cost", "resistance_death_cost", "initiation_day"), [goal])


def _cost_that_stops(day: float) -> Task:
    return lowest_setting(
        "evolution-proof",
        say(
            "A fungus starts to kill on day **{day}**. Find the smallest **loss of eggs** by resistant females that "
            "stops resistance from spreading.",
            day=figure(day),
        ),
        scenario=RACE.replace(initiation_day=day),
        parameter="resistance_egg_cost",
        output="selection_coefficient",
        target=0,
        hint=say("Check the starting day. Then raise the first slider until selection falls to 0."),
        why=say(
            "Resistant females must lose as many eggs as the product takes from the others. If a product takes few "
            "eggs, a small cost is enough."
        ),
    )
