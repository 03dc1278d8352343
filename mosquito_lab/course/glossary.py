"""One glossary, gathered from the shared terms and those in each topic's folder."""

import importlib
import importlib.util
import re
from collections.abc import Iterator, Mapping

from .catalog import PAGES
from .terms import TERMS


def term_lists() -> Iterator[Mapping[str, str]]:
    yield TERMS
    for topic in PAGES.values():
        if found := importlib.util.find_spec(f".topics.{topic.folder}.terms", __package__):
            yield importlib.import_module(found.name).TERMS


def term_key(term: str) -> str:
    """Return the name by which text links to an English term, in every language.

    >>> term_key("Pupa (pupae)"), term_key("Blood meal")
    ('pupa', 'blood-meal')
    """
    return "-".join(re.findall(r"[a-z0-9]+", re.sub(r"\(.*?\)", "", term).lower()))


GLOSSARY = dict(sorted((entry for terms in term_lists() for entry in terms.items()), key=lambda it: it[0].casefold()))
