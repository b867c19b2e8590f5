"""The transforms that long codes are encoded and decoded by, against sums of the definition."""

import numpy as np
import skewcode as sc
from helpers import each

C = sc.channels


def passes_checks(code, words):
    """Whether the polynomials of the words have the first and the last root of the code."""
    roots = code.alpha ** (code.first_root + np.array([0, code.designed_distance - 2]))
    return not (words @ roots ** np.arange(code.n)[::-1, None]).any()


CODES = [
    sc.ReedSolomon(4095, 2048, sc.GF(2**16)),
    sc.ReedSolomon(2500, 1200, first_root=0),
    sc.ReedSolomon(6400, 3100, sc.GF(65537)),
    sc.ReedSolomon(6400, 3300, sc.GF(3**8)),
    sc.ReedSolomon(2200, 1000, sc.GF(2**40)),
]


@each("count", [1, 35])
@each("code", [*CODES, sc.BCH(8191, d=81), sc.BCH(4000, d=301)])
def test_encoding_is_systematic_and_gives_codewords(code, count):
    messages = code.field.random((count, code.k), seed=1)
    words = code.encode(messages)
    assert np.array_equal(words[:, : code.k], messages)
    assert passes_checks(code, code.locator_field(np.asarray(words)))


@each("spare", [0, 1, 5])
@each("code", CODES)
def test_shared_erasures_have_the_outcomes_of_a_mask_for_each_word(code, spare):
    sent = code.encode(code.field.random((5, code.k), seed=2))
    order = np.random.default_rng(3).permutation(code.n)
    erased, received = order[: code.n - code.k - spare], sent.copy()
    received[:, erased] = 1
    for errors, word in enumerate(received):
        word[order[code.n - errors :]] += 1
    out = code.decode(received, erased)
    assert out == code.decode(received, np.tile(erased, (5, 1)))
    assert np.array_equal(out.codeword[: spare // 2 + 1], sent[: spare // 2 + 1])


def on_any_points(order, n):
    field = sc.GF(order)
    return sc.GRS(field, np.random.default_rng(4).permutation(n), n // 2)


@each("erasures", [0, 1001])
@each(
    "code",
    [
        sc.ReedSolomon(21_000, 10_000, sc.GF(2**16)),
        sc.ReedSolomon(13_000, 6500, sc.GF(65537)),
        on_any_points(2**22, 9000),
        on_any_points(2**61 - 1, 7000),
    ],
)
def test_the_half_gcd_decodes_to_the_radius_and_no_further(code, erasures):
    radius = (code.n - code.k - erasures) // 2
    message = code.field.random(code.k, seed=5)
    sent = code.encode(message)
    for errors in 0, 3, radius, radius + 1:
        reception = C.FixedWeight(errors, erasures=erasures).apply(code, sent, seed=6)
        out = code.decode(*reception)
        assert out.ok == (errors <= radius)
        assert np.array_equal(out.codeword, sent if out.ok else reception.words)
    assert np.array_equal(code.unencode(sent), message)
