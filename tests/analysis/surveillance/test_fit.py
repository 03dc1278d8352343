"""Surveys in every layout, alone and together."""

import io
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import mosquito_lab as ml
from mosquito_lab.analysis.automatic import recognise
from mosquito_lab.analysis.surveillance.estimates import biting_rate, pooled_share
from tests.analysis.surveillance import simulate

COLUMNS = ["estimate", "lower", "upper"]


def csv(text):
    return "\n".join(line.strip() for line in text.replace("|", "\n").splitlines()).encode()


def fitted(*texts, **options):
    """Recognise and fit, and see that the recipe alone gives the same."""
    files = [csv(it) if isinstance(it, str) else it for it in texts]
    fit = ml.analyse(files, **options)
    settings = {name: it for name, it in options.items() if name in ("cycle_days", "trap_ratio", "person_nights")}
    again = ml.analyse(files[::-1], recipe=fit.recipe.text().encode(), **settings)
    assert (fit.recipe.kind, again.data.doubts) == ("surveillance", [])
    pd.testing.assert_frame_equal(again.summary(), fit.summary())
    return fit


def found(fit, quantity, columns="estimate"):
    rows = fit.summary().query("quantity == @quantity")
    return rows[columns].to_numpy().ravel().tolist()


def said(fit, words):
    return any(words in it for it in (*fit.warnings, *fit.notes))


def asked(*texts, **options):
    with pytest.raises(ml.DataError) as raised:
        ml.fit_surveillance([csv(it) if isinstance(it, str) else it for it in texts], **options)
    return raised.value


def test_mvuleni_from_end_to_end():
    fit = fitted(ml.example("mvuleni"), cycle_days=2.8)
    for quantity, limits in {
        "parous_rate": (498 / 950, 0.49242, 0.55581),
        "human_blood_index": (132 / 193, 0.61530, 0.74540),
        "sporozoite_rate": (4 / 4357, 0.00035707, 0.0023583),
    }.items():
        assert found(fit, quantity, COLUMNS) == pytest.approx(limits, rel=1e-4)
    points = [found(fit, it)[0] for it in ("daily_survival", "life_expectancy", "vectorial_capacity", "eir")]
    assert points == pytest.approx([0.79401, 4.3353, 0.72017, 2.8818], rel=1e-4)
    assert found(fit, "vectorial_capacity", COLUMNS[1:]) == pytest.approx([0.505, 1.01], rel=0.2)
    assert found(fit, "eir", COLUMNS[1:]) == pytest.approx([0.97, 6.9], rel=0.2)
    assert pd.isna(found(fit, "biting_rate", "lower")[0])
    assert all(said(fit, it) for it in ("Add the counts", "Few mosquitoes", "whole year were like", "too narrow"))


def test_parous_and_nulliparous_before_and_after():
    fit = fitted(Path(__file__).parent / "untidy" / "30-parous-and-nulliparous.csv")
    assert found(fit, "parous_rate") == pytest.approx([0.75, 0.7375, 0.74375, 0.4375])
    assert found(fit, "daily_survival")[0] == pytest.approx(0.909, abs=5e-4)
    assert said(fit, "An EIR needs")


def test_furvelas_dissections(field_file):
    fit = fitted(field_file("dissections.csv"))
    assert found(fit, "parous_rate") == pytest.approx([3192 / 6633])
    assert set(fit.summary().quantity) == {"parous_rate", "daily_survival", "life_expectancy"}
    assert len(fit.data.doubts) <= 3


