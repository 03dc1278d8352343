"""Our scripts and styles use nothing that Chrome 105, Firefox 113 or Safari 16.4 lacks."""

import re
from pathlib import Path

import pytest

import mosquito_lab

PACKAGE = Path(mosquito_lab.__file__).parent

# What to write instead, and the pattern that finds the newer way.
SCRIPT = {
    "setAttribute": r"\baria[A-Z]\w+\s*[:=]|\.role\s*=[^=]|Object\.assign\(.*\brole:",
    "a copy of the array": r"\.(toSorted|toReversed|toSpliced|with)\(",
    "[...iterator]": r"\.(keys|values|entries)\(\)\.(map|filter|find|some|every|forEach|reduce|flatMap|toArray)\(",
    "a loop": r"\b(Object|Map)\.groupBy|Array\.fromAsync|\.(union|intersection|difference|isSubsetOf|isDisjointFrom)\(",
    "new Promise": r"Promise\.(withResolvers|try)\b",
    "new URL": r"URL\.(canParse|parse)\b",
    "setTimeout": r"requestIdleCallback|scheduler\.(yield|postTask)|[\"']scrollend[\"']",
    "arrayBuffer, atob or btoa": r"\.(bytes|toBase64|fromBase64|toHex)\(",
    "a details or dialog element": r"\.(show|hide|toggle)Popover\(|\bpopover(target)?=",
    "getComputedStyle": r"\.(checkVisibility|computedStyleMap)\(",
    "something older": r"startViewTransition|Intl\.(Segmenter|DurationFormat)|RegExp\.escape|setHTMLUnsafe|Temporal\.",
    "a class that the script sets": r"(querySelector(All)?|closest|matches)\([^)]*:has\(",
}
STYLE = {
    "a class, or for polish alone: @supports selector(:has(*)) { ... }": r":has\(",
    "a plain colour": r"\b(color-mix|light-dark|oklch|oklab|lch|lab)\(|\b(rgb|hsl)a?\(from\b",
    "whole selectors": r"(^|[{;,])\s*&|\{[^{}@]*;\s*[.:>#\[][^{};]*\{",
    "-webkit-print-color-adjust just before it": r"(?<!-webkit-)(?<!adjust: exact; )print-color-adjust",
    "a plain content first": r"\{\s*content:[^;]* / ",
    "vh or em": r"\d([dsl]v[hw]|r?lh)\b",
    "another layout": r"\bsubgrid\b|\banchor-name\b|@scope\b|@container style\(",
    "a transition": r"@(starting-style|property)\b|\banimation-timeline\b|\boffset-path:\s*(?!path)\w+\(",
    "an older selector": r":(user-valid|user-invalid|popover-open|open|dir\(|nth-child\([^)]* of )",
}
GUARDED = re.compile(r"@supports [^{]+\{(?:[^{}]*\{[^{}]*\})*[^{}]*\}")


def too_new(text, suffix):
    """Return what to use instead of each newer feature in a file, and the feature."""
    styles = [text] if suffix == ".css" else re.findall(r"<style>(.*?)</style>", text, re.S)
    checks = [(STYLE, GUARDED.sub("", style)) for style in styles] + [(SCRIPT, text)] * (suffix != ".css")
    return [
        f"use {instead}, not {found[0].strip()}"
        for rules, source in checks
        for instead, pattern in rules.items()
        for found in re.finditer(pattern, source, re.M)
    ]


def test_no_script_or_style_is_too_new():
    files = [path for path in PACKAGE.rglob("*") if path.suffix in (".js", ".css", ".html", ".j2", ".svg")]
    assert len(files) > 50
    faults = [f"{path.name}: {it}" for path in files for it in too_new(path.read_text(encoding="utf-8"), path.suffix)]
    assert faults == []


@pytest.mark.parametrize(
    ("text", "suffix", "count"),
    [
        ('Object.assign(node, {role: "alert", ariaLabel: name})', ".js", 2),
        ("seen.values().map(String).toSorted()", ".js", 2),
        ('node.setAttribute("role", "alert"); Object.values(seen).map(String)', ".js", 0),
        ("a:has(b) { color: color-mix(in srgb, red, blue); }", ".css", 2),
        ("a { color: red; .b { color: blue; } }", ".css", 1),
        ("<style>a { height: 100dvh; }</style>", ".html", 1),
        ("@supports selector(:has(*)) { a:has(b) { color: red; } } c:has(d) {}", ".css", 1),
    ],
)
def test_newer_features_are_noticed(text, suffix, count):
    assert len(too_new(text, suffix)) == count


def test_the_script_for_old_browsers_has_only_old_syntax():
    (path,) = PACKAGE.rglob("old-browser.js")
    assert re.findall(r"=>|`|\?[.?]|\.\.\.|\b(?:let|const|async|class) ", path.read_text(encoding="utf-8")) == []
