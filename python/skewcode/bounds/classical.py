"""Balls, and bounds on the number of words in a code of minimum distance d.

Words in the Hamming metric have n symbols from an alphabet of size q. In the rank and sum-rank
metrics they are over GF(q**m), with ranks taken over GF(q).

>>> sc.bounds.sphere_packing(q=2, n=23, d=7)
4096
>>> sc.bounds.sum_rank_ball(q=2, m=2, blocks=[2, 2], radius=2)
112
"""

import math
import numbers
from collections import deque
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache

from .. import _checks
from ..algebra.counting import mds_distribution, sum_rank_counts
from ..algebra.field import prime_power
from ..errors import TooLargeError
from . import linear_program

K_OPT = ("best", "closed", "singleton")
#: The most bits in the size of a space.
MAX_BITS = 2**24
#: The most products of two words of digits for a ball: about a minute.
MAX_WORK = 10**11


def space(q: int, n: int) -> int:
    """qⁿ, for a user's q and n."""
    q, n = _checks.integer("q", q, 2, 2**1024), _checks.integer("n", n, 1)
    if n * (q - 1).bit_length() > MAX_BITS:
        raise TooLargeError(f"the number of words, {q}**{n}, has more than {MAX_BITS:,} bits")
    return int(q**n)


def _distance(d: int) -> int:
    return _checks.integer("d", d, 1)


def hamming_ball(q: int, n: int, radius: int) -> int:
    """The number of words of weight at most `radius`."""
    space(q, n)
    q, n, total, sphere = int(q), int(n), 1, 1
    for weight in range(min(_checks.integer("radius", radius), n)):
        sphere = sphere * (n - weight) * (q - 1) // (weight + 1)
        total += sphere
    return total


def singleton(q: int, n: int, d: int) -> int:
    """The upper bound q**(n − d + 1)."""
    return space(q, n) // int(int(q) ** min(_distance(d) - 1, int(n)))


def sphere_packing(q: int, n: int, d: int) -> int:
    """Hamming's upper bound: balls of radius ⌊(d − 1)/2⌋ do not meet."""
    return space(q, n) // hamming_ball(q, n, (_distance(d) - 1) // 2)


