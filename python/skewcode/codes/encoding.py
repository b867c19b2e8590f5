"""Reading messages off codewords, also where all that is known of an encoder is how to call it."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from ..algebra import FieldArray
from ..algebra.internal import frozen, row_reduce, view
from ..algebra.ring import Ring
from ..algebra.systematic import Systematic, columns

#: An encoder counts as linear if it agrees with its matrix on so many random messages.
_PROBES = 32


def checked_output(
    ring: Ring[Any],
    values: object,
    shape: tuple[int | None, ...],
    source: str,
    expected: str = "an array",
) -> FieldArray:
    """What a user's code, channel or decoder has returned, if it is symbols in the right shape.

    Args:
        ring: The ring of the symbols.
        values: What was returned.
        shape: The shape that it must have. An axis of length None may have any.
        source: The call that has returned it, for messages.
        expected: What that call may return, for messages.
    """
    is_several_results = isinstance(values, tuple) and len(set(map(type, values))) > 1
    if is_several_results or not (isinstance(values, Iterable) or hasattr(values, "__array__")):
        raise TypeError(f"{source} must return {expected}, not {reprlib.repr(values)}")
    array: FieldArray = view(ring, values, f"the symbols that {source} returns")
    lengths = zip(shape, array.shape, strict=False)
    if array.ndim != len(shape) or any(wanted not in (None, found) for wanted, found in lengths):
        raise ValueError(
            f"{source} was given a batch of {shape[0]}, so it must return the shape {shape}, "
            f"not {array.shape}"
        )
    return array


def probe_messages(ring: Ring[Any], shape: tuple[int, ...]) -> FieldArray:
    """The messages on which a user's encoder is tried: zero, and the same random ones each time."""
    messages: FieldArray = ring.random((_PROBES + 1, *shape), seed=0)
    messages[0] = 0
    return messages


class LinearInverse:
    """Undoes the product with a generator matrix, from the symbols at an information set."""

    def __init__(self, generator: FieldArray, systematic: Systematic) -> None:
        k = len(generator)
        self.positions = systematic.information
        system: Any = np.hstack([columns(generator, self.positions), generator.ring.identity(k)])
        #: The matrix that takes the symbols at those positions to the message.
        self.matrix = row_reduce(system)[0][:, k:].copy()

    def __call__(self, words: FieldArray) -> FieldArray:
        """The message of each word."""
        messages: FieldArray = columns(words, self.positions) @ self.matrix
        return messages


class ProbedEncoder:
    """The matrix and the inverse of a user's encoder, found by encoding the unit vectors.

    Words and messages of several rows count as one long row.

    Raises:
        ValueError: If the encoder turns out not to be linear, or not to be injective.
    """

    def __init__(
        self,
        encode: Callable[[FieldArray], FieldArray],
        ring: Ring[Any],
        message_shape: tuple[int, ...],
        name: str,
    ) -> None:
        self._message_shape = message_shape
        size = math.prod(message_shape)
        probes = probe_messages(ring, message_shape)
        images = encode(probes).reshape(len(probes), -1)
        units = ring.identity(size).reshape(size, *message_shape)
        self.matrix = frozen(encode(units).reshape(size, images.shape[1]).copy())
        if (probes.reshape(len(probes), size) @ self.matrix != images).any():
            raise ValueError(
                f"{name}.encode is not linear, so it has no generator matrix, and messages cannot "
                f"be read off codewords unless {name} defines unencode(words)"
            )
        systematic = Systematic.of_span(self.matrix)
        if len(systematic.information) < size:
            raise ValueError(
                f"{name}.encode gives the same word for different messages: its matrix has the "
                f"rank {len(systematic.information)}, not {size}"
            )
        self._inverse = LinearInverse(self.matrix, systematic)

    def unencode(self, words: FieldArray) -> FieldArray:
        """The message of each word."""
        batch = words.shape[: -len(self._message_shape)]
        messages = self._inverse(words.reshape(*batch, self.matrix.shape[1]))
        return messages.reshape(*batch, *self._message_shape)
