"""Decoders and channels by name, and a user's own: in flags and in campaigns."""

import json
import runpy
import shlex
import sys
from pathlib import Path

import helpers
import pandas as pd
import pytest
import skewcode as sc
from helpers import each, python
from skewcode.channels import BSC, Symmetric
from skewcode.decoders import Algebraic, List, RowWise

EXAMPLE = Path(__file__).parents[1] / "examples" / "own_parts.py"
BCH = "simulate bch --n 15 --k 5 --max-trials 300"
PLUGIN = """
import skewcode as sc

print("loaded")

def timid(code, reception, radius=1):
    return sc.decoders.Algebraic(radius).decode(code, reception)

def broken(code, reception):
    return 1 / 0

def simplex(m: int) -> sc.LinearCode:
    return sc.BCH(2**m - 1, 2**m - 1 - m).dual()

class Idle(sc.BCH):
    def decode(self, received, erasures=None):
        return received
"""
CAMPAIGN = """
max_trials = 300
count = "bits"

[[codes]]
family = "bch"
n = 15
k = 5

[[codes]]
family = "rs"
n = 7
k = 3
s = 2
[[codes.decoders]]
kind = "row-wise"

[[decoders]]
kind = "algebraic"
radius = "2..3"

[[decoders]]
kind = "timid"
max_errors = 5

[[channels]]
kind = "bsc"
p = 0.1
"""


@pytest.fixture(autouse=True)
def _elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    Path("mine.py").write_text(PLUGIN)
    Path("own_parts.py").write_text(EXAMPLE.read_text(encoding="utf-8"), encoding="utf-8")


def run(command):
    return helpers.run(*shlex.split(command))


def records(command):
    result = run(f"{command} --json")
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout.removeprefix("loaded\n"))


def test_decoders_and_channels_by_name():
    found = records(
        f"{BCH} --decoder algebraic:radius=1,3 --decoder List:radius=4 "
        "--channel symmetric:p=0.1..0.2:0.1,columns=true"
    )
    expected = [
        sc.simulate(sc.BCH(15, 5), Symmetric(p, columns=True), decoder=decoder, max_trials=300)
        for decoder in (Algebraic(1), Algebraic(3), List(4))
        for p in (0.1, 0.2)
    ]
    assert [(r["task"], r["errors"], r["ber"]) for r in found] == [
        (stats.task, stats.errors, stats.ber) for stats in expected
    ]
    assert found[-1]["decoder"] == {"name": "List", "radius": 4}
    interval = found[0]["counters"]["bit_errors"]["interval"]
    assert interval == list(expected[0].interval(count="bits"))


def test_the_example_with_every_flip_is_the_list_decoder_of_one_more_error():
    common = "simulate bch --n 63 --k 18 --p 0.14 --max-trials 100 --plugin own_parts.py"
    listed, mine = records(f"{common} --decoder list:radius=11 --decoder mine:flips=63")
    assert mine["failed_trials"] == listed["failed_trials"]
    assert 0 < mine["errors"] < records(common)[0]["errors"]
    assert "Mine rescues" in python(EXAMPLE).stdout


def test_results_are_plotted_without_the_plug_in_and_resumed_from_python():
    command = f"{BCH} --plugin own_parts.py --channel z-channel:p=0.3,0.4 --out runs.csv"
    table = run(f"{command} --decoder algebraic --decoder mine --count bits").stdout.splitlines()
    assert table[1].split()[-4:] == ["BER", "BER", "interval", "trials/s"]
    assert table[5].endswith("; Mine(flips=4)")

    own, before = runpy.run_path("own_parts.py"), Path("runs.csv").read_bytes()
    parts = sc.BCH(15, 5), own["ZChannel"](0.4)
    stats = sc.simulate(*parts, decoder=own["Mine"](), max_trials=300, out="runs.csv")
    assert Path("runs.csv").read_bytes() == before

    Path("own_parts.py").unlink()
    figure = sc.plot("runs.csv", count="bits")
    assert [text.get_text() for text in figure.legends[0].get_texts()] == [
        "Algebraic",
        "Mine(flips=4)",
    ]
    assert figure.axes[0].get_ylabel() == "bit error rate"
    assert figure.axes[0].lines[2].get_xydata().tolist()[1] == [0.4, stats.ber]
    assert run("plot runs.csv --where decoder=mine --count retries --out a.dat").exit_code == 0
    assert pd.read_csv("a.dat", sep=" ", comment="#").rate[1] == pytest.approx(
        stats.counters["retries"].rate
    )


