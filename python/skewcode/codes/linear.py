"""Linear codes that are known by a matrix alone, in the Hamming metric."""

from __future__ import annotations

import contextlib
import math
from functools import cached_property
from typing import Any, cast

import numpy as np

from .. import _checks, _native
from ..algebra import GF, Endomorphism, FieldArray, FiniteRing, RingArray
from ..algebra.field import check_field, field_array
from ..algebra.internal import (
    eliminate,
    frozen,
    native_field,
    native_ring,
    row_reduce,
    stored,
    view,
    wrap,
)
from ..algebra.metrics import Hamming, Rank, SumRank, extension_of
from ..algebra.storage import Array, Elements, raw
from ..algebra.systematic import Systematic, columns
from ..errors import TooLargeError
from .analysis import distances, weights
from .analysis.distances import DistanceBounds
from .analysis.weight_tables import Weight, read_table
from .code import MAX_LENGTH, Code, Description, description
from .duality import Hermitian, involution


def _matrix(rows: Elements, field: GF | None, what: str) -> Any:
    if field is None:
        matrix: Any = rows if isinstance(rows, RingArray) else field_array(rows, what)
    else:
        matrix = view(field if isinstance(field, FiniteRing) else check_field(field), rows, what)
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
    with one row to a word are subclasses, most with decoders of their own.

    A `FiniteRing` may take the place of the field, if the rows reduce to a systematic matrix.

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
        self._field: GF = matrix.ring
        self._n: int = matrix.shape[1]
        if isinstance(matrix, FieldArray):
            self._generator = frozen(matrix[eliminate(matrix.T)[1]])
        else:
            systematic = Systematic.of_span(matrix).matrix()
            self._generator = (
                frozen(matrix.copy()) if len(matrix) == len(systematic) else systematic
            )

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

    def describe(self) -> Description:
        """The family and the sizes, as far as they take no long computation."""
        return description(self._class_name, s=1, **self._sizes())

    def _sizes(self) -> dict[str, int]:
        sizes = {"q": self.field.order, "n": self.n, "k": self.k}
        if isinstance(self.metric, Rank | SumRank):
            extension = extension_of(self.metric, self.field)
            sizes.update(q=extension.base.order, m=extension.degree)
        return sizes

    @property
    def _information_positions(self) -> Array | None:
        """For each row of the generator matrix, the first column that is its unit vector."""
        generator = self.generator_matrix
        is_unit_vector = (generator == 1) & ((generator != 0).sum(0) == 1)
        return np.asarray(is_unit_vector.argmax(1)) if is_unit_vector.any(1).all() else None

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

    def _apply(self, evaluator: _native.Evaluator, rows: FieldArray, length: int) -> FieldArray:
        images = np.empty((*rows.shape[:-1], length), stored(rows).dtype)
        evaluator.apply(raw(stored(rows)), raw(images))
        return wrap(self.field, images)

    @cached_property
    def _unscramble(self) -> FieldArray:
        square = columns(self.generator_matrix, self._systematic.information)
        return row_reduce(cast(FieldArray, np.hstack([square, self.field.identity(self.k)])))[0][
            :, self.k :
        ]

    def _read_messages(self, words: FieldArray) -> FieldArray:
        messages: FieldArray = columns(words, self._systematic.information) @ self._unscramble
        return messages

    def _search_decoder(self, rows: int) -> _native.Decoder:
        if not isinstance(self.field, GF):
            by_columns = raw(stored(self.parity_check_matrix).T)
            return _native.Decoder.syndromes(
                native_ring(self.field), columns=by_columns, length=self.n, distance=self._distance
            )
        generator, checks = (
            raw(stored(self.generator_matrix)),
            raw(stored(self.parity_check_matrix)),
        )
        return _native.Decoder.linear(
            native_field(self.field),
            generator=generator,
            checks=checks,
            length=self.n,
            distance=self._distance,
            rows=rows,
        )

    def _fallback(self, rows: int) -> _native.Decoder | None:
        """The decoder of interleaved rows one by one, unless it is out of reach."""
        with contextlib.suppress(TooLargeError):
            return self._search_decoder(rows)
        return None

    def _make_decoder(self, rows: int = 1) -> _native.Decoder:
        if rows == 1 or self.k == self.n:
            return self._search_decoder(rows)
        checks = raw(stored(self.parity_check_matrix))
        return _native.Decoder.high_order(
            native_field(self.field),
            checks=checks,
            length=self.n,
            rows=rows,
            fallback=self._fallback(rows),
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

    def hermitian_dual(self, sigma: Endomorphism | None = None) -> LinearCode:
        """The dual under Σ xᵢ·σ(yᵢ). By default σ is the only automorphism of order 2."""
        return LinearCode(involution(self.field, sigma or True)(self.parity_check_matrix))

    def contains_dual(self, hermitian: Hermitian = False) -> bool:
        """Whether the code contains its Euclidean dual, or with True or a σ its Hermitian one."""
        sigma, checks = involution(self.field, hermitian), self.parity_check_matrix
        return not (checks @ sigma(checks).T).any()

    def shorten(self, count: int) -> LinearCode:
        """The codewords that start with `count` zeros, without those. `count` is less than k."""
        count = _checks.integer("the count for shortening", count, 0, max(self.k - 1, 0))
        return self._shortened(count) if count else self

    def _shortened(self, count: int) -> LinearCode:
        return LinearCode.from_parity_check(self.parity_check_matrix[:, count:])

    @property
    def _distance_floor(self) -> int:
        """A lower bound on the Hamming distance that takes no search."""
        is_searched = type(self).designed_distance is LinearCode.designed_distance
        return 1 if is_searched else self.designed_distance

    @cached_property
    def _distance(self) -> int:
        """The minimum distance in the metric of the code, or n + 1 if there is none."""
        return (
            distances.bounds(self, None, math.inf, _checks.threads(None)).upper
            if self.k
            else self.n + 1
        )

    def _bounds(self, weight: Weight, seconds: float, threads: int) -> DistanceBounds:
        if self.k == 0:
            raise ValueError("the code has only the zero word, so it has no minimum distance")
        table = read_table(self.field, weight)
        is_own = table is None and (weight is None or self.metric == Hamming())
        if is_own and (self.metric != Hamming() or "_distance" in vars(self)):
            return DistanceBounds(self._distance, self._distance)
        found = distances.bounds(self, table, seconds, threads)
        if is_own and found.lower == found.upper:
            vars(self)["_distance"] = found.upper
        return found

    def _distribution(self, weight: Weight, rows: int, threads: int) -> list[int]:
        if weight is None and self.metric != Hamming():
            return self._sum_rank_weights(rows)
        return weights.distribution(self, read_table(self.field, weight), rows, threads)

    def _sum_rank_weights(self, rows: int) -> list[int]:
        raise NotImplementedError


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

    @property
    def _information_positions(self) -> Array | None:
        return self._systematic.information

    def _encode(self, messages: FieldArray) -> FieldArray:
        return self._systematic.encode(messages)

    def _read_messages(self, words: FieldArray) -> FieldArray:
        return columns(words, self._systematic.information)
