"""The stages and tasks of the integrated-control lesson. Every result in the text comes from the model."""

import functools

from ....core.solvers import find_root
from ....core.text import beside, figure, percent
from ....models import ControlPlanner, IntegratedControl
from ....models.integrated_control.equations import MEASURES
from ...goals import GoalTask, lowest_setting, result
from ...outline import Outline, Stage
from ...tasks import ChoiceTask, NumberTask, Option, PredictionTask, Task, Verdict, WrittenTask, varied

LEVELS = tuple(MEASURES.values())
_SPECIES = ("gambiae", "arabiensis")
_START = IntegratedControl(days=120)


def _females(model: IntegratedControl = _START, /, **changes: float) -> float:
    return result(model, "long_run_females", **changes)


def _old(model: IntegratedControl = _START, /, **changes: float) -> float:
    return result(model, "long_run_old_females", **changes)


def build() -> Outline:
    return Outline(
        [
            _prediction(),
            _life_cycle(),
            _one_tool(),
            _old_females(),
            _pairs(),
            _nets_with_spray(),
            _partner(),
            Stage("all-combinations", IntegratedControl.preset("all-measures"), LEVELS, presets=_SPECIES),
            _spend(),
            _planner(),
            _recommendation(),
            Stage("sandbox", IntegratedControl(net_coverage=0.8, net_start_day=30), presets=_SPECIES),
        ]
    )


def _prediction() -> Task:
    def level_that_halves(name: str) -> float:
        return find_root(lambda level: _females(**{name: level}) - 500, 0, 1) or 0

    halving = {name: level_that_halves(name) for name in ("net_coverage", "larvicide_coverage")}
    return PredictionTask(
        "predict-two-tools",
        "Nets alone would halve the number of mosquitoes. So would larvicide alone. What is left with both?",
        ["None", "A little under a quarter", "Exactly a quarter", "Still a half"],
        f"{percent(_females(**halving) / 1000, 2)} is left.",
        solution="The second tool acts only on what the first leaves, so half of a half is a fair first guess. But "
        "tools also help or hinder each other, as you will see.",
    )


def _life_cycle() -> Stage:
    goal = varied(_thin_with_nets, 500, (400, 450, 550, 600, 650, 700))
    return Stage("life-cycle", _START, LEVELS, [goal])


def _thin_with_nets(target: int) -> Task:
    return lowest_setting(
        "halve-with-nets",
        f"With **nets alone**, find the lowest net use that brings 1000 females down to **{target}** or fewer.",
        scenario=_START,
        parameter="net_coverage",
        output="long_run_females",
        target=target,
        hint="Leave the other three sliders at 0.",
        why="Nets cut egg laying sharply, yet pupae hardly fall: with less crowding, more larvae survive.",
    )


def _one_tool() -> Stage:
    start = _START.replace(net_coverage=0.4, net_start_day=20, spray_start_day=60)
    task = varied(_killed_per_attempt, 0.8, (0.3, 0.5, 0.6, 0.7, 0.9))
    return Stage(
        "one-tool", start, ("net_coverage", "spray_coverage", "net_start_day", "spray_start_day"), [task], _SPECIES
    )


def _killed_per_attempt(users: float) -> Task:
    fed, repelled, killed = _START.replace(net_coverage=users).sweep(["attempt_fate"]).attempt_fate.values.tolist()
    return NumberTask(
        "killed-per-attempt",
        f"For *An. gambiae* with **{percent(users)}** net use and no spray, what share of attempts to feed end in "
        "**death**?",
        100 * killed,
        unit="%",
        slips={100 * (1 - fed): "That includes those that are only repelled. They live to try again."},
        hint="Read the last bar of the lower plot.",
        solution=f"{percent(killed)} die, {percent(repelled)} are repelled and {percent(fed)} feed. A repelled female "
        "tries again, and runs the same risk again.",
    )


