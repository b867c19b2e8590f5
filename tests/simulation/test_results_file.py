import csv
import dataclasses
import io
import json
import os
import random
import subprocess
import sys
import time
import warnings

import pandas as pd
import pytest
import skewcode as sc
from helpers import each, run
from skewcode.channels import Burst, Symmetric
from skewcode.simulation import task
from skewcode.simulation.results.rows import Row
from skewcode.simulation.results.table import Table
from skewcode.simulation.stats import since

RS, NOISE = sc.ReedSolomon(15, 9), Symmetric(0.12, erasures=0.05)
FLAGS = [
    "simulate",
    "rs",
    "--n",
    "15",
    "--k",
    "9",
    "--p",
    "0.12",
    "--erasures",
    "0.05",
    "--threads",
    "1",
]
COMMAND = [sys.executable, "-m", "skewcode", *FLAGS]
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and resource limits")


def fresh(trials, **options):
    return sc.simulate(RS, NOISE, max_trials=trials, **options)


def filled(path, *limits, **options):
    """A file with a row up to each limit."""
    for limit in limits:
        fresh(limit, out=path, **options)
    return path


def wait_for_rows(path, count, process):
    deadline = time.monotonic() + 100
    while not path.exists() or path.read_bytes().count(b"\n") <= count:
        assert process.poll() is None
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.fixture
def out(tmp_path):
    return tmp_path / "runs.csv"


def test_running_again_resumes_and_higher_limits_extend(out):
    assert fresh(300, out=out) == fresh(300)
    before = out.read_bytes()
    assert fresh(300, out=out) == fresh(100, out=out) == fresh(300)
    assert out.read_bytes() == before
    for limit in ({"max_errors": 150}, {"max_miscorrections": 120}, {}):
        assert fresh(50_000, out=out, threads=3, **limit) == fresh(50_000, threads=1, **limit)
    assert out.read_bytes().startswith(before)
    assert sc.read_results(out) == [fresh(50_000)]
    assert sc.read_results(out)[0].counters == fresh(50_000).counters


def test_a_limit_on_miscorrections_stops_at_the_very_trial():
    stats = fresh(None, max_miscorrections=7)
    assert (stats.miscorrections, stats.trials) == (7, stats.miscorrected_trials[-1] + 1)


def test_stored_time_counts(out):
    first = fresh(None, max_seconds=0.05, out=out)
    assert fresh(None, max_seconds=0.05, out=out) == first


def test_pandas_reads_and_sums_the_file(out):
    code, channels = sc.Interleaved(sc.BCH(63, d=9, q=4), 2), [Burst(5), Burst(6), Burst(5)]
    for limit in (1000, 3000):
        results = sc.sweep(code, channels, max_trials=limit, out=out)
    table = pd.read_csv(out)
    sums = table.groupby("x")[["trials", "failures", "miscorrections"]].sum()
    assert sums.to_numpy().tolist() == [[3000, r.failures, r.miscorrections] for r in results[:2]]
    assert table.groupby("x").bit_errors.sum().tolist() == [r.bit_errors for r in results[:2]]
    described = ["code", "family", "q", "m", "n", "k", "d", "s", "channel"]
    assert table[described].iloc[0].tolist() == [str(code), "BCH", 4, 3, 63, 45, 9, 2, "Burst(5)"]
    table.sample(frac=1, random_state=1).to_csv(out)
    assert set(sc.read_results(out)) == set(results)


def test_no_trial_is_counted_twice(tmp_path):
    a, b = filled(tmp_path / "a.csv", 100, 400, 500), filled(tmp_path / "b.csv", 250, 700)
    c = filled(tmp_path / "c.csv", 600, seed=2)
    assert sc.read_results(a, a) == [fresh(500)]
    assert sc.read_results(a, b, a) == [fresh(700)]
    both = [fresh(700), fresh(600, seed=2)]
    assert sc.read_results(a, b, c, by_seed=True) == both
    [total] = sc.read_results(a, b, c, c)
    assert (total.seed, total.trials, total.errors) == (None, 1300, sum(s.errors for s in both))
    (tmp_path / "cat.csv").write_bytes(a.read_bytes() + c.read_bytes() + b.read_bytes())
    assert sc.read_results(tmp_path / "cat.csv") == [total]
    for _ in range(2):
        [record] = json.loads(run("merge", b, c, b, "--out", a, "--json").stdout)
        assert (record["trials"], record["errors"]) == (1300, total.errors)
        assert pd.read_csv(a).trials.tolist() == [700, 600]
    assert fresh(900, out=a) == fresh(900)


