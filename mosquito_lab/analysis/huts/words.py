"""What the headers and labels of a hut trial say, in four languages."""

import re
from functools import lru_cache
from typing import NamedTuple

from ...data.cells.wording import names_control, words
from ...data.roles.stems import is_stem, mentions, terms
from ..mortality.columns import ALIVE, CONTROL, DEAD, KNOCKED_DOWN

NET = "net nets itn itns llin llins utn ctn moustiquaire* milda mii mosquiteir* mosquiter* rede redes toldillo*"
SURFACES = "mud cement concrete plywood banco ciment beton barro cimento cemento"
SPRAY = f"irs spray* pid pulveri* rociad* borrif* {SURFACES}"
WASH = "wash* unwash* lavage* lave laves lavee* lavagem lavagens lavad*"
LABORATORY = "bioassay* tube* cone* bottle* tunnel* tunel tested teste* testad* expos* expuest* released"
_SHARE = "percent* perc pct pc prop* rate taux tasa taxa pourcent* porcent*"
_NOT_A_COUNT = (
    f"{LABORATORY} {KNOCKED_DOWN} {WASH} date* id correct* corrig* correg* adjust* abbott* se sd ci lower upper mean "
    "average inhib* deterr* induc* reduc* night* nuit* noite* noche* day days sleeper* male males macho* temp* humid*"
)
# Where a word has more than one meaning, the first that fits is taken.
_FEEDING = {
    "half gravid": "semigravid* halfgravid* sg hg",
    "gravid": "gravid* grav gr",
    "unfed": "unfed unfd unf uf jeun jejum ayun* unengorged",
    "partly fed": "partlyfed pf",
    "fed": "fed bf bfed bloodfed feeding gorge* engorg* aliment* ingurgit* engurgit*",
}
_FATE = {"alive": ALIVE, "dead": DEAD}
_PLACE = {
    "veranda": "veranda* varanda* vrex ver",
    "exit": "exit* exop* exofil* window* fenetre* sortie* janela* ventana* saida* salida* trap traps piege* "
    "armadilha* trampa*",
    "net": NET,
    "floor": "floor sol chao piso suelo",
    "wall": "wall* mur murs parede* pared ceiling plafond teto techo",
    "room": "room hut inside indoor* case chambre interieur quarto cabana cuarto interior",
}
EXITS = frozenset({"veranda", "exit"})
_TOTAL = "total* tot ntotal caught catch collected captur* collectes colet* colect* recolt* entered entry entering"
_PLAIN_COUNT = "n nb no number nombre numero count freq* effectif mosquito* moustiques female* femelle* femea* hembra*"
_MORNING = "immediat* imediat* inmediat* morning matin manha manana"
_DELAYED = "delayed differe* retard* tardi*"
_INITIALS = {"l": "alive", "a": "alive", "d": "dead"}
_SHORT = re.compile(r"(uf|bf|gr|u|f)([lad])")
_SHORT_CLASSES = {"u": "unfed", "g": "gravid"}
_PIECE = re.compile(
    "unfed|bloodfed|fed|unf|bf|uf|gravid|total|tot|alive|live|dead|died|killed|caught|females?|mosquitoes|mosquitos?|"
    "mosq|exited|exit|traps?"
)
_RUN_TOGETHER = re.compile(f"(?:n|nb|num|number)?((?:{_PIECE.pattern})+)")
_REWORDED = (
    (r"\b(?:non|not|nao|sin|un) (?:blood ?)?(?:fed|gorge|aliment|ingurgit|engurgit)\w*", "unfed"),
    (r"\bno (?:aliment|ingurgit)\w*", "unfed"),  # Spanish; the English "no. fed" is a number
    (r"\b(?:semi|half|demi) gravid\w*", "semigravid"),
    (r"\b(?:part\w*|parcial\w*|half|semi) (?:blood ?)?(?:fed|gorge|aliment)\w*", "partlyfed"),
    (r"\ba jeun\b", "unfed"),
    (r"^m (?=\d+$)", "dead "),
)


class Meaning(NamedTuple):
    """What a header counts, or what a label says of a mosquito. Whatever it leaves unsaid is None."""

    feeding: str | None = None
    fate: str | None = None
    place: str | None = None
    hour: int | None = None
    total: bool = False
    share: bool = False
    control: bool = False

    @property
    def meal(self) -> str | None:
        """Partly fed is fed, and gravid is unfed."""
        return self.feeding and ("fed" if self.feeding in ("fed", "partly fed") else "unfed")


