"""Ordinary polynomials over a field, as arrays of coefficients from the constant term up."""

from .arrays import FieldArray, flat_bytes
from .field import native_field
from .ring import load


def vanishing_polynomial(roots: FieldArray) -> FieldArray:
    """The product of the x − root."""
    field = roots.field
    return load(field, native_field(field).vanishing_polynomial(flat_bytes(roots)))


def difference_products(points: FieldArray) -> FieldArray:
    """For each of some distinct points αⱼ, the product of αⱼ − αᵢ over all others."""
    field = points.field
    return load(field, native_field(field).difference_products(flat_bytes(points)))


def power_remainders(low: FieldArray, count: int) -> FieldArray:
    """The remainders of xʳ, xʳ⁺¹, … as rows, modulo xʳ plus the r coefficients `low`."""
    field = low.field
    return load(field, native_field(field).power_remainders(flat_bytes(low), count), (count, -1))
