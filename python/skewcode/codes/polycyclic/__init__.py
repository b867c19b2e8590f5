"""Codes that consist of the multiples of a skew polynomial."""

from .polycyclic import Factorization, Polycyclic

__all__ = ["Factorization", "Polycyclic"]
