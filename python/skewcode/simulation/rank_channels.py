"""Channels for codes in the rank and sum-rank metrics, and for distributed codes."""

from __future__ import annotations

import itertools
from dataclasses import KW_ONLY, dataclass

from .. import _checks, _native
from .._keys import stream_key
from ..algebra import FieldArray, metrics
from ..algebra.counting import rank_counts, sum_rank_counts
from ..algebra.storage import Elements, raw
from ..codes import Code
from ..codes.internal import row_count
from ..network import DistributedCode
from ..network.internal import native_lifted, read_packets
from .channel import AdditiveChannel, Channel, Key
from .trial import Trial

#: The most packets beyond the rank that a network delivers.
_MAX_EXTRA = 2**16


@dataclass(frozen=True, repr=False)
class SumRank(AdditiveChannel):
    """An error that is exactly uniform among those of sum-rank weight t in the code's blocks."""

    t: int

    _axis = "sum-rank weight t"

    def __post_init__(self) -> None:
        self._set(t=_checks.integer("t", self.t))

    def _blocks(self, blocks: tuple[int, ...]) -> tuple[int, ...]:
        return blocks

    def _bind(self, code: Code) -> _native.Channel:
        metric = code.metric
        if not isinstance(metric, metrics.Rank | metrics.SumRank):
            raise ValueError(
                f"{self} needs a Gabidulin or linearized RS code, not {code}; use Burst"
            )
        extension = metrics.extension_of(metric, code.field)
        blocks, t = self._blocks(metric.block_lengths(code.n)), self.t
        q, rows = extension.base.order, extension.degree * row_count(code)
        if t > (largest := sum(min(rows, length) for length in blocks)):
            raise ValueError(
                f"t = {t} exceeds the largest weight {largest} that a word of the code has"
            )
        _checks.size(
            "the table of the channel",
            largest * t * t * (rows + max(blocks)) * q.bit_length() // 16,
        )
        # For each block, the numbers of errors of each weight in the blocks after it.
        later = list(sum_rank_counts(q, rows, blocks[:0:-1], t))[::-1]
        tables, least = [], t
        for length, counts in zip(blocks, later, strict=True):
            ranks = rank_counts(q, rows, length, t)
            tables.append(
                [
                    _totals(ranks, counts, weight) if weight >= least else []
                    for weight in range(t + 1)
                ]
            )
            least -= len(ranks) - 1
        return code.field._field.sum_rank_channel(
            extension._subfield, blocks=blocks, totals=tables, weight=t
        )


def _totals(ranks: list[int], later: list[int], weight: int) -> list[bytes]:
    """The running totals of the errors of a weight, by the rank of their first block."""
    numbers = (
        count * later[weight - rank] if weight - rank < len(later) else 0
        for rank, count in enumerate(ranks[: weight + 1])
    )
    totals = list(itertools.accumulate(numbers))
    return [total.to_bytes(-(-totals[-1].bit_length() // 8), "big") for total in totals]


@dataclass(frozen=True, repr=False)
class Rank(SumRank):
    """An error that is exactly uniform among those of rank t, whatever blocks the code has."""

    _axis = "rank t"

    def _blocks(self, blocks: tuple[int, ...]) -> tuple[int, ...]:
        return (sum(blocks),)


@dataclass(frozen=True, repr=False)
class Network(Channel):
    """A linear network for a distributed code: the packets X arrive as Y = A·X + E.

    E is uniform of rank t. A is uniform of rank n − rho, with `extra` more rows than that. With
    `losses="packets"` it has rho zero columns. Every trial sends a random message.
    """

    t: int
    rho: int = 0
    _: KW_ONLY
    extra: int = 0
    losses: str = "arbitrary"

    _axis = "rank t of the error"

    def __post_init__(self) -> None:
        self._set(t=_checks.integer("t", self.t), rho=_checks.integer("rho", self.rho))
        self._set(extra=_checks.integer("extra", self.extra, 0, _MAX_EXTRA))
        _checks.choice("losses", self.losses, "arbitrary", "packets")

    def _bind(self, code: object) -> tuple[DistributedCode, _native.Network]:
        code = _checks.instance(
            "the code on a network", code, DistributedCode, "from network.design(...).build()"
        )
        if self.rho >= code.n:
            raise ValueError(f"rho = {self.rho} leaves nothing of the n = {code.n} packets")
        if self.t > (largest := min(code.n - self.rho + self.extra, code.packet_length)):
            raise ValueError(
                f"t = {self.t} exceeds the largest rank {largest} that the received packets have"
            )
        return code, _native.Network(
            native_lifted(code),
            errors=self.t,
            losses=self.rho,
            surplus=self.extra,
            whole_packets=self.losses == "packets",
        )

    def apply(
        self, code: DistributedCode, packets: Elements, *, seed: int | None = None
    ) -> FieldArray:
        """The received packets, for the n packets of all sources or a batch of such."""
        code, network = self._bind(code)
        sent = read_packets(code, packets)
        if sent.shape[-2] != code.n:
            raise ValueError(f"the sources send {code.n} packets, not {sent.shape[-2]}")
        received = network.apply(stream_key(seed, "channel", repr(self)), raw(sent._data))
        return sent.field._load(
            received, (*sent.shape[:-2], code.n - self.rho + self.extra, code.packet_length)
        )

    def _experiment(self, code: object, full_chain: bool) -> _native.Experiment:
        return self._bind(code)[1].experiment()

    def _replay(self, code: object, key: Key, number: int) -> Trial:
        code, network = self._bind(code)
        message, packets = network.draw(key, number)
        received = code.packet_field._load(packets, (-1, code.packet_length))
        return Trial(code.field._load(message), received, None, code.decode(received))
