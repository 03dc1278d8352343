"""The little formatting that lesson text needs."""

import re

from markupsafe import Markup, escape

TERM = re.compile(r"\[([^\[\]]+)\]\(#term-([a-z0-9-]+)\)")
"""Words that the glossary explains, written as a Markdown link: ``[pupae](#term-pupa)``."""
_RULES = (
    (TERM, r'<span data-term="\2" role="button" tabindex="0">\1</span>'),
    (re.compile(r"\*\*(.+?)\*\*"), r"<strong>\1</strong>"),
    (re.compile(r"(?<![\w*])\*(?=\S)([^*]+?)(?<=\S)\*(?!\w)"), r"<em>\1</em>"),
    (re.compile(r"_\{(.*?)\}"), r"<sub>\1</sub>"),
    (re.compile(r"\^\{(.*?)\}"), r"<sup>\1</sup>"),
)


def prose(text: str) -> Markup:
    """Escape text, then apply ``**bold**``, ``*italic*``, ``_{subscript}``, ``^{superscript}`` and terms.

    >>> str(prose("*An. gambiae* <b> P_{f}"))
    '<em>An. gambiae</em> &lt;b&gt; P<sub>f</sub>'
    """
    html = str(escape(text))
    for pattern, replacement in _RULES:
        html = pattern.sub(replacement, html)
    return Markup(html)


def plain(text: str) -> str:
    """Drop the formatting marks, for places that take bare text."""
    for pattern, _ in _RULES:
        text = pattern.sub(r"\1", text)
    return text
