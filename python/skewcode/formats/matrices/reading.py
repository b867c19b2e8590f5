"""A user's own matrix or list of elements, written out or in a file of any known format.

A format is a module that is a `Reader`, and has a place in one of the lists below. A file's content
tells its format, not its name.
"""

import os
import re
import zlib
from dataclasses import replace
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from ... import _checks
from ...algebra import GF, FieldArray, FiniteRing
from ...algebra.field import check_field
from ...algebra.internal import view
from ...algebra.ring import Ring
from ...algebra.storage import read_integers
from ...errors import TooLargeError
from .. import text
from ..files import PathLike
from . import (
    alist,
    bracketed_rows,
    cells,
    gap_display,
    json_object,
    labelled,
    layout,
    mat,
    matlab_display,
    matrix_market,
    npy,
    npz,
    octave,
    source,
    table,
    triplets,
)
from .document import MAX_BYTES, Document, Matrix


class Reader(Protocol):
    """A file format for matrices."""

    def recognises(self, document: Document) -> bool:
        """Whether a file is meant to be in this format, even if it is damaged."""

    def read(self, document: Document) -> Matrix:
        """The matrix in a file. A `ValueError` says what is wrong, and where."""


#: The first that recognises a file reads it. A table has no mark of its own, so it comes last.
_BINARY_READERS: tuple[Reader, ...] = npy, npz, mat
_TEXT_READERS: tuple[Reader, ...] = (
    *(matrix_market, octave, json_object, alist, triplets, matlab_display, labelled),
    *(bracketed_rows, source, gap_display, table),
)
#: The formats in which matrices have names.
_NAMING_READERS: tuple[Reader, ...] = npz, mat, octave, json_object, source

_GZIP_MAGIC = b"\x1f\x8b"
_GZIP_WINDOW = 16 + zlib.MAX_WBITS
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19]")
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
#: What word processors and web pages put for a space and a minus.
_TYPOGRAPHY = str.maketrans("\xa0\u2009\u202f\f\x1a−", "     -")


