"""The steps about mosquitoes: tolerances, bioassays and cone tests."""

import functools

import pandas as pd

from ....analysis.cone.settings import ConeSettings
from ....analysis.dose_response.fit import DoseResponseFit, fit_dose_response
from ....analysis.dose_response.settings import BioassaySettings
from ....analysis.examples import example
from ....core.language import say
from ....core.text import decimals, figure, percent
from ....models import DoseResponse
from ...goals import lowest_setting
from ...outline import Stage
from ...tasks import ChoiceTask, NumberTask, Option, PredictionTask, Task, varied
from .trial import TrialPlan

MOSQUITOES = 100
RISING_DOSES = (5, 10, 20, 40, 80)
PLANS = ((1, 10), (1, 1000), (30, 120), (300, 1000))
"""The lowest and highest dose of each plan that the learner compares."""
AS_PUBLISHED = BioassaySettings(assumptions="textbook")
"""The tasks are on published tables, and their keys are the published limits."""


@functools.cache
def published(name: str, **options: str) -> DoseResponseFit:
    return fit_dose_response(example(name), assumptions="textbook", **options)  # type: ignore[arg-type]


def estimates(name: str, **options: str) -> pd.DataFrame:
    return published(name, **options).summary().set_index("quantity")


def rising_dose() -> Stage:
    model = DoseResponse(ld50=20, ld90=40)
    shares = model.sweep(["test_mortality"], test_dose=RISING_DOSES).test_mortality.values
    dead = {dose: decimals(MOSQUITOES * share) for dose, share in zip(RISING_DOSES, shares, strict=True)}
    prediction = PredictionTask(
        "predict-twice-the-dose",
        say("A dose of 10 kills about {dead} of these 100 mosquitoes. How many will a dose of 20 kill?", dead=dead[10]),
        [say("About {count}", count=count) for count in (12, 20, 50, 95)],
        say("About {twice}. Here, twice the dose kills five times as many.", twice=dead[20]),
        solution=say(
            "Each mosquito has her own [tolerance](#term-tolerance): the highest dose that she can survive. Many of "
            "these mosquitoes have a tolerance between 10 and 20."
        ),
    )
    why = ChoiceTask(
        "few-are-left",
        say("The step from 40 to 80 adds the most insecticide. Why does it add so few deaths?"),
        [
            Option(
                say("The low doses made the survivors stronger."),
                say("No mosquito changed. Each had her own tolerance before the first dose."),
            ),
            Option(
                say("The insecticide is a weaker poison at high doses."),
                say("The highest dose killed almost every mosquito that was still alive."),
            ),
            Option(
                say("Few mosquitoes have such a high tolerance."),
                say("A dose of 40 has already killed about {dead}. Only the others can still die.", dead=dead[40]),
                True,
            ),
            Option(
                say("It was chance. Another run would kill many more."),
                say("Run it again. Chance changes the counts a little, but the last tray always has few."),
            ),
        ],
        hint=say("Count how many are still flying just before the last dose."),
        solution=say("Most tolerances lie near the middle. A higher dose helps most where many tolerances lie."),
        asks="why",
    )
    return Stage("rising-dose", model, (), [prediction, why])


def twice_the_dose() -> Stage:
    start, goal = DoseResponse(test_dose=12.5), varied(_kill, 0.99, (0.7, 0.8, 0.85, 0.95, 0.98))
    return Stage("twice-the-dose", start, ("test_dose", "ld50", "ld90", "control_mortality"), [goal])


def _kill(share: float) -> Task:
    return lowest_setting(
        "kill-ninety-nine",
        say(
            "For these insects, the LD50 is {ld50}. Find the lowest dose that kills **{share}**.",
            ld50=figure(DoseResponse().ld50),
            share=percent(share),
        ),
        scenario=DoseResponse(test_dose=12.5),
        parameter="test_dose",
        output="test_mortality",
        target=share,
        hint=say("Change only “Dose”."),
        why=say(
            "Above the LD50, tolerances lie further and further apart. So each extra death needs more insecticide."
        ),
    )


