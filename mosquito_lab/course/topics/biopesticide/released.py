"""Stages and tasks that have left the shipped notebook. Teachers' copies and saved work still use them."""

import math

from ....analysis.survival.settings import SurvivalSettings
from ....core.language import say
from ....core.text import figure, percent
from ....models import FeedingCycle
from ...goals import result
from ...outline import Stage
from ...tasks import ChoiceTask, NumberTask, Option, PredictionTask, Task, varied
from .cases import FUNGUS, PRODUCTS, VIRULENCE, fall_and_selection


def parts() -> list[Stage | Task]:
    meal = varied(_first_infectious_meal, FUNGUS.incubation_days, (8, 10, 13, 16, 19))
    sooner = varied(_one_cycle_sooner, 9, (7, 8, 10, 11))
    return [
        _prediction(),
        Stage("timeline", FUNGUS, (*VIRULENCE, "incubation_days"), [meal], formulas=["fungus"]),
        _cohort(),
        _instant_or_slow(),
        _map(),
        _isolate(),
        Stage("first-infectious-cycle", _starting_on(9), ("first_infectious_cycle", *VIRULENCE), [sooner]),
    ]


def _prediction() -> Task:
    fall, _ = fall_and_selection(FeedingCycle(initiation_day=8, fungal_death_rate=1))
    return PredictionTask(
        "predict-slow-killer",
        say(
            "A fungus does no harm for a whole week, and then kills quickly. A mosquito picks it up at four in five "
            "meals on people. How much malaria transmission does it stop?"
        ),
        [say("Almost none"), say("About a quarter"), say("About a half"), say("More than nine tenths")],
        say("It stops {share}.", share=percent(fall, 2)),
        solution=say("The parasite is even slower than the fungus. Most females die before they are infectious."),
    )


def _first_infectious_meal(days: float) -> Task:
    meal = result(FUNGUS, "infectious_age", incubation_days=days) + 1
    return NumberTask(
        "first-infectious-meal",
        say(
            "A female picks up the parasite at her first meal. It needs **{days}** days inside her. At which meal can "
            "she first pass it on?",
            days=figure(days, 4),
        ),
        meal,
        0,
        slips={meal - 1: say("At that meal the parasite is not ready yet.")},
        hint=say("Find the first circle with a thick orange edge."),
        solution=say(
            "It is meal {meal}. She feeds every {days} days. Before that meal, she can lay {batches} batches of eggs.",
            meal=figure(meal),
            days=figure(result(FUNGUS, "cycle_days")),
            batches=figure(meal - 1),
        ),
        asks="copy",
    )


def _cohort() -> Stage:
    untreated = FeedingCycle(fungus_coverage=0).simulate()
    harmless = int(untreated.infectious_age)
    early = float(untreated.eggs_by_cycle[:harmless].sum() / untreated.lifetime_eggs)
    task = ChoiceTask(
        "eggs-before-bites",
        say(
            "Set the coverage to **0**. What share of all eggs is laid **before** the first cycle with any infectious "
            "bite?"
        ),
        [
            Option(
                say("Under a third"),
                say("Add up the first {count} bars, and compare them with the rest.", count=harmless),
                early < 1 / 3,
            ),
            Option(say("About a half"), say("The first two bars alone make more than that."), 1 / 3 <= early < 0.7),
            Option(say("More than three quarters"), say("Few females live to be old."), early >= 0.7),
        ],
        hint=say("Infectious bites start in cycle {cycle}. Look at the eggs before it.", cycle=harmless + 1),
        solution=say(
            "It is {share}. A product that kills only older females removes most of the infectious bites, and few of "
            "the eggs.",
            share=percent(early, 2),
        ),
        asks="calculate",
    )
    return Stage("cohort", FUNGUS, ("fungus_coverage", *VIRULENCE), [task])


