"""Which treatments can be told from their controls. Among many that do nothing, one will look good by chance."""

from collections.abc import Mapping

import pandas as pd

from ...core.language import phrase, say
from .effects import Effect

COLUMNS = ("transmission_reduction", "lower_among_all", "upper_among_all", "verdict")
_LEVEL = 0.05
_DOUBTS = {
    "unclear": phrase(
        "This treatment cannot be told from its control. The interval of its fall in transmission includes zero."
    ),
    "perhaps chance": phrase(
        "This treatment cannot be told from its control when we allow for trying {count} treatments. Among several, "
        "one can look good by chance. Test it again."
    ),
    "kills": phrase(
        "This treatment kills mosquitoes, but the assay is too small to show that it lowers transmission. Use more "
        "cages."
    ),
    "raises": phrase("The treated mosquitoes lived longer than their control. Check that the labels are right."),
}


def screen(
    effects: Mapping[tuple[str, ...], Effect],
    p_values: Mapping[tuple[str, ...], float],
    by: list[str],
    seed: int | None,
) -> pd.DataFrame:
    """Return each fall in transmission with limits that hold for all the treatments at once, and a verdict.

    The effects and the log-rank tests' `p_values` are listed by their groups' labels.
    """
    rows = []
    for labels, effect in effects.items():
        estimate, own_lower = effect.outcomes[:2, 0]
        lower, upper = effect.limits_among(len(effects), seed)
        if lower > 0:
            verdict = "lowers"
        elif upper < 0:
            verdict = "raises"
        elif p_values[labels] < _LEVEL / len(effects) and effect.excess.rates[:-1].sum() > 0:
            verdict = "kills"
        else:
            verdict = "perhaps chance" if own_lower > 0 else "unclear"
        rows.append((*labels, estimate, lower, upper, verdict))
    return pd.DataFrame(rows, columns=[*(f"{it} (group)" if it in COLUMNS else it for it in by), *COLUMNS])


def doubts(verdict: str, treatments: int) -> list[str]:
    """Return what must be said of a treatment that has this verdict."""
    return [say(_DOUBTS[verdict], count=treatments)] if verdict in _DOUBTS else []
