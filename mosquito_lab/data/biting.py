"""The columns of an hourly biting survey."""

from .groups import BLOCK, INSECTICIDE, SEASON, SERIES, SITE, SPECIES
from .schema import Column, Schema, spellings

_INDOORS = (
    "in, indoor, indoors, inside, int, interior, interiores, interieur, interieure, interieures, dedans, dentro, "
    "dentro de casa, adentro, intra, intradomicilio, intradomiciliar"
)
_OUTDOORS = (
    "out, outdoor, outdoors, outside, ext, exterior, exterieur, exterieures, dehors, fora, fuera, peri, peridomicilio, "
    "exteriores, exterieure, fora de casa, fuera de casa, afuera, peridomiciliar"
)
_IN_BED = "bed, in bed, asleep, sleeping, lit, couchees, endormies, cama, dormindo, dormir, durmiendo"
_CATCH = (
    "bites, biting, biting rate, catch, catches, caught, count, mosq, mosquitoes, mosquitos, hlc, hbr, "
    "piqures, moustiques, captures, picadas, picaduras, capturas"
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


BITING = Schema(
    kind="biting",
    title="Hourly biting and human behaviour",
    columns=(
        Column(
            "hour",
            "Hour",
            "The hour of collection, such as 18, 18:00, 6pm, 18h or 18-19.",
            "hour",
            spellings(
                "hours, hr, time, time of night, hour of night, time of day, hour of day, start time, "
                "collection hour, collection time, time period, time interval, heure, heures, "
                "tranche horaire, hora, horas, horario"
            ),
        ),
        Column(
            "indoor_bites",
            "Indoor bites",
            "Mosquitoes caught biting indoors in that hour, as a count or a rate.",
            "amount",
            (*spellings(_INDOORS), *_pairs(_CATCH, _INDOORS)),
        ),
        Column(
            "outdoor_bites",
            "Outdoor bites",
            "Mosquitoes caught biting outdoors in that hour, on the same scale as indoors.",
            "amount",
            (*spellings(_OUTDOORS), *_pairs(_CATCH, _OUTDOORS)),
        ),
        Column(
            "people_indoors",
            "People indoors",
            "The share of people who are indoors in that hour, those in bed included.",
            "share",
            (*_pairs(_PEOPLE, _INDOORS), *_pairs("percent, pct", _INDOORS)),
            allow_blank=True,
        ),
        Column(
            "people_in_bed",
            "People in bed",
            "The share of all people who are in bed in that hour.",
            "share",
            (*spellings(_IN_BED), *_pairs(_PEOPLE, _IN_BED)),
            required=False,
            allow_blank=True,
        ),
        Column(
            "night",
            "Night",
            "A date or label for each night of collection. Several nights give intervals.",
            "label",
            spellings(
                "date, collection date, collection night, night id, day, nuit, jour, date capture, noite, "
                "data, noche, fecha, dia"
            ),
            required=False,
        ),
        Column(
            "indoor_effort",
            "Indoor effort",
            "Collector-hours behind the indoor catch in that row.",
            "amount",
            _pairs(_EFFORT, _INDOORS),
            required=False,
        ),
        Column(
            "outdoor_effort",
            "Outdoor effort",
            "Collector-hours behind the outdoor catch in that row.",
            "amount",
            _pairs(_EFFORT, _OUTDOORS),
            required=False,
        ),
    ),
    groups=(SERIES, SITE, SPECIES, SEASON, INSECTICIDE, BLOCK),
)
