"""A district's plans as curves over time, and on a calendar."""

from typing import Any

import numpy as np

from ....analysis.district.comparison import Comparison
from ....analysis.district.district import LETTERS, TODAY, District, plan_name
from ....analysis.district.schedule import Schedule
from ....core.language import phrase, say
from ....core.parameters import SHARE
from ....core.text import percent
from ....models.integrated_control.seasons import MONTHS, YEAR
from ....widgets import theme
from ...plots.axes import Axis
from ...plots.chart import GROUP_STYLES, Chart
from ...rendering import render
from .words import described

STYLES = {TODAY: (theme.INK, "dotted")} | {it: style[:2] for it, style in zip(LETTERS, GROUP_STYLES, strict=False)}
_DAYS_APART = 5
_MOST_TIMES_TODAY = 4  # its peak. A plan that is far worse would press all the others flat.
_TITLE = phrase("Transmission, where the average under today's plan is 100%")
_CUT_TITLE = phrase("Transmission, where today's average is 100%. The plot is cut off at {highest}")


class Transmission:
    """A curve for each plan, and its band once the draws have run."""

    def __init__(self) -> None:
        x, y = Axis(say("Years from next January"), 0, 3, ""), Axis(say("Transmission"), 0, 1, SHARE)
        self.chart = Chart(say(_TITLE), x, y, 300)
        self._bands = {
            it: self.chart.add(say("{label}: range", label=plan_name(it)), "band", style[0])
            for it, style in STYLES.items()
        }
        for band in self._bands.values():
            band.in_legend = False
        self._curves = {it: self.chart.add(plan_name(it), "line", *style) for it, style in STYLES.items()}

    def show(self, found: Comparison | None) -> None:
        curves, bands = (found.curves, found.bands) if found else ({}, {})
        days = np.arange(0, max(map(len, curves.values()), default=0), _DAYS_APART)
        highest = _MOST_TIMES_TODAY * curves[TODAY].max() if curves else np.inf
        is_cut = any(it.max() > highest for it in (*curves.values(), *bands.values()))
        self.chart.title = say(_CUT_TITLE, highest=percent(highest, 2)) if is_cut else say(_TITLE)
        with self.chart.updating():
            for plan in STYLES:
                curve = {"x": days / YEAR, "y": curves[plan][days].clip(max=highest)} if plan in curves else {}
                self._curves[plan].set(**curve)
                if plan in bands:
                    lower, upper = bands[plan][:, days].clip(max=highest)
                    self._bands[plan].set(x=days / YEAR, lower=lower, upper=upper)
                else:
                    self._bands[plan].set()


def calendar(district: District) -> str:
    """Draw the rains, and a row for each plan. Places are percentages of the whole width."""
    months, rain = district.years * MONTHS, district.place.rain

    def place(month: float) -> float:
        return round(100 * month / months, 2)

    rows: list[dict[str, Any]] = []
    for letter, plan in district.every_plan.items():
        when = Schedule.of(plan, district.years)
        marks = [("net", place(it + 0.5)) for it in when.nets] + [("spray", place(it + 0.5)) for it in when.sprays]
        spans = [
            (tool, place(it)) for tool, it in (("larvicide", when.larvicide), ("bait", when.bait)) if it is not None
        ]
        words = described(plan, district.years)
        rows.append(
            {"name": plan_name(letter), "colour": STYLES[letter][0], "marks": marks, "spans": spans, "words": words}
        )
    heights = [round(100 * it / max(rain)) for it in rain] * district.years if rain else []
    return render("district_calendar.html", rows=rows, rain=heights, years=district.years)
