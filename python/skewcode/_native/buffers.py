"""Arrays cross to the core as flat little-endian bytes."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

#: The type in which the core numbers positions, points and monomials.
INDEX = np.dtype("<u4")


def raw(data: Array) -> NDArray[np.uint8]:
    """The bytes of an array in C order. They are a view if the array is contiguous."""
    return data.ravel().view(np.uint8)