def your_test() -> Stage:
    lessons = (
        say("Almost none die. You learn only that the LD50 is higher than these doses."),
        say("The doses are far apart. In most batches, none or all die. The LD50 could be anywhere in a wide gap."),
        say("In most batches, some die and some live. Each of these batches helps to place the curve."),
        say("Almost all die. You learn only that the LD50 is lower than these doses."),
    )
    task = ChoiceTask(
        "choose-the-doses",
        say("Try each plan, and repeat it with new mosquitoes. Which plan measures the LD50 best?"),
        [
            Option(say("Doses from **{low}** to **{high}**", low=low, high=high), feedback, at == 2)
            for at, ((low, high), feedback) in enumerate(zip(PLANS, lessons, strict=True))
        ],
        hint=say("A good test has a narrow interval. Look at how many batches lie between 0% and 100%."),
        solution=say(
            "First use a wide range, to find roughly where the mosquitoes start to die. Then test again, with doses "
            "close to that place. Even a good test gives a slightly different answer each time."
        ),
        asks="plan",
    )
    return Stage("your-test", TrialPlan(), tuple(TrialPlan.declarations()), [task])


def two_strains() -> Stage:
    found = estimates("bendiocarb", reference="Kisumu")
    ratio, (susceptible, resistant) = found.loc["rr50"], found.estimate["ld50"]
    task = NumberTask(
        "resistance-ratio",
        say("Compare the doses that kill half of each strain. How many times as much does Acerkis need as Kisumu?"),
        ratio.estimate,
        unit=say("times"),
        slips={resistant: say("That is the LD50 of Acerkis. Divide it by the LD50 of Kisumu.")},
        hint=say("Divide the larger LD50 by the smaller one."),
        solution=say(
            "{resistant} ÷ {susceptible} = {ratio}. This is the [resistance ratio](#term-resistance-ratio), or RR50. "
            "Its interval is {lower} to {upper}. A ratio of 1 would mean that the strains do not differ.",
            resistant=figure(resistant),
            susceptible=figure(susceptible),
            ratio=figure(ratio.estimate),
            lower=figure(ratio.lower),
            upper=figure(ratio.upper),
        ),
        asks="calculate",
    )
    return Stage("two-strains", AS_PUBLISHED, ("common_slope",), [task])


def double_against_resistance() -> Task:
    return ChoiceTask(
        "double-against-resistance",
        say(
            "A laboratory uses a dose that kills 95% of Kisumu. It then gives **twice** that dose to Acerkis. Use the "
            "plot above. What happens?"
        ),
        [
            Option(
                say("Almost none die, because the dose is still far too low."),
                say("The doubled dose is still far to the left of the place where the Acerkis curve rises."),
                True,
            ),
            Option(
                say("About half die, because Acerkis is only partly resistant."),
                say("Half die at the LD50 of Acerkis. Find that dose on the axis, and compare."),
            ),
            Option(
                say("Five times as many die as before, as in the first scene."),
                say("That happened where the curve was rising. At this dose, the Acerkis curve is still flat."),
            ),
            Option(
                say("Almost all die, because the dose is now very high."),
                say("The dose is high for Kisumu. The tolerances of Acerkis are much higher."),
            ),
        ],
        hint=say("Find the dose that kills almost all of Kisumu. Double it, and look at the Acerkis curve there."),
        solution=say("A double dose cannot overcome resistance as strong as this. Another kind of insecticide may."),
        asks="why",
    )


def wall_tests() -> Stage:
    task = ChoiceTask(
        "mud-or-wood",
        say(
            "Mosquitoes are common for 120 days after spraying. A manager tests only wooden walls, and says that one "
            "spray is enough. Most houses have mud walls. What is wrong?"
        ),
        [
            Option(
                say("Nothing. Both walls got the same dose."),
                say("The same dose can last for different times. Compare the two curves at day 120."),
            ),
            Option(
                say("The spray never works on mud, even when it is new."),
                say("Look at the first days. A new spray kills most mosquitoes on both walls."),
            ),
            Option(
                say("The mosquitoes in mud houses have become resistant."),
                say("Every cone held susceptible mosquitoes. The wall changed, and the mosquitoes did not."),
            ),
            Option(
                say("On mud, the spray becomes weak too soon."),
                say("On mud, the curve falls below 80% before half of the season has passed."),
                True,
            ),
        ],
        hint=say("Find the day on which each curve crosses the dotted line."),
        solution=say(
            "Insecticide can sink into mud, below the surface that mosquitoes touch. Test the walls that people really "
            "have. These houses need a second spray, or a product that lasts longer."
        ),
        asks="flaw",
    )
    return Stage("wall-tests", ConeSettings(), ("threshold",), [task])