def test_namangos_catches_and_pools_after_three_questions(field_file):
    files = [field_file(f"namango_{it}.csv") for it in ("sporozoite_pools", "biting")]
    assert (recognise(files[1]), recognise(files[0]), recognise(files)) == (["biting"], *[["surveillance"]] * 2)
    assert asked(*files, indoors_is="1").question.option == "table2_indoors_is"
    answers = {"indoors_is": "1", "table2_indoors_is": "1"}
    (question,) = ml.analyse(files, **answers).data.doubts
    fit = fitted(*files, **answers, **{question.option: "1 = Angambiae, 2 = Anfunestus"})
    assert fit.data.doubts == []
    assert found(fit, "indoor_biting_rate", COLUMNS)[3:] == pytest.approx([21.060, 12.081, 36.711], rel=1e-4)
    # The worked values pool the two places, whose efforts differ by 0.2%. The fit takes their mean.
    together = [4.8045, 3.0066, 7.6775, 20.634, 12.153, 35.035]
    assert found(fit, "biting_rate", COLUMNS) == pytest.approx(together, rel=2e-4)
    rates = [0, 0, 0.0021379, 0.0035235, 0.0021984, 0.0056352]
    assert found(fit, "sporozoite_rate", COLUMNS) == pytest.approx(rates, rel=1e-4)
    assert fit.groups["Anfunestus"].measures["sporozoite_rate"][3:] == pytest.approx((4808.6, 1.4085), rel=1e-4)
    assert found(fit, "eir") == pytest.approx([0, 26.537], rel=1e-4)
    assert found(fit, "eir", COLUMNS[1:]) == pytest.approx([0, 2.6, 12.9, 53.4], rel=0.2)
    outdoors = fit.by_place.query("species == 'Anfunestus' and place == 'outdoors'").set_index("quantity").estimate
    assert outdoors[["minimum_infection_rate", "sporozoite_rate"]].tolist() == pytest.approx(
        [0.0032298, 0.003258], rel=1e-4
    )
    assert said(fit, "have no row")
    assert said(fit, "None found does not mean none")


def test_namangos_worked_values_with_other_clusters(field_file):
    pools = ml.fit_surveillance(field_file("namango_sporozoite_pools.csv"), indoors_is="1", use_clusterno="pool")
    assert found(pools, "sporozoite_rate", COLUMNS)[3:] == pytest.approx([0.0035235, 0.002454, 0.0050541], rel=1e-4)
    rows = pd.read_csv(field_file("namango_biting.csv")).assign(nights=1 / 12)
    assert biting_rate(rows.Anfunestus, rows.nights)[:3] == pytest.approx((20.634, 20.194, 21.083), rel=1e-4)
    pooled = biting_rate(rows.Angambiae, rows.nights, rows.clusterno)
    assert pooled[:3] == pytest.approx((4.8045, 3.0066, 7.6775), rel=1e-4)


def test_the_example_is_its_scripts_and_is_given_by_month():
    pd.testing.assert_frame_equal(pd.read_csv(io.BytesIO(ml.example("surveillance-simulated"))), simulate.example())
    fit, table = fitted(ml.example("surveillance-simulated")), simulate.example()
    april = fit.monthly.query("month == '04' and quantity == 'biting_rate'").estimate
    assert (
        april.tolist()
        == (table[table.month == "Apr"].groupby(["site", "species"], sort=False).caught.sum() / 8).tolist()
    )
    assert fit.total_eir.estimate[0] == pytest.approx(sum(found(fit, "eir")[:2]))
    assert not said(fit, "whole year")


