"""What a dye trial or a survey gives to the model, and what it leaves unmeasured."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...core.chance import Random
from ...core.language import phrase, say
from ...data.field_data import FieldData
from ...models import AgeGradedMarking, DyeMarking
from ..handover import Handover
from .estimate import DyeEstimate
from .priors import DECLARED
from .survey import Survey

_CONTROL, _TREATED = "control_feeding_rate", "treated_feeding_rate"
_UNMEASURED = phrase("Assumed, because your data do not measure it")


def _no_poisoned_bait() -> str:
    return say(
        "Your file does not measure feeding on poisoned bait. The rate measured at harmless bait stands in for it, so "
        "the fall in the catch is a forecast, and not a finding."
    )


def _at_most_instant(values: dict[str, Any]) -> dict[str, Any]:
    """With no dyed female at poisoned bait, death may be faster than the model allows. Its bound is just as sudden."""
    name = "poisoned_death_rate"
    return {name: np.minimum(values[name], DECLARED[name].bounds[1] or np.inf)} if name in values else {}


def trial_handover(fit: DyeEstimate, data: FieldData, group: str, groups: Sequence[str]) -> Handover[Any]:
    model = AgeGradedMarking if fit.likelihood.structure.age_shape else DyeMarking
    values = {name: it for name, it in fit.values.items() if name in model.declarations()}
    values |= _at_most_instant(values)
    sites, measured = fit.likelihood.feeding_sites, set(fit.free) - fit.unmeasured
    fitted = [name for name in values if name in fit.priors]
    treated_follows = _TREATED not in fit.priors and _CONTROL in fit.priors
    if treated_follows:
        values[_TREATED] = values[_CONTROL]
        fitted.append(_TREATED)
        if "treated" in sites and _CONTROL in measured:  # the variant fitted one rate to both sites
            measured.add(_TREATED)

    def draw(count: int, random: Random) -> dict[str, np.ndarray]:
        draws = {name: it for name, it in fit.draws(count, random).items() if name in values}
        draws |= _at_most_instant(draws)
        return draws | ({_TREATED: draws[_CONTROL]} if treated_follows and _CONTROL in draws else {})

    return Handover(
        model(**{name: it for name, it in values.items() if name not in fitted}),
        {name: values[name] for name in fitted if name in measured},
        draw,
        data,
        group,
        groups,
        stand_ins={name: values[name] for name in fitted if name not in measured},
        why_stand_ins=_UNMEASURED,
        doubts=_doubts(fit, [name for name in fitted if name in fit.unmeasured]),
    )


def _doubts(fit: DyeEstimate, unmeasured: list[str]) -> list[str]:
    doubts, sites = [], fit.likelihood.feeding_sites
    if sites == ["control"]:
        doubts.append(_no_poisoned_bait())
    elif not sites:
        doubts.append(say("Your file measures no feeding rate. The model's feeding rates are only its defaults."))
    elif sites == ["treated"]:
        doubts.append(say("Your file does not measure feeding on harmless bait. That rate is only a default."))
    if fit.posterior is None and any(name.endswith("_rate") and fit.table.estimate[name] > 0 for name in unmeasured):
        doubts.append(
            say(
                "The quick fit could not determine every rate, so the model's intervals are very rough. Run the "
                "Bayesian fit for better ones."
            )
        )
    if fit.likelihood.structure.age_shape and fit.table.lower.get("dye_loss_rate", 0) > 0:
        doubts.append(say("The dye may fade, but the model with ages leaves that out. It shows too many as dyed."))
    return doubts


def survey_handover(survey: Survey, data: FieldData, group: str, groups: Sequence[str]) -> Handover[Any]:
    if not survey.rate or np.isinf(survey.rate[0]):
        raise ValueError(say("This survey gives no feeding rate, so it cannot be used in the model."))
    assumed = {"adult_death_rate": survey.death_rate, "dye_loss_rate": survey.fading_rate}
    return Handover(
        DyeMarking(),
        {_CONTROL: survey.rate[0]},
        lambda count, random: dict.fromkeys((_CONTROL, _TREATED), survey.rate_draws(count, random)),
        data,
        group,
        groups,
        stand_ins={_TREATED: survey.rate[0]} | {name: it for name, it in assumed.items() if it},
        why_stand_ins=_UNMEASURED,
        doubts=[_no_poisoned_bait()],
    )
