"""Matrices in files: a module for each format."""

from .reading import Written, read_array, read_matrix
from .writing import write_matrix

__all__ = ["Written", "read_array", "read_matrix", "write_matrix"]
