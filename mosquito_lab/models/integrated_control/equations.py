"""The equations of :class:`IntegratedControl`: the feeding cycle, a run in which nothing varies, and the long run.

Numbers are per female before control, and aquatic stages are per whole habitat of their kind, so a kind of
pool that nobody has needs no special case. S-numbers are those of Marshall et al. (2013), additional file 1.
"""

from typing import NamedTuple

import numpy as np

from ...core import biodemography as bio
from ...core.biodemography import Array, Numbers
from ...core.model import Values
from ...core.solvers import Phase, find_roots, solve_ode
from ..dye.age_graded import ageing_matrix
from ..dye.trial import OLD_CYCLES, age_multipliers
from .products import Protection, chosen_net, chosen_spray

LAST_CLASS = 20
MEASURES = {
    "net": "net_coverage",
    "spray": "spray_coverage",
    "larvicide": "larvicide_coverage",
    "bait": "bait_feeding_rate",
}
AQUATIC = 6
"""The state starts with early larvae, late larvae and pupae, untreated and then treated. Adults follow."""
_TINY = 1e-9


class Cycle(NamedTuple):
    """The fate of one attempt to feed, and the rates that follow from it."""

    repelled: Array
    fed: Array
    rate: Array
    death_rate: Array
    eggs_per_day: Array
    human_biting_rate: Array


def feeding_cycle(p: Values, nets: Protection, spray: Protection) -> Cycle:
    """Return the feeding cycle under nets and spraying (S38-S53)."""
    in_bed, awake = p.human_blood_index * p.in_bed_share, p.human_blood_index * (p.indoor_share - p.in_bed_share)
    gets_in, passes_net = 1 - spray.use * spray.repelled, 1 - nets.use * nets.repelled
    survives_spray, survives_net = 1 - spray.use * (1 - spray.fed), 1 - nets.use * (1 - nets.fed)
    repelled = awake * (1 - gets_in) + in_bed * (1 - gets_in * passes_net)
    fed = np.maximum(1 - awake * (1 - survives_spray) - in_bed * (1 - survives_spray * survives_net), 0)

    rate = 1 / bio.cycle_length(p.resting_days, p.host_search_days / np.maximum(1 - repelled, _TINY))
    search = bio.survivorship(p.adult_death_rate, p.host_search_days)
    survival = (
        search * np.maximum(fed, _TINY) / (1 - repelled * search) * bio.survivorship(p.adult_death_rate, p.resting_days)
    )
    death_rate = -rate * np.log(survival)
    batch = p.eggs_per_day * np.expm1(p.adult_death_rate * (p.host_search_days + p.resting_days)) / p.adult_death_rate
    on_people = np.maximum(bio.ratio(fed - (1 - p.human_blood_index), fed), 0)
    return Cycle(repelled, fed, rate, death_rate, batch * death_rate * survival / (1 - survival), rate * on_people)


def _cycle_when_new(p: Values, net_use: Numbers, spray_use: Numbers) -> Cycle:
    return feeding_cycle(p, Protection(net_use, *chosen_net(p)(0)), Protection(spray_use, *chosen_spray(p)(0)))


def baseline_larvae(p: Values) -> tuple[Array, Array]:
    """Return the early and late larvae that sustain one female (S28-S36)."""
    late = 2 * p.adult_death_rate * p.late_larval_days * (1 + p.pupal_death_rate * p.pupal_days)
    harm = p.late_crowding * p.late_larval_death_rate / p.early_larval_death_rate
    b = (
        harm
        - p.early_larval_days / p.late_larval_days
        + (p.late_crowding - 1) * p.late_larval_death_rate * p.early_larval_days
    )
    return late * (np.sqrt(b**2 / 4 + harm * p.eggs_per_day * p.early_larval_days / late) - b / 2), late


def carrying_capacity(p: Values) -> Array:
    """Return K per female. Where it is not positive, no population persists."""
    early, late = baseline_larvae(p)
    crowding = (early / late / p.early_larval_days - 1 / p.late_larval_days) / p.late_larval_death_rate - 1
    return bio.ratio(p.late_crowding * (early + late), crowding)


def run(p: Values) -> tuple[Array, list[Cycle], Array]:
    """Integrate one scenario. Return the 48 states by day, each phase's cycle, and each day's phase."""
    early, late = baseline_larvae(p)
    ages = bio.age_structure(p.adult_death_rate, 1 / (p.host_search_days + p.resting_days), LAST_CLASS)
    start = np.concatenate([[early, late, 2 * p.adult_death_rate * p.pupal_days] * 2, ages, 0 * ages])
    switches = sorted({0, *(getattr(p, f"{name}_start_day") for name, level in MEASURES.items() if getattr(p, level))})
    phases, cycles = zip(*(_phase(p, day) for day in switches), strict=True)
    days = np.arange(p.days + 1)
    path = solve_ode(phases, start, days, rtol=2e-6, atol=1e-11)
    return np.maximum(path, 0), list(cycles), np.searchsorted(switches, days, side="right") - 1


