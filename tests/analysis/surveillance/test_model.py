"""The calibrated model returns what was measured, in Python and on the page."""

import html
import re
import warnings

import pytest

import mosquito_lab as ml
from mosquito_lab.analysis.surveillance import TooMuchKilling
from mosquito_lab.panels.topics.surveillance.findings import surveillance_findings
from tests.panels.topics.test_lessons import assert_presentable, build

STRONG_NETS = {"indoor_coverage": 0.9, "indoor_kill_before_feeding": 0.7, "indoor_kill_after_feeding": 0.2}


@pytest.fixture(scope="module")
def mvuleni():
    return ml.fit_surveillance(ml.example("mvuleni"), cycle_days=2.8)


def measured(model):
    out = model.simulate()
    bites = out.eir_by_group.sel(group="neither") / out.sporozoite_rate / 365
    return [float(it) for it in (out.cycle_survival, out.human_blood_index, out.sporozoite_rate, bites, out.cycle_days)]


@pytest.mark.parametrize(
    "products",
    [
        {"indoor_coverage": 0},
        {"indoor_coverage": 0.5},
        {"indoor_coverage": 0.4, "indoor_diversion": 0.3, "outdoor_coverage": 0.3, "indoor_share": 0.6, "cattle": 50},
    ],
)
def test_the_model_returns_what_was_measured(mvuleni, products):
    assert measured(mvuleni.model(**products)) == pytest.approx([498 / 950, 132 / 193, 4 / 4357, 8.6, 2.8], rel=1e-9)


@pytest.mark.parametrize(
    ("coverage", "parameters", "outputs"),
    [
        (0, (5.5455e-4, 1.8967, 0.86024, 0.79277, 0.13977, 0.0099654, 3.3343e6), (2.8818, 0.07356, 0.21199)),
        (0.5, (4.2977e-4, 1.7869, 0.89866, 0.84805, 0.10134, 0.0099654, 3.7978e6), (15.099, 0.044869, 0.67746)),
    ],
)
def test_the_worked_values(mvuleni, coverage, parameters, outputs):
    model = mvuleni.model(indoor_coverage=coverage)
    names = "cattle_attack_rate resting_days resting_survival searching_survival attack_mortality"
    names += " infection_probability baseline_emergence"
    assert [getattr(model, it) for it in names.split()] == pytest.approx(parameters, rel=1e-4)
    out = model.replace(indoor_coverage=0.8).simulate()
    assert [float(it) for it in (out.baseline_eir, out.relative_exposure, out.eir)] == pytest.approx(outputs, rel=1e-4)


def test_the_worked_limits(mvuleni):
    with_nets = mvuleni.handover().model.replace(indoor_coverage=0.8)
    assert with_nets.interval("relative_exposure").values == pytest.approx([0.07356, 0.062, 0.088], rel=0.05)


def test_the_worked_limits_with_a_hut_trials_draws(mvuleni, field_file):
    net = ml.fit_hut_trial(field_file("nguessan_72.csv")).handover("IG2 unwashed", reference="no_net")
    found = net.into(mvuleni.handover().model).replace(indoor_coverage=0.8).interval("relative_exposure").values
    assert found[0] == pytest.approx(0.013282, rel=1e-4)
    assert found[1:] == pytest.approx([0.0074, 0.027], rel=0.2)


@pytest.mark.parametrize("coverage", [0, 0.5])
def test_the_draws_return_the_summarys_limits(mvuleni, coverage):
    model, summary = mvuleni.handover(indoor_coverage=coverage).model, mvuleni.summary().set_index("quantity")
    for quantity, output, where, close in (
        ("parous_rate", "cycle_survival", None, 0.01),
        ("human_blood_index", "human_blood_index", None, 0.01),
        ("sporozoite_rate", "sporozoite_rate", None, 0.2),
        ("eir", "eir_by_group", {"group": "neither"}, 0.1),
    ):
        expected = summary.loc[quantity, ["estimate", "lower", "upper"]].tolist()
        assert model.interval(output, where=where).values == pytest.approx(expected, rel=close), quantity


