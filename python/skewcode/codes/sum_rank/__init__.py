"""Codes in the rank and sum-rank metrics, and subcodes with prescribed zeros."""

from .linearized import Gabidulin, LinearizedRS
from .support import SupportConstraints, SupportedCode

__all__ = ["Gabidulin", "LinearizedRS", "SupportConstraints", "SupportedCode"]
