"""The stages and tasks of the primer. Every result in the text comes from a model."""

from ....core.language import say
from ....core.text import figure, percent
from ....models import AdultLife, CoverageGap
from ...goals import lowest_setting, result
from ...outline import Outline, Stage
from ...tasks import ChoiceTask, NumberTask, Option, PredictionTask, Task, varied

MOSQUITOES = 100


def build() -> Outline:
    return Outline(
        [
            _ten_days(),
            _life_cycle(),
            _the_wait(),
            varied(_two_days, (200, 0.1), [(100, 0.2), (200, 0.2), (300, 0.1), (400, 0.1), (500, 0.2), (100, 0.3)]),
            _share_or_rate(),
            _first_model(),
            _two_species(),
        ]
    )


def _ten_days() -> Stage:
    life = AdultLife()
    alive = round(MOSQUITOES * result(life, "survives_incubation"))
    after_one_day = round(MOSQUITOES * (1 - life.daily_mortality))
    task = PredictionTask(
        "predict-survivors",
        say(
            "Tonight **{count}** mosquitoes take up the parasite. It needs **{days} days** to grow inside them. Each "
            "day, **{share}** of the living mosquitoes die. How many will be alive when the parasite is ready?",
            count=MOSQUITOES,
            days=life.incubation_days,
            share=percent(life.daily_mortality),
        ),
        [say("None"), *(say("About {number}", number=it) for it in (alive, 65, after_one_day))],
        say("About {alive} of the {count}.", alive=alive, count=MOSQUITOES),
        solution=say(
            "Each day there are fewer mosquitoes left, so fewer die. Most die before the parasite is ready. Only those "
            "that live long enough can pass on malaria."
        ),
    )
    return Stage("ten-days", life, (), [task])


def _life_cycle() -> Stage:
    task = ChoiceTask(
        "dry-the-pools",
        say(
            "The people of a small island dry every pool of water today, and they keep the pools dry. What happens to "
            "the mosquito bites?"
        ),
        [
            Option(
                say("They stop tonight, because mosquitoes live in water"),
                say("Only the young live in water. Think of the adults that are already flying."),
            ),
            Option(
                say("They become fewer over some weeks, as the adults die"),
                say("The adults still bite, but no new adults replace them."),
                True,
            ),
            Option(
                say("They stay the same, because adults live on land"),
                say("Adults do not live long. Where does each new adult come from?"),
            ),
            Option(
                say("They increase for months, because thirsty adults need more blood"),
                say("A female takes blood mainly to make eggs. Where can her young grow now?"),
            ),
        ],
        hint=say("Which stages live in the water? Which stage bites?"),
        solution=say(
            "Each tool acts on one part of the life. Drying a pool kills eggs, larvae and pupae. A net over a bed "
            "acts on adult females when they come to bite."
        ),
        asks="why",
    )
    return Stage("life-cycle", AdultLife(), (), [task])


def _the_wait() -> Stage:
    life = AdultLife()
    early, late = life.cycle_days, round(result(life, "first_infectious_day")) + life.cycle_days
    task = ChoiceTask(
        "who-can-infect",
        say(
            "The parasite's wait is **{days} days**. Four female mosquitoes bite you tonight. Which one could give you "
            "malaria?",
            days=life.incubation_days,
        ),
        [
            Option(
                say("A new female whose mother had the parasite"),
                say("The parasite does not pass into the eggs. Every new adult starts without it."),
            ),
            Option(
                say("One that bit a person with malaria {days} days ago", days=early),
                say("She may be infected, but the parasite has not yet reached her saliva."),
                early >= life.incubation_days,
            ),
            Option(
                say("One that bit a person with malaria {days} days ago", days=late),
                say("The parasite has had time to grow and to reach her saliva."),
                late >= life.incubation_days,
            ),
            Option(
                say("A very old female that has bitten only cattle before"),
                say("She is old enough, but she never took up the parasite. Cattle do not carry human malaria."),
            ),
        ],
        hint=say("Two things must happen to her first. Look at the start of the picture, and then at the bar."),
        solution=say(
            "She must bite a person who has the parasite, and then live through the wait. So in most places, only a "
            "few mosquitoes in a hundred are infectious, or even fewer."
        ),
        asks="why",
    )
    return Stage("the-wait", life, ("incubation_days",), [task])


