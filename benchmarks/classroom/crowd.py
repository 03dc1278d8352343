"""A whole class opens a lesson at the same moment. Its times leave out the browsers' own work."""

import statistics
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import psutil

from tests.browser import driver

from .learner import Learner
from .servers import come_to_rest, cpu_seconds, family, megabytes

MOVES, PAUSE = 6, 1.0


def run_class(name, server, size, files, to_the_end=False):
    """Run one class and print its figures. Return the seconds until its last learner had answered a task."""
    ahead = come_to_rest(server)
    print(
        f"{name}: {size} learners; {ahead:.1f} CPU s before they come; the machine is {psutil.cpu_percent(1):.0f}% busy"
    )
    learners = [Learner(server) for _ in range(size)]

    with ThreadPoolExecutor(size) as pool:

        def together(what, action):
            cpu, own_cpu, began = cpu_seconds(family(server)), cpu_seconds(family(server)[:1]), time.perf_counter()

            def wait_of(learner):
                action(learner)
                return time.perf_counter() - began

            waits = list(pool.map(wait_of, learners))
            cpu, own_cpu = cpu_seconds(family(server)) - cpu, cpu_seconds(family(server)[:1]) - own_cpu
            memory = sum(map(megabytes, family(server))) / 1e3
            print(
                f"  {what}: median {statistics.median(waits):.1f} s, last learner {max(waits):.1f} s; "
                f"{cpu:.1f} CPU s, of which {own_cpu:.1f} in the server; {memory:.2f} GB in all",
                flush=True,
            )
            return max(waits)

        last = together("a working first step", lambda learner: learner.arrive(files))
        together("then a plot, all at once", Learner.reach_a_plot)
        median, slow = 1e3 * np.percentile(list(pool.map(_slide, learners, range(size))), [50, 95])
        print(f"  slider to new plot data, a move every {PAUSE:g} s each: median {median:.0f} ms, p95 {slow:.0f} ms")
        if to_the_end:
            together("then every step, all at once", Learner.reach_the_end)
        assert len(server.kernels()) == size
        list(pool.map(Learner.leave, learners))
    driver.wait_until(lambda: not server.kernels())
    print("  no failure, no kernel left", flush=True)
    return last


def _slide(learner, number):
    random, waits = np.random.default_rng(number), []
    for move in range(1, MOVES + 1):
        time.sleep(random.uniform(0, 2 * PAUSE))
        waits.append(learner.move_the_slider(4 * move + number % 30))
    return waits
