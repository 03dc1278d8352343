import io
from pathlib import Path

import pandas as pd
import pytest

import mosquito_lab as ml
from mosquito_lab.analysis.automatic import recognise

UNTIDY = Path(__file__).parent / "untidy"
EXAMINED = pd.read_csv(UNTIDY / "dyed-out-of-examined.csv")
CATCHES = EXAMINED.assign(undyed=EXAMINED.examined - EXAMINED.dyed).drop(columns="examined")
AGES = pd.read_csv(UNTIDY / "age-classes-as-columns.csv")
RATE, DEATH_RATE = [0.300, 0.250, 0.361], [0.111, 0.098, 0.126]
TEXTBOOK = {"method": "ml", "assumptions": "textbook"}  # which gave those limits


def quick(source, **options):
    """Fit a file, and see that its saved recipe gives the same with no question."""
    fit = ml.fit_dye_marking(source, **TEXTBOOK, **options)
    again = ml.analyse(source, recipe=fit.recipe.text().encode(), **TEXTBOOK)
    pd.testing.assert_frame_equal(again.summary(), fit.summary())
    assert not again.data.doubts
    return fit


def found(fit, quantity="control_feeding_rate"):
    row = fit.summary().query("quantity == @quantity").iloc[0]
    return [round(row[name], 3) for name in ("estimate", "lower", "upper")]


def asked(source, **options):
    with pytest.raises(ml.DataError) as caught:
        ml.fit_dye_marking(source, method="ml", **options)
    return caught.value.question


def dated(baited):
    dates = pd.Timestamp(baited) + pd.to_timedelta(CATCHES.day, "D")
    return CATCHES.drop(columns="day").assign(date=dates)


@pytest.mark.parametrize("path", sorted(UNTIDY.iterdir()), ids=lambda path: path.stem)
def test_dye_files_are_recognised_but_not_routine_dissections(path):
    assert ("dye" in recognise(path)) == (path.stem != "parous-and-nulliparous")


@pytest.mark.parametrize("name", ["dye-simulated", "mali-ages"])
def test_bundled_tables_draw_no_question(name):
    assert not quick(ml.example(name)).data.doubts


@pytest.mark.parametrize(
    ("source", "options"),
    [
        (UNTIDY / "dyed-out-of-examined.csv", {}),
        (UNTIDY / "dyed-out-of-examined.csv", {"columns": {"unmarked": "examined"}}),
        (UNTIDY / "headers-that-begin-with-a-number.csv", {}),
        (UNTIDY / "day-of-the-month.csv", {"baited_on": "2022-03-02"}),
        (EXAMINED.set_axis(["Bras", "Jours après appât", "Femelles colorées", "Femelles examinées"], axis=1), {}),
        (CATCHES.set_axis(["Zona", "Noche", "Hembras teñidas", "Hembras no teñidas"], axis=1), {}),
        (EXAMINED.assign(dyed=EXAMINED.dyed / 2).set_axis(["site", "dia", "% coradas", "Nº examinadas"], axis=1), {}),
        (CATCHES.assign(total=200, **{"% dyed": CATCHES.dyed / 2}), {}),
        (CATCHES.melt(["site", "day"], var_name="status", value_name="n"), {}),
        (CATCHES.assign(site="Kati", Intervention="no").rename(columns={"site": "Village"}), {}),
        (dated("2022-03-02").assign(**{"Date of baiting": "2022-03-02"}), {}),
        (pd.concat([CATCHES.assign(Sexe="femelle"), CATCHES.assign(Sexe="mâle", dyed=3)]), {}),
    ],
)
def test_every_layout_of_one_trial_gives_its_rate(source, options):
    fit = quick(source, **options)
    assert found(fit) == RATE
    assert found(fit, "dyed_share")[0] == 0.619
    assert fit.summary().quantity[0] == "control_feeding_rate"


def test_a_day_of_the_month_is_not_a_day_since_baiting():
    table = pd.read_csv(UNTIDY / "day-of-the-month.csv")
    french = table.rename(columns={"year": "Année", "month": "Mois", "day": "Jour"})
    beside_dates = dated("2022-03-02").assign(day=table.day)
    for source in (table, french, french.drop(columns="Année"), beside_dates):
        assert "2022-03-02" in asked(source).choices or "02/03" in asked(source).choices.values()
        assert found(quick(source, baited_on="2022-03-02")) == RATE
    early = CATCHES[:8]
    assert found(quick(early.assign(month=3), baited_on="counted")) == found(quick(early))


def test_days_that_start_late_are_doubted():
    table = CATCHES.assign(day=range(11, 21))
    assert [it.option for it in quick(table).data.doubts] == ["baited_on"]
    assert found(quick(table, baited_on="day-before"))[0] == 0.965


def test_a_recipe_does_not_carry_a_date_of_baiting_into_another_trial():
    recipe = quick(dated("2022-03-02")[:6], baited_on="2022-03-02").recipe
    assert found(ml.fit_dye_marking(dated("2022-03-02"), recipe=recipe, **TEXTBOOK)) == RATE
    assert asked(dated("2022-06-02"), recipe=recipe).option == "baited_on"
    assert found(quick(dated("2022-06-02"), recipe=recipe, baited_on="2022-06-02")) == RATE


