"""How a notebook falls into steps, and how its tasks are numbered."""

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

import mosquito_lab as ml
from mosquito_lab.course.outline import Outline
from mosquito_lab.course.steps import Cell, Part, steps_of
from mosquito_lab.panels.lesson.notebook import lessons_in


def labels(*prose):
    return [(step.label, step.title) for step in steps_of(("markdown", it) for it in prose)][1:]


def test_a_step_keeps_its_headings_number_so_that_a_cut_section_changes_no_other():
    assert labels("## 1. Nets", "## 4) Cattle ##", "## Sandbox") == [("1", "Nets"), ("4", "Cattle"), ("A", "Sandbox")]


def test_no_two_steps_share_a_label():
    assert [label for label, _ in labels("## 0. Zero", "## 2. One", "## 2. Two")] == ["A", "2", "B"]
    assert len(dict(labels(*["## Again"] * 60))) == 60


def test_only_a_second_level_heading_outside_code_starts_a_step():
    assert labels("# Title\n### Small\n```python\n## a comment\n```\n##no space") == []


@pytest.mark.parametrize(
    ("source", "part"),
    [
        ('lesson.panel("cattle")', Part("lesson", "panel", "cattle")),
        ("# mine\npage.task('trust')\n", Part("page", "task", "trust")),
        *((it, None) for it in ('x = lesson.panel("a")', "lesson.panel(name)", 'lesson.other("a")', "%time 1", "")),
        ('lesson.panel("a")\nlesson.panel("b")', None),
    ],
)
def test_a_part_is_a_cell_with_one_plain_call(source, part):
    assert Cell(0, "code", source).part == part


def test_a_teachers_own_tasks_are_numbered_in_their_places(tmp_path):
    cells = [
        new_code_cell('import mosquito_lab as ml\nlesson = ml.Lesson("coverage-gap")'),
        new_markdown_cell("## 2. Bites"),
        new_code_cell('lesson.panel("where-bites-happen")'),
        new_code_cell('lesson.task(ml.NumberTask("mine", "How many?", 3))'),
        new_markdown_cell("## Last"),
        new_code_cell('lesson.task("recommendation")'),
    ]
    nbformat.write(new_notebook(cells=cells), tmp_path / "own.ipynb")
    (lesson,) = lessons_in(tmp_path / "own.ipynb")
    records = lesson._work.records
    assert [it.number for it in records.values()] == ["2.1", "2.2", "A.1"]
    assert (records["mine"].number, lesson._panels) == ("2.2", {})


def test_parts_that_a_notebook_has_dropped_are_worked_out_only_when_wanted():
    kept, old, calls = ml.NumberTask("kept", "How many?", 1), ml.NumberTask("old", "How many?", 2), []
    outline = Outline([kept], dropped=lambda: calls.append(1) or [old])
    assert (outline.task("kept"), calls) == (kept, [])
    assert (outline.task("old"), outline.task("absent"), list(outline.tasks), calls) == (
        old,
        None,
        ["kept", "old"],
        [1],
    )
