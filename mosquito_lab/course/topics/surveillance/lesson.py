"""The stages and tasks of the surveillance lesson. Every result in the text comes from the model."""

from ....analysis.surveillance.settings import SurveillanceSettings
from ....core.language import say
from ....core.text import figure, percent
from ....models import AdultSurvey
from ...goals import lowest_setting, result
from ...outline import Outline, Stage
from ...tasks import NumberTask, PredictionTask, Task, WrittenTask, varied
from . import reasons

TEAMS = 10
OPENING_NIGHTS = 10


def build() -> Outline:
    model, small_sample = AdultSurvey(), AdultSurvey(tested=100)
    counting = [varied(_yearly_bites, 120, (80, 100, 160, 240, 300)), reasons.which_village(model)]
    ageing = [reasons.half_are_parous(model), reasons.after_the_rain()]
    potential = ("sporozoite_rate", "parous_rate", "cycle_days", "human_blood_index")
    return Outline(
        [
            _ten_nights(),
            Stage("infectious-bites", model, ("biting_rate", "sporozoite_rate"), counting),
            Stage("ten-teams", small_sample, (), [reasons.none_found(small_sample)]),
            Stage("how-many-to-test", model, ("tested", "sporozoite_rate"), [_halve_the_interval(model)]),
            Stage("pools", model, ("pool_size", "sporozoite_rate"), [reasons.positive_tubes()]),
            Stage("villages", model, ("nights", "villages", "village_spread"), [reasons.where_to_catch(model)]),
            Stage("parous-rate", model, ("parous_rate", "cycle_days"), ageing),
            Stage("capacity", model, potential, [reasons.no_parasites(model)]),
            Stage("mvuleni", SurveillanceSettings(), ("cycle_days",), [reasons.misread_percentage()]),
            reasons.after_spraying(),
            _advice(),
            Stage("your-file", SurveillanceSettings()),
            Stage("sandbox", model),
        ]
    )


def _ten_nights() -> Stage:
    model = AdultSurvey(sporozoite_rate=0.02, tested=OPENING_NIGHTS * AdultSurvey().biting_rate)
    prediction = PredictionTask(
        "predict-positives",
        say(
            "Many people in this village have malaria. In ten nights, a collector catches about {caught} mosquitoes "
            "that come to bite. How many of them can pass on malaria?",
            caught=figure(model.tested),
        ),
        [say("Fewer than 5"), say("About 25"), say("About 50"), say("Almost all")],
        say("About {positives} of them, in this simulated village.", positives=figure(result(model, "positives"))),
        solution=say(
            "A female must first bite an infected person. Then she must live while the parasite grows, and most die "
            "too soon. Real surveys usually find a few in 100, or fewer."
        ),
    )
    return Stage("ten-nights", model, (), [prediction])


def _yearly_bites(caught: int) -> Task:
    collectors, nights = 2, 10
    model = AdultSurvey(biting_rate=caught / (collectors * nights))
    eir = result(model, "eir")
    return NumberTask(
        "eir-from-a-catch",
        say(
            "Two collectors each work for {nights} nights. Together they catch {caught} mosquitoes. The sporozoite "
            "rate is **{rate}**. What is the EIR for one year?",
            nights=nights,
            caught=caught,
            rate=percent(model.sporozoite_rate),
        ),
        eir,
        unit=say("infectious bites"),
        slips={
            collectors * eir: say("That is for both collectors together. The EIR is for one person."),
            nights * eir: say("That uses the catch of all the nights. First find the bites in one night."),
            collectors * nights * eir: say("That uses the whole catch. First divide it by the person-nights."),
            model.biting_rate * model.sporozoite_rate: say("That is for one night. A year has 365 nights."),
            model.biting_rate: say("That is the biting rate. Now use it to find the EIR."),
        },
        hint=say("First find the person-nights. Then find the bites on one person in one night."),
        solution=say(
            "There are {effort} person-nights, so one person gets {bites} bites a night. Then {bites} × 365 × {share} "
            "is {eir} infectious bites a year.",
            effort=collectors * nights,
            bites=figure(model.biting_rate),
            share=figure(model.sporozoite_rate),
            eir=figure(eir),
        ),
        asks="calculate",
    )


def _halve_the_interval(model: AdultSurvey) -> Task:
    width = result(model, "eir_width")
    target = round(width / 2)
    return lowest_setting(
        "halve-the-interval",
        say(
            "With {tested} mosquitoes tested, the interval is {width} bites wide. You want half of that. Find the "
            "smallest number tested that gives a width of **{target}** or less.",
            tested=figure(model.tested),
            width=figure(width),
            target=target,
        ),
        scenario=model,
        parameter="tested",
        output="eir_width",
        target=target,
        hint=say("Try twice as many mosquitoes first. Is that enough?"),
        why=say(
            "Twice as many tests still leave a width of {doubled}. To halve an interval, you need almost four times as "
            "many. Always report the number of positives with an EIR.",
            doubled=figure(result(model, "eir_width", tested=2 * model.tested), 2),
        ),
    )


def _advice() -> Task:
    return WrittenTask(
        "advice",
        say(
            "A team tested 150 mosquitoes from two villages, and found no positives. The district manager wants to "
            "stop giving out nets. Write your advice in three or four sentences. Say what the survey can show, and how "
            "you would plan the next one."
        ),
        [
            say("Did you say that a small sample can have no positives, even where there is transmission?"),
            say("Did you ask for many more mosquitoes to be tested?"),
            say("Did you ask for more villages, and not only more nights?"),
            say("Did you say what could happen if the nets were removed?"),
        ],
        hint=say("Think of the ten teams, and of the step about villages."),
        solution=say(
            "Do not stop the nets because of this survey. With a sporozoite rate of {rate}, {chance} of such surveys "
            "would find no positives. Two villages also say little about the district. Next time, visit 15 or more "
            "villages and test some thousands of mosquitoes in pools. Even a low EIR may be low only because of the "
            "nets.",
            rate=percent(AdultSurvey().sporozoite_rate),
            chance=percent(result(AdultSurvey(tested=150), "chance_of_none"), 2),
        ),
    )
