"""What a reader must know about each result."""

from collections.abc import Iterator

import numpy as np

from ...core.language import say
from ...core.text import figure, percent
from ..mortality import classes
from ..mortality.doses import dose_caveats, dose_doubts, genus_of
from .comparisons import crossing
from .counts import HOLDING_FROM
from .knockdown import Knockdown
from .result import Result


def warnings(result: Result) -> Iterator[str]:
    """Yield the reasons to doubt a result, the gravest first."""
    yield from _of_controls(result)
    if result.disagree:
        yield say("These tests disagree. Read them one by one.")
    if result.left_out:
        yield say("Tests with too many dead controls, or with no count at that time, were left out of the pool.")
    if not result.synergist_alone:
        yield from dose_doubts(result.exposure, result.strength)
    if result.reason == classes.UNKNOWN_DOSE and result.exposure.dose:
        yield say(
            "The dose is not a known discriminating dose for this insecticide and species, so there is no class. If it "
            "is the right dose, give it as your own discriminating dose."
        )
    yield from result.warnings
    for test in result.tests:
        yield from result.counts.falls(test)
    if result.resistance_class or result.intensity:
        yield from dose_caveats(result.strength)
    if result.resistance_class:
        yield from _of_class(result)
    if result.reading.replicates:
        yield from result.reading.replicates.warnings()
    if result.unread_tubes:
        yield say("Tubes with a blank reading were left out of the knock-down times.")
    if result.knockdown and result.knockdown.falls_steeply:
        yield say("The counts often fall between readings. Each must include all the insects that were down before.")


def _of_controls(result: Result) -> Iterator[str]:
    reading, limit = result.reading, result.rules.discard_above
    if reading.discarded:
        yield say("More than {limit} of the controls died. Repeat this test.", limit=percent(limit))
    elif result.rules is classes.WHO and classes.exact(reading.control.value) == limit:
        yield say("Exactly 20% of the controls died. The test was kept, but WHO's forms would discard it.")
    elif np.isnan(reading.control.value) and not reading.given_corrected:
        yield say("There were no controls, so this test could not be checked.")
    if not reading.discarded and any(it.discarded for it in result.holdings.values()):
        yield say(
            "At a later count, more than {limit} of the controls were dead. That count is not given.",
            limit=percent(limit),
        )


def _of_class(result: Result) -> Iterator[str]:
    if result.strength.assumed:
        yield say(
            "The dose or the insecticide is not given, so the class holds only if this was the discriminating dose."
        )
    if np.isnan(result.tested):
        yield say("The number tested is not given, so there is no interval and the class is provisional.")
    elif result.tested < classes.ENOUGH_TESTED:
        yield say(
            "Fewer than 100 insects were tested, so the class is provisional. That number has not been confirmed from "
            "WHO's manual."
        )
    if result.exposure.insecticide == "chlorfenapyr":
        yield say(
            "WHO needs three tests from one site, at 25-29 °C and beside a susceptible strain, before it gives a "
            "status."
        )


def cautions(result: Result) -> Iterator[str]:
    """Yield what the interval says about the verdict. These differ from test to test, and stand in its row."""
    mortality, rules = result.mortality, result.rules
    if result.resistance_class and classes.exact(mortality.value) < rules.susceptible_from:
        lines = sorted((classes.RESISTANT_BELOW, rules.susceptible_from), key=lambda it: not mortality.crosses(it))
        yield from crossing(mortality, lines[0])
        if classes.exact(mortality.value) >= classes.RESISTANT_BELOW:
            yield say("Repeat the test to confirm.")
    elif result.resistance_class and mortality.lower < 1:
        yield say("Up to {share} could survive without this test showing it.", share=percent(1 - mortality.lower, 2))
    yield from result.cautions


def notes(result: Result) -> Iterator[str]:
    """Yield what was assumed or done."""
    reading = result.reading
    yield from (say(test.pairing) for test in result.tests if test.pairing)
    if reading.given_corrected:
        yield say("The file's corrected mortality was used as it stands, and was not corrected again.")
    elif not reading.discarded and result.rules.corrects(reading.control.value):
        yield say("Mortality was corrected for deaths in the controls, by Abbott's formula.")
    if 0 < reading.controls < classes.ENOUGH_CONTROLS:
        yield say("There were fewer than 50 controls. That number has not been confirmed from WHO's manual.")
    if np.isnan(reading.controls):
        yield say("The number of controls is not given, so the interval does not allow for chance in them.")
    if reading.replicates:
        yield reading.replicates.note()
    if result.strength.standard and result.strength.standard.vector and not genus_of(result.tests[0].species):
        yield say("No species is named, so the discriminating doses for Anopheles were used.")
    if result.time >= HOLDING_FROM:
        yield say("Mortality is that at {hours} hours.", hours=figure(result.time / 60))
    elif result.time >= 0:
        yield say("The count is that at {minutes} minutes.", minutes=figure(result.time))
    elif result.resistance_class:
        yield say("The file does not say when the dead were counted. The class holds if that was at the standard time.")
    if result.knockdown:
        yield from _of_knockdown(result.knockdown)


def _of_knockdown(found: Knockdown) -> Iterator[str]:
    if found.recovered:
        yield say("Some insects got up again. For knock-down times, each tube's highest count so far was used.")
    if found.times and not found.scattered:
        yield say("The limits of the knock-down times leave out scatter between tubes.")
    if not found.times and len(found.minutes) > 1:
        yield say("The readings give no curve, so only the readings on either side of a half are given.")


def knockdown_words(found: Knockdown, which: int, conventional: bool = False) -> str:
    """Write KDT50 (0) or KDT95 (1) as far as the readings show it."""
    times, last = found.probit_times if conventional else found.times, figure(found.minutes[-1])
    if times and times[which].value <= found.minutes[-1]:
        value, lower, upper = map(figure, times[which])
        return say("{time} minutes ({lower} to {upper})", time=value, lower=lower, upper=upper)
    before, after = found.around_half()
    if times or (np.isnan(after) and not conventional):
        return say("over {minutes} minutes", minutes=last)
    if which or conventional:
        return ""
    if np.isnan(before):
        return say("{minutes} minutes or less", minutes=figure(after))
    return say("between {before} and {after} minutes", before=figure(before), after=figure(after))
