"""A scene among the displays of a ModelPanel."""

from collections.abc import Callable, Sequence
from typing import Any, cast

import numpy as np
import pandas as pd

from ...core.language import say
from ...widgets.scene import SceneView
from ..plots.displays import Display
from ..plots.query import Calculation, Scenario
from .declaration import Scene
from .script import script_of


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


def expected_table(scene: Scene) -> pd.DataFrame:
    """Return the model's value of each tally after each round. What a bet hides is left out."""
    columns = {say("Time or step"): np.array(scene.rounds.names)}
    for side in scene.sides:
        for name, tally in scene.tallies.items():
            if not (scene.bet and scene.bet.truth == name):
                label = say("{side}: {tally}", side=side.label, tally=tally.label) if side.label else tally.label
                values = np.asarray(side.expected[name], float)
                columns |= {f"{label} (%)": 100 * values} if tally.among else {label: values}
    return pd.DataFrame(columns)
