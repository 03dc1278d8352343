"""Biting surveys with a row for each place, or for each part of an hour, give the hourly table's numbers."""

import io

import pandas as pd
import pytest

import mosquito_lab as ml
from mosquito_lab.analysis.automatic import recognise

CATCHES, PEOPLE = ["indoor_bites", "outdoor_bites"], ["people_indoors", "people_in_bed"]


@pytest.fixture
def clean():
    return pd.read_csv(io.BytesIO(ml.example("biting-simulated"))).assign(people_asked=50)


def same(source, clean, **options):
    fit, expected = ml.fit_biting(source, **options), ml.fit_biting(clean)
    pd.testing.assert_frame_equal(fit.summary().drop(columns="unit"), expected.summary().drop(columns="unit"))
    pd.testing.assert_frame_equal(fit.hourly, expected.hourly)
    return fit


def said(sentences, text):
    return any(text in sentence for sentence in sentences)


def by_place(table, place="place", count="count", labels=("indoor", "outdoor")):
    parts = [table.assign(**{place: label, count: table[name]}) for label, name in zip(labels, CATCHES, strict=True)]
    return pd.concat(parts).drop(columns=CATCHES).sort_index(kind="stable").reset_index(drop=True)


def in_parts(table, parts):
    """Split each hour's catch unevenly between its parts."""
    rows = table.loc[table.index.repeat(parts)].reset_index(drop=True)
    part = rows.index % parts
    for name, lucky in zip(CATCHES, (0, parts - 1), strict=True):
        rows[name] = rows[name] // parts + (part == lucky) * (rows[name] % parts)
    return rows.assign(hour=rows.hour.str[:3] + [f"{it * 60 // parts:02d}" for it in part])


@pytest.mark.parametrize(
    ("place", "count", "labels"),
    [
        ("Location", "Mosquitoes caught", ("Indoors", "Outdoors")),
        ("In/Out", "n", ("I", "O")),
        ("Site", "Total", ("HLC in", "HLC out")),
        ("Lieu", "Nombre de moustiques", ("Intérieur", "Extérieur")),
        ("Local", "Nº de mosquitos", ("Dentro de casa", "Fora de casa")),
        ("Ambiente", "Capturados", ("Intradomicilio", "Peridomicilio")),
    ],
)
def test_a_row_for_each_place(clean, place, count, labels):
    content = by_place(clean, place, count, labels).to_csv(index=False).encode() + b"Total\n"
    fit = same(content, clean)
    assert fit.warnings == []
    assert said(fit.notes, f'"{labels[0]}" as indoors and "{labels[1]}" as outdoors')
    assert recognise(content) == ["biting"]
    assert fit.data.headers["bites"] == count


def test_the_column_of_catches_can_be_chosen_and_errors_name_its_own_row(clean):
    rows = by_place(clean, count="An. gambiae")
    same(rows, clean)
    with pytest.raises(ml.DataError, match="No column was found for bites"):
        ml.fit_biting(rows.rename(columns={"An. gambiae": "ag"}))
    for names in (["bites"], CATCHES[:1], CATCHES):
        same(rows, clean, columns=dict.fromkeys(names, "An. gambiae"))
    two = ml.fit_biting(rows.assign(other=1), columns={"indoor_bites": "An. gambiae", "outdoor_bites": "other"})
    assert said(two.warnings, "holding both catches")
    rows.loc[3, "place"] = "veranda"
    assert said(same(rows, clean.drop(index=1), columns={"bites": "An. gambiae"}).warnings, '"veranda"')
    rows.loc[3, ["place", "An. gambiae"]] = "outdoor", -1
    with pytest.raises(ml.DataError, match=r'"An\. gambiae", row 5: "-1" is negative'):
        ml.fit_biting(rows)


def test_hours_merged_over_both_places_and_places_said_twice(clean):
    rows = by_place(clean, labels=("IN", "OUT"))
    rows = rows.assign(code=rows.place.str[0], hour=rows.hour.where(rows.place == "IN"))
    rows.loc[0, "place"] = "in"
    assert same(rows.rename(columns={"hour": "Start"}), clean).warnings == []


