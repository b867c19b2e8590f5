"""Limits on memory, work, time and threads hold for all that a call does."""

import os
import sys
import threading

import numpy as np
import pytest
import skewcode as sc
from helpers import each, python, same
from skewcode._native import limits, searches
from skewcode.codes.decoding import composed, sum_rank

C = sc.channels
needs_caps = pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on the address space")

CAPPED = """
import resource
import skewcode as sc

def cap(spare):
    used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + spare, resource.RLIM_INFINITY))

C, F, MiB = sc.channels, sc.GF(2**128), 2**20
R = sc.SkewRing.frobenius(F)
"""


def run_capped(script):
    result = python("-c", CAPPED + script, OPENBLAS_NUM_THREADS="1")
    assert result.returncode == 0, result.stderr[-2000:]
    return result.stdout.split()


@needs_caps
def test_lopsided_operands_take_memory_in_proportion():
    """Tables of multiples, and copies of a repeated matrix, would each take 240 MiB or more."""
    script = """
f, g = R.random(127, seed=1), R.random(2**17, seed=2)
rows = sc.GF(2).random((2, 2**23), seed=3)
matrix, stack = sc.GF(256).random((500, 500), seed=4), sc.GF(256).random((1000, 500, 1), seed=5)
cap(200 * MiB)
print((f * g).right_divmod(g) == (f, R(0)))
print(sc.linalg.rank(rows) == 2, (sc.GF(2)([1, 1]) @ rows == rows.sum(0)).all())
print(((matrix @ stack)[..., 0] == stack[..., 0] @ matrix.T).all())
"""
    assert run_capped(script) == ["True"] * 4


@needs_caps
def test_running_out_of_memory_is_an_error():
    script = """
wide = sc.Interleaved(sc.ReedSolomon(4095, 4063, F), 2**16)
codes = [sc.ReedSolomon(64, 32, F), sc.Gabidulin(F, 64, 32), sc.LinearCode.random(F, 64, 62)]
repeated = sc.LinearCode([[1] * 5 + [0] * 495], sc.FiniteRing.quotient(4, [0, 1]))
big = F.ones((2**16, 64))
calls = [
    lambda: sc.simulate(wide, C.Burst(4000), max_trials=1, threads=2),
    lambda: sc.simulate(wide, C.Symmetric(0.9), max_trials=1, threads=1),
    lambda: sc.linalg.rank(big),
    lambda: big.sum(),
    lambda: R(big.ravel()) * 2,
    *(lambda code=code: sc.Interleaved(code, 2**16).decode(big, threads=1) for code in codes),
    lambda: repeated.decode([1] + [0] * 499),
]
for call, spare in zip(calls, [200, 200, 100, 50, 100, 150, 150, 150, 200]):
    cap(spare * MiB)
    try:
        call()
    except MemoryError:
        print("refused")
print(sc.BCH(7, 4).decode([1] + [0] * 6).ok)
"""
    assert run_capped(script) == ["refused"] * 9 + ["True"]


BYTES = sc.GF(256)
TALL, FLAT = BYTES.zeros((2**17, 1)), BYTES.zeros((1, 2**16))


@each(
    "call",
    [
        lambda: TALL @ FLAT,
        lambda: TALL * FLAT,
        lambda: np.outer(TALL, FLAT),
        lambda: TALL[:, :, None] @ FLAT[None],
        lambda: TALL ** np.ones(2**16, int),
        lambda: np.broadcast_to(TALL, (2**17, 2**16)),
    ],
)
def test_no_result_exceeds_the_limit_on_arrays(call):
    with pytest.raises(sc.TooLargeError, match="8 GiB"):
        call()


def test_hours_of_work_are_refused():
    field = sc.GF(2**128)
    row = sc.Alternant(field, range(2**20), 2**20, q=field.order)
    code = sc.Interleaved(row, 4)
    with_derivation = sc.SkewRing.frobenius(field, delta=1).random(2**20, seed=1)
    for call in (
        lambda: code.decode(field.zeros(code.word_shape)),
        lambda: sc.simulate(code, C.FixedWeight(row.radius + 1), max_trials=1),
        lambda: with_derivation * with_derivation,
        lambda: with_derivation.evaluate(row.locators),
    ):
        with pytest.raises(sc.TooLargeError, match=r"about \d\.\de\+?12 multiplications"):
            call()


@pytest.fixture
def short_grace(monkeypatch):
    for module in "limits", "point", "comparison":
        monkeypatch.setattr(f"skewcode.simulation.{module}.GRACE", 0.2)
    monkeypatch.setattr("skewcode.codes.code.GRACE", 0.0)


def endless_decoder(code, reception):
    while True:
        code.contains(reception.words)


