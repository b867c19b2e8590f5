"""The distributions of Gaussian noise and of bursts."""

import hashlib
import itertools

import numpy as np
import pytest
import skewcode as sc
from helpers import each, same
from scipy import stats

C = sc.channels
RS = sc.ReedSolomon(15, 9)


def received(code, channel, count):
    return channel.apply(code, code.field.zeros((count, *code.word_shape)), seed=1)


def standard_noise(code, ebn0_db, count):
    """The Gaussian noise that was added to x = 1, in units of its deviation."""
    variance = 1 / (2 * code.k / code.n * 10 ** (ebn0_db / 10))
    llr = received(code, C.BPSK(ebn0_db), count).llr.astype(float)
    return (llr * variance / 2 - 1) / np.sqrt(variance)


@each("code", [sc.BCH(7, 4), sc.BCH(511, 259), sc.Interleaved(RS, 3)])
def test_the_ratios_are_those_of_independent_gaussian_noise(code):
    noise = standard_noise(code, 2.0, 2000).reshape(2000, -1)
    assert stats.kstest(noise.ravel(), "norm").pvalue > 1e-3
    for values in noise, noise**2:
        correlations = np.corrcoef(values.T) - np.eye(noise.shape[1])
        assert np.abs(correlations).max() < 6 / np.sqrt(2000)


def test_the_tails_are_gaussian():
    noise = standard_noise(sc.BCH(1023, 513), 0.0, 16_000)
    edges = [3, 3.5, 4, 4.5, 5, np.inf]
    expected = -np.diff(stats.norm.sf(edges)) * noise.size
    for tail in noise[noise > 3], -noise[noise < -3]:
        deviations = (np.histogram(tail, edges)[0] - expected) / np.sqrt(expected)
        assert np.abs(deviations).max() < 4


def test_a_seed_keeps_its_ratios():
    llr = received(sc.BCH(511, 259), C.BPSK(1.0), 50).llr
    assert hashlib.sha256(llr.astype("<f4").tobytes()).hexdigest()[:16] == "c168fb92e50c6f2c"


@each("order", [2, 16, 256, 2**10, 2**70])
def test_the_words_are_the_signs_of_the_ratios_from_the_lowest_bit(order):
    field = sc.GF(order)
    code = sc.LinearCode(field.identity(5))
    sent = field.random((9, 5), seed=1)
    noisy = C.BPSK(-3.0).apply(code, sent, seed=2)
    bits = (noisy.llr < 0).reshape(9, 5, -1).astype(object)
    assert same((bits << np.arange(bits.shape[-1], dtype=object)).sum(-1), noisy.words)
    assert same(C.BPSK(40.0).apply(code, sent, seed=2).words, sent)


def test_hard_decisions_have_the_rate_of_the_hard_channel():
    p = stats.norm.sf(np.sqrt(2 * 4 / 7 * 10**0.4))
    found = sc.simulate(sc.BCH(7, 4), C.BPSK(4.0), max_trials=200_000)
    low, high = found.interval(0.999)
    assert low < stats.binom.sf(1, 7, p) < high


def chain_probability(channel, flips):
    """The probability of a sequence of flips, by the forward algorithm."""
    enter, leave = channel.p_enter, channel.p_leave
    steps = np.array([[1 - enter, enter], [leave, 1 - leave]])
    flipping = np.array([channel.p_good, channel.p_bad])
    states = np.array([leave, enter]) / (enter + leave)
    for flip in flips:
        states = (states * (flipping if flip else 1 - flipping)) @ steps
    return states.sum()


@each("channel", [C.GilbertElliott(0.2, 0.3, 0.8, 0.1), C.GilbertElliott(0.3, 0.4, 1)])
def test_the_chain_runs_column_by_column_from_the_lowest_bit(channel):
    code = sc.Interleaved(sc.LinearCode(sc.GF(4).identity(2)), 2)
    symbols = np.asarray(received(code, channel, 100_000).words).transpose(0, 2, 1).reshape(-1, 4)
    counts = np.bincount(symbols @ 4 ** np.arange(4), minlength=256)
    sequences = (flips[::-1] for flips in itertools.product((0, 1), repeat=8))
    expected = np.array([chain_probability(channel, flips) for flips in sequences])
    assert stats.chisquare(counts, expected * 100_000).pvalue > 1e-3


def test_a_chain_that_stays_in_one_state():
    assert not received(RS, C.GilbertElliott(0, 1), 9).words.any()
    assert (received(RS, C.GilbertElliott(1, 0, 1), 9).words == 15).all()
    with pytest.raises(ValueError, match="first state is undefined"):
        C.GilbertElliott(0, 0)
    with pytest.raises(ValueError, match="characteristic 2"):
        sc.simulate(sc.ReedSolomon(6, 2, sc.GF(7)), C.GilbertElliott(0.1, 0.1))


@each(("density", "patterns"), [(1, 2**4), (2 / 3, 2**2 * 3**2)])
def test_bursts_are_uniform_in_place_and_value(density, patterns):
    code = sc.Interleaved(sc.LinearCode(sc.GF(3).identity(3)), 2)
    words = np.asarray(received(code, C.ContiguousBurst(4, density=density), 20_000).words)
    bursts, counts = np.unique(words.transpose(0, 2, 1).reshape(-1, 6), axis=0, return_counts=True)
    assert {np.ptp(np.flatnonzero(burst)) for burst in bursts} == {3}
    assert len(counts) == 3 * patterns
    assert stats.chisquare(counts).pvalue > 1e-3


def test_interleaving_multiplies_the_longest_burst():
    code = sc.Interleaved(RS, 5)
    lengths = [C.ContiguousBurst(length) for length in (0, 15, 16, 75)]
    found = sc.sweep(code, lengths, decoder=sc.decoders.RowWise(), max_trials=200)
    assert [each.errors for each in found] == [0, 0, 200, 200]
    with pytest.raises(ValueError, match="exceeds the 75 symbols"):
        sc.simulate(code, C.ContiguousBurst(76))
