import pytest

import mosquito_lab as ml
from mosquito_lab.models import MODELS
from mosquito_lab.panels.explore.explorer import Explorer
from tests.core.test_model import Decay
from tests.panels.topics.test_lessons import assert_presentable


@pytest.mark.slow
@pytest.mark.parametrize("cls", [*MODELS.values(), Decay])
def test_any_output_of_any_model_can_be_shown(cls):
    explorer = Explorer(cls())
    explorer.panel.toolbar.act("pin")
    for output in cls.outputs:
        explorer.chooser.act("choose", output=output)
        assert not explorer.chooser.problem, output
        assert (explorer.panel.headline.query.output, len(explorer.panel.pins)) == (output, 1)
        assert_presentable(explorer.panel)


@pytest.mark.slow
@pytest.mark.parametrize("cls", [*MODELS.values(), Decay])
def test_sweeps_of_one_and_two_parameters_and_what_matters(cls):
    explorer, output = Explorer(cls()), next(iter(cls.outputs))
    names = [*explorer.layout.parameters, ""]
    for sweep in ({"across": names[0], "up": names[1]}, {"across": names[-2]}, {"across": ""}):
        explorer.chooser.act("choose", output=output, **sweep)
        assert not explorer.chooser.problem, sweep
        assert_presentable(explorer.panel)
    if cls not in (ml.IntegratedControl, ml.ControlPlanner, ml.ResistanceSpread, ml.Mesocosm):  # these take seconds
        explorer.what_matters.job.act("run")
        assert explorer.what_matters.found, explorer.what_matters.job.html
        assert_presentable(explorer)


def test_pins_are_tabled_and_a_change_clears_the_sensitivity():
    explorer = Explorer(ml.CoverageGap())
    explorer.what_matters.job.act("run")
    exec("\n".join(explorer.what_matters.found.python), {})
    explorer.panel.toolbar.act("pin")
    assert explorer.what_matters.found
    explorer.panel.controls.edit("indoor_share", 50)
    assert not explorer.what_matters.found
    table = explorer.panel.tables()["Scenarios side by side"].set_index("Setting or result")
    assert table.loc[["Bites that happen indoors", "Transmission left"]].values.tolist() == [
        ["50%", "90%"],
        ["15.5%", "3.27%"],
    ]


def test_only_a_model_can_be_explored():
    with pytest.raises(TypeError, match="CoverageGap"):
        ml.explore(ml.CoverageGap)
