"""Linear codes that are known by a matrix alone, in the Hamming metric."""

from __future__ import annotations

import contextlib
import math
from functools import cached_property
from typing import Any

from .. import _checks, _core
from ..algebra import GF, FieldArray, linalg
from ..algebra.field import check_field, field_array
from ..algebra.storage import Elements, raw
from ..errors import TooLargeError
from . import weights
from .code import MAX_LENGTH, Code
from .systematic import Systematic, columns


def _matrix(rows: Elements, field: GF | None, what: str) -> FieldArray:
    matrix = field_array(rows, what) if field is None else check_field(field)._view(rows, what)
    if matrix.ndim != 2 or not 0 < matrix.shape[1] <= MAX_LENGTH:
        raise ValueError(
            f"{what} must have two axes and 1 to {MAX_LENGTH:,} columns, "
            f"but its shape is {matrix.shape}"
        )
    return matrix


class LinearCode(Code):
    """The span of the rows of a matrix. Rows that depend on earlier ones are dropped.

    The matrix is an array over a field, or integers with `field` given. The decoder searches for
    the nearest codeword within half the minimum distance, so it is for short codes. All families
    with one row to a word are subclasses, with decoders of their own.

    >>> hamming = sc.LinearCode.from_parity_check(
    ...     sc.GF(2)([[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]])
    ... )
    >>> hamming.weight_distribution()
    [1, 0, 0, 7, 7, 0, 0, 1]
    >>> hamming.decode([1, 1, 1, 1, 0, 1, 1]).codeword
    GF(2)([1, 1, 1, 1, 1, 1, 1])
    """

    #: Whether the code is known to meet the Singleton bound.
    _is_mds = False

    def __init__(self, generator_matrix: Elements, field: GF | None = None) -> None:
        matrix = _matrix(generator_matrix, field, "the generator matrix")
        self._field, self._n = matrix.field, matrix.shape[1]
        independent = matrix.field._eliminate(matrix._data.T)[1]
        self._generator = matrix[independent]._frozen()

    @staticmethod
    def from_parity_check(parity_check_matrix: Elements, field: GF | None = None) -> LinearCode:
        """The kernel of a matrix, with a systematic encoder."""
        checks = _matrix(parity_check_matrix, field, "the parity-check matrix")
        return LinearCode(Systematic.of_kernel(checks).matrix())

    def _arguments(self) -> tuple[Any, ...]:
        return (self.generator_matrix,)

    def __str__(self) -> str:
        return f"LinearCode [{self.n}, {self.k}] over {self.field}"

    @property
    def field(self) -> GF:
        """The field of the symbols."""
        return self._field

    @property
    def n(self) -> int:
        """The length."""
        return self._n

    @property
    def k(self) -> int:
        """The dimension."""
        return len(self._generator)

    @property
    def designed_distance(self) -> int:
        """The minimum distance, which is searched for on first use. It is n + 1 if k = 0."""
        return self._distance

    @property
    def generator_matrix(self) -> FieldArray:
        """The k × n matrix by which `encode` multiplies."""
        return self._generator

    @cached_property
    def _systematic(self) -> Systematic:
        return Systematic.of_span(self.generator_matrix)

    @cached_property
    def parity_check_matrix(self) -> FieldArray:
        """An (n − k) × n matrix over `field` whose kernel is the code."""
        return self._systematic.dual().matrix()

    def _encode(self, messages: FieldArray) -> FieldArray:
        words: FieldArray = messages @ self.generator_matrix
        return words

    @cached_property
    def _unscramble(self) -> FieldArray:
        return linalg.inverse(columns(self.generator_matrix, self._systematic.information))

    def _read_messages(self, words: FieldArray) -> FieldArray:
        messages: FieldArray = columns(words, self._systematic.information) @ self._unscramble
        return messages

    def _search_decoder(self, rows: int) -> _core.Decoder:
        generator, checks = raw(self.generator_matrix._data), raw(self.parity_check_matrix._data)
        return _core.Decoder.linear(
            self.field._field, generator, checks, self.n, self._distance, rows
        )

    def _fallback(self, rows: int) -> _core.Decoder | None:
        """The decoder of interleaved rows one by one, unless it is out of reach."""
        with contextlib.suppress(TooLargeError):
            return self._search_decoder(rows)
        return None

    def _make_decoder(self, rows: int = 1) -> _core.Decoder:
        if rows == 1 or self.k == self.n:
            return self._search_decoder(rows)
        checks = raw(self.parity_check_matrix._data)
        return _core.Decoder.high_order(
            self.field._field, checks, self.n, rows, self._fallback(rows)
        )

    def _radius(self, rows: int) -> int:
        """What the decoder for so many rows always corrects."""
        searches = type(self)._make_decoder is LinearCode._make_decoder
        return 0 if searches and rows > 1 and self._fallback(rows) is None else self.radius

    def _joint_radius(self, rows: int) -> int:
        """The largest weight that it aims at."""
        return max(self._radius(rows), min(rows, self._distance - 2))

    @property
    def public_key_bits(self) -> int:
        """The size of the redundant part of a systematic matrix, as in McEliece's cryptosystem."""
        return math.ceil(self.k * (self.n - self.k) * math.log2(self.field.order))

    def dual(self) -> LinearCode:
        """The code of the words that are orthogonal to all codewords."""
        return LinearCode(self.parity_check_matrix)

    def shorten(self, count: int) -> LinearCode:
        """The codewords that start with `count` zeros, without those. `count` is less than k."""
        count = _checks.integer("the count for shortening", count, 0, max(self.k - 1, 0))
        return self._shortened(count) if count else self

    def _shortened(self, count: int) -> LinearCode:
        return LinearCode.from_parity_check(self.parity_check_matrix[:, count:])

    @cached_property
    def _distance(self) -> int:
        return (
            self.n - self.k + 1
            if self._is_mds or self.k in (0, self.n)
            else weights.minimum_distance(self)
        )

    def minimum_distance(self) -> int:
        """The true minimum distance. A search that would take hours is refused."""
        if self.k == 0:
            raise ValueError("the code has only the zero word, so it has no minimum distance")
        return self._distance

    def weight_distribution(self) -> list[int]:
        """The number of codewords of each weight from 0 to n, in the metric of the code."""
        return self._weights(1)

    def _weights(self, rows: int) -> list[int]:
        return weights.distribution(self, rows)


class SystematicCode(LinearCode):
    """A code that is known by its checks, and encoded without its generator matrix."""

    @property
    def k(self) -> int:
        """The true dimension."""
        return len(self._systematic.information)

    @cached_property
    def generator_matrix(self) -> FieldArray:
        """The k × n matrix by which `encode` multiplies."""
        return self._systematic.matrix()

    def _encode(self, messages: FieldArray) -> FieldArray:
        return self._systematic.encode(messages)

    def _read_messages(self, words: FieldArray) -> FieldArray:
        return columns(words, self._systematic.information)