def _phase(p: Values, day: float) -> tuple[Phase, Cycle]:
    """Write the system as one matrix plus four quadratic terms, which makes each evaluation cheap."""
    on = {name: getattr(p, level) * (getattr(p, f"{name}_start_day") <= day) for name, level in MEASURES.items()}
    cycle = _cycle_when_new(p, on["net"], on["spray"])
    feeding = on["bait"] * age_multipliers("step", p.age_effect, LAST_CLASS)
    matrix = np.zeros((AQUATIC + 2 * (LAST_CLASS + 1),) * 2)
    matrix[AQUATIC:, AQUATIC:] = ageing_matrix(cycle.rate, cycle.death_rate, _poisoned(p, cycle), feeding)
    growth = 1 / np.array([p.early_larval_days, p.late_larval_days, p.pupal_days])
    deaths = np.array([p.early_larval_death_rate, p.late_larval_death_rate, p.pupal_death_rate])
    strengths = (1.0, p.larvicide_strength if on["larvicide"] else 1.0)
    for first, strength, part in zip((0, 3), strengths, (1 - p.larvicide_coverage, p.larvicide_coverage), strict=True):
        matrix[first : first + 3, first : first + 3] = np.diag(growth[:2], -1) - np.diag(growth + strength * deaths)
        matrix[first, AQUATIC:] = cycle.eggs_per_day
        matrix[AQUATIC, first + 2] = part * growth[2] / 2
    crowding = np.outer(strengths, deaths[:2] * [1, p.late_crowding]) / carrying_capacity(p)
    pools = [(first, *pair) for first, pair in zip((0, 3), crowding.tolist(), strict=True)]

    def derivative(y: Array, _t: float) -> Array:
        change, state = matrix.dot(y), y[:5].tolist()
        for first, on_early, on_late in pools:
            early, late = state[first], state[first + 1]
            change[first] -= on_early * (early + late) * early
            change[first + 1] -= on_late * (early + late) * late
        return change

    def jacobian(y: Array, _t: float) -> Array:
        slopes = matrix.copy()
        for first, on_early, on_late in pools:
            early, late = y[first], y[first + 1]
            block = [[on_early * (2 * early + late), on_early * early], [on_late * late, on_late * (early + 2 * late)]]
            slopes[first : first + 2, first : first + 2] -= block
        return slopes

    return Phase(day, derivative, jacobian), cycle


def _poisoned(p: Values, cycle: Cycle) -> Array:
    """Poisoned females meet nets and spray too."""
    return np.maximum(p.poisoned_death_rate - p.adult_death_rate, 0) + cycle.death_rate


def steady_series(p: Values) -> dict[str, Array]:
    """Return one scenario's outputs by day, with no seasons and with tools that stay new."""
    path, cycles, phase = run(p)
    cycle = Cycle(*np.array(cycles)[phase].T)
    out = daily_outputs(p, cycle, *np.split(path, [3, AQUATIC, AQUATIC + LAST_CLASS + 1], axis=1))
    level = np.ones(p.days + 1)
    return out | {
        "net_use": p.net_coverage * (np.arange(p.days + 1) >= p.net_start_day),
        "habitat": level,
        "uncontrolled_females": p.baseline_females * level,
        "mean_relative_capacity": out["relative_capacity"][:-1].mean(),
    }


def daily_outputs(
    p: Values, cycle: Cycle, untreated: Array, treated: Array, clean: Array, poisoned: Array
) -> dict[str, Array]:
    """Return the outputs for some states. The pools have a last axis of stage, and the females one of age."""
    by_age = clean + poisoned
    females = by_age.sum(axis=-1)
    poisoned_share = bio.ratio(poisoned.sum(axis=-1), females)
    death_rate = cycle.death_rate + (_poisoned(p, cycle) - cycle.death_rate) * poisoned_share
    counts = {
        name: (1 - p.larvicide_coverage) * untreated[..., stage] + p.larvicide_coverage * treated[..., stage]
        for stage, name in enumerate(("early_larvae", "late_larvae", "pupae"))
    }
    counts |= {"females": females, "old_females": by_age[..., OLD_CYCLES:].sum(axis=-1)}
    return {name: p.baseline_females * count for name, count in counts.items()} | {
        "females_by_age": np.asarray(p.baseline_females)[..., None] * by_age,
        "relative_capacity": _relative_capacity(p, females, cycle, death_rate),
        "death_rate": cycle.death_rate,
    }


def _relative_capacity(p: Values, females: Array, cycle: Cycle, death_rate: Array) -> Array:
    biting_before = p.human_blood_index / (p.host_search_days + p.resting_days)
    before = bio.vectorial_capacity(1, biting_before, p.adult_death_rate, p.incubation_days)
    return bio.ratio(bio.vectorial_capacity(females, cycle.human_biting_rate, death_rate, p.incubation_days), before)


