"""Sliders, switches and drop-downs generated from a model's declarations."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import Any

import traitlets

from ..core.language import current_language, phrase, say, speaking
from ..core.model import Model
from ..core.parameters import EVIDENCE_MEANING, EVIDENCE_WORD, SEED, SHARE, YOUR_CHOICE, Declaration
from ..core.text import UnclearNumber, bare_amount, figure, parse_number, parse_numbers, percent, setting, typeable
from .assets import script
from .markup import prose
from .problems import explain
from .speaker import Speaker

_BEYOND_SLIDER = 10
"""A typed value may well be this many times the slider's end."""


class Controls(Speaker):
    """One control for each named parameter.

    The browser only asks for values, through ``edits``, and shows what ``show`` last sent. So a refused
    value springs back with its reason. Edits are a trait and not messages, because the browser merges
    trait changes while the kernel is busy, and a drag then builds no queue.
    """

    _esm = script("controls.js")
    fields = traitlets.List(traitlets.Dict()).tag(sync=True)
    state = traitlets.Dict().tag(sync=True)
    edits = traitlets.Dict().tag(sync=True)
    """``{name: [serial, value]}``: the latest request from each control. Typed values are text."""

    def __init__(
        self,
        model: Model,
        names: Sequence[str],
        on_change: Callable[[str, Any], None],
        sections: bool = False,
    ) -> None:
        self._declared = {name: _as_shown(model.declarations()[name]) for name in names}
        super().__init__(fields=[_field(declared, sections) for declared in self._declared.values()])
        self._on_change = on_change
        self._serial, self._start = 0, model
        self.show(model)

    def show(self, model: Model, hidden: Collection[str] = ()) -> None:
        """Show a model's values. The controls that are ``hidden`` have no effect at present."""
        self._model = model
        controls = {name: _state(model, it) | _grounds(model, it, self._start) for name, it in self._declared.items()}
        self.state = {
            "serial": self._serial,
            "controls": controls,
            "problems": {},
            "readings": {},
            "hidden": list(hidden),
        }

    def edit(self, name: str, value: Any) -> None:
        """Ask for a value, as the browser does."""
        with speaking(self.language):
            self.edits = {**self.edits, name: [self._serial + 1, value]}

    @traitlets.observe("edits")
    def _apply(self, _change: Any) -> None:
        fresh = sorted((serial, name, value) for name, (serial, value) in self.edits.items() if serial > self._serial)
        problems, readings = {}, {}
        for self._serial, name, value in fresh:
            try:
                declared, shown = self._declared[name], self.state["controls"][name]["text"]
                wanted = _from_dial(self._model, name, _read(declared, value, shown))
                if isinstance(value, str) and value.strip() != shown:
                    self._model._doubt_typed(name, wanted)
                self._on_change(name, wanted)
            except UnclearNumber as question:
                problems[name] = str(question)
                readings[name] = list(question.readings.items()) if declared.numeric else []
            except Exception as error:
                problems[name] = explain(error)
        self.state = self.state | {"serial": self._serial, "problems": problems, "readings": readings}


def typed_value(model: Model, name: str, text: str) -> Any:
    """Return the value that a control's box stands for when it holds this text. A box rounds the model's own."""
    declared = _as_shown(model.declarations()[name])
    if text == _state(model, declared)["text"]:
        return getattr(model, name)
    return _from_dial(model, name, _read(declared, text, text))


def _as_shown(declared: Declaration) -> Declaration:
    if not declared.dial:
        return declared
    return replace(declared, unit=SHARE, bounds=(0, 1), inclusive=(True, False), slider=(0, 0.99, 0.01))


def _from_dial(model: Model, name: str, shown: Any) -> Any:
    """Return the value behind what a control shows. A dial turned back to the default's figure gives the default."""
    declared = model.declarations()[name]
    if not declared.dial:
        return shown
    usual = declared.dial.share(model.replace(**{name: declared.default}))
    return declared.default if percent(usual) == percent(shown) else float(f"{declared.dial.value(model, shown):.6g}")


def _scale(declared: Declaration) -> int:
    return 100 if declared.unit == SHARE else 1


def _field(declared: Declaration, sections: bool) -> dict[str, Any]:
    facts = [say("Symbol: {symbol}.", symbol=declared.symbol)] if declared.symbol and not declared.dial else []
    if declared.numeric and declared.unit != SEED:
        unit = say("percent") if declared.unit == SHARE else say(declared.unit)
        low, high = (setting(declared, end) for end in declared.slider[:2])
        facts += [say("Unit: {unit}.", unit=unit) if unit else say("Unit: none.")]
        facts += [say("Slider range: {low} to {high}.", low=low, high=high)]
    return {
        "name": declared.name,
        "kind": declared.kind,
        "label": prose(say(declared.label)),
        "unit": "%" if declared.unit == SHARE else say(declared.unit),
        "slider": [round(end * _scale(declared), 12) for end in declared.slider],
        "dice": declared.unit == SEED,
        "options": [say(label) for label in declared.options.values()],
        "unset": say(declared.unset),
        "help": prose(" ".join([say(declared.doc), *facts])),
        "section": say(declared.section or "Settings") if sections else "",
    }


