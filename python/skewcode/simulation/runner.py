"""Running simulations. The trials are in the core; here they are cut into slices of time."""

import dataclasses
import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

from .. import _checks, _core
from .._keys import stream_key
from ..codes import Code
from ..codes.value import Value
from ..network import DistributedCode
from .channel import Channel
from .limits import Limits
from .progress import display
from .stats import Stats
from .trial import Trial

T = TypeVar("T")

#: It changes whenever a seed would give other trials than before.
STREAM_VERSION = 1
#: Seconds between two looks at the counts.
_SLICE = 0.25
_LISTED = 100


class SimulationInterrupted(KeyboardInterrupt):
    """Ctrl-C during a simulation. `results` has the counts so far for each channel begun."""

    def __init__(self, results: list[Stats]) -> None:
        super().__init__(results)
        self.results = results

    def __str__(self) -> str:
        return "\n".join(["the counts so far are", *map(repr, self.results)])


def _check_code(code: T) -> T:
    _checks.instance("code", code, Value, "a code such as ReedSolomon(255, 223)")
    return code


def _check_channel(channel: object) -> Channel:
    return _checks.instance("channel", channel, Channel, "a channel such as channels.Burst(3)")


def _key(code: Value, channel: Channel, seed: int) -> tuple[int, ...]:
    return stream_key(
        _checks.integer("seed", seed), "simulation", STREAM_VERSION, code._digest, repr(channel)
    )


def _slices(
    experiment: _core.Experiment, key: tuple[int, ...], stats: Stats, limits: Limits, threads: int
) -> Iterator[Stats]:
    """The growing counts, until a limit is reached."""
    start = time.monotonic()
    while limits.progress(stats) < 1:
        seconds = min(_SLICE, limits.seconds - stats.seconds)
        remaining = limits.errors - stats.errors, 2**63, seconds, _LISTED
        trials, failures, miscorrections, listed = experiment.run(
            key, (stats.trials, limits.trials), remaining, threads
        )
        stats = dataclasses.replace(
            stats,
            trials=stats.trials + trials,
            failures=stats.failures + failures,
            miscorrections=stats.miscorrections + miscorrections,
            failed_trials=(*stats.failed_trials, *sorted(listed[0] + listed[1]))[:_LISTED],
            seconds=time.monotonic() - start,
        )
        yield stats


def sweep(
    code: Code | DistributedCode,
    channels: Iterable[Channel],
    *,
    max_trials: float | None = 10**6,
    max_errors: float | None = None,
    max_seconds: float | None = None,
    seed: int = 1,
    threads: int | None = None,
    full_chain: bool = False,
    progress: bool | None = None,
) -> list[Stats]:
    """`simulate` for each of several channels. The limits hold for each on its own."""
    code, seed, threads = _check_code(code), _checks.integer("seed", seed), _checks.threads(threads)
    limits = Limits.checked(max_trials, max_errors, max_seconds)
    _checks.instance("channels", channels, Iterable, "a list of channels")
    channels = [_check_channel(channel) for channel in channels]
    experiments = [channel._experiment(code, bool(full_chain)) for channel in channels]
    label = str(code)
    results: list[Stats] = []
    try:
        with display(channels, limits, progress) as show:
            for index, (channel, experiment) in enumerate(zip(channels, experiments, strict=True)):
                results.append(Stats(code=label, channel=channel, seed=seed))
                for stats in _slices(
                    experiment, _key(code, channel, seed), results[index], limits, threads
                ):
                    results[index] = stats
                    show(index, stats)
    except KeyboardInterrupt:
        raise SimulationInterrupted(results) from None
    return results


def simulate(
    code: Code | DistributedCode,
    channel: Channel,
    *,
    max_trials: float | None = 10**6,
    max_errors: float | None = None,
    max_seconds: float | None = None,
    seed: int = 1,
    threads: int | None = None,
    full_chain: bool = False,
    progress: bool | None = None,
) -> Stats:
    """Sends words through a channel, decodes them, and counts failures and miscorrections.

    It stops at the first limit that is reached; None is no limit. Unless that is `max_seconds`,
    the counts depend on the code, the channel and the seed alone. By default all cores are used,
    and `progress` is shown on a terminal. Ctrl-C raises `SimulationInterrupted`.

    The zero word is sent, which is as good as any. With `full_chain`, random messages are encoded
    instead. That is slower and gives the same counts.

    >>> code = sc.Interleaved(sc.Alternant.random(q=2, m=10, d=51), 2)
    >>> stats = sc.simulate(code, sc.channels.Burst(33), max_trials=20_000)
    >>> low, high = stats.interval()
    >>> low < 0.029 < high
    True
    """
    return sweep(
        code,
        [channel],
        max_trials=max_trials,
        max_errors=max_errors,
        max_seconds=max_seconds,
        seed=seed,
        threads=threads,
        full_chain=full_chain,
        progress=progress,
    )[0]


def replay(code: Code | DistributedCode, channel: Channel, trial: int, *, seed: int = 1) -> Trial:
    """Draws and decodes one trial of a simulation again, such as one of `stats.failed_trials`."""
    code, channel = _check_code(code), _check_channel(channel)
    return channel._replay(
        code, _key(code, channel, seed), _checks.integer("trial", trial, 0, 2**63)
    )
