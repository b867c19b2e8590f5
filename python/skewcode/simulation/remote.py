"""Running points on an executor.

Slices of a point run in any order, and are counted in the order of their trials. The slice in which
a limit on errors falls is run once more, to stop at the very trial. Nothing is asked about the
executor's size: more slices are kept under way as long as they do not queue.
"""

import bisect
import functools
import math
import pickle
import socket
import time
from collections.abc import Generator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Executor, Future, wait
from typing import Any

from . import task as tasks
from .point import Point, prepare
from .slices import Experiment, Slice, Tally

#: Seconds for the first slice of a point, which measures its speed, and for the shortest other one.
_PROBE, _SHORTEST = 0.2, 0.05
#: The most trials that a decoder takes at once. Fewer would take as long.
_LANES = 512
#: The fewest slices that are kept under way.
_LEAST_WINDOW = 4
#: A slice takes one second, or up to four where more than so many a second would be handed out.
_SLICES_A_SECOND = 100


def _version() -> str:
    from .. import __version__

    return f"skewcode {__version__} with version {tasks.STREAM_VERSION} of the random streams"


@functools.lru_cache(maxsize=16)
def _prepared(pickled: bytes) -> Experiment:
    return prepare(*pickle.loads(pickled))


def simulate_slice(version: str, pickled: bytes, piece: tuple[Any, ...], threads: int) -> Tally:
    """What a worker runs. All releases keep its name and take plain data, so that any two of them
    get as far as comparing their versions."""
    if version != _version():
        raise ValueError(
            f"the worker on {socket.gethostname()} has {_version()}, but this is {version}; "
            "install one version everywhere"
        )
    return _prepared(pickled).run(Slice(*piece), threads)


class _Feed:
    """Cuts one point into slices, and puts their tallies back in order."""

    def __init__(self, point: Point) -> None:
        self.point, self.running = point, 0
        self._speed, self._clock, self._batch = 0.0, 0.0, 1
        #: The first trial that was never handed out, and the ranges to hand out again.
        self._frontier, self._again = 0, list[tuple[int, int]]()
        self._waiting: dict[int, tuple[Slice, Tally]] = {}

    @functools.cached_property
    def pickled(self) -> bytes:
        job = self.point.job
        return pickle.dumps((job.task, self.point.key, job.full_chain, job.count))

    def take(self, window: int) -> Slice | None:
        """The next slice, unless those under way will probably reach a limit."""
        if self.point.is_over or (self.running and not self._speed):
            return None
        seconds = min(max(window / _SLICES_A_SECOND, 1), 4)
        whole = self.point.next_slice(3 * seconds if self._speed else _PROBE)
        if self._again:
            first, stop = self._again.pop(0)
        elif not self._speed:
            first, stop = whole.first, whole.stop
        else:
            stats, first = self.point.stats, max(self._frontier, whole.first)
            shares = (
                whole.errors / (stats.errors or 1),
                whole.miscorrections / (stats.miscorrections or 1),
            )
            expected = min(math.ceil(1.1 * min(shares) * stats.trials), whole.stop - whole.first)
            if first >= whole.first + expected:
                return None
            # Slices shrink towards the end, so that all workers finish together.
            seconds = min(seconds, whole.seconds, expected / self._speed / window)
            size = max(math.ceil(self._speed * max(seconds, _SHORTEST)), self._batch)
            stop = self._frontier = min(first + size, whole.stop)
        if not self.running:
            self._clock = time.monotonic()
        self.running += 1
        return whole._replace(first=first, stop=stop)

    def give(self, piece: Slice, tally: Tally) -> None:
        """Takes a tally, and counts all that are next in order."""
        self.running -= 1
        is_probe, self._speed = not self._speed, tally.trials / max(tally.seconds, 1e-6)
        if is_probe:
            self._batch = min(tally.trials, _LANES)
            # Waiting for the first worker does not count against `max_seconds`.
            self._clock = time.monotonic() - tally.seconds
        elif piece.first + tally.trials < piece.stop:
            bisect.insort(self._again, (piece.first + tally.trials, piece.stop))
        self._waiting[piece.first] = piece, tally
        while not self.point.is_over and self.point.stats.trials in self._waiting:
            due = self.point.next_slice(0)
            piece, tally = self._waiting.pop(due.first)
            counts = tally.failures + tally.miscorrections, tally.miscorrections
            limits = (due.errors, piece.errors), (due.miscorrections, piece.miscorrections)
            if any(left < had and left <= n for n, (left, had) in zip(counts, limits, strict=True)):
                self._again.insert(0, (piece.first, piece.first + tally.trials))
                return
            before, self._clock = self._clock, time.monotonic()
            self.point.add(tally._replace(seconds=self._clock - before))


def _result(future: Future[Tally]) -> Tally:
    try:
        return future.result()
    except ImportError as error:
        raise ValueError(f"a worker lacks {_version()}: {error}") from error
    except (ValueError, MemoryError):
        raise
    except CancelledError:
        raise ConnectionError("the executor was shut down, or has lost its scheduler") from None
    except Exception as error:
        raise ConnectionError(f"the executor failed: {type(error).__name__}: {error}") from error


def run_remotely(
    points: list[Point], executor: Executor, threads: int
) -> Generator[Point | None, None, None]:
    """Gives each point when its counts may have grown, and None when nothing happens for a
    while."""
    feeds, window = [_Feed(point) for point in points], _LEAST_WINDOW
    running: dict[Future[Tally], tuple[_Feed, Slice, float]] = {}
    try:
        while feeds := [feed for feed in feeds if not feed.point.is_over]:
            for feed in feeds:
                if len(running) >= window:
                    break
                while len(running) < window and (piece := feed.take(window)) is not None:
                    future = executor.submit(
                        simulate_slice, _version(), feed.pickled, (*piece,), threads
                    )
                    running[future] = feed, piece, time.monotonic()
            was_full = len(running) >= window
            for future in wait(running, 0.25, FIRST_COMPLETED).done:
                (feed, piece, start), tally = running.pop(future), _result(future)
                has_queued = time.monotonic() - start > 1.5 * tally.seconds + 0.5
                window = max(window + (-1 if has_queued else was_full), _LEAST_WINDOW)
                feed.give(piece, tally)
                yield feed.point
            for future in [f for f, (feed, *_) in running.items() if feed.point.is_over]:
                future.cancel()
                del running[future]
            yield None
    finally:
        for future in running:
            future.cancel()
