"""Probabilities far beyond the range of floats, as decimals with a wide exponent."""

import decimal
import math
from decimal import Decimal
from fractions import Fraction

#: All arithmetic of the estimator runs in this context, whatever the user's own is.
CONTEXT = decimal.Context(
    prec=30,
    rounding=decimal.ROUND_HALF_EVEN,
    Emin=decimal.MIN_EMIN,
    Emax=decimal.MAX_EMAX,
    traps=[decimal.InvalidOperation, decimal.DivisionByZero],
)
ZERO = Decimal(0)
ONE = Decimal(1)
#: More bits than the context has digits for.
_BITS = 128


def rounded(probability: Fraction) -> Decimal:
    """A fraction as a decimal. Its long integers are not converted, which takes quadratic time."""
    numerator, denominator = probability.as_integer_ratio()
    if denominator.bit_length() <= _BITS:
        return Decimal(numerator) / denominator
    shift = _BITS + denominator.bit_length() - numerator.bit_length()
    return ((numerator << shift) // denominator) / Decimal(2) ** shift


def not_underflowing(value: Decimal) -> float:
    """A float that is zero only for zero."""
    return max(float(value), math.ulp(0)) if value else 0.0


def exp(logarithm: float) -> Decimal:
    """The probability with this natural logarithm."""
    return Decimal(logarithm).exp()
