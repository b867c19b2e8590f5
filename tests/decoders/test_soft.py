"""The soft decoders, word for word against plain versions."""

import numpy as np
import plain
import pytest
import skewcode as sc
from helpers import Wrapped, all_codewords, all_vectors, each, same

C, D = sc.channels, sc.decoders
GOLAY = sc.BCH(23, 12, field=sc.GF(2**11))


ALGEBRAIC = [
    sc.BCH(63, 51),
    sc.BCH(63, 30),
    sc.BCH(31, d=4, first_root=0),
    sc.LinearCode(GOLAY.generator_matrix),
    sc.ReedSolomon(15, 9),
    sc.ReedSolomon(20, 15, sc.GF(2**10)),
    sc.Interleaved(sc.ReedSolomon(7, 3), 2),
    sc.Gabidulin(sc.GF(2**6), 6, 2),
    Wrapped(sc.BCH(31, 16)),
    Wrapped(sc.Interleaved(sc.ReedSolomon(7, 3), 2)),
]


def assert_word_for_word(decoder, code, reference, ebn0_db=2.0, count=60):
    sent, reception = plain.noisy(code, ebn0_db, count)
    result = decoder.decode(code, reception)
    expected = [reference(llr) for llr in reception.llr.reshape(count, -1)]
    assert result.ok.tolist() == [ok for ok, _ in expected]
    assert same(plain.bits_of(result.codeword), [bits.astype(int) for _, bits in expected])
    assert same(result.error, reception.words - result.codeword)
    assert (reception.words != sent).any()


@each("code", ALGEBRAIC)
@each("p", [0, 1, 5])
def test_chase(code, p):
    assert_word_for_word(D.Chase(p), code, lambda llr: plain.chase(code, llr, p))


@each("code", ALGEBRAIC)
@each("ebn0_db", [2.0, 5.0])
def test_gmd(code, ebn0_db):
    assert_word_for_word(D.GMD(), code, lambda llr: plain.gmd(code, llr), ebn0_db)


@each("code", [GOLAY, sc.BCH(127, 29), sc.ReedSolomon(7, 4), Wrapped(sc.BCH(31, 16))])
@each("order", [0, 1, 2, 3])
def test_ordered_statistics(code, order):
    assert_word_for_word(D.OSD(order), code, lambda llr: plain.osd(code, llr, order), 0.0, 20)


REPEATED = sc.LinearCode(np.tile(sc.ReedMuller(2, 1, 4).generator_matrix, 3))
SHORT = [
    sc.ReedMuller(2, 1, 6),
    REPEATED,
    GOLAY,
    sc.LinearCode.random(sc.GF(2), 30, 14),
    sc.LinearCode.random(sc.GF(2), 9, 5),
    sc.ReedSolomon(7, 3),
    sc.LinearCode(sc.GF(2).identity(4)),
]


@each("code", SHORT)
def test_nearest_is_the_most_likely_of_all_codewords(code):
    assert_word_for_word(D.Nearest(), code, lambda llr: plain.nearest(code, llr), -1.0, 21)


def test_a_high_order_is_maximum_likelihood():
    assert_word_for_word(D.OSD(99), GOLAY, lambda llr: plain.nearest(GOLAY, llr), -3.0)


@each("order, m", [(0, 3), (1, 5), (2, 5), (3, 7), (4, 5), (3, 3)])
def test_recursive(order, m):
    code = sc.ReedMuller(2, order, m)
    assert_word_for_word(
        D.Recursive(), code, lambda llr: (True, plain.recursive(order, llr)), 1.0, 21
    )


def test_recursive_corrects_hard_decisions_below_half_the_distance():
    code, channel = sc.ReedMuller(2, 3, 8), C.FixedWeight(12, erasures=7)
    assert sc.simulate(code, channel, decoder=D.Recursive(), max_trials=2000).errors == 0


@each("decoder", [D.OSD(1), D.Nearest(), D.Recursive()])
def test_interleaved_rows_are_decoded_one_by_one(decoder):
    code = sc.Interleaved(sc.ReedMuller(2, 2, 4), 3)
    _, reception = plain.noisy(code, 1.0, 11)
    assert same(
        decoder.decode(code, reception).codeword, decoder.decode(code.code, reception).codeword
    )


@each("q, n, k", [(2, 9, 4), (3, 6, 3), (3, 7, 1), (4, 5, 2), (5, 4, 3), (3, 4, 0)])
def test_nearest_on_hard_decisions_reaches_the_least_distance(q, n, k):
    code = sc.LinearCode.random(sc.GF(q), n, k, seed=3)
    words = all_vectors(code.field, n)
    differences = np.asarray(words[:, None] != all_codewords(code))
    result = D.Nearest().decode(code, words)
    assert result.ok.all()
    assert code.contains(result.codeword).all()
    assert same(code.weight(result.error), differences.sum(-1).min(-1))

    erased = np.arange(n) < 2
    result = D.Nearest().decode(code, C.Reception(words, erased))
    is_open = (all_codewords(code)[:, 2:] == 0).all(1).sum() > 1
    assert result.ok.tolist() == [q == 2 or not is_open] * len(words)
    distances = np.asarray(result.error[:, 2:] != 0).sum(-1)
    assert same(distances[result.ok], differences[..., 2:].sum(-1).min(-1)[result.ok])


