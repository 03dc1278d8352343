"""Dye marking by age, counted in completed egg-laying cycles, after Marshall et al. (2013)."""

from collections.abc import Collection, Mapping
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ...core.biodemography import Array, Numbers, age_structure, ratio
from ...core.language import phrase
from ...core.model import Formula, Output, Values
from ...core.parameters import SHARE, choice, number
from ...core.solvers import solve_linear
from .trial import AGE_SHAPES, MARSHALL_CODE, OLD_CYCLES, PAPER, SITES, BaitTrial, age_effect, age_multipliers

LAST_CLASS = 8


def ageing_matrix(cycle_rate: Numbers, death: Numbers, poisoned_death: Numbers, feeding: Array) -> Array:
    """Return the rates between undyed age classes and then dyed ones. ``feeding`` has a last axis of age."""
    cycle_rate, death, poisoned_death = (np.asarray(rate)[..., None] for rate in (cycle_rate, death, poisoned_death))
    classes = feeding.shape[-1]
    clean = np.arange(classes)
    dyed, leaving = clean + classes, cycle_rate * (clean < classes - 1)
    stack = np.broadcast_shapes(leaving.shape, death.shape, poisoned_death.shape, feeding.shape)[:-1]
    matrix = np.zeros((*stack, 2 * classes, 2 * classes))
    matrix[..., clean, clean] = -(death + feeding + leaving)
    matrix[..., dyed, dyed] = -(poisoned_death + leaving)
    matrix[..., dyed, clean] = feeding
    matrix[..., clean[1:], clean[:-1]] = matrix[..., dyed[1:], dyed[:-1]] = cycle_rate
    return matrix


def _system(p: Values, site: str, fading: Numbers = 0.0) -> tuple[Array, Array]:
    death = np.asarray(p.adult_death_rate, dtype=float)
    feeding = np.asarray(getattr(p, f"{site}_feeding_rate"))[..., None] * age_multipliers(
        p.age_shape, p.age_effect, LAST_CLASS
    )
    matrix = ageing_matrix(1 / p.cycle_days, death, death if site == "control" else p.poisoned_death_rate, feeding)
    if site == "control" and np.any(fading):
        dyed_to_clean = np.kron([[0, 1], [0, -1]], np.eye(LAST_CLASS + 1))
        matrix = matrix + np.asarray(fading)[..., None, None] * dyed_to_clean
    return matrix, death[..., None] * (np.arange(matrix.shape[-1]) == 0)


def unbaited_ages(p: Values) -> Array:
    """Return the share of females in each age class before baiting."""
    return age_structure(p.adult_death_rate, 1 / p.cycle_days, LAST_CLASS)


def site_shares(p: Values, site: str, times: Array, fading: Numbers = 0.0) -> tuple[Array, Array]:
    """Return undyed and dyed females as shares of the catch before baiting, by rising time and then age.

    The model has no ``fading``, but a fit must allow for it at the control site.
    """
    start = unbaited_ages(p)
    path = solve_linear(*_system(p, site, fading), np.concatenate([start, 0 * start], axis=-1), np.maximum(times, 0))
    unmarked, marked = np.split(np.maximum(path, 0), 2, axis=-1)
    return unmarked, marked


def settled_ages(p: Values, site: str) -> Array:
    """Return all females by age once the bait has had its full effect, as shares of the catch before it."""
    matrix, inflow = _system(p, site)
    settled = np.linalg.solve(-matrix, np.broadcast_to(inflow, matrix.shape[:-1])[..., None])[..., 0]
    return np.add(*np.split(settled, 2, axis=-1))


