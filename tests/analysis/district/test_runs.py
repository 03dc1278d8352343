"""A district's runs against the plain model, and the three ways in which today's tools could be counted twice."""

from dataclasses import replace

import numpy as np
import pytest

import mosquito_lab as ml
from mosquito_lab.analysis.district import checks
from mosquito_lab.analysis.district.comparer import Comparer
from mosquito_lab.analysis.district.comparison import Comparison
from mosquito_lab.analysis.district.district import TODAY, District
from mosquito_lab.analysis.district.evidence import DRAWS, Evidence, Group
from mosquito_lab.analysis.district.inputs import Inputs, deviations
from mosquito_lab.analysis.district.products import Tested as FromTrial
from mosquito_lab.analysis.district.products import killed, library_curve, product_curve
from mosquito_lab.analysis.district.schedule import cost
from mosquito_lab.analysis.district.settings import PRODUCTS, Place, Plan, Prices, Today

NOTHING = Today(net_type="none")
EVEN = Place(rains="even")


def left(district):
    return Comparer(district).at_once(district).left


def exact(kind, species=(), file="mine.csv", bites=None, **shares):
    group = Group({name: (it,) * (1 + DRAWS) for name, it in shares.items()}, species, bites)
    return Evidence(kind, file, {"one": group})


def test_a_plan_in_a_district_with_no_tools_is_the_plain_model():
    plan = Plan(net_type="pbo", net_coverage=0.8, spray_product="bendiocarb", spray_month="6", larvicide_coverage=0.3)
    district = District(place=Place(first_species="funestus"), today=NOTHING, plans={"A": plan})
    model = ml.IntegratedControl.species(
        "funestus", net_type="pbo", net_coverage=0.8, pyrethroid_resistance=0.5, net_kept_days=600,
        spray_product="bendiocarb", spray_coverage=0.8, spray_start_day=152, spray_interval_days=365,
        larvicide_coverage=0.3, monthly_rain=district.place.rain, days=1095,
    )  # fmt: skip
    assert left(district) == pytest.approx({TODAY: 1, "A": float(model.simulate().mean_relative_capacity)}, rel=2e-3)


def test_a_copy_of_today_is_level_with_it_and_shares_the_chance():
    district = District(place=EVEN, plans={"A": Today().carried_on()})
    found = Comparer(district).with_draws(district, lambda done: None)
    assert (found.left["A"], found.chances) == (pytest.approx(1), {TODAY: 0.5, "A": 0.5})
    assert len(found.level) == 2 and found.measurement is None


def test_todays_nets_stay_until_a_round_replaces_them():
    today = Today(net_age_months=6)
    plans = {"A": Plan(net_type="none"), "B": Plan(net_year=2, net_coverage=0.2)}
    district = District(place=EVEN, today=today, plans=plans)
    curves = Comparer(district).at_once(district).curves
    assert curves["A"][:900] == pytest.approx(curves[TODAY][:900], rel=2e-3)  # today's next round is in month 30
    assert curves["B"][400] > curves["A"][400]  # so a thin round is not added to the old nets
    assert curves["A"][0] == pytest.approx(curves["A"][10], rel=0.05)  # the mosquitoes are already under them


def test_a_survey_under_nets_gives_back_the_mosquito_without_them():
    """The plain model, halfway through the year of the survey, stands for the field."""
    field = ml.IntegratedControl.species("gambiae", adult_death_rate=0.1, human_blood_index=0.8)
    district = District(place=EVEN, today=Today(net_age_months=12))
    inputs = Inputs(district)
    use, repelled, fed = (np.ravel(it)[0] for it in inputs.last_year(inputs.vectors[0])[0][6])
    seen = field.replace(net_coverage=use, net_repelled=repelled, net_fed=fed, days=1).simulate()
    parous = float(np.exp(-seen.female_death_rate / seen.cycle_rate))
    human = float(1 - 0.2 / seen.attempt_fate[0])
    survey = {"surveillance": exact("surveillance", parous_rate=parous, human_blood_index=human)}
    traits = Inputs(replace(district, evidence=survey)).vectors[0].traits
    assert parous < 0.62 and human < 0.7
    assert (traits.parous_rate[0], traits.human_blood_index[0]) == pytest.approx((np.exp(-0.3), 0.8), rel=0.02)
    as_found = Inputs(replace(district, evidence=survey, survey_under_tools=False)).vectors[0].traits
    assert (as_found.parous_rate[0], as_found.human_blood_index[0]) == pytest.approx((parous, human))