def _days_by_age(p: Values, cycle: Cycle, last_class: int) -> tuple[Array, Array]:
    """Return the days that a new female can expect in each age class (a last axis), and in all while poisoned."""
    feeding = np.asarray(p.bait_feeding_rate)[..., None] * age_multipliers("step", p.age_effect, last_class)
    classes, poisoned_death = [], _poisoned(p, cycle)
    into_clean, into_poisoned, poisoned_days = 1.0, 0.0, np.zeros(())
    for age in range(last_class + 1):
        leaving = cycle.rate * (age < last_class)
        clean = into_clean / (cycle.death_rate + feeding[..., age] + leaving)
        poisoned = (into_poisoned + feeding[..., age] * clean) / (poisoned_death + leaving)
        into_clean, into_poisoned, poisoned_days = leaving * clean, leaving * poisoned, poisoned_days + poisoned
        classes.append(clean + poisoned)
    return np.stack(np.broadcast_arrays(*classes), axis=-1), poisoned_days


def _settled_pool(eggs: Array, capacity: Array, crowding: Array, *stages: Array) -> tuple[Array, ...]:
    """Return the early larvae, late larvae and pupae per daily egg, in a pool that gets so many eggs a day.

    ``stages`` are the three death rates and then the three durations.
    """
    early_death, late_death, pupal_death, early_days, late_days, pupal_days = stages
    leaving, late_per_early = early_death + 1 / early_days, np.zeros(())
    for _ in range(60):  # crowding is a quadratic's root once the ratio of the stages is known, which settles fast
        load = eggs * (1 + late_per_early) / capacity
        level = 2 * load / (leaving + (leaving**2 + 4 * early_death * load) ** 0.5)
        before, late_per_early = (
            late_per_early,
            1 / (early_days * (late_death * (1 + crowding * level) + 1 / late_days)),
        )
        if not np.count_nonzero(abs(late_per_early - before) > 1e-10 * late_per_early):
            break
    early = 1 / (leaving + early_death * level)
    return early, early * late_per_early, early * late_per_early / (late_days * (pupal_death + 1 / pupal_days))


def long_run(p: Values, by_age: bool) -> dict[str, Array]:
    """Return the state that the population settles to: the egg supply at which each female just replaces herself."""
    cycle = _cycle_when_new(p, p.net_coverage, p.spray_coverage)
    # From three cycles on all classes have the same rates, so they can be solved as one.
    days_by_age, poisoned_days = _days_by_age(p, cycle, LAST_CLASS if by_age else OLD_CYCLES)
    lifespan, capacity = days_by_age.sum(axis=-1), carrying_capacity(p)[()]  # a scalar is faster than a 0-d array
    deaths = (p.early_larval_death_rate, p.late_larval_death_rate, p.pupal_death_rate)
    durations = (p.early_larval_days, p.late_larval_days, p.pupal_days)
    pools = (p.larvicide_coverage, p.larvicide_strength, capacity, p.late_crowding, *deaths, *durations)

    def per_egg(eggs: Array, treated: Array, strength: Array, *rest: Array) -> list[Array]:
        poisoned = (*rest[:2], *(strength * rate for rate in rest[2:5]), *rest[5:])
        both = zip(_settled_pool(eggs, *rest), _settled_pool(eggs, *poisoned), strict=True)
        return [(1 - treated) * plain + treated * harmed for plain, harmed in both]

    def shortfall(eggs: Array, eggs_per_pupa: Array, *values: Array) -> Array:
        return 1 / per_egg(eggs, *values)[2] - eggs_per_pupa

    lifetime_eggs = cycle.eggs_per_day * lifespan
    most_emerging = capacity / (p.early_larval_days * p.late_larval_days * p.late_larval_death_rate * p.late_crowding)
    eggs = find_roots(shortfall, 0, lifetime_eggs * most_emerging, lifetime_eggs / (2 * p.pupal_days), *pools)
    eggs = np.nan_to_num(eggs)  # no root means that females do not replace themselves even in empty pools
    early, late, pupae = (eggs * stage for stage in per_egg(eggs, *pools))
    ages = (pupae / (2 * p.pupal_days))[..., None] * days_by_age
    counts = {"early_larvae": early, "late_larvae": late, "pupae": pupae}
    counts |= {"females": ages.sum(axis=-1), "old_females": ages[..., OLD_CYCLES:].sum(axis=-1)}
    death_rate = cycle.death_rate + (_poisoned(p, cycle) - cycle.death_rate) * poisoned_days / lifespan
    return {f"long_run_{name}": p.baseline_females * count for name, count in counts.items()} | {
        "long_run_females_by_age": np.asarray(p.baseline_females)[..., None] * ages,
        "long_run_relative_capacity": _relative_capacity(p, counts["females"], cycle, death_rate),
        "attempt_fate": np.stack(
            np.broadcast_arrays(cycle.fed, cycle.repelled, np.maximum(1 - cycle.fed - cycle.repelled, 0)), axis=-1
        ),
        "cycle_rate": cycle.rate,
        "female_death_rate": cycle.death_rate,
        "egg_rate": cycle.eggs_per_day,
        "lifespan": lifespan,
        "carrying_capacity": p.baseline_females * capacity,
    }
