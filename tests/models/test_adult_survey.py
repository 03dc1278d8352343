"""The survey model, against published values, the fit's own estimators and simulation."""

import numpy as np
import pytest

import mosquito_lab as ml
from mosquito_lab.analysis.surveillance.estimates import indices, pooled_share


def test_capacity_is_that_printed_by_romi_and_colleagues():
    """Romi et al. 2012, Malaria Journal 11:98, Table 5, prints 0.92 and 0.097."""
    values = {"parous_rate": 0.75, "human_blood_index": 0.016, "cycle_days": 3.5, "incubation_days": 15}
    run = ml.AdultSurvey(biting_rate=6, **values).simulate()
    assert (round(float(run.daily_survival), 2), round(float(run.vectorial_capacity), 3)) == (0.92, 0.097)


def test_the_indices_are_those_of_the_fit():
    run, fitted = ml.AdultSurvey().simulate(), indices(10, 0.6, 0.01, 0.7, 3, 11)
    for name in ("eir", "daily_survival", "vectorial_capacity"):
        assert float(run[name]) == pytest.approx(fitted[name])
    assert float(run.alive.sel(day=3)) == pytest.approx(0.6)
    assert float(run.alive.sel(day=11)) == pytest.approx(float(run.survive_incubation))


@pytest.mark.parametrize(("positive", "tested"), [(4, 4357), (0, 1793), (1, 50), (20, 20)])
def test_the_limits_are_those_that_the_fit_gives_for_the_expected_count(positive, tested):
    run = ml.AdultSurvey(sporozoite_rate=positive / tested, tested=tested).simulate()
    fitted = pooled_share(positive, tested, 1)
    assert [run.eir_lower / 3650, run.eir_upper / 3650] == pytest.approx([fitted.lower, fitted.upper], abs=1e-12)


def test_tubes_and_empty_samples_agree_with_simulated_mosquitoes():
    run = ml.AdultSurvey(sporozoite_rate=0.02, pool_size=25, tested=50).simulate()
    infectious = np.random.default_rng(0).random((20_000, 50)) < 0.02
    assert infectious[:, :25].any(axis=1).mean() == pytest.approx(float(run.positive_pools), abs=0.01)
    assert 1 - infectious.any(axis=1).mean() == pytest.approx(float(run.chance_of_none), abs=0.01)
    assert run.minimum_infection_rate < 0.02


def test_the_margin_agrees_with_simulated_villages():
    random, spread = np.random.default_rng(0), 0.5
    villages = random.gamma(spread**-2, 10 * spread**2, (20_000, 6, 1))
    nights = random.gamma((villages / (10 * spread)) ** 2, (10 * spread) ** 2 / villages, (20_000, 6, 3))
    estimates = random.poisson(nights).mean(axis=(1, 2))
    model = ml.AdultSurvey(villages=6, nights=3, village_spread=spread, night_spread=spread)
    students_t = 2.571  # from tables, for 5 degrees of freedom
    assert students_t * estimates.std() / 10 == pytest.approx(float(model.simulate().biting_margin), rel=0.02)
