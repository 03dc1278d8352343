"""Workbook cells are read as they are shown, and one bad sheet does not spoil another."""

import datetime as dt
import io
import random
import re
import zipfile

import pandas as pd
import pytest
import python_calamine

import mosquito_lab as ml
from mosquito_lab.data.files.book import open_book, read_table
from tests.data.files.workbooks import Percent, compound, ods, xls, xlsx, zipped

every_format = pytest.mark.parametrize("save", [xlsx, xls, ods])
GOOD = [["hour", "bites"], [18, 3]]
CATCHES = [(19, 1, 4, 0.01125), (20, 2, 5, 0.07), (21, 6, 3, 0.6), (22, 8, 1, 1)]


def rewritten(content, part, change):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    return zipped(parts | {part: change(parts[part])})


@every_format
def test_a_percentage_is_written_in_full(save):
    stored = [0.0005, 0.07, 1, 0.012345678, 1e-9, -0.5]
    table = read_table(save(A=[["dose", "plain"], *([Percent(it), it] for it in stored)]))
    assert table.cells.dose.tolist() == ["0.05%", "7%", "100%", "1.2345678%", "0.0000001%", "-50%"]
    assert table.cells.plain.tolist() == stored


@every_format
def test_doses_typed_as_percentages_mean_what_they_do_in_a_csv(save):
    rows = [(0.25, 40, 4), (0.5, 40, 13), (1.125, 40, 28), (2, 40, 38)]
    head = ["dose", "exposed", "dead"]
    typed = ml.fit_dose_response(save(A=[head, *([Percent(dose / 100), *rest] for dose, *rest in rows)]))
    plain = ml.fit_dose_response(pd.DataFrame(rows, columns=head))
    assert typed.summary().estimate.tolist() == pytest.approx(plain.summary().estimate.tolist())


@every_format
@pytest.mark.parametrize(
    ("header", "formatted"), [("people_indoors", 4), ("people_indoors", 2), ("people indoors %", 4)]
)
@pytest.mark.parametrize("decimal", [None, ","])
def test_shares_formatted_as_percentages_raise_no_question(save, header, formatted, decimal):
    rows = [[*rest, Percent(share) if n < formatted else share] for n, (*rest, share) in enumerate(CATCHES)]
    fit = ml.fit_biting(save(A=[["hour", "indoor", "outdoor", header], *rows]), decimal=decimal)
    assert fit.data.frame.people_indoors.tolist() == pytest.approx([row[-1] for row in CATCHES])


@pytest.mark.parametrize(
    "change",
    [
        lambda sheet: re.sub(rb' r="\w+"', b"", sheet),
        lambda sheet: re.sub(rb'<c (r="\w+") (s="\d+")', rb"<c \2 \1", sheet),
        lambda sheet: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", sheet).replace(b"xmlns=", b"xmlns:x="),
    ],
)
def test_percentages_as_other_programs_write_them(change):
    content = rewritten(xlsx(A=[["n", "dose"], [3, Percent(0.0005)]]), "xl/worksheets/sheet1.xml", change)
    assert read_table(content).cells.loc[2].tolist() == [3, "0.05%"]


@pytest.mark.parametrize("save", [xlsx, ods])
def test_a_formula_with_no_result_is_named(save):
    rows = [[1, 20, 3], [2, 20, 9], [4, 20, 17], [None, "=SUM(B2:B4)", "=SUM(C2:C4)"]]
    unused = [["dose", "exposed", "dead", "share"], *([*row, "=C2/B2"] for row in rows)]
    assert ml.fit_dose_response(save(A=unused)).data.frame.dead.tolist() == [3, 9, 17]
    with pytest.raises(ml.DataError, match='"dead", row 3 holds a formula that was saved without its result'):
        ml.fit_dose_response(save(A=[["dose", "exposed", "dead"], rows[0], [2, 20, "=4+5"], rows[2]]))


@pytest.mark.parametrize(("kind", "result", "cell"), [(b"", b"9", 9), (b' t="str"', b"", None), (b"", b"0", "=?")])
def test_stored_results_of_formulas(kind, result, cell):
    def store(sheet):
        return re.sub(rb'(<c r="B2")[^>]*>.*?</c>', rb"\1%s><f>4+5</f><v>%s</v></c>" % (kind, result), sheet)

    content = rewritten(xlsx(A=[["dose", "dead"], [1, "=4+5"]]), "xl/worksheets/sheet1.xml", store)
    assert read_table(content).cells.dead[2] == cell


@every_format
def test_hours_that_run_past_24(save):
    rows = [[dt.timedelta(hours=hour), 2, 1, 0.5] for hour in (23, 24, 25)]
    fit = ml.fit_biting(save(A=[["hour", "indoor", "outdoor", "people_indoors"], *rows]))
    assert fit.data.frame.hour.tolist() == [23, 0, 1]
    rows = [[name, dt.timedelta(hours=hour), "dead"] for name in ("control", "fungus") for hour in (12, 24, 60)]
    fit = ml.fit_survival(save(A=[["treatment", "time", "status"], *rows]))
    assert fit.data.frame.day.tolist() == [0.5, 1, 2.5] * 2


@every_format
def test_a_far_cell_names_its_sheet_and_spares_the_others(save):
    far = {(0, 0): "a", (65535, 255): 1}
    content = save(Far=far, Good=GOOD, Farther=far)
    (table,) = open_book(content).tables
    assert table.cells.loc[2].tolist() == [18, 3]
    assert any('Sheet "Far": The table spans 65\xa0536 rows and 256 columns' in note for note in table.notes)
    with pytest.raises(ml.DataError, match='Sheet "Farther": The table spans'):
        read_table(content, sheet="Farther")


@pytest.mark.parametrize("save", [xls, ods])
def test_oversized_sheets_never_reach_the_parser(save, monkeypatch):
    opened, parser = [], python_calamine.CalamineWorkbook

    class Watched:
        @staticmethod
        def from_filelike(file):
            opened.append(parser.from_filelike(file))
            return opened[-1]

    monkeypatch.setattr(python_calamine, "CalamineWorkbook", Watched)
    monkeypatch.setattr("mosquito_lab.data.files.survey.MAX_CELLS", 1000)
    large = {(0, 0): "a", (29, 29): 1}
    with pytest.raises(ml.DataError, match='Sheet "C": The sheets together'):
        read_table(save(A=GOOD, B=large, C=large), sheet="C")
    assert [opened[0].get_sheet_by_name(name).end for name in "ABC"] == [(1, 1), (29, 29), None]


@every_format
def test_damage_gives_a_table_or_a_message(save):
    content, chance, refused = save(A=GOOD), random.Random(1), 0
    with pytest.raises(ml.DataError, match="damaged"):
        read_table(content[: len(content) // 2])
    for _ in range(60):
        damaged = bytearray(content)
        for _ in range(8):
            damaged[chance.randrange(8, 1900 if save is xls else len(content))] = chance.randrange(256)
        try:
            read_table(damaged)
        except ml.DataError:
            refused += 1
    assert refused


def test_a_password_is_named():
    with pytest.raises(ml.DataError, match="is protected by a password"):
        read_table(compound("EncryptedPackage", b""))
