"""Distributed codes: sources encode their own messages, and the sink decodes what it receives."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

import numpy as np

from .. import _checks, _native
from .._native import sum_rank
from ..algebra import GF, FieldArray, linalg
from ..algebra.internal import native_field, over_subfield, stored, view
from ..algebra.metrics import Metric
from ..algebra.storage import Array, Elements
from ..codes import LinearizedRS, SupportedCode
from ..codes.internal import Description, Value, native_code, read_batch


@dataclass(frozen=True, eq=False)
class Delivery:
    """What the sink makes of its packets, with their batch axes."""

    #: Whether decoding succeeded.
    ok: Any
    #: All messages, one after the other. They are zero where `ok` is false.
    message: FieldArray

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Delivery)
            and np.array_equal(self.ok, other.ok)
            and np.array_equal(self.message, other.message)
        )


class DistributedCode(Value):
    """A lifted subcode of a linearized RS code, from `Plan.build`.

    Messages are over `field`, and packets over `packet_field`. A packet is a unit vector of length
    n, followed by the coordinates of one symbol of the codeword.

    >>> code = sc.network.design([1, 2], [[0], [0, 1]], t=1, rho=1).build()
    >>> first, second = code.encode_source(0, [5]), code.encode_source(1, [5, 6, 7])
    >>> received = sc.channels.Network(1, 1).apply(code, np.vstack([first, second]), seed=1)
    >>> code.split(code.decode(received).message)
    [GF(2**6)([5]), GF(2**6)([6, 7])]
    """

    def __init__(
        self,
        code: SupportedCode,
        lengths: tuple[int, ...],
        sources: tuple[tuple[int, ...], ...],
        allocation: tuple[int, ...],
    ) -> None:
        self._code, self._parent = code, cast(LinearizedRS, code.parent)
        self._extension = over_subfield(code.field, self._parent.q)
        self._lengths, self._sources, self._allocation = lengths, sources, allocation

    def _arguments(self) -> tuple[Any, ...]:
        return self.code, self._lengths, self._sources, self._allocation

    def __str__(self) -> str:
        return f"{len(self._sources)}-source {self.code}"

    @property
    def code(self) -> SupportedCode:
        """The code of all sources together, before lifting."""
        return self._code

    @property
    def field(self) -> GF:
        """The field GF(q**m) of the messages."""
        return self.code.field

    @property
    def packet_field(self) -> GF:
        """The field GF(q) in which the network combines packets."""
        return self._extension.base

    @property
    def n(self) -> int:
        """The number of packets that are sent."""
        return self.code.n

    @property
    def k(self) -> int:
        """The length of all messages together."""
        return self.code.k

    @property
    def message_shape(self) -> tuple[int, ...]:
        """The shape of all messages together."""
        return (self.k,)

    @property
    def packet_length(self) -> int:
        """The number n + m of symbols in a packet."""
        return self.n + self._extension.degree

    @property
    def metric(self) -> Metric:
        """The metric of the code before lifting."""
        return self.code.metric

    def describe(self) -> Description:
        """The family and the sizes of the code before lifting, as `Code.describe` gives them."""
        return self.code.describe() | {"family": "DistributedCode"}

    def split(self, message: Elements) -> list[FieldArray]:
        """The single messages in the concatenation of all."""
        joined = read_batch(self.code, message, (self.k,), "messages")
        return list(np.split(joined, np.cumsum(self._lengths)[:-1], axis=-1))  # type: ignore[arg-type]

    def _lift(self, symbols: FieldArray, positions: Array) -> FieldArray:
        packets = self.packet_field.zeros((*symbols.shape, self.packet_length))
        packets[..., np.arange(len(positions)), positions] = 1
        packets[..., self.n :] = self._extension.expand(symbols)
        return packets

    def encode_source(self, source: int, messages: Elements) -> FieldArray:
        """The packets of one source, as rows, from its own messages one after the other."""
        source = _checks.integer("source", source, 0, len(self._sources) - 1)
        rows = np.isin(np.arange(len(self._lengths)), self._sources[source]).repeat(self._lengths)
        positions = sum(self._allocation[:source]) + np.arange(self._allocation[source])
        own = read_batch(
            self.code, messages, (int(rows.sum()),), f"the messages of source {source}"
        )
        return self._lift(own @ self.code.generator_matrix[rows][:, positions], positions)

    def encode(self, message: Elements) -> FieldArray:
        """The packets of all sources, from all messages one after the other."""
        return self._lift(self.code.encode(message), np.arange(self.n))

    @cached_property
    def _lifted(self) -> _native.Lifted:
        generator = self.code.generator_matrix
        inverse = linalg.solve(generator, self.field.identity(self.k))
        return sum_rank.lift(
            native_code(self._parent),
            native_field(self.packet_field),
            stored(generator),
            stored(inverse),
        )

    def _packets(self, packets: Elements) -> FieldArray:
        array = view(self.packet_field, packets, "the symbols of packets")
        if array.ndim < 2 or array.shape[-1] != self.packet_length:
            raise ValueError(
                f"packets must be rows of length {self.packet_length}, "
                f"but the shape is {array.shape}"
            )
        return array

    def decode(self, received: Elements, threads: int | None = None) -> Delivery:
        """Recovers all messages from any number of received packets, which are rows."""
        packets = self._packets(received)
        message = self.field.zeros((*packets.shape[:-2], self.k))
        threads = _checks.threads(threads)
        ok = sum_rank.decode_packets(self._lifted, stored(packets), stored(message), threads)
        return Delivery(ok if ok.ndim else bool(ok), message)


def native_lifted(code: DistributedCode) -> _native.Lifted:
    """The lifted code in the core."""
    return code._lifted


def read_packets(code: DistributedCode, packets: Elements) -> FieldArray:
    """A user's packets, checked: rows of the right length, after any batch axes."""
    return code._packets(packets)
