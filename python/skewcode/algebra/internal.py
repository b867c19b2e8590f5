"""What the other packages need of the algebra beyond its public members. It is not for users.

Each name is defined next to the class whose private members it reads.
"""

from .arrays import flat_bytes as raw
from .arrays import frozen, stored
from .extension import native_subfield
from .field import native_field
from .ring import load, native_ring, read_element, read_vector, symbol_bytes, view, wrap

__all__ = [
    "frozen",
    "load",
    "native_field",
    "native_ring",
    "native_subfield",
    "raw",
    "read_element",
    "read_vector",
    "stored",
    "symbol_bytes",
    "view",
    "wrap",
]
