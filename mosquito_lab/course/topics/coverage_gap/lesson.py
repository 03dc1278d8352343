"""The stages and tasks of the coverage-gap lesson. Every result in the text comes from the model."""

import itertools
from typing import Any

from ....analysis.biting.fit import fit_biting
from ....analysis.examples import example
from ....core.language import say
from ....core.model import Preset
from ....core.solvers import find_root
from ....core.text import beside, figure, percent
from ....models import CoverageGap
from ...goals import GoalTask, lowest_setting, result
from ...outline import Outline, Stage
from ...tasks import ChoiceTask, NumberTask, Option, PredictionTask, Task, Verdict, WrittenTask, varied
from .meals import MOSQUITOES, cohort

_SPECIES = ("gambiae", "arabiensis")
_VILLAGE = ("indoor_coverage", "indoor_kill_before_feeding", "cattle")
_PAPERS_REPELLENT = Preset(
    "", {"outdoor_coverage": 0.8, "repellent_indoors": True}, "Killeen & Moore 2012", "published"
)
_NET = ("indoor_diversion", "indoor_kill_before_feeding", "indoor_kill_after_feeding")


def _left(model: CoverageGap, **changes: Any) -> float:
    return result(model, "relative_exposure", **changes)


def build() -> Outline:
    return Outline(
        [
            _two_villages(),
            _predict_full_coverage(),
            _where_bites_happen(),
            _exposure_curve(),
            _predict_non_user(),
            _who_is_protected(),
            _repel_or_kill(),
            _repellent_and_nets(),
            _cattle(),
            _coverage_map(),
            _dar_es_salaam(),
            Stage("your-file", CoverageGap(), (*_VILLAGE, "people"), presets=_SPECIES),
            _trust(),
            _recommendation(),
            Stage("sandbox", CoverageGap(), presets=tuple(CoverageGap.presets)),
        ]
    )


def _two_villages() -> Stage:
    village = CoverageGap(indoor_share=0.5, indoor_coverage=1, cattle=0)
    without, with_nets = (cohort(it).bites[-1] for it in (village.replace(indoor_coverage=0), village))
    stopped = village.indoor_share * village.indoor_kill_before_feeding
    guesses = (with_nets, without * (1 - stopped), without)
    task = PredictionTask(
        "predict-old-bites",
        say(
            "A mosquito must live for several meals before she can pass on malaria. With no nets, about **{bites}** of "
            "{count} mosquitoes live to bite at that age. Now everyone gets a net. At each meal, half of the "
            "mosquitoes go indoors, and a net kills half of those. How many now live to bite at that age?",
            count=MOSQUITOES,
            bites=round(without),
        ),
        [say("None"), *(say("About {number}", number=round(guess)) for guess in guesses)],
        say("About {left}, instead of {bites}.", left=round(with_nets), bites=round(without)),
        solution=say(
            "At one meal, nets kill only {share} of the mosquitoes. But they do this at every meal, so few grow old. "
            "Some still do. A net does not kill every mosquito that meets it, and it cannot reach those outdoors.",
            share=percent(stopped),
        ),
    )
    return Stage("two-villages", village, ("indoor_share",), [task])


def _predict_full_coverage() -> Task:
    village = CoverageGap(indoor_share=0.5, indoor_coverage=1)
    return PredictionTask(
        "predict-full-coverage",
        "Half of a village's mosquito bites happen outdoors. Everyone gets a net that kills half of the "
        "mosquitoes that attack it. How much malaria transmission is left?",
        ["None", "About a tenth", "About a half", "About three quarters"],
        f"{percent(_left(village), 2)} is left. That is still {figure(result(village, 'eir'), 2)} infectious bites "
        "per person a year.",
        solution="Nets do far more than block bites, yet they cannot finish the job. The next panels show why "
        "both are true.",
    )