def _instant_or_slow() -> Stage:
    outcomes = {name: fall_and_selection(FeedingCycle.preset(name)) for name in PRODUCTS}
    strongest = max(selection for _, selection in outcomes.values())
    least = math.floor(10 * min(fall for fall, _ in outcomes.values())) / 10
    task = ChoiceTask(
        "strongest-selection",
        say(
            "Press the three round buttons, and pin each. All three stop at least {share} of transmission. Which "
            "selects **most strongly** for resistance?",
            share=percent(least),
        ),
        [
            Option(
                say(FeedingCycle.presets[name].label),
                say("Its selection is {share}.", share=percent(selection, 2)),
                selection == strongest,
            )
            for name, (_, selection) in outcomes.items()
        ],
        hint=say("Each pin lists its selection. It is also the height of its point."),
        solution=say(
            "The instant chemical stops {chemical}, and the fungus stops {fungus}. For this small gain, the chemical "
            "kills young females before they lay any eggs.",
            chemical=percent(outcomes["instant"][0]),
            fungus=percent(outcomes["fungus"][0]),
        ),
        asks="copy",
    )
    controls = ("fungus_coverage", "insecticide_coverage", "insecticide_first_cycle")
    return Stage("instant-or-slow", FUNGUS, controls, [task], PRODUCTS)


def _map() -> Stage:
    fastest = FUNGUS.replace(fungal_death_rate=1000).sweep(["transmission_reduction"], initiation_day=range(1, 17))
    last = float(fastest.initiation_day[fastest.transmission_reduction >= 0.99].max())
    task = NumberTask(
        "too-late",
        say(
            "The coverage is **80%**. What is the **latest** starting day from which a fungus can still cut "
            "transmission by **99%**?"
        ),
        last,
        0,
        hint=say("Find the right edge of the darkest band in the upper map. Check it with the highest rate."),
        solution=say(
            "It is day {day}. Some females pick up the fungus two meals after the parasite. With a later start, these "
            "females live to give an infectious bite.",
            day=figure(last),
        ),
        asks="threshold",
    )
    return Stage("virulence-map", FUNGUS, (*VIRULENCE, "fungus_coverage"), [task])


def _isolate() -> Stage:
    """A fit would slow the opening of every copy of the lesson, so a test holds the right option to the data."""
    task = ChoiceTask(
        "place-the-isolate",
        say("At 80% coverage, how does Ma07 compare with the best fungus that gives the same fall in transmission?"),
        [
            Option(say("It selects as weakly as the best"), say("Compare the dot with the dashed line below it.")),
            Option(say("It selects two or three times as strongly"), say("It starts to kill too early."), True),
            Option(say("It selects ten times as strongly"), say("The gap is smaller than that.")),
        ],
        hint=say("Go straight down from the dot to the dashed line."),
        solution=say(
            "Over half of the females die in the first week, with eggs still to lay. The best fungus waits until just "
            "before they are infectious."
        ),
        asks="calculate",
    )
    return Stage("real-isolate", SurvivalSettings(assumptions="textbook"), ("fungus_coverage",), [task])


def _starting_on(day: int) -> FeedingCycle:
    return FeedingCycle(initiation_day=day, fungal_death_rate=1, first_infectious_cycle=4)


def _one_cycle_sooner(day: int) -> Task:
    usual, sooner = (
        result(_starting_on(day), "transmission_reduction", first_infectious_cycle=cycles) for cycles in (4, 3)
    )
    return NumberTask(
        "one-cycle-sooner",
        say(
            "Let this fungus start on day **{day}**. Suppose that females are infectious after **3** cycles, and not "
            "4. How many times as much transmission is then **left**?",
            day=day,
        ),
        (1 - sooner) / (1 - usual),
        0.08,
        unit=say("times"),
        slips={sooner / usual: say("That compares the two falls. Subtract each from 100% to find what is left.")},
        hint=say("Subtract each large number from 100%. Then divide one result by the other."),
        solution=say(
            "{sooner} ÷ {usual} = {ratio}. The parasite is ready sooner in hot weather. A late fungus then stops fewer "
            "infectious bites.",
            sooner=percent(1 - sooner),
            usual=percent(1 - usual),
            ratio=figure((1 - sooner) / (1 - usual), 2),
        ),
        asks="calculate",
    )
