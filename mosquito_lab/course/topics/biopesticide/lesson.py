"""The stages and tasks of the biopesticide lesson. Every result in the text comes from the models."""

import math

from ....analysis.examples import example
from ....analysis.survival.fit import fit_survival
from ....analysis.survival.settings import SurvivalSettings
from ....core.text import beside, figure, percent
from ....models import FeedingCycle, ResistanceSpread
from ...goals import GoalTask, lowest_setting, result
from ...outline import Outline, Stage
from ...tasks import ChoiceTask, NumberTask, Option, PredictionTask, Task, Verdict, WrittenTask, varied

_FUNGUS, _RACE = FeedingCycle(), ResistanceSpread(periods=400)
_VIRULENCE = ("initiation_day", "fungal_death_rate")
_PRODUCTS = tuple(FeedingCycle.presets)


def _both(model: FeedingCycle) -> tuple[float, float]:
    return result(model, "transmission_reduction"), result(model, "selection_coefficient")


def build() -> Outline:
    return Outline(
        [
            _prediction(),
            _timeline(),
            _cohort(),
            _instant_or_slow(),
            _design(),
            _map(),
            _race(),
            _evolution_proof(),
            _isolate(),
            _first_infectious_cycle(),
            Stage("your-file", SurvivalSettings(), ("fungus_coverage", "first_infectious_cycle")),
            _recommendation(),
            Stage("sandbox", _RACE, presets=_PRODUCTS),
        ]
    )


def _prediction() -> Task:
    reduction, _ = _both(FeedingCycle(initiation_day=8, fungal_death_rate=1))
    return PredictionTask(
        "predict-slow-killer",
        "A fungus does nothing for a whole week, and then kills quickly. Four in five meals on people expose a "
        "mosquito to it. How much malaria transmission does it stop?",
        ["Almost none", "About a quarter", "About a half", "More than nine tenths"],
        f"It stops {percent(reduction, 2)}.",
        solution="The parasite is slower still. Death need only come before she is infectious.",
    )


def _timeline() -> Stage:
    task = varied(_first_infectious_meal, _FUNGUS.incubation_days, (8, 10, 13, 16, 19))
    return Stage("timeline", _FUNGUS, (*_VIRULENCE, "incubation_days"), [task])


def _first_infectious_meal(days: float) -> Task:
    meal = result(_FUNGUS, "infectious_age", incubation_days=days) + 1
    return NumberTask(
        "first-infectious-meal",
        f"She catches malaria at her first meal, and the parasite needs **{days:g}** days. At which meal can she "
        "first pass it on?",
        meal,
        0,
        slips={meal - 1: "At that meal the parasite is not quite ready."},
        hint="Find the first filled circle.",
        solution=f"Meal {meal:g}. She feeds every "
        f"{figure(result(_FUNGUS, 'cycle_days'))} days. By then she could have laid {meal - 1:g} batches of eggs.",
    )


def _cohort() -> Stage:
    untreated = FeedingCycle(fungus_coverage=0).simulate()
    harmless = int(untreated.infectious_age)
    early = float(untreated.eggs_by_cycle[:harmless].sum() / untreated.lifetime_eggs)
    task = ChoiceTask(
        "eggs-before-bites",
        "Set the coverage to **0**. What share of all eggs is laid **before** the first cycle with any infectious "
        "bite?",
        [
            Option(
                "Under a third", f"Add up the first {harmless} bars, and compare them with the rest.", early < 1 / 3
            ),
            Option("About a half", "The first two bars alone make more than that.", 1 / 3 <= early < 0.7),
            Option("More than three quarters", "Few females live to be old.", early >= 0.7),
        ],
        hint=f"Infectious bites start in cycle {harmless + 1}. A rough look at the upper bars is enough.",
        solution=f"{percent(early, 2)}. A product that kills only older females takes most of the bites, and few of "
        "the eggs.",
    )
    return Stage("cohort", _FUNGUS, ("fungus_coverage", *_VIRULENCE), [task])


