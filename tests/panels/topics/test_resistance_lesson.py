"""The facts on which the resistance lesson's right answers rest."""

import numpy as np
import pandas as pd
import pytest

import mosquito_lab as ml
from mosquito_lab.course.catalog import outline
from mosquito_lab.course.topics.susceptibility.tubes import RepeatedTests, ResistantMixture, TubeCounts, TubeTest
from tests.panels.topics.test_lessons import assert_presentable, build


def analysed(dead, dead_controls):
    rows = {"insecticide": ["Deltamethrin", "Control"], "dose": ["0.05%", "0"], "exposed": [100, 50]}
    return ml.fit_susceptibility(pd.DataFrame(rows | {"dead": [dead, dead_controls]}))


def test_more_fall_than_die_and_about_half_die():
    run = TubeTest().simulate()
    assert (float(run.knocked_down), float(run.mortality)) == pytest.approx((0.8, 0.51))


@pytest.mark.parametrize(
    ("dead", "dead_controls", "name"),
    [(98, 0, "susceptible"), (97, 0, "possible resistance"), (70, 8, "confirmed resistance")],
)
def test_the_counts_give_what_the_workbench_gives(dead, dead_controls, name):
    model, fit = TubeCounts(dead=dead, dead_controls=dead_controls), analysed(dead, dead_controls)
    found = fit.summary().set_index("quantity").loc["mortality", ["estimate", "lower", "upper"]]
    assert model.estimate() == pytest.approx(tuple(found))
    assert model.resistance_class() == fit.classes.resistance_class[0] == name


def test_one_mosquito_changes_the_class_and_hardly_moves_the_interval():
    first, second = (TubeCounts(dead=dead).estimate() for dead in (98, 97))
    assert first.lower < second.value < first.value < second.upper


def test_the_page_shows_one_mosquito_change_the_class():
    panel = build("resistance", "one-mosquito")
    assert "susceptible" in panel.readout.html
    panel.controls.edit("dead", 97)
    assert "possible resistance" in panel.readout.html
    assert panel.displays[0].widget.html.count('<circle r="6"') == 3 + 50 + 1  # survivors, controls and the key


def test_a_test_with_too_many_dead_controls_has_no_result_on_the_page():
    panel = build("resistance", "controls")
    panel.controls.edit("dead_controls", 8)
    assert "64.3%" in panel.readout.html
    panel.controls.edit("dead_controls", 15)
    assert "must be repeated" in panel.readout.html
    assert "Controls: 15 of 50" in panel.displays[0].widget.html
    assert_presentable(panel)


def test_every_version_of_the_correction_is_the_models():
    task = outline("resistance").tasks["correct-by-hand"]
    for version, dead in zip([task, *(make() for make in task.versions)], (64, 28, 37, 46, 73, 82), strict=True):
        assert version.key == pytest.approx(100 * TubeCounts(dead=dead, dead_controls=5).estimate().value)


def test_the_chance_of_susceptible_is_that_of_the_simulated_tests():
    run = RepeatedTests().sweep(["mortality", "called_susceptible"], seed=range(100))
    assert float(run.called_susceptible[0]) == pytest.approx(0.23214, abs=1e-5)  # pbinom(2, 100, 0.04)
    assert float((run.mortality >= 0.98).mean()) == pytest.approx(0.232, abs=0.03)
    first = run.mortality.values[0]
    assert first.max() >= 0.98, "the task's hint needs last year's result on the opening plot"
    assert np.isclose(first, 0.95).any()


def test_only_the_higher_doses_show_the_strength():
    weak, strong = ResistantMixture().sweep(["by_dose"], strength=[15, 60]).by_dose.values
    assert weak[0] - strong[0] < 0.01
    assert (weak[1:] - strong[1:] > 0.3).all()


def test_pbo_restores_nothing_a_part_or_all():
    run = outline("resistance").stages["synergist"].model.sweep(enzyme_share=[0, 0.43, 1])
    assert run.with_synergist.values == pytest.approx([0.55, 0.79, 1], abs=0.02)


def test_the_new_district_is_as_its_key_says():
    resistant, helped, spoilt = (TubeCounts(dead=a, dead_controls=b) for a, b in ((62, 1), (99, 1), (100, 14)))
    assert resistant.resistance_class() == "confirmed resistance"
    assert helped.estimate().value >= 0.98
    assert "must be repeated" in spoilt.resistance_class()
