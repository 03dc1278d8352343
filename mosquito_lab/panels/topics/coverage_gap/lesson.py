"""The panels of the coverage-gap lesson."""

from typing import Any

from ....core.text import figure
from ....course.outline import Stage
from ....course.work import Work
from ....widgets.theme import BLUE, GREEN, VERMILION
from ...kit.model_panel import ModelPanel
from ...kit.readout import Headline
from ...plots.axes import Axis
from ...plots.displays import BarPlot, Diagram, Line, LinePlot, untreated
from ...plots.heat_map import HeatMap
from ...plots.query import Query, Scenario, Span
from ...scenes.panel import ScenePanel
from ..biting.night import NO_TRANSMISSION, dar_es_salaam, own_file
from .scene import village_scene

_EIR, _BASELINE = Query("eir"), Query("baseline_eir")
_NOTHING = {"indoor_coverage": 0, "outdoor_coverage": 0, "joint_coverage": None}
_OVER_SHARE = {"indoor_share": Span(0, 1)}
_LEFT, _INDOORS = Axis("Transmission left"), Axis("Bites that happen indoors")


def _infectious_bites(now: Scenario) -> str:
    left, before = figure(float(now[_EIR])), figure(float(now[_BASELINE]))
    return f"That is {left} infectious bites per person a year, against {before} unprotected."


_TRANSMISSION = Headline(
    Query("relative_exposure"),
    "of transmission is left",
    NO_TRANSMISSION,
    _infectious_bites,
    (_EIR, _BASELINE),
)


_COVER = {
    "Covered indoors": Query("covered_indoors"),
    "Covered outdoors": Query("covered_outdoors"),
    "Not covered": Query("coverage_gap"),
}


def _bite_dots(now: Scenario) -> dict[str, Any]:
    model, shares = now.model, {query.output: float(now[query]) for query in _COVER.values()}
    indoors, covered = round(100 * model.indoor_share), round(100 * (1 - shares["coverage_gap"]))
    covered_indoors = max(min(round(100 * shares["covered_indoors"]), indoors), covered - (100 - indoors))
    places = [
        ("Indoors", model.indoor_share, indoors, covered_indoors),
        ("Outdoors", 1 - model.indoor_share, 100 - indoors, covered - covered_indoors),
    ]
    return shares | {"places": [dict(zip(("name", "share", "bites", "covered"), it, strict=True)) for it in places]}


def two_villages(stage: Stage, work: Work) -> ScenePanel:
    return ScenePanel(stage, work, village_scene)


def where_bites_happen(stage: Stage, work: Work) -> ModelPanel:
    diagram = Diagram("100 bites that the village would get with no protection", "bites.svg", _COVER, _bite_dots)
    return ModelPanel(stage, work, Headline(Query("coverage_gap"), "of bites meet no protection"), [diagram])


def _by_indoor_share(label: str, *others: Line, height: int = 320) -> LinePlot:
    lines = [
        Line(label, Query("relative_exposure", _OVER_SHARE), marked=True),
        *others,
        untreated("No protection", Query("relative_exposure", _OVER_SHARE, _NOTHING)),
    ]
    return LinePlot("Transmission left, wherever the bites happen", _INDOORS, _LEFT, lines, height)


def exposure_curve(stage: Stage, work: Work) -> ModelPanel:
    everyone = Query("relative_exposure", _OVER_SHARE, {"indoor_coverage": 1})
    plot = _by_indoor_share("Your settings", Line("A net for everyone", everyone, GREEN, "dashed"))
    return ModelPanel(stage, work, _TRANSMISSION, [plot])


def _by_group(height: int = 320, y: Axis = _LEFT) -> BarPlot:
    return BarPlot(
        "Transmission left for each kind of person",
        Axis.of("What the person uses", ["Nothing", "Net", "Outdoor\nproduct", "Both"]),
        y,
        Line("Your village", Query("relative_exposure_by_group")),
        untreated("A village where nobody is protected", Query("relative_exposure", given=_NOTHING))
        if y.high == 1
        else None,
        height,
    )


def _group(name: str, **over: Span) -> Query:
    return Query("relative_exposure_by_group", over, where={"group": name})


