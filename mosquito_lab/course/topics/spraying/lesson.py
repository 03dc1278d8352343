"""The stages and tasks of the spraying lesson. Every result in the text comes from the models."""

import functools
from typing import Any

import numpy as np
import pandas as pd

from ....analysis.cone.settings import ConeSettings
from ....analysis.dose_response.fit import DoseResponseFit, fit_dose_response
from ....analysis.dose_response.settings import BioassaySettings
from ....analysis.examples import example
from ....core.text import beside, figure, percent
from ....models import DoseResponse, HouseSpraying
from ...goals import GoalTask, fit_by_hand, lowest_setting, result
from ...outline import Outline, Stage
from ...tasks import ChoiceTask, NumberTask, Option, PredictionTask, Task, Verdict, WrittenTask, varied

_HOUSE = HouseSpraying()
_AS_PUBLISHED = BioassaySettings(assumptions="textbook")
"""The tasks are on published tables, and their keys are the published limits."""


class _RotenoneCurve(DoseResponse):
    """The curve with sliders that suit the rotenone table, so that a finger can find the fit."""

    ld50 = DoseResponse.reuse("ld50", softbounds=(2, 12), unit="mg/L")
    ld90 = DoseResponse.reuse("ld90", softbounds=(5, 30), unit="mg/L")

    def __repr__(self) -> str:
        return repr(DoseResponse(**self.values()))


@functools.cache
def rotenone() -> DoseResponseFit:
    return fit_dose_response(example("rotenone"), assumptions="textbook")


def _estimates(name: str, **options: Any) -> pd.DataFrame:
    return fit_dose_response(example(name), assumptions="textbook", **options).summary().set_index("quantity")


def _efficacy(model: HouseSpraying = _HOUSE, /, **changes: Any) -> float:
    return result(model, "efficacy", **changes)


def build() -> Outline:
    return Outline(
        [
            _prediction(),
            _twice_the_dose(),
            _curve_by_hand(),
            _classic_table(),
            _control_deaths(),
            _two_strains(),
            _house(),
            _window(),
            _date_and_dose(),
            _dose_or_frequency(),
            _screens(),
            _residents(),
            Stage("your-file", BioassaySettings(), tuple(BioassaySettings.declarations())),
            Stage("your-cone-tests", ConeSettings(), ("threshold", "assumptions")),
            _recommendation(),
            Stage("sandbox", _HOUSE, presets=tuple(_HOUSE.presets)),
        ]
    )


def _prediction() -> Task:
    low, high = (DoseResponse(test_dose=dose).simulate() for dose in (12.5, 50))
    return PredictionTask(
        "predict-double-dose",
        "A dose kills 10% of the insects exposed to it. What does twice that dose kill?",
        ["Less than 20%", "20%", "Well over 20%", "It depends on the insecticide"],
        f"For the curve below, {percent(float(low.doubled_mortality), 2)}. But doubling a dose that kills "
        f"{percent(float(high.test_mortality), 2)} brings it only to {percent(float(high.doubled_mortality))}.",
        solution="Each insect has its own tolerance, and most tolerances lie close together. How close depends on the "
        "insecticide and the strain.",
    )


def _twice_the_dose() -> Stage:
    start, goal = DoseResponse(test_dose=12.5), varied(_kill, 0.99, (0.7, 0.8, 0.85, 0.95, 0.98))
    return Stage("twice-the-dose", start, ("test_dose", "ld50", "ld90", "control_mortality"), [goal])


def _kill(share: float) -> Task:
    return lowest_setting(
        "kill-ninety-nine",
        f"The dose that kills half, the **LD50**, is {DoseResponse().ld50:g}. Find the lowest dose that kills "
        f"**{percent(share)}**.",
        scenario=DoseResponse(test_dose=12.5),
        parameter="test_dose",
        output="test_mortality",
        target=share,
        hint="Move only the first slider.",
        why="Each survivor costs more insecticide than the one before.",
    )


def _curve_by_hand() -> Stage:
    best, start = rotenone().model(), _RotenoneCurve(ld50=8, ld90=25, lowest_dose=1, highest_dose=30)
    goal = fit_by_hand(
        "curve-by-hand",
        rotenone(),
        start,
        ("ld50", "ld90"),
        allowed=1,
        hint="Read off the dose at which about half are affected, and type it as the LD50. Then lower the LD90.",
        solution=f"The best curve has an LD50 of {figure(best.ld50)} and an LD90 of {figure(best.ld90)} mg/L.",
    )
    return Stage("curve-by-hand", start, ("ld50", "ld90"), [goal])


