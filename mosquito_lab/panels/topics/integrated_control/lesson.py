"""The panels of the integrated-control lesson."""

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np

from ....core.language import say
from ....core.text import figure, percent
from ....course.outline import Stage
from ....course.topics.integrated_control.lesson import LEVELS
from ....course.work import Work
from ....models import ControlPlanner, IntegratedControl
from ....models.integrated_control.model import may_vary
from ....widgets.theme import BLUE, GREEN, GREY, INK, ORANGE, VERMILION
from ...explore.library import LibraryPanel
from ...kit.model_panel import ModelPanel
from ...kit.readout import Headline
from ...plots.axes import Axis
from ...plots.displays import BarPlot, Diagram, Line, LinePlot, Ranking, untreated
from ...plots.flow import Arrow, Box
from ...plots.heat_map import HeatMap
from ...plots.query import Calculation, Query, Scenario, Span, labelled

_NOTHING = dict.fromkeys(LEVELS, 0)
_FEMALES, _OLD = Query("long_run_females"), Query("long_run_old_females")
_LEFT = Query("left")
_CAPACITY = Query("long_run_relative_capacity")
_STAGES = {
    "Early larvae": Query("long_run_early_larvae"),
    "Late larvae": Query("long_run_late_larvae"),
    "Pupae": Query("long_run_pupae"),
    "All females": _FEMALES,
    "Of which old": _OLD,
    "Eggs per female": Query("egg_rate"),
    "Mean life": Query("lifespan"),
}
_PAIRS = ["nets + spray", "nets + larvicide", "nets + bait", "spray + larvicide", "spray + bait", "larvicide + bait"]


def _whole(now: Scenario, query: Query) -> str:
    return figure(round(float(now[query]), 1))


def _of_which_old(now: Scenario) -> str:
    return f"{_whole(now, _OLD)} of them are old." if now[_FEMALES] else "The population dies out."


def _out_of_all(now: Scenario) -> str:
    capacity = percent(float(now[_CAPACITY]), 2)
    return f"{_whole(now, _FEMALES)} females in all. Vectorial capacity (our addition) is {capacity} of what it was."


_ALL_HEADLINE = Headline(_FEMALES, "females are left in the long run", detail=_of_which_old, extra=[_OLD])
_OLD_HEADLINE = Headline(_OLD, "old females are left in the long run", detail=_out_of_all, extra=[_FEMALES, _CAPACITY])


def _life_cycle(now: Scenario) -> dict[str, Any]:
    model, value = now.model, {label: _whole(now, query) for label, query in _STAGES.items()}
    places = {
        "Early larvae": (62, 92),
        "Late larvae": (210, 92),
        "Pupae": (358, 92),
        "All females": (318, 208),
        "Of which old": (152, 208),
    }
    boxes = [Box(label, value[label], x, y, BLUE if y < 100 else INK) for label, (x, y) in places.items()]

    def tool(label: str, level: float, start: Any, ends: Any, at: Any, colour: str) -> list[Arrow]:
        return [Arrow([start, end], label if end is ends[0] else "", at, 0.6 * level, colour) for end in ends]

    arrows = [
        Arrow([(114, 92), (157, 92)]),
        Arrow([(262, 92), (305, 92)]),
        Arrow([(350, 120), (350, 179)], "half are\nfemale", (383, 146)),
        Arrow([(266, 208), (205, 208)], "3 cycles", (236, 196)),
        Arrow(
            [(290, 180), (290, 156), (62, 156), (62, 121)],
            f"each lays {value['Eggs per female']} eggs a day",
            (176, 148),
        ),
        *tool(
            f"Larvicide {percent(model.larvicide_coverage)}",
            model.larvicide_coverage,
            (210, 26),
            [(210, 62), (84, 62), (336, 62)],
            (210, 17),
            GREEN,
        ),
        *tool(
            f"Nets {percent(model.net_coverage)}\nat blood meals",
            model.net_coverage,
            (150, 272),
            [(280, 238)],
            (110, 287),
            BLUE,
        ),
        *tool(
            f"Spray {percent(model.spray_coverage)}\nat blood meals",
            model.spray_coverage,
            (252, 272),
            [(306, 239)],
            (228, 287),
            ORANGE,
        ),
        *tool(
            f"Bait {figure(model.bait_feeding_rate)} a day\nat sugar meals",
            min(2 * model.bait_feeding_rate, 1),
            (346, 272),
            [(340, 239)],
            (350, 287),
            VERMILION,
        ),
    ]
    return {"depth": 310, "boxes": boxes, "arrows": arrows}


def life_cycle(stage: Stage, work: Work) -> ModelPanel:
    diagram = Diagram("Where each tool acts, and the numbers in the long run", "flow.svg", _STAGES, _life_cycle)
    return ModelPanel(stage, work, _ALL_HEADLINE, [diagram])


