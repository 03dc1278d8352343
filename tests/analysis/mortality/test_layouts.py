"""Invented files in the layouts that laboratories use. The textbook's values were computed in R, or by hand."""

from pathlib import Path

import pytest

import mosquito_lab as ml
from tests.data.reading import asked, estimates, limits, lines, replayed, said

UNTIDY = Path(__file__).with_name("untidy")
STANDARD = [2.662, 2.131, 3.311]


def fit(source, kind="bioassay", **options):
    source = lines(source) if "|" in source else UNTIDY / source
    settings = {name: it for name, it in options.items() if name in ("control", "heterogeneity_p")}
    found = ml.analyse(source, kind=kind, assumptions="textbook", **options)
    return replayed(found, source, assumptions="textbook", **settings)


def near(*values):
    return pytest.approx(values, rel=6e-4)


@pytest.mark.parametrize(
    "source",
    [
        *(f"header-{name}.csv" for name in ("tot", "subjects", "mortality-count", "plural")),
        "alive-and-total.csv",
        "not-recorded.csv",
        "negative-as-control.csv",
        "DosisAplicada,TotalLarvas,LarvasMuertas|1,25,2|2,25,9|4,25,17|8,25,24",
        "conc_final,nb_exposes_j0,survivantes_24h|1,25,23|2,25,16|4,25,8|8,25,1",
        "dose,testadas,sobrevivência (%)|1,25,92|2,25,64|4,25,32|8,25,4",
        "dose,n,% morts|1,25,8|2,25,36|4,25,68|8,25,96|Total,100,208",
        "dose,n,prop_dead|1,25,0.08|2,25,0.36|4,25,0.68|8,25,0.96",
        "produit,testés,morts|Témoin,25,0|Bti 1 mg/L,25,2|Bti 2 mg/L,25,9|Bti 4 mg/L,25,17|Bti 8 mg/L,25,24",
        "dose,measure,value|1,exposed,25|1,dead,2|2,exposed,25|2,dead,9|4,exposed,25|4,dead,17|8,exposed,25|8,dead,24",
        "dose,estado,n|1,muerto,2|1,vivo,23|2,muerto,9|2,vivo,16|4,muerto,17|4,vivo,8|8,muerto,24|8,vivo,1",
    ],
)
def test_the_standard_line_in_any_layout(source):
    found = fit(source, kind=None)
    assert limits(found, "ld50") == near(*STANDARD)
    assert found.data.doubts == []


@pytest.mark.parametrize(
    ("source", "options", "days"),
    [
        ("cone-control-in-other-column.csv", {}, (162.7, 136.5, 182.0)),
        ("cone-control-in-treatment-column.csv", {}, (162.7, 136.5, 182.0)),
        (
            "zz,mois,testés,morts|P,1,40,40|Mur témoin,1,40,1|P,3,40,38|Mur témoin,3,40,0|P,5,40,33|P,7,40,22",
            {},
            (162.7, 136.5, 182.0),
        ),
        (
            "mes,expuestos,muertos,testigo expuestos,testigo muertos"
            "|1,40,40,40,1|3,40,38,40,0|5,40,33,40,1|7,40,22,40,1",
            {},
            (162.7, 136.5, 182.0),
        ),
        ("MonthsPostSpray,Tested,Mortality %|1,40,100|3,40,95|5,40,82.5|7,40,55", {}, (162.7, 136.5, 182.0)),
        ("numbered-cones.csv", {}, (168.3, 132.8, 198.4)),
        ("numbered-cones.csv", {"columns": {"dead": "dead_1", "exposed": "exposed_1"}}, (168.3, 132.8, 198.4)),
        ("label-spacing.csv", {}, (117.8, 90.9, 137.5)),
        ("cone-month-names.csv", {}, (39.53, 27.32, 48.01)),
        ("cone-month-names.csv", {"columns": {"day": "days_since_coating"}}, (39.53, 27.32, 48.01)),
        ("cone-two-dates.csv", {}, (135.2, 104.2, 156.2)),
        (
            "borrifação,leitura,expostos,vivos|15/01/22,14/02/22,40,1|15/01/22,15/04/22,40,4|15/01/22,14/06/22,40,10"
            "|15/01/22,13/08/22,40,21",
            {},
            (135.2, 104.2, 156.2),
        ),
    ],
)
def test_cone_tests_in_any_layout(source, options, days):
    found = fit(source, None, **options)
    assert (found.recipe.kind, limits(found, "effective_days")) == ("cone", near(*days))


