"""Every column and row is accounted for, and none that explains the result is pooled in silence."""

import io

import numpy as np
import pandas as pd
import pytest

import mosquito_lab as ml
from mosquito_lab.analysis.examples import example_files
from mosquito_lab.analysis.kinds import KINDS
from mosquito_lab.data.load import load
from tests.data.reading import asked, estimates, lines, said

EXAMPLES = {name: kind for kind in KINDS.values() for name in kind.examples}


def two_lines(header, labels=("a", "b")):
    dead = [2, 9, 17, 24, 3, 8, 18, 23], [0, 1, 4, 12, 0, 2, 5, 10]
    parts = (pd.DataFrame({"dose": [1, 2, 4, 8] * 2, "n": 25, "dead": it}) for it in dead)
    return pd.concat(part.assign(**{header: label}) for part, label in zip(parts, labels, strict=True))


@pytest.mark.parametrize("labels", [("a", "b"), (25, 30), ("2021-03-01", "2021-04-02"), ("yes", None)])
def test_an_unknown_column_that_explains_the_result_is_asked_about(labels):
    table = two_lines("zz", labels)
    pooled = ml.fit_dose_response(table)
    (question,) = pooled.data.doubts
    assert (question.option, question.default) == ("use_zz", "pool")
    assert said(pooled.warnings, '--set use_zz="apart"')
    assert len(estimates(ml.fit_dose_response(table, use_zz="apart"), "ld50")) == 2
    assert ml.fit_dose_response(table, use_zz="pool").data.doubts == []
    clustered = ml.fit_dose_response(table, cluster="zz")
    assert (list(clustered.data.clusters), clustered.data.doubts) == (["zz"], [])


def test_two_names_for_one_thing_draw_one_question():
    table = two_lines("zz")
    assert len(ml.fit_dose_response(table.assign(yy=table.zz + "!")).data.doubts) == 1


@pytest.mark.parametrize("header", ["year", "Mois", "Latitud", "Province"])
def test_places_and_seasons_are_kept_apart_only_if_they_differ(header):
    table = two_lines(header, (3, 4))
    assert len(estimates(ml.fit_dose_response(table), "ld50")) == 2
    alike = table.assign(dead=np.tile(table.dead[:8], 2))
    assert ml.fit_dose_response(alike).data.by == []


@pytest.mark.parametrize("header", ["House no", "Casa", "Répétition", "batch_id"])
def test_replicates_are_recognised_and_their_scatter_is_reported(header):
    found = ml.fit_dose_response(two_lines(header))
    assert (list(found.data.clusters), found.data.by, found.data.doubts) == ([header], [], [])
    assert said(found.warnings, f'too few replicates in "{header}"')
    assert said(ml.fit_dose_response(two_lines(header), assumptions="textbook").warnings, "taken as repeats")


def test_every_column_and_row_has_an_account():
    text = "no,strain,house,dose,tot,alive,temp,empty|1,A,x,0,25,25,26.1,|2,A,y,1,25,23,26.4,|3,A,x,2,25,,27.3,"
    data = ml.fit_dose_response(lines(f"{text}|4,A,y,4,25,8,25.2,|5,A,x,8,25,1,25.9,")).data
    uses = [data.accounts[header].use for header in data.original.cells]
    assert uses == ["ignored", "apart", "cluster", "used", "used", "used", "ignored", "ignored"]
    assert all(account.reason for account in data.accounts.values())
    assert data.row_uses() == {"2": "control", "3": "data", "5": "data", "6": "data"}
    assert "75 insects tested and 43 dead" in data.description


def test_large_losses_are_said_first_with_their_labels():
    found = ml.fit_dose_response(lines("strain,dose,n,dead|A,1,25,2|A,2,25,9|A,4,25,17|B,1,25,|B,2,25,|B,4,25,"))
    assert found.warnings[:2] == [
        "3 of the 6 rows could not be used.",
        'No row could be used in which "strain" is "B".',
    ]


def test_controls_that_serve_no_test_are_reported():
    found = ml.fit_dose_response(lines("strain,dose,n,dead|A,1,100,60|B,0,50,8"))
    assert said(found.warnings, "controls in row 3 were not used")


@pytest.mark.parametrize("bad", ["3,25,1O", "3,25,-1", "3,25,40", "lost,25,3"])
def test_a_bad_row_can_be_left_out_without_editing_the_file(bad):
    source = lines(f"dose,n,dead|1,25,2|2,25,9|{bad}|4,25,17|8,25,24")
    question = asked(ml.fit_dose_response, source)
    found = ml.fit_dose_response(source, **{question.option: "skip"})
    assert estimates(found, "ld50") == pytest.approx([2.662], abs=1e-3)
    assert found.warnings[0].startswith("Left out row 4")


def test_a_file_outside_every_analysis_is_told_so():
    source = lines("week,rain (mm)|1,20|2,35")
    with pytest.raises(ml.DataError, match="does not look like any kind"):
        ml.analyse(source)
    with pytest.raises(ml.DataError, match="None of the analyses here applies"):
        ml.analyse(source, kind="none")


def test_a_mistyped_option_is_refused():
    with pytest.raises(TypeError, match="no option 'desimal'"):
        ml.fit_dose_response(ml.example("rotenone"), desimal=",")
    with pytest.raises(ml.DataError, match='no column named "village"'):
        ml.fit_dose_response(ml.example("rotenone"), use_village="apart")


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_bundled_table_is_recognised_and_draws_no_question(name):
    quick = {"dye": {"method": "ml"}, "mesocosm": {"method": "prior"}}.get(EXAMPLES[name].name, {})
    found = ml.analyse(ml.example(name), **quick)
    assert (found.recipe.kind, found.data.doubts) == (EXAMPLES[name].name, [])
    assert found.data.description


@pytest.mark.parametrize("kind", KINDS)
def test_a_filled_template_draws_no_question(kind):
    template = pd.read_csv(example_files()[f"{kind}-template"]).columns
    schema = KINDS[kind].schema
    name = next((it for it in KINDS[kind].examples if "simulated" in it), next(iter(KINDS[kind].examples)))
    example = pd.read_csv(io.BytesIO(ml.example(name))).rename(columns=lambda header: header.split()[0])
    filled = pd.DataFrame({header: example.get(header.split()[0]) for header in template})
    assert load(filled, schema).doubts == []
