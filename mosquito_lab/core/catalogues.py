"""The languages that the lab speaks: their messages, plurals, numbers and lists. English needs no Babel."""

import functools
import gettext
import os
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .pseudo import accented, disguise

TEMPLATE = Path(__file__).parents[1] / "locale" / "messages.pot"
PSEUDO = "en-XA"
"""The customary tag of accented English. It is for finding faults, and is never offered."""
_THOUSANDS = "\N{NO-BREAK SPACE}"  # a point or a comma would be another reader's decimal mark


@dataclass(frozen=True, eq=False)
class Language:
    """A catalogue, and a way of writing numbers and lists. ``messages`` has each English text's translated forms."""

    tag: str = "en"
    messages: Mapping[str, Sequence[str]] = field(default_factory=dict, repr=False)
    plural_form: Callable[[float], int] = lambda count: int(count != 1)
    decimal_mark: str = "."
    thousands_mark: str = _THOUSANDS
    percent_pattern: str = "{}%"
    join: Callable[[Sequence[str]], str] = lambda texts: f"{', '.join(texts[:-1])} and {texts[-1]}"

    def translate(self, message: str) -> str:
        forms = self.messages.get(message)
        return forms[0] if forms else message

    def translate_count(self, one: str, count: float) -> str | None:
        """Return the form of a message that suits a number, if the catalogue has it."""
        forms = self.messages.get(one)
        return forms[min(self.plural_form(count), len(forms) - 1)] if forms else None

    def number(self, english: str) -> str:
        """Rewrite a number, such as ``1,234.5``, with this language's marks."""
        return english.translate({ord(","): self.thousands_mark, ord("."): self.decimal_mark})


ENGLISH = Language()


def catalogue_files() -> dict[str, Path]:
    """Return each language's catalogue. Those in the folder ``MOSQUITO_LAB_CATALOGUES`` replace the lab's own."""
    folders = filter(None, [TEMPLATE.parent, os.environ.get("MOSQUITO_LAB_CATALOGUES")])
    return {path.stem: path for folder in folders for path in sorted(Path(folder).glob("*.po"))}


def offered_languages() -> list[str]:
    return ["en", *catalogue_files()]


@functools.lru_cache(maxsize=64)
def find_language(tag: str) -> Language:
    """Return the language of a tag such as ``fr`` or ``es-MX``. A region only chooses the decimal mark."""
    code, region = _parts(tag)
    if f"{code}-{region}" == PSEUDO:
        return _pseudo_language()
    if code == "en":
        return ENGLISH
    if code not in (files := catalogue_files()):
        raise ValueError(f"There is no language {tag!r}. The languages are: {', '.join(offered_languages())}.")
    from babel import UnknownLocaleError
    from babel.messages.pofile import PoFileError

    try:
        return _read_language(files[code], region if _has_own_mark(code, region) else "")
    except (OSError, ValueError, PoFileError, UnknownLocaleError) as error:
        raise ValueError(f"The catalogue {files[code]} cannot be read: {error}") from None


def choose_language(asked: str, accepted: str) -> Language:
    """Return the language of a page, given its ``?lang=`` and the browser's ``Accept-Language``."""
    preferred, offered = _by_preference(accepted), offered_languages()
    code, region = _parts(asked)
    if f"{code}-{region}" == PSEUDO:
        return find_language(PSEUDO)
    if code not in offered:
        code, region = next((it for it, _ in preferred if it in offered), "en"), ""
    region = region or next((where for it, where in preferred if it == code and where), "")
    return ENGLISH if code == "en" else find_language(f"{code}-{region}")


def _parts(tag: str) -> tuple[str, str]:
    code, _, region = tag.strip().replace("_", "-").partition("-")
    return code.lower(), region.upper() if re.fullmatch(r"[A-Za-z]{2}|[0-9]{3}", region) else ""


def _by_preference(accepted: str) -> list[tuple[str, str]]:
    """Read a header such as ``fr-SN,fr;q=0.9,en;q=0.5``. A weight of 0 is a refusal."""
    entries = re.findall(r"(?:^|,)\s*([A-Za-z][\w-]*)\s*(?:;\s*q=([01](?:\.[0-9]*)?))?", accepted)
    weighted = sorted(((float(weight or 1), tag) for tag, weight in entries), key=lambda pair: -pair[0])
    return [_parts(tag) for weight, tag in weighted if weight > 0]


def _has_own_mark(code: str, region: str) -> bool:
    from babel import localedata
    from babel.numbers import get_decimal_symbol

    regional = f"{code}_{region}"
    return localedata.exists(regional) and get_decimal_symbol(regional) != get_decimal_symbol(code)


def _read_catalogue(path: Path) -> Any:
    from babel.messages.pofile import read_po

    with path.open("rb") as file:
        return read_po(file, ignore_obsolete=True, abort_invalid=True)


def _forms(text: Any) -> Sequence[str]:
    return [text] if isinstance(text, str) else text


@functools.cache
def _read_language(path: Path, region: str) -> Language:
    from babel import Locale, lists, numbers

    catalogue, locale = _read_catalogue(path), Locale(path.stem, region or None)
    finished = [it for it in catalogue if it.id and not it.fuzzy and all(_forms(it.string))]
    form_of_whole = gettext.c2py(catalogue.plural_expr)

    def plural_form(count: float) -> int:
        if float(count).is_integer():
            return form_of_whole(abs(int(count)))
        # A catalogue's rule covers whole numbers only. French says "1,5 jour", and Spanish "1,5 días".
        singular = 0 < abs(count) < 2 and locale.plural_form(count) == "one"
        return form_of_whole(1 if singular else 2)

    return Language(
        tag=f"{path.stem}-{region}" if region else path.stem,
        messages={_forms(it.id)[0]: _forms(it.string) for it in finished},
        plural_form=plural_form,
        decimal_mark=numbers.get_decimal_symbol(locale),
        percent_pattern=re.sub(r"[#,0]+", "{}", locale.percent_formats[None].pattern),
        join=lambda texts: lists.format_list(texts, locale=locale),
    )


@functools.cache
def _pseudo_language() -> Language:
    """Disguise the extracted messages only, so that whatever a translator would never be given stays plain."""
    english = [_forms(message.id) for message in _read_catalogue(TEMPLATE) if message.id]
    return Language(
        tag=PSEUDO,
        messages={forms[0]: [disguise(form) for form in forms] for forms in english},
        join=lambda texts: f"{', '.join(texts[:-1])} {accented('and')} {texts[-1]}",
    )
