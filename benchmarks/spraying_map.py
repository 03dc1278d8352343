"""Efficacy over 360 dates and 50 doses, against a day-by-day Python loop over 36 years."""

import math
from types import SimpleNamespace

import numpy as np

import mosquito_lab as ml
from benchmarks.measure import compare


def daily_bugs(p, days, state):
    """Return each day's abundance, by the model's daily form."""
    young, old = p.immature_survival ** (1 / 90), p.adult_survival ** (1 / 90)
    eggs = (1 - p.net_protection) * p.fecundity / sum(old**t * young ** (90 - t) for t in range(90))
    hill, fade = math.log(9) / math.log(p.ld90 / p.ld50), 0.5 ** (1 / p.half_life_days)
    (first, second, third, adults), newborn, residue, counts = state, 0, 0, []
    for day in range(days):
        due = day >= p.first_spray_day and (day - p.first_spray_day) % p.spray_interval_days == 0
        residue = residue * fade + p.dose * due
        spared = 1 / (1 + (residue / p.ld50) ** hill)
        if 90 <= day % 360 < 180:
            adults += p.immigrants * (1 - p.screen_exclusion) / 90
        lives = young * spared
        newborn, first, second, third = (newborn + eggs * adults) * lives, first * lives, second * lives, third * lives
        adults *= old * spared
        counts.append(newborn + first + second + third + adults)
        if day % 90 == 89:
            newborn, first, second, third, adults = 0, newborn, first, second, adults + third
    return counts


def late_bug_days(values):
    return sum(daily_bugs(SimpleNamespace(**values), 36 * 360, (0, 0, 0, 0))[24 * 360 :])


if __name__ == "__main__":
    model, axes = ml.HouseSpraying(), {"first_spray_day": np.arange(360), "dose": np.linspace(5, 250, 50)}
    cells, untreated = [(day, day % 50) for day in range(0, 360, 12)], late_bug_days(model.values() | {"dose": 0})

    def loop():
        changes = ({"first_spray_day": day, "dose": float(axes["dose"][dose])} for day, dose in cells)
        return [1 - late_bug_days(model.values() | change) / untreated for change in changes]

    np.testing.assert_allclose(model.sweep(**axes).efficacy.values[tuple(zip(*cells, strict=True))], loop(), rtol=1e-6)
    compare("the map", lambda: model.sweep(**axes), 360 * 50, loop, len(cells), 300)
