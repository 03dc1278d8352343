"""A scene on paper: its first picture, and the model's values."""

import numpy as np
import pandas as pd

from ...core.language import say
from .declaration import Scene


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
