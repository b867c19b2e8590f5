import math

import pytest
import skewcode as sc
from helpers import all_vectors, each

SMALL = [
    sc.SkewRing(sc.GF(3)),
    sc.SkewRing.frobenius(sc.GF(4)),
    sc.SkewRing.frobenius(sc.GF(4), delta=2),
    sc.SkewRing.frobenius(sc.GF(8), power=2),
    sc.SkewRing.frobenius(sc.GF(9)),
    sc.SkewRing.frobenius(sc.GF(16), 4),
]
LARGE = [
    sc.SkewRing.frobenius(sc.GF(2**16)),
    sc.SkewRing.frobenius(sc.GF(2**64), 2**16),
    sc.SkewRing.frobenius(sc.GF(3**39), 27, delta=5),
    sc.SkewRing.frobenius(sc.GF(65537**2)),
    sc.SkewRing(sc.GF(2**127 - 1)),
]


def monic_polynomials(ring, degree):
    return [ring([*low[::-1], 1]) for low in all_vectors(ring.base, degree).tolist()]


def awkward_polynomials(ring):
    """Central ones, powers and multiples of X have the most intricate divisors."""
    x, f = ring.x, ring.random(2, seed=1)
    yield from (
        x**6 - 1,
        x**4 - 1,
        (x**2 + 1) ** 2 * x**2,
        x * f * x * f,
        f * (x**3 - 1),
        (x - 1) ** 5,
        ring(2),
    )
    yield from (ring.random(5, seed=seed) for seed in range(3))


@each("ring", SMALL)
def test_divisors_are_those_that_a_search_finds(ring):
    for degree in range(int(math.log(1100, ring.base.order)) + 1):
        candidates = monic_polynomials(ring, degree)
        for f in awkward_polynomials(ring):
            expected = [g for g in candidates if not f.right_divmod(g)[1]]
            assert f.right_divisors(degree) == expected
            assert f.count_right_divisors(degree) == len(expected)


@each("ring", SMALL[:4])
def test_irreducible_means_no_product(ring):
    linear, quadratic = monic_polynomials(ring, 1), monic_polynomials(ring, 2)
    products = {f * g for a in linear for b in linear + quadratic for f, g in ((a, b), (b, a))}
    for f in linear + quadratic + monic_polynomials(ring, 3):
        assert f.is_irreducible() == (f not in products)
    assert not ring(1).is_irreducible()
    assert not ring(0).is_irreducible()


@each("ring", SMALL + LARGE)
def test_factorisation(ring):
    for f in [*awkward_polynomials(ring), ring.x**16 - 1, ring.random(20, seed=1)]:
        factors = f.factor()
        assert math.prod(factors, start=ring(1)) == f.monic()
        assert all(g.is_irreducible() and g == g.monic() for g in factors)


def test_divisors_of_the_central_polynomial_are_subspaces():
    f = sc.SkewRing.frobenius(sc.GF(2**16)).x ** 16 - 1
    assert f.count_right_divisors(8) == math.prod(2**16 - 2**i for i in range(8)) // math.prod(
        2**8 - 2**i for i in range(8)
    )
    assert len(f.roots()) == 2**16 - 1
    with pytest.raises(sc.TooLargeError, match="count_right_divisors"):
        f.right_divisors(8)


def test_divisors_from_several_central_primes():
    """X¹⁴ − 1 is the product of three central primes, of degrees 1, 3 and 3 in X²."""
    f = sc.SkewRing.frobenius(sc.GF(4)).x ** 14 - 1
    divisors = f.right_divisors(7)
    assert len(set(divisors)) == 3 * (9 * 9 + 2)
    assert not any(f.right_divmod(g)[1] for g in divisors)


def test_zero_has_no_factorisation():
    with pytest.raises(ValueError, match="zero polynomial"):
        SMALL[1](0).factor()


@each(
    ("ring", "degree"),
    [
        (sc.SkewRing(sc.GF(256)), 20_000),
        (sc.SkewRing(sc.GF(65537)), 1000),
        (sc.SkewRing.frobenius(sc.GF(2**14), 4), 500),
        (sc.SkewRing.frobenius(sc.GF(3**8), 9, delta=5), 100),
    ],
)
def test_roots_of_long_polynomials_take_no_factorisation(ring, degree, monkeypatch):
    factored, factor = [], type(ring.base)._factor
    monkeypatch.setattr(
        type(ring.base), "_factor", lambda field, f: factored.append(len(f)) or factor(field, f)
    )
    f = ring.random(degree, seed=1) * ring.minimal_polynomial([0, 3, 7, 11])
    elements = ring.base.elements
    assert f.roots().tolist() == elements[f.evaluate(elements) == 0].tolist()
    assert {0, 3, 7, 11} <= set(f.roots().tolist())
    assert max(factored, default=0) < 20
