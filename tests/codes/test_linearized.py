import itertools
import pickle

import numpy as np
import pytest
import skewcode as sc
from helpers import all_codewords, all_vectors, each, each_record, same, stored
from skewcode.channels import Burst, Rank, SumRank

TINY = [
    sc.Gabidulin(sc.GF(2**4), 4, 2),
    sc.Gabidulin(sc.GF(2**5), 3, 1, points=[3, 9, 30], power=2),
    sc.LinearizedRS(sc.GF(9), [2, 2], 1),
    sc.LinearizedRS(sc.GF(16), [1, 2, 1], 2, q=4, representatives=[4, 1, 2]),
    sc.LinearizedRS(sc.GF(7), [1] * 5, 1),
]
LARGER = [
    sc.Gabidulin(sc.GF(2**32), 32, 16),
    sc.Gabidulin(sc.GF(2**128), 20, 9, q=4, power=-3),
    sc.Gabidulin(sc.GF(3**39), 10, 3, q=27),
    sc.LinearizedRS(sc.GF(16**4), [4] * 15, 30, q=16),
    sc.LinearizedRS(sc.GF(2**8, 0x11B), [4, 3, 4], 3, q=4),
    sc.LinearizedRS(sc.GF(5**7), [7, 1, 5, 6], 8),
    sc.LinearizedRS(sc.GF(65537**3), [3, 2, 3, 3], 4),
    sc.LinearizedRS(sc.GF(2**128), [2] * 5, 3, q=2**64),
    sc.LinearizedRS(sc.GF(2**127 - 1), [1] * 9, 2),
]


def span_size(extension, columns):
    """The number of combinations of some columns over the subfield."""
    combinations = extension.embed(all_vectors(extension.base, len(columns))) @ columns
    return len(set(map(str, combinations.tolist())))


@each(
    ("order", "q", "blocks", "s"),
    [(16, 2, [3, 1, 5], 1), (16, 4, [3, 3], 2), (27, 3, [4], 1), (5, 5, [1, 2], 2)],
)
def test_weights_are_dimensions_of_spans(order, q, blocks, s):
    extension, words = sc.GF(order).over(q), sc.GF(order).random((40, s, sum(blocks)), seed=1)
    words[::2] *= sc.GF(order)(np.asarray(sc.GF(2).random((20, 1, sum(blocks)), seed=2)))
    weights = sc.metrics.sum_rank_weight(words, blocks, q, interleaved=True)
    for word, weight in zip(words, weights.tolist(), strict=True):
        parts = np.split(word.T, np.cumsum(blocks)[:-1])
        assert np.prod([span_size(extension, part) for part in parts]) == q**weight
        assert span_size(extension, word.T) == q ** sc.metrics.rank_weight(
            word, q, interleaved=True
        )
    a, b = words[:20, 0], words[20:, 0]
    assert same(sc.metrics.hamming_distance(a, b), (a != b).sum(1))
    assert same(sc.metrics.sum_rank_distance(a, b, [1] * sum(blocks), q), (a != b).sum(1))
    assert same(sc.metrics.rank_distance(a, b, q), sc.metrics.rank_weight(a - b, q))


@each_record("sage_gabidulin_codes")
def test_same_codewords_as_sage(record):
    n, k = len(record["words"][0]), len(record["messages"][0])
    code = sc.Gabidulin(sc.GF(*record["field"]), n, k, record["q"])
    assert same(code.encode(record["messages"]), record["words"])


def test_the_example_of_the_dissertation():
    example, field = stored("lrs_networks")["example"], sc.GF(4**4)
    points = field.primitive_element ** np.add.outer(range(3), range(4)).ravel()
    code = sc.LinearizedRS(field, [4, 4, 4], 3, 4, points)
    assert same(code.generator_matrix.log(), example["generator"]["recomputed"])
    assert code.minimum_distance() == example["d_sumrank"]


@each("code", TINY)
def test_every_word_is_decoded_exactly_within_the_radius(code):
    codewords, words = all_codewords(code), all_vectors(code.field, code.n)
    weights, out = code.weight(words), code.decode(words)
    assert (
        code.weight_distribution()
        == np.bincount(code.weight(codewords), minlength=code.n + 1).tolist()
    )
    assert code.weight(codewords[1:]).min() == code.n - code.k + 1
    assert code.contains(out.codeword[out.ok]).all()
    assert (code.weight(out.error) <= code.radius).all()
    assert out.ok.sum() == len(codewords) * (weights <= code.radius).sum()
    assert same(out.codeword + out.error, words)


