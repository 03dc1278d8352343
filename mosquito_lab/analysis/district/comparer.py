"""Compare a district's plans, running again only what a change has touched."""

from typing import Any

from ...core.biodemography import Array
from ..statistics.progress import Progress, long_fit, part_of
from .comparison import Comparison
from .district import District
from .inputs import Inputs
from .runs import DRAWN, ESTIMATE, Runs
from .settings import Plan

_MOST_KEPT = 12  # runs of plans. One of six years, with its draws, takes 1.8 MB.


def _ground(district: District) -> tuple[Any, ...]:
    """All that the runs rest on, apart from the plans."""
    settings = district.place.values(), district.today.values()
    return *settings, district.evidence, district.choices, district.survey_under_tools


class _Kept:
    """The runs of the estimates, or of the draws."""

    def __init__(self, inputs: Inputs, rows: slice) -> None:
        self._inputs, self._rows = inputs, rows
        self._runs: Runs | None = None
        self._results: dict[str, Array] = {}

    def missing(self, district: District) -> dict[str, Plan]:
        plans = {repr((it, district.years)): it for it in district.every_plan.values()}
        return {key: plan for key, plan in plans.items() if key not in self._results}

    def results(self, district: District, progress: Progress) -> dict[str, Array]:
        results, missing = dict(self._results), self.missing(district)  # a cancelled thread may still be at work
        steps = len(missing) + 1
        self._runs = self._runs or Runs(district, self._inputs, self._rows, part_of(progress, 0, steps))
        for step, (key, plan) in enumerate(missing.items(), 1):
            results[key] = self._runs.of(plan, district.years, part_of(progress, step, steps))
            self._results = dict(results)
        keys = {letter: repr((it, district.years)) for letter, it in district.every_plan.items()}
        latest = dict.fromkeys([*keys.values(), *reversed(results)])
        self._results = {key: results[key] for key in reversed(list(latest)[:_MOST_KEPT])}
        return {letter: results[key] for letter, key in keys.items()}


class Comparer:
    """It serves any district with the same place, tools and evidence as the one that it was made for."""

    def __init__(self, district: District) -> None:
        if problem := next(district.problems(), None):
            raise ValueError(problem)
        self._ground, self.inputs = _ground(district), Inputs(district)
        self._central, self._drawn = _Kept(self.inputs, ESTIMATE), _Kept(self.inputs, DRAWN)

    def serves(self, district: District) -> bool:
        return self._ground == _ground(district)

    def at_once(self, district: District) -> Comparison:
        """Return the central curves, with the draws only if these are all at hand."""
        if not self._drawn.missing(district):
            return self.with_draws(district, lambda done: None)
        return Comparison(self._central.results(district, lambda done: None))

    def with_draws(self, district: District, progress: Progress | None = None) -> Comparison:
        with long_fit(progress) as report:
            drawn = self._drawn.results(district, report)
        return Comparison(self._central.results(district, lambda done: None), drawn, self.inputs.sources)
