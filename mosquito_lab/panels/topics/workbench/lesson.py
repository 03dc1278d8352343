"""The workbench: any file, and any model."""

from collections.abc import Callable
from typing import Any

from ....analysis.kind import Kind
from ....core.language import phrase, say
from ....course.outline import Stage
from ....course.work import Work
from ....models import MODELS
from ....widgets.html import Action, Html
from ....widgets.theme import box, replace_children
from ...explore.explorer import Explorer
from ...explore.views import Layout, View
from ...kit.panel import Panel
from ...kit.reading import Reading, Request
from ...own_data.data_source import DataSource
from ...own_data.fit_panel import FitPanel
from ...own_data.studies import study_of
from ...rendering import render

_FEW_SETTINGS = 5  # more than this are folded into sections
_MODEL_NAMES = {
    "coverage-gap": phrase("Indoor and outdoor coverage gaps"),
    "adult-survey": phrase("Design of an adult mosquito survey"),
    "dye-marking": phrase("Dyed sugar bait"),
    "age-graded-marking": phrase("Dyed sugar bait, by age"),
    "dye-trial-design": phrase("Design of a dye trial"),
    "integrated-control": phrase("Integrated control"),
    "control-planner": phrase("Integrated control: the best mix for a budget"),
    "dose-response": phrase("Dose-response curve"),
    "house-spraying": phrase("House spraying (kissing bugs)"),
    "feeding-cycle": phrase("Biopesticide feeding cycles"),
    "resistance-spread": phrase("Spread of resistance"),
    "mesocosm": phrase("Mesocosm experiment"),
    "adult-life": phrase("Living through the parasite's wait"),
}
_FIRST_MODEL = next(iter(_MODEL_NAMES))


class AnyFile(Panel):
    """Take files of any kind, and show that kind's analysis."""

    def __init__(self, stage: Stage, _work: Work) -> None:
        super().__init__()
        self.panel: FitPanel | None = None
        self._shown_kind: Kind | None = None
        self.source = DataSource(None, self._request, self._use)
        self._analysis = box("ml-nested")
        self.widget = box(f"ml-panel ml-panel-{stage.name}", self.source.widget, self._analysis)

    def _request(self, kind: Kind, reading: Reading) -> Request:
        settings = self.panel.model if self.panel and kind is self._shown_kind else kind.settings()
        return study_of(kind).first_request(settings, reading)

    def _use(self, kind: Kind, request: Request, fit: Any) -> None:
        if self.panel and kind is self._shown_kind:
            self.panel.use(request, fit)
            return
        names = tuple(kind.settings.declarations())
        stage = Stage("analysis", kind.settings(), names if len(names) <= _FEW_SETTINGS else None)
        self.panel = FitPanel(
            stage, Work(), study_of(kind), request.reading, fitted=(request, fit), warnings_first=True
        )
        self._shown_kind = kind
        self.source.follow(self.panel)
        replace_children(self._analysis, [self.panel.widget])


class AnyModel(Panel):
    """A choice of model, and an explorer for it. Each model keeps its settings, pins and view."""

    def __init__(self, stage: Stage, _work: Work) -> None:
        super().__init__()
        self._name = stage.name
        self.chooser, self._holder = Html(model=self._choose).add_class("ml-chooser"), box("ml-stack")
        self._link: Callable[[], str] | None = None
        self.widget = box("ml-any-model", self.chooser, self._holder)
        self._open(_FIRST_MODEL, {})

    def offer_link(self, link: Callable[[], str]) -> None:
        self._link = link
        self.explorer.panel.offer_link(link)

    def state(self) -> dict[str, Any]:
        kept = {name: it for name, it in (self._kept | {self._chosen: self.explorer.state()}).items() if it}
        return {"model": self._chosen, "models": kept} if kept or self._chosen != _FIRST_MODEL else {}

    def restore(self, state: Any) -> None:
        if state == self.state():
            return
        for name, kept in state.get("models", {}).items():  # a closed model must be refused now, not when opened
            for values in (kept.get("settings", {}), *kept.get("pins", {}).values()):
                MODELS[name](**values)
            if "view" in kept:
                Layout(MODELS[name](**kept.get("settings", {})), View(**kept["view"]))
        self._open(state.get("model", _FIRST_MODEL), dict(state.get("models", {})))

    def _choose(self, action: Action) -> None:
        self._open(action.value, self.state().get("models", {}))

    def _open(self, name: str, kept: dict[str, Any]) -> None:
        explorer = Explorer(MODELS[name](), self._name, listener=self.changed, link=self._link)
        explorer.restore(kept.get(name, {}))
        self._chosen, self.explorer, self._kept = name, explorer, kept
        names = {model: say(label) for model, label in _MODEL_NAMES.items()}
        self.chooser.html = render("workbench_model.html", names=names, chosen=name)
        replace_children(self._holder, [explorer.widget])
        self.changed()


PANELS = {"analyse-my-data": AnyFile, "explore-a-model": AnyModel}
