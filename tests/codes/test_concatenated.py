"""Concatenated codes."""

import pickle

import numpy as np
import pytest
import skewcode as sc
from helpers import Wrapped, assert_decodes_within, each, same

C, D = sc.channels, sc.decoders
RS = sc.ReedSolomon(15, 7)
#: A block is a symbol, two symbols, half a symbol, or parts of several.
ALGEBRAIC = [
    sc.Concatenated(RS, sc.BCH(7, 4)),
    sc.Concatenated(RS.shorten(1), sc.BCH(12, 8).extend()),
    sc.Concatenated(sc.ReedSolomon(12, 6, sc.GF(256)), sc.ReedSolomon(5, 1, sc.GF(16, 25))),
    sc.Concatenated(RS, sc.BCH(15, 5)),
    sc.Concatenated(sc.ReedSolomon(8, 4, sc.GF(9)), sc.LinearCode.random(sc.GF(3), 7, 2)),
    sc.Concatenated(sc.ReedSolomon(20, 14, sc.GF(2**10)), sc.BCH(20, 10)),
]
REPEATED = sc.LinearCode(np.tile(sc.ReedMuller(2, 1, 3).generator_matrix, 3))
CODES = [*ALGEBRAIC, sc.Concatenated(RS, REPEATED)]


def test_the_layout():
    code = sc.Concatenated(sc.ReedSolomon(3, 1), sc.BCH(3, d=2, first_root=0))
    assert sc.ReedSolomon(3, 1).encode([2]).tolist() == [2, 2, 2]
    assert code.encode([0, 1]).tolist() == [0, 1, 1] * 3


@each("code", CODES)
def test_decoding_up_to_the_radius(code):
    assert not (code.generator_matrix @ code.parity_check_matrix.T).any()
    assert pickle.loads(pickle.dumps(code)) == code
    assert_decodes_within(code, 2 * code.radius + 1)
    assert_decodes_within(sc.Interleaved(code, 2), 2 * code.radius + 1)


@each("inner", [sc.BCH(7, 4), sc.BCH(15, 5), sc.BCH(3, 1), sc.BCH(6, 3)])
def test_the_designed_distance_is_a_bound(inner):
    code = sc.Concatenated(sc.ReedSolomon(15, 4), inner)
    assert code.designed_distance <= sc.LinearCode(code.generator_matrix).minimum_distance()


def test_the_radius_is_no_higher_than_the_worst_error_allows():
    code = sc.Concatenated(sc.ReedSolomon(15, 11), sc.BCH(7, 4))
    error = np.zeros((15, 7), int)
    error[:3, :2] = 1
    assert code.decode(error.ravel()).codeword.any()
    assert code.radius < error.sum()


@each("code", ALGEBRAIC)
def test_the_core_agrees_with_the_stages_in_python(code):
    mine = sc.Concatenated(Wrapped(code.outer), Wrapped(code.inner))
    messages = code.field.random((300, code.k), seed=1)
    sent = code.encode(messages)
    assert same(mine.encode(messages), sent)
    p = (code.inner.radius + 0.3) / code.inner.n * 0.7
    reception = C.Symmetric(p, erasures=0.03).apply(code, sent, seed=2)
    ours, theirs = code.decode(*reception), mine.decode(*reception)
    assert 0 < ours.ok.sum() < 300
    assert same(ours.ok, theirs.ok)
    assert same(ours.codeword, theirs.codeword)


def test_a_low_rate_inner_code_gets_maximum_likelihood():
    code = CODES[-1]
    received = C.BSC(0.24).apply(code, code.field.zeros((200, code.n)), seed=1).words
    blocks = D.Nearest().decode(REPEATED, received.reshape(200, 15, -1))
    outer = RS.decode(np.asarray(blocks.message) @ [1, 2, 4, 8])
    result = code.decode(received)
    assert 0 < outer.ok.sum() < 200
    assert same(result.ok, outer.ok)
    digits = np.asarray(result.message).reshape(200, 7, 4)
    assert same((digits @ [1, 2, 4, 8])[outer.ok], outer.message[outer.ok])


def test_an_outer_decoder_without_erasures_is_given_none():
    class Plain(Wrapped):
        def decode(self, received):
            return self.code.decode(received)

    code = sc.Concatenated(Plain(RS), sc.BCH(15, 11).shorten(1).extend())
    assert sc.simulate(code, C.FixedWeight(code.radius), max_trials=200).errors == 0


@each(
    "outer, inner, cause",
    [
        (RS, sc.ReedSolomon(7, 3), "must be a subfield"),
        (RS, sc.BCH(15, 11), "60 digits in GF.2., which cannot be cut"),
        (sc.Interleaved(RS, 2), sc.BCH(7, 4), "one row to a word"),
        (RS, "hamming", "must be a code"),
    ],
)
def test_refusals(outer, inner, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        sc.Concatenated(outer, inner)