def _spelt_out(text: str) -> list[str]:
    said = " ".join(terms(text))
    for pattern, plain in _REWORDED:
        said = re.sub(pattern, plain, said)
    spelt = []
    for word in said.split():
        if short := _SHORT.fullmatch(word):
            spelt += [_SHORT_CLASSES.get(short[1][0], "fed"), "dead" if short[2] == "d" else "alive"]
        else:
            spelt += _PIECE.findall(joined[1]) if (joined := _RUN_TOGETHER.fullmatch(word)) else [word]
    return _with_initials(spelt)


def _with_initials(said: list[str]) -> list[str]:
    """Read the L and D of "L fed" and "Total D unfed". Beside any other word, a single letter could be anything."""
    rest = [word for word in said if word not in _INITIALS]
    meals = " ".join(_FEEDING.values())
    known = all(is_stem(word, " ".join([meals, _TOTAL, *_PLACE.values()])) for word in rest)
    if known and len(rest) == len(said) - 1 and any(is_stem(word, meals) for word in rest):
        return [_INITIALS.get(word, word) for word in said]
    return said


@lru_cache(maxsize=4096)
def meaning(text: str) -> Meaning:
    """Read a header or a label.

    Examples
    --------
    >>> meaning("bfd24")[:4], meaning("Véranda: non gorgés vivants")[:4]
    (('fed', 'dead', None, 24), ('unfed', 'alive', 'veranda', None))
    """
    said = _spelt_out(text)

    def has(stems: str) -> bool:
        return any(is_stem(word, stems) for word in said)

    feeding, fate, place = (next((it for it in kinds if has(kinds[it])), None) for kinds in (_FEEDING, _FATE, _PLACE))
    hours = [int(word) for word in said if word.isdecimal() and int(word) % 12 == 0 and int(word) <= 240]
    hour = hours[-1] if hours else 0 if has(_MORNING) else 24 if has(_DELAYED) else None
    total = has(_TOTAL) or (bool(said) and all(is_stem(word, f"{_PLAIN_COUNT} of de") for word in said))
    return Meaning(feeding, fate, place, hour, total, has(_SHARE), has(CONTROL))


def feeding_classes(header: str) -> set[str]:
    """Return every class of feeding that a header names."""
    return {name for name, stems in _FEEDING.items() if any(is_stem(word, stems) for word in _spelt_out(header))}


def counted_by(header: str) -> Meaning | None:
    """Return what a header counts, if it counts mosquitoes from a hut."""
    said = meaning(header)
    leaves = said.place in EXITS and not mentions(header, "trap* piege* armadilha* trampa* type")
    leaves |= said.place == "exit" and mentions(" ".join(_spelt_out(header)), "exit* window* sortie* saida* salida*")
    counts = said.feeding or said.fate or said.total or leaves
    return said if counts and not mentions(header, _NOT_A_COUNT) else None


def is_control(arm: str) -> bool:
    """Tell whether an arm's name says that it had no insecticide. A "positive control" had one."""
    text = " ".join(words(arm))
    untreated = re.search(r"\b(utn|unt|(non|nao|no|sin) (trait|trat|impregn)\w*|no net|placebo)\b", text)
    return bool(names_control(arm, numbered=True) or untreated) and not mentions(arm, "positi* pos active")


def had_no_net(arm: str) -> bool:
    return mentions(arm, "nonet") or (
        (mentions(arm, NET) and mentions(arm, "without sans sem")) or "no net" in arm.lower()
    )


_WASHING = re.compile(
    r"[\s_,(-]+((\d+ ?x? ?)?(un ?|non |n[aã]o |no |sin )?(wash(ed|es)?|lav(age|[eé]|ad[oa]|ar|agem|agen)e?s?)"
    r"([\s_]*\d+ ?(x|times|fois|vezes|veces)?)?|\d+ ?[xw]|" + SURFACES.replace(" ", "|") + r")\)?$",
    re.IGNORECASE,
)


def is_washed(washing: str) -> bool:
    """Tell whether an arm's washing says that its nets were washed.

    Examples
    --------
    >>> [is_washed(it) for it in ("20x", "washed", "unwashed", "0 washes", "non lavé", "mud")]
    [True, True, False, False, False, False]
    """
    if times := re.search(r"\d+", washing):
        return int(times[0]) > 0
    return mentions(washing, WASH) and not mentions(washing, "un* non no nao sin")


def product_and_washing(arm: str) -> tuple[str, str]:
    """Part an arm's name where it ends with its washing, or with the surface that was sprayed.

    Examples
    --------
    >>> product_and_washing("Candidate_unwashed"), product_and_washing("Net 2.0 (20 washes)")
    (('Candidate', 'unwashed'), ('Net 2.0', '20 washes'))
    """
    found = _WASHING.search(arm)
    return (arm[: found.start()], found[1]) if found and found.start() else (arm, "")
