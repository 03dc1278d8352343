"""A class opens a lesson at the same moment and moves its sliders: with forked kernels, and without.

``python -m benchmarks.classroom [LEARNERS] [--beside FOLDER] [--warmed]``. Each learner has a real kernel, and says
to it what a browser would. Their times leave out the browser's drawing. The class arrives once the server is at rest.
The size of a first load is that of one real load in Chromium.
"""

import argparse
import base64
import os
import statistics
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import psutil

from mosquito_lab.server.keys import classroom_keys
from tests.browser import driver
from tests.server.visitor import Visitor, tell, widget_states

LESSON, PANEL, SLIDER, MOVES, PAUSE = "coverage-gap", "exposure-curve", "indoor_coverage", 10, 1.0
CLASSROOM = ("--classroom", "--ip", "127.0.0.1")


def kinds(replies):
    return [reply["content"].get("kind") for reply in replies if reply["method"] == "custom"]


def inside(states, box):
    for child in states[box].get("children", []):
        yield (name := child.removeprefix("IPY_MODEL_"))
        yield from inside(states, name)


def learn(server, number, together):
    """Open the lesson, wait for the class, then move a slider. Return the wait for a plot and for each move."""
    visitor = Visitor(server).join(classroom_keys().token)
    together.wait()
    began = time.perf_counter()
    kernel = visitor.open(LESSON)
    with visitor.connect(kernel) as socket:
        states = widget_states(socket)
        plots, first_plot = [name for name, state in states.items() if "_bokeh_version" in state], None
        assert "library" in kinds(tell(socket, plots[0], method="custom", content={"kind": "library"}))
        for plot in plots:
            assert "document" in kinds(tell(socket, plot, method="custom", content={"kind": "document", "view": "v"}))
            first_plot = first_plot or time.perf_counter() - began
        together.wait()

        (panel,) = [name for name, state in states.items() if f"ml-panel-{PANEL}" in state.get("_dom_classes", [])]
        controls = next(name for name in inside(states, panel) if SLIDER in str(states[name].get("fields")))
        random, waits, redrawn = np.random.default_rng(number), [], 0
        for move in range(1, MOVES + 1):
            time.sleep(random.uniform(0, 2 * PAUSE))
            value, began = 4 * move + number % 30, time.perf_counter()
            edit = {"edits": {SLIDER: [move, value]}}
            replies = tell(socket, controls, method="update", state=edit, buffer_paths=[])
            waits.append(time.perf_counter() - began)
            shown = [one["state"]["state"] for one in replies if "state" in one.get("state", {})][-1]
            assert (shown["controls"][SLIDER]["value"], shown["problems"]) == (value, {})
            redrawn += "patch" in kinds(replies)
        assert redrawn == MOVES
        together.wait()  # memory is measured here
        together.wait()
    visitor.leave(kernel)
    return first_plot, waits


def family(server):
    own = psutil.Process(server.process.pid)
    return [own, *own.children(recursive=True)]


def cpu_seconds(processes):
    return sum(sum(process.cpu_times()[:4]) for process in processes)


def megabytes(process):
    """Return a process's memory, with each shared page divided among its users where the system can (PSS)."""
    memory = process.memory_full_info()
    return getattr(memory, "pss", memory.uss) / 1e6


def come_to_rest(server):
    """Wait until the server and its children stop computing, and return the CPU seconds that they have used."""
    before = -1
    while (used := cpu_seconds(family(server))) - before > 0.02:
        before = used
        time.sleep(2)
    return used


