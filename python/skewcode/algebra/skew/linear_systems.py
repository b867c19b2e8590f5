"""Minimal polynomials and interpolation over a finite ring, where Newton's method may not divide.

The values of a polynomial are a combination of the rows of a Moore matrix. In the digits of the
elements, that is a linear system modulo the characteristic.
"""

from __future__ import annotations

import bisect
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from ...errors import TooLargeError
from ..residues import triangular_kernel
from ..storage import Array

if TYPE_CHECKING:
    from .polynomial import SkewPolynomial
    from .ring import SkewRing

#: The most digits in the values or in the coefficients.
_MAX_DIGITS = 2**9


def _combination(rows: Any, target: Any) -> Any:
    """Factors on the left that combine the rows to the target, or None if there are none."""
    base = rows.ring
    if max(rows.shape) * base._rank > _MAX_DIGITS:
        raise TooLargeError(
            f"these points of {base} have differences that are no units, and then at most "
            f"{_MAX_DIGITS // base._rank} points and coefficients are solved for"
        )
    vectors = np.concatenate([-target[None], base._additive_span(rows)])
    digits = base._digits(vectors).reshape(len(vectors), -1)
    solution = triangular_kernel(digits, base.characteristic)[0]
    if solution[0] != 1:
        return None
    return base._from_digits(solution[1:].reshape(len(rows), base._rank))


def _shortest(solve: Callable[[int], Any], enough: int) -> Any:
    """The solution with the fewest coefficients, if there is one with `enough` of them."""
    return solve(bisect.bisect_left(range(enough), True, key=lambda n: solve(n) is not None))


def minimal_polynomial(ring: SkewRing, a: Array, b: Array) -> SkewPolynomial:
    """A monic polynomial of least degree that vanishes at the points (a, b)."""

    def solve(degree: int) -> Any:
        rows = ring._orbits(a, b, degree + 1)
        return _combination(rows[:-1], -rows[-1])

    # The spans of the first rows grow until they hold the next, which in a finite ring they must.
    enough = 1
    while solve(enough) is None:
        enough *= 2
    return ring(np.append(_shortest(solve, enough), 1))


def interpolant(ring: SkewRing, a: Array, b: Array, values: Any) -> SkewPolynomial | None:
    """A polynomial of least degree that has these values, if there is one."""
    rows = ring._orbits(a, b, minimal_polynomial(ring, a, b).degree)
    coefficients = _shortest(lambda count: _combination(rows[:count], values), len(rows))
    return None if coefficients is None else ring(coefficients)
