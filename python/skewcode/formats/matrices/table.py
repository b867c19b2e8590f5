"""A matrix as a table of text, with a line for each row.

This covers CSV in any locale, `numpy.savetxt`, and what Python, Sage, Magma and MATLAB print.
Comments, blank lines and titles above the numbers are skipped. Titles are free text, so the last
line decides what the delimiter is and how long a row is.
"""

import csv
import itertools
import re
from pathlib import Path

from ...algebra.storage import Array, read_integers
from .. import text
from . import cells

#: A line with nothing else is blank, as is the ",," of a spreadsheet's empty row.
_PUNCTUATION = ' \t,;[]()"'
_BRACKET = re.compile(r"[\[\]()]")
#: In the order of preference. Beside any of the others, a comma is a decimal mark.
_DELIMITERS = (";", "\t", "|", ",")
#: What may follow the last entry of a row.
_ROW_ENDS = ",;"


def recognises(data: bytes) -> bool:
    """A table has no mark of its own, so any file may be one."""
    return True


def read(data: bytes, path: Path) -> Array:
    """The matrix in the file."""
    content, _ = text.decode(data, path)
    with text.located(f"'{path}'"):
        return parse(text.lines(content))


def parse(lines: list[str]) -> Array:
    """The matrix in some lines of text.

    Raises:
        ValueError: With the line and column of the first entry that is wrong or missing.

    Examples:
        >>> parse(["Generator matrix", "[1 0 12]", "[0 1  7]"]).tolist()
        [[1, 0, 12], [0, 1, 7]]
    """
    rows = _rows(lines)
    width = len(rows[max(rows)]) if rows else 0
    matrix: list[list[int]] = []
    for line_number, row in rows.items():
        if not matrix and _is_title(row, width):
            continue
        matrix.append(_integers(row, line_number))
        if len(row) != len(matrix[0]):
            raise ValueError(f"line {line_number} has {len(row)} entries, not {len(matrix[0])}")
    if not matrix:
        raise ValueError("there are no numbers in it")
    cells.check_not_rounded(itertools.chain.from_iterable(rows.values()))
    return read_integers(matrix, "the matrix")


def _rows(lines: list[str]) -> dict[int, list[str]]:
    """The cells of each line that has any, by the number of the line."""
    contents = {
        line_number: _BRACKET.sub(" ", line).strip(" ")
        for line_number, line in enumerate(lines, 1)
        if line.strip(_PUNCTUATION) and not _is_comment(line)
    }
    if not contents:
        return {}
    delimiter = _guess_delimiter(list(contents.values()))
    rows = {}
    for line_number, line in contents.items():
        try:
            row = _split(line, delimiter)
        except csv.Error as error:
            raise ValueError(f"line {line_number}: {error}") from None
        if row:
            rows[line_number] = row
    return rows


def _is_comment(line: str) -> bool:
    return line.startswith("#") and not cells.is_spreadsheet_artefact(line)


def _guess_delimiter(lines: list[str]) -> str:
    last_row = lines[-1].strip().rstrip(_ROW_ENDS)
    if not last_row:
        return ";"
    delimiter = next((mark for mark in _DELIMITERS if mark in last_row), " ")
    # One column with decimal commas has its semicolons only at the ends of the lines.
    if delimiter in (" ", ",") and all(line.rstrip().endswith(";") for line in lines):
        return ";"
    return delimiter


def _split(line: str, delimiter: str) -> list[str]:
    """The cells of a line, without quotes, and without empty ones at the end."""
    reader = csv.reader([line], delimiter=delimiter, skipinitialspace=True)
    row = [cell.strip() for cell in next(reader)]
    if delimiter == " ":
        row = [cell.rstrip(_ROW_ENDS) for cell in row]
    while row and not row[-1]:
        row.pop()
    return row


def _is_title(row: list[str], width: int) -> bool:
    """Whether a line is made of words, and cannot be a row of numbers with some damaged."""
    first = next(cell for cell in row if cell)
    if not first[0].isalpha():
        return False
    if len(row) != width:
        return True
    has_number = any(cells.is_number(cell) for cell in row)
    return not has_number and not cells.is_spreadsheet_artefact(first)


def _integers(row: list[str], line_number: int) -> list[int]:
    integers = []
    for column, cell in enumerate(row, 1):
        try:
            integers.append(cells.integer(cell))
        except ValueError as error:
            raise ValueError(f"line {line_number}, column {column}: {error}") from None
    return integers
