"""Step 2: the user's files, and the choice of what each stands for."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from ....analysis.district.checks import replacement
from ....analysis.district.district import District
from ....analysis.district.evidence import BITING, HUTS, KINDS, NOT_USED, SURVEY, Evidence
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
        self.cards = Html(choose=self._choose, remove=self._remove, under_tools=self._under_tools, undo=self._undo)
        self.widget = box("ml-stack", box("ml-stack", self.source.widget), self.cards.add_class("ml-evidence"))
        self._replaced: dict[str, District] = {}  # by kind, the district as it was before its last file was replaced

    def forget(self) -> None:
        """Start afresh, for another district."""
        self._replaced.clear()
        self.source.clear()
        self.draw()

    def draw(self) -> None:
        district = self._present()
        cards = [self._card(district, kind) for kind in district.evidence]
        self.cards.html = render(
            "district_files.html", cards=cards, under_tools=district.survey_under_tools, huts=HUTS, survey=SURVEY
        )

    def _card(self, district: District, kind: str) -> dict[str, Any]:
        """An option's value says all that it means, since another list may be redrawn while a choice is on its way."""
        evidence, targets = district.evidence[kind], []
        names = [None, *evidence.groups]
        for target in district.targets(kind):
            options = {
                f"{kind} {target} {at}": say("Use the typical value") if name is None else name or say("The whole file")
                for at, name in enumerate(names)
            }
            used = district.used(kind, target)
            label = say(PRODUCTS[target]) if kind == HUTS else find_species(target).name
            targets.append(
                (f"{kind} {target}", label, options, list(options)[names.index(used.name if used else None)])
            )
        before = self._replaced.get(kind)
        replaced = replacement(before, district, kind) if before else ""
        return {
            "evidence": evidence,
            "title": say(KINDS[kind]),
            "targets": targets,
            "replaced": replaced,
            "not_used": NOT_USED[kind],
        }

    def _request(self, kind: Kind, reading: Reading) -> Request:
        Evidence.require(kind.name)
        return study_of(kind).first_request(kind.settings(), reading)

    def _use(self, kind: Kind, request: Request, fit: Any) -> None:
        evidence = Evidence.of(fit, request.reading.title, request.reading.simulated)
        before = self._present()
        old = before.evidence.get(kind.name)
        is_same_file = old is not None and old.file == evidence.file
        if old and not is_same_file:
            self._replaced[kind.name] = before
        kept = before.choices.get(kind.name, {}) if is_same_file else {}
        district = self._with(evidence, {it: name for it, name in kept.items() if name in (None, *evidence.groups)})
        main = district.place.first_species
        if kind.name in (BITING, SURVEY) and (used := district.used(kind.name, main)) and not used.group.species:
            district = self._with(evidence, {**district.choices[kind.name], main: used.name})  # it stays with them
        self._change(district)

    def _with(self, evidence: Evidence, chosen: Mapping[str, str | None]) -> District:
        district, kind = self._present(), evidence.kind
        return replace(
            district, evidence={**district.evidence, kind: evidence}, choices={**district.choices, kind: chosen}
        )

    def _undo(self, action: Action) -> None:
        if before := self._replaced.pop(action.value, None):
            self._change(self._with(before.evidence[action.value], before.choices.get(action.value, {})))
            self.source.clear()

    def _without(self, kind: str) -> District:
        district = self._present()
        evidence = {name: it for name, it in district.evidence.items() if name != kind}
        return replace(district, evidence=evidence, choices={k: it for k, it in district.choices.items() if k != kind})

    def _remove(self, action: Action) -> None:
        self._replaced.pop(action.value, None)
        self._change(self._without(action.value))
        if self.source.tried.kind and self.source.tried.kind.name == action.value:
            self.source.clear()

    def _choose(self, action: Action) -> None:
        district, (kind, target, at) = self._present(), action.value.split()
        evidence = district.evidence[kind]
        self._change(
            self._with(evidence, {**district.choices.get(kind, {}), target: [None, *evidence.groups][int(at)]})
        )

    def _under_tools(self, action: Action) -> None:
        self._change(replace(self._present(), survey_under_tools=action.value == "yes"))
