import pickle

import numpy as np
import pytest
import skewcode as sc
from helpers import ORDERS, each, each_record, same

quotient = sc.FiniteRing.quotient
F2V, F2U = quotient(2, [0, 1, 1], "v"), quotient(2, [0, 0, 1], "u")
OVER_FIELDS = [
    *(sc.SkewRing.frobenius(sc.GF(order)) for order in ORDERS),
    sc.SkewRing(sc.GF(2**8)),
    sc.SkewRing.frobenius(sc.GF(2**6), 4, delta=9),
    sc.SkewRing.frobenius(sc.GF(3**5), power=-2, delta=100),
]
OVER_RINGS = [
    sc.SkewRing(ring, theta, delta)
    for ring in (F2V, F2U, quotient(4), quotient(4, [0, 0, 1]), quotient(9, [1, 0, 0, 1]))
    for theta in ring.endomorphisms()[:4]
    for delta in dict.fromkeys([ring.derivations(theta)[0], ring.derivations(theta)[-1]])
]


def naive_product(f, g):
    ring, multiple = f.ring, g.coefficients
    total = ring.base.zeros(f.degree + g.degree + 1)
    for coefficient in f.coefficients:
        total[: len(multiple)] += coefficient * multiple
        multiple = np.concatenate([[0], ring.theta(multiple)]) + np.append(ring.delta(multiple), 0)
    return ring(total)


@each_record("sage_polynomials")
def test_agrees_with_sage(record):
    ring = sc.SkewRing.frobenius(sc.GF(*record["field"]), power=record["steps"])
    f, g = ring(record["f"]), ring(record["g"])
    results = {name: [getattr(f, name)(g)] for name in ("gcrd", "gcld", "lclm", "lcrm")}
    results.update(product=[f * g], right_divmod=f.right_divmod(g), left_divmod=f.left_divmod(g))
    results["operator_evaluate"] = [ring(f.operator_evaluate(g.coefficients))]
    assert {name: [h.coefficients.tolist() for h in hs] for name, hs in results.items()} == {
        name: record[name] for name in results
    }


@each("ring", OVER_FIELDS + OVER_RINGS)
def test_products_and_division(ring):
    f, g, h = ring.random(75, seed=1), ring.random(6, seed=2, monic=True), ring.random(5, seed=3)
    assert f * h == naive_product(f, h)
    assert (f * g) * h == f * (g * h)
    assert (f - g) * h + g * h == f * h
    assert h**3 == h * h * h
    assert (f * g + h).right_divmod(g) == (f, h)
    assert h.right_divmod(g) == (0, h)
    if ring.theta.is_injective:
        assert (g * f + h).left_divmod(g) == (f, h)
        assert sum(ring.x**i * c for i, c in enumerate(h.right_coefficients)) == h
    else:
        with pytest.raises(sc.NotInvertibleError, match="is not injective"):
            f.left_divmod(g)


@each(
    ("order", "degrees"),
    [
        (2**16, (5000, 4500)),
        (2**7, (9000, 2100)),
        (2**33, (2100, 4400)),
        (3**5, (700, 1100)),
        (3**13, (200, 130)),
    ],
)
def test_long_products_are_sums_of_short_ones(order, degrees):
    ring = sc.SkewRing.frobenius(sc.GF(order))
    f, g = (ring.random(degree, seed=degree) for degree in degrees)
    total = ring.base.zeros(sum(degrees) + 1)
    frobenius = ring.base.over(ring.base.characteristic).frobenius
    for start in range(0, f.degree + 1, 50):
        piece = ring(f.coefficients[start : start + 50]) * ring(frobenius(g.coefficients, start))
        total[start : start + piece.degree + 1] += piece.coefficients
    assert f * g == ring(total)
    assert (f * g).right_divmod(g) == (f, 0)


@each("ring", OVER_FIELDS)
def test_common_divisors_and_multiples(ring):
    left, a, b, right = (ring.random(degree, seed=degree) for degree in (2, 5, 4, 3))
    f, g = left * a * right, left * b * right
    d, u, v = f.extended_gcrd(g)
    assert d == f.gcrd(g) == u * f + v * g == d.monic()
    assert f.right_divmod(d)[1] == g.right_divmod(d)[1] == d.right_divmod(right)[1] == 0
    m, u, v = f.extended_lclm(g)
    assert m == f.lclm(g) == u * f == v * g == m.monic()
    assert m.degree == f.degree + g.degree - d.degree
    d, u, v = f.extended_gcld(g)
    assert d == f.gcld(g) == f * u + g * v == d.monic()
    assert f.left_divmod(d)[1] == g.left_divmod(d)[1] == d.left_divmod(left)[1] == 0
    m, u, v = f.extended_lcrm(g)
    assert m == f.lcrm(g) == f * u == g * v == m.monic()
    assert m.degree == f.degree + g.degree - d.degree
    assert (f.gcrd(0), ring(0).gcrd(f), ring(0).gcrd(0), f.lclm(0), ring(0).lclm(f)) == (
        f.monic(),
        f.monic(),
        0,
        0,
        0,
    )


