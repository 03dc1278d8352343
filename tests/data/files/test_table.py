"""Files as people save them come back as the same cells."""

import io
import zipfile

import openpyxl
import pandas as pd
import pytest

from mosquito_lab.analysis.examples import example
from mosquito_lab.data.errors import DataError
from mosquito_lab.data.files import limits
from mosquito_lab.data.files.book import read_table
from mosquito_lab.data.files.limits import MAX_BYTES, MAX_ROWS

TEXT = "espèce,hour,bites\nAn. gambiae,18,3\nAn. funestus,19,4\n"
CELLS = {"espèce": ["An. gambiae", "An. funestus"], "hour": ["18", "19"], "bites": ["3", "4"]}


def save(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t", "|"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_text_forms(encoding, delimiter, line_end):
    table = read_table(TEXT.replace(",", delimiter).replace("\n", line_end).encode(encoding))
    assert table.cells.to_dict("list") == CELLS
    assert list(table.cells.index) == [2, 3]
    assert bool(table.notes) == (encoding == "cp1252")


@pytest.mark.parametrize("encoding", ["cp1251", "mac_roman"])
def test_other_code_pages_are_asked_about(encoding):
    name = "Москва" if encoding == "cp1251" else "Sénégal"
    content = f"site,bites\n{name},3\n".encode(encoding)
    with pytest.raises(DataError, match="row 2") as caught:
        read_table(content)
    assert name in caught.value.question.choices[encoding]
    assert read_table(content, encoding=encoding).cells.loc[2, "site"] == name


def test_rows_keep_their_spreadsheet_numbers():
    table = read_table(b'Catches, 2021\n\n,hour,,bites,bites\n"two\nlines",18,,3,4\n\nb,19,,5,6\n')
    assert list(table.cells.columns) == ["(column A)", "hour", "bites", "bites (column E)"]
    assert list(table.cells.index) == [4, 6]
    assert "row 3" in table.notes[0]


@pytest.mark.parametrize(
    "content",
    [b"sep=;\nhour;bites\n18;3\n", b'"hour" "bites"\n"1" 18 3\n', b" hour   bites\n   18       3\n"],
)
def test_text_from_excel_and_r(content):
    assert read_table(content).cells.loc[2, ["hour", "bites"]].tolist() == ["18", "3"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b" \n,,\n", "empty"),
        (b"hour,bites\n", "no rows of data"),
        (b"18,3\n19,4\n", "no column names"),
        (b"hour,bites\n18,3\n19,4,5\n", "Row 3 has 3 cells"),
        (b'hour,bites\n18,"3\n19,4\n', "Row 2 has a quotation mark"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "not a table"),
        (b"<html><table>", "not a table"),
        (b"PK\x03\x04 cut short", "cannot be opened"),
        (b"\xd0\xcf\x11\xe0 cut short", "cannot be opened"),
    ],
)
def test_unusable_files(content, message):
    with pytest.raises(DataError, match=message):
        read_table(content)


def test_paths_and_frames(tmp_path):
    path = tmp_path / "misnamed.xlsx"
    with pytest.raises(DataError, match="cannot be opened"):
        read_table(path)
    path.write_text(TEXT, encoding="utf-8")
    assert read_table(str(path)).cells.to_dict("list") == CELLS
    frame = pd.DataFrame({"hour": [18, 19], "bites": [3, None]}).set_index("hour")
    assert read_table(frame).cells.to_dict("index") == {
        2: {"hour": 18, "bites": 3},
        3: {"hour": 19, "bites": None},
    }


def test_workbook_sheets_offsets_and_merged_cells():
    book = openpyxl.Workbook()
    sheet = book.create_sheet("Catches")
    for row in ([], [None, "site", "bites"], [None, "Lupiro", 3], [None, None, 4]):
        sheet.append(row)
    sheet.merge_cells("B3:B4")
    book.create_sheet("Other").append(["a"])
    book["Other"].append([1])
    table = read_table(save(book))
    assert (table.sheet, table.sheets) == ("Catches", ["Sheet", "Catches", "Other"])
    assert table.cells["site"].to_dict() == {3: "Lupiro", 4: "Lupiro"}
    assert read_table(table, sheet="other").cells.loc[2, "a"] == 1
    with pytest.raises(DataError, match="no sheet named") as caught:
        read_table(table, sheet="Absent")
    assert caught.value.question.option == "sheet"


def test_ods():
    space = "urn:oasis:names:tc:opendocument:xmlns"
    spaces = " ".join(f'xmlns:{name}="{space}:{name}:1.0"' for name in ("office", "table", "text"))
    cells = ('"string"><text:p>bites</text:p>', '"float" office:value="3.5">')
    rows = "".join(
        f"<table:table-row><table:table-cell office:value-type={cell}</table:table-cell></table:table-row>"
        for cell in cells
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="A">'
            f"{rows}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    assert read_table(content.getvalue()).cells.loc[2, "bites"] == 3.5


def test_old_excel(field_file):
    table = read_table(field_file("Improved efficacy datasets.xls"), sheet="Mortality.csv")
    assert len(table.sheets) == 9
    assert table.cells.loc[3, "day"] == 0.5


def test_limits(monkeypatch):
    with pytest.raises(DataError, match="20 MB"):
        read_table(b"1" * (MAX_BYTES + 1))
    with pytest.raises(DataError, match="200\xa0000 rows"):
        read_table(b"a,b\n" + b"1,2\n" * (MAX_ROWS + 1))
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["ZZ20000"] = "stray"
    with pytest.raises(DataError, match="cells"):
        read_table(save(book))
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(DataError, match="unpacks"):
        read_table(save(book))


def test_unknown_example_lists_the_others():
    with pytest.raises(ValueError, match="dar-es-salaam"):
        example("dar")


def test_too_many_columns_are_refused():
    with pytest.raises(DataError, match="1\xa0001 columns"):
        read_table(b"a," * 1000 + b"b\n1,2\n")
