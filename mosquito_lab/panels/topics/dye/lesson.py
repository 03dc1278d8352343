"""The panels of the dye-decay lesson."""

from dataclasses import replace
from typing import Any

import numpy as np

from ....analysis.dye.fit import DyeFit, fit_dye_marking
from ....analysis.dye.likelihood import AGE_TIMINGS
from ....core.text import figure, percent
from ....course.outline import Stage
from ....course.topics.dye import lesson as course
from ....course.work import Work
from ....models import AgeGradedMarking, DyeMarking
from ....widgets.theme import BLUE, GREEN, GREY, INK, VERMILION
from ...kit.findings import Findings, interval
from ...kit.model_panel import ModelPanel
from ...kit.reading import Reading, Request
from ...kit.readout import Headline, misfit_headline
from ...own_data.fit_panel import FitPanel, Study
from ...own_data.studies import your_file
from ...plots.axes import Axis
from ...plots.chart import Chart
from ...plots.displays import Diagram, Line, LinePlot, untreated
from ...plots.flow import Arrow, Box
from ...plots.query import Query, Scenario, Span
from . import findings as found

_DAYS = Axis("Days since baiting", 0, 30, "")
_DYED, _FEEDING = Query("long_run_marked_share"), Query("control_daily_feeding")
_LEFT = Query("long_run_catch_left")
_NO_LIMIT = "With poison that kills more slowly than nature does, the catch never settles."


def _at(output: str, site: str, **given: Any) -> Query:
    return Query(output, given=given, where={"site": site})


def _dyed_headline() -> Headline:
    def detail(now: Scenario) -> str:
        return f"On any one day, {percent(float(now[_FEEDING]))} of females feed."

    return Headline(_DYED, "of the control catch ends up dyed", detail=detail, extra=[_FEEDING])


def _flows(now: Scenario) -> dict[str, Any]:
    model, dyed = now.model, 100 * float(now[_DYED])

    def arrow(words: str, flow: float, points: Any, at: Any, colour: str = GREY) -> Arrow:
        return Arrow(points, words.format(figure(round(flow, 2), 2)), at, min(flow / 15, 1), colour)

    death = model.adult_death_rate
    return {
        "depth": 112,
        "boxes": [Box("Undyed", figure(100 - dyed), 128, 42), Box("Dyed", figure(dyed), 356, 42, VERMILION)],
        "arrows": [
            arrow("{} emerge", 100 * death, [(8, 42), (74, 42)], (38, 26)),
            arrow(
                "{} gain dye", (100 - dyed) * model.control_feeding_rate, [(182, 31), (302, 31)], (242, 19), VERMILION
            ),
            arrow("{} fade", dyed * model.dye_loss_rate, [(302, 54), (182, 54)], (242, 75), BLUE),
            arrow("{} die", (100 - dyed) * death, [(128, 71), (128, 104)], (94, 94)),
            arrow("{} die", dyed * death, [(356, 71), (356, 104)], (390, 94)),
        ],
    }


def dye_flow(stage: Stage, work: Work) -> ModelPanel:
    diagram = Diagram("A day in the life of 100 females, in the long run", "flow.svg", {"Dyed": _DYED}, _flows, 135)
    lines = [
        Line("Dyed share", _at("marked_share", "control"), VERMILION),
        Line("If dye never faded", _at("marked_share", "control", dye_loss_rate=0), GREY, "dotted"),
    ]
    plot = LinePlot("The control catch", _DAYS, Axis("Dyed"), lines, 190)
    return ModelPanel(stage, work, _dyed_headline(), [diagram, plot])


def _site_plot(site: str, height: int, top: float = 120, *more: Line, source: str = "") -> LinePlot:
    lines = [Line(label, _at(kind, site), colour, dash) for kind, (label, colour, dash, _) in found.KIND_STYLES.items()]
    return LinePlot(f"{site.capitalize()} site{source}", _DAYS, Axis("Females", 0, top, ""), [*lines, *more], height)


def poisoned_bait(stage: Stage, work: Work) -> ModelPanel:
    plot = _site_plot("treated", 300, 120, untreated("No bait", _at("catch", "treated", treated_feeding_rate=0)))
    return ModelPanel(stage, work, Headline(_LEFT, "of the treated catch is left in the long run", _NO_LIMIT), [plot])


