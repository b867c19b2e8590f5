import json

import numpy as np
import pytest
import skewcode as sc
from helpers import each, run
from skewcode.formats.matrices import read_array

MATRIX = [[1, 0, 12], [0, 1, 7]]


@each("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@each(
    "text",
    [
        "1,0,12\n0,1,7",
        "Generator matrix, 2 x 3\r\n,,\r\nc1,c2,c3\r\n1,0,12\r\n\r\n0,1,7\r\n,,\r\n",
        "sep=;\n1,0;0,0;12,00\n0,0;1,0;7,0\n",
        '"1"\t"0"\t"0xC"\t\n"0"\t"1"\t"7"\t\n',
        "# from Sage\n[ 1  0 12]\n[ 0  1  7]\n",
        "[[1, 0, 12],\n [0, 1, 7]]",
        "[1 0 12;\n 0 1 7]",
        "1.000000e+00 0.000000e+00 1.200000e+01\n0.000000e+00 1.000000e+00 7.000000e+00\n",
    ],
)
def test_text_as_people_save_it(tmp_path, text, encoding):
    (tmp_path / "g.csv").write_bytes(text.encode(encoding))
    assert read_array("g.csv", tmp_path).tolist() == MATRIX


@each("dtype", ["u1", ">i4", "f8"])
def test_npy_files(tmp_path, dtype):
    np.save(tmp_path / "g.npy", np.array(MATRIX, dtype, order="F"))
    assert read_array("g.npy", tmp_path).tolist() == MATRIX


@each(
    ("content", "cause"),
    [
        ("1,0\n0,1-Mar", "line 2, column 2: '1-Mar' is no whole number"),
        ("Mar-01\n2\n3", "line 1, column 1: 'Mar-01'"),
        ("#VALUE!,1\n0,1", "line 1, column 1: '#VALUE!'"),
        ("x,1\n0,1", "line 1, column 1: 'x'"),
        ("1,,1\n0,1,1", "column 2: the cell is empty"),
        ("1,0,1\n0,1", "line 2 has 2 entries, not 3"),
        ("1;1,23457E+11", r"'1,23457E\+11' has lost its last digits"),
        ("1;1.000", "decimal or a thousands mark"),
        ("5,12345678901234500000", "rounded 12345678901234500000"),
        ("only words", "no numbers"),
        (np.array([0.5]), "0.5 is no exact whole number"),
        (np.array([print], object), "must hold numbers, not object"),
    ],
)
def test_damage_is_named(tmp_path, content, cause):
    with open(tmp_path / "g", "wb") as file:
        file.write(content.encode()) if isinstance(content, str) else np.save(file, content)
    with pytest.raises(ValueError, match=cause):
        read_array("g", tmp_path)


def test_the_command_line_takes_a_matrix_too(tmp_path):
    (tmp_path / "g.csv").write_text("1,0,12\n0,1,7")
    flags = [
        "simulate",
        "linear",
        "--q",
        "13",
        "--errors",
        "1",
        "--max-trials",
        "99",
        "--json",
        "--generator",
    ]
    [record] = json.loads(run(*flags, tmp_path / "g.csv").stdout)
    stats = sc.simulate(sc.LinearCode(MATRIX, sc.GF(13)), sc.channels.Burst(1), max_trials=99)
    assert (record["task"], record["errors"]) == (stats.task, stats.errors)


def test_flags_and_campaigns_read_elements_and_choose_by_name(tmp_path):
    (tmp_path / "m.txt").write_text("G:\n[1 a a + 1]\nH:\n[1 1 1]\nL:\n[a^2 a 1]\n")
    flags = "simulate", "linear", "--q", 4, "--errors", 1, "--max-trials", 9, "--json"
    [record] = json.loads(run(*flags, "--generator", f"{tmp_path / 'm.txt'}:G").stdout)
    code = sc.LinearCode([[1, 2, 3]], sc.GF(4))
    assert record["task"] == sc.simulate(code, sc.channels.Burst(1), max_trials=9).task
    assert "several matrices: G, H, L" in run(*flags, "--generator", tmp_path / "m.txt").stderr

    (tmp_path / "c.toml").write_text(
        "[[codes]]\nfamily = 'grs'\nq = [4, 8]\nk = 1\nlocators = 'm.txt:L'\n"
        "[[channels]]\nkind = 'erasure'\np = 0.1\n"
    )
    locators = [code.locators.tolist() for code in sc.Campaign(tmp_path / "c.toml").codes]
    assert locators == [[3, 2, 1], [4, 2, 1]]
