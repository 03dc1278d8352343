"""What each kind of file gives to a district, and what it does not."""

import numpy as np
import pytest

import mosquito_lab as ml
from mosquito_lab.analysis.district.district import District
from mosquito_lab.analysis.district.evidence import Evidence
from mosquito_lab.analysis.district.inputs import Inputs
from mosquito_lab.analysis.district.settings import Place
from mosquito_lab.models.species import find_species
from mosquito_lab.models.species.traits import biting_shares

HEADER = "species,insecticide,dose,tested,dead\n"


def vector(fit, **entered):
    evidence = Evidence.of(fit, "mine.csv")
    return Inputs(District(**entered, evidence={evidence.kind: evidence})).vectors[0]


def test_only_standard_tests_of_pyrethroids_set_the_resistance():
    rows = ("deltamethrin,0.05,100,40", "permethrin,0.75,100,60", "deltamethrin,0.5,100,95", "bendiocarb,0.1,100,70")
    rows += ("deltamethrin + PBO,0.05,100,45",)
    fit = ml.fit_susceptibility((HEADER + "".join(f"An. gambiae,{it}\n" for it in rows)).encode())
    evidence, resistance = Evidence.of(fit, "mine.csv"), vector(fit).resistance
    assert [it.shares["resistance"][0] for it in evidence.groups.values()] == [0.5, 0.6, 0.4]
    assert resistance[0] == 0.5 and 0.04 < resistance[1:].std() < 0.1
    assert evidence.resisted == {"bendiocarb": 0.7, "PBO": 0.45}
    assert vector(fit, place=Place(first_species="funestus", resistance=0.2)).resistance[0] == 0.2


def test_a_resistance_test_has_a_model_whose_draws_give_its_limits():
    fit = ml.fit_susceptibility((HEADER + "An. gambiae,deltamethrin,0.05,100,40").encode())
    mortality = fit.summary().set_index("quantity").loc["mortality", ["upper", "lower"]].to_numpy(float)
    assert fit.model().pyrethroid_resistance == pytest.approx(0.6)
    drawn = fit.parameter_draws(n=20_000).pyrethroid_resistance
    assert drawn.quantile([0.025, 0.975]).values == pytest.approx(1 - mortality, abs=0.005)
    estimate, lower, upper = fit.model().interval("long_run_relative_capacity").values
    assert lower < estimate < upper


@pytest.mark.parametrize(
    ("fit", "words"),
    [
        (
            lambda: ml.fit_susceptibility((HEADER + "An. gambiae,bendiocarb,0.1,100,70").encode()),
            "only a test of a pyre",
        ),
        (lambda: ml.fit_surveillance(b"caught,person nights\n40,4\n"), "gives neither"),
        (lambda: ml.analyse(ml.example("cone-simulated")), "cannot use that kind"),
    ],
)
def test_a_result_that_does_not_map_is_refused(fit, words):
    with pytest.raises(ml.DataError, match=words):
        Evidence.of(fit(), "mine.csv")


def test_one_of_several_groups_is_never_taken_in_silence():
    fit = ml.fit_biting(ml.example("biting-simulated"))
    name, summary = "Simulated early biter", fit.summary().set_index([*fit.data.by, "quantity"])
    assert vector(fit).traits.in_bed_share[0] == pytest.approx(0.8514, abs=1e-3)
    traits = vector(fit, choices={"biting": {"gambiae": name}}).traits
    for quantity in ("indoor_share", "in_bed_share"):
        estimate, *limits = summary.loc[(name, quantity), ["estimate", "lower", "upper"]]
        assert getattr(traits, quantity)[0] == pytest.approx(estimate, abs=1e-4)
        assert np.quantile(getattr(traits, quantity)[1:], [0.025, 0.975]) == pytest.approx(limits, abs=0.04)


def test_catches_with_no_record_of_people_give_only_the_share_caught_indoors():
    hours = "".join(f"{hour % 24}:00,3,9\n" for hour in range(18, 30))
    traits = vector(ml.fit_biting(f"hour,indoor,outdoor\n{hours}".encode())).traits
    expected = biting_shares(find_species("gambiae"), 0.25)
    assert (traits.indoor_share[0], traits.in_bed_share[0]) == pytest.approx(expected)


def test_a_net_from_a_hut_trial_has_the_worked_effect_when_new(field_file):
    fit = ml.fit_hut_trial(field_file("nguessan_72.csv"))
    curve = vector(fit, choices={"huts": {"pyrethroid": "ILN unwashed"}}).curves["pyrethroid"]
    repelled, fed = (it[0] for it in curve(0))
    assert (repelled, fed) == pytest.approx((0.52308, 0.47692 * (1 - 0.40634 - 0.03610)), abs=2e-4)
    evidence = Evidence.of(fit, "mine.csv")
    assert District(evidence={"huts": evidence}).targets("huts") == ["pyrethroid", "pbo", "pyrrole"]
    assert [name for name, it in evidence.groups.items() if it.washed] == ["ILN 20x", "IG2 20x"]
