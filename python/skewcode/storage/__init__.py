"""Codes for storage: batch codes, and the families of subspaces that they are made of."""

from .batch import BatchCode
from .subspaces import AADFamily, Witness

__all__ = ["AADFamily", "BatchCode", "Witness"]
