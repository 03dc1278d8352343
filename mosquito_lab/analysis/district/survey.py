"""From what a survey found under today's tools, back to the mosquito with no tools.

The model adds the nets and spray itself. A parous rate that already holds their killing would count them twice.
"""

from typing import NamedTuple

import numpy as np

from ...core.biodemography import Array, Numbers
from ...core.model import Values
from ...core.solvers import find_roots
from ...models.integrated_control.equations import feeding_cycle
from ...models.integrated_control.products import Protection
from ...models.species.traits import CYCLE_DAYS

HIGHEST_PAROUS_RATE, LOWEST_PAROUS_RATE = 0.9, 0.2
"""With no tools. They are the limits of the library's draws."""
LOWEST_BLOOD_INDEX = 0.01


class InUse(NamedTuple):
    """Today's tools, on average over the year of the survey."""

    nets: Protection
    spray: Protection
    bait: Numbers


def natural_blood_index(p: Values, tools: InUse, measured: Array) -> Array:
    """Tools spoil a share of the attempts on people, so that more of the meals are on animals."""
    only_people = Values(**vars(p) | {"human_blood_index": 1.0})
    succeeding = feeding_cycle(only_people, tools.nets, tools.spray).fed
    return np.maximum(measured / (measured + succeeding * (1 - measured)), LOWEST_BLOOD_INDEX)


def parous_rate_under(p: Values, tools: InUse, natural: Numbers) -> Array:
    """Return the chance of surviving one cycle. A female that has fed on bait does not."""
    cycle = feeding_cycle(
        Values(**vars(p) | {"adult_death_rate": -np.log(natural) / CYCLE_DAYS}), tools.nets, tools.spray
    )
    return np.exp(-(cycle.death_rate + tools.bait) / cycle.rate)


def natural_parous_rate(p: Values, tools: InUse, measured: Array) -> Array:
    """Return the parous rate with no tools that gives the measured one, or else the nearer of its two limits."""

    def excess(natural: Array, row: Array) -> Array:
        tried = np.full(len(measured), LOWEST_PAROUS_RATE)
        tried[row] = natural
        return (parous_rate_under(p, tools, tried) - measured)[row]

    found = find_roots(excess, LOWEST_PAROUS_RATE, HIGHEST_PAROUS_RATE, np.arange(len(measured)))
    too_high = measured >= parous_rate_under(p, tools, HIGHEST_PAROUS_RATE)
    return np.where(np.isnan(found), np.where(too_high, HIGHEST_PAROUS_RATE, LOWEST_PAROUS_RATE), found)
