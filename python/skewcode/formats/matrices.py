"""A user's own matrix or list of integers, from a CSV, text or .npy file."""

import csv
import io
import math
import re
from decimal import Decimal
from pathlib import Path

import numpy as np

from ..algebra.storage import Array, read_integers
from . import text

MAX_BYTES = 2**26
#: Spreadsheets keep so many digits, and put zeros for the rest.
_KEPT_DIGITS = 15
_NUMBER = re.compile(r"[+-]?(0x[0-9a-f]{1,40}|\d{1,60}([.,]\d{0,60})?(e[+-]?\d\d?)?)", re.I)
#: What a spreadsheet makes of a value: an error, or a date.
_WRECK = re.compile(r"#(\w+[!?]|n/?[av]|#+$|div/0!)|[^\W\d]{3,4}[-. ]+\d+$|(true|false)$", re.I)


def _read_npy(data: bytes) -> Array:
    """Only the header is left to NumPy, so that no file can ask for memory or hold objects."""
    stream, npy = io.BytesIO(data), np.lib.format
    try:
        read = (
            npy.read_array_header_1_0
            if npy.read_magic(stream)[0] == 1
            else npy.read_array_header_2_0
        )
        shape, by_columns, dtype = read(stream)
    except Exception as error:
        raise ValueError(f"this is no valid .npy file: {error}") from None
    if dtype.kind not in "biuf":
        raise ValueError(f"the array must hold numbers, not {dtype}; save large ones as text")
    if min(shape, default=0) < 0 or math.prod(shape) * dtype.itemsize != len(data) - stream.tell():
        raise ValueError(f"the file's size does not fit the shape {shape}")
    array = np.frombuffer(data, dtype, offset=stream.tell()).reshape(
        shape, order="F" if by_columns else "C"
    )
    if dtype.kind != "f":
        return array
    with np.errstate(invalid="ignore"):
        is_exact = (abs(array) <= 2.0 ** min(np.finfo(dtype).nmant, 62)) & (array == array.round())
    for value in array[~is_exact][:1]:
        raise ValueError(f"{value} is no exact whole number")
    return array.astype(np.int64)


def _integer(cell: str) -> int:
    if cell.isascii() and cell.isdigit() and len(cell) <= 60:
        return int(cell)
    if not _NUMBER.fullmatch(cell):
        raise ValueError(f"{cell!r:.60} is no whole number" if cell else "the cell is empty")
    if "x" in cell.lower():
        return int(cell, 16)
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", cell):
        raise ValueError(f"{cell!r} may have a decimal or a thousands mark; write it without")
    number = Decimal(cell.replace(",", "."))
    if int(number.as_tuple().exponent) > 0:
        raise ValueError(f"{cell!r} has lost its last digits; write it in full, or as 0x…")
    if number != number.to_integral_value():
        raise ValueError(f"{cell!r} is no whole number")
    return int(number)


def _rows(lines: list[str]) -> dict[int, list[str]]:
    """The cells of each line that has any. Brackets, as Sage and Magma print them, are dropped."""
    texts = {
        number: re.sub(r"[\[\]()]", " ", line).strip(" ")
        for number, line in enumerate(lines, 1)
        if line.strip(' \t,;[]()"') and not (line.startswith("#") and not _WRECK.match(line))
    }
    last = texts[max(texts)].strip().rstrip(",;") or ";" if texts else ""
    delimiter = next((mark for mark in ";\t|," if mark in last), " ")
    if delimiter in " ," and all(text.rstrip().endswith(";") for text in texts.values()):
        delimiter = ";"
    rows = {}
    for number, line in texts.items():
        try:
            cells = [
                cell.strip()
                for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            ]
        except csv.Error as error:
            raise ValueError(f"line {number}: {error}") from None
        if delimiter == " ":
            cells = [cell.rstrip(",;") for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        rows[number] = cells
    return {number: cells for number, cells in rows.items() if cells}


def _is_title(cells: list[str], width: int) -> bool:
    """A line of words, which cannot be a row of numbers in which some were damaged."""
    first = next(cell for cell in cells if cell)
    has_number = any(_NUMBER.fullmatch(cell) for cell in cells)
    is_wreck = _WRECK.match(first) and len(cells) == width
    return first[0].isalpha() and not is_wreck and not (has_number and len(cells) == width)


def _read_table(lines: list[str]) -> Array:
    rows = _rows(lines)
    width = len(rows[max(rows)]) if rows else 0
    matrix: list[list[int]] = []
    for number, cells in rows.items():
        if not matrix and _is_title(cells, width):
            continue
        matrix.append([])
        try:
            matrix[-1].extend(map(_integer, cells))
        except ValueError as error:
            raise ValueError(f"line {number}, column {len(matrix[-1]) + 1}: {error}") from None
        if len(cells) != len(matrix[0]):
            raise ValueError(f"line {number} has {len(cells)} entries, not {len(matrix[0])}")
    if not matrix:
        raise ValueError("there are no numbers in it")
    long = [c for row in rows.values() for c in row if len(c) > _KEPT_DIGITS and c.isdigit()]
    if long and not any(cell[_KEPT_DIGITS:].strip("0") for cell in long):
        raise ValueError(
            f"a spreadsheet seems to have rounded {long[0]}; write long numbers as 0x…"
        )
    return read_integers(matrix, "the matrix")


def read_array(value: object, folder: Path) -> Array:
    """The integers of a list, of a text such as "1,2,4", or of a file in the folder."""
    if not isinstance(value, str):
        return read_integers(value, "the entries")
    if all(_NUMBER.fullmatch(cell.strip()) for cell in value.split(",")):
        return _read_table([value])
    path = folder / value
    data = text.read_bytes(path, MAX_BYTES)
    if data.startswith(np.lib.format.MAGIC_PREFIX):
        with text.located(f"'{path}'"):
            return _read_npy(data)
    lines = text.lines(text.decode(data, path)[0])
    with text.located(f"'{path}'"):
        return _read_table(lines)
