"""The panels of the spraying lesson."""

import functools
from collections.abc import Callable
from dataclasses import replace

from ....core.text import figure, percent
from ....course.outline import Stage
from ....course.topics.spraying import lesson as course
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
from ..dose_response import findings as found

_EFFICACY, _USED = Query("efficacy"), Query("yearly_dose")
_NOTHING = {"dose": 0, "screen_exclusion": 0, "net_protection": 0}
_DATES = {"first_spray_day": Span(0, 359, 360)}
_DATE_AXIS, _FEWER = Axis("Spraying date", 0, 359, "day of the year"), Axis("Efficacy")


def _headline(detail: Callable[[Scenario], str] | None = None) -> Headline:
    def used(now: Scenario) -> str:
        return f"It takes {figure(float(now[_USED]))} mg/m² of insecticide a year."

    undefined = "With no bugs flying in, the house is empty and there is nothing to control."
    return Headline(_EFFICACY, "fewer bug-days in the long run: the efficacy", undefined, detail or used, [_USED])


def twice_the_dose(stage: Stage, work: Work) -> ModelPanel:
    doubled = Query("doubled_mortality")
    lines = [Line("Dead", Query("test_mortality", {"test_dose": Span(0, 100, 101)}), marked=True)]
    plot = LinePlot("The dose-response curve", Axis("Dose", 0, 100, ""), Axis("Dead"), lines, 300)

    def detail(now: Scenario) -> str:
        return f"Twice this dose kills {percent(float(now[doubled]))}."

    return ModelPanel(
        stage, work, Headline(Query("test_mortality"), "die at this dose", detail=detail, extra=[doubled]), [plot]
    )


def curve_by_hand(stage: Stage, work: Work) -> ModelPanel:
    x, rows = Axis("Rotenone", 1, 30, "mg/L", log=True), course.rotenone().data.frame.query("dose > 0")
    plot = LinePlot(
        "Aphids affected by rotenone (Finney)", x, Axis("Affected"), [Line("Your curve", Query("mortality"))], 300
    )
    plot.chart.add("Counted", "points", INK).set(x=rows.dose, y=rows.dead / rows.exposed)
    setup = ['fit = ml.fit_dose_response(ml.example("rotenone"), assumptions="textbook")']
    return ModelPanel(stage, work, misfit_headline(course.rotenone()), [plot], setup=setup)


def _published(name: str, label: str, stage: Stage, work: Work) -> FitPanel:
    return FitPanel(stage, work, replace(found.STUDY, carry=None), Reading.of_example(name, label))


def _bugs(x: Axis, height: int) -> LinePlot:
    lines = [Line("Your settings", Query("bugs")), untreated("No tool", Query("bugs", given=_NOTHING))]
    return LinePlot("Bugs in the house", x, Axis("Bugs", 0, 15, ""), lines, height)


def house(stage: Stage, work: Work) -> ModelPanel:
    x = Axis("Day of the year", 0, 359, "")
    residue = LinePlot("", x, Axis("mg/m²", 0, 60, ""), [Line("Residue", Query("residue"), ORANGE)], 200)
    kill = LinePlot("", x, Axis("Killed"), [Line("Bugs killed each day", Query("daily_kill"), VERMILION)], 200)
    return ModelPanel(stage, work, _headline(), LinePlot.stacked(residue, _bugs(x, 200)), below=LinePlot.stacked(kill))


def _by_date(*others: Line) -> LinePlot:
    lines = [Line("Your settings", Query("efficacy", _DATES), marked=True), *others]
    plot = LinePlot("Efficacy for each spraying date", _DATE_AXIS, _FEWER, lines, 300)
    plot.chart.add("80%", "line", GREY, "dotted").set(x=[0, 359], y=0.8)
    plot.chart.add("Bugs fly in", "band", GREEN).set(x=[90, 180], lower=0, upper=1)
    return plot


def window(stage: Stage, work: Work) -> ModelPanel:
    return ModelPanel(stage, work, _headline(), [_by_date()])


def date_and_dose(stage: Stage, work: Work) -> ModelPanel:
    query = Query("efficacy", {"first_spray_day": Span(0, 357, 120), "dose": Span(0, 100, 51)})
    plot = HeatMap(
        "Efficacy",
        _DATE_AXIS,
        Axis("Dose", 0, 100, "mg/m²"),
        query,
        (0.2, 0.4, 0.6, 0.8, 0.9),
        height=300,
        high_is_better=True,
    )
    return ModelPanel(stage, work, _headline(), [plot])


def dose_or_frequency(stage: Stage, work: Work) -> ModelPanel:
    over = {"dose": Span(0, 250, 51)}
    lines = [
        Line("Your interval", Query("efficacy", over), marked=True),
        Line("Twice a year", Query("efficacy", over, {"spray_interval_days": 180}), GREEN, "dashed"),
        Line("Every two years", Query("efficacy", over, {"spray_interval_days": 720}), VERMILION, "dashdot"),
    ]
    plot = LinePlot("Efficacy against dose", Axis("Dose at each spray", 0, 250, "mg/m²"), _FEWER, lines, 300)
    return ModelPanel(stage, work, _headline(), [plot])


def screens(stage: Stage, work: Work) -> ModelPanel:
    return ModelPanel(stage, work, _headline(), [_bugs(Axis("Day", 0, 720, ""), 300)])


def residents(stage: Stage, work: Work) -> ModelPanel:
    invaders = Query("immigrant_share")

    def detail(now: Scenario) -> str:
        return f"Without control, {percent(float(now[invaders]), 2)} of the bugs in this house flew in."

    return ModelPanel(stage, work, replace(_headline(detail), extra=[invaders]), [_by_date()])


def own_bioassay(stage: Stage, work: Work) -> FitPanel:
    return your_file(stage, work, "bioassay", "rotenone")


def own_cone_tests(stage: Stage, work: Work) -> FitPanel:
    return your_file(stage, work, "cone", "cone-simulated")


def sandbox(stage: Stage, work: Work) -> ModelPanel:
    x = Axis("Day", 0, HouseSpraying().days, "")
    residue = LinePlot("", x, Axis("mg/m²", 0, 60, ""), [Line("Residue", Query("residue"), ORANGE)], 130)
    return ModelPanel(stage, work, _headline(), LinePlot.stacked(residue, _bugs(x, 240)))


PANELS = {
    "twice-the-dose": twice_the_dose,
    "curve-by-hand": curve_by_hand,
    "classic-table": functools.partial(_published, "rotenone", "Rotenone on aphids"),
    "control-deaths": functools.partial(_published, "selenium", "Selenium on flies"),
    "two-strains": functools.partial(_published, "bendiocarb", "Bendiocarb on mosquitoes"),
    "house": house,
    "window": window,
    "date-and-dose": date_and_dose,
    "dose-or-frequency": dose_or_frequency,
    "screens": screens,
    "residents": residents,
    "your-file": own_bioassay,
    "your-cone-tests": own_cone_tests,
    "sandbox": sandbox,
}
