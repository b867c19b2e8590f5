"""Channels that flip the bits of the symbols independently of each other."""

import math
from abc import abstractmethod
from dataclasses import dataclass

from .. import _checks, _native
from ..codes import Code
from .base import AdditiveChannel


class _BitFlips(AdditiveChannel):
    @abstractmethod
    def _flip_probability(self, code: Code) -> float: ...

    @property
    def _hits_single_rows(self) -> bool:
        return True

    def _noise(self, code: Code) -> _native.Channel:
        if code.field.characteristic != 2:
            raise ValueError(
                f"{type(self).__name__} sends bits, so it needs characteristic 2, "
                f"not {code.field}; use Symmetric"
            )
        flips = self._flip_probability(code)
        return _native.Channel.independent(unit="bit", errors=flips, erasures=0.0)


@dataclass(frozen=True, repr=False)
class BSC(_BitFlips):
    """The binary symmetric channel. A symbol of GF(2**m) is sent as its m bits.

    Args:
        p: The probability that a bit flips.

    Examples:
        >>> stats = sc.simulate(sc.BCH(7, 4), sc.channels.BSC(0.05))
        >>> round(stats.fer, 2), round(stats.ber, 2)
        (0.04, 0.02)
    """

    p: float

    zero_suffices = True
    _axis = "bit error probability p"

    def __post_init__(self) -> None:
        self._set(p=_checks.real("p", self.p, 0, 1))

    def _flip_probability(self, code: Code) -> float:
        return self.p


@dataclass(frozen=True, repr=False)
class AWGN(_BitFlips):
    """BPSK through Gaussian noise, with a hard decision on each bit of the symbols.

    So each bit flips with probability Q(√(2·R·Eb/N0)), where R = k/n.

    Args:
        ebn0_db: The energy of a message bit over the noise density, Eb/N0, in decibels.
    """

    ebn0_db: float

    zero_suffices = True
    _axis = "Eb/N0 (dB)"

    def __post_init__(self) -> None:
        self._set(ebn0_db=_checks.real("ebn0_db", self.ebn0_db, -100, 100))

    def _flip_probability(self, code: Code) -> float:
        if code.k == 0:
            raise ValueError("Eb/N0 has no meaning for a code with k = 0; use Symmetric")
        return math.erfc(math.sqrt(code.k / code.n * 10 ** (self.ebn0_db / 10))) / 2
