"""Numbers as learners read and type them."""

import math
import re
from collections.abc import Iterable
from typing import Any

from .parameters import SEED, SHARE, Declaration

_THOUSANDS_OR_DECIMAL = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
_COUNTED = ("days", "nights", "weeks", "cycles", "traps", "chambers", "runs", "females", "bugs")
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE)


def figure(value: float, digits: int = 3) -> str:
    """Write a number to a few significant digits, never as NaN and without dropping whole digits.

    >>> [figure(x) for x in (0.032671, 354.985, 20000000, 1e-9, float("nan"))]
    ['0.0327', '355', '20,000,000', '1e-09', 'not defined']
    """
    value = float(value)
    if math.isnan(value):
        return "not defined"
    if math.isinf(value):
        return "unlimited"
    if value == 0:
        return "0"
    if not 1e-6 <= abs(value) < 1e12:
        return f"{value:.{digits}g}"
    text = f"{value:,.{max(0, digits - 1 - math.floor(math.log10(abs(value))))}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def percent(share: float, digits: int = 3) -> str:
    """Write a share as a percentage, without rounding a near miss to none or all.

    >>> [percent(x) for x in (0.032671, 1, 0.99999, 1e-9)]
    ['3.27%', '100%', 'over 99.9%', 'under 0.001%']
    """
    share = round(float(share), 12)
    if not math.isfinite(share):
        return figure(share)
    if 0 < share < 1e-5:
        return "under 0.001%"
    text = figure(100 * share, digits)
    return f"over {100 - 10 ** (2 - digits):g}%" if text == "100" and share < 1 else f"{text}%"


def amount(value: float, unit: str, digits: int = 3) -> str:
    """Write a number with its unit.

    >>> amount(1, "days"), amount(1, "times"), amount(9e-128, "bugs")
    ('1 day', '1 times', 'almost 0 bugs')
    """
    if unit == SHARE:
        return percent(value, digits)
    number = "almost 0" if 0 < abs(value) < 1e-12 else figure(value, digits)
    return f"{number} {unit[:-1] if number == '1' and unit in _COUNTED else unit}".strip()


def bare_amount(value: float, unit: str) -> str:
    """Write a number whose unit is given elsewhere. A share is still a percentage."""
    return amount(value, SHARE if unit == SHARE else "")


def setting(declared: Declaration, value: Any) -> str:
    """Write a parameter's value in words, with its unit."""
    if value is None:
        return declared.unset or "not set"
    if declared.kind == "flag":
        return "on" if value else "off"
    if declared.kind == "series":
        return listing((bare_amount(one, declared.unit) for one in value), 4)
    if declared.unit in ("cycle", "week", "day", "day of year", SEED):  # these name a place, and not an amount
        return f"{declared.unit.split()[0]} {figure(value, 4)}"
    if declared.numeric:
        return amount(value, declared.unit, 4)
    return declared.options[value] if declared.kind == "choice" else str(value)


def setting_of(model: Any, name: str) -> str:
    """Write one of a model's values as its control shows it."""
    declared = model.declarations()[name]
    return percent(declared.dial.share(model)) if declared.dial else setting(declared, getattr(model, name))


def listing(items: Iterable[object], limit: int = 8) -> str:
    """Join items as a sentence does.

    Examples
    --------
    >>> listing([1, 2, 3]), listing(range(9), limit=2)
    ('1, 2 and 3', '0, 1 and 7 more')
    """
    texts = [str(item) for item in items]
    if len(texts) > limit + 1:
        texts = [*texts[:limit], f"{len(texts) - limit} more"]
    return "".join(texts) if len(texts) < 2 else f"{', '.join(texts[:-1])} and {texts[-1]}"


def parse_numbers(typed: str) -> list[float]:
    """Read a list of numbers, parted by spaces, semicolons or a comma and a space.

    >>> parse_numbers("0, 0,5; 2")
    [0.0, 0.5, 2.0]
    """
    return [parse_number(part) for part in re.split(r",?[;\s]+", typed.strip().rstrip(";,"))]


def parse_number(typed: str) -> float:
    """Read a typed number, with a decimal point or comma. A closing percent sign is ignored.

    Raises
    ------
    ValueError
        If it is not a number, or could be two different ones.

    >>> parse_number(" 0,5 "), parse_number("80%"), parse_number("20,000,000")
    (0.5, 80.0, 20000000.0)
    """
    shown = typed.strip()[:30]
    text = re.sub(r"(?<=\d)\s(?=\d{3}(?!\d))", "", typed.strip().removesuffix("%").strip()).replace("−", "-")
    if not text:
        raise ValueError("Type a number first.")
    if _THOUSANDS_OR_DECIMAL.fullmatch(text):
        raise ValueError(f"“{shown}” could be {text.replace(',', '')} or {text.replace(',', '.')}. Type one of those.")
    text = text.replace(",", "" if _GROUPED.fullmatch(text) else ".")
    if not _PLAIN.fullmatch(text) or not math.isfinite(float(text)):
        raise ValueError(f"“{shown}” is not a number. Type digits only, such as 12.5.")
    return float(text)
