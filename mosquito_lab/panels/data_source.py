"""Getting a table onto the page: upload or example, a preview of what was read, and ways to correct it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ..analysis.result import Fit
from ..core.model import Preset
from ..core.parameters import Evidence
from ..data.errors import DataError, Question
from ..data.examples import example
from ..data.load import find_table
from ..data.schema import Schema, match_columns
from ..data.table import MAX_BYTES, Table
from ..data.wording import as_text
from ..widgets.html import Action, Html
from ..widgets.problems import explain
from ..widgets.theme import box
from ..widgets.upload import Upload
from .rendering import render

_PREVIEW_ROWS = 4


@dataclass(frozen=True)
class Reading:
    """A file, and the choices made about how to read it."""

    name: str
    content: bytes
    options: Mapping[str, Any] = field(default_factory=dict)
    example: str = ""

    @classmethod
    def of_example(cls, name: str, label: str) -> "Reading":
        return cls(label, example(name), example=name)

    def preset(self, **estimates: Any) -> Preset:
        """Return estimates from this file as model values that say where they came from."""
        evidence: Evidence = "assumed" if "simulated" in self.example else "borrowed"
        return Preset(self.name, estimates, f"Estimated from {self.name}", evidence)

    def python(self, function: str, **more: Any) -> str:
        """Return the call that repeats this reading."""
        source = f"ml.example({self.example!r})" if self.example else repr(self.name)
        options = "".join(f", {name}={value!r}" for name, value in {**self.options, **more}.items())
        return f"ml.{function}({source}{options})"


class DataSource:
    """Fit each file that arrives and hand the result to ``on_fit``. A failure leaves the last result alone.

    ``examples`` maps the name of a bundled table to its label.
    """

    def __init__(
        self,
        schema: Schema,
        fit: Callable[..., Fit],
        on_fit: Callable[[Any, Reading], None],
        examples: Mapping[str, str],
    ) -> None:
        self._schema, self._fit, self._on_fit, self._examples = schema, fit, on_fit, examples
        self._reading: Reading | None = None
        self._questions: dict[str, Question] = {}
        self.upload = Upload(lambda name, content: self.open(Reading(name, content)), MAX_BYTES)
        self.offers = Html(
            render("data_offers.html", schema=schema, examples=examples),
            example=self._example,
            template=self._template,
        )
        self.preview = Html(column=self._column, option=self._option).add_class("ml-preview")
        self.widget = box("ml-source", box("ml-source-top", self.upload, self.offers), self.preview)

    def open(self, reading: Reading) -> None:
        """Start on a new file."""
        self._questions = {}
        self._read(reading)

    def _read(self, reading: Reading) -> None:
        self._reading = reading
        table: Table | None = None
        fit, problem = None, ""
        try:
            finding = {name: reading.options.get(name) for name in ("columns", "sheet", "encoding")}
            table = find_table(reading.content, self._schema, **finding)
            fit = self._fit(table, **reading.options)
            self._on_fit(fit, reading)
        except Exception as error:
            fit, problem = None, explain(error)
            if isinstance(error, DataError) and error.question:
                self._questions[error.question.option] = error.question
        self._draw(reading, table, fit, problem)

    def _draw(self, reading: Reading, table: Table | None, fit: Fit | None, problem: str) -> None:
        questions, chosen = dict(self._questions), dict(reading.options)
        if table and len(table.sheets) > 1:
            questions["sheet"] = Question("sheet", "Sheet", {name: name for name in table.sheets})
            chosen["sheet"] = table.sheet
        self.preview.html = render(
            "data_preview.html",
            name=reading.name,
            problem=problem,
            fit=fit,
            schema=self._schema,
            questions=questions.values(),
            chosen=chosen,
            headers=list(table.cells.columns) if table else [],
            matched=match_columns(table, self._schema, reading.options.get("columns")) if table else {},
            rows=list(table.cells.head(_PREVIEW_ROWS).map(as_text).itertuples(name=None)) if table else [],
        )

    def _example(self, action: Action) -> None:
        self.open(Reading.of_example(action.value, self._examples[action.value]))

    def _template(self, _action: Action) -> None:
        name = f"{self._schema.kind}-template"
        self.offers.download(f"{name}.csv", example(name))

    def _column(self, action: Action) -> None:
        assert self._reading
        name, _, header = action.value.partition("=")
        # A header serves one column, so choosing it here frees it from any other.
        earlier = {ours: it for ours, it in self._reading.options.get("columns", {}).items() if it != header}
        self._choose(columns=earlier | {name: header or None})

    def _option(self, action: Action) -> None:
        option, _, value = action.value.partition("=")
        if option in self._questions or option == "sheet":
            self._choose(**{option: value}, **({"columns": {}} if option == "sheet" else {}))

    def _choose(self, **options: Any) -> None:
        assert self._reading
        self._read(replace(self._reading, options={**self._reading.options, **options}))
