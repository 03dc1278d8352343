"""The columns that an hourly biting survey may have."""

import datetime as dt
import re
from typing import Any

from ...core.language import phrase
from ...data.cells.hours import parse_period
from ...data.profile import Profile
from ...data.roles.column import Column, spellings
from ..catches.place_words import INDOOR_STEMS, INDOORS, OUTDOOR_STEMS, OUTDOORS, PLACE, shows_places

CATCHES = ("indoor_bites", "outdoor_bites")
PEOPLE = ("people_indoors", "people_outdoors", "people_in_bed")
PEOPLE_ASKED = "people_asked"

BED_STEMS = "bed beds bedtime inbed* asleep sleep sleeping lit couch* endormi* cama dorm* durm* deita* acost* acuest*"
LIMIT_STEMS = "ll ul lcl ucl se sd ci lower upper err* min max"  # what is said of an estimate, and is not one
_PEOPLE_STEMS = "people person* human* population resident* gens habitant* pessoa* morador* prop proport* proporc*"
_CATCH_STEMS = "bite* biting catch* caught mosq* moustiq* piqur* picad* captur* collected anophel* anofel* hlc"
STATION_STEMS = "point points ponto* punto* post poste* posto* puesto* station*"
NO_CATCH = (
    f"{_PEOPLE_STEMS} {LIMIT_STEMS} {STATION_STEMS} id code* codigo* ref* temp* hum* rh wind* rain* effort* collector* "
    "catcher* captureur* hour* heure* hora* time* date* percent pct share site* house* method* male* "
    "round* mission* ronda* rodada* team* equip* year* annee ano month* mois mes week* semaine* semana*"
)
_TALLY_STEMS = "count* total* bite* biting mosq* moustiq* piqur* picad*"
_TIME_STEMS = "hour* hr hrs heure* hora* time* slot* period* tranche* creneau* interval* franja* faixa*"
_END_STEMS = "end ended ending until stop* finish* off fin fim final termin* hasta"
_IN_BED = "bed, in bed, asleep, sleeping, lit, couchees, endormies, cama, dormindo, dormir, durmiendo"
_CATCH = (
    "bites, biting, biting rate, catch, catches, caught, count, mosq, mosquitoes, mosquitos, hlc, hbr, "
    "piqures, moustiques, captures, picadas, picaduras, capturas, collected, mosquitoes caught, "
    "mosquitoes collected, anopheles, anofelinos, females, femelles, femeas, hembras, moustiques captures, capture, "
    "captura, capturados, coletados, colectados, mosquitos capturados, mosquitos coletados, mosquitos colectados, "
    "effectif, contagem, quantidade, conteo, cantidad, total"
)
_PEOPLE = (
    "people, persons, humans, human, population, residents, prop, proportion, share, fraction, "
    "prop people, proportion people, share people, personnes, gens, pessoas, personas, proporcao, proporcion"
)
_EFFORT = (
    "effort, collectors, collector hours, person hours, catchers, captureurs, collecteurs, esforco, "
    "coletores, esfuerzo, colectores"
)


def _pairs(things: str, places: str) -> tuple[str, ...]:
    """Spell each thing with each place, both ways round so that headers without spaces match too."""
    pairs = [(thing, place) for thing in spellings(things) for place in spellings(places)]
    return tuple(name for thing, place in pairs for name in (f"{thing} {place}", f"{place} {thing}"))


