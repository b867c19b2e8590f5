"""Random choices that are the same on every machine."""

from collections.abc import Sequence

import numpy as np

from .. import _core
from .buffers import Array


def distinct(
    key: Sequence[int], count: int, *, largest: int, nonzero: bool, dtype: np.dtype[np.generic]
) -> Array:
    """Distinct integers up to `largest` in random order. `dtype` is the narrowest that fits."""
    return _core.random_distinct(key, largest, nonzero, count).view(dtype)
