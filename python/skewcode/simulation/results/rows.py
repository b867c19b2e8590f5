"""One row of a results file, to and from its cells.

The last cell is a hash of the values that matter. So numbers can be read in any spelling that a
spreadsheet gives them: a wrong reading, a rounded value and a row cut short are all found out.
"""

import hashlib
import json
import math
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from ...channels import base as channels
from ...channels.registry import CHANNELS
from ...decoders.registry import default_decoder
from ...formats.text import CONTROL
from ..stats import Stats
from ..task import FORMAT_1_NAMES, SIZES, Parameters

FORMAT = 1
_COUNTS = "trials", "failures", "miscorrections"
_LISTS = "failed_trials", "miscorrected_trials"
_INTEGERS = "stream", "seed", "first_trial", *_COUNTS
COLUMNS = (
    *("format", "task", "label", "code", "code_id", "family", *SIZES, "decoder", "channel", "x"),
    *(*_INTEGERS, "seconds", *_LISTS, "check"),
)
#: The columns that are only written.
FOR_PEOPLE = "decoder", "x"
CHECK_LENGTH = len("row-") + 10
#: Spreadsheets show longer integers rounded, and save them so.
_SAFE_DIGITS = 11
#: Words that start with a letter, and that spreadsheets or pandas still do not take for text.
_NO_TEXT = re.compile(
    r"(n/?a|nan|null|none|true|false|wahr|falsch|inf|infinity)$"
    r"|(jan|feb|m[aä]r|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])[a-z]*\W*\d",
    re.IGNORECASE,
)


class Row(NamedTuple):
    """The counts of consecutive trials of one task and seed."""

    first: int
    stats: Stats

    @property
    def stop(self) -> int:
        """The number of the trial after the last."""
        return self.first + self.stats.trials

    @property
    def check(self) -> str:
        """The hash in the last cell."""
        stats = self.stats
        values = [
            stats.task,
            stats.code_id,
            repr(stats.channel),
            stats.stream,
            stats.seed,
            self.first,
        ]
        values += [getattr(stats, name) for name in (*_COUNTS, *_LISTS)]
        values += [stats.parameters.get(name) for name in SIZES]
        return f"row-{hashlib.sha256(json.dumps(values).encode()).hexdigest()[:10]}"


def _text(text: str) -> str:
    """An apostrophe marks as text what could be taken for a formula, a number or a date."""
    is_text = re.match(r"$|[^\W\d_]|\d+-(interleaved|source) ", text) and not _NO_TEXT.match(text)
    return text if is_text else f"'{text}"


def _name(number: object) -> str:
    """An integer that is not for adding up, in a form that no spreadsheet rounds."""
    is_long = isinstance(number, int) and number >= 10**_SAFE_DIGITS
    return f"{number:#x}" if is_long else str(number)


def to_cells(row: Row, decimal_mark: str = ".") -> dict[str, str]:
    """The text in each column."""
    stats = row.stats
    return {
        "format": str(FORMAT),
        **{name: _text(getattr(stats, name)) for name in ("task", "label", "code", "code_id")},
        "family": _text(str(stats.parameters["family"])),
        **{name: _name(stats.parameters.get(name, "")) for name in SIZES},
        "decoder": FORMAT_1_NAMES.get(repr(stats.decoder), repr(stats.decoder)),
        "channel": repr(stats.channel),
        "x": repr(channels.position(stats.channel)).replace(".", decimal_mark),
        "stream": str(stats.stream),
        "seed": _name(stats.seed),
        "first_trial": str(row.first),
        **{name: str(getattr(stats, name)) for name in _COUNTS},
        # Rounded up, so that a run that has used up its time does not go on.
        "seconds": f"{math.ceil(stats.seconds * 1e4) / 1e4:.4f}".replace(".", decimal_mark),
        **{name: " ".join(f"#{number}" for number in getattr(stats, name)) for name in _LISTS},
        "check": row.check,
    }


def _integer(cells: Mapping[str, str], name: str) -> int:
    text = cells[name].lower()
    if re.fullmatch(r"[0-9]{1,40}|0x[0-9a-f]{1,70}", text):
        return int(text, 16 if "x" in text else 10)
    if grouped := re.fullmatch(r"([1-9]\d{0,2}(?:(\D)\d{3})(?:\2\d{3}){0,6})(?:[.,]0{1,2})?", text):
        return int(re.sub(r"\D", "", grouped[1]))
    if re.fullmatch(r"\+?\d{1,40}([.,]\d{0,40})?(e[+-]?\d\d?)?", text):
        return round(Decimal(text.replace(",", ".")))
    raise ValueError(f"{name} is {cells[name]!r:.60}, which is no whole number")


def _seconds(text: str) -> float:
    if not re.fullmatch(r"[\d.,\s'’]{0,30}\d([eE][+-]?\d\d?)?", text):
        raise ValueError(f"seconds is {text!r:.60}, which is no number")
    return float(re.sub(r"[\s'’]|[.,](?=.*[.,])", "", text).replace(",", "."))


def _list(cells: Mapping[str, str], name: str) -> tuple[int, ...]:
    words = cells[name].split()
    if not all(re.fullmatch(r"#[0-9]{1,20}", word) for word in words):
        raise ValueError(f"{name} is {cells[name]!r:.60}, which is no list such as '#3 #17'")
    return tuple(int(word[1:]) for word in words)


def from_cells(cells: Mapping[str, str]) -> Row:
    """The row, if its values are those that were written."""
    if (version := _integer(cells, "format")) != FORMAT:
        raise ValueError(f"the row has the format {version}, not {FORMAT}; upgrade skewcode")
    texts = {
        name: CONTROL.sub("\ufffd", cells[name].removeprefix("'"))
        for name in ("task", "code_id", "code", "label", "family")
    }
    numbers = {name: _integer(cells, name) for name in _INTEGERS}
    sizes = {name: _integer(cells, name) for name in SIZES if cells[name]}
    parameters: Parameters = {"family": texts["family"], **sizes}
    channel = CHANNELS.read(cells["channel"])
    stats = Stats(
        code=texts["code"],
        channel=channel,
        decoder=default_decoder(channel),
        seed=numbers["seed"],
        trials=numbers["trials"],
        failures=numbers["failures"],
        miscorrections=numbers["miscorrections"],
        failed_trials=_list(cells, "failed_trials"),
        miscorrected_trials=_list(cells, "miscorrected_trials"),
        seconds=_seconds(cells["seconds"]),
        label=texts["label"],
        parameters=parameters,
        code_id=texts["code_id"].lower(),
        task=texts["task"].lower(),
        stream=numbers["stream"],
    )
    row = Row(numbers["first_trial"], stats)
    if row.check != cells["check"].lower():
        suspects = [
            f"{name} is {cells[name]!r}"
            for name in (*numbers, *sizes)
            if not re.fullmatch(r"(?i)\d{1,15}([.,]0+)?|0x\w+", cells[name])
        ]
        cause = (
            f"{' and '.join(suspects)}, which a spreadsheet seems to have rounded"
            if suspects
            else "a value was changed, since the row does not match its check"
        )
        raise ValueError(f"{cause}; restore the row, or delete it to have it simulated again")
    return row
