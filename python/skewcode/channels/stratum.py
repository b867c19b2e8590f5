"""A channel on the condition that the weight of its error lies in a range."""

from dataclasses import dataclass

from .. import _native
from ..codes import Code
from .base import AdditiveChannel, Weights


@dataclass(frozen=True, repr=False, eq=False)
class Stratum(AdditiveChannel):
    """The noise of a memoryless or a Gilbert–Elliott channel, given its weight.

    The weight counts the symbols that are wrong. With ratios it counts bits, and if the channel
    erases or hits whole columns, it counts the columns that are wrong or erased.
    """

    channel: AdditiveChannel
    weights: Weights

    zero_suffices = True

    @property
    def _makes_errors(self) -> bool:
        return self.channel._makes_errors

    @property
    def _erases(self) -> bool:
        return self.channel._erases

    @property
    def _gives_llr(self) -> bool:
        return self.channel._gives_llr

    def _noise(self, code: Code) -> _native.Channel:
        return self.channel._noise_with(code, self.weights)

    def __repr__(self) -> str:
        least, count = self.weights["least"], len(self.weights["cumulative"])
        return f"{self.channel!r} at the weights from {least} to {least + count - 1}"
