"""A table of any kind, saved in any usual way, gives the clean file's numbers."""

import csv
import io
from dataclasses import dataclass

import openpyxl
import pandas as pd
import pytest

import mosquito_lab as ml
from mosquito_lab.analysis.kinds import KINDS

EXAMPLES = {
    "biting": "biting-simulated",
    "dye": "dye-simulated",
    "mesocosm": "mesocosm-simulated",
    "survival": "survival-simulated",
    "cone": "cone-simulated",
    "bioassay": "bendiocarb",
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
    names = [HEADERS[name][LANGUAGES.index(style.language)] for name in table]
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
    return clean, write(pd.read_csv(io.BytesIO(clean)), STYLES[kind])


def numbers(kind, source, **options):
    fit = KINDS[kind].fit(source, **QUICK.get(kind, {}), **options)
    return fit.states if kind == "mesocosm" else fit.summary()


@pytest.mark.parametrize("kind", KINDS)
def test_an_untidy_file_gives_the_clean_numbers(kind):
    clean, messy = untidy(kind)
    pd.testing.assert_frame_equal(numbers(kind, messy), numbers(kind, clean))
