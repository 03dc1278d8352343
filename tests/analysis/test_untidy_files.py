"""A table of any kind, saved in any usual way, gives the clean file's numbers."""

import csv
import dataclasses
import io
import zipfile
from dataclasses import dataclass
from xml.sax.saxutils import escape

import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mosquito_lab as ml
from mosquito_lab.analysis.kinds import KINDS
from mosquito_lab.data.load import load

EXAMPLES = {
    name: next((it for it in kind.examples if "simulated" in it), next(iter(kind.examples)))
    for name, kind in KINDS.items()
}
QUICK = {"dye": {"method": "ml"}, "mesocosm": {"method": "prior"}}
LANGUAGES = ("en", "fr", "pt", "es")
HEADERS = {
    "series": ("Study", "Étude", "Estudo", "Estudio"),
    "night": ("Night", "Nuit", "Noite", "Noche"),
    "hour": ("Time", "Heure", "Hora", "Hora"),
    "indoor_bites": ("HLC in", "Piqûres intérieur", "Picadas dentro", "Picaduras intradomicilio"),
    "outdoor_bites": ("HLC out", "Piqûres extérieur", "Picadas fora", "Picaduras peridomicilio"),
    "people_indoors": ("Share indoors", "Personnes à l'intérieur", "Pessoas dentro", "Personas dentro"),
    "people_in_bed": ("Asleep", "Personnes au lit", "Pessoas na cama", "Personas en la cama"),
    "site": ("Site", "Village", "Local", "Sitio"),
    "day": ("Days", "Jour", "Dia", "Día"),
    "marked": ("Dyed", "Marquées", "Marcadas", "Marcadas"),
    "unmarked": ("Undyed", "Non marquées", "Não marcadas", "No marcadas"),
    "chamber": ("Enclosure", "Enceinte", "Câmara", "Cámara"),
    "week": ("Wk", "Semaine", "Semana", "Semana"),
    "nets": ("LLIN", "Moustiquaires", "Mosquiteiros", "Mosquiteros"),
    "ivermectin": ("IVM", "Ivermectine", "Ivermectina", "Ivermectina"),
    "louvres": ("Louvers", "Persiennes", "Persianas", "Persianas"),
    "larvae": ("Larval count", "Larves", "Larvas", "Larvas"),
    "adults": ("Adult catch", "Adultes", "Adultos", "Adultos"),
    "treatment": ("Isolate", "Traitement", "Tratamento", "Tratamiento"),
    "cage": ("Replicate", "Cage", "Gaiola", "Jaula"),
    "alive": ("Survivors", "Vivants", "Vivos", "Vivos"),
    "surface": ("Substrate", "Support", "Superfície", "Superficie"),
    "strain": ("Colony", "Souche", "Linhagem", "Cepa"),
    "dose": ("Conc", "Concentration", "Concentração", "Dosis"),
    "exposed": ("Tested", "Testés", "Expostos", "Expuestos"),
    "dead": ("Killed", "Morts", "Mortos", "Muertos"),
}


@dataclass(frozen=True)
class Style:
    """One way of saving a table. A `delimiter` of None makes a workbook."""

    delimiter: str | None = ","
    encoding: str = "utf-8"
    line_end: str = "\n"
    language: str = "en"
    decimal: str = "."
    thousands: str = ""
    missing: str = ""
    capitals: bool = False
    spaces: bool = False
    title: bool = False
    gaps: bool = False
    index: bool = False
    totals: bool = False
    notes: bool = False


def spell(value, style):
    if pd.isna(value):
        return style.missing
    if not isinstance(value, str):
        if style.delimiter is None:
            return value
        value = f"{value:,.10g}".translate({ord(","): style.thousands, ord("."): style.decimal})
    return f" {value}  " if style.spaces else value


def write(table, style):
    """Return the bytes of a table saved in that style."""
    names = [HEADERS[name][LANGUAGES.index(style.language)] if name in HEADERS else name for name in table]
    rows = [[name.upper() if style.capitals else name for name in names], *table.astype(object).to_numpy().tolist()]
    if style.totals:
        rows.append(
            ["Total", *(table[name].sum() if table[name].dtype.kind in "if" else "" for name in table.columns[1:])]
        )
    rows = [[spell(value, style) for value in row] for row in rows]
    if style.index:
        rows = [[number if 0 < number <= len(table) else "", *row] for number, row in enumerate(rows)]
    if style.gaps:
        rows = [[*row[:2], "", *row[2:], ""] for row in rows]
        rows.insert(3, [""] * len(rows[0]))
    if style.title:
        rows = [["Field results, Ségou 2021"], [], *rows]
    if style.notes:
        rows += [[], ["Counted twice; see the field book"]]
    if style.delimiter is None:
        book, content = openpyxl.Workbook(), io.BytesIO()
        for row in rows:
            book.active.append([None if cell == "" else cell for cell in row])
        book.save(content)
        return content.getvalue()
    text = io.StringIO()
    csv.writer(text, delimiter=style.delimiter, lineterminator=style.line_end).writerows(rows)
    return text.getvalue().encode(style.encoding)


