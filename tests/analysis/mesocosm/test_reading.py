import io
from pathlib import Path

import pandas as pd
import pytest

import mosquito_lab as ml
from mosquito_lab.analysis.automatic import recognise

TABLE = pd.read_csv(io.BytesIO(ml.example("mesocosm-simulated"))).drop(columns="series")
TWICE_A_WEEK = Path(__file__).parent / "untidy" / "cages-counted-twice-a-week.csv"
FRENCH = ["N° de la chambre", "Semaine de suivi", "Moustiquaire posée", "Bovins ivermectine", "Persiennes posées"]


def read(source, **options):
    return ml.fit_mesocosm(source, method="prior", **options)


@pytest.mark.parametrize(
    "table",
    [
        TABLE,
        TABLE.set_axis([*FRENCH, "Larves comptées", "Adultes capturés"], axis=1),
        TABLE.assign(week=TABLE.week * 7).rename(columns={"week": "Día"}),
        TABLE.melt(list(TABLE)[:5], var_name="stage", value_name="count"),
    ],
)
def test_every_layout_gives_the_same_counts_and_so_does_its_recipe(table):
    fit = read(table)
    assert not fit.data.doubts
    assert "There are 9 chambers" in fit.data.description
    for states in (fit.states, read(table, recipe=fit.recipe.text().encode()).states):
        pd.testing.assert_frame_equal(states, read(TABLE).states)


@pytest.mark.parametrize("source", [TWICE_A_WEEK, TABLE.drop(columns="larvae"), b"Jaula,Dia,Adultos\nA,0,5\nA,3,8\n"])
def test_other_experiments_are_told_what_the_model_needs(source):
    assert "mesocosm" in recognise(source)
    with pytest.raises(ml.DataError, match="needs weekly counts of both larvae and adults"):
        read(source)


def test_a_label_that_explains_the_catches_is_asked_about():
    table = pd.concat([TABLE, ml.Mesocosm().experiment(5).assign(chamber=lambda it: it.chamber + 9)], ignore_index=True)
    warm = table.chamber > 9
    table = table.assign(room=warm.map({True: "warm", False: "cool"}))
    assert not read(table).data.doubts
    table = table.assign(adults=table.adults.mask(warm, table.adults * 5))
    assert [it.option for it in read(table).data.doubts] == ["use_room"]


def test_the_weeks_of_a_lone_chamber_are_not_taken_for_row_numbers():
    fit = ml.fit_mesocosm(ml.Mesocosm().experiment().query("chamber == 4"), method="prior")
    assert fit.states.week.max() == 40
