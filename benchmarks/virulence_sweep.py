"""10,000 virulence scenarios, against a scalar Python recursion over the same states."""

import math
from collections import defaultdict

import numpy as np

import mosquito_lab as ml
from benchmarks.measure import compare


def scalar(day, rate, coverage):
    """Return lifetime infectious bites and eggs at the default biology."""
    b, after, w, r, people, p = 1.265, 1.585, 2.85, 0.1175, 0.83, 0.0428

    def outlives(start, end):
        return math.exp(-rate * (max(end - day + 1, 0) - max(start - day + 1, 0)))

    states, bites, eggs = {(0, 0): 1.0}, 0, 0
    for _ in range(10):
        following = defaultdict(float)
        for (malaria, fungus), alive in states.items():
            biting = alive * math.exp(-r * b) * 0.95 * (outlives(fungus * w - b, fungus * w) if fungus else 1)
            bites += biting * people * (malaria >= 4)
            for host, older in ((1 - people, malaria > 0), (people * (1 - p), malaria > 0), (people * p, True)):
                exposure = 1 if fungus else 0 if host == 1 - people else coverage
                laying = biting * host * 0.95 * math.exp(-r * after)
                infected = laying * exposure * outlives(fungus * w, fungus * w + after)
                if exposure:
                    following[malaria + older, fungus + 1] += infected
                if exposure < 1:
                    following[malaria + older, 0] += laying * (1 - exposure)
                eggs += 100 * (infected + laying * (1 - exposure))
        states = following
    return bites, eggs


if __name__ == "__main__":
    model, axes = ml.FeedingCycle(), {"initiation_day": np.arange(1, 21), "fungal_death_rate": np.linspace(0, 4, 500)}
    cells = [(index % 20, index) for index in range(0, 500, 5)]

    def loop():
        return [scalar(day + 1, float(axes["fungal_death_rate"][rate]), 0.8) for day, rate in cells]

    swept = model.sweep(**axes)
    ours = [(swept.infectious_bites.values[cell], swept.lifetime_eggs.values[cell]) for cell in cells]
    np.testing.assert_allclose(ours, loop(), rtol=1e-9)
    compare("the sweep", lambda: model.sweep(**axes), 10_000, loop, len(cells), 200, repeats=7)
