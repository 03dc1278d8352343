"""Things that tell others when they change."""

import contextlib
from collections.abc import Callable, Iterator


class Watched:
    def __init__(self) -> None:
        self._listeners: list[Callable[[], None]] = []

    def listen(self, listener: Callable[[], None]) -> None:
        self._listeners.append(listener)

    @contextlib.contextmanager
    def as_one_change(self) -> Iterator[None]:
        """Tell the listeners once, at the end of a ``with`` block."""
        listeners, self._listeners = self._listeners, []
        try:
            yield
        finally:
            self._listeners = listeners + self._listeners
            self.changed()

    def changed(self) -> None:
        for listener in self._listeners:
            listener()
