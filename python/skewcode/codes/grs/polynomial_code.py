"""Encoding for the codes whose words are the multiples of a polynomial, highest degree first."""

from __future__ import annotations

import math
from abc import abstractmethod
from functools import cached_property

import numpy as np

from ... import _checks
from ..._native.limits import check_work
from ...algebra import FieldArray, SkewPolynomial, polynomials
from ...algebra.internal import stored
from ...algebra.storage import Array
from ...algebra.systematic import Systematic
from ..designed import SystematicCode

#: The most entries in the table of the encoder. Longer messages are divided in several steps.
_TABLE_ENTRIES = 2**22


def descending_powers(alpha: FieldArray, count: int) -> FieldArray:
    """α^(count−1), …, α, 1, with one multiplication each."""
    steps = np.arange(math.isqrt(count) + 1)
    table: FieldArray = (alpha ** (steps * len(steps)))[:, None] * alpha**steps
    return table.ravel()[count - 1 :: -1].copy()


class PolynomialCode(SystematicCode):
    """A cyclic code, or a shortened one."""

    @property
    @abstractmethod
    def generator_polynomial(self) -> SkewPolynomial:
        """The monic polynomial over `field` that divides all codewords."""

    def _parities(self, count: int) -> FieldArray:
        """The parity of each of the last `count` message symbols."""
        low = self.generator_polynomial.coefficients[:-1]
        if len(low) == 0:
            return self.field.zeros((count, 0))
        _checks.size("the matrix", count * stored(low).nbytes)
        return -polynomials.power_remainders(low, count)[::-1, ::-1]

    @cached_property
    def _systematic(self) -> Systematic:
        return Systematic(np.arange(self.k), np.arange(self.k, self.n), self._parities(self.k))

    @cached_property
    def _parity_table(self) -> FieldArray:
        return self._parities(min(self.k, max(1, _TABLE_ENTRIES // max(1, self.n - self.k))))

    def _encode(self, messages: FieldArray) -> FieldArray:
        """Long division by the generator polynomial, as many symbols at once as are tabulated."""
        check_work("encoding a word of this code", self.k * (self.n - self.k), self.field.order)
        words = self.field.zeros((*messages.shape[:-1], self.n))
        words[..., : self.k] = messages
        step, redundancy = len(self._parity_table), self.n - self.k
        for start in range(0, self.k, step):
            end = min(start + step, self.k)
            parity = words[..., start:end] @ self._parity_table[start - end :]
            # What lands among the message is still to be divided, and so has the other sign.
            words[..., end : min(end + redundancy, self.k)] -= parity[..., : self.k - end]
            words[..., self.k : end + redundancy] += parity[..., self.k - end :]
            words[..., start:end] = messages[..., start:end]
        return words

    @property
    def _information_positions(self) -> Array:
        return np.arange(self.k)

    def _unencode(self, words: FieldArray) -> FieldArray:
        return words[..., : self.k].copy()