def test_species_are_weighed_by_their_bites_and_by_what_a_bite_passes_on():
    plans = {"A": Plan(net_coverage=0.8)}
    keys, shares = ("gambiae", "albimanus"), np.array([0.3, 0.7])
    alone = [left(District(place=EVEN.replace(first_species=it), today=NOTHING, plans=plans))["A"] for it in keys]
    models = [ml.IntegratedControl.species(it) for it in keys]
    weights = shares * [it.human_blood_index * np.exp(-11 * it.adult_death_rate) / it.adult_death_rate for it in models]
    both = EVEN.replace(first_share=0.3, second_species="albimanus", second_share=0.7)
    found = left(District(place=both, today=NOTHING, plans=plans))["A"]
    assert found == pytest.approx(np.average(alone, weights=weights), rel=2e-3)


@pytest.mark.parametrize("product", PRODUCTS)
def test_a_tested_product_starts_as_tested_and_only_weakens(product):
    random, ages = np.random.RandomState(0), np.linspace(0, 3000, 61)[:, None]
    repelled, fed, _ = random.dirichlet([0.5] * 3, 50).T
    curve = product_curve(product, random.uniform(size=50), 0, random.normal(size=50), FromTrial(repelled, fed))
    assert np.array(curve(0)) == pytest.approx(np.array([repelled, fed]))
    shares = np.array([*curve(ages), killed(curve, ages)])
    assert shares.min() >= -1e-12 and shares.sum(axis=0) == pytest.approx(1)
    assert (shares[1] >= fed - 1e-12).all() and (shares[2, -1] <= 0.35 * shares[2, 0] + 1e-12).all()


@pytest.mark.parametrize("product", PRODUCTS)
def test_a_trial_that_agrees_with_the_library_weakens_as_the_library_does(product):
    usual, ages = library_curve(product, 0.5), np.array([0.0, 200, 700])
    for tested in (None, FromTrial(*usual(0))):
        assert killed(product_curve(product, 0.5, 0, 0, tested), ages) == pytest.approx(killed(usual, ages))


def test_costs_by_hand():
    plan = Plan(
        net_type="pbo", net_coverage=0.9, net_interval_months=24, spray_product="bendiocarb", spray_coverage=0.5,
        spray_interval="6", larvicide_coverage=0.25, larvicide_month="7", bait_feeding_rate=0.1,
    )  # fmt: skip
    prices = Prices(people=1000, pbo=4, bendiocarb=3, larvicide=2, bait=1)
    assert cost(plan, 3, prices) == pytest.approx(2 * 500 * 4 + 6 * 500 * 3 + 2.5 * 250 * 2 + 3 * 1000)


def test_the_measurement_is_the_one_that_decides_between_the_two_best_plans():
    sources = {(name, ""): [deviations(name)] for name in ("net_loss", "bait", "larvicide")}
    bait, larvicide = (sources[name, ""][0][1:, None] for name in ("bait", "larvicide"))
    drawn = {
        TODAY: np.ones((DRAWS, 1)),
        "A": 0.3 * np.exp(0.2 * bait),
        "B": 0.31 + 0 * bait,
        "C": np.exp(larvicide / 3),
    }
    found = Comparison({plan: np.median(it, keepdims=True) for plan, it in drawn.items()}, drawn, sources)
    assert (found.level, found.measurement.what) == (["A", "B"], "bait")
    assert found.chances["A"] == pytest.approx(0.565, abs=0.01)  # the normal chance of ln(0.31 / 0.3) / 0.2


def test_shares_that_do_not_add_up_are_named():
    place = Place(first_share=0.6, second_species="funestus", second_share=0.3)
    with pytest.raises(ValueError, match=r"add up to 90%.*60% for An\. gambiae.*30% for An\. funestus"):
        Comparer(District(place=place))


