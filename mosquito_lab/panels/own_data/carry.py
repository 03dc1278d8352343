"""The step from a fit to a model on the page."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...analysis.handover import ESTIMATED, Handover
from ...core.language import say
from ...core.parameters import EVIDENCE_WORD
from ...core.text import setting_of
from ...widgets.html import Html
from ..explore.explorer import Explorer
from ..kit.findings import Findings
from ..kit.reading import Request
from ..rendering import render


@dataclass(frozen=True)
class Carry:
    """A button that takes the estimates on screen into a model.

    ``model`` is a method of the fit that takes the name of a group, and returns a `Handover`. The model then shows
    the first of the ``outputs`` that it has. ``button`` is English, marked with `phrase`. A ``form`` asks something
    first: it takes a function that carries the estimates on with further keywords for ``model``, and has a ``widget``.
    ``refusal`` takes the fit and a group, and says why the model does not suit them, if it does not.
    """

    button: str
    model: Callable[..., Any]
    outputs: Sequence[str]
    form: Callable[[Callable[..., None]], Any] | None = None
    refusal: Callable[[Any, str], str] = lambda fit, group: ""

    def offer(self, fit: Any, found: Findings) -> dict[str, Any]:
        """Return the ``groups`` on screen that can be carried, and the ``refusals`` of the others."""
        refusals = {group: self.refusal(fit, group) for group in found.groups or [found.view]}
        groups = [group for group, refusal in refusals.items() if not refusal]
        return {"groups": groups, "refusals": list(dict.fromkeys(filter(None, refusals.values())))}

    def open(self, request: Request, fit: Any, group: str, entered: Mapping[str, Any]) -> tuple[Html, Explorer]:
        """Return an account of what was carried, and the model to explore."""
        handover: Handover[Any] = self.model(fit, group, **entered)
        file = request.reading.preset()
        handover = replace(
            handover,
            source=file.source if handover.source == ESTIMATED else handover.source,
            evidence="assumed" if file.evidence == "assumed" else handover.evidence,
        )
        arguments = ", ".join([repr(group), *(f"{name}={value!r}" for name, value in entered.items())])
        origin = f"{request.python()}\nfitted = fit.{self.model.__name__}({arguments}).model"
        model, declared = handover.model, handover.model.declarations()
        defaults = [
            (say(declared[name].label), setting_of(model, name), model.provenance(name)[0])
            for name in handover.defaults
            if declared[name].numeric and getattr(model, name) is not None
        ]
        account = render(
            "carried.html",
            name=request.reading.title,
            view=group,
            sentences=handover.warnings,
            account=list(handover.account()),
            defaults=defaults,
            evidence_word=EVIDENCE_WORD,
        )
        output = next(it for it in self.outputs if it in model.outputs)
        return Html(account), Explorer(model, "carried", output, origin=origin)