def test_examples_of_the_dissertation():
    ring = sc.SkewRing.frobenius(sc.GF(4), delta=1)
    assert ring([1, 1, 0, 1]).right_divmod(ring([2, 1])) == (ring([0, 2, 1]), 3)
    ring = sc.SkewRing(F2U, theta=0, delta=2)
    f, g = ring([3, 1, 0, 3, 1]), ring([3, 2, 1])
    assert f == ring([1, 3, 1]) * g == g * ring([3, 1, 3]) == g * ring([3, 3, 3])


def test_what_does_not_exist():
    ring = sc.SkewRing(F2V, theta=3, delta=1)
    f, g = ring([1, 0, 1]), ring([1, 2])
    for operation in (f.right_divmod, f.left_divmod, f.gcrd, f.lclm, lambda g: g.monic()):
        with pytest.raises(sc.NotInvertibleError, match=r"leading coefficient .*is not a unit"):
            operation(g)
    with pytest.raises(ZeroDivisionError, match="it is zero"):
        f.right_divmod(0)
    for unnamed in (lambda: f / g, lambda: f % g, lambda: divmod(f, g), lambda: f(1)):
        with pytest.raises(TypeError, match=r"use (right_divmod|evaluate)"):
            unnamed()
    with pytest.raises(TypeError, match="must be in"):
        f * sc.SkewRing(F2V).x
    with pytest.raises(TypeError, match="needs coefficients in a field"):
        f.factor()
    with pytest.raises(sc.TooLargeError, match="degree"):
        f**10**12


def test_constants_multiply_from_their_side():
    ring = sc.SkewRing.frobenius(sc.GF(4))
    for two in (2, np.int64(2), ring.base(2)):
        assert same((two * ring.x).coefficients, [0, 2])
        assert same((ring.x * two).coefficients, [0, 3])
        assert ring(2) == two != ring.x


def test_printing():
    f = sc.SkewRing(F2V, theta=3, delta=1)([2, 3, 0, 1])
    assert repr(f) == "<X^3 + (v + 1)*X + v in Z_2[v]/(v^2 + v)[X; θ: v -> v + 1; δ: v -> 1]>"
    assert f._repr_latex_() == r"$X^{3} + (v + 1)\,X + v$"
    assert repr(sc.SkewRing.frobenius(sc.GF(9))(0)) == "<0 in GF(3**2)[X; θ: a -> a^3]>"
    assert len(repr(sc.SkewRing(sc.GF(7)).random(10_000, seed=1))) < 200


@each("ring", [*OVER_FIELDS[-3:], OVER_FIELDS[5], OVER_RINGS[3]])
def test_pickling(ring):
    f = ring.random(4, seed=1)
    copy = pickle.loads(pickle.dumps(f))
    assert (copy * f, hash(copy), hash(copy.ring)) == (f * f, hash(f), hash(ring))


def test_ordinary_polynomials_have_the_usual_operators():
    x = sc.SkewRing(sc.GF(2)).x
    modulus = x**3 + x + 1
    assert pow(x, 2**70, modulus) == x**2
    assert pow(x, -1, modulus) == x**2 + 1
    assert divmod(x**4, modulus) == (x**4 // modulus, x**4 % modulus) == (x, x**2 + x)
    assert sc.SkewRing(sc.GF(7))([1, 2, 3])([0, 1, 2]).tolist() == [1, 6, 3]
    with pytest.raises(sc.NotInvertibleError, match="no inverse"):
        pow(x, -1, x**2)
    skew = sc.SkewRing.frobenius(sc.GF(4)).x
    with pytest.raises(TypeError, match="two sides"):
        pow(skew, 2, skew + 1)


@each(
    "ring",
    [
        sc.SkewRing(sc.GF(257)),
        sc.SkewRing.frobenius(sc.GF(2**7)),
        sc.SkewRing.frobenius(sc.GF(8), delta=1),
    ],
)
@each("degrees", [(0, 8192), (50, 20_000), (8191, 8192), (9000, 8193)])
def test_long_operands_are_taken_in_pieces(ring, degrees):
    """A product acts on points as one factor after the other."""
    f, g = (ring.random(degree, seed=degree) for degree in degrees)
    rest, points = ring.random(g.degree - 1, seed=1), ring.base.random(20, seed=2)
    inner = g.operator_evaluate(points, parameter=3)
    assert same(
        (f * g).operator_evaluate(points, parameter=3), f.operator_evaluate(inner, parameter=3)
    )
    assert (f * g + rest).right_divmod(g) == (f, rest)
