"""Serve a lesson one step at a time, without changing its notebook.

A cell that only shows one of the lesson's panels or tasks is not run. It leaves an empty slot in the page, and the
kernel is told what belongs there. Every other cell runs as usual, so a teacher's own code still works.
"""

import ast
from collections.abc import Sequence
from typing import Any

from nbconvert.preprocessors import Preprocessor
from nbformat import NotebookNode, from_dict

from ..course.catalog import TOPICS
from ..course.steps import Cell, Step, steps_of

Plan = dict[str, list[tuple[str, str]]]
"""The kind and name of each part that is put off, under its step's label."""


class OneStepAtATime(Preprocessor):
    """Give each cell the label of its step, and give the page's template the list of steps."""

    def preprocess(self, nb: Any, resources: dict[str, Any]) -> tuple[Any, dict[str, Any]]:
        steps = steps_of((cell.cell_type, cell.source) for cell in nb.cells)
        openings = [(cell, variable) for step in steps for cell in step.cells for variable in _lessons_made_by(cell)]
        if len(openings) == 1:  # a tool has no steps, and two lessons on one page have no one order
            nb.cells = _laid_out(steps, nb.cells, *openings[0])
            resources["steps"] = steps
        return nb, resources


def _lessons_made_by(cell: Cell) -> list[str]:
    """Return the variable of each line such as ``lesson = ml.Lesson("spraying")``."""
    variables = []
    for statement in cell.statements():
        match statement:
            case ast.Assign([ast.Name(variable)], ast.Call(ast.Attribute(attr="Lesson") | ast.Name("Lesson")) as call):
                texts = [it.value for it in ast.walk(call) if isinstance(it, ast.Constant)]
                variables += [variable] * any(text in TOPICS for text in texts)
    return variables


def _laid_out(steps: Sequence[Step], originals: Sequence[Any], opening: Cell, variable: str) -> list[NotebookNode]:
    cells: list[dict[str, Any]] = []
    plan: Plan = {}
    is_open = False

    def tell_the_kernel() -> None:
        source = f"{variable}._serve({plan!r})"
        plan.clear()
        last_run = next(cell for cell in reversed(cells) if cell["cell_type"] == "code")
        if last_run["source"] == opening.source and isinstance(opening.statements()[-1], ast.Assign):
            last_run["source"] += (
                f"\n{source}"  # the cell shows no value, so it can take one more line, which is quicker
            )
        else:
            cells.append(
                {"cell_type": "code", "source": source, "metadata": {}, "outputs": [], "execution_count": None}
            )

    for step in steps:
        plan[step.label] = []
        for cell in step.cells:
            if is_open and (part := cell.part) and part.variable == variable:
                plan[step.label].append((part.kind, part.name))
                slot = {"step": step.label, "slot": f"{part.kind} {part.name}"}
                cells.append({"cell_type": "raw", "source": "", "metadata": {"mosquito_lab": slot}})
                continue
            if is_open and cell.kind == "code":  # its tasks must be numbered after those before it
                tell_the_kernel()
                plan[step.label] = []
            original = originals[cell.position]
            place = {} if cell is opening else {"step": step.label}  # the lesson's bar is seen in every step
            cells.append(original | {"source": cell.source, "metadata": original.metadata | {"mosquito_lab": place}})
            is_open |= cell is opening
    tell_the_kernel()
    has_ids = "id" in originals[0]  # older notebooks may not have them
    return [from_dict(cell | {"id": f"cell-{at}"} if has_ids else cell) for at, cell in enumerate(cells)]