def fit_by_hand(stage: Stage, work: Work) -> ModelPanel:
    fit, plots = course.first_fit(), []
    for site in ("control", "treated"):
        plot = _site_plot(site, 170, 200, source=": simulated counts and your curves")
        plot.chart.x = replace(_DAYS, low=-5, high=31)
        for kind, (label, colour, _, marker) in found.KIND_STYLES.items():
            rows = fit.residuals[(fit.residuals.site == site) & (fit.residuals.kind == kind)]
            plot.chart.add(f"{label}, counted", "points", colour, marker, 7).set(x=rows.day, y=rows["observed"])
        plots.append(plot)
    headline = misfit_headline(fit)
    return ModelPanel(stage, work, headline, plots, setup=[found.instant(_trial_request(1)).python()])


def _trial_request(number: int) -> Request:
    truth = course.hidden_truth(number)
    reading = Reading.of_simulation("Simulated trial", truth, "trial", **course.plan(number))
    return Request(fit_dye_marking, reading, course.AS_PUBLISHED)


def hidden_truth(stage: Stage, work: Work) -> FitPanel:
    def present(fit: DyeFit, settings: Any, _view: str | None) -> Findings:
        estimates, truth = found.estimates_of(fit), course.hidden_truth(settings.trial)
        facts, detail = found.rate_facts(estimates), found.method_words(fit)
        if settings.reveal:
            rates = estimates.iloc[: len(facts)]
            true = np.array([getattr(truth, name) for name in rates.index])
            facts = {label: f"{text}; true {figure(it)}" for (label, text), it in zip(facts.items(), true, strict=True)}
            detail += (
                f" {((rates.lower <= true) & (true <= rates.upper)).sum()} of the {len(true)} intervals hold the truth."
            )
        charts = found.catch_charts(fit.bands, fit.residuals, "simulated", 165)
        number = figure(estimates.estimate["treated_feeding_rate"], 2)
        return Findings(number, "per day: feeding rate at the treated site", detail, charts, facts, {}, fit.warnings)

    study = replace(
        found.STUDY, request=lambda settings, _: _trial_request(settings.trial), present=present, carry=None
    )
    return FitPanel(stage, work, study)


def ridge(stage: Stage, work: Work) -> FitPanel:
    def request(settings: Any, _reading: None) -> Request:
        reading = Reading.of_simulation("Simulated trial", course.FADING_TRUTH, "trial", **course.ridge_plan(settings))
        return Request(fit_dye_marking, reading, course.AS_PUBLISHED | {"variant": "separate-decay-constant"})

    def present(fit: DyeFit, _settings: Any, _view: str | None) -> Findings:
        if fit.draws is None:
            charts = found.catch_charts(fit.bands, fit.residuals, "simulated")
            detail = "Maximum likelihood cannot split fading from death here. Run the Bayesian fit, which adds a prior."
            return Findings("?", "per day: the feeding rate", detail, charts)
        x, y = Axis("Feeding rate", 0, 1, "per day"), Axis("Fading rate", 0, 1.5, "per day")
        chart = Chart("Pairs of rates that fit the simulated counts: the joint posterior", x, y, 300)
        feeding, fading = (fit.draws[name].values.ravel() for name in ("control_feeding_rate", "dye_loss_rate"))
        with chart.updating():
            every = feeding.size // 800 + 1
            chart.add("Posterior draws", "points", BLUE, width=3.5).set(x=feeding[::every], y=fading[::every])
            truth = course.FADING_TRUTH
            chart.add("The truth", "marker", VERMILION).set(x=truth.control_feeding_rate, y=truth.dye_loss_rate)
        estimates = found.estimates_of(fit)
        detail = f"The correlation between the two rates is {np.corrcoef(feeding, fading)[0, 1]:.2f}."
        number = interval(estimates.loc["control_feeding_rate"], 2)
        return Findings(
            number, "per day: the feeding rate", detail, [chart], found.rate_facts(estimates), {}, fit.warnings
        )

    return FitPanel(stage, work, replace(found.STUDY, request=request, present=present, carry=None))


