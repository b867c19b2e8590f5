"""Bounds on joint decoding. Their values can be far below the range of floats, so the axis holds
their logarithms."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, cast

from ..bounds.classical import logarithm
from ..bounds.curves import LABELS, Curves, joint_decoding
from ..formats.text import PathLike
from .figures import figure_for

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def _draw(axes: Axes, curves: Curves) -> None:
    """Upper bounds are solid, lower ones dashed, those on miscorrection dotted. They end at 1."""
    for label, curve in curves.items():
        values = {t: min(value, Fraction(1)) for t, value in curve.items() if value}
        if any(value < 1 for value in values.values()):
            style = ":" if label.startswith("M") else "--" if "lower" in LABELS[label] else "-"
            axes.plot(
                list(values),
                [logarithm(value) for value in values.values()],
                style,
                color=f"C{1 + list(LABELS).index(label)}",
                linewidth=1.1,
                label=f"{label}: {LABELS[label]}",
            )


def save_bounds(curves: Curves, title: str, path: PathLike | None) -> Figure:
    """A figure of the curves alone."""
    with figure_for(path, legend_columns=2) as axes:
        _draw(axes, curves)
        if not axes.lines:
            raise ValueError(
                "there is nothing to draw: all bounds are 0 or at least 1 at these weights"
            )
        # L.RS and the averaged bound can be far below the rest, and would squeeze it flat.
        if shown := [logarithm(value) for value in curves["U"].values() if 0 < value < 1]:
            axes.set_ylim(1.08 * min(shown) - 1, 0.5 - 0.03 * min(shown))
        axes.set(xlabel="errors t", ylabel="probability of no success")
        axes.set_title(title, fontsize=10)
        axes.locator_params(integer=True, min_n_ticks=1)
        axes.yaxis.set_major_formatter(lambda value, _: f"$10^{{{value + 0:g}}}$")
    return cast("Figure", axes.figure)


def plot_bounds(q: int, m: int, d: int, s: int, path: PathLike | None = None) -> Figure:
    """Draws all of `bounds.interleaved` that are below 1. Saves the figure if a path is given."""
    return save_bounds(joint_decoding(q, m, d, s), f"q = {q}, m = {m}, d = {d}, s = {s}", path)
