"""Results as a table for people, or as JSON for programs."""

import dataclasses
import json

import click

from ..simulation import Stats


def print_json(results: list[Stats]) -> None:
    """A list with an object for each point."""
    records = [
        {
            "code": stats.code,
            "channel": {"name": type(stats.channel).__name__, **dataclasses.asdict(stats.channel)},
            **{
                name: getattr(stats, name)
                for name in ("seed", "trials", "failures", "miscorrections", "errors", "rate")
            },
            "interval": stats.interval(),
            "seconds": round(stats.seconds, 6),
            "failed_trials": stats.failed_trials,
        }
        for stats in results
    ]
    click.echo("[" + ",\n ".join(map(json.dumps, records)) + "]")


def print_table(title: str, results: list[Stats]) -> None:
    """A row for each point. Nothing is cut off, however narrow the terminal."""
    rows = [["channel", "trials", "failures", "miscorrections", "rate", "95% interval", "trials/s"]]
    for stats in results:
        counts = (f"{count:,}" for count in (stats.trials, stats.failures, stats.miscorrections))
        rate, low, high = (f"{x:.2e}" if x else "0" for x in (stats.rate, *stats.interval()))
        speed = stats.trials / max(stats.seconds, 1e-9)
        rows.append([repr(stats.channel), *counts, rate, f"{low} to {high}", f"{speed:,.0f}"])
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    click.echo(title)
    for index, (channel, *cells) in enumerate(rows):
        line = "  ".join([channel.ljust(first), *map(str.rjust, cells, widths)])
        click.secho(line, bold=index == 0)
