"""Codes for storage: bytes, batch codes, and the families of subspaces that those are made of."""

from .batch import BatchCode
from .bytes import ByteCodec, DecodedBytes
from .subspaces import AADFamily, Witness

__all__ = ["AADFamily", "BatchCode", "ByteCodec", "DecodedBytes", "Witness"]
