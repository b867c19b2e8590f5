"""`skewcode simulate FAMILY`."""

import inspect
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import click

from .. import channels
from ..algebra.storage import Array
from ..campaign.families import FAMILIES, PARAMETERS, kind_of
from ..campaign.values import parse_integer
from ..codes import Code, Interleaved, LiftedRS, LinearCode
from ..formats.matrices import read_array
from ..plotting.grouping import Result
from ..simulation import RareEstimate, decoding_threshold, estimate_rare, sweep
from ..simulation.theory import NOTHING_KNOWN, known_rates
from .design import DESIGN_PARAMETERS, take_plan
from .running import OPTIONS, executor_at, report
from .values import INTEGER, INTEGERS, LIST, NUMBERS, Parsed

_TYPES = {
    int: INTEGER,
    list[int]: LIST,
    str: click.STRING,
    Array: Parsed("file", lambda text: read_array(text, Path())),
}
_BY_METRIC: dict[str, Callable[[int], channels.Channel]] = {
    "hamming": channels.Burst,
    "rank": channels.Rank,
    "sum-rank": channels.SumRank,
}
_CHANNEL_FLAGS = "errors", "p", "erasure_p", "local_p", "ebn0"
_WORD_OPTIONS = [
    click.Option(["--s"], type=INTEGER, default=1, show_default=True, help="Interleaving order."),
    click.Option(
        ["--errors"], type=INTEGERS, help="Channel: exactly so many errors, as in 38..42."
    ),
    click.Option(
        ["--metric"],
        type=click.Choice(list(_BY_METRIC)),
        help="How --errors counts. [default: the code's metric]",
    ),
    click.Option(["--p"], type=NUMBERS, help="Channel: symmetric, as in 0.01..0.03:0.005."),
    click.Option(["--erasure-p"], type=NUMBERS, help="Channel: erasures only, as in 0.1,0.2."),
    click.Option(
        ["--local-p"], type=NUMBERS, help="Channel: erasures around one symbol to repair."
    ),
    click.Option(["--ebn0"], type=NUMBERS, help="Channel: AWGN with hard decisions, Eb/N0 in dB."),
    click.Option(
        ["--erasures"],
        metavar="NUMBER",
        help="Erasures too: a count with --errors, a probability with --p.",
    ),
    click.Option(["--columns"], is_flag=True, help="With --p, errors hit whole columns."),
    click.Option(
        ["--rare"],
        is_flag=True,
        help="Estimate very low rates by strata. --max-trials bounds the samples.",
    ),
    click.Option(["--bounds"], is_flag=True, help="Show the bounds on joint decoding too."),
    click.Option(
        ["--threshold"],
        is_flag=True,
        help="Instead of a channel: find the most errors that over 90% of 2000 trials survive.",
    ),
]
_RUN_OPTIONS = [
    click.Option(
        ["--max-trials"],
        type=INTEGER,
        default="1e6",
        show_default=True,
        help="Stop each point after so many trials.",
    ),
    click.Option(["--max-errors"], type=INTEGER, help="Stop each point after so many word errors."),
    click.Option(["--max-miscorrections"], type=INTEGER, help="Or after so many miscorrections."),
    click.Option(["--max-seconds"], type=float, help="Stop each point after so long."),
    click.Option(
        ["--seed"], type=INTEGER, default=1, show_default=True, help="Seed of the trials."
    ),
    click.Option(["--label"], default="", help="Your name for the code, in tables and plots."),
    click.Option(
        ["--keep"], type=INTEGER, default=100, show_default=True, help="Failing trials to keep."
    ),
    click.Option(
        ["--full-chain"], is_flag=True, help="Encode random messages, instead of sending zero."
    ),
    *OPTIONS,
]
#: The flags that only plain simulation heeds.
_PLAIN_FLAGS = (
    "max_errors",
    "max_miscorrections",
    "max_seconds",
    "full_chain",
    "out",
    "scheduler",
    "label",
)


def _refuse(mode: str, flags: dict[str, Any], names: Iterable[str]) -> None:
    for name in filter(flags.get, names):
        flag = "plot" if name == "figure" else name.replace("_", "-")
        raise click.UsageError(f"{mode} does not go with --{flag}")


