"""What a model gains from the library: a constructor for each species, and the range between places."""

import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np

from ...core.biodemography import Array, Numbers
from ...core.draws import TAIL
from ...core.language import phrase, say
from ...core.model import Model, Preset, Values
from ...core.parameters import Evidence
from ...core.text import listing
from .library import CREDIT, QUANTITIES, RANGE_MEANING, Species, all_species, find_species, studies_text
from .traits import Traits, draw_traits, typical_traits

if TYPE_CHECKING:
    import xarray as xr

PERCENTILES = (10, 50, 90)
_FEWEST_PLACES, _MOST_PLACES = 200, 10_000
_STRONGEST_FIRST: list[Evidence] = ["published", "borrowed", "assumed"]
_MATCHES_TO_RECOGNISE = 2


@dataclass(frozen=True)
class _FromLibrary(Preset):
    species: str = ""


def _percentiles(sample: Array) -> Array:
    """Take the nearest place and do not interpolate, since a result may be infinite."""
    return np.percentile(sample, PERCENTILES, axis=0, method="nearest")


class SpeciesModel(Model):
    """A model whose mosquito can be one of the library's."""

    _rests_on: ClassVar[Mapping[str, tuple[str, Evidence]]]
    """For each parameter that a species sets: its quantity in the library, and the evidence for the step from that."""
    _places_at_once: ClassVar[int] = 100

    @staticmethod
    def _from_traits(traits: Traits) -> dict[str, Numbers]:
        raise NotImplementedError

    @classmethod
    def species(cls, name: str, /, **changes: Any) -> Self:
        """Return the model with a species' typical published values, and any changes on top.

        :func:`species_table` lists the species. The library's ``gambiae`` and ``arabiensis`` are not the presets of
        those names. :meth:`parameter_table` gives each value's evidence and number of studies, and :meth:`notes`
        the limits and credits.

        Examples
        --------
        >>> from mosquito_lab import CoverageGap
        >>> round(float(CoverageGap.species("darlingi").simulate().relative_exposure), 2)
        0.2
        """
        return cls().with_species(name, **changes)

    def with_species(self, name: str, /, **changes: Any) -> Self:
        """Return a copy with a species' values, and any changes on top. Values that came from a fit are kept."""
        kept = {*changes, *(it for it in self._carried() if self._origin(it))}
        origins = {it: origin for it, origin in self._origins_for(find_species(name).key).items() if it not in kept}
        other = self.replace(**{it: origin.values[it] for it, origin in origins.items()}, **changes)
        other._origins = {it: old for it, old in self._origins.items() if not isinstance(old, _FromLibrary)} | origins
        return other

    def notes(self) -> list[str]:
        return [*super().notes(), *self._library_notes()]

    def range_between_places(
        self,
        outputs: str | Sequence[str],
        *,
        places: int = _FEWEST_PLACES,
        seed: int | None = 0,
        progress: Callable[[float], None] | None = None,
    ) -> "xr.Dataset":
        """Return how much results differ between places where this species might be studied.

        Each place draws its own parous rate, blood index and endophagy from the spread between studies. A value
        that you have set, or that came from a fit, is not drawn. This is not a confidence interval.

        Parameters
        ----------
        outputs
            The names of the results.
        places
            How many to draw: 200 to 10,000.
        seed
            The same seed gives the same places.
        progress
            Called with the share done. It may raise an exception, which cancels the work.

        Returns
        -------
        xarray.Dataset
            Each output's first dimension, ``percentile``, holds 10, 50 and 90. The attribute ``drawn`` names the
            parameters that differed between places.

        Examples
        --------
        >>> from mosquito_lab import CoverageGap
        >>> spread = CoverageGap.species("darlingi").range_between_places("relative_exposure", places=2000)
        >>> spread.relative_exposure.values.round(1).tolist()
        [0.1, 0.2, 0.5]
        """
        import xarray as xr

        if not (isinstance(places, int) and _FEWEST_PLACES <= places <= _MOST_PLACES):
            raise ValueError(f"places must be a whole number from {_FEWEST_PLACES} to {_MOST_PLACES}, not {places!r}.")
        columns, typical = self._draw_places(places, seed), self.sweep(self._output_names(outputs))
        names, count = [str(name) for name in typical], len(next(iter(columns.values())))
        samples = {name: np.empty((count, *typical[name].shape)) for name in names}
        for first in range(0, count, self._places_at_once):
            if progress:
                progress(first / count)
            rows = first if self._places_at_once == 1 else slice(first, first + self._places_at_once)
            found = self.equations(Values(**self._plain_values() | {n: it[rows] for n, it in columns.items()}), names)
            for name in names:
                samples[name][rows] = found[name]
        variables = {
            name: (("percentile", *typical[name].dims), _percentiles(samples[name]), typical[name].attrs)
            for name in names
        }
        about = {"meaning": say(RANGE_MEANING), "drawn": ", ".join(columns), "places": count}
        return xr.Dataset(variables, {"percentile": list(PERCENTILES), **typical.coords}, typical.attrs | about)

    def _draw_places(self, places: int, seed: int | None) -> dict[str, Array]:
        """Return a column for each parameter that still has its library value, with a row for each possible place."""
        species = self._species()
        if species is None:
            raise ValueError(say("There is no range between places until a species is chosen from the library."))
        drawn = self._from_traits(draw_traits(species.key, places, seed))
        columns = self._within_set_values({name: np.asarray(drawn[name]) for name in self._library_values()})
        refused = np.zeros(places, dtype=bool)
        for impossible, message in self.conflicts(Values(**self._plain_values() | columns)):
            refused |= np.asarray(impossible)
            if refused.mean() > TAIL:
                raise ValueError(say("There is no range, as some places are impossible. {reason}", reason=message))
        return {name: it[~refused] for name, it in columns.items()}

    def _within_set_values(self, columns: dict[str, Array]) -> dict[str, Array]:
        """Keep drawn values in agreement with those that the user has set."""
        return columns

    def _library_values(self) -> dict[str, _FromLibrary]:
        origins = {name: self._origin(name) for name in self._rests_on}
        return {name: origin for name, origin in origins.items() if isinstance(origin, _FromLibrary)}

    def _species(self) -> Species | None:
        """Return the species from which any present value came."""
        return next((find_species(origin.species) for origin in self._library_values().values()), None)

    def _without_species(self, start: Model) -> Self:
        """Return a copy in which the library's values are those of ``start`` again, or else the defaults."""
        theirs = start._library_values() if isinstance(start, SpeciesModel) else {}
        other = self.replace(
            **{it: getattr(type(self) if it in theirs else start, it) for it in self._library_values()}
        )
        other._origins = {
            it: old for it, old in (start._origins | self._origins).items() if not isinstance(old, _FromLibrary)
        }
        return other

    def _recognised(self) -> Self:
        """Give back their origin to library values that were saved as plain numbers."""
        matches = (
            {
                name: origin
                for name, origin in self._origins_for(key).items()
                if origin.values[name] == getattr(self, name)
            }
            for key in all_species()
        )
        best = max(matches, key=len)
        other = self.replace()
        other._origins = self._origins | (best if len(best) >= _MATCHES_TO_RECOGNISE else {})
        return other

    def _library_notes(self) -> list[str]:
        species = self._species()
        if species is None:
            return []
        notes, declared = species.limits(), self.declarations()
        if own := [name for name in self._rests_on if name not in self._library_values()]:
            labels = listing(say("“{name}”", name=say(declared[name].label)) for name in own)
            notes.insert(
                0, say("These are not the library’s values, and are the same in every place: {names}.", names=labels)
            )
        return [*notes, say(CREDIT)]

    @classmethod
    @functools.cache
    def _origins_for(cls, key: str) -> dict[str, _FromLibrary]:
        species, origins = find_species(key), {}
        for name, value in cls._from_traits(typical_traits(key)).items():
            quantity, step = cls._rests_on[name]
            found = species.findings[quantity]
            source = phrase(
                "From the species library for {species}: “{quantity}” ({studies}). After Massey et al. 2016, Swiss "
                "TPH, Golumbeanu et al. 2024 and Sherrard-Smith et al. 2019",
                species=functools.partial(str, species.name),
                quantity=QUANTITIES[quantity],
                studies=functools.partial(studies_text, found.studies),
            )
            weakest = max(found.evidence, step, key=_STRONGEST_FIRST.index)
            origins[name] = _FromLibrary(species.name, {name: float(value)}, source, weakest, species=key)
        return origins
