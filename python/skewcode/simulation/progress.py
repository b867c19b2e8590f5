"""The live display of a simulation on a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from .channel import Channel
from .limits import Limits
from .stats import Stats


@contextmanager
def display(
    channels: list[Channel], limits: Limits, wanted: bool | None
) -> Iterator[Callable[[int, Stats], None]]:
    """Gives a function that takes the index of a channel and its counts so far."""
    if not (sys.stderr is not None and sys.stderr.isatty() if wanted is None else wanted):
        yield lambda index, stats: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeRemainingColumn

    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(bar_width=20),
        TextColumn("{task.fields[counts]}"),
        TextColumn("ETA"),
        TimeRemainingColumn(),
    )
    with Progress(*columns, console=Console(stderr=True), transient=True) as progress:
        current = progress.add_task("", total=1, counts="starting")
        overall = progress.add_task(
            "all points", total=len(channels), counts="", visible=len(channels) > 1
        )
        shown = 0

        def show(index: int, stats: Stats) -> None:
            nonlocal shown
            if index != shown:
                progress.reset(current, total=1, counts="")
            shown, share = index, min(limits.progress(stats), 1)
            counts = f"{stats.errors:,} errors in {stats.trials:,} trials"
            progress.update(
                current, completed=share, description=repr(stats.channel), counts=counts
            )
            progress.update(
                overall, completed=index + share, counts=f"{index + 1} of {len(channels)}"
            )

        yield show
