"""Linear equations modulo an integer that need not be prime."""

import numpy as np

from .storage import Array


def triangular_kernel(matrix: Array, modulus: int) -> Array:
    """Rows that generate all x with `x @ matrix` zero, as an upper triangular matrix.

    Its diagonal has divisors of the modulus, and every solution is exactly one combination in which
    row i is taken fewer than modulus / diagonal[i] times. This is Hermite's normal form of the
    matrix beside an identity, together with the multiples of the modulus.
    """
    count, width = matrix.shape
    rows = np.hstack([matrix.astype(object), np.eye(count, dtype=object)])
    kernel = []
    for column in range(width + count):
        pivot = np.zeros(width + count, object)
        pivot[column] = modulus
        for index in np.flatnonzero(rows[:, column]):
            row = rows[index].copy()
            while row[column]:
                pivot, row = row, (pivot - pivot[column] // row[column] * row) % modulus
            rows[index] = row
        if column >= width:
            kernel.append(pivot[width:])
    return np.array(kernel, object)
