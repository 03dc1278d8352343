"""Surveys as people really keep them. The right results of the files in ``untidy`` were worked out separately."""

import io
from pathlib import Path

import pandas as pd
import pytest

import mosquito_lab as ml
from mosquito_lab.analysis.automatic import recognise
from mosquito_lab.panels.topics.biting.findings import biting_findings

BASE = (0.7771, 0.6232, 46.2)
TWO_HOUSES = (0.8093, 0.6750, 54.0)


def untidy(number):
    return next((Path(__file__).parent / "untidy").glob(f"{number:02d}-*"))


def fitted(source, **options):
    """Fit a file, and check that its recipe alone gives the same result and asks nothing."""
    fit = ml.fit_biting(source, **options)
    again = ml.fit_biting(source, recipe=fit.recipe.text().encode(), behaviour=options.get("behaviour"))
    pd.testing.assert_frame_equal(again.summary(), fit.summary())
    assert not again.data.doubts
    return fit


def values(table, quantity):
    return table.estimate[table.quantity == quantity].tolist()


def results(fit):
    names = ("indoor_share", "crude_indoor_share", "bites_per_night")
    return [it for series in zip(*(values(fit.summary(), name) for name in names), strict=True) for it in series]


def about(*expected):
    return pytest.approx(list(expected), abs=1e-4)


def said(sentences, text):
    return any(text in sentence for sentence in sentences)


def asked(source, **options):
    with pytest.raises(ml.DataError) as caught:
        ml.fit_biting(source, **options)
    return caught.value.question


@pytest.fixture
def night():
    table = pd.read_csv(untidy(8))
    return table.assign(people_indoors=(1 - table.pop("people_outdoors")).round(2))


@pytest.fixture
def long(night):
    return night.melt(["hour", "people_indoors"], var_name="place", value_name="count")


@pytest.mark.parametrize(
    ("number", "expected"),
    [
        *((number, BASE) for number in (1, 8, 11, 14, 15, 16, 18, 20, 21, 32, 35, 37, 38, 39)),
        (2, (0.75, 0.6667, 4.0)),
        (3, TWO_HOUSES),
        (24, TWO_HOUSES),
        (6, (*BASE, 0.2626, 0.1692, 29.7)),
        (9, (0.7839, 0.6341, 54.6)),
        (19, (*BASE, 0.6886, 0.3768, 22.8)),
        (22, (0.7226, 0.5873, 41.1)),
    ],
)
def test_right_results_unaided(number, expected):
    fit = fitted(untidy(number))
    assert results(fit) == about(*expected)
    assert len(fit.warnings) == {2: 1, 3: 2, 37: 1}.get(
        number, 0
    )  # few mosquitoes; few nights, and people; a third place
    assert not fit.data.doubts
    assert "biting" in recognise(untidy(number))


def test_what_is_said_of_other_files():
    assert fitted(untidy(5)).summary().iloc[0, 1:4].tolist() == pytest.approx([0.8401, 0.617, 0.945], abs=1e-3)
    assert said(fitted(untidy(7)).warnings, "each add up to 1")
    assert said(fitted(untidy(24)).notes, 'averaged over "house"')
    assert list(fitted(untidy(3)).data.clusters) == ["compound", "night"]
    assert said(fitted(untidy(37)).warnings, "cattle shed")
    assert fitted(untidy(35)).summary().site.unique().tolist() == ["Bélé"]
    assert fitted(untidy(40)).summary().site.unique().tolist() == ["Riverside"]
    assert results(fitted(untidy(8), columns={"people_indoors": "people_outdoors"})) == about(*BASE)
    assert results(fitted(untidy(20), columns={"outdoor_bites": "count"})) == about(*BASE)
    assert list(asked(untidy(33)).choices) == ["agam_f", "none"]
    assert results(fitted(untidy(33), bites_column="agam_f")) == about(1.8 / 9.6, 4 / 17, 9.6)
    with pytest.raises(ml.DataError, match=r"No sheet has the columns.*sheet="):
        ml.fit_biting(untidy(34))
    with pytest.raises(ml.DataError, match="together with the file of catches"):
        ml.fit_biting(untidy(23))


def test_catches_alone():
    fit = fitted(untidy(13))
    assert fit.summary().estimate.tolist() == about(0.6232, 69, 43, 26, 0, 1)
    assert fit.hourly.indoor_bites.tolist() == [1, 1, 2, 4, 6, 8, 8, 6, 4, 2, 1]
    assert said(fit.warnings, "add where people were")
    with pytest.raises(ml.DataError, match="add where people were"):
        fit.model()
    found = biting_findings(fit)
    assert (found.number, found.facts["Peak of the catch"]) == ("62.3%", "00:00 to 01:00")
    assert sum(it.values["y"].sum() for it in found.charts[0].series) == pytest.approx(1)