def _channels(flags: dict[str, Any], code: Code) -> list[channels.Channel]:
    """Takes the flags that describe channels out of `flags`."""
    given = {name: points for name in _CHANNEL_FLAGS if (points := flags.pop(name))}
    erasures, columns, metric = flags.pop("erasures"), flags.pop("columns"), flags.pop("metric")
    if len(given) != 1:
        raise click.UsageError(
            "choose the channel with exactly one of --errors, --p, --erasure-p, "
            "--local-p and --ebn0"
        )
    [(kind, points)] = given.items()
    if (erasures is not None and kind not in ("errors", "p")) or (columns and kind != "p"):
        raise click.UsageError("--erasures goes with --errors or --p, and --columns with --p")
    if metric is not None and kind != "errors":
        raise click.UsageError("--metric goes with --errors")
    if kind == "errors" and metric is None:
        metric = code.metric.name
    if metric not in (None, "hamming"):
        if erasures is not None:
            raise click.UsageError("--erasures needs --metric hamming")
        return [_BY_METRIC[metric](t) for t in points]
    try:
        share = (parse_integer if kind == "errors" else float)(erasures or "0")
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint="'--erasures'") from None
    makers: dict[str, Callable[[Any], channels.Channel]] = {
        "errors": lambda t: channels.Burst(t, erasures=int(share)),
        "p": lambda p: channels.Symmetric(p, erasures=share, columns=columns),
        "erasure_p": channels.Erasure,
        "local_p": channels.LocalErasure,
        "ebn0": channels.AWGN,
    }
    return [makers[kind](point) for point in points]


def _simulate_family(
    family: Callable[..., LinearCode], s: int, threshold: bool, **flags: Any
) -> None:
    row = family(**{name: flags.pop(name) for name in inspect.signature(family).parameters})
    code: Code = row if s == 1 else Interleaved(row, s)
    if not threshold:
        return _run(code, _channels(flags, code), **flags)
    others = *_CHANNEL_FLAGS, *_PLAIN_FLAGS, "erasures", "rare", "bounds", "figure"
    _refuse("--threshold chooses the weights by itself, and", flags, others)
    found = decoding_threshold(code, seed=flags["seed"], threads=flags["threads"])
    record = {"code": str(code), "threshold": found}
    return click.echo(json.dumps(record) if flags["as_json"] else f"{code}\nthreshold: {found}")


@click.command(params=[*DESIGN_PARAMETERS, *_RUN_OPTIONS])
@click.option("--errors", type=INTEGERS, help="Ranks of the error, as in 2..4. [default: t]")
@click.option("--lost", type=INTEGER, help="Rank that the network loses. [default: rho]")
@click.option("--extra", type=INTEGER, default=0, help="Packets received beyond that rank.")
def network(errors: list[int] | None, lost: int | None, extra: int, **flags: Any) -> None:
    """A distributed code on a random network. It is given as for `skewcode design`."""
    plan = take_plan(flags)
    rho = plan.rho if lost is None else lost
    points = [channels.Network(t, rho, extra=extra, losses=plan.losses) for t in errors or [plan.t]]
    _run(plan.build(), points, **flags)


def _estimates(
    code: Any, points: Sequence[channels.Channel], flags: dict[str, Any]
) -> Iterator[RareEstimate]:
    _refuse("--rare", flags, _PLAIN_FLAGS)
    for channel in points:
        estimate = estimate_rare(
            code,
            channel,
            seed=flags["seed"],
            max_samples=flags["max_trials"],
            threads=flags["threads"],
        )
        if estimate.warning:
            click.echo(f"Warning: {estimate.warning}", err=True)
        yield estimate


def _run(
    code: Any,
    points: Sequence[channels.Channel],
    as_json: bool,
    figure: str | None,
    rare: bool = False,
    bounds: bool = False,
    **flags: Any,
) -> None:
    if bounds and not all(known_rates(code.describe(), channel) for channel in points):
        raise click.UsageError(NOTHING_KNOWN)
    # The closed form for lifted RS codes comes unasked, where it takes no time.
    is_local = isinstance(points[0], channels.LocalErasure)
    bounds |= is_local and isinstance(code, LiftedRS) and code.field.order <= 64

    def work() -> Iterable[Result]:
        if rare:
            return _estimates(code, points, flags)
        with executor_at(flags.pop("scheduler")) as executor:
            return sweep(code, points, executor=executor, **flags)

    report(work, as_json, figure, bounds)


def _command(command: str, family: Callable[..., LinearCode]) -> click.Command:
    options: list[click.Parameter] = []
    for name, parameter in inspect.signature(family).parameters.items():
        needed = parameter.default is parameter.empty
        default: dict[str, Any] = (
            {"required": True} if needed else {"default": parameter.default, "show_default": True}
        )
        options.append(
            click.Option(
                [f"--{name.replace('_', '-')}"],
                type=_TYPES[kind_of(parameter)],
                help=PARAMETERS[name],
                **default,
            )
        )
    return click.Command(
        command,
        callback=partial(_simulate_family, family),
        params=[*options, *_WORD_OPTIONS, *_RUN_OPTIONS],
        help=family.__doc__,
    )


@click.group(commands=[*map(_command, FAMILIES, FAMILIES.values()), network])
def simulate() -> None:
    """Measure the word error rate of a code.

    \b
    For example:
      skewcode simulate alternant --m 10 --d 51 --s 5 --errors 38..42 --plot curve.png
    """
