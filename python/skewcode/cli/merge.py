"""`skewcode merge`."""

import click

from ..simulation.results import merging, store
from .report import print_json, print_table


@click.command()
@click.argument("files", nargs=-1, required=True)
@click.option("--out", metavar="FILE", help="Write one results file. Rows that it has are kept.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON instead of a table.")
def merge(files: tuple[str, ...], out: str | None, as_json: bool) -> None:
    """Add up results files, and count no trial twice."""
    rows = merging.read_rows(files)
    runs = merging.merge(rows) if out is None else store.merge_into(out, rows)
    (print_json if as_json else print_table)(merging.add_seeds(merging.totals(runs)))
