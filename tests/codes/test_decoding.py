import itertools
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import skewcode as sc
from helpers import all_codewords, all_errors, all_vectors, each, outcomes, same, stored

RS = sc.ReedSolomon(15, 9)
Burst = sc.channels.Burst


@each(
    "code",
    [
        sc.GRS(sc.GF(4), range(4), 1, [1, 2, 3, 1]),
        sc.GRS(sc.GF(5), range(5), 2),
        sc.ReedSolomon(4, 1, sc.GF(8), first_root=3),
        sc.BCH(7, 1),
        sc.Goppa(sc.GF(8), range(8), [1, 1, 1]),
        sc.Alternant(sc.GF(9), range(6), 4),
    ],
)
def test_every_word_with_every_erasure_pattern(code):
    """A word is decoded exactly if a codeword is within the radius that the erasures leave."""
    words, codewords = all_vectors(code.field, code.n), all_codewords(code)
    for erased in map(np.array, itertools.product([False, True], repeat=code.n)):
        distances = (words[:, None, ~erased] != codewords[:, ~erased]).sum(-1)
        near = 2 * distances.min(1) + erased.sum() < code.designed_distance
        out = code.decode(words, erased)
        assert same(out.ok, near)
        assert same(out.codeword, np.where(near[:, None], codewords[distances.argmin(1)], words))
        assert same(out.codeword + out.error, words)