MESS = dict.fromkeys(("spaces", "title", "gaps", "totals", "notes"), True)
STYLES = {
    "biting": Style(";", "cp1252", "\r\n", "fr", decimal=",", **MESS),
    "dye": Style("\t", "utf-16", "\r\n", "es", index=True, **MESS),
    "mesocosm": Style(";", "utf-8-sig", "\r\n", "pt", decimal=",", thousands=" ", missing="NA", **MESS),
    "survival": Style(",", "utf-8", "\r", "es", capitals=True, **MESS),
    "cone": Style("\t", "utf-8-sig", "\n", "pt", index=True, **MESS),
    "bioassay": Style(";", "cp1252", "\r\n", "fr", decimal=",", capitals=True, **MESS),
}


def untidy(kind):
    """Return a clean CSV file of that kind, and the same table as untidy text that needs no options."""
    clean = ml.example(EXAMPLES[kind])
    return clean, write(pd.read_csv(io.BytesIO(clean)), STYLES.get(kind, STYLES["bioassay"]))


def numbers(kind, source, **options):
    fit = KINDS[kind].fit(source, **QUICK.get(kind, {}), **options)
    return fit.states if kind == "mesocosm" else fit.summary()


@pytest.mark.parametrize("kind", KINDS)
def test_an_untidy_file_gives_the_clean_numbers(kind):
    clean, messy = untidy(kind)
    pd.testing.assert_frame_equal(numbers(kind, messy), numbers(kind, clean))


def example(kind):
    return pd.read_csv(io.BytesIO(ml.example(EXAMPLES[kind])))


def text(table):
    return table.to_csv(index=False).encode()


def same(kind, source, clean=None, **options):
    expected = numbers(kind, example(kind) if clean is None else clean)
    pd.testing.assert_frame_equal(numbers(kind, source, **options), expected, rtol=1e-6)


@st.composite
def styles(draw):
    decimal = draw(st.sampled_from(".,"))
    return Style(
        draw(st.sampled_from([",", ";", "\t", None])),
        draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"])),
        draw(st.sampled_from(["\n", "\r\n", "\r"])),
        draw(st.sampled_from(LANGUAGES)),
        decimal,
        draw(st.sampled_from(["", " ", "\xa0", {".": ",", ",": "."}[decimal]])),
        draw(st.sampled_from(["", "NA", "n/a", "-"])),
        *draw(st.tuples(*[st.booleans()] * 7)),
    )


@st.composite
def tables(draw, kind):
    """Any values at all under the example's columns; reading does not ask that they can be fitted."""
    values = {
        "label": st.sampled_from(["Kisumu", "Tiassalé 2", "An. gambiae, s.l.", "mud; wet", "7"]),
        "count": st.integers(0, 30) | st.integers(0, 20_000),
        "amount": st.integers(0, 2_000_000).map(lambda it: it / 1000),
        "number": st.integers(0, 2_000_000).map(lambda it: it / 1000),
        "share": st.integers(0, 1000).map(lambda it: it / 1000),
        "hour": st.integers(0, 23),
        "flag": st.integers(0, 1),
    }
    schema, size = KINDS[kind].schema, draw(st.integers(2, 6))
    known = schema.known
    table = {}
    for name in example(kind):
        cells = values[known[name].kind]
        later = (
            cells | st.none() if known[name].allow_blank and name in ("adults", "marked", "people_in_bed") else cells
        )
        table[name] = [draw(cells), *draw(st.lists(later, min_size=size - 1, max_size=size - 1))]
    return pd.DataFrame(table)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=25)
@given(data=st.data(), style=styles())
def test_any_table_written_in_any_way_reads_back_the_same(kind, data, style):
    table, schema = data.draw(tables(kind)), KINDS[kind].schema
    if kind == "survival":  # a cage is read once a day at most, for up to 1,000 days, and its numbers never rise
        days = data.draw(st.lists(st.integers(0, 1_000_000), min_size=len(table), max_size=len(table), unique=True))
        table = table.assign(day=[it / 1000 for it in sorted(days)], alive=sorted(table.alive + 2, reverse=True))
    content = write(table, style)
    schema = dataclasses.replace(schema, controls=None, check=None, outcome=None, describe=None)  # they judge values
    try:
        read = load(content, schema)
    except ml.DataError as error:
        assert error.question and error.question.option == "decimal", error
        read = load(content, schema, decimal=style.decimal)
    for name, written in table.items():
        assert [None if pd.isna(it) else it for it in read.frame[name]] == [
            None if pd.isna(it) else it for it in written
        ]


