"""All polycyclic codes that contain their duals, and the choice among the ways to find them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from .. import _checks
from ..algebra import GF, Endomorphism, SkewPolynomial, SkewRing
from ..algebra.internal import from_the_top
from ..codes import Polycyclic
from ..codes.duality import Hermitian, involution
from ..errors import TooLargeError
from . import enumeration, groebner
from .divisors import Divisors

MAX_LENGTH = 2**12
#: The longest enumeration that is begun, in seconds of one core.
MAX_SECONDS = 4 * 3600
#: Up to this time, an enumeration is quicker than a factorisation.
_MOMENT = 0.02


def plan(
    ring: SkewRing, sigma: Endomorphism, n: int, degrees: range, method: str, threads: int
) -> Callable[[int], list[SkewPolynomial]]:
    """A function that gives the generators of each of some degrees, unless that is too much."""
    top = max(degrees, default=0)
    if not top:
        return lambda _: []
    if method == "groebner":
        groebner.check(ring, top)
        return partial(groebner.generators, ring, sigma, n)
    seconds = enumeration.seconds(ring, n, top)
    if isinstance(ring.base, GF) and ring.delta.is_zero and seconds > _MOMENT:
        return Divisors(ring, sigma, n, top).generators
    if not enumeration.suits(ring):
        raise TooLargeError(
            f"a search through {ring.base} needs an order up to {enumeration.MAX_ORDER:,} and a "
            f"characteristic up to {enumeration.MAX_CHARACTERISTIC}, or a field and δ = 0"
        )
    if seconds > MAX_SECONDS:
        raise TooLargeError(
            f"the search for [{n}, {n - top}] codes has {ring.base.order}**{top} candidates, which "
            f"take about {seconds / 3600:.2g} hours of one core; raise k or lower n"
        )
    return partial(enumeration.generators, ring, sigma, n, threads)


def read_degrees(n: int, k: int | None) -> range:
    """The degrees of the generators for a user's k. Those above n/2 have no codes."""
    if k is None:
        return range(n // 2, 0, -1)
    degree = n - _checks.integer("k", k, 1, n - 1)
    return range(degree, degree + (2 * degree <= n))


def dual_containing(
    ring: SkewRing,
    n: int,
    k: int | None = None,
    hermitian: Hermitian = False,
    *,
    method: str = "fast",
    threads: int | None = None,
) -> list[Polycyclic]:
    """Every [n, k] code of a monic polynomial of the ring that contains its dual.

    Without k, all dimensions below n are searched. The codes come by rising k, and then in the
    order of their coefficients from the top. Equivalent codes are not merged. `hermitian` is True
    for the automorphism of order 2, or that automorphism if the ring has several.

    The `method` "fast" enumerates with early rejection, or over a field with δ = 0 grows the right
    divisors of Xⁿ − a. "groebner" solves the equations for the coefficients, for short codes.

    >>> [code] = sc.search.dual_containing(sc.SkewRing(sc.GF(2)), 4, 3)
    >>> print(code.g)
    X + 1
    """
    ring = _checks.instance("the ring", ring, SkewRing, "a SkewRing")
    n, sigma = _checks.integer("n", n, 2, MAX_LENGTH), involution(ring.base, hermitian)
    _checks.choice("the method", method, "fast", "groebner")
    degrees = read_degrees(n, k)
    generators = plan(ring, sigma, n, degrees, method, _checks.threads(threads))
    return [
        Polycyclic(g, n) for degree in degrees for g in sorted(generators(degree), key=from_the_top)
    ]
