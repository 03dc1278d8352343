"""The stages and tasks of the dye-decay lesson. Every result in the text comes from the models."""

import functools
from typing import Any

from ....analysis.dye.fit import DyeFit, fit_dye_marking
from ....analysis.dye.likelihood import AGE_TIMINGS
from ....analysis.dye.settings import DyeSettings
from ....analysis.examples import example
from ....core.chance import steady_random
from ....core.model import Settings
from ....core.parameters import YOUR_CHOICE, choice, flag, integer
from ....core.solvers import find_root
from ....core.text import beside, figure, percent
from ....models import AgeGradedMarking, DyeMarking, DyeTrialDesign
from ...goals import GoalTask, fit_by_hand, lowest_setting, result
from ...outline import Outline, Stage
from ...tasks import ChoiceTask, NumberTask, Option, PredictionTask, Task, Verdict, WrittenTask, varied

AS_PUBLISHED: dict[str, Any] = {"assumptions": "textbook"}
"""The lesson teaches the paper's version of the fit, and its simulated trials have no season or weather."""
FADING_TRUTH = DyeMarking(dye_loss_rate=0.1)
RIVAL_TRUTHS = {
    "A": DyeMarking(),
    "B": DyeMarking(control_feeding_rate=0.25, treated_feeding_rate=0.25, emergence="proportional"),
    "C": DyeMarking(control_feeding_rate=0.4, treated_feeding_rate=0.4, dye_loss_rate=0.2),
}
_FIRST_SEED = 6  # so that the trial fitted by hand is a typical one, whose intervals hold the truth
_BY_HAND = ("control_catch", "control_feeding_rate", "treated_catch", "treated_feeding_rate")


class _TrialSettings(Settings):
    trial = integer(
        1, bounds=(1, 9999), slider=(1, 20, 1), unit="", label="Simulated trial",
        doc="Each number has its own hidden rates and its own counts.", **YOUR_CHOICE,
    )  # fmt: skip
    reveal = flag(False, label="Reveal the truth", doc="Shows the rates that made the counts.", **YOUR_CHOICE)


class _RidgeSettings(Settings):
    first_night = DyeTrialDesign.reuse("first_night", default=4, bounds=(1, 20))
    traps = DyeTrialDesign.reuse("traps", default=3, bounds=(1, 50))


class _RivalSettings(Settings):
    trial = choice(
        "A", options={name: f"Trial {name}" for name in RIVAL_TRUTHS}, label="Simulated trial",
        doc="Each was made by a different one of the six models.", **YOUR_CHOICE,
    )  # fmt: skip


class _AgeSettings(Settings):
    age_timing = DyeSettings.reuse(
        "age_timing", default="steady", options={it: AGE_TIMINGS[it] for it in ("steady", "pooled")}
    )
    age_shape = DyeSettings.reuse("age_shape")


def hidden_truth(trial: int) -> DyeMarking:
    random = steady_random(trial + _FIRST_SEED)
    control, treated = random.uniform([0.05, 0.25], [0.3, 0.7]).round(2).tolist()
    sizes = (5 * random.randint(14, 26, 2)).tolist()
    return DyeMarking(**dict(zip(_BY_HAND, (sizes[0], control, sizes[1], treated), strict=True)))


def plan(trial: int) -> dict[str, Any]:
    return {"nights": [-4, -2, 0, 1, 2, 3, 4, 5, 6, *range(8, 31, 2)], "seed": trial + _FIRST_SEED}


def ridge_plan(settings: Any) -> dict[str, Any]:
    return {"nights": range(settings.first_night, 31, 2), "traps": settings.traps, "sites": ["control"], "seed": 2}


@functools.cache
def first_fit() -> DyeFit:
    return fit_dye_marking(hidden_truth(1).trial(**plan(1)), method="ml", **AS_PUBLISHED)


def _rate_for(dyed: float, **changes: float) -> float:
    model = DyeMarking(**changes)
    rate = find_root(lambda rate: result(model, "long_run_marked_share", control_feeding_rate=rate) - dyed, 0, 5)
    assert rate is not None
    return rate


