"""A concatenated code on a memoryless channel: the inner rates measured, and the outer exact."""

import math
from dataclasses import replace
from decimal import Decimal

import numpy as np

from ..._keys import stream_key
from ..._native.simulation import count_differences
from ...algebra.internal import stored, symbol_bits, wrap
from ...algebra.storage import Array
from ...channels import BSC, Symmetric
from ...channels.base import Memoryless
from ...codes import Concatenated
from ...codes.internal import decode_by_code, gets_maximum_likelihood
from ...decoders import Algebraic, Nearest
from ...decoders.base import Reach, reach_of
from ..task import Task
from .by_weight import ERRORS, MISCORRECTIONS, Goal, Stratification
from .findings import Findings, Options
from .sampling import PRECISION
from .tails import log_beyond, log_binomial, log_union_bound
from .wide import ZERO, exp

#: What is aimed at for the outer rate. It has the inner rate's error times about the radius.
_GOAL = Goal(error=Decimal("0.12"), doubt=Decimal("0.03"))
#: The BER is measured on so many failing words, made of so many blocks from each stratum.
_FAILING_WORDS = 2000
_BLOCKS = 512
#: There are fewer words if they would have more symbols in all.
_MAX_SYMBOLS = 2**24
#: The numbers of wrong and of erased blocks are drawn from so many around the likely ones.
_SPREAD = 12
#: Up to this inner length, the union bound clears the low weights of doubt.
_MAX_BOUNDED_LENGTH = 2048

RIGHT, ERASED, WRONG = range(3)


class TwoStages:
    """The estimate for a code whose blocks are the symbols of a bounded-distance outer decoder."""

    def __init__(self, code: Concatenated, law: Memoryless, outer: Reach, options: Options) -> None:
        self._code, self._outer, self._options = code, outer, options
        is_likeliest = gets_maximum_likelihood(code.inner)
        self._decoder = Nearest() if is_likeliest else Algebraic()
        task = Task(
            code.inner, (BSC if law.unit == "bit" else Symmetric)(law.errors), self._decoder
        )
        reach = reach_of(self._decoder, code.inner, with_erasures=False)
        blocks = replace(options, max_samples=options.max_samples * code.outer.n)
        has_bound = is_likeliest and code.inner.n <= _MAX_BOUNDED_LENGTH
        ceilings = log_union_bound(code.inner.weight_distribution()) if has_bound else None
        goal = Goal(*(min(share / (outer.radius + 1), PRECISION) for share in _GOAL))
        with task.running():
            self._inner = Stratification(task, reach, blocks, ceilings)
            self._inner.refine([ERRORS] if is_likeliest else [ERRORS, MISCORRECTIONS], goal)
        self.errors = self._inner.measure(ERRORS)
        self._wrong = None if is_likeliest else self._inner.measure(MISCORRECTIONS)

    def _block_rates(self, errors: Decimal, wrong: Decimal | None) -> tuple[float, float]:
        """The probability that a block is wrong if it is not erased, and that it is erased."""
        errors = min(errors, Decimal(1))
        wrong = errors if wrong is None else min(wrong, errors)
        erased = errors - wrong
        return float(wrong / (1 - erased)) if wrong else 0.0, float(erased)

    def _rate(self, errors: Decimal, wrong: Decimal | None) -> Decimal:
        radius, distance, _ = self._outer
        return exp(
            log_beyond(self._code.outer.n, *self._block_rates(errors, wrong), radius, distance)
        )

    def findings(self) -> Findings:
        """The uncertainty of each inner rate is carried through the outer formula."""
        errors, wrong = self.errors, self._wrong
        rate = self._rate(errors.rate, wrong and wrong.rate)
        variance = (
            self._rate(errors.rate + errors.variance.sqrt(), wrong and wrong.rate) - rate
        ) ** 2
        if wrong:
            variance += (self._rate(errors.rate, wrong.rate + wrong.variance.sqrt()) - rate) ** 2
        worst = self._rate(errors.rate + errors.unresolved, wrong and wrong.rate + wrong.unresolved)
        return Findings(
            lower=ZERO,
            gap=self._rate(self._inner.unproved, None),
            sampled=rate,
            unresolved=max(worst - rate, ZERO),
            variance=variance,
            samples=self._inner.samples,
        )

    def _pool(self, rng: np.random.Generator) -> tuple[Array, Array, Array]:
        """Errors of blocks, the outcome of each, and the probability that it stands for."""
        inner, strata = self._code.inner, self._inner.with_the_proved()
        zeros = inner.field.zeros((_BLOCKS, inner.n))
        seeds = rng.integers(2**62, size=len(strata)).tolist()
        errors = np.concatenate(
            [
                stored(s.task.channel.apply(inner, zeros, seed=seed).words)
                for s, seed in zip(strata, seeds, strict=True)
            ]
        )
        result = self._decoder.decode(inner, wrap(inner.field, errors))
        outcomes = np.where(result.ok, np.where(result.codeword.any(-1), WRONG, RIGHT), ERASED)
        return errors, outcomes, np.repeat([float(s.probability) for s in strata], _BLOCKS)

    def _failing_counts(self, rng: np.random.Generator, words: int) -> tuple[Array, Array]:
        """The numbers of wrong and of erased blocks in words that fail."""
        n, (radius, distance, _) = self._code.outer.n, self._outer
        p, erasures = self._block_rates(self.errors.rate, self._wrong and self._wrong.rate)

        def likely(rate: float, limit: int) -> Array:
            most = max(limit, n * rate) + _SPREAD * (1 + math.sqrt(n * rate))
            return np.arange(min(n, round(most)) + 1 if rate else 1)

        wrong, erased = np.meshgrid(likely(p, radius), likely(erasures, distance))
        logs = log_binomial(n, erasures, erased) + log_binomial(n - erased, p, wrong)
        logs[(wrong <= radius) & (2 * wrong + erased < distance)] = -math.inf
        drawn = _draw(rng, np.exp(logs - logs.max()).ravel(), words)
        return wrong.ravel()[drawn], erased.ravel()[drawn]

    def wrong_bits_on_failure(self) -> Array | None:
        """The share of wrong message bits in each of some failing words, from the real decoder."""
        code, n = self._code, self._code.outer.n
        rng = np.random.default_rng(stream_key(self._options.seed, "rare", "failing words"))
        words = max(min(_FAILING_WORDS, _MAX_SYMBOLS // code.n), 2)
        wrong, erased = (counts[:, None] for counts in self._failing_counts(rng, words))
        places = rng.random((words, n)).argsort(1)
        wanted = np.select([places < wrong, places < wrong + erased], [WRONG, ERASED], RIGHT)

        errors, outcomes, probabilities = self._pool(rng)
        chosen = np.zeros((words, n), int)
        for outcome in np.unique(wanted):
            if not (odds := probabilities * (outcomes == outcome)).any():
                return None
            chosen[wanted == outcome] = _draw(rng, odds, int((wanted == outcome).sum()))
        messages = code.field.random((words, code.k), seed=self._options.seed)
        received = code.encode(messages) + wrap(code.field, errors[chosen].reshape(words, -1))
        found = decode_by_code(code, received, None).message
        _, bits = count_differences(stored(found), stored(messages), largest=code.field.order - 1)
        return np.asarray(bits / (code.k * symbol_bits(code.field)))


def _draw(rng: np.random.Generator, odds: Array, count: int) -> Array:
    """Indices in proportion to some odds."""
    sums = np.cumsum(odds)
    return np.asarray(np.searchsorted(sums, rng.random(count) * sums[-1], side="right"))
