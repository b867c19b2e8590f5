"""Hamming, rank and sum-rank weights and distances of words, with any batch axes.

Ranks are taken over GF(q), by default the prime field. With `interleaved`, the last two axes are
one word whose columns take the place of symbols.

>>> word = sc.GF(2**4)([1, 2, 3, 3, 0])
>>> sc.metrics.hamming_weight(word), sc.metrics.rank_weight(word)
(4, 2)
>>> sc.metrics.sum_rank_weight(word, [3, 2])
3
"""

from collections.abc import Iterable
from typing import Any

import numpy as np

from .. import _checks
from .arrays import RingArray
from .field import field_array
from .storage import Array, Elements

__all__ = [
    "hamming_distance",
    "hamming_weight",
    "rank_distance",
    "rank_weight",
    "sum_rank_distance",
    "sum_rank_weight",
]

#: Words are expanded into coordinates about so many symbols at a time.
_CHUNK = 2**18


def _words(values: Elements, interleaved: bool) -> Any:
    """The words with an axis for rows, whether they are interleaved or not."""
    words: Any = values if isinstance(values, RingArray) else field_array(values, "the words")
    if words.ndim < 1 + _checks.flag("interleaved", interleaved):
        raise ValueError(
            f"a word has {'two axes' if interleaved else 'an axis'}, but the shape is {words.shape}"
        )
    return words if interleaved else words[..., None, :]


def _result(weights: Array) -> Any:
    return weights if weights.ndim else int(weights)


def hamming_weight(words: Elements, *, interleaved: bool = False) -> Any:
    """The number of nonzero symbols."""
    return _result(_words(words, interleaved).any(-2).sum(-1))


def sum_rank_weight(
    words: Elements, blocks: Iterable[int], q: int | None = None, *, interleaved: bool = False
) -> Any:
    """The sum of the rank weights of consecutive blocks of the given lengths."""
    array = _words(field_array(words, "the words"), interleaved)
    lengths = np.array(_checks.blocks(blocks))
    if lengths.sum() != array.shape[-1]:
        raise ValueError(
            f"the blocks add up to {lengths.sum()}, but the words have length {array.shape[-1]}"
        )
    extension = array.field.over(array.field.characteristic if q is None else q)
    weights = np.zeros(array.shape[:-2], np.int64)
    flat, starts = array.reshape(weights.size, *array.shape[-2:]), np.cumsum(lengths) - lengths
    step = max(1, _CHUNK // max(1, array.shape[-2] * array.shape[-1]))
    for first in range(0, len(flat), step):
        columns = extension.expand(flat[first : first + step].transpose(0, 2, 1))._data
        columns = columns.reshape(*columns.shape[:2], -1)
        for length in np.unique(lengths):
            matrices = columns[:, starts[lengths == length, None] + np.arange(length)]
            weights.reshape(-1)[first : first + step] += extension.base._eliminate(matrices)[1].sum(
                (1, 2)
            )
    return _result(weights)


def rank_weight(words: Elements, q: int | None = None, *, interleaved: bool = False) -> Any:
    """The dimension of the span of the symbols over GF(q)."""
    return sum_rank_weight(words, _words(words, interleaved).shape[-1:], q, interleaved=interleaved)


def _difference(a: Elements, b: Elements) -> Any:
    if isinstance(a, RingArray) or (isinstance(b, RingArray) and isinstance(a, list | tuple)):
        return a - b
    return field_array(a, "the words") - b


def hamming_distance(a: Elements, b: Elements, *, interleaved: bool = False) -> Any:
    """The Hamming weight of a − b."""
    return hamming_weight(_difference(a, b), interleaved=interleaved)


def rank_distance(
    a: Elements, b: Elements, q: int | None = None, *, interleaved: bool = False
) -> Any:
    """The rank weight of a − b."""
    return rank_weight(_difference(a, b), q, interleaved=interleaved)


def sum_rank_distance(
    a: Elements,
    b: Elements,
    blocks: Iterable[int],
    q: int | None = None,
    *,
    interleaved: bool = False,
) -> Any:
    """The sum-rank weight of a − b."""
    return sum_rank_weight(_difference(a, b), blocks, q, interleaved=interleaved)
