"""A tube test beside its controls: an hour on the paper, and a day of rest."""

from ....core.language import say
from ....course.topics.susceptibility.tubes import CONTROLS, RESISTANT_KNOCKED_DOWN, TESTED, TUBE, TubeTest
from ...scenes.declaration import Beat, Look, Name, Place, Rounds, Scene, Side, State, Tally

_MIDDLES = (53, 151, 249, 347)
_TEST_TUBES, _CONTROL_TUBES = (0, 1, 2, 3), (1, 2)


def tube_scene(model: TubeTest) -> Scene:
    flying, down = Look(say("Flying")), Look(say("Knocked down"), dead=True)
    looks = {
        "new": ("air", flying),
        "standing": ("air", flying),
        "dying": ("floor", down),
        "recovering": ("floor", down),
        "resistant": ("air", Look(say("Resistant"), marks=("shield",))),
        "dead": ("floor", Look(say("Dead"), dead=True, marks=("cross",))),
    }
    places, states = {}, dict[Name, State]()
    for tube, middle in enumerate(_MIDDLES):
        places[f"air {tube}"] = Place(middle - 33, 68, 66, 104)
        places[f"floor {tube}"] = Place(middle - 33, 178, 66, 38, "floor")
        states |= {(tube, name): State(f"{place} {tube}", look) for name, (place, look) in looks.items()}

    def share_of(label: str, *names: str) -> Tally:
        return Tally(label, now=[it for it in states if it[1] in names], among=list(states))

    run, natural = model.simulate(), model.natural_mortality
    knocked_down, mortality = float(run.knocked_down), float(run.mortality)
    tested = _side(
        say("{count} with insecticide", count=TESTED),
        _TEST_TUBES,
        falls={
            "dying": 1 - model.resistant_share,
            "recovering": model.resistant_share * RESISTANT_KNOCKED_DOWN,
            "standing": model.resistant_share * (1 - RESISTANT_KNOCKED_DOWN),
        },
        natural=natural,
        expected={"down": [knocked_down, mortality], "dead": [0, mortality]},
    )
    controls = _side(
        say("{count} controls, with no insecticide", count=CONTROLS),
        _CONTROL_TUBES,
        falls={},
        natural=natural,
        expected={"down": [0, natural], "dead": [0, natural]},
    )
    return Scene(
        title=say("A tube test (simulated)"),
        opening=say("Each tube holds {count} young female mosquitoes from one village.", count=TUBE),
        ending=say("The mosquitoes that survived the insecticide are resistant."),
        backdrop="test_tubes.svg",
        places=places,
        states=states,
        rounds=Rounds([say("The first hour"), say("The next 24 hours")], say("Next part")),
        tallies={
            "down": share_of(say("On the floor"), "dying", "recovering", "dead"),
            "dead": share_of(say("Counted as dead"), "dead"),
        },
        sides=[tested, controls],
        typical=True,
    )


def _side(
    label: str, tubes: tuple[int, ...], falls: dict[str, float], natural: float, expected: dict[str, list[float]]
) -> Side:
    def in_each_tube(moves: dict[str, dict[str, float]]) -> dict[Name, dict[Name, float]]:
        return {
            (tube, start): {(tube, end): chance for end, chance in ends.items()}
            for tube in tubes
            for start, ends in moves.items()
        }

    paper, resting = {"paper": 1}, {"resting": 1}
    survives = {"resistant": 1 - natural, "dead": natural}
    hour = [
        Beat(say("The mosquitoes land on the paper that lines each tube."), shows=paper, seconds=2.5),
        Beat(
            say("The insecticide acts on their nerves. Some fall."),
            in_each_tube({"new": falls}),
            shows=paper,
            seconds=4,
        ),
    ]
    day = [
        Beat(say("After one hour, all are moved to clean tubes with sugar water."), shows=resting, seconds=3),
        Beat(
            say("A day passes. Some of the fallen get up again."),
            in_each_tube({"recovering": {"standing": 1}}),
            shows=resting,
            seconds=4,
        ),
        Beat(
            say("After 24 hours, the dead are counted."),
            in_each_tube({"dying": {"dead": 1}, "standing": survives, "new": {"dead": natural}}),
            shows=resting,
            seconds=3,
        ),
    ]
    drawing = {"middles": [_MIDDLES[it] for it in tubes], "treated": bool(falls)}
    return Side(label, {(tube, "new"): TUBE for tube in tubes}, lambda part: (hour, day)[part], expected, drawing)
