"""Check a scene, and write it as the plain values that the browser plays. Names become positions in lists."""

import functools
import math
from collections.abc import Collection, Mapping
from dataclasses import asdict
from typing import Any, get_args

import numpy as np

from ...core.language import say
from ..rendering import render
from .declaration import GONE, Beat, Look, Mark, Name, Scene, Side, Tally

_ROUNDING = 1e-9


class SceneError(Exception):
    """A slip in a declaration. It is no ValueError, because a learner has done nothing wrong."""


def script_of(scene: Scene) -> dict[str, Any]:
    looks = list(dict.fromkeys(state.look for state in scene.states.values()))
    states, places = _Positions("state", scene.states), _Positions("place", scene.places)
    if GONE in scene.states:
        raise SceneError(f"The name {GONE!r} is kept for insects that leave the scene.")
    sides = [_side(scene, side, states) for side in scene.sides]
    lengths = {tuple(map(len, side["rounds"])) for side in sides}
    if len(sides) > 2 or len(lengths) != 1 or not min(lengths.pop(), default=0):
        raise SceneError("A scene needs one or two sides, with the same number of beats, and a beat in every round.")
    return {
        "title": scene.title,
        "opening": scene.opening,
        "ending": scene.ending or say("This run has ended. Compare the counts with the model."),
        "rounds": list(scene.rounds.names),
        "button": scene.rounds.button,
        "seed": scene.seed,
        "typical": scene.typical,
        "places": [asdict(place) for place in scene.places.values()],
        "looks": [{"label": it.label, "dead": it.dead, "size": it.size, "sheet": sprite_sheet(it)} for it in looks],
        "states": [{"place": places[it.place], "look": looks.index(it.look)} for it in scene.states.values()],
        "tallies": [_tally(tally, states) for tally in scene.tallies.values()],
        "sides": sides,
        "bet": scene.bet
        and {
            "question": scene.bet.question,
            "truth": _Positions("tally", scene.tallies)[scene.bet.truth],
            "hides": [places[name] for name in scene.bet.hides],
        },
    }


@functools.cache
def sprite_sheet(look: Look) -> str:
    """Draw an insect three times in a row: with wings up, with wings down, and at rest."""
    if unknown := set(look.marks) - set(get_args(Mark)):
        raise SceneError(f"There is no mark {unknown.pop()!r}. The marks are: {', '.join(get_args(Mark))}.")
    return " ".join(render("scene_sprites.svg", look=look).split())


class _Positions(dict[Name, int]):
    def __init__(self, kind: str, names: Collection[Name]) -> None:
        super().__init__({name: position for position, name in enumerate(names)})
        self._kind = kind

    def __missing__(self, name: Name) -> int:
        raise SceneError(f"The scene has no {self._kind} {name!r}. It has: {', '.join(map(repr, self))}.")


def _side(scene: Scene, side: Side, states: _Positions) -> dict[str, Any]:
    beats: list[dict[str, Any]] = []  # most rounds repeat the same few
    rounds = []
    for round_ in range(len(scene.rounds.names)):
        written = [_beat(beat, states) for beat in side.beats_of(round_)]
        beats += [beat for beat in written if beat not in beats]
        rounds.append([beats.index(beat) for beat in written])
    if any(count != int(count) for count in side.start.values()):
        raise SceneError("A scene must start with whole insects.")
    return {
        "label": side.label,
        "backdrop": " ".join(render(scene.backdrop, **side.drawing).split()),
        "start": _amounts(side.start, states, "The start"),
        "beats": beats,
        "rounds": rounds,
        "expected": [_expected(side, name, len(rounds)) for name in scene.tallies],
    }


def _expected(side: Side, tally: str, rounds: int) -> list[float | None]:
    values = np.asarray(side.expected.get(tally, ()), float)
    if values.shape != (rounds,):
        raise SceneError(f"The tally {tally!r} needs the model's value for each of the {rounds} rounds.")
    return [value if math.isfinite(value) else None for value in values.tolist()]


def _beat(beat: Beat, states: _Positions) -> dict[str, Any]:
    def table(rows: Mapping[Name, Mapping[Name, float]]) -> dict[str, Any]:
        return {str(states[name]): _amounts(row, states, beat.caption) for name, row in rows.items()}

    for name, chances in beat.moves.items():
        if sum(chances.values()) > 1 + _ROUNDING:
            raise SceneError(f"{beat.caption!r}: the chances of leaving {name!r} add up to more than 1.")
    return {
        "caption": beat.caption,
        "seconds": beat.seconds,
        "moves": table(beat.moves),
        "births": _amounts(beat.births, states, beat.caption),
        "offspring": table(beat.offspring),
        "shows": {name: float(strength) for name, strength in beat.shows.items()},
    }


def _amounts(amounts: Mapping[Name, float], states: _Positions, where: str) -> list[list[float]]:
    for name, amount in amounts.items():
        if not -_ROUNDING <= amount < math.inf:
            raise SceneError(f"{where!r}: {name!r} is given {amount}, which is not a chance or a number of insects.")
    return [[-1 if name == GONE else states[name], max(float(amount), 0)] for name, amount in amounts.items()]


def _tally(tally: Tally, states: _Positions) -> dict[str, Any]:
    def weights(names: Collection[Name]) -> list[float]:
        given = {states[name]: float(names[name]) if isinstance(names, Mapping) else 1 for name in names}
        return [given.get(position, 0) for position in states.values()]

    if bool(tally.now) == bool(tally.entering):
        raise SceneError(f"The tally {tally.label!r} needs either `now` or `entering`.")
    return {
        "label": tally.label,
        "counts": "now" if tally.now else "round" if tally.each_round else "ever",
        "weights": weights(tally.now or tally.entering),
        "among": weights(tally.among) if tally.among else None,
    }
