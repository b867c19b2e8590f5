"""One point of a curve while it is simulated. Its counts are always of the trials 0, 1, 2, …"""

import time
from collections import deque
from dataclasses import replace
from typing import NamedTuple

from .. import _checks, _native
from ..codes.internal import digest
from ..formats.text import CONTROL
from .channel import Key
from .limits import Limits
from .results.rows import Row
from .stats import MAX_KEPT, Stats
from .task import Task, parameters

_MAX_LABEL = 200


class Tally(NamedTuple):
    """What a slice gives."""

    trials: int
    failures: int
    miscorrections: int
    #: The numbers of the first failures, and of the first miscorrections.
    listed: list[list[int]]
    seconds: float


class Slice(NamedTuple):
    """The trials from `first` up to `stop`, or those before a limit is reached."""

    first: int
    stop: int
    errors: int
    miscorrections: int
    seconds: float
    keep: int

    def run(self, experiment: _native.Experiment, key: Key, threads: int) -> Tally:
        """Runs them. At least one is run, however short the time."""
        start = time.monotonic()
        limits = (self.errors, self.miscorrections, self.seconds, self.keep)
        counts = experiment.run(key, (self.first, self.stop), limits, threads)
        return Tally(*counts, time.monotonic() - start)


class Job(NamedTuple):
    """What is asked for one point."""

    task: Task
    limits: Limits
    seed: int = 1
    keep: int = 100
    label: str = ""
    full_chain: bool = False


class Point:
    """A job and its counts so far. Making it checks that the job can be done."""

    def __init__(self, job: Job) -> None:
        task, limits, seed, keep, label, full_chain = job
        label = _checks.instance("label", label, str, "text").strip()
        if CONTROL.search(label) or len(label) > _MAX_LABEL:
            raise ValueError(
                f"a label must be one line of at most {_MAX_LABEL} printable characters, "
                f"unlike {label!r:.60}"
            )
        self.task = task
        self.limits = limits
        self.full_chain = _checks.flag("full_chain", full_chain)
        self.keep = _checks.integer("keep", keep, 0, MAX_KEPT)
        self.key = task.key(seed)
        self.experiment = task.channel._experiment(task.code, self.full_chain)
        self.stats = self._saved = Stats(
            code=str(task.code),
            channel=task.channel,
            seed=_checks.integer("seed", seed, 0, 2**256),
            label=label,
            parameters=parameters(task.code),
            code_id=f"code-{digest(task.code)[:10]}",
            task=task.id,
        )
        self._stored: deque[Row] = deque()
        self._unsaved: list[Row] = []

    @property
    def is_over(self) -> bool:
        """Whether a limit is reached."""
        return self.limits.are_reached(self.stats)

    def resume(self, rows: list[Row]) -> None:
        """Takes over stored rows, which are in order and disjoint. Gaps between them get filled."""
        self._stored = deque(rows)
        self._take_stored()

    def _take_stored(self) -> None:
        while self._stored and self._stored[0].first == self.stats.trials:
            self._unsaved = self.unsaved()
            self.stats = self._saved = self.stats._plus(self._stored.popleft().stats, self.keep)

    def next_slice(self, seconds: float) -> Slice:
        """What is to be run next, in at most so many seconds."""
        stats, limits = self.stats, self.limits
        return Slice(
            stats.trials,
            min(limits.trials, self._stored[0].first) if self._stored else limits.trials,
            limits.errors - stats.errors,
            limits.miscorrections - stats.miscorrections,
            min(seconds, limits.seconds - stats.seconds),
            self.keep,
        )

    def add(self, tally: Tally) -> None:
        """Counts the next trials."""
        failures, miscorrections = tally.listed
        later = replace(
            self.stats,
            trials=tally.trials,
            failures=tally.failures,
            miscorrections=tally.miscorrections,
            failed_trials=tuple(sorted(failures + miscorrections)),
            miscorrected_trials=tuple(miscorrections),
            seconds=tally.seconds,
        )
        self.stats = self.stats._plus(later, self.keep)
        self._take_stored()

    def unsaved(self) -> list[Row]:
        """Hands over the rows for what was counted since the last call."""
        rows, saved = self._unsaved, self._saved
        self._unsaved, self._saved = [], self.stats
        if self.stats.trials > saved.trials:
            rows.append(Row(saved.trials, self.stats._since(saved)))
        return rows
