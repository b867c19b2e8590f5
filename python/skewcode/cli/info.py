"""`skewcode info`."""

import click

from .. import _checks, _core
from ..simulation.task import STREAM_VERSION


@click.command()
def info() -> None:
    """Show the version, and how this machine is used."""
    click.echo(f"skewcode {_core.version()}")
    click.echo(f"vector instructions: {_core.simd_level()}")
    click.echo(f"threads by default: {_checks.threads(None)}")
    click.echo(f"version of the random streams: {STREAM_VERSION}")