@pytest.mark.parametrize(
    ("text", "quantity", "wanted"),
    [
        ("Espèce;Disséqués;Pares|An. gambiae;80;60", "parous_rate", [0.75]),
        ("especie,paridas,nuliparas|darlingi,30,10", "parous_rate", [0.75]),
        ("site,dissected,parous,nulliparous|A,50,30,10", "parous_rate", [0.75]),
        ("site,dissected,nulliparous|A,40,10", "parous_rate", [0.75]),
        ("site,dissected,% parous|A,40,75", "parous_rate", [0.75]),
        ("site,Parity rate (%)|A,75", "parous_rate", [0.75]),
        ("site,parity_n,parity_total|A,30,40", "parous_rate", [0.75]),
        ("id,Parité|a,P|b,NP|c,P|d,illisible|e,P|f,", "parous_rate", [0.75]),
        ("species,parity,n|funestus,parous,30|funestus,nulliparous,10", "parous_rate", [0.75]),
        ("gambiae dissected,gambiae parous,funestus dissected,funestus parous|40,30,10,5", "parous_rate", [0.75, 0.5]),
        ("site,sr_csp_n,sr_csp_total|A,4,200", "sporozoite_rate", [0.02]),
        ("Localidade,Testados,Positivos|A,200,4", "sporozoite_rate", [0.02]),
        ("site,No. tested,CSP positive,Sporozoite rate (%)|A,200,4,2.0", "sporozoite_rate", [0.02]),
        ("id,ELISA|a,Négatif|b,Positif|c,ND|d,neg|e,neg", "sporozoite_rate", [0.25]),
        ("id,CSP|a,+|b,-|c,-|d,-", "sporozoite_rate", [0.25]),
        ("Pos,NumPools,PoolSize|2,10,50|1,10,25|0,5,10|1,2,5", "sporozoite_rate", [0.0052398]),
        ("pool size,result|50,pos|25,neg|10,neg|5,neg", "sporozoite_rate", [0.012579]),
        ("pool id,n,Pf|a,50,1|b,25,0|c,10,0|d,5,0", "sporozoite_rate", [0.012579]),
        (
            "site,pools tested,positive pools,pool size|A,10,2,50|A,10,1,25|A,5,0,10|A,2,1,5",
            "sporozoite_rate",
            [0.0052398],
        ),
        ("site,indoor_host_n,indoor_host_total|A,30,40", "human_blood_index", [0.75]),
        ("site,tested,human,bovine,goat,human/bovine,unidentified|A,50,25,6,4,5,10", "human_blood_index", [0.75]),
        ("id,blood meal|a,human|b,|c,cow|d,|e,human+goat|f,|g,unknown|h,|i,Humano|j,", "human_blood_index", [0.75]),
        ("id,Human,Bovine|" + "a,pos,neg|b,pos,pos|c,pos,neg|d,neg,pos|e,neg,neg|" * 3, "human_blood_index", [0.75]),
        ("site,homme-nuit,capturés|A,4,30|A,6,20", "biting_rate", [5]),
        ("site,nights,collectors,caught|A,2,4,40", "biting_rate", [5]),
        ("date,house,indoor,outdoor|2024-01-20,1,8,2|2024-01-21,2,10,0", "biting_rate", [5]),
        ("date,place,count|2024-01-20,in,9|2024-01-21,in,9|2024-01-22,in,9|2024-01-22,out,1", "biting_rate", [5]),
        ("date,An. gambiae,An. funestus,total|2024-01-20,4,1,5|2024-01-21,6,3,9", "biting_rate", [5, 2]),
        ("date,species,sex,count|2024-01-20,gambiae,F,5|2024-01-20,gambiae,M,50", "biting_rate", [5]),
        ("site,indoor_hbr,outdoor_hbr|A,8.5,1.5", "biting_rate", [5]),
        ("nights,gambiae,funestus,dissected,parous|2,10,4,8,6", "biting_rate", [5, 2]),
        ("nights,gambiae,funestus,dissected,parous|2,10,4,8,6", "parous_rate", [0.75]),
    ],
)
def test_layouts(text, quantity, wanted):
    fit = fitted(text)
    assert found(fit, quantity) == pytest.approx(wanted, rel=1e-4)
    assert fit.data.doubts == []


def test_hours_make_a_night_but_the_times_at_which_traps_were_set_do_not():
    hourly = "date,time,gambiae|" + "|".join(f"2024-01-20,{it},2" for it in ("18-21", "21-03", "03-06"))
    assert found(fitted(hourly, kind="surveillance"), "biting_rate") == [6]
    traps = "date,time,gambiae|2024-01-20,18:00,2|2024-01-21,18:20,4|2024-01-22,19:05,6"
    assert found(fitted(traps, kind="surveillance"), "biting_rate") == [4]


def test_a_total_beside_yes_or_no_is_asked_about():
    text = "species,tested,positive|gambiae,50,1|gambiae,25,0|gambiae,10,0|gambiae,5,0"
    assert [it.option for it in fitted(text).data.doubts] == ["row_is"]
    assert found(fitted(text, row_is="pool"), "sporozoite_rate") == pytest.approx([0.012579], rel=1e-4)
    assert found(fitted(text, row_is="single"), "sporozoite_rate") == pytest.approx([1 / 90])
    assert "zz" in asked(text.replace("tested", "zz")).question.choices


def test_a_code_is_asked_about():
    text = "species,parity|" + "gambiae,1|gambiae,2|gambiae,2|gambiae,2|" * 3
    assert asked(text).question.option == "parous_is"
    assert found(fitted(text, parous_is="2"), "parous_rate") == [0.75]


def test_a_list_gives_bites_only_with_its_effort():
    text = "id,site,ELISA|a,A,neg|b,A,pos|c,A,|d,A,neg"
    assert said(fitted(text), "nights with no catch")
    assert found(fitted(text, person_nights=2), "biting_rate") == [2]


CATCHES = "Site,Species,Nights,Caught|A,An. gambiae s.l.,10,50|A,An. funestus,10,20|B,An. gambiae s.l.,10,100"
TESTS = "espèce,site,testés,positifs|Anopheles gambiae,b,100,3|funestus,a,100,2|Anopheles gambiae,a,200,2"


