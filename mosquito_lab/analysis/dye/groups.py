"""What each group of rows can answer: a trial to be fitted, a survey, or nothing."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ...core.language import say
from ...data.cells.wording import quote
from ...data.errors import DataError
from ...data.field_data import FieldData
from ..result import group_name
from ..statistics.clusters import replicates
from ..statistics.priors import Prior
from .ages import age_counts
from .counts import catch_counts, is_survey
from .survey import Survey, dyed_shares, share_estimates


@dataclass
class Trial:
    """One group's counts, ready for the likelihood, and the rows of the summary that need no fit.

    ``rows`` are the group's rows of the main file, which is that of the catches if there is one.
    """

    labels: dict[str, str]
    data: FieldData
    rows: pd.DataFrame
    catches: pd.DataFrame | None = None
    ages: pd.DataFrame | None = None
    shares: list[dict[str, Any]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @cached_property
    def _site_rows(self) -> dict[str, pd.Index]:
        fitted = self.rows if self.catches is None else self.rows[self.rows.index.isin(self.catches.index)]
        return {str(site): rows.index for site, rows in fitted.groupby("site")}

    @cached_property
    def clusters(self) -> dict[str, dict[str, np.ndarray]]:
        """For each site, the columns that could name its replicates. Trap 1 at one site is not trap 1 at the other."""
        return {site: replicates(self.data, rows) for site, rows in self._site_rows.items()}

    def keeping(self, site: str, kept: np.ndarray) -> tuple[pd.DataFrame | None, pd.DataFrame | None] | None:
        """Return the catches and the ages with only some of one site's rows, or None if no female is left."""
        left_out = self._site_rows[site][~kept]
        if self.catches is not None:
            return self.catches[~self.catches.index.isin(left_out)], self.ages
        rows = self.rows.drop(index=left_out)
        return (None, age_counts(self.data, rows)) if rows["count"].any() else None


@dataclass
class Groups:
    """A file's groups, and ``warnings`` about those that could not be fitted as the others were."""

    trials: list[Trial] = field(default_factory=list)
    surveys: list[tuple[dict[str, str], Survey]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def sort_groups(
    catches: FieldData | None, ages: FieldData | None, priors: Mapping[str, Prior | float], stated: set[str]
) -> Groups:
    """Sort the groups. One that cannot be used is left out with its reason, unless none can be used."""
    data = catches or ages
    assert data is not None
    groups, refused = Groups(), {}
    for labels, rows in data.groups():
        try:
            if catches is None:
                groups.trials.append(Trial(labels, data, rows, ages=age_counts(data, rows)))
            elif is_survey(data, rows):
                groups.surveys.append((labels, Survey(data, rows, priors, stated)))
            else:
                trial = Trial(labels, data, rows, shares=share_estimates(dyed_shares(data, rows)))
                trial.catches = catch_counts(data, rows, trial.warnings)
                groups.trials.append(trial)
        except DataError as error:
            refused[group_name(labels)] = error
    if not (groups.trials or groups.surveys):
        raise next(iter(refused.values()))
    for name, refusal in refused.items():
        groups.warnings.append(say("{group} was left out. {reason}", group=quote(name), reason=refusal.cause))
    for labels, _ in groups.surveys if groups.trials else ():
        groups.warnings.append(
            say(
                "{group} has a single night of catches after baiting, so it was read as a survey, apart from the "
                "others. If its label is mistyped, correct it.",
                group=quote(group_name(labels)),
            )
        )
    if catches and ages:
        _add_ages(groups, ages, {*refused, *(group_name(labels) for labels, _ in groups.surveys)})
    return groups


def _add_ages(groups: Groups, ages: FieldData, unfitted: set[str]) -> None:
    if not groups.trials:
        groups.warnings.append(say("The age table was not used, because the catches are not a series of nights."))
        return
    samples = {group_name(labels): rows for labels, rows in ages.groups()}
    if samples.keys() - unfitted != {group_name(trial.labels) for trial in groups.trials}:
        raise DataError(say("The catches and the ages are not split into the same groups. Give both the same labels."))
    for trial in groups.trials:
        trial.ages = age_counts(ages, samples[group_name(trial.labels)])
