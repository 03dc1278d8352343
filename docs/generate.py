"""Refresh the generated parts of these pages from the package's declarations.

Run ``python docs/generate.py`` after changing a declaration. A test fails while a page is out of date.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

import mosquito_lab as ml
from mosquito_lab.analysis.kinds import KINDS
from mosquito_lab.core.parameters import YOUR_CHOICE
from mosquito_lab.course.catalog import TOPICS
from mosquito_lab.course.glossary import GLOSSARY
from mosquito_lab.models import MODELS
from mosquito_lab.models.species.library import FEW_STUDIES, QUANTITIES, Finding, all_species
from mosquito_lab.widgets.markup import prose

_BLOCK = re.compile(r"(<!-- (\w+): ([\w-]+) -->\n).*?(<!-- end -->)", re.DOTALL)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return "".join(f"| {' | '.join(map(str, row))} |\n" for row in (header, ["---"] * len(header), *rows))


def formulas(model: str) -> str:
    rows = [
        [str(prose(it[0])).replace(";  ", "<br>"), prose(f"{it[1]} {getattr(it, 'words', '')}".strip())]
        for it in getattr(ml, model).formulas
    ]
    return table(["Equation", "Meaning"], rows)


def parameters(model: str) -> str:
    rows = [
        [f"`{name}`", prose(it.symbol), f"{it.default} {it.unit}".strip(), it.doc, it.evidence, it.source]
        for name, it in getattr(ml, model).declarations().items()
    ]
    return table(["Parameter", "Symbol", "Default", "Meaning", "Evidence", "Source"], rows)


def evidence(_models: str) -> str:
    kinds, rows = ["Published", "Borrowed", "Assumed", "Your choice"], []
    for model in MODELS.values():
        declared = model.declarations().values()
        counts = Counter(it.source if it.source == YOUR_CHOICE["source"] else it.evidence.title() for it in declared)
        rows.append([f"`{model.__name__}`", *(counts[kind] for kind in kinds)])
    return table(["Parameters of", *kinds], rows)


def species(_library: str) -> str:
    rows = [
        [f"`{key}`", it.name, it.region, *(_with_studies(it.findings[quantity]) for quantity in QUANTITIES)]
        for key, it in all_species().items()
    ]
    return table(["Key", "Species", "Region", "M", "Q", "e", "χ", "Indoors", "In bed"], rows)


def _with_studies(found: Finding) -> str:
    return f"{found.value:.2f} ({found.studies}{'†' * (found.studies < FEW_STUDIES)})"


def glossary(_course: str) -> str:
    return table(["Term", "Meaning"], GLOSSARY.items())


def lesson(name: str) -> str:
    topic = TOPICS[name]
    return f"*{topic.question}* About {topic.minutes} minutes.\n\n" + "".join(f"- {it}\n" for it in topic.objectives)


def kinds(_all: str) -> str:
    rows = [[kind.schema.title, f"`{name}`", f"`{kind.fit.__name__}`"] for name, kind in KINDS.items()]
    return table(["Data", "Kind", "Function"], rows)


def course(_all: str) -> str:
    rows = [[f"`{name}`", it.title, it.question, it.minutes] for name, it in TOPICS.items()]
    return table(["Name", "Lesson", "Question", "Minutes"], rows)


def api(_package: str) -> str:
    groups: dict[str, list[str]] = {}
    titles = {"models": "Models", "analysis": "Fits and sensitivity", "data": "Fits and sensitivity"}
    titles |= {"course": "Lessons", "panels": "Lessons", "core": "Building a model"}
    for name in (name for name in ml.__all__ if name != "__version__"):
        found = getattr(ml, name)
        path = f"{found.__module__}.{name}" if callable(found) else found.__name__
        groups.setdefault(titles[path.split(".")[1]], []).append(f"::: {path}")
    return (
        "\n\n".join(part for title in dict.fromkeys(titles.values()) for part in (f"## {title}", *groups[title])) + "\n"
    )


def refreshed(page: str) -> str:
    makers = {
        maker.__name__: maker
        for maker in (formulas, parameters, evidence, species, glossary, lesson, kinds, course, api)
    }
    return _BLOCK.sub(lambda block: f"{block[1]}\n{makers[block[2]](block[3])}\n{block[4]}", page)


if __name__ == "__main__":
    for path in Path(__file__).parent.rglob("*.md"):
        if (page := refreshed(old := path.read_text(encoding="utf-8"))) != old:
            path.write_text(page, encoding="utf-8", newline="\n")
