"""The kernel's end of a page that shows one step at a time."""

from collections.abc import Callable
from typing import Any

import ipywidgets
import traitlets

from .assets import script
from .speaker import Speaker


class Steps(Speaker):
    """Fill the page's slots when they come into view, and tick its contents list.

    ``visit`` hears of the step that the learner has chosen. ``build`` returns the widget for a slot's name.
    ``progress`` has the tasks done, and all the tasks, under each step's label. The page turns to the step that is
    ``suggested`` unless the learner, or the address, has chosen one.
    """

    _esm = script("steps.js")
    suggested = traitlets.Unicode().tag(sync=True)
    progress = traitlets.Dict().tag(sync=True)

    def __init__(self, visit: Callable[[str], None], build: Callable[[str], ipywidgets.Widget]) -> None:
        super().__init__(_dom_classes=("ml-stepper",))
        self._visit, self._build = visit, build
        self.on_msg(self._receive)

    def _receive(self, _widget: Any, message: dict[str, Any], _buffers: Any) -> None:
        if "slot" in message:
            self.send({"slot": message["slot"], "widget": self._build(message["slot"]).model_id})
        else:
            self._visit(message["step"])