def build() -> Outline:
    return Outline(
        [
            _prediction(),
            _dye_flow(),
            _poisoned_bait(),
            _fit_by_hand(),
            _hidden_truth(),
            _ridge(),
            _six_models(),
            _design(),
            _mali(),
            Stage("your-file", DyeSettings()),
            _recommendation(),
            Stage("sandbox", DyeMarking()),
            Stage("age-sandbox", AgeGradedMarking()),
        ]
    )


def _prediction() -> Task:
    daily = result(DyeMarking(), "control_daily_feeding", control_feeding_rate=_rate_for(0.4))
    return PredictionTask(
        "predict-feeding",
        "Weeks after harmless dyed sugar is sprayed, 40% of the females caught carry dye. What share feeds on it each "
        "day?",
        ["Well under 10%", "About 20%", "About 40%", "More than 40%"],
        f"{percent(daily, 2)} a day, if females live about ten days and the dye lasts.",
        solution="Dye accumulates. A dyed female may have fed on any day of her life.",
    )


def _dye_flow() -> Stage:
    tasks = [
        varied(_lasting_dye, 0.4, (0.45, 0.5, 0.55, 0.65, 0.7)),
        varied(_fading_dye, 0.1, (0.05, 0.15, 0.2, 0.25, 0.3)),
    ]
    return Stage("dye-flow", DyeMarking(), ("control_feeding_rate", "dye_loss_rate", "adult_death_rate"), tasks)


def _lasting_dye(dyed: float) -> Task:
    return NumberTask(
        "rate-behind-the-dye",
        f"With a death rate of **0.1** a day and **no fading**, which feeding rate leaves **{percent(dyed)}** of the "
        "catch dyed?",
        _rate_for(dyed),
        0.07,
        unit="per day",
        slips={dyed: "That is the dyed share. Find the feeding rate that gives it."},
        hint=f"Move the feeding rate until the large number is close to {percent(dyed)}.",
        solution=f"About {figure(_rate_for(dyed), 2)} a day. Each day as many females gain dye as dyed ones die, so "
        "the dyed share is feeding ÷ (feeding + death).",
    )


def _fading_dye(loss: float) -> Task:
    lasting, fading = _rate_for(0.4), _rate_for(0.4, dye_loss_rate=loss)
    return NumberTask(
        "rate-with-fading",
        f"Now let the dye fade at **{loss}** a day. Which feeding rate leaves **40%** dyed?",
        fading,
        unit="per day",
        slips={lasting: "That is the rate with no fading. Raise the fading slider first."},
        hint="Pin your last scenario, set the fading, then move the feeding rate.",
        solution=f"About {figure(fading, 2)} a day, {figure(fading / lasting, 2)} times as much as with no fading. "
        "So a lasting dye with slow feeding, and a fading dye with fast feeding, give the same 40%.",
    )


def _poisoned_bait() -> Stage:
    goal = varied(_catch_left, 0.1, (0.08, 0.12, 0.13, 0.14, 0.15))
    return Stage("poisoned-bait", DyeMarking(), ("treated_feeding_rate", "poisoned_death_rate", "emergence"), [goal])


def _catch_left(left: float) -> Task:
    start = DyeMarking()
    return lowest_setting(
        "ninety-percent-fall",
        "In a trial in Mali, catches fell by about 90%. Find the lowest feeding rate that leaves at most "
        f"**{percent(left)}** of the catch.",
        scenario=start,
        parameter="treated_feeding_rate",
        output="long_run_catch_left",
        target=left,
        hint="Move only the feeding rate.",
        why=f"The paper's own estimate was about {start.treated_feeding_rate} a day, which gives a fall of "
        f"{percent(1 - result(start, 'long_run_catch_left'), 2)}: one rounded percentage fixes a rate only loosely. "
        "Hardly any dyed females are caught here, because they die within hours.",
    )


