"""The estimate of a rare failure rate: what is known exactly, and what is sampled by strata."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from statistics import NormalDist

from ... import _checks
from ...bounds import interleaved as bounds
from ...bounds.classical import logarithm
from ...channels import Channel, FixedWeight, Symmetric
from ...channels.base import built_in
from ...codes import Code, Interleaved
from ...codes.internal import SubfieldSubcode, digest, is_native, locator_extension, row_count
from ...errors import TooLargeError
from ..task import STREAM_VERSION, Parameters
from .strata import Strata

#: Unresolved strata are reported if together they may add this share to the rate.
_WORTH_A_WARNING = Fraction(1, 100)
#: Weights that certainly add less than this share to a channel's rate are not sampled.
_NEGLIGIBLE = Fraction(1, 10**6)


@dataclass(frozen=True, kw_only=True, repr=False)
class RareEstimate:
    """An estimate of the probability that decoding does not succeed."""

    #: A description of the code.
    code: str
    channel: Channel
    seed: int
    rate: float
    #: The logarithm of the rate to the base 10, which does not underflow.
    log10_rate: float
    stderr: float
    #: The true rate certainly lies between these.
    lower: float
    upper: float
    samples: int
    #: A rough guess at what failures add that were too rare to be met, if that matters; else 0.
    unresolved: float
    #: The code's `family`, and its q, m, n, k, d and s.
    parameters: Parameters = field(compare=False)

    def interval(self, confidence: float = 0.95) -> tuple[float, float]:
        """A normal interval for the rate within the certain one, raised by what is unresolved."""
        tail = (1 - _checks.real("confidence", confidence, 0, 1 - 1e-15)) / 2
        margin = -NormalDist().inv_cdf(tail) * self.stderr
        return max(self.lower, min(self.rate - margin, self.upper)), min(
            self.upper, self.rate + margin + self.unresolved
        )

    @property
    def warning(self) -> str | None:
        """What the standard error does not show, if anything."""
        if not self.unresolved:
            return None
        return (
            f"for {self.channel}, some strata are unresolved, so the rate may be too low: "
            "they might add "
            f"about {self.unresolved:.0e}, and the rate is certainly at most {self.upper:.1e}"
        )

    def __repr__(self) -> str:
        flag = ", with unresolved strata" if self.unresolved else ""
        return f"<RareEstimate of {self.channel}: {self.rate:.4g} ± {self.stderr:.1g}{flag}>"


@dataclass(frozen=True)
class _Exact:
    """An estimate in fractions, which do not underflow."""

    rate: Fraction
    lower: Fraction
    upper: Fraction
    variance: Fraction = Fraction(0)
    unresolved: Fraction = Fraction(0)
    samples: int = 0


@lru_cache(maxsize=4096)
def _bounded(q: int, m: int, d: int, s: int, t: int) -> _Exact:
    """What is known without sampling."""
    if 2 * t < d or t * (s + 1) > s * (d - 1):
        certain = Fraction(2 * t >= d)
        return _Exact(certain, certain, certain)
    if t == d - 2:
        exact = bounds.rank_upper(q, m, d, s, t)
        return _Exact(exact, exact, exact)
    uppers = [
        Fraction(1),
        bounds.rank_upper(q, m, d, s, t),
        *[bounds.rs_upper(q, m, d, s, t)] * (m == 1),
    ]
    try:
        uppers.append(bounds.alternant_upper(q, m, d, s, t))
    except TooLargeError:
        uppers.append(bounds.alternant_upper(q, m, d, s, t, "closed"))
    lower = bounds.collinear_exact(q, m, d, s, t)
    return _Exact(lower, lower, min(uppers))


@lru_cache(maxsize=4096)
def _sampled(
    row: SubfieldSubcode, s: int, d: int, t: int, seed: int, max_samples: int, threads: int
) -> _Exact:
    known = _bounded(row.field.order, locator_extension(row).degree, d, s, t)
    if known.lower == known.upper:
        return known
    strata = Strata(row, s, t, d - 1 - t, max_samples)
    strata.run(known.lower, ("rare", STREAM_VERSION, digest(row), s, d, t), seed, threads)
    return _Exact(
        known.lower + sum(x.rate for x in strata.all),
        known.lower,
        known.upper,
        Fraction(sum(x.weight**2 * x.variance / x.samples for x in strata.all if x.variance)),
        min(Fraction(sum(x.unresolved for x in strata.all)), known.upper - known.lower),
        sum(x.samples for x in strata.all),
    )


def _weights(channel: Channel, code: Code) -> tuple[int, dict[int, Fraction], Fraction]:
    """The distance that erasures leave, the probability of each weight below it, and the rest."""
    d, n = code.designed_distance, code.n
    if isinstance(channel, FixedWeight):
        channel.check(code)
        d -= channel.erasures
        return (d, {channel.t: Fraction(1)}, Fraction(0)) if channel.t < d else (d, {}, Fraction(1))
    if (
        not isinstance(channel, Symmetric)
        or channel.erasures
        or not (channel.columns or row_count(code) == 1)
    ):
        raise ValueError(
            "rare events need uniform nonzero columns: FixedWeight(t), or Symmetric(p, "
            f"columns=True) without erasures, not {channel}"
        )
    p = Fraction(repr(channel.p))
    _checks.size("the exact probabilities", 64 * n * d * p.denominator.bit_length())
    shares = {t: math.comb(n, t) * p**t * (1 - p) ** (n - t) for t in range(min(d, n + 1))}
    return d, shares, 1 - sum(shares.values(), Fraction(0))


def _root(value: Fraction) -> float:
    return math.pow(10, logarithm(value) / 2) if value else 0.0


def estimate_rare(
    code: Code,
    channel: Channel,
    *,
    seed: int = 1,
    max_samples: float = 200_000,
    threads: int | None = None,
) -> RareEstimate:
    """Estimates the word error rate of an interleaved GRS, alternant, BCH or Goppa code.

    Failures from collinear columns are counted exactly, and the others sampled class by class. The
    estimate is unbiased, but a class in which no failure was met adds nothing to the standard error
    either: see `warning`. Sampling stops near a standard error of 0.5%, or at about `max_samples`.

    The channel is `FixedWeight(t)`, or `Symmetric(p, columns=True)`. For that, each weight is
    estimated once, with `max_samples` of its own, and is reused for every p.

    >>> code = sc.Interleaved(sc.Alternant.random(q=2, m=10, d=51), 10)
    >>> sc.estimate_rare(code, sc.channels.FixedWeight(43))
    <RareEstimate of FixedWeight(43): 1.2e-13 ± ...>
    """
    row = code.code if isinstance(code, Interleaved) else code
    row = _checks.instance(
        "the code",
        row,
        SubfieldSubcode,
        "a GRS, alternant, BCH or Goppa code, or an interleaving of one",
    )
    channel = _checks.instance("channel", channel, Channel, "a channel such as FixedWeight(3)")
    if not is_native(code) or built_in(channel) is None:
        raise ValueError(
            "rare events are estimated for the library's own decoder and noise; "
            "simulate runs an encode, decode or apply of yours"
        )
    options = (
        _checks.integer("seed", seed),
        _checks.count("max_samples", max_samples),
        _checks.threads(threads),
    )
    d, shares, tail = _weights(channel, code)
    parts = {
        t: _bounded(row.field.order, locator_extension(row).degree, d, row_count(code), t)
        for t in shares
    }
    lower = tail + sum(shares[t] * part.lower for t, part in parts.items())
    for t, share in shares.items():
        if share * (parts[t].upper - parts[t].lower) > _NEGLIGIBLE * lower:
            parts[t] = _sampled(row, row_count(code), d, t, *options)
    rate, upper = (
        tail + sum(shares[t] * getattr(part, name) for t, part in parts.items())
        for name in ("rate", "upper")
    )
    unresolved = sum(shares[t] * part.unresolved for t, part in parts.items())
    return RareEstimate(
        code=str(code),
        parameters=code.describe(),
        channel=channel,
        seed=options[0],
        rate=float(rate),
        log10_rate=logarithm(rate),
        stderr=_root(
            Fraction(
                sum(shares[t] ** 2 * part.variance for t, part in parts.items() if part.variance)
            )
        ),
        lower=float(lower),
        upper=float(upper),
        samples=sum(part.samples for part in parts.values()),
        unresolved=max(float(unresolved), math.ulp(0))
        if unresolved > _WORTH_A_WARNING * rate
        else 0.0,
    )
