"""The teacher's pages."""

import base64
import time
from collections import Counter, defaultdict
from pathlib import PurePosixPath
from typing import Any, ClassVar

from ...core.language import say
from ...course.catalog import TOPICS
from ...course.work import MOST_NAME_LETTERS
from .access import HOME, Guarded, Leave, Lock
from .folder import EARLIER, ID, Shelved, explain, files_of
from .register import Card
from .session import Session
from .standing import STUCK_MINUTES, STUCK_TRIES, standing_of

_TYPES = {".html": "text/html; charset=utf-8", ".csv": "text/csv; charset=utf-8", ".json": "application/json"}
_CLASS_PAPERS = r"marks\.csv|gradebook\.csv|overview\.html|writing\.html|hand-back\.html"


class _Page(Guarded):
    def show(self, template: str, status: int = 200, **values: Any) -> None:
        session, folder = self.session, self.session.register.folder
        fault = session.fault and explain(session.fault, folder)
        unsaved = len({learner for learner, _ in session.unsaved if learner})
        super().show(template, status, topics=TOPICS, folder=folder, fault=fault, unsaved=unsaved, **values)

    def refuse(self, problem: object, status: int = 400) -> None:
        self.show("refusal.html", status, problem=problem)

    async def files(self, learner: str = "*") -> list[Shelved]:
        try:
            found = await self.session.file(files_of, self.session.register.folder, learner)
        except OSError:  # the page says why, at its top
            return []
        return [it for it in found if it.lesson in TOPICS]

    def hand_over(self, name: str, content: bytes) -> None:
        kind = PurePosixPath(name).suffix
        self.set_header("Content-Type", _TYPES[kind])
        if kind != ".html" or self.get_query_argument("download", ""):
            self.set_header("Content-Disposition", f'attachment; filename="{name}"')
        self.finish(content)


class _Watching(_Page):
    """A page that keeps itself up to date. It comes at once, and then asks again and again for its ``part``."""

    page: ClassVar[str]

    async def get(self) -> None:
        if not self.get_query_argument("part", ""):
            self.show(f"{self.page}.html")
            return
        visits, begun = self.session.present(), Counter(it.lesson for it in await self.files() if not it.ending)
        here = Counter(visits[it.id].lesson for it in self.session.register.people() if it.id in visits)
        lesson = self.get_query_argument("lesson", "")
        if lesson not in TOPICS:
            lesson = max((it for it in TOPICS if begun[it]), key=lambda it: (here[it], begun[it]), default="")
        values: dict[str, Any] = {"lesson": lesson, "here": here, "begun": begun}
        try:
            if lesson:
                values |= self.view(lesson, await self.session.progress(lesson))
        except ValueError as error:
            values["problem"] = error
        self.show(f"{self.page}-part.html", **values)

    def view(self, lesson: str, progress: dict[str, Any]) -> dict[str, Any]:
        raise NotImplementedError


class _Live(_Watching):
    page = "live"

    def view(self, lesson: str, progress: dict[str, Any]) -> dict[str, Any]:
        visits = {person: it for person, it in self.session.present().items() if it.lesson == lesson}
        people = [it for it in self.session.register.people() if it.id in progress["people"]]
        missed = [it for it in progress["tasks"] if it.get("wrong_answers")]
        return progress | {
            "standings": [standing_of(it, progress, visits.get(it.id), time.time()) for it in people],
            "missed": sorted(missed, key=lambda it: -it["mistaken"]),
            "rule": {"tries": STUCK_TRIES, "minutes": STUCK_MINUTES},
        }


class _Predictions(_Watching):
    page = "predictions"

    def view(self, lesson: str, progress: dict[str, Any]) -> dict[str, Any]:
        predictions = [it for it in progress["tasks"] if it["kind"] == "prediction"]
        asked = [it for it in predictions if it["name"] == self.get_query_argument("task", "")]
        return {"predictions": predictions, "task": next(iter(asked or predictions), None)}


