"""Error rates on a logarithmic scale, with their intervals."""

from __future__ import annotations

import itertools
import math
import os
import textwrap
from collections.abc import Iterable
from typing import TYPE_CHECKING, cast

from ..bounds.curves import Curves, joint_decoding
from ..codes import Code, Interleaved
from ..codes.subfield import SubfieldSubcode
from ..simulation import RareEstimate, Stats
from ..simulation.channels import Burst, Channel
from .bounds import draw_bounds
from .figures import figure_for

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MARKERS = "osD^P*X"


Result = Stats | RareEstimate


def _label(result: Result) -> str:
    options = "".join(f", {name} = {value}" for name, value in result.channel._options.items())
    method = ", estimated by strata" if isinstance(result, RareEstimate) else ""
    return f"{result.code}; {type(result.channel).__name__}{options}{method}"


def _draw(axes: Axes, points: list[Result], color: str, marker: str, label: str) -> None:
    points = sorted(points, key=lambda result: result.channel._position)
    seen = [r for r in points if r.rate]
    unseen = [r for r in points if not r.rate and r.interval()[1]]
    x, intervals = [r.channel._position for r in seen], [r.interval() for r in seen]
    axes.vlines(
        x,
        [low for low, _ in intervals],
        [high for _, high in intervals],
        color=color,
        linewidth=1.2,
    )
    axes.plot(
        x,
        [r.rate for r in seen],
        color=color,
        marker=marker,
        markersize=4.5,
        linewidth=1.2,
        label=label,
    )
    x, limits = [r.channel._position for r in unseen], [r.interval()[1] for r in unseen]
    axes.plot(x, limits, "v", color=color, markerfacecolor="none")


def _draw_all(axes: Axes, points: list[Result], quantity: str) -> None:
    curves: dict[str, list[Result]] = {}
    for result in points:
        curves.setdefault(_label(result), []).append(result)
    for index, ((label, curve), marker) in enumerate(
        zip(curves.items(), itertools.cycle(_MARKERS))
    ):
        _draw(axes, curve, f"C{index}", marker, textwrap.fill(label, 100))
    if any(not result.rate and result.interval()[1] for result in points):
        axes.plot(
            [],
            [],
            "v",
            color="gray",
            markerfacecolor="none",
            label="no error seen: upper end of the 95% interval",
        )
    axes.set(xlabel=quantity, ylabel="word error rate", yscale="log")
    positions = [result.channel._position for result in points]
    if all(isinstance(position, int) for position in positions):
        axes.locator_params(axis="x", integer=True, min_n_ticks=1)
    elif "probability" in quantity and 0 < 20 * min(positions) <= max(positions):
        axes.set_xscale("log")


def bounds_for(code: Code, channels: Iterable[Channel]) -> Curves:
    """The bounds that hold for an interleaved alternant code at the weights of some bursts."""
    row = code.code if isinstance(code, Interleaved) else code
    bursts = [channel for channel in channels if isinstance(channel, Burst)]
    if not isinstance(row, SubfieldSubcode) or len({burst.erasures for burst in bursts}) != 1:
        raise ValueError(
            "the bounds are for GRS, alternant, BCH and Goppa codes, "
            "with a fixed number of errors and of erasures"
        )
    m, d = row._extension.degree, max(1, row.designed_distance - bursts[0].erasures)
    labels = ["L.RS"] * (m == 1) + ["L.A", "L.T", "U", "collinear"]
    weights = range(min(burst.t for burst in bursts), max(burst.t for burst in bursts) + 1)
    return joint_decoding(row.field.order, m, d, code._rows, weights, labels=labels)


def plot(
    results: Result | Iterable[Result],
    path: str | os.PathLike[str] | None = None,
    *,
    bounds: Code | None = None,
) -> Figure:
    """Draws error rates with their 95% intervals, and saves the figure if a path is given.

    There is a curve for each code and kind of channel. A point without errors shows the upper end
    of its interval. `bounds` is an interleaved alternant code whose bounds to draw behind results
    for bursts. The path ends in .png, .pdf or .svg. Returns the matplotlib figure.
    """
    points = [results] if isinstance(results, Result) else list(results)
    for result in points:
        if not isinstance(result, Result):
            raise TypeError(
                f"each result must be from simulate or estimate_rare, not {type(result).__name__}"
            )
    points = [result for result in points if not math.isnan(result.rate)]
    quantities = sorted({result.channel._axis for result in points})
    if len(quantities) != 1:
        cause = (
            f"they vary {' and '.join(quantities)}; plot each kind alone"
            if points
            else "they have no trials"
        )
        raise ValueError(f"cannot plot these results: {cause}")
    with figure_for(path) as axes:
        _draw_all(axes, points, quantities[0])
        if bounds is not None:
            # The bounds may widen the range of the results by some decades, but not swamp it.
            least = axes.get_ylim()[0] / 1e6
            draw_bounds(
                axes, bounds_for(bounds, [result.channel for result in points]), logarithms=False
            )
            axes.autoscale()
            axes.set_ylim(bottom=max(least, axes.get_ylim()[0]), top=min(2, axes.get_ylim()[1]))
    return cast("Figure", axes.figure)
