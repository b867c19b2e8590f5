"""Figures of simulated error rates."""

from .curves import check_figure_path, plot

__all__ = ["check_figure_path", "plot"]
