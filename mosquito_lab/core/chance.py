"""Random numbers for simulated data."""

import zlib

import numpy as np

Random = np.random.RandomState


def steady_random(seed: int | None) -> Random:
    """Return a generator that gives the same draws in every version of NumPy, as ``default_rng`` does not.

    A lesson's simulated counts must be the same for the learner, for the teacher who marks, and behind a share link.

    >>> print(steady_random(1).binomial(900, 0.4, 200_000).sum())
    71996176
    """
    return Random(np.random.PCG64(seed))


def named_random(name: str, seed: int | None = 0) -> Random:
    """Return a steady generator that is a name's own, so that one seed does not tie different things together."""
    return steady_random(None if seed is None else seed << 32 | zlib.crc32(name.encode()))
