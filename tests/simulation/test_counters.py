"""The errors of the message, a decoder's own counters, and their intervals."""

import numpy as np
import pytest
import skewcode as sc
from helpers import RINGS, all_vectors, each
from scipy import stats as distributions
from skewcode.channels import BSC, Erasure, FixedWeight, Network, Rank, Symmetric
from skewcode.simulation.counters import counter_of

RS = sc.ReedSolomon(15, 9)
NOISE = Symmetric(0.15, erasures=0.15)


def test_the_rates_of_the_hamming_code_are_those_of_all_error_patterns():
    code, errors = sc.BCH(7, 4), all_vectors(sc.GF(2), 7)
    weights = code.weight(errors)
    shares = 0.05**weights * 0.95 ** (7 - weights)
    wrong_bits = np.asarray(code.decode(errors).message).sum(1)
    assert shares @ wrong_bits / 4 == pytest.approx(0.019434, abs=1e-6)
    stats = sc.simulate(code, BSC(0.05), max_trials=300_000)
    for count, exact in (("errors", 0.044381), ("bits", 0.019434), ("symbols", 0.019434)):
        low, high = stats.interval(0.9999, count=count)
        assert low < exact < high
    assert stats.ber == stats.bit_errors / (4 * stats.trials)


@each(
    ("code", "channel"),
    [
        (RS, NOISE),
        (RS, Erasure(0.45)),
        (sc.ReedSolomon(12, 6, sc.GF(2**70)), NOISE),
        (sc.ReedSolomon(12, 8, sc.GF(13)), NOISE),
        (sc.Interleaved(sc.Goppa.random(2, 5, 2), 3), Symmetric(0.03, erasures=0.05)),
        (sc.Interleaved(sc.GRS(sc.GF(2**10), range(12), 6), 2), NOISE),
        (sc.GRS(sc.GF(9), range(9), 5), NOISE),
        (sc.LinearCode(sc.GF(4).random((4, 10), seed=1)), NOISE),
        (sc.ReedMuller(2, 2, 5), Symmetric(0.1, erasures=0.05)),
        (sc.Gabidulin(sc.GF(256), 8, 4), Rank(3)),
        (sc.Polycyclic(sc.SkewRing(RINGS["F2[v]"][0], 0, 2)([3, 1, 1]), 6), NOISE),
        (sc.network.design([1, 2], [[0], [0, 1]], 1, 1).build(), Network(2, 1)),
    ],
)
def test_the_errors_of_the_message_are_those_of_the_replayed_trials(code, channel):
    stats = sc.simulate(code, channel, max_trials=60)
    symbols, bits = [], []
    for number in range(60):
        trial = sc.replay(code, channel, number, full_chain=True)
        found, sent = (m.ravel().tolist() for m in (trial.decoded.message, trial.message))
        symbols.append(sum(a != b for a, b in zip(found, sent, strict=True)))
        bits.append(sum((a ^ b).bit_count() for a, b in zip(found, sent, strict=True)))
    assert stats.symbol_errors == sum(symbols) > 0
    assert stats.counter("symbols").squares == np.dot(symbols, symbols)
    assert stats.bit_errors == (sum(bits) if code.field.characteristic == 2 else None)
    assert sc.simulate(code, channel, max_trials=60, full_chain=True).counters == stats.counters


def test_a_long_code_counts_its_message_on_request():
    code, channel = sc.GRS(sc.GF(2**10), range(600), 590), FixedWeight(6)
    unasked = sc.simulate(code, channel, max_trials=20)
    asked = sc.simulate(code, channel, max_trials=20, count="bits")
    assert asked == unasked
    assert unasked.ber is unasked.bit_errors is None
    assert asked.ber == pytest.approx(0.5, abs=0.02)
    with pytest.raises(ValueError, match="'bits' was not counted"):
        unasked.interval(count="bits")
    with pytest.raises(ValueError, match="not made of bits"):
        sc.simulate(sc.BCH(26, d=5, q=3), channel, count="bits")


def test_counters_stop_with_the_very_trial_on_any_number_of_threads():
    stopped = sc.simulate(RS, NOISE, max_errors=777, threads=3)
    assert stopped.counters == sc.simulate(RS, NOISE, max_trials=stopped.trials, threads=1).counters


@each("size", [200, None])
@each("word_rate", [0.01, 0.1, 0.9])
def test_intervals_cover_counts_that_come_in_clusters(size, word_rate):
    rng, covered, naive, widths = np.random.default_rng(1), 0, 0, []
    truth = word_rate * 20 / (size or 1)
    for _ in range(300):
        counts = (rng.random(1000) < word_rate) * rng.integers(1, 40, 1000)
        low, high = counter_of(counts, size).interval()
        covered += low <= truth <= high
        widths.append((high - low) / 2)
        naive += distributions.binomtest(counts.sum(), 200_000, word_rate / 10).pvalue > 0.05
    variance = word_rate * np.mean(np.arange(1, 40) ** 2) - (20 * word_rate) ** 2
    assert covered >= 0.92 * 300 > naive
    assert np.mean(widths) < 1.2 * 1.96 * (variance / 1000) ** 0.5 / (size or 1)


def test_without_errors_the_bit_error_rate_is_bounded_like_the_word_error_rate():
    stats = sc.simulate(RS, FixedWeight(3), max_trials=1000)
    assert stats.interval(count="bits") == stats.interval()


def test_a_decoders_own_counters_are_added_up():
    def counting(code, reception):
        result = code.decode(*reception)
        return result.with_counters(changed=code.weight(result.error), huge=2**62, seen=True)

    counters = sc.simulate(RS, FixedWeight(2), decoder=counting, max_trials=100).counters
    assert counters["changed"] == sc.Counter(total=200, squares=400, trials=100)
    assert (counters["huge"].total, counters["seen"].rate) == (100 * 2**62, 1)


@each(
    ("counters", "cause"),
    [
        ({"a": [1, 2, 3]}, r"in the shape \(2,\)"),
        ({"a": [0.5, 1]}, "must be integers"),
        ({"a": -1}, "from 0"),
        ({"bit_errors": 1}, "cannot be called"),
    ],
)
def test_counters_that_make_no_sense_are_refused(counters, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        RS.decode([[0] * 15] * 2).with_counters(**counters)
