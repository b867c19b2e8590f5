"""`skewcode run`."""

import click

from ..campaign import Campaign
from ..simulation import Stats
from ..simulation.results.merging import add_seeds
from .running import OPTIONS, executor_at, report


@click.command(params=list(OPTIONS))
@click.argument("file")
@click.option("--check", is_flag=True, help="Only look for mistakes, and list the codes.")
def run(
    file: str,
    check: bool,
    out: str | None,
    threads: int | None,
    scheduler: str | None,
    as_json: bool,
    figure: str | None,
) -> None:
    """Run or resume the campaign that a TOML file describes."""
    campaign = Campaign(file)
    if check:
        click.echo("\n".join(map(str, campaign.codes)))
        click.echo(f"{len(campaign):,} points, to be stored in {out or campaign.out}")
        return

    def work() -> list[Stats]:
        with executor_at(scheduler) as executor:
            return add_seeds(campaign.run(threads=threads, out=out, executor=executor))

    report(work, as_json, figure)