def _where_bites_happen() -> Stage:
    task = varied(_measure_the_gap, (0.7, 0.9), itertools.product((0.55, 0.6, 0.65, 0.75), (0.7, 0.75, 0.85)))
    return Stage("where-bites-happen", CoverageGap(), ("indoor_share", "indoor_coverage", "outdoor_coverage"), [task])


def _measure_the_gap(shares: tuple[float, float]) -> Task:
    indoors, users = shares
    village = CoverageGap(indoor_share=indoors, indoor_coverage=users)
    gap, covered = result(village, "coverage_gap"), result(village, "covered_indoors")
    return NumberTask(
        "measure-the-gap",
        f"In another village **{percent(indoors)}** of bites happen indoors and **{percent(users)}** of people use a "
        "net. Nobody uses anything outdoors. What share of bites meets no protection?",
        100 * gap,
        0.02,
        unit="%",
        slips={
            100 * (1 - users): "That counts only people without a net. Net users are bitten outdoors too.",
            100 * (1 - indoors): "That counts only outdoor bites. Some people have no net indoors.",
            100 * (2 - indoors - users): "That counts the outdoor bites on people without a net twice.",
        },
        hint="Move the first two sliders, or type in their boxes. Then count the solid dots.",
        solution=f"Nets cover {percent(users)} of the {percent(indoors)} indoors, which is {percent(covered, 4)}. The "
        f"other {percent(gap, 4)} is the gap, and most of it is outdoors, where more nets cannot help.",
    )


def _exposure_curve() -> Stage:
    tasks = [varied(_shift_outdoors, 0.5, (0.2, 0.3, 0.4, 0.6, 0.7)), varied(_halve, 0.5, (0.3, 0.4, 0.6, 0.7, 0.8))]
    controls = ("indoor_share", "indoor_coverage", "indoor_kill_before_feeding")
    return Stage("exposure-curve", CoverageGap(), controls, tasks)


def _shift_outdoors(share: float) -> Task:
    indoors, shifted = _left(CoverageGap()), _left(CoverageGap(), indoor_share=share)
    return NumberTask(
        "biting-moves-outdoors",
        f"Start from Reset. Suppose biting shifts from **90%** indoors to **{percent(share)}** indoors, and nothing "
        "else changes. How many times higher is [transmission](#term-transmission) than before?",
        shifted / indoors,
        unit="times",
        slips={
            100 * shifted: "That is the percentage left afterwards. Divide it by the percentage left before.",
            100 * (shifted - indoors): "That is the difference. Divide one result by the other instead.",
            indoors / shifted: "That is upside down. Divide the new result by the old one.",
        },
        hint=f"Press “Pin to compare” at 90%, then move to {percent(share)} and divide the two results.",
        solution=f"{percent(shifted)} ÷ {percent(indoors)} = {figure(shifted / indoors, 2)}. The nets are the same, "
        "but fewer mosquitoes meet them.",
    )


def _halve(share: float) -> Task:
    return lowest_setting(
        "halve-transmission",
        f"With **{percent(share)}** of bites indoors, find the lowest net use that at least halves transmission.",
        scenario=CoverageGap(indoor_share=share),
        parameter="indoor_coverage",
        output="relative_exposure",
        target=0.5,
        hint="Lower “People using a net” until the large number is just under 50%.",
        why="A mosquito must survive several meals before she is infectious, and each one is a chance to meet a net.",
    )


def _predict_non_user() -> Task:
    protection = result(CoverageGap(), "community_protection")
    return PredictionTask(
        "predict-non-user",
        "Four people in five start to use an insecticidal net, where most bites happen indoors. What happens to "
        "the risk of the fifth, who has no net?",
        ["It rises", "It stays the same", "It falls a little", "It falls by more than half"],
        f"It falls by {percent(protection, 2)}.",
        solution="A mosquito killed at one person's net bites nobody else. This is **community protection**. The "
        "sleeper under the net has **personal protection** as well.",
    )


