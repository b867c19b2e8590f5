"""Channels, and Monte Carlo simulation of decoding."""

from . import channels
from .runner import SimulationInterrupted, Trial, replay, simulate, sweep
from .stats import Stats

__all__ = ["SimulationInterrupted", "Stats", "Trial", "channels", "replay", "simulate", "sweep"]
