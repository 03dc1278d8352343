"""The questions of the surveillance lesson that ask for a reason, a plan or a flaw."""

import csv

from ....analysis.examples import example
from ....core.language import say
from ....core.text import figure, percent, typeable
from ....models import AdultSurvey
from ...goals import result
from ...tasks import ChoiceTask, Option, Task

RICE_VILLAGE = {"biting_rate": 40, "sporozoite_rate": 0.001}
HILL_VILLAGE = {"biting_rate": 5, "sporozoite_rate": 0.02}
BEFORE_SPRAYING = AdultSurvey(biting_rate=20, sporozoite_rate=2 / 200, tested=200)
AFTER_SPRAYING = AdultSurvey(biting_rate=5, sporozoite_rate=1 / 50, tested=50)
TUBES, POSITIVE_TUBES, IN_A_TUBE = 100, 40, 25
RECORDED_EIR = 314
"""What the compilation of Massey et al. (2016) gives for Mvuleni."""


def which_village(model: AdultSurvey) -> Task:
    return ChoiceTask(
        "which-village-first",
        say(
            "A rice village has **{many}** bites a night, and **{low}** are infectious. A hill village has **{few}** "
            "bites a night, and **{high}** are infectious. Both surveys were large. You can protect only one village "
            "from malaria this year. Which, and why?",
            many=RICE_VILLAGE["biting_rate"],
            low=percent(RICE_VILLAGE["sporozoite_rate"]),
            few=HILL_VILLAGE["biting_rate"],
            high=percent(HILL_VILLAGE["sporozoite_rate"]),
        ),
        [
            Option(
                say("The rice village, because more bites always mean more malaria."),
                say("Only infectious bites give malaria. Count those in each village."),
            ),
            Option(
                say("The hill village, because only the sporozoite rate matters."),
                say("The reason is wrong. A high sporozoite rate with almost no bites gives few infectious bites."),
            ),
            Option(
                say("The hill village, because each person gets more infectious bites."),
                say("The risk depends on the bites multiplied by the sporozoite rate."),
                True,
            ),
            Option(
                say("Either one, because the two differences cancel each other."),
                say("The bites differ by less than the sporozoite rates do. Work out both EIRs."),
            ),
        ],
        hint=say("Set one village and press “Pin to compare”. Then set the other."),
        solution=say(
            "The EIR is {rice} in the rice village and {hill} in the hill village. The place with the most mosquitoes "
            "does not always have the most malaria.",
            rice=figure(result(model, "eir", **RICE_VILLAGE)),
            hill=figure(result(model, "eir", **HILL_VILLAGE)),
        ),
        asks="plan",
    )


def none_found(model: AdultSurvey) -> Task:
    return ChoiceTask(
        "none-found",
        say(
            "Play the scene. Then read this report from another village. “Last year, 3 of 100 mosquitoes were "
            "positive. This year, with new nets, 0 of 100 were positive. So transmission has stopped.” What is wrong?"
        ),
        [
            Option(
                say("Nothing. With no positives, there are no infectious mosquitoes."),
                say("The 100 tested are a very small part of all the mosquitoes. The others may carry the parasite."),
            ),
            Option(
                say("Chance alone can give 3 and then 0, with no real change."),
                say("Samples from one village differ this much, even when the true rate stays the same."),
                True,
            ),
            Option(
                say("The laboratory must have made a mistake in one of the years."),
                say("In the scene, every test is correct. The teams still get different results."),
            ),
            Option(
                say("It should say that the nets stopped 3% of the transmission."),
                say("The 3% is a share of the mosquitoes in one small sample. It is not the effect of the nets."),
            ),
        ],
        hint=say("Compare the results of the ten teams. Did the village change between them?"),
        solution=say(
            "In the scene, the true rate is {rate}. A team that tests {tested} finds nothing {chance} of the time. But "
            "with {bites} bites a night, the EIR there is {eir}. The nets may have helped, but these counts cannot "
            "show it.",
            bites=figure(model.biting_rate),
            rate=percent(model.sporozoite_rate),
            tested=figure(model.tested),
            chance=percent(result(model, "chance_of_none"), 2),
            eir=figure(result(model, "eir")),
        ),
        asks="flaw",
    )


