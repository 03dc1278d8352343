"""The step from a fit to a model: its estimates, their draws, and what the user must know about the rest."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np

from ..core.chance import Random, named_random
from ..core.draws import LazyDraws
from ..core.language import phrase, say
from ..core.model import Model, Preset
from ..core.parameters import Evidence
from ..core.text import listing
from ..data.cells.wording import quote
from ..data.field_data import FieldData
from .insects import Insect, insect_of, model_sentence
from .result import Fit

if TYPE_CHECKING:
    import xarray as xr

M = TypeVar("M", bound=Model)
DRAWS = 1000
ESTIMATED = phrase("Estimated from your data")
Draw = Callable[[int, Random], Mapping[str, np.ndarray]]
"""Takes a number of draws and a generator. Returns an array for each uncertain parameter, with a row for each draw."""


@dataclass(frozen=True)
class Handover(Generic[M]):
    """What a fit gives to a model.

    Attributes
    ----------
    start : Model
        The model before the file is used: its defaults, and any choices.
    estimates : dict
        The values that the file speaks of.
    draw : callable
        Draws the `estimates` together. It may also draw `stand_ins`.
    data : FieldData
    group : str
        The name of the group that is carried, and ``groups`` those of all that could be.
    stand_ins : dict
        Values that had to be set, but were not measured. They are labelled assumed, for the reason ``why_stand_ins``.
    doubts : list of str
        The fit's own warnings about this step.
    evidence, source
        What the estimates rest on.
    paired_within : str, optional
        Groups that give the same name here have draws that go together. All other draws are independent.
    """

    start: M
    estimates: Mapping[str, Any]
    draw: Draw
    data: FieldData
    group: str = ""
    groups: Sequence[str] = ()
    stand_ins: Mapping[str, Any] = field(default_factory=dict)
    why_stand_ins: str = phrase("Set to match your data, which do not measure it")
    doubts: Sequence[str] = ()
    evidence: Evidence = "borrowed"
    source: str = ESTIMATED
    paired_within: str | None = None

    @cached_property
    def model(self) -> M:
        """The model, which adopts the values, their provenance and their draws together."""
        return self.into(self.start)

    def into(self, model: M) -> M:
        """Put these values into a model that may hold another fit's. Draw k of one goes with draw k of the other."""
        model = model.replace(**self.stand_ins, **self.estimates)  # at once, as some values limit others
        draws, values = LazyDraws(lambda: self.draw(DRAWS, self.random())), model.values()
        stand_ins = Preset(self.group, {it: values[it] for it in self.stand_ins}, self.why_stand_ins, "assumed", draws)
        estimates = Preset(self.group, {it: values[it] for it in self.estimates}, self.source, self.evidence, draws)
        return model.adopt(stand_ins).adopt(estimates)

    def random(self, seed: int | None = 0) -> Random:
        """Give each kind of data and each group its own stream, so that one seed does not tie their draws together."""
        owner = f"{self.data.recipe.kind}/{self.group if self.paired_within is None else self.paired_within}"
        return named_random(owner, seed)

    @cached_property
    def insect(self) -> Insect:
        """The insect that the file names."""
        return insect_of(self.data, self.group)

    @property
    def warnings(self) -> list[str]:
        """Reasons why the model may not describe the user's insects."""
        return [*self.insect.differences(self.start), *self.doubts]

    def parameter_draws(self, n: int = DRAWS, seed: int | None = 0) -> "xr.Dataset":
        """Return draws of the model's parameters, over ``draw``."""
        import xarray as xr

        if not (isinstance(n, int) and 0 < n <= 1_000_000):
            raise ValueError(f"n must be a whole number from 1 to 1000000, not {n!r}.")
        declared, variables = self.start.declarations(), {}
        for name, values in self.draw(n, self.random(seed)).items():
            dims = ("draw", f"{name}_position")[: np.ndim(values)]
            variables[name] = dims, values, {"long_name": declared[name].label, "units": declared[name].unit}
        return xr.Dataset(variables, attrs={"model": type(self.start).__name__, "group": self.group})

    def account(self) -> Iterator[str]:
        """Say what the model is of, and which of its values came from the file."""
        if self.start.insect:
            yield model_sentence(self.start)
        yield self.insect.sentence()
        if self.estimates:
            yield say("These values come from your file: {names}.", names=self._labels(self.estimates))
        if self.stand_ins:
            yield say(
                "These values had to be set, but your file does not measure them: {names}.",
                names=self._labels(self.stand_ins),
            )

    @property
    def defaults(self) -> list[str]:
        """The parameters that the file left as they were."""
        return [name for name in self.start.declarations() if name not in {**self.estimates, **self.stand_ins}]

    def warned(self, wanted: str | None) -> M:
        """Return the model, after giving every warning. `wanted` is the group that the user asked for."""
        taken = say(
            "There are several groups, and the first was taken: {group}. Name the one that you want.",
            group=quote(self.group),
        )
        if said := [*([taken] if wanted is None and len(self.groups) > 1 else []), *self.warnings]:
            warnings.warn(
                " ".join([*said, *self.account(), say("Every other value is still a default.")]), stacklevel=3
            )
        return self.model

    def _labels(self, names: Iterable[str]) -> str:
        declared = self.start.declarations()
        return listing((say("“{name}”", name=say(declared[name].label)) for name in names), len(declared))


class Modelled(Fit, Generic[M]):
    """A fit that has a model. It writes one method, `handover`."""

    def handover(self, group: str | None = None) -> Handover[M]:
        """Return a group's model with an account of it: ``estimates``, ``stand_ins``, ``defaults`` and ``warnings``."""
        raise NotImplementedError

    def model(self, group: str | None = None) -> M:
        """Return the model with a group's estimates; by default, the first group's.

        The model carries draws of the estimates, for its ``interval`` and ``sample``. A warning says where it may
        not describe your insects.
        """
        return self.handover(group).warned(group)

    def parameter_draws(self, group: str | None = None, n: int = DRAWS, seed: int | None = 0) -> "xr.Dataset":
        """Return `n` sets of the model's parameters that a group's data allow, over ``draw``."""
        return self.handover(group).parameter_draws(n, seed)
