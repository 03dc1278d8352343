"""The bioassay that the learner plans, and the lesson's other fits, with only what a newcomer needs."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ....analysis.dose_response.fit import DoseResponseFit, fit_dose_response
from ....core.language import say
from ....core.text import figure
from ....course.topics.spraying.trial import BATCH_SIZE, TrialPlan
from ....models import DoseResponse
from ....widgets.theme import BLUE, INK
from ...kit.findings import Findings
from ...kit.reading import Reading, Request
from ...own_data.fit_panel import Study
from ...plots.axes import Axis
from ...plots.chart import Chart
from ..cone import findings as cones
from ..dose_response import findings as bioassays


class _NoCurve(NamedTuple):
    """Stands for the fit of counts that allow no curve. They are still a result, and the learner must see them."""

    method: str
    notes: tuple[str, ...] = ()


class _Trial(Request):
    def run(self, **more: Any) -> Any:
        try:
            return super().run(**more)
        except ValueError as no_curve:
            return _NoCurve(str(no_curve))


def _request(plan: TrialPlan, _reading: None) -> Request:
    counts = plan.counts().to_csv(index=False).encode()
    reading = Reading(say("Your test (simulated)"), counts, code=repr(counts), simulated=True)
    return _Trial(fit_dose_response, reading, {"assumptions": "textbook"})


def _trial_findings(fit: DoseResponseFit | _NoCurve, plan: TrialPlan, _view: str | None) -> Findings:
    rows, x = plan.counts(), Axis(say("Dose"), 1, 1000, "", log=True)
    number, words = say("No clear LD50"), ""
    detail = say("These counts cannot give an LD50 with an interval. Try other doses, or test again.")
    chart = Chart(say("Your test (simulated)"), x, Axis(say("Dead")), 300)
    with chart.updating():
        if not isinstance(fit, _NoCurve):
            (assay,), ld50 = fit._assays.values(), fit.summary().set_index("quantity").loc["ld50"]
            if assay.line and math.isfinite(ld50.lower + ld50.upper):
                number, words = figure(ld50.estimate), say("is the LD50 that this test gives")
                ends = {"lower": figure(ld50.lower), "upper": figure(ld50.upper)}
                detail = say("Its 95% interval is {lower} to {upper}.", **ends)
                logs, limits = np.linspace(0, 3, 121), np.clip([ld50.lower, ld50.upper], x.low, x.high)
                chart.add(say("The curve that fits best"), "line", BLUE).set(x=10**logs, y=assay.line.curve(logs)[0])
                chart.add(say("Interval of the LD50"), "band", BLUE).set(x=limits, lower=0, upper=1)
        batch = say("One batch of {count}", count=BATCH_SIZE)
        chart.add(batch, "points", INK, width=10).set(x=rows.dose, y=rows.dead / rows.exposed)
    mixed = int(rows.dead.between(1, BATCH_SIZE - 1).sum())
    return Findings(number, words, detail, [chart], {say("Batches in which only some died"): figure(mixed)})


def _strain_findings(fit: DoseResponseFit, settings: Any, view: str | None) -> Findings:
    """Put the warnings about scatter, which are for an analyst, into one plain remark."""
    found = bioassays.bioassay_findings(fit, settings, view)
    scatter = say("These counts lie further from the curves than chance alone explains. The intervals allow for this.")
    return replace(found, detail=say("Brackets hold 95% intervals."), warnings=[scatter] if found.warnings else [])


def _wall_request(settings: Any, _reading: None) -> Request:
    """The panel is given no file of its own, so it offers no report."""
    return cones.STUDY.request(settings, Reading.of_example("cone-simulated", say("Two surfaces (simulated)")))


def _wall_findings(fit: Any, settings: Any, view: str | None) -> Findings:
    detail = say("The spray is effective until its curve falls below the dotted line. Brackets hold 95% intervals.")
    return replace(cones.cone_findings(fit, settings, view), detail=detail, warnings=(), tables={})


TRIAL = Study(_request, _trial_findings, DoseResponse)
PUBLISHED = replace(bioassays.STUDY, carry=None)
STRAINS = replace(PUBLISHED, present=_strain_findings)
WALLS = Study(_wall_request, _wall_findings)
