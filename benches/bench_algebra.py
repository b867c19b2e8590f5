"""Fields, linear algebra and skew polynomials."""

import time

import flint
import galois
import numpy as np
import pytest
import skewcode as sc
from peers import libraries, native
from peers.checked import checked
from peers.sage import sage

TITLE = "Fields and skew polynomials"
ELEMENTS = 10**6


def name(field):
    return f"GF({field.characteristic}^{field.degree})".replace("^1)", ")")


def with_galois(field, work, *arrays):
    """A function that times `work` in galois, on arrays that are already converted."""
    kind = galois.GF(
        field.order,
        irreducible_poly=field.modulus,
        primitive_element=int(field.primitive_element),
        verify=False,
    )
    arrays = [kind(np.asarray(array)) for array in arrays]
    work(*(array[:2] for array in arrays))  # compiles

    def run():
        start = time.perf_counter()
        result = work(*arrays)
        return result.view(np.ndarray), time.perf_counter() - start

    return run


@pytest.mark.parametrize(
    ("order", "target"),
    [(2**8, 2), (2**16, 2), (2**32, 2), (2**64, 2), (3**10, 1), (2**127, 20), (3**39, 20)],
)
def test_elementwise_product(race, order, target):
    field = sc.GF(
        order, native.GF_COMPLETE_MODULI.get(order.bit_length() - 1) if order % 2 == 0 else None
    )
    a, b = field.random((2, ELEMENTS), seed=1)
    product = a * b
    if order in (2**127, 3**39):
        few = 50_000
        run = checked(
            lambda: sage("elementwise", field, "*", a[:few].tolist(), b[:few].tolist()),
            product[:few].tolist(),
        )
        peers = [("Sage", run, few)]
    else:
        few = ELEMENTS if order <= 2**32 else 5000
        peers = [
            (
                "galois",
                checked(
                    with_galois(field, np.multiply, a[:few], b[:few]), np.asarray(product[:few])
                ),
                few,
            )
        ]
    if order in (2**8, 2**16, 2**32, 2**64):
        x, y = np.asarray(a), np.asarray(b)
        peers.append(
            (
                "gf-complete",
                checked(lambda: native.gf_complete_products(x, y), np.asarray(product)),
                ELEMENTS,
            )
        )
    work = f"elementwise product in {name(field)}"
    found = race(work, lambda: a * b, ELEMENTS, peers, target, batch=ELEMENTS)
    assert np.array_equal(found, product)


def products(pairs):
    return lambda: [a * b for a, b in pairs]


@pytest.mark.parametrize("order", [2**8, 3**10, 2**64, 65521])
def test_one_product(race, order):
    field = sc.GF(order)
    p, pairs = field.characteristic, field.random((2000, 2), seed=1)

    def digits(integer):
        return [int(integer) // p**place % p for place in range(field.degree + 1)]

    theirs = flint.fq_default_ctx(modulus=flint.fmpz_mod_poly_ctx(p)(digits(field.modulus)))

    def convert(a):
        return flint.nmod(int(a), p) if field.degree == 1 else theirs(digits(a))

    peer = "python-flint", products([(convert(a), convert(b)) for a, b in pairs]), len(pairs)
    ours = products([tuple(pair) for pair in pairs])
    found = race(f"one product in {name(field)}", ours, len(pairs), [peer], 0.3, batch=1)
    assert [convert(product) for product in found] == peer[1]()


@pytest.mark.parametrize(("order", "target"), [(2**8, 3), (2**16, 5), (3**10, 5)])
def test_rref(race, order, target):
    field = sc.GF(order)
    matrix = field.random((256, 512), seed=1)
    expected = np.asarray(sc.linalg.rref(matrix))
    if order == 2**8:
        runs = [lambda ple=ple: libraries.four_russians(field, ple, matrix) for ple in (0, 1)]
        peers = [("M4RIE", checked(run, expected)) for run in runs]
    else:
        peers = [
            ("galois", checked(with_galois(field, lambda a: a.row_reduce(), matrix), expected))
        ]
    assert np.array_equal(
        race(f"rref 256×512 over {name(field)}", lambda: sc.linalg.rref(matrix), 1, peers, target),
        expected,
    )


@pytest.mark.parametrize("operation", ["product", "right_divmod", "gcrd"])
@pytest.mark.parametrize(("order", "target"), [(2**16, 1000), (2**64, 1000), (3**10, 300)])
def test_skew(race, order, target, operation):
    ring = sc.SkewRing.frobenius(sc.GF(order))
    f = ring.random(2048 if operation == "right_divmod" else 1024, seed=1)
    g = ring.random(1024, seed=2)
    ours = {
        "product": lambda: [f * g],
        "right_divmod": lambda: f.right_divmod(g),
        "gcrd": lambda: [f.gcrd(g)],
    }[operation]
    expected = [h.coefficients.tolist() for h in ours()]
    peer = checked(
        lambda: sage(
            "skew", ring.base, 1, operation, f.coefficients.tolist(), g.coefficients.tolist()
        ),
        expected,
    )
    results = race(
        f"skew {operation}, degree 1024, {name(ring.base)}", ours, 1, [("Sage", peer)], target
    )
    assert [h.coefficients.tolist() for h in results] == expected


@pytest.mark.parametrize("order", [2**16, 2**64])
def test_skew_product_against_kernel(clock, order):
    """The kernel does 1025² multiplications as a product of matrices that stay in the cache."""
    field = sc.GF(order)
    ring = sc.SkewRing.frobenius(field)
    f, g = ring.random(1024, seed=1), ring.random(1024, seed=2)
    a, b = field.random((32, 32), seed=3), field.random((32, 1024), seed=4)
    baseline = "our bare kernel", lambda: a @ b, 2**20 / 1025**2
    product = clock(f"skew product, degree 1024, {name(field)}", lambda: f * g, 1, [baseline], 0.5)
    assert product.right_divmod(g) == (f, 0)