@each(
    "code",
    [
        sc.ReedSolomon(255, 223, first_root=0),
        sc.ReedSolomon(300, 240, sc.GF(2**16), first_root=77),
        sc.GRS(sc.GF(2**8, 0x11B), range(256), 1),
        sc.GRS(sc.GF(257), range(257), 120),
        sc.BCH(1023, d=51).shorten(100),
        sc.BCH(255, d=21, q=4),
        sc.BCH(242, d=15, q=3),
        sc.Goppa.random(2, 9, 12, n=512),
        sc.Interleaved(sc.Alternant.random(8, 3, 20), 3),
        sc.Interleaved(sc.ReedSolomon(60, 40, sc.GF(2**20)), 2),
    ],
)
@each("batch", [3, 70])
def test_errors_and_erasures_up_to_the_limit(code, batch):
    messages = code.field.random((batch, *code.message_shape), seed=1)
    sent, checks = code.encode(messages), code.designed_distance - 1
    for erasures in (0, 1, checks // 2, checks):
        received, mask = Burst((checks - erasures) // 2, erasures=erasures).apply(
            code, sent, seed=2
        )
        received[mask] = code.field.random(int(mask.sum()), seed=3)
        out = code.decode(received, mask)
        assert out.ok.all()
        assert same(out.codeword, sent)
    assert same(out.message, messages)
    assert not code.decode(*Burst(0, erasures=checks + 1).apply(code, sent, seed=2)).ok.any()


def test_a_code_too_long_for_tables():
    code = sc.GRS.from_parity_check(sc.GF(2**18), range(2**18), 41)
    errors = Burst(20).apply(code, code.field.zeros((2, code.n)), seed=1).words
    assert same(code.decode(errors).error, errors)
    assert sc.simulate(code, Burst(20), max_trials=2).errors == 0


def test_two_errors_in_the_code_that_corrects_one():
    assert outcomes(sc.ReedSolomon(7, 5), all_errors(sc.GF(8), 7, 2)[:, 0]) == (0, 294, 735)


@each(
    ("row", "s", "t"),
    [
        (sc.Alternant.random(2, 3, 6, n=8, seed=1), 2, 3),
        (sc.Alternant.random(2, 3, 6, n=7, seed=2), 3, 3),
        (sc.Alternant.random(2, 4, 7, n=9, seed=3), 2, 4),
        (sc.Alternant.random(2, 3, 6, n=6, seed=4), 3, 4),
        (sc.Alternant.random(3, 2, 4, n=9, seed=5), 2, 2),
        (sc.Alternant.random(3, 2, 5, n=5, seed=6), 3, 3),
        (sc.Alternant.random(4, 2, 4, n=8, seed=7), 2, 2),
        (sc.Alternant(sc.GF(5), range(5), 4), 2, 2),
    ],
)
def test_joint_decoding_succeeds_exactly_if_the_key_equation_has_full_rank(row, s, t):
    errors, checks = all_errors(row.field, row.n, t, s), row.designed_distance - 1
    extension = row.locator_field.over(row.field.order)
    syndromes = (
        extension.embed(errors) @ (row.multipliers * row.locators ** np.arange(checks)[:, None]).T
    )
    systems = syndromes[..., np.arange(checks - t)[:, None] + np.arange(t)].reshape(
        len(errors), -1, t
    )
    code = sc.Interleaved(row, s)
    out = code.decode(errors)
    assert same(out.ok & ~out.codeword.any((1, 2)), sc.linalg.rank(systems) == t)
    assert code.contains(out.codeword[out.ok]).all()
    for index in range(0, len(errors), len(errors) // 50):
        assert same(code.decode(errors[index]).codeword, out.codeword[index])


@each(
    ("q", "m", "d", "s", "t", "counts"),
    [
        (2, 4, 7, 2, 4, (73710, 35280, 1575)),
        (2, 4, 5, 3, 3, (76440, 78365, 1260)),
        (3, 2, 5, 3, 3, (628992, 353184, 2080)),
    ],
)
def test_exact_counts_for_interleaved_bch_codes(q, m, d, s, t, counts):
    powers = sc.GF(q**m).primitive_element ** np.arange(q**m - 1)
    code = sc.Interleaved(sc.Alternant(powers.field, powers, d, powers), s)
    assert outcomes(code, all_errors(code.field, code.n, t, s)) == counts


@each(
    "row",
    [
        row
        for row in stored("interleaved_bounds")["exhaustive"]
        if row[-1] == row[-2] == row[-3] and row[5] < 10**5
    ],
)
def test_failures_that_do_not_depend_on_the_support(row):
    q, m, d, s, t, total, failures = row[:7]
    code = sc.Interleaved(sc.Alternant.random(q, m, d), s)
    assert outcomes(code, all_errors(code.field, code.n, t, s, [range(t)]))[0] == total - failures


def test_joint_decoding_with_erasures():
    code = sc.Interleaved(sc.ReedSolomon(255, 223), 3)
    assert sc.simulate(code, Burst(17, erasures=8), max_trials=1000, full_chain=True).errors == 0
    assert sc.simulate(code, Burst(19, erasures=8), max_trials=1000).failures == 1000


def test_batches_of_any_shape():
    received = Burst(3).apply(RS, RS.field.zeros((2, 300, 15)), seed=1).words
    received[0, 7] = RS.field.random(15, seed=1)
    out = RS.decode(received, threads=3)
    assert (out.ok.shape, out.message.shape, out.ok.sum()) == ((2, 300), (2, 300, 9), 599)
    assert out == RS.decode(np.asfortranarray(np.asarray(received, ">i8")), threads=1)
    assert RS.decode(received[1, 0].tolist()).ok is True
    with ThreadPoolExecutor(4) as pool:
        assert all(
            result == out for result in pool.map(sc.ReedSolomon(15, 9).decode, [received] * 8)
        )
    for code in (RS, sc.Interleaved(RS, 2), sc.GRS(sc.GF(7), range(7), 3), sc.BCH(7, 4).dual()):
        for empty in ([], np.zeros((0, *code.word_shape), int)):
            out = code.decode(empty, np.zeros((0, *code.word_shape), bool))
            assert (out.ok.shape, out.message.shape) == ((0,), (0, *code.message_shape))
        assert code.encode([]).shape == (0, *code.word_shape)


@each(
    ("use", "cause"),
    [
        (lambda: RS.decode([0] * 14), r"shape \(15,\).* given is \(14,\)"),
        (lambda: RS.encode([0] * 15), r"messages of this code have the shape \(9,\)"),
        (lambda: RS.decode([16] * 15), "one is 16"),
        (lambda: RS.decode(np.zeros(15)), "not float"),
        (lambda: RS.decode(sc.GF(2).zeros(15)), r"not in GF\(2\)"),
        (lambda: RS.decode([0] * 15, [0] * 14 + [1]), "Boolean mask"),
        (lambda: RS.decode([0] * 15, [True] * 14), r"shape \(14,\)"),
        (lambda: RS.decode([0] * 15, threads=0), "threads must be from 1"),
        (lambda: bool(RS.decode([0] * 15)), "attribute ok"),
        (lambda: sc.Interleaved(RS, 2).decode([0] * 15), r"shape \(2, 15\)"),
        (
            lambda: sc.Interleaved(RS, 2).decode(
                RS.field.zeros((2, 15)), np.eye(2, 15, dtype=bool)
            ),
            "whole columns",
        ),
    ],
)
def test_bad_words(use, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        use()


@each(("n", "q"), [(15, 2), (31, 2), (63, 2), (57, 2), (26, 3), (15, 4)])
def test_bch_codes_with_any_first_root_decode_to_their_own_words(n, q):
    """The longest run of roots does not always imply the other roots."""
    for first_root in range(n):
        for d in range(2, 6):
            try:
                code = sc.BCH(n, d=d, q=q, first_root=first_root)
            except ValueError:
                continue
            sent = code.encode(code.field.random((50, code.k), seed=1))
            received = sc.channels.Burst(code.radius).apply(code, sent, seed=1).words
            assert (code.decode(received).codeword == sent).all()
            out = code.decode(code.field.random((50, n), seed=2))
            assert code.contains(out.codeword[out.ok]).all()
