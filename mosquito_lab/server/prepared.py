"""A process that does a kernel's slow imports ahead, and then becomes a kernel, or forks one for each learner.

``kernel.py`` runs this module. A request is one line of JSON, with a kernel's arguments, environment and folder.
Preparing must make no widget, thread or lock, since every learner would inherit it. So no lesson is built ahead:
even working out its answers can start a progress bar, whose lock would be shared between the kernels.
"""

import gc
import importlib
import json
import os
import socket
import sys
import time
from typing import Any

import ipywidgets
import numpy as np
from ipykernel.kernelapp import IPKernelApp

from ..course.catalog import PAGES
from ..panels.lesson.glossary import glossary_entries
from ..panels.rendering import compile_templates
from ..widgets.bokeh_view import bokehjs

_IMPORTED_ON_FIRST_USE = ("scipy.linalg", "scipy.optimize", "scipy.special", "xarray")


def prepare() -> None:
    """Load what the lessons need, and fill the caches that are the same for every learner."""
    panels = [f"..panels.topics.{topic.folder}.lesson" for topic in PAGES.values()]
    for name in (*_IMPORTED_ON_FIRST_USE, "..panels.lesson", *panels):
        importlib.import_module(name, __package__)
    compile_templates()
    glossary_entries()
    bokehjs()
    gc.collect()
    gc.freeze()  # or each kernel's collector would write to the shared pages, and so copy them


def become_kernel(request: dict[str, Any]) -> IPKernelApp:
    """Take on one learner's settings, and return their kernel, ready to start."""
    os.environ.update(request["env"])
    os.chdir(request["cwd"])
    np.random.seed()  # noqa: NPY002  # Python renews its own stream after a fork, but NumPy does not
    kernel = IPKernelApp.instance()
    kernel.initialize(request["arguments"])
    ipywidgets.register_comm_target()  # importing it does this, but only inside a kernel
    return kernel


def fork_for_each_request(channel: socket.socket) -> dict[str, Any]:
    """Return only in a new process, with its request, after sending its id to the server.

    Each is forked through a go-between that ends at once, so that the server adopts it. It is then the server's
    child like any other kernel, and does not depend on this process.
    """
    with channel, channel.makefile("rb") as requests:
        for line in requests:
            if go_between := os.fork():
                if os.waitpid(go_between, 0)[1]:
                    sys.exit("A kernel could not be forked.")
                continue
            go_between = os.getpid()
            if os.fork():
                os._exit(0)
            os.setsid()
            while os.getppid() == go_between:
                time.sleep(0.001)
            channel.sendall(b"%d\n" % os.getpid())
            return json.loads(line)
    sys.exit()  # the server has gone


def main(channel: str | None = None) -> None:
    """Fork kernels for the requests on the socket with this number. With none, be the kernel asked for on stdin."""
    prepare()
    if channel is None:
        if request := sys.stdin.readline():
            become_kernel(json.loads(request)).start()
        return
    kernel = become_kernel(fork_for_each_request(socket.socket(fileno=int(channel))))
    if os.getppid() == kernel.parent_handle:  # a kernel watches for its server's end only once it has started
        kernel.start()


if __name__ == "__main__":
    main(*sys.argv[1:])
