"""A scene among the displays of a ModelPanel."""

from collections.abc import Callable, Sequence
from typing import Any, cast

import pandas as pd

from ...widgets.scene import SceneView
from ..plots.displays import Display
from ..plots.query import Calculation, Scenario
from .declaration import Scene
from .script import script_of
from .still import expected_table


class SceneDisplay(Display):
    """When a slider moves, the scene is declared again, and keeps its round and its draws.

    One that is ``finished`` opens at its end, so that a slider changes the result at once.
    """

    def __init__(self, declare: Callable[[Any], Scene], finished: bool = False) -> None:
        self.declare = declare
        self.widget = self.view = SceneView({}, finished=finished)
        # As a question of the panel, the scene is declared before anything is drawn, and so can refuse a setting.
        self.extra = [Calculation(cast(Any, declare), "")]

    def show(self, now: Scenario, pins: Sequence[Scenario]) -> None:
        self.scene = cast(Scene, now[self.extra[0]])
        self.title, self.view.script = self.scene.title, script_of(self.scene)

    def table(self) -> pd.DataFrame:
        return expected_table(self.scene)
