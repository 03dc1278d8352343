"""Ports for the kernels.

Jupyter asks the system for a free port, and the kernel binds it a moment later. When a whole class connects, the system
may meanwhile give that port to a connection, and the kernel dies. It never gives out the ports that are used here.
"""

import contextlib
import itertools
import secrets
import socket

from .network import LOOPBACK

PORTS = range(10_000, 20_000)
_turns = itertools.count(secrets.randbelow(len(PORTS)))  # so that two servers on one computer start far apart


def port_for_a_kernel() -> int:
    """Return the next free port in turn, or 0, which leaves the choice to Jupyter."""
    for _ in PORTS:
        port = PORTS[next(_turns) % len(PORTS)]
        with contextlib.suppress(OSError), socket.socket() as probe:
            probe.bind((LOOPBACK, port))
            return port
    return 0
