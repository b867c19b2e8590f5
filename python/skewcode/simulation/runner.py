"""Running simulations. The trials are in the core; here they are cut into slices of time."""

import time
from collections.abc import Generator, Iterable
from concurrent.futures import Executor
from contextlib import ExitStack, closing

from .. import _checks
from ..codes import Code
from ..formats.text import PathLike
from ..network import DistributedCode
from .channel import Channel
from .limits import Limits
from .point import Job, Point
from .progress import display
from .remote import run_remotely
from .results.store import Store
from .stats import Stats
from .task import Task
from .trial import Trial

#: Seconds between two looks at the counts, and between two rows in a results file.
_SLICE, _SAVING = 0.25, 2.0


class SimulationInterrupted(KeyboardInterrupt):
    """Ctrl-C during a simulation. `results` has the counts so far for each point begun."""

    def __init__(self, results: list[Stats]) -> None:
        super().__init__(results)
        self.results = results

    def __str__(self) -> str:
        return "\n".join(["the counts so far are", *map(repr, self.results)])


def _run_here(points: list[Point], threads: int) -> Generator[Point | None, None, None]:
    for point in points:
        while not point.is_over:
            point.add(point.next_slice(_SLICE).run(point.experiment, point.key, threads))
            yield point


def run(
    points: list[Point],
    *,
    threads: int | None = None,
    out: PathLike | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
) -> list[Stats]:
    """Brings distinct points to their limits."""
    if executor is None:
        steps = _run_here(points, _checks.threads(threads))
    else:
        example = "a concurrent.futures.Executor, such as Dask's client.get_executor()"
        executor = _checks.instance("executor", executor, Executor, example)
        steps = run_remotely(points, executor, 1 if threads is None else _checks.threads(threads))

    def save(store: Store, chosen: Iterable[Point]) -> None:
        store.append([row for point in chosen for row in point.unsaved()])

    try:
        with ExitStack() as stack:
            store = None if out is None else stack.enter_context(Store(out))
            if store is not None:
                for point in points:
                    point.resume(store.rows_for(point.stats))
                stack.callback(save, store, points)
            show, saved = stack.enter_context(display(points, progress)), time.monotonic()
            for changed in stack.enter_context(closing(steps)):
                if store is not None and time.monotonic() > saved + _SAVING:
                    save(store, points)
                    saved = time.monotonic()
                elif store is not None and changed is not None and changed.is_over:
                    save(store, [changed])
                show()
    except KeyboardInterrupt:
        raise SimulationInterrupted([p.stats for p in points if p.stats.trials]) from None
    return [point.stats for point in points]


def sweep(
    code: Code | DistributedCode,
    channels: Iterable[Channel],
    *,
    max_trials: float | None = 10**6,
    max_errors: float | None = None,
    max_miscorrections: float | None = None,
    max_seconds: float | None = None,
    seed: int = 1,
    threads: int | None = None,
    out: PathLike | None = None,
    executor: Executor | None = None,
    label: str = "",
    keep: int = 100,
    full_chain: bool = False,
    progress: bool | None = None,
) -> list[Stats]:
    """`simulate` for each of several channels. The limits hold for each on its own."""
    limits = Limits.checked(max_trials, max_errors, max_miscorrections, max_seconds)
    channels = _checks.items("channels", channels, "a list of channels")
    tasks = [Task(code, channel) for channel in channels]
    points = {task: Point(Job(task, limits, seed, keep, label, full_chain)) for task in tasks}
    run(list(points.values()), threads=threads, out=out, executor=executor, progress=progress)
    return [points[task].stats for task in tasks]


def simulate(
    code: Code | DistributedCode,
    channel: Channel,
    *,
    max_trials: float | None = 10**6,
    max_errors: float | None = None,
    max_miscorrections: float | None = None,
    max_seconds: float | None = None,
    seed: int = 1,
    threads: int | None = None,
    out: PathLike | None = None,
    executor: Executor | None = None,
    label: str = "",
    keep: int = 100,
    full_chain: bool = False,
    progress: bool | None = None,
) -> Stats:
    """Sends words through a channel, decodes them, and counts failures and miscorrections.

    It stops at the first limit that is reached; None is no limit. Unless that is `max_seconds`,
    the counts depend on the code, the channel and the seed alone. By default all cores are used,
    and `progress` is shown on a terminal. Ctrl-C raises `SimulationInterrupted`.

    `out` is a results file: the run goes on from the trials stored there, and appends its own,
    under the `label`. The numbers of the first `keep` failing trials are kept. With an `executor`
    the trials run there, in jobs of one thread unless `threads` says otherwise.

    The zero word is sent, which is as good as any. With `full_chain`, random messages are encoded
    instead. That is slower and gives the same counts.

    >>> code = sc.Interleaved(sc.Alternant.random(q=2, m=10, d=51), 2)
    >>> stats = sc.simulate(code, sc.channels.Burst(33), max_trials=20_000)
    >>> low, high = stats.interval()
    >>> low < 0.029 < high
    True
    """
    limits = Limits.checked(max_trials, max_errors, max_miscorrections, max_seconds)
    point = Point(Job(Task(code, channel), limits, seed, keep, label, full_chain))
    return run([point], threads=threads, out=out, executor=executor, progress=progress)[0]


def replay(code: Code | DistributedCode, channel: Channel, trial: int, *, seed: int = 1) -> Trial:
    """Draws and decodes one trial of a simulation again, such as one of `stats.failed_trials`."""
    return Task(code, channel).replay(seed, trial)
