"""Random numbers for simulated data."""

import numpy as np

Random = np.random.RandomState


def steady_random(seed: int | None) -> Random:
    """Return a generator that gives the same draws in every version of NumPy, as ``default_rng`` does not.

    A lesson's simulated counts must be the same for the learner, for the teacher who marks, and behind a share link.

    >>> print(steady_random(1).binomial(900, 0.4, 200_000).sum())
    71996176
    """
    return Random(np.random.PCG64(seed))
