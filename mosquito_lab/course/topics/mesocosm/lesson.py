"""The stages and tasks of the mesocosm lesson. Every result in the text comes from the model."""

from typing import Any

import numpy as np

from ....analysis.mesocosm.beliefs import CROWDING_PRIOR
from ....analysis.mesocosm.settings import MesocosmSettings
from ....core.chance import steady_random
from ....core.model import Settings, Values
from ....core.parameters import YOUR_CHOICE, flag, integer
from ....core.solvers import find_root
from ....core.text import beside, figure, percent
from ....models import Mesocosm
from ....models.mesocosm.equations import ARMS, effect_for
from ...goals import GoalTask, result
from ...outline import Outline, Stage
from ...tasks import ChoiceTask, NumberTask, Option, PredictionTask, Task, Verdict, WrittenTask, varied

_START = Mesocosm()
SIMULATED_FIT = {"assumptions": "textbook", "priors": {"density_dependence": CROWDING_PRIOR}}
"""The tasks ask about the paper's model, which made the counts. Its own prior for crowding would not converge."""


class _Experiment(Settings):
    # fmt: off
    experiment = integer(
        1, bounds=(1, 9999), slider=(1, 20, 1), unit="", label="Simulated experiment",
        doc="Each number has its own hidden effects, starting numbers and luck.", **YOUR_CHOICE)
    chambers = integer(
        2, bounds=(1, 6), slider=(1, 4, 1), unit="chambers", label="Chambers in each arm",
        doc="There are four arms.", **YOUR_CHOICE)
    larval_sampling_weeks = Mesocosm.reuse("larval_sampling_weeks", bounds=(1, 4))
    adult_sampling_weeks = Mesocosm.reuse("adult_sampling_weeks", bounds=(1, 8), softbounds=(1, 8))
    reveal = flag(False, label="Reveal the truth", doc="Shows the values that made the counts.", **YOUR_CHOICE)
    # fmt: on


def hidden_truth(settings: Any) -> Mesocosm:
    nets, ivermectin, size = (
        steady_random(settings.experiment).uniform([1.5, 0.4, 0.5], [3, 0.9, 1.2]).round(2).tolist()
    )
    return Mesocosm(
        net_survival_effect=nets,
        ivermectin_fecundity_effect=ivermectin,
        initial_numbers=[round(size * number) for number in (1000, 500, 500, 100)],
        adult_count_variance=1,
        larval_sampling_weeks=settings.larval_sampling_weeks,
        adult_sampling_weeks=settings.adult_sampling_weeks,
        seed=settings.experiment,
        **{f"{arm}_chambers": settings.chambers for arm in ARMS},
    )


def _daughters(model: Mesocosm = _START, /, condition: str = "nets", **changes: Any) -> float:
    return float(model.replace(**changes).sweep(["reproduction_number"]).reproduction_number.sel(condition=condition))


def _effect(kind: str, cut: float) -> float:
    return float(effect_for(kind, Values(**_START.values()), cut))


def build() -> Outline:
    return Outline(
        [
            _prediction(),
            _counts_and_truth(),
            _identical_chambers(),
            _why_nets_fail(),
            _adding_tools(),
            _elimination(),
            _hidden_truth(),
            _smaller_experiment(),
            Stage("your-file", MesocosmSettings(), ("assumptions", "published")),
            _recommendation(),
            Stage("sandbox", _START),
        ]
    )


def _prediction() -> Task:
    runs = _START.replace(replicates=100).sweep(["adult_catch", "adults"]).sel(chamber=[1, 2, 3], week=slice(10, 40, 2))
    fell = runs.adult_catch.diff("week") < 0
    misled = float((fell & (runs.adults.diff("week") >= 0)).sum() / fell.sum())
    return PredictionTask(
        "predict-lower-catch",
        "In an untreated chamber, this catch is lower than the last. How often has the number of mosquitoes not "
        "fallen at all?",
        ["Never", "About one time in a hundred", "About one time in six", "More often than not"],
        f"In {percent(misled, 2)} of such cases, in a hundred simulated experiments.",
        solution="A catch is a small sample. It moves by chance, as well as with the population.",
    )


def _counts_and_truth() -> Stage:
    adults = (
        _START.replace(deterministic=True)
        .sweep(["adults", "adult_catch"], adult_catchability=[0.15, 0.05])
        .sel(chamber=1, week=40)
    )
    (usual, gentle), catches = adults.adults.values, adults.adult_catch.values
    number = varied(_behind_the_catch, 30, (18, 21, 24, 27, 33, 36, 42, 48))
    choice = ChoiceTask(
        "a-poorer-collector",
        "Tick **No chance at all**. Then let a poorer collector take **5%** of the adults. What happens by week 40?",
        [
            Option(
                "The catch and the population both fall",
                "Follow the blue line.",
                catches[1] < catches[0] and gentle < usual,
            ),
            Option(
                "The catch falls, and the population rises",
                "Fewer are removed.",
                catches[1] < catches[0] and gentle > usual,
            ),
            Option("Neither changes", "Read the large number again.", catches[1] >= catches[0]),
        ],
        hint="Pin the plot before you move the slider.",
        solution=f"The catch falls from {catches[0]:.0f} to {catches[1]:.0f}, while the population rises from "
        f"{usual:.0f} to {gentle:.0f}. A catch mixes numbers with catchability.",
    )
    return Stage("counts-and-truth", _START, ("adult_catchability", "seed", "deterministic"), [number, choice])


