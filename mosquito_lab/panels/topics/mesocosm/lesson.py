"""The panels of the mesocosm lesson."""

import io
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import pandas as pd

from ....analysis.examples import example
from ....analysis.mesocosm.fit import MesocosmFit, fit_mesocosm
from ....core.text import figure, percent
from ....course.outline import Stage
from ....course.topics.mesocosm import lesson as course
from ....course.work import Work
from ....models.mesocosm.equations import ARMS
from ....widgets.theme import GREY, PURPLE, VERMILION
from ...kit.findings import Findings
from ...kit.model_panel import ModelPanel
from ...kit.reading import Reading, Request
from ...kit.readout import Headline
from ...own_data.fit_panel import FitPanel
from ...own_data.studies import your_file
from ...plots.axes import Axis
from ...plots.chart import GROUP_STYLES
from ...plots.displays import BarPlot, Line, LinePlot
from ...plots.query import Query, Scenario
from . import findings as found

_WEEKS = Axis("Week", 0, 41, "")
_ARMS = {"Control": 1, "Nets only": 4, "Ivermectin first": 6, "Louvres first": 8}
"""The first chamber of each arm."""
_ARM_STYLES = (*GROUP_STYLES[:3], (PURPLE, "dotted", "diamond"))  # orange would lie on the vermilion line
_UNDER_NETS = Query("reproduction_number", where={"condition": "nets"})


def _in(output: str, chamber: int, **where: Any) -> Query:
    return Query(output, where={"chamber": chamber, **where})


def counts_and_truth(stage: Stage, work: Work) -> ModelPanel:
    lines = [
        Line("Adults in the chamber", _in("adults", 1)),
        Line("Adults caught", _in("adult_catch", 1), VERMILION, "circle", shape="points"),
    ]
    plot = LinePlot("One simulated control chamber", _WEEKS, Axis("Females", 0, 400, ""), lines, 300)
    catch = Query("adult_catch", where={"chamber": 1, "week": 40})

    def detail(now: Scenario) -> str:
        return f"There were {figure(float(now[hidden]))} in the chamber, which no experimenter ever sees."

    hidden = _in("adults", 1, week=40)
    return ModelPanel(
        stage, work, Headline(catch, "females were caught in week 40", detail=detail, extra=[hidden]), [plot]
    )


def identical_chambers(stage: Stage, work: Work) -> ModelPanel:
    lines = [
        Line(f"Chamber {n}", _in("larval_count", n), colour, dash)
        for n, (colour, dash, _) in zip((1, 2, 3), GROUP_STYLES, strict=False)
    ]
    plot = LinePlot(
        "Three simulated control chambers, treated alike", _WEEKS, Axis("Larvae counted", 0, 2000, ""), lines, 300
    )
    first, *others = (_in("larval_count", chamber, week=40) for chamber in (1, 2, 3))

    def detail(now: Scenario) -> str:
        return f"The other two had {' and '.join(figure(float(now[query])) for query in others)}."

    return ModelPanel(
        stage, work, Headline(first, "larvae were counted in chamber 1 in week 40", detail=detail, extra=others), [plot]
    )


def why_nets_fail(stage: Stage, work: Work) -> ModelPanel:
    x = Axis.of("Tools in use", ["No tool", "Nets", "Nets +\nlouvres", "Nets +\niverm.", "All\nthree"])
    plot = BarPlot(
        "Daughters that one female leaves",
        x,
        Axis("Daughters", 0, 2.5, ""),
        Line("With no crowding", Query("reproduction_number")),
        height=300,
    )
    plot.chart.add("Below this, the population dies out", "line", GREY, "dotted").set(x=[-0.49, 4.49], y=1)
    cut = Query("net_survival_reduction")

    def detail(now: Scenario) -> str:
        survival = now.model.adult_survival * (1 - float(now[cut]))
        return f"Under nets, {percent(survival, 2)} of the adults survive a week."

    headline = Headline(_UNDER_NETS, "daughters per female under nets", detail=detail, extra=[cut])
    return ModelPanel(stage, work, headline, [plot])


