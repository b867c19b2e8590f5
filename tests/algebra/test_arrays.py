import contextlib
import copy
import inspect
import operator

import numpy as np
import pytest
import scipy.sparse
import skewcode as sc
from helpers import each, same
from skewcode.algebra.arrays import NUMPY_FUNCTIONS

F = sc.GF(2**4)
each_width = each("field", [sc.GF(order) for order in (7, 2**9, 3**12, 2**40, 3**50)])


@each(
    ("order", "dtype"),
    [(2, "u1"), (256, "u1"), (257, "u2"), (2**17, "u4"), (2**64, "u8"), (2**65, "O")],
)
def test_integers_have_the_smallest_type(order, dtype):
    integers = np.asarray(sc.GF(order)([0, order - 1]))
    assert integers.dtype == dtype
    assert integers.tolist() == [0, order - 1]


@each(
    "values",
    [
        (1, 0, 3),
        b"\1\0\3",
        bytearray([1, 0, 3]),
        [np.int8(1), False, F(3)],
        np.array([1, 0, 3], ">i4"),
        np.array([3, 9, 0, 9, 1])[::-2],
        np.array([1, 0, 3], object),
        np.broadcast_to([1, 0, 3], (3,)),
    ],
)
def test_ways_to_give_elements(values):
    assert F(values).tolist() == [1, 0, 3]
    assert (F([1, 1, 1]) * values).tolist() == [1, 0, 3]


@each(
    ("values", "cause"),
    [
        ([1, 16], "from 0 to 15, but one is 16"),
        ([-1, 2**63], "one is -1"),
        (np.array([256], np.uint16), "one is 256"),
        (2**200, "but one is 16069"),
        ([1, 2.0], r"not float \(2.0\)"),
        (np.ones(2), "astype"),
        ("12", "not str"),
        (None, "not NoneType"),
        ([[1], [1, 2]], "same length"),
        ([F([1]), F([1, 2])], "same length"),
        ([sc.GF(4)(1)], r"not in GF\(2\*\*2\)"),
        (sc.GF(16, 0x19)([1]), "modulus=0x19"),
        (np.ma.array([1, 2], mask=[0, 1]), "masked"),
    ],
)
def test_what_is_no_element(values, cause):
    target = F.zeros(2)
    for use in (F, lambda x: target + x, lambda x: target.__setitem__(..., x)):
        with pytest.raises((TypeError, ValueError), match=cause):
            use(values)
    assert not target.any()


def test_galois_arrays():
    """The attributes are those of galois's classes, which take too long to install and compile."""

    def galois_array(modulus):
        meta = type("Meta", (type,), {"order": 16, "irreducible_poly": modulus, "name": "GF(2^4)"})
        return np.array([[1, 2], [3, 7]], np.uint8).view(meta("Array", (np.ndarray,), {}))

    assert same(F(galois_array(0x13)) * galois_array(0x13), [[1, 4], [5, 6]])
    assert sc.linalg.inverse(galois_array(0x19)).field == sc.GF(16, 0x19)
    assert sc.LinearCode(galois_array(0x13)).field == F
    for wrong in (galois_array(0x19), list(galois_array(0x19))):
        with pytest.raises(TypeError, match="modulus=0x19"):
            F(wrong)


@each_width
def test_broadcasting_and_indexing(field):
    a, b = field.random((4, 1, 3), seed=1), field.random((2, 1), seed=2, nonzero=True)
    quotients = a / b
    assert quotients.shape == (4, 2, 3)
    assert all(quotients[i, j, k] * b[j, 0] == a[i, 0, k] for i, j, k in np.ndindex(4, 2, 3))
    assert same(quotients.T[::-1, 0] - 1, (quotients - 1).T[::-1, 0])
    assert (a[:0] * b).shape == (0, 2, 3)
    assert same(np.arange(3) * a, a * [0, 1, 2])
    assert {a[0, 0, 0]: "found"}[int(a[0, 0, 0])] == "found"


@each_width
def test_matrix_products_follow_numpy(field):
    for left, right in [
        ((3,), (3,)),
        ((2, 3), (3,)),
        ((3,), (3, 4)),
        ((5, 2, 3), (3, 4)),
        ((2, 1, 2, 3), (4, 3, 2)),
        ((3,), (2, 3, 4)),
        ((2, 0), (0, 3)),
        ((300, 6), (6, 3)),
    ]:
        a, b = field.random(left, seed=1), field.random(right, seed=2)
        rows, columns = a if a.ndim > 1 else a[None], b if b.ndim > 1 else b[:, None]
        assert (a @ b).shape == (np.ones(left) @ np.ones(right)).shape
        assert same((a @ b).ravel(), (rows[..., None] * columns[..., None, :, :]).sum(-2).ravel())
    with pytest.raises(ValueError, match=r"shapes \(2, 3\) and \(2, 3\)"):
        field.ones((2, 3)) @ field.ones((2, 3))


@each_width
def test_arrays_own_their_elements(field):
    source = np.array([1, 2], field.dtype)
    a = field(source)
    element, duplicate = a[0], copy.copy(a)
    source[0] = np.asarray(a)[0] = 0
    assert same(a, [1, 2])
    view = a[:1]
    view *= 3
    assert (a.tolist(), element, duplicate.tolist()) == ([3, 2], 1, [1, 2])