def _over_time(days: int, height: int) -> LinePlot:
    lines = [
        Line("All females", Query("females")),
        Line("Old females", Query("old_females"), VERMILION, "dashed"),
        untreated("All females, no tool", Query("uncontrolled_females")),
    ]
    return LinePlot("Females over time", Axis("Day", 0, days, ""), Axis("Females", 0, 1000, ""), lines, height)


def one_tool(stage: Stage, work: Work) -> ModelPanel:
    x, bars = (
        Axis.of("What happens", ["Feeds", "Is repelled", "Is killed"]),
        Line("Share of attempts", Query("attempt_fate")),
    )
    fates = BarPlot("One attempt to feed, once both tools have started", x, Axis("Attempts"), bars, height=160)
    return ModelPanel(stage, work, _ALL_HEADLINE, [_over_time(120, 190), fates])


def old_females(stage: Stage, work: Work) -> ModelPanel:
    youngest = {"completed_cycles": slice(0, 8)}
    plot = BarPlot(
        "Females by age, up to 8 cycles. All with 3 or more count as old",
        Axis.of("Completed egg-laying cycles", list(map(str, range(9)))),
        Axis("Females", 0, 320, ""),
        Line("Your settings", Query("long_run_females_by_age", where=youngest)),
        untreated("No tool", Query("long_run_females_by_age", given=_NOTHING, where=youngest)),
        300,
    )
    return ModelPanel(stage, work, _OLD_HEADLINE, [plot])


def _combinations(column: str, label: str, rows: Any = slice(None)) -> Calculation:
    def calculate(model: IntegratedControl) -> Any:
        values = _ranked(model)[column][rows]
        return labelled(values.to_numpy(), label, "females", measures=list(values.index))

    return Calculation(calculate, f"{{model}}.combinations().{column}" + (f"[{rows!r}]" if rows is _PAIRS else ""))


_ranked = functools.lru_cache(maxsize=1)(IntegratedControl.combinations)


def pairs(stage: Stage, work: Work) -> ModelPanel:
    plot = BarPlot(
        "Each pair of tools, against the product of their single effects",
        Axis.of("Pair", [pair.replace("larvicide", "larv.").replace(" + ", " +\n") for pair in _PAIRS]),
        Axis("Females left of 1000", 0, 400, ""),
        Line("The model", _combinations("females", "Females", _PAIRS)),
        Line(
            "If they acted independently",
            _combinations("females_if_independent", "Females", _PAIRS),
            VERMILION,
            "dashed",
        ),
        300,
    )
    both = Query("long_run_females", given={"spray_coverage": 0, "bait_feeding_rate": 0})
    return ModelPanel(stage, work, Headline(both, "females are left by nets and larvicide together"), [plot])


def nets_with_spray(stage: Stage, work: Work) -> ModelPanel:
    over = {"net_coverage": Span(0, 1, 26)}
    lines = [
        Line("Nets added to spray", Query("long_run_females", over), marked=True),
        Line("Nets alone", Query("long_run_females", over, {"spray_coverage": 0}), GREEN, "dashed"),
        untreated("No tool", Query("long_run_females", given=_NOTHING)),
    ]
    plot = LinePlot("Females in the long run", Axis("People using a net"), Axis("Females", 0, 1000, ""), lines, 300)
    return ModelPanel(stage, work, _ALL_HEADLINE, [plot])


def bait_or_spray(stage: Stage, work: Work) -> ModelPanel:
    over, spray = {"bait_feeding_rate": Span(0, 0.6, 31)}, {"spray_coverage": 0.8, "bait_feeding_rate": 0}
    with_spray = Query("long_run_old_females", given=spray)
    lines = [
        Line("Nets and bait", Query("long_run_old_females", over), marked=True),
        Line("Nets and 80% spray", with_spray, ORANGE, "dashed"),
        Line("Nets alone", Query("long_run_old_females", given={"bait_feeding_rate": 0}), GREY, "dotted"),
    ]
    x, y = Axis("Feeding on sugar bait", 0, 0.6, "per day"), Axis("Old females", 0, 60, "")

    def detail(now: Scenario) -> str:
        return f"Nets and spray would leave {_whole(now, with_spray)}."

    headline = Headline(_OLD, "old females are left by nets and bait", detail=detail)
    return ModelPanel(stage, work, headline, [LinePlot("Two partners for nets", x, y, lines, 300)])


def all_combinations(stage: Stage, work: Work) -> ModelPanel:
    ranking = Ranking("All 16 combinations: old females left", _combinations("old_females", "Old females"))
    return ModelPanel(stage, work, Headline(_OLD, "old females are left by all four together"), [ranking])


def _spending(prices: Any, levels: dict[str, Any]) -> str:
    costs = [prices.cost_of(IntegratedControl(**{level: levels[level]})) for level in LEVELS]
    return "nets {}, spray {}, larvicide {}, bait {}".format(*map(figure, costs))


