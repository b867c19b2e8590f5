import itertools
import pickle

import numpy as np
import pytest
import skewcode as sc
from helpers import each, same

quotient = sc.FiniteRing.quotient
#: F2[x, y]/(x, y)², which no single element generates.
PLANE = sc.FiniteRing(
    2, [np.eye(3, dtype=int), [[0, 1, 0], [0] * 3, [0] * 3], [[0, 0, 1], [0] * 3, [0] * 3]], "xy"
)
SMALL = [
    quotient(2, [0, 1, 1], "v"),
    quotient(2, [0, 0, 1], "u"),
    quotient(2, [1, 1, 1]),
    quotient(4),
    quotient(6, [0, 5, 1]),
    quotient(4, [0, 0, 1], "u"),
    quotient(4, [1, 1, 1]),
    quotient(3, [0, 0, 0, 1]),
    PLANE,
]


@each(
    ("c", "modulus"),
    [
        (4, [3, 1, 2, 1]),
        (6, [1, 0, 1]),
        (9, [2, 0, 0, 0, 1, 1]),
        (2, [1, *[0] * 31, 1]),
        (2**32, [0, 1]),
        (65535, [7, 9, 1]),
    ],
)
def test_quotients_are_polynomial_arithmetic(c, modulus):
    ring, rank = quotient(c, modulus), len(modulus) - 1
    a, b = ring.random((2, 30), seed=1)
    for x, y, difference, product in zip(*(v.tolist() for v in (a, b, a - b, a * b)), strict=True):
        f, g = (np.array([z // c**i % c for i in range(rank)], object) for z in (x, y))
        h = np.convolve(f, g)
        for top in reversed(range(rank, len(h))):
            h[top - rank : top + 1] -= h[top] * np.array(modulus, object)
        assert [difference, product] == [
            sum(z[i] % c * c**i for i in range(rank)) for z in (f - g, h)
        ]
    assert (a[a.is_unit()] * a[a.is_unit()] ** -1 == 1).all()


@each("ring", SMALL)
def test_units(ring):
    elements = ring.elements
    assert same(elements.is_unit(), (elements[:, None] * elements == 1).any(1))
    with pytest.raises(sc.NotInvertibleError, match="no inverse"):
        1 / elements[~elements.is_unit()][-1]


def additive_maps(ring, image_of_one):
    """Each additive map with this image of 1, as the table of its values."""
    c = ring.characteristic
    digits = ring(np.arange(ring.order)[:, None] // c ** np.arange(ring.rank) % c)
    for images in itertools.product(range(ring.order), repeat=ring.rank - 1):
        yield digits @ [image_of_one, *images]


@each("ring", SMALL)
def test_maps_are_those_that_brute_force_finds(ring):
    a, products = ring.elements, np.asarray(ring.elements[:, None] * ring.elements)
    expected = [f.tolist() for f in additive_maps(ring, 1) if same(f[products], f[:, None] * f)]
    assert sorted(theta(a).tolist() for theta in ring.endomorphisms()) == sorted(expected)
    candidates = list(additive_maps(ring, 0))
    for theta in ring.endomorphisms()[:5]:
        assert theta.is_injective == (len(set(theta(a).tolist())) == ring.order)
        assert not theta.is_injective or same(theta.inverse()(theta(a)), a)
        expected = [
            f.tolist()
            for f in candidates
            if same(f[products], f[:, None] * a + theta(a)[:, None] * f)
        ]
        assert sorted(delta(a).tolist() for delta in ring.derivations(theta)) == sorted(expected)
        inner = (a[:, None] * (a - theta(a))).tolist()
        assert all(
            delta.is_inner == (delta(a).tolist() in inner) for delta in ring.derivations(theta)
        )


def test_the_maps_of_the_dissertations_rings():
    counts = [
        sum(len(ring.derivations(theta)) for theta in ring.endomorphisms()) for ring in SMALL[:3]
    ]
    assert counts == [9, 6, 5]
    assert [delta.is_inner for delta in SMALL[1].derivations()] == [True, False, False, False]


def test_maps_of_fields_agree_with_those_of_the_same_ring():
    field, ring = sc.GF(8), quotient(2, [1, 1, 0, 1])
    assert {theta.images for theta in field.endomorphisms()} == {
        theta.images for theta in ring.endomorphisms()
    }
    for image in (2, 4, 6):
        assert {d.images for d in field.derivations(image)} == {
            d.images for d in ring.derivations(image)
        }


def test_printing_and_pickling():
    assert [repr(ring) for ring in (SMALL[3], SMALL[6], PLANE)] == [
        "Z_4",
        "Z_4[x]/(x^2 + x + 1)",
        "Z_2<1, x, y>",
    ]
    for ring in SMALL:
        for value in (ring, ring.endomorphisms()[-1], ring.derivations()[-1]):
            copy = pickle.loads(pickle.dumps(value))
            assert (copy, hash(copy), repr(copy)) == (value, hash(value), repr(value))


@each(
    ("make", "cause"),
    [
        (lambda: quotient(4, [1, 2]), "monic"),
        (lambda: quotient(4, [5, 1]), "from 0 to 3, but one is 5"),
        (lambda: quotient(2, [1] * 34), r"at most 2\*\*32"),
        (lambda: sc.FiniteRing(2, [[[1, 0], [0, 0]], [[0, 0], [0, 1]]]), "must be 1"),
        (lambda: sc.FiniteRing(2, [[[1, 0], [0, 1]], [[1, 1], [0, 1]]]), "commutative"),
        (
            lambda: sc.FiniteRing(
                2,
                [
                    np.eye(3, dtype=int),
                    [[0, 1, 0], [0] * 3, [1, 0, 0]],
                    [[0, 0, 1], [1, 0, 0], [0] * 3],
                ],
            ),
            "associative",
        ),
        (lambda: sc.SkewRing(SMALL[1], theta=1), "u -> 1 is no endomorphism"),
        (lambda: sc.SkewRing(SMALL[0], delta=1), "v -> 1 is no θ-derivation"),
        (lambda: sc.SkewRing(PLANE, theta=2), "image of each of x, y"),
        (lambda: sc.SkewRing(sc.GF(8), theta=3), "x -> 3 is no endomorphism"),
        (lambda: sc.SkewRing(sc.GF(8), delta=1), "x -> 1 is no derivation"),
        (lambda: sc.SkewRing(SMALL[0], 3, SMALL[0].derivations()[0]), "is a derivation for"),
        (lambda: quotient(2, [0] * 30 + [1]).endomorphisms(), "means trying more than"),
    ],
)
def test_bad_input(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()
