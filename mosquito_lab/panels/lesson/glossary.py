"""The glossary on a lesson's bar. A tapped term is explained from there, with no word to the kernel."""

from ...core.language import cache_by_language, say
from ...course.glossary import GLOSSARY, term_key
from ..rendering import render


@cache_by_language
def glossary_entries() -> str:
    entries = [(term_key(term), say(term), say(meaning)) for term, meaning in GLOSSARY.items()]
    return render("glossary.html", entries=sorted(entries, key=lambda entry: entry[1].casefold()))
