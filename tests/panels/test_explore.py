import pytest

from mosquito_lab.models import MODELS
from mosquito_lab.panels.explore import Explorer
from tests.core.test_model import Decay
from tests.panels.test_lessons import assert_presentable


@pytest.mark.parametrize("cls", [*MODELS.values(), Decay])
def test_any_output_of_any_model_can_be_shown(cls):
    explorer = Explorer(cls())
    explorer.panel.toolbar.act("pin")
    for output in explorer._outputs:
        explorer.chooser.act("choose", output=output)
        assert not explorer.chooser.problem
        assert explorer.panel.headline.query.output == output
        assert len(explorer.panel.pins) == 1
        assert_presentable(explorer.panel)
