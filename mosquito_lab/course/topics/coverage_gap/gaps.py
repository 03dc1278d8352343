"""The bites that nets miss: the second half of the coverage-gap lesson."""

import functools

from ....analysis.biting.fit import fit_biting
from ....analysis.examples import example
from ....core.language import say
from ....core.model import Preset
from ....core.text import beside, figure, percent
from ....models import CoverageGap
from ...goals import GoalTask
from ...outline import Stage
from ...tasks import ChoiceTask, Option, Verdict
from .nets import left

VILLAGE = ("indoor_coverage", "indoor_kill_before_feeding", "cattle")
REPELLENT = ("indoor_share", "outdoor_coverage", "outdoor_diversion", "indoor_repellent_method")
PAPERS_REPELLENT = Preset("", {"outdoor_coverage": 0.8, "repellent_indoors": True}, "Killeen & Moore 2012", "published")


@functools.cache
def dar_es_salaam_shares() -> dict[str, float]:
    return dict(fit_biting(example("dar-es-salaam")).summary().set_index("quantity").estimate)


def where_to_repel() -> Stage:
    start = CoverageGap(indoor_share=0.5).adopt(PAPERS_REPELLENT)
    everywhere, outdoors = left(start), left(start, repellent_indoors=False)
    task = ChoiceTask(
        "why-repel-outdoors",
        say(
            "At the start, a repellent that is used outdoors only leaves {outdoors} of transmission. If people use it "
            "indoors too, {everywhere} is left. Why does more repellent leave more transmission?",
            outdoors=percent(outdoors),
            everywhere=percent(everywhere),
        ),
        [
            Option(
                say("People who have a repellent stop using their nets"),
                say("That can happen in real life. But here net use is the same for every curve."),
            ),
            Option(
                say("Mosquitoes that meet it often learn to ignore it"),
                say("The mosquitoes in this model never learn or change. Think about where they die."),
            ),
            Option(
                say("Fewer mosquitoes touch a net, so more grow old"),
                say("Indoors, the repellent turns mosquitoes away from a net that could kill them."),
                everywhere > outdoors,
            ),
            Option(
                say("The same amount is spread over two places, so it is weaker"),
                say("Here the repellent is just as strong outdoors in both plans. Think about what it does indoors."),
            ),
        ],
        hint=say("Think of one mosquito that flies towards a bed. What happens to her with and without the repellent?"),
        solution=say(
            "Outdoors, a repellent sends mosquitoes to look for other people, and some then meet a net. Indoors, it "
            "keeps them away from the nets. Two tools that each help can work against each other."
        ),
        asks="why",
    )
    return Stage("where-to-repel", start, REPELLENT, [task], formulas=["products"])


def cattle() -> Stage:
    start = CoverageGap.preset("arabiensis")
    few, many = (start.replace(cattle=count).simulate() for count in (0, 2000))
    share_up, bites_up = bool(many.relative_exposure > few.relative_exposure), bool(many.eir > few.eir)
    task = ChoiceTask(
        "cattle-and-nets",
        say(
            "The mosquito is *An. arabiensis*, and **80%** of people use a net. Go from **no cattle** to **2000** "
            "cattle. What happens to transmission?"
        ),
        [
            Option(
                say("Nets leave a larger share, and people get more infectious bites"),
                say("The share rises, but it is a share of a smaller number. Look at the lower plot."),
                share_up and bites_up,
            ),
            Option(
                say("Nets leave a larger share, but people get fewer infectious bites"),
                say("A mosquito that bites a cow meets no net at that meal. But she also bites no person."),
                share_up and not bites_up,
            ),
            Option(
                say("Nets leave a smaller share, because the cattle help the nets to work"),
                say("A mosquito that bites a cow meets no net at that meal. Look at the upper plot."),
                not share_up,
            ),
        ],
        hint=say("Follow the solid blue line in both plots."),
        solution=say(
            "The share left rises from {few} to {many}. But one person's infectious bites fall from {before} to "
            "{after} a year. The model assumes that more cattle do not lead to more mosquitoes.",
            few=percent(float(few.relative_exposure)),
            many=percent(float(many.relative_exposure)),
            before=figure(float(few.eir)),
            after=figure(float(many.eir)),
        ),
        asks="copy",
    )
    return Stage("cattle", start, ("cattle", "indoor_coverage", "indoor_share"), [task], tuple(CoverageGap.presets))


