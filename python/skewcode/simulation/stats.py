"""The counts of a simulation, and what they say about the error rate."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from .. import _checks
from ..codes import Code
from ..network import DistributedCode
from .channel import Channel
from .task import STREAM_VERSION, Parameters, Task
from .trial import Trial

#: The most trials that are kept of each kind. Their list then fits the cell of a spreadsheet.
MAX_KEPT = 1000


def clopper_pearson(count: int, trials: int, confidence: float = 0.95) -> tuple[float, float]:
    """The exact two-sided interval for a probability."""
    from scipy.special import betainccinv, betaincinv

    tail = (1 - _checks.real("confidence", confidence, 0, 1)) / 2
    hits, misses = float(count), float(trials - count)
    lower = betaincinv(hits, misses + 1, tail) if hits else 0.0
    upper = betainccinv(hits + 1, misses, tail) if misses else 1.0
    return float(lower), float(upper)


@dataclass(frozen=True, kw_only=True)
class Stats:
    """The result of simulating one code on one channel."""

    #: A description of the code.
    code: str = field(compare=False)
    channel: Channel
    #: None where `read_results` has added up several seeds.
    seed: int | None
    trials: int = 0
    #: The trials in which the decoder gave up.
    failures: int = 0
    #: The trials in which it returned a wrong codeword.
    miscorrections: int = 0
    #: The numbers of the first trials without success, and those of the first miscorrections.
    failed_trials: tuple[int, ...] = ()
    miscorrected_trials: tuple[int, ...] = ()
    seconds: float = field(default=0.0, compare=False)
    #: The user's name for the code, if any.
    label: str = field(default="", compare=False)
    #: The code's `family`, and those of q, m, n, k, d and s that it has.
    parameters: Parameters = field(default_factory=dict, compare=False)
    #: Hashes of the code, and of code, decoder and channel together.
    code_id: str = ""
    task: str = ""
    #: The version of the random streams.
    stream: int = STREAM_VERSION

    @property
    def errors(self) -> int:
        """Failures plus miscorrections."""
        return self.failures + self.miscorrections

    @property
    def rate(self) -> float:
        """The share of trials without success. It is NaN before the first trial."""
        return self.errors / self.trials if self.trials else float("nan")

    def interval(self, confidence: float = 0.95) -> tuple[float, float]:
        """The exact two-sided interval for the rate, after Clopper and Pearson."""
        return clopper_pearson(self.errors, self.trials, confidence)

    def replay(self, code: Code | DistributedCode) -> Iterator[Trial]:
        """Draws and decodes the kept trials again, in their order. It checks the code first."""
        task, seed = Task(code, self.channel), self.seed
        if task.id != self.task:
            raise ValueError(f"these counts are of another code: {self.code} ({self.code_id})")
        if seed is None:
            raise ValueError("these counts add up several seeds; read them with by_seed=True")
        if self.stream != STREAM_VERSION:
            raise ValueError(
                f"these trials are from version {self.stream} of the random streams, "
                f"and this release draws version {STREAM_VERSION}"
            )
        numbers = sorted({*self.failed_trials, *self.miscorrected_trials})
        return (task.replay(seed, number) for number in numbers)

    def _plus(self, later: Stats, keep: int = MAX_KEPT) -> Stats:
        return replace(
            self,
            trials=self.trials + later.trials,
            failures=self.failures + later.failures,
            miscorrections=self.miscorrections + later.miscorrections,
            failed_trials=(self.failed_trials + later.failed_trials)[:keep],
            miscorrected_trials=(self.miscorrected_trials + later.miscorrected_trials)[:keep],
            seconds=self.seconds + later.seconds,
        )

    def _since(self, earlier: Stats) -> Stats:
        return replace(
            self,
            trials=self.trials - earlier.trials,
            failures=self.failures - earlier.failures,
            miscorrections=self.miscorrections - earlier.miscorrections,
            failed_trials=self.failed_trials[len(earlier.failed_trials) :],
            miscorrected_trials=self.miscorrected_trials[len(earlier.miscorrected_trials) :],
            seconds=self.seconds - earlier.seconds,
        )

    def __repr__(self) -> str:
        return (
            f"<Stats of {self.channel}: {self.failures:,} failures and {self.miscorrections:,} "
            f"miscorrections in {self.trials:,} trials, rate {self.rate:.3g}>"
        )
