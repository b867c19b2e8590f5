"""SciPy's sparse arrays stand wherever a matrix does."""

import numpy as np
import pytest
import skewcode as sc
from helpers import each
from scipy import sparse

CHECKS = [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]]


@each("kind", ["csr_array", "csc_array", "coo_array", "lil_array", "dok_array", "csr_matrix"])
@each("dtype", [int, bool, np.uint8])
def test_sparse_matrices_make_arrays_and_codes(kind, dtype):
    checks = getattr(sparse, kind)(np.array(CHECKS, dtype))
    field = sc.GF(2)
    assert field(checks).tolist() == CHECKS
    assert sc.LinearCode(checks, field).weight_distribution() == [1, 0, 0, 0, 7, 0, 0, 0]
    hamming = sc.LinearCode.from_parity_check(checks, field)
    assert hamming.weight_distribution() == [1, 0, 0, 7, 7, 0, 0, 1]


def test_sparse_matrices_are_checked_like_dense_ones():
    with pytest.raises(ValueError, match="but one is 2"):
        sc.GF(2)(sparse.coo_array(([1, 1], ([0, 0], [0, 0]))))
    with pytest.raises(TypeError, match="astype"):
        sc.GF(2)(sparse.csr_array([[0.5]]))
    with pytest.raises(sc.TooLargeError):
        sc.GF(2)(sparse.coo_array((2**20, 2**20), dtype=np.uint8))