@pytest.mark.parametrize(
    ("kind", "header", "per_day"),
    [
        ("survival", "Time (h)", 24),
        ("survival", "time_hours", 24),
        ("survival", "Heures après exposition", 24),
        ("survival", "Tiempo (semanas)", 1 / 7),
        ("cone", "Time (weeks)", 1 / 7),
        ("cone", "Mois après pulvérisation", 12 / 365.25),
        ("cone", "Días después del rociado", 1),
        ("dye", "Hours since baiting", 24),
        ("dye", "Day (h)", 24),
    ],
)
def test_time_is_read_in_the_headers_unit(kind, header, per_day):
    table = example(kind)
    same(kind, text(table.assign(day=table.day * per_day).rename(columns={"day": header})))


def test_time_is_read_in_the_unit_of_a_chosen_column_a_units_row_or_the_cells():
    table = example("survival")
    hours = table.assign(day=table.day * 24)
    same("survival", hours.rename(columns={"day": "Reading, hrs"}), table, columns={"day": "Reading, hrs"})
    same("survival", text(hours).replace(b"day,alive\n", b"time,alive\n,,h,n\n"), table)
    same("survival", hours.assign(day=hours.day.map("{} h".format)).rename(columns={"day": "time"}), table)
    same("survival", table.assign(day=table.day.map("J{}".format)), table)
    with pytest.raises(ml.DataError, match="no unit of time") as asked:
        ml.fit_survival(hours.rename(columns={"day": "time"}))
    same("survival", hours.rename(columns={"day": "time"}), table, **{asked.value.question.option: "hour"})


def test_a_column_for_each_cage_in_hours_with_decimal_commas_and_other_columns():
    content = b"Temps (h);Temp;Control;Fungus\n0;26;20;20\n12,0;27;20;15\n36,0;26;19;4\n"
    clean = b"treatment,day,alive\nControl,0,20\nControl,.5,20\nControl,1.5,19\nFungus,0,20\nFungus,.5,15\nFungus,1.5,4"
    same("survival", content, clean, counts="alive")
    with pytest.raises(ml.DataError, match="percentages"):
        ml.fit_survival(content.replace(b"Fungus", b"Fungus (%)"), counts="alive")
    gap = ml.fit_survival(content.replace(b";15", b";"), counts="alive")
    assert 'Column "Fungus" has no count in row 3' in gap.warnings[0]


def test_mesocosm_weeks_given_in_days():
    table = example("mesocosm")
    same("mesocosm", table.assign(week=table.week * 7).rename(columns={"week": "Day"}), columns={"week": "Day"})
    with pytest.raises(ml.DataError, match="whole number of weeks"):
        numbers("mesocosm", table.rename(columns={"week": "Week (days)"}))


@pytest.mark.parametrize(
    ("head", "control", "unit"),
    [
        ("Dose mg/L,Mosquitoes tested,Dead after 24 h", "Control (acetone)", "mg/L"),
        ("conc_ppm,Nº expuestos,No. muertos", "Testigo", "ppm"),
        ("Concentration %,Moustiques testés,Morts à 24h", "Témoin négatif", "%"),
        ("dose,exposed,dead\n(µg/cm²),,", "control 1", "µg/cm²"),
    ],
)
def test_dose_units_and_controls(head, control, unit):
    rows = ml.example("rotenone").decode().split("\n", 1)[1]
    ld50 = ml.fit_dose_response(f"{head}\n{control}{rows[1:]}".encode()).summary().set_index("quantity").loc["ld50"]
    assert (ld50.estimate, ld50.unit) == (pytest.approx(4.85, abs=0.01), unit)


def test_a_positive_control_is_no_dose():
    with pytest.raises(ml.DataError, match="positive control"):
        ml.fit_dose_response(b"dose,n,dead\npositive control,9,9\n1,9,2\n2,9,7")


def test_a_row_of_units_can_say_that_the_dead_are_percentages():
    assert ml.fit_dose_response(b"dose,n,dead\nppm,,%\n1,50,20\n2,50,70").data.frame.dead.tolist() == [10, 35]


def test_spanish_number_of_and_not():
    same("dye", example("dye").rename(columns={"marked": "Nº marcados", "unmarked": "No. mosquitos no marcados"}))


