import io

import numpy as np
import pandas as pd
import pytest

import mosquito_lab as ml

ALIVE = pd.read_csv(io.BytesIO(ml.example("survival-simulated")))
CAGES = ["treatment", "cage"]
DEATHS = ALIVE.assign(
    dead=-ALIVE.groupby(CAGES).alive.diff().fillna(0).astype(int), exposed=ALIVE.groupby(CAGES).alive.transform("first")
).drop(columns="alive")
EVENTS = pd.concat(
    [
        DEATHS.rename(columns={"dead": "count"}).drop(columns="exposed").assign(censored=0),
        ALIVE[ALIVE.day == 14].rename(columns={"alive": "count"}).assign(censored=1),
    ],
    ignore_index=True,
).sort_values(CAGES, key=lambda column: pd.factorize(column)[0], kind="stable")
EACH = EVENTS.loc[EVENTS.index.repeat(EVENTS["count"])].drop(columns="count").reset_index(drop=True)
CUMULATIVE = DEATHS.assign(dead=DEATHS.groupby(CAGES).dead.cumsum())


def wide(frame, column):
    names = frame.treatment + " " + frame.cage.astype(str)
    return frame.assign(name=names).pivot(index="day", columns="name", values=column)[names.unique()].reset_index()


CLOSED = pd.concat([wide(DEATHS, "dead"), wide(ALIVE, "alive")[-1:].assign(day="Alive")])


def row(fit, **labels):
    summary = fit.summary()
    found = summary[(summary[list(labels)] == pd.Series(labels)).all(axis=1)].set_index("quantity").estimate
    names = [
        "mosquitoes",
        "median_days",
        "transmission_reduction",
        "selection_coefficient",
        "transmission_reduction_zero_tail",
    ]
    return found.reindex(names).tolist()


def test_worked_rates_of_a_published_isolate():
    fit = ml.fit_survival(ml.example("fungus-ma07"))
    expected = [
        0.0167,
        0.0202,
        0.0346,
        0.2232,
        0.3232,
        0.384,
        0.4089,
        0.3504,
        0.2634,
        0.1209,
        0.0967,
        0.0545,
        0.2924,
        0.2686,
        0.2052,
    ]
    assert fit.daily_rates.rate.round(4).tolist() == expected
    assert row(fit, treatment="Ma07") == pytest.approx([279, 6, 0.9418, 0.3796, 0.9203], abs=5e-5)
    assert float(fit.model().simulate().transmission_reduction) == pytest.approx(0.9418, abs=5e-5)
    assert fit.curves.query("treatment == 'Ma07'").survival.iloc[-1] == pytest.approx(12 / 279)


@pytest.mark.slow
def test_the_blanford_file_unedited(field_file):
    fit = ml.fit_survival(field_file("blanford_data_raw.txt"), assumptions="textbook")
    signed = ml.fit_survival(field_file("blanford_data_raw.txt"))
    for treatment, expected in {
        "Bb01": [420, 6, 0.9798, 0.3614, 0.9777],
        "Bb06": [163, 11, 0.7844, 0.1627, 0.6878],
        "Ma07": [279, 6, 0.9418, 0.3796, 0.9203],
        "If01": [240, np.nan, 0.1344, 0.0347, 0.1007],
    }.items():
        assert row(fit, treatment=treatment) == pytest.approx(expected, abs=5e-5, nan_ok=True)
        assert row(signed, treatment=treatment) == pytest.approx(expected, abs=0.01, nan_ok=True)
    assert signed.screening.set_index("treatment").verdict[["Bb01", "Ma01"]].tolist() == ["lowers", "unclear"]
    assert len(fit.ranking()) == 17
    assert fit.ranking().transmission_reduction.is_monotonic_decreasing
    assert any("If01: the median was not reached" in warning for warning in fit.warnings)


def test_the_bilgo_workbook_unedited(field_file):
    fit = ml.fit_survival(field_file("Improved efficacy datasets.xls"), sheet="Mortality.csv")
    species = next(name for name in fit.summary().species if "col" in name)
    assert row(fit, species=species, treatment="RFP") == pytest.approx([85, 6.5, 0.9794, 0.3394, 0.9742], abs=5e-5)
    assert row(fit, species=species, treatment="Hybrid") == pytest.approx([80, 4, 0.9903, 0.4834, 0.9844], abs=5e-5)


