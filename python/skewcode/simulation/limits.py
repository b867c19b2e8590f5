"""When a simulation stops."""

from __future__ import annotations

import math
from dataclasses import dataclass

from .. import _checks
from .stats import Stats

_NEVER = 2**63


def _is_unlimited(value: object) -> bool:
    return value is None or (isinstance(value, float) and value == math.inf)


@dataclass(frozen=True)
class Limits:
    """The most trials, errors, miscorrections and seconds."""

    trials: int
    errors: int
    miscorrections: int
    seconds: float

    @classmethod
    def checked(
        cls,
        max_trials: float | None = 10**6,
        max_errors: float | None = None,
        max_miscorrections: float | None = None,
        max_seconds: float | None = None,
    ) -> Limits:
        """A user's limits. None and infinity are no limit."""
        given = {"trials": max_trials, "errors": max_errors, "miscorrections": max_miscorrections}
        counts = {
            name: _NEVER if _is_unlimited(value) else _checks.count(f"max_{name}", value)
            for name, value in given.items()
        }
        seconds = math.inf
        if not _is_unlimited(max_seconds):
            seconds = _checks.real("max_seconds", max_seconds, 0)
        if seconds == 0:
            raise ValueError("max_seconds must be positive, not 0")
        if seconds == math.inf and min(counts.values()) == _NEVER:
            raise ValueError(
                "the simulation would never end; give max_trials, max_errors or max_seconds"
            )
        return cls(**counts, seconds=seconds)

    def are_reached(self, stats: Stats) -> bool:
        """Whether the simulation is over."""
        return (
            stats.trials >= self.trials
            or stats.errors >= self.errors
            or stats.miscorrections >= self.miscorrections
            or stats.seconds >= self.seconds
        )

    def progress(self, stats: Stats) -> float:
        """The share of the nearest limit that is used up."""
        shares = (
            stats.trials / self.trials,
            stats.errors / self.errors,
            stats.miscorrections / self.miscorrections,
            stats.seconds / self.seconds,
        )
        return min(max(shares), 1)
