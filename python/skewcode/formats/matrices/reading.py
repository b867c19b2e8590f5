"""A user's own matrix or list of integers, written out or in a file of any known format.

A format is a module that is a `Reader`, and has a place in `READERS`.
"""

from pathlib import Path
from typing import Protocol

from ...algebra.storage import Array, read_integers
from .. import text
from . import cells, npy, table

#: The largest file that is read.
MAX_BYTES = 2**26


class Reader(Protocol):
    """A file format for arrays of integers. A file's content tells its format, not its name."""

    def recognises(self, data: bytes) -> bool:
        """Whether a file is meant to be in this format, even if it is damaged."""

    def read(self, data: bytes, path: Path) -> Array:
        """The array in a file. A `ValueError` names the path and says what is wrong."""


#: The first that recognises a file reads it. A table has no mark of its own, so it comes last.
READERS: tuple[Reader, ...] = (npy, table)


def read_array(value: object, folder: Path) -> Array:
    """The integers that a setting or a flag stands for.

    Args:
        value: Nested lists of integers, a text such as "1,2,4", or the path of a file.
        folder: Where a relative path starts.

    Raises:
        ValueError: If an entry is no exact whole number, or the rows differ in length.
        TooLargeError: If the file has more than `MAX_BYTES`.
        OSError: If the file cannot be opened.

    Examples:
        >>> read_array("1, 2, 0x10", Path()).tolist()
        [[1, 2, 16]]
    """
    if not isinstance(value, str):
        return read_integers(value, "the entries")
    if all(cells.is_number(cell.strip()) for cell in value.split(",")):
        return table.parse([value])
    return _read_file(folder / value)


def _read_file(path: Path) -> Array:
    data = text.read_bytes(path, MAX_BYTES)
    reader = next(reader for reader in READERS if reader.recognises(data))
    return reader.read(data, path)
