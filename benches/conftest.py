"""The `race` fixture, and the table of ratios at the end of a run.

Ours and the peer take turns, so that both see the same load on the machine, and the best time of
each counts. A missed target is reported in the table; only a wrong result fails a benchmark.
"""

import os
import time
from dataclasses import dataclass

import pytest

os.environ["NUMBA_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

ROUNDS = 15
#: A peer's rounds end once they have taken this many seconds.
PEER_SECONDS = 8
_rows, _notes = [], []


@dataclass
class Peer:
    """A competitor. `run` does `items` units of work, and may return its own timing as a float."""

    name: str
    run: object
    items: int = 1
    best: float = float("inf")
    spent: float = 0.0

    def take_turn(self):
        if self.spent < PEER_SECONDS:
            start = time.perf_counter()
            result = self.run()
            elapsed = time.perf_counter() - start
            self.spent += elapsed
            self.best = min(
                self.best, (result if isinstance(result, float) else elapsed) / self.items
            )


@pytest.fixture
def race(benchmark):
    """Times `ours` against the fastest of some peers `(name, run, items)`. Returns our result."""

    def run(work, ours, items, peers, target, rounds=ROUNDS):
        peers = [Peer(*peer) for peer in peers]

        def peers_turn():
            for peer in peers:
                peer.take_turn()

        result = benchmark.pedantic(
            ours, setup=peers_turn, rounds=rounds, warmup_rounds=int(rounds > 2)
        )
        fastest, seconds = min(peers, key=lambda peer: peer.best), benchmark.stats["min"] / items
        benchmark.extra_info.update(peer=fastest.name, ratio=fastest.best / seconds, target=target)
        _rows.append((work, seconds, fastest.name, fastest.best, target))
        return result

    return run


@pytest.fixture
def note():
    """Adds a measurement that is no ratio of times to the end of the report."""
    return _notes.append


def _figure(value):
    return f"{float(f'{value:.3g}'):,g}"


def _duration(seconds):
    scale, unit = next(
        (s, u)
        for s, u in ((1, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns"))
        if seconds >= s or u == "ns"
    )
    return f"{_figure(seconds / scale)} {unit}"


def pytest_terminal_summary(terminalreporter):
    write = terminalreporter.write_line
    write("\n| work | skewcode | peer | its time | ratio | target |\n|---|--:|---|--:|--:|--:|")
    for work, ours, name, theirs, target in _rows:
        goal = f"{target:,g}×{'' if theirs / ours >= target else ' MISSED'}" if target else ""
        write(
            f"| {work} | {_duration(ours)} | {name} | {_duration(theirs)} | "
            f"{_figure(theirs / ours)}× | {goal} |"
        )
    write("\n" + "\n".join(_notes))
