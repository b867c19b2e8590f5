"""The bits of symbols in characteristic 2, from the least significant."""

from typing import Any

import numpy as np

from .arrays import FieldArray, flat_bytes, stored
from .ring import Ring, load, symbol_bytes
from .storage import Array


def symbol_bits(ring: Ring[Any]) -> int:
    """The bits of a symbol."""
    return ring.order.bit_length() - 1


def to_bits(symbols: FieldArray) -> Array:
    """The bits along a new last axis."""
    if symbols.ring.order == 2:
        return stored(symbols)[..., None]
    octets = flat_bytes(symbols).reshape(*symbols.shape, symbol_bytes(symbols.ring))
    return np.unpackbits(octets, axis=-1, count=symbol_bits(symbols.ring), bitorder="little")


def from_bits(ring: Ring[Any], bits: Array) -> FieldArray:
    """The inverse of `to_bits`."""
    shape = bits.shape[:-1]
    packed = np.packbits(bits, axis=-1, bitorder="little")
    octets = np.zeros((*shape, symbol_bytes(ring)), np.uint8)
    octets[..., : packed.shape[-1]] = packed
    symbols: FieldArray = load(ring, octets.ravel(), shape)
    return symbols