def _old_females() -> Stage:
    nets, pools = ({name: 0.8} for name in ("net_coverage", "larvicide_coverage"))
    fewer, younger = _females(**pools) < _females(**nets), _old(**pools) < _old(**nets)
    task = ChoiceTask(
        "larvicide-or-nets",
        "Compare **80% nets** alone with **80% larvicide** alone. Which is true?",
        [
            Option(
                "Larvicide leaves fewer females, and fewer old ones",
                "Compare the large numbers again.",
                fewer and younger,
            ),
            Option(
                "Larvicide leaves fewer females, but more old ones", "It thins every age alike.", fewer and not younger
            ),
            Option("Nets leave fewer females", "Read the line under the large number.", not fewer),
        ],
        hint="Set nets to 80% and pin. Then set nets to 0 and larvicide to 80%.",
        solution=f"Larvicide leaves {figure(_females(**pools))} females, {figure(_old(**pools), 2)} of them old. Nets "
        f"leave {figure(_females(**nets))}, but only {figure(_old(**nets), 2)} old, because the risk comes again at "
        "every meal.",
    )
    return Stage("old-females", _START, ("net_coverage", "larvicide_coverage", "bait_feeding_rate"), [task])


def _pairs() -> Stage:
    start = IntegratedControl.preset("all-measures")
    table = start.combinations()
    nets, pools, both = table.females[["nets", "larvicide", "nets + larvicide"]]
    product = table.females_if_independent["nets + larvicide"]
    number = NumberTask(
        "multiply-the-effects",
        f"Alone, nets leave {figure(nets)} of 1000 females and larvicide leaves {figure(pools)}. If the two acted "
        "independently, how many would they leave together?",
        product,
        unit="females",
        slips={both: "That is what the model gives. Work out the product of the two shares."},
        hint="Turn each into a share of 1000, and multiply.",
        solution=f"1000 × {figure(nets / 1000)} × {figure(pools / 1000)} = {figure(product, 2)}. The model leaves "
        f"only {figure(both, 2)}: with eggs already scarce, crowding has less slack to give back.",
    )
    shortfall = (table.females / table.females_if_independent)[["nets + larvicide", "nets + spray", "larvicide + bait"]]
    reasons = (
        "This pair beats its product.",
        "Both wait at the same meal, so each gets in the other's way.",
        "This pair beats its product.",
    )
    choice = ChoiceTask(
        "worst-pair",
        "From Reset, which of these pairs does **worse** than the product of its single effects?",
        [
            Option(pair.capitalize(), why, shortfall[pair] > 1)
            for pair, why in zip(shortfall.index, reasons, strict=True)
        ],
        hint="Look for a bar that rises above its dashes.",
        solution=f"Nets and spray leave {figure(shortfall['nets + spray'], 2)} times what independence would. Any "
        "two tools that kill adults overlap. Larvicide acts at another stage, yet it need not be the best partner: "
        f"with nets it leaves {figure(table.old_females['nets + larvicide'], 2)} old females, and bait leaves "
        f"{figure(table.old_females['nets + bait'], 2)}.",
    )
    return Stage("pairs", start, LEVELS, [number, choice], _SPECIES)


def _nets_with_spray() -> Stage:
    start = IntegratedControl.preset("arabiensis", spray_coverage=0.8)
    task = varied(functools.partial(_backfire, start), 0.8, (0.4, 0.5, 0.6, 0.7, 0.9, 1.0))
    return Stage("nets-with-spray", start, ("net_coverage", "spray_coverage", "net_repelled"), [task], _SPECIES)


def _backfire(start: IntegratedControl, users: float) -> Task:
    alone, both = _females(start), _females(start, net_coverage=users)
    before, after = (percent(result(start, "long_run_relative_capacity", net_coverage=it), 2) for it in (0, users))
    return NumberTask(
        "nets-backfire",
        f"*An. arabiensis* faces **80%** spraying. Add **{percent(users)}** net use. By how many does the number of "
        "females **rise**?",
        both - alone,
        unit="females",
        slips={both: "That is the new total. Take away the number with spray alone."},
        hint="Note the large number, then move the first slider.",
        solution=f"From {figure(alone)} to {figure(both)}. These nets kill few *An. arabiensis*, and turn away some "
        "that the spray would have killed. More mosquitoes need not mean more malaria: fewer meals come from people, "
        f"so vectorial capacity goes from {before} of its untreated value to {after}.",
    )


