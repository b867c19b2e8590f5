import json
import os
import signal
import subprocess
import sys

import helpers
import pytest
import skewcode as sc
from helpers import each, python
from skewcode.channels import AWGN, Burst, Erasure, Rank, SumRank, Symmetric

RS = "simulate rs --n 15 --k 9"


def run(command, *more):
    return helpers.run(*command.split(), *more)


@each(
    ("flags", "code", "channels"),
    [
        (
            "alternant --q 2 --m 6 --d 13 --s 3 --errors 8..10",
            sc.Interleaved(sc.Alternant.random(2, 6, 13), 3),
            [Burst(8), Burst(9), Burst(10)],
        ),
        (
            "rs --n 15 --k 9 --errors 1,3..5:2 --erasures 2",
            sc.ReedSolomon(15, 9),
            [Burst(t, erasures=2) for t in (1, 3, 5)],
        ),
        (
            "bch --n 1023 --d 9 --modulus 0x409 --ebn0 4..5:0.5",
            sc.BCH(1023, d=9, field=sc.GF(1024, 0x409)),
            [AWGN(4), AWGN(4.5), AWGN(5)],
        ),
        (
            "goppa --m 5 --degree 3 --code-seed 4 --p 0.1..0.3:0.1 --full-chain",
            sc.Goppa.random(2, 5, 3, seed=4),
            [Symmetric(p) for p in (0.1, 0.2, 0.3)],
        ),
        (
            "gabidulin --m 6 --k 1 --s 2 --errors 3",
            sc.Interleaved(sc.Gabidulin(sc.GF(64), 6, 1), 2),
            [Rank(3)],
        ),
        (
            "generalized-goppa --m 3 --degree 4 --n 28 --errors 3",
            sc.GeneralizedGoppa.random(3, 4, 28),
            [Burst(3)],
        ),
        (
            "lrs --q 3 --m 3 --blocks 2x3 --k 2 --errors 3",
            sc.LinearizedRS(sc.GF(27), [3, 3], 2),
            [SumRank(3)],
        ),
        (
            "lrs --q 3 --m 3 --blocks 3,2 --k 1 --errors 2 --metric rank",
            sc.LinearizedRS(sc.GF(27), [3, 2], 1),
            [Rank(2)],
        ),
        ("rs --n 6 --k 2 --q 7 --erasure-p 0.5", sc.ReedSolomon(6, 2, sc.GF(7)), [Erasure(0.5)]),
    ],
)
def test_json_has_the_counts_of_the_library(flags, code, channels):
    records = json.loads(run(f"simulate {flags} --max-trials 2e3 --seed 3 --json").stdout)
    expected = sc.sweep(code, channels, max_trials=2000, seed=3)
    assert [
        [r[key] for key in ("code", "trials", "failures", "miscorrections", "interval")]
        for r in records
    ] == [[str(code), 2000, s.failures, s.miscorrections, list(s.interval())] for s in expected]


@each(("suffix", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?xml")])
def test_table_and_plot(tmp_path, suffix, start):
    result = run(
        "simulate grs --q 16 --k 9 --errors 3..4 --max-trials 1000 --plot", tmp_path / f"a.{suffix}"
    )
    title, _, first, second = result.stdout.splitlines()
    assert title == "GRS [15, 9] over GF(2**4), d = 7"
    assert first.split()[:8] == ["Burst(3)", "1,000", "0", "0", "0", "0", "to", "3.68e-03"]
    assert second.split()[4] == "1.00e+00"
    assert result.stderr == ""
    assert (tmp_path / f"a.{suffix}").read_bytes().startswith(start)


@each(
    ("command", "cause"),
    [
        (RS, "exactly one of --errors"),
        (f"{RS} --errors 3 --p 0.1", "exactly one of --errors"),
        (f"{RS} --errors 3..16", "t = 16 errors exceed the length n = 15"),
        (f"{RS} --errors 5..3", "range '5..3' is empty"),
        (f"{RS} --errors 3-5", "'3-5' is not a number"),
        (f"{RS} --errors 0..1e9", "more than 10,000 points"),
        (f"{RS} --p 0.1..0.3", "needs a step"),
        (f"{RS} --p 0.1..1e99", "needs a step"),
        (f"{RS} --p 2", "p must be from 0 to 1"),
        (f"{RS} --ebn0 3 --erasures 1", "--erasures goes with"),
        (f"{RS} --errors 3 --erasures 0.5", "not a whole number"),
        (f"{RS} --errors 3 --max-trials 1e999999", "too large"),
        (f"{RS} --errors 3 --plot nowhere/a.png", "folder 'nowhere' does not exist"),
        (f"{RS} --errors 3 --plot a.txt", "must end in .png"),
        (f"{RS} --errors 3 --modulus 0x11", "reducible"),
        ("simulate alternant --d 5 --errors 1", "Missing option '--m'"),
        ("simulate bch --n 15 --errors 1", "needs its dimension"),
    ],
)
def test_mistakes_are_named(command, cause):
    result = run(command)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr


def test_the_instruction_set_can_be_chosen():
    assert (
        "vector instructions: off" in python("-m", "skewcode", "info", SKEWCODE_SIMD="off").stdout
    )
    assert (
        "SKEWCODE_SIMD is 'fast'" in python("-m", "skewcode", "info", SKEWCODE_SIMD="fast").stderr
    )


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_progress_on_a_terminal_and_ctrl_c():
    ours, theirs = os.openpty()
    command = [
        sys.executable,
        "-m",
        "skewcode",
        *f"{RS} --p 0.1,0.2 --max-trials 1e15 --json".split(),
    ]
    environment = {**os.environ, "TERM": "xterm", "COLUMNS": "100", "TTY_INTERACTIVE": "1"}
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=theirs,
        env=environment,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(theirs)
        try:
            shown = b""
            while b"e-0" not in shown and len(shown) < 10**5:
                shown += os.read(ours, 4096)
            process.send_signal(signal.SIGINT)
            [record] = json.loads(process.communicate(timeout=60)[0])
        finally:
            process.kill()
            os.close(ours)
    assert b"ETA" in shown
    assert process.returncode == 130
    assert 0 < record["errors"] < record["trials"]
