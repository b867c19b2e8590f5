import numpy as np
import pytest
import skewcode as sc
from helpers import RINGS, all_vectors, each, run, skew_rings
from skewcode.codes.duality import involution
from skewcode.search import enumeration
from skewcode.search.divisors import Divisors

Z4 = sc.FiniteRing.quotient(4)
FORMS = [
    (base, h) for name, (base, _) in RINGS.items() for h in [False, True][: 2 - (name == "F2[u]")]
]


@each(
    ("base", "hermitian", "n"),
    [
        (sc.GF(2), False, 14),
        (sc.GF(3), False, 8),
        (sc.GF(9), True, 4),
        (sc.GF(8), False, 4),
        (Z4, False, 8),
        (sc.FiniteRing.quotient(6), False, 6),
        (sc.FiniteRing.quotient(256), False, 3),
        (sc.FiniteRing.quotient(4, [0, 0, 1]), False, 3),
        (sc.FiniteRing.quotient(4, [1, 1, 1]), True, 3),
        (sc.FiniteRing.quotient(3, [0, 0, 1]), True, 4),
        (sc.FiniteRing.quotient(2, [0, 0, 0, 1]), False, 4),
    ],
)
def test_any_small_ring_gives_the_codes_of_the_definition(base, hermitian, n):
    for ring in skew_rings(base)[::2][:6]:
        every = [
            sc.Polycyclic(ring([*low[::-1], 1]), n)
            for degree in range(n // 2, 0, -1)
            for low in all_vectors(base, degree).tolist()
        ]
        expected = [
            code
            for code in every
            if code.contains(involution(base, hermitian)(code.parity_check_matrix)).all()
        ]
        assert sc.search.dual_containing(ring, n, hermitian=hermitian) == expected


@each(("base", "hermitian"), [*FORMS, (sc.GF(9), True), (sc.GF(5), False)])
def test_groebner_bases_give_the_same_codes_and_duals(base, hermitian):
    rings = skew_rings(base)
    tasks = [(ring, n) for ring in rings for n in range(2, 7 if base.order == 4 else 5)]
    for ring, n in [*tasks, *[(rings[-1], 8)] * (base.order == 4)]:
        found = sc.search.dual_containing(ring, n, hermitian=hermitian)
        assert sc.search.dual_containing(ring, n, hermitian=hermitian, method="groebner") == found
        for code in found:
            assert code.dual_generator(hermitian, method="groebner") == code.dual_generator(
                hermitian
            )


@each(
    ("q", "hermitian", "lengths"),
    [
        (2, False, [21, 24]),
        (4, True, range(14, 21)),
        (4, False, [12, 15]),
        (9, True, [6, 10]),
        (3, False, [13, 16]),
        (8, False, [6, 9]),
        (16, True, [6, 8]),
    ],
)
def test_divisors_give_the_same_codes_as_enumeration(q, hermitian, lengths):
    field = sc.GF(q)
    sigma, total = involution(field, hermitian), 0
    for ring in (sc.SkewRing(field, theta) for theta in field.endomorphisms()):
        for n in lengths:
            divisors = Divisors(ring, sigma, n, n // 2)
            for degree in range(1, n // 2 + 1):
                expected = enumeration.generators(ring, sigma, n, 2, degree)
                assert sorted(divisors.generators(degree), key=expected.index) == expected
                total += len(expected)
    assert total


def test_long_codes_over_fields():
    found = sc.search.dual_containing(sc.SkewRing(sc.GF(2)), 127, 113)
    assert len(found) == 18 * 16 // 2  # two of the 18 primes, which are not reciprocal
    found = sc.search.dual_containing(sc.SkewRing(sc.GF(257)), 8, 7)
    assert [code.contains_dual() for code in found] == [True] * 14


@each(
    ("arguments", "options", "cause"),
    [
        ((sc.SkewRing(RINGS["F2[v]"][0]), 60), {}, r"4\*\*30 candidates.*hours"),
        ((sc.SkewRing(sc.GF(2)), 1023), {}, "too many to search"),
        ((sc.SkewRing(RINGS["F2[v]"][0]), 30), {"method": "groebner"}, "too many for a Gröbner"),
        ((sc.SkewRing(Z4), 4), {"method": "groebner"}, "prime characteristic"),
        ((sc.SkewRing(Z4), 4, 2, True), {}, "no automorphism of order 2"),
        ((sc.SkewRing(Z4), 4, 4), {}, "k must be from 1 to 3"),
        ((sc.SkewRing(sc.FiniteRing.quotient(1000)), 4), {}, "characteristic up to 256"),
        ((Z4, 4), {}, "must be a SkewRing"),
    ],
)
def test_what_is_refused(arguments, options, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        sc.search.dual_containing(*arguments, **options)


def test_no_code_of_low_rate_contains_its_dual():
    assert sc.search.dual_containing(sc.SkewRing(Z4), 100, 49) == []


def test_the_command():
    flags = ["search", "--ring", "F2[v]", "--n", "4..5"]
    rows = [line.split() for line in run(*flags).stdout.splitlines()[2:]]
    assert rows == [["4", "2,2,4", "2,2,2"], ["5", "-", "-"]]
    assert r"$5$ &  & $\emptyset$ & $\emptyset$ \\" in run(*flags, "--format", "latex").stdout
    table = run(*flags, "--format", "csv", "--theta", 3, "--delta", 1, "--weights", "lee").stdout
    assert table.splitlines() == ["n,k,codes,lee", "4,2,3,2", "4,3,3,2", "5,3,0,", "5,4,0,"]
    z4 = run("search", "--ring", "Z4", "--n", 7, "--format", "csv").stdout.splitlines()[1]
    assert np.array_equal(z4.split(",")[3:5], ["3", "4"])  # the octacode, shortened by puncturing
    assert "unknown ring" in run("search", "--ring", "Q", "--n", 4).stderr
