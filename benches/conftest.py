"""The fixtures that measure, and the report at the end of a run.

A rival is a tuple of a name, a function and the units of work that it does. A missed target is
reported; only a wrong result fails a benchmark. Each module names its section in `TITLE`.
"""

import functools
import os
from pathlib import Path

import pytest

os.environ["NUMBA_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

from report import Report, duration, figure, timing
from skewcode._checks import default_threads
from turns import ROUNDS, Runner, take_turns

OUTPUT = Path(__file__).parent.parent / ".benchmarks"
_report = Report()


@pytest.fixture(autouse=True)
def one_thread():
    with default_threads(1):
        yield


@pytest.fixture
def add_row(request):
    """Adds a row to a table of some kind in the module's section."""
    return functools.partial(_report.add, request.module.TITLE)


@pytest.fixture
def add_target():
    return _report.add_target


@pytest.fixture
def output():
    """The folder for the report and its plot."""
    OUTPUT.mkdir(exist_ok=True)
    return OUTPUT


def _against(work, ours, rivals, target, rounds):
    """Returns the fastest of the rivals, which should take `target` times as long as we do."""
    rivals = [Runner(*rival) for rival in rivals]
    take_turns([ours, *rivals], rounds)
    fastest = min(rivals, key=lambda rival: rival.seconds, default=None)
    if target is not None:
        ratio = fastest.seconds / ours.seconds
        _report.add_target(
            work, f"{figure(ratio)}×", f"{target:,g}× {fastest.name}", ratio >= target
        )
    return fastest


def _count(batch):
    return "" if batch is None else f"{batch:,}"


@pytest.fixture
def race(add_row):
    """Times our function against outside peers that do the same work. Returns our result."""

    def measure(work, run, items, peers, target=None, *, batch=None, rounds=ROUNDS):
        ours = Runner("skewcode", run, items)
        peer = _against(work, ours, peers, target, rounds)
        ratio = f"{figure(peer.seconds / ours.seconds)}×"
        if peer.seconds < ours.seconds:
            ratio = f"**{ratio}**"
        add_row("ratios", work, _count(batch), timing(ours), peer.name, timing(peer), ratio)
        return ours.result

    return measure


@pytest.fixture
def clock(add_row):
    """Times work that has no outside peer. Returns our result.

    The `baselines` do other work, or are our own. A `budget` is the seconds that a user will wait.
    """

    def measure(
        work, run, items=1, baselines=(), target=None, *, budget=None, batch=None, rounds=ROUNDS
    ):
        ours = Runner("skewcode", run, items)
        baseline = _against(work, ours, baselines, target, rounds)
        if budget is not None:
            seconds = ours.seconds
            _report.add_target(work, duration(seconds), duration(budget), seconds <= budget)
        beside = ("", "") if baseline is None else (baseline.name, timing(baseline))
        add_row("times", work, _count(batch), timing(ours), *beside)
        return ours.result

    return measure


@pytest.fixture
def growth(add_row):
    """Times a task at two sizes, each a name and a function. Returns both results."""

    def measure(work, before, after, most):
        small, large = Runner(*before), Runner(*after)
        take_turns([small, large], rounds=5)
        factor = large.seconds / small.seconds
        _report.add_target(f"growth of {work}", figure(factor), f"at most {most:,}", factor <= most)
        times = timing(small), timing(large)
        add_row("growth", work, small.name, large.name, *times, figure(factor))
        return small.result, large.result

    return measure


def pytest_terminal_summary(terminalreporter):
    OUTPUT.mkdir(exist_ok=True)
    (OUTPUT / "report.md").write_text(_report.markdown())
    terminalreporter.write_line("\n" + _report.markdown())
