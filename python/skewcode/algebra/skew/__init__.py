"""Skew polynomials A[X; θ, δ], in which X·a = θ(a)·X + δ(a)."""

from .polynomial import SkewPolynomial
from .ring import SkewRing

__all__ = ["SkewPolynomial", "SkewRing"]
