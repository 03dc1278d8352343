"""The coverage-gap model, set so that it returns what a survey measured."""

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ...core.language import say
from ...core.text import figure, listing, percent
from ...data.errors import DataError, is_on_a_page
from ...models import CoverageGap
from . import steps

KILLING = tuple(f"{place}_kill_{time}_feeding" for place in ("indoor", "outdoor") for time in ("before", "after"))
_USUAL_HAZARDS = (0.25, 4)  # relative to the model's own; an assumed range
_HALVINGS = 30


class Measured(NamedTuple):
    """What a survey found, or draws of it, with NaN for what it did not measure. Bites are per person per night."""

    biting_rate: Any
    parous_rate: Any
    sporozoite_rate: Any
    human_blood_index: Any


class TooMuchKilling(DataError):
    """The products would leave fewer parous females than were found.

    Attributes
    ----------
    largest : dict
        The largest killing that can fit, to give to ``fit.model`` in place of what was entered.
    """

    def __init__(self, message: str, largest: dict[str, float]) -> None:
        super().__init__(message)
        self.largest = largest


class Calibration:
    """The values that make a model return what was measured, under the products of `start`.

    Attributes
    ----------
    changes : dict
        The parameters that were set.
    remarks : list of str
        Steps that could not be taken, and signs that the survey and the model fit badly.
    """

    def __init__(self, start: CoverageGap, measured: Measured, cycle_days: float) -> None:
        self._start, self._cycle_days = start.values(), cycle_days
        self._taken: list[tuple[Callable[[Any, Any], steps.Changes], str]] = []
        self.changes: dict[str, float] = {}
        self.remarks: list[str] = []
        if 0 < measured.parous_rate < 1 and _spared(self._start, measured) <= measured.parous_rate:
            raise _too_much_killing(self._start, measured)
        given = measured._asdict() | {"cycle_days": cycle_days}
        for is_possible, step, measure in (
            (self._has_hosts, steps.hosts, "human_blood_index"),
            (self._has_rest, steps.rest, "cycle_days"),
            (self._has_survival, steps.hazards, "parous_rate"),
            (self._has_infection, steps.infection, "sporozoite_rate"),
            (self._has_bites, steps.emergence, "biting_rate"),
        ):
            values = self._start | self.changes
            if is_possible(values, given[measure]):
                self.changes |= {name: float(it) for name, it in step(values, given[measure]).items()}
                self._taken.append((step, measure))

    def of_draws(self, draws: Measured) -> dict[str, np.ndarray]:
        """Take the same steps for each draw. One whose parous rate the products cannot allow is NaN."""
        given, changes = draws._asdict() | {"cycle_days": self._cycle_days}, steps.Changes()
        with np.errstate(all="ignore"):
            for step, measure in self._taken:
                changes |= step(self._start | changes, given[measure])
        return {name: np.broadcast_to(it, len(draws.parous_rate)) for name, it in changes.items()}

    def _has_hosts(self, values: Mapping[str, Any], human: float) -> bool:
        if not human > 0:
            self.remarks.append(
                say("The survey has no blood meals from people, so the model keeps its own choice of hosts.")
            )
            return False
        _check_animals(values, human)
        return True

    def _has_rest(self, values: Mapping[str, Any], cycle_days: float) -> bool:
        searching = float(steps.searching_days(values))
        if not math.isfinite(searching):
            raise DataError(say("With these products, no mosquito could feed. Lower their coverage or their effect."))
        if cycle_days - searching < 1:
            self.remarks.append(
                say(
                    "The survey and the model fit badly. The model's feeding cycle cannot be shorter than {days} days.",
                    days=figure(1 + searching),
                )
            )
        return True

    def _has_survival(self, values: Mapping[str, Any], parous: float) -> bool:
        if not 0 < parous < 1:
            self.remarks.append(say("The survey gives no survival, so the model keeps its own."))
            return False
        if not 0 < steps.natural_survival(values) < 1:
            raise DataError(say("The model needs a natural survival that is above 0% and below 100%."))
        factor = float(steps.hazard_factor(values, parous))
        if not _USUAL_HAZARDS[0] <= factor <= _USUAL_HAZARDS[1]:
            self.remarks.append(
                say(
                    "The survey and the model fit badly. Natural death rates had to be {times} times the model's usual "
                    "ones. We assume that 0.25 to 4 times is believable.",
                    times=figure(factor, 2),
                )
            )
        return True

    def _has_infection(self, values: Mapping[str, Any], sporozoite: float) -> bool:
        if not sporozoite > 0:
            self.remarks.append(
                say("The survey found no infectious mosquito, so the model keeps its own chance of infection.")
            )
            return False
        if (highest := float(steps.highest_sporozoite_rate(values))) < sporozoite:
            self.remarks.append(
                say(
                    "The survey and the model fit badly. Even if every meal on a person infects the mosquito, the "
                    "model's sporozoite rate is only {rate}.",
                    rate=percent(highest),
                )
            )
        return True

    def _has_bites(self, values: Mapping[str, Any], biting: float) -> bool:
        if biting > 0 and steps.yearly_bites(values) > 0:
            return True
        self.remarks.append(say("The survey gives no bites, so the model keeps its own number of mosquitoes."))
        return False


def _check_animals(values: Mapping[str, Any], human: float) -> None:
    if steps.meals_on_animals(values, human) > values["cattle"]:  # the rate for one animal cannot pass 1
        problem = say(
            "Only {share} of the blood meals were from people, so the village needs more animals than the model has. "
            "Enter the number of animals as cattle.",
            share=percent(human),
        )
        raise DataError(problem)


def _spared(values: Mapping[str, Any], measured: Measured) -> float:
    """Return the share of attackers that the products spare, among the hosts that were found."""
    if not measured.human_blood_index > 0:
        return float(steps.spared(values))
    _check_animals(values, measured.human_blood_index)
    return float(steps.spared({**values, **steps.hosts(values, measured.human_blood_index)}))


def _too_much_killing(values: Mapping[str, Any], measured: Measured) -> TooMuchKilling:
    """Find how far all the killing must be scaled down, and round it down to whole percentages."""
    in_use = {name: values[name] for name in KILLING if values[name] and values[name.split("_")[0] + "_coverage"]}
    fits, fails = 0.0, 1.0
    for _ in range(_HALVINGS):
        scale = (fits + fails) / 2
        scaled = {name: scale * it for name, it in in_use.items()}
        fits, fails = (
            (scale, fails) if _spared({**values, **scaled}, measured) > measured.parous_rate else (fits, scale)
        )
    largest = {name: math.floor(100 * fits * it) / 100 for name, it in in_use.items()}
    labels = {name: say(CoverageGap.declarations()[name].label) for name in largest}
    offers = (
        say("{share} for “{label}”", share=percent(it), label=labels[name]) if is_on_a_page() else f"{name}={it}"
        for name, it in largest.items()
    )
    message = say(
        "These nets would kill more mosquitoes than your parous rate allows. Lower their killing or their coverage. "
        "They allow a parous rate of at most {most}, and you measured {parous}. The largest killing that can fit is "
        "{killing}.",
        most=percent(_spared(values, measured)),
        parous=percent(measured.parous_rate),
        killing=listing(offers),
    )
    return TooMuchKilling(message, largest)