def test_effort_at_each_place(clean):
    rows, clean = by_place(clean), clean.assign(indoor_effort=2, outdoor_effort=1)
    same(rows.assign(collectors=rows.place.map({"indoor": 2, "outdoor": 1})), clean)
    same(by_place(clean), clean)


def test_people_in_the_outdoor_rows(clean):
    rows = by_place(clean)
    inside = rows.place == "indoor"
    same(rows.assign(**{name: rows[name].where(inside) for name in PEOPLE}), clean)
    there = rows.assign(people_indoors=rows.people_indoors.where(inside, 1 - rows.people_indoors))
    there = there.assign(people_in_bed=rows.people_in_bed * inside).rename(columns={"people_indoors": "People"})
    assert said(same(there, clean).notes, "share of people outdoors")
    with pytest.raises(ml.DataError, match="does not say where"):
        ml.fit_biting(rows.rename(columns={"people_indoors": "People"}))
    rows.loc[3, "people_indoors"] = 0.9
    with pytest.raises(ml.DataError, match=r"row 5.*differs from the indoor row"):
        ml.fit_biting(rows)


def test_a_missing_row_is_not_a_zero(clean):
    rows = by_place(clean)
    assert said(same(rows.drop(index=41), clean.drop(index=20)).warnings, "for row 42")
    with pytest.raises(ml.DataError, match="empty catches seem to have been left out"):
        ml.fit_biting(rows[rows["count"] > 0])


@pytest.mark.parametrize("parts", [2, 3, 4, 6])
def test_parts_of_an_hour_add_up(clean, parts):
    fit = same(in_parts(clean, parts), clean)
    assert fit.warnings == []
    assert said(fit.notes, f"collection of {60 // parts} minutes")
    same(by_place(in_parts(clean, parts)), clean)


def test_half_hours_written_with_a_point_and_people_counted_hourly(clean):
    rows = in_parts(clean, 2)
    rows.loc[1::2, PEOPLE] = None
    assert said(same(rows, clean).notes, "used for all of it")
    same(rows.assign(hour=rows.hour.str.replace(":", ".").astype(float)), clean)


def test_each_half_hour_is_weighted_by_its_own_people():
    """Bitten: 10 × 0.2 + 2 × 0.8 = 3.6 indoors, and 4 × 0.8 + 6 × 0.2 = 4.4 outdoors. Hourly means give 6 and 5."""
    fit = ml.fit_biting(b"hour,in,out,people_indoors\n21:00,10,4,0.2\n21:30,2,6,0.8\n")
    assert fit.summary().estimate.tolist() == pytest.approx([3.6 / 8, 12 / 22, 8])
    assert fit.hourly.loc[0, ["hour", *CATCHES, "people_indoors", "exposure_indoors"]].tolist() == pytest.approx(
        [21, 12, 10, 0.5, 3.6]
    )


def test_houses_that_start_half_an_hour_apart_are_not_half_hours():
    rows = "A,21:00,10,4,0.5\nB,21:30,10,4,0.5\nA,22:00,2,6,0.5\nB,22:30,2,6,0.5\n"
    fit = ml.fit_biting(f"house,hour,in,out,people_indoors\n{rows}".encode())
    assert fit.summary().set_index("quantity").estimate["bites_per_night"] == pytest.approx(11)


def test_efforts_and_rates_in_half_hours(clean):
    rows, hourly = in_parts(clean, 2), clean.assign(indoor_effort=4, outdoor_effort=2)
    same(rows.assign(indoor_effort=2, outdoor_effort=1), hourly)
    same(rows.assign(indoor_collectors=4, outdoor_collectors=2), hourly)
    rates = rows.assign(**{f"{name} (per hour)": rows[name] * 2 for name in CATCHES})
    same(rates.drop(columns=CATCHES), clean)


def test_a_missed_half_hour_is_reported_and_a_mixture_is_refused(clean):
    rows = in_parts(clean, 2)
    assert said(ml.fit_biting(rows.drop(index=5)).warnings, "No collection comes 30 minutes after row 6")
    with pytest.raises(ml.DataError, match="whole hour's collection"):
        ml.fit_biting(pd.concat([rows[rows.night == 1], clean[clean.night > 1]]))
    with pytest.raises(ml.DataError, match="out of step"):
        ml.fit_biting(rows.replace({"hour": {"20:30": "20:40"}}))
