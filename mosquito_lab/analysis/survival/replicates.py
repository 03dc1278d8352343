"""The ways to split a group's mosquitoes into replicates: by cage, and by any other column of clusters."""

import numpy as np
import pandas as pd

from ...core.language import say
from ...data.field_data import FieldData
from .curves import life_tables


class Replicates:
    """The columns of a file that could name its cages."""

    def __init__(self, data: FieldData) -> None:
        header = data.headers.get("cage")
        self._cage = header if header and header in data.original.cells else say("cage")
        self._others = {
            header: pd.Series(pd.factorize(labels)[0], labels.index)
            for header, labels in data.clusters.items()
            if header not in data.passed_over and _keeps_cages_whole(data.frame, labels)
        }

    def of_group(self, events: pd.DataFrame, times: np.ndarray) -> dict[str, np.ndarray]:
        """Return a group's `life_tables` for each column, by its header. The cages come first, even if there is one."""
        splits = {self._cage: life_tables(events, times)}
        for header, codes in self._others.items():
            splits[header] = life_tables(events.assign(cage=codes.loc[events.index].to_numpy()), times)
        return splits

    def of_pair(
        self, treated: pd.DataFrame, control: pd.DataFrame, times: np.ndarray
    ) -> dict[str, tuple[np.ndarray, np.ndarray]]:
        """Return both groups' life tables, for each column that gives both of them replicates; or else just once."""
        ours, theirs = self.of_group(treated, times), self.of_group(control, times)
        pairs = {header: (ours[header], theirs[header]) for header in ours}
        return {header: it for header, it in pairs.items() if has_replicates(*it)} or {self._cage: pairs[self._cage]}


def has_replicates(treated: np.ndarray, control: np.ndarray) -> bool:
    return min(len(treated), len(control)) > 1


def _keeps_cages_whole(frame: pd.DataFrame, labels: pd.Series) -> bool:
    """A label that changes between the readings of one cage, such as who counted it, names no replicate."""
    return "diary" not in frame or bool(labels.groupby(frame.diary).nunique(dropna=False).max() == 1)
