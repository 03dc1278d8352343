"""My district on the page: what is entered is kept, and what is stored opens again."""

import json
import re
from html import unescape
from pathlib import Path

import pytest

import mosquito_lab as ml
from mosquito_lab.analysis.district.stored import stored
from mosquito_lab.panels.topics.district.brief import brief
from tests.panels.lesson.test_desk import load, page
from tests.panels.topics.test_lessons import assert_presentable

# A stored district of format 1. It is never regenerated, and must always open whole.
VERSION_1 = Path(__file__).parents[2] / "course" / "districts" / "version-1.json"


def opened(text=""):
    lesson = page("district", ["my-district"], text)
    return lesson, lesson._panels["my-district"]


def choose(controls, name, option):
    controls.edit(name, list(controls._declared[name].options).index(option))


def text(widget):
    return " ".join(unescape(re.sub("<[^>]+>", " ", widget.html)).split())


def test_with_no_file_there_is_a_comparison_and_a_brief():
    _, panel = opened()
    assert panel.state() == {} and "do not yet know how sure" in text(panel.outcome)
    panel.sending.act("brief", name="")
    assert "needs the ranges" in panel.sending.problem
    choose(panel.rains, "rains", "even")
    choose(panel.plan, "spray_product", "pirimiphos")
    panel.job.act("run")
    assert text(panel.outcome).startswith("Plan A leaves the least transmission.")
    choose(panel.plan, "spray_product", "none")
    assert not panel.found.draws, "the ranges of another plan must not stay on the screen"
    choose(panel.plan, "net_type", "pbo")
    panel.job.act("run")
    assert "cannot be told apart" in text(panel.outcome) and "most help to choose" in text(panel.outcome)
    panel.sending.act("rename", name="<b>Kita</b>")
    panel.currency.act("currency", "<i>")
    printed = brief(panel.district, panel._comparer.inputs, panel.found)
    assert "&lt;b&gt;Kita" in printed and "<b>" not in printed and "(<i>)" not in printed
    assert printed.index("It is not a forecast") < printed.index('class="second"')
    assert_presentable(panel)


def test_a_plan_follows_todays_tools_except_where_it_differs():
    _, panel = opened()
    choose(panel.rains, "rains", "even")
    for net in ("pyrrole", "pbo"):
        choose(panel.today, "net_type", net)
    panel.today.edit("net_coverage", 40)
    assert panel.district.differences() == {"A": {"net_type"}}
    assert (panel.district.plans["A"].net_type, panel.district.plans["A"].net_coverage) == ("pyrrole", 0.4)


def test_a_second_file_of_a_kind_is_compared_with_the_first_which_can_come_back():
    _, panel = opened()
    choose(panel.rains, "rains", "even")
    for name, dead in (("north.csv", 40), ("south.csv", 95)):
        panel.files.source.receive({name: f"insecticide,dose,tested,dead\ndeltamethrin,0.05,100,{dead}".encode()})
    assert '"south.csv" has replaced "north.csv"' in text(panel.files.cards)
    assert "60% in the first, and 5% in the second" in text(panel.files.cards)
    panel.files.cards.act("undo", "susceptibility")
    assert "60% yours north.csv" in text(panel.basis) and "replaced" not in text(panel.files.cards)


def test_a_file_with_no_species_stays_with_the_one_that_it_was_given_to():
    _, panel = opened()
    choose(panel.rains, "rains", "even")
    panel.files.source.receive({"parity.csv": b"dissected,parous\n200,110"})
    assert "yours parity.csv" in text(panel.basis)
    choose(panel.mosquitoes, "first_species", "stephensi")
    assert "parity.csv" not in text(panel.basis) and '"parity.csv" is not used' in text(panel.outcome)


def test_dollars_are_never_added_to_another_currency():
    _, panel = opened()
    panel.currency.act("currency", "MWK")
    panel.prices.edit("pyrethroid", "9000")
    assert "350 000 000" in " ".join(text(panel.outcome).split()) and "price needed" in text(panel.outcome)


def test_bad_entries_are_named_and_nothing_is_lost():
    lesson, panel = opened()
    for name, species in (("second_species", "funestus"), ("third_species", "arabiensis")):
        choose(panel.mosquitoes, name, species)
    panel.mosquitoes.edit("first_share", 70)
    assert "add up to 136%" in text(panel.problems) and "add up to 136%" in text(panel.outcome)
    assert panel.found is None
    choose(panel.mosquitoes, "third_species", "funestus")
    assert "already in the list" in panel.mosquitoes.state["problems"]["third_species"]
    choose(panel.rains, "rains", "own")
    for typed, words in (("1 2 3", "There are 3"), ("0 " * 12, "some rain"), ("1 " * 11 + "-4", "-4")):
        panel.rains.edit("monthly_rain", typed)
        assert words in panel.rains.state["problems"]["monthly_rain"]
    _, again = opened(lesson._desk.keeper.text)
    assert again.district.place.shares == {"gambiae": 0.7, "funestus": 0.33, "arabiensis": 0.33}


def test_a_district_reopens_with_its_fitted_values_and_without_its_rows():
    lesson, panel = opened()
    choose(panel.rains, "rains", "even")
    rows = "".join(f"An. gambiae,deltamethrin,0.05,25,{dead},Tube of the blue team\n" for dead in (9, 12, 10, 9))
    panel.files.source.receive({"tubes.csv": f"species,insecticide,dose,tested,dead,remarks\n{rows}".encode()})
    assert "60% yours tubes.csv" in text(panel.basis)
    panel.files.source.receive({"cones.csv": ml.example("cone-simulated")})
    assert "cannot use that kind" in text(panel.files.source.status)
    assert "blue team" not in lesson._desk.keeper.text
    _, again = opened(lesson._desk.keeper.text)
    assert again.district.evidence == panel.district.evidence and again.found.left == panel.found.left
    again.files.cards.act("remove", "susceptibility")
    assert "50% assumed" in text(again.basis)


def test_a_stored_district_of_version_1_opens_whole():
    content = VERSION_1.read_text(encoding="utf-8")
    _, panel = opened(content)
    assert json.loads(json.dumps(stored(panel.district))) == json.loads(content)["panels"]["my-district"]
    assert len(panel.district.evidence) == 4 and len(panel.found.left) == 5
    assert_presentable(panel)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"years": 6', '"years": 600', "damaged"),
        ('"resistance": "0.', '"resistance": "7.', "damaged"),
        ('"format_version": 1, "name"', '"format_version": 2, "name"', "newer mosquito_lab"),
    ],
)
def test_a_damaged_district_is_refused_and_changes_nothing(old, new, words):
    lesson, panel = opened()
    content = json.dumps(json.loads(VERSION_1.read_text(encoding="utf-8")))
    assert old in content
    assert words in load(lesson, content.replace(old, new))
    assert panel.state() == {}
