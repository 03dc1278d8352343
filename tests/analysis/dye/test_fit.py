import io

import numpy as np
import pandas as pd
import pytest

import mosquito_lab as ml
from mosquito_lab.cli import main
from mosquito_lab.course.topics.dye import trials

TRIAL = ml.DyeMarking().trial(seed=1)
MALI = pd.read_csv(io.BytesIO(ml.example("mali-ages")))


def quick(source=None, **options):
    return ml.fit_dye_marking(source, method="ml", **options)


@pytest.mark.parametrize(
    ("emergence", "expected"),
    [("constant", [-36.078876, -40.074443, -41.438681]), ("proportional", [-204.930090, -52.587201, -53.951438])],
)
def test_worked_log_likelihoods(emergence, expected):
    counts = {"unmarked": [85, 60, 38, 60, 22, 15], "marked": [12, 41, 63, 3, 1, 0]}
    fit = quick(pd.DataFrame({"site": ["control"] * 3 + ["treated"] * 3, "day": [1, 5, 30] * 2, **counts}))
    variants = [{}, {"treated_feeding_rate": 0.15}, {"treated_feeding_rate": 0.15, "dye_loss_rate": 0.1}]
    found = [fit.log_likelihood(ml.DyeMarking(emergence=emergence, **it)) for it in variants]
    assert found == pytest.approx(expected, abs=1e-6)


def test_worked_multinomial():
    assert quick(ages=MALI[:9]).log_likelihood(ml.AgeGradedMarking()) == pytest.approx(-21.748159, abs=1e-6)


@pytest.mark.parametrize(
    ("timing", "shape", "expected", "aic"),
    [
        ("steady", "constant", [0.0955, 0.2414, 1], 181.31),
        ("steady", "linear", [0.0955, 0.3094, 1 - 0.0716], 182.45),
        ("steady", "geometric", [0.0955, 0.3184, 0.9082], 182.49),
        ("steady", "step", [0.0955, 0.2969, 0.6415], 182.38),
        ("pooled", "constant", [0.0992, 0.4444, 1], 190.39),
        ("pooled", "linear", [0.0957, 0.1801, 1.4758], 182.84),
        ("pooled", "geometric", [0.0955, 0.2373, 1.2151], 182.20),
        ("pooled", "step", [0.0969, 0.2985, 2.0094], 186.91),
    ],
)
def test_worked_fits_to_the_mali_ages(timing, shape, expected, aic):
    fit = quick(MALI, age_timing=timing, age_shape=shape, compare=True)
    model = fit.handover().model
    assert [model.adult_death_rate, model.treated_feeding_rate, model.age_effect] == pytest.approx(expected, abs=5.1e-5)
    assert round(fit.comparison.set_index("model").aic[shape], 2) == aic


def test_the_posterior_has_draws_bands_residuals_and_honest_warnings():
    fit = ml.fit_dye_marking(TRIAL)
    assert fit.draws.control_feeding_rate.dims == ("chain", "draw")
    assert fit.converged
    assert fit.diagnostics.ess.min() >= 1000
    assert fit.residuals["observed"].between(fit.residuals.lower, fit.residuals.upper).mean() > 0.9
    assert 0.6 < fit.residuals.residual.std() < 1.3
    assert not any("prior" in warning for warning in fit.warnings)
    assert any("once poisoned” is weakly determined" in warning for warning in fit.warnings)
    assert not any("control site" in warning for warning in fit.warnings)


def test_the_lessons_first_trial_is_a_typical_one():
    found, truth = trials.first_fit().summary().set_index("quantity"), trials.hidden_truth(1)
    for name in ("control_feeding_rate", "treated_feeding_rate"):
        assert found.lower[name] < getattr(truth, name) < found.upper[name]


def test_a_control_site_alone_shows_the_ridge():
    control = ml.DyeMarking(dye_loss_rate=0.1).trial(sites=["control"], seed=1)
    fit = ml.fit_dye_marking(control, variant="separate-decay")
    assert fit.draws.to_dataframe().corr().control_feeding_rate["dye_loss_rate"] > 0.9
    assert "treated_feeding_rate" not in fit.draws
    assert any("cannot tell fading" in warning for warning in fit.warnings)
    assert any("not determined" in warning for warning in quick(control, variant="separate-decay").warnings)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("trial", "made_by"), [("A", "separate-constant"), ("B", "shared-proportional"), ("C", "shared-decay-constant")]
)
def test_dic_finds_the_model_that_made_the_data(trial, made_by):
    fit = ml.fit_dye_marking(trials.RIVAL_TRUTHS[trial].trial(**trials.plan(1)), compare=True, **trials.AS_PUBLISHED)
    table = fit.comparison.set_index("model")
    assert len(table) == 6
    assert table.gap[made_by] < (3 if trial == "B" else 1e-9)
    assert (table.dic - table.waic)[made_by] == pytest.approx(0, abs=4)
    assert "That gap is" in fit.verdict
    if trial == "B":  # what the lesson's task says of it
        assert table.gap.filter(like="constant").min() > 7 > table.gap["shared-decay-proportional"]


