"""Worked values come from an independent calculation of the equations, not from the paper."""

import numpy as np
import pytest

import mosquito_lab as ml

AGEING = 1 + 0.05 * np.arange(10)
CASES = {
    "A": {"fungus_coverage": 0},
    "B": ml.FeedingCycle.presets["instant"].values,
    "C": ml.FeedingCycle.presets["late-acting"].values,
    "D": {"initiation_day": 1, "fungal_death_rate": 0.2},
    "E": {},
    "F": {"initiation_day": 9, "fungal_death_rate": 1},
    "G": {"virulence_without_malaria": 0},
    "H": {
        "host_search_death_rates": 0.1 * AGEING, "resting_death_rates": 0.05 * AGEING,
        "water_search_death_rates": 0.12 * AGEING, "host_search_days": 1.1, "resting_days": 0.7,
        "water_search_days": 0.9, "incubation_days": 7, "human_infectiousness": 0.3, "human_blood_index": 0.75,
        "killed_before_biting": 0.03, "killed_after_biting": 0.08, "infection_probability": 0.6, "eggs_per_batch": 80,
        "fungus_coverage": 0.5, "insecticide_by_cycle": (0, 0.1, 0.2), "fungal_death_rates": (0.05, 0, 0.1, 0.2, 0.3),
        "malaria_fungal_death_rates": (0.1, 0.2, 0.1, 0.4, 0.6), "malaria_death_rates": (0.01, 0.03),
        "malaria_egg_multipliers": (0.9, 0.8), "fungus_egg_multipliers": (0.7, 0.5), "resistance_death_cost": 0.01,
        "resistance_egg_cost": 0.1,
    },
}  # fmt: skip


@pytest.mark.parametrize(
    ("case", "bites", "eggs", "reduction", "selection", "if_three"),
    [
        ("A", 2.4846123e-2, 179.930676, 0, 0, 0),
        ("B", 5.1583104e-5, 27.705146, 0.997924, 0.846023, 0.99426),
        ("C", 2.2674515e-3, 140.631905, 0.908740, 0.218411, 0.74774),
        ("D", 1.4410195e-3, 90.512142, 0.942002, 0.496961, 0.90560),
        ("E", 5.3576718e-4, 116.125094, 0.978437, 0.354612, 0.94365),
        ("F", 1.1503042e-3, 142.442114, 0.953703, 0.208350, 0.83772),
        ("G", 5.6204080e-4, 172.318981, 0.977379, 0.042303, None),
        ("H", 1.3978956e-2, 96.886182, 0.889308, 0.261621, None),
    ],
)
def test_worked_cases(case, bites, eggs, reduction, selection, if_three):
    result = ml.FeedingCycle(**CASES[case]).simulate()
    assert [float(result.infectious_bites), float(result.lifetime_eggs)] == pytest.approx([bites, eggs], rel=1e-7)
    assert [float(result.transmission_reduction), float(result.selection_coefficient)] == pytest.approx(
        [reduction, selection], abs=1e-6
    )
    if if_three is not None:
        sooner = ml.FeedingCycle(**CASES[case], first_infectious_cycle=3).simulate()
        assert float(sooner.transmission_reduction) == pytest.approx(if_three, abs=1e-5)


def test_inside_case_e_and_truncation():
    assert ml.FeedingCycle().simulate().alive.values[:5] == pytest.approx(
        [1, 0.645673, 0.362784, 0.113289, 0.029948], abs=1e-6
    )
    longer = ml.FeedingCycle(**CASES["C"], cycles=20).simulate()
    assert [float(longer.transmission_reduction), float(longer.selection_coefficient)] == pytest.approx(
        [0.92739, 0.22813], abs=1e-5
    )


def test_the_closed_form_for_no_treatment():
    result, survival, cycles = (
        ml.FeedingCycle(fungus_coverage=0).simulate(),
        0.95**2 * np.exp(-0.1175 * 2.85),
        np.arange(5, 11),
    )
    assert float(result.lifetime_eggs) == pytest.approx(100 * survival * (1 - survival**10) / (1 - survival))
    infected = 1 - (1 - 0.83 * 0.0428) ** (cycles - 4)
    assert float(result.infectious_bites) == pytest.approx(
        0.83 * 0.95 * np.exp(-0.1175 * 1.265) * survival ** (cycles - 1) @ infected
    )


def test_an_incubation_of_exactly_three_cycles_is_not_rounded_up():
    assert ml.FeedingCycle(incubation_days=8.55).simulate().infectious_age == 3


def test_individual_females_agree_with_the_recursion():
    p, random, size = CASES["H"], np.random.default_rng(0), 400_000

    def nth(values, position):
        return np.asarray(values)[np.minimum(position, len(values) - 1)]

    def fungal(start, end):
        days = np.arange(40)
        totals = [
            np.append(0, nth(p[name], days).cumsum()) for name in ("fungal_death_rates", "malaria_fungal_death_rates")
        ]
        without, carrying = (np.interp(end, np.arange(41), it) - np.interp(start, np.arange(41), it) for it in totals)
        return np.where(malaria > 0, carrying, without)

    def chance(probability):
        return random.random(size) < probability

    alive, malaria, fungus, bites, eggs = np.ones(size, bool), *np.zeros((2, size), int), *np.zeros((2, size))
    for cycle in range(10):
        extra, clock = np.where(malaria > 0, nth(p["malaria_death_rates"], malaria - 1), 0), 2.7 * fungus
        alive &= chance(0.97 * np.exp(-(0.1 * AGEING[cycle] + extra) * 1.1 - (fungus > 0) * fungal(clock - 1.1, clock)))
        human = chance(0.75)
        bites += alive & human & (malaria >= 3)
        has_fungus = (fungus > 0) | (human & chance(0.5))
        dying = (0.05 * 0.7 + 0.12 * 0.9) * AGEING[cycle] + extra * 1.6 + has_fungus * fungal(clock, clock + 1.6)
        alive &= chance(0.92 * np.exp(-dying) * (1 - human * nth(p["insecticide_by_cycle"], cycle)))
        eggs += 80 * alive * nth((1, 0.9, 0.8), malaria) * nth((1, 0.7, 0.5), fungus)
        malaria, fungus = malaria + ((malaria > 0) | (human & chance(0.18))), fungus + has_fungus
    result = ml.FeedingCycle(**p).simulate()
    for sample, expected in ((bites, result.infectious_bites), (eggs, result.lifetime_eggs)):
        assert abs(sample.mean() - float(expected)) < 3.5 * sample.std() / np.sqrt(size)


