import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import mosquito_lab as ml
from mosquito_lab.analysis.dye.survey import feeding_rate
from mosquito_lab.analysis.statistics.shares import scattered_share
from mosquito_lab.panels.topics.dye.findings import dye_findings

ONE_DAY = Path(__file__).parent / "untidy" / "one-day-of-dye.csv"
VILLAGES = pd.DataFrame({"aldeia": list("AABBCCDD"), "coradas": [5, 6, 30, 31, 10, 9, 20, 19], "examinadas": 50})


def estimates(source, **options):
    return ml.fit_dye_marking(source, **options).summary().set_index("quantity")[["estimate", "lower", "upper"]]


def test_one_day_of_dye():
    fit, found = ml.fit_dye_marking(ONE_DAY), estimates(ONE_DAY)
    assert found.estimate.round(3).tolist() == [0.405, 0.333]
    assert 0.24 < found.lower["dyed_share"] <= 0.2553 < 0.4217 <= found.upper["dyed_share"] < 0.44  # Wilson's, widened
    assert found.loc["control_feeding_rate"].tolist() == pytest.approx(-np.log(1 - found.loc["dyed_share"]))
    assert "no female died or emerged" in fit.method
    with pytest.warns(UserWarning, match="stands in"):
        assert fit.model().treated_feeding_rate == pytest.approx(0.405, abs=5e-4)


@pytest.mark.parametrize(
    ("share", "days", "loss"), [(0.13271953, 1, 0.1), (0.42809712, 5, 0.1), (0.35409688, 5, 0.2), (0.6, math.inf, 0.1)]
)
def test_the_rate_undoes_the_worked_values_of_the_model(share, days, loss):
    assert feeding_rate(share, days, loss) == pytest.approx(0.15, abs=1e-7)


def test_standing_bait_rests_on_the_assumed_rates():
    options = {"control_site": "all", "baited_on": "standing"}
    odds = 130 / 270
    assert estimates(VILLAGES, **options).estimate.tolist() == pytest.approx([0.1 * odds, 0.325])
    priors = {"adult_death_rate": 0.2, "dye_loss_rate": 0.25}
    assert estimates(VILLAGES, priors=priors, **options).estimate.iloc[0] == pytest.approx(0.45 * odds)
    fit = ml.fit_dye_marking(VILLAGES, **options)
    assert 'between the labels of "aldeia"' in fit.method
    assert ["assumed death rate" in warning for warning in fit.warnings] == [True]


def test_the_interval_holds_the_truth_when_villages_differ():
    random, villages = np.random.default_rng(0), pd.Series(np.repeat(range(8), 5))
    held = {"villages": 0, "none": 0}
    for _ in range(200):
        total = pd.Series(random.integers(10, 80, 40))
        dyed = pd.Series(random.binomial(total, random.beta(3, 7, 8)[villages]))
        for name, replicates in (("villages", {"village": villages}), ("none", {})):
            share = scattered_share(dyed, total, replicates)
            held[name] += share.lower < 0.3 < share.upper
    assert held["villages"] >= 182
    assert held["none"] < 100


def test_poisoned_bait_gives_a_share_and_no_rate():
    fit = ml.fit_dye_marking(VILLAGES, control_site="none", baited_on="day-before")
    assert fit.summary().quantity.tolist() == ["treated_dyed_share"]
    assert "gives no feeding rate" in fit.warnings[0]
    with pytest.raises(ValueError, match="no feeding rate"):
        fit.model()


@pytest.mark.parametrize(("dyed", "rate"), [(0, "0 (0 to 0.0096)"), (50, "no estimate")])
def test_none_or_all_dyed(dyed, rate):
    fit = ml.fit_dye_marking(VILLAGES.assign(coradas=dyed), control_site="all", baited_on="day-before")
    assert dye_findings(fit).facts["Feeding rate, per day"] == rate


def test_the_findings_lead_with_the_share_and_state_the_assumptions():
    found = dye_findings(ml.fit_dye_marking(ONE_DAY))
    assert (found.number, found.words) == ("33.3%", "of the females were dyed (40 of 120)")
    assert "does not fade" in found.detail
    assert found.tables["The counts"].Dyed.tolist() == ["12", "18", "10"]
