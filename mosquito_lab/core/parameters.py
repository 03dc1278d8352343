"""Declare a parameter once; controls, help, tables and the command line are generated from it."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import Any, Literal, NamedTuple, Required, TypedDict, Unpack

import param

from .language import current_language, phrase, say

__all__ = ["choice", "flag", "integer", "number", "series", "share"]

Evidence = Literal["published", "borrowed", "assumed"]
Kind = Literal["number", "integer", "choice", "flag", "series", "other"]
Bounds = tuple[float | None, float | None]

EVIDENCE_WORD: dict[Evidence, str] = {
    "published": phrase("published"),
    "borrowed": phrase("borrowed"),
    "assumed": phrase("assumed"),
}
EVIDENCE_MEANING: dict[Evidence, str] = {
    "published": phrase("stated in the paper that this model follows, or in the studies that are named"),
    "borrowed": phrase("taken from another study, its code or its data, or derived from a published figure"),
    "assumed": phrase("chosen here, and not a measurement"),
}
SHARE = "share"
SEED = phrase("seed")
NO_SOURCE = phrase("No source given")
YOUR_CHOICE: dict[str, Any] = {"evidence": "assumed", "source": phrase("Your choice")}
"""The evidence for a setting that is a decision, and makes no claim about nature."""


class Dial(NamedTuple):
    """A share that stands in on the page for a parameter on a scale that few people can read.

    ``share`` takes a model. ``value`` takes a model and a share, and returns the parameter's value that gives it.
    """

    share: Callable[[Any], Any]
    value: Callable[[Any, float], Any]


class About(TypedDict, total=False):
    """What every declaration says about itself. ``section`` groups the controls of a sandbox."""

    label: Required[str]
    doc: Required[str]
    evidence: Required[Evidence]
    source: Required[str]
    symbol: str
    section: str
    dial: Dial


class _Finite(param.Number):
    """A number that is never a flag, a function, NaN or infinite, all of which param would let in."""

    def _validate_value(self, value: Any, allow_None: bool) -> None:
        if value is None and allow_None:
            return
        if isinstance(value, bool) or not isinstance(value, Real):
            raise TypeError(f"{self.name} must be a number, not {value!r}.")
        if not math.isfinite(value):
            raise ValueError(say("{name} must be a finite number, not {value}.", name=self.name, value=value))


class _Whole(_Finite):
    def _validate_value(self, value: Any, allow_None: bool) -> None:
        super()._validate_value(value, allow_None)
        if value is not None and not isinstance(value, Integral) and value != int(value):
            raise ValueError(say("{name} must be a whole number, not {value}.", name=self.name, value=value))


def _keywords(about: About, **more: Any) -> dict[str, Any]:
    metadata = {key: value for key, value in about.items() if key not in ("label", "doc")}
    return {"label": about["label"], "doc": about["doc"], "metadata": metadata | more}


def number(
    default: float | None,
    *,
    bounds: Bounds,
    slider: tuple[float, float, float],
    unit: str,
    inclusive: tuple[bool, bool] = (True, True),
    unset: str = "",
    **about: Unpack[About],
) -> Any:
    """Declare a real number.

    ``bounds`` are the hard limits, and ``slider`` the plausible range and step. A default of None makes
    the parameter optional, and ``unset`` then says what None means.
    """
    return _Finite(
        default,
        bounds=bounds,
        inclusive_bounds=inclusive,
        softbounds=slider[:2],
        step=slider[2],
        **_keywords(about, unit=unit, unset=unset),
    )


def share(
    default: float | None,
    *,
    slider: tuple[float, float, float] = (0, 1, 0.01),
    inclusive: tuple[bool, bool] = (True, True),
    unset: str = "",
    **about: Unpack[About],
) -> Any:
    """Declare a share or probability: 0 to 1 in Python, a percentage on the page."""
    return number(default, bounds=(0, 1), slider=slider, unit=SHARE, inclusive=inclusive, unset=unset, **about)


def integer(
    default: int | None,
    *,
    bounds: Bounds,
    slider: tuple[int, int, int],
    unit: str,
    unset: str = "",
    **about: Unpack[About],
) -> Any:
    """Declare a whole number."""
    keywords = _keywords(about, unit=unit, unset=unset)
    return _Whole(default, bounds=bounds, softbounds=slider[:2], step=slider[2], **keywords)


class _Series(param.Parameter):
    """Numbers in order, kept as a tuple so that a model's values cannot change behind its back."""

    def __set__(self, owner: Any, value: Any) -> None:
        super().__set__(owner, value if value is None else self._numbers(value))

    def _validate(self, value: Any) -> None:
        if value is not None:
            self._numbers(value)

    def _numbers(self, value: Any) -> tuple[float, ...]:
        items = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
        if not items or not all(isinstance(it, Real) and not isinstance(it, bool) for it in items):
            raise TypeError(f"{self.name} must be one or more numbers, not {value!r}.")
        low, high = (self.metadata or {})["bounds"]
        for place, it in enumerate(items, 1):
            if not (math.isfinite(it) and low <= it <= high):
                limits = {"low": _plain(low), "high": _plain(high)}
                raise ValueError(
                    say(
                        "Value {place} of {name} is {value}. Every value must be finite and from {low} to {high}.",
                        place=place,
                        name=self.name,
                        value=_plain(it),
                        **limits,
                    )
                )
        return tuple(map(float, items))


