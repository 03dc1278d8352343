"""The panels of the spraying lesson."""

from collections.abc import Callable
from dataclasses import replace

from ....core.language import say
from ....core.text import figure, percent
from ....course.outline import Stage
from ....course.topics.spraying.house import TARGET, allowed_dose
from ....course.topics.spraying.released import rotenone
from ....course.work import Work
from ....models import HouseSpraying
from ....widgets.theme import GREEN, GREY, INK, ORANGE, VERMILION
from ...kit.model_panel import ModelPanel
from ...kit.reading import Reading
from ...kit.readout import Headline, misfit_headline
from ...own_data.fit_panel import FitPanel
from ...own_data.studies import your_file
from ...plots.axes import Axis
from ...plots.displays import Line, LinePlot, untreated
from ...plots.heat_map import HeatMap
from ...plots.query import Query, Scenario, Span
from ...scenes.panel import ScenePanel
from . import trial
from .scene import tolerance_scene

_EFFICACY, _USED = Query("efficacy"), Query("yearly_dose")
_NOTHING = {"dose": 0, "screen_exclusion": 0, "net_protection": 0}
_SEASON = [90, 180]


def _months(label: str = "", last_day: int = 359) -> Axis:
    return Axis.calendar(label or say("Month"), last_day, year_days=360)


def _headline(detail: Callable[[Scenario], str] | None = None) -> Headline:
    def used(now: Scenario) -> str:
        yearly = say("This plan uses {dose} mg/m² of insecticide a year.", dose=figure(float(now[_USED])))
        return " ".join([yearly, *now.model.notes()])

    undefined = say("With no bugs flying in, the house is empty and there is nothing to control.")
    return Headline(_EFFICACY, say("efficacy: the bug-days removed"), undefined, detail or used, [_USED])


def twice_the_dose(stage: Stage, work: Work) -> ModelPanel:
    doubled = Query("doubled_mortality")
    lines = [Line(say("Dead"), Query("test_mortality", {"test_dose": Span(0, 100, 101)}), marked=True)]
    plot = LinePlot(say("The share that each dose kills"), Axis(say("Dose"), 0, 100, ""), Axis(say("Dead")), lines, 300)

    def detail(now: Scenario) -> str:
        return say("Twice this dose kills {share}.", share=percent(float(now[doubled])))

    headline = Headline(Query("test_mortality"), say("die at this dose"), detail=detail, extra=[doubled])
    return ModelPanel(stage, work, headline, [plot.sets("test_dose")])


def curve_by_hand(stage: Stage, work: Work) -> ModelPanel:
    x, rows = Axis(say("Rotenone"), 1, 30, "mg/L", log=True), rotenone().data.frame.query("dose > 0")
    curve = Line(say("Your curve"), Query("mortality"))
    plot = LinePlot(say("Aphids affected by rotenone (Finney)"), x, Axis(say("Affected")), [curve], 300)
    plot.chart.add(say("Counted"), "points", INK).set(x=rows.dose, y=rows.dead / rows.exposed)
    setup = ['fit = ml.fit_dose_response(ml.example("rotenone"), assumptions="textbook")']
    return ModelPanel(stage, work, misfit_headline(rotenone()), [plot], setup=setup)


def classic_table(stage: Stage, work: Work) -> FitPanel:
    return FitPanel(stage, work, trial.PUBLISHED, Reading.of_example("rotenone", say("Rotenone on aphids")))


def control_deaths(stage: Stage, work: Work) -> FitPanel:
    return FitPanel(stage, work, trial.PUBLISHED, Reading.of_example("selenium", say("Selenium on flies")))


def two_strains(stage: Stage, work: Work) -> FitPanel:
    return FitPanel(stage, work, trial.STRAINS, Reading.of_example("bendiocarb", say("Bendiocarb on mosquitoes")))


def _with_season(plot: LinePlot) -> LinePlot:
    plot.chart.add(say("Bugs fly in"), "band", GREEN).set(x=_SEASON, lower=0, upper=plot.chart.y.high)
    return plot


def _bugs(x: Axis, height: int) -> LinePlot:
    lines = [Line(say("Your settings"), Query("bugs")), untreated(say("No tool"), Query("bugs", given=_NOTHING))]
    return LinePlot(say("Bugs in the house"), x, Axis(say("Bugs"), 0, 15, ""), lines, height)


def _residue(x: Axis) -> LinePlot:
    return LinePlot("", x, Axis(say("mg/m²"), 0, 60, ""), [Line(say("Residue"), Query("residue"), ORANGE)], 200)