def test_files_and_sheets_are_matched_by_label_and_not_by_row():
    fit = fitted(TESTS, CATCHES)
    assert found(fit, "nightly_eir") == pytest.approx([0.05, 0.04, 0.3])
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Remarks", "By"])
    book.active.append(["It rained", "Us"])
    for name, text in (("Lab", TESTS), ("Field", CATCHES)):
        sheet = book.create_sheet(name)
        for row in text.split("|"):
            sheet.append(row.split(","))
    book.save(saved)
    pd.testing.assert_frame_equal(fitted(saved.getvalue()).summary(), fit.summary())
    assert "one more sheet or file" in asked(CATCHES, recipe=fit.recipe).cause


def test_a_table_with_fewer_groups_stands_for_each():
    fit = fitted(CATCHES, "species,tested,positive|gambiae,100,2|funestus,100,4")
    assert found(fit, "nightly_eir") == pytest.approx([0.1, 0.08, 0.2])
    assert said(fit, 'has no column for "site"')
    assert "Positive sporozoite tests: 6 of 200." in fit.data.description


def test_a_summary_of_another_table_is_not_counted_again():
    texts = ("house,dissected,parous|1,20,10|2,20,20", "dissected,parous|40,10")
    assert found(fitted(*texts), "parous_rate") == [0.75]
    assert found(fitted(*texts, repeated="different"), "parous_rate") == [0.5]


def test_methods_are_kept_apart_and_resting_catches_give_no_bites():
    text = """method,nights,caught,dissected,parous,identified,human
    HLC,10,60,100,75,,|CDC light trap,10,120,100,75,,|PSC,10,300,,,100,50"""
    fit = fitted(text, trap_ratio=2)
    assert found(fit, "biting_rate", ["estimate", "unit"]) == [6, "bites per person per night", 12, "per trap-night"]
    landing, trap = found(fit, "vectorial_capacity")
    assert landing == pytest.approx(trap)
    assert all(said(fit, it) for it in ("give no biting rate", "other methods", "resting indoors"))


def test_the_largest_unit_with_five_values_is_the_cluster():
    rows = pd.DataFrame({"house": [1, 2] * 6, "dissected": 20, "parous": [2, 4, 18, 17, 9, 10, 3, 5, 19, 15, 8, 8]})
    villages = [f"V{it // 2}" for it in range(12)]
    wanted = pooled_share(rows.parous, 20, 1, villages)[:3]
    assert found(fitted(rows.assign(village=villages)), "parous_rate", COLUMNS) == pytest.approx(wanted)
    assert len(found(fitted(rows.assign(village=["A", "B", "C"] * 4)), "parous_rate")) == 3


@pytest.mark.parametrize(
    ("text", "words", "absent"),
    [
        ("pool size,positive|10,1|20,1", "Every pool was positive. Test smaller pools.", "eir"),
        ("dissected,parous|60,60", "no survival", "daily_survival"),
        ("dissected,parous,% parous|60,30,80", "disagrees with the counts in row 2", "eir"),
        ("night,gambiae|1,4|2,|3,0", "the biting rate is too high", "eir"),
        ("site,caught,dissected,parous|A,500,60,30", "A biting rate needs", "biting_rate"),
    ],
)
def test_edge_cases(text, words, absent):
    fit = fitted(text)
    assert said(fit, words)
    assert not found(fit, absent)


@pytest.mark.parametrize("cells", ["20,21", "20,-1", "20,2.5", "-20,2"])
@pytest.mark.parametrize("headers", ["dissected,parous", "CSP tested,CSP positive", "identified,human"])
def test_an_impossible_count_names_its_row(headers, cells):
    assert "row 4" in asked(f"{headers}|20,10|20,12|{cells}|20,3").cause


def test_the_textbooks_limits_stand_beside_those_that_allow_for_houses():
    rows = "".join(f"H{house},20,{parous}\n" for house, parous in enumerate((4, 18, 10, 16, 12)))
    fit = ml.fit_surveillance(f"house,dissected,parous\n{rows}".encode())
    [usual], ours = fit.textbook_summary().itertuples(), fit.summary().iloc[0]
    assert (usual.lower, usual.upper) == pytest.approx((0.5020, 0.6906), abs=1e-4)  # Wilson's, for 60 of 100
    assert ours.lower < usual.lower and ours.upper > usual.upper
