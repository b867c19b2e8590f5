"""Sorting results into curves, whatever they are then drawn with."""

from __future__ import annotations

import dataclasses
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from .. import _checks
from ..channels import base as channels
from ..decoders.base import partial_outcome
from ..formats.text import one_of
from ..simulation import RareEstimate, Stats
from ..simulation.counters import clopper_pearson
from ..simulation.theory import NOTHING_KNOWN, known_rates

Result = Stats | RareEstimate

#: What can be counted, and the name of its rate if that is not the channel's.
COUNTS = {"errors": None, "failures": "failure rate", "miscorrections": "miscorrection rate"}
_SIZES = {"n": "length n", "k": "dimension k", "d": "distance d", "s": "interleaving order s"}
_MAX_CURVES = 100


class Sample(NamedTuple):
    """A point of a curve, with its 95% interval."""

    x: float
    rate: float
    lower: float
    upper: float


@dataclass
class Series:
    """A curve, and the bounds behind it as pairs of x and y."""

    label: str
    samples: list[Sample]
    bounds: dict[str, list[tuple[float, float]]]

    @property
    def seen(self) -> list[Sample]:
        """The points that have a rate."""
        return [sample for sample in self.samples if sample.rate]

    @property
    def unseen(self) -> list[Sample]:
        """Those that have only an upper limit."""
        return [sample for sample in self.samples if not sample.rate and sample.upper]


@dataclass
class Chart:
    """All that a figure shows."""

    series: list[Series]
    x_label: str
    y_label: str
    title: str

    @property
    def x_scale(self) -> str:
        """ "integer", "log" or "linear"."""
        positions = [sample.x for series in self.series for sample in series.samples]
        if all(isinstance(position, int) for position in positions):
            return "integer"
        is_wide = "probability" in self.x_label and 0 < 20 * min(positions) <= max(positions)
        return "log" if is_wide else "linear"

    @property
    def y_range(self) -> tuple[float, float]:
        """Bounds may widen the range of the results by some decades, but not swamp it."""
        samples = [sample for series in self.series for sample in series.samples if sample.upper]
        least = min(
            (sample.lower or sample.rate or sample.upper for sample in samples), default=0.1
        )
        known = [y for series in self.series for curve in series.bounds.values() for _, y in curve]
        low = max(least / 1e6, min([least, *known]), 1e-300)
        high = max([sample.upper for sample in samples] + known, default=1)
        margin = max(high / low, 10) ** 0.04
        return low / margin, min(high * margin, max(2, margin))


def attributes(result: Result) -> dict[str, Any]:
    """The values by which results can be chosen, grouped and placed."""
    channel = result.channel
    names = {"label": getattr(result, "label", ""), "code": result.code, "seed": result.seed}
    return {
        **names,
        **result.parameters,
        "channel": type(channel).__name__,
        **dataclasses.asdict(channel),
    }


def _sample(result: Result, x: float, count: str) -> Sample:
    if isinstance(result, Stats):
        number = getattr(result, count)
        return Sample(x, number / result.trials, *clopper_pearson(number, result.trials))
    if count != "errors":
        raise ValueError(f"estimates by strata do not tell the {count} apart")
    return Sample(x, result.rate, *result.interval())


def _usual_curve(result: Result, x: str | None) -> tuple[str, str]:
    """The label of the result's curve, and what tells that from others of the same label."""
    channel = result.channel
    first = dataclasses.fields(channel)[0].name
    options = {first: channels.position(channel), **channels.options(channel)}
    options.pop(x or first, None)
    name, apart = getattr(result, "label", "") or result.code, getattr(result, "code_id", "")
    if x in result.parameters:
        fixed = [f"{k} = {v}" for k, v in result.parameters.items() if k in "qms" and k != x]
        name, apart = ", ".join([str(result.parameters["family"]), *fixed]), ""
    described = ", ".join([type(channel).__name__, *(f"{k} = {v}" for k, v in options.items())])
    if isinstance(result, RareEstimate):
        return f"{name}\n{described}, estimated by strata", apart
    return f"{name}\n{described}", apart