def _who_is_protected() -> Stage:
    start, task = CoverageGap(indoor_coverage=0), varied(_without_a_net, 0.5, (0.1, 0.15, 0.25, 0.3, 0.35, 0.4))
    return Stage("who-is-protected", start, ("indoor_coverage", "outdoor_coverage", "indoor_share"), [task])


def _without_a_net(users: float) -> Task:
    village = CoverageGap(indoor_coverage=users).simulate()
    non_user, user = (float(village.relative_exposure_by_group.sel(group=name)) for name in ("neither", "indoor"))
    personal = float(village.personal_protection.sel(group="indoor"))
    return NumberTask(
        "protection-without-a-net",
        f"With **90%** of bites indoors and no outdoor product, raise net use to **{percent(users)}**. By how "
        "much does transmission **fall** for someone who uses nothing?",
        100 * (1 - non_user),
        0.015,
        unit="%",
        slips={
            100 * non_user: "That is what is left. How much has gone?",
            100 * (1 - user): "That is the fall for a net user. Look at the person who uses nothing.",
        },
        hint="The large number is what is left for that person, out of 100%.",
        solution=f"100% − {percent(non_user)} = {percent(1 - non_user)}. This is community protection. A net of "
        f"your own then stops {percent(personal)} of the bites that remain: personal protection.",
    )


def _repel_or_kill() -> Stage:
    start = CoverageGap()
    inert = start.replace(indoor_kill_before_feeding=0)
    repel, before, after = (_left(inert, **{name: 0.5}) for name in _NET)
    choice = ChoiceTask(
        "best-net",
        "Three nets each act on **50%** of attacks, in one way only. With **80%** of people using it, which leaves "
        "the **most** transmission in the village?",
        [
            Option(
                "The net that repels",
                f"It leaves {percent(repel)}. A repelled mosquito lives to bite someone else.",
                repel > max(before, after),
            ),
            Option(
                "The net that kills before the bite", f"It leaves only {percent(before)}.", before > max(repel, after)
            ),
            Option(
                "The net that kills after the bite",
                f"It stops no bite, yet leaves only {percent(after)}.",
                after > max(repel, before),
            ),
        ],
        hint="Set one of the first three sliders to 50% and the other two to 0. Pin each in turn.",
        solution=f"Repelling leaves {percent(repel)}, killing before the bite {percent(before)} and killing after it "
        f"{percent(after)}. Dead mosquitoes never grow old enough to transmit. The timing of the kill matters more "
        "than this model shows: a model that counts each meal finds a wider gap between the two.",
    )
    goal = lowest_setting(
        "protect-without-blocking",
        "A torn net neither repels nor kills before the bite. With **80%** of people using it, find the lowest kill "
        "**after** the bite that leaves at most **10%** of transmission.",
        scenario=inert,
        parameter="indoor_kill_after_feeding",
        output="relative_exposure",
        target=0.1,
        hint="Set the first two sliders to 0, then raise the third slowly.",
        why=f"Every sleeper is still bitten, but few mosquitoes live the {start.incubation_days} days that the "
        "parasite needs to become infectious.",
    )
    return Stage("repel-or-kill", start, (*_NET, "indoor_coverage"), [choice, goal], formulas=["products"])


