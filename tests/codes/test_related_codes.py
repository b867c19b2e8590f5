"""Duals, shortened codes and subcodes keep their metric, and a decoder where there is one."""

import pickle

import numpy as np
import skewcode as sc
from helpers import all_codewords, all_vectors, each, same
from skewcode.metrics import Rank, SumRank

WHOLE = sc.SupportConstraints([[0], [1]], 4).gabidulin()
PROPER = sc.SupportConstraints([[0, 1], [0, 1]], 6).linearized_rs([2, 2, 2])


def word_set(words):
    return set(map(tuple, words.tolist()))


def test_the_dual_of_a_supported_code_counts_ranks():
    assert WHOLE.dual().weight_distribution() == [1, 0, 0, 225, 30]


@each("code", [WHOLE, PROPER, sc.Gabidulin(sc.GF(16), 3, 3), sc.Gabidulin(sc.GF(16), 3, 1)])
def test_duals_keep_the_metric(code):
    sigma = code.field.endomorphisms()[2]
    for dual, form in (code.dual(), lambda x: x), (code.hermitian_dual(), sigma):
        assert (dual.metric, dual.k) == (code.metric, code.n - code.k)
        assert not (code.generator_matrix @ form(dual.generator_matrix).T).any()
        counts = np.bincount(code.weight(all_codewords(dual)), minlength=code.n + 1)
        assert dual.weight_distribution() == counts.tolist()


def test_shortening_cuts_the_blocks():
    field = sc.GF(4)
    code = sc.LinearCode.random(field, 6, 4, metric=SumRank([2, 1, 3]))
    words = all_codewords(code)
    for count, metric in (1, SumRank([1, 1, 3], 2)), (2, SumRank([1, 3], 2)), (3, Rank(2)):
        short = code.shorten(count)
        assert short.metric == metric
        assert word_set(all_codewords(short)) == word_set(words[~words[:, :count].any(1), count:])


def decodes_at_full_radius(code, channel):
    messages = code.field.random((20, *code.message_shape), seed=1)
    received, erasures = channel.apply(code, code.encode(messages), seed=2)
    return same(code.decode(received, erasures).message, messages)


def test_long_sum_rank_codes_keep_the_algebraic_decoder():
    proper = sc.SupportConstraints([[0, 1, 2, 3]] * 4, 24).gabidulin()
    whole = sc.SupportConstraints([[0], [1], [2], [3]], 24).gabidulin()
    for code, radius in [
        (proper.shorten(2), 8),
        (proper.shorten(1).shorten(1), 8),
        (sc.Interleaved(proper, 2).shorten(2), 8),
        (proper.dual().dual(), 8),
        (pickle.loads(pickle.dumps(proper.hermitian_dual())).hermitian_dual(), 8),
        (whole.dual(), 2),
        (whole.parent.hermitian_dual(), 2),
    ]:
        assert (code.metric, code.radius) == (Rank(2), radius)
        assert decodes_at_full_radius(code, sc.channels.Rank(radius))


def test_a_shortened_subcode_has_its_true_distance():
    code = sc.SupportConstraints([[4, 5], [4, 5]], 6).linearized_rs([2, 2, 2]).shorten(1)
    assert code.designed_distance == 3
    assert code.minimum_distance() == code.weight(all_codewords(code))[1:].min()


def test_a_subcode_takes_row_and_column_erasures_as_its_parent_does():
    whole = sc.SupportConstraints([[0], [1]], 6).gabidulin()
    proper = sc.SupportConstraints([[0], [0]], 6).gabidulin()
    for code in whole, proper:
        field, parent = code.field, code.parent
        messages = field.random((40, parent.k), seed=1)
        messages[::2] = field.random((20, code.k), seed=2) @ code.transform
        vectors = sc.GF(2).random((3, 6), seed=3)
        words = parent.encode(messages) + field([7, 9, 33]) @ field.over(2).embed(vectors)
        known = {"row_erasures": [7], "column_erasures": vectors[1:]}
        found = code.decode(words, **known)
        is_inside = code.contains(parent.encode(messages))
        assert is_inside[::2].all()
        assert is_inside.all() == (code is whole)
        assert same(found.ok, is_inside)
        assert same(found.codeword[is_inside], parent.encode(messages)[is_inside])
        assert same(found.codeword[~is_inside], words[~is_inside])
        rows = sc.Interleaved(code, 2).decode(words.reshape(20, 2, 6), **known)
        assert same(rows.ok, is_inside.reshape(20, 2).all(1))


LONG_CODES = {
    "sc.ReedMuller(2, 3, 8).shorten(5)": 15,
    "sc.LiftedRS(16, 5).shorten(2).shorten(1)": 42,
    "sc.BCH(255, 131).dual().dual()": 18,
    "sc.BCH(127, 64).dual().dual().shorten(3)": 10,
    "sc.ReedSolomon(63, 31).hermitian_dual().hermitian_dual()": 16,
    "sc.SupportConstraints([range(10)] * 20, 60).reed_solomon().shorten(2)": 15,
    "sc.SupportConstraints([[]] * 30, 60).reed_solomon().dual()": 15,
}


@each("text", LONG_CODES)
def test_long_hamming_codes_use_the_decoder_of_their_ancestor(text):
    code, radius = pickle.loads(pickle.dumps(eval(text))), LONG_CODES[text]
    assert code == sc.LinearCode(code.generator_matrix)
    assert code.radius == radius
    assert decodes_at_full_radius(code, sc.channels.Burst(radius))
    assert decodes_at_full_radius(code, sc.channels.Burst(radius - 2, erasures=4))


def test_a_word_of_the_parent_alone_is_a_failure():
    parent = sc.ReedMuller(2, 3, 8)
    word = parent.encode(np.arange(parent.k) == 0)[5:]
    found = parent.shorten(5).decode(word)
    assert not found.ok
    assert same(found.codeword, word)


@each("code", [sc.ReedMuller(2, 1, 3).shorten(1), sc.BCH(9, d=3, first_root=0).dual().dual()])
def test_short_hamming_codes_decode_as_the_code_of_their_matrix(code):
    words = all_vectors(code.field, code.n)
    erased = np.random.default_rng(1).random(words.shape) < 0.3
    assert code.decode(words, erased) == sc.LinearCode(code.generator_matrix).decode(words, erased)
