"""What takes more than one test: intensity, a synergist's effect, and the difference between two groups."""

from collections import defaultdict

from ...core.language import say
from ...core.text import figure, percent
from ...data.field_data import FieldData
from ..mortality import classes
from ..mortality.intervals import Estimate, difference
from .result import Result
from .rows import Labels


def relate(results: list[Result], labels: Labels, data: FieldData) -> None:
    """Judge intensity and synergists among the results that share an insecticide, a place and a species.

    Their dates must agree too, where the results are given by date.
    """
    shown = {data.headers[name] for name in data.by}
    unpooled = all(len(it.each) == 1 for it in results)
    may_differ = labels.headers("test") + [it for it in labels.headers("date", "method") if it not in shown]
    shared = [at for at, it in enumerate(labels.circumstances) if it not in may_differ and (unpooled or it in shown)]
    families: dict[tuple[str, ...], list[Result]] = defaultdict(list)
    for it in results:
        if not it.synergist_alone:
            families[it.exposure.insecticide, *(it.tests[0].circumstances[at] for at in shared)].append(it)
    for family in families.values():
        alone = [it for it in family if not it.exposure.synergist and it.comparable]
        for unit in {_unit(it) for it in alone} - {""} or {""}:
            _judge_intensity([it for it in alone if _unit(it) in (unit, "")])
        for result in (it for it in family if it.exposure.synergist and it.comparable):
            _judge_synergist(result, [it for it in alone if _same_dose(it, result)])


def _unit(result: Result) -> str:
    return result.strength.standard.unit if result.strength.standard else result.exposure.unit


def _same_dose(one: Result, other: Result) -> bool:
    """A test that gives no dose is taken to be at the discriminating one."""
    if one.exposure.dose and other.exposure.dose:
        return one.exposure.dose == other.exposure.dose and one.time == other.time
    return one.strength.multiple == other.strength.multiple and one.time == other.time


def crossing(mortality: Estimate, line: float) -> list[str]:
    if not mortality.crosses(line):
        return []
    return [
        say(
            "The interval ({lower} to {upper}) crosses {line}, so a repeat could fall in another class.",
            lower=percent(mortality.lower, 2 + (mortality.lower > 0.97)),
            upper=percent(mortality.upper, 2 + (mortality.upper > 0.97 or abs(mortality.upper - line) < 0.01)),
            line=percent(line),
        )
    ]


def _judge_intensity(alone: list[Result]) -> None:
    """The intensity stands beside the test at the discriminating dose, or failing that beside the one at 5×."""
    at_1x, at_5x, at_10x = ([it for it in alone if it.strength.multiple == times] for times in (1, 5, 10))
    if len(at_5x) != 1 or len(at_1x) > 1 or len(at_10x) > 1:
        return
    if at_1x and classes.exact(at_1x[0].mortality.value) >= classes.RESISTANT_BELOW:
        at_5x[0].warnings.append(say("No intensity is given, because the discriminating dose showed no resistance."))
        return
    holder = (at_1x or at_5x)[0]
    holder.intensity = classes.intensity(at_5x[0].mortality.value, at_10x[0].mortality.value if at_10x else None)
    if not at_1x:
        holder.warnings.append(say("There is no usable test at the discriminating dose, so resistance was assumed."))
    for result in at_5x if holder.intensity == "low" else at_5x + at_10x:
        result.cautions += crossing(result.mortality, classes.FULL_KILL)


def _judge_synergist(result: Result, alone: list[Result]) -> None:
    def where(it: Result) -> set[tuple[str, ...]]:
        return {test.circumstances for test in it.tests}

    alone = [it for it in alone if where(it) == where(result)] or alone
    if len(alone) != 1:
        result.warnings.append(
            say("The synergist cannot be judged without one test of the insecticide alone, at the same dose and place.")
        )
        return
    if where(alone[0]) != where(result):
        result.warnings.append(say("The insecticide alone was tested on another occasion. WHO tests both together."))
    result.gain = difference(result.mortality, alone[0].mortality)
    result.synergist_effect = classes.synergist_effect(alone[0].mortality.value, result.mortality.value)
    if classes.exact(-result.gain.value) >= classes.CLEAR_GAIN:
        loss = figure(-100 * result.gain.value)
        result.warnings.append(
            say("Mortality was {loss} points lower with the synergist. Check the labels.", loss=loss)
        )
    if result.synergist_effect != "cannot be assessed":
        result.cautions += crossing(result.mortality, classes.FULL_KILL)


def points(gap: Estimate) -> dict[str, str]:
    """Write a difference of shares and its limits as percentage points."""
    return {name: figure(round(100 * it, 1)) for name, it in zip(("points", "lower", "upper"), gap, strict=True)}


def comparison_words(first: str, second: str, gap: Estimate, single_tests: bool) -> str:
    places = {"first": first, "second": second, **points(gap)}
    if not gap.lower <= gap.upper:
        found = say("Mortality in {first} less that in {second} is {points} points, with no interval.", **places)
    elif gap.lower <= 0 <= gap.upper:
        found = say(
            "There is no clear difference between {first} and {second}: {points} points ({lower} to {upper}).", **places
        )
    else:
        found = say("Mortality in {first} less that in {second} is {points} points ({lower} to {upper}).", **places)
    return f"{found} {say('This leaves out variation between days.')}" if single_tests else found