def test_the_largest_cover_is_chosen_from_any_overlaps(out):
    rng = random.Random(1)
    prefixes = [dataclasses.replace(fresh(count), seconds=0) for count in range(1, 30)]
    for _ in range(30):
        spans = [sorted(rng.sample(range(29), 2)) for _ in range(7)]
        rows = [Row(a + 1, since(prefixes[a], prefixes[b])) for a, b in spans]
        out.write_bytes(Table().encode(rows))
        subsets = ([s for i, s in enumerate(spans) if mask >> i & 1] for mask in range(128))
        covers = ([x for a, b in subset for x in range(a, b)] for subset in subsets)
        best = max(len(cover) for cover in covers if len(set(cover)) == len(cover))
        assert sc.read_results(out)[0].trials == best


def test_rows_that_contradict_each_other_are_refused(out):
    wrong = dataclasses.replace(fresh(200), failures=0)
    filled(out, 100, 200)
    out.write_bytes(out.read_bytes() + Table().encode([Row(0, wrong)]))
    with pytest.raises(ValueError, match="different counts for the trials 0 to 199"):
        sc.read_results(out)


@each("executor", [False, True])
def test_deleted_rows_are_simulated_again(out, executor):
    from concurrent.futures import ThreadPoolExecutor

    lines = filled(out, 100, 200, 300, 400, keep=1000).read_text().splitlines(keepends=True)
    out.write_text("".join(lines[::2]))
    with ThreadPoolExecutor(2) as pool:
        stats = fresh(500, out=out, keep=1000, executor=pool if executor else None)
    assert [stats] == sc.read_results(out) == [fresh(500, keep=1000)]
    assert pd.read_csv(out).trials.sum() == 500


def test_a_file_cut_at_any_byte_resumes_exactly(out):
    whole, expected = filled(out, 20, 40, label='θ, "a"').read_bytes(), fresh(60)
    ends = [index for index, byte in enumerate(whole) if byte == 10]
    for size in range(len(whole)):
        out.write_bytes(whole[:size] + bytes(size % 2 * 5 * (size > 1)))
        with warnings.catch_warnings(action="ignore"):
            stored = sum(stats.trials for stats in sc.read_results(out))
            assert stored == 20 * sum(size >= end for end in ends[1:])
            assert fresh(60, out=out, threads=1) == expected
        assert sc.read_results(out) == [expected]
    out.write_bytes(whole[:-3])
    assert "line 3 is incomplete" in run("merge", out).stderr


@posix
def test_kill_and_a_second_process(out):
    with subprocess.Popen([*COMMAND, "--max-trials", "1e15", "--out", out]) as process:
        try:
            wait_for_rows(out, 1, process)
            second = run(*FLAGS, "--out", out)
            merged = run("merge", out, "--out", out)
            assert sc.read_results(out)[0].trials > 0
        finally:
            process.kill()
    for refused in (second, merged):
        assert refused.exit_code == 2
        assert "another run is writing" in refused.stderr
    total = sc.read_results(out)[0].trials + 1000
    assert fresh(total, out=out) == fresh(total)
    assert pd.read_csv(out).trials.sum() == total


@posix
def test_a_full_disk(out):
    import resource

    before = filled(out, 100).read_bytes()
    result = subprocess.run(
        [*COMMAND, "--max-trials", "5000", "--out", out],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (len(before) + 99,) * 2),
        capture_output=True,
        text=True,
    )
    assert result.returncode == 2
    assert "cannot write to" in result.stderr
    assert out.read_bytes() == before
    assert fresh(5000, out=out) == fresh(5000)


def test_versions_of_the_streams_never_mix(out):
    old = dataclasses.replace(fresh(100), stream=task.STREAM_VERSION + 1)
    out.write_bytes(Table().encode([Row(0, old)]))
    with pytest.warns(UserWarning, match="does not build on them"):
        assert fresh(50, out=out) == fresh(50)
    with pytest.warns(UserWarning, match="counted apart"):
        assert sc.read_results(out) == [old, fresh(50)]
    with pytest.raises(ValueError, match="of the random streams"):
        old.replay(RS)


