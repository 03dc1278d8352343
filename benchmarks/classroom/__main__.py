"""A class opens a lesson together, and one learner opens it alone: with forked kernels, without, and beside a release.

Everyone arrives once the server is at rest. No lesson is warmed with --lesson, unless --warmed adds that case.
"""

import argparse
import contextlib
import os
import sys
import tempfile
from pathlib import Path

from tests.browser import driver

from . import alone
from .crowd import run_class
from .servers import LESSON, serving

HERE = Path(__file__).parents[2]
PARTS = ("class", "hall", "alone")


def main(learners, beside, warmed, only, whole):
    print(f"{os.cpu_count()} cores")
    ways = {"forked": (HERE, "1")} if sys.platform == "linux" else {}
    ways |= {"not forked": (HERE, "0")} | ({"beside": (beside.resolve(), "1")} if beside else {})
    files = {}
    with driver.chromium() as browser, contextlib.ExitStack() as running:
        servers = {name: running.enter_context(serving(code, 2, fork=fork)) for name, (code, fork) in ways.items()}
        for name, server in servers.items():
            print(name)
            files[name] = alone.files_of(browser, server)
        if "alone" in only:
            alone.compare(browser, servers)
    if "class" in only:
        waits = {}
        for name, (code, fork) in ways.items():
            with serving(code, learners, fork=fork) as server:
                waits[name] = run_class(name, server, learners, files[name])
        for name in [name for name in waits if beside and name != "beside"]:
            print(f"{name}: the last learner can work {waits['beside'] / waits[name]:.1f} times as soon")
    best = next(iter(ways))
    if warmed:
        with serving(HERE, learners, "--lesson", LESSON) as server:
            driver.wait_until(lambda: "Ready" in server.log(), 1200)
            run_class("warmed", server, learners, files[best])
    if "hall" in only:
        with serving(HERE, 100) as server:
            run_class(best, server, 100, files[best], to_the_end=whole)


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("learners", nargs="?", type=int, default=30)
parser.add_argument("--beside", type=Path, metavar="FOLDER", help="another checkout, such as the release")
parser.add_argument("--warmed", action="store_true", help="also run a class warmed with --lesson")
parser.add_argument("--whole", action="store_true", help="take the hall through every step")
parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, help="the hall has 100 learners")
with tempfile.TemporaryDirectory() as data:
    os.environ["JUPYTER_DATA_DIR"] = data  # leave the real classroom's token alone
    main(**vars(parser.parse_args()))
