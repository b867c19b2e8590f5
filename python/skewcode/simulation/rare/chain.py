"""The wrong symbols of a Gilbert–Elliott channel, counted by transfer matrices.

Entry (i, j) of a matrix is the probability of going from state i to state j, along with some event.
Nothing is subtracted, so a small probability keeps its precision.
"""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np

from ...algebra.storage import Array
from ...channels import GilbertElliott


class Chain:
    """The passage of the channel through symbols of some bits, in floats or in decimals."""

    def __init__(
        self, channel: GilbertElliott, bits: int, number: Callable[[float], Any] = float
    ) -> None:
        enter, leave = number(channel.p_enter), number(channel.p_leave)
        step = np.array([[1 - enter, enter], [leave, 1 - leave]])
        flips = np.array([[number(channel.p_good)], [number(channel.p_bad)]])
        self._stationary = np.array([leave, enter]) / (enter + leave)
        #: A symbol is right, or wrong. `_flips` is weighted with its number of wrong bits.
        self._right, self._wrong, self._flips = (1 - flips) * step, flips * step, flips * step
        for _ in range(bits - 1):
            passage = self._right + self._wrong
            self._flips = self._flips @ step + passage @ (flips * step)
            self._wrong = self._wrong @ step + self._right @ (flips * step)
            self._right = self._right @ ((1 - flips) * step)

    def _start(self, weights: int) -> Array:
        """A row for each weight and a column for each state, before any symbol."""
        table = np.zeros((weights, 2), self._stationary.dtype)
        table[0] = self._stationary
        return table

    @staticmethod
    def _one_more(table: Array) -> Array:
        """Raises the weights, of which the last stands for all higher ones."""
        raised = np.zeros_like(table)
        raised[1:] = table[:-1]
        raised[-1] += table[-1]
        return raised

    def weights(self, symbols: int, most: int) -> Array:
        """The probability of each number of wrong symbols. The last is that of `most` or more."""
        table = self._start(most + 1)
        for _ in range(symbols):
            table = table @ self._right + self._one_more(table) @ self._wrong
        return np.asarray(table.sum(1))

    def wrong_bits(self, is_counted: Array, rows: int, radius: int) -> Decimal:
        """The mean of the wrong bits at some positions of a row, if it is beyond the radius."""
        other_rows = np.linalg.matrix_power(self._right + self._wrong, rows - 1)
        right, wrong, flips = (m @ other_rows for m in (self._right, self._wrong, self._flips))
        table = self._start(radius + 2)
        bits = np.zeros_like(table)
        for counts in is_counted.tolist():
            raised = self._one_more(table)
            bits = bits @ right + self._one_more(bits) @ wrong + (raised @ flips if counts else 0)
            table = table @ right + raised @ wrong
        return Decimal(bits[-1].sum())

    def some_row_beyond(self, length: int, rows: int, radius: int) -> Decimal:
        """The probability that one of some interleaved rows has more wrong symbols."""
        table, beyond = self._start((radius + 1) ** rows), 0 * self._stationary[0]
        for _ in range(length * rows):
            # The row of this symbol has the first axis, which then goes to the end of the queue.
            flat = table.reshape(radius + 1, -1, 2)
            wrong = (flat.reshape(-1, 2) @ self._wrong).reshape(flat.shape)
            flat = (flat.reshape(-1, 2) @ self._right).reshape(flat.shape)
            flat[1:] += wrong[:-1]
            beyond += wrong[-1].sum()
            table = flat.transpose(1, 0, 2)
        return Decimal(beyond)