def run_class(name, server, learners):
    """Run one class and print its figures. Return the wall and CPU seconds until every learner had their plots."""
    ahead, own_ahead = come_to_rest(server), cpu_seconds(family(server)[:1])
    together = threading.Barrier(learners + 1)
    print(f"{name}: {learners} learners; the machine is {psutil.cpu_percent(1):.0f}% busy without them")

    def attend(number):
        try:
            return learn(server, number, together)
        except threading.BrokenBarrierError:
            return None
        except BaseException:
            together.abort()
            raise

    with ThreadPoolExecutor(learners) as pool:
        results = pool.map(attend, range(learners))
        try:
            together.wait()
            together.wait()
            cpu, own_cpu = cpu_seconds(family(server)) - ahead, cpu_seconds(family(server)[:1]) - own_ahead
            together.wait()
            memory = [kernel.memory_full_info().uss / 1e6 for kernel in server.kernels()]
            total = sum(map(megabytes, family(server)))
            together.wait()
        except BaseException:
            together.abort()
            raise
        finally:
            results = list(results)  # raises the failure of any learner
    opened, waits = zip(*results, strict=True)
    assert len(opened) == len(memory) == learners
    driver.wait_until(lambda: not server.kernels())
    median, slow = 1e3 * np.percentile(waits, [50, 95])
    print(f"  first plot: median {statistics.median(opened):.1f} s, last learner {max(opened):.1f} s")
    print(f"  CPU: {ahead:.1f} s before the class, then {cpu:.1f} s to open, of which {own_cpu:.1f} s in the server")
    print(f"  slider to new plot data, a move every {PAUSE:g} s each: median {median:.0f} ms, p95 {slow:.0f} ms")
    print(f"  memory: {total:.0f} MB in all, with shared pages counted once; {np.mean(memory):.0f} MB private to each")
    print("  no failure, no kernel left", flush=True)
    return np.array([max(opened), cpu])


def first_load(server):
    """Return the megabytes that Chromium receives for a lesson with an empty cache, by HTTP and by websocket."""
    http, frames = [], []

    def frame(event):
        data = event["response"]["payloadData"]
        frames.append(len(base64.b64decode(data) if event["response"]["opcode"] == 2 else data.encode()))

    with driver.chromium() as browser:
        learner = driver.Learner(browser)
        network = learner.context.new_cdp_session(learner.page)
        network.send("Network.enable")
        network.on("Network.loadingFinished", lambda event: http.append(event["encodedDataLength"]))
        network.on("Network.webSocketFrameReceived", frame)
        learner.open(server, LESSON, f"?token={classroom_keys().token}")
        sizes = sum(http) / 1e6, sum(frames) / 1e6
        learner.close()
    return sizes


def serving(checkout, learners, *options, fork="1"):
    """Return a classroom that runs the code in a folder."""
    environment = os.environ | {"PYTHONPATH": str(checkout), "MOSQUITO_LAB_FORK": fork}
    command = [sys.executable, "-m", "mosquito_lab"]
    return driver.lab_server(
        *CLASSROOM, "--learners", learners, *options, command=command, cwd=checkout, env=environment
    )


def main(learners, beside, warmed):
    print(f"{os.cpu_count()} cores")
    here, seconds = Path(__file__).parents[1], {}
    for name, fork in {"forked": "1", "not forked": "0"}.items():
        if fork == "0" or sys.platform == "linux":
            with serving(here, learners, fork=fork) as server:
                seconds[name] = run_class(name, server, learners)
    if warmed:
        with serving(here, learners, "--lesson", LESSON) as server:
            driver.wait_until(lambda: "Ready" in server.log(), 1200)
            seconds["warmed"] = run_class("warmed", server, learners)
    if beside:
        with serving(beside.resolve(), learners) as server:
            other = run_class(f"beside, {beside}", server, learners)
        for name, ours in seconds.items():
            wall, cpu = other / ours
            print(f"{name}: the last learner has a plot {wall:.1f} times as soon, for 1/{cpu:.1f} of the CPU time")
    with serving(here, 1) as server:
        http, frames = first_load(server)
    print(f"first load: {http + frames:.2f} MB, of which {frames:.2f} MB by websocket (aim 3)")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("learners", nargs="?", type=int, default=30)
    parser.add_argument("--beside", type=Path, metavar="FOLDER", help="another checkout, to run unwarmed as well")
    parser.add_argument("--warmed", action="store_true", help="also run a class warmed with --lesson")
    with tempfile.TemporaryDirectory() as data:
        os.environ["JUPYTER_DATA_DIR"] = data  # leave the real classroom's token alone
        main(**vars(parser.parse_args()))
