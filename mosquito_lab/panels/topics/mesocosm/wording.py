"""The headline and the conclusion of a mesocosm fit."""

import pandas as pd

from ....analysis.mesocosm.beliefs import EFFECTS
from ....analysis.mesocosm.experiment import as_reduction
from ....analysis.mesocosm.fit import MesocosmFit
from ....core.language import phrase, say
from ....core.text import percent
from ...kit.findings import estimated, over_groups

_FALLS = {
    "net_survival_effect": phrase("Nets cut the survival of adults by {fall}."),
    "net_fecundity_effect": phrase("Nets cut the number of eggs by {fall}."),
    "ivermectin_survival_effect": phrase("Ivermectin cuts the survival of adults by {fall}."),
    "ivermectin_fecundity_effect": phrase("Ivermectin cuts the number of eggs by {fall}."),
    "louvre_survival_effect": phrase("Louvres cut the survival of adults by {fall}."),
    "louvre_fecundity_effect": phrase("Louvres cut the number of eggs by {fall}."),
}
_RISES = {
    "net_survival_effect": phrase("With nets, the survival of adults was higher by {rise}."),
    "net_fecundity_effect": phrase("With nets, the number of eggs was higher by {rise}."),
    "ivermectin_survival_effect": phrase("With ivermectin, the survival of adults was higher by {rise}."),
    "ivermectin_fecundity_effect": phrase("With ivermectin, the number of eggs was higher by {rise}."),
    "louvre_survival_effect": phrase("With louvres, the survival of adults was higher by {rise}."),
    "louvre_fecundity_effect": phrase("With louvres, the number of eggs was higher by {rise}."),
}
_UNCLEAR = {
    "net": phrase("These counts show no clear effect of nets."),
    "ivermectin": phrase("These counts show no clear effect of ivermectin."),
    "louvre": phrase("These counts show no clear effect of louvres."),
}
_MOST_EFFECTS = 3
_NO_EFFECT = 0.01  # the textbook's priors allow no rise, so its intervals never quite reach zero


def headline(fall: pd.Series, measured: bool) -> tuple[str, str]:
    """Return the large number and its words, for the row of the nets' fall in survival."""
    if not measured:
        return "?", say("These counts say little about adult survival under nets")
    if fall.upper < 0:
        return percent(-fall.estimate, 2), say("is the rise in adult survival under nets")
    if fall.lower <= _NO_EFFECT:
        return say("No clear effect"), say("of nets on adult survival, because the interval includes zero")
    return percent(fall.estimate, 2), say("is the fall in adult survival under nets")


def conclusion(fit: MesocosmFit) -> str:
    """Give the largest clear effects that the data, not the priors, decided. Then name the tools that have none."""
    clear, measured = [], set()
    for effect in EFFECTS:
        rows = estimated(fit.summary(), fit.data.by, as_reduction(effect))
        rows = rows.loc[[effect not in fit.unmeasured(group or None) for group in rows.index]]
        tool = effect.split("_")[0]
        measured |= {tool} if len(rows) else set()
        if (rows.lower > _NO_EFFECT).any():
            clear.append((rows.estimate.max(), tool, say(_FALLS[effect], fall=over_groups(rows, digits=2))))
        elif (rows.upper < 0).any():
            rises = rows.assign(estimate=-rows.estimate, lower=-rows.upper, upper=-rows.lower)
            clear.append((rises.estimate.max(), tool, say(_RISES[effect], rise=over_groups(rises, digits=2))))
    sentences = [sentence for _, _, sentence in sorted(clear, reverse=True)[:_MOST_EFFECTS]]
    unclear = measured - {tool for _, tool, _ in clear}
    sentences += [say(sentence) for tool, sentence in _UNCLEAR.items() if tool in unclear]
    if not clear:
        sentences = [say("These counts show no clear effect of any tool.")]
    limit = (
        say("These results are for the chambers, and the fit is approximate.")
        if fit.converged
        else say("The fit has not converged, so do not rely on these numbers.")
    )
    return " ".join([*sentences, limit])
