"""One surface's cone tests: its line, its rounds, and what to say about them."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from ...core.language import say
from ...core.text import figure, percent
from ...data.field_data import FieldData
from ..mortality.controls import WHO_IGNORE, control_warning
from ..mortality.scatter import replicate_of, scatter_warnings, stray_row
from ..statistics.clusters import replicates
from ..statistics.field_lines import HIGHEST_CONTROL, Design, control_error, widen
from ..statistics.quantal import Counts, Line, fit_lines, separation
from .rounds import against_line, last_passed, last_passed_words, rounds_of


class Surface:
    """``visit`` pairs each test with its controls. ``line`` is None where no curve can be fitted."""

    def __init__(
        self,
        data: FieldData,
        labels: dict[str, str],
        rows: pd.DataFrame,
        controls: pd.DataFrame,
        visit: pd.Series,
        cut_off: float,
        field: bool,
    ) -> None:
        self.data, self.labels, self.rows = data, labels, rows
        sums, visited = controls.groupby(visit[controls.index])[["dead", "exposed"]].sum(), visit[rows.index]
        observed = visited.map(sums.dead / sums.exposed).fillna(0).astype(float)
        used = observed.where(observed >= WHO_IGNORE, 0).clip(upper=HIGHEST_CONTROL).to_numpy()
        self.worst_control = float(observed.max())
        self.counts = Counts(rows.day.to_numpy(float), rows.exposed.to_numpy(), rows.dead.to_numpy(), used)
        self.rounds = rounds_of(self.counts)
        unfit = separation(self.counts) or np.ptp(self.counts.x) == 0
        lines = None if unfit else fit_lines([self.counts], "logit", cut_off)
        self.line = self.textbook_line = lines[0] if lines else None
        self.design = Design(replicates(data, rows.index), _control_errors(sums, visited, used)) if field else None
        if lines and self.design:
            self.line = widen(lines, [self.counts], [self.design])[0]

    @property
    def falling_line(self) -> Line | None:
        return self.line if self.line and self.line.slope < 0 else None

    @property
    def fresh_kill(self) -> float:
        """The lower of what the first round killed and what the line gives for the day of spraying."""
        fitted = [self.line.curve(np.zeros(1))[0, 0]] if self.line else []
        return float(min([self.rounds[0].mortality, *fitted]))

    def estimates(self, threshold: float, textbook: bool = False) -> list[tuple[Any, ...]]:
        """Return the quantity, estimate, limits and unit of each result."""
        line = self.textbook_line if textbook else self.line
        if line is None or line.slope >= 0:
            return [("effective_days", np.nan, np.nan, np.nan, "days")]
        return [
            ("effective_days", *np.maximum(line.crossing(threshold), 0), "days"),
            ("initial_mortality", *line.curve(np.zeros(1))[:, 0], "share"),
            ("slope", *line.slope_limits, "logits per day"),
        ]

    def misleads(self, threshold: float) -> bool:
        """Tell whether the rounds contradict the effective time, as when mortality drops fast and then levels off."""
        if (line := self.falling_line) is None:
            return False
        days = max(line.crossing(threshold)[0], 0)
        return bool(days == 0 and last_passed(self.rounds, threshold)) or any(
            against_line(self.rounds, threshold, days)
        )

    def notes(self, threshold: float) -> list[str]:
        replicate = [replicate_of(self.line.spread)] if self.design and self.line else []
        return [*replicate, last_passed_words(self.rounds, threshold)]

    def warnings(self, threshold: float) -> Iterator[str]:
        yield from control_warning(self.worst_control)
        (x, exposed, dead, _), line, level = self.counts, self.falling_line, percent(threshold)
        if line is None:
            failed = x[dead < threshold * exposed]
            yield _without_curve(level, x[x < failed.min(initial=np.inf)], failed)
            return
        days = max(line.crossing(threshold)[0], 0)
        if days == 0:
            yield say("The fitted mortality was below {level} from the start.", level=level)
        elif not x.min() <= days <= x.max():
            tested = {"first": figure(x.min()), "last": figure(x.max())}
            yield say("The effective time lies outside the days tested, {first} to {last}.", **tested)
        if self.misleads(threshold):
            yield last_passed_words(self.rounds, threshold)
            yield from against_line(self.rounds, threshold, days)
        if line.g >= 1:
            yield say("No finite limits exist, because mortality may not be falling at all.")
        yield from scatter_warnings(line, self.design)
        yield from stray_row(self.data, self.rows.index, self.counts, line)


def _control_errors(sums: pd.DataFrame, visited: pd.Series, used: np.ndarray) -> list[np.ndarray]:
    """Each visit has its own controls, whose error touches the tests of that visit alone.

    Controls that all lived must not leave a line less sure than no controls at all.
    """
    if not sums.dead.any():
        return []
    errors = []
    for visit, dead, exposed in sums.itertuples():
        if (served := (visited == visit).to_numpy(bool)).any():
            errors.append(served * control_error(dead, exposed, used[served][0]))
    return errors


def _without_curve(level: str, passed: np.ndarray, failed: np.ndarray) -> str:
    """Say what was seen, from the days on which mortality was still at the level, and those on which it was below."""
    if not failed.size:
        return say(
            "No falling curve can be fitted. Mortality was at least {level} up to day {day}.",
            level=level,
            day=figure(passed.max()),
        )
    if not passed.size:
        return say(
            "No falling curve can be fitted. Mortality was below {level} on day {day}.",
            level=level,
            day=figure(failed.min()),
        )
    return say(
        "No falling curve can be fitted. Mortality was at least {level} up to day {passed} and below {level} on day "
        "{failed}.",
        level=level,
        passed=figure(passed.max()),
        failed=figure(failed.min()),
    )
