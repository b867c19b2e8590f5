"""Quantum codes."""

from .stabilizer import QuantumCode

__all__ = ["QuantumCode"]
