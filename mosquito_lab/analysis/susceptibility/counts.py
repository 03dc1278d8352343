"""The counts behind a test: its tubes and its controls at each reading."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from ...core.language import say
from ...core.text import figure
from ...data.field_data import FieldData
from ...data.roles.stems import mentions
from ...data.shape import Gather
from ..mortality.columns import KNOCKED_DOWN
from ..mortality.intervals import Tubes
from ..statistics.clusters import replicates
from .columns import KNOCKDOWN_TIME
from .pairing import BESIDE, Test
from .rows import read_knockdown

HOLDING_FROM = 12 * 60
"""In minutes. An earlier count is a reading during exposure."""
UNSTATED = -1.0
"""Stands for the time of a count that the file does not time."""
_CDC_CONTROL_MINUTES = 120


class Counts:
    """The data as arrays, in which a test's rows are positions. With percentages alone, each row weighs 1."""

    def __init__(self, data: FieldData) -> None:
        frame = data.frame

        def column(name: str) -> np.ndarray:
            return frame[name].to_numpy(float) if name in frame else np.full(len(frame), np.nan)

        self.data = data
        self.numbered = frame.exposed.notna().to_numpy()
        self.dead, self.exposed = column("dead"), np.nan_to_num(column("exposed"), nan=1)
        self.minutes = np.nan_to_num(column("minutes"), nan=UNSTATED)
        self.corrected = column("corrected_share")
        self.only_corrected = not {"dead", "dead_share"} & set(data.headers)
        headers = (data.headers.get(name, "") for name in ("dead", "holding_time"))
        self.knocked_down = any(mentions(it, f"{KNOCKED_DOWN} {KNOCKDOWN_TIME}") for it in headers)
        self._control_exposed = column("control_exposed")
        by_share = column("control_share") * np.nan_to_num(self._control_exposed, nan=1)
        self._control_dead = column("control_dead") if "control_dead" in frame else by_share
        self._beside = read_knockdown(data)
        self._replicates = pd.DataFrame(data.clusters, frame.index).astype(object).fillna("").to_numpy()
        self._file_rows = np.array(data.table.row_names(frame.index)) if len(frame) else np.array([])
        self._gathered = any(isinstance(step, Gather) for step in data.recipe.steps)

    def times(self, tests: Sequence[Test]) -> list[float]:
        return sorted({self.minutes[row] for test in tests for row in test.rows})

    def rows(self, test: Test, time: float) -> list[int]:
        return [row for row in test.rows if self.minutes[row] == time]

    def tubes(self, rows: list[int]) -> Tubes:
        return Tubes(self.dead[rows], self.exposed[rows])

    def clusters(self, rows: Sequence[int]) -> dict[str, np.ndarray]:
        return replicates(self.data, self.data.frame.index[list(rows)])

    def controls(self, tests: Sequence[Test], time: float, at_two_hours: bool) -> tuple[Tubes, bool]:
        """Return the tests' controls at a time, each once, and whether their number is known."""
        found: dict[int, tuple[float, float]] = {}
        for test in tests:
            rows = self._control_rows(test, time, at_two_hours)
            if test.pairing != BESIDE:
                found |= {row: (self.dead[row], self.exposed[row] if self.numbered[row] else np.nan) for row in rows}
                continue
            own = {row: (self._control_dead[row], self._control_exposed[row]) for row in rows}
            # The same control may be written again beside each tube. To count it once can only widen the interval.
            found |= dict(list(own.items())[:1]) if len({str(it) for it in own.values()}) == 1 else own
        dead, exposed = np.array([it for it in found.values() if it[1] != 0]).reshape(-1, 2).T
        return Tubes(dead, np.nan_to_num(exposed, nan=1)), not np.isnan(exposed).any()

    def _control_rows(self, test: Test, time: float, at_two_hours: bool) -> list[int]:
        times = {self.minutes[row] for row in test.controls}
        during = [it for it in times if time <= it <= max(time, _CDC_CONTROL_MINUTES)] if time >= 0 else []
        if during and (at_two_hours or time not in times):
            time = max(during)
        return [row for row in test.controls if self.minutes[row] == (time if time in times else UNSTATED)]

    def _followed(self, test: Test) -> list[dict[float, int]]:
        """Return each tube's row at each time. Tubes with no name are taken to come in the same order every time."""
        tubes: dict[tuple[object, ...], dict[float, int]] = {}
        seen: Counter[tuple[object, ...]] = Counter()
        on_one_line = self._gathered and len(set(self._file_rows[test.rows])) < len(test.rows)
        for row in test.rows:
            name = (*self._replicates[row], self._file_rows[row] * on_one_line)
            seen[*name, self.minutes[row]] += 1
            tubes.setdefault((*name, seen[*name, self.minutes[row]]), {})[self.minutes[row]] = row
        return list(tubes.values())

    def falls(self, test: Test) -> Iterator[str]:
        """Name each tube whose count of the dead falls from one holding time to the next."""
        for tube in self._followed(test):
            rows = [tube[time] for time in sorted(tube) if time >= HOLDING_FROM]
            for before, after in pairwise(rows):
                if self.dead[after] < self.dead[before]:
                    yield say(
                        "In {row}, the dead fall from {before} to {after} at {hours} hours. The counts were kept.",
                        row=self._name_tube(after),
                        before=figure(self.dead[before]),
                        after=figure(self.dead[after]),
                        hours=figure(self.minutes[after] / 60),
                    )

    def _name_tube(self, row: int) -> str:
        place = self.data.name_rows([self.data.frame.index[row]])
        names = [f"{header} {it}" for header, it in zip(self.data.clusters, self._replicates[row], strict=True) if it]
        return f"{place} ({names[0]})" if names else place

    def readings(self, tests: Sequence[Test], time: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return the minutes after 0, each tube's counts then (NaN if blank), and a row of each tube."""
        if self._beside.shape[1]:
            rows = [row for test in tests for row in self.rows(test, time)]
            minutes, counts = self._beside.columns.to_numpy(float), self._beside.to_numpy()[rows]
        else:
            minutes = np.array([it for it in self.times(tests) if 0 < it < HOLDING_FROM])
            tubes = [tube for test in tests for tube in self._followed(test)] if len(minutes) else []
            rows = [max(tube.values(), key=self.exposed.__getitem__) for tube in tubes]
            counts = np.array([[self.dead[tube[it]] if it in tube else np.nan for it in minutes] for tube in tubes])
            counts = counts.reshape(len(tubes), len(minutes))
        exposed = self.exposed[rows]
        read = (minutes > 0) & ~np.isnan(counts).all(axis=0)
        counts = counts[:, read]
        for at in range(1, counts.shape[1]):  # nobody goes on counting once every insect is down
            finished = np.isnan(counts[:, at]) & (counts[:, at - 1] == exposed)
            counts[finished, at] = exposed[finished]
        return minutes[read], counts, np.array(rows, int)
