"""Failure rates of joint decoding far below what plain simulation reaches."""

from .estimate import RareEstimate, estimate_rare

__all__ = ["RareEstimate", "estimate_rare"]