def _classic_table() -> Stage:
    found = _estimates("rotenone")
    spread = (found.upper / found.lower)[["ld50", "ld90", "ld95"]]
    task = ChoiceTask(
        "best-known-dose",
        "Look at the limits in brackets. For its size, which lethal dose is known **best**?",
        [
            Option(name.upper(), f"Its upper limit is {figure(spread[name])} times its lower.", spread.idxmin() == name)
            for name in spread.index
        ],
        hint="Divide each upper limit by its lower limit.",
        solution="The middle of the curve rests on all the data. Its ends depend on its shape: switch to logit, and "
        "see which dose moves most. That is why strains are compared at the LD50.",
    )
    return Stage("classic-table", _AS_PUBLISHED, ("link",), [task])


def _control_deaths() -> Stage:
    ignored, allowed = (_estimates("selenium", control=how).loc["ld50"] for how in ("who", "fixed"))
    task = NumberTask(
        "allow-for-controls",
        "The WHO rule ignores these few control deaths. **Allow for them** instead. What is the LD50 now?",
        allowed.estimate,
        0.02,
        slips={ignored.estimate: "That is with control deaths ignored. Change the drop-down."},
        hint="Choose “Allow for them”.",
        solution=f"It falls from {figure(ignored.estimate)} to {figure(allowed.estimate)}, and gains limits. Deaths "
        "at the lowest dose were mostly natural, and had flattened the curve.",
    )
    return Stage("control-deaths", _AS_PUBLISHED, ("control",), [task])


def _two_strains() -> Stage:
    found = _estimates("bendiocarb", reference="Kisumu")
    ratio, (susceptible, resistant) = found.loc["rr50"], found.estimate["ld50"]
    task = NumberTask(
        "resistance-ratio",
        "Kisumu is the susceptible strain. How many times as much bendiocarb does it take to kill half of Acerkis?",
        ratio.estimate,
        unit="times",
        slips={resistant: "That is the LD50 of Acerkis. Divide it by that of Kisumu."},
        hint="Divide one LD50 by the other, or choose the susceptible strain in the drop-down.",
        solution=f"{figure(resistant)} ÷ {figure(susceptible)} = {figure(ratio.estimate)}, the **resistance ratio** "
        f"(RR50). Its limits, {figure(ratio.lower)} to {figure(ratio.upper)}, are far above 1, so resistance is shown.",
    )
    return Stage("two-strains", _AS_PUBLISHED, ("common_slope",), [task])


def _house() -> Stage:
    task = varied(_spray_early, 0, (20, 30, 35, 40, 45, 50))
    return Stage("house", HouseSpraying(days=359), ("first_spray_day", "dose", "half_life_days"), [task])


def _spray_early(day: int) -> Task:
    return NumberTask(
        "spray-in-january",
        f"Spray the same **50** mg/m² early in the year, on **day {day}**. What is the efficacy?",
        100 * _efficacy(first_spray_day=day),
        unit="%",
        hint="Move only the spraying date, and see how much residue is left when the bugs arrive.",
        solution=f"{percent(_efficacy(first_spray_day=day))}, against {percent(_efficacy())} on 1 May. The residue has "
        "mostly decayed before the first bug flies in.",
    )


def _window() -> Stage:
    task = varied(_good_days, 50, (60, 75, 100, 125, 150))
    return Stage("window", _HOUSE, ("first_spray_day", "dose", "half_life_days"), [task])


def _good_days(dose: int) -> Task:
    good = np.flatnonzero(HouseSpraying(dose=dose).sweep(["efficacy"], first_spray_day=np.arange(360)).efficacy > 0.8)
    return NumberTask(
        "spraying-window",
        f"At **{dose}** mg/m², for how many days of the year would spraying give an efficacy above **80%**?",
        good.size,
        0.06,
        unit="days",
        slips={good[-1]: "That is the last good day. Take away the first."},
        hint="Move the date to each place where the curve crosses the dotted line, and subtract.",
        solution=f"From day {good[0]} to day {good[-1]}: {good.size} days. A larger dose opens the window "
        "earlier, but does not close it later. A late spray works only if its residue lasts until next year's bugs.",
    )