@pytest.mark.parametrize(
    "source",
    [
        "control-blank-dose.csv",
        "control-with-dose-filled-down.csv",
        "control-in-side-columns.csv",
        "produit,dose,testés,morts|deltaméthrine,0.05,100,91|huile,,50,8",
        "tubo,dosis,expuestos,muertos|prueba,0.05,100,91|Testigo 1,0.05,50,8",
        "dose,mortos,vivos,controle mortos,controle vivos|0.05,91,9,8,42",
    ],
)
def test_a_control_is_found_wherever_it_is_named(source):
    found = fit(source)
    assert estimates(found, "mortality") == near(0.8929)
    assert found.lines.who_class.tolist() == ["confirmed resistance"]
    assert said(found.notes, "Control mortality was 16%")


def test_a_strain_called_control_keeps_its_curve_and_a_remark_names_no_control():
    rows = "1,25,2|{0},2,25,9|{0},4,25,17|{0},8,25,24"
    found = fit(f"strain,dose,n,dead|Control,{rows.format('Control')}|Field,{rows.format('Field')}")
    assert estimates(found, "ld50") == near(2.662, 2.662)
    remarked = fit("dose,n,dead,notes|1,25,2,control was late|2,25,9,|4,25,17,|8,25,24,")
    assert limits(remarked, "ld50") == near(*STANDARD)


@pytest.mark.parametrize(
    ("source", "mortalities", "classed"),
    [
        ("synergist-column.csv", (0.42, 0.99), 1),
        ("synergist-blank-dose.csv", (0.42, 0.99), 1),
        ("inseticida,sinergista usado,dose,n,mortos|P,não,0.75,100,42|P,sim,0.75,100,99", (0.42, 0.99), 1),
        ("prefixed-insecticide.csv", (0.6, 0.75, 0.92), 3),
        ("NomDuProduit,conc,n,morts|D,0.05,100,60|P,0.75,100,75|DDT,4,100,92", (0.6, 0.75, 0.92), 3),
        ("intensity.csv", (0.4, 0.85, 0.99), 1),
        ("doses-in-two-units.csv", (0.71, 0.64), 2),
        ("places-pooled.csv", (1, 0.998, 0.82), 3),
        ("no-dose.csv", (0.64,), 1),
        ("knockdown-wide.csv", (0.88,), 1),
        ("knockdown-long.csv", (0.04, 0.24, 0.56, 0.84, 1), 0),
        ("dose,n,morts 24h,morts 48h,morts 72h|1,100,50,70,90", (0.5, 0.7, 0.9), 1),
    ],
)
def test_different_tests_are_never_added_up(source, mortalities, classed):
    found = fit(source)
    assert estimates(found, "mortality") == near(*mortalities)
    assert (~found.lines.who_class.str.startswith("no class")).sum() == classed


@pytest.mark.parametrize(
    "source",
    [
        "repeated-readings.csv",
        "dose,n,muertos_24,muertos_48|1,25,1,6|2,25,5,14|4,25,12,21|8,25,20,25",
        "dose,q,n,dead|1,1,25,1|1,2,25,6|2,1,25,5|2,2,25,14|4,1,25,12|4,2,25,21|8,1,25,20|8,2,25,25",
    ],
)
def test_the_same_insects_read_again_are_kept_apart(source):
    assert estimates(fit(source, **({"dose_column": "dose"} if ",q," in source else {})), "ld50") == near(4.075, 1.751)


def test_times_of_the_same_insects_are_refused_as_doses():
    with pytest.raises(ml.DataError, match="same insects were counted again"):
        fit("knockdown-long.csv", columns={"dose": "time (min)"})


