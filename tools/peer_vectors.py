"""Writes the results of galois, libfec and Sage that the tests compare with: `make vectors`.

Inputs come from Python's own generator, so nothing here depends on skewcode's arithmetic.
Arguments name the files to write; by default all are written.
"""

import json
import random
import sys
from pathlib import Path
from types import SimpleNamespace

import galois
import numpy as np
import skewcode as sc
from peers import native
from peers.sage import sage

DATA = Path(__file__).parents[1] / "tests/data"
rng = random.Random()


def draw(order, *shape, low=0):
    return (
        [draw(order, *shape[1:], low=low) for _ in range(shape[0])]
        if shape
        else rng.randrange(low, order)
    )


def save(name, records):
    lines = ",\n".join(json.dumps(record, separators=(",", ":")) for record in records)
    (DATA / f"{name}.json").write_text(f"[\n{lines}\n]\n")


def galois_fields():
    for order, modulus in [
        (2, None),
        (7, None),
        (2**8, None),
        (2**8, 0x11B),
        (2**10, None),
        (2**16, None),
        (2**20, None),
        (3**2, 10),
        (3**10, None),
        (5**4, None),
        (101**3, None),
        (65537, None),
        (2**32, None),
    ]:
        field = galois.GF(order, irreducible_poly=modulus)
        a = field(draw(order, 12))
        b = field(draw(order, 12, low=1))
        matrix = field(draw(order, 5, 5))
        low_rank = field(draw(order, 5, 3)) @ field(draw(order, 3, 6))
        results = {
            "a": a,
            "b": b,
            "+": a + b,
            "-": a - b,
            "*": a * b,
            "/": a / b,
            "power": b**-12345,
            "order": b.multiplicative_order(),
            "trace": a.field_trace(),
            "norm": a.field_norm(),
            "log": b.log(),
            "primitive": field.primitive_element,
            "matrix": matrix,
            "det": np.linalg.det(matrix),
            "low_rank": low_rank,
            "rref": low_rank.row_reduce(),
        }
        values = {key: np.asarray(value).tolist() for key, value in results.items()}
        yield {"field": [order, modulus], "modulus": int(field.irreducible_poly), **values}


def galois_codes():
    for q, order, modulus, n, d, first_root, cut in [
        (256, 256, None, 255, 33, 1, 0),
        (256, 256, None, 255, 17, 0, 51),
        (16, 16, None, 15, 6, 3, 2),
        (1024, 1024, 0x409, 1023, 9, 1, 990),
        (27, 27, None, 26, 7, 2, 0),
        (31, 31, None, 30, 9, 1, 5),
        (2, 16, None, 15, 7, 1, 0),
        (2, 128, 0x89, 127, 21, 1, 0),
        (2, 64, None, 63, 8, 0, 10),
        (2, 64, None, 21, 5, 1, 0),
        (3, 27, None, 26, 5, 1, 0),
        (3, 27, None, 13, 4, 1, 0),
        (2, 1024, 0x409, 1023, 11, 1, 900),
    ]:
        field = galois.GF(order, irreducible_poly=modulus)
        if q == order:
            code = galois.ReedSolomon(n, d=d, field=field, c=first_root)
        else:
            code = galois.BCH(n, d=d, field=galois.GF(q), extension_field=field, c=first_root)
        messages = draw(q, 2, code.k - cut)
        yield {
            "q": q,
            "field": [order, modulus],
            "n": n,
            "k": code.k,
            "d": d,
            "first_root": first_root,
            "cut": cut,
            "generator": code.generator_poly.coeffs[::-1].tolist(),
            "messages": messages,
            "words": code.encode(code.field(messages)).tolist(),
        }


def libfec_codes():
    for modulus, n, k, first_root in [
        (0x11D, 255, 223, 1),
        (0x11D, 204, 188, 0),
        (0x187, 40, 30, 112),
        (0x13, 15, 9, 1),
        (0x409, 100, 80, 1),
        (0x1100B, 40, 28, 5),
    ]:
        order = 1 << modulus.bit_length() - 1
        words, _ = native.fec(draw(order, 2, n), k, modulus, first_root, decode=False)
        received = words.copy()
        for word in received:
            word[rng.sample(range(n), (n - k) // 2)] ^= np.array(
                draw(order, (n - k) // 2, low=1), word.dtype
            )
        assert np.array_equal(native.fec(received, k, modulus, first_root, decode=True)[0], words)
        yield {
            "field": [order, modulus],
            "k": k,
            "first_root": first_root,
            "words": words.tolist(),
            "received": received.tolist(),
        }


def described(order):
    """A field as the Sage worker wants it. Only the choice of the modulus is skewcode's."""
    field = sc.GF(order)
    return SimpleNamespace(
        characteristic=field.characteristic, degree=field.degree, modulus=field.modulus
    )


def sage_fields():
    for order in [
        4**9,
        2**63,
        2**64,
        2**65,
        4**53,
        2**127,
        2**128,
        3**39,
        3**80,
        7**40,
        251**16,
        65537**7,
        (2**61 - 1) ** 2,
    ]:
        field, a, b = described(order), draw(order, 4), draw(order, 4, low=1)
        results = {operation: sage("elementwise", field, operation, a, b)[0] for operation in "+*/"}
        yield {"field": [order, field.modulus], "a": a, "b": b, **results}


def sage_polynomials():
    for order, steps in [
        (4, 1),
        (2**6, 2),
        (2**6, 5),
        (2**16, 1),
        (2**64, 1),
        (3**10, 3),
        (3**39, 1),
        (4**53, 2),
    ]:
        field, common = described(order), draw(order, 3, low=1)
        f, g = ([*draw(order, degree), draw(order, low=1)] for degree in (4, 2))
        # The polynomials get a common factor on each side.
        for on_right in (False, True):
            f, g = (
                sage("skew", field, steps, "product", *((h, common) if on_right else (common, h)))[
                    0
                ][0]
                for h in (f, g)
            )
        operations = [
            "product",
            "right_divmod",
            "left_divmod",
            "gcrd",
            "gcld",
            "lclm",
            "lcrm",
            "operator_evaluate",
        ]
        results = {
            operation: sage("skew", field, steps, operation, f, g)[0] for operation in operations
        }
        yield {"field": [order, field.modulus], "steps": steps, "f": f, "g": g, **results}


def sage_gabidulin_codes():
    for order, q, n, k in [(2**8, 2, 8, 4), (2**32, 2, 12, 5), (3**7, 3, 6, 3), (4**5, 4, 5, 2)]:
        field, messages = described(order), draw(order, 2, k)
        points = [field.characteristic**power for power in range(n)]
        words, _ = sage("gabidulin", field, q, points, k, messages, [])
        yield {"field": [order, field.modulus], "q": q, "messages": messages, "words": words}


SOURCES = (
    galois_fields,
    galois_codes,
    libfec_codes,
    sage_fields,
    sage_polynomials,
    sage_gabidulin_codes,
)
for source in SOURCES:
    if source.__name__ in sys.argv or len(sys.argv) == 1:
        rng.seed(source.__name__)
        save(source.__name__, source())
