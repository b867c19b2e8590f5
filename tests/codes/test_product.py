"""Product codes and their decoders."""

import pickle

import numpy as np
import plain
import pytest
import skewcode as sc
from helpers import all_errors, assert_decodes_within, each, same

C, D = sc.channels, sc.decoders
HAMMING = sc.BCH(15, 11).extend()
PRODUCTS = [
    sc.Product(sc.BCH(7, 4), sc.BCH(15, 7)),
    sc.Product(HAMMING, sc.BCH(7, 4).extend()),
    sc.Product(sc.ReedSolomon(15, 9), sc.ReedSolomon(10, 7, sc.GF(16))),
    sc.Product(sc.LinearCode.random(sc.GF(3), 8, 3), sc.BCH(13, d=4, q=3)),
    sc.Product(sc.ReedSolomon(9, 5, sc.GF(2**10)), sc.GRS(sc.GF(2**10), range(5), 4)),
    sc.Product(sc.ReedMuller(2, 1, 3), sc.Product(sc.BCH(3, 1), sc.BCH(7, 4))),
]


@each("code", PRODUCTS)
def test_the_generator_matrix_is_the_kronecker_product(code):
    columns, rows = code.column_code.generator_matrix, code.row_code.generator_matrix
    kronecker = (columns[:, None, :, None] * rows[:, None]).reshape(code.k, code.n)
    assert same(code.generator_matrix, kronecker)
    assert same(code.unencode(kronecker), np.eye(code.k, dtype=int))
    assert pickle.loads(pickle.dumps(code)) == code


def test_the_distance_is_the_product():
    code = sc.Product(sc.BCH(7, 4), sc.BCH(7, 4).extend())
    assert code.minimum_distance() == sc.LinearCode(code.generator_matrix).minimum_distance() == 12


@each("code", PRODUCTS)
def test_decoding_up_to_half_the_distance(code):
    assert_decodes_within(code, code.designed_distance)
    assert_decodes_within(sc.Interleaved(code, 2), code.designed_distance, count=5)


def test_every_error_within_the_radius():
    code = sc.Product(sc.BCH(7, 4), sc.BCH(3, 1))
    result = code.decode(all_errors(code.field, code.n, code.radius)[:, 0])
    assert result.ok.all()
    assert not result.codeword.any()


@each("code", PRODUCTS)
def test_errors_that_crowd_into_few_lines(code):
    """These make the rows miscorrect, which scattered errors seldom do."""
    rng = np.random.default_rng(1)
    height, width = code.column_code.designed_distance, code.row_code.designed_distance + 1
    block = (np.arange(height)[:, None] * code.row_code.n + np.arange(width)).ravel()
    errors = code.field.zeros((500, code.n))
    for seed, error in enumerate(errors):
        positions = rng.permutation(block)[: code.radius]
        error[positions] = code.field.random(code.radius, seed=seed, nonzero=True)
    assert same(code.decode(errors).error, errors)


@each("code", PRODUCTS)
@each("iterations", [1, 2, 5])
@each("erasures", [0, 0.15])
def test_iterative_decoding_word_for_word(code, iterations, erasures):
    sent = code.encode(code.field.random((60, code.k), seed=1))
    p = (code.row_code.radius + 0.5) / code.row_code.n * (0.4 if erasures else 0.7)
    reception = C.Symmetric(p, erasures=erasures).apply(code, sent, seed=2)
    result = D.Iterative(iterations).decode(code, reception)
    expected = [plain.iterative(code, *word, iterations) for word in zip(*reception, strict=True)]
    assert result.ok.tolist() == [ok for ok, _ in expected]
    assert result.codeword.tolist() == [word.tolist() for _, word in expected]
    assert result.ok.any()


@each("code", [PRODUCTS[0], PRODUCTS[1], sc.Product(sc.BCH(31, 11), sc.BCH(7, 4))])
@each("p, iterations", [(1, 2), (3, 1), (4, 3)])
def test_turbo_decoding_word_for_word(code, p, iterations):
    _, reception = plain.noisy(code, 1.0, 15)
    result = D.ChasePyndiah(p, iterations).decode(code, reception)
    expected = [plain.chase_pyndiah(code, llr, p, iterations) for llr in reception.llr]
    assert result.ok.tolist() == [ok for ok, _ in expected]
    assert same(result.codeword, [bits.astype(int) for _, bits in expected])


class Mine(sc.BCH):
    def decode(self, received):
        return received


@each(
    "call, cause",
    [
        (lambda: sc.Product(HAMMING, sc.ReedSolomon(7, 3)), r"columns over GF\(2\*\*3\)"),
        (lambda: sc.Product(sc.Interleaved(HAMMING, 2), HAMMING), "one row to a word"),
        (lambda: sc.Product(HAMMING, Mine(7, 4)), "decode of your own"),
        (lambda: sc.Product(*[sc.Gabidulin(sc.GF(16), 4, 2)] * 2), "Hamming metric"),
        (lambda: D.Iterative(0), "iterations must be from 1"),
        (lambda: D.Iterative(2).decode(HAMMING, [0] * 16), "codes of Product"),
        (lambda: D.ChasePyndiah(2, 2).check(PRODUCTS[2]), "for binary codes"),
        (lambda: D.ChasePyndiah(8, 2).check(PRODUCTS[0]), "exceeds the 7 bits"),
        (lambda: D.ChasePyndiah(2, 2).decode(PRODUCTS[0], [0] * 105), "needs log-likelihood"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        call()
