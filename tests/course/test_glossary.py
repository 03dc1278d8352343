from collections import Counter
from pathlib import Path

import pytest

import mosquito_lab as ml
from mosquito_lab.core.pseudo import disguise
from mosquito_lab.course.catalog import notebook_folder
from mosquito_lab.course.glossary import GLOSSARY, term_key, term_lists
from mosquito_lab.widgets.markup import TERM, plain, prose


def test_each_term_is_defined_once_whether_shared_or_a_topics_own():
    keys = Counter(term_key(term) for terms in term_lists() for term in terms)
    assert {"transmission", "repellent", "pupa", "margin", "rate", "model", "mesocosm"} <= keys.keys()
    assert [key for key, count in keys.items() if count > 1] == [], "keep one, in course/terms.py if it is shared"


def test_every_linked_term_is_in_the_glossary():
    topics = Path(ml.__file__).parent.glob("*/topics/**/*.py")
    texts = [path.read_text(encoding="utf-8") for path in (*notebook_folder().glob("*.ipynb"), *topics)]
    linked = {piece.split(")")[0] for text in texts for piece in text.split("(#term-")[1:]}
    assert "repellent" in linked
    assert linked - set(map(term_key, GLOSSARY)) == set()


@pytest.mark.parametrize("translate", [str, disguise])
def test_a_term_keeps_its_key_when_its_words_are_translated(translate):
    text = translate("Two [**pupae**](#term-pupa) & more")
    assert TERM.search(text)[2] == "pupa"
    assert '<span data-term="pupa" role="button" tabindex="0"><strong>' in prose(text)
    assert "#term" not in plain(text)