@pytest.mark.parametrize("labels", [(25, 30), ("25C", "30C"), ("2021-03-01", "2021-03-02")])
def test_rows_pooled_over_numbers_or_dates_are_reported(labels):
    table = example("cone")
    fit = ml.fit_residual_efficacy(table.assign(shelf=labels * (len(table) // 2), weight=range(len(table))))
    assert 'Rows were pooled over "shelf" (2 labels). Group by a column to keep it apart.' in fit.notes


@pytest.mark.parametrize(
    ("kind", "header", "name"), [("bioassay", "Bloc", "block"), ("survival", "Insecticide", "insecticide")]
)
def test_groups_are_kept_apart(kind, header, name):
    table = example(kind)
    both = numbers(kind, pd.concat([table.assign(**{header: label}) for label in "AB"]))
    assert both[both[name] == "B"].estimate.tolist() == pytest.approx(numbers(kind, table).estimate, nan_ok=True)


def test_an_insecticide_column_does_not_part_treatments_from_their_control():
    table = example("survival")
    same("survival", table.assign(insecticide=table.treatment + " product"))
    same("survival", table.rename(columns={"treatment": "insecticide"}))


def test_one_cage_is_one_label_however_its_number_is_saved():
    table = example("survival").astype({"cage": object})
    table.loc[[1, 2], "cage"] = ["1.0", "１"]
    same("survival", table)
    table.loc[1, "cage"] = "n/a"
    with pytest.raises(ml.DataError, match="no label in row 3"):
        ml.fit_survival(table)


def test_mesocosm_tools():
    table, tools = example("mesocosm"), ["nets", "ivermectin", "louvres"]
    spelt = table.assign(nets=table.nets.map({0: "absent", 1: "present"})).rename(columns={"nets": "Bed net"})
    assert ml.fit_mesocosm(spelt, method="prior").data.frame.nets.tolist() == table.nets.astype(bool).tolist()
    unknown = ml.fit_mesocosm(table.rename(columns={"nets": "Olyset"}), method="prior")
    assert any('"Olyset" holds yes and no' in warning for warning in unknown.warnings)
    arms = table.drop(columns=tools).assign(treatment=table.nets.map({0: "Control", 1: "LLIN + IVM"}))
    with pytest.raises(ml.DataError, match="names nets and ivermectin"):
        ml.fit_mesocosm(arms, method="prior")


def test_head_counts_or_percentages_are_asked_about():
    table = example("biting").drop(columns="people_in_bed")
    table["people_indoors"] = (table.people_indoors * 40).round()
    with pytest.raises(ml.DataError, match="number of people") as caught:
        ml.fit_biting(table)
    assert caught.value.question.option == "shares"
    same("biting", table, table.assign(people_indoors=table.people_indoors / 100), shares="percent")


def test_zeros_and_ones_that_could_be_a_diary_or_mosquitoes_are_asked_about():
    few = pd.DataFrame({"treatment": "control", "day": [2, 3, 5, 8], "dead": [1, 0, 1, 0]})
    for table in (few, pd.concat([few, few])):
        with pytest.raises(ml.DataError, match="only 0 and 1") as caught:
            ml.fit_survival(table)
        assert list(caught.value.question.choices) == ["mosquitoes", "deaths", "cumulative"]
    same("survival", few, few.assign(censored=1 - few.dead).drop(columns="dead"), counts="mosquitoes")
    same("survival", few, few.assign(exposed=2), counts="deaths", survivors="none")


def ods(rows):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        book.writestr(
            "content.xml", f'<office:spreadsheet><table:table table:name="A">{rows}</table:table></office:spreadsheet>'
        )
    return content.getvalue()


def test_ods_is_read_and_a_far_cell_is_refused():
    def cell(value):
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        return f"<table:table-cell office:value-type={kind}><text:p>{escape(str(value))}</text:p></table:table-cell>"

    table = example("cone")
    rows = "".join(
        f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in [table, *table.to_numpy()]
    )
    rows += '<table:table-row table:number-rows-repeated="1000000"><table:table-cell/></table:table-row>'
    same("cone", ods(rows))
    with pytest.raises(ml.DataError, match="200\xa0000 rows"):
        ml.fit_residual_efficacy(ods(f"{rows}<table:table-row>{cell(1)}</table:table-row>"))


@pytest.mark.parametrize("rows", [b"0.5,2.753,10\n1.5,900,300\n", b"1,3.000,10\n2,2.753,300\n"])
def test_a_count_that_the_rest_of_the_file_would_make_a_fraction_is_asked_about(rows):
    content = b"dose,exposed,dead\n" + rows + b"3,900,800\n"
    with pytest.raises(ml.DataError) as refusal:
        load(content, KINDS["bioassay"].schema)
    assert refusal.value.question.option == "decimal"
