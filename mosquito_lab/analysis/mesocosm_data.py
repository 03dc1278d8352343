"""From a mesocosm's rows to a grid of weeks by chambers."""

import numpy as np
import pandas as pd

from ..core.text import listing
from ..data.errors import DataError
from ..data.load import FieldData
from ..data.wording import quote
from ..models.mesocosm import TOOL_COLUMNS
from .mesocosm_filter import Counts

_MOST_CHAMBERS, _MOST_WEEKS = 200, 520
_EMPTY_WEEKS = 6


def weekly_grid(data: FieldData, rows: pd.DataFrame, warnings: list[str]) -> tuple[Counts, pd.DataFrame]:
    """Return the counts, and the ``chamber`` and ``week`` of each cell in use, by its ``position`` and ``column``.

    A week with no row is unsampled, and keeps the tools of the week before.
    """
    if (blank := rows.chamber.isna()).any():
        raise DataError(f"Column {quote(data.headers['chamber'])} has no chamber in row {blank.idxmax()}.")
    if (again := rows.duplicated(["chamber", "week"])).any():
        raise data.error("week", again.idxmax(), "comes twice for one chamber. Keep one row for each chamber and week.")
    spans = rows.groupby("chamber").week.agg(np.ptp)
    if len(spans) > _MOST_CHAMBERS or spans.max() >= _MOST_WEEKS:
        raise DataError(f"An experiment may have {_MOST_CHAMBERS} chambers and {_MOST_WEEKS} weeks. Is time in weeks?")
    filled, died = [], []
    for column, (name, own) in enumerate(rows.groupby("chamber", sort=False)):
        weeks = own.set_index("week").reindex(
            index=range(own.week.min(), own.week.max() + 1), columns=["larvae", "adults", *TOOL_COLUMNS]
        )
        weeks = weeks.astype(float).assign(chamber=name, column=column, position=range(len(weeks)))
        weeks[list(TOOL_COLUMNS)] = weeks[list(TOOL_COLUMNS)].ffill().fillna(0)
        sampled = weeks[["larvae", "adults"]].dropna(how="all")
        last_seen = max(sampled.index[sampled.sum(axis=1) > 0], default=weeks.index[0] - 1)
        if len(sampled) and sampled.index[-1] - last_seen >= _EMPTY_WEEKS:
            weeks.loc[last_seen + 3 :, ["larvae", "adults"]] = np.nan
            died.append(f"{name} (after week {last_seen})")
        filled.append(weeks.rename_axis("week").reset_index())
    if died:
        warnings.append(
            f"Chamber {listing(died)} seems to have died out. The fitted model always keeps one adult, so only the "
            "first two empty weeks were used."
        )
    cells = pd.concat(filled, ignore_index=True)
    grid = np.full((cells.position.max() + 1, len(filled), 5), np.nan)
    grid[cells.position, cells.column] = cells[["larvae", "adults", *TOOL_COLUMNS]]
    return Counts(grid[..., 0], grid[..., 1], np.nan_to_num(grid[..., 2:])), cells
