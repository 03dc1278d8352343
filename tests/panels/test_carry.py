"""A model that is carried from a fit shows its uncertainty, and says what it rests on."""

import html

import numpy as np
import pytest

from mosquito_lab.core.text import percent
from tests.panels.topics.test_lessons import assert_presentable, build


@pytest.fixture
def panel():
    bench = build("workbench", "analyse-my-data")
    bench.source.offers.act("example", "huts-simulated")
    bench.panel.carry.act("carry", "Standard net unwashed")
    yield bench.panel
    assert_presentable(bench)


def shown(panel):
    plot, certainty = panel.explorer.panel.displays[:2]
    return {it.label: it for it in plot.chart.series}, html.unescape(certainty.widget.html)


def test_two_bands_follow_the_sliders_and_the_python_gives_their_numbers(panel):
    live = panel.explorer.panel
    live.controls.edit("indoor_share", 70)
    series, words = shown(panel)
    expected = live.model.interval("relative_exposure", over={"indoor_coverage": series["From your data"]["x"]})
    assert series["From your data"]["upper"] == pytest.approx(expected.sel(bound="upper").values)
    assert (series["With our assumptions too"]["upper"] >= series["From your data"]["upper"] - 1e-9).all()
    program = {"print": lambda *_, **__: None}
    exec(live.python(), program)
    for label in ("From your data", "With our assumptions too"):
        lower, upper = program["results"][label].values[-2:]
        assert f"{percent(lower)} to {percent(upper)}" in words
    assert "1 000 random runs" in " ".join(words.split())


def test_a_pin_is_compared_draw_by_draw_and_a_set_estimate_is_named(panel):
    live = panel.explorer.panel
    live.toolbar.act("pin")
    pinned = live.model.sample("relative_exposure")
    live.controls.edit("indoor_kill_before_feeding", 30)
    chance = float((live.model.sample("relative_exposure") < pinned).mean())
    _, words = shown(panel)
    assert 0.55 < chance < 0.95
    assert f"lower than at pin A is {percent(round(chance, 2))}" in words
    assert "You have set “Net kills before the bite” yourself" in words
    live.toolbar.act("reset")
    assert "You have set" not in shown(panel)[1]


def test_the_account_names_the_insect_the_estimates_and_the_defaults(panel):
    account = html.unescape(panel._carried.children[0].html)
    for words in ("mosquitoes (Anopheles gambiae)", "from your file: “Net repels”", "Parasite incubation: 11 days"):
        assert words in account
    assert panel.explorer.panel.model.provenance("indoor_diversion")[0] == "assumed"  # the data are simulated


def test_what_matters_has_the_data_no_decision_and_a_measurement(panel):
    matters = panel.explorer.what_matters
    matters.job.act("run")
    assert "data" in matters.found.swings.index and "indoor_coverage" not in matters.found.swings.index
    assert "the best one to measure is “Bites that happen indoors”" in html.unescape(matters._results.children[0].html)
    program = {"print": lambda *_: None}
    exec("\n".join(matters.found.python), program)
    assert np.array_equal(program["model"].sample("eir"), panel.explorer.panel.model.sample("eir"))
