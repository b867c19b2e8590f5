"""Classical Goppa codes.

Γ(L, G) is the alternant code with the multipliers 1/G(αⱼ) and d = deg G + 1. A factor of G whose
multiplicity is one less than a multiple of q can be raised by one without changing the code
(Sugiyama, Kasahara, Hirasawa and Namekawa). The decoder uses the polynomial raised in that way,
which gives square-free binary codes the radius deg G, and wild codes theirs.
"""

from __future__ import annotations

import itertools
from typing import Any

from .. import _checks
from ..algebra import GF, FieldArray, SkewPolynomial, SkewRing
from ..algebra.storage import Elements
from . import subfield


class Goppa(subfield.SubfieldSubcode):
    """The words over GF(q) with Σⱼ cⱼ/(x − αⱼ) = 0 modulo a polynomial over `field`.

    The polynomial is an ordinary one from `SkewRing(field)`, or its coefficients from the
    constant term up. No locator may be a root. By default q is the characteristic.

    >>> code = sc.Goppa(sc.GF(8), range(8), [1, 1, 1])
    >>> code.k, code.radius, code.minimum_distance()
    (2, 2, 5)
    """

    def __init__(
        self, field: GF, locators: Elements, polynomial: Any, q: int | None = None
    ) -> None:
        extension = subfield.extension(field, q)
        ring, points = SkewRing(extension.field), subfield.read_locators(extension.field, locators)
        self._polynomial = raised = ring(polynomial).monic()
        _checks.integer("the degree of the Goppa polynomial", raised.degree, 1, len(points))
        for root in points[raised.evaluate(points) == 0]:
            raise ValueError(f"the locator {root} is a root of the Goppa polynomial; leave it out")
        for factor, multiplicity in extension.field._factor(raised.coefficients):
            if (multiplicity + 1) % extension.base.order == 0:
                raised *= ring(factor)
        self._multipliers: FieldArray = 1 / raised.evaluate(points)
        super().__init__(extension, points, min(raised.degree, len(points)))

    @classmethod
    def random(
        cls, q: int, m: int, degree: int, n: int | None = None, seed: int | None = 0
    ) -> Goppa:
        """A code with uniform locators in GF(q**m) and a uniform irreducible polynomial of a
        degree above 1. By default n = q**m − 1."""
        field = subfield.extension_field(q, m)
        locators = subfield.random_locators(field, n, seed)
        degree = _checks.integer("degree", degree, 2, max(2, len(locators)))
        first = None if seed is None else _checks.integer("seed", seed) << 64
        seeds = itertools.repeat(None) if first is None else itertools.count(first + 1)
        candidates = (SkewRing(field).random(degree, seed=each, monic=True) for each in seeds)
        return cls(field, locators, next(f for f in candidates if f.is_irreducible()), q)

    def _arguments(self) -> tuple[Any, ...]:
        return self.locator_field, self.locators, self.polynomial.coefficients, self.field.order

    @property
    def polynomial(self) -> SkewPolynomial:
        """The Goppa polynomial, made monic."""
        return self._polynomial

    @property
    def _check_multipliers(self) -> FieldArray:
        return self._multipliers

    def _shortened(self, count: int) -> Goppa:
        return Goppa(self.locator_field, self.locators[count:], self.polynomial, self.field.order)
