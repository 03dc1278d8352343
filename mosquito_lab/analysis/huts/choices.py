"""The choices that carry an arm into the model: which are allowed, and what is assumed without them."""

from collections.abc import Mapping
from numbers import Real
from typing import Any

from ...data.errors import check_option
from ...data.field_data import FieldData
from ...data.roles.stems import mentions
from .comparison import MARGINS
from .product import REFERENCES
from .trial import Trial
from .words import NET, SPRAY, had_no_net

_ENTRY = ("auto", "use", "ignore")


def checked(choices: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    if unknown := changes.keys() - {"reference", "entry", "attack_share"}:
        raise TypeError(f"There is no option {min(unknown)!r}. The options are reference, entry and attack_share.")
    chosen = {**choices, **changes}
    for name, allowed in (("margin", MARGINS), ("reference", ("auto", *REFERENCES)), ("entry", _ENTRY)):
        check_option(name, str(chosen[name]), allowed)
    if not (isinstance(chosen["attack_share"], Real) and 0 < float(chosen["attack_share"]) <= 1):
        raise ValueError(f"attack_share must be a share above 0 and up to 1, not {chosen['attack_share']!r}.")
    return chosen


def tested_tool(data: FieldData, trial: Trial) -> str:
    """Judge from the names whether the products are of the sort "net" or "spray". It is "" if they do not say."""
    names = [*trial.arms, *(data.headers.get(it, "") for it in ("arm", "product"))]
    nets = (trial.rows.wash != "").any() or any(mentions(it, NET) for it in names)
    sprays = any(mentions(it, SPRAY) for it in names)
    return "" if nets == sprays else "net" if nets else "spray"


def likely_reference(data: FieldData, trial: Trial) -> str:
    """Judge whether the control had an untreated net, and the products are nets. Arms that never move are sprays."""
    are_nets = tested_tool(data, trial) == "net" and not trial.stays_in_huts
    return "no_net" if are_nets and not had_no_net(str(trial.control)) else "control"
