"""Results as a table for people, or as JSON for programs."""

import dataclasses
import json
import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

import click

from ..bounds.classical import logarithm
from ..simulation import RareEstimate, Stats
from ..simulation.theory import known_rates


def scientific(logarithm: float) -> str:
    """A number to three digits, from its logarithm."""
    if logarithm == -math.inf:
        return "0"
    digits, carry = f"{10 ** (logarithm % 1):.2e}".split("e")
    return f"{digits}e{math.floor(logarithm) + int(carry):+03}"


def _rate(value: float) -> str:
    return f"{value:.2e}" if value else "0"


def _record(result: Stats | RareEstimate) -> dict[str, Any]:
    record = {
        **vars(result),
        "channel": {"name": type(result.channel).__name__, **dataclasses.asdict(result.channel)},
    }
    if isinstance(result, Stats):
        record.update(errors=result.errors, rate=result.rate)
        del record["decoder"], record["counters"]
    else:
        record.update(
            warning=result.warning,
            log10_rate=result.log10_rate if result.log10_rate > -math.inf else None,
        )
    return {**record, "interval": result.interval()}


def print_json(results: Sequence[Stats | RareEstimate]) -> None:
    """A list with an object for each point."""
    click.echo("[" + ",\n ".join(json.dumps(_record(result)) for result in results) + "]")


def print_rows(title: str, rows: list[list[str]]) -> None:
    """A table with a heading. Nothing is cut off, however narrow the terminal."""
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    click.echo(title)
    for index, (name, *cells) in enumerate(rows):
        click.secho("  ".join([name.ljust(first), *map(str.rjust, cells, widths)]), bold=index == 0)


def _cells(result: Stats | RareEstimate) -> dict[str, str]:
    if isinstance(result, RareEstimate):
        return {
            "rate": scientific(result.log10_rate),
            "standard error": _rate(result.stderr),
            "certainly": f"{_rate(result.lower)} to {_rate(result.upper)}",
            "samples": f"{result.samples:,}",
        }
    return {
        **{name: f"{getattr(result, name):,}" for name in ("trials", "failures", "miscorrections")},
        "rate": _rate(result.rate),
        "95% interval": " to ".join(map(_rate, result.interval())),
        "trials/s": f"{result.trials / max(result.seconds, 1e-9):,.0f}",
    }


def print_table(results: Sequence[Stats | RareEstimate], bounds: bool = False) -> None:
    """A table for each code, with a row for each point and perhaps a column for each bound."""
    tables: dict[tuple[str, str], list[dict[str, str]]] = {}
    for result in results:
        known = known_rates(result.parameters, result.channel) if bounds else {}
        label = getattr(result, "label", "")
        title = f"{label}: {result.code}" if label else result.code
        tables.setdefault((title, getattr(result, "code_id", "")), []).append(
            {
                "channel": repr(result.channel),
                **_cells(result),
                **{name: scientific(logarithm(value)) for name, value in known.items()},
            }
        )
    titles = Counter(title for title, _ in tables)
    for index, ((title, code_id), rows) in enumerate(tables.items()):
        heading = "\n" * (index > 0) + title + f" ({code_id})" * (titles[title] > 1)
        print_rows(heading, [list(rows[0]), *(list(row.values()) for row in rows)])
