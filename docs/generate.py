"""Refresh the formula and parameter tables in these pages from the models' declarations.

Run ``python docs/generate.py`` after changing a declaration. A test fails while a table is out of date.
"""

import re
from pathlib import Path

import mosquito_lab as ml
from mosquito_lab.widgets.markup import prose

_BLOCK = re.compile(r"(<!-- (formulas|parameters): (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def formulas(model: type[ml.Model]) -> list[list[str]]:
    rows = [[str(prose(formula)).replace(";  ", "<br>"), str(prose(meaning))] for formula, meaning in model.formulas]
    return [["Equation", "Meaning"], *rows]


def parameters(model: type[ml.Model]) -> list[list[str]]:
    rows = [
        [f"`{name}`", str(prose(it.symbol)), f"{it.default} {it.unit}".strip(), it.doc, it.evidence, it.source]
        for name, it in model.declarations().items()
    ]
    return [["Parameter", "Symbol", "Default", "Meaning", "Evidence", "Source"], *rows]


def refreshed(page: str) -> str:
    def fill(block: re.Match[str]) -> str:
        header, *rows = {"formulas": formulas, "parameters": parameters}[block[2]](getattr(ml, block[3]))
        lines = [f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *rows)]
        return f"{block[1]}\n{''.join(lines)}\n{block[4]}"

    return _BLOCK.sub(fill, page)


if __name__ == "__main__":
    for path in Path(__file__).parent.rglob("*.md"):
        path.write_text(refreshed(path.read_text(encoding="utf-8")), encoding="utf-8", newline="\n")