def test_kept_trials_are_replayed_from_the_file(out):
    [stats] = sc.read_results(filled(out, 10, 2000, seed=10**20, keep=5))
    trials = list(stats.replay(RS))
    assert len(stats.failed_trials) == len(stats.miscorrected_trials) == 5
    assert sum(trial.outcome == "miscorrection" for trial in trials) == 5
    assert all(trial.outcome != "success" and trial.received.any() for trial in trials)
    with pytest.raises(ValueError, match="of another code"):
        stats.replay(sc.ReedSolomon(15, 9, first_root=0))


def resave(path, change=lambda name, cell: cell, *, title="", encoding="utf-8", **dialect):
    heading, *rows = csv.reader(io.StringIO(path.read_text(encoding="utf-8")))
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(
        [[name.upper() for name in heading], [""] * 3, *(map(change, heading, r) for r in rows)]
    )
    path.write_bytes((title + text.getvalue()).rstrip().encode(encoding))


def german(name, cell):
    if name == "trials":
        return f"{int(cell):,}".replace(",", ".")
    return cell.replace(".", ",") if name in ("x", "seconds") else cell


@each(
    "manner",
    [
        {"encoding": "utf-8-sig", "title": "My trials\r\n\r\n"},
        {"change": lambda name, cell: f"{cell}\n\n" if name == "label" else cell},
        {"encoding": "utf-16", "delimiter": "\t"},
        {"encoding": "cp1252", "delimiter": ";", "change": german, "title": "sep=;\r\n"},
        {"change": lambda name, cell: cell.upper(), "quoting": csv.QUOTE_ALL},
    ],
)
def test_a_file_that_a_spreadsheet_saved_is_read_and_extended(out, manner):
    resave(filled(out, 100, 3000, label="Prüfung"), **manner)
    before = out.read_bytes()
    assert sc.read_results(out) == [fresh(3000)]
    assert sc.read_results(out)[0].label.lower() == "prüfung"
    assert [fresh(4000, out=out)] == sc.read_results(out) == [fresh(4000)]
    assert sc.read_results(out)[0].counters == fresh(4000).counters
    assert out.read_bytes().startswith(before)


@each(
    ("column", "value", "cause"),
    [
        ("trials", "1.23E+04", r"line 3: trials is '1.23E\+04', which a spreadsheet"),
        ("failures", "3-Mar", "failures is '3-Mar'"),
        ("failures", "3", "does not match its check"),
        ("seconds", "#VALUE!", "seconds is '#VALUE!'"),
        ("channel", "__import__('os')", "no channel"),
        ("format", "3", "upgrade skewcode"),
        ("decoder", "RowWise()", "does not match its check"),
        ("counters", "[1]", "no JSON object"),
        ("counters", '{"a": {"total": 5, "squares": 0}}', "which no trials give"),
    ],
)
def test_destroyed_values_are_named(out, column, value, cause):
    resave(filled(out, 12345), lambda name, cell: value if name == column else cell)
    before = out.read_bytes()
    for use in (sc.read_results, lambda path: fresh(10, out=path)):
        with pytest.raises(ValueError, match=cause):
            use(out)
    assert out.read_bytes() == before


def test_other_files_are_left_alone(out):
    out.write_text("1,0\n0,1")
    with pytest.raises(ValueError, match="no results file"):
        fresh(10, out=out)
    assert out.read_text() == "1,0\n0,1"
    with pytest.raises(ValueError, match="not a regular file"):
        fresh(10, out=out.parent)


@each("label", ["=1+1", "@SUM(A1)", "-3", "007", "1e5", "NA", "true", "Mar 5", "'q", 'a,"b";c'])
def test_labels_stay_text(out, label):
    [stats] = sc.read_results(filled(out, 10, label=label))
    assert stats.label == label
    assert pd.read_csv(out).label[0] == (label if label[0] == "a" else f"'{label}")


def test_a_row_is_never_taken_for_a_heading(out):
    label = "a|task|trials|b"
    assert sc.read_results(filled(out, 10, label=label))[0].label == label


def test_a_label_cannot_steer_the_terminal():
    with pytest.raises(ValueError, match="printable"):
        fresh(10, label="a\x1b[2J")
