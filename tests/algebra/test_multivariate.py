import itertools
import operator
import pickle
import random

import pytest
import skewcode as sc
import sympy
from helpers import all_vectors, each, each_field, same


def random_polynomials(ring, count, seed, terms=4, degree=3):
    draw, size = random.Random(seed), len(ring.names)
    monomials = [e for e in itertools.product(range(degree + 1), repeat=size) if sum(e) <= degree]
    return [
        ring({key: draw.randrange(1, ring.field.order) for key in draw.sample(monomials, terms)})
        for _ in range(count)
    ]


def to_sympy(f):
    return sympy.Poly.from_dict(f.terms, sympy.symbols(f.ring.names), modulus=f.ring.field.order)


def from_sympy(ring, f):
    return ring({key: int(c) % ring.field.order for key, c in f.as_dict().items()})


@each("order", ["lex", "grlex", "grevlex"])
@each("p", [2, 3, 32003])
def test_bases_and_divisions_are_those_of_sympy(p, order):
    ring = sc.MultivariateRing(sc.GF(p), "x y z", order)
    options = {"modulus": p, "order": order}
    for seed in range(8):
        given = random_polynomials(ring, 2 + seed % 2, seed, terms=3)
        expected = sympy.groebner([*map(to_sympy, given)], **options)
        ideal = ring.ideal(given)
        assert list(ideal.groebner_basis) == [from_sympy(ring, g) for g in expected.polys]
        [f] = random_polynomials(ring, 1, seed, terms=12, degree=6)
        quotients, remainder = sympy.reduced(to_sympy(f), [*map(to_sympy, given)], **options)
        ours = f.divmod(given)
        assert ours[1] == from_sympy(ring, remainder)
        assert ours[0] == [from_sympy(ring, q) for q in quotients] or not any(ours[0])
        assert (f in ideal) == expected.contains(to_sympy(f).as_expr())
        assert f * given[0] - given[1] in ideal


@each_field
def test_arithmetic_agrees_with_values(field):
    ring = sc.MultivariateRing(field, ["a", "b", "c"])
    f, g, h = random_polynomials(ring, 3, 1)
    points = field.random((5, 3), seed=1)
    x, y, z = (p.evaluate(points) for p in (f, g, h))
    assert same((f * g - h**3 + 1).evaluate(points), x * y - z**3 + 1)
    (u, v), rest = (f * f * g + h).divmod([g, h])
    assert u * g + v * h + rest == f * f * g + h
    assert pickle.loads(pickle.dumps(ring.ideal([f, g]))) == ring.ideal([g, f + g * h])


@each(("q", "names"), [(2, "a b c d e f"), (4, "x y z"), (9, "x y z"), (31, "x y"), (64, "x y")])
def test_solutions_are_those_of_brute_force(q, names):
    ring = sc.MultivariateRing(sc.GF(q), names, "lex")
    points = all_vectors(ring.field, len(ring.names))
    for seed, count in itertools.product(range(4), [0, 1, len(ring.names)]):
        equations = random_polynomials(ring, count, seed)
        zeros = points
        for f in equations:
            zeros = zeros[f.evaluate(zeros) == 0]
        assert same(ring.ideal(equations).solutions(), zeros)


def test_solutions_in_a_large_field():
    ring = sc.MultivariateRing(field := sc.GF(2**64), "x y z")
    point = field.random(3, seed=1)
    ideal = ring.ideal([f - f.evaluate(point) for f in random_polynomials(ring, 3, 2, 6, 2)])
    assert point.tolist() in ideal.solutions().tolist()
    with pytest.raises(sc.TooLargeError, match="free"):
        ring.ideal(ideal.generators[:2]).solutions()


def test_the_cyclic_roots_of_order_six():
    ring = sc.MultivariateRing(sc.GF(32003), "a b c d e f")
    x = ring.variables * 2
    runs = [list(itertools.accumulate(x[i : i + 6], operator.mul)) for i in range(6)]
    sums = [sum(column) for column in zip(*runs, strict=True)]
    assert len(ring.ideal([*sums[:5], runs[0][5] - 1]).groebner_basis) == 45


def test_mistakes():
    ring = sc.MultivariateRing(sc.GF(5), "x, y")
    x, y = ring.variables
    assert repr(2 * x * y**2 - 1) == "<2*x*y^2 + 4 in GF(5)[x, y; grevlex]>"
    lex = sc.MultivariateRing(sc.GF(5), "x y", "lex")
    assert lex(x + y**2).leading_monomial == (1, 0)
    for mistake, cause in [
        (lambda: sc.MultivariateRing(sc.GF(5), "x x"), "distinct names"),
        (lambda: sc.MultivariateRing(sc.GF(5), "x", "deglex"), "'grlex'"),
        (lambda: x + lex(y), "must be in"),
        (lambda: x.divmod([y, 0]), "divisor 1 is zero"),
        (lambda: ring({(1,): 1}), "2 exponents"),
        (lambda: x.evaluate([1, 2, 3]), "2 coordinates"),
        (lambda: x ** (2**30), "degree would be"),
        (lambda: x + 5, "from 0 to 4"),
    ]:
        with pytest.raises((ValueError, TypeError), match=cause):
            mistake()


def dense(ring, degree, seed):
    powers = itertools.product(range(degree + 1), repeat=len(ring.names))
    monomials = [monomial for monomial in powers if sum(monomial) <= degree]
    return ring(dict(zip(monomials, ring.field.random(len(monomials), seed=seed), strict=True)))


def test_three_quartics_in_lex_have_the_shape_that_bezout_gives():
    ring = sc.MultivariateRing(sc.GF(32003), "x y z", "lex")
    quartics = [dense(ring, 4, seed) for seed in range(3)]
    basis = ring.ideal(quartics).groebner_basis
    assert [g.leading_monomial for g in basis] == [(1, 0, 0), (0, 1, 0), (0, 0, 64)]
    graded = sc.MultivariateRing(ring.field, ring.names).ideal(quartics)
    assert all(g in graded for g in basis)


@each("q", [2, 3, 4, 101])
def test_the_change_of_order_agrees_with_f4_in_lex(q, monkeypatch):
    ring = sc.MultivariateRing(sc.GF(q), "x y z", "lex")
    x, y, z = ring.variables
    systems = [[dense(ring, 2, 3 * seed + i) for i in range(3)] for seed in range(15)]
    systems += [[x**2, x * y, y**3, z**2 - x, y * z], [x * y, x * z, y * z], [x, x + 1, y]]
    converted = [ring.ideal(system).groebner_basis for system in systems]
    monkeypatch.setattr("skewcode.algebra.multivariate.fglm.to_lex", lambda *_: None)
    assert converted == [ring.ideal(system).groebner_basis for system in systems]
