"""Bounds on families of k-dimensional subspaces of GF(q)ⁿ, for n > 2k.

A family is almost affinely disjoint (AAD) if it is a partial spread and each proper coset of a
member meets at most L members. It is almost sparse if instead each subspace of dimension k + 1
meets at most L of them in more than zero. The *growth* is the exponent of q in the largest size.

>>> sc.bounds.subspaces.largest_size(q=11, n=5, k=2, intersections=4)
45
"""

from fractions import Fraction

from .. import _checks
from ..algebra.field import prime_power
from .classical import space

__all__ = ["growth_bounds", "largest_size", "reed_solomon_intersections"]


def read_dimensions(n: int, k: int) -> tuple[int, int]:
    """A user's dimensions of the space and of the members."""
    n, k = _checks.integer("n", n, 1), _checks.integer("k", k, 1)
    if n <= 2 * k:
        raise ValueError(f"a family of subspaces needs n > 2k, but n = {n} and k = {k}")
    return n, k


def largest_size(q: int, n: int, k: int, intersections: int) -> int:
    """The upper bound 1 + L·(q**(n − k) − 1)/(q**k − 1) on the size of an AAD family."""
    prime_power("q", q)
    (n, k), intersections = read_dimensions(n, k), _checks.integer("intersections", intersections)
    return 1 + intersections * (space(q, n - k) - 1) // (space(q, k) - 1)


def growth_bounds(
    n: int, k: int, intersections: int, *, sparse: bool = False
) -> tuple[Fraction, Fraction]:
    """The lower and upper bound on the growth of AAD families, or of almost sparse ones.

    The lower one is that of random families, n − 2k − (n − k)·(k + 1)/(L + 2), with L + 1 for
    sparse ones. It is the upper one, n − 2k, where the Reed–Solomon construction is proved to work.
    """
    n, k = read_dimensions(n, k)
    sparse = _checks.flag("sparse", sparse)
    count = _checks.integer("intersections", intersections, 1) - sparse
    best = Fraction(n - 2 * k)
    if k <= 2 - sparse and count >= reed_solomon_intersections(n, k):
        return best, best
    return max(best - Fraction((n - k) * (k + 1), count + 2), Fraction(0)), best


def reed_solomon_intersections(n: int, k: int) -> int:
    """The L that is proved for the Reed–Solomon construction with k = 1 or 2. It is not tight."""
    n, k = read_dimensions(n, k)
    if k > 2:
        raise ValueError(f"no L is proved for k = {k}; AADFamily.max_intersections computes it")
    return n - 1 if k == 1 else 1 + 2 * (n - 2) * (2 * n - 6)
