"""Draws travel on a model."""

import pickle

import numpy as np
import pytest

import mosquito_lab as ml
from mosquito_lab.core.draws import LazyDraws, limits
from mosquito_lab.core.model import Preset

SHARES = np.linspace(0.7, 0.9, 201)


def carrying(shares=SHARES, **more):
    draws = LazyDraws(lambda: {"indoor_share": shares, **more})
    values = {"indoor_share": 0.8} | {name: float(np.median(it)) for name, it in more.items()}
    return ml.CoverageGap().adopt(Preset("Test", values, "A test", "borrowed", draws))


def left(**values):
    return float(ml.CoverageGap(**values).simulate().relative_exposure)


def test_an_interval_is_the_model_at_the_estimate_and_at_the_draws_quantiles():
    found = carrying().interval("relative_exposure", over={"indoor_coverage": [0.4, 0.8]})
    assert found.dims == ("bound", "indoor_coverage")
    assert found.bound.values.tolist() == ["estimate", "lower", "upper"]
    expected = [[left(indoor_share=it, indoor_coverage=use) for use in (0.4, 0.8)] for it in (0.8, 0.895, 0.705)]
    assert found.values == pytest.approx(np.array(expected))


def test_scenarios_share_their_draws_through_changes_and_pickling():
    model = pickle.loads(pickle.dumps(carrying()))
    fewer = model.replace(indoor_coverage=0.79)
    assert (fewer.sample("relative_exposure") > model.sample("relative_exposure")).all()
    assert fewer.provenance("indoor_share") == ("borrowed", "A test")


def test_setting_or_sweeping_a_parameter_fixes_its_column_only():
    model = carrying(resting_days=np.linspace(1.5, 2.5, 201))
    fixed = model.replace(indoor_share=0.6).sample("relative_exposure")
    assert float(fixed[0]) == pytest.approx(left(indoor_share=0.6, resting_days=1.5))
    swept = model.sample("relative_exposure", over={"indoor_share": [0.6]})
    assert swept.values[:, 0] == pytest.approx(fixed.values)
    assert np.ptp(carrying().replace(indoor_share=0.6).interval("eir").values) == 0


@pytest.mark.parametrize("bad", [np.nan, 1.2])
def test_impossible_draws_are_counted_and_too_many_give_no_limits(bad):
    few = carrying(np.where(np.arange(201) < 5, bad, SHARES)).interval("eir")
    assert few.impossible == 5 and np.isfinite(few).all()
    with pytest.warns(UserWarning, match="cannot run 6 of the 201"):
        many = carrying(np.where(np.arange(201) < 6, bad, SHARES)).interval("eir")
    assert np.isfinite(many.values).tolist() == [True, False, False]


def test_outputs_keep_their_own_axes_or_are_picked_from():
    whole = carrying().interval("eir_by_group")
    assert whole.sel(group="neither").values == pytest.approx(
        carrying().interval("eir_by_group", where={"group": "neither"}).values
    )


def test_lists_of_rates_are_drawn_together_as_they_would_be_singly():
    rates = np.random.RandomState(0).uniform(0, 0.3, (4, 6))
    preset = Preset("Test", {"fungal_death_rates": (0.1,) * 6}, draws={"fungal_death_rates": rates})
    for output in ml.FeedingCycle.outputs:
        singly = [ml.FeedingCycle(fungal_death_rates=it).sweep([output])[output].values for it in rates]
        assert ml.FeedingCycle().adopt(preset).sample(output).values == pytest.approx(np.array(singly), nan_ok=True)


def test_a_model_with_no_draws_says_so():
    with pytest.raises(ValueError, match="carries no draws"):
        ml.CoverageGap().interval("eir")


def test_limits_are_numpys_quantiles():
    sample = np.random.RandomState(1).normal(size=(400, 3))
    sample[:7, 1] = np.nan
    assert limits(sample) == pytest.approx(np.nanquantile(sample, [0.025, 0.975], axis=0))
