"""What a figure of error rates shows, whatever it is then drawn with."""

from dataclasses import dataclass
from typing import NamedTuple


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
    """All that one panel of a figure shows."""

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
        return low / margin, high * margin if high > 1 else min(high * margin, max(2, margin))
