"""What the shipped notebooks show. An outline also keeps released panels and tasks that a notebook has dropped."""

import functools
from typing import NamedTuple

from mosquito_lab.course.catalog import notebook_folder, outline
from mosquito_lab.course.outline import Stage
from mosquito_lab.course.steps import read_steps
from mosquito_lab.panels.lesson.ending import ENDING


class Shown(NamedTuple):
    """A notebook's Markdown cells, and its stages, lone tasks and ending in order."""

    prose: list
    parts: list

    @property
    def stages(self):
        return [part for part in self.parts if isinstance(part, Stage)]

    @property
    def placed(self):
        """Each task, with the stage that it stands beside or else None."""
        parts = [part for part in self.parts if part != ENDING]
        return [
            (task, part if isinstance(part, Stage) else None)
            for part in parts
            for task in (part.tasks if isinstance(part, Stage) else [part])
        ]

    @property
    def tasks(self):
        return [task for task, _ in self.placed]

    @property
    def marked(self):
        return [task for task in self.tasks if task.marked]


@functools.cache
def cells(lesson):
    return [cell for step in read_steps(notebook_folder() / f"{lesson}.ipynb") for cell in step.cells]


def shown(lesson):
    known = {"panel": outline(lesson).stages | {ENDING: ENDING}, "task": outline(lesson).tasks}
    parts = [known[cell.part.kind][cell.part.name] for cell in cells(lesson) if cell.part]
    return Shown([cell.source for cell in cells(lesson) if cell.kind == "markdown"], parts)
