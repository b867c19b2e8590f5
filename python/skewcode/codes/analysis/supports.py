"""The supports of words in the sum-rank metric.

Written over GF(q), each block of a word is a matrix with a row space in GF(q)^length. The support
of the word is the sum of these spaces, and its dimension is the weight. A support is given by its
basis in reduced echelon form: a matrix B over GF(q) each of whose rows lies within one block. The
words with a support inside it are the a·B, for a over the large field.
"""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from ...algebra import Extension, FieldArray
from ...algebra.counting import gaussian_binomial
from ...algebra.storage import Array

#: Counts stop growing here, far beyond the reach of any search.
COUNTLESS = 2.0**80
#: About the most entries of bases to hold at a time.
_CHUNK = 2**19


def _subspace_count(length: int, dimension: int, q: int) -> float:
    if dimension * (length - dimension) * math.log2(q) > math.log2(COUNTLESS):
        return COUNTLESS
    return float(gaussian_binomial(length, dimension, q))


def counts(q: int, blocks: tuple[int, ...], largest: int) -> Array:
    """The number of supports of each dimension up to `largest`, as floats."""
    totals = np.ones(1)
    for length in blocks:
        dimensions = range(min(length, largest) + 1)
        in_block = [_subspace_count(length, dimension, q) for dimension in dimensions]
        totals = np.minimum(np.convolve(totals, in_block)[: largest + 1], COUNTLESS)
    return totals


def block_numbers(blocks: tuple[int, ...]) -> Array:
    """The block of each position."""
    return np.repeat(np.arange(len(blocks)), blocks)


def _free_entries(pivots: Array, blocks: tuple[int, ...]) -> Array:
    """For each set of pivots, a mask of the entries of an echelon form that can be anything."""
    block = block_numbers(blocks)
    columns = np.arange(len(block))
    row_pivots = pivots[:, :, None]
    is_pivot = (columns == row_pivots).any(1, keepdims=True)
    return np.asarray((columns > row_pivots) & (block == block[row_pivots]) & ~is_pivot)


def _echelon_forms(pivots: Array, blocks: tuple[int, ...], q: int, step: int) -> Iterator[Array]:
    """All forms with any of these sets of pivots. A form's number has its entries as digits."""
    is_free = _free_entries(pivots, blocks)
    sizes = np.array([q**count for count in is_free.sum((1, 2)).tolist()], np.int64)
    ends = np.cumsum(sizes)
    for first in range(0, ends[-1], step):
        numbers = np.arange(first, min(first + step, ends[-1]))
        kinds = np.searchsorted(ends, numbers, side="right")
        numbers -= (ends - sizes)[kinds]
        forms = (np.arange(sum(blocks)) == pivots[kinds, :, None]).astype(np.int64)
        for row, column in np.argwhere(is_free[kinds[0] : kinds[-1] + 1].any(0)):
            numbers, digits = np.divmod(numbers, np.where(is_free[kinds, row, column], q, 1))
            forms[:, row, column] += digits
        yield forms


def bases(extension: Extension, blocks: tuple[int, ...], dimension: int) -> Iterator[FieldArray]:
    """All supports of a dimension, in stacks of bases whose entries are embedded in the field."""
    n = sum(blocks)
    step = max(1, _CHUNK // max(1, dimension * n))
    pivot_sets = itertools.combinations(range(n), dimension)
    while pivots := list(itertools.islice(pivot_sets, step)):
        for forms in _echelon_forms(np.array(pivots, np.int64), blocks, extension.base.order, step):
            yield extension.embed(forms)