TWO = Place(first_share=0.9, second_species="funestus", second_share=0.1)
CAUGHT = {
    key: Group({"parous_rate": (0.5,) * (1 + DRAWS)}, (f"An. {key}",), bites)
    for key, bites in (("gambiae", 2), ("funestus", 8))
}


@pytest.mark.parametrize(
    ("entered", "files", "words"),
    [
        ({"today": Today(net_age_months=12)}, [exact("surveillance", parous_rate=0.85)], "found that 85% of An. gam"),
        ({"place": TWO}, [Evidence("surveillance", "mine.csv", CAUGHT)], "funestus s.l. gives 80% of the bites there"),
        ({}, [exact("biting", ("An. darlingi",), indoor_share=0.5)], 'It is of "An. darlingi", and your district'),
        (
            {"choices": {"huts": {"pyrethroid": "one"}}},
            [exact("susceptibility", file="tubes.csv", resistance=0), exact("huts", net_repelled=0.3, net_fed=0.65)],
            'and "tubes.csv" do not agree',
        ),
        ({"today": NOTHING}, [exact("surveillance", parous_rate=0.05)], "The lowest survival"),
        (
            {"choices": {"huts": {"pyrethroid": "one"}}},
            [exact("huts", ("Culex pipiens",), net_repelled=0.6, net_fed=0.1)],
            'come from "Culex pipiens"',
        ),
        (
            {"today": Today(net_type="pbo")},
            [replace(exact("susceptibility", resistance=0.6), resisted={"PBO": 0.41})],
            "with PBO killed only 41%",
        ),
        (
            {"today": Today(spray_product="bendiocarb")},
            [replace(exact("susceptibility", resistance=0.3), resisted={"bendiocarb": 0.4})],
            "bendiocarb killed only 40%",
        ),
    ],
)
def test_contradictions_name_their_files(entered, files, words):
    district = District(**entered, evidence={it.kind: it for it in files})
    [said] = [it for it in checks.warnings(district, Inputs(district)) if words in it]
    assert '"mine.csv"' in said
    without = replace(district, evidence={}, choices={})
    assert checks.warnings(without, Inputs(without)) == []


def test_results_that_rest_on_little_are_warned_of():
    today = Today(spray_product="pirimiphos")
    plans = {"A": today.carried_on().replace(larvicide_coverage=0.4), "B": Plan()}
    district = District(place=EVEN, today=today, plans=plans)
    comparer = Comparer(district)
    first, second = checks.warnings(district, comparer.inputs, comparer.at_once(district))
    assert first.startswith("Plan A leads with larvicide") and "size of the result for Plan B" in second
    assert np.quantile(comparer.inputs.larvicide_coverage(0.4), [0.05, 0.95]) == pytest.approx([0.12, 0.77], abs=0.02)


def test_spray_against_a_mosquito_that_rests_outdoors_is_warned_of():
    district = District(place=Place(first_species="darlingi"), plans={"A": Plan(spray_product="pirimiphos")})
    assert "may rest mostly outdoors" in " ".join(checks.warnings(district, Inputs(district)))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_any_entries_give_finite_results(seed):
    random = np.random.RandomState(seed)

    def extreme(kind, **fixed):
        values = {}
        for name, it in kind.declarations().items():
            if it.kind == "choice" or it.numeric:
                ends = list(it.options) if it.kind == "choice" else [it.bounds[0], it.bounds[1], it.default]
                values[name] = ends[random.randint(len(ends))]
        return kind(**values | fixed)

    rain = random.exponential(size=12) ** 4
    place = extreme(Place, first_share=1, second_species="none", third_species="none", monthly_rain=rain)
    district = District(place=place, today=extreme(Today), plans={"A": extreme(Plan)})
    found = Comparer(district).with_draws(district, lambda done: None)
    for plan in (TODAY, "A"):
        assert np.isfinite(found.bands[plan]).all() and found.bands[plan].min() >= 0 and np.isfinite(found.left[plan])
    assert sum(found.chances.values()) == pytest.approx(1)
