"""Writing a matrix in the format that the name of its file asks for."""

import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np

from ...algebra import GF, FieldArray, RingArray, formulas, storage
from ...algebra.field import field_array
from ...algebra.storage import Array, Elements
from .. import text
from ..files import PathLike, check_output, replace_file
from . import alist, elements, mat, matrix_market, npy, npz, table
from .document import Document


def _rows(matrix: Array, delimiter: str, entry: Callable[[int], str] = str) -> list[str]:
    words = {value: entry(value) for value in np.unique(matrix).tolist()}
    return [delimiter.join(map(words.__getitem__, row)) for row in matrix.tolist()]


def _nested(matrix: Array, entry: Callable[[int], str] = str) -> str:
    return "[\n" + ",\n".join(f"  [{row}]" for row in _rows(matrix, ", ", entry)) + "\n]"


def _is_in_doubt(lines: list[str], matrix: Array) -> bool:
    """Whether a table could be read as another matrix, as one with an index could."""
    with warnings.catch_warnings(action="error"):
        try:
            return not np.array_equal(table.read(Document("", lines=lines)), matrix)
        except (ValueError, UserWarning):
            return True


def _table(matrix: Array, delimiter: str) -> bytes:
    lines = _rows(matrix, delimiter)
    if _is_in_doubt(lines, matrix):
        lines.insert(0, "# {} x {}".format(*matrix.shape))
    return "\n".join([*lines, ""]).encode()


def _matlab(matrix: Array) -> bytes:
    npy.as_machine_integers(matrix, bits=np.finfo(float).nmant + 1)
    return ("matrix = [\n" + "".join(f"  {row};\n" for row in _rows(matrix, " ")) + "];\n").encode()


def _polynomials(field: GF, generator: str, one: str = "") -> Callable[[int], str]:
    """Writes elements as polynomials in a generator. `one` is the constant monomial."""

    def polynomial(element: int) -> str:
        digits = storage.digits(element, field.characteristic, field.degree)
        terms = [(str(c), formulas.power(generator, i) or one) for i, c in enumerate(digits)]
        return formulas.linear_combination(reversed(terms)) if element or not one else f"0*{one}"

    return polynomial


def _sage(matrix: Array, field: GF) -> str:
    modulus = storage.digits(field.modulus, field.characteristic, field.degree + 1)
    extension = f"F.<a> = GF({field.characteristic}^{field.degree}, modulus={modulus})"
    definition = extension if field.degree > 1 else f"F = GF({field.order})"
    return f"{definition}\nM = matrix(F, {_nested(matrix, _polynomials(field, 'a'))})\n"


def _check_conway(field: GF) -> None:
    if not elements.is_conway(field):
        raise ValueError(f"this format needs a field with Conway's modulus, not {field}")


def _magma(matrix: Array, field: GF) -> str:
    _check_conway(field)
    target = "F<w>" if field.degree > 1 else "F"
    rows = _nested(matrix, _polynomials(field, "w"))
    return f"{target} := GF({field.characteristic}^{field.degree});\nM := Matrix(F, {rows});\n"


def _gap(matrix: Array, field: GF) -> str:
    _check_conway(field)
    order = f"{field.characteristic}^{field.degree}"
    rows = _nested(matrix, _polynomials(field, f"Z({order})", f"Z({order})^0"))
    return f"M := {rows};\n"


_INTEGER_WRITERS: dict[str, Callable[[Array], bytes]] = {
    ".txt": lambda matrix: _table(matrix, " "),
    ".csv": lambda matrix: _table(matrix, ","),
    ".tsv": lambda matrix: _table(matrix, "\t"),
    ".json": lambda matrix: f"{_nested(matrix)}\n".encode(),
    ".m": _matlab,
    ".alist": alist.write,
    ".mtx": matrix_market.write,
    ".npy": npy.write,
    ".npz": npz.write,
    ".mat": mat.write,
}
_FIELD_WRITERS = {".sage": _sage, ".magma": _magma, ".g": _gap}


def _integers(matrix: Elements) -> Array:
    given = np.asarray(matrix) if isinstance(matrix, RingArray) else matrix
    integers = np.asarray(storage.read_integers(given, "the matrix"))
    if integers.ndim != 2 or not integers.size:
        raise ValueError(
            f"the matrix must have rows and columns, but its shape is {integers.shape}"
        )
    if integers.min() < 0 or int(integers.max()) >> 128:
        raise ValueError("the entries must be elements of a field, that is from 0 to 2**128 - 1")
    return integers.astype(np.uint8) if integers.dtype == bool else integers


def write_matrix(path: PathLike, matrix: Elements) -> None:
    """Saves a matrix so that `read_matrix` gives it again. A file is replaced in one step.

    Args:
        path: The file. It ends in .txt, .csv, .tsv, .json, .m (MATLAB), .alist, .mtx, .npy, .npz or
            .mat, which hold the integers of the elements; or in .sage, .magma or .g (GAP), which
            name the field too.
        matrix: An array over a field or ring, or integers in lists or a dense or sparse array.

    Raises:
        ValueError: If the format cannot hold the entries, or the file is a results file.

    Examples:
        >>> sc.write_matrix(folder / "g.magma", sc.GF(4)([[1, 2, 3]]))
        >>> print((folder / "g.magma").read_text())
        F<w> := GF(2^2);
        M := Matrix(F, [
          [1, w, w + 1]
        ]);
    """
    suffix = Path(path).suffix.lower()
    suffixes = [*_INTEGER_WRITERS, *_FIELD_WRITERS]
    if suffix not in suffixes:
        raise ValueError(
            f"the name of a matrix must end in {', '.join(suffixes)}, but it is '{path}'"
        )
    check_output(path)
    integers = _integers(matrix)
    array: FieldArray | None = None
    if suffix in _FIELD_WRITERS:
        array = field_array(matrix, f"the matrix for a {suffix} file")
    with text.located(f"cannot write '{path}'"):
        if array is None:
            content = _INTEGER_WRITERS[suffix](integers)
        else:
            content = _FIELD_WRITERS[suffix](integers, array.field).encode()
    replace_file(path, content)
