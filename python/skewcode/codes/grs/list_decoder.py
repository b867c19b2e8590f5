"""List decoding of GRS codes, their subfield subcodes, and 2-interleaved binary ones."""

from __future__ import annotations

import bisect
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ... import _checks, _native
from ...algebra import GF, Extension, FieldArray
from ...algebra.internal import (
    eliminate,
    load,
    native_embedding,
    native_field,
    stored,
    symbol_bytes,
    view,
)
from ...algebra.storage import Array, Elements, raw
from ...errors import TooLargeError
from ..code import Code, row_count
from ..interleaved import Interleaved
from ..value import Value
from .generalized_rs import GRS, dual_multipliers
from .list_parameters import MAX_COLUMNS, MAX_MULTIPLICITY, SPEED, Setting, solvable
from .subfield import SubfieldSubcode

#: The work for one word with the default radius, and the most with any.
_DEFAULT_WORK, _MAX_WORK = SPEED // 4, 1000 * SPEED


@dataclass(frozen=True, eq=False)
class CodewordList:
    """The codewords found within the radius of a word, the nearest first."""

    codewords: FieldArray
    #: Whether it is certain that there are no others.
    complete: bool

    def __len__(self) -> int:
        return len(self.codewords)

    def __contains__(self, word: Elements) -> bool:
        return bool((self.codewords == word).all(tuple(range(1, self.codewords.ndim))).any())

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, CodewordList)
            and self.complete == other.complete
            and np.array_equal(self.codewords, other.codewords)
        )


class Candidates(NamedTuple):
    """The lists of a batch of words in one piece, sorted by word and then by distance."""

    codewords: FieldArray
    #: The index of the word that each codeword belongs to.
    owners: Array
    distances: Array


class ListDecoder(Value):
    """Finds all codewords within a radius, which may exceed half the distance.

    For a GRS, RS, BCH, alternant or Goppa code it is the decoder of Guruswami and Sudan, and the
    list is complete. For two interleaved rows of a binary one it interpolates in three variables,
    and each list says whether it is certainly complete.

    The default radius is the largest that takes well under a second a word. The `multiplicities`,
    of the received symbol and of all others, are by default the cheapest that reach the radius.

    >>> decoder = sc.ListDecoder(sc.ReedSolomon(15, 3))
    >>> decoder.code.radius, decoder.radius
    (6, 9)
    >>> len(decoder.decode([0] * 8 + [1] * 7))
    2
    """

    def __init__(
        self, code: Code, radius: int | None = None, multiplicities: tuple[int, int] | None = None
    ) -> None:
        row = code.code if isinstance(code, Interleaved) else code
        self._row = _checks.instance(
            "the code", row, SubfieldSubcode, "a GRS, RS, BCH, alternant or Goppa code"
        )
        if isinstance(code, Interleaved) and (code.s != 2 or code.field.order != 2):
            raise ValueError(
                f"an interleaved code must be binary with s = 2 for list decoding, unlike {code}"
            )
        self._code, self._terms = code, max(2, code.n - code.designed_distance + 1)
        if row_count(code) == 2 and code.k > self._large.field.degree - 8:
            raise TooLargeError(
                "list decoding of two rows takes a dimension up to "
                f"{self._large.field.degree - 8}, not {code.k}"
            )
        given = None if multiplicities is None else self._read_multiplicities(multiplicities)
        if radius is None:
            budget = _MAX_WORK if given else _DEFAULT_WORK
            too_far = bisect.bisect(
                range(code.n), False, key=lambda t: not self._is_within(t, given, budget)
            )
            radius = max(too_far - 1, 0)
        self._setting = self._choose(_checks.integer("radius", radius, 0, code.n - 1), given)

    def _read_multiplicities(self, values: tuple[int, int]) -> tuple[int, int]:
        pair = _checks.integers("the multiplicities", values, 0, MAX_MULTIPLICITY)
        if len(pair) != 2 or pair[0] <= pair[1]:
            raise ValueError(
                f"multiplicities must be a higher and a lower one, such as (3, 1), not {pair}"
            )
        if pair[1] and self.code.field.order ** row_count(self.code) > MAX_COLUMNS:
            raise ValueError(
                f"the lower multiplicity must be 0 for more than {MAX_COLUMNS} symbols, "
                f"not {pair[1]}"
            )
        return pair[0], pair[1]

    def _find(self, radius: int, given: tuple[int, int] | None) -> Setting | None:
        problem = (
            self.code.n,
            self._terms - 1,
            row_count(self.code),
            self.code.field.order ** row_count(self.code),
            radius,
        )
        return Setting(*problem, *given) if given else next(solvable(*problem), None)

    def _is_within(self, radius: int, given: tuple[int, int] | None, budget: int) -> bool:
        setting = self._find(radius, given)
        return setting is not None and setting.is_solvable and setting.work <= budget

    def _choose(self, radius: int, given: tuple[int, int] | None) -> Setting:
        setting = self._find(radius, given)
        if setting is None:
            raise ValueError(
                f"no multiplicities up to {MAX_MULTIPLICITY} reach the radius {radius} for "
                f"{self.code}; lower it"
            )
        if setting.work > _MAX_WORK:
            raise TooLargeError(
                f"the radius {radius} with multiplicities {setting.high, setting.low} takes about "
                f"{setting.work:.0e} field operations, "
                f"or {setting.work / SPEED / 3600:,.1f} hours, a word; lower it"
            )
        _checks.size("the interpolation", 16 * setting.candidates * setting.unknowns)
        return setting

    def _arguments(self) -> tuple[Any, ...]:
        return self.code, self.radius, self.multiplicities

    def __str__(self) -> str:
        return f"ListDecoder of radius {self.radius} for {self.code}"

    @property
    def code(self) -> Code:
        """The code."""
        return self._code

    @property
    def radius(self) -> int:
        """The largest distance of a listed codeword."""
        return self._setting.radius

    @property
    def multiplicities(self) -> tuple[int, int]:
        """That of the received symbol or column, and that of each other one."""
        return self._setting.high, self._setting.low

    @property
    def radius_bound(self) -> float:
        """The radius that large multiplicities in this ratio approach, such as Johnson's.

        For two rows it promises one interpolating polynomial, where a complete list needs two.
        """
        return self._setting.radius_bound

    @cached_property
    def _parent(self) -> GRS:
        """A GRS code that holds the rows."""
        row = self._row
        if row.n < 2:
            raise ValueError("a code of length 1 has nothing to list")
        return GRS(
            row.locator_field,
            row.locators,
            self._terms,
            dual_multipliers(row.locators, row._check_multipliers),
        )

    def _description(self, setting: Setting, positions: Array | slice = slice(None)) -> Any:
        """The decoder for some positions, as the core takes it."""
        symbols = self._row._extension.embed(self.code.field.elements if setting.low else [])
        return {
            "locators": stored(self._row.locators[positions]).tobytes(),
            "multipliers": stored(1 / self._parent.multipliers[positions]).tobytes(),
            "alphabet": stored(symbols).tobytes(),
            "high_multiplicity": setting.high,
            "low_multiplicity": setting.low,
            "terms": self._terms,
            "score": setting.score,
        }

    def decode(self, received: Elements, threads: int | None = None) -> Any:
        """The `CodewordList` of a word. For a batch, they come in lists nested like its axes."""
        words = self.code._batch(received, self.code.word_shape, "words")
        flat = words.reshape(-1, *self.code.word_shape)
        found, complete = self._candidates(flat, _checks.threads(threads))
        starts = np.searchsorted(found.owners, np.arange(len(flat) + 1))
        lists = np.empty(len(flat), object)
        for index, is_complete in enumerate(complete):
            lists[index] = CodewordList(
                found.codewords[starts[index] : starts[index + 1]].copy(), is_complete
            )
        return lists.reshape(words.shape[: -len(self.code.word_shape)]).tolist()

    def _candidates(self, words: FieldArray, threads: int) -> tuple[Candidates, list[bool]]:
        search = self._search_pairs if row_count(self.code) == 2 else self._search_rows
        codewords, owners, complete = search(words, self._setting, threads)
        distances = self.code.weight(codewords - words[owners])
        order = np.lexsort((distances, owners))
        order = order[distances[order] <= self.radius]
        return Candidates(codewords[order], owners[order], distances[order]), complete

    def _search_rows(
        self,
        words: FieldArray,
        setting: Setting,
        threads: int,
        positions: Array | slice = slice(None),
    ) -> tuple[FieldArray, Array, list[bool]]:
        """Distinct codewords, the word that each is for, and which lists are complete."""
        extension, field = self._row._extension, self._row.locator_field
        symbols = raw(stored(extension.embed(words[:, positions])))
        description = self._description(setting, positions)
        found = _native.list_candidates(native_field(field), description, symbols, threads)
        polynomials, owners = _joined(field, found, self._terms)
        candidates = self._parent.encode(polynomials)
        inside = extension.contains(candidates).all(-1)
        candidates, owners = extension.restrict(candidates[inside]), owners[inside]
        valid = self._row.contains(candidates)
        return candidates[valid], owners[valid], [part is not None for part in found]

    @cached_property
    def _large(self) -> Extension:
        """The largest field of the library above that of the locators."""
        field = self._row.locator_field
        return (
            Extension(GF(field.order ** (128 // field.degree)), field)
            if field.degree <= 64
            else field.over(field.order)
        )

    @cached_property
    def _fingerprint(self) -> tuple[int, FieldArray]:
        """A point ξ, and the matrix that reduces the bits of f(ξ) to the message of the codeword
        of f, followed by bits that are zero unless there is no such codeword."""
        large, row = self._large, self._row
        for seed in range(100):
            xi = large.field.random(seed=seed)
            differences = xi - large.embed(row.locators)
            if differences.all():
                columns = differences.prod() * large.embed(row._check_multipliers) / differences
                bits = large.field.over(2).expand(
                    large.field(np.asarray(row.generator_matrix)) @ columns
                )
                system: Any = np.hstack([bits.T, row.field.identity(bits.shape[1])])
                reduced, pivots = eliminate(system)
                if pivots[: row.k].all():
                    return int(xi), reduced[:, row.k :].T
        raise RuntimeError("no point tells the codewords apart")

    def _rows_at(self, values: FieldArray) -> tuple[FieldArray, Array]:
        """The codewords whose polynomials have these values at ξ, and where they exist."""
        bits = self._large.field.over(2).expand(values) @ self._fingerprint[1]
        return self._row.encode(bits[..., : self.code.k]), ~bits[..., self.code.k :].any(-1)

    def _search_pairs(
        self, words: FieldArray, setting: Setting, threads: int
    ) -> tuple[FieldArray, Array, list[bool]]:
        large, field = self._large.field, self._row.locator_field
        found = _native.list_pairs(
            native_field(field),
            self._description(setting),
            raw(stored(view(field, np.asarray(words)))),
            large_field=native_field(large),
            embedding=native_embedding(self._large),
            point=self._fingerprint[0],
            threads=threads,
        )
        pairs, owners = _joined(large, [zeros[0] for zeros in found], 2)
        candidates, exist = self._rows_at(pairs)
        more, their_owners = self._complete_rows(
            words, *_joined(large, [zeros[1] for zeros in found], 2)
        )
        candidates = np.concatenate([candidates[exist.all(-1)], more])  # type: ignore[assignment]
        owners = np.concatenate([owners[exist.all(-1)], their_owners])
        keys = np.column_stack([owners, stored(candidates).reshape(len(owners), 2 * self.code.n)])
        distinct = np.unique(keys, axis=0, return_index=True)[1]
        return candidates[distinct], owners[distinct], [zeros[2] for zeros in found]

    def _complete_rows(
        self, words: FieldArray, points: FieldArray, owners: Array
    ) -> tuple[Any, Array]:
        """Uses common components y = f, z = g and y + z = f + g, which give one row or their sum.

        The columns in which that is wrong are left out of the other row, which is then list
        decoded by itself, up to the errors that remain.
        """
        # Each of these changes of the rows is its own inverse.
        bases = self.code.field([[[1, 0], [0, 1]], [[0, 1], [1, 0]], [[1, 1], [0, 1]]])
        known, exist = self._rows_at(points @ np.asarray(bases[:, 0].T))
        pairs, their_owners = [words[:0]], []
        for (index, kind), first in zip(np.argwhere(exist), known[exist], strict=True):
            received = bases[kind] @ words[owners[index]]
            clean = np.flatnonzero(received[0] == first)
            if setting := self._setting.for_second_row(len(clean)):
                seconds = self._search_rows(received[1:], setting, 1, clean)[0]
                rows = np.stack([np.broadcast_to(first, seconds.shape), seconds], axis=1)
                pairs.append(bases[kind] @ rows)
                their_owners += [owners[index]] * len(seconds)
        return np.concatenate(pairs), np.array(their_owners, int)


def list_candidates(list_decoder: ListDecoder, words: FieldArray, threads: int) -> Candidates:
    """The codewords within the radius of each word of a batch that has one axis."""
    return list_decoder._candidates(words, threads)[0]


def _joined(field: GF, parts: list[Any], width: int) -> tuple[FieldArray, Array]:
    """The rows in the core's results for each word, and the index of the word for each row."""
    pieces = [np.empty(0, np.uint8) if part is None else part for part in parts]
    counts = np.array([len(part) for part in pieces], int) // (width * symbol_bytes(field))
    return load(
        field, np.concatenate([np.empty(0, np.uint8), *pieces]), (int(counts.sum()), width)
    ), np.repeat(np.arange(len(parts)), counts)
