"""Timing and memory, measured the same way in every benchmark."""

import time
import tracemalloc


def seconds(work, repeats=3):
    """Return the best of a few timings."""
    timings = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        timings.append(time.perf_counter() - start)
    return min(timings)


def peak_megabytes(work):
    """Return the most memory that the work held at once, NumPy's arrays included."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def compare(what, ours, cases, plain, plain_cases, goal, repeats=3):
    """Print how much faster ``ours`` is for each case than ``plain``."""
    fast, slow = seconds(ours, repeats), seconds(plain, repeats)
    ratio = (slow / plain_cases) / (fast / cases)
    print(f"{what}: {fast:.3g} s for {cases:,}, peak {peak_megabytes(ours):.0f} MB")
    print(f"plain version: {1e3 * slow / plain_cases:.3g} ms each; ratio {ratio:,.1f} (goal {goal})")
