"""Codes that are known by a matrix alone."""

import numpy as np
import pytest
import skewcode as sc
from helpers import all_codewords, all_vectors, each, same


def plain(code):
    return sc.LinearCode(code.generator_matrix)


def test_the_golay_codes():
    binary = plain(sc.BCH(23, 12, field=sc.GF(2**11)))
    ternary = plain(sc.BCH(11, 6, q=3, field=sc.GF(3**5)))
    assert {w: a for w, a in enumerate(binary.weight_distribution()) if a} == {
        0: 1,
        7: 253,
        8: 506,
        11: 1288,
        12: 1288,
        15: 506,
        16: 253,
        23: 1,
    }
    assert ternary.weight_distribution() == [1, 0, 0, 0, 0, 132, 132, 0, 330, 110, 0, 24]
    for code in (binary, ternary):  # They are perfect.
        out = code.decode(code.field.random((500, code.n), seed=1))
        assert out.ok.all()
        assert code.contains(out.codeword).all()
        assert np.count_nonzero(out.error, axis=1).max() == code.radius


@each(
    ("q", "k", "n"),
    [
        (2, 4, 14),
        (2, 9, 13),
        (3, 3, 11),
        (4, 3, 10),
        (9, 2, 7),
        (16, 3, 7),
        (31, 2, 6),
        (2, 0, 5),
        (3, 4, 4),
    ],
)
def test_decoding_finds_the_codeword_within_the_radius(q, k, n):
    code = sc.LinearCode(sc.GF(q).random((k, n), seed=1))
    codewords = all_codewords(code)
    sent = codewords[np.arange(300) % len(codewords)]
    words, erased = sc.channels.Symmetric(0.15, erasures=0.15).apply(code, sent, seed=1)
    distances = ((words[:, None] != codewords) & ~erased[:, None]).sum(-1)
    radii = np.maximum(code.designed_distance - 1 - erased.sum(1), 0) // 2
    near = (distances <= radii[:, None]).sum(1) == 1
    out = code.decode(words, erased)
    assert same(out.ok, near)
    assert same(out.codeword, np.where(near[:, None], codewords[distances.argmin(1)], words))


@each(
    "code",
    [
        sc.GRS(sc.GF(q), range(n), k)
        for q, n, k in [
            (7, 7, 3),
            (16, 12, 8),
            (27, 9, 4),
            (2**16, 10, 4),
            (3**39, 8, 5),
            (5, 5, 1),
        ]
    ],
)
def test_searched_weights_of_mds_codes(code):
    assert plain(code).weight_distribution() == code.weight_distribution()
    assert sum(code.weight_distribution()) == code.field.order**code.k


@each(
    ("code", "distance"),
    [
        (sc.BCH(63, 30), 13),
        (sc.BCH(127, 99), 9),
        (sc.BCH(47, 24, field=sc.GF(2**23)), 11),
        (sc.BCH(37, 19, q=3, field=sc.GF(3**18)), 10),
        (sc.BCH(29, 15, q=4, field=sc.GF(4**14)), 11),
        (sc.BCH(4095, 4071), 5),
    ],
)
def test_known_minimum_distances(code, distance):
    assert code.minimum_distance() == distance


@each(
    ("q", "k", "n"), [(2, 25, 60), (2, 24, 31), (2, 24, 150), (3, 16, 35), (4, 13, 27), (5, 11, 25)]
)
def test_information_sets_agree_with_the_distribution(q, k, n):
    code = sc.LinearCode(sc.GF(q).random((k, n), seed=n))
    assert code.minimum_distance() == np.flatnonzero(code.weight_distribution())[1]


@each(
    "row",
    [
        sc.ReedSolomon(3, 2),
        sc.BCH(7, 4),
        sc.BCH(15, 5),
        sc.LinearCode(sc.GF(3).random((2, 30), seed=1)),
    ],
)
def test_weights_of_interleaved_codes(row):
    code = sc.Interleaved(row, 2)
    words = code.encode(all_vectors(code.field, 2 * code.k).reshape(-1, 2, code.k))
    assert (
        code.weight_distribution()
        == np.bincount(words.any(1).sum(1), minlength=code.n + 1).tolist()
    )


@each("row", [sc.BCH(15, 5), sc.BCH(13, d=5, q=3), sc.GRS(sc.GF(2**20), range(9), 3)])
def test_independent_errors_are_corrected_up_to_two_less_than_the_distance(row):
    d = row.minimum_distance()
    code = sc.Interleaved(plain(row), d)
    sent = code.encode(code.field.random((200, d, code.k), seed=1))
    assert (code.radius, code.joint_radius) == ((d - 1) // 2, d - 2)
    for t, erasures in [(d - 2, 0), (d - 3, 1), (code.radius, 0), (d, 0)]:
        received, mask = sc.channels.Burst(t, erasures=erasures).apply(code, sent, seed=2)
        out, errors = code.decode(received, mask), np.where(mask, 0, received - sent)
        promised = (t <= code.radius) | ((sc.linalg.rank(errors) == t) & (t < d))
        assert same(out.codeword[promised], sent[promised])
        assert code.contains(out.codeword[out.ok]).all()


def test_high_order_interleaving_needs_no_distance():
    code = sc.Interleaved(sc.LinearCode(sc.GF(2).random((300, 600), seed=1)), 70)
    assert sc.simulate(code, sc.channels.Burst(50), max_trials=20, full_chain=True).errors == 0
    assert code.radius == 0


def test_what_is_out_of_reach_is_refused():
    code = sc.LinearCode(sc.GF(2).random((300, 600), seed=1))
    with pytest.raises(sc.TooLargeError, match="minimum distance is between"):
        code.minimum_distance()
    with pytest.raises(sc.TooLargeError, match="out of reach"):
        code.weight_distribution()
    with pytest.raises(sc.TooLargeError, match="out of reach"):
        sc.LinearCode(sc.GF(2**32).random((40, 80), seed=1)).decode([1] + [0] * 79)
    with pytest.raises(ValueError, match="only the zero word"):
        sc.ReedSolomon(3, 3).dual().minimum_distance()
