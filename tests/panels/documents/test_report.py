"""Results that can be sent to a manager: conclusions, titles, whole tables and workbooks."""

import html
import io
import re

import openpyxl
import pandas as pd
import pytest

import mosquito_lab as ml
from mosquito_lab.analysis.kinds import KINDS
from mosquito_lab.cli import main
from mosquito_lab.core.catalogues import PSEUDO
from mosquito_lab.core.language import speaking
from mosquito_lab.data.workbook import workbook_file
from mosquito_lab.panels.kit.tables import whole_table
from mosquito_lab.panels.own_data.studies import study_of
from tests.data.reading import lines
from tests.panels.test_guided_page import bench_with, text
from tests.panels.test_shared_text import plain_words

EIGHTY = "strain,dose,tested,dead\n" + "".join(f"Site {it:02d},1,100,{99 - it}\n" for it in range(80))


def findings(source, **options):
    fit = ml.analyse(source, **options)
    return study_of(KINDS[fit.recipe.kind]).present(fit, None, None), fit


def saved(panel, action, monkeypatch, **fields):
    files = []
    monkeypatch.setattr(panel.carry, "download", lambda _name, content: files.append(content))
    panel.carry.act(action, **fields)
    assert not panel.carry.problem
    return files[0]


def test_two_strains_are_compared_with_or_without_a_reference():
    found, fit = findings(ml.example("bendiocarb"), reference="Kisumu")
    ratio, lower, upper = fit.summary().query("quantity == 'rr50'")[["estimate", "lower", "upper"]].iloc[0]
    times, limits = f"{ratio:.0f} times", f"(95% interval {lower:.0f} to {upper:.0f})"
    assert found.conclusion.startswith(f"Acerkis is {times} as resistant as Kisumu {limits}.")
    found, _ = findings(ml.example("bendiocarb"))
    assert found.conclusion.startswith(f"Acerkis needs {times} the dose that Kisumu needs {limits}.")


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("dose,tested,dead|1,50,2|2,50,6|4,50,14", "1 LD50 lies outside the doses tested"),
        ("dose,tested,dead|1,50,0|2,50,0|4,50,50", "(LD50) cannot be estimated"),
        ("dose,tested,dead|0,50,15|1,50,20|2,50,33|4,50,45", "Too many control insects died"),
        ("dose,tested,dead|1,100,50", "50% (95% interval 40.4% to 59.6%)"),
        ("dose,tested,dead|1,20,3|2,20,9|4,20,17", "2.07 (with no interval)"),
        (
            "strain,dose,tested,dead|a,1,50,5|a,2,50,22|a,4,50,42|a,8,50,49|b,1,50,4|b,2,50,22|b,4,50,40|b,8,50,49",
            "they may not differ",
        ),
        (
            "insecticide,dose,tested,dead|a,1,20,3|a,2,20,9|a,4,20,17|b,10,20,2|b,20,20,9|b,40,20,16",
            ". For b, the dose that kills half",
        ),
    ],
)
def test_a_bioassays_conclusion_is_no_surer_than_its_result(rows, words):
    assert words in findings(lines(rows), kind="bioassay")[0].conclusion


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        (ml.example("rotenone"), {"assumptions": "textbook"}, "(95% interval 4.36 to 5.35)"),
        (
            lines("day,tested,dead|1,100,99|30,100,70|60,100,60|90,100,56"),
            {"kind": "cone"},
            "80% was on day 1, when 99%",
        ),
        (
            ml.example("cone-simulated"),
            {"assumptions": "textbook"},
            "144 days (95% interval 129 to 161) on Simulated wood",
        ),
        (lines("day,tested,dead|1,100,99|30,100,97|60,100,94"), {"kind": "cone"}, "outside the days tested"),
        (lines("day,tested,dead|1,100,100|30,100,100"), {"kind": "cone"}, "cannot show how long"),
        (ml.example("dar-es-salaam"), {}, "indoors is 51.2% (with no interval)"),
        (lines("hour,indoor_bites,outdoor_bites|20,10,10|21,30,10"), {}, "not the share of a person's bites"),
        (
            ml.example("mali-ages"),
            {"method": "ml"},
            "0.3 times a day (95% interval 0.19 to 0.47). This is the quick fit",
        ),
        (ml.example("mesocosm-simulated"), {"method": "prior"}, "no conclusion yet"),
    ],
    ids=lambda it: it if isinstance(it, str) else "",
)
def test_other_conclusions(source, options, words):
    assert words in findings(source, **options)[0].conclusion


def test_the_warning_to_repeat_a_test_comes_first():
    rows = "strain,dose,tested,dead|a,0,50,0|a,1,50,2|a,2,50,9|b,0,50,15|b,1,50,20|b,2,50,33|b,4,50,45"
    found, fit = findings(lines(rows), kind="bioassay")
    assert "discard the test" in found.warnings[0]
    assert sorted(found.warnings) == sorted(fit.warnings)
    assert "Do not rely on 1 of the 2 groups" in found.conclusion


