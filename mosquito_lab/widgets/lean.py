"""Widgets without the parts that the style sheet makes needless. A lesson has hundreds of them."""

from typing import Any

import anywidget
import ipywidgets
import traitlets


def _no_layout() -> Any:
    """ipywidgets gives each widget a second one for its layout, which doubles the messages and the browser's work."""
    return traitlets.Instance(ipywidgets.Layout, allow_none=True).tag(sync=True, **ipywidgets.widget_serialization)


class LeanBox(ipywidgets.Box):
    layout = _no_layout()


class LeanWidget(anywidget.AnyWidget):
    layout = _no_layout()


def with_layout(widget: ipywidgets.Widget) -> ipywidgets.Widget:
    """Return a widget that a notebook may restyle like any other."""
    widget.layout = widget.layout or ipywidgets.Layout()
    return widget
