"""Bokeh's modules, each imported when it is first used. That takes half a second, and a first step has no plot."""

import importlib
from typing import TYPE_CHECKING, Any

__all__ = ["models", "palettes", "plotting", "properties", "transform"]


class _OnFirstUse:
    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Any:
        return getattr(importlib.import_module(self._module), name)


if TYPE_CHECKING:
    from bokeh import models, palettes, plotting, transform
    from bokeh.core import properties
else:
    models, palettes = _OnFirstUse("bokeh.models"), _OnFirstUse("bokeh.palettes")
    plotting, transform = _OnFirstUse("bokeh.plotting"), _OnFirstUse("bokeh.transform")
    properties = _OnFirstUse("bokeh.core.properties")