def test_eighty_single_doses_share_one_plot_and_one_table():
    found, _ = findings(EIGHTY.encode(), kind="bioassay")
    (chart,), table = found.charts, next(iter(found.tables.values()))
    assert "curve" not in chart.title
    assert chart.series[0]["x"].tolist() == table["No."].tolist()
    assert chart.series[0]["y"] == pytest.approx([it / 100 for it in range(20, 100)])
    assert table.Group[0] == "Site 79"


def test_a_long_and_wide_table_loses_no_cell():
    table = pd.DataFrame({f"Column{across}": [f"{across}.{down}" for down in range(300)] for across in range(30)})
    markup = whole_table(table)
    assert markup.count("<table>") > 1
    assert set(re.findall(r">([\d.]+)</td>", markup)) == set(table.to_numpy().ravel())


@pytest.mark.parametrize("name", ["bendiocarb", "rotenone", "cone-simulated", "biting-simulated"])
def test_findings_are_marked_for_translation(name):
    with speaking(PSEUDO):
        found, _ = findings(ml.example(name))
    headings = [str(it) for title, table in found.tables.items() for it in (title, *table)]
    charts = [it.caption() for it in found.charts]
    words = plain_words(found.conclusion, found.words, found.detail, *headings, *charts, *found.facts)
    assert words <= set(re.findall(r"[A-Za-z]+", ml.example(name).decode()))


def test_a_workbook_keeps_text_as_text_and_numbers_as_numbers():
    labels = ["=1+1", "007", "1-2", "#N/A", "a\x07"]
    table = pd.DataFrame({"=label": labels, "value": [1.5, 7, -2, None, float("inf")]})
    book = openpyxl.load_workbook(io.BytesIO(workbook_file([("a/b" * 20, table)] * 2)))
    assert len(set(book.sheetnames)) == 2
    assert max(map(len, book.sheetnames)) <= 31
    first, second = book.worksheets[0].columns
    assert [(it.value, it.data_type) for it in first] == [(it, "s") for it in ["=label", *labels[:4], "a\ufffd"]]
    assert [it.value for it in second[1:]] == [1.5, 7, -2, None, "no limit"]


def test_the_page_titles_its_report_and_workbook_with_plain_text(monkeypatch):
    title, assay = "=1+1 <b>{x}</b>", ml.example("bendiocarb").replace(b"Kisumu", b"007").replace(b"Acerkis", b"1-2")
    panel = bench_with(assay=assay).panel
    assert f"<h1>{html.escape(title)}</h1>" in saved(panel, "report", monkeypatch, title=title).decode()
    book = openpyxl.load_workbook(io.BytesIO(saved(panel, "workbook", monkeypatch, title=title)))
    assert [(it.value, it.data_type) for it in book["Conclusion"]["B"][:2]] == [
        (title, "s"),
        (panel.findings.conclusion, "s"),
    ]
    strains, _, estimates, *_ = zip(*list(book["Every estimate"].values)[1:], strict=True)
    assert set(strains) == {"007", "1-2"}
    assert estimates == pytest.approx(panel.fit.summary().estimate.tolist())


def test_another_batch_size_can_be_typed_and_is_reported_in_words(monkeypatch):
    bench = bench_with(assay=lines("dose,mortality (%)|1,12.5|2,50|4,87.5"))
    status = bench.source.status
    for typed in ("", "0", "2.5", "many"):
        status.act("count", option="tested_each", count=typed)
        assert "Type a whole number" in status.problem
    status.act("count", option="tested_each", count=" 24 ")
    assert bench.panel.fit.data.frame.dead.tolist() == [3, 12, 21]
    page = saved(bench.panel, "report", monkeypatch).decode()
    assert "How many insects were tested in each row? <strong>24</strong>" in page
    assert "tested_each" not in re.sub(r"(?s)<pre>.*</pre>", "", page)


def test_a_copy_of_a_simulated_example_is_still_called_simulated():
    assert text(bench_with(mine=ml.example("cone-simulated")).panel.alerts).startswith("These data are simulated.")
    assert "simulated" not in text(bench_with(mine=ml.example("rotenone")).panel.alerts)


def test_the_command_takes_a_title(tmp_path, capsys):
    (tmp_path / "mine.csv").write_bytes(ml.example("rotenone"))
    command = ["fit", "auto", str(tmp_path / "mine.csv"), "--title", "Aphids & co"]
    assert main([*command, "--report", str(tmp_path / "out.html")]) == 0
    assert "<h1>Aphids &amp; co</h1>" in (tmp_path / "out.html").read_text(encoding="utf-8")
    assert main(command) == 2
    assert "Add --report" in capsys.readouterr().err
