"""The bases of the families whose construction gives them a distance and a decoder."""

from __future__ import annotations

from abc import abstractmethod
from functools import cached_property

from .. import _native
from ..algebra import FieldArray
from ..algebra.storage import Array
from ..algebra.systematic import columns
from .lineage import Ancestor, Lineage
from .linear import LinearCode
from .value import library_value


class DesignedCode(LinearCode):
    """A code with a designed distance, and a decoder in the core that reaches half of it."""

    @property
    @abstractmethod
    def designed_distance(self) -> int:
        """The lower bound on the minimum distance that the decoder makes use of."""

    @abstractmethod
    def _make_decoder(self, rows: int = 1) -> _native.Decoder:
        """The decoder for words of so many rows."""

    @abstractmethod
    def _joint_radius(self, rows: int) -> int:
        """The largest weight that it aims at."""

    def _radius(self, rows: int) -> int:
        return self.radius

    def _make_erasure_decoder(self, rows: int) -> None:
        return None

    @property
    def _distance_floor(self) -> int:
        return self.designed_distance

    @property
    def _information_positions(self) -> Array | None:
        return None

    def _known_lineage(self) -> Lineage[LinearCode]:
        return Lineage(Ancestor(library_value(self)))


class SystematicCode(DesignedCode):
    """A code that is known by its checks, and encoded without its generator matrix."""

    @property
    def k(self) -> int:
        """The true dimension."""
        return len(self._systematic.information)

    @cached_property
    def generator_matrix(self) -> FieldArray:
        """The k × n matrix by which `encode` multiplies."""
        return self._systematic.matrix()

    @property
    def _information_positions(self) -> Array | None:
        return self._systematic.information

    def _encode(self, messages: FieldArray) -> FieldArray:
        return self._systematic.encode(messages)

    def _unencode(self, words: FieldArray) -> FieldArray:
        return columns(words, self._systematic.information)