def test_two_columns_of_doses_draw_a_question_and_the_nominal_zero_marks_the_control():
    found = fit("nominal-and-measured-dose.csv")
    assert estimates(found, "ld50") == near(2.529)
    assert [list(it.choices)[:2] for it in found.data.doubts] == [["dose", "nominal_dose"]]
    assert said(found.warnings, '--column dose="nominal_dose"')
    assert estimates(fit("nominal-and-measured-dose.csv", dose_column="dose"), "ld50") == near(2.529)


@pytest.mark.parametrize(
    ("source", "answer"),
    [
        ("two-sets-of-counts.csv", "tube_dead"),
        ("conc,case total,case morts,tubes testés,tubes morts|1,9,7,100,35", "tubes morts"),
    ],
)
def test_two_sets_of_counts_draw_one_question(source, answer):
    question = asked(fit, source)
    assert answer in question.choices
    assert estimates(fit(source, **{question.option: answer}), "mortality") == near(0.35)


@pytest.mark.parametrize("options", [{}, {"columns": {"dead": "mortality (%)"}}])
def test_percentages_with_their_numbers(options):
    found = fit("percent-with-n.csv", **options)
    assert (found.data.frame.dead.tolist(), limits(found, "ld50")) == ([3, 13, 28, 39], near(2.665, 2.263, 3.132))
    assert limits(fit("percent-chosen-as-dead.csv", **options), "ld50") == near(2.582, 2.364, 2.817)


def test_survivors_chosen_as_the_dead_are_worked_out_instead():
    found = fit("alive-and-total.csv", columns={"dead": "alive"})
    assert limits(found, "ld50") == near(*STANDARD)
    assert said(found.warnings, "its header says")


def test_whole_numbers_that_could_be_percentages_are_asked_about():
    source = "dose,n,mortality|1,200,8|2,200,36|4,200,68|8,200,96"
    assert list(asked(fit, source).choices) == ["count", "percent"]
    assert fit(source, mortality_is="percent").data.frame.dead.tolist() == [16, 72, 136, 192]


@pytest.mark.parametrize("fates", [("0", "1"), ("vivante", "morte")])
def test_a_row_for_each_insect(fates):
    rows = (UNTIDY / "row-per-insect.csv").read_text().split()[1:]
    header = "dose,dead" if fates[0] == "0" else "dose,résultat"
    found = fit("|".join([header, *(f"{row[:2]}{fates[int(row[2])]}" for row in rows)]))
    assert estimates(found, "ld50") == near(2.828)
    assert found.data.frame.exposed.tolist() == [5, 5, 5, 5]


def test_replicates_across_give_what_stacked_ones_do():
    stacked = fit("dose,n,dead|1,20,2|1,20,4|2,20,9|2,20,7|4,20,17|4,20,15").summary()
    assert fit("dose,n,dead A,dead B|1,20,2,4|2,20,9,7|4,20,17,15").summary().equals(stacked)
    unnamed = "dose,n,R1,R2|1,20,2,4|2,20,9,7|4,20,17,15"
    assert fit(unnamed, **{asked(fit, unnamed).option: "dead"}).summary().equals(stacked)


def test_doses_and_times_across_the_columns():
    doses = "strain,n,control,1 ppm,2 ppm,4 ppm,8 ppm|A,25,0,2,9,17,24"
    assert limits(fit(doses, **{asked(fit, doses).option: "dead"}), "ld50") == near(*STANDARD)
    for headers in ("M1,M3,M5,M7", "Mes 1,Mes 3,Mes 5,Mes 7"):
        months = fit(f"wall,n,{headers}|mud,40,100,95,82.5,55", None, numbered_columns="dead_share")
        assert limits(months, "effective_days") == near(162.7, 136.5, 182.0)
    named = fit("wall,n,dead month 1,dead month 3,dead month 5,dead month 7|mud,40,40,38,33,22", "cone")
    assert limits(named, "effective_days") == near(162.7, 136.5, 182.0)


