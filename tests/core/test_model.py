import numpy as np
import param
import pytest

from mosquito_lab.core.model import Model, Output
from mosquito_lab.models import MODELS, CoverageGap


class Decay(Model):
    """A user's own model, declared with plain param."""

    rate = param.Number(0.1, bounds=(0, None))
    days = param.Integer(5, bounds=(1, 100))
    looped = ("days",)
    outputs = {"left": Output("Left", "share", ("day",)), "final": Output("Left at the end", "share")}  # noqa: RUF012

    def coordinates(self, p):
        return {"day": np.arange(p.days + 1)}

    def equations(self, p, wanted):
        left = np.exp(-np.multiply.outer(p.rate, np.arange(p.days + 1)))
        return {"left": left, "final": left[..., -1]}


@pytest.mark.parametrize(
    ("values", "named"),
    [
        ({"indor_share": 0.5}, "Did you mean 'indoor_share'"),
        ({"indoor_share": 90}, "indoor_share"),
        ({"indoor_share": float("nan")}, "indoor_share"),
        ({"indoor_share": "0.5"}, "indoor_share"),
        ({"indoor_share": True}, "indoor_share"),
        ({"indoor_share": None}, "indoor_share"),
        ({"incubation_days": 10.5}, "incubation_days"),
        ({"indoor_repellent_method": "other"}, "indoor_repellent_method"),
        ({"indoor_kill_after_feeding": 0.6}, "indoor_kill_after_feeding"),
    ],
)
def test_bad_values_are_refused_by_name(values, named):
    with pytest.raises((ValueError, TypeError), match=named):
        CoverageGap(**values)


def test_later_changes_are_checked_too():
    model = CoverageGap()
    with pytest.raises(TypeError, match="indor_share"):
        model.indor_share = 0.5
    model.indoor_kill_after_feeding = 0.6
    with pytest.raises(ValueError, match="indoor_kill_after_feeding"):
        model.simulate()


@pytest.mark.parametrize("cls", MODELS.values())
def test_every_model_is_fully_declared_and_labelled(cls):
    model = cls()
    before = model.values()
    result = model.simulate()
    assert model.values() == before
    assert result.attrs["model"] == cls.__name__
    assert all(variable.attrs["units"] and variable.attrs["long_name"] for variable in result.values())
    assert set(model.parameter_table().evidence) <= {"published", "borrowed", "assumed"}
    for declared in cls.declarations().values():
        assert declared.doc
        assert declared.source != "No source given"
        assert declared.unit or not declared.numeric


@pytest.mark.parametrize("cls", MODELS.values())
def test_repr_rebuilds_the_model(cls):
    for model in [cls(), *map(cls.preset, cls.presets)]:
        assert eval(repr(model), {cls.__name__: cls}).values() == model.values()


def test_evidence_follows_the_value():
    assert CoverageGap().provenance("cattle")[0] == "published"
    assert CoverageGap.preset("kilombero-gambiae").provenance("cattle")[0] == "borrowed"
    assert CoverageGap.preset("kilombero-gambiae", cattle=3).provenance("cattle")[0] == "assumed"
    with pytest.raises(ValueError, match="arabiensis"):
        CoverageGap.preset("funestus")


@pytest.mark.parametrize("block_cells", [1, 4, 1000])
def test_sweep_equals_single_runs_whatever_the_block_size(monkeypatch, block_cells):
    monkeypatch.setattr(CoverageGap, "block_cells", block_cells)
    model = CoverageGap(outdoor_coverage=0.5)
    axes = {"indoor_share": [0.1, 0.5, 0.9], "repellent_indoors": [False, True], "incubation_days": [9, 12]}
    swept = model.sweep(**axes)
    assert swept.eir_by_group.dims == (*axes, "group")
    for index in np.ndindex(3, 2, 2):
        cell = {name: axes[name][i] for name, i in zip(axes, index, strict=True)}
        for name, expected in model.replace(**cell).simulate().items():
            np.testing.assert_allclose(swept[name].values[index], expected, atol=1e-15)


@pytest.mark.parametrize("cls", MODELS.values())
def test_sweeping_any_one_parameter_equals_a_single_run(cls):
    model = cls()
    for name, declared in cls.declarations().items():
        if declared.numeric and declared.default is not None and not model.loops(name, []):
            swept, single = model.sweep(**{name: [declared.default] * 2}), model.sweep()
            for output in single:
                np.testing.assert_allclose(swept[output].values[1], single[output], rtol=1e-7, atol=1e-12, err_msg=name)


def test_sweep_takes_none_for_an_optional_value():
    swept = CoverageGap(outdoor_coverage=0.5).sweep(joint_coverage=[None, 0.5])
    assert swept.group_share.sel(group="both").values.tolist() == [0.4, 0.5]


def test_impossible_cells_are_nan_with_one_warning():
    with pytest.warns(UserWarning, match="2 of 4.*indoor_kill_after_feeding") as caught:
        swept = CoverageGap().sweep(indoor_kill_after_feeding=[0.2, 0.9], emergence_feedback=[True, False])
    assert len(caught) == 1
    assert np.isnan(swept.eir).values.tolist() == [[False, False], [True, True]]
    assert np.isnan(swept.eir_by_group[1]).all()


@pytest.mark.parametrize(
    "axes",
    [
        {"indoor_share": [0.5, 2]},
        {"indoor_share": [0.5, np.nan]},
        {"indoor_share": ["a"]},
        {"indoor_share": []},
        {"indoor_share": 0.5},
        {"incubation_days": [9, 9.5, 10]},
        {"indor_share": [0.5]},
    ],
)
def test_bad_sweeps_are_refused_by_name(axes):
    with pytest.raises((ValueError, TypeError), match=next(iter(axes))):
        CoverageGap().sweep(**axes)


def test_a_huge_sweep_is_refused_before_it_starts():
    axis = np.linspace(0, 1, 1000)
    with pytest.raises(ValueError, match="the limit is"):
        CoverageGap().sweep(indoor_share=axis, indoor_coverage=axis, outdoor_coverage=axis)


def test_time_series_are_swept_only_when_named():
    assert list(Decay().sweep(rate=[0.1, 0.2], days=[2, 3])) == ["final"]
    left = Decay().sweep(rate=[0.1, 0.2], outputs=["left"]).left
    assert left.sel(rate=0.2, day=5) == pytest.approx(np.exp(-1))
    with pytest.raises(ValueError, match="day axis"):
        Decay().sweep(days=[2, 3], outputs=["left"])
    with pytest.raises(ValueError, match="no output 'lft'"):
        Decay().sweep(outputs=["lft"])


def test_results_save_as_netcdf(tmp_path):
    CoverageGap().simulate().to_netcdf(tmp_path / "result.nc", engine="scipy")
    assert (tmp_path / "result.nc").stat().st_size
