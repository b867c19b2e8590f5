"""Growth of time and memory with the size of a task, and the cost of a cluster."""

import time

import numpy as np
import pytest
import skewcode as sc
from peers.budgets import fresh

F = sc.GF(2**16)


def decoding(n, d):
    code = sc.ReedSolomon(n, n - d + 1, F)
    received = sc.channels.Burst(code.radius).apply(code, F.zeros((512, n)), seed=1).words
    return lambda: not code.decode(received, threads=1).codeword.any()


def joint_decoding(s):
    code = sc.Interleaved(sc.Alternant.random(2, 10, 51), s)
    return lambda: not sc.simulate(code, sc.channels.Burst(40), max_trials=2048, threads=1).errors


def elimination(size):
    matrix = F.random((size, size), seed=1)
    return lambda: sc.linalg.rank(matrix) == size


def product(degree):
    f = sc.SkewRing.frobenius(F).random(degree, seed=1)
    return lambda: (f * f).degree == 2 * degree


#: For each task: how to make it, its usual size, and the exponent of the algorithm's cost.
TASKS = {
    "decoding, length 5,000 and d = 51": (lambda n: decoding(n, 51), 500, 1),
    "decoding, length 10,000 and d = 1,000": (lambda n: decoding(n, n // 10), 1000, 2),
    "joint decoding, s = 250": (joint_decoding, 25, 1),
    "rank, 2,560 rows": (elimination, 256, 3),
    "skew product, degree 10,240": (product, 1024, 2),
}


@pytest.mark.parametrize("work", TASKS)
def test_ten_times_the_size(race, work):
    make, size, exponent = TASKS[work]
    peer = f"{10**exponent:,} × a tenth of the size", make(size), 10**-exponent
    assert race(work, make(10 * size), 1, [peer], 0.5, rounds=3)


MAIN_JOB = """
code = sc.Interleaved(sc.Alternant.random(2, 10, 51), {})
sc.simulate(code, sc.channels.Burst(41), max_trials={}, threads=2)"""
LIFTED = "code = sc.QuadraticLiftedRS(256, 16); code.decode(code.encode([1] * code.k)).message"
RS_WORD = "sc.ReedSolomon({0}, {1}).decode([1] + [0] * ({0} - 1))"
TURBO = """
rows = sc.BCH(31, 26).extend()
code, decoder = sc.Product(rows, rows), sc.decoders.ChasePyndiah(5, 8)
sc.simulate(code, sc.channels.BPSK(3), decoder=decoder, max_trials={}, threads=2)"""
#: Each program, and the megabytes that it may take: half as much again as the manual gives.
PROGRAMS = {
    "the import": ("", 56),
    "the main job, 10^5 trials": (MAIN_JOB.format(5, 10**5), 74),
    "the main job, 10^6 trials": (MAIN_JOB.format(5, 10**6), 74),
    "the same code with s = 50": (MAIN_JOB.format(50, 10**4), 96),
    "the same code with s = 500": (MAIN_JOB.format(500, 10**3), 282),
    "turbo decoding, 10^3 trials": (TURBO.format(10**3), 75),
    "turbo decoding, 10^5 trials": (TURBO.format(10**5), 75),
    "a quadratic-lifted word of length 65,536": (LIFTED, 65),
    "an RS word of length 6,500": (RS_WORD.format(6500, 6000), 84),
    "an RS word of length 65,000": (RS_WORD.format(65000, 60000), 80),
}


@pytest.mark.parametrize("work", PROGRAMS)
def test_memory(note, work):
    peak = "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    program, budget = PROGRAMS[work]
    megabytes = int(fresh(f"{program}\n{peak}")()) / 1000
    note(f"peak memory of {work}: {megabytes:.0f} MB")
    assert megabytes <= budget


@pytest.fixture(scope="module")
def client():
    from distributed import Client

    options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": None}
    with Client(n_workers=2, threads_per_worker=1, **options) as client:
        yield client


def test_two_workers(race, client):
    code, channel = sc.Interleaved(sc.Alternant.random(2, 10, 51), 5), sc.channels.Burst(41)
    trials = sc.simulate(code, channel, max_trials=None, max_seconds=2, threads=2).trials * 15
    local = []

    def run(**where):
        return sc.simulate(code, channel, max_trials=trials, **where)

    peer = "two threads", lambda: local.append(run(threads=2)), trials
    work = "30 s of the main job on two Dask workers"
    stats = race(work, lambda: run(executor=client.get_executor()), trials, [peer], 0.9, rounds=1)
    assert [stats] == local


def test_the_cost_of_a_task(note, client):
    """Scheduler and client share this process, and the points are one trial each."""
    code = sc.Interleaved(sc.Alternant.random(2, 10, 51), 5)
    channels = [sc.channels.Symmetric(p) for p in np.linspace(0, 1e-3, 2000)]
    start = time.process_time()
    results = sc.sweep(code, channels, max_trials=1, executor=client.get_executor())
    milliseconds = 1000 * (time.process_time() - start) / len(channels)
    note(f"processor time of Dask's scheduler and client for a task: {milliseconds:.1f} ms")
    assert sum(stats.trials for stats in results) == len(channels)
