import itertools
import math

import numpy as np
import pytest
import skewcode as sc
from helpers import all_vectors, each, each_field, same
from skewcode.linalg import det, inverse, kernel, rank, rref, solve


def naive_rref(matrix):
    matrix, row = matrix.copy(), 0
    for column in range(matrix.shape[1]):
        for found in row + np.flatnonzero(matrix[row:, column])[:1]:
            matrix[[row, found]] = matrix[[found, row]]
            pivot = matrix[row] / matrix[row, column]
            matrix -= matrix[:, column, None] * pivot
            matrix[row], row = pivot, row + 1
    return matrix


@each_field
@each("shape", [(1, 1, 1), (7, 3, 5), (40, 36, 50)])
def test_rref_kernel_and_solve(field, shape):
    rows, inner, columns = shape
    matrix = field.random((rows, inner), seed=1) @ field.random((inner, columns), seed=2)
    matrix[:, 1::7] = matrix[2::9] = 0
    assert same(rref(matrix), naive_rref(matrix))
    null = kernel(matrix)
    assert rank(null) == len(null) == columns - rank(matrix)
    assert not (matrix @ null.T).any()
    for side in (
        matrix @ field.random(columns, seed=3),
        matrix @ field.random((columns, 2), seed=3),
    ):
        assert same(matrix @ solve(matrix, side), side)


@each("shape", [(63, 64, 65), (200, 130, 257), (70, 300, 1000), (600, 9, 70)])
def test_packed_bits_agree_with_integers(shape):
    field, (rows, inner, columns) = sc.GF(2), shape
    a, b = field.random((rows, inner), seed=1), field.random((inner, columns), seed=2)
    assert same(a @ b, np.asarray(a, int) @ np.asarray(b, int) % 2)
    assert same(rref(a @ b), naive_rref(a @ b))


@each_field
def test_determinant_is_the_sum_over_permutations(field):
    stack, total = field.random((20, 4, 4), seed=1), field.zeros(20)
    stack[::3, 0, 0] = stack[::4, 1, :2] = 0
    for permutation in itertools.permutations(range(4)):
        term = stack[:, range(4), permutation].prod(-1)
        total += (
            -term if sum(a > b for a, b in itertools.combinations(permutation, 2)) % 2 else term
        )
    assert same(det(stack), total)
    regular = stack[total != 0]
    assert (inverse(regular) @ regular == field.identity(4)).all()


@each("q", [2, 3])
def test_the_number_of_invertible_matrices(q):
    ranks = rank(all_vectors(sc.GF(q), 9).reshape(-1, 3, 3))
    assert (ranks == 3).sum() == math.prod(q**3 - q**i for i in range(3))


def test_empty_matrices():
    field = sc.GF(5)
    assert rank(field.zeros((0, 3))) == 0
    assert same(kernel(field.zeros((0, 2))), field.identity(2))
    assert det(field.zeros((0, 0))) == 1
    assert solve(field.zeros((2, 0)), [0, 0]).shape == (0,)


def test_bad_input():
    singular = sc.GF(5)([[1, 2], [2, 4]])
    with pytest.raises(sc.NotInvertibleError, match="rank is 1, not 2"):
        inverse(singular)
    with pytest.raises(ValueError, match="no solution"):
        solve(singular, [1, 0])
    with pytest.raises(ValueError, match="must have 2 rows"):
        solve(singular, [1])
    with pytest.raises(ValueError, match="must be square"):
        det(singular[:1])
    with pytest.raises(TypeError, match="array over a field"):
        rank([[1, 2]])