def test_catches_at_one_place_give_a_curve_and_no_share(night):
    assert asked(night[["hour", "outdoor"]]).option == "indoor_bites_column"
    fit = fitted(night[["hour", "outdoor"]], indoor_bites_column="none")
    assert biting_findings(fit).number == "20:00 to 21:00"
    assert pd.isna(values(fit.summary(), "crude_indoor_share")).all()


def test_an_unnamed_share_is_asked_about_but_the_share_in_bed_is_not_offered(night):
    (doubt,) = ml.fit_biting(
        night.rename(columns={"people_indoors": "zz"}).assign(bed=night.people_indoors)
    ).data.doubts
    assert (doubt.option, list(doubt.choices)) == ("people_indoors_column", ["zz", "none"])


def test_places_in_a_code_or_in_marks(long):
    inside = long.pop("place") == "indoor"
    coded = long.assign(Lugar=inside.map({True: 2, False: 1}))
    assert asked(coded).option == "indoors_is"
    assert results(fitted(coded, indoors_is=2)) == about(*BASE)
    assert results(fitted(long.assign(Extérieur=inside.map({True: "non", False: "oui"})))) == about(*BASE)
    assert results(fitted(long.assign(Dentro=inside * 1, Fora=~inside * 1))) == about(*BASE)
    marks = long.assign(Dentro=inside.map({True: "x"}), Fora=inside.map({False: "x"}))
    assert results(fitted(marks)) == about(*BASE)


def test_species_and_place_in_each_header(night):
    table = pd.DataFrame(
        {"HeureDeCapture": night.hour, "Personnes à l'extérieur (%)": 100 - 100 * night.people_indoors}
    )
    table["An. gambiae int"], table["An. gambiae ext"] = night.indoor, night.outdoor
    assert results(fitted(table)) == about(*BASE)
    table["An. nili int"], table["An. nili ext"] = night.outdoor, night.indoor
    assert results(fitted(table)) == about(*BASE, 0.6886, 0.3768, 22.8)


def test_males_and_totals_are_no_series(long):
    table = long.assign(AnophelesF=long.pop("count"), CulexF=1, AnophelesM=3).eval("Total = AnophelesF + CulexF")
    fit = fitted(table)
    assert fit.summary().species.unique().tolist() == ["AnophelesF", "CulexF"]
    assert results(fit)[:3] == about(*BASE)


def test_hours_across_with_a_row_for_each_place(long):
    table = long.assign(hour=long.hour.map("{}h".format)).pivot(index="place", columns="hour", values="count")
    fit = fitted(table.assign(Total=table.sum(axis=1)).reset_index())
    assert fit.summary().estimate.tolist()[:2] == about(0.6232, 69)


def test_a_night_without_a_species_counts_as_none_of_it():
    rows = "1,gambiae,21,int\n1,gambiae,21,int\n1,funestus,21,ext\n2,gambiae,22,ext\n2,gambiae,21,int\n"
    fit = fitted(f"Nuit,Espèce,Heure,Lieu\n{rows}".encode())
    assert fit.hourly[["indoor_bites", "outdoor_bites"]].to_numpy().tolist() == [[1.5, 0], [0, 0.5], [0, 0.5]]
    assert values(fit.catches, "mosquitoes") == [4, 1]


def test_starts_and_ends_that_differ_between_places():
    """Indoors 18 × 0.9; outdoors 6 × 0.8 + 3 × 0.1. The hour outdoors before 19:00 has nothing to compare with."""
    rows = "dentro,19:00,01:00,18,0.9\nfora,18:00,19:00,50,0\nfora,19:00,22:00,6,0.2\nfora,22:00,01:00,3,0.9\n"
    fit = fitted(f"Local,Início,Fim,Capturados,people_indoors\n{rows}".encode())
    assert results(fit) == about(16.2 / 21.3, 18 / 27, 21.3)
    assert fit.hourly.outdoor_bites.tolist() == about(2, 2, 2, 1, 1, 1)
    assert said(fit.warnings, "only one place was sampled")


def test_a_whole_night_among_hours_is_a_total(night):
    total = pd.DataFrame([{"hour": "19-06", "indoor": 43, "outdoor": 26, "people_indoors": 0.7}])
    fit = fitted(pd.concat([night, total]))
    assert results(fit) == about(*BASE)
    assert said(fit.warnings, "row 13 as a total")


def test_the_peak_of_long_periods_is_a_whole_period():
    found = biting_findings(fitted(untidy(9)))
    assert found.facts["Peak of the catch"] == "00:00 to 02:00"
    assert "spread evenly" in found.detail


