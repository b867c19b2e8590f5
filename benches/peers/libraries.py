"""NTL, M4RI, M4RIE and ISA-L. Each function returns its result and the seconds it took."""

import functools

import numpy as np

from . import compiled

_call = functools.partial(compiled.call, "libraries.cpp")

OPERATIONS = "product", "division", "gcd", "factoring"
#: NTL's matrices of machine words take primes below this.
NTL_WORD_PRIMES = 2**60


def ntl_polynomials(p, operation, f, g):
    """The coefficients of a product, quotient or gcd, or the sorted degrees of the factors of f."""
    f, g = (np.array(coefficients, np.int64) for coefficients in (f, g))
    out = np.zeros(len(f) + len(g), np.int64)
    seconds = _call("ntl_polynomials", p, OPERATIONS.index(operation), f, len(f), g, len(g), out)
    out = np.trim_zeros(out, "b")
    return np.sort(out) if operation == "factoring" else out, seconds


def ntl_product(p, a, b):
    a, b = (np.array(matrix, np.int64) for matrix in (a, b))
    return a, _call("ntl_product", p, a, b, len(a))


def four_russians(field, by_decomposition, a, b=None):
    """The product with a square matrix, or the reduced form, by M4RI or M4RIE."""
    a, b = np.array(a, np.uint8), 0 if b is None else np.array(b, np.uint8)
    routine = ("m4ri",) if field.order == 2 else ("m4rie", field.modulus)
    return a, _call(*routine, by_decomposition, a, b, *a.shape)


def isal_product(matrix, shards, out):
    """`matrix @ shards` over GF(256), into an array that exists."""
    matrix = np.array(matrix, np.uint8, order="C")
    return out, _call("isal_product", matrix, *matrix.shape, shards, shards.shape[1], out)