def _date_and_dose() -> Stage:
    start, best = HouseSpraying(first_spray_day=30), _HOUSE.least_insecticide(0.8, [360]).iloc[0]
    allowed = round(1.15 * best.dose)

    def judge(model: HouseSpraying) -> Verdict:
        efficacy = _efficacy(model)
        if efficacy < 0.8:
            return Verdict(False, f"Not yet: the efficacy is {beside(efficacy, [0.8])}.")
        if model.dose > allowed:
            return Verdict(
                False, f"That works, but {beside(model.dose, [allowed], '')} mg/m² is more than you can afford."
            )
        return Verdict(True, f"Reached: {percent(efficacy)} with {figure(model.dose)} mg/m².")

    goal = GoalTask(
        "least-insecticide",
        f"Reach an efficacy of **80%** with no more than **{allowed} mg/m²**, sprayed once a year.",
        start,
        {"first_spray_day": int(best.first_spray_day), "dose": float(np.ceil(best.dose))},
        judge,
        targets=[0.8],
        hint="Find the lowest point of the 80–90% band, and move the dot there.",
        solution=f"The least that works is {figure(best.dose)} mg/m², on day {best.first_spray_day:.0f}.",
    )
    return Stage("date-and-dose", start, ("first_spray_day", "dose"), [goal])


def _dose_or_frequency() -> Stage:
    plans = {
        "25 mg/m² twice a year": (25, 180),
        "50 mg/m² once a year": (50, 360),
        "100 mg/m² every two years": (100, 720),
    }
    gives = {text: _efficacy(dose=dose, spray_interval_days=days) for text, (dose, days) in plans.items()}
    task = ChoiceTask(
        "same-insecticide",
        "These plans use the same insecticide in all, starting on day 120. Which works best?",
        [Option(text, f"It gives {percent(it)}.", it == max(gives.values())) for text, it in gives.items()],
        hint="Read each plan off its own curve. A year is 360 days.",
        solution="Bugs arrive once a year. A second spray falls when few are left, and a double dose lasts only one "
        "half-life longer.",
    )
    return Stage("dose-or-frequency", _HOUSE, ("dose", "spray_interval_days"), [task])


def _screens() -> Stage:
    goal = varied(_screens_for, 50, (15, 20, 25, 30, 35))
    return Stage("screens", _HOUSE, ("dose", "screen_exclusion", "net_protection"), [goal])


def _screens_for(dose: int) -> Task:
    return lowest_setting(
        "screens-instead",
        "With **no spray** and no nets, find the lowest share of invaders that screens must keep out to match "
        f"{dose} mg/m² of spray, whose efficacy is **{percent(_efficacy(dose=dose))}**.",
        scenario=HouseSpraying(dose=0),
        parameter="screen_exclusion",
        output="efficacy",
        target=_efficacy(dose=dose),
        hint="Set the dose to 0, then raise the screens.",
        why="Every bug here flew in, or descends from one that did, so numbers fall in exact proportion.",
    )


def _residents() -> Stage:
    dates = HouseSpraying.preset("residents").sweep(["efficacy"], first_spray_day=np.arange(0, 360, 10)).efficacy
    worst = float(dates.min())
    task = ChoiceTask(
        "does-timing-matter",
        "Press **Mostly residents**. What happens to the spraying window?",
        [
            Option("It gets narrower", "Compare the curve with the dotted line.", worst < 0.1),
            Option("It moves to another season", "Look for any date below the dotted line.", 0.1 <= worst < 0.8),
            Option("Any date will do", "The advice on timing hung on assumed values.", worst >= 0.8),
        ],
        hint="Pin the first curve, then press the round button.",
        solution=f"The worst date still gives {percent(worst, 2)}. Most bugs are now born indoors, and a shallower "
        "dose response lets a small residue keep killing. Neither change does this alone.",
    )
    return Stage("residents", _HOUSE, ("first_spray_day", "dose"), [task], tuple(_HOUSE.presets))


def _recommendation() -> Task:
    return WrittenTask(
        "recommendation",
        "A programme plans to double its dose because bugs keep returning. Write two sentences of advice. Then name "
        "one assumption that could reverse it, and say why this model would not do for mosquitoes.",
        [
            "Did you mention when to spray, and not only how much?",
            "Did you suggest a bioassay, to rule out resistance?",
            "Did you say what to find out about where the bugs come from?",
        ],
        hint="Think of the window, of the two strains, and of the house full of residents.",
        solution="Keep the dose, and spray early in the season when bugs fly in, or fit screens. Run a bioassay "
        "first, since doubling cannot overcome strong resistance. This assumes that most bugs are invaders and that "
        "the residue soon stops killing; if they breed indoors and it lasts, the date matters far less. These bugs "
        "live for months and breed slowly, so the model cannot describe mosquitoes.",
    )
