"""Channels, and Monte Carlo simulation of decoding."""

from . import channels
from .rare import RareEstimate, estimate_rare
from .results import read_results
from .runner import SimulationInterrupted, replay, simulate, sweep
from .stats import Stats
from .threshold import decoding_threshold
from .trial import Trial

__all__ = [
    "RareEstimate",
    "SimulationInterrupted",
    "Stats",
    "Trial",
    "channels",
    "decoding_threshold",
    "estimate_rare",
    "read_results",
    "replay",
    "simulate",
    "sweep",
]
