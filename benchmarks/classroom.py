"""A class opens a lesson at the same moment and moves its sliders: first cold, then warmed.

``python -m benchmarks.classroom [LEARNERS]``. Each learner has a real kernel, and says to it what a browser would.
Their times leave out the browser's drawing. The size of a first load is that of one real load in Chromium.
"""

import base64
import os
import statistics
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor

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


def run_class(name, server, learners):
    """Run one class and print its figures. Return the time until every learner had a plot."""
    together = threading.Barrier(learners + 1)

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
            for _ in range(3):
                together.wait()
            memory = [kernel.memory_full_info().uss / 1e6 for kernel in server.kernels()]
            own = psutil.Process(server.process.pid).memory_full_info().uss / 1e6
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
    print(f"{name}: {learners} learners, no failure, no kernel left")
    print(f"  first plot: median {statistics.median(opened):.1f} s, last learner {max(opened):.1f} s")
    print(f"  slider to new plot data, a move every {PAUSE:g} s each: median {median:.0f} ms, p95 {slow:.0f} ms")
    print(f"  private memory: mean {np.mean(memory):.0f} MB, most {max(memory):.0f} MB (aim 150); server {own:.0f} MB")
    return max(opened)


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


def main(learners):
    print(f"{os.cpu_count()} cores, {psutil.cpu_percent(2):.0f}% busy before the start")
    with driver.lab_server(*CLASSROOM, "--learners", learners) as server:
        cold = run_class("cold", server, learners)
        http, frames = first_load(server)
    with driver.lab_server(*CLASSROOM, "--learners", learners, "--lesson", LESSON) as server:
        began = time.perf_counter()
        driver.wait_until(lambda: "Ready" in server.log(), 1200)
        print(f"warming took {time.perf_counter() - began:.0f} s")
        warm = run_class("warmed", server, learners)
    print(f"warmed, the class opens in {warm / cold:.2f} of the cold time (aim 0.33)")
    print(f"first load: {http + frames:.2f} MB, of which {frames:.2f} MB by websocket (aim 3)")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as data:
        os.environ["JUPYTER_DATA_DIR"] = data  # leave the real classroom's token alone
        main(int(sys.argv[1]) if len(sys.argv) > 1 else 30)
