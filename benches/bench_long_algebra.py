"""Long polynomials and large matrices."""

import functools
import operator
import time

import flint
import numpy as np
import pytest
import skewcode as sc
from peers import libraries
from peers.checked import checked

TITLE = "Long polynomials and large matrices"
TARGET = 0.5
NAMES = {2**31 - 1: "GF(2^31 − 1)", 2**61 - 1: "GF(2^61 − 1)"}
#: For each operation, the degrees of f and g. Over GF(2) all but the last are ten times as high.
DEGREES = {
    "product": (100_000, 100_000),
    "division": (200_000, 100_000),
    "gcd": (10_000, 10_000),
    "factoring": (1000, 0),
}


def name(order):
    return NAMES.get(order, f"GF({order})")


def timed(work, convert):
    """A function that returns the converted result and the seconds without that conversion."""

    def run():
        start = time.perf_counter()
        result = work()
        seconds = time.perf_counter() - start
        return convert(result), seconds

    return run


def with_flint(p, operation, f, g):
    f, g = (flint.nmod_poly(each.tolist(), p) for each in (f, g))
    if operation == "factoring":
        return timed(
            f.factor, lambda found: sorted(h.degree() for h, e in found[1] for _ in range(e))
        )
    work = {"product": lambda: f * g, "division": lambda: divmod(f, g)[0], "gcd": lambda: f.gcd(g)}
    return timed(work[operation], lambda h: list(map(int, h.coeffs())))


@pytest.mark.parametrize("operation", DEGREES)
@pytest.mark.parametrize("p", [2, 65521, 2**61 - 1])
def test_polynomials(race, p, operation):
    ring = sc.SkewRing(sc.GF(p))
    scale = 10 if p == 2 and operation != "factoring" else 1
    f, g = (ring.random(scale * d, seed=seed).monic() for seed, d in enumerate(DEGREES[operation]))
    if operation == "gcd":
        common = ring.random(100, seed=3).monic()
        f, g = f * common, g * common
    ours = {
        "product": lambda: f * g,
        "division": lambda: f.right_divmod(g)[0],
        "gcd": lambda: f.gcrd(g),
        "factoring": f.factor,
    }[operation]
    if operation == "factoring":
        expected = np.sort([factor.degree for factor in ours()])
    else:
        expected = np.asarray(ours().coefficients, np.int64)
    given = np.asarray(f.coefficients), np.asarray(g.coefficients)
    peers = [("NTL", checked(lambda: libraries.ntl_polynomials(p, operation, *given), expected))]
    if p > 2:  # FLINT does not pack bits.
        peers.append(("FLINT", checked(with_flint(p, operation, *given), expected)))
    degree = scale * DEGREES[operation][0]
    race(f"{operation}, degree {degree:,}, {name(p)}", ours, 1, peers, TARGET, rounds=7)


def peers_for_matrices(field, a, b=None):
    """The ways to the product of two matrices, or to the reduced form of one."""
    p = field.characteristic
    if p == 2:
        library = "M4RI" if field.order == 2 else "M4RIE"
        ways = [
            (library, lambda way=way: libraries.four_russians(field, way, a, b)) for way in (0, 1)
        ]
    else:
        x, y = (None if m is None else flint.nmod_mat(m.tolist(), p) for m in (a, b))
        work = (lambda: x.rref()[0]) if b is None else (lambda: x * y)
        ways = [("FLINT", timed(work, lambda m: np.reshape(list(map(int, m.entries())), a.shape)))]
    if b is not None and field.order == p < libraries.NTL_WORD_PRIMES:
        ways.append(("NTL", lambda: libraries.ntl_product(p, a, b)))
    return ways


@pytest.mark.parametrize(
    ("order", "size"),
    [
        (2, 4096),
        (4, 2048),
        (3, 1024),
        (1021, 1024),
        (65521, 1024),
        (2**31 - 1, 512),
        (2**61 - 1, 400),
    ],
)
@pytest.mark.parametrize("operation", ["product", "rref"])
def test_matrices(race, operation, order, size):
    field = sc.GF(order)
    is_product = operation == "product"
    given = field.random((2, size, size) if is_product else (1, size * 3 // 4, size), seed=1)
    ours = functools.partial(operator.matmul if is_product else sc.linalg.rref, *given)
    expected = np.asarray(ours(), np.int64)
    peers = [(peer, checked(run, expected)) for peer, run in peers_for_matrices(field, *given)]
    work = f"{operation} {given.shape[1]:,}×{size:,}, {name(order)}"
    race(work, ours, 1, peers, TARGET, rounds=7)