def _fit_by_hand() -> Stage:
    best = first_fit().handover().model
    start = best.replace(**dict(zip(_BY_HAND, (150, 0.05, 60, 0.1), strict=True)))

    goal = fit_by_hand(
        "fit-by-hand",
        first_fit(),
        start,
        _BY_HAND,
        allowed=4,
        hint="Do one site at a time. With the catch, lift the start of the curve to the level of the earliest counts. "
        "Then bend it with the feeding rate.",
        solution=f"The best fit has catches of {figure(best.control_catch, 2)} and {figure(best.treated_catch, 2)}, "
        f"and feeding rates of {figure(best.control_feeding_rate, 2)} and {figure(best.treated_feeding_rate, 2)}. Many "
        "nearby settings score almost as well. That is what an interval describes.",
    )
    return Stage("fit-by-hand", start, _BY_HAND, [goal])


def _hidden_truth() -> Stage:
    rates = first_fit().summary().set_index("quantity")
    spread = (rates.upper / rates.lower)[["control_feeding_rate", "treated_feeding_rate", "poisoned_death_rate"]]
    truth = hidden_truth(1)
    task = ChoiceTask(
        "least-certain",
        "Run the Bayesian fit on **trial 1**, then reveal the truth. Which of these rates has the widest interval, "
        "for its size?",
        [
            Option(text, feedback, spread.idxmax() == name)
            for name, text, feedback in (
                (
                    "control_feeding_rate",
                    "Feeding at the control site",
                    "Dozens of dyed females a night pin this one down.",
                ),
                (
                    "treated_feeding_rate",
                    "Feeding at the treated site",
                    "The fall in the catch says a good deal about it.",
                ),
                (
                    "poisoned_death_rate",
                    "Death once poisoned",
                    "It rests on the few dyed females caught before they die.",
                ),
            )
        ],
        hint="For each rate in the list of estimates, divide the upper limit by the lower.",
        solution=f"The true feeding rates were {truth.control_feeding_rate} and {truth.treated_feeding_rate}. Try "
        "other trials: about 19 intervals in 20 hold the truth.",
    )
    return Stage("hidden-truth", _TrialSettings(), ("trial", "reveal"), [task])


def _ridge() -> Stage:
    rises = _rate_for(0.4, dye_loss_rate=0.2) > _rate_for(0.4)
    task = ChoiceTask(
        "read-the-ridge",
        "Run the Bayesian fit. Each dot is a pair of rates that could have made these counts. What does the shape say?",
        [
            Option(
                "Faster fading must go with slower feeding",
                "Follow the dots to the right: do they rise or fall?",
                not rises,
            ),
            Option(
                "Faster fading must go with faster feeding",
                "Both give the same dyed share, so late catches cannot tell them apart.",
                rises,
            ),
            Option("The two rates are measured separately", "Then the dots would form a round cloud."),
        ],
        hint="Look at the slope of the cloud, and at the correlation above it.",
        solution="A team that ignores fading reads off the bottom of the ridge, and underestimates feeding. These "
        "counts cannot say where on the ridge the truth lies, so the prior decides where the dots gather, and their "
        "middle can be far off. Start on night 1, with more traps, and fit again to shorten the ridge.",
    )
    return Stage("ridge", _RidgeSettings(), ("first_night", "traps"), [task])


def _six_models() -> Stage:
    truth = RIVAL_TRUTHS["B"]
    task = ChoiceTask(
        "choose-a-model",
        "Choose **trial B** and fit all six models. If females live about ten days, as the prior says, what can you "
        "conclude?",
        [
            Option(
                "Emergence stays constant", "All three constant models are far behind.", truth.emergence == "constant"
            ),
            Option(
                "Emergence is proportional: it falls with numbers",
                "The three proportional models are decisively ahead.",
                truth.emergence != "constant",
            ),
            Option("The dye does not fade", "The model with fading is too close to the best to be ruled out."),
        ],
        hint="A model is ruled out only if it lies above the dotted line.",
        solution="Trial B had a shared rate, no fading and proportional emergence. A model with a spare parameter "
        "fits about as well as the true one, so a small gap proves nothing. Even the large gap leans on the prior: if "
        "females hardly died, constant emergence with fading dye would fit too.",
    )
    return Stage("six-models", _RivalSettings(), ("trial",), [task])


