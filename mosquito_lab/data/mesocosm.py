"""The columns of a mesocosm experiment."""

from .groups import SERIES, SPECIES
from .schema import Column, Schema, spellings


def _tool(name: str, aliases: str) -> Column:
    help = f"1 in the weeks with {name}. Leave the column out if there were none."
    return Column(name, name.capitalize(), help, "flag", spellings(aliases), required=False)


# fmt: off
MESOCOSM = Schema(
    "mesocosm",
    "Mesocosm experiment",
    (
        Column("chamber", "Chamber", "The enclosure's name or number.", "label",
               spellings("mesocosm, enclosure, compartment, cage, chambre, enceinte, camara, compartimento")),
        Column("week", "Week", "The week of the experiment, as a whole number.", "count",
               spellings("weeks, wk, semaine, semana")),
        _tool("nets", "net, llin, llins, itn, bed nets, moustiquaires, milda, mosquiteiros, mosquiteros, redes"),
        _tool("ivermectin", "im, ivm, ivermectine, ivermectina"),
        _tool("louvres", "louvre, louvers, el, eave louvres, persiennes, persianas"),
        Column("larvae", "Larvae", "Larvae counted. Leave it blank if they were not sampled.", "count",
               spellings("larval count, larva, larves, larvas"), allow_blank=True),
        Column("adults", "Adults", "Adults caught and removed. Leave it blank if there was no catch.", "count",
               spellings("adult catch, adult, females, adultes, adultos"), allow_blank=True),
    ),
    (SPECIES, SERIES),
)
# fmt: on
