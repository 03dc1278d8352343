"""Small scenes that use what no lesson may yet use. Their expected values are closed forms."""

from pathlib import Path

import numpy as np

from mosquito_lab.panels import rendering
from mosquito_lab.panels.scenes.declaration import (
    GONE,
    Beat,
    Bet,
    Look,
    Place,
    Rounds,
    Scene,
    Side,
    State,
    Tally,
    chances_of_leaving,
    days,
    nights,
    weeks,
)

rendering._TEMPLATES.loader.searchpath.append(str(Path(__file__).with_name("templates")))
_USUAL = {"opening": "Press Play.", "backdrop": "example_backdrop.svg"}


def tubes():
    """Two sides, and chances that rise with the dose."""
    doses = np.array([0.25, 0.5, 1, 2, 4])

    def side(label, dead, dot):
        falls = chances_of_leaving(1 - dead)
        return Side(
            label,
            {"alive": 20, "resistant": 5},
            lambda dose: [Beat("Some fall.", {it: {"dead": falls[dose]} for it in ("alive", "resistant")})],
            {"dead": dead},
            {"kind": "tube", "dot": dot},
        )

    return Scene(
        title="A tube test",
        places={"tube": Place(98, 64, 64, 146), "tray": Place(236, 96, 128, 88, "rows")},
        states={
            "alive": State("tube", Look("Alive")),
            "resistant": State("tube", Look("Resistant", marks=("shield",))),
            "dead": State("tray", Look("Dead", dead=True)),
        },
        rounds=Rounds([f"Dose {dose}" for dose in doses], "Next dose"),
        tallies={"dead": Tally("Dead", now=["dead"], among=["alive", "resistant", "dead"])},
        sides=[side("Control", np.full(5, 0.05), "#009e73"), side("Exposed", doses**2 / (1 + doses**2), "#d55e00")],
        **_USUAL,
    )


def dye(gain=0.3, loss=0.1, trapping=(1, 4)):
    """A share among those caught, on chosen nights only, while a net wears out."""
    looks = {"plain": Look("No dye"), "dyed": Look("Dyed", marks=("dye",))}

    def beats(night):
        shows = {"holes": night / 5, "sprayed": 1}
        home = {("trap", it): {("air", it): 1} for it in looks}
        change = {("air", "plain"): {("air", "dyed"): gain}, ("air", "dyed"): {("air", "plain"): loss}}
        catch = {("air", it): {("trap", it): 0.2} for it in looks}
        return [
            *[Beat("The catch is let go.", home, shows=shows)] * (night - 1 in trapping),
            Beat("Some gain dye, and some lose it.", change, shows=shows),
            *[Beat("The trap is set.", catch, shows=shows)] * (night in trapping),
        ]

    dyed = gain / (gain + loss) * (1 - (1 - gain - loss) ** np.arange(1, 7))
    seen = np.where(np.isin(range(6), trapping), dyed, np.nan)
    return Scene(
        title="Dye",
        places={"air": Place(10, 20, 300, 130), "trap": Place(305, 155, 60, 58, "rows")},
        states={(place, name): State(place, look) for place in ("air", "trap") for name, look in looks.items()},
        rounds=nights(6),
        tallies={
            "dyed": Tally("Dyed", now={("air", "dyed"): 1, ("trap", "dyed"): 1}),
            "seen": Tally(
                "Dyed in the trap", entering=[("trap", "dyed")], among=[("trap", it) for it in looks], each_round=True
            ),
        },
        sides=[Side("", {("air", "plain"): 60}, beats, {"dyed": 60 * dyed, "seen": seen}, {"kind": "bait"})],
        **_USUAL,
    )


def chamber():
    """A hidden population with births, of which a sample is seen."""
    beats = [
        Beat("A week passes.", {"free": {GONE: 0.5}, "caught": {GONE: 0.5, "free": 0.5}}, births={"free": 100}),
        Beat("Some are caught.", {"free": {"caught": 0.1}}),
    ]
    adults = 200 - 100 * 0.5 ** np.arange(1, 12)
    return Scene(
        title="A hidden chamber",
        places={"chamber": Place(28, 90, 224, 124), "tray": Place(290, 135, 95, 80, "rows")},
        states={"free": State("chamber", Look("Adult")), "caught": State("tray", Look("Adult"))},
        rounds=weeks(11),
        tallies={"catch": Tally("Caught", now=["caught"]), "all": Tally("In the chamber", now=["free", "caught"])},
        sides=[Side("", {"free": 100}, beats, {"catch": adults / 10, "all": adults}, {"kind": "chamber"})],
        bet=Bet("Did the number in the chamber go up or down this week?", "all", ["chamber"]),
        **_USUAL,
    )


def life_cycle():
    """Offspring, weighted events, and every form of insect."""
    grow = {"egg": {"larva": 1}, "larva": {"pupa": 1}, "pupa": {"new": 1}, "mother": {"mother": 0.8, GONE: 0.2}}
    mothers = 10 * 0.8 ** np.arange(5)
    expected = {"eggs": mothers.cumsum(), "batches": 80 * 0.8 * mothers.cumsum()}

    def beats(day):
        return [Beat("They lay and grow.", grow, offspring={"mother": {"egg": 1}}, shows={"rain": day == 4})]

    return Scene(
        title="A life cycle",
        places={
            "air": Place(20, 40, 240, 120),
            "top": Place(40, 194, 170, 16, "rest"),
            "pond": Place(30, 208, 190, 36),
        },
        states={
            "mother": State("air", Look("With eggs", belly="eggs", marks=("parasite",))),
            "egg": State("top", Look("Egg", form="egg")),
            "larva": State("pond", Look("Larva", form="larva")),
            "pupa": State("pond", Look("Pupa", form="pupa")),
            "new": State("air", Look("With fungus", belly="sugar", marks=("spores",))),
        },
        rounds=days(5),
        tallies={"eggs": Tally("Eggs drawn", entering=["egg"]), "batches": Tally("Eggs", entering={"mother": 80})},
        sides=[Side("", {"mother": 10}, beats, expected, {"kind": "pond"})],
        **_USUAL,
    )


EXAMPLES = {it.__name__: it for it in (tubes, dye, chamber, life_cycle)}
