"""Extended, punctured and shortened codes, syndromes, and erasures by position."""

import pickle

import numpy as np
import pytest
import skewcode as sc
from helpers import all_codewords, assert_decodes_within, each, outcomes, same

PARENTS = [
    sc.BCH(15, 5),
    sc.BCH(21, d=4, first_root=3),
    sc.BCH(13, d=4, q=3),
    sc.ReedSolomon(7, 3),
    sc.ReedSolomon(7, 3, first_root=0),
    sc.GRS(sc.GF(7), range(7), 3),
    sc.Goppa.random(2, 4, 2),
    sc.ReedMuller(2, 1, 4),
    sc.ReedMuller(2, 1, 5).shorten(1),
    sc.LinearCode.random(sc.GF(3), 11, 3),
    sc.BCH(15, 5).extend().puncture([0]),
]


def words_of(code):
    return set(map(tuple, all_codewords(code).tolist()))


def assert_is_sound(code):
    assert code.designed_distance <= code.minimum_distance()
    assert not (code.generator_matrix @ code.parity_check_matrix.T).any()
    assert pickle.loads(pickle.dumps(code)) == code
    assert_decodes_within(code, code.designed_distance)
    assert_decodes_within(sc.Interleaved(code, 3), code.designed_distance)


@each("parent", PARENTS)
def test_extension(parent):
    code = parent.extend()
    words = all_codewords(code)
    assert same(words[:, :-1], all_codewords(parent))
    assert not words.sum(1).any()
    assert_is_sound(code)
    assert_is_sound(parent.extend(parent.field.random(parent.n, seed=1)))


@each("parent", PARENTS)
@each("positions", [[1], [0, 6]])
def test_puncturing(parent, positions):
    code = parent.puncture(positions)
    assert same(all_codewords(code), np.delete(np.asarray(all_codewords(parent)), positions, 1))
    assert code.designed_distance >= parent.designed_distance - len(positions)
    assert_is_sound(code)


@each("parent", PARENTS)
@each("positions", [[1], [6, 0]])
def test_shortening(parent, positions):
    code = parent.shorten_at(positions)
    words = np.asarray(all_codewords(parent))
    kept = np.delete(words[~words[:, positions].any(1)], positions, 1)
    assert words_of(code) == set(map(tuple, kept.tolist()))
    assert code.designed_distance >= parent.designed_distance
    assert_is_sound(code)


def test_long_codes_keep_their_decoders():
    bch, goppa = sc.BCH(1023, 923), sc.Goppa.random(2, 10, 10)
    for code, distance in [
        (bch.extend(), 22),
        (goppa.extend(), 22),
        (bch.puncture([3, 1000]), 19),
        (goppa.shorten_at(range(5, 1000, 3)), 21),
        (bch.shorten(7).extend().shorten(2).puncture([0]), 21),
    ]:
        assert code.designed_distance == distance
        assert_decodes_within(code, distance)


@each("parent", [sc.BCH(255, 239), sc.Goppa.random(2, 6, 2)])
def test_a_parity_bit_flags_one_more_error(parent):
    code = parent.extend()
    errors = sc.channels.FixedWeight(3).apply(code, code.field.zeros((3000, code.n)), seed=1).words
    assert outcomes(code, errors) == (0, 3000, 0)


def test_the_extended_code_of_cable_television():
    parent = sc.ReedSolomon(127, 122, sc.GF(128, 0x89))
    code = parent.extend(parent.locators**6)
    assert same(code.encode(range(122))[122:], [127, 73, 103, 108, 66, 95])
    assert (code.radius, code.minimum_distance()) == (3, 7)
    assert_decodes_within(code, 7)


def test_the_rank_metric_is_kept():
    parent = sc.Gabidulin(sc.GF(2**8), 8, 2)
    for code, radius in (
        (parent.puncture([2, 5]), 2),
        (parent.shorten_at([3]), 3),
        (parent.extend(), 3),
    ):
        assert (code.radius, code.metric.name) == (radius, "rank")
        assert sc.simulate(code, sc.channels.Rank(radius), max_trials=300).errors == 0
    code = sc.LinearizedRS(sc.GF(27), [3, 3], 2)
    assert code.puncture([4]).metric.blocks == (3, 2)


