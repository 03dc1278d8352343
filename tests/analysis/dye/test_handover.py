import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import mosquito_lab as ml
from benchmarks.coverage import dye as study

TRIAL = ml.DyeMarking().trial(traps=4, seed=1)
CONTROL = ml.DyeMarking(control_feeding_rate=0.018).trial(traps=8, sites=["control"], seed=1)
SURVEY = Path(__file__).parent / "untidy" / "one-day-of-dye.csv"


@pytest.mark.parametrize(
    ("source", "options"),
    [
        (TRIAL, {}),
        (TRIAL, {"method": "ml"}),
        (TRIAL, {"method": "ml", "assumptions": "textbook", "variant": "shared"}),
        pytest.param(study.simulate(study.VILLAGES, np.random.default_rng(0)), {}, marks=pytest.mark.slow),
        (SURVEY, {}),
        (pd.read_csv(io.BytesIO(ml.example("mali-ages"))), {"method": "ml", "age_timing": "steady"}),
    ],
)
def test_the_draws_reproduce_the_summary(source, options):
    fit = ml.fit_dye_marking(source, **options)
    draws, summary = fit.parameter_draws(n=200_000), fit.summary().set_index("quantity").dropna()
    shared = [name for name in summary.index if name in fit.handover().model.declarations()]
    assert shared
    for name in shared:
        expected = summary.loc[name, ["lower", "estimate", "upper"]].tolist()
        assert np.quantile(draws[name], [0.025, 0.5, 0.975]) == pytest.approx(expected, rel=0.04), name


@pytest.mark.parametrize("options", [{}, {"method": "ml"}, {"assumptions": "textbook"}])
def test_with_a_control_site_alone_its_rate_stands_in(options):
    fit = ml.fit_dye_marking(CONTROL, **options)
    with pytest.warns(UserWarning, match="does not measure feeding on poisoned bait"):
        model = fit.model()
    assert model.treated_feeding_rate == model.control_feeding_rate
    assert model.provenance("treated_feeding_rate")[0] == model.provenance("adult_death_rate")[0] == "assumed"
    assert model.provenance("control_feeding_rate")[1] == "Estimated from your data"
    left, lower, upper = model.interval("long_run_catch_left").values
    assert 0.7 < left < 0.95
    assert lower < 0.85 < upper


@pytest.mark.slow
def test_what_only_a_prior_gives_is_no_estimate():
    handover = ml.fit_dye_marking(TRIAL[::4], assumptions="textbook", priors={"poisoned_death_rate": 10}).handover()
    assert set(handover.stand_ins) == {"adult_death_rate", "poisoned_death_rate"}
    assert "adult_death_rate" in handover.parameter_draws()
    assert "adult_death_rate" in ml.fit_dye_marking(TRIAL).handover().estimates


def test_a_shared_rate_is_measured_at_both_sites_and_the_variant_is_kept():
    trial = ml.DyeMarking(treated_feeding_rate=0.15, emergence="proportional").trial(traps=4, seed=1)
    handover = ml.fit_dye_marking(trial, variant="shared-proportional", method="ml").handover()
    assert handover.estimates["treated_feeding_rate"] == handover.estimates["control_feeding_rate"]
    assert handover.model.emergence == "proportional"
    assert not handover.warnings


@pytest.mark.parametrize("method", ["ml", "posterior"])
def test_a_poison_too_quick_to_measure_leaves_the_other_limits(method):
    fit = ml.fit_dye_marking(TRIAL.assign(marked=TRIAL.marked.where(TRIAL.site == "control", 0)), method=method)
    lower, upper = fit.summary().set_index("quantity").loc["treated_feeding_rate", ["lower", "upper"]]
    assert 0.1 < lower < 0.5 < upper < 2
    _, lower, upper = fit.handover().model.interval("long_run_catch_left").values
    assert lower < 1 / 6 < upper


def test_a_survey_with_no_dye_draws_rates_from_zero():
    counts = pd.DataFrame({"village": list("ABCD"), "dyed": 0, "examined": 100})
    fit = ml.fit_dye_marking(counts, control_site="all", baited_on="day-before")
    found = np.quantile(fit.parameter_draws(n=50_000).treated_feeding_rate, [0.025, 0.975])
    assert found == pytest.approx([0, fit.summary().upper[0]], rel=0.04, abs=1e-9)