def rate_behind_the_tubes() -> float:
    """Return the sporozoite rate that makes the report's share of tubes positive. It inverts ``positive_pools``."""
    return 1 - (1 - POSITIVE_TUBES / TUBES) ** (1 / IN_A_TUBE)


def positive_tubes() -> Task:
    places = {"tubes": percent(POSITIVE_TUBES / TUBES), "least": percent(POSITIVE_TUBES / (TUBES * IN_A_TUBE))}
    return ChoiceTask(
        "positive-tubes",
        say(
            "Of {count} tubes with **{size}** mosquitoes each, {positive} are positive. A report says: “The sporozoite "
            "rate is {positive} in {total}, or {least}.” What is your estimate?",
            count=TUBES,
            size=IN_A_TUBE,
            positive=POSITIVE_TUBES,
            total=TUBES * IN_A_TUBE,
            least=places["least"],
        ),
        [
            Option(
                say("It is {tubes}, because the tubes are a fair sample of the mosquitoes.", tubes=places["tubes"]),
                say("That is the share of tubes. Most mosquitoes in a positive tube are not infectious."),
            ),
            Option(
                say("It is {least}, because a positive tube holds one infectious mosquito.", least=places["least"]),
                say("A positive tube holds at least one. The test cannot tell one from two or three."),
            ),
            Option(
                say("It is under {least}, because most tubes hold no infectious mosquito.", least=places["least"]),
                say("Each positive tube holds at least one, so the share in this sample cannot be lower."),
            ),
            Option(
                say("It is over {least}, because some tubes hold two or more infectious ones.", least=places["least"]),
                say("Counting one in each positive tube gives the lowest possible share in this sample."),
                True,
            ),
        ],
        hint=say("Set the size of the tubes. Raise the sporozoite rate, and look inside the positive tubes."),
        solution=say(
            "A sporozoite rate of {rate} makes {tubes} of these tubes positive. Many reports give {least}, which is "
            "called the minimum infection rate. It is close to the truth only when few tubes are positive.",
            rate=percent(rate_behind_the_tubes(), 2),
            **places,
        ),
        asks="flaw",
    )


def where_to_catch(model: AdultSurvey) -> Task:
    more = model.villages * model.nights
    new_villages = 15
    short_visit = more // new_villages
    return ChoiceTask(
        "where-to-catch",
        say(
            "Your survey had {nights} person-nights in each of {villages} villages. You get money for {more} more "
            "person-nights, in any villages. Which plan gives the best estimate of the district's biting rate?",
            nights=model.nights,
            villages=model.villages,
            more=more,
        ),
        [
            Option(
                say("Make short visits to {count} new villages, chosen by chance.", count=new_villages),
                say("Each new village is new evidence about the district."),
                True,
            ),
            Option(
                say("Return to the same villages, to know each of them well."),
                say("You would know those villages better. They might still be unlike the rest of the district."),
            ),
            Option(
                say("Go to the villages with the most mosquitoes, to catch more."),
                say("You would catch more, but your estimate for the district would be too high."),
            ),
            Option(
                say("Make one long visit to a new village, chosen by chance."),
                say("That adds only one village, however many mosquitoes you catch there."),
            ),
        ],
        hint=say("Double the nights and read the margin. Then press Reset, and add villages."),
        solution=say(
            "Twice the nights in the same villages change the margin from {now} to {longer}. With {count} villages and "
            "only {short} person-nights in each, it is {wider}. Thousands of mosquitoes from {villages} villages still "
            "describe only {villages} villages.",
            now=percent(result(model, "biting_margin"), 2),
            longer=percent(result(model, "biting_margin", nights=2 * model.nights), 2),
            count=model.villages + new_villages,
            short=short_visit,
            wider=percent(
                result(model, "biting_margin", villages=model.villages + new_villages, nights=short_visit), 2
            ),
            villages=model.villages,
        ),
        asks="plan",
    )