def spend_a_budget(stage: Stage, work: Work) -> ModelPanel:
    prices = ControlPlanner()

    def detail(now: Any) -> str:
        each = _spending(prices, now.model.values())
        return f"This costs **{figure(prices.cost_of(now.model))} of {figure(prices.budget)} units**: {each}."

    query = Query("long_run_old_females", {"net_coverage": Span(0, 1, 41), "larvicide_coverage": Span(0, 1, 41)})
    edges = (5, 15, 30, 50, 100, 200)
    plot = HeatMap("Old females left", Axis("People using a net"), Axis("Pools treated"), query, edges, "females", 300)
    return ModelPanel(stage, work, Headline(_OLD, "old females are left in the long run", detail=detail), [plot])


def planner(stage: Stage, work: Work) -> ModelPanel:
    mix, cost = [Query(level) for level in LEVELS], Query("cost")

    def detail(now: Scenario) -> str:
        nets, spray, pools, bait = (float(now[query]) for query in mix)
        levels = f"nets {percent(nets)}, spray {percent(spray)}, larvicide {percent(pools)}, bait {figure(bait)} a day"
        spent = _spending(now.model, dict(zip(LEVELS, (nets, spray, pools, bait), strict=True)))
        return f"Best mix: **{levels}**. It spends {figure(float(now[cost]))} units: {spent}."

    def curve(model: ControlPlanner) -> Any:
        return model.sweep(["left"], budget=np.linspace(0, max(12, 2 * model.budget), 121)).left

    code = '{model}.sweep(budget=np.linspace(0, max(12, 2 * {model}.budget), 121))["left"]'
    y = Axis("Share left", 0.01, 1, log=True)
    plot = LinePlot(
        "Effect against cost", Axis("Budget", 0, 12, "units"), y, [Line("The best mix", Calculation(curve, code))], 300
    )
    plot.spot(Calculation(lambda model: labelled(model.budget, "Budget", "units"), "{model}.budget"), _LEFT)
    return ModelPanel(
        stage, work, Headline(_LEFT, "is left of what you chose to cut", detail=detail, extra=[*mix, cost]), [plot]
    )


_MEAN, _PREVALENCE = Query("mean_relative_capacity"), Query("settled_prevalence")


def _with_prevalence(sentence: str, now: Scenario) -> str:
    if now.model.baseline_prevalence is None:
        return sentence
    low, high = (percent(it, 2) for it in sorted(now[_PREVALENCE].values))
    children = say(
        "The share of children with parasites might settle at **{low} to {high}**. Read the note under the plots.",
        low=low,
        high=high,
    )
    return f"{sentence} {children}"


def _if_nothing_wore_out(now: Scenario) -> str:
    sentence = say(
        "If nothing wore out, {share} would be left in the long run.", share=percent(float(now[_CAPACITY]), 2)
    )
    return _with_prevalence(sentence, now)


class _SandboxHeadline(Headline):
    """The long run flatters tools that wear out, so the mean over the run leads whenever something varies."""

    def for_scenario(self, scenario: Scenario) -> Headline:
        if may_vary(scenario.model):
            words = say("of vectorial capacity is left, on average over the run")
            return Headline(_MEAN, words, detail=_if_nothing_wore_out)
        return Headline(self.query, self.words, detail=lambda now: _with_prevalence(_out_of_all(now), now))

    def text(self, scenario: Scenario) -> str:
        return self.for_scenario(scenario).text(scenario)

    def markup(self, now: Scenario, start: Scenario, pins: Sequence[Scenario]) -> str:
        return self.for_scenario(now).markup(now, start, pins)


def sandbox(stage: Stage, work: Work) -> ModelPanel:
    lines = [
        Line("Early larvae", Query("early_larvae")),
        Line("Late larvae", Query("late_larvae"), GREEN, "dashed"),
        Line("Pupae", Query("pupae"), ORANGE, "dashdot"),
    ]
    water = LinePlot("Life in the water", Axis("Day", 0, 365, ""), Axis("Number", 10, 1e5, "", log=True), lines, 190)
    shares = [
        Line(say("Vectorial capacity"), Query("relative_capacity")),
        Line(say("People still using a net"), Query("net_use"), GREEN, "dashed"),
    ]
    title = say("Capacity, against its yearly mean with no control")
    capacity = LinePlot(title, Axis(say("Day"), 0, 365, ""), Axis(say("Share")), shares, 190)
    headline = _SandboxHeadline(_OLD, _OLD_HEADLINE.words, extra=[_FEMALES, _CAPACITY, _MEAN, _PREVALENCE])
    return LibraryPanel(stage, work, headline, [_over_time(365, 190), water], below=[capacity])


PANELS = {
    "life-cycle": life_cycle,
    "one-tool": one_tool,
    "old-females": old_females,
    "pairs": pairs,
    "nets-with-spray": nets_with_spray,
    "bait-or-spray": bait_or_spray,
    "all-combinations": all_combinations,
    "spend-a-budget": spend_a_budget,
    "planner": planner,
    "sandbox": sandbox,
}
