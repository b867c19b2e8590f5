"""Failure rates of joint decoding far below what plain simulation reaches.

`estimate` combines the weights of a channel, and `weight` estimates the rate at one of them, from
the `strata` of its `setting` that `sampling` has looked into.
"""

from .estimate import estimate_rare
from .result import RareEstimate

__all__ = ["RareEstimate", "estimate_rare"]