def half_are_parous(model: AdultSurvey) -> Task:
    return ChoiceTask(
        "half-are-parous",
        say("In a survey, **50%** of females are parous. Someone says: “So half of them die every day.” Is it true?"),
        [
            Option(
                say("Yes. The parous rate is the share that survives one day."),
                say("A female needs more than one day to feed, lay eggs and come back to bite."),
            ),
            Option(
                say("No. Half die in one feeding cycle, which takes several days."),
                say("The deaths are spread over the days of the cycle, so fewer die each day."),
                True,
            ),
            Option(
                say("No. Half of the females are unable to lay any eggs at all."),
                say("Females that are not parous are young. They have not laid eggs yet."),
            ),
            Option(
                say("No. More than half die each day, because traps miss the dead."),
                say("If half died each day, very few would live long enough to lay eggs and bite again."),
            ),
        ],
        hint=say("Set the parous rate. On which day does the curve fall to 50%?"),
        solution=say(
            "With a cycle of {days} days, {survival} survive each day. With a cycle of 2 days, it is {quick}. The "
            "survey does not measure the cycle, so say which length you assumed.",
            days=figure(model.cycle_days),
            survival=percent(result(model, "daily_survival", parous_rate=0.5), 2),
            quick=percent(result(model, "daily_survival", parous_rate=0.5, cycle_days=2), 2),
        ),
        asks="why",
    )


def after_the_rain() -> Task:
    return ChoiceTask(
        "after-the-rain",
        say(
            "Two weeks after the first rains, the catch doubles and the parous rate falls from 60% to 30%. Nobody used "
            "new nets or spray. What is the most likely reason?"
        ),
        [
            Option(
                say("The rain kills old females, so daily survival has fallen."),
                say("More deaths would make the catch smaller. Here the catch doubled."),
            ),
            Option(
                say("The old females now stay away from people and bite cattle."),
                say("That would make the catch smaller. Here the catch doubled."),
            ),
            Option(
                say("The females cannot find any place to lay their eggs."),
                say("After rain there is more water for eggs, not less."),
            ),
            Option(
                say("Many young females have just come out of the new water."),
                say("They make the parous share smaller, though no female dies sooner."),
                True,
            ),
        ],
        hint=say("Start with a catch of 100. How many parous females are caught before the rain, and after it?"),
        solution=say(
            "Before the rain, 60 of 100 females are parous. After it, 60 of 200 are parous. The parous rate shows "
            "survival only when about the same number of new females arrives each day. A spray that kills females also "
            "lowers the parous rate, but then the catch falls."
        ),
        asks="why",
    )


def no_parasites(model: AdultSurvey) -> Task:
    return ChoiceTask(
        "capacity-without-parasites",
        say(
            "An island has had no malaria for years, and its sporozoite rate is **0%**. Its vectorial capacity is "
            "high. What does this mean for the island?"
        ),
        [
            Option(
                say("One number is wrong, because capacity needs infectious mosquitoes."),
                say("Set the sporozoite rate to 0. The capacity does not change."),
            ),
            Option(
                say("People there get many infectious bites, but do not become ill."),
                say("With a sporozoite rate of 0, the EIR is 0. Nobody gets infectious bites now."),
            ),
            Option(
                say("Malaria could spread again if an infected person arrives."),
                say("The mosquitoes are able to spread malaria. Only the parasite is missing."),
                True,
            ),
            Option(
                say("The island is safe, because its mosquitoes cannot carry malaria."),
                say("They carry none now because nobody infects them. That can change."),
            ),
        ],
        hint=say("Move the sporozoite rate. Which of the two results changes?"),
        solution=say(
            "The EIR measures the transmission that happens now. Capacity measures what could happen. With the "
            "starting settings, one day of biting on one infected person could lead to {capacity} infectious bites.",
            capacity=figure(result(model, "vectorial_capacity"), 2),
        ),
        asks="why",
    )


