"""The deeper part of the dye lesson: priors, posteriors and the choice between models."""

from dataclasses import replace
from typing import Any

import numpy as np

from ....analysis.dye.fit import DyeFit, fit_dye_marking
from ....core.language import phrase, say
from ....core.text import decimals, figure
from ....course.outline import Stage
from ....course.topics.dye import trials
from ....course.work import Work
from ....models import AgeGradedMarking, DyeMarking
from ....widgets.theme import BLUE, INK, VERMILION
from ...kit.findings import Findings, choose_view, interval
from ...kit.reading import Reading, Request
from ...own_data.fit_panel import FitPanel, Study
from ...plots.axes import Axis
from ...plots.beliefs import belief_chart
from ...plots.chart import Chart
from . import findings as found

_DECISIVE_GAP = 7
_RATES = {
    "treated_feeding_rate": (phrase("Feeding at the treated site"), "treated", 0.0, 2.0),
    "control_feeding_rate": (phrase("Feeding at the control site"), "control", 0.0, 2.0),
    "poisoned_death_rate": (phrase("Death once poisoned"), "treated", 0.05, 50.0),
}
"""The label and site of each rate whose prior can be drawn, and the ends of its axis. One above 0 is logarithmic."""
_TIMINGS = {
    "steady": phrase("We assume that females were dissected once the bait had its full effect."),
    "pooled": phrase("We assume that females were dissected on every day since baiting."),
}


def _simulated(truth: DyeMarking, plan: dict[str, Any], **options: Any) -> Request:
    reading = Reading.of_simulation(say("Simulated trial"), truth, "trial", **plan)
    return Request(fit_dye_marking, reading, trials.AS_PUBLISHED | options)


def trial_request(number: int) -> Request:
    return _simulated(trials.hidden_truth(number), trials.plan(number))


def _method(fit: DyeFit) -> str:
    if fit.draws is None:
        return say("This is the quick fit, which uses only the limits of each prior. Its intervals are rough.")
    if not fit.converged:
        return say("The Bayesian fit did not run long enough, so do not rely on these numbers.")
    return say("This is the Bayesian fit. Each interval holds the middle 95% of a posterior.")


def prior_and_posterior(stage: Stage, work: Work) -> FitPanel:
    def present(fit: DyeFit, settings: Any, wanted: str | None) -> Findings:
        estimates, truth = found.estimates_of(fit), trials.hidden_truth(settings.trial)
        facts, detail = found.rate_facts(estimates), [_method(fit)]
        if settings.reveal:
            rates = estimates.iloc[: len(facts)]
            true = np.array([getattr(truth, name) for name in rates.index])
            facts = {
                label: say("{estimate}; true {truth}", estimate=text, truth=figure(it))
                for (label, text), it in zip(facts.items(), true, strict=True)
            }
            held = int(((rates.lower <= true) & (true <= rates.upper)).sum())
            detail.append(say("Intervals that hold the truth: {held} of {all}.", held=held, all=len(true)))
        names = {say(label): name for name, (label, *_) in _RATES.items()}
        views, view = choose_view(names, wanted)
        name = names[view]
        _, site, low, high = _RATES[name]
        beliefs = belief_chart(
            say("What we believe about this rate"),
            Axis(view, low, high, "per day", log=low > 0),
            fit.priors[name],
            None if fit.draws is None else fit.draws[name].values,
            getattr(truth, name) if settings.reveal else None,
        )
        counts = found.catch_charts(fit.bands[fit.bands.site == site], fit.residuals, say("simulated"), alone=200)
        words = say("per day is the estimate of “{rate}”", rate=view)
        number = figure(estimates.estimate[name], 2)
        return Findings(
            number, words, " ".join(detail), [beliefs, *counts], facts, {}, fit.warnings, views=views, view=view
        )

    study = replace(found.STUDY, request=lambda settings, _: trial_request(settings.trial), present=present, carry=None)
    return FitPanel(stage, work, study)