def _repellent_and_nets() -> Stage:
    start = CoverageGap(indoor_share=0.3).adopt(_PAPERS_REPELLENT)
    nets = start.replace(outdoor_coverage=0)
    crossing = find_root(lambda share: _left(start, indoor_share=share) - _left(nets, indoor_share=share), 0, 1)
    assert crossing is not None
    number = NumberTask(
        "repellent-backfires",
        "Start from Reset. Above what share of indoor bites does a repellent used **indoors and out** leave more "
        "transmission than **nets alone**?",
        100 * crossing,
        unit="%",
        hint="Raise “Bites that happen indoors” until the two dots meet.",
        solution=f"With the paper's shortcut and our assumed values, the curves cross at {percent(crossing)}. Other "
        "values move that point. Indoors, the repellent turns mosquitoes away from nets that would have killed them.",
    )
    alone, shortcut = _left(nets, indoor_share=0.9), _left(start, indoor_share=0.9)
    full = _left(start, indoor_share=0.9, indoor_repellent_method="full")
    figures = (
        f"Nets alone leave {percent(alone)}, the shortcut {percent(shortcut)} and the full listing {percent(full)}."
    )
    choice = ChoiceTask(
        "test-the-shortcut",
        "The paper's shortcut gives no indoor protection to people who have a repellent but no net. With **90%** of "
        "bites indoors, switch to the **full listing**. Is the repellent still worse than nets alone?",
        [
            Option("Yes, it is still worse", "Compare the two dots again after switching.", full > alone),
            Option(
                "No, it now helps a little",
                "The conclusion turned on a piece of bookkeeping.",
                0.5 * alone < full <= alone,
            ),
            Option("No, it now more than halves what is left", "The gain is far smaller.", full <= 0.5 * alone),
        ],
        hint="Use the drop-down under the sliders, and read the sentence under the large number.",
        solution=f"{figures} Either way, keeping the repellent for outdoors is best.",
    )
    controls = ("indoor_share", "outdoor_coverage", "outdoor_diversion", "indoor_repellent_method")
    return Stage("repellent-and-nets", start, controls, [number, choice])


def _cattle() -> Stage:
    start = CoverageGap.preset("arabiensis")
    few, many = (start.replace(cattle=count).simulate() for count in (0, 2000))
    share_up, bites_up = bool(many.relative_exposure > few.relative_exposure), bool(many.eir > few.eir)
    task = ChoiceTask(
        "cattle-and-nets",
        "With *An. arabiensis* and **80%** net use, go from **no cattle** to **2000**. What happens?",
        [
            Option(
                "A larger share of transmission is left, and people get more infectious bites",
                "The share rises, but it is a share of less. Look at the lower plot.",
                share_up and bites_up,
            ),
            Option(
                "A larger share is left, yet people get fewer infectious bites",
                "Cattle shelter mosquitoes from nets, but also draw bites from people.",
                share_up and not bites_up,
            ),
            Option(
                "A smaller share is left, because cattle help the nets",
                "A mosquito that feeds on a cow never meets a net.",
                not share_up,
            ),
        ],
        hint="Follow the solid blue line in both plots.",
        solution=f"The share left rises from {percent(float(few.relative_exposure))} to "
        f"{percent(float(many.relative_exposure))}, while infectious bites fall from {figure(float(few.eir))} to "
        f"{figure(float(many.eir))} a year. The model assumes that more cattle do not breed more mosquitoes.",
    )
    return Stage("cattle", start, ("cattle", "indoor_coverage", "indoor_share"), [task], tuple(CoverageGap.presets))


def _coverage_map() -> Stage:
    start = CoverageGap.preset("arabiensis", indoor_share=0.5)
    target, reach, strongest = 0.1, 0.8, 0.6
    key = {
        "indoor_coverage": reach,
        "outdoor_coverage": reach,
        "outdoor_diversion": 0.0,
        "outdoor_kill_before_feeding": strongest,
    }

    def judge(model: CoverageGap) -> Verdict:
        if max(model.indoor_coverage, model.outdoor_coverage) > reach:
            return Verdict(
                False, f"The programme cannot reach more than {percent(reach)} of people with either product."
            )
        if max(model.outdoor_diversion, model.outdoor_kill_before_feeding) > strongest:
            return Verdict(False, f"No outdoor product on offer repels or kills more than {percent(strongest)}.")
        left = _left(model)
        return Verdict(
            left <= target, f"{'Reached' if left <= target else 'Not yet'}: {beside(left, [target])} is left."
        )

    best_repellent = _left(start, outdoor_coverage=reach, outdoor_diversion=strongest)
    goal = GoalTask(
        "close-the-gap",
        f"Here *An. arabiensis* takes half its bites outdoors. Leave at most **{percent(target)}** of transmission. "
        f"Neither product can reach more than **{percent(reach)}** of people, and the outdoor one cannot repel or kill "
        f"more than **{percent(strongest)}**.",
        start,
        key,
        judge,
        targets=[target],
        hint="Take both coverages to the limit, then change what the outdoor product does and watch the bands move.",
        solution=f"The best repellent allowed leaves {percent(best_repellent)}. An outdoor product that kills "
        f"{percent(strongest)} and does not repel leaves {percent(_left(start, **key))}.",
    )
    return Stage("coverage-map", start, tuple(key), [goal])