class AgeGradedMarking(BaitTrial):
    """The dye trial with females sorted by completed cycles, 0 to "8 or more", and feeding that varies with age.

    Females move up a class at rate δ = 1 / ``cycle_days``. Class i feeds at ``s`` times 1 (constant),
    ``max(0, 1 + i (m − 1))`` (linear), ``m^i`` (geometric) or m from three cycles on (step). Emergence is
    constant and dye does not fade. The system is linear, and is solved exactly.

    References
    ----------
    Marshall JM et al. (2013). Malaria Journal 12:291, doi:10.1186/1475-2875-12-291, additional file 1.

    Examples
    --------
    >>> round(float(AgeGradedMarking().simulate().old_females.sel(site="treated", day=5)), 2)
    11.22
    """

    # fmt: off
    cycle_days = number(
        3.0, bounds=(0.5, 60), slider=(2, 5, 0.1), unit="days", label="Length of an egg-laying cycle", symbol="1/δ",
        section="Age", doc="Mean days from one batch of eggs to the next.",
        evidence="borrowed", source=MARSHALL_CODE)
    age_shape = choice(
        "step", options=AGE_SHAPES, label="How feeding changes with age", section="Age",
        doc="The shape of the change. A step applies it once, from three completed cycles on.",
        evidence="published", source=phrase("The best shape in {paper}", paper=PAPER))
    age_effect = age_effect(phrase("Age"))
    # fmt: on

    outputs: ClassVar = {
        "final_old_share": Output("Old females in the treated catch on the last day", SHARE),
        "unmarked": Output("Undyed females", "per trap per night", ("site", "day", "completed_cycles")),
        "marked": Output("Dyed females", "per trap per night", ("site", "day", "completed_cycles")),
        "catch": Output("All females", "per trap per night", ("site", "day")),
        "old_females": Output("Females with 3 or more cycles", "per trap per night", ("site", "day")),
    }

    formulas: ClassVar = (
        Formula("U_{i}′ = δ U_{i−1} − (μ + s_{i} + δ) U_{i};  M_{i}′ = δ M_{i−1} + s_{i} U_{i} − (μ_{A} + δ) M_{i}",
                "Undyed and dyed females with i completed cycles. Class 0 gains μ N undyed females a day, and nobody "
                "ages out of the last class. At the control site μ_{A} is μ.",
                "A female moves up one age class each time that she lays eggs. At every age she may feed on the bait, "
                "and she may die.", about=("final_old_share",)),
        Formula("U_{i} = N (1 − q) q^{i};  q = δ / (δ + μ)", "The ages before baiting.",
                "The same share q of females survives each cycle, so each age class is smaller than the one before.",
                about=("final_old_share",)),
        Formula("s_{i} = s;  s max(0, 1 + i (m − 1));  s m^{i};  s m for i ≥ 3",
                "Feeding by age: constant, linear, geometric or a step.",
                "Feeding can stay the same, change by an amount or by a factor in each cycle, or change once at three "
                "cycles."),
    )  # fmt: skip

    def coordinates(self, p: Values) -> Mapping[str, ArrayLike]:
        return {**super().coordinates(p), "completed_cycles": np.arange(LAST_CLASS + 1)}

    def equations(self, p: Values, wanted: Collection[str]) -> Mapping[str, ArrayLike]:
        if not any(self.outputs[name].dims for name in wanted):
            return {"final_old_share": _old_share(np.add(*site_shares(p, "treated", np.array([p.days]))))}
        shares = {site: site_shares(p, site, np.arange(p.days + 1)) for site in SITES}
        sizes = {site: np.asarray(getattr(p, f"{site}_catch"))[..., None, None] for site in SITES}
        unmarked, marked = (
            np.stack(np.broadcast_arrays(*(sizes[site] * shares[site][kind] for site in SITES)), axis=-3)
            for kind in (0, 1)
        )
        return {
            "final_old_share": _old_share(np.add(*shares["treated"])),
            "unmarked": unmarked,
            "marked": marked,
            "catch": (unmarked + marked).sum(axis=-1),
            "old_females": (unmarked + marked)[..., OLD_CYCLES:].sum(axis=-1),
        }


def _old_share(females: Array) -> Array:
    return ratio(females[..., -1, OLD_CYCLES:].sum(axis=-1), females[..., -1, :].sum(axis=-1))
