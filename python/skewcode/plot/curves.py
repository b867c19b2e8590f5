"""Error rates on a logarithmic scale, with their intervals."""

from __future__ import annotations

import itertools
import os
import textwrap
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from .. import _checks
from ..simulation import Stats

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FORMATS = (".png", ".pdf", ".svg")
_MARKERS = "osD^P*X"


def check_figure_path(path: str | os.PathLike[str]) -> Path:
    """Refuses a path that a figure could not be saved to, before there is any work to lose."""
    path = Path(path)
    if path.suffix.lower() not in FORMATS:
        raise ValueError(
            f"the name of a figure must end in {', '.join(FORMATS)}, but it is '{path}'"
        )
    if not path.parent.is_dir():
        raise ValueError(f"cannot write '{path}': the folder '{path.parent}' does not exist")
    if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
        raise ValueError(f"cannot write '{path}': it is a folder, or permission is lacking")
    return path


def _label(stats: Stats) -> str:
    options = "".join(f", {name} = {value}" for name, value in stats.channel._options.items())
    return f"{stats.code}; {type(stats.channel).__name__}{options}"


def _draw(axes: Axes, points: list[Stats], color: str, marker: str, label: str) -> None:
    points = sorted(points, key=lambda stats: stats.channel._position)
    seen = [stats for stats in points if stats.errors]
    unseen = [stats for stats in points if not stats.errors]
    intervals = [stats.interval() for stats in seen]
    x = [stats.channel._position for stats in seen]
    axes.vlines(
        x,
        [low for low, _ in intervals],
        [high for _, high in intervals],
        color=color,
        linewidth=1.2,
    )
    axes.plot(
        x,
        [stats.rate for stats in seen],
        color=color,
        marker=marker,
        markersize=4.5,
        linewidth=1.2,
        label=label,
    )
    x, limits = (
        [stats.channel._position for stats in unseen],
        [stats.interval()[1] for stats in unseen],
    )
    axes.plot(x, limits, "v", color=color, markerfacecolor="none")


def plot(results: Stats | Iterable[Stats], path: str | os.PathLike[str] | None = None) -> Figure:
    """Draws error rates with their 95% intervals, and saves the figure if a path is given.

    There is a curve for each code and kind of channel. A point without errors shows the upper end
    of its interval. The path ends in .png, .pdf or .svg. Returns the matplotlib figure.
    """
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator

    target = None if path is None else check_figure_path(path)
    points = [results] if isinstance(results, Stats) else list(results)
    points = [
        s for s in points if _checks.instance("each result", s, Stats, "from simulate").trials
    ]
    quantities = sorted({stats.channel._axis for stats in points})
    if len(quantities) != 1:
        cause = (
            f"they vary {' and '.join(quantities)}; plot each kind alone"
            if points
            else "they have no trials"
        )
        raise ValueError(f"cannot plot these results: {cause}")
    figure = Figure(figsize=(6.4, 4.6), layout="constrained")
    axes = figure.subplots()
    curves: dict[str, list[Stats]] = {}
    for stats in points:
        curves.setdefault(_label(stats), []).append(stats)
    for index, ((label, curve), marker) in enumerate(
        zip(curves.items(), itertools.cycle(_MARKERS))
    ):
        _draw(axes, curve, f"C{index}", marker, textwrap.fill(label, 100))
    if not all(stats.errors for stats in points):
        axes.plot(
            [],
            [],
            "v",
            color="gray",
            markerfacecolor="none",
            label="no error seen: upper end of the 95% interval",
        )
    axes.set(xlabel=quantities[0], ylabel="word error rate", yscale="log")
    positions = [stats.channel._position for stats in points]
    if all(isinstance(position, int) for position in positions):
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    elif "probability" in quantities[0] and 0 < 20 * min(positions) <= max(positions):
        axes.set_xscale("log")
    axes.grid(alpha=0.3)
    figure.legend(loc="outside lower center", fontsize=8, frameon=False)
    if target is not None:
        figure.savefig(target, dpi=150)
    return figure