def test_catches_and_ages_fit_together_and_an_open_class_is_pooled():
    alone, both = quick(TRIAL), quick(TRIAL, ages=MALI)
    width = [it.summary().set_index("quantity").eval("upper - lower")["adult_death_rate"] for it in (alone, both)]
    assert width[1] < width[0] / 2
    cut = MALI.assign(completed_cycles=[label if label < "4" else "4+" for label in MALI.completed_cycles])
    assert quick(cut).ages.query("completed_cycles == 4")["observed"].tolist() == [57, 95, 74, 12]


def test_priors_can_be_changed_or_fixed():
    fit = ml.fit_dye_marking(TRIAL, priors={"adult_death_rate": ml.Prior.normal(0.2, 0.001), "poisoned_death_rate": 10})
    assert (fit.model().adult_death_rate, fit.model().poisoned_death_rate) == pytest.approx((0.2, 10), abs=0.002)
    assert "Prior for poisoned_death_rate: fixed at 10.0." in fit.notes


def test_dates_blanks_site_names_and_species():
    expected = quick(TRIAL).summary()
    dated = TRIAL.assign(date=pd.Timestamp("2024-03-20") + pd.to_timedelta(TRIAL.day, "D")).drop(columns="day")
    pd.testing.assert_frame_equal(quick(dated, baited_on="2024-03-20").summary(), expected)
    named = TRIAL.replace({"control": "Ségou", "treated": "Kati"})
    pd.testing.assert_frame_equal(quick(named, control_site="Ségou").summary(), expected)
    for source, option in ((dated, "baited_on"), (named, "control_site")):
        with pytest.raises(ml.DataError) as caught:
            quick(source)
        assert caught.value.question.option == option
    assert len(quick(TRIAL.assign(marked=TRIAL.marked.where(TRIAL.day != 10))).residuals) == 2 * len(TRIAL) - 2
    two = ml.fit_dye_marking(pd.concat([TRIAL.assign(species="a"), TRIAL.assign(species="b")]))
    assert two.draws.group.values.tolist() == ["a", "b"]


@pytest.mark.parametrize("assumptions", ["field", "textbook"])
def test_a_curve_that_misses_is_flagged(assumptions):
    falling = ml.DyeMarking().trial(sites=["control"], traps=4, seed=0)
    falling["unmarked"] = np.where(falling.day > 14, falling.unmarked * 4, falling.unmarked)
    assert any("misses" in warning for warning in quick(falling, assumptions=assumptions).warnings)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (TRIAL.assign(marked=0, unmarked=0), "Every catch at the control site is zero"),
        (TRIAL[TRIAL.day <= 0], "No night after baiting"),
        (TRIAL.assign(marked=TRIAL.marked + 1), "row 2.*before the day of baiting"),
        (TRIAL.assign(site=["contorl", *TRIAL.site[1:]]), 'row 2: "contorl" is not a known site'),
    ],
)
def test_hopeless_data_get_a_reason(table, message):
    with pytest.raises(ml.DataError, match=message):
        ml.fit_dye_marking(table)


def test_progress_rises_and_can_stop_the_fit():
    seen = []

    def progress(done):
        seen.append(done)
        if done > 0.3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        ml.fit_dye_marking(TRIAL, progress=progress)
    assert seen == sorted(seen)
    assert seen[-1] < 0.35


def test_the_command(tmp_path, capsys):
    TRIAL.to_csv(tmp_path / "trial.csv", index=False)
    arguments = ["fit", "dye", str(tmp_path / "trial.csv"), "--set", "method=ml", "--prior", "adult_death_rate=0.1"]
    assert main([*arguments, "--compare"]) == 0
    ranking = ml.fit_dye_marking(TRIAL, method="ml", priors={"adult_death_rate": 0.1}, compare=True).comparison
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()[1:]] == ranking.model.tolist()
