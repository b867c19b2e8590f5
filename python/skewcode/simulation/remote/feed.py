"""Cutting one point into slices, and putting their tallies back in order."""

import bisect
import functools
import math
import time

from ..point import Point
from ..slices import Slice, Tally
from .worker import pack

#: Seconds for the first slice of a point, which measures its speed.
_PROBE_SECONDS = 0.2
#: Seconds for the shortest other slice, for the usual one, and for the longest.
_SHORTEST = 0.05
_USUAL = 1
_LONGEST = 4
#: Slices are longer than usual where more than so many a second would be handed out.
_SLICES_A_SECOND = 100
#: A worker gives a slice back unfinished once it has taken this many times its planned time.
_PATIENCE = 3
#: The most trials that a decoder takes at once. Fewer would take as long.
_LANES = 512
#: So many times the trials that will probably reach a limit on errors are handed out.
_MARGIN = 1.1
#: Stands for a time that was too short to measure.
_INSTANT = 1e-6


class Feed:
    """Hands out the slices of a point, and counts their tallies."""

    def __init__(self, point: Point) -> None:
        self.point = point
        self._running = 0
        #: Trials a second on one worker, once the probe is back.
        self._speed: float | None = None
        self._least_trials = 1
        #: The time up to which the point's seconds are counted.
        self._clock = 0.0
        #: The first trial that was never handed out.
        self._frontier = 0
        #: The ranges to hand out again, in order.
        self._again: list[tuple[int, int]] = []
        #: The slices that wait for earlier ones, by their first trial.
        self._waiting: dict[int, tuple[Slice, Tally]] = {}

    @functools.cached_property
    def pickled(self) -> bytes:
        """What a worker needs."""
        return pack(self.point)

    def take(self, window: int) -> Slice | None:
        """The next slice, unless those under way will probably reach a limit.

        Args:
            window: How many slices of all points may be under way.
        """
        if self.point.is_over:
            return None
        if self._speed is None:
            piece = None if self._running else self.point.next_slice(_PROBE_SECONDS)
        else:
            piece = self._next_slice(self._speed, window)
        if piece is not None:
            if not self._running:
                self._clock = time.monotonic()
            self._running += 1
        return piece

    def _next_slice(self, speed: float, window: int) -> Slice | None:
        seconds = min(max(window / _SLICES_A_SECOND, _USUAL), _LONGEST)
        rest = self.point.next_slice(_PATIENCE * seconds)
        if self._again:
            first, stop = self._again.pop(0)
            return rest._replace(first=first, stop=stop)
        first = max(self._frontier, rest.first)
        expected = self._expected_trials(rest)
        if first >= rest.first + expected:
            return None
        # Slices shrink towards the end, so that all workers finish together.
        seconds = min(seconds, rest.seconds, expected / speed / window)
        size = max(math.ceil(speed * max(seconds, _SHORTEST)), self._least_trials)
        self._frontier = min(self.point.experiment.aligned(first + size), rest.stop)
        return rest._replace(first=first, stop=self._frontier)

    def _expected_trials(self, rest: Slice) -> int:
        """How many more trials will probably reach a limit, at the rates seen so far."""
        stats = self.point.stats
        multiple = min(
            rest.errors / max(stats.errors, 1), rest.miscorrections / max(stats.miscorrections, 1)
        )
        return min(math.ceil(_MARGIN * multiple * stats.trials), rest.stop - rest.first)

    def give(self, piece: Slice, tally: Tally) -> None:
        """Takes a tally, and counts all that are next in order."""
        self._running -= 1
        reached = piece.first + tally.trials
        if self._speed is None:
            self._least_trials = min(tally.trials, _LANES)
            # Waiting for the first worker does not count against `max_seconds`.
            self._clock = time.monotonic() - tally.seconds
        elif reached < piece.stop and tally.error is None:
            bisect.insort(self._again, (reached, piece.stop))
        self._speed = max(tally.trials, 1) / max(tally.seconds, _INSTANT)
        self._waiting[piece.first] = piece, tally
        self._count_waiting()

    def _count_waiting(self) -> None:
        while not self.point.is_over and self.point.stats.trials in self._waiting:
            piece, tally = self._waiting.pop(self.point.stats.trials)
            if self._has_overrun(piece, tally):
                self._again.insert(0, (piece.first, piece.first + tally.trials))
                return
            now = time.monotonic()
            self.point.add(tally._replace(seconds=now - self._clock))
            self._clock = now

    def _has_overrun(self, piece: Slice, tally: Tally) -> bool:
        """Whether the slice has reached a limit that was further off when it was handed out."""
        due = self.point.next_slice(seconds=0)
        errors = tally.failures + tally.miscorrections
        if due.errors < piece.errors and due.errors <= errors:
            return True
        left = due.miscorrections
        return left < piece.miscorrections and left <= tally.miscorrections