@each("code", TINY + LARGER)
def test_dual_shortening_and_pickling(code):
    dual, short = code.dual(), code.shorten(code.k - 1)
    assert (type(dual), type(short), dual.k, short.k) == (
        type(code),
        type(code),
        code.n - code.k,
        1,
    )
    assert not (code.generator_matrix @ dual.generator_matrix.T).any()
    assert np.concatenate([code.field.zeros(code.k - 1), short.generator_matrix[0]]) in code
    assert same(pickle.loads(pickle.dumps(dual)).generator_matrix, code.parity_check_matrix)


def known_errors(code, s, batch, counts, seed):
    """Errors made of terms in random blocks, with the values of some and the vectors of others."""
    extension, total = code.field.over(code.q), sum(counts)
    blocks = np.random.default_rng(seed).integers(len(code.blocks), size=(batch, total, 1))
    vectors = extension.base.random((batch, total, code.n), seed=seed)
    vectors *= np.repeat(range(len(code.blocks)), code.blocks) == blocks
    values = code.field.random((batch, s, total), seed=seed)
    by_block = values[:, :, None] * (
        blocks.transpose(0, 2, 1)[:, None] == np.arange(len(code.blocks))[:, None]
    )
    rows = by_block[:, :, 0] if isinstance(code, sc.Gabidulin) else by_block
    return (
        values @ extension.embed(vectors),
        rows[..., : counts[0]],
        vectors[:, total - counts[2] :],
    )


