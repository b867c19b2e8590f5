"""The text of a results file, as it was written or as a spreadsheet has saved it again."""

import csv
import io
import re
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field

from ...formats.text import PathLike, decode, located, plain
from ...formats.text import lines as split_lines
from .rows import CHECK_LENGTH, COLUMNS, FOR_PEOPLE, FORMAT, Row, from_cells, to_cells

MAX_BYTES = 2**30
_KNOWN = {plain(name): name for name in COLUMNS}
#: The most lines above the heading.
_MAX_TITLE = 100


@dataclass
class Table:
    """The rows of a file, and how to write more in its manner."""

    rows: list[Row] = field(default_factory=list)
    encoding: str = "utf-8"
    delimiter: str = ","
    line_end: str = "\n"
    columns: tuple[str, ...] = COLUMNS
    #: The bytes before a torn last line, and what must follow them before a new row.
    size: int = 0
    lacks: str = ",".join(COLUMNS) + "\n"

    def encode(self, rows: Iterable[Row]) -> bytes:
        """What adds the rows to the first `size` bytes."""
        text = io.StringIO()
        text.write(self.lacks)
        writer = csv.writer(text, delimiter=self.delimiter, lineterminator=self.line_end)
        for row in rows:
            cells = to_cells(row, "," if self.delimiter == ";" else ".")
            writer.writerow(cells.get(name, "") for name in self.columns)
        return text.getvalue().encode(self.encoding, "replace")

    def _cells(self, line: str, delimiter: str) -> list[str]:
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        except csv.Error as error:
            raise ValueError(str(error)) from None
        return [cell.strip() for cell in cells]

    def _take_heading(self, line: str) -> bool:
        """If the line is a heading, later rows are read by it."""
        if "trials" not in line.lower():
            return False
        for delimiter in ",;\t|":
            cells = self._cells(line, delimiter)
            names = tuple(_KNOWN.get(plain(cell), cell) for cell in cells)
            if {"task", "trials"} <= set(names):
                for name in COLUMNS:
                    if names.count(name) != 1 and name not in FOR_PEOPLE:
                        fault = "is there twice" if name in names else "is missing"
                        raise ValueError(f"the column '{name}' {fault}")
                self.delimiter, self.columns, self.lacks = delimiter, names, ""
                return True
        return False

    def _take_row(self, line: str) -> bool:
        """Reads a line under the heading. False means that it was cut short."""
        values = self._cells(line, self.delimiter)
        cells = dict.fromkeys(COLUMNS, "") | dict(zip(self.columns, values, strict=False))
        if len(cells["check"]) < CHECK_LENGTH and "row-".startswith(cells["check"][:4].lower()):
            return not any(values)
        self.rows.append(from_cells(cells))
        return True


def _records(text: str) -> list[str]:
    """The lines, with a line break inside quotes undone. The open quote of a torn row must not
    swallow the next row, so a line that names a task or the columns always starts afresh."""
    lines = [line.strip("\0") for line in split_lines(text)]
    open_at = None
    for index, line in enumerate(lines):
        if open_at is not None and line and not re.search(r"(?i)task(-\w{20}|\W+label)", line):
            lines[open_at], lines[index] = f"{lines[open_at]} {line}", " "
            open_at = None if line.count('"') % 2 or index > open_at + _MAX_TITLE else open_at
        elif line:
            open_at = index if line.count('"') % 2 else None
    return lines


def parse(data: bytes, path: PathLike) -> Table:
    """Reads the content of a file. Rows that were cut short are left out, with a warning."""
    table = Table()
    # A file that was cut before the end of its heading has no rows yet.
    if table.lacks[:-1].encode().startswith(data.rstrip(b"\0")):
        return table
    text, table.encoding = decode(data, path)
    table.line_end = "\r\n" if "\r\n" in text else "\n"
    lines, is_torn = _records(text), False
    for number, line in enumerate(lines, 1):
        with located(f"'{path}', line {number}"):
            is_heading = table._take_heading(line)
            is_torn = not (is_heading or table.lacks or table._take_row(line))
        if table.lacks and (number == len(lines) or number > _MAX_TITLE):
            raise ValueError(f"'{path}' is no results file: it has no heading with task and trials")
        if is_torn:
            warnings.warn(f"'{path}', line {number} is incomplete, and is left out", stacklevel=2)
    # Only the start of a row of ours is cut off. Anything else may be someone's note.
    start = f"{FORMAT}{table.delimiter}task-"
    if not lines[-1] or (is_torn and start.startswith(lines[-1][: len(start)])):
        text = text[: max(text.rfind("\n"), text.rfind("\r")) + 1]
    else:
        table.lacks = table.line_end
    table.size = len(text.encode(table.encoding))
    return table
