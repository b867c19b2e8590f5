"""Error rates on a logarithmic scale, with their intervals."""

from __future__ import annotations

import itertools
import os
import textwrap
from collections.abc import Iterable
from typing import TYPE_CHECKING, cast

from .. import _checks
from ..simulation import Stats
from .figures import figure_for

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MARKERS = "osD^P*X"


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


def _draw_all(axes: Axes, points: list[Stats], quantity: str) -> None:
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
    axes.set(xlabel=quantity, ylabel="word error rate", yscale="log")
    positions = [stats.channel._position for stats in points]
    if all(isinstance(position, int) for position in positions):
        axes.locator_params(axis="x", integer=True, min_n_ticks=1)
    elif "probability" in quantity and 0 < 20 * min(positions) <= max(positions):
        axes.set_xscale("log")


def plot(results: Stats | Iterable[Stats], path: str | os.PathLike[str] | None = None) -> Figure:
    """Draws error rates with their 95% intervals, and saves the figure if a path is given.

    There is a curve for each code and kind of channel. A point without errors shows the upper end
    of its interval. The path ends in .png, .pdf or .svg. Returns the matplotlib figure.
    """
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
    with figure_for(path) as axes:
        _draw_all(axes, points, quantities[0])
    return cast("Figure", axes.figure)
