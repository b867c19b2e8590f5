"""NumPy's .npy files.

Only the header is left to NumPy, so that no file can ask for memory or hold pickled objects.
"""

import io
import math
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...algebra.storage import Array
from .. import text

#: NumPy's letters for booleans, signed integers, unsigned integers and floats.
_NUMERIC_KINDS = "biuf"
#: Floats become `int64`, which holds every whole number up to this power of two.
_MAX_EXPONENT = 62


class _Header(NamedTuple):
    shape: tuple[int, ...]
    fortran_order: bool
    dtype: np.dtype[Any]


def recognises(data: bytes) -> bool:
    """Whether the file starts with NumPy's magic string."""
    return data.startswith(np.lib.format.MAGIC_PREFIX)


def read(data: bytes, path: Path) -> Array:
    """The array in the file. Floats are accepted if they are exact whole numbers."""
    with text.located(f"'{path}'"):
        array = _stored_array(data)
        return _whole_numbers(array) if array.dtype.kind == "f" else array


def _read_header(stream: io.BytesIO) -> _Header:
    try:
        major_version, _ = np.lib.format.read_magic(stream)
        if major_version == 1:
            return _Header(*np.lib.format.read_array_header_1_0(stream))
        return _Header(*np.lib.format.read_array_header_2_0(stream))
    except Exception as error:  # NumPy passes on whatever its parser raises.
        raise ValueError(f"this is no valid .npy file: {error}") from None


def _stored_array(data: bytes) -> Array:
    stream = io.BytesIO(data)
    shape, fortran_order, dtype = _read_header(stream)
    if dtype.kind not in _NUMERIC_KINDS:
        raise ValueError(f"the array must hold numbers, not {dtype}; save large ones as text")

    start = stream.tell()
    has_negative_axis = any(length < 0 for length in shape)
    if has_negative_axis or math.prod(shape) * dtype.itemsize != len(data) - start:
        raise ValueError(f"the file's size does not fit the shape {shape}")

    entries = np.frombuffer(data, dtype, offset=start)
    return entries.reshape(shape, order="F" if fortran_order else "C")


def _whole_numbers(floats: Array) -> Array:
    """The floats as integers. One that is larger than its mantissa may have been rounded."""
    largest = 2.0 ** min(np.finfo(floats.dtype).nmant, _MAX_EXPONENT)
    with np.errstate(invalid="ignore"):
        is_exact = (abs(floats) <= largest) & (floats == floats.round())
    if not is_exact.all():
        raise ValueError(f"{floats[~is_exact][0]} is no exact whole number")
    return floats.astype(np.int64)
