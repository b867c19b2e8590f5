"""Linear algebra over finite fields, by Gauss–Jordan elimination. The product is `A @ B`.

`rref`, `rank`, `det` and `inverse` also take stacks of matrices in the last two axes.

>>> A = sc.GF(7)([[1, 2, 3], [2, 4, 5]])
>>> sc.linalg.rank(A)
2
>>> sc.linalg.kernel(A)
GF(7)([[5, 1, 0]])
"""

from typing import Any

import numpy as np

from ..errors import NotInvertibleError
from .arrays import FieldArray
from .field import field_array
from .storage import Elements

__all__ = ["det", "inverse", "kernel", "rank", "rref", "solve"]


def _matrix(values: Elements, *, stack: bool = True, square: bool = False) -> FieldArray:
    matrix = field_array(values, "the matrix")
    if matrix.ndim < 2 or (matrix.ndim > 2 and not stack):
        raise ValueError(f"a matrix has two axes, but the shape is {matrix.shape}")
    if square and matrix.shape[-1] != matrix.shape[-2]:
        raise ValueError(f"the matrix must be square, but the shape is {matrix.shape}")
    return matrix


def rref(matrix: Elements) -> FieldArray:
    """The reduced row echelon form, with its zero rows."""
    a = _matrix(matrix)
    return a.field._eliminate(a._stored)[0]


def rank(matrix: Elements) -> Any:
    """The rank: an integer, or an array of them for a stack."""
    a = _matrix(matrix)
    ranks = a.field._eliminate(a._stored)[1].sum(-1)
    return ranks if a.ndim > 2 else int(ranks)


def det(matrix: Elements) -> FieldArray:
    """The determinant."""
    a = _matrix(matrix, square=True)
    return a.field._determinants(a._stored)


def inverse(matrix: Elements) -> FieldArray:
    """The inverse. A singular matrix raises `NotInvertibleError`."""
    a = _matrix(matrix, square=True)
    size = a.shape[-1]
    identity = np.broadcast_to(a.field.identity(size)._stored, a.shape)
    reduced, pivots = a.field._eliminate(np.concatenate([a._stored, identity], axis=-1))
    if not pivots[..., :size].all():
        least = pivots[..., :size].sum(-1).min()
        raise NotInvertibleError(f"the matrix is singular: its rank is {least}, not {size}")
    return reduced[..., size:].copy()


def kernel(matrix: Elements) -> FieldArray:
    """A basis of the vectors x with `matrix @ x` zero, as rows. For the other side, transpose."""
    a = _matrix(matrix, stack=False)
    reduced, pivots = a.field._eliminate(a._stored)
    free = np.flatnonzero(~pivots)
    basis = a.field.zeros((len(free), a.shape[1]))
    basis[np.arange(len(free)), free] = 1
    basis[:, pivots] = -reduced[: pivots.sum(), free].T
    return basis


def solve(matrix: Elements, right_side: Elements) -> FieldArray:
    """An x with `matrix @ x` equal to a vector or matrix. Unknowns that are free are set to zero.

    The matrix may have any shape and rank. If there is no solution, that is a `ValueError`.
    """
    a = _matrix(matrix, stack=False)
    b = a.field._view(right_side, "the right side")
    rows, columns = a.shape
    if b.ndim not in (1, 2) or len(b) != rows:
        raise ValueError(f"the right side must have {rows} rows, but its shape is {b.shape}")
    reduced, pivots = a.field._eliminate(np.column_stack([a._stored, b._stored]))
    if pivots[columns:].any():
        raise ValueError("the system has no solution: the right side is outside the column space")
    solution = a.field.zeros((columns, len(pivots) - columns))
    solution[pivots[:columns]] = reduced[: pivots.sum(), columns:]
    return solution.reshape(columns, *b.shape[1:])
