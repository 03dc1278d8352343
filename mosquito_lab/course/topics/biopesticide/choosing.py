"""Choosing a product: what coverage, a real isolate and hot weather allow."""

from ....analysis.survival.settings import SurvivalSettings
from ....core.language import say
from ....core.text import percent
from ....models import FeedingCycle
from ...outline import Stage
from ...tasks import ChoiceTask, Option, Task, WrittenTask
from .cases import COOL_CYCLES, FUNGUS, HOT_CYCLES, VIRULENCE, fall_and_selection

HIGH_TARGET, LOW_COVERAGE = 0.99, 0.5
SEASONAL_TARGET = 0.9


def fungus_map() -> Stage:
    fastest = FeedingCycle(fungus_coverage=LOW_COVERAGE, initiation_day=1, fungal_death_rate=1000)
    places = {"coverage": percent(LOW_COVERAGE), "target": percent(HIGH_TARGET)}
    task = ChoiceTask(
        "faster-is-not-enough",
        say(
            "A district can reach only **{coverage}** coverage. A seller says: “Buy a faster fungus, and transmission "
            "will still fall by {target}.” What is wrong?",
            **places,
        ),
        [
            Option(
                say("A faster fungus stops less transmission than a slow one."),
                say("A faster fungus stops more. But look at where the gain ends."),
            ),
            Option(
                say("A faster fungus must also start on day 1 to do this."),
                say("Try day 1 with the highest rate. At this coverage, it still misses the target."),
            ),
            Option(
                say("Resistance would stop a faster fungus from the first day."),
                say("Resistance takes time to spread. The target is missed even with no resistance."),
            ),
            Option(
                say("Some females never touch the fungus before they are infectious."),
                say("No speed of killing can stop a female that the fungus does not reach."),
                True,
            ),
        ],
        hint=say("Lower the coverage. Then press the top left corner of a map, which is the fastest fungus."),
        solution=say(
            "At {coverage} coverage, even a fungus that kills at once stops only {fall} of transmission. The district "
            "needs more coverage to reach {target}.",
            fall=percent(fall_and_selection(fastest)[0]),
            **places,
        ),
        asks="flaw",
    )
    return Stage("fungus-map", FUNGUS, (*VIRULENCE, "fungus_coverage"), [task])


def isolate_in_cages() -> Stage:
    task = ChoiceTask(
        "why-above-the-best",
        say(
            "The second plot shows that Ma07 gives quite strong selection for resistance. What in the first plot "
            "causes most of this selection?"
        ),
        [
            Option(
                say("Many females die in the first week."),
                say("These females had eggs still to lay, and they were not yet infectious."),
                True,
            ),
            Option(
                say("A few females are alive at the end."),
                say("These survivors can pass on malaria. But they keep laying eggs, so they make selection weaker."),
            ),
            Option(
                say("Some females in the control cages die."),
                say("Those deaths are not caused by the fungus. The analysis has already removed them."),
            ),
            Option(
                say("Few females die in the first three days."),
                say("That delay lets them lay a batch of eggs. It makes selection weaker."),
            ),
        ],
        hint=say("Which deaths take the most eggs? Compare the curve with the fungus that you designed."),
        solution=say(
            "Ma07 kills sooner than is needed to stop the parasite. A fungus that waited longer, and then killed fast, "
            "would stop as many bites and take fewer eggs."
        ),
        asks="why",
    )
    return Stage("isolate-in-cages", SurvivalSettings(assumptions="textbook"), ("fungus_coverage",), [task])


def hot_season() -> Stage:
    start = FeedingCycle(initiation_day=11, fungal_death_rate=2, first_infectious_cycle=HOT_CYCLES)
    found = {day: fall_and_selection(start.replace(initiation_day=day)) for day in (2, 5, 8, 11)}
    best = min((day for day, (fall, _) in found.items() if fall >= SEASONAL_TARGET), key=lambda day: found[day][1])

    def option(day: int) -> Option:
        fall, selection = found[day]
        places = {"fall": percent(fall), "selection": percent(selection)}
        if day == best:
            feedback = say("It stops {fall} in the hot season, and its selection is {selection}.", **places)
        elif fall < SEASONAL_TARGET:
            feedback = say("In the hot season it stops only {fall}. Many females bite before it kills them.", **places)
        else:
            feedback = say("It stops enough, but its selection is {selection}. Another is lower.", **places)
        return Option(say("The one that starts on day {day}", day=day), feedback, day == best)

    task = ChoiceTask(
        "fungus-for-both-seasons",
        say(
            "Four fungi start to kill on days **2**, **5**, **8** and **11**. Which stops at least {target} of "
            "transmission in both seasons, with the lowest selection?",
            target=percent(SEASONAL_TARGET),
        ),
        [option(day) for day in found],
        hint=say("First remove any fungus that fails in one season. Then compare the selection of the others."),
        solution=say(
            "In the hot season a female is infectious after {hot} cycles, and not {cool}. The fungus must kill before "
            "then. So plan for the fastest parasite, and choose the latest fungus that still works.",
            hot=HOT_CYCLES,
            cool=COOL_CYCLES,
        ),
        asks="plan",
    )
    return Stage("hot-season", start, ("initiation_day",), [task])


def new_case() -> Task:
    return ChoiceTask(
        "kills-only-carriers",
        say(
            "A new fungus kills as fast as the old one, but only in females that carry the malaria parasite. Few "
            "females carry it. What do you expect, compared with the old fungus?"
        ),
        [
            Option(
                say("It stops much less transmission, and resistance comes later."),
                say("It kills few females. But which females give the infectious bites?"),
            ),
            Option(
                say("It stops about as much transmission, and resistance comes later."),
                say("It kills the females that could infect people. All the others keep their eggs."),
                True,
            ),
            Option(
                say("It stops about as much transmission, and resistance comes sooner."),
                say("Most females now lose no eggs. So a resistant female gains very little."),
            ),
            Option(
                say("It stops much less transmission, and resistance comes sooner."),
                say("Every female that could infect people is still at risk. And most females now lose no eggs."),
            ),
        ],
        hint=say("Ask two questions. How many infectious bites does it remove? How many eggs does it take?"),
        solution=_carriers_solution(),
        asks="new case",
    )


def _carriers_solution() -> str:
    old_fall, old = fall_and_selection(FUNGUS)
    new_fall, new = fall_and_selection(FUNGUS.replace(virulence_without_malaria=0))
    return say(
        "In the model, the old fungus stops {old_fall} of transmission, and the new one stops {new_fall}. Selection "
        "falls from {old} to {new}. But people would notice almost no fall in bites.",
        old_fall=percent(old_fall),
        new_fall=percent(new_fall),
        old=percent(old, 2),
        new=percent(new, 2),
    )


def recommendation() -> Task:
    return WrittenTask(
        "recommendation",
        say(
            "A funder wants to stop work on a fungus, because it takes over a week to kill. Write two sentences of "
            "advice. Then name one thing that could change your advice. Say what is different in a much hotter "
            "district."
        ),
        [
            say("Did you compare the time to kill with the time that the parasite needs?"),
            say("Did you say how the eggs that remain slow down resistance?"),
            say("Did you name low coverage, or a faster parasite, as a risk?"),
        ],
        hint=say("Think of the day of death, the useful life, and the hot season."),
        solution=say(
            "Keep the fungus, because a female that dies before she is infectious passes on no malaria. She still lays "
            "most of her eggs, so resistance spreads slowly. My advice would change if coverage were low. In a hotter "
            "district the parasite is ready sooner, so a faster fungus would be safer."
        ),
    )
