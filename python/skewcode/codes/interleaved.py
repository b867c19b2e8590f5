"""Interleaved codes: several codewords as the rows of one word, hit by errors in whole columns."""

from __future__ import annotations

from typing import Any

from .. import _checks, _native
from ..algebra import GF, FieldArray
from ..algebra.metrics import Metric
from ..algebra.storage import Array
from .analysis.distances import DistanceBounds
from .analysis.weight_tables import Weight
from .code import Code, Description, information_positions
from .linear import LinearCode
from .value import is_native

MAX_ROWS = 2**16
#: The most symbols in a word.
MAX_SYMBOLS = 2**28


class Interleaved(Code):
    """The words of shape (s, n) whose rows are codewords. In weights, columns act as symbols.

    Rows of the algebraic families are decoded jointly. That corrects most errors up to the weight
    `joint_radius`: exactly those whose syndromes determine the locators. For any other
    `LinearCode`, up to d − 2 erroneous columns are corrected if they are linearly independent, and
    otherwise the rows are decoded one by one. `n`, `k` and the matrices are those of a row.

    >>> code = sc.Interleaved(sc.ReedSolomon(255, 223), 7)
    >>> code.radius, code.joint_radius
    (16, 28)
    """

    def __init__(self, code: LinearCode, s: int) -> None:
        self._code = _checks.instance("the code", code, LinearCode, "a code with one row to a word")
        _checks.instance("the alphabet of an interleaved code", code.field, GF, "a field")
        self._s = _checks.integer(
            "the interleaving order s", s, 1, min(MAX_ROWS, MAX_SYMBOLS // code.n)
        )

    def _arguments(self) -> tuple[Any, ...]:
        return self.code, self.s

    def __str__(self) -> str:
        return f"{self.s}-interleaved {self.code}"

    @property
    def code(self) -> LinearCode:
        """The code of each row."""
        return self._code

    @property
    def s(self) -> int:
        """The number of rows."""
        return self._s

    @property
    def radius(self) -> int:
        """The weight that is always corrected. It is 0 if single rows are too hard to decode."""
        return self.code._radius(self.s)

    @property
    def joint_radius(self) -> int:
        """The largest weight that can be corrected: ⌊s·(d − 1)/(s + 1)⌋ with joint decoding."""
        return self.code._joint_radius(self.s)

    @property
    def field(self) -> GF:
        """The field of the symbols."""
        return self.code.field

    @property
    def n(self) -> int:
        """The number of columns."""
        return self.code.n

    @property
    def k(self) -> int:
        """The dimension of a row."""
        return self.code.k

    @property
    def designed_distance(self) -> int:
        """The designed distance of a row."""
        return self.code.designed_distance

    @property
    def word_shape(self) -> tuple[int, ...]:
        """(s, n)."""
        return self.s, self.n

    @property
    def generator_matrix(self) -> FieldArray:
        """The generator matrix of a row."""
        return self.code.generator_matrix

    @property
    def parity_check_matrix(self) -> FieldArray:
        """The parity-check matrix of a row."""
        return self.code.parity_check_matrix

    @property
    def metric(self) -> Metric:
        """The metric of a row."""
        return self.code.metric

    def describe(self) -> Description:
        """The family and the sizes of a row, with the number s of rows."""
        return self.code.describe() | {"s": self.s}

    @property
    def _is_native(self) -> bool:
        return super()._is_native and is_native(self.code)

    @property
    def _information_positions(self) -> Array | None:
        return information_positions(self.code)

    def _hints(self, *arguments: Any) -> Any:
        return self.code._hints(*arguments)

    def _encode(self, messages: FieldArray) -> FieldArray:
        return self.code._encode(messages)

    def _read_messages(self, words: FieldArray) -> FieldArray:
        return self.code._read_messages(words)

    def _make_decoder(self) -> _native.Decoder:
        return self.code._make_decoder(self.s)

    def dual(self) -> Interleaved:
        """The interleaving of the dual."""
        return Interleaved(self.code.dual(), self.s)

    def shorten(self, count: int) -> Interleaved:
        """The interleaving of the shortened code."""
        return Interleaved(self.code.shorten(count), self.s)

    def _bounds(self, weight: Weight, seconds: float, threads: int) -> DistanceBounds:
        return self.code._bounds(weight, seconds, threads)

    def _distribution(self, weight: Weight, rows: int, threads: int) -> list[int]:
        return self.code._distribution(weight, rows, threads)
