"""The exact rates of bounded-distance decoding, of one row or of interleaved rows one by one.

The BER is that of a receiver that passes each row on as it came unless it decodes it right.
"""

import math
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from ...algebra.internal import symbol_bits
from ...algebra.storage import Array
from ...channels import Channel, ContiguousBurst, FixedWeight, GilbertElliott
from ...channels.base import Memoryless, memoryless_law
from ...codes import Code
from ...codes.internal import information_positions, row_count
from ...decoders.base import Reach
from .chain import Chain
from .tails import log_any, log_beyond, log_tail
from .wide import ONE, ZERO, exp

#: Miscorrections are neglected if the spheres around the codewords fill less of the space.
_NEGLIGIBLE_VOLUME = 1e-4
#: The most steps of a transfer matrix, in floats and in decimals: either takes some seconds.
_MAX_FLOAT_WORK = 2 * 10**9
_MAX_DECIMAL_WORK = 10**7
#: Below this, floats may have underflowed on the way.
_LEAST_FLOAT = Decimal("1e-250")


class Rates(NamedTuple):
    """The frame error rate, and the BER unless it has to be measured."""

    fer: Decimal
    ber: Decimal | None


def passes_errors_on(code: Code, radius: int) -> bool:
    """Whether the wrong bits of a message are those that the channel has put into its positions."""
    if code.field.characteristic != 2 or not code.k or information_positions(code) is None:
        return False
    q = code.field.order
    # A uniform word lies in the sphere around zero if enough of its symbols are zero.
    is_in_sphere = log_tail(code.n, 1 / q, code.n - radius)
    return is_in_sphere + code.k * math.log(q) < math.log(_NEGLIGIBLE_VOLUME)


def share_of_wrong_bits(code: Code, rows: int = 1) -> float:
    """That in a uniform nonzero column of so many symbols."""
    return 0.5 / (1 - 0.5 ** (symbol_bits(code.field) * rows))


def unit_errors(law: Memoryless, units: int) -> float:
    """The probability that one of so many bits or symbols is wrong."""
    return 1.0 if law.errors == 1 else -math.expm1(units * math.log1p(-law.errors))


def _is_information(code: Code) -> Array:
    mask = np.zeros(code.n, bool)
    mask[information_positions(code)] = True
    return mask


def _memoryless(code: Code, law: Memoryless, reach: Reach, with_ber: bool) -> Rates | None:
    rows, n = row_count(code), code.n
    if rows > 1 and (law.unit == "column" or law.erasures):
        return None
    p = unit_errors(law, symbol_bits(code.field) if law.unit == "bit" else 1)
    fer = exp(log_any([log_beyond(n, p, law.erasures, reach.radius, reach.distance)] * rows))
    if not with_ber:
        return Rates(fer, None)
    flips = law.errors if law.unit == "bit" else p * share_of_wrong_bits(code)
    return Rates(fer, Decimal(flips) * exp(log_tail(n - 1, p, reach.radius)))


def _fixed_weight(code: Code, channel: FixedWeight, reach: Reach, with_ber: bool) -> Rates | None:
    if reach.covers(channel.t, channel.erasures):
        return Rates(ZERO, ZERO)
    if row_count(code) > 1:
        return None
    return Rates(ONE, Decimal(channel.t / code.n * share_of_wrong_bits(code)) if with_ber else None)


def _burst(code: Code, channel: ContiguousBurst, radius: int, with_ber: bool) -> Rates:
    """The symbols of the burst are dealt to the rows in turn, and its ends are wrong for sure."""
    rows, length, density = row_count(code), channel.length, channel.density
    row_of = np.arange(length) % rows
    is_end = np.isin(np.arange(length), [0, length - 1])
    ends, inner = (np.bincount(row_of[part], minlength=rows) for part in (is_end, ~is_end))
    tails = [log_tail(n, density, radius + 1 - sure) for n, sure in zip(inner, ends, strict=True)]
    fer = exp(log_any(tails))
    if not with_ber or not fer:
        return Rates(fer, None)

    given_one = [
        log_tail(max(n - 1, 0), density, radius - sure) for n, sure in zip(inner, ends, strict=True)
    ]
    scale = max(tails)
    with np.errstate(divide="ignore"):
        logs = np.where(
            is_end, np.take(tails, row_of), np.log(density) + np.take(given_one, row_of)
        )
    before = np.cumsum([0, *np.repeat(_is_information(code), rows)])
    starts = code.n * rows - length + 1
    in_message = (before[starts:] - before[:length]) / starts
    wrong = np.exp(logs - scale) @ in_message / (code.k * rows)
    return Rates(fer, exp(scale) * Decimal(wrong * share_of_wrong_bits(code)))


def _with_memory(code: Code, channel: GilbertElliott, radius: int, with_ber: bool) -> Rates | None:
    rows, bits = row_count(code), symbol_bits(code.field)
    work = code.n * rows * (radius + 1) ** rows
    if work > _MAX_FLOAT_WORK:
        return None
    chain = Chain(channel, bits)
    fer = chain.some_row_beyond(code.n, rows, radius)
    if fer < _LEAST_FLOAT:
        if work > _MAX_DECIMAL_WORK:
            return None
        chain = Chain(channel, bits, Decimal)
        fer = chain.some_row_beyond(code.n, rows, radius)
    if not with_ber:
        return Rates(min(fer, ONE), None)
    wrong = chain.wrong_bits(_is_information(code), rows, radius)
    return Rates(min(fer, ONE), wrong / (code.k * bits))


def exact_rates(code: Code, channel: Channel, reach: Reach, erases: bool) -> Rates | None:
    """The rates of a decoder that corrects just what it reaches, if they can be computed."""
    with_ber = not erases and passes_errors_on(code, reach.radius)
    if law := memoryless_law(channel, code):
        return _memoryless(code, law, reach, with_ber)
    match channel:
        case FixedWeight():
            return _fixed_weight(code, channel, reach, with_ber)
        case ContiguousBurst():
            return _burst(code, channel, reach.radius, with_ber)
        case GilbertElliott():
            return _with_memory(code, channel, reach.radius, with_ber)
    return None