def _dar_es_salaam() -> Stage:
    start = CoverageGap.preset("arabiensis")
    shares = fit_biting(example("dar-es-salaam")).summary().set_index("quantity").estimate
    in_bed, indoors = (
        _left(start, indoor_share=shares[name], indoor_coverage=0.95) for name in ("in_bed_share", "indoor_share")
    )
    task = NumberTask(
        "nets-in-dar-es-salaam",
        "A net protects only someone who is **in bed**. Tell the model so, and raise net use to **95%**. How much "
        "transmission is left?",
        100 * in_bed,
        0.02,
        unit="%",
        slips={
            100 * indoors: "That lets nets reach every indoor bite. Change the drop-down.",
            100 * _left(start, indoor_share=shares["in_bed_share"]): "That is with 80% net use. Raise it to 95%.",
        },
        hint="Choose “in bed” in the drop-down, and take net use to 95%.",
        solution=f"Only {percent(shares['in_bed_share'])} of bites happen in bed, so {percent(in_bed)} is left. "
        f"Collectors caught just {percent(shares['crude_indoor_share'])} of their mosquitoes indoors, but a catch "
        "alone misleads: it ignores where people are.",
    )
    return Stage("dar-es-salaam", start, _VILLAGE, [task])


def _trust() -> Task:
    low, high = (CoverageGap(resting_survival=survival) for survival in (0.85, 0.95))
    bites = [result(model, "baseline_eir") for model in (low, high)]
    left = sorted(_left(model) for model in (low, high))
    repel = {"indoor_kill_before_feeding": 0, "indoor_diversion": 0.5}
    return ChoiceTask(
        "what-to-trust",
        "Daily survival at rest is assumed to be 90%. It could as well be 85% or 95%. Which result survives that "
        "doubt best?",
        [
            Option(
                "The infectious bites a person gets in a year",
                f"With no protection they run from {figure(bites[0])} to {figure(bites[1])}.",
            ),
            Option(
                "The exact share of transmission that nets leave",
                f"It runs from {percent(left[0], 2)} to {percent(left[1], 2)}.",
            ),
            Option(
                "That a net which kills beats one which only repels",
                "The order holds at both ends.",
                all(_left(model) < _left(model, **repel) for model in (low, high)),
            ),
        ],
        hint="Try both values in the sandbox below, under “Mosquito and parasite”.",
        solution=f"The ranking. At 85% survival a killing net leaves {percent(_left(low), 2)} and a repelling one "
        f"{percent(_left(low, **repel), 2)}; at 95% they leave {percent(_left(high), 2)} and "
        f"{percent(_left(high, **repel), 2)}. Use this model to rank options, and not to forecast bites.",
    )


def _recommendation() -> Task:
    return WrittenTask(
        "recommendation",
        "A programme manager has reached 80% net use, and malaria persists. Write two sentences of advice. Then name "
        "one assumption that could reverse it, and what you would measure before giving the same advice in "
        "another district.",
        [
            "Did you say where and when the remaining bites happen?",
            "Did you tell a product that kills from one that repels?",
            "Did you name an assumption, and a measurement?",
        ],
        hint="Think of the hourly chart, and of what the outdoor product had to do to reach its goal.",
        solution="Keep the nets, because they protect non-users too. Where many bites happen outdoors or before "
        "bed, add something that kills there, and save any repellent for outdoors. This assumes that the insecticide "
        "still kills. In a new district I would first measure hourly biting, and when people go indoors and to bed.",
    )