@pytest.mark.parametrize(
    ("table", "question", "answer"),
    [
        (DEATHS, None, None),
        (EVENTS, None, None),
        (EACH, None, None),
        (EACH.assign(dead=1 - EACH.censored).drop(columns="censored"), None, None),
        (EACH.assign(status=np.where(EACH.censored, "Alive", "dead")).drop(columns="censored"), None, None),
        (CUMULATIVE, None, None),
        (CLOSED, None, None),
        (EACH.rename(columns={"censored": "status"}), None, None),
        (ALIVE.rename(columns={"alive": "n"}), "counts", "alive"),
        (wide(ALIVE, "alive"), "counts", "alive"),
    ],
)
def test_every_layout_gives_the_same_answer_and_an_open_one_asks(table, question, answer):
    if question:
        with pytest.raises(ml.DataError) as caught:
            ml.fit_survival(table)
        assert (caught.value.question.option, answer in caught.value.question.choices) == (question, True)
    fit = ml.fit_survival(table, **({question: answer} if question else {}))
    pd.testing.assert_frame_equal(fit.summary(), ml.fit_survival(ALIVE).summary(), check_dtype=False)


@pytest.mark.parametrize(
    ("table", "option"),
    [
        (DEATHS.drop(columns="exposed"), "survivors"),
        (CUMULATIVE.drop(columns="exposed"), "counts"),
        (CLOSED.drop(columns=["control 2", "control 3", "control 4"]), "numbered_columns"),
        (ALIVE.replace("Simulated slow", "oil control"), "control_label"),
    ],
)
def test_other_open_questions(table, option):
    with pytest.raises(ml.DataError) as caught:
        ml.fit_survival(table)
    assert caught.value.question.option == option


def test_isolates_with_numbers_in_their_names_are_not_taken_for_cages():
    table = CLOSED[["day", "control 1", "Simulated fast 1", "Simulated slow 1"]].set_axis(
        ["day", "Control", "Bb01", "Bb02"], axis=1
    )
    assert ml.fit_survival(table).ranking().treatment.tolist() == ["Bb01", "Bb02"]


def test_each_block_uses_its_own_control():
    harsh = ALIVE.assign(block="harsh")[ALIVE.treatment != "control"].replace("Simulated fast", "control")
    fit = ml.fit_survival(pd.concat([ALIVE.assign(block="mild"), harsh]), by="treatment")
    assert (
        row(fit, block="harsh", treatment="Simulated slow")[2]
        < 0.5
        < row(fit, block="mild", treatment="Simulated slow")[2]
    )


def test_plain_statements():
    alone = ml.fit_survival(ALIVE[ALIVE.treatment != "control"])
    assert any("no control group" in warning for warning in alone.warnings)
    assert set(alone.summary().quantity) == {"median_days", "mosquitoes"}
    assert len(ml.fit_survival(ALIVE.replace("control", "oil"), control_label="Oil").ranking()) == 2
    with pytest.raises(ml.DataError, match=r"row 7.*cannot rise"):
        ml.fit_survival(ALIVE.assign(alive=ALIVE.alive.where(ALIVE.index != 5, 60)))


@pytest.mark.slow
def test_intervals_over_cages_cover_the_truth():
    truth, random, hits = (
        ml.FeedingCycle(initiation_day=6, fungal_death_rate=0.2).simulate(),
        np.random.default_rng(0),
        [],
    )
    for _ in range(40):
        rows = []
        for treatment, cage in np.ndindex(2, 4):
            alive = 60
            for day in range(15):
                rows.append((("control", "fungus")[treatment], cage, day, alive))
                alive = random.binomial(alive, np.exp(-0.02 - 0.2 * treatment * (day + 1 >= 6)))
        found = ml.fit_survival(pd.DataFrame(rows, columns=ALIVE.columns)).summary().set_index("quantity")
        hits += [
            found.lower[name] <= truth[name] <= found.upper[name]
            for name in ("transmission_reduction", "selection_coefficient")
        ]
    assert np.mean(hits) >= 0.9
