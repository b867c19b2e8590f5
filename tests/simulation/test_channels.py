import pickle

import numpy as np
import pytest
import skewcode as sc
from helpers import each, same
from scipy import stats
from skewcode.channels import AWGN, Burst, Erasure, Symmetric

RS = sc.ReedSolomon(15, 9)


def noise(code, channel, count=20_000):
    words, erased = channel.apply(code, code.field.zeros((count, *code.word_shape)), seed=1)
    return np.asarray(words), erased


def is_binomial(counts, n, p):
    observed = np.bincount(counts, minlength=n + 1)
    expected = stats.binom.pmf(range(n + 1), n, p) * len(counts)
    common = expected > 5
    observed, expected = (
        np.append(x[common], x[~common].sum()) for x in (observed, expected + 1e-12)
    )
    return stats.chisquare(observed, expected).pvalue > 1e-3


@each(("q", "s"), [(2, 2), (3, 1), (3, 2), (4, 1)])
def test_bursts_are_uniform(q, s):
    code = sc.Interleaved(sc.LinearCode(sc.GF(q).ones((1, 4))), s)
    words, erased = noise(code, Burst(2, erasures=1))
    assert (words.any(1).sum(1) == 2).all()
    assert not words[erased].any()
    _, counts = np.unique(np.concatenate([words, erased], 1), axis=0, return_counts=True)
    assert len(counts) == 12 * (q**s - 1) ** 2
    assert stats.chisquare(counts).pvalue > 1e-3


@each("s", [5, 8, 64, 70])
def test_every_row_of_a_binary_burst_is_hit(s):
    words, _ = noise(sc.Interleaved(sc.BCH(7, 4), s), Burst(7), 2000)
    assert words.any(1).all()
    assert np.allclose(words.mean((0, 2)), 2 ** (s - 1) / (2**s - 1), atol=0.02)


def test_independent_errors_and_erasures():
    code = sc.Interleaved(RS, 2)
    words, erased = noise(code, Symmetric(0.1, erasures=0.3))
    assert is_binomial(erased[:, 0].sum(1), 15, 0.3)
    assert is_binomial((words[:, 1] != 0).sum(1), 15, 0.07)
    assert stats.chisquare(np.bincount(words.ravel())[1:]).pvalue > 1e-3
    assert is_binomial(noise(code, Symmetric(0.1))[0].any(1).sum(1), 15, 0.19)
    assert is_binomial(noise(code, Symmetric(0.1, columns=True))[0].any(1).sum(1), 15, 0.1)
    assert noise(RS, Symmetric(1), 9)[0].all()
    assert noise(RS, Erasure(1), 9)[1].all()
    assert not noise(RS, Symmetric(0), 9)[0].any()
    assert not noise(RS, Symmetric(1e-300), 9)[0].any()


def test_awgn_flips_bits():
    code = sc.ReedSolomon(10, 5, sc.GF(2**10))
    words, _ = noise(code, AWGN(3))
    assert is_binomial(np.bitwise_count(words).sum(1, dtype=int), 100, stats.norm.sf(10**0.15))
    assert words.max() < 2**10


def test_users_words_get_the_noise_added():
    code, channel = sc.GRS(sc.GF(3**50), range(9), 3), Burst(2, erasures=1)
    sent = code.encode(code.field.random((4, 3), seed=1))
    before, (errors, erased) = sent.copy(), noise(code, channel, 4)
    assert same(channel.apply(code, sent, seed=1).words, np.where(erased, 0, sent + errors))
    assert same(sent, before)
    assert not same(channel.apply(code, sent).words, channel.apply(code, sent).words)
    assert channel.apply(code, []).erasures.shape == (0, 9)


def test_channels_are_values():
    channel = Symmetric(np.float64(0.5), columns=1)
    assert repr(channel) == "Symmetric(0.5, columns=True)"
    assert {pickle.loads(pickle.dumps(channel)), Symmetric(0.5, columns=True)} == {channel}


@each(
    ("use", "cause"),
    [
        (lambda: Burst(-1), "t must be at least 0"),
        (lambda: Burst(0.1), "t must be an integer"),
        (lambda: Symmetric(1.5), "p must be from 0 to 1"),
        (lambda: Erasure(float("nan")), "finite"),
        (lambda: sc.simulate(RS, Burst(16)), "t = 16 errors exceed the length n = 15"),
        (lambda: noise(RS, Burst(8, erasures=8)), "and 8 erasures exceed"),
        (lambda: noise(sc.BCH(8, 4, q=3), AWGN(3)), "characteristic 2"),
    ],
)
def test_bad_channels(use, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        use()
