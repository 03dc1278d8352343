"""The rival models of a dye trial, and their ranking."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from ...core.language import say
from ...core.text import figure
from ...models.dye.trial import AGE_SHAPES
from ..result import group_name
from ..statistics.sampler import converged
from .estimate import DyeEstimate
from .likelihood import VARIANTS, Structure


def rivals_of(chosen: Structure, catches: pd.DataFrame | None) -> dict[str, Structure]:
    """Return the published variants, or with an age table the shapes of feeding by age."""
    if chosen.age_shape:
        return {shape: replace(chosen, age_shape=shape) for shape in AGE_SHAPES}
    assert catches is not None
    sites = set(catches.site)
    names = [name for name in VARIANTS if "separate-decay" not in name]
    if len(sites) == 1:  # the other variants differ only at the missing site
        names = ["separate-constant", "separate-decay-constant" if "control" in sites else "separate-proportional"]
    return {name: replace(chosen, variant=VARIANTS[name], may_fade=False) for name in names}


def rank(labels: dict[str, str], fits: Mapping[str, DyeEstimate]) -> tuple[pd.DataFrame, str]:
    """Return the table of criteria, best first, and what its gaps mean."""
    table = pd.DataFrame([labels | {"model": name} | fit.criteria() for name, fit in fits.items()])
    by = "dic" if "dic" in table else "aic"
    table = table.sort_values(by).assign(gap=lambda ranked: ranked[by] - ranked[by].min())
    best, second = (say(VARIANTS[it].label if it in VARIANTS else AGE_SHAPES[it]) for it in table.model[:2])
    gap = table.gap.iloc[1]
    places = {"best": best, "criterion": by.upper(), "gap": figure(gap, 2), "second": second}
    sentences = [say("“{best}” has the lowest {criterion}, {gap} below “{second}”.", **places), _meaning(gap)]
    if by == "dic":
        checks = [fits[name].posterior.diagnostics() for name in table.model]  # type: ignore[union-attr]
        table = table.assign(ess=[check.ess.min() for check in checks], converged=list(map(converged, checks)))
        sentences.append(say("WAIC agrees.") if table.waic.argmin() == 0 else say("WAIC prefers another model."))
        if not table.converged.all():
            sentences.append(say("Not every fit converged, so the table is rough."))
    verdict = " ".join(sentences)
    return table, say("{groups}: {remark}", groups=group_name(labels), remark=verdict) if labels else verdict


def _meaning(gap: float) -> str:
    if gap < 3:
        return say("That gap is too small to mean anything.")
    return say("That gap is suggestive, but not decisive.") if gap < 7 else say("That gap is decisive.")
