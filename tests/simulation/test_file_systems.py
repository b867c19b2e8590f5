"""The results file on the file systems of clusters."""

import builtins
import errno
import os
import shutil
from pathlib import Path

import pytest
import skewcode as sc
from helpers import each

fcntl = pytest.importorskip("fcntl")
TASK = sc.ReedSolomon(15, 9), sc.channels.Symmetric(0.1)


def failing(number):
    def fail(*arguments):
        raise OSError(number, os.strerror(number))

    return fail


@each("number", [524, errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP, errno.EINVAL])
def test_a_run_goes_on_without_locks(tmp_path, monkeypatch, number):
    monkeypatch.setattr(fcntl, "flock", failing(number))
    stats = sc.simulate(*TASK, max_trials=99, out=tmp_path / "r.csv")
    assert sc.read_results(tmp_path / "r.csv") == [stats]


@each("number", [errno.EWOULDBLOCK, errno.EACCES])
def test_a_lock_that_is_taken_stops_it(tmp_path, monkeypatch, number):
    monkeypatch.setattr(fcntl, "flock", failing(number))
    with pytest.raises(BlockingIOError, match="another run is writing"):
        sc.simulate(*TASK, max_trials=99, out=tmp_path / "r.csv")


def test_a_locked_file_is_not_opened_twice(tmp_path, monkeypatch):
    """On SMB that would fail. A file of format 1 is read a second time, to upgrade it."""
    path = tmp_path / "r.csv"
    shutil.copy(Path(__file__).parents[1] / "data" / "format-1" / "results.csv", path)
    stored = sc.read_results(path)
    opened, plain_open = [], open

    def open_once(file, *arguments, **keywords):
        if str(file) != str(path):
            return plain_open(file, *arguments, **keywords)
        if not all(earlier.closed for earlier in opened):
            raise PermissionError(errno.EACCES, "locked")
        opened.append(plain_open(file, *arguments, **keywords))
        return opened[-1]

    monkeypatch.setattr(builtins, "open", open_once)
    stats = sc.simulate(*TASK, max_trials=99, seed=77, out=path)
    assert stats in sc.read_results(path, by_seed=True)
    assert len(sc.read_results(path)) >= len(stored)
