"""The base of the widgets, which keeps each in the language that it was made in."""

from typing import Any

import traitlets

from ..core.language import current_language, speaking
from .assets import script_language
from .lean import LeanWidget


class Speaker(LeanWidget):
    """A widget whose script and callbacks speak the language that was current when it was made."""

    _esm: str
    _language = traitlets.Dict().tag(sync=True)

    def __init__(self, **traits: Any) -> None:
        self.language = current_language()
        super().__init__(**traits, _language=script_language(self._esm))

    def _handle_msg(self, message: Any) -> None:
        """Take anything that the browser sends: a changed trait, or a message of the widget's own."""
        with speaking(self.language):
            super()._handle_msg(message)
