"""Channels, for `simulate` and for your own words.

A position is a symbol of a plain word, or a column of an interleaved one. Erasures always strike
whole positions, and an erased position has no error.

>>> code = sc.ReedSolomon(15, 9)
>>> sent = code.encode(code.field.random((100, 9), seed=1))
>>> received, erasures = sc.channels.Burst(2, erasures=2).apply(code, sent, seed=2)
>>> bool((code.decode(received, erasures).codeword == sent).all())
True
"""

from __future__ import annotations

import dataclasses
import math
from abc import ABC, abstractmethod
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _checks, _core
from .._keys import stream_key
from ..algebra import FieldArray
from ..algebra.storage import Elements, raw
from ..codes import Code

__all__ = ["AWGN", "Burst", "Channel", "Erasure", "Reception", "Symmetric"]


class Reception(NamedTuple):
    """What comes out of a channel, as `decode` takes it. Erased symbols are zero."""

    words: FieldArray
    erasures: NDArray[np.bool_]


@dataclass(frozen=True, repr=False)
class Channel(ABC):
    """The base of all channels. The first parameter is the one that a curve is drawn over."""

    #: What the first parameter is, as the label of an axis.
    _axis: ClassVar[str]

    @abstractmethod
    def _bind(self, code: Code) -> _core.Channel:
        """The channel as the core takes it, if it suits the code."""

    def _set(self, **values: object) -> None:
        for name, value in values.items():
            object.__setattr__(self, name, value)

    @property
    def _position(self) -> float:
        position: float = dataclasses.astuple(self)[0]
        return position

    @property
    def _options(self) -> dict[str, Any]:
        """The other parameters, where they are not the default."""
        options = ((field, getattr(self, field.name)) for field in dataclasses.fields(self)[1:])
        return {field.name: value for field, value in options if value != field.default}

    def __repr__(self) -> str:
        # This text keys the random streams of simulations.
        options = "".join(f", {name}={value!r}" for name, value in self._options.items())
        return f"{type(self).__name__}({self._position!r}{options})"

    def apply(self, code: Code, words: Elements, *, seed: int | None = None) -> Reception:
        """Sends a word or a batch of them. The code gives the field, the shape and the rate."""
        return self._transmit(check_code(code), words, stream_key(seed, "channel", repr(self)), 0)

    def _transmit(self, code: Code, words: Elements, key: tuple[int, ...], first: int) -> Reception:
        received, shape = code._batch(words, code.word_shape, "words").copy(), code.word_shape
        size = math.prod(shape[:-1]), code.n
        flags = self._bind(code).apply(
            code.field._arithmetic, size, key, first, raw(received._data)
        )
        mask = flags.view(bool).reshape(
            received.shape[: -len(shape)] + (1,) * (len(shape) - 1) + shape[-1:]
        )
        return Reception(received, np.broadcast_to(mask, received.shape).copy())


def check_code(code: object) -> Code:
    """A user's code."""
    return _checks.instance("code", code, Code, "a code such as ReedSolomon(255, 223)")


@dataclass(frozen=True, repr=False)
class Burst(Channel):
    """Exactly t errors and a number of `erasures`, at uniform positions.

    Each error is uniform among the nonzero symbols, or the nonzero columns.
    """

    t: int
    _: KW_ONLY
    erasures: int = 0

    _axis = "errors t"

    def __post_init__(self) -> None:
        self._set(
            t=_checks.integer("t", self.t), erasures=_checks.integer("erasures", self.erasures)
        )

    def _bind(self, code: Code) -> _core.Channel:
        if self.t + self.erasures > code.n:
            erasures = f" and {self.erasures} erasures" if self.erasures else ""
            raise ValueError(
                f"t = {self.t} errors{erasures} exceed the length n = {code.n} of the code"
            )
        return _core.Channel.burst(self.t, self.erasures)


@dataclass(frozen=True, repr=False)
class Symmetric(Channel):
    """Each symbol becomes a uniform other one with probability p.

    With `columns`, whole columns of an interleaved word do so instead. Before that, each position
    is erased with the probability `erasures`.
    """

    p: float
    _: KW_ONLY
    erasures: float = 0.0
    columns: bool = False

    _axis = "error probability p"

    def __post_init__(self) -> None:
        p, erasures = _checks.real("p", self.p, 0, 1), _checks.real("erasures", self.erasures, 0, 1)
        self._set(p=p, erasures=erasures, columns=bool(self.columns))

    def _bind(self, code: Code) -> _core.Channel:
        return _core.Channel.independent(
            "column" if self.columns else "symbol", self.p, self.erasures
        )


@dataclass(frozen=True, repr=False)
class Erasure(Channel):
    """Each position is erased with probability p."""

    p: float

    _axis = "erasure probability p"

    def __post_init__(self) -> None:
        self._set(p=_checks.real("p", self.p, 0, 1))

    def _bind(self, code: Code) -> _core.Channel:
        return _core.Channel.independent("column", 0.0, self.p)


@dataclass(frozen=True, repr=False)
class AWGN(Channel):
    """The bits of the symbols are sent by BPSK through Gaussian noise, and decided one by one.

    So each bit flips with probability Q(√(2·R·Eb/N0)), where R = k/n.
    """

    ebn0_db: float

    _axis = "Eb/N0 (dB)"

    def __post_init__(self) -> None:
        self._set(ebn0_db=_checks.real("ebn0_db", self.ebn0_db, -100, 100))

    def _bind(self, code: Code) -> _core.Channel:
        if code.field.characteristic != 2:
            raise ValueError(
                f"AWGN sends bits, so it needs characteristic 2, not {code.field}; use Symmetric"
            )
        if code.k == 0:
            raise ValueError("Eb/N0 has no meaning for a code with k = 0; use Symmetric")
        flips = math.erfc(math.sqrt(code.k / code.n * 10 ** (self.ebn0_db / 10))) / 2
        return _core.Channel.independent("bit", flips, 0.0)
