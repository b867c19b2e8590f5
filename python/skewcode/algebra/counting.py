"""Numbers of subspaces and matrices over GF(q), and the orders that fields have."""

import itertools
import math
from collections.abc import Iterator, Sequence

from .. import _core


def prime_powers(least: int) -> Iterator[int]:
    """The prime powers from `least` on. They end with 2**128."""
    yield from (q for q in range(max(least, 2), 2**128) if _core.prime_power(q))
    yield from [2**128] * (least <= 2**128)


def gaussian_binomial(n: int, k: int, q: int) -> int:
    """The number of subspaces of dimension k in GF(q)ⁿ."""
    if not 0 <= k <= n:
        return 0
    k = min(k, n - k)
    above: int = math.prod(q ** (n - i) - 1 for i in range(k))
    below: int = math.prod(q ** (i + 1) - 1 for i in range(k))
    return above // below


def rank_counts(q: int, rows: int, columns: int, largest: int) -> list[int]:
    """The numbers of matrices of rank 0, 1, …, as far as they exist and up to `largest`."""
    counts = [1]
    for r in range(min(rows, columns, largest)):
        counts.append(
            counts[-1] * (q**rows - q**r) * (q ** (columns - r) - 1) // (q ** (r + 1) - 1)
        )
    return counts


def sum_rank_counts(q: int, rows: int, blocks: Sequence[int], largest: int) -> Iterator[list[int]]:
    """The numbers of matrices of each weight up to `largest`, on the first 0, 1, … blocks."""
    ranks = {length: rank_counts(q, rows, length, largest) for length in set(blocks)}

    def extend(counts: list[int], length: int) -> list[int]:
        longer = [0] * min(len(counts) + len(ranks[length]) - 1, largest + 1)
        for rank, number in enumerate(ranks[length]):
            for weight, count in enumerate(counts[: len(longer) - rank]):
                longer[weight + rank] += number * count
        return longer

    return itertools.accumulate(blocks, extend, initial=[1])
