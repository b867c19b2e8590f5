"""Polynomials in several variables over a finite field, their ideals and Gröbner bases."""

from .ideal import Ideal
from .polynomial import MultivariatePolynomial
from .ring import MultivariateRing

__all__ = ["Ideal", "MultivariatePolynomial", "MultivariateRing"]
