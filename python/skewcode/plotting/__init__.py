"""Figures of simulated error rates and of bounds."""

from .bounds import plot_bounds
from .curves import plot
from .gap import plot_gap

__all__ = ["plot", "plot_bounds", "plot_gap"]
