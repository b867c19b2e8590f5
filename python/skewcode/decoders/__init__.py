"""Decoders, for `simulate` and for your own words. Subclass `Decoder` for one of your own."""

from .algebraic import Algebraic
from .base import Decoder
from .local_repair import LocalRepair

__all__ = ["Algebraic", "Decoder", "LocalRepair"]
