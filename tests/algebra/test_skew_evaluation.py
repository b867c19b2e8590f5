import itertools

import numpy as np
import pytest
import skewcode as sc
from helpers import RINGS, all_vectors, each, same, skew_rings

F2V = sc.FiniteRing.quotient(2, [0, 1, 1], "v")
OVER_FIELDS = [
    sc.SkewRing(sc.GF(5)),
    sc.SkewRing.frobenius(sc.GF(8)),
    sc.SkewRing.frobenius(sc.GF(9), delta=5),
    sc.SkewRing.frobenius(sc.GF(64), 4, power=2),
    sc.SkewRing.frobenius(sc.GF(16), 4, delta=7),
]
SMALL = [
    *OVER_FIELDS,
    sc.SkewRing(F2V, 3, 1),
    sc.SkewRing(F2V, 0, 2),
    sc.SkewRing(sc.FiniteRing.quotient(4, [0, 0, 1]), 12, 2),
]
LARGE = [sc.SkewRing.frobenius(sc.GF(4**53), 4), sc.SkewRing.frobenius(sc.GF(3**39), delta=12345)]


@each("ring", SMALL + LARGE)
def test_evaluation_is_the_remainder(ring):
    f, points = ring.random(7, seed=1), ring.base.random((2, 5), seed=2)
    assert all(
        f.right_divmod(ring.x - a)[1] == value
        for a, value in zip(points.ravel(), f.evaluate(points).ravel(), strict=True)
    )
    assert same(f.coefficients @ ring.vandermonde(points[0], 8), f.evaluate(points[0]))
    assert same(ring.truncated_norms(points, 4)[3], (ring.x**3).evaluate(points))


@each("ring", SMALL + LARGE)
def test_operator_evaluation_composes(ring):
    f, g, (a, b) = ring.random(4, seed=1), ring.random(3, seed=2), ring.base.random((2, 9), seed=3)
    assert same(ring.x.operator_evaluate(b), ring.theta(b) if ring.delta.is_zero else ring.delta(b))
    assert same(ring.x.operator_evaluate(b, parameter=a), ring.theta(b) * a + ring.delta(b))
    assert same(
        (f * g).operator_evaluate(b, parameter=a),
        f.operator_evaluate(g.operator_evaluate(b, parameter=a), parameter=a),
    )
    assert same(f.coefficients @ ring.moore(b, 5), f.operator_evaluate(b))


@each("ring", SMALL)
def test_conjugacy_classes_partition_the_ring(ring):
    elements = ring.base.elements
    units, seen = elements[elements.is_unit()], []
    for a in ring.class_representatives():
        members = sorted(set(((ring.theta(units) * a + ring.delta(units)) / units).tolist()))
        assert ring.conjugacy_class(a).tolist() == members
        assert [int(b) for b in elements if ring.are_conjugate(a, b)] == members
        seen += members
    assert sorted(seen) == elements.tolist()


@each("ring", OVER_FIELDS[:3])
def test_minimal_polynomials_of_all_sets(ring):
    for size in range(5):
        for points in map(list, itertools.combinations(range(ring.base.order), size)):
            minimal = ring.minimal_polynomial(points)
            rank = sc.linalg.rank(ring.vandermonde(points))
            assert not minimal.evaluate(points).any()
            assert (minimal.degree, minimal.leading_coefficient) == (rank, 1)
            assert ring.is_p_independent(points) == (rank == size)
            assert ring.minimal_polynomial(ring.p_basis(points)) == minimal


def test_the_minimal_polynomial_of_an_intersection_is_not_the_gcrd():
    ring = sc.SkewRing.frobenius(sc.GF(4))
    assert ring.minimal_polynomial([1, 2]) == ring.minimal_polynomial([1, 3]) == ring([1, 0, 1])
    assert ring.minimal_polynomial([1]) == ring([1, 1])


@each("ring", OVER_FIELDS + LARGE)
def test_interpolation(ring):
    points = ring.base.random(12, seed=1)
    f = ring.random(len(ring.p_basis(points)) - 1, seed=2)
    assert ring.interpolate(points, f.evaluate(points)) == f
    vanishing = ring.operator_minimal_polynomial(points, parameter=2)
    assert not vanishing.operator_evaluate(points, parameter=2).any()
    assert vanishing.degree == sc.linalg.rank(ring.moore(points, parameter=2))
    values = f.operator_evaluate(points, parameter=2)
    assert ring.operator_interpolate(points, values, parameter=2) == f.right_divmod(vanishing)[1]


def test_interpolation_that_is_impossible():
    ring = sc.SkewRing.frobenius(sc.GF(4))
    with pytest.raises(ValueError, match="points are dependent"):
        ring.interpolate([1, 2, 3], [0, 0, 1])
    with pytest.raises(ValueError, match="one value each"):
        ring.interpolate([1, 2], [0])
    with pytest.raises(sc.NotInvertibleError, match="cannot divide by 2"):
        sc.SkewRing(F2V).p_basis([0, 2])


@each("ring", SMALL)
def test_roots_are_those_that_a_search_finds(ring):
    elements = ring.base.elements
    for seed in range(12):
        f = ring.random(seed % 4, seed=seed) * (ring.x - elements[seed % 3]) ** (seed % 3)
        if isinstance(ring.base, sc.GF):
            f *= ring.minimal_polynomial(ring.base.random(seed % 5, seed=seed))
        assert same(f.roots(), elements[f.evaluate(elements) == 0])


@each("ring", [*LARGE, sc.SkewRing.frobenius(sc.GF(2**64), 2**32), sc.SkewRing(sc.GF(2**127 - 1))])
def test_roots_in_large_fields(ring):
    a, b = ring.base.random(2, seed=4)
    points = (
        [a, b] if ring.theta.is_identity or ring.base.order == 2**64 else [a, ring.conjugate(a, b)]
    )
    f = ring.minimal_polynomial(points)
    roots = f.roots()
    assert set(map(int, points)) <= set(roots.tolist())
    assert not f.evaluate(roots).any()
    assert len(np.unique(roots)) == len(roots) == f.count_right_divisors(1)


@each("ring", [sc.SkewRing(sc.FiniteRing.quotient(4, [0, 1])), *skew_rings(RINGS["F2[u]"][0])])
def test_points_whose_differences_are_no_units(ring):
    """Against all polynomials of degree below 5."""
    candidates = all_vectors(ring.base, 5)
    polynomials = [ring(row) for row in candidates]
    degrees = np.array([f.degree for f in polynomials])
    is_monic = np.array([bool(f.leading_coefficient == 1) for f in polynomials])
    for points in [0, 2], [1, 3, 2], [0, 1, 2, 3]:
        values = candidates @ ring.vandermonde(points, 5)
        minimal = ring.minimal_polynomial(points)
        assert (minimal.leading_coefficient, minimal.evaluate(points).any()) == (1, False)
        assert minimal.degree == degrees[is_monic & ~values.any(1)].min()
        for wanted in ring.base.random((8, len(points)), seed=1):
            fitting = degrees[(values == wanted).all(1)]
            if len(fitting):
                f = ring.interpolate(points, wanted)
                assert (f.degree, f.evaluate(points).tolist()) == (fitting.min(), wanted.tolist())
            else:
                with pytest.raises(ValueError, match="no polynomial"):
                    ring.interpolate(points, wanted)
