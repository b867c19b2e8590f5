"""What `estimate_rare` returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from statistics import NormalDist
from typing import Any

from ... import _checks
from ...channels import Channel
from ..task import Parameters

#: A standard error above this share of the rate rests on too few hits to be trusted.
_ROUGH = 0.2


@dataclass(frozen=True, kw_only=True, repr=False)
class RareEstimate:
    """An estimate of the probability that decoding does not succeed.

    The `rate` is the sum of three parts: `lower` is proved, `sampled` is measured, and `modelled`
    is neither. Where a part that is not measured matters, there is a `warning`.
    """

    #: A description of the code.
    code: str
    channel: Channel
    seed: int
    rate: float
    #: The logarithm of the rate to the base 10, which does not underflow.
    log10_rate: float
    #: The standard error, which counts all that is modelled as uncertain. Zero means exact.
    stderr: float
    #: The true rate is proved to lie between these.
    lower: float
    upper: float
    #: What the samples add to `lower`.
    sampled: float = 0.0
    #: What a model of random locators adds for the strata in which no sample met a failure.
    modelled: float = 0.0
    #: What those strata would add with the most structured locators, if that matters; else 0.
    unresolved: float
    #: The samples drawn from strata.
    samples: int
    #: The trials of the plain simulation that checked the estimate.
    plain_trials: int = 0
    #: Whether that simulation contradicted the strata, and so took their place.
    contradicted: bool = False
    #: The code's `family`, and its q, m, n, k, d and s.
    parameters: Parameters = field(compare=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        # An estimate that was pickled without its parts has no modelled one.
        vars(self).update({"sampled": state["rate"] - state["lower"]} | state)

    def interval(self, confidence: float = 0.95) -> tuple[float, float]:
        """A normal interval for the rate within the proved one, raised by what is unresolved."""
        tail = (1 - _checks.real("confidence", confidence, 0, 1 - 1e-15)) / 2
        margin = -NormalDist().inv_cdf(tail) * self.stderr
        low = max(self.lower, min(self.rate - margin, self.upper))
        high = min(self.upper, self.rate + margin + self.unresolved)
        return low, high

    @property
    def warning(self) -> str | None:
        """Why the estimate is not to be cited as it stands, if there is a reason."""
        if self.unresolved:
            return (
                f"for {self.channel}, no sample met the failures of some strata: "
                f"{self.modelled:.1e} of the rate is only modelled, and it may be too low or too "
                f"high; the rate is proved to lie from {self.lower:.1e} to {self.upper:.1e}"
            )
        if self.contradicted:
            return (
                f"for {self.channel}, the strata contradict a plain simulation, whose rate is "
                "given instead; simulate longer"
            )
        if self.stderr > _ROUGH * self.rate > 0:
            return f"for {self.channel}, few samples met a failure; raise max_samples"
        return None

    def __repr__(self) -> str:
        flag = ", with a warning" if self.warning else ""
        if self.unresolved and self.rate:
            flag = f", {self.modelled / self.rate:.0%} modelled, with unresolved strata"
        return f"<RareEstimate of {self.channel}: {self.rate:.4g} ± {self.stderr:.1g}{flag}>"