TIES = [
    (D.Chase(3), sc.BCH(15, 7)),
    (D.Chase(3), sc.ReedSolomon(7, 3)),
    (D.Chase(2), Wrapped(sc.BCH(15, 7))),
    (D.GMD(), sc.BCH(15, 5)),
    (D.OSD(1), sc.BCH(15, 7)),
    (D.Nearest(), sc.ReedMuller(2, 1, 4)),
    (D.Nearest(), sc.BCH(31, 21)),
    (D.Recursive(), sc.ReedMuller(2, 2, 5)),
]


@each("decoder, code", TIES)
def test_ties_favour_no_codeword(decoder, code):
    """Ratios of three magnitudes, zero among them, make ties in most words."""
    rng = np.random.default_rng(1)
    sent, (shaped, _) = plain.noisy(code, 0.0, 300)
    errors = rng.random(plain.bits_of(sent).shape) < 0.2
    magnitudes = rng.integers(3, size=errors.shape)

    def error_found(hard):
        llr = (magnitudes * (1 - 2 * hard)).reshape(C.BPSK(0).apply(code, shaped).llr.shape)
        result = decoder.decode(code, C.Reception(plain.words_of(code, hard), llr=llr))
        return result.ok.tolist(), result.error.tolist()

    assert error_found(errors.astype(int)) == error_found(errors ^ plain.bits_of(sent))


def test_a_guess_at_erasures_is_not_helped_by_the_zero_word():
    code, channel = sc.BCH(3, 1), C.Erasure(1.0)
    stats = sc.simulate(
        code, channel, decoder=D.Nearest(), max_trials=4000, max_errors=4000, keep=1
    )
    assert stats.fer == pytest.approx(0.5, abs=0.04)
    assert (
        sc.replay(code, channel, stats.failed_trials[0], decoder=D.Nearest()).outcome != "success"
    )


@each("decoder", [D.GMD(), D.Chase(1), D.OSD(0), D.Nearest(), D.Recursive()])
def test_infinite_ratios_and_erasures(decoder):
    code = sc.ReedMuller(2, 0, 2)
    reception = C.Reception.from_llr(code, [np.inf, -np.inf, -np.inf, -np.inf])
    assert same(decoder.decode(code, reception).codeword, [1] * 4)
    erased = np.array([False, False, False, True])
    reception = C.Reception.from_llr(code, [2, 3, -1, -90])._replace(erasures=erased)
    assert same(decoder.decode(code, reception).codeword, [0] * 4)


@each("code", [sc.BCH(7, 4), Wrapped(sc.BCH(7, 4))])
@each("decoder", [D.GMD(), D.Chase(2), D.OSD(1), D.Nearest()])
def test_nan_is_refused_and_an_empty_batch_is_not(decoder, code):
    with pytest.raises(ValueError, match="NaN"):
        decoder.decode(code, C.Reception.from_llr(code, [1, 2, np.nan, 1, 1, 1, 1]))
    assert decoder.decode(code, C.Reception.from_llr(code, np.ones((0, 7)))).ok.shape == (0,)


@each("decoder", [D.GMD(), D.Chase(2), D.OSD(1)])
def test_missing_ratios_are_named(decoder):
    with pytest.raises(ValueError, match="needs log-likelihood ratios, but the reception has no"):
        decoder.decode(sc.BCH(7, 4), [0] * 7)
    with pytest.raises(ValueError, match=r"but AWGN\(3.0\) has no llr; the channel BPSK"):
        sc.simulate(sc.BCH(7, 4), C.AWGN(3.0), decoder=decoder)
    with pytest.raises(TypeError, match=r"Reception\.from_llr"):
        decoder.decode(sc.BCH(7, 4), np.full(7, 0.5))


def test_searches_of_hours_are_refused():
    for decoder, code, channel in [
        (D.Nearest(), sc.BCH(255, 131), C.BPSK(3.0)),
        (D.Nearest(), sc.ReedSolomon(255, 223), C.BSC(0.01)),
        (D.OSD(30), sc.BCH(255, 131), C.BPSK(3.0)),
    ]:
        with pytest.raises(sc.TooLargeError, match=r"hours|steps a word"):
            sc.simulate(code, channel, decoder=decoder)
    with pytest.raises(sc.TooLargeError, match=r"2\*\*40 decodings"):
        D.Chase(40)


@each("decoder, code", TIES)
def test_the_simulator_counts_what_the_decoder_does_to_codewords(decoder, code):
    def counts(**options):
        stats = sc.simulate(code, C.BPSK(1.0), decoder=decoder, max_trials=700, **options)
        return stats.failures, stats.miscorrections, stats.bit_errors

    assert counts() == counts(full_chain=True) == counts(threads=1)
    assert counts()[2] > 0