def _instant_or_slow() -> Stage:
    outcomes = {name: _both(FeedingCycle.preset(name)) for name in _PRODUCTS}
    strongest = max(selection for _, selection in outcomes.values())
    least = math.floor(10 * min(reduction for reduction, _ in outcomes.values())) / 10
    task = ChoiceTask(
        "strongest-selection",
        f"Try the three round buttons, and pin each. All three stop at least {percent(least)} of transmission. Which "
        "selects **most strongly** for resistance?",
        [
            Option(
                FeedingCycle.presets[name].label, f"Its selection is {percent(selection, 2)}.", selection == strongest
            )
            for name, (_, selection) in outcomes.items()
        ],
        hint="Each pin lists its selection. It is also the height of its point.",
        solution=f"The instant chemical stops {percent(outcomes['instant'][0])} and the fungus "
        f"{percent(outcomes['fungus'][0])}. That last bit of control is paid for by killing young females, who "
        "have all their eggs to lose.",
    )
    return Stage(
        "instant-or-slow",
        _FUNGUS,
        ("fungus_coverage", "insecticide_coverage", "insecticide_first_cycle"),
        [task],
        _PRODUCTS,
    )


def _design() -> Stage:
    best, allowed = _FUNGUS.frontier([0.9]).iloc[0], 0.17

    def judge(model: FeedingCycle) -> Verdict:
        reduction, selection = _both(model)
        passed = reduction >= 0.9 and selection <= allowed
        return Verdict(
            passed,
            f"{'Reached' if passed else 'Not yet'}: a fall of {beside(reduction, [0.9])}, with selection of "
            f"{beside(selection, [allowed])}.",
        )

    goal = GoalTask(
        "gentle-fungus",
        "Design a fungus that cuts transmission by at least **90%**, with selection of no more than "
        f"**{percent(allowed)}**.",
        _FUNGUS,
        {
            "initiation_day": float(best.initiation_day),
            "fungal_death_rate": round(float(best.fungal_death_rate) + 0.02, 2),
        },
        judge,
        targets=[0.9, allowed],
        hint="Make it start later, and then kill just fast enough.",
        solution=f"The least that these two sliders allow is {percent(best.selection_coefficient)}: start on day "
        f"{best.initiation_day:g}, at {figure(best.fungal_death_rate, 2)} a day. It strikes hard, hours before her "
        "first infectious bite. That works only if the parasite is as slow as we assume.",
    )
    return Stage("design-a-fungus", _FUNGUS, _VIRULENCE, [goal])


def _map() -> Stage:
    last = _FUNGUS.virulence_needed(0.99, range(1, 17)).query("reachable").iloc[-1]
    task = NumberTask(
        "too-late",
        "At **80%** coverage, what is the **latest** starting day from which a fungus can still cut transmission by "
        "**99%**?",
        last.initiation_day,
        0,
        hint="Find the right-hand edge of the darkest band. Check it with the fastest kill.",
        solution=f"Day {last.initiation_day:g}. Any later, and females that pick up the fungus two meals after "
        "the parasite live to bite, however fast it then kills. Lower the coverage to 50%, and that band vanishes.",
    )
    return Stage("virulence-map", _FUNGUS, (*_VIRULENCE, "fungus_coverage"), [task])


def _race() -> Stage:
    fungus, chemical = (result(_RACE.adopt(_RACE.presets[name]), "useful_life_days") for name in ("fungus", "instant"))
    task = NumberTask(
        "outlast-the-chemical",
        "From Reset, how many times longer does the fungus stay useful than the instant chemical?",
        fungus / chemical,
        unit="times",
        slips={fungus: "That is the fungus's life in days. Divide it by the chemical's."},
        hint="Note the large number, press “Instant chemical”, and divide.",
        solution=f"{figure(fungus)} ÷ {figure(chemical)} = {figure(fungus / chemical, 2)}. Trust the order more than "
        "the days. The ratio hardly depends on how rare resistance is at first, but grows if it is recessive.",
    )
    return Stage("resistance-race", _RACE, ("fungus_coverage", "initiation_day", "dominance"), [task], _PRODUCTS)


