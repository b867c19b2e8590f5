"""What all channels have, and what those share that add an error to a word."""

import dataclasses
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _checks, _native
from .._keys import stream_key
from ..algebra import FieldArray
from ..algebra.storage import Elements, raw
from ..codes import Code
from ..codes.internal import read_batch, row_count
from .trial import Trial

Key = tuple[int, ...]


class Reception(NamedTuple):
    """What comes out of a channel, as `decode` takes it. Erased symbols are zero."""

    words: FieldArray
    erasures: NDArray[np.bool_]


@dataclass(frozen=True, repr=False)
class Channel(ABC):
    """The base of all channels. The first parameter is the one that a curve is drawn over."""

    #: What the first parameter is, as the label of an axis.
    _axis: ClassVar[str]
    #: What the rate of a simulation is.
    _outcome: ClassVar[str] = "word error rate"
    #: The method of the code that a trial tests.
    _decoder: ClassVar[str] = "decode"

    @abstractmethod
    def _experiment(self, code: object, full_chain: bool) -> _native.Experiment:
        """The trials of a code on this channel, if the two suit each other."""

    @abstractmethod
    def _replay(self, code: object, key: Key, number: int) -> Trial: ...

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


@dataclass(frozen=True, repr=False)
class AdditiveChannel(Channel):
    """A channel that adds an error to a word, and may erase positions."""

    @abstractmethod
    def _bind(self, code: Code) -> _native.Channel:
        """The channel as the core takes it, if it suits the code."""

    def _experiment(self, code: object, full_chain: bool) -> _native.Experiment:
        code = _check_code(code)
        channel = self._bind(code)
        generator = raw(code.generator_matrix._data) if full_chain else None
        return _native.Experiment.transmission(code._decoder, channel, generator)

    def _replay(self, code: object, key: Key, number: int) -> Trial:
        code = _check_code(code)
        error, erasures = self._transmit(code, code.field.zeros(code.word_shape), key, number)
        return Trial(
            code.field.zeros(code.message_shape), error, erasures, code.decode(error, erasures)
        )

    def apply(self, code: Code, words: Elements, *, seed: int | None = None) -> Reception:
        """Sends a word or a batch of them. The code gives the field, the shape and the rate."""
        return self._transmit(_check_code(code), words, stream_key(seed, "channel", repr(self)), 0)

    def _transmit(self, code: Code, words: Elements, key: Key, first: int) -> Reception:
        received, shape = read_batch(code, words, code.word_shape, "words").copy(), code.word_shape
        size = row_count(code), code.n
        flags = self._bind(code).apply(
            code.field._arithmetic, size, key, first, raw(received._data)
        )
        mask = flags.view(bool).reshape(
            received.shape[: -len(shape)] + (1,) * (len(shape) - 1) + shape[-1:]
        )
        return Reception(received, np.broadcast_to(mask, received.shape).copy())


def _check_code(code: object) -> Code:
    return _checks.instance("code", code, Code, "a code such as ReedSolomon(255, 223)")