def _partner() -> Stage:
    start = IntegratedControl(net_coverage=0.8)
    goal = lowest_setting(
        "bait-beats-spray",
        "For *An. gambiae* with **80%** net use, find the lowest feeding rate at which bait leaves fewer old females "
        "than **80%** spraying would.",
        scenario=start,
        parameter="bait_feeding_rate",
        output="long_run_old_females",
        target=_old(start, spray_coverage=0.8),
        hint="Raise the feeding rate until the dot passes below the dashed line.",
        why="That is well under the 0.5 a day or so estimated for the first Mali trial, but above what some later "
        "trials found.",
    )
    return Stage("bait-or-spray", start, ("bait_feeding_rate", "net_coverage", "age_effect"), [goal], _SPECIES)


def _spend() -> Stage:
    planner = ControlPlanner()
    best = planner.best()
    nets, spray, pools, bait = (figure(planner.cost_of(IntegratedControl(**{level: 0.1}))) for level in LEVELS)
    start, target = IntegratedControl(), round(1.25 * _old(best))

    def judge(model: IntegratedControl) -> Verdict:
        cost, old = planner.cost_of(model), _old(model)
        if cost > planner.budget + 1e-9:
            return Verdict(
                False, f"That costs {beside(cost, [planner.budget], '')} units, and you have {figure(planner.budget)}."
            )
        if max(model.net_coverage, model.spray_coverage, model.larvicide_coverage) > planner.highest_coverage:
            return Verdict(False, f"No tool can cover more than {percent(planner.highest_coverage)}.")
        return Verdict(
            old <= target,
            f"{'Reached' if old <= target else 'Not yet'}: {beside(old, [target], '')} old females are left.",
        )

    goal = GoalTask(
        "spend-the-budget",
        f"You have **{figure(planner.budget)} units**, and no tool can cover more than "
        f"{percent(planner.highest_coverage)}. Leave at most **{target}** old females. Each 10% of cover costs "
        f"{nets} for nets, {spray} for spray and {pools} for larvicide. Each 0.1 a day of bait costs {bait}.",
        start,
        {level: getattr(best, level) for level in LEVELS},
        judge,
        targets=[target],
        hint="Buy the cheapest tool first. Give it a partner that acts at another stage.",
        solution=f"Nets at {percent(best.net_coverage)}, spray at {percent(best.spray_coverage)}, larvicide at "
        f"{percent(best.larvicide_coverage)} and bait at {figure(best.bait_feeding_rate)} a day leave "
        f"{figure(_old(best))}.",
    )
    return Stage("spend-a-budget", start, LEVELS, [goal])


def _planner() -> Stage:
    start = ControlPlanner()
    cheap = start.replace(bait_cost=5)
    best = cheap.best()
    spent = {
        name: cheap.cost_of(IntegratedControl(**{level: getattr(best, level)})) for name, level in MEASURES.items()
    }
    partner = max(("spray", "larvicide", "bait"), key=spent.__getitem__)
    task = ChoiceTask(
        "cheaper-bait",
        "From Reset, let the cost of bait fall to **5**. After nets, which tool now gets the most money?",
        [
            Option("Spray", "It overlaps too much with nets.", partner == "spray"),
            Option("Larvicide", "It is a good partner, but check the new mix.", partner == "larvicide"),
            Option("Bait", "The best partner depends on prices as much as on biology.", partner == "bait"),
        ],
        hint="The best mix is written under the large number.",
        solution=f"The share of old females left falls from {percent(result(start, 'left'), 2)} to "
        f"{percent(result(cheap, 'left'), 2)}. Now type in the costs and budget of your own programme.",
    )
    return Stage(
        "planner",
        start,
        ("budget", "net_cost", "spray_cost", "larvicide_cost", "bait_cost", "target"),
        [task],
        _SPECIES,
    )


def _recommendation() -> Task:
    return WrittenTask(
        "recommendation",
        "A programme has 80% net use, and can afford one more tool. Write two sentences of advice. Then name one "
        "assumption that could reverse it, and say what would change where *An. arabiensis* is the main vector.",
        [
            "Did you judge by old females, and not only by all females?",
            "Did you say at which stage of life the partner acts?",
            "Did you name a cost, a coverage or a feeding rate that you are unsure of?",
        ],
        hint="Use the pairs, and the feeding rate at which bait overtook spray.",
        solution="Add larvicide where pools can be found, because it acts at another stage. Or add bait, if a dye "
        "trial shows that feeding is above the rate at which it overtook spray. Spray wins if most pools are missed "
        "and feeding on bait is rare. Against An. arabiensis nets do less, so the partner matters even more.",
    )