def test_a_row_for_each_mosquito():
    table = pd.read_csv(UNTIDY / "dye-row-for-each-mosquito.csv")
    spanish = table.assign(dyed=table.dyed.map({0: "no", 1: "sí"}), sex=table.sex.map({"F": "hembra", "M": "macho"}))
    in_words = table.assign(dyed=table.dyed.map({0: "unstained", 1: "stained"})).rename(columns={"dyed": "result"})
    for source in (table, spanish.rename(columns={"dyed": "Teñida", "sex": "Sexo"}), in_words):
        assert quick(source).data.frame[["day", "marked", "unmarked"]].values.tolist() == [[1, 1, 2], [3, 2, 1]]


def test_marked_columns_of_sex_and_species_and_a_repeated_identifier():
    rows = [
        {"Grappe": f"g{at % 4}", "Code échantillon": 9000 + at, "Colorant": int(at % 5 == 0)}
        | {"Femelle": int(at < 200), "Mâle": int(at >= 200), "An. gambiae" if at < 100 else "An. funestus": 1}
        for at in (*range(220), 0, 5)
    ]
    fit = quick(pd.DataFrame(rows), control_site="all", baited_on="standing")
    shares = fit.summary().query("quantity == 'dyed_share'")
    assert dict(zip(shares.species, shares.estimate, strict=True)) == {"An. gambiae": 0.2, "An. funestus": 0.2}
    assert "40 of 200" in fit.data.description


def test_few_dyed_are_not_taken_for_single_mosquitoes():
    table = pd.DataFrame({"site": "control", "day": 1, "dyed": [0, 1, 1, 0], "Anzahl": [20, 25, 31, 24]})
    assert list(asked(table).choices) == ["Anzahl", "none"]
    assert asked(table, examined_column="Anzahl").option == "dyed_is"
    assert found(quick(table, examined_column="Anzahl", dyed_is="count"), "dyed_share")[0] == 0.02
    assert found(quick(table, examined_column="none"), "dyed_share")[0] == 0.5


def test_of_two_totals_the_user_chooses():
    table = EXAMINED.rename(columns={"examined": "total sampled", "dyed": "females ASB positive"})
    table = table.assign(**{"total caught": 300, "males ASB positive": 2})
    assert list(asked(table).choices) == ["total sampled", "total caught", "none"]
    assert found(quick(table, examined_column="total sampled")) == RATE


def test_all_villages_may_be_controls():
    path = UNTIDY / "all-villages-are-controls.csv"
    assert "all" in asked(path).choices
    assert found(quick(path, control_site="all"))[0] == pytest.approx(0.3, abs=0.005)
    assert list(quick(path, control_site="all").data.clusters) == ["village"]
    assert quick(path, control_site="North, East").data.frame.site.value_counts()["control"] == 8


def test_a_stray_series_is_named_and_the_rest_is_fitted():
    fit = quick(UNTIDY / "one-stray-series.csv")
    assert (fit.summary().series[0], found(fit)[0]) == ("Trial A", 0.301)
    assert '"Trail A" has a single night' in fit.warnings[0]
    empty = quick(pd.concat([CATCHES.assign(espèce="a", dyed=0, undyed=0), CATCHES.assign(espèce="b")]))
    assert (found(empty), '"a" was left out' in empty.warnings[0]) == (RATE, True)


def long_ages(*classes):
    return AGES.set_axis(["site", "day", *classes], axis=1).melt(["site", "day"], var_name="Parité", value_name="n")


@pytest.mark.parametrize(
    "source",
    [
        UNTIDY / "age-classes-as-columns.csv",
        UNTIDY / "age-classes-in-words.csv",
        UNTIDY / "last-age-class-unmarked.csv",
        AGES.set_axis(["site", "dia", "Nulíparas", "1 ciclo", "2 ciclos", "3 ciclos", "4 o más"], axis=1),
        AGES.assign(total=160, parous=160 - AGES["0"]),
        long_ages("nullipares", "unipares", "bipares", "tripares", "plus de 3"),
        long_ages(0, 1, 2, 3, "4+").pipe(lambda it: it.loc[it.index.repeat(it.n)]).drop(columns="n"),
    ],
)
def test_every_layout_of_one_age_table_gives_its_rates(source):
    fit = quick(source)
    assert (found(fit, "adult_death_rate"), found(fit, "treated_feeding_rate")[0]) == (DEATH_RATE, 0.329)


def test_an_unmarked_last_class_is_questioned():
    path = UNTIDY / "last-age-class-unmarked.csv"
    assert [(it.option, it.default) for it in quick(path).data.doubts] == [("last_class", "open")]
    assert found(quick(path, last_class="exact"), "adult_death_rate") == [0.163, 0.146, 0.182]


def test_parous_and_nulliparous_alone_get_no_number():
    with pytest.raises(ml.DataError, match="names no bait"):
        ml.fit_dye_marking(UNTIDY / "parous-and-nulliparous.csv")


def test_an_age_table_is_used_from_a_second_file_and_offered_from_a_second_sheet():
    together = ml.fit_dye_marking(CATCHES, ages=AGES, **TEXTBOOK).summary()
    files = [table.to_csv(index=False).encode() for table in (AGES, CATCHES)]
    pd.testing.assert_frame_equal(quick(files).summary(), together)
    with pd.ExcelWriter(content := io.BytesIO()) as book:
        AGES.to_excel(book, sheet_name="Dissections", index=False)
        CATCHES.to_excel(book, sheet_name="Traps", index=False)
    alone = quick(content.getvalue())
    assert (found(alone), [it.option for it in alone.data.doubts]) == (RATE, ["age_table"])
    pd.testing.assert_frame_equal(quick(content.getvalue(), age_table="use").summary(), together)
