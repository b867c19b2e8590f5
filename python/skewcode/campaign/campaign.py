"""A campaign file: grids of codes and channels, with rules for stopping."""

from concurrent.futures import Executor
from pathlib import Path
from typing import Any

from .. import _checks
from ..channels import Channel
from ..codes import Code
from ..formats.text import PathLike, located, read_settings
from ..network import DistributedCode
from ..simulation import Stats
from ..simulation.limits import Limits
from ..simulation.point import Job, Point
from ..simulation.runner import run
from ..simulation.task import Task
from . import grids
from .grids import RULES, Table
from .values import MAX_POINTS


def _tables(settings: Table, key: str) -> list[Table]:
    tables = settings.get(key, [])
    tables = [tables] if isinstance(tables, dict) else tables
    if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise ValueError(f"'{key}' must be tables, each under a line [[{key}]]")
    return tables


def _rules(table: Table) -> Table:
    """The rules that a table gives, checked."""
    rules: Table = {}
    for key in filter(table.__contains__, RULES):
        with located(f"key '{key}'"):
            if key == "full_chain":
                rules[key] = grids.switch(table[key])
            elif key.startswith("max") and str(table[key]).lower() == "inf":
                rules[key] = None
            else:
                values = grids.numbers(table[key], whole=key != "max_seconds")
                if key != "seed" and len(values) > 1:
                    raise ValueError(f"give one number, not {table[key]!r:.60}")
                rules[key] = values if key == "seed" else values[0]
    return rules


def _channels(settings: Table) -> list[tuple[Channel, Table, int]]:
    """Each channel with its rules and the number of its table."""
    found = []
    for number, table in enumerate(_tables(settings, "channels"), 1):
        with located(f"[[channels]] {number}"):
            found += [(channel, _rules(own), number) for channel, own in grids.channels(table)]
        _checks.integer("the number of channels", len(found), 0, MAX_POINTS)
    return found


class Campaign:
    """The simulations that a TOML file describes. Reading it builds the codes and finds all
    mistakes.

    >>> campaign = sc.Campaign("examples/campaign.toml")
    >>> campaign.codes[0]
    <2-interleaved Alternant [255, 127] over GF(2) with locators in GF(2**8), d = 17>
    """

    def __init__(self, path: PathLike) -> None:
        self._path = Path(path)
        self._jobs: dict[tuple[Task, int], Job] = {}
        settings = read_settings(path, ["codes", "channels", "out", *RULES])
        with located(f"'{path}'"):
            name = settings.get("out", f"{self._path.stem}.results.csv")
            self._out = self._path.parent / _checks.instance("out", name, str, "a name in quotes")
            rules, shared = _rules(settings), _channels(settings)
            for number, table in enumerate(_tables(settings, "codes"), 1):
                with located(f"[[codes]] {number}"):
                    for code, label, own in grids.codes(table, self._path.parent):
                        self._add(code, label, rules | _rules(own), _channels(own) or shared)
            if not self._jobs:
                raise ValueError("there is no code; add a table [[codes]]")

    def _add(
        self, code: Any, label: str, rules: Table, channels: list[tuple[Channel, Table, int]]
    ) -> None:
        if not channels:
            raise ValueError("there is no channel; add a table [[channels]] or [[codes.channels]]")
        for channel, own, number in channels:
            with located(f"[[channels]] {number}"):
                options, task = rules | own, Task(code, channel)
                limits = Limits.checked(**{k: options.pop(k) for k in list(options) if "max" in k})
                for seed in options.pop("seed", [1]):
                    job = Job(task, limits, seed, label=label, **options)
                    Point(job)
                    if self._jobs.setdefault((task, seed), job) != job:
                        raise ValueError(
                            f"{code} on {channel} is listed twice, with other rules or labels"
                        )
                    _checks.integer("the number of points", len(self._jobs), 1, MAX_POINTS)

    @property
    def codes(self) -> list[Code | DistributedCode]:
        """The distinct codes, in the order of the file."""
        codes: dict[Any, None] = dict.fromkeys(task.code for task, _ in self._jobs)
        return list(codes)

    @property
    def out(self) -> Path:
        """The results file: that of the key `out`, or else `NAME.results.csv` for `NAME.toml`."""
        return self._out

    def run(
        self,
        *,
        threads: int | None = None,
        out: PathLike | None = None,
        executor: Executor | None = None,
        progress: bool | None = None,
    ) -> list[Stats]:
        """Runs what the results file still lacks. Gives the counts of each point and seed.

        The options are those of `simulate`, and `out` overrides the file's own.
        """
        points = [Point(job) for job in self._jobs.values()]
        target = self.out if out is None else out
        return run(points, threads=threads, out=target, executor=executor, progress=progress)

    def __len__(self) -> int:
        return len(self._jobs)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Campaign) and (self.out, self._jobs) == (other.out, other._jobs)

    def __hash__(self) -> int:
        return hash(self.out)

    def __repr__(self) -> str:
        return f"<Campaign '{self._path}': {len(self.codes)} codes, {len(self)} points>"
