"""The live table of a simulation on a terminal."""

from __future__ import annotations

import datetime
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ..channels import base as channels
from ..decoders import base as decoders
from .point import Point
from .stats import has_default_decoder

if TYPE_CHECKING:
    from rich.table import Table

#: Seconds between two drawings.
_REFRESH = 0.2


def _time_left(point: Point) -> str:
    share = point.limits.progress(point.stats)
    if point.is_over or not share:
        return "done" if point.is_over else ""
    seconds = round(point.stats.seconds * (1 - share) / share)
    return str(datetime.timedelta(seconds=seconds)) if seconds < 10**8 else "years"


def _table(points: list[Point], height: int) -> Table:
    """A row for each point, or for those around the first unfinished one."""
    from rich.progress_bar import ProgressBar
    from rich.table import Column, Table
    from rich.text import Text

    is_over = [point.is_over for point in points]
    current = is_over.index(False) if False in is_over else len(points)
    first = max(0, min(current - height // 2, len(points) - height))
    table = Table(
        Column("code", ratio=1, no_wrap=True),
        Column("channel", no_wrap=True),
        *(Column(name, justify="right", no_wrap=True) for name in ("trials", "errors", "rate")),
        Column(width=8),
        Column("ETA", no_wrap=True),
        caption=f"{sum(is_over)} of {len(points)} points done",
        box=None,
        expand=True,
        pad_edge=False,
    )
    for point in points[first : first + height]:
        stats = point.stats
        counts = f"{stats.trials:,}", f"{stats.errors:,}", f"{stats.rate:.2e}"
        decoder = "" if has_default_decoder(stats) else f" {decoders.text_of(stats.decoder)}"
        table.add_row(
            Text(stats.label or stats.code),
            Text(channels.text_of(stats.channel) + decoder),
            *(counts if stats.trials else [""] * len(counts)),
            ProgressBar(1, point.limits.progress(stats)),
            _time_left(point),
        )
    return table


@contextmanager
def display(points: list[Point], wanted: bool | None) -> Iterator[Callable[[], None]]:
    """Gives a function to call when the counts may have changed."""
    if not (sys.stderr is not None and sys.stderr.isatty() if wanted is None else wanted):
        yield lambda: None
        return
    from rich.console import Console
    from rich.live import Live

    console, drawn = Console(stderr=True), 0.0
    with Live(console=console, transient=True, auto_refresh=False, redirect_stdout=False) as live:

        def show() -> None:
            nonlocal drawn
            if time.monotonic() > drawn + _REFRESH:
                live.update(_table(points, max(1, console.height - 4)), refresh=True)
                drawn = time.monotonic()

        show()
        yield show
