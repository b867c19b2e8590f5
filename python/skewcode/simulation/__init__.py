"""Channels, and Monte Carlo simulation of decoding."""

from . import channels
from .runner import SimulationInterrupted, replay, simulate, sweep
from .stats import Stats
from .trial import Trial

__all__ = ["SimulationInterrupted", "Stats", "Trial", "channels", "replay", "simulate", "sweep"]