def _behind_the_catch(caught: int) -> Task:
    share = _START.adult_catchability
    luck = 1.96 * np.sqrt(caught * (1 - share))
    return NumberTask(
        "behind-the-catch",
        f"A catch takes **{percent(share)}** of the females. You catch **{caught}**. About how many were in the "
        "chamber?",
        caught / share,
        unit="females",
        slips={caught * share: "That multiplies. The catch is the smaller number, so divide."},
        hint=f"{caught} is {percent(share)} of what?",
        solution=f"{caught} ÷ {share}. By chance alone, the same chamber could as well have given "
        f"{caught - luck:.0f} or {caught + luck:.0f}.",
    )


def _identical_chambers() -> Stage:
    def spread(**changes: float) -> float:
        counts = _START.replace(replicates=60, **changes).sweep(["larval_count"]).larval_count
        return float(counts.sel(chamber=[1, 2, 3], week=40).std())

    ratio = spread(larval_noise=0, adult_noise=0) / spread()
    task = ChoiceTask(
        "no-good-or-bad-weeks",
        "Roll the dice a few times. Then set both kinds of **good and bad weeks** to 0, and roll again. What happens?",
        [
            Option(
                "The chambers become identical", "Births, deaths and counts are still matters of chance.", ratio < 0.01
            ),
            Option(
                "They differ less, but still differ", "Individuals still live and die by chance.", 0.01 <= ratio < 0.8
            ),
            Option("They differ as much as before", "Compare the gaps between the lines.", ratio >= 0.8),
        ],
        hint="Watch the gaps between the three lines.",
        solution=f"The spread between chambers shrinks to about {percent(ratio, 1)} of what it was. A treated chamber "
        "must differ by more than identical ones do, which is why experiments need replicates.",
    )
    return Stage("identical-chambers", _START, ("seed", "larval_noise", "adult_noise"), [task])


def _why_nets_fail() -> Stage:
    strongest = _daughters(net_survival_effect=_effect("survival", 0.99))
    number = NumberTask(
        "perfect-nets",
        "Push the nets' **cut in survival** to the top, so that almost no adult lives a second week. How many "
        "daughters does a female still leave?",
        strongest,
        0.015,
        hint="Move only the first slider.",
        solution=f"{figure(strongest)}, against {figure(_daughters(condition='none'))} with no nets. "
        f"{percent(1 - _START.adult_survival)} of females died within a week anyway, and each lays before she meets "
        "that week's risk.",
    )
    needed = find_root(lambda cut: _daughters(net_fecundity_effect=_effect("fecundity", cut)) - 1, 0, 0.99)
    assert needed is not None
    key = float(np.ceil(100 * needed) / 100)

    def judge(model: Mesocosm) -> Verdict:
        daughters = _daughters(model)
        if daughters >= 1:
            return Verdict(False, f"Not yet: each female leaves {beside(daughters, [1], '')} daughters.")
        if result(model, "net_fecundity_reduction") > key + 0.0201:
            return Verdict(False, "That works, but so does a smaller cut. Come down.")
        return Verdict(True, f"Reached: each female leaves {beside(daughters, [1], '')} daughters.")

    goal = GoalTask(
        "cut-the-eggs",
        "Press Reset. Find the smallest **cut in eggs** with which nets would bring the daughters **below 1**.",
        _START,
        {"net_fecundity_effect": _effect("fecundity", key)},
        judge,
        targets=[1],
        hint="Raise the second slider until the bar for nets passes the dotted line.",
        solution=f"A cut of just {percent(key)} is enough. In this population, eggs matter far more than adult "
        "survival.",
    )
    return Stage(
        "why-nets-fail", _START, ("net_survival_effect", "net_fecundity_effect", "adult_survival"), [number, goal]
    )