class _ClassList(_Page):
    async def get(self) -> None:
        register, lessons = self.session.register, defaultdict(set)
        for file in await self.files():
            lessons[file.path.parent.name].add(file.lesson)
        people, deleted = register.people(), register.people(deleted=True)
        self.show("class-list.html", people=people, deleted=deleted, lessons=lessons, present=self.session.present())


class _Person(_Page):
    def _card(self, person: str) -> Card | None:
        card = self.session.register.cards.get(person)
        if card is None or card.erased or self.session.register.person(person) != card:
            self.refuse(say("That learner is no longer on the class list."), 404)
            return None
        return card

    async def get(self, person: str, problem: object = "") -> None:
        if card := self._card(person):
            register = self.session.register
            self.show(
                "person.html",
                400 if problem else 200,
                problem=problem,
                card=card,
                merged=register.merged_into(person),
                others=[it for it in register.people() if it != card],
                files=[it for it in await self.files() if it.path.parent.name == person],
                earlier=EARLIER,
                most_letters=MOST_NAME_LETTERS,
            )

    async def post(self, person: str) -> None:
        if not self._card(person):
            return
        register, field = self.session.register, lambda name: self.get_body_argument(name, "")
        other, action = field("other"), field("action")
        changes: dict[str, tuple[Any, ...]] = {
            "rename": (register.rename, person, field("name")),
            "merge": (register.merge, person, other),
            "delete": (register.delete, person),
            "restore": (register.restore, person),
        }
        if other in [it.id for it in register.merged_into(person)]:
            changes["separate"] = (register.separate, other)
        if field("sure"):
            changes["erase"] = (register.erase, person)
        try:
            if action not in changes:
                raise ValueError(say("Nothing was changed. Please try again."))
            await self.session.file(*changes[action])
        except ValueError as error:
            await self.get(person, error)
        except OSError as error:
            await self.get(person, explain(error, register.folder))
        else:
            shown = {"merge": f"/{other}", "erase": ""}.get(action, f"/{person}")
            self.redirect(self.address(f"{HOME}/learners{shown}"), status=303)


class _WorkFile(_Page):
    async def get(self, name: str) -> None:
        for file in await self.files():
            if file.path.name == name:
                self.hand_over(f"{file.lesson}.json", await self.session.file(file.path.read_bytes))
                return
        self.refuse(say("That file is no longer there."), 404)


class _Papers(_Page):
    def get(self) -> None:
        self.show("papers.html", has_work=bool(self.session.register.people()))


class _Paper(_Page):
    """A document, made when it is asked for."""

    async def get(self, name: str = "hand-back.html", person: str = "") -> None:
        await self.make(name, "paper", name=name, person=person)

    async def make(self, name: str, job: str, /, **arguments: str) -> None:
        try:
            content = await self.session.assistant.ask(job, **arguments)
        except ValueError as error:
            self.refuse(error)
        else:
            self.hand_over(name, base64.b64decode(content))


class _Sheet(_Paper):
    async def get(self, lesson: str = "", part: str = "") -> None:
        await self.make(f"{lesson}-{part}.html", "sheet", lesson=lesson, part=part)


def teacher_pages(session: Session, lock: Lock) -> list[tuple[str, type[Guarded], dict[str, Any]]]:
    pages: dict[str, type[Guarded]] = {
        "/?": _Live,
        "/predictions": _Predictions,
        "/learners": _ClassList,
        f"/learners/({ID})": _Person,
        f"/learners/(?P<person>{ID})/sheet": _Paper,
        "/files/([^/]+)": _WorkFile,
        "/papers": _Papers,
        f"/papers/({_CLASS_PAPERS})": _Paper,
        rf"/papers/({'|'.join(TOPICS)})-(key|worksheet)\.html": _Sheet,
        "/leave": Leave,
    }
    return [(HOME + path, page, {"session": session, "lock": lock}) for path, page in pages.items()]
