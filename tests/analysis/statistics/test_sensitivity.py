import numpy as np
import param
import pytest

import mosquito_lab as ml


class Ishigami(ml.Model):
    """A test function whose Sobol indices are known exactly."""

    a, b, c = (param.Number(0, bounds=(-np.pi, np.pi)) for _ in range(3))
    outputs = {"y": ml.Output("Result", "units")}  # noqa: RUF012

    def equations(self, p, wanted):
        return {"y": np.sin(p.a) * (1 + 0.1 * p.c**4) + 7 * np.sin(p.b) ** 2}


def test_sobol_indices_match_the_exact_ones():
    found = ml.sobol_indices(Ishigami(), "y", ranges=ml.plausible_ranges(Ishigami(), 1), samples=4096).loc[
        ["a", "b", "c"]
    ]
    assert found.first_order.tolist() == pytest.approx([0.3139, 0.4424, 0], abs=0.02)
    assert (abs(found.total - [0.5576, 0.4424, 0.2437]) < found.total_margin).all()


def test_a_tornado_is_the_model_at_each_end():
    found = ml.tornado(
        ml.CoverageGap(), "baseline_eir", ranges={"incubation_days": (10, 12), "resting_survival": (0.85, 0.95)}
    )
    assert found[["at_low", "at_high"]].round().values.tolist() == [[164, 777], [419, 300]]
    impossible = ml.tornado(ml.CoverageGap(), "eir", ranges={"indoor_kill_after_feeding": (0, 0.9)})
    assert np.isnan(impossible.at_high.iloc[0])


def test_time_series_need_a_place_and_a_band_keeps_their_axis():
    model, ranges = ml.IntegratedControl(net_coverage=0.8, days=20), {"net_fed": (0.03, 0.03), "spray_fed": (0, 0.3)}
    with pytest.raises(ValueError, match="where="):
        ml.tornado(model, "females", ranges=ranges)
    band = ml.uncertainty_band(model, "females", ranges=ranges, samples=4)
    assert band.values == pytest.approx(np.tile(model.simulate().females, (3, 1)))
    assert ml.tornado(model, "females", where={"day": 20}).index[0] in model.declarations()


def test_a_band_has_the_quantiles_of_its_ranges():
    band = ml.uncertainty_band(Ishigami(), "y", over={"b": [0, np.pi / 2]}, ranges={"a": (0, 1)})
    assert band.values == pytest.approx(np.sin([[0.05], [0.5], [0.95]]) + np.array([0, 7]), abs=0.01)
    assert "resting_survival" in ml.plausible_ranges(ml.CoverageGap(), assumed_only=True)
    assert "searching_survival" not in ml.plausible_ranges(ml.CoverageGap(), assumed_only=True)


@pytest.fixture(scope="module")
def fitted():
    return ml.fit_hut_trial(ml.example("huts-simulated")).handover("Standard net unwashed").model


def test_a_fit_moves_as_one_and_decisions_stay(fitted):
    found = ml.tornado(fitted, "relative_exposure")
    assert found.loc["data", ["at_low", "at_high"]].tolist() == fitted.interval("relative_exposure").values[1:].tolist()
    assert {"indoor_coverage", "outdoor_coverage", "indoor_diversion"}.isdisjoint(found.index)
    assert ml.sobol_indices(fitted, "relative_exposure", ranges={}).total["data"] == pytest.approx(1, abs=0.05)
    assert "data" not in ml.tornado(fitted, "relative_exposure", use_fit=False).index


def test_a_band_holds_the_estimate_the_fits_doubt_and_the_borrowed_values(fitted):
    def band(**options):
        return ml.uncertainty_band(
            fitted, "relative_exposure", samples=1000, quantiles=[0.025, 0.975], **options
        ).values

    _, lower, upper = fitted.interval("relative_exposure").values
    assert band(ranges={}) == pytest.approx([lower, upper])
    assert band()[0] < lower < upper < band(borrowed=False)[1] < band()[1]


def test_the_best_measurement_is_the_one_that_leaves_least_doubt():
    found = ml.what_to_measure(Ishigami(), "y", ranges={"a": (-0.1, 0.1), "b": (-1, 1), "c": (-0.1, 0.1)})
    assert found.index[0] == "b"
    assert found.loc["b", ["lower", "upper"]].tolist() == pytest.approx([-0.09, 0.09], abs=0.002)
    assert found.narrowing["c"] < 0.01


def test_a_value_that_can_only_move_one_way_does_not_shift_the_band_off_the_fits(fitted):
    options = {"ranges": {"indoor_share": (0.4, 0.6)}, "samples": 1000, "quantiles": [0.025, 0.975]}
    band, own = ml.uncertainty_band(fitted, "relative_exposure", **options), fitted.interval("relative_exposure")
    assert float(band[0]) == pytest.approx(float(own[1])) and band[1] > own[2]