def _design() -> Stage:
    start, budget, target = DyeTrialDesign(), 30, 0.4
    key = {"first_night": 1, "night_gap": 4, "nights": 3, "traps": 10}

    def judge(model: DyeTrialDesign) -> Verdict:
        margin, effort = result(model, "feeding_margin"), result(model, "trap_nights")
        if effort > budget:
            return Verdict(False, f"That takes {figure(effort)} trap-nights, and you have {budget}.")
        return Verdict(
            margin <= target,
            f"{'Reached' if margin <= target else 'Not yet'}: the margin is {beside(margin, [target])}.",
        )

    goal = GoalTask(
        "better-trial",
        f"You can afford **{budget} trap-nights**, which is nights × traps. Bring the margin down to "
        f"**{percent(target)}** or less.",
        start,
        key,
        judge,
        targets=[target],
        hint="More traps help slowly. Try when you start.",
        solution="Tripling the traps of the first plan leaves a margin of "
        f"{percent(result(start, 'feeding_margin', traps=3))}. Ten traps on nights 1, 5 and 9 give "
        f"{percent(result(start, 'feeding_margin', **key))}. Little dye has faded by the first night, so that "
        "catch mostly shows feeding. The later ones show the fading.",
    )
    return Stage("design-a-trial", start, tuple(key), [goal])


def _mali() -> Stage:
    steady, pooled = (
        fit_dye_marking(example("mali-ages"), age_timing=it, method="ml", **AS_PUBLISHED)
        .handover()
        .model.values()["age_effect"]
        for it in ("steady", "pooled")
    )
    number = NumberTask(
        "age-effect-if-pooled",
        "With the **step** shape, suppose that females were dissected **on every day since baiting**. What is the "
        "quick fit's age effect?",
        pooled,
        0.1,
        unit="times",
        slips={
            steady: "That assumes they were dissected once the bait had its full effect. Change the first drop-down."
        },
        hint="Change the first drop-down, and read the large number.",
        solution=f"{figure(pooled, 2)}, where the other assumption gave {figure(steady, 2)}.",
    )
    choice_task = ChoiceTask(
        "do-young-females-feed-more",
        "So, from this table alone, do young females feed on sugar more than old ones?",
        [
            Option(
                "Yes",
                "One assumption points that way, with a wide interval. The other points the opposite way.",
                max(steady, pooled) < 1,
            ),
            Option("No", "One assumption points that way, and the other the opposite way.", min(steady, pooled) > 1),
            Option(
                "The table cannot say",
                "The answer flips with a date that nobody here knows.",
                (steady < 1) != (pooled < 1),
            ),
        ],
        hint="Is the age effect on the same side of 1 under both assumptions?",
        solution="The paper found that young females feed more. It used nightly catches too, which we do not have, "
        "so this neither confirms nor refutes it.",
    )
    return Stage("mali-ages", _AgeSettings(), ("age_timing", "age_shape"), [number, choice_task])


def _recommendation() -> Task:
    return WrittenTask(
        "recommendation",
        "A manager reads that, weeks after baiting, 40% of mosquitoes carried dye, and wants to buy toxic bait. Write "
        "two sentences of advice. Then name one assumption that could reverse it, and what you would change for a "
        "trial in a wet, flower-rich district.",
        [
            "Did you tell the dyed share from the daily feeding rate?",
            "Did you mention fading, or the death rate?",
            "Did you say that a model's promise needs a field trial?",
        ],
        hint="Think of your prediction, the ridge, and the nights that your best plan used.",
        solution="A dyed share of 40% means that far fewer feed each day, so expect much less than a 90% fall. Measure "
        "the daily rate first, with many traps on the first night and again a week later. This assumes that dye "
        "lasts: if it fades, feeding is higher than it looks. Where flowers compete with bait, I would repeat the "
        "trial in each season.",
    )
