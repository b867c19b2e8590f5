"""What all codes offer, whatever the shape of their words."""

from __future__ import annotations

import math
from abc import abstractmethod
from functools import cached_property
from typing import Any

import numpy as np

from .. import _checks, _native
from ..algebra import GF, FieldArray
from ..algebra.internal import stored, view, wrap
from ..algebra.metrics import Hamming, Metric
from ..algebra.storage import Array, Elements, raw, read_integers
from .analysis.distances import DistanceBounds
from .analysis.weight_tables import Weight
from .result import DecodeResult
from .value import Value

MAX_LENGTH = 2**24

Description = dict[str, int | str]


def description(family: str, **sizes: int) -> Description:
    """What `describe` returns, with the sizes in their usual order."""
    order = "q", "m", "n", "k", "d", "s"
    return {"family": family} | {name: sizes[name] for name in order if name in sizes}


class Code(Value):
    """The base of all codes. Leading axes of messages and words are a batch.

    Codes never change, and are equal if they are of one family and have the same parameters.
    """

    @property
    @abstractmethod
    def field(self) -> GF:
        """The field of the symbols."""

    @property
    @abstractmethod
    def n(self) -> int:
        """The length."""

    @property
    @abstractmethod
    def k(self) -> int:
        """The true dimension."""

    @property
    @abstractmethod
    def designed_distance(self) -> int:
        """The lower bound on the minimum distance that the decoder makes use of."""

    @property
    def radius(self) -> int:
        """The number of errors that is always corrected."""
        return (self.designed_distance - 1) // 2

    @property
    def word_shape(self) -> tuple[int, ...]:
        """The shape of one word."""
        return (self.n,)

    @property
    def message_shape(self) -> tuple[int, ...]:
        """The shape of one message."""
        return (*self.word_shape[:-1], self.k)

    @property
    @abstractmethod
    def generator_matrix(self) -> FieldArray:
        """The k × n matrix by which `encode` multiplies."""

    @property
    @abstractmethod
    def parity_check_matrix(self) -> FieldArray:
        """An (n − k) × n matrix over `field` whose kernel is the code."""

    @property
    def _rows(self) -> int:
        return math.prod(self.word_shape[:-1])

    @property
    def metric(self) -> Metric:
        """The metric of weights, distances and the radius, from `metrics`."""
        return Hamming()

    @abstractmethod
    def describe(self) -> Description:
        """The family and the sizes, as far as they take no long computation.

        The keys are "family" and those of "q", "m", "n", "k", "d" and "s" that the code has. With
        m, the large field is GF(q**m). d is the designed distance and s the number of rows.
        """

    @property
    def _information_positions(self) -> Array | None:
        return None

    @abstractmethod
    def _encode(self, messages: FieldArray) -> FieldArray: ...

    @abstractmethod
    def _read_messages(self, words: FieldArray) -> FieldArray: ...

    @abstractmethod
    def _make_decoder(self) -> _native.Decoder: ...

    @cached_property
    def _decoder(self) -> _native.Decoder:
        return self._make_decoder()

    def _batch(self, values: Elements, shape: tuple[int, ...], what: str) -> FieldArray:
        array = view(self.field, values, f"the symbols of {what}")
        if array.shape == (0,) and shape != (0,):
            return array.reshape(0, *shape)
        if array.shape[-len(shape) :] != shape:
            raise ValueError(
                f"{what} of this code have the shape {shape}, after any batch axes; "
                f"the shape given is {array.shape}"
            )
        return array

    def encode(self, messages: Elements) -> FieldArray:
        """The codewords of messages."""
        return self._encode(self._batch(messages, self.message_shape, "messages"))

    def contains(self, words: Elements) -> Any:
        """Whether each word is a codeword."""
        words = self._batch(words, self.word_shape, "words")
        same = self._encode(self._read_messages(words)) == words
        verdict = same.all(tuple(range(-len(self.word_shape), 0)))
        return verdict if verdict.ndim else bool(verdict)

    def __contains__(self, word: Elements) -> bool:
        return bool(np.all(self.contains(word)))

    def weight(self, words: Elements) -> Any:
        """The weight of each word in the metric of this code."""
        array = self._batch(words, self.word_shape, "words")
        return self.metric.weight(array, interleaved=len(self.word_shape) > 1)

    def decode(
        self,
        received: Elements,
        erasures: Any = None,
        threads: int | None = None,
        *,
        row_erasures: Elements = None,
        column_erasures: Elements = None,
    ) -> DecodeResult:
        """Corrects errors, and the erasures that a Boolean mask marks.

        A word with e erasures is always decoded if it has at most (d − 1 − e)/2 other errors.
        Beyond that the result is a flagged failure or a true codeword. The mask has the shape of
        the words, or one that broadcasts to it. By default all cores are used.

        Gabidulin and linearized RS codes also take `row_erasures` and `column_erasures`.
        """
        words, threads = self._batch(received, self.word_shape, "words"), _checks.threads(threads)
        mask = (
            np.empty(0, bool) if erasures is None else self._erased_columns(erasures, words.shape)
        )
        ok = np.empty(words.shape[: -len(self.word_shape)], bool)
        codewords, errors = (
            np.empty(words.shape, stored(words).dtype),
            self.field.zeros(words.shape),
        )
        outputs = {"ok": raw(ok), "codewords": raw(codewords), "errors": raw(stored(errors))}
        if row_erasures is None and column_erasures is None:
            self._decoder.decode(raw(stored(words)), erased=raw(mask), threads=threads, **outputs)
        else:
            decoder, vectors, values = self._hints(
                words.shape, ok.shape, mask, row_erasures, column_erasures
            )
            decoder.decode(
                raw(stored(words)),
                vectors=raw(vectors),
                values=raw(values),
                threads=threads,
                **outputs,
            )
        return DecodeResult(ok, wrap(self.field, codewords), errors, self._read_messages)

    def _hints(
        self,
        shape: tuple[int, ...],
        batch: tuple[int, ...],
        mask: Array,
        rows: Elements,
        columns: Elements,
    ) -> tuple[_native.SumRankCode, Array, Array]:
        """The decoder for row and column erasures, with their vectors and values for each word."""
        raise TypeError(
            f"row and column erasures are for Gabidulin and linearized RS codes, not for {self}"
        )

    def _erased_columns(self, erasures: Any, shape: tuple[int, ...]) -> Array:
        """The mask for the core: one flag for each column, of all words alike or of each."""
        mask = (
            np.asarray(erasures)
            if isinstance(erasures, np.ndarray)
            else read_integers(erasures, "erasures")
        )
        if mask.dtype != bool and mask.size:
            raise TypeError(
                f"erasures must be a Boolean mask, not of type {mask.dtype}; "
                "for a list of positions use np.isin(np.arange(code.n), positions)"
            )
        if mask.shape == (self.n,):
            return mask
        try:
            mask = np.broadcast_to(mask.astype(bool, copy=False), shape)
        except ValueError:
            raise ValueError(
                f"the mask of erasures has the shape {mask.shape}, but the words have {shape}"
            ) from None
        if len(self.word_shape) == 1:
            return mask
        columns = np.asarray(mask.any(-2))
        if (columns != mask.all(-2)).any():
            raise ValueError(
                "an interleaved word must have the same erasures in all rows; erase whole columns"
            )
        return columns

    @abstractmethod
    def dual(self) -> Code:
        """The code of the words that are orthogonal to all codewords."""

    @abstractmethod
    def shorten(self, count: int) -> Code:
        """The codewords that start with `count` zeros, without those. `count` is less than k."""

    @abstractmethod
    def _bounds(self, weight: Weight, seconds: float, threads: int) -> DistanceBounds: ...

    @abstractmethod
    def _distribution(self, weight: Weight, rows: int, threads: int) -> list[int]: ...

    def minimum_distance(self, weight: Weight = None, *, threads: int | None = None) -> int:
        """The true minimum distance. A search that would take hours is refused.

        By default it is in the metric of the code. The `weight` can be "hamming", "lee", "bachoc"
        or "euclidean" where the alphabet has one, or a list with the weight of each element.
        """
        return self._bounds(weight, math.inf, _checks.threads(threads)).upper

    def distance_bounds(
        self, weight: Weight = None, *, max_seconds: float = 10, threads: int | None = None
    ) -> DistanceBounds:
        """The lower and upper bound on that distance that are proved after some time."""
        seconds = _checks.real("max_seconds", max_seconds, 0)
        return self._bounds(weight, seconds, _checks.threads(threads))

    def weight_distribution(
        self, weight: Weight = None, *, threads: int | None = None
    ) -> list[int]:
        """The number of codewords of each weight, from 0 to the largest that a word can have."""
        return self._distribution(weight, self._rows, _checks.threads(threads))


def read_batch(code: Code, values: Elements, shape: tuple[int, ...], what: str) -> FieldArray:
    """A user's words or messages, checked: symbols of the code, in a shape that ends in `shape`."""
    return code._batch(values, shape, what)


def read_messages(code: Code, words: FieldArray) -> FieldArray:
    """The messages of codewords. From any other word, some message is read off."""
    return code._read_messages(words)


def row_count(code: Code) -> int:
    """The number of rows in a word."""
    return code._rows


def native_decoder(code: Code) -> _native.Decoder | None:
    """The decoder in the core, or None if only `code.decode` can decode."""
    return code._decoder


def information_positions(code: Code) -> Array | None:
    """The positions of a row that hold the message verbatim, in its order.

    It is None if the encoder is not systematic, or if they would take long to find.
    """
    return None if code._has_own("encode") else code._information_positions