def _plain(number: Any) -> str:
    return current_language().number(f"{number:,.12g}")


def series(*, bounds: tuple[float, float], unit: str, unset: str, **about: Unpack[About]) -> Any:
    """Declare an optional list of numbers. ``unset`` says what None, the default, means."""
    return _Series(None, **_keywords(about, bounds=bounds, unit=unit, unset=unset))


def choice(default: str, *, options: Mapping[str, str], **about: Unpack[About]) -> Any:
    """Declare one of several options, given as ``{value: label}``."""
    return param.Selector(default=default, objects=list(options), **_keywords(about, options=dict(options)))


def flag(default: bool, **about: Unpack[About]) -> Any:
    """Declare a switch."""
    return param.Boolean(default, **_keywords(about))


@dataclass(frozen=True)
class Declaration:
    """One parameter's declaration, as plain data."""

    name: str
    kind: Kind
    default: Any
    label: str
    doc: str = ""
    unit: str = ""
    symbol: str = ""
    source: str = NO_SOURCE
    evidence: Evidence = "assumed"
    section: str = ""
    unset: str = ""
    bounds: Bounds = (None, None)
    inclusive: tuple[bool, bool] = (True, True)
    slider: tuple[float, float, float] = (0, 1, 0.01)
    options: Mapping[Any, str] = field(default_factory=dict)
    dial: Dial | None = None

    @property
    def numeric(self) -> bool:
        return self.kind in ("number", "integer")


def describe(parameter: param.Parameter) -> Declaration:
    """Read a declaration back. Plain param parameters work too, and count as assumed."""
    facts: dict[str, Any] = dict(parameter.metadata or {})
    kind: Kind = "other"
    if isinstance(parameter, param.Boolean):
        kind = "flag"
    elif isinstance(parameter, _Series):
        kind = "series"
    elif isinstance(parameter, param.Selector):
        kind = "choice"
        facts.setdefault("options", {value: str(value) for value in parameter.objects})
    elif isinstance(parameter, param.Number):
        kind = "integer" if isinstance(parameter, _Whole | param.Integer) else "number"
        facts |= {
            "bounds": parameter.bounds or (None, None),
            "inclusive": parameter.inclusive_bounds,
            "slider": _slider(parameter, whole=kind == "integer"),
        }
    known = {key: value for key, value in facts.items() if key in Declaration.__dataclass_fields__}
    name = parameter.name or ""
    return Declaration(name, kind, parameter.default, parameter.label or name, parameter.doc or "", **known)


def _slider(parameter: param.Number, whole: bool) -> tuple[float, float, float]:
    low, high = parameter.get_soft_bounds()
    default = parameter.default or 0
    low = min(0, 2 * default) if low is None else low
    high = max(2 * default, low + 1) if high is None else high
    return low, high, parameter.step or (1 if whole else (high - low) / 100)