def test_beyond_the_distance_a_plain_code_is_left():
    code = sc.BCH(7, 4).puncture([0, 4, 6])
    assert (type(code), code.k) == (sc.LinearCode, 3)
    assert sc.BCH(7, 4).shorten_at(range(5)).k == 0


@each(
    "positions, cause",
    [
        ([7], "from 0 to 6, not 7"),
        ([-1], "not -1"),
        ([1, 1], "distinct"),
        (2, "a list"),
        (range(7), "must be left"),
    ],
)
def test_bad_positions(positions, cause):
    for change in sc.BCH(7, 4).puncture, sc.BCH(7, 4).shorten_at:
        with pytest.raises(ValueError, match=cause):
            change(positions)


def test_same_words():
    code = sc.ReedSolomon(7, 3)
    assert code.same_words(code.dual().dual())
    assert code.shorten(1).same_words(code.shorten_at([0]))
    assert code.extend().puncture([7]).same_words(code)
    assert not code.same_words(sc.ReedSolomon(7, 3, first_root=0))
    assert not code.same_words(sc.BCH(7, 4))


@each("code", [*PARENTS, sc.Interleaved(sc.ReedSolomon(7, 3), 2)])
def test_an_error_is_found_from_its_syndrome(code):
    zeros = code.field.zeros((20, *code.word_shape))
    errors = sc.channels.FixedWeight(code.radius).apply(code, zeros, seed=1).words
    syndromes = code.syndrome(errors + code.encode(code.field.random(code.message_shape, seed=1)))
    assert same(syndromes, errors @ code.parity_check_matrix.T)
    assert same(code.decode_syndrome(syndromes).error, errors)
    other = sc.linalg.rref(code.parity_check_matrix)[::-1]
    assert same(code.decode_syndrome(errors @ other.T, other).error, errors)
    with pytest.raises(ValueError, match="no parity-check matrix of this code"):
        code.decode_syndrome(syndromes, code.field.identity(code.n)[code.k :])


def test_erasures_by_position():
    code = sc.ReedSolomon(4, 2)
    word = code.encode([5, 6])
    for positions in [0, 3], (3, 0), {0, 3}, np.array([0, 3], np.uint8), range(0, 4, 3):
        assert same(code.decode([0, word[1], word[2], 0], positions).codeword, word)
    assert code.decode(word, []).ok
    two = code.field([[0, 0, word[2], word[3]], [word[0], 0, 0, word[3]]])
    assert same(code.decode(two, [[0, 1], [1, 2]]).codeword, [word, word])
    rows = sc.Interleaved(code, 2)
    reception = sc.channels.Reception(code.field([[two[0]] * 2, [two[1]] * 2]), [[0, 1], [1, 2]])
    for decoder in sc.decoders.Algebraic(0), sc.decoders.RowWise():
        assert same(decoder.decode(rows, reception).codeword, [[word, word]] * 2)
    with pytest.raises(ValueError, match="from 0 to 3, not 4"):
        code.decode(word, [4])


def test_a_name_says_that_the_code_is_shortened():
    assert str(sc.BCH(14, d=3, q=3, first_root=0)).startswith("shortened BCH [14, 10]")
    assert str(sc.ReedSolomon(204, 188)).startswith("shortened ReedSolomon [204, 188]")
    assert str(sc.BCH(21, 12, field=sc.GF(64))).startswith("BCH [21, 12]")


@each(
    "make, hint",
    [
        (lambda: sc.BCH(256, 239), r"BCH\(255, 239\).extend\(\)"),
        (lambda: sc.BCH(256, 239, 6), r"BCH\(255, 239\).extend\(\)"),
        (lambda: sc.ReedSolomon(256, 239, sc.GF(256)), r"extend\(\) the code of length 255"),
    ],
)
def test_a_refusal_points_to_extend(make, hint):
    with pytest.raises(ValueError, match=hint):
        make()
