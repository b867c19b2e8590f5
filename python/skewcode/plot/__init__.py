"""Figures of simulated error rates and of bounds."""

from .bounds import plot_bounds
from .curves import plot
from .figures import check_figure_path
from .gap import plot_gap

__all__ = ["check_figure_path", "plot", "plot_bounds", "plot_gap"]
