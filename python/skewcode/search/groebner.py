"""The search by a Gröbner basis of the equations σ(M)ᵀ·M = 0 for the coefficients of g.

M has the rows Xⁱ·ħ modulo f = g·ħ. The dissertation leaves ħ unknown as well. But for 2k ≥ n, the
choice ħ = X^(2k − n)·g always makes g a divisor of f on both sides, and the code does not depend on
the choice. So only the coefficients of g are unknown.
"""

import itertools

from ..algebra import Endomorphism, SkewPolynomial, SkewRing
from ..algebra.skew.symbolic import Unknown


def check(ring: SkewRing, degree: int) -> None:
    """Refuses a ring or a degree that the method is not for."""
    Unknown(ring, degree)


def generators(ring: SkewRing, sigma: Endomorphism, n: int, degree: int) -> list[SkewPolynomial]:
    """The generators of the dual-containing codes."""
    unknown = Unknown(ring, degree)
    hbar = unknown.multiples(unknown.g, n - 2 * degree + 1)[-1]
    f = unknown.product(unknown.g, hbar)
    rows = [unknown.remainder(hbar, f)]
    while len(rows) < n:
        rows.append(unknown.remainder(unknown.times_x(rows[-1]), f))
    # The other columns are combinations of the last ones, and the product is Hermitian.
    columns = list(zip(*rows, strict=True))[-degree:]
    return unknown.solve(
        unknown.dot(zip((unknown.apply(sigma.images, x) for x in a), b, strict=True))
        for a, b in itertools.combinations_with_replacement(columns, 2)
    )
