"""Worked values come from an independent calculation of the equations, not from the paper."""

import io

import numpy as np
import pandas as pd
import pytest

import mosquito_lab as ml


def test_worked_growth():
    result = ml.Mesocosm().sweep().sel(condition=["none", "nets", "nets + ivermectin"])
    assert result.reproduction_number.round(3).values.tolist() == [1.733, 1.329, 0.545]
    assert result.weekly_growth.values == pytest.approx([1.1361, 1.0733, 0.8600], abs=1.5e-4)
    assert result.equilibrium_larvae.round().values.tolist() == [7913, 4230, 0]
    assert result.equilibrium_adults.round(1).values.tolist() == [193.7, 99.4, 0]
    assert [round(float(result[f"{it}_reduction"]), 2) for it in ("net_survival", "ivermectin_fecundity")] == [
        0.91,
        0.59,
    ]


def test_worked_deterministic_run():
    run = ml.Mesocosm(deterministic=True).simulate()
    expected = [13.350, 420.592, 210.296, 210.546, 2389.172, 5.970, 188.100, 138.791]
    assert run.stages.sel(chamber=1, week=[2, 3]).values.ravel() == pytest.approx(expected, abs=5e-4)
    last = run.sel(chamber=[1, 4, 6, 8], week=40)
    assert last.larval_count.values == pytest.approx([823.16, 549.14, 31.45, 114.25], abs=5e-3)
    assert last.adult_catch.values == pytest.approx([24.30, 10.97, 1.46, 5.62], abs=5e-3)
    assert np.isnan(run.adult_catch.sel(week=39)).all()


def test_elimination_needs_the_floor_off_and_time():
    model = ml.Mesocosm(weeks=80, replicates=1000, counts="normal")
    empty = model.replace(adult_floor=False).sweep(["eliminated"]).eliminated
    assert empty.sel(week=40).max() < 0.005
    assert empty.sel(week=80, chamber=[1, 4, 6, 8]).values == pytest.approx([0, 0, 0.95, 0.86], abs=0.035)
    assert model.sweep(["eliminated"]).eliminated.max() == 0


def test_late_published_counts_lie_within_the_simulated_range():
    published = pd.read_csv(io.BytesIO(ml.example("mesocosm-published-means"))).query("week >= 32")
    runs = ml.Mesocosm(counts="normal").simulate(replicates=2000).sel(chamber=[1, 4, 6, 8], week=[32, 40])
    inside = 0
    for hidden, column, share, slack in (("larvae", "larvae", 0.12, 0), ("adults", "adults", 0.15, 0.5)):
        low, high = (share * runs[hidden]).quantile([0.025, 0.975], "replicate").values.reshape(2, -1)
        inside += published[column].between(low - slack, high + slack).sum()
    assert inside >= 14


def test_runs_are_seeded_and_counts_have_their_variance():
    assert ml.Mesocosm().simulate(seed=3).equals(ml.Mesocosm(seed=3).simulate())
    assert not ml.Mesocosm().simulate(seed=3).equals(ml.Mesocosm().simulate(seed=4))
    start = {"weeks": 1, "adult_sampling_weeks": 1, "initial_numbers": (0, 0, 0, 1000), "replicates": 2000}
    variances = (
        ml.Mesocosm(**start)
        .sweep(["adult_catch"], counts=["binomial", "normal"])
        .adult_catch.var(["replicate", "chamber"])
    )
    assert variances.values.ravel() == pytest.approx([127.5, 12.75 + 1 / 12], rel=0.05)


def test_any_schedule():
    table = ml.Mesocosm().experiment()
    assert ml.Mesocosm(schedule=table).experiment().equals(table)
    assert ml.Mesocosm(schedule=np.ones((2, 5, 3))).simulate().adults.shape == (2, 5)
    for bad in (table[:-1], [[1, 0]], "nets"):
        with pytest.raises(ValueError, match="schedule must"):
            ml.Mesocosm(schedule=bad)


@pytest.mark.parametrize("effect", [-20, -0.5, 0, 500])
def test_effects_of_either_sign_leave_every_number_possible(effect):
    names = [name for name in ml.Mesocosm.declarations() if name.endswith("_effect")]
    run = ml.Mesocosm(**dict.fromkeys(names, effect)).simulate().drop_vars(["adult_catch"])
    for name, values in run.items():
        assert np.isfinite(values).all(), name
        assert (np.sign(values) == np.sign(effect)).all() if name.endswith("_reduction") else (values >= 0).all(), name


def test_a_negative_effect_is_a_rise():
    run = ml.Mesocosm(net_survival_effect=-np.log(3), net_fecundity_effect=-np.log(2)).sweep()
    assert [float(run.net_survival_reduction), float(run.net_fecundity_reduction)] == pytest.approx([-1, -1])
    assert float(run.reproduction_number.sel(condition="nets")) == pytest.approx(26.7 * 0.46**3 / 0.5)


def test_clumps_scatter_the_counts_and_shared_weeks_move_chambers_together():
    counts = ml.Mesocosm(weeks=1, replicates=2000, larval_scatter=0.3).simulate().larval_count
    assert float(counts.mean()) == pytest.approx(480, rel=0.01)
    assert float(counts.var()) == pytest.approx(480 * 0.88 * 1.09 + (0.3 * 480) ** 2, rel=0.05)
    for shared, correlation in ((0, 0), (0.3, 0.5)):
        larvae = ml.Mesocosm(weeks=2, replicates=2000, shared_noise=shared).simulate().larvae.sel(week=2)
        assert np.corrcoef(larvae.sel(chamber=1), larvae.sel(chamber=2))[0, 1] == pytest.approx(correlation, abs=0.06)