def test_draws_that_the_nets_cannot_allow_are_left_out_and_counted(mvuleni):
    with pytest.raises(TooMuchKilling) as raised:
        mvuleni.model(**STRONG_NETS)
    handover = mvuleni.handover(**STRONG_NETS | raised.value.largest)
    dropped = float(handover.model.sample("eir").isnull().mean())
    [said] = [it for it in handover.warnings if "of the random draws" in it]
    assert 0.1 < dropped < 0.5
    assert float(re.search(r"(\d+)%", said)[1]) == pytest.approx(100 * dropped, abs=7)
    with pytest.warns(UserWarning, match="gives no limits"):
        assert handover.model.interval("eir")[1:].isnull().all()


def test_too_much_killing_is_refused_with_the_largest_that_fits(mvuleni):
    with pytest.raises(TooMuchKilling, match="more mosquitoes than your parous rate allows") as raised:
        mvuleni.model(**STRONG_NETS)
    largest = raised.value.largest
    with pytest.warns(UserWarning, match="fit badly"):
        assert measured(mvuleni.model(**STRONG_NETS | largest))[0] == pytest.approx(498 / 950)
    with pytest.raises(TooMuchKilling):
        mvuleni.model(**STRONG_NETS | {name: it + 0.01 for name, it in largest.items()})


@pytest.mark.parametrize(
    ("cells", "options", "words", "values"),
    [
        ("60,30,100,0,60,30", {}, "own chance of infection", {"infection_probability": 0.03}),
        ("60,60,100,2,60,30", {}, "no survival", {"resting_survival": 0.9}),
        ("60,30,100,2,60,0", {}, "own choice of hosts", {"cattle_attack_rate": 2.5e-5}),
        ("60,30,100,2,60,60", {}, "taken to have had no nets", {"cattle_attack_rate": 0}),
        ("60,30,100,2,60,30", {"cycle_days": 1.2}, "cannot be shorter", {"resting_days": 1}),
        ("60,12,100,20,60,30", {}, "Even if every meal", {"infection_probability": 1}),
    ],
)
def test_steps_that_cannot_be_taken_are_named(cells, options, words, values):
    fit = ml.fit_surveillance(f"dissected,parous,tested,positive,identified,human\n{cells}".encode(), **options)
    with warnings.catch_warnings(record=True, action="always") as caught:
        model = fit.model()
    assert any(words in str(it.message) for it in caught)
    assert {name: getattr(model, name) for name in values} == values


def test_animal_meals_need_animals(mvuleni):
    with pytest.raises(ml.DataError, match="number of animals"):
        mvuleni.model(indoor_coverage=0, cattle=0)


def test_the_page_plots_each_month_under_its_name():
    found = surveillance_findings(ml.fit_surveillance(ml.example("surveillance-simulated")))
    assert found.charts[1].x.names == tuple(f"{month:02d}" for month in range(1, 13))
    assert "Some months have fewer than 5" in found.warnings[-1]


def test_the_page_asks_for_the_products_and_offers_less_killing():
    bench = build("workbench", "analyse-my-data")
    bench.source.offers.act("example", "mvuleni")
    panel = bench.panel
    assert "2.88 infectious bites per person per year" in panel.findings.conclusion
    panel.carry.act("carry", panel.findings.groups[0])
    assert panel.explorer is None
    for name, value in STRONG_NETS.items():
        panel.form.controls.edit(name, 100 * value)
    panel.form.buttons.act("fit")
    assert panel.explorer is None
    assert "largest killing that can fit is" in html.unescape(panel.form.buttons.html)
    panel.form.buttons.act("lower")
    model = panel.explorer.panel.model
    assert (model.indoor_coverage, measured(model)[0]) == pytest.approx((0.9, 498 / 950))
    assert_presentable(bench)