def coverage_map() -> Stage:
    start = CoverageGap.preset("arabiensis", indoor_share=0.5)
    target, reach, strongest = 0.1, 0.8, 0.6
    key = {
        "indoor_coverage": reach,
        "outdoor_coverage": reach,
        "outdoor_diversion": 0.0,
        "outdoor_kill_before_feeding": strongest,
    }
    limits = {"reach": percent(reach), "strongest": percent(strongest)}

    def judge(model: CoverageGap) -> Verdict:
        if max(model.indoor_coverage, model.outdoor_coverage) > reach:
            return Verdict(False, say("Neither product can reach more than {reach} of people.", reach=percent(reach)))
        if max(model.outdoor_diversion, model.outdoor_kill_before_feeding) > strongest:
            return Verdict(False, say("No outdoor product repels or kills more than {most}.", most=percent(strongest)))
        share = left(model)
        if share <= target:
            return Verdict(True, say("Reached: {left} is left.", left=beside(share, [target])))
        return Verdict(False, say("Not yet: {left} is left.", left=beside(share, [target])))

    goal = GoalTask(
        "close-the-gap",
        say(
            "Half of the bites happen outdoors. Find a plan that leaves **{target}** of transmission, or less. At most "
            "**{reach}** of people will use each product. The outdoor product can repel or kill at most "
            "**{strongest}** of the mosquitoes that meet it.",
            target=percent(target),
            **limits,
        ),
        start,
        key,
        judge,
        targets=[target],
        hint=say("Give both products to as many people as you can. Then change what the outdoor product does."),
        solution=say(
            "Give both products to {reach} of people. The best repellent then leaves {repelling}. An outdoor product "
            "that kills {strongest} and does not repel leaves {killing}.",
            repelling=percent(left(start, outdoor_coverage=reach, outdoor_diversion=strongest)),
            killing=percent(left(start, **key)),
            **limits,
        ),
        asks="plan",
    )
    return Stage("coverage-map", start, tuple(key), [goal])


def real_night() -> Stage:
    shares = dar_es_salaam_shares()
    places = {"caught": percent(shares["crude_indoor_share"], 2), "indoors": percent(shares["indoor_share"])}
    task = ChoiceTask(
        "catch-is-not-bites",
        say(
            "The collectors caught {caught} of their mosquitoes indoors. A report says: “So {caught} of a person's "
            "bites happen indoors.” The right estimate is {indoors}. What did the report forget?",
            **places,
        ),
        [
            Option(
                say("Mosquitoes are harder to see and to catch in a dark room"),
                say("Both shares come from the same catches. So a fault in catching cannot explain the difference."),
            ),
            Option(
                say("Only a few of the mosquitoes in a catch are infectious"),
                say("That is true, but both shares count all bites. Look at how the bars change through the night."),
            ),
            Option(
                say("Nets stop many of the bites that would happen indoors"),
                say("Both shares are for a person with no net. Look at how the bars change through the night."),
            ),
            Option(
                say("Most people go indoors, but the outdoor collector stays out"),
                say("Late at night, many mosquitoes look for blood outdoors, but few people are there."),
                shares["indoor_share"] > shares["crude_indoor_share"],
            ),
        ],
        hint=say("The outdoor catch stays high after midnight. Why is the outdoor part of the bars so small then?"),
        solution=say(
            "For each hour, multiply the catch in each place by the share of people who are there. A net helps only "
            "in bed, where {bed} of the bites happen. Choose “in bed” in the list to see what that changes.",
            bed=percent(shares["in_bed_share"]),
        ),
        asks="flaw",
    )
    return Stage("real-night", CoverageGap.preset("arabiensis"), VILLAGE, [task])
