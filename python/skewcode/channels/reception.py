"""What comes out of a channel and goes into a decoder."""

from __future__ import annotations

from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from ..algebra import FieldArray


class _Pair(NamedTuple):
    words: FieldArray
    erasures: NDArray[np.bool_] | None


class Reception(_Pair):
    """Received words, with what the receiver knows about them. It unpacks as (words, erasures).

    Args:
        words: The hard decisions, in the shape of the sent words. Erased symbols are zero.
        erasures: A Boolean mask that broadcasts to that shape. In a simulation, a decoder always
            gets a mask of the full shape, except on a network.
        llr: The log-likelihood ratios ln P(0)/P(1). Over GF(2) they have the shape of the words.
            Over GF(2**m) they have one more axis of m bits, the least significant first.

    Examples:
        >>> reception = sc.channels.Reception(sc.GF(2)([0, 1, 1]), llr=np.array([2.0, -0.1, -3.0]))
        >>> words, erasures = reception
        >>> erasures is None, float(reception.llr[1])
        (True, -0.1)
    """

    llr: NDArray[np.floating[Any]] | None = None

    def __new__(
        cls,
        words: FieldArray,
        erasures: NDArray[np.bool_] | None = None,
        llr: NDArray[np.floating[Any]] | None = None,
    ) -> Self:
        reception = super().__new__(cls, words, erasures)
        reception.llr = llr
        return reception

    def _replace(self, /, **changes: Any) -> Self:
        return type(self)(**{**self._asdict(), "llr": self.llr, **changes})

    def __repr__(self) -> str:
        llr = "" if self.llr is None else f", llr={self.llr!r}"
        return f"Reception(words={self.words!r}, erasures={self.erasures!r}{llr})"
