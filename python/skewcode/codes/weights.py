"""Weight distributions and minimum distances.

The smaller of a code and its dual is examined, and the MacWilliams identities give the other.
Over a small field its words are listed. Over a large one the ranks of its sets of columns are
counted instead, which determine the distribution over every extension field (Greene).

Interleaving s rows gives the same weights as extending the field to degree s.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from .. import _checks
from ..algebra import GF, Extension, FieldArray
from ..algebra.counting import gaussian_binomial, krawtchouk, mds_distribution
from ..algebra.field import MAX_ORDER
from ..algebra.storage import Array, raw
from ..errors import TooLargeError

if TYPE_CHECKING:
    from .linear import LinearCode

#: Work is counted in words listed. This much takes about an hour on one core.
MAX_WORK = 10**12
#: Up to this work, the distribution is the quickest way to the minimum distance.
LITTLE_WORK = 10**7
#: The work for one set of columns.
_SUBSET_WORK = 200
#: The most bits in all counts of a distribution together.
MAX_BITS = 2**31
MAX_SUM_RANK_LENGTH = 256


def _work(code: LinearCode, rows: int) -> tuple[float, float]:
    """The work of listing words, and that of counting ranks."""
    order, dimension = code.field.order**rows, min(code.k, code.n - code.k)
    if dimension > 64:
        return math.inf, math.inf
    listing = order**dimension // (order - 1) * (code.n * order.bit_length() // 256 + 1)
    ranks = _SUBSET_WORK * sum(math.comb(code.n, size) for size in range(dimension + 1))
    return listing if order <= MAX_ORDER and code.field.characteristic < 2**62 else math.inf, ranks


def _check_size(code: LinearCode, order: int) -> None:
    if code.n * code.k * (order - 1).bit_length() > MAX_BITS:
        raise TooLargeError(f"the counts of the weights of {code} have too many digits to list")


def msrd_distribution(code: LinearCode, q: int, blocks: tuple[int, ...], rows: int) -> list[int]:
    """The sum-rank weights of a code that meets the Singleton bound.

    The words whose row spaces lie in given subspaces of total dimension u are a space of dimension
    u − d + 1. Möbius inversion in each block leaves those whose row spaces are exactly these.
    """
    order, n = code.field.order**rows, code.n
    _check_size(code, order)
    if n > MAX_SUM_RANK_LENGTH:
        raise TooLargeError(
            f"sum-rank weights are counted up to length {MAX_SUM_RANK_LENGTH}, not {n}"
        )
    # The signed numbers of pairs of nested subspaces, by their outer and inner dimension.
    pairs: Array = np.ones((1, 1), object)
    for length in blocks:
        before, pairs = pairs, np.zeros(np.add(pairs.shape, length), object)
        for inner, outer in itertools.combinations_with_replacement(range(length + 1), 2):
            number = gaussian_binomial(length, outer, q) * gaussian_binomial(outer, inner, q)
            moebius = (-1) ** (outer - inner) * q ** math.comb(outer - inner, 2)
            pairs[outer : outer + len(before), inner : inner + len(before)] += (
                number * moebius * before
            )
    return list(pairs @ np.array([order ** max(0, u - n + code.k) for u in range(n + 1)], object))


def distribution(code: LinearCode, rows: int = 1) -> list[int]:
    """The weights of the code, or those of the columns of its interleaving."""
    order = code.field.order**rows
    _check_size(code, order)
    if code._is_mds or code.k in (0, code.n):
        return mds_distribution(code.n, code.k, order)
    return list(_counts(code, rows, "weight distribution"))


def _counts(code: LinearCode, rows: int, purpose: str) -> Iterable[int]:
    order, (listing, ranks) = code.field.order**rows, _work(code, rows)
    if min(listing, ranks) > MAX_WORK:
        raise TooLargeError(
            f"the {purpose} of {code} is out of reach: "
            f"both it and its dual have at least {order}**{min(code.k, code.n - code.k)} words"
        )
    use_dual = 2 * code.k > code.n
    matrix = code.parity_check_matrix if use_dual else code.generator_matrix
    counts = _by_listing(matrix, order) if listing <= ranks else _by_ranks(matrix, order)
    return macwilliams(counts, order) if use_dual else counts


def _by_listing(matrix: FieldArray, order: int) -> list[int]:
    if order != matrix.field.order:
        matrix = Extension(GF(order), matrix.field).embed(matrix)
    lines = matrix.field._field.weight_distribution(
        raw(matrix._data), matrix.shape[1], _checks.threads(None)
    )
    return [1] + [count * (order - 1) for count in lines[1:]]


def _by_ranks(matrix: FieldArray, order: int) -> list[int]:
    k, n = matrix.shape
    # For each size, the number of pairs of a set of positions and a codeword that is zero there.
    pairs = [0] * (n + 1)
    for rank, row in enumerate(matrix.field._field.rank_profile(raw(matrix._data.T), k)):
        for free in np.flatnonzero(row).tolist():
            for extra in range(free + 1):
                pairs[rank + extra] += row[free] * math.comb(free, extra) * order ** (k - rank)
    # They are the coefficients of Σ A_w·(1 + z)^(n − w), so a shift of z gives the A_w.
    for start in range(n):
        for size in reversed(range(start, n)):
            pairs[size] -= pairs[size + 1]
    return pairs[::-1]


def macwilliams(counts: list[int], order: int) -> Iterator[int]:
    """The weights of the dual code."""
    weights, size = np.flatnonzero(np.array(counts, object)), sum(counts)
    present = np.array(counts, object)[weights]
    return (
        present @ values // size
        for values in krawtchouk(order, len(counts) - 1, weights.astype(object))
    )


def minimum_distance(code: LinearCode) -> int:
    """The least weight of a nonzero word, for 0 < k < n."""
    work = min(_work(code, 1))
    if work > LITTLE_WORK:
        rows, budget = raw(code.generator_matrix._data), min(work, MAX_WORK)
        try:
            if distance := code.field._field.minimum_distance(rows, code.n, budget):
                return distance
        except TooLargeError:
            if work > MAX_WORK:
                raise
    counts = _counts(code, 1, "minimum distance")
    return next(weight for weight, count in enumerate(counts) if weight and count)
