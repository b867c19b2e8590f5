"""Reading a user's erasures."""

from typing import Any

import numpy as np

from ...algebra.storage import Array, read_integers


def erased_symbols(erasures: Any, shape: tuple[int, ...]) -> Array:
    """A mask in the shape of the words, or one flag for each position of all words alike."""
    if isinstance(erasures, np.ndarray):
        mask = np.asarray(erasures)
    else:
        mask = read_integers(erasures, "erasures")
    if mask.dtype != bool and mask.size:
        raise TypeError(
            f"erasures must be a Boolean mask, not of type {mask.dtype}; "
            "for a list of positions use np.isin(np.arange(code.n), positions)"
        )
    if mask.shape == shape[-1:]:
        return mask
    if mask.shape == (0,) and 0 in shape:
        return np.zeros(shape[-1], bool)
    try:
        return np.broadcast_to(mask.astype(bool, copy=False), shape)
    except ValueError:
        raise ValueError(
            f"the mask of erasures has the shape {mask.shape}, but the words have {shape}"
        ) from None


def erased_columns(erasures: Any, shape: tuple[int, ...], word_axes: int) -> Array:
    """One flag for each column, of all words alike or of each.

    Args:
        erasures: A Boolean mask that broadcasts to the words.
        shape: The shape of the words, with their batch axes.
        word_axes: 2 for interleaved words, and otherwise 1.
    """
    mask = erased_symbols(erasures, shape)
    if word_axes == 1 or mask.ndim == 1:
        return mask
    columns = np.asarray(mask.any(-2))
    if (columns != mask.all(-2)).any():
        raise ValueError(
            "an interleaved word must have the same erasures in all rows; erase whole columns"
        )
    return columns