def test_each_persons_times():
    fit = fitted(untidy(13), behaviour=untidy(23))
    assert fit.hourly.people_indoors.tolist()[:4] == [0.25, 0.5, 0.75, 1]
    assert fit.hourly.people_in_bed.tolist()[1:5] == [0, 0.25, 0.75, 1]
    no_exit = pd.read_csv(untidy(23)).drop(columns="went outdoors")
    assert said(ml.fit_biting(untidy(13), behaviour=no_exit).warnings, "one morning time")
    french = "Heure de rentrée;Heure du coucher;Heure du lever;Heure de sortie\n19h30;21h;5h;6h\n20h;22h;5h;6h\n"
    fit = fitted([untidy(13), (french + "20h30;22h;6h;6h30\n8h;21h;5h;6h\n").encode()])
    assert fit.hourly.people_indoors.tolist()[:3] == about(1 / 6, 2.5 / 3, 1)
    assert said(fit.warnings, "Left out row 5")


def test_shares_from_a_second_file(night):
    catches = night.drop(columns="people_indoors")
    people = pd.DataFrame({"Hora": night.hour.map("{}:00".format), "Fuera (%)": 100 - 100 * night.people_indoors})
    assert results(fitted(catches, behaviour=people)) == about(*BASE)
    assert results(fitted([people, catches])) == about(*BASE)
    assert results(fitted(night.assign(people_indoors=1), behaviour=people)) == about(*BASE)
    with pytest.raises(ml.DataError, match="One more sheet or file is needed"):
        ml.fit_biting(catches, recipe=ml.fit_biting(catches, behaviour=people).recipe)
    with pytest.raises(ml.DataError, match="does not say where people were"):
        ml.fit_biting(catches, behaviour=people[["Hora"]])
    people.loc[3, "Fuera (%)"] = 140
    with pytest.raises(ml.DataError, match=r'"Fuera \(%\)", row 5 \("the second file"\)'):
        ml.fit_biting(catches, behaviour=people)


def test_hourly_shares_are_averaged_over_a_longer_catch():
    catches = b"hour,in,out\n20-22,10,10\n22-23,4,4\n"
    fit = fitted(catches, behaviour=b"time,indoors\n20:00,20%\n21:00,60%\n22:00,100%\n")
    assert results(fit) == about(8 / 14, 0.5, 14)


def test_each_site_takes_its_own_people(night):
    both = pd.concat([night.assign(village="North"), night.assign(village="South", people_indoors=1)])
    catches = pd.concat([both, night.assign(village="East")]).drop(columns="people_indoors")
    fit = fitted(catches, behaviour=both[["village", "hour", "people_indoors"]].rename(columns={"village": "Site"}))
    assert values(fit.summary(), "indoor_share")[:2] == about(0.7771, 1)
    assert biting_findings(fit, None, "East").words == "of the catch was made indoors in East"
    with pytest.raises(ml.DataError, match="where people were"):
        fit.model("East")


def test_a_chosen_sheet_still_finds_the_people(night):
    content = io.BytesIO()
    with pd.ExcelWriter(content) as book:
        for name in ("2021", "2022"):
            night[["hour", "indoor", "outdoor"]].to_excel(book, sheet_name=name, index=False)
        night[["hour", "people_indoors"]].to_excel(book, sheet_name="Gens", index=False)
    assert list(asked(content.getvalue()).choices)[:2] == ["2021", "2022"]
    assert results(fitted(content.getvalue(), sheet="2022")) == about(*BASE)


def test_a_column_that_changes_the_indoor_share_is_asked_about(night):
    rows = [night.assign(night=n, trap="A") for n in range(4)]
    rows += [night.assign(night=n, trap="B", indoor=night.outdoor, outdoor=3 * night.indoor) for n in range(4)]
    assert [it.option for it in ml.fit_biting(pd.concat(rows)).data.doubts] == ["use_trap"]


def test_the_exposure_left_for_a_net_user():
    """Monroe's P* is 0.8 × 0.41711, and the indoor share of what is left is (0.51186 - P*) / (1 - P*)."""
    fit = ml.fit_biting(ml.example("dar-es-salaam"), net_protection=0.8)
    bites = values(fit.summary(), "bites_per_night")[0]
    assert fit.summary().estimate.tolist()[-3:] == pytest.approx([0.66631, 0.26740, 0.66631 * bites], rel=1e-4)
    assert "assumed to stop 80" in fit.method
    assert values(ml.fit_biting(ml.example("dar-es-salaam")).net_user, "net_user_exposure") == about(0.6246)
    with pytest.raises(ValueError, match="net_protection"):
        ml.fit_biting(ml.example("dar-es-salaam"), net_protection=90)


def test_tanzanian_landing_catches(field_file):
    alone = ml.fit_biting(field_file("namango_biting.csv"), indoors_is=1).catches
    assert (values(alone, "caught_indoors"), values(alone, "caught_outdoors")) == ([809, 4219], [1118, 4057])
    files, answers = [field_file("1biting_data.dta"), field_file("3human_behaviour_ests.dta")], {}
    for answer in ("1", "outdooro6", "inbedo6"):
        answers[asked(files, **answers).option] = answer
    fit = fitted(files, **answers)
    assert values(fit.summary(), "indoor_share") == about(0.6446, 0.7857)
    assert not fit.data.doubts
