"""Channels that hit single positions."""

import math
from dataclasses import KW_ONLY, dataclass

from .. import _checks, _native
from ..codes import Code
from .channel import AdditiveChannel


@dataclass(frozen=True, repr=False)
class Burst(AdditiveChannel):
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

    def _bind(self, code: Code) -> _native.Channel:
        if self.t + self.erasures > code.n:
            erasures = f" and {self.erasures} erasures" if self.erasures else ""
            raise ValueError(
                f"t = {self.t} errors{erasures} exceed the length n = {code.n} of the code"
            )
        return _native.Channel.burst(self.t, self.erasures)


@dataclass(frozen=True, repr=False)
class Symmetric(AdditiveChannel):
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
        self._set(p=p, erasures=erasures, columns=_checks.flag("columns", self.columns))

    def _bind(self, code: Code) -> _native.Channel:
        return _native.Channel.independent(
            "column" if self.columns else "symbol", self.p, self.erasures
        )


@dataclass(frozen=True, repr=False)
class Erasure(AdditiveChannel):
    """Each position is erased with probability p."""

    p: float

    _axis = "erasure probability p"

    def __post_init__(self) -> None:
        self._set(p=_checks.real("p", self.p, 0, 1))

    def _bind(self, code: Code) -> _native.Channel:
        return _native.Channel.independent("column", 0.0, self.p)


@dataclass(frozen=True, repr=False)
class AWGN(AdditiveChannel):
    """The bits of the symbols are sent by BPSK through Gaussian noise, and decided one by one.

    So each bit flips with probability Q(√(2·R·Eb/N0)), where R = k/n.
    """

    ebn0_db: float

    _axis = "Eb/N0 (dB)"

    def __post_init__(self) -> None:
        self._set(ebn0_db=_checks.real("ebn0_db", self.ebn0_db, -100, 100))

    def _bind(self, code: Code) -> _native.Channel:
        if code.field.characteristic != 2:
            raise ValueError(
                f"AWGN sends bits, so it needs characteristic 2, not {code.field}; use Symmetric"
            )
        if code.k == 0:
            raise ValueError("Eb/N0 has no meaning for a code with k = 0; use Symmetric")
        flips = math.erfc(math.sqrt(code.k / code.n * 10 ** (self.ebn0_db / 10))) / 2
        return _native.Channel.independent("bit", flips, 0.0)
