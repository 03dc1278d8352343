"""A district as plain JSON values, for saved work. Stored districts must open in every later version."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...core.language import say
from .district import LETTERS, YEARS, District
from .evidence import DRAWS, KINDS, QUANTITIES, Evidence, Group
from .settings import Place, Plan, Prices, Today

FORMAT_VERSION = 1
MOST_LETTERS = 80


def stored(district: District) -> dict[str, Any]:
    """Every value is written, so that a later change of a default cannot change a stored district."""
    return {
        "format_version": FORMAT_VERSION,
        "name": district.name,
        "place": district.place.values(),
        "today": district.today.values(),
        "plans": {letter: plan.values() for letter, plan in sorted(district.plans.items())},
        "years": district.years,
        "prices": district.prices.values(),
        "currency": district.currency,
        "evidence": {kind: _written(it) for kind, it in district.evidence.items()},
        "choices": {kind: dict(it) for kind, it in district.choices.items()},
        "survey_under_tools": district.survey_under_tools,
    }


def _written(evidence: Evidence) -> dict[str, Any]:
    """A share and its draws are one line of text, which keeps the file small."""
    groups = {
        name: vars(group) | {"shares": {quantity: " ".join(map(str, it)) for quantity, it in group.shares.items()}}
        for name, group in evidence.groups.items()
    }
    return vars(evidence) | {"groups": groups}


def reopened(state: Mapping[str, Any]) -> District:
    """Return the district that `stored` wrote, or raise a ValueError."""
    version = state.get("format_version")
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise ValueError(
            say("This district comes from a newer mosquito_lab (format {version}). Update this one.", version=version)
        )
    try:
        district = District(
            _text(state["name"], MOST_LETTERS),
            Place(**state["place"]),
            Today(**state["today"]),
            {letter: Plan(**values) for letter, values in state["plans"].items()},
            state["years"],
            Prices(**state["prices"]),
            _text(state["currency"], MOST_LETTERS),
            {kind: _evidence(kind, it) for kind, it in state["evidence"].items()},
            {kind: dict(it) for kind, it in state["choices"].items()},
            bool(state["survey_under_tools"]),
        )
        _require(version == FORMAT_VERSION and type(district.years) is int and district.years in YEARS)
        _require(district.plans.keys() <= set(LETTERS))
        for kind, chosen in district.choices.items():
            _require(set(chosen.values()) <= {None, *district.evidence[kind].groups})
    except (KeyError, TypeError, AttributeError, ValueError):
        raise ValueError(say("The district is damaged: part of it is missing or unreadable.")) from None
    return district


def _require(holds: bool) -> None:
    if not holds:
        raise ValueError


def _text(value: Any, most: int = 10_000) -> str:
    _require(isinstance(value, str) and len(value) <= most)
    return str(value)


def _evidence(kind: str, stored: Mapping[str, Any]) -> Evidence:
    _require(kind in KINDS and bool(stored["groups"]))
    groups = {name: _group(kind, it) for name, it in stored["groups"].items()}
    resisted = {name: float(it) for name, it in stored["resisted"].items()}
    warnings = tuple(map(_text, stored["warnings"]))
    return Evidence(kind, _text(stored["file"]), groups, bool(stored["simulated"]), warnings, resisted)


def _group(kind: str, stored: Mapping[str, Any]) -> Group:
    shares = {name: np.array(it.split(), float) for name, it in stored["shares"].items()}
    _require(bool(shares) and shares.keys() <= set(QUANTITIES[kind]))
    _require(all(it.shape == (1 + DRAWS,) and ((it >= 0) & (it <= 1)).all() for it in shares.values()))
    bites = None if stored["bites"] is None else float(stored["bites"])
    species = tuple(map(_text, stored["species"]))
    return Group(
        {name: tuple(it.tolist()) for name, it in shares.items()},
        species,
        bites,
        bool(stored["pooled"]),
        bool(stored["washed"]),
    )
