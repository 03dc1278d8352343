"""What a lesson is made of."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..core.model import Model
from .tasks import Task


@dataclass(frozen=True)
class Stage:
    """One panel of a lesson: the model it starts from, what can be changed, and the tasks beside it.

    ``controls`` of None means every parameter. ``presets`` are names from the model's presets.
    The panel shows the formulas that are about its outputs, or about a name in ``formulas``.
    """

    name: str
    model: Model
    controls: Sequence[str] | None = None
    tasks: Sequence[Task] = ()
    presets: Sequence[str] = ()
    formulas: Sequence[str] = ()


@dataclass(frozen=True)
class Outline:
    """A lesson's stages and free-standing tasks, in teaching order."""

    parts: Sequence[Stage | Task]

    @property
    def stages(self) -> dict[str, Stage]:
        return {part.name: part for part in self.parts if isinstance(part, Stage)}

    @property
    def tasks(self) -> dict[str, Task]:
        groups = (part.tasks if isinstance(part, Stage) else [part] for part in self.parts)
        return {task.name: task for group in groups for task in group}
