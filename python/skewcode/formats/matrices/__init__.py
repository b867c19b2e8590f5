"""Matrices in files: a module for each format."""

from .reading import read_array

__all__ = ["read_array"]
