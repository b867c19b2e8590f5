"""Shards, against codewords that come from the generator matrix."""

import itertools

import numpy as np
import pytest
import skewcode as sc
from helpers import all_codewords, each

F = sc.GF(256)
LONG = sc.GF(2**16)
CODES = [
    sc.ReedSolomon(14, 10, F),
    sc.ReedSolomon(6, 5, F),
    sc.ReedSolomon(255, 223),
    sc.ReedSolomon(12, 7, systematic=False),
    sc.ReedSolomon(20, 11, sc.GF(257)),
    sc.ReedSolomon(9, 4, sc.GF(2**70)),
    sc.ReedSolomon(1500, 800, LONG),
    sc.ReedSolomon(1200, 600, sc.GF(65537), first_root=5),
    sc.ReedSolomon(2200, 1100, sc.GF(2**12)),
    sc.GRS(sc.GF(27), range(20), 8, range(1, 21)),
    sc.GRS(sc.GF(2**11), range(1300), 600),
    sc.BCH(31, 16),
    sc.ReedSolomon(14, 10, F).extend(),
]


def shards_of(code, size):
    return code.generator_matrix.T @ code.field.random((code.k, size), seed=size)


@each("size", [0, 1, 127, 300, 9000])
@each("code", CODES)
def test_parity_and_lost_shards_are_the_rows_of_codewords(code, size):
    size = min(size, 100_000 // code.n)
    shards = shards_of(code, size)
    assert np.array_equal(code.encode_shards(shards[: code.k]), shards[code.k :])
    order = np.random.default_rng(size).permutation(code.n)
    for count in 0, 1, code.designed_distance - 1:
        lost, damaged = order[:count], shards.copy()
        damaged[lost] = 1
        assert np.array_equal(code.recover_shards(damaged, lost), shards[lost])


def test_shards_are_recovered_just_if_no_codeword_hides_in_the_lost_ones():
    code = sc.LinearCode(sc.GF(3)([[1, 2, 0, 1, 0, 1], [0, 0, 1, 1, 0, 2], [0, 0, 0, 0, 1, 1]]))
    words = all_codewords(code)[:, [0, 2, 4, 1, 3, 5]]
    assert np.array_equal(code.encode_shards(words.T[:3]), words.T[3:])
    for lost in map(list, itertools.combinations(range(6), 3)):
        is_hidden = ~np.delete(np.asarray(words), lost, axis=1).any(1)
        if is_hidden.sum() == 1:
            assert np.array_equal(code.recover_shards(words.T, lost), words.T[lost])
        else:
            with pytest.raises(ValueError, match="do not determine"):
                code.recover_shards(words.T, lost)


def test_shards_may_be_bytes_or_columns_and_the_lost_ones_a_mask():
    code = CODES[0]
    shards = shards_of(code, 200)
    rows = [bytes(row) for row in shards]
    assert rows == [bytes(row) for row in shards.tolist()]
    assert np.array_equal(code.encode_shards(rows[:10]), shards[10:])
    mask = np.isin(np.arange(14), [2, 11])
    assert np.array_equal(code.recover_shards(shards.T.copy().T, mask), shards[mask])


def test_just_the_lost_shards_may_be_none():
    shards = shards_of(CODES[0], 20)
    rows = [None, *shards[1:13], None]
    assert np.array_equal(CODES[0].recover_shards(rows, [13, 0, 4]), shards[[13, 0, 4]])
    with pytest.raises(ValueError, match="shard 13 is None"):
        CODES[0].recover_shards(rows, [0])


@each("code", [CODES[0], sc.Product(CODES[1], CODES[1]), sc.ReedMuller(2, 2, 5)])
def test_shards_in_the_order_of_their_positions_are_codewords(code):
    data = code.field.random((code.k, 50), seed=1)
    shards = np.vstack([data, code.encode_shards(data)])
    assert code.contains(shards[np.argsort(code.shard_positions)].T).all()


@pytest.mark.parametrize(
    ("lost", "cause"),
    [
        ([1, 2, 3, 4, 5], "at most 4"),
        ([1, 1], "distinct"),
        ([14], "from 0 to 13"),
        ([-1], "from 0 to 13"),
        ([[1]], "list of numbers"),
        ([True, False], "14 flags"),
    ],
)
def test_bad_lists_of_lost_shards_are_refused(lost, cause):
    with pytest.raises(ValueError, match=cause):
        CODES[0].recover_shards(F.zeros((14, 3)), lost)


def test_the_number_of_shards_is_checked():
    with pytest.raises(ValueError, match="10 rows"):
        CODES[0].encode_shards(F.zeros((3, 10)))
