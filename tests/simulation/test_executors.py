import json
import multiprocessing
import os
import random
import subprocess
import sys
import threading
import time
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from types import SimpleNamespace

import pytest
import skewcode as sc
from helpers import each, python, run
from skewcode.channels import Burst, LocalErasure, Network, Symmetric
from skewcode.simulation.remote import feed

EXAMPLE = Path(__file__).parents[2] / "examples" / "own_parts.py"
RS = sc.ReedSolomon(15, 9)
CHANNELS = [Symmetric(0.02), Symmetric(0.1), Burst(4)]


class Shuffling(ThreadPoolExecutor):
    """Finishes jobs out of order, and cuts some of them short."""

    def __init__(self):
        super().__init__(6)
        self.rng = random.Random(1)

    def submit(self, function, version, job, piece, threads):
        delay, seconds = self.rng.random() / 100, self.rng.choice([0, 0.001, piece[4]])

        def late():
            time.sleep(delay)
            return function(version, job, (*piece[:4], seconds, piece[5]), threads)

        return super().submit(late)


@each("limit", [{}, {"max_errors": 1}, {"max_errors": 9999}, {"max_miscorrections": 777}])
def test_counts_do_not_depend_on_the_order_of_jobs(limit, monkeypatch):
    monkeypatch.setattr(feed, "_SHORTEST", 0.002)
    with Shuffling() as executor:
        results = sc.sweep(RS, CHANNELS, max_trials=200_001, executor=executor, **limit)
    assert results == sc.sweep(RS, CHANNELS, max_trials=200_001, **limit)


def test_a_limit_on_time_gives_the_start_of_a_longer_run():
    with ThreadPoolExecutor(2) as executor:
        stats = sc.simulate(RS, CHANNELS[1], max_trials=None, max_seconds=0.4, executor=executor)
    assert stats == sc.simulate(RS, CHANNELS[1], max_trials=stats.trials)


def test_a_pool_of_processes_runs_every_kind_of_task():
    tasks = [
        (sc.Interleaved(sc.Goppa.random(2, 5, 3), 2), Burst(4)),
        (sc.QuadraticLiftedRS(8, 3), LocalErasure(0.7)),
        (sc.network.design([1, 2], [[0], [0, 1]], t=1, rho=1).build(), Network(2, 1)),
    ]
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        for task in tasks:
            assert sc.simulate(*task, max_trials=3000, executor=pool) == sc.simulate(
                *task, max_trials=3000
            )


def test_what_is_no_executor_is_refused():
    with pytest.raises(TypeError, match=r"client\.get_executor"):
        sc.simulate(RS, Burst(1), executor="tcp://127.0.0.1:1")


def test_without_dask_the_command_that_installs_it_is_named():
    script = "import sys; sys.modules['distributed'] = None; from skewcode.cli import main; main()"
    result = python(
        "-c",
        script,
        *["simulate", "rs", "--n", "7", "--k", "3", "--errors", "1", "--scheduler", "here"],
    )
    assert "pip install '.[dask]'" in result.stderr


@contextmanager
def started(*arguments):
    command = [
        sys.executable,
        "-m",
        "dask",
        *map(str, arguments),
        "--host",
        "127.0.0.1",
        "--no-dashboard",
    ]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture
def cluster(tmp_path):
    """A client of a scheduler with two workers, each a process of its own on loopback."""
    from distributed import Client

    shared = "--scheduler-file", tmp_path / "scheduler.json", "--dashboard-address", "127.0.0.1:0"
    with ExitStack() as stack:
        stack.enter_context(started("scheduler", "--port", 0, *shared))
        options = "--nthreads", 1, "--no-nanny", "--local-directory", tmp_path
        workers = [stack.enter_context(started("worker", *options, *shared)) for _ in range(2)]
        client = stack.enter_context(Client(scheduler_file=str(shared[1]), timeout=100))
        client.wait_for_workers(2, timeout=100)
        yield client, workers


def test_a_dask_cluster(cluster, tmp_path):
    client, workers = cluster
    command = [
        "simulate",
        "rs",
        "--n",
        "15",
        "--k",
        "9",
        "--p",
        "0.02,0.1",
        "--max-errors",
        "5000",
        "--json",
    ]
    remote_run = [*command, "--scheduler", client.scheduler.address]
    own = "--plugin", EXAMPLE, "--decoder", "mine", "--max-trials", 3000
    for flags in ((), own):
        there, here = (json.loads(run(*words, *flags).stdout) for words in (remote_run, command))
        assert [r | {"seconds": 0} for r in there] == [r | {"seconds": 0} for r in here]

    def kill_one_at_work():
        while not (busy := [name for name, keys in client.processing().items() if keys]):
            time.sleep(0.01)
        process = client.run(os.getpid, workers=busy[:1])[busy[0]]
        next(worker for worker in workers if worker.pid == process).kill()

    killer = threading.Timer(0.4, kill_one_at_work)
    killer.daemon = True
    killer.start()
    options = {"max_trials": None, "max_seconds": 3, "out": tmp_path / "runs.csv"}
    stats = sc.simulate(RS, CHANNELS[1], executor=client.get_executor(), **options)
    assert sum(worker.poll() is None for worker in workers) == 1
    assert [stats] == sc.read_results(options["out"])
    assert stats == sc.simulate(RS, CHANNELS[1], max_trials=stats.trials)

    client.run(lambda: setattr(sys.modules["skewcode"], "__version__", "0.0.1"))
    refused = run(*remote_run)
    assert refused.exit_code == 2
    assert "has skewcode 0.0.1" in refused.stderr


class Losing(ThreadPoolExecutor):
    """Fails each slice some times as Dask does, and remembers failures by their arguments."""

    def __init__(self, times):
        super().__init__(2)
        self.times, self.failed = times, {}

    def submit(self, function, version, job, piece, threads):
        from distributed import KilledWorker

        failed = self.failed.setdefault(piece[0], set())
        if len(failed) >= self.times and piece not in failed:
            return super().submit(function, version, job, piece, threads)
        failed.add(piece)
        future = Future()
        future.set_exception(KilledWorker("slice", SimpleNamespace(address="a worker"), 3))
        return future


def test_a_job_that_has_lost_its_workers_is_submitted_again():
    with Losing(3) as executor:
        stats = sc.simulate(RS, CHANNELS[1], max_trials=20_000, executor=executor)
    assert stats == sc.simulate(RS, CHANNELS[1], max_trials=20_000)
    with Losing(99) as executor, pytest.raises(ConnectionError, match="KilledWorker"):
        sc.simulate(RS, CHANNELS[1], executor=executor)