def _unzipped(data: bytes) -> bytes:
    if not data.startswith(_GZIP_MAGIC):
        return data
    inflater = zlib.decompressobj(_GZIP_WINDOW)
    with npz.blaming("gzip file"):
        content = inflater.decompress(data, MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        raise TooLargeError(f"it unpacks to more than {MAX_BYTES >> 20} MiB")
    if not inflater.eof or inflater.unused_data:
        raise ValueError("the gzip file is cut short, or has several parts")
    return content


def _lines(document: Document) -> list[str]:
    try:
        content, _ = text.decode(document.data, document.path)
    except ValueError:
        content = "\0"
    if _BINARY.search(content):
        raise ValueError(
            "it is neither text nor a .npy, .npz or .mat file; pickles and workspaces are never "
            "loaded, so save the matrix as UTF-8 text"
        )
    return layout.without_prompts(text.lines(_COLOUR.sub("", content).translate(_TYPOGRAPHY)))


def _parsed(document: Document) -> Matrix:
    document = replace(document, data=_unzipped(document.data))
    reader = next((reader for reader in _BINARY_READERS if reader.recognises(document)), None)
    if reader is None:
        document = layout.chosen_section(replace(document, lines=_lines(document)))
        reader = next(reader for reader in _TEXT_READERS if reader.recognises(document))
    if reader not in _NAMING_READERS:
        document.choose([""])
    try:
        return reader.read(document)
    except RecursionError:
        raise ValueError("its brackets are nested too deeply") from None


def _over(field: Ring[Any] | None, matrix: Matrix) -> Matrix:
    """The matrix in the user's field. The file's own must be that, or its prime field."""
    if field is None:
        return matrix
    if isinstance(matrix, FieldArray) and matrix.field != field:
        if matrix.field.order != field.characteristic:
            raise ValueError(f"the file says that it is over {matrix.field}, not over {field}")
        matrix = np.asarray(matrix)
    return view(field, matrix, "the entries")


class Written:
    """A matrix or a list that a setting or a flag gives. What it means depends on the field.

    Args:
        value: Nested lists of integers, a text such as "1,2,4", or the path of a file. A path may
            end in ":NAME", which chooses one of several matrices.
        folder: Where a relative path starts.

    Raises:
        OSError: If the file cannot be opened.
        TooLargeError: If it has more than `MAX_BYTES`.

    Examples:
        >>> Written("1, 2, 0x10", Path()).vector(sc.GF(32))
        GF(2**5)([ 1,  2, 16])
    """

    def __init__(self, value: object, folder: Path) -> None:
        self._document: Document | None = None
        self._arrays: dict[Ring[Any] | None, Matrix] = {}
        if not isinstance(value, str):
            self._arrays[None] = read_integers(value, "the entries")
        elif all(cells.is_number(cell.strip()) for cell in value.split(",")):
            numbers = [cells.integer(cell.strip()) for cell in value.split(",")]
            self._arrays[None] = read_integers([numbers], "the entries")
        else:
            file, _, name = value.rpartition(":")
            has_name = name.isidentifier() and file and not os.path.lexists(folder / value)
            path = folder / (file if has_name else value)
            data = text.read_bytes(path, MAX_BYTES)
            self._document = Document(path, data, name=name if has_name else None)

    def matrix(self, field: Ring[Any] | None) -> Matrix:
        """The entries in a field or ring, or else as they are written."""
        if field not in self._arrays and self._document is not None:
            self._arrays[field] = _read(replace(self._document, field=field))
        return self._arrays[field] if field in self._arrays else _over(field, self._arrays[None])

    def vector(self, field: Ring[Any]) -> Matrix:
        """The entries in a field or ring, with one axis if they are a row or a column."""
        matrix = self.matrix(field)
        return matrix.ravel() if 1 in matrix.shape else matrix


def _read(document: Document) -> Matrix:
    with text.located(f"'{document.path}'"):
        matrix = _parsed(document)
        is_text_row = matrix.ndim == 1 and not document.data.startswith(np.lib.format.MAGIC_PREFIX)
        return _over(document.field, matrix[None] if is_text_row else matrix)


def read_array(value: object, folder: Path) -> Matrix:
    """The bare integers that a setting or a flag stands for. The arguments are `Written`'s."""
    return np.asarray(Written(value, folder).matrix(None))


def read_matrix(path: PathLike, field: GF | None = None, *, name: str | None = None) -> Any:
    """The matrix in a file. Its content tells the format, and nothing in it is ever run.

    The formats are tables and CSV, rows of digits, nested lists and JSON; what MATLAB, Octave,
    Sage, Magma, GAP, R, NumPy, pandas and skewcode print or take as source; alist; MatrixMarket;
    and .npy, .npz and .mat files. A single list of entries is a matrix of one row.

    Args:
        path: The file.
        field: The field of the entries, or a `FiniteRing`. Elements such as a^2 + 1 need one, from
            here or from the file. Their generator is the root of its modulus.
        name: The variable to read, if the file has several.

    Returns:
        An array over the field if that is given or the file names it, and else a NumPy array.

    Raises:
        ValueError: If the file is damaged or ambiguous, or does not fit the field.
        TooLargeError: If it has more than 64 MiB, or stands for more than 2**27 entries.

    Examples:
        >>> _ = (folder / "g.txt").write_text("[a + 1     a]\\n[    0     1]")
        >>> sc.read_matrix(folder / "g.txt", sc.GF(4))
        GF(2**2)([[3, 2],
                  [0, 1]])
    """
    ring = field if field is None or isinstance(field, FiniteRing) else check_field(field)
    if name is not None:
        _checks.instance("name", name, str, "the name of a variable")
    matrix = _read(Document(path, text.read_bytes(path, MAX_BYTES), field=ring, name=name))
    if matrix.ndim > 2:
        raise ValueError(f"'{path}' holds an array of the shape {matrix.shape}, and no matrix")
    matrix = matrix.reshape(1, -1) if matrix.ndim < 2 else matrix
    if isinstance(matrix, np.ndarray) and np.can_cast(matrix.dtype, np.int64):
        return matrix.astype(np.int64)
    return matrix.copy()
