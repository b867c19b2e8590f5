"""The values in a results file, spelled so that spreadsheets keep them, or as they save them."""

import json
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from ...formats.text import CONTROL

Cells = Mapping[str, str]

#: Spreadsheets show longer integers rounded, and save them so.
_SAFE_DIGITS = 11
#: Words that start with a letter, and that spreadsheets or pandas still do not take for text.
_NO_TEXT = re.compile(
    r"(n/?a|nan|null|none|true|false|wahr|falsch|inf|infinity)$"
    r"|(jan|feb|m[aä]r|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])[a-z]*\W*\d",
    re.IGNORECASE,
)


def text_cell(text: str) -> str:
    """An apostrophe marks as text what could be taken for a formula, a number or a date."""
    is_text = re.match(r"$|[^\W\d_]|\d+-(interleaved|source) ", text) and not _NO_TEXT.match(text)
    return text if is_text else f"'{text}"


def name_cell(number: object) -> str:
    """An integer that is not for adding up, in a form that no spreadsheet rounds."""
    is_long = isinstance(number, int) and number >= 10**_SAFE_DIGITS
    return f"{number:#x}" if is_long else str(number)


def read_text(cells: Cells, name: str) -> str:
    """A text without its mark, and without what would steer a terminal."""
    return CONTROL.sub("\ufffd", cells[name].removeprefix("'"))


def read_integer(cells: Cells, name: str) -> int:
    """An integer, also with marks for thousands, with decimals or with an exponent."""
    text = cells[name].lower()
    if re.fullmatch(r"[0-9]{1,40}|0x[0-9a-f]{1,70}", text):
        return int(text, 16 if "x" in text else 10)
    if grouped := re.fullmatch(r"([1-9]\d{0,2}(?:(\D)\d{3})(?:\2\d{3}){0,6})(?:[.,]0{1,2})?", text):
        return int(re.sub(r"\D", "", grouped[1]))
    if re.fullmatch(r"\+?\d{1,40}([.,]\d{0,40})?(e[+-]?\d\d?)?", text):
        return round(Decimal(text.replace(",", ".")))
    raise ValueError(f"{name} is {cells[name]!r:.60}, which is no whole number")


def read_seconds(cells: Cells) -> float:
    """The time, with any marks for thousands and decimals."""
    text = cells["seconds"]
    if not re.fullmatch(r"[\d.,\s'’]{0,30}\d([eE][+-]?\d\d?)?", text):
        raise ValueError(f"seconds is {text!r:.60}, which is no number")
    return float(re.sub(r"[\s'’]|[.,](?=.*[.,])", "", text).replace(",", "."))


def read_trials(cells: Cells, name: str) -> tuple[int, ...]:
    """The numbers in a list such as `#3 #17`."""
    words = cells[name].split()
    if not all(re.fullmatch(r"#[0-9]{1,20}", word) for word in words):
        raise ValueError(f"{name} is {cells[name]!r:.60}, which is no list such as '#3 #17'")
    return tuple(int(word[1:]) for word in words)


def read_objects(cells: Cells, name: str) -> dict[str, dict[str, Any]]:
    """A JSON object of objects. An empty cell has none."""
    text = read_text(cells, name) or "{}"
    try:
        objects = json.loads(text.lower() if text.isupper() else text)
    except (ValueError, RecursionError):
        objects = None
    if not isinstance(objects, dict) or not all(isinstance(v, dict) for v in objects.values()):
        raise ValueError(f"{name} is {cells[name]!r:.60}, which is no JSON object of objects")
    return objects
