"""The templates behind the page's markup. They escape everything, so users' text stays text."""

from typing import Any

import jinja2
from markupsafe import Markup

from ..core.text import amount, figure, percent
from ..widgets.markup import prose

_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("mosquito_lab.panels"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
_TEMPLATES.filters.update(prose=prose, figure=figure, percent=percent, amount=amount)


def render(template: str, /, **context: Any) -> Markup:
    return Markup(_TEMPLATES.get_template(template).render(context))
