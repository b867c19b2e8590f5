"""When a simulation stops."""

from __future__ import annotations

import math
from dataclasses import dataclass

from .. import _checks
from .stats import Stats

_NEVER = 2**63


@dataclass(frozen=True)
class Limits:
    """The most trials, errors and seconds."""

    trials: int
    errors: int
    seconds: float

    @classmethod
    def checked(cls, trials: float | None, errors: float | None, seconds: float | None) -> Limits:
        """A user's limits, of which some may be None."""
        if trials is None and errors is None and seconds is None:
            raise ValueError(
                "the simulation would never end; give max_trials, max_errors or max_seconds"
            )
        if seconds is not None and _checks.real("max_seconds", seconds, 0) == 0:
            raise ValueError("max_seconds must be positive, not 0")
        return cls(
            _NEVER if trials is None else _checks.count("max_trials", trials),
            _NEVER if errors is None else _checks.count("max_errors", errors),
            math.inf if seconds is None else float(seconds),
        )

    def progress(self, stats: Stats) -> float:
        """The share of the nearest limit that is used up. At 1 the simulation is over."""
        return max(
            stats.trials / self.trials, stats.errors / self.errors, stats.seconds / self.seconds
        )