def _adding_tools() -> Stage:
    lethal, sterile = (
        _daughters(condition="nets + louvres", **change)
        for change in (
            {"louvre_survival_effect": _effect("survival", 0.99)},
            {"louvre_fecundity_effect": _START.ivermectin_fecundity_effect},
        )
    )
    task = ChoiceTask(
        "lethal-louvres",
        "The paper found that louvres added nothing. Give them the strongest **cut in survival**. What happens to the "
        "“louvres first” arm by week 32?",
        [
            Option("It collapses, as with ivermectin", "Compare it with “nets only” in week 32.", lethal < 1),
            Option("It hardly changes", "Nets have left almost no survival to take away.", lethal >= 1),
        ],
        hint="The large number is that arm in week 32.",
        solution=f"Daughters per female go from {figure(_daughters())} to {figure(lethal)}. Had louvres cut eggs as "
        f"ivermectin does, they would fall to {figure(sterile, 2)}. So “added nothing” need not mean “does nothing”.",
    )
    controls = ("louvre_survival_effect", "louvre_fecundity_effect", "ivermectin_fecundity_effect")
    return Stage("adding-tools", Mesocosm(deterministic=True), controls, [task])


def _elimination() -> Stage:
    start = Mesocosm(weeks=80, replicates=100, **{f"{arm}_chambers": int(arm != "control") for arm in ARMS})
    empty = start.replace(adult_floor=False).sweep(["eliminated"]).eliminated.sel(chamber=2)
    task = NumberTask(
        "chance-of-elimination",
        "The published model always keeps one adult, so it can never die out. **Untick** that. What share of "
        "“ivermectin first” chambers is empty by week 80?",
        100 * float(empty.sel(week=80)),
        unit="%",
        hint="Untick the box, and read the large number.",
        solution=f"{percent(float(empty.sel(week=80)), 2)}, but {percent(float(empty.sel(week=40)), 2)} by week 40, "
        "when the real experiment ended. Very few is not none.",
    )
    return Stage("elimination", start, ("adult_floor", "ivermectin_fecundity_effect", "seed"), [task])


def _hidden_truth() -> Stage:
    truth = hidden_truth(_Experiment())
    cut = result(truth, "ivermectin_fecundity_reduction")
    number = NumberTask(
        "recover-ivermectin",
        "Run the fit on **experiment 1**. By how much does ivermectin cut the eggs?",
        100 * cut,
        0.15,
        unit="%",
        hint="Read “Ivermectin: eggs” in the list of estimates. Then reveal the truth, and look at a chamber in the "
        "drop-down.",
        solution=f"The truth was {percent(cut, 2)}. The fit came close from counts alone, without ever seeing a "
        "mosquito lay.",
    )
    choice = ChoiceTask(
        "what-the-data-cannot-tell",
        "Compare the grey and blue intervals. About which effect did the experiment teach you almost **nothing**?",
        [
            Option("Nets on survival", "Its blue interval is far shorter than its grey one."),
            Option("Ivermectin on eggs", "Its blue interval is far shorter than its grey one."),
            Option("Louvres on survival", "Its posterior is just its prior.", True),
        ],
        hint="Look for a blue interval as long as the grey one beside it.",
        solution="Louvres came only after nets had cut survival to "
        f"{percent(truth.adult_survival * (1 - result(truth, 'net_survival_reduction')), 1)}. Their true effect was "
        "0, yet the estimate is large, because it is only the prior's. An arm with louvres alone would settle it.",
    )
    return Stage("hidden-truth", _Experiment(), ("experiment", "reveal"), [number, choice])


def _smaller_experiment() -> Stage:
    task = ChoiceTask(
        "a-cheaper-experiment",
        "Use **1** chamber in each arm, count larvae every **2** weeks, catch adults every **4**, and fit. How does "
        "the interval for nets compare with that of the full experiment above?",
        [
            Option("It is narrower", "Less data cannot, on the whole, say more."),
            Option("It is about the same", "Subtract the limits in each panel."),
            Option("It is clearly wider", "A quarter of the counts cost precision.", True),
        ],
        hint="Compare “Nets: survival” in the two panels.",
        solution="Adult survival shows itself mostly in the adult catches, and those are now few. Simulate a design "
        "before you build it.",
    )
    return Stage(
        "smaller-experiment",
        _Experiment(),
        ("chambers", "larval_sampling_weeks", "adult_sampling_weeks", "reveal"),
        [task],
    )


def _recommendation() -> Task:
    return WrittenTask(
        "recommendation",
        "A manager reads that louvres “added nothing” in a mesocosm, and wants to drop them. Write two sentences of "
        "advice. Then name one assumption that could reverse it, and say what would differ in a real village.",
        [
            "Did you tell “no effect” from “no information”?",
            "Did you propose a design that could settle it?",
            "Did you mention immigration, or that the aim is less malaria and not fewer larvae?",
        ],
        hint="Think of the grey and blue intervals for louvres.",
        solution="Do not drop them on this evidence, because they were tested only where nets had already removed "
        "most adult survival. Run an arm with louvres alone. This assumes that they act on survival; an effect on "
        "eggs would have shown. In a village, mosquitoes fly in and not everyone uses a net, so louvres may have more "
        "to do.",
    )
