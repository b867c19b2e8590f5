"""Files of format 1 and their upgrade, and what format 2 holds that a release does not know."""

import csv
import dataclasses
import io
import os
from pathlib import Path

import pandas as pd
import pytest
import skewcode as sc
from helpers import each, run
from skewcode.channels import BSC, Channel, Reception, Symmetric
from skewcode.channels.registry import CHANNELS
from skewcode.decoders.registry import DECODERS
from skewcode.simulation.results.rows import Row
from skewcode.simulation.results.table import Table

FORMAT_1 = Path(__file__).parents[1] / "data" / "format-1" / "results.csv"
CODE = sc.LinearCode([[1, 0, 1, 1], [0, 1, 1, 2]], sc.GF(3))
CHANNEL = Symmetric(0.1, erasures=0.1)
#: The trials of that task in the file.
STORED = 76


@pytest.fixture
def out(tmp_path):
    path = tmp_path / "runs.csv"
    path.write_bytes(FORMAT_1.read_bytes())
    return path


def test_a_file_of_format_1_resumes_and_counts_the_message_from_there_on(out):
    before = sc.read_results(out, by_seed=True)
    assert {stats.ser for stats in before} == {None}
    assert [repr(stats.decoder) for stats in before[-2:]] == ["Algebraic()", "LocalRepair()"]
    resumed = sc.simulate(CODE, CHANNEL, max_trials=1000, keep=2, out=out)
    whole, start = (sc.simulate(CODE, CHANNEL, max_trials=n, keep=2) for n in (1000, STORED))
    assert resumed == whole
    assert resumed.symbol_errors is None
    assert resumed.ser == (whole.symbol_errors - start.symbol_errors) / (2 * (1000 - STORED))
    after = sc.read_results(out, by_seed=True)
    assert after[:4] + after[5:] == before[:4] + before[5:]
    assert after[4].counters == resumed.counters
    assert set(pd.read_csv(out).format) == {2}


@each(
    ("encoding", "delimiter"),
    [("utf-8", ","), ("utf-8-sig", ";"), ("utf-16", "\t"), ("cp1252", ";")],
)
def test_an_upgrade_keeps_labels_notes_and_added_columns(out, encoding, delimiter):
    heading, *rows = csv.reader(io.StringIO(FORMAT_1.read_text(encoding="utf-8").replace("×", "x")))
    rows[0][2] = "Prüfung"
    notes = [f'note "{index}";\r\n\r\nmore' for index in range(len(rows))]
    table = [
        ["who", *heading, "bit errors"],
        *(["me\r\nyou", *r, n] for r, n in zip(rows, notes, strict=True)),
    ]
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(table)
    out.write_bytes(f"My runs\r\n{text.getvalue()}".encode(encoding))
    out.chmod(0o640)
    before = sc.read_results(out, by_seed=True)

    new = sc.simulate(CODE, CHANNEL, max_trials=10, seed=2, out=out)
    assert sc.read_results(out, by_seed=True) == [*before, new]
    assert out.read_bytes().decode(encoding).startswith("My runs\r\n")
    table = pd.read_csv(out, sep=delimiter, encoding=encoding, skiprows=1)
    assert table["bit errors (added)"][:-1].tolist() == notes
    assert (table.who[0], table.label[0], table.decoder[0]) == (
        "me\r\nyou",
        "Prüfung",
        "Algebraic()",
    )
    assert os.name != "posix" or out.stat().st_mode & 0o777 == 0o640
    assert list(out.parent.iterdir()) == [out]


def test_an_upgrade_that_fails_leaves_the_file_as_it_was(out, monkeypatch):
    def full_disk(self, target):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "replace", full_disk)
    with pytest.raises(OSError, match="It is unchanged"):
        sc.simulate(CODE, CHANNEL, max_trials=1000, out=out)
    assert out.read_bytes() == FORMAT_1.read_bytes()
    assert list(out.parent.iterdir()) == [out]


def test_both_formats_merge_and_rows_with_counters_are_preferred(out, tmp_path):
    new = sc.simulate(CODE, CHANNEL, max_trials=STORED, keep=2, out=tmp_path / "new.csv")
    joined = tmp_path / "joined.csv"
    joined.write_bytes((tmp_path / "new.csv").read_bytes() + out.read_bytes())
    expected = set(sc.read_results(out))
    assert run("merge", tmp_path / "new.csv", "--out", out).exit_code == 0
    sc.simulate(CODE, CHANNEL, max_trials=STORED, seed=1, out=joined)
    for path in (out, joined):
        results = sc.read_results(path)
        assert set(results) == expected
        assert results[results.index(new)].counters == new.counters


def test_parts_and_counters_of_a_later_release_are_read_merged_and_plotted(tmp_path):
    known = sc.simulate(sc.BCH(7, 4), BSC(0.1), max_trials=100)
    rows = [
        Row(
            0,
            dataclasses.replace(
                known,
                channel=CHANNELS.read(f"Fading({snr}, paths=2)"),
                decoder=DECODERS.read("List(radius=2, soft=True)"),
                counters={"undetected_bits": sc.Counter(30, 90, 100, size=4)},
                task=f"task-{snr:020}",
            ),
        )
        for snr in (1, 2)
    ]
    (tmp_path / "a.csv").write_bytes(Table().encode(rows))
    assert run("merge", tmp_path / "a.csv", "--out", tmp_path / "b.csv").exit_code == 0
    results = sc.read_results(tmp_path / "b.csv")
    assert (repr(results[1].channel), results[1].decoder.soft) == ("Fading(2, paths=2)", True)
    [axes] = sc.plot(results, count="undetected_bits").axes
    assert axes.lines[0].get_xydata().tolist() == [[1, 0.075], [2, 0.075]]
    with pytest.raises(ValueError, match="only a name from a results file"):
        results[0].replay(sc.BCH(7, 4))


def test_a_users_part_is_never_taken_for_the_built_in_one_of_its_name(tmp_path):
    @dataclasses.dataclass(frozen=True)
    class Erasure(Channel):
        p: float

        def apply(self, code, words, *, seed=None):
            return Reception(words + 1)

    stats = sc.simulate(CODE, Erasure(0.5), max_trials=5, out=tmp_path / "a.csv")
    [read] = sc.read_results(tmp_path / "a.csv")
    assert (read, read.channel.p, read.sources) == (stats, 0.5, stats.sources)
    assert not isinstance(read.channel, sc.channels.Erasure)
    assert list(read.replay(CODE, channel=Erasure(0.5))) == list(stats.replay(CODE))