def _state(model: Model, declared: Declaration) -> dict[str, Any]:
    value, text = getattr(model, declared.name), ""
    if declared.kind == "choice":
        value = list(declared.options).index(value)
    elif declared.kind == "series" and value is not None:
        text = "; ".join(current_language().number(f"{one * _scale(declared):.4g}") for one in value)
    elif declared.dial:
        value = round(100 * float(declared.dial.share(model)), 6)
        text = figure(value, 3 if value < 99.5 else 5)
    elif declared.numeric and value is not None:
        value = round(float(value) * _scale(declared), 12)
        text = typeable(value)
    return {"value": value, "text": text}


def _grounds(model: Model, declared: Declaration, start: Model) -> dict[str, str]:
    """Return what a value rests on: the kind of evidence, the word on its chip, and the sentence in its help."""
    if declared.source == YOUR_CHOICE["source"]:
        return {"evidence": "info", "chip": say("info"), "basis": say("This is yours to choose.")}
    evidence, source = model.provenance(declared.name)
    if evidence != "assumed" and _is_a_guess(model, declared, start):
        evidence, source = "assumed", phrase("Set for this scenario")
    word, meaning = say(EVIDENCE_WORD[evidence]), say(EVIDENCE_MEANING[evidence])
    basis = say("{evidence}: {meaning}. {source}.", evidence=word.capitalize(), meaning=meaning, source=say(source))
    return {"evidence": evidence, "chip": word, "basis": basis}


def _is_a_guess(model: Model, declared: Declaration, start: Model) -> bool:
    """A number that the learner moved has no source, even if it lands on a published one. A preset's number has."""
    name = declared.name
    moved = declared.numeric and getattr(model, name) != getattr(start, name)
    return moved and model._origin(name) is None


def _typed_number(declared: Declaration, typed: str, shown: str) -> float:
    """Read a box. What could mean two things is asked about, unless it is what the box already shows."""
    typed, most = typed.strip(), declared.slider[1] * _scale(declared)
    if typed == shown:
        return parse_number(typed)
    value, has_sign = parse_number(typed, largest=_BEYOND_SLIDER * most * (declared.unit != SHARE)), typed.endswith("%")
    if declared.unit == SHARE and not has_sign and 0 < value < 1 and 100 * value <= most:
        large, small = percent(value, 6), percent(value / 100, 6)
        question = say(
            "“{typed}” could mean {large} or {small}. Choose one.", typed=typed[:30], large=large, small=small
        )
        raise UnclearNumber(question, {large: 100 * value, small: value})
    if declared.unit != SHARE and has_sign:
        raise ValueError(_no_percentage(declared))
    return value


def _no_percentage(declared: Declaration) -> str:
    low, high = (setting(declared, end) for end in declared.slider[:2])
    if declared.unit.startswith("per "):
        return say("This is a rate, and not a percentage. Type a number from {low} to {high}.", low=low, high=high)
    return say("This is not a percentage. Type a number from {low} to {high}.", low=low, high=high)


def _read(declared: Declaration, value: Any, shown: str) -> Any:
    """Turn what the browser sent into a parameter value, or say in the page's units why not."""
    if declared.kind == "choice":
        return list(declared.options)[value]
    if declared.kind == "series":
        return [one / _scale(declared) for one in parse_numbers(value)] if value.strip() else None
    if not declared.numeric:
        return value
    if isinstance(value, str):
        if declared.unset and not value.strip():
            return None
        value = _typed_number(declared, value, shown)
    value = float(f"{value / _scale(declared):.12g}")
    (low, high), (low_in, high_in) = declared.bounds, declared.inclusive
    if low is not None and (value < low or (value == low and not low_in)):
        rule = phrase("This must be at least {limit}.") if low_in else phrase("This must be more than {limit}.")
        raise ValueError(say(rule, limit=bare_amount(low, declared.unit)))
    if high is not None and (value > high or (value == high and not high_in)):
        rule = phrase("This must be at most {limit}.") if high_in else phrase("This must be less than {limit}.")
        raise ValueError(say(rule, limit=bare_amount(high, declared.unit)))
    if declared.kind == "integer" and not value.is_integer():
        raise ValueError(say("This must be a whole number."))
    return int(value) if declared.kind == "integer" else value
