"""What a scene is made of. Its text is given in the page's language, and its places in a picture of 400 by 260."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...core.language import say

Name = Any
"""A state's name: a string, or a tuple such as ``("fed", "dyed")`` where two things vary."""
Mark = Literal["dye", "spores", "parasite", "infectious", "shield", "cross"]

GONE = "gone"
"""An insect that moves to this state fades from the picture and from the counts."""


@dataclass(frozen=True)
class Place:
    """A box on the backdrop, from its top left corner.

    Insects ``fly`` or ``rest`` in the oval that fills it, fly ``around`` what is in its middle, stand in ``rows`` to
    be counted, or lie on its ``floor``, under where they fell. Larvae swim where adults would fly.
    """

    x: float
    y: float
    width: float
    height: float
    kind: Literal["fly", "around", "rest", "rows", "floor"] = "fly"


@dataclass(frozen=True)
class Look:
    """How an insect is drawn. Each ``label`` is in the key once. Bellies and marks differ in shape as in colour."""

    label: str = ""
    _: KW_ONLY
    form: Literal["adult", "egg", "larva", "pupa"] = "adult"
    belly: Literal["empty", "blood", "eggs", "sugar"] = "empty"
    marks: tuple[Mark, ...] = ()
    dead: bool = False
    size: float = 1


class State(NamedTuple):
    place: str
    look: Look


@dataclass(frozen=True)
class Beat:
    """One captioned movement. ``moves`` holds chances as ``{from: {to: chance}}``, and the rest stay as they are.

    ``births`` are the mean numbers that appear, as ``{state: mean}``, and ``offspring`` those for each insect that
    begins the beat in a state, as ``{parent: {state: mean}}``. ``shows`` gives the backdrop's ``data-when`` parts
    their strength, from 0 to 1. Those that it leaves out are not seen.
    """

    caption: str
    moves: Mapping[Name, Mapping[Name, float]] = field(default_factory=dict)
    _: KW_ONLY
    births: Mapping[Name, float] = field(default_factory=dict)
    offspring: Mapping[Name, Mapping[Name, float]] = field(default_factory=dict)
    shows: Mapping[str, float] = field(default_factory=dict)
    seconds: float = 2


@dataclass(frozen=True)
class Tally:
    """A count of the insects that are ``now`` in some states, or of the times that any is ``entering`` them.

    Either may be ``{state: weight}``, such as the eggs in one batch. Entries add up over the whole scene, unless
    ``each_round``. With ``among``, the count is shown as a share of the same count for those states.
    ``tolerance`` is how far the scene's mean may be from the model, as a fraction of the model's largest value.
    """

    label: str
    _: KW_ONLY
    now: Collection[Name] = ()
    entering: Collection[Name] = ()
    among: Collection[Name] = ()
    each_round: bool = False
    tolerance: float = 0.005


@dataclass(frozen=True)
class Side:
    """One population in its own picture.

    ``beats`` are those of every round, or a function of the round, counted from 0. ``expected`` holds the model's
    value of each tally at the end of each round, with NaN where it has none. ``drawing`` goes to the backdrop.
    """

    label: str
    start: Mapping[Name, int]
    beats: Sequence[Beat] | Callable[[int], Sequence[Beat]]
    expected: Mapping[str, ArrayLike]
    drawing: Mapping[str, Any] = field(default_factory=dict)

    def beats_of(self, round_: int) -> Sequence[Beat]:
        return self.beats(round_) if callable(self.beats) else self.beats


class Rounds(NamedTuple):
    """The name of each round, and the words on the button that plays one."""

    names: Sequence[str]
    button: str


class Bet(NamedTuple):
    """Hide some places and the tally ``truth``. After each round but the first, ask whether it went up or down."""

    question: str
    truth: str
    hides: Collection[str]


@dataclass(frozen=True, kw_only=True)
class Scene:
    """One or two sides that share a backdrop, states and tallies. The captions are those of the first side.

    ``opening`` and ``ending`` are the captions before and after the rounds. With ``typical``, the first run is the one
    of 40 that ends nearest to the model, so that bad luck does not settle a prediction. The page says so.
    """

    title: str
    opening: str
    backdrop: str
    places: Mapping[str, Place]
    states: Mapping[Name, State]
    rounds: Rounds
    tallies: Mapping[str, Tally]
    sides: Sequence[Side]
    ending: str = ""
    bet: Bet | None = None
    seed: int = 1
    typical: bool = False


def nights(count: int) -> Rounds:
    return Rounds([say("Night {number}", number=it + 1) for it in range(count)], say("Next night"))


def days(count: int) -> Rounds:
    return Rounds([say("Day {number}", number=it + 1) for it in range(count)], say("Next day"))


def weeks(count: int) -> Rounds:
    return Rounds([say("Week {number}", number=it + 1) for it in range(count)], say("Next week"))


def meals(count: int) -> Rounds:
    return Rounds([say("Meal {number}", number=it + 1) for it in range(count)], say("Next meal"))


def chances_of_leaving(remaining: ArrayLike) -> np.ndarray:
    """Turn the share that remains after each round into each round's chance of leaving, for those still there.

    This is the same as giving each insect her own tolerance, or her own day of death.

    >>> chances_of_leaving([0.5, 0.25, 0.0, 0.0]).tolist()
    [0.5, 0.5, 1.0, 1.0]
    """
    after = np.asarray(remaining, float)
    before = np.append(1, after[:-1])
    return 1 - np.divide(after, before, out=np.zeros_like(after), where=before > 0)