def _arms(output: str, chambers: Iterable[int], given: dict[str, int] | None = None) -> list[Line]:
    return [
        Line(arm, replace(_in(output, chamber), given=given or {}), colour, dash)
        for arm, chamber, (colour, dash, _) in zip(_ARMS, chambers, _ARM_STYLES, strict=True)
    ]


def adding_tools(stage: Stage, work: Work) -> ModelPanel:
    title = "Lines: the model, with no chance. Points of the same colour: the paper's table"
    plot = LinePlot(
        title,
        _WEEKS,
        Axis("Larvae counted", 10, 2000, "", log=True),
        _arms("expected_larval_count", _ARMS.values()),
        300,
    )
    published = pd.read_csv(io.BytesIO(example("mesocosm-published-means")))
    for (arm, rows), (colour, _, marker) in zip(published.groupby("arm", sort=False), _ARM_STYLES, strict=True):
        points = plot.chart.add(f"{arm}, published", "points", colour, marker, 10)
        points.set(x=rows.week, y=rows.larvae)
        points.in_legend = False
    with_louvres, nets = _in("expected_larval_count", 8, week=32), _in("expected_larval_count", 4, week=32)

    def detail(now: Scenario) -> str:
        return f"With nets alone it is {figure(float(now[nets]))}."

    headline = Headline(with_louvres, "larvae in week 32, with nets and louvres", detail=detail, extra=[nets])
    return ModelPanel(stage, work, headline, [plot])


def elimination(stage: Stage, work: Work) -> ModelPanel:
    lines = _arms("eliminated", range(4))  # one chamber of each arm but the control, which is left out
    plot = LinePlot(
        "Simulated chambers that are empty", Axis("Week", 1, 80, ""), Axis("Empty"), [lines[2], lines[3], lines[1]], 300
    )
    headline = Headline(_in("eliminated", 2, week=80), "of “ivermectin first” chambers are empty by week 80")
    return ModelPanel(stage, work, headline, [plot])


def simulated_fit(stage: Stage, work: Work) -> FitPanel:
    def request(settings: Any, _reading: None) -> Request:
        reading = Reading.of_simulation("A simulated experiment", course.hidden_truth(settings), "experiment")
        return Request(fit_mesocosm, reading, course.SIMULATED_FIT)

    def present(fit: MesocosmFit, settings: Any, view: str | None) -> Findings:
        truth = course.hidden_truth(settings)
        values = truth.values() | {name: float(it) for name, it in truth.sweep(list(found.EFFECTS)).items()}
        findings = found.mesocosm_findings(fit, settings, view, pd.Series(values) if settings.reveal else None)
        return replace(findings, words=f"{findings.words}, in a simulated experiment")

    return FitPanel(stage, work, replace(found.STUDY, request=request, present=present, carry=None))


def own_file(stage: Stage, work: Work) -> FitPanel:
    return your_file(stage, work, "mesocosm", "mesocosm-simulated")


def sandbox(stage: Stage, work: Work) -> ModelPanel:
    lines = _arms("expected_larval_count", range(1, 5), {f"{arm}_chambers": 1 for arm in ARMS})
    title = "One simulated chamber of each arm, averaged over any repeats"
    plot = LinePlot(title, _WEEKS, Axis("Larvae that a count would find", 0, 1500, ""), lines, 380)
    return ModelPanel(stage, work, Headline(_UNDER_NETS, "daughters per female under nets"), [plot])


PANELS = {
    "counts-and-truth": counts_and_truth,
    "identical-chambers": identical_chambers,
    "why-nets-fail": why_nets_fail,
    "adding-tools": adding_tools,
    "elimination": elimination,
    "hidden-truth": simulated_fit,
    "smaller-experiment": simulated_fit,
    "your-file": own_file,
    "sandbox": sandbox,
}
