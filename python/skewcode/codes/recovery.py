"""Linear maps from the symbols of a codeword that are left to those that are lost."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from .. import _checks
from ..algebra import FieldArray
from ..algebra.internal import eliminate, native_field, raw, stored, wrap
from ..algebra.storage import Array
from ..algebra.systematic import Systematic
from .positions import other_positions


class Recovery(ABC):
    """The map for one set of lost positions."""

    @abstractmethod
    def of_shards(self, shards: FieldArray) -> FieldArray:
        """The lost rows of a matrix with a row for each position, up to the last that is needed."""


class MatrixRecovery(Recovery):
    """The map of a matrix with a row for each lost position and a column for each of `sources`."""

    def __init__(self, factors: FieldArray, sources: Array) -> None:
        self._factors = raw(factors.copy())
        self._count = len(factors)
        self._sources = sources.tolist()

    def of_shards(self, shards: FieldArray) -> FieldArray:
        data = stored(shards)
        _checks.size("the shards", self._count * data[:1].nbytes)
        if not (self._factors.size and data.size):
            return wrap(shards.field, np.zeros((self._count, data.shape[1]), data.dtype))
        target = np.empty((self._count, data.shape[1]), data.dtype)
        native_field(shards.field).combine_shards(
            self._factors,
            raw(data),
            sources=self._sources,
            size=target[0].nbytes,
            target=raw(target),
        )
        return wrap(shards.field, target)


def by_elimination(form: Systematic, lost: Array) -> Recovery:
    """The map for any code, with its information first. It reads no more than k other shards.

    Raises:
        ValueError: If the other shards do not determine the lost ones.
    """
    k, redundancy = form.parities.shape
    if np.array_equal(lost, k + np.arange(redundancy)):
        return MatrixRecovery(form.parities.T, np.arange(k))
    checks: Any = np.hstack([form.parities.T, -form.parities.field.identity(redundancy)])
    # The parities come first among the others, so that as few of them are read as can be.
    others = other_positions(lost, k + redundancy)[::-1]
    reduced, pivots = eliminate(checks[:, np.concatenate([lost, others])])
    if not pivots[: len(lost)].all():
        raise ValueError(
            f"the other shards do not determine the {len(lost)} that are lost: a codeword that is "
            "not zero is zero in all of them"
        )
    factors = -reduced[: len(lost), len(lost) :]
    is_read = factors.any(0)
    return MatrixRecovery(factors[:, is_read], others[is_read])