def test_worked_rates_for_a_target():
    found = ml.FeedingCycle().virulence_needed([0.9, 0.99], [1, 2, 5, 8, 12, 13])
    assert found.reachable.tolist() == [True] * 5 + [False] + [True] * 3 + [False] * 3
    reached = found.query("reachable")
    assert reached.fungal_death_rate.tolist() == pytest.approx(
        [0.1562, 0.1691, 0.228, 0.3649, 3.65, 0.3825, 0.4326, 0.8698], rel=3e-4
    )
    assert reached.selection_coefficient.tolist() == pytest.approx(
        [0.441, 0.388, 0.273, 0.197, 0.137, 0.634, 0.555, 0.4], abs=6e-4
    )


def test_published_claims_on_coverage():
    ceiling = ml.FeedingCycle(fungus_coverage=0.5, initiation_day=1, fungal_death_rate=1000).simulate()
    assert round(float(ceiling.transmission_reduction), 4) == 0.9577
    least = [ml.FeedingCycle(fungus_coverage=it).frontier([0.9]).selection_coefficient[0] for it in (0.5, 0.6, 0.8, 1)]
    assert least == pytest.approx([0.259, 0.187, 0.137, 0.148], abs=6e-4)


@pytest.mark.parametrize(
    ("case", "half_resistant", "half_back", "at_fifty", "recessive"),
    [
        ("B", 16, 25, (0.961137, 0.894948), 278),
        ("C", 158, 161, (0.046669, 0.123404), 5710),
        ("D", 51, 59, (0.496867, 0.358332), 1566),
        ("E", 83, 93, (0.160418, 0.122208), 2751),
        ("F", 168, 174, (0.042844, 0.077784), 6108),
        ("G", 1021, 1021, (0.012775, 0.034530), np.inf),
    ],
)
def test_worked_spread(case, half_resistant, half_back, at_fifty, recessive):
    run = ml.ResistanceSpread(**CASES[case]).simulate()
    assert (run.useful_life_cycles, (run.relative_transmission >= 0.5).idxmax()) == (half_resistant, half_back)
    assert float(run.useful_life_days) == pytest.approx(2.85 * half_resistant)
    assert [float(run[name].sel(cycle=50)) for name in ("resistant_share", "relative_transmission")] == pytest.approx(
        at_fifty, abs=1e-6
    )
    assert ml.ResistanceSpread(**CASES[case], dominance=0, periods=20_000).sweep().useful_life_cycles == recessive


def test_a_cost_above_the_selection_stops_resistance():
    run = ml.ResistanceSpread().sweep(["resistant_share"], resistance_egg_cost=[0.34, 0.37]).resistant_share
    assert (run[:, -1] > run[:, 0]).values.tolist() == [True, False]


def test_a_negative_fungal_rate_can_only_cancel_natural_deaths():
    def left(rate, **more):
        return ml.FeedingCycle(fungal_death_rates=[rate], **more).simulate()

    assert float(left(-0.1175).transmission_reduction) < float(left(-0.05).transmission_reduction) < 0
    assert left(-5).alive.values == pytest.approx(left(-0.1175).alive.values)
    everyone = {"fungus_coverage": 1, "human_blood_index": 1, "killed_before_biting": 0, "killed_after_biting": 0}
    assert left(-5, **everyone).alive.values[1:] == pytest.approx(
        np.exp(-0.1175 * 1.265)
    )  # only her first search kills
    slow = {"resting_death_rates": [0.2, 0.01]}
    assert left(-5, **slow).alive.values == pytest.approx(left(-0.01, **slow).alive.values)


def test_the_floor_follows_a_swept_natural_rate():
    model = ml.FeedingCycle(fungal_death_rates=[0.3, -0.1], malaria_fungal_death_rates=[-0.2])
    swept = model.sweep(["lifetime_eggs"], death_rate=[0.05, 0.3], fungus_coverage=[0.2, 0.5, 1]).lifetime_eggs
    for rate in (0.05, 0.3):
        alone = model.replace(death_rate=rate, fungus_coverage=0.5).simulate().lifetime_eggs
        assert float(swept.sel(death_rate=rate, fungus_coverage=0.5)) == pytest.approx(float(alone))


@pytest.mark.parametrize("death_rate", [0, 5, 1000])
def test_the_lowest_fungal_rates_overflow_nothing(death_rate):
    longest = {"host_search_days": 30, "resting_days": 30, "water_search_days": 30, "cycles": 40}
    found = ml.FeedingCycle(fungal_death_rates=[-5, 1000, -5], death_rate=death_rate, **longest).simulate()
    spared = ml.FeedingCycle(fungal_death_rates=[-5], death_rate=death_rate, **longest).simulate()
    for run in (found, spared):
        assert np.isfinite([run.lifetime_eggs, run.infectious_bites]).all() and (run.alive.diff("cycle") <= 0).all()