def six_models(stage: Stage, work: Work) -> FitPanel:
    def request(settings: Any, _reading: None) -> Request:
        truth = course.RIVAL_TRUTHS[settings.trial]
        return Request(
            fit_dye_marking,
            Reading.of_simulation("Simulated trial", truth, "trial", **course.plan(1)),
            course.AS_PUBLISHED | {"compare": True},
        )

    def present(fit: DyeFit, _settings: Any, _view: str | None) -> Findings:
        if fit.comparison is None:
            charts = found.catch_charts(fit.bands, fit.residuals, "simulated", 165)
            return Findings(
                "?", "is the best model", "The curves are those of the first model. Fit all six to rank them.", charts
            )
        gaps = fit.comparison.set_index("model").gap
        x = Axis.of("Feeding rates", ["Separate", "Shared", "Shared,\nwith fading"])
        chart = Chart(
            "How far each model falls behind on the simulated counts",
            x,
            Axis("DIC gap + 1", 0.7, 1000, "", True),
            280,
        )
        with chart.updating():
            for emergence, colour, marker, shift in (
                ("constant", BLUE, "circle", -0.15),
                ("proportional", VERMILION, "triangle", 0.15),
            ):
                heights = [gaps[f"{rates}-{emergence}"] + 1 for rates in ("separate", "shared", "shared-decay")]
                chart.add(f"{emergence.capitalize()} emergence", "points", colour, marker, 14).set(
                    x=np.arange(3) + shift, y=heights
                )
            chart.add("A gap of 7 is decisive", "line", GREY, "dotted").set(x=[-0.49, 2.49], y=7 + 1)
        table = found.comparison_table(fit.comparison)
        words = "models cannot be ruled out"
        return Findings(
            f"{(gaps < 7).sum()} of {len(gaps)}", words, fit.verdict, [chart], tables={"The six models": table}
        )

    def preview(request: Request) -> Request:
        return request.but(method="ml", compare=False)

    return FitPanel(stage, work, Study(request, present, DyeMarking, "Fit all six models", preview))


def design_a_trial(stage: Stage, work: Work) -> ModelPanel:
    over, effort = {"traps": Span(1, 12, 12)}, Query("trap_nights")
    lines = [
        Line("Upper limit", Query("feeding_upper", over), marked=True),
        Line("Lower limit", Query("feeding_lower", over), GREEN, "dashed", marked=True),
    ]
    x, y = Axis("Traps each night", 1, 12, ""), Axis("Feeding rate", 0, 0.5, "per day")
    plot = LinePlot("The 95% interval that you can expect", x, y, lines, 300)
    plot.chart.add("The truth", "line", INK, "dotted", 1.5).set(
        x=[1, 12], y=stage.model.values()["control_feeding_rate"]
    )

    def detail(now: Scenario) -> str:
        return f"This plan takes {figure(float(now[effort]))} trap-nights."

    headline = Headline(
        Query("feeding_margin"), "either way: the margin on the feeding rate", detail=detail, extra=[effort]
    )
    return ModelPanel(stage, work, headline, [plot])


def mali_ages(stage: Stage, work: Work) -> FitPanel:
    reading = Reading.of_example("mali-ages", "Mali ages")

    def request(settings: Any, _reading: None) -> Request:
        return Request(fit_dye_marking, reading, course.AS_PUBLISHED | settings.values() | {"compare": True})

    def present(fit: DyeFit, settings: Any, _view: str | None) -> Findings:
        assert fit.comparison is not None
        estimates = found.estimates_of(fit)
        number = interval(estimates.loc["age_effect"], 2) if "age_effect" in estimates.index else "1"
        detail = f"Dissected {AGE_TIMINGS[settings.age_timing].lower()}. {found.method_words(fit)}"
        tables = {f"The four shapes. {fit.verdict}": found.comparison_table(fit.comparison)}
        words = "is the age effect; above 1, older females feed more"
        return Findings(
            number, words, detail, [found.age_chart(fit.ages)], found.rate_facts(estimates), tables, fit.warnings
        )

    return FitPanel(stage, work, Study(request, present, AgeGradedMarking, "Rank the shapes by DIC", found.instant))


def own_file(stage: Stage, work: Work) -> FitPanel:
    return your_file(stage, work, "dye", "dye-simulated")


def sandbox(stage: Stage, work: Work) -> ModelPanel:
    return ModelPanel(stage, work, _dyed_headline(), [_site_plot("control", 190), _site_plot("treated", 190)])


def age_sandbox(stage: Stage, work: Work) -> ModelPanel:
    lines = [
        Line("Old females", _at("old_females", "treated"), VERMILION),
        Line("All females", _at("catch", "treated"), BLUE, "dashed"),
        untreated("Old females, no poison", _at("old_females", "treated", treated_feeding_rate=0)),
    ]
    plot = LinePlot("The treated site, by age", _DAYS, Axis("Females", 0, 120, ""), lines)
    headline = Headline(Query("final_old_share"), "of the treated catch is old, with 3 or more cycles, at the end")
    return ModelPanel(stage, work, headline, [plot])


PANELS = {
    "dye-flow": dye_flow,
    "poisoned-bait": poisoned_bait,
    "fit-by-hand": fit_by_hand,
    "hidden-truth": hidden_truth,
    "ridge": ridge,
    "six-models": six_models,
    "design-a-trial": design_a_trial,
    "mali-ages": mali_ages,
    "your-file": own_file,
    "sandbox": sandbox,
    "age-sandbox": age_sandbox,
}
