"""Step 2: the user's files, and the choice of what each stands for."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ....analysis.district.district import District
from ....analysis.district.evidence import HUTS, KINDS, SURVEY, Evidence
from ....analysis.district.settings import PRODUCTS
from ....analysis.kind import Kind
from ....core.language import say
from ....models.species import find_species
from ....widgets.html import Action, Html
from ....widgets.theme import box
from ...kit.reading import Reading, Request
from ...own_data.data_source import DataSource
from ...own_data.studies import study_of
from ...rendering import render


class Files:
    """`present` returns the district, and `change` takes the next one. A file replaces the last one of its kind."""

    def __init__(self, present: Callable[[], District], change: Callable[[District], None]) -> None:
        self._present, self._change = present, change
        self.source = DataSource(None, self._request, self._use, offered=list(KINDS))
        self.cards = Html(choose=self._choose, remove=self._remove, under_tools=self._under_tools)
        self.widget = box("ml-stack", box("ml-stack", self.source.widget), self.cards.add_class("ml-evidence"))

    def draw(self) -> None:
        district, cards = self._present(), []
        for kind, evidence in district.evidence.items():
            names = list(evidence.groups)
            options = {"": say("Use the typical value")} | {
                str(at): it or say("The whole file") for at, it in enumerate(names)
            }
            targets = [
                (
                    f"{kind} {target}",
                    say(PRODUCTS[target]) if kind == HUTS else find_species(target).name,
                    str(names.index(used.name)) if (used := district.used(kind, target)) else "",
                )
                for target in district.targets(kind)
            ]
            cards.append({"evidence": evidence, "title": say(KINDS[kind]), "options": options, "targets": targets})
        self.cards.html = render(
            "district_files.html", cards=cards, under_tools=district.survey_under_tools, huts=HUTS, survey=SURVEY
        )

    def _request(self, kind: Kind, reading: Reading) -> Request:
        Evidence.require(kind.name)
        return study_of(kind).first_request(kind.settings(), reading)

    def _use(self, kind: Kind, request: Request, fit: Any) -> None:
        evidence = Evidence.of(fit, request.reading.title, request.reading.simulated)
        district = self._without(kind.name)
        self._change(replace(district, evidence={**district.evidence, kind.name: evidence}))

    def _without(self, kind: str) -> District:
        district = self._present()
        evidence = {name: it for name, it in district.evidence.items() if name != kind}
        return replace(district, evidence=evidence, choices={k: it for k, it in district.choices.items() if k != kind})

    def _remove(self, action: Action) -> None:
        self._change(self._without(action.value))
        if self.source.tried.kind and self.source.tried.kind.name == action.value:
            self.source.clear()

    def _choose(self, action: Action) -> None:
        """A drop-down sends the values of them all, so find the one that differs."""
        district = self._present()
        choices = {kind: dict(it) for kind, it in district.choices.items()}
        for kind, evidence in district.evidence.items():
            for target in district.targets(kind):
                if (sent := action.fields.get(f"{kind} {target}")) is not None:
                    wanted, used = list(evidence.groups)[int(sent)] if sent else None, district.used(kind, target)
                    if wanted != (used.name if used else None):
                        choices.setdefault(kind, {})[target] = wanted
        self._change(replace(district, choices=choices))

    def _under_tools(self, action: Action) -> None:
        self._change(replace(self._present(), survey_under_tools=action.value == "yes"))
