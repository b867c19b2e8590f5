"""A linear code in characteristic 2 as a binary code, whose words are the bits of its symbols."""

import numpy as np

from ... import _checks, _native
from ..._native import soft
from ...algebra import GF, FieldArray
from ...algebra.internal import additive_span, native_ring, stored, symbol_bits, to_bits
from ...algebra.systematic import Systematic
from ..analysis import Span

#: The Hadamard transform is used if it has at most so many entries, or four for each bit.
_SHORT_TRANSFORM = 2**12


class BinaryImage:
    """The binary code of one row."""

    def __init__(self, code: Span) -> None:
        self._code = code
        self.n = code.n * symbol_bits(code.field)
        self.k = code.k * symbol_bits(code.field)

    @property
    def _systematic(self) -> Systematic:
        if self._code.field.order == 2:
            return self._code.systematic
        _checks.size("the binary generator matrix", self.k * self.n)
        rows = to_bits(additive_span(self._code.generator_matrix))
        return Systematic.of_span(GF(2)(rows.reshape(self.k, self.n)))

    @property
    def parity_check_matrix(self) -> FieldArray:
        """A matrix of full rank."""
        return self._systematic.dual().matrix()

    def hadamard_decoder(self, *, guesses_erasures: bool) -> _native.SoftDecoder | None:
        """Maximum likelihood by the Hadamard transform, if the code has few enough words."""
        longest = max(_SHORT_TRANSFORM, 4 * self.n)
        if self.k > longest.bit_length():
            return None
        reduced = stored(self._systematic.matrix())
        # The word of all ones has a one at each pivot, so it could only be the sum of all rows.
        has_ones = bool(np.bitwise_xor.reduce(reduced).all())
        rows = reduced[1:] if has_ones else reduced
        if 2 ** len(rows) > longest:
            return None
        return soft.hadamard(rows, has_ones=has_ones, guesses_erasures=guesses_erasures)

    def for_words(self, decoder: _native.SoftDecoder, rows: int) -> _native.SoftDecoder:
        """A decoder of the binary code, as one for words of so many rows of symbols."""
        if rows == 1 and self._code.field.order == 2:
            return decoder
        return decoder.for_symbols(native_ring(self._code.field), rows=rows, length=self._code.n)
