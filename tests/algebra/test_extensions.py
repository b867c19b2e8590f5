import pickle

import pytest
import skewcode as sc
from helpers import each, same

TOWERS = [
    (sc.GF(2**6), 4),
    (sc.GF(2**8, 0x11B), 16),
    (sc.GF(4**9), 4),
    (sc.GF(4**53), 4),
    (sc.GF(2**128), 2**64),
    (sc.GF(3**39), 27),
    (sc.GF(3**4), 3),
    (sc.GF(101**6), 101**2),
    (sc.GF(2**8, 0x11B), 256),
    (sc.GF(7), 7),
    (sc.GF((2**31 - 1) ** 4), (2**31 - 1) ** 2),
]
each_tower = each("extension", [field.over(q) for field, q in TOWERS])


@each_tower
def test_embedding_is_a_homomorphism_from_the_subfields_own_integers(extension):
    a, b = extension.base.random((2, 50), seed=1)
    embed = extension.embed
    assert same(embed(a * b + 1), embed(a) * embed(b) + 1)
    assert same(extension.restrict(embed(a)), a)
    assert extension.contains(embed(a)).all()
    assert extension.degree == 1 or extension.base == sc.GF(extension.base.order)


@each_tower
def test_frobenius_trace_and_norm(extension):
    a, q = extension.field.random(6, seed=1), extension.base.order
    conjugates = extension.field([a**q**power for power in range(extension.degree)])
    assert same(extension.frobenius(a), a**q)
    assert same(extension.frobenius(a, -1), conjugates[-1])
    assert same(extension.embed(extension.trace(a)), conjugates.sum(0))
    assert same(extension.embed(extension.norm(a)), conjugates.prod(0))


@each_tower
def test_coordinates(extension):
    field, m = extension.field, extension.degree
    other = field.over(
        extension.base.order, extension.basis[::-1] * field.random(seed=2, nonzero=True)
    )
    a = field.random((2, 3), seed=1)
    for view in (extension, pickle.loads(pickle.dumps(other))):
        coordinates = view.expand(a)
        assert coordinates.shape == (2, 3, m)
        assert same(view.embed(coordinates) @ view.basis, a)
        assert same(view.assemble(coordinates), a)
        assert same(view.trace(a[..., None] * view.dual_basis), coordinates)


@each(
    "field",
    [
        sc.GF(2**12),
        sc.GF(2**12, 0x1009),
        sc.GF(2**24, 0x100001B),
        sc.GF(2**112),
        sc.GF(3**12, 3**12 + 11),
    ],
)
def test_embeddings_commute(field):
    p, degrees = field.characteristic, [e for e in range(2, field.degree) if field.degree % e == 0]
    for low, high in ((low, high) for low in degrees for high in degrees if high % low == 0):
        through = field.over(p**high).embed(sc.GF(p**high).over(p**low).embed(p))
        assert through == field.over(p**low).embed(p)


def test_bad_input():
    field = sc.GF(64)
    with pytest.raises(
        ValueError, match=r"no subfield of order q = 16; choose from \[2, 4, 8, 64\]"
    ):
        field.over(16)
    with pytest.raises(ValueError, match="linearly dependent"):
        field.over(4, [1, 2, 3])
    with pytest.raises(ValueError, match="2 does not lie in the subfield"):
        field.over(4).restrict([1, 2])
    with pytest.raises(ValueError, match="must hold 3 coordinates"):
        field.over(4).assemble([1, 2])


def test_the_whole_field_as_a_subfield_has_the_default_modulus():
    field, default = sc.GF(16, 0x1F), sc.GF(16)
    whole, elements = field.over(16), default.elements
    images = whole.embed(elements)
    assert whole.base == default
    assert whole.embed(2).multiplicative_order() == 15
    assert same(whole.embed(elements[:, None] * elements), images[:, None] * images)
    assert same(whole.restrict(images), elements)
    assert same(whole.embed(default.over(4).embed(range(4))), field.over(4).embed(range(4)))
    assert sc.ReedSolomon(5, 3, field).field == sc.GRS(field, range(5), 3).field == field


def test_minimal_polynomials_over_a_subfield():
    binary = sc.GF(16).over(2)
    known = {0: [0, 1], 1: [1, 1], 2: [1, 1, 0, 0, 1], 6: [1, 1, 1], 8: [1, 1, 1, 1, 1]}
    assert {a: binary.minimal_polynomial(a).coefficients.tolist() for a in known} == known
    extension = sc.GF(3**6).over(9)
    for a in extension.field.random(10, seed=1):
        f = extension.minimal_polynomial(a)
        assert f.is_irreducible()
        assert sc.SkewRing(extension.field)(extension.embed(f.coefficients))(a) == 0