def holds_timestamps(cells: Profile) -> bool:
    """Tell whether a column has a date with each time, as a phone adds when a form is opened."""
    return cells.mostly(
        lambda cell: (
            cell.year > 1904 if isinstance(cell, dt.date) else re.match(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{2,4}", str(cell))
        )
    )


def holds_times(cells: Profile) -> bool:
    return cells.mostly(lambda cell: parse_period(cell) is not None)


def shows_clock(cells: Profile) -> bool:
    """Tell whether cells can only be times of day, as "19:00" and "18h-20h" are, and 19 and "1-5" are not."""
    marked = cells.mostly(lambda cell: re.search(r"(?i)\d ?(:|h|[ap]\.?m)|^(1[89]|2\d|0\d) ?[-–] ?\d\d$", str(cell)))
    return marked and len(cells.distinct) > 1 and holds_times(cells) and not holds_timestamps(cells)


def _may_count(cells: Profile) -> bool:
    """A header that only hints at a catch, as "capture no." does, is not enough over cells that look like codes."""
    return not cells.codes


def _catch(name: str, title: str, meaning: str, places: str, stems: str) -> Column:
    aliases = (*spellings(places), *_pairs(_CATCH, places))
    return Column(
        name, title, meaning, "amount", aliases, required=False, stems=(stems,), unless=NO_CATCH, hint_needs=_may_count
    )


def _share(name: str, title: str, meaning: str, aliases: tuple[str, ...], *stems: str, **more: Any) -> Column:
    unless = f"{LIMIT_STEMS} n nb number count* hour* time* net nets bite* biting mosq* moustiq* piqur* picad*"
    return Column(
        name,
        title,
        meaning,
        "share",
        aliases,
        required=False,
        allow_blank=True,
        stems=stems,
        unless=unless,
        hint_needs=lambda cells: not (cells.codes and cells.ranks),
        **more,
    )


def _effort(name: str, title: str, meaning: str, aliases: tuple[str, ...]) -> Column:
    return Column(name, title, meaning, "amount", aliases, required=False)


# fmt: off
HOUR = Column(
    "hour", phrase("Hour"), phrase("The hour or period of collection, such as 18, 18:00, 6pm, 18h or 18-20."), "hour",
    spellings(
        "hours, hr, time, time of night, hour of night, time of day, hour of day, start time, "
        "collection hour, collection time, time period, time interval, heure, heures, "
        "tranche horaire, hora, horas, horario, start, from, time from, hour from, start hour, debut, "
        "heure debut, inicio, hora inicio, hora inicial"
    ),
    stems=(_TIME_STEMS,), unless=f"{_END_STEMS} collector* person* effort* per seq* bed sleep*",
    hint_needs=lambda cells: len(cells.distinct) > 2 and not (cells.ranks and len(cells.distinct) < 24),  # 1st, 2nd...
    any_length=True,
)
END = Column(
    "end", phrase("End"), phrase("The time at which the collection ended, if it has a column of its own."), "hour",
    spellings("to, end time, time to, hour to, ate"), required=False, allow_blank=True,
    stems=(_END_STEMS,), unless=_TALLY_STEMS, suits=holds_times,
)
PEOPLE_THERE = Column("people_there", "", "", "share", spellings(_PEOPLE))
"""A share of people that names no place, so that it can only be of those at its row's place."""

COLUMNS = (
    HOUR,
    _catch("indoor_bites", phrase("Indoor bites"),
           phrase("Mosquitoes caught biting indoors in that hour, as a count or a rate."), INDOORS, INDOOR_STEMS),
    _catch("outdoor_bites", phrase("Outdoor bites"),
           phrase("Mosquitoes caught biting outdoors in that hour, on the same scale as indoors."),
           OUTDOORS, OUTDOOR_STEMS),
    _share("people_indoors", phrase("People indoors"),
           phrase("The share of people who are indoors in that hour, those in bed included."),
           (*_pairs(_PEOPLE, INDOORS), *_pairs("percent, pct", INDOORS)), _PEOPLE_STEMS, INDOOR_STEMS,
           mistaken_for=("people_outdoors",)),
    _share("people_in_bed", phrase("People in bed"), phrase("The share of all people who are in bed in that hour."),
           (*spellings(_IN_BED), *_pairs(_PEOPLE, _IN_BED)), _PEOPLE_STEMS, BED_STEMS),
    Column("night", phrase("Night"),
           phrase("A date or label for each night of collection. Several nights give intervals."), "label",
           spellings("date, collection date, collection night, night id, day, nuit, jour, date capture, noite, "
                     "data, noche, fecha, dia"),
           required=False, stems=("night nuit noite noche date fecha",),
           unless=f"submi* entry entered saisie birth temp* hum* rain* {_TALLY_STEMS}",
           hint_needs=lambda cells: cells.recurring and not shows_clock(cells) and (cells.dates or cells.counts)),
    _effort("indoor_effort", phrase("Indoor effort"), phrase("Collector-hours behind the indoor catch in that row."),
            _pairs(_EFFORT, INDOORS)),
    _effort("outdoor_effort", phrase("Outdoor effort"), phrase("Collector-hours behind the outdoor catch in that row."),
            _pairs(_EFFORT, OUTDOORS)),
    _share("people_outdoors", phrase("People outdoors"),
           phrase("The share of people who are outdoors in that hour, in place of the share indoors."),
           (*_pairs(_PEOPLE, OUTDOORS), *_pairs("percent, pct", OUTDOORS)), _PEOPLE_STEMS, OUTDOOR_STEMS),
    Column(PLACE, phrase("Indoors or outdoors"), phrase("Where the catch was made, if each row is for one place."),
           "label", required=False, literal=True, shows=shows_places),
    Column("bites", phrase("Bites"),
           phrase("Mosquitoes caught biting at that place in that hour, as a count or a rate."), "amount",
           spellings(f"{_CATCH}, n, no, nb, number, nombre, numero, total catch, total caught, total mosquitoes"),
           required=False, stems=(_CATCH_STEMS,), unless=NO_CATCH, adds=True,
           hint_needs=lambda cells: not cells.serial and _may_count(cells)),
    _effort("effort", phrase("Effort"), phrase("Collector-hours behind the catch in that row."), spellings(_EFFORT)),
    END,
    Column(PEOPLE_ASKED, phrase("People asked"),
           phrase("How many people were asked, or watched, to find the shares of people indoors."), "amount",
           spellings("people surveyed, people interviewed, persons asked, respondents, interviewees, repondants, "
                     "personnes interrogees, personnes enquetees, pessoas entrevistadas, personas encuestadas, "
                     "personas entrevistadas, entrevistados, encuestados, inquiridos"),
           required=False, allow_blank=True),
)
# fmt: on
