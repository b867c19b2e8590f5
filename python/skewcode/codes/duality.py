"""The automorphism σ of the form Σ xᵢ·σ(yᵢ)."""

from functools import lru_cache
from typing import Any

import numpy as np

from ..algebra import Endomorphism
from ..algebra.internal import additive_basis, identity_map
from ..algebra.ring import Ring

#: False for the Euclidean form, True for the only automorphism of order 2, or σ itself.
Hermitian = bool | Endomorphism


def _undoes_itself(sigma: Endomorphism) -> bool:
    return tuple(sigma(sigma.images).tolist()) == additive_basis(sigma.ring)


@lru_cache(maxsize=64)
def _of_order_two(ring: Ring[Any]) -> Endomorphism:
    found = [sigma for sigma in ring.endomorphisms()[1:] if _undoes_itself(sigma)]
    if not found:
        raise ValueError(f"{ring} has no automorphism of order 2, and so no Hermitian form")
    if len(found) > 1:
        raise ValueError(
            f"{ring} has {len(found)} automorphisms of order 2; in place of hermitian=True, "
            "give the one you mean from endomorphisms()"
        )
    return found[0]


def involution(ring: Ring[Any], hermitian: Hermitian) -> Endomorphism:
    """Reads a user's choice of the form."""
    if isinstance(hermitian, bool | np.bool_):
        return _of_order_two(ring) if hermitian else identity_map(ring)
    if not isinstance(hermitian, Endomorphism):
        raise TypeError(f"hermitian must be True, False or an automorphism, not {hermitian!r}")
    if hermitian.ring != ring or not _undoes_itself(hermitian):
        raise ValueError(
            f"σ must be an automorphism of {ring} that undoes itself, not {hermitian!r}"
        )
    return hermitian