def _curves(results: list[Result], x: str | None, group: Sequence[str]) -> dict[str, list[Result]]:
    found: dict[tuple[str, str], list[Result]] = {}
    for result in results:
        values = attributes(result)
        words = [
            str(values[name]) if isinstance(values[name], str) else f"{name} = {values[name]}"
            for name in group
            if name in values
        ]
        key = (", ".join(words), "") if group else _usual_curve(result, x)
        found.setdefault(key, []).append(result)
    _checks.integer("the number of curves", len(found), 1, _MAX_CURVES)
    # The channel is named only where it tells curves apart, or has options.
    kinds, counts = {label.partition("\n")[2] for label, _ in found}, Counter(k for k, _ in found)
    is_plain = len(kinds) == 1 and "," not in min(kinds)
    return {
        (label.partition("\n")[0] if is_plain else label.replace("\n", "; "))
        + (f" ({apart})" if counts[label] > 1 else ""): curve
        for (label, apart), curve in found.items()
    }


def _series(label: str, results: list[Result], x: str | None, count: str, bounds: bool) -> Series:
    placed: dict[float, Result] = {}
    for result in results:
        position = channels.position(result.channel) if x is None else attributes(result).get(x)
        if not isinstance(position, int | float):
            raise ValueError(f"'{x}' is no number for {result.code} on {result.channel}")
        if placed.setdefault(position, result) != result:
            raise ValueError(
                f"the curve '{label}' has two results at {position}; group them by more, "
                "or add them up with read_results"
            )
    placed = dict(sorted(placed.items()))
    known: dict[str, list[tuple[float, float]]] = {}
    for position, result in placed.items() if bounds else ():
        for name, value in known_rates(result.parameters, result.channel).items():
            if height := float(min(value, Fraction(1))):
                known.setdefault(name, []).append((position, height))
    samples = [_sample(result, position, count) for position, result in placed.items()]
    return Series(label, samples, {n: c for n, c in known.items() if min(y for _, y in c) < 1})


def chart(
    points: list[Result],
    x: str | None,
    group: str | Sequence[str] | None,
    count: str,
    bounds: bool,
    title: str,
) -> Chart:
    """Checks the arguments of `plot`, and works out what it shows."""
    example = "from simulate, read_results or estimate_rare"
    for result in points:
        if not isinstance(result, Result):
            raise TypeError(f"each result must be {example}, not {type(result).__name__}")
    if not (points := [result for result in points if not math.isnan(result.rate)]):
        raise ValueError("cannot plot these results: they have no trials")
    names = dict.fromkeys(name for result in points for name in attributes(result))
    x, count = None if x is None else one_of("x", x, names), _checks.choice("count", count, *COUNTS)
    group = [
        one_of("group", name, names)
        for name in ([group] if isinstance(group, str) else group or ())
    ]
    axes = {
        channels.axis_label(r.channel)
        if x in (None, dataclasses.fields(r.channel)[0].name)
        else _SIZES.get(x, x)
        for r in points
    }
    outcomes = {partial_outcome(getattr(r, "decoder", None)) or "word error rate" for r in points}
    if len(axes) > 1 or len(outcomes) > 1:
        cause = (
            f"vary {' and '.join(sorted(axes))}"
            if len(axes) > 1
            else f"measure {' and '.join(sorted(outcomes))}"
        )
        raise ValueError(f"cannot plot these results: they {cause}; plot each kind alone")
    if _checks.flag("bounds", bounds):
        if count != "errors":
            raise ValueError(f"the bounds are on all errors, not on the {count} alone")
        if not any(known_rates(result.parameters, result.channel) for result in points):
            raise ValueError(NOTHING_KNOWN)
    curves = _curves(points, x, group)
    series = [_series(label, curve, x, count, bounds) for label, curve in curves.items()]
    title = _checks.instance("title", title, str, "text")
    return Chart(series, axes.pop(), COUNTS[count] or outcomes.pop(), title)