def feeding_and_fading(stage: Stage, work: Work) -> FitPanel:
    def request(settings: Any, _reading: None) -> Request:
        return _simulated(trials.FADING_TRUTH, trials.ridge_plan(settings), variant="separate-decay-constant")

    def present(fit: DyeFit, _settings: Any, _view: str | None) -> Findings:
        words = say("per day is the feeding rate")
        if fit.draws is None:
            detail = say("These counts alone cannot separate fading from death. Run the Bayesian fit to add a prior.")
            return Findings("?", words, detail, found.catch_charts(fit.bands, fit.residuals, say("simulated")))
        x, y = Axis(say("Feeding rate"), 0, 1, "per day"), Axis(say("Fading rate"), 0, 1.5, "per day")
        chart = Chart(say("Pairs of rates that could have made the simulated counts"), x, y, 300)
        feeding, fading = (fit.draws[name].values.ravel() for name in ("control_feeding_rate", "dye_loss_rate"))
        with chart.updating():
            every, truth = feeding.size // 800 + 1, trials.FADING_TRUTH
            chart.add(say("Posterior draws"), "points", BLUE, width=3.5).set(x=feeding[::every], y=fading[::every])
            chart.add(say("The truth"), "marker", VERMILION).set(x=truth.control_feeding_rate, y=truth.dye_loss_rate)
        estimates, together = found.estimates_of(fit), decimals(np.corrcoef(feeding, fading)[0, 1], 2)
        detail = say("The correlation between the two rates is {value}. At 1, the dots form a line.", value=together)
        number = interval(estimates.loc["control_feeding_rate"], 2)
        return Findings(number, words, detail, [chart], found.rate_facts(estimates), {}, fit.warnings)

    return FitPanel(stage, work, replace(found.STUDY, request=request, present=present, carry=None))


def rival_models(stage: Stage, work: Work) -> FitPanel:
    def request(settings: Any, _reading: None) -> Request:
        return _simulated(trials.RIVAL_TRUTHS[settings.trial], trials.plan(1), compare=True)

    def present(fit: DyeFit, _settings: Any, _view: str | None) -> Findings:
        if fit.comparison is None:
            detail = say("These curves come from the first model. Fit all six to compare them.")
            charts = found.catch_charts(fit.bands, fit.residuals, say("simulated"))
            return Findings("?", say("is the best model"), detail, charts)
        gaps = fit.comparison.set_index("model").gap
        number = say("{some} of {all}", some=int((gaps < _DECISIVE_GAP).sum()), all=len(gaps))
        tables = {say("The six models"): found.comparison_table(fit.comparison)}
        return Findings(number, say("models could be true"), fit.verdict, [_gap_chart(gaps.to_dict())], tables=tables)

    def preview(request: Request) -> Request:
        return request.but(method="ml", compare=False)

    return FitPanel(stage, work, Study(request, present, DyeMarking, phrase("Fit all six models"), preview))


def _gap_chart(gaps: dict[Any, float]) -> Chart:
    x = Axis.of(
        say("Feeding rates at the two sites"), [say("Different"), say("The same"), say("The same,\nwith fading")]
    )
    y = Axis(say("Points behind the best"), 0, 20, "")
    chart = Chart(say("How much worse each model fits the simulated counts"), x, y, 300)
    numbers = chart.lettering(text_baseline="bottom", y_offset=-3)
    places, heights = [], []
    with chart.updating():
        for emergence, label, colour, hatch, shift in (
            ("constant", say("Emergence stays constant"), BLUE, "", -0.2),
            ("proportional", say("Emergence falls with numbers"), VERMILION, "/", 0.2),
        ):
            places += list(np.arange(3) + shift)
            heights += [gaps[f"{rates}-{emergence}"] for rates in ("separate", "shared", "shared-decay")]
            chart.add(label, "bars", colour, hatch, 0.4).set(x=places[-3:], y=heights[-3:])
        rejected = say("Reject a model above {gap} points", gap=_DECISIVE_GAP)
        chart.add(rejected, "line", INK, "dotted", 1.5).set(x=[-0.49, 2.49], y=_DECISIVE_GAP)
        numbers.data = {"x": places, "y": heights, "text": [decimals(it, int(it < 10)) for it in heights]}
    return chart


def feeding_by_age(stage: Stage, work: Work) -> FitPanel:
    reading = Reading.of_example("mali-ages", say("Mali ages"))

    def request(settings: Any, _reading: None) -> Request:
        return Request(fit_dye_marking, reading, trials.AS_PUBLISHED | settings.values() | {"compare": True})

    def present(fit: DyeFit, settings: Any, _view: str | None) -> Findings:
        assert fit.comparison is not None
        estimates = found.estimates_of(fit)
        number = interval(estimates.loc["age_effect"], 2) if "age_effect" in estimates.index else "1"
        detail = " ".join([say(_TIMINGS[settings.age_timing]), _method(fit)])
        tables = {say("The four shapes. {verdict}", verdict=fit.verdict): found.comparison_table(fit.comparison)}
        words = say("is the age effect. Above 1, older females feed more.")
        return Findings(
            number, words, detail, [found.age_chart(fit.ages)], found.rate_facts(estimates), tables, fit.warnings
        )

    study = Study(request, present, AgeGradedMarking, phrase("Rank the shapes by DIC"), found.instant)
    return FitPanel(stage, work, study)
