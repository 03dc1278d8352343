"""The player of scenes. The browser makes every draw and every frame."""

from collections.abc import Callable
from typing import Any

import traitlets

from .assets import asset, script
from .speaker import Speaker


class SceneView(Speaker):
    """Play a ``script``. In the ``mode`` "predict" it waits, and in "watch" it hides the model's values.

    The only message that it sends says that it was watched to its end, and calls ``on_watched``.
    """

    _esm = script("scene_draws.js", "scene_picture.js", "scene_numbers.js", "scene.js")
    _css = asset("scene.css")
    script = traitlets.Dict().tag(sync=True)
    mode = traitlets.Enum(["predict", "watch", "open"], "open").tag(sync=True)
    finished = traitlets.Bool().tag(sync=True)

    def __init__(
        self, script: dict[str, Any], on_watched: Callable[[], None] = lambda: None, finished: bool = False
    ) -> None:
        super().__init__(script=script, finished=finished)
        self.on_watched = on_watched
        self.on_msg(lambda *_: self.on_watched())