def misread_percentage() -> Task:
    (row,) = csv.DictReader(example("mvuleni").decode().splitlines())
    positive, tested = int(row["positive"]), int(row["tested"])
    village = AdultSurvey(biting_rate=float(row["indoor_rate"]), sporozoite_rate=positive / tested)
    return ChoiceTask(
        "misread-percentage",
        say(
            "In Mvuleni there were {bites} bites a night. Of {tested} mosquitoes, {positive} were positive, which is "
            "{rate}. A published table gives this village an EIR of {recorded}. Which mistake would give that "
            "number?",
            bites=figure(village.biting_rate),
            tested=typeable(tested),
            positive=positive,
            rate=percent(village.sporozoite_rate, 2),
            recorded=RECORDED_EIR,
        ),
        [
            Option(
                say("Multiplying by 0.1, when the rate is about 0.1%."),
                say("As a share, 0.1% is 0.001. So the result is about 100 times too large."),
                True,
            ),
            Option(
                say("Counting every bite in the year as infectious."),
                say("That gives {bites}, which is far more.", bites=typeable(round(result(village, "yearly_bites")))),
            ),
            Option(
                say("Giving the bites for one night, and not for a year."),
                say("That would make the number smaller. The number in the table is too large."),
            ),
            Option(
                say("Adding the indoor bites and the outdoor bites."),
                say("That is a real mistake, but it would make the EIR only a few times too large."),
            ),
        ],
        hint=say("Find the EIR in the results. About how many times larger is the number in the table?"),
        solution=say(
            "The counts give an EIR of {eir}. Always change a percentage into a share before you multiply. You can "
            "check a published result only if it gives its counts.",
            eir=figure(result(village, "eir"), 2),
        ),
        asks="flaw",
    )


def after_spraying() -> Task:
    def limits(survey: AdultSurvey) -> list[str]:
        bites = result(survey, "yearly_bites")
        return [percent(result(survey, it) / bites, 2) for it in ("eir_lower", "eir_upper")]

    (before_low, before_high), (after_low, after_high) = limits(BEFORE_SPRAYING), limits(AFTER_SPRAYING)
    return ChoiceTask(
        "after-spraying",
        say(
            "A district sprays its houses. In 15 villages, bites fall from 20 a night last June to 5 this June. "
            "Before spraying, 2 of 200 mosquitoes were positive. After it, 1 of 50 is positive. Which report is best?"
        ),
        [
            Option(
                say("The sporozoite rate doubled, so the spraying made malaria worse."),
                say("The new rate comes from only one positive mosquito. It also ignores the fall in bites."),
            ),
            Option(
                say("Bites fell to a quarter and the sporozoite rate doubled, so the EIR is surely halved."),
                say("The multiplication is right, but one and two positives cannot give a sure result."),
            ),
            Option(
                say("Bites fell a lot, but there are too few positives to judge the sporozoite rate."),
                say("The bites come from many villages. The two sporozoite rates come from three mosquitoes."),
                True,
            ),
            Option(
                say("There are too few positives, so the survey shows nothing at all."),
                say("The biting rate does not depend on the positives. It was measured in many villages."),
            ),
        ],
        hint=say("The EIR has two parts. How much evidence is there for each?"),
        solution=say(
            "Before spraying, the sporozoite rate could be from {before_low} to {before_high}. After it, the rate "
            "could be from {after_low} to {after_high}. Report the fall in bites, and test more mosquitoes. Villages "
            "with no spraying would show whether the spray caused the fall.",
            before_low=before_low,
            before_high=before_high,
            after_low=after_low,
            after_high=after_high,
        ),
        asks="new case",
    )
