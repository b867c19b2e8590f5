"""Simulations. Times are for one trial."""

import time

import numpy as np
import pytest
import skewcode as sc
from peers import rivals
from scipy.stats import fisher_exact

TITLE = "Simulation"
TRIALS = 200_000
CODE = sc.ReedSolomon(255, 223)
FIVE_ROWS = sc.Interleaved(sc.Alternant.random(q=2, m=10, d=51), 5)


def main_job(trials, errors=41, **options):
    return lambda: sc.simulate(FIVE_ROWS, sc.channels.Burst(errors), max_trials=trials, **options)


@pytest.mark.parametrize(
    ("work", "full_chain", "target"),
    [
        ("the main job, with successes proved by the rank test", False, 30),
        ("the main job, with every trial encoded and decoded", True, 16),
    ],
)
def test_the_main_job(clock, work, full_chain, target):
    trials = 20_480 if full_chain else 102_400
    baselines = rivals.doing("one row, 25 errors", rivals.bchlib(10, 25, 25))
    run = main_job(trials, full_chain=full_chain)
    stats = clock(work, run, trials, baselines, target, batch=trials)
    assert stats == main_job(trials, full_chain=not full_chain)()


def test_beyond_the_joint_radius(clock):
    work, trials = "the same code with 42 errors, where every trial is decoded", 51_200
    assert clock(work, main_job(trials, errors=42), trials, batch=trials).errors == trials


def test_a_good_channel(clock):
    work, trials = "RS(255,223) at p = 1e-4, with successes proved by the radius", 2_000_000
    baselines = rivals.doing("16 errors", rivals.libfec(CODE, 16))

    def ours():
        return sc.simulate(CODE, sc.channels.Symmetric(1e-4), max_trials=trials)

    assert clock(work, ours, trials, baselines, 800, batch=trials).errors == 0


def test_two_threads(clock):
    work, trials = "the main job on two threads", 409_600
    one = main_job(trials)
    baselines = [("one thread", one, trials)]
    assert clock(work, main_job(trials, threads=2), trials, baselines, 1.8, batch=trials) == one()


@pytest.fixture(scope="module")
def client():
    from distributed import Client

    options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": None}
    with Client(n_workers=2, threads_per_worker=1, **options) as client:
        yield client


def test_two_workers(clock, client):
    work, trials = "the main job on two Dask workers", 15_000_000
    local, remote = main_job(trials, threads=2), main_job(trials, executor=client.get_executor())
    stats = clock(work, remote, trials, [("two threads", local, trials)], 0.9, batch=trials)
    assert stats == local()


def test_the_cost_of_a_task(clock, client):
    """Scheduler and client share this process, and the points are one trial each."""
    channels = [sc.channels.Symmetric(p) for p in np.linspace(0, 1e-3, 500)]

    def processor_seconds():
        start = time.process_time()
        results = sc.sweep(FIVE_ROWS, channels, max_trials=1, executor=client.get_executor())
        assert sum(stats.trials for stats in results) == len(channels)
        return time.process_time() - start

    work = "processor time of Dask's scheduler and client for a task"
    clock(work, processor_seconds, len(channels))


def by_hand(channel, batch):
    """The loop that a user would write, counting words alone. Returns the errors."""
    errors = 0
    for index in range(TRIALS // batch):
        sent = CODE.encode(CODE.field.random((batch, CODE.k), seed=index))
        received = channel.apply(CODE, sent, seed=index).words
        out = CODE.decode(received, threads=1)
        errors += int(np.any(out.codeword != sent, axis=1).sum())
    return errors


def own(code, reception):
    return code.decode(reception.words)


@pytest.mark.parametrize("p", [0.03, 0.06])
def test_a_decoder_in_python(clock, p):
    channel, counted = sc.channels.Symmetric(p), []
    baselines = [
        (
            "a NumPy loop",
            lambda size=size: counted.append(by_hand(channel, size)),
            TRIALS // size * size,
        )
        for size in (1024, 4096, 16384)
    ]
    stats = clock(
        f"RS(255,223) at p = {p}, with a decoder in Python",
        lambda: sc.simulate(CODE, channel, decoder=own, max_trials=TRIALS, threads=1),
        TRIALS,
        baselines,
        1,
        batch=TRIALS,
    )
    assert stats.errors == sc.simulate(CODE, channel, max_trials=TRIALS).errors
    trials = baselines[0][2]
    table = [[stats.errors, TRIALS - stats.errors], [counted[0], trials - counted[0]]]
    assert fisher_exact(table).pvalue > 1e-4
