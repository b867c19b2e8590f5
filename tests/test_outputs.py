"""No output harms another file, and mistakes show before the first trial."""

import errno
import os
from pathlib import Path

import pytest
import skewcode as sc
from helpers import each, run
from skewcode.simulation import runner

RS = "simulate rs --n 7 --k 3 --errors 3 --max-trials 9"
CAMPAIGN = """max_trials = 9
[[codes]]
family = "linear"
generator = "g.dat"
[[channels]]
kind = "bsc"
p = 0.1
"""


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("g.dat").write_text("1 1 1\n")
    Path("c.toml").write_text(CAMPAIGN)
    Path("mine.tex").write_text("def mine(code, reception):\n    return reception.words\n")
    Path("empty.dat").touch()
    Path("folder.png").mkdir()
    run(*RS.split(), "--out", "r.dat")
    Path("other.dat").write_bytes(Path("r.dat").read_text().encode("utf-16"))
    Path("soft.png").symlink_to("r.dat")
    Path("hard.png").hardlink_to("g.dat")
    Path("later.png").symlink_to("new.csv")
    Path("loop.png").symlink_to("loop.png")


def contents():
    return {path: path.read_bytes() for path in Path().iterdir() if path.is_file()}


@each(
    ("command", "cause"),
    [
        ("plot r.dat --out r.dat", "it is a results file"),
        ("plot r.dat --out a.png --out soft.png", "it is a results file"),
        ("plot r.dat --out other.dat", "it is a results file"),
        ("plot r.dat empty.dat --out empty.dat", "also an input"),
        ("plot r.dat --out a.png --out ./a.png", "also another output"),
        ("plot r.dat --out a.png --out b.jpg", "must end in"),
        ("bounds --m 4 --d 5 --s 2 --plot soft.png", "it is a results file"),
        (f"{RS} --out new.dat --plot new.dat", "also the results file"),
        (f"{RS} --out new.csv --plot later.png", "also the results file"),
        (f"{RS} --plot r.dat", "it is a results file"),
        (f"{RS} --plugin mine.tex --plot mine.tex", "also an input"),
        (f"{RS} --plot folder.png", "it is a folder"),
        (f"{RS} --plot loop.png", "not a regular file"),
        (f"{RS} --plot {'x' * 300}.png", "too long"),
        ("simulate linear --generator g.dat --errors 1 --plot hard.png", "also an input"),
        *(
            (f"run c.toml {check} {flags}", cause)
            for check in ("", "--check")
            for flags, cause in [
                ("--plot g.dat", "also an input"),
                ("--out c.toml", "also an input"),
                ("--out new.dat --plot new.dat", "also the results file"),
                ("--plot none/a.png", "the folder 'none' does not exist"),
                ("--plot a.jpg", "must end in"),
                ("--out none/r.csv", "the folder 'none' does not exist"),
                ("--out mine.tex", "no results file"),
                ("--threads 0", "threads must be"),
                ("--count bitz", "did you mean 'bits'"),
            ]
        ),
    ],
)
def test_refused_before_any_trial_or_change(command, cause, monkeypatch):
    monkeypatch.setattr(runner, "run", lambda *arguments, **keywords: pytest.fail("it has run"))
    before = contents()
    result = run(*command.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr
    assert contents() == before


@each("check", [[], ["--check"]])
def test_a_campaign_that_cannot_be_drawn_or_counted(check):
    codes = 'family = "rs"\nn = 127\nk = "1..101"'
    Path("c.toml").write_text(CAMPAIGN.replace('family = "linear"\ngenerator = "g.dat"', codes))
    assert "number of curves" in run("run", "c.toml", "--plot", "a.png", *check).stderr
    ternary = CAMPAIGN.replace('"linear"', '"linear"\nq = 3').replace("bsc", "symmetric")
    Path("c.toml").write_text(ternary)
    assert run("run", "c.toml", "--count", "bits", *check).exit_code == 2
    assert not Path("c.results.csv").exists()


def test_functions_guard_files_too():
    before = contents()
    Path("soft.csv").symlink_to("r.dat")
    network = sc.network.CombinationNetwork(h=2, r=3, ell=1, eps=0, alpha=2)
    for call in (
        lambda: sc.plot("r.dat", "r.dat"),
        lambda: sc.plot(["r.dat", "empty.dat"], "empty.dat"),
        lambda: sc.plot(sc.read_results("r.dat"), "soft.png"),
        lambda: sc.plot_bounds(2, 4, 5, 2, "soft.png"),
        lambda: sc.plot_gap(network, "soft.png"),
        lambda: sc.write_matrix("soft.csv", [[1]]),
        lambda: sc.Campaign("c.toml").run(out="hard.png"),
    ):
        with pytest.raises(ValueError, match=r"a results file|also an input"):
            call()
    Path("soft.csv").unlink()
    assert contents() == before


@each("name", ["a.png", "a.pdf", "a.svg", "a.tex", "a.dat", "a.csv", "a.npy"])
def test_a_full_disk_leaves_the_old_file(name):
    resource = pytest.importorskip("resource")

    def write():
        if name in ("a.csv", "a.npy"):
            sc.write_matrix(name, [[1] * 99])
        else:
            sc.plot("r.dat", name)

    write()
    before = contents()
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (50, limits[1]))
    try:
        with pytest.raises(OSError, match="It is unchanged") as caught:
            write()
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert caught.value.errno == errno.EFBIG
    assert contents() == before


def test_a_replaced_file_keeps_its_link_and_its_permissions():
    Path("real.txt").write_text("old")
    os.chmod("real.txt", 0o640)
    Path("link.txt").symlink_to("real.txt")
    sc.write_matrix("link.txt", [[1, 0]])
    assert Path("link.txt").is_symlink()
    assert Path("real.txt").read_text() == "1 0\n"
    assert Path("real.txt").stat().st_mode & 0o777 == 0o640