@each(
    "make",
    [
        lambda: sc.LinearCode(sc.BCH(127, 64).generator_matrix),
        lambda: sc.Interleaved(sc.LinearCode(sc.BCH(127, 64).generator_matrix), 2),
        lambda: sc.LinearCode.random(sc.GF(2**11), 10, 3, metric=sc.metrics.Rank()),
    ],
)
def test_a_search_for_the_distance_ends_with_the_time(make, short_grace):
    options = {"max_seconds": 0.1, "threads": 1}
    with pytest.raises(sc.TooLargeError, match=r"max_seconds = 0\.1 ran out"):
        sc.simulate(make(), C.Symmetric(0.02), **options)
    with pytest.raises(sc.TooLargeError, match=r"max_seconds = 0\.1 ran out"):
        sc.compare(make(), C.Symmetric(0.02), [None, sc.decoders.RowWise()], **options)


@each("threads", [1, 2])
def test_a_trial_that_outlasts_the_time_is_given_up(threads, short_grace):
    slow = sc.Alternant(sc.GF(3**39), range(1, 2**15), 2**14, q=3**39)
    options = {"max_seconds": 0.01, "threads": threads}
    with pytest.warns(UserWarning, match="before a trial"):
        stats = sc.simulate(sc.BCH(7, 4), C.FixedWeight(1), decoder=endless_decoder, **options)
    assert stats.trials == 0
    with pytest.warns(UserWarning, match="before a trial"):
        assert sc.simulate(slow, C.FixedWeight(2**13), max_seconds=0.5, threads=threads).trials == 0


def test_compared_decoders_stay_abreast_when_time_runs_out(short_grace):
    calls = []

    def stalling(code, reception):
        calls.append(None)
        return endless_decoder(code, reception) if len(calls) > 1 else reception.words

    both = sc.compare(sc.BCH(7, 4), C.FixedWeight(1), [None, stalling], max_seconds=0.3)
    assert [stats.trials for stats in both.stats] == [64, 64]
    assert both.only(1, 0) == 64


def test_bounds_on_the_distance_do_not_wait_for_a_matrix(short_grace):
    code = sc.Alternant.random(2, 10, 21)
    assert code.distance_bounds(max_seconds=0) == (21, 1023)
    assert code.k == 823
    assert code.distance_bounds(max_seconds=0) == (21, 201)


def test_the_earliest_time_limit_holds_and_is_then_lifted():
    passed = []
    with limits.TimeLimit(0):
        with limits.TimeLimit(99):
            BYTES(2) * 3
        passed.append("outer")
    with limits.TimeLimit(99):
        with limits.TimeLimit(0):
            BYTES(2) * 3
            passed.append("inner")
        passed.append(int(BYTES(2) * 3))
    assert passed == [6]


@each(
    "use",
    [
        lambda code, threads: code.decode(np.eye(1, code.n, dtype=int), threads=threads),
        lambda code, threads: sc.simulate(code, C.FixedWeight(1), max_trials=1, threads=threads),
        lambda code, threads: sc.sweep(code, [C.FixedWeight(1)], max_trials=1, threads=threads),
        lambda code, threads: sc.compare(code, C.BSC(0.1), [None], max_trials=1, threads=threads),
    ],
)
def test_the_search_for_the_distance_has_the_threads_of_the_call(use, monkeypatch):
    seen, search = [], searches.distance_bounds

    def recording(*arguments, threads, **options):
        seen.append(threads)
        return search(*arguments, threads=threads, **options)

    monkeypatch.setattr(searches, "distance_bounds", recording)
    unusual = (os.cpu_count() or 1) + 1
    use(sc.LinearCode(sc.BCH(63, 36).generator_matrix), unusual)
    assert seen == [unusual]


def test_the_search_in_the_rank_metric_uses_its_threads(monkeypatch):
    seen, share = [], composed.map_on_threads

    def recording(function, items, threads):
        seen.append(threads)
        return share(function, items, threads)

    monkeypatch.setattr(composed, "map_on_threads", recording)
    monkeypatch.setattr(sum_rank, "_PIECE", 2**12)
    family = sc.Gabidulin(sc.GF(32), 5, 2)
    code = sc.LinearCode(family.generator_matrix, metric=family.metric)
    words, erased = code.field.random((200, 5), seed=1), np.eye(200, 5, dtype=bool)
    for threads in 1, 3:
        assert same(code.decode(words, erased, threads).error, family.decode(words, erased).error)
    assert seen == [3]


def test_an_array_that_another_thread_writes_gives_no_invalid_element():
    code = sc.ReedSolomon(15, 9)
    words, is_over = np.zeros((20_000, 15), np.uint8), threading.Event()

    def scribble():
        while not is_over.is_set():
            words[-1000:] = 255
            words[:] = 0

    writer = threading.Thread(target=scribble)
    writer.start()
    largest = []
    try:
        while len(largest) < 30:
            try:
                largest.append(np.asarray(code.decode(words).codeword).max())
            except ValueError as error:
                assert "one is 255" in str(error)  # noqa: PT017 - either outcome is right
    finally:
        is_over.set()
        writer.join()
    assert max(largest) == 0
