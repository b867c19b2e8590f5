"""Seeded changes to matrix files of every format, with what must then be read."""

import json
import random
import warnings
from pathlib import Path

import numpy as np
import skewcode as sc
from damage import ROUNDS, damaged
from helpers import each

DATA = Path(__file__).parents[1] / "data" / "matrices"
EXPECTED = json.loads((DATA / "expected.json").read_text())


def lines_of(rows, between, start="", end=""):
    return [start + between.join(row) + end for row in rows]


def in_blocks(rows):
    for first in range(0, len(rows[0]), 3):
        last = min(first + 3, len(rows[0]))
        yield f"Columns {first + 1} through {last}" if last > first + 1 else f"Column {last}"
        yield from lines_of([row[first:last] for row in rows], "  ", "  ")


#: Each gives the lines of a file from the cells of a matrix.
STYLES = {
    "table": lambda rows: lines_of(rows, " "),
    "csv": lambda rows: ["Generator matrix", *lines_of(rows, ",")],
    "pandas": lambda rows: lines_of(
        [["", *map(str, range(len(rows[0])))], *([str(i), *row] for i, row in enumerate(rows))], ","
    ),
    "r": lambda rows: lines_of(
        [
            ["    ", *(f"[,{j + 1}]" for j in range(len(rows[0])))],
            *([f"[{i + 1},]", *row] for i, row in enumerate(rows)),
        ],
        " ",
    ),
    "sage": lambda rows: lines_of(rows, " ", "[", "]"),
    "numpy": lambda rows: ["np.array([", *lines_of(rows, ", ", "[", "],"), "])"],
    "matlab": lambda rows: ["G = [" + "\n".join(lines_of(rows, " ")) + "];"],
    "blocks": lambda rows: ["G =", *in_blocks(rows)],
    "magma": lambda rows: [
        f"Matrix(Integers(), {len(rows)}, {len(rows[0])}, [",
        ",\n".join(lines_of(rows, ",")),
        "]);",
    ],
}


def outcome(path, field):
    """The rows, or None if the file is refused or there is a warning."""
    with warnings.catch_warnings(action="error", category=UserWarning):
        try:
            return sc.read_matrix(path, field).tolist()
        except (ValueError, UserWarning):
            return None


def random_cells(rng):
    """A field, a matrix, and its entries as integers or as powers of the generator."""
    field = sc.GF(rng.choice([2, 3, 16, 81, 251]))
    matrix = field.random((rng.randint(3, 5), rng.randint(4, 9)), seed=rng.randrange(2**32))
    matrix[0, :2] = matrix[:2, 0] = field.order - 1  # No index starts like that.
    matrix[1:3, 0] = field.order - 1
    words = {value: str(value) for value in range(field.order)}
    if field.degree > 1 and rng.random() < 0.5:
        root = field(field.characteristic)
        words |= {int(root**power): f"a^{power}" for power in range(1, field.order - 1)}
    return field, matrix.tolist(), [[words[value] for value in row] for row in matrix.tolist()]


@each("style", STYLES)
def test_comments_and_line_ends_change_nothing(tmp_path, style):
    for seed in range(ROUNDS // 10):
        rng = random.Random(seed)
        field, rows, cells = random_cells(rng)
        lines = STYLES[style](cells)
        lines.insert(rng.randint(0, len(lines)), rng.choice(["# 1 0 1", "% [1]", "// note", "#"]))
        text = rng.choice(["\n", "\r\n", "\r"]).join(lines) + rng.choice(["", "\n", "\n\n "])
        (tmp_path / "m").write_bytes(text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"])))
        assert outcome(tmp_path / "m", field) == rows, text


@each("style", STYLES)
def test_a_spoilt_or_missing_entry_is_never_overlooked(tmp_path, style):
    for seed in range(ROUNDS // 3):
        rng = random.Random(seed)
        field, _, cells = random_cells(rng)
        row = cells[rng.choice([0, 0, -1, rng.randrange(len(cells))])]
        place = rng.choice([0, -1, rng.randrange(len(row))])
        row[place] = rng.choice(["", "O", "l", "NaN", "?", "1.5", "...", "1 1", "-", "1/2", "x y"])
        text = "\n".join(STYLES[style](cells))
        (tmp_path / "m").write_text(text)
        assert outcome(tmp_path / "m", field) is None, text


@each("name", sorted(EXPECTED))
def test_one_changed_byte_changes_at_most_one_entry_of_a_shape_that_stays(tmp_path, name):
    """Only a sparse matrix can move an entry or grow, and only a comment sign can hide a row."""
    record, data = EXPECTED[name], (DATA / name).read_bytes()
    expected, field = np.array(record["matrix"]), sc.GF(record["q"])
    is_sparse = "sparse" in name or name.endswith(".mtx")
    for seed in range(ROUNDS // 10):
        rng = random.Random(seed)
        changed = bytearray(data)
        changed[rng.randrange(len(data))] = rng.choice(b"0179a,;.-[]() \n\0\xff")
        (tmp_path / "m").write_bytes(changed)
        found = outcome(tmp_path / "m", field)
        if found is None or "name" in record:
            continue
        if is_sparse:
            assert abs(np.count_nonzero(found) - np.count_nonzero(expected)) <= 1, changed
        else:
            assert np.shape(found) == expected.shape, changed
            assert np.count_nonzero(found != expected) <= 1, changed


@each("name", sorted(EXPECTED))
def test_what_is_read_from_a_wreck_is_a_matrix_that_can_be_written(tmp_path, name):
    field, data = sc.GF(EXPECTED[name]["q"]), (DATA / name).read_bytes()
    for seed in range(ROUNDS // 10):
        (tmp_path / "m").write_bytes(damaged(data, seed))
        if found := outcome(tmp_path / "m", field):
            sc.write_matrix(tmp_path / "copy.json", found)
            assert json.loads((tmp_path / "copy.json").read_text()) == field(found).tolist()