def test_strains_side_by_side_are_kept_apart_or_asked_about():
    rows = "1,2,25,0,25|2,9,25,1,25|4,17,25,4,25|8,24,25,12,25"
    headed = fit(f"dose,Kisumu,,Field,|,dead,n,dead,n|{rows}")
    assert (headed.summary().set.unique().tolist(), estimates(headed, "ld50")[:1]) == (["Kisumu", "Field"], near(2.662))
    joined = fit(f"dose,lab_dead,lab_total,wild_dead,wild_total|{rows}", dead_column="(all)")
    assert estimates(joined, "ld50") == estimates(headed, "ld50")
    assert fit(f"dose,A dead,A total,B dead,B total|{rows}").data.doubts[0].option == "use_set"


def test_a_missing_number_exposed_is_asked_for():
    unnamed, absent = "dose,xx,dead|1,25,2|2,25,9|4,25,17|8,25,24", "dose,dead|1,2|2,9|4,17|8,24"
    assert asked(fit, unnamed).examples == {"xx": "25"}
    assert limits(fit(unnamed, exposed_column="xx"), "ld50") == near(*STANDARD)
    assert limits(fit(absent, **{asked(fit, absent).option: "25"}), "ld50") == near(*STANDARD)


def test_an_unnamed_dose_is_asked_for_and_not_pooled():
    source = "level,n,dead|1,25,2|2,25,9|4,25,17|8,25,24"
    assert list(asked(fit, source).choices) == ["level", "none"]
    assert limits(fit(source, dose_column="level"), "ld50") == near(*STANDARD)


def test_results_are_named_for_what_they_are():
    assert said(fit("f-test-called-chi-square.csv").notes, "F 2.70 on 1 and 4 df, p 0.18")
    assert fit("log-dose-unit.csv", log_doses=10).summary().unit[0] == "spores"
    assert fit("header-plural.csv").summary().unit[0] == "ppm"
    assert estimates(fit("dose-typed-as-percent.xlsx"), "ld50") == pytest.approx([0.0272], abs=5e-5)


def test_rows_with_no_dose_are_asked_about_and_not_called_zeros():
    found = fit("blank-dose.csv")
    assert 'Left out row 2, with no value under "dose".' in found.warnings
    assert said(fit("blank-dose.csv", **{found.data.doubts[0].option: "controls"}).notes, "Control mortality was 12%")


@pytest.mark.parametrize("dates", [("15.01.2022", "14.02.2022", "15.04.2022"), ("44576", "44606", "44666")])
def test_dates_with_dots_or_as_serial_days(dates):
    rows = "spray date,test date,n,dead|{0},{1},40,39|{0},{2},40,20".format(*dates)
    assert fit(rows, None).data.frame.day.tolist() == [30, 90]


def test_an_empty_column_of_the_dead_is_named():
    with pytest.raises(ml.DataError, match='no values under "dead"'):
        fit("dose,n,dead|1,25,|2,25,")


def test_control_mortality_is_estimated_even_if_no_control_died():
    found = fit("estimate-with-no-control-deaths.csv", control="estimate")
    assert [*estimates(found, "ld50"), found.lines.control_mortality[0]] == near(6.836, 0.0552)
    assert limits(fit("negative-as-control.csv", control="estimate"), "ld50") == near(*STANDARD)


def test_real_lamprey_months_are_kept_apart(field_file):
    found = ml.analyse(field_file("lamprey_tox.rda"), heterogeneity_p=0.15, assumptions="textbook")
    expected = (1.250, 1.184, 1.307, 2.660, 2.591, 2.738, 4.010, 3.652, 4.349, 2.120, 1.982, 2.233)
    assert limits(found, "ld50") == near(*expected)


def test_real_tubes_beside_huts_and_bottle_readings(field_file):
    source = field_file("tubes-beside-huts.csv")
    tubes = ml.fit_dose_response(source, **{asked(ml.fit_dose_response, source).option: "Bioassay_N_dead"}).summary()
    assert tubes[tubes.site == "GGDam_Ethopia"].estimate.tolist() == near(15 / 80, 80)
    bottle = ml.fit_dose_response(field_file("bottle-readings.csv"))
    assert set(estimates(bottle, "exposed")) == {25}
    assert estimates(bottle, "mortality")[2] == pytest.approx(0.04)
