"""The end of the coverage-gap lesson: what to trust, a new case, and advice."""

from ....core.language import say
from ....core.text import figure, percent
from ....models import CoverageGap
from ...goals import result
from ...tasks import ChoiceTask, Option, Task, WrittenTask
from .nets import left


def what_to_trust() -> Task:
    low, high = (CoverageGap(resting_survival=survival) for survival in (0.85, 0.95))
    bites = [figure(result(model, "baseline_eir")) for model in (low, high)]
    killing = [left(model) for model in (low, high)]
    repelling = [left(model, indoor_kill_before_feeding=0, indoor_diversion=0.5) for model in (low, high)]
    return ChoiceTask(
        "what-to-trust",
        say(
            "The model assumes that 90% of resting mosquitoes survive each day. The true value could be 85% or 95%. "
            "Which result can you still trust?"
        ),
        [
            Option(
                say("The number of infectious bites that a person gets in a year"),
                say("With no protection, this number goes from {low} to {high}.", low=bites[0], high=bites[1]),
            ),
            Option(
                say("The exact share of transmission that the nets leave"),
                say(
                    "This share goes from {low} to {high}.", low=percent(min(killing), 2), high=percent(max(killing), 2)
                ),
            ),
            Option(
                say("A net that kills is better than a net that only repels"),
                say("The order of the two nets is the same with both values."),
                all(kills < repels for kills, repels in zip(killing, repelling, strict=True)),
            ),
        ],
        hint=say("Try both values in the sandbox at the end of the lesson, under “Mosquito and parasite”."),
        solution=say(
            "At 85%, a killing net leaves {kill_low} and a repelling net leaves {repel_low}. At 95%, they leave "
            "{kill_high} and {repel_high}. Use this model to compare plans, and not to predict a number of bites.",
            kill_low=percent(killing[0], 2),
            repel_low=percent(repelling[0], 2),
            kill_high=percent(killing[1], 2),
            repel_high=percent(repelling[1], 2),
        ),
        asks="flaw",
    )


def new_district() -> Task:
    now, reach = CoverageGap(indoor_share=0.9, indoor_coverage=0.4), 0.8
    more_nets = left(now, indoor_coverage=reach)
    killing = left(now, outdoor_coverage=reach, outdoor_diversion=0, outdoor_kill_before_feeding=0.5)
    repelling = left(now, outdoor_coverage=reach)
    other_nets = left(now, indoor_coverage=reach, indoor_diversion=0.5, indoor_kill_before_feeding=0)
    share = {"reach": percent(reach)}
    return ChoiceTask(
        "late-biting-district",
        say(
            "In a new district, collectors catch as many *An. gambiae* outdoors as indoors. Nearly all come after "
            "midnight, when nearly everyone is in bed. **{users}** of people use a net that kills. Each product below "
            "acts on half of the mosquitoes that meet it. Which plan leaves the least transmission?",
            users=percent(now.indoor_coverage),
        ),
        [
            Option(
                say("Raise the use of the same nets to {reach} of people", **share),
                say("Most bites happen in bed, so the largest gap is the people who have no net."),
                more_nets < min(killing, repelling, other_nets),
            ),
            Option(
                say("Give {reach} of people an outdoor product that kills", **share),
                say("Killing is good, but the product must meet the mosquitoes. Where are people when they come?"),
            ),
            Option(
                say("Give {reach} of people an outdoor product that repels", **share),
                say("A large outdoor catch does not mean many outdoor bites. Where are people after midnight?"),
            ),
            Option(
                say("Change to nets that only repel, for {reach} of people", **share),
                say("More people would have a net, but the nets would no longer stop mosquitoes from growing old."),
            ),
        ],
        hint=say("First decide where most bites on people happen. Then ask which of those bites meet no protection."),
        solution=say(
            "Suppose that {bed} of bites happen in bed. Today {now} of transmission is left. More of the same nets "
            "leave {nets}. Outdoors, killing leaves {killing} and repelling leaves {repelling}. Nets that only repel "
            "leave {other}.",
            bed=percent(now.indoor_share),
            now=percent(left(now), 2),
            nets=percent(more_nets, 2),
            killing=percent(killing, 2),
            repelling=percent(repelling, 2),
            other=percent(other_nets, 2),
        ),
        asks="new case",
    )


def recommendation() -> Task:
    return WrittenTask(
        "recommendation",
        say(
            "In a manager's district, 80% of people use a net, and there is still malaria. Write two sentences of "
            "advice. Then name one assumption that could make your advice wrong. Last, say what you would measure "
            "before you give the same advice in another district."
        ),
        [
            say("Did you say where and when the remaining bites happen?"),
            say("Did you say whether a new product should kill or repel?"),
            say("Did you name an assumption, and something to measure?"),
        ],
        hint=say("Think of the bites hour by hour. Think also of what the outdoor product had to do on the map."),
        solution=say(
            "Keep the nets, because they also protect people who have none. If many bites happen outdoors or before "
            "bed, add something that kills there. Use any repellent outdoors only. I assume that the insecticide still "
            "kills. In a new district, I would measure the biting in each hour, and when people go indoors and to bed."
        ),
    )
