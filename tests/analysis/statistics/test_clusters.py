"""The shared allowance for days, houses and cages."""

import numpy as np
import pytest
from scipy import stats

import mosquito_lab as ml
from mosquito_lab.analysis.statistics.clusters import (
    Spread,
    between_clusters,
    leave_one_out,
    never_narrower,
    replicate_warnings,
    replicates,
)


def test_the_jackknife_of_a_mean_is_students_interval():
    values = np.random.RandomState(0).normal(size=7)
    spread = leave_one_out(lambda kept: values[kept].mean(), range(7), "house")
    assert spread.half_width[0] == pytest.approx(stats.t.ppf(0.975, 6) * stats.sem(values))


def test_the_column_whose_clusters_differ_most_is_the_replicate():
    day, cup = np.divmod(np.arange(20), 5)
    values = day + np.random.RandomState(0).normal(0, 0.1, 20)
    spread = between_clusters(lambda kept: values[kept].mean(), {"cup": cup, "day": day})
    assert (spread.replicate, spread.count) == ("day", 4)
    assert "only 4 replicates" in next(replicate_warnings(spread, {"day": day}))
    assert between_clusters(lambda kept: values[kept].mean(), {"day": day // 2}) is None
    assert "too few replicates" in next(replicate_warnings(None, {"day": day // 2}))


@pytest.mark.parametrize("seed", range(5))
def test_no_combination_of_estimates_is_narrower_than_either_spread(seed):
    random = np.random.RandomState(seed)
    clustered, ordinary = (Spread(np.cov(random.normal(size=(2, 4))), df) for df in (4, np.inf))
    weights = random.normal(size=(50, 2))

    def half_widths(spread):
        return stats.t.ppf(0.975, spread.df) * np.sqrt(np.einsum("ij,jk,ik->i", weights, spread.covariance, weights))

    least = np.maximum(half_widths(clustered), half_widths(ordinary))
    assert (half_widths(never_narrower(clustered, ordinary)) >= least * (1 - 1e-9)).all()


def test_draws_have_the_spreads_limits():
    spread = Spread(np.array([[4.0, 1], [1, 1]]), 5)
    draws = spread.draws(40_000, np.random.RandomState(0))
    assert np.quantile(draws, 0.975, axis=0) == pytest.approx(spread.half_width, rel=0.03)


def test_a_named_cluster_is_the_only_replicate_and_a_recipe_repeats_the_choice():
    rows = [f"H{house},{cone},{day},10,{9 - day // 30}" for house in "123" for cone in "123" for day in (0, 60, 120)]
    table = "\n".join(["house,cone,day,exposed,dead", *rows]).encode()

    def choices(fit):
        return set(replicates(fit.data, fit.data.frame.index))

    assert choices(ml.fit_residual_efficacy(table)) == {"house", "cone"}
    named = ml.fit_residual_efficacy(table, cluster="house")
    assert choices(named) == choices(ml.fit_residual_efficacy(table, recipe=named.recipe)) == {"house"}
