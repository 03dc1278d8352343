"""What a fit of a hut trial says of its method and its assumptions."""

from collections.abc import Collection

from ...core.language import phrase, say
from ...core.text import decimals, listing
from ...data.cells.wording import quote
from ...data.field_data import FieldData
from . import tally
from .outcomes import DRAWS, TOTALS_SCATTER
from .trial import Trial

GUESSED = phrase(
    "The file does not say how many mosquitoes both fed and died. The fed and the unfed were taken to die equally "
    "often. The model rests on this guess, and the other results do not."
)


def method(trials: Collection[Trial], holding: str) -> str:
    sentences = [say("Outcomes come from each arm's mean catch per hut-night, counting empty huts."), holding]
    if any(it.totals_only for it in trials):
        sentences.append(
            say(
                "Where there are only totals, the 95% intervals assume {times} times the Poisson variance.",
                times=TOTALS_SCATTER,
            )
        )
    if not all(it.totals_only for it in trials):
        sentences.append(
            say(
                "The 95% intervals come from {draws} draws of a Bayesian bootstrap of the nights. Arms are "
                "compared by logistic regression, or Poisson regression for entry, with fixed effects for night, "
                "sleeper and hut where the file allows them. Robust intervals use the HC3 sandwich. The test of "
                "non-inferiority follows the tutorial written for WHO (Challenger 2023), with the plain interval.",
                draws=decimals(DRAWS),
            )
        )
    sentences.append(
        say(
            "The formulas for induced exiting, personal protection and overall killing have not been confirmed "
            "against WHO's guidelines."
        )
    )
    return " ".join(sentences)


def notes(data: FieldData, trials: Collection[Trial], guessed: bool) -> list[str]:
    controls = dict.fromkeys(quote(it.control) for it in trials if it.control)
    said = [say("Took {arms} as the control.", arms=listing(controls))] if controls else []
    if not all(it.totals_only for it in trials):
        said.append(say("The replicate is the night, or else each row if the file names no nights."))
    if "fed" not in tally.recorded(data.frame):
        said.append(say("The file records no blood meals, so nothing can go into the model."))
    if data.counted:
        said.append(say("A list of mosquitoes does not show the huts that caught none."))
    return said + [say(GUESSED)] * guessed
