"""What codes share whose words are the values of some monomials' span on all of GF(q)ᵐ.

Along each of some curves the symbols are a Reed–Solomon codeword of redundancy r. So a symbol
follows from any q − r others on a curve through it, and the curves can vote on it.
"""

from __future__ import annotations

import math
from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ... import _checks, _native
from ..._keys import stream_key
from ..._native import decoding, evaluators, sampling
from ...algebra import GF, FieldArray
from ...algebra.internal import frozen, native_field, native_ring, stored, symbol_bytes, wrap
from ...algebra.storage import Array, Elements, storage_dtype
from ...errors import TooLargeError
from ..analysis import DistanceBounds
from ..analysis.weight_tables import Weight, read_table
from ..code import native_decoder
from ..decoding import hamming
from ..decoding.erasures import erased_columns
from ..designed import DesignedCode
from ..grs.generalized_rs import GRS
from ..linear import DeferredMatrix

#: Up to this length, erasures that no curve repairs are solved for, and distances searched.
MAX_SHORT = 2**10
#: The most positions of curves to hold at a time.
_CHUNK = 2**20


@dataclass(frozen=True, eq=False)
class LocalRepair:
    """A symbol that was found from a few others, with the batch axes of the words."""

    #: Whether there was a curve with few enough erasures, or a vote with a winner.
    ok: Any
    #: The symbol. It is zero where `ok` is false.
    value: FieldArray
    #: The positions that were read, in ascending order.
    positions: Array

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LocalRepair) and all(
            np.array_equal(value, vars(other)[name]) for name, value in vars(self).items()
        )