def _by_date() -> LinePlot:
    line = Line(say("Your settings"), Query("efficacy", {"first_spray_day": Span(0, 359, 360)}), marked=True)
    x, y = _months(say("Spraying date")), Axis(say("Efficacy"))
    plot = LinePlot(say("Efficacy for each spraying date"), x, y, [line], 300)
    plot.chart.add(percent(TARGET), "line", GREY, "dotted").set(x=[0, 359], y=TARGET)
    return _with_season(plot).sets("first_spray_day")


def calendar(stage: Stage, work: Work) -> ModelPanel:
    residue, bugs = _with_season(_residue(_months())), _bugs(_months(), 200)
    plots = LinePlot.stacked(residue.mark(say("Spray"), "first_spray_day"), bugs.sets("first_spray_day"))
    return ModelPanel(stage, work, _headline(), plots)


def house(stage: Stage, work: Work) -> ModelPanel:
    killed = Line(say("Bugs killed each day"), Query("daily_kill"), VERMILION)
    kill = LinePlot("", _months(), Axis(say("Killed")), [killed], 200)
    plots = LinePlot.stacked(_residue(_months()), _bugs(_months(), 200).sets("first_spray_day"))
    return ModelPanel(stage, work, _headline(), plots, below=LinePlot.stacked(kill))


def window(stage: Stage, work: Work) -> ModelPanel:
    return ModelPanel(stage, work, _headline(), [_by_date()])


def date_and_dose(stage: Stage, work: Work) -> ModelPanel:
    query = Query("efficacy", {"first_spray_day": Span(0, 357, 120), "dose": Span(0, 100, 51)})
    x, y = _months(say("Spraying date")), Axis(say("Dose"), 0, 100, "mg/m²")
    plot = HeatMap(say("Efficacy"), x, y, query, (0.2, 0.4, 0.6, TARGET), height=300, high_is_better=True)
    plot.target(TARGET).budget(allowed_dose(), lambda _model, _day, dose: dose)
    return ModelPanel(stage, work, _headline(), [plot.sets()])


def dose_or_frequency(stage: Stage, work: Work) -> ModelPanel:
    over = {"dose": Span(0, 250, 101)}
    lines = [
        Line(say("Your settings"), Query("efficacy", over), marked=True),
        Line(say("Twice a year"), Query("efficacy", over, {"spray_interval_days": 180}), GREEN, "dashed"),
        Line(say("Every two years"), Query("efficacy", over, {"spray_interval_days": 720}), VERMILION, "dashdot"),
    ]
    x = Axis(say("Dose at each spray"), 0, 250, "mg/m²")
    plot = LinePlot(say("Efficacy for each dose"), x, Axis(say("Efficacy")), lines, 300)
    return ModelPanel(stage, work, _headline(), [plot.sets("dose")])


def screens(stage: Stage, work: Work) -> ModelPanel:
    return ModelPanel(stage, work, _headline(), [_bugs(_months(last_day=720), 300)])


def residents(stage: Stage, work: Work) -> ModelPanel:
    invaders = Query("immigrant_share")

    def detail(now: Scenario) -> str:
        share = percent(float(now[invaders]), 2)
        return say("With no tool, bugs that flew in make {share} of the bug-days.", share=share)

    return ModelPanel(stage, work, replace(_headline(detail), extra=[invaders]), [_by_date()])


def sandbox(stage: Stage, work: Work) -> ModelPanel:
    x = _months(last_day=HouseSpraying().days)
    return ModelPanel(stage, work, _headline(), LinePlot.stacked(_residue(x), _bugs(x, 240)))


PANELS = {
    "rising-dose": lambda stage, work: ScenePanel(stage, work, tolerance_scene),
    "twice-the-dose": twice_the_dose,
    "your-test": lambda stage, work: FitPanel(stage, work, trial.TRIAL),
    "two-strains": two_strains,
    "wall-tests": lambda stage, work: FitPanel(stage, work, trial.WALLS),
    "calendar": calendar,
    "date-and-dose": date_and_dose,
    "dose-or-frequency": dose_or_frequency,
    "screens-or-nets": screens,
    "residents": residents,
    "your-file": lambda stage, work: your_file(stage, work, "bioassay", "rotenone"),
    "your-cone-tests": lambda stage, work: your_file(stage, work, "cone", "cone-simulated"),
    "sandbox": sandbox,
    "curve-by-hand": curve_by_hand,
    "classic-table": classic_table,
    "control-deaths": control_deaths,
    "house": house,
    "window": window,
    "screens": screens,
}