@each("row", LARGER)
@each("s", [1, 2])
def test_errors_with_row_and_column_erasures(row, s):
    code, checks = sc.Interleaved(row, s), row.n - row.k
    sent = code.encode(code.field.random((4, s, code.k), seed=1))
    for seed, (rows, columns) in enumerate(
        [(0, 0), (checks, 0), (0, checks), (2, 1), (1, checks - 3)]
    ):
        errors, values, vectors = known_errors(
            row, s, 4, (rows, (checks - rows - columns) // 2, columns), seed
        )
        out = code.decode(sent + errors, row_erasures=values, column_erasures=vectors)
        assert out.ok.all()
        assert same(out.error, errors)
    assert (
        sc.simulate(
            code, Burst((checks - 3) // 2, erasures=3), max_trials=10, full_chain=True
        ).errors
        == 0
    )


@each("code", TINY)
def test_with_any_erasures_the_result_is_a_failure_or_a_codeword(code):
    words, verdicts = code.field.random((300, code.n), seed=1), set()
    for rows, columns in itertools.product(range(3), repeat=2):
        _, values, vectors = known_errors(code, 1, 300, (rows, 0, columns), 1)
        out = code.decode(
            words,
            np.eye(300, code.n, dtype=bool),
            row_erasures=values[:, 0],
            column_erasures=vectors,
        )
        assert code.contains(out.codeword[out.ok]).all()
        assert same(out.codeword[~out.ok], words[~out.ok])
        verdicts.update(out.ok.tolist())
    assert verdicts == {False, True}


def test_a_mask_adds_to_the_column_erasures():
    code = LARGER[0]
    errors, values, vectors = known_errors(code, 1, 5, (4, 3, 2), 1)
    mask = Burst(0, erasures=4).apply(code, errors[:, 0], seed=1).erasures
    out = code.decode(
        errors[:, 0] + mask * code.field.random(mask.shape, seed=1),
        mask,
        row_erasures=values[:, 0],
        column_erasures=vectors,
    )
    assert out.ok.all()
    assert not out.codeword.any()


@each(
    ("row", "s", "t"),
    [
        (sc.Gabidulin(sc.GF(2**6), 6, 1), 2, 3),
        (sc.Gabidulin(sc.GF(2**4), 4, 1), 2, 2),
        (sc.LinearizedRS(sc.GF(27), [3, 3], 2), 3, 3),
    ],
)
def test_joint_decoding_succeeds_exactly_if_the_key_equation_has_full_rank(row, s, t):
    code = sc.Interleaved(row, s)
    errors = SumRank(t).apply(code, code.field.zeros((3000, s, code.n)), seed=1).words
    syndromes, frobenius = errors @ row.parity_check_matrix.T, code.field.over(row.q).frobenius
    system = np.concatenate(
        [frobenius(syndromes[..., u : u + t], u) for u in range(code.n - code.k - t)], axis=1
    )
    out = code.decode(errors)
    assert code.joint_radius == t > code.radius
    assert same(out.ok & ~out.codeword.any((1, 2)), sc.linalg.rank(system) == t)


@each(
    ("row", "s", "channel"),
    [
        (sc.Gabidulin(sc.GF(8), 3, 1), 1, Rank(2)),
        (sc.LinearizedRS(sc.GF(9), [2, 1], 1), 1, SumRank(2)),
        (sc.LinearizedRS(sc.GF(9), [2, 1], 1), 1, Rank(2)),
        (sc.LinearizedRS(sc.GF(16), [1, 2, 1], 1, q=4), 1, SumRank(1)),
        (sc.Gabidulin(sc.GF(4), 2, 1), 2, Rank(2)),
        (sc.LinearizedRS(sc.GF(4), [1, 1, 1], 1, q=4), 2, SumRank(2)),
    ],
)
def test_errors_are_uniform_among_those_of_their_weight(row, s, channel):
    from scipy.stats import chisquare

    code, blocks = sc.Interleaved(row, s), [row.n] if isinstance(channel, Rank) else row.blocks
    words = all_vectors(code.field, s * code.n).reshape(-1, s, code.n)
    sphere = words[sc.metrics.sum_rank_weight(words, blocks, row.q, interleaved=True) == channel.t]
    drawn = channel.apply(code, code.field.zeros((40 * len(sphere), s, code.n)), seed=1).words
    seen, counts = np.unique(np.asarray(drawn), axis=0, return_counts=True)
    assert same(seen, sphere)
    assert chisquare(counts).pvalue > 1e-3


def test_simulation():
    code = sc.Interleaved(sc.LinearizedRS(sc.GF(27), [3, 3], 2), 3)
    result = sc.simulate(code, SumRank(3), max_trials=3000, threads=1)
    assert 0 < result.errors < 1000
    assert result == sc.simulate(code, SumRank(3), max_trials=3000, threads=3, full_chain=True)
    assert sc.replay(code, SumRank(3), result.failed_trials[0]).outcome != "success"
    many = sc.LinearizedRS(sc.GF(128**2), [2] * 100, 100, q=128)
    assert many.weight(sc.replay(many, SumRank(50), 0).received) == 50


@each(
    ("use", "cause"),
    [
        (lambda: sc.Gabidulin(sc.GF(16), 5, 2), "has degree 4 over GF"),
        (lambda: sc.Gabidulin(sc.GF(16), 3, 2, points=[1, 2, 3]), "linearly independent"),
        (lambda: sc.Gabidulin(sc.GF(16), 3, 2, power=2), "coprime"),
        (lambda: sc.LinearizedRS(sc.GF(16), [2, 2], 2), "2 blocks need q > 2"),
        (lambda: sc.LinearizedRS(sc.GF(9), [2, 2], 2, representatives=[1, 2]), "distinct norms"),
        (lambda: sc.LinearizedRS(sc.GF(9), 2, 2), "list of integers"),
        (lambda: sc.simulate(TINY[0], Rank(5)), "largest weight 4"),
        (lambda: sc.simulate(sc.BCH(7, 4), Rank(1)), "needs a Gabidulin or linearized RS code"),
        (lambda: sc.BCH(7, 4).decode([0] * 7, row_erasures=[1]), "are for Gabidulin"),
        (lambda: TINY[2].decode([0] * 4, row_erasures=[1]), "each of the 2 blocks"),
        (lambda: TINY[2].decode([0] * 4, column_erasures=[[3, 0, 0, 0]]), r"must be in GF\(3\)"),
        (lambda: sc.metrics.sum_rank_weight(sc.GF(4)([1, 2]), [3]), "add up to 3"),
    ],
)
def test_bad_input(use, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        use()


@each("code", [sc.Gabidulin(sc.GF(16), 4, 2), sc.LinearizedRS(sc.GF(9), [2, 2], 2)])
def test_empty_lists_of_erasures_and_empty_batches(code):
    words = code.field.random((30, 4), seed=1)
    assert code.decode(words, row_erasures=[], column_erasures=[]) == code.decode(words)
    assert code.decode(words[:0], np.arange(4) < 1, row_erasures=[]).ok.shape == (0,)


@each("s", [1, 2])
def test_an_empty_batch_with_all_kinds_of_erasures(s):
    row = sc.Gabidulin(sc.GF(2**6), 6, 2)
    for code in row, sc.SupportConstraints([[0], [1]], 6).gabidulin():
        code = sc.Interleaved(code, s) if s > 1 else code
        for mask in np.arange(6) == 1, np.zeros((0, *code.word_shape), bool), []:
            out = code.decode([], mask, row_erasures=[7], column_erasures=[[1, 1, 0, 0, 0, 0]])
            assert (out.ok.shape, out.message.shape) == ((0,), (0, *code.message_shape))
