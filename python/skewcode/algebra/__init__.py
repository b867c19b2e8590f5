"""Fields, finite rings, their arrays, linear algebra and skew polynomials."""

from . import linalg, metrics, numpy_functions
from .arrays import FieldArray, RingArray
from .extension import Extension
from .field import GF
from .finite_ring import FiniteRing
from .maps import Derivation, Endomorphism
from .multivariate import Ideal, MultivariatePolynomial, MultivariateRing
from .skew import SkewPolynomial, SkewRing

__all__ = [
    "GF",
    "Derivation",
    "Endomorphism",
    "Extension",
    "FieldArray",
    "FiniteRing",
    "Ideal",
    "MultivariatePolynomial",
    "MultivariateRing",
    "RingArray",
    "SkewPolynomial",
    "SkewRing",
    "linalg",
    "metrics",
]

numpy_functions.register()