def gilbert_varshamov(q: int, n: int, d: int) -> int:
    """The lower bound of Gilbert: in a largest code, balls of radius d − 1 cover all words."""
    return -(-space(q, n) // hamming_ball(q, n, _distance(d) - 1))


def _hamming(q: int, n: int, d: int) -> tuple[int, int, int]:
    space(q, n)
    return int(q), int(n), _distance(d)


def griesmer(q: int, n: int, d: int) -> int:
    """The upper bound for linear codes: qᵏ for the largest k with Σ ⌈d/qⁱ⌉ ≤ n, over i < k."""
    (q, n, d), k = _hamming(q, n, d), 0
    while 1 < d <= n:
        n, d, k = n - d, -(-d // q), k + 1
    return int(q ** (k + n * (d == 1)))


def plotkin(q: int, n: int, d: int) -> int:
    """The upper bound d/(d − θn) for d > θn, where θ = 1 − 1/q. Longer codes are shortened."""
    q, n, d = _hamming(q, n, d)
    short = min(n, (q * d - 1) // (q - 1))
    return 1 if d > n else int(q ** (n - short)) * (q * d // (q * d - (q - 1) * short))


def elias(q: int, n: int, d: int) -> int:
    """The upper bound of Elias and Bassalygo, with the best radius."""
    q, n, d = _hamming(q, n, d)
    best, ball, sphere = int(q**n) if d <= n else 1, 0, 1
    for r in range((q - 1) * n // q + 1):
        ball, sphere = ball + sphere, sphere * (n - r) * (q - 1) // (r + 1)
        if (margin := q * r * r - (q - 1) * n * (2 * r - d)) > 0:
            best = min(best, (q - 1) * n * d * q**n // (margin * ball))
    return best


def delsarte(q: int, n: int, d: int) -> Fraction:
    """The exact optimum of Delsarte's linear program, an upper bound. Binary lengths go up to 260,
    and others to 130."""
    q, n, d = _hamming(q, n, d)
    return Fraction(1) if d > n else linear_program.optimum(q, n, d)


def largest_dimension(q: int, n: int, d: int, method: str = "best") -> int:
    """An upper bound on the dimension of a linear code.

    The `method` "singleton" uses that bound alone, "closed" also those of Griesmer, Hamming,
    Plotkin and Elias, and "best" Delsarte's linear program as well.
    """
    return _largest_dimension(
        *_hamming(q, n, d), _checks.choice("the bound on dimensions", method, *K_OPT)
    )


@lru_cache(maxsize=2**16)
def _largest_dimension(q: int, n: int, d: int, method: str) -> int:
    k = max(0, n - d + 1)
    if method == "singleton" or n <= q + 1 or k == 0:
        return k
    if method == "closed":
        size: int | Fraction = min(
            bound(q, n, d) for bound in (griesmer, sphere_packing, plotkin, elias)
        )
    else:
        k = _largest_dimension(q, n, d, "closed")
        # By Varshamov's bound, a code of that dimension may be known to exist.
        size = q**k if d < 3 or hamming_ball(q, n - 1, d - 2) < q ** (n - k) else delsarte(q, n, d)
    return next(dimension for dimension in range(k, -1, -1) if q**dimension <= size)


def mds_weights(q: int, n: int, k: int) -> list[int]:
    """The number of words of each weight from 0 to n in an MDS code of dimension k."""
    q, n, _ = _hamming(q, n, 1)
    space(q, n * max(1, k := _checks.integer("k", k, 0, n)) // 64 + 1)
    return mds_distribution(n, k, q)


def logarithm(value: Fraction | int) -> float:
    """The logarithm to the base 10, also far beyond the range of floats. That of zero is −∞."""
    _checks.instance("the value", value, numbers.Rational, "an integer or a Fraction")
    return math.log10(value.numerator) - math.log10(value.denominator) if value else -math.inf


def _matrices(q: int, m: int, blocks: Iterable[int]) -> tuple[int, int, tuple[int, ...], int]:
    """A user's q, m and blocks, and the number of words."""
    prime_power("q", q)
    m, blocks = _checks.integer("m", m, 1), _checks.blocks(blocks)
    return int(q), m, blocks, space(q, m * sum(blocks))


def sum_rank_ball(q: int, m: int, blocks: Iterable[int], radius: int) -> int:
    """The number of words of sum-rank weight at most `radius`, by dynamic programming."""
    q, m, blocks, size = _matrices(q, m, blocks)
    ranks = sum(min(m, length) for length in blocks)
    radius = _checks.integer("radius", radius)
    if radius >= ranks:
        return size
    limbs = radius * (m + max(blocks)) * q.bit_length() // 30
    if (
        ranks
        * radius
        * (30 + limbs)
        * (1 + limbs * min(m, max(blocks), radius) // (radius + 1) // 16)
        > MAX_WORK
    ):
        raise TooLargeError(
            f"a ball of radius {radius} in {len(blocks)} blocks would take many minutes to count"
        )
    return sum(deque(sum_rank_counts(q, m, blocks, radius), 1)[0])


def sum_rank_singleton(q: int, m: int, blocks: Iterable[int], d: int) -> int:
    """The upper bound from deleting the d − 1 longest rows or columns of the blocks' matrices.

    It is q**(m·(n − d + 1)) if no block is longer than m.
    """
    q, m, blocks, _ = _matrices(q, m, blocks)
    lines = sorted(
        (max(m, length) for length in blocks for _ in range(min(m, length))), reverse=True
    )
    return int(q ** sum(lines[_distance(d) - 1 :]))


def sum_rank_sphere_packing(q: int, m: int, blocks: Iterable[int], d: int) -> int:
    """`sphere_packing` in the sum-rank metric."""
    q, m, blocks, size = _matrices(q, m, blocks)
    return size // sum_rank_ball(q, m, blocks, (_distance(d) - 1) // 2)


def sum_rank_gilbert_varshamov(q: int, m: int, blocks: Iterable[int], d: int) -> int:
    """`gilbert_varshamov` in the sum-rank metric."""
    q, m, blocks, size = _matrices(q, m, blocks)
    return -(-size // sum_rank_ball(q, m, blocks, _distance(d) - 1))


def rank_ball(q: int, m: int, n: int, radius: int) -> int:
    """The number of words of rank at most `radius`."""
    return sum_rank_ball(q, m, [n], radius)


def rank_singleton(q: int, m: int, n: int, d: int) -> int:
    """The upper bound q**(max(m, n)·(min(m, n) − d + 1))."""
    return sum_rank_singleton(q, m, [n], d)


def rank_sphere_packing(q: int, m: int, n: int, d: int) -> int:
    """`sphere_packing` in the rank metric."""
    return sum_rank_sphere_packing(q, m, [n], d)


def rank_gilbert_varshamov(q: int, m: int, n: int, d: int) -> int:
    """`gilbert_varshamov` in the rank metric."""
    return sum_rank_gilbert_varshamov(q, m, [n], d)
