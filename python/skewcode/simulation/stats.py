"""The counts of a simulation, and what they say about the error rate."""

from dataclasses import dataclass, field

from .. import _checks
from .channel import Channel


@dataclass(frozen=True, kw_only=True)
class Stats:
    """The result of simulating one code on one channel."""

    #: A description of the code.
    code: str
    channel: Channel
    seed: int
    trials: int = 0
    #: The trials in which the decoder gave up.
    failures: int = 0
    #: The trials in which it returned a wrong codeword.
    miscorrections: int = 0
    #: The numbers of the first hundred trials without success, for `replay`.
    failed_trials: tuple[int, ...] = ()
    seconds: float = field(default=0.0, compare=False)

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
        from scipy.special import betainccinv, betaincinv

        tail = (1 - _checks.real("confidence", confidence, 0, 1)) / 2
        errors, successes = float(self.errors), float(self.trials - self.errors)
        lower = betaincinv(errors, successes + 1, tail) if errors else 0.0
        upper = betainccinv(errors + 1, successes, tail) if successes else 1.0
        return float(lower), float(upper)

    def __repr__(self) -> str:
        return (
            f"<Stats of {self.channel}: {self.failures:,} failures and {self.miscorrections:,} "
            f"miscorrections in {self.trials:,} trials, rate {self.rate:.3g}>"
        )