@each_width
def test_numpy_functions_compute_in_the_field(field):
    a = field.random((3, 3), seed=3)
    assert same(np.sum(a, axis=0), a[0] + a[1] + a[2])
    assert same(np.prod(a, 1), a[:, 0] * a[:, 1] * a[:, 2])
    assert same(np.add.reduce(a), a.sum(0))
    assert same(a[:0].prod(0, keepdims=True), [[1, 1, 1]])
    assert np.trace(a) == a[0, 0] + a[1, 1] + a[2, 2]
    assert same(np.dot(a, a), np.linalg.matrix_power(a, 2))
    assert same(np.linalg.matrix_power(a, -2) @ a, np.linalg.inv(a))
    assert same(np.outer(a[0], a[1]), a[0, :, None] * a[1])
    assert same(np.power(a, 3), np.square(a) * a)
    assert np.count_nonzero(a - a) == 0
    for move in (
        np.flip,
        np.tril,
        np.diag,
        lambda x: np.roll(x, 1, 0),
        lambda x: np.vstack([x, x]),
        lambda x: np.where(np.eye(3), x, 1),
        lambda x: np.split(x, 3)[1],
        np.unique,
    ):
        assert move(a).field == field
        assert same(move(a), move(np.asarray(a)))


@each(
    "use",
    [
        np.mean,
        np.sqrt,
        np.cumsum,
        np.sort,
        np.max,
        np.abs,
        np.fft.fft,
        np.linalg.norm,
        lambda a: a % 3,
        lambda a: a // a,
        lambda a: a < a,
        lambda a: a & a,
        lambda a: a**a,
        lambda a: 2**a,
        lambda a: a**0.5,
        lambda a: np.convolve(a, a),
        lambda a: np.add(a, a, out=np.zeros(2)),
        lambda a: np.sum(a, dtype=int),
        lambda a: np.zeros_like(a, dtype=float),
        lambda a: sc.GF(3)(1) ^ 1,
    ],
)
def test_other_numpy_functions_refuse(use):
    with pytest.raises(TypeError):
        use(F([1, 2]))


def test_nothing_is_wrapped_or_divided_by_zero():
    with pytest.raises(ValueError, match="300 does not fit"):
        np.asarray(sc.GF(2**9)([300]), np.uint8)
    for divide in (lambda: 1 / F([1, 0]), lambda: F(0) ** -1, lambda: F([1, 0]) ** [1, -1]):
        with pytest.raises(ZeroDivisionError, match="cannot divide by 0"):
            divide()


def test_numpy_functions_take_their_arrays_by_keyword():
    F = sc.GF(7)
    a = F([[1, 2], [3, 5]])
    assert np.copy(a=a).tolist() == [[1, 2], [3, 5]]
    assert np.append(arr=a[0], values=a[1]).tolist() == [1, 2, 3, 5]
    assert np.hstack(tup=[a[0], a[1]]).tolist() == [1, 2, 3, 5]
    assert np.take(a, indices=F([3, 0])).tolist() == [5, 1]
    assert np.outer(b=a[1], a=a[0]).tolist() == [[3, 5], [6, 3]]
    assert np.linalg.solve(a=a, b=F([3, 1])).tolist() == [1, 1]
    assert np.count_nonzero(a=a - 1) == 3
    assert np.sum(a=a, axis=0).tolist() == [4, 0]
    for call in (lambda: np.take(a, [0], None, a[0, :1]), lambda: np.concatenate([a], 0, a)):
        with pytest.raises(TypeError, match="keyword out"):
            call()


def test_every_numpy_function_means_the_same_by_keyword():
    a, compared = sc.GF(7)([[1, 2], [3, 5]]), 0
    for function in filter(lambda f: inspect.isfunction(inspect.unwrap(f)), NUMPY_FUNCTIONS):
        parameters = inspect.signature(function).parameters.values()
        required = [p for p in parameters if p.default is p.empty]
        if [p.kind for p in required] == [inspect.Parameter.POSITIONAL_OR_KEYWORD]:
            given = [a, a] if function.__name__.endswith("stack") else a
            assert same(function(**{required[0].name: given}), function(given)), function
            compared += 1
    assert compared > 25


@each("operation", [operator.matmul, operator.mul, operator.add, lambda a, b: a.dot(b)])
def test_arrays_of_other_packages_do_not_compute_with_the_integers(operation):
    threes = sc.GF(4)([[3, 3], [3, 3]])
    for other in scipy.sparse.csr_array, scipy.sparse.coo_matrix, np.ma.array:
        with contextlib.suppress(TypeError):
            assert isinstance(operation(other(threes.tolist()), threes), sc.FieldArray)


def test_a_sparse_array_is_made_of_the_integers_on_request():
    assert scipy.sparse.csr_array(np.asarray(sc.GF(2)([[0, 1]]))).nnz == 1
    with pytest.raises(TypeError, match="would compute with integers"):
        scipy.sparse.csr_array([[1, 1]]) @ sc.GF(2)([1, 1])