def _two_days(cage: tuple[int, float]) -> Task:
    count, dying = cage
    first, second = count * AdultLife(daily_mortality=dying).simulate().alive.values[1:3]
    return NumberTask(
        "alive-after-two-days",
        say(
            "A cage holds **{count}** mosquitoes. Each day, **{share}** of the living mosquitoes die. How many are "
            "alive after **two days**?",
            count=count,
            share=percent(dying),
        ),
        second,
        0.001,
        unit=say("mosquitoes"),
        slips={
            count * (1 - 2 * dying): say("On the second day, take the share of those that are still alive."),
            first: say("That is the number after one day. Now do the second day."),
            count - second: say("That is the number that died. How many are alive?"),
        },
        hint=say("Find how many are alive after one day. Then start again from that number."),
        solution=say(
            "On the first day {first_deaths} die, and {first} are left. On the second day {share} of {first} die, "
            "which is {second_deaths}. So {second} are left.",
            first_deaths=figure(count - first),
            first=figure(first),
            share=percent(dying),
            second_deaths=figure(first - second),
            second=figure(second),
        ),
        asks="calculate",
    )


def _share_or_rate() -> Task:
    return ChoiceTask(
        "impossible-number",
        say("A field report gives these four numbers. Which one **must** be a mistake?"),
        [
            Option(
                say("The share of the females that died was 1.4"),
                say("A share of 1.4 is 140%. That would be more females than there were."),
                True,
            ),
            Option(
                say("The biting rate was 14 bites a night"),
                say("This is a rate, so it can be more than 1. One person can get many bites in a night."),
            ),
            Option(
                say("The share of the females that were infectious was 0.014"),
                say("That is 1.4%, or 14 in 1000. It is small, but it is a usual value."),
            ),
            Option(
                say("The feeding rate of one female was 0.4 meals a day"),
                say("She does not take part of a meal each day. This rate means 4 meals in 10 days."),
            ),
        ],
        hint=say("Write each share as a percentage. Then say in words what it means."),
        solution=say("A share is always between 0 and 1, or between 0% and 100%. A rate can be more than 1."),
        asks="flaw",
    )


def _first_model() -> Stage:
    life = AdultLife()
    goal = lowest_setting(
        "shorten-their-lives",
        say(
            "[Nets](#term-net) can make more mosquitoes die each day. You want **10%** of the mosquitoes, or fewer, "
            "to live through the wait. Find the lowest **share that dies each day** that does this."
        ),
        scenario=life,
        parameter="daily_mortality",
        output="survives_incubation",
        target=0.1,
        hint=say("Move the slider slowly to the right. Stop when the large number is just under 10%."),
        why=say(
            "The extra deaths happen on each of the {days} days. So when about twice the share dies each day, much "
            "less than half as many live through the wait.",
            days=life.incubation_days,
        ),
    )
    return Stage("first-model", life, ("daily_mortality",), [goal])


def _two_species() -> Task:
    gambiae, arabiensis = (
        result(CoverageGap.preset(name, indoor_coverage=1), "cycle_survival") for name in ("gambiae", "arabiensis")
    )
    return ChoiceTask(
        "which-species-lasts",
        say(
            "A village has both species, and many cattle. Everyone starts to sleep under a net that kills some of the "
            "mosquitoes that touch it. Which females are now more likely to live through the parasite's wait?"
        ),
        [
            Option(
                say("*An. gambiae*, because she finds more of her meals on people"),
                say("Most of those people are now under nets. What can happen to her at each meal?"),
                gambiae > arabiensis,
            ),
            Option(
                say("Both are equally likely, because the same net can kill both"),
                say("A net kills only a mosquito that touches it. Do both species come to a net equally often?"),
            ),
            Option(
                say("Neither has any chance, because everyone has a net"),
                say("These nets kill only some mosquitoes, and not every meal is taken from a person in bed."),
            ),
            Option(
                say("*An. arabiensis*, because she meets a net at fewer meals"),
                say("Each meal on a cow is a meal with no net."),
                arabiensis > gambiae,
            ),
        ],
        hint=say("A female feeds several times during the wait. Where does each species take those meals?"),
        solution=say(
            "We gave the next lesson's model a village with many cattle and a net for everyone. There, {arabiensis} of "
            "*An. arabiensis* survive from one meal to the next. Only {gambiae} of *An. gambiae* do. So the same net "
            "can work better against one species than another.",
            arabiensis=percent(arabiensis, 2),
            gambiae=percent(gambiae, 2),
        ),
        asks="new case",
    )
