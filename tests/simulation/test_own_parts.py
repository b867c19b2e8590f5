"""Channels, decoders and codes that a user writes in Python."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pytest
import skewcode as sc
from helpers import each, same
from skewcode.channels import BSC, Channel, FixedWeight, Network, Reception, Symmetric
from skewcode.decoders import Decoder

HAMMING, RS = sc.BCH(7, 4), sc.ReedSolomon(15, 9)


@dataclass(frozen=True)
class ZChannel(Channel):
    p: float

    def apply(self, code, words, *, seed=None):
        return Reception(words * (np.random.default_rng(seed).random(words.shape) >= self.p))


@dataclass(frozen=True)
class Moody(Decoder):
    """What it does to a word depends on the word's place in the batch."""

    share: float

    @cached_property
    def threshold(self):
        return self.share

    def decode(self, code, reception):
        words = code.decode(reception.words).codeword.copy()
        is_skipped = np.random.default_rng(len(words)).random(len(words)) < self.threshold
        words[is_skipped] = reception.words[is_skipped]
        return words


class Idle(sc.BCH):
    def decode(self, received, erasures=None):
        return received


class Renamed(sc.BCH):
    pass


def own(**options):
    return sc.simulate(HAMMING, ZChannel(0.2), decoder=Moody(0.1), **options)


def counts(stats):
    return stats.trials, stats.failures, stats.miscorrections, stats.failed_trials, stats.counters


def test_a_channel_sees_random_codewords():
    weights = np.array(HAMMING.weight_distribution())
    w = np.arange(8)
    exact = weights @ (1 - 0.8**w - w * 0.2 * 0.8 ** (w - 1.0)) / 16
    low, high = sc.simulate(HAMMING, ZChannel(0.2), max_trials=50_000).interval(0.9999)
    assert low < exact < high


def test_zero_is_sent_only_where_every_part_says_that_it_suffices():
    seen = []

    class Watching(Decoder):
        zero_suffices = True

        def decode(self, code, reception):
            seen.append(bool(reception.words.any()))
            return reception.words

    class Heir(Watching):
        pass

    def sees_codewords(channel, decoder, **options):
        sc.simulate(RS, channel, decoder=decoder, max_trials=9, **options)
        return seen.pop()

    assert not sees_codewords(BSC(0), Watching())
    assert sees_codewords(BSC(0), Watching(), full_chain=True)
    assert sees_codewords(BSC(0), Heir())
    assert sees_codewords(ZChannel(0), Watching())
    assert sees_codewords(sc.channels.Erasure(0.1), Watching())


def test_overridden_methods_are_run():
    class Silent(Symmetric):
        def apply(self, code, words, *, seed=None):
            return Reception(words)

    class Lazy(sc.decoders.Algebraic):
        def decode(self, code, reception):
            return reception.words

    assert sc.simulate(RS, Silent(0.5), max_trials=500).errors == 0
    assert sc.simulate(RS, FixedWeight(1), decoder=Lazy(), max_trials=500).failures == 500
    idle, parent = (sc.simulate(c, FixedWeight(1), max_trials=500) for c in (Idle(7, 4), HAMMING))
    assert (idle.failures, parent.errors) == (500, 0)
    assert idle.task != parent.task
    assert idle.code_id != parent.code_id
    assert sc.estimate_rare(Idle(7, 4), FixedWeight(1)).rate == 1
    with pytest.raises(ValueError, match="library's own noise"):
        sc.estimate_rare(HAMMING, Silent(0.1))


def test_parts_get_batches_and_soft_values():
    sizes = []

    class Gaussian(Channel):
        def apply(self, code, words, *, seed=None):
            llr = 1 - 2.0 * np.asarray(words) + np.random.default_rng(seed).normal(size=words.shape)
            return Reception(code.field((llr < 0).astype(int)), llr=llr)

    def majority(code, reception):
        sizes.append(len(reception.words))
        return code.encode((reception.llr.sum(1, keepdims=True) < 0).astype(int))

    stats = sc.simulate(sc.BCH(3, 1), Gaussian(), decoder=majority, max_trials=40_000)
    low, high = stats.interval(0.9999)
    assert low < 0.041632 < high  # Q(√3)
    assert len(sizes) < 50


@each("limit", [{"max_trials": 3001}, {"max_errors": 333}, {"max_miscorrections": 77}])
def test_counts_do_not_depend_on_threads_executors_or_resuming(limit, tmp_path):
    expected = own(threads=1, **limit)
    [(name, value)] = limit.items()
    assert getattr(expected, name.removeprefix("max_")) == value
    assert counts(own(threads=3, **limit)) == counts(expected)
    with ThreadPoolExecutor(2) as pool:
        assert counts(own(executor=pool, **limit)) == counts(expected)
    own(max_trials=101, out=tmp_path / "runs.csv")
    assert counts(own(out=tmp_path / "runs.csv", **limit)) == counts(expected)
    assert list(map(counts, sc.read_results(tmp_path / "runs.csv"))) == [counts(expected)]


def test_workers_need_not_have_the_users_files():
    def local(code, reception):
        return Moody(0.5).decode(code, reception)

    def broken(code, reception):
        class Unknown(Exception):
            pass

        raise Unknown("no idea")

    tasks = [(HAMMING, ZChannel(0.2), local), (Idle(7, 4), BSC(0.1), None)]
    tasks.append((sc.Interleaved(Renamed(7, 4), 2), BSC(0.1), None))
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        for code, channel, decoder in tasks:
            here, there = (
                sc.simulate(code, channel, decoder=decoder, max_trials=999, executor=executor)
                for executor in (None, pool)
            )
            assert counts(there) == counts(here)
        with pytest.raises(RuntimeError, match=r"Unknown: no idea\n.*trial 0 of"):
            sc.simulate(HAMMING, BSC(0.1), decoder=broken, executor=pool)


def test_every_trial_is_replayed_as_it_was_counted():
    stats = own(max_trials=150)
    trials = [sc.replay(HAMMING, ZChannel(0.2), n, decoder=Moody(0.1)) for n in range(150)]
    erring = [number for number, trial in enumerate(trials) if trial.outcome != "success"]
    assert erring == list(stats.failed_trials)
    assert list(stats.replay(HAMMING)) == [trials[number] for number in erring]
    assert sum(np.sum(t.decoded.message != t.message) for t in trials) == stats.bit_errors
    assert all(same(trial.sent, HAMMING.encode(trial.message)) for trial in trials)
    with pytest.raises(ValueError, match="another channel or decoder"):
        stats.replay(HAMMING, decoder=Moody(0.2))


def test_a_decoder_may_change_its_own_fields():
    @dataclass
    class Counting(Decoder):
        words: int = 0

        def decode(self, code, reception):
            self.words += len(reception.words)
            return reception.words

    decoder = Counting()
    results = sc.sweep(RS, [BSC(0), BSC(1)], decoder=decoder, max_trials=64)
    assert ([stats.trials for stats in results], decoder.words) == ([64, 64], 128)


def test_a_cache_leaves_a_decoder_the_same_and_a_new_setting_does_not(tmp_path):
    class Lazy(Decoder):
        def __init__(self, radius):
            self.radius = radius
            self.inner = {}

        def decode(self, code, reception):
            self.last = self.inner.setdefault(self.radius, sc.decoders.Algebraic(self.radius))
            return self.last.decode(code, reception)

    def sweep(decoder):
        options = {"decoder": decoder, "max_trials": 99, "out": tmp_path / "runs.csv"}
        return [sc.simulate(RS, FixedWeight(t), **options) for t in (2, 3)]

    decoder = Lazy(2)
    first = sweep(decoder)
    assert sweep(decoder) == sweep(Lazy(2)) == first == sc.read_results(tmp_path / "runs.csv")
    decoder.radius = 3
    assert [stats.errors for stats in first + sweep(decoder)] == [0, 99, 0, 0]
    assert repr(first[1].decoder) == "Lazy(radius=2)"
    assert next(first[1].replay(RS)).outcome == "failure"


def test_the_decode_of_a_code_gets_erasures_by_name():
    class Late(sc.BCH):
        def decode(self, received, threads=None, *, erasures):
            return super().decode(received, erasures, threads)

    class Deaf(sc.BCH):
        def decode(self, received, soft=False):
            return super().decode(received)

    for channel in (sc.channels.Erasure(0.3), BSC(0.1)):
        late, parent = (sc.simulate(c, channel, max_trials=200) for c in (Late(7, 4), HAMMING))
        assert counts(late) == counts(parent)
    with pytest.raises(TypeError, match="has no parameter `erasures`"):
        sc.simulate(Deaf(7, 4), sc.channels.Erasure(0.3))


@each(
    ("decoder", "cause"),
    [
        (lambda code, reception: code.decode(reception), r"pass reception\.words"),
        (lambda code, reception: next(iter([])), "StopIteration\n.*trial 0"),
    ],
)
def test_likely_slips_are_named(decoder, cause):
    with pytest.raises((TypeError, RuntimeError), match=cause):
        sc.simulate(RS, BSC(0.1), decoder=decoder)


def test_a_decoder_of_packets():
    code, channel = sc.network.design([1, 2], [[0], [0, 1]], 1, 1).build(), Network(2, 1)
    stats = sc.simulate(code, channel, decoder=lambda c, r: c.decode(r.words), max_trials=200)
    assert counts(stats) == counts(sc.simulate(code, channel, max_trials=200))


def test_calls_within_a_decoder_keep_to_the_threads_of_the_simulation():
    seen = set()

    def watching(code, reception):
        seen.add(sc._checks.threads(None))
        return reception.words

    sc.simulate(RS, BSC(0.1), decoder=watching, max_trials=9, threads=7)
    assert seen == {7}


@each("on_executor", [False, True])
def test_an_exception_names_its_trial_and_earlier_trials_are_stored(on_executor, tmp_path):
    def fragile(code, reception):
        result = code.decode(*reception)
        if not result.ok.all():
            raise KeyError("too many errors")
        return result

    channel, out = Symmetric(0.02), tmp_path / "runs.csv"
    first = sc.simulate(RS, channel, max_errors=5)
    number = min(set(first.failed_trials) - set(first.miscorrected_trials))
    assert number > 500
    with ThreadPoolExecutor(2) as pool:
        options = {"decoder": fragile, "executor": pool if on_executor else None}
        with pytest.raises(KeyError, match=rf"too many errors'\n.* trial {number} of Symmetric"):
            sc.simulate(RS, channel, out=out, **options)
        assert sc.simulate(RS, channel, max_trials=number, **options).trials == number
    assert sc.read_results(out)[0].trials == number
    with pytest.raises(KeyError):
        sc.replay(RS, channel, number, decoder=fragile)


def test_an_exception_of_a_channel_names_its_batch():
    with pytest.raises(TypeError, match="sending trials 0 to 63 of ZChannel"):
        sc.simulate(HAMMING, ZChannel(None))


@each(
    ("output", "cause"),
    [
        (lambda words: None, "must return a DecodeResult, or the decoded words, not None"),
        (lambda words: (words, True), "must return a DecodeResult"),
        (lambda words: words[0], r"batch of 64, .* shape \(64, 15\), not \(15,\)"),
        (lambda words: words[:, :9], r"not \(64, 9\)"),
        (lambda words: RS.decode(words[:5]), r"not \(5, 15\)"),
        (lambda words: np.asarray(words) / 2, "must be integers"),
        (lambda words: np.asarray(words) + 16, "from 0 to 15"),
    ],
)
def test_what_a_decoder_returns_is_checked(output, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        sc.simulate(RS, BSC(0.1), decoder=lambda code, reception: output(reception.words))


@each(
    ("output", "cause"),
    [
        (lambda words: words, "Mine.apply must return a Reception"),
        (lambda words: Reception(words[1:]), r"shape \(64, 15\)"),
        (lambda words: Reception(words, [1, 2]), "must be a Boolean mask"),
        (lambda words: Reception(words, np.zeros(3, bool)), "broadcasts"),
        (lambda words: Reception(words, llr=np.zeros(words.shape)), r"shape \(64, 15, 4\)"),
    ],
)
def test_what_a_channel_returns_is_checked(output, cause):
    class Mine(Channel):
        def apply(self, code, words, *, seed=None):
            return output(words)

    with pytest.raises((TypeError, ValueError), match=cause):
        sc.simulate(RS, Mine())