def who_is_protected(stage: Stage, work: Work) -> ModelPanel:
    user = _group("indoor")

    def detail(now: Scenario) -> str:
        return f"For a net user it is {Headline(user, '').text(now)}."

    words = "of transmission is left for someone who uses nothing"
    return ModelPanel(stage, work, Headline(_group("neither"), words, NO_TRANSMISSION, detail, [user]), [_by_group()])


def repel_or_kill(stage: Stage, work: Work) -> ModelPanel:
    over = {"indoor_coverage": Span(0, 1)}
    lines = [
        Line("Whole village", Query("relative_exposure", over), marked=True),
        Line("Non-users", _group("neither", **over), VERMILION, "dashed"),
        Line("Net users", _group("indoor", **over), GREEN, "dashdot"),
        untreated("No protection", Query("relative_exposure", over, {"indoor_share": 0})),
    ]
    plot = LinePlot("Transmission left, as more people use this net", Axis("People using a net"), _LEFT, lines)
    return ModelPanel(stage, work, _TRANSMISSION, [plot.sketched()])


def repellent_and_nets(stage: Stage, work: Work) -> ModelPanel:
    def left(**given: Any) -> Query:
        return Query("relative_exposure", _OVER_SHARE, given)

    nets = left(outdoor_coverage=0).here()
    lines = [
        Line("Repellent indoors and out", left(), VERMILION, marked=True),
        Line("Repellent outdoors only", left(repellent_indoors=False), GREEN, "dashed"),
        Line("Nets alone", left(outdoor_coverage=0), BLUE, "dashdot", marked=True),
        untreated("No protection", left(**_NOTHING)),
    ]
    plot = LinePlot("Nets, with and without a repellent", _INDOORS, Axis(_LEFT.label, 0.01, 1, log=True), lines)

    def detail(now: Scenario) -> str:
        return f"Nets alone leave {Headline(nets, '').text(now)}."

    words = "is left with the repellent used indoors and out"
    return ModelPanel(
        stage,
        work,
        Headline(Query("relative_exposure"), words, NO_TRANSMISSION, detail, [nets]),
        [plot.sets("indoor_share")],
    )


def cattle(stage: Stage, work: Work) -> ModelPanel:
    over, x = {"cattle": Span(0, 3000, 61)}, Axis("Cattle for 1000 people", 0, 3000, "")
    shares = [
        Line("Transmission left", Query("relative_exposure", over), marked=True),
        Line("Meals taken from people", Query("human_blood_index", over), VERMILION, "dashed", marked=True),
    ]
    bites = [
        Line("With nets", Query("eir", over), marked=True),
        untreated("No protection", Query("baseline_eir", over)),
    ]
    plots = [
        LinePlot("Shares", x, Axis("Share"), shares, 200),
        LinePlot("Infectious bites per person a year", x, Axis("Bites", 1, 1000, "", log=True), bites, 200),
    ]
    return ModelPanel(stage, work, _TRANSMISSION, plots)


def coverage_map(stage: Stage, work: Work) -> ModelPanel:
    query = Query("relative_exposure", {"indoor_coverage": Span(0, 1, 101), "outdoor_coverage": Span(0, 1, 101)})
    x, y = Axis("People using a net"), Axis("Outdoor product use")
    plot = HeatMap("Transmission left", x, y, query, edges=(0.05, 0.1, 0.2, 0.3, 0.5, 0.75), height=320)
    return ModelPanel(stage, work, _TRANSMISSION, [plot.sets().target(0.1)])


def sandbox(stage: Stage, work: Work) -> ModelPanel:
    return ModelPanel(
        stage,
        work,
        _TRANSMISSION,
        [_by_indoor_share("Your settings", height=200), _by_group(200, Axis(_LEFT.label, 0, 0.1))],
    )


PANELS = {
    "two-villages": two_villages,
    "where-bites-happen": where_bites_happen,
    "exposure-curve": exposure_curve,
    "who-is-protected": who_is_protected,
    "repel-or-kill": repel_or_kill,
    "repellent-and-nets": repellent_and_nets,
    "cattle": cattle,
    "coverage-map": coverage_map,
    "dar-es-salaam": dar_es_salaam,
    "your-file": own_file,
    "sandbox": sandbox,
}