def test_edited_code_never_resumes_old_rows():
    command = f"{BCH} --p 0.2 --plugin mine.py --decoder timid --out runs.csv"
    [first] = records(command)
    Path("mine.py").write_text(PLUGIN.replace("Algebraic(radius)", "Algebraic(radius+1)"))
    [second] = records(command)
    assert second["errors"] < first["errors"]
    assert pd.read_csv("runs.csv").first_trial.tolist() == [0, 0]
    labels = [text.get_text() for text in sc.plot("runs.csv").legends[0].get_texts()]
    assert labels == [f"timid (decoder-{r['sources']['decoder']})" for r in (first, second)]
    assert len(sc.plot("runs.csv", group="decoder").legends[0].get_texts()) == 2


def test_a_plug_in_adds_families():
    [simplex] = records("simulate simplex --m 3 --plugin mine.py --errors 1 --max-trials 99")
    [idle] = records("simulate idle --n 7 --k 4 --plugin=mine.py --errors 1 --max-trials 99")
    assert (simplex["parameters"]["k"], simplex["errors"], idle["failures"]) == (3, 0, 99)


def test_a_linear_code_with_the_rank_metric():
    code = sc.Gabidulin(sc.GF(16), 4, 2)
    pd.DataFrame(code.generator_matrix.tolist()).to_csv("g.csv", header=False, index=False)
    found = records(
        "simulate linear --q 16 --generator g.csv --rank-q 2 --errors 1,2 --max-trials 99"
    )
    assert [(r["channel"]["name"], r["errors"]) for r in found] == [("Rank", 0), ("Rank", 99)]


def test_a_campaign_names_decoders_and_loads_no_code():
    Path("study.toml").write_text(CAMPAIGN)
    refused = run("run study.toml")
    assert (refused.exit_code, refused.stdout) == (2, "")
    assert "[[decoders]] 2: unknown kind 'timid'" in refused.stderr

    found = records("run study.toml --plugin mine.py")
    names = [(r["decoder"]["name"], r["decoder"].get("radius")) for r in found]
    assert names == [("Algebraic", 2), ("Algebraic", 3), ("timid", None), ("RowWise", None)]
    assert found[2]["errors"] == 5
    code = sc.Interleaved(sc.ReedSolomon(7, 3), 2)
    assert (
        found[3]["errors"] == sc.simulate(code, BSC(0.1), decoder=RowWise(), max_trials=300).errors
    )
    assert "BER" in run("run study.toml --plugin mine.py").stdout
    campaign = sc.Campaign("study.toml", parts=[runpy.run_path("mine.py")["timid"]])
    assert [stats.task for stats in campaign.run()] == [r["task"] for r in found]


@each(
    ("flags", "is_noted"),
    [
        ("--s 5 --ebn0 6.5", True),
        ("--s 5 --p 0.01", True),
        ("--s 5 --ebn0 6.5 --decoder row-wise", False),
        ("--s 5 --p 0.01 --columns", False),
        ("--s 5 --errors 3", False),
        ("--ebn0 6.5", False),
    ],
)
def test_joint_decoding_of_scattered_errors_is_pointed_out(flags, is_noted):
    result = run(f"simulate rs --n 255 --k 223 --max-trials 9 {flags}")
    assert result.exit_code == 0
    assert ("RowWise" in result.stderr) == is_noted


def test_an_exception_shows_the_users_own_line_and_the_trial():
    result = run(f"{BCH} --p 0.1 --plugin mine.py --decoder broken")
    assert result.exit_code == 2
    for words in ("ZeroDivisionError", "trial 0 of Symmetric(0.1)", "return 1 / 0"):
        assert words in result.stderr
    assert "batched.py" not in result.stderr


@each(
    ("flags", "cause"),
    [
        ("--p 0.1 --decoder mine", "needs --plugin"),
        ("--p 0.1 --decoder lst", "did you mean 'list'"),
        ("--p 0.1 --decoder list:radious=4", "did you mean 'radius'"),
        ("--p 0.1 --decoder list:4", "write list:KEY=VALUE"),
        ("--p 0.1 --decoder list:radius=4,radius=5", "given twice"),
        ("--channel bsc", "the key 'p' is missing"),
        ("--channel bsc:p=0.1 --p 0.1", "exactly one of"),
        ("--channel bsc:p=0.1 --plot none/a.png", "does not exist"),
        ("--p 0.1 --count bit", "did you mean 'bits'"),
        ("--errors 4 --rare --count symbols", "does not go with --count symbols"),
        ("--errors 4 --bounds --decoder list", "for the default decoder"),
        ("--p 0.1 --plugin nowhere.py", "cannot read the plug-in"),
        (f"--p 0.1 --plugin {EXAMPLE.with_name('campaign.toml').as_posix()}", "in loading the"),
    ],
)
def test_mistakes_are_named_before_any_trial(flags, cause):
    result = run(f"{BCH} {flags}")
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr
