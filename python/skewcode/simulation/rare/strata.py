"""The stratified estimate of the failures of joint decoding that collinear columns do not explain.

The core's `rare` module defines the strata and their samples. A pilot run decides how many samples
each stratum gets. The estimate uses fresh samples only, at least two from every stratum, and so is
unbiased whatever the pilot found.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import Any

from ... import _native
from ..._keys import stream_key
from ...algebra.counting import gaussian_binomial
from ...algebra.internal import native_field, native_subfield, raw
from ...codes.internal import SubfieldSubcode, locator_extension

_PILOT = 64
#: Sampling aims at this standard error, relative to the rate.
_PRECISION = 0.005
#: Strata that are expected to add less than this share of the rate get no pilot.
_NEGLIGIBLE = Fraction(1, 10**7)


class Method(StrEnum):
    """How the columns of a stratum are drawn, as the core names it."""

    COLUMNS = "columns"
    RELATIONS = "relations"
    PLANTED = "planted"


@dataclass
class Stratum:
    """The failures whose kernel touches `width` columns, which have the given rank."""

    width: int
    rank: int
    method: Method
    #: The probability that one hit of the usual kind stands for.
    weight: Fraction
    #: A guess at the share of hits.
    guess: Fraction
    #: With planting: the usual dimension of the space of rows, and the share of larger ones.
    space: int = 0
    larger: Fraction = Fraction(0)
    #: The share of the rate that those larger spaces are expected to carry.
    tail: Fraction = Fraction(0)
    samples: int = 0
    #: The mean and the variance of the samples, in units of `weight`.
    mean: Fraction = Fraction(0)
    variance: Fraction = Fraction(0)

    @property
    def rate(self) -> Fraction:
        return self.weight * self.mean

    @property
    def unresolved(self) -> Fraction:
        """A guess at what the samples were too few to meet. An event that is not met in n samples
        has a probability of hardly more than 3/n."""
        if not self.mean:
            return self.weight * min(self.guess, Fraction(3, self.samples))
        return self.rate * self.tail * (self.larger * self.samples < 3)


class Strata:
    """All strata for t errors in s rows, of which the key equation has `checks` equations each."""

    def __init__(self, row: SubfieldSubcode, s: int, t: int, checks: int, max_samples: int) -> None:
        self._row, self._size, self._max_samples = row, (s, t, checks), max_samples
        ranks = range(2, min(s, t - checks) + 1)
        self.all = [
            self._stratum(width, rank) for rank in ranks for width in range(checks + rank, t + 1)
        ]

    def _stratum(self, width: int, rank: int) -> Stratum:
        """Chooses the method that should meet most of the stratum's failures."""
        (s, t, checks), q, order = self._size, self._row.field.order, self._row.locator_field.order
        base = Fraction(math.comb(t, width) * gaussian_binomial(s, rank, q), (q**s - 1) ** width)
        deficit, space = (
            rank * checks + 1 - width,
            width - locator_extension(self._row).degree * checks,
        )
        rarity = max(2, order ** max(deficit, 0))
        # A planted vector with a larger space is rare and weighs much. That can undo its gain.
        is_heavy = 2 * rank > space + 1 and rarity < min(q ** (space + 1), self._max_samples // 30)
        if deficit > 0 and space >= rank and not is_heavy:
            weight = base * ((order**width - 1) // (order - 1)) * q ** (rank * space)
            larger = Fraction(1, q ** (space + 1))
            return Stratum(
                width, rank, Method.PLANTED, weight, Fraction(1, 2), space, larger, larger * q**rank
            )
        relations = width - rank
        bases, checks_bases = (
            math.prod(q**size - q**i for i in range(size)) for size in (rank, relations)
        )
        matrices, method = min(
            (Fraction((q**rank - 1) ** width), Method.COLUMNS),
            (Fraction((q**relations - 1) ** width * bases, checks_bases), Method.RELATIONS),
        )
        return Stratum(width, rank, method, base * matrices, Fraction(1, rarity))

    def _sample(
        self, plan: list[tuple[Stratum, int]], seed: int, purpose: tuple[object, ...], threads: int
    ) -> None:
        row, q, order = self._row, self._row.field.order, self._row.locator_field.order
        samplings: list[Any] = [
            {
                "width": s.width,
                "rank": s.rank,
                "method": s.method,
                "key": stream_key(seed, *purpose, s.width, s.rank),
                "samples": count,
            }
            for s, count in plan
        ]
        rows, errors, checks = self._size
        found = _native.rare_hits(
            native_field(row.locator_field),
            subfield=native_subfield(locator_extension(row)),
            locators=raw(row.locators),
            rows=rows,
            errors=errors,
            checks=checks,
            samplings=samplings,
            threads=threads,
        )
        for (stratum, count), hits in zip(plan, found, strict=True):
            total = squares = Fraction(0)
            for (space, kernel), number in hits.items():
                value = Fraction(q ** (stratum.rank * (space - stratum.space)))
                value *= Fraction(order - 1, order**kernel - 1) if space else 1
                total, squares = total + number * value, squares + number * value**2
            stratum.samples, stratum.mean = count, total / count
            stratum.variance = (squares - total * stratum.mean) / (count - 1)

    def run(self, known: Fraction, purpose: tuple[object, ...], seed: int, threads: int) -> None:
        """Samples all strata. `known` is the rest of the rate."""
        reachable = [s for s in self.all if s.guess * self._max_samples >= 1]
        scale = max([known, *(s.weight * s.guess for s in reachable)])
        piloted = [s for s in self.all if s.weight * s.guess > _NEGLIGIBLE * scale]
        self._sample([(s, _PILOT) for s in piloted], seed, (*purpose, "pilot"), threads)
        expected = (s.rate or s.weight * min(s.guess, Fraction(1, _PILOT)) for s in reachable)
        scale = known + sum(expected)

        def spread(s: Stratum) -> float:
            """For Neyman's rule. The guess stands for one more hit that the pilot may have had."""
            if not s.samples or not (s.mean or s.guess * self._max_samples >= 1):
                return 0.0
            variance = (s.weight / scale) ** 2 * (s.variance + min(s.guess, Fraction(1, _PILOT)))
            return math.sqrt(min(variance, Fraction(10**200)))

        spreads = [spread(s) for s in self.all]
        total = sum(spreads)
        each = min(total / _PRECISION**2, self._max_samples / total) if total else 0
        plan = [
            (s, max(2, s.samples, math.ceil(share * each)))
            for s, share in zip(self.all, spreads, strict=True)
        ]
        self._sample(plan, seed, (*purpose, "estimate"), threads)