def _evolution_proof() -> Stage:
    goal = varied(_cost_that_stops, _RACE.initiation_day, (3, 4, 6, 7, 8, 9))
    return Stage("evolution-proof", _RACE, ("resistance_egg_cost", "resistance_death_cost", "initiation_day"), [goal])


def _cost_that_stops(day: float) -> Task:
    return lowest_setting(
        "evolution-proof",
        f"Resistance often has a price. With a fungus that starts on day **{day:g}**, find the lowest **loss of "
        "eggs** that stops resistance spreading.",
        scenario=_RACE.replace(initiation_day=day),
        parameter="resistance_egg_cost",
        output="selection_coefficient",
        target=0,
        hint="Check the starting day. Then raise the first slider until selection falls to 0.",
        why="The cost must match the selection. So the gentler the product, the smaller the cost that makes it "
        "evolution-proof.",
    )


def _isolate() -> Stage:
    found = fit_survival(example("fungus-ma07"), assumptions="textbook").ranking().iloc[0]
    best = _FUNGUS.frontier([found.transmission_reduction]).iloc[0]
    excess = found.selection_coefficient / best.selection_coefficient
    task = ChoiceTask(
        "place-the-isolate",
        "At 80% coverage, how does Ma07 compare with the best fungus that gives the same fall in transmission?",
        [
            Option("It is as gentle as the best", "Compare the dot with the dashed line below it.", excess < 1.2),
            Option("It selects two or three times as strongly", "It starts to kill too early.", 1.2 <= excess < 4),
            Option("It selects ten times as strongly", "The gap is smaller than that.", excess >= 4),
        ],
        hint="Go straight down from the dot to the dashed line.",
        solution=f"Its selection is {percent(found.selection_coefficient, 2)}, where an ideal fungus, killing within "
        f"hours on day {best.initiation_day:g}, would give {percent(best.selection_coefficient, 2)}. Half of the "
        f"females are dead by day {found.median_days:g}, with eggs still to lay.",
    )
    return Stage("real-isolate", SurvivalSettings(assumptions="textbook"), ("fungus_coverage",), [task])


def _starting_on(day: int) -> FeedingCycle:
    return FeedingCycle(initiation_day=day, fungal_death_rate=1, first_infectious_cycle=4)


def _first_infectious_cycle() -> Stage:
    start, task = _starting_on(9), varied(_one_cycle_sooner, 9, (7, 8, 10, 11))
    return Stage("first-infectious-cycle", start, ("first_infectious_cycle", *_VIRULENCE), [task])


def _one_cycle_sooner(day: int) -> Task:
    ours, theirs = (
        result(_starting_on(day), "transmission_reduction", first_infectious_cycle=cycles) for cycles in (4, 3)
    )
    return NumberTask(
        "one-cycle-sooner",
        f"Let this fungus start on day **{day}**. If females were infectious after **3** cycles and not 4, how many "
        "times as much transmission would be **left**?",
        (1 - theirs) / (1 - ours),
        0.08,
        unit="times",
        slips={theirs / ours: "That compares the falls. Compare what is left: 100% less each."},
        hint="Take each large number from 100%, then divide.",
        solution=f"{percent(1 - theirs)} ÷ {percent(1 - ours)} = {figure((1 - theirs) / (1 - ours), 2)}. The later a "
        "fungus acts, the more points of control it loses if the parasite is quicker, as it is in the heat.",
    )


def _recommendation() -> Task:
    return WrittenTask(
        "recommendation",
        "A funder wants to drop an isolate because it takes over a week to kill. Write two sentences of advice. Then "
        "name one assumption that could reverse it, and say what would change in a much hotter district.",
        [
            "Did you compare the time to kill with the parasite's incubation?",
            "Did you mention selection for resistance?",
            "Did you name coverage, or the first infectious cycle, as a risk?",
        ],
        hint="Think of the timeline, the race, and the last plot.",
        solution="Keep it: a female that dies before she is infectious transmits nothing, and sparing her eggs slows "
        "resistance. It needs high coverage, and it will not stop nuisance biting. This assumes that the parasite "
        "takes four cycles. Where it is hotter the parasite is faster, so a quicker isolate would be safer.",
    )