class EvaluationCode(DesignedCode):
    """The base of `LiftedRS`, `QuadraticLiftedRS` and `ReedMuller`.

    The position of a point has its coordinates as digits in base q, the first highest. A message
    lists the coefficients of the `monomials`. Encoding takes no generator matrix.

    `decode` fills in erasures curve by curve, and in a code of up to 1,024 symbols the rest by
    elimination. Errors are corrected up to `radius`, and often beyond.
    """

    _is_quadratic = False

    def __init__(self, field: GF, variables: int, redundancy: int) -> None:
        super().__init__(DeferredMatrix(field, field.order**variables))
        self._variables = variables
        self._redundancy = redundancy

    @property
    @abstractmethod
    def _is_used(self) -> Array:
        """For each monomial, numbered like the points, whether the code has it."""

    @property
    @abstractmethod
    def _known_distance(self) -> DistanceBounds: ...

    def _error_decoder(self) -> _native.Decoder | None:
        """The decoder of a supercode, if that is better than voting."""
        return None

    @cached_property
    def k(self) -> int:
        """The dimension, which is the number of monomials."""
        return int(np.count_nonzero(self._is_used))

    @property
    def designed_distance(self) -> int:
        """The lower bound on the minimum distance that the decoder makes use of."""
        return self._known_distance.lower

    def _described_sizes(self) -> dict[str, int]:
        return super()._described_sizes() | {"d": self.designed_distance}

    def _coordinates(self, numbers: Array) -> Array:
        _checks.size("the list", 8 * self._variables * len(numbers))
        return np.stack(np.unravel_index(numbers, [self.field.order] * self._variables), axis=1)

    @property
    def monomials(self) -> Array:
        """The exponents for each symbol of a message, as rows in ascending order."""
        return self._coordinates(np.flatnonzero(self._is_used))

    @property
    def points(self) -> FieldArray:
        """The coordinates of each position, as rows."""
        return self.field(self._coordinates(np.arange(self.n)))

    def _grid(self, is_wanted: Array, inverse: bool) -> _native.Evaluator:
        field = native_field(self.field)
        return evaluators.grid(field, self._variables, np.flatnonzero(is_wanted), inverse=inverse)

    @cached_property
    def _evaluation(self) -> _native.Evaluator:
        return self._grid(self._is_used, inverse=False)

    @cached_property
    def _interpolation(self) -> _native.Evaluator:
        return self._grid(self._is_used, inverse=True)

    def _encode(self, messages: FieldArray) -> FieldArray:
        return wrap(self.field, evaluators.apply(self._evaluation, stored(messages), self.n))

    def _unencode(self, words: FieldArray) -> FieldArray:
        return wrap(self.field, evaluators.apply(self._interpolation, stored(words), self.k))

    @cached_property
    def generator_matrix(self) -> FieldArray:
        """The values of each monomial."""
        _checks.size("the generator matrix", 2 * self.k * self.n * symbol_bytes(self.field))
        return frozen(self._encode(self.field.identity(self.k)))

    def _make_decoder(self, rows: int = 1) -> _native.Decoder:
        if self.k == self.n:
            return hamming.search_decoder(self._as_span(), 1, rows)
        elimination = None
        if self.n <= MAX_SHORT:
            checks = stored(self.parity_check_matrix)
            elimination = decoding.elimination(native_field(self.field), checks)
        has_curves = self._redundancy > 0
        return decoding.local(
            native_ring(self.field),
            rows=rows,
            length=self.n,
            syndromes=self._grid(~self._is_used, inverse=True),
            redundancy=self.n - self.k,
            curves=self._curves if has_curves else None,
            curve_decoder=native_decoder(self._line) if has_curves else None,
            elimination=elimination,
            parent=self._error_decoder(),
        )

    def _joint_radius(self, rows: int) -> int:
        return self.radius

    def _distance_bounds(self, weight: Weight, seconds: float, threads: int) -> DistanceBounds:
        lower, upper = known = self._known_distance
        if table := read_table(self.field, weight):
            return super()._distance_bounds(table, seconds, threads)
        if lower < upper and self.n <= MAX_SHORT:
            found = super()._distance_bounds(None, seconds, threads)
            return DistanceBounds(found.lower, min(upper, found.upper))
        if lower < upper and seconds == math.inf:
            raise TooLargeError(
                f"the minimum distance is between {lower} and {upper}, and the code is too long "
                "for a search; distance_bounds gives these two"
            )
        return known

    @cached_property
    def _curves(self) -> _native.Curves:
        if self._redundancy < 1:
            raise ValueError(f"{self} has no local recovery: on a line it takes any values")
        return _native.Curves(
            native_ring(self.field),
            variables=self._variables,
            quadratic=self._is_quadratic,
            redundancy=self._redundancy,
        )

    @cached_property
    def _line(self) -> GRS:
        return GRS(self.field, self.field.elements, self.field.order - self._redundancy)

    @property
    def _curve_count(self) -> int:
        return self.n if self._is_quadratic else (self.n - 1) // (self.field.order - 1)

    def _through(self, position: int, indices: Any) -> Array:
        """Some curves through a position, each as a row of positions in the order of its code."""
        position = _checks.integer("the position", position, 0, self.n - 1)
        _checks.size("the list of curves", 16 * len(indices) * self.field.order)
        return evaluators.curves_through(self._curves, position, indices, self.field.order)

    def recovery_sets(self, position: int) -> Array:
        """The other positions of each curve through a position, as rows. Lines come first, and
        those are disjoint. Any q − r positions of a row determine the symbol."""
        curves = self._through(position, range(self._curve_count))
        return np.reshape(curves[curves != position], (len(curves), -1))

    def _unknown(self, position: int, erasures: Any) -> Array:
        """A mask of a position and of a user's erasures, which all words share."""
        mask = np.zeros(self.n, bool)
        if erasures is not None:
            mask |= erased_columns(erasures, self.word_shape, 1)
        mask[_checks.integer("the position", position, 0, self.n - 1)] = True
        return mask

    def repair_symbol(self, words: Elements, position: int, erasures: Any = None) -> LocalRepair:
        """Finds a symbol from q − r others, on the first curve through it that has as many left.

        `erasures` is one mask for all words. The symbols that are read must be right.

        >>> code = sc.QuadraticLiftedRS(8, 3)
        >>> word = code.encode(code.field.random(code.k, seed=1))
        >>> repair = code.repair_symbol(word, 0, erasures=np.arange(64) % 8 == 0)
        >>> bool(repair.value == word[0]), repair.positions.tolist()
        (True, [9, 18, 27, 36, 45])
        """
        array = self._batch(words, self.word_shape, "words")
        unknown = self._unknown(position, erasures)
        first, step = 0, 16
        while first < self._curve_count:
            curves = self._through(position, range(first, min(first + step, self._curve_count)))
            for curve in curves[unknown[curves].sum(1) <= self._redundancy]:
                is_read = ~unknown[curve] & (np.cumsum(~unknown[curve]) <= self._line.k)
                decoded = self._line.decode(array[..., curve], ~is_read)
                value = decoded.codeword[..., np.argmax(curve == position)].copy()
                return LocalRepair(decoded.ok, value, np.sort(curve[is_read]))
            first, step = first + step, min(2 * step, _CHUNK // self.field.order)
        batch = array.shape[:-1]
        return LocalRepair(
            np.zeros(batch, bool) if batch else False,
            self.field.zeros(batch),
            np.zeros(0, np.int64),
        )

    def correct_symbol(
        self,
        words: Elements,
        position: int,
        erasures: Any = None,
        *,
        curves: int | None = None,
        seed: int | None = 0,
    ) -> LocalRepair:
        """Finds a symbol of words with errors, by a vote of all `curves` through it, or of so many
        random ones. A curve's vote weighs the more the fewer errors it has seen.

        With all curves, the symbol is right if the word is within the radius of the lines.
        """
        array = self._batch(words, self.word_shape, "words")
        unknown = self._unknown(position, erasures)
        total, q, flat = self._curve_count, self.field.order, array.reshape(-1, self.n)
        count = total if curves is None else _checks.integer("curves", curves, 1, total)
        indices = np.arange(total)
        if count < total:
            key = stream_key(seed, "curves")
            dtype = storage_dtype(total)
            indices = sampling.distinct(key, count, largest=total - 1, nonzero=False, dtype=dtype)
        scores, is_read = np.zeros((len(flat), q)), np.zeros(self.n, bool)
        step = max(1, _CHUNK // (q * max(len(flat), 1)))
        for first in range(0, count, step):
            points = self._through(position, indices[first : first + step].tolist())
            decoded, erased = self._line.decode(flat[:, points], unknown[points]), unknown[points]
            errors = ((decoded.error != 0) & ~erased).sum(-1)
            weights = decoded.ok * (self._redundancy + 1 - erased.sum(-1) - 2 * errors)
            values = np.asarray(decoded.codeword[:, points == position])
            np.add.at(scores, (np.arange(len(flat))[:, None], values), weights)
            is_read[points[~erased]] = True
        # The symbol itself has one vote for each set of disjoint lines.
        if erasures is None or not erased_columns(erasures, self.word_shape, 1)[position]:
            own = count / (q if self._is_quadratic else total)
            scores[np.arange(len(flat)), np.asarray(flat[:, position])] += own
            is_read[position] = True
        ok = ((scores == scores.max(1, keepdims=True)).sum(1) == 1).reshape(array.shape[:-1])
        value = self.field(scores.argmax(1).reshape(ok.shape) * ok)
        return LocalRepair(ok if ok.ndim else bool(ok), value, np.flatnonzero(is_read))


def native_curves(code: EvaluationCode) -> _native.Curves:
    """The curves of a code in the core. It is a `ValueError` if it has no local recovery."""
    return code._curves


def curve_count(code: EvaluationCode) -> int:
    """The number of curves through each position."""
    return code._curve_count
