"""Files that must not be read, or not silently."""

import gzip
import io
import pickle
import struct
import tracemalloc
import zipfile
import zlib
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import skewcode as sc
from helpers import each
from skewcode.formats.matrices import mat, npz, readers

DATA = Path(__file__).parents[1] / "data" / "matrices"
MARKET = "%%MatrixMarket matrix coordinate integer general\n"


@pytest.fixture
def read(tmp_path):
    def read(content, q=None, **more):
        (tmp_path / "m").write_bytes(content.encode() if isinstance(content, str) else content)
        return sc.read_matrix(tmp_path / "m", q and sc.GF(q), **more)

    return read


@each(
    ("text", "q", "cause"),
    [
        # A first line that could be data
        ("l 0 1 1\n0 1 1 0", 2, "line 1, column 1: 'l'"),
        ("first row 1 0 1\n0 1 1", 2, "line 1, column 1: 'first'"),
        ("O1101\n01101", 2, "line 1, column 1: 'O1101'"),
        ("row 10110\n01101", 2, "line 1, column 1: 'row'"),
        ("first row [1, 0, 1]\n[0, 1, 1]", 2, "line 1 has numbers"),
        ("1 0 1\n[0 1 1]", 2, "line 1"),
        ("first [1 0 1]\n[0 1 1]", 2, "line 1 has numbers"),
        ("1 0 1\n0 1 1\nchecks\n1 1 1", 2, "line 3 is text below some rows"),
        (",V1,V2,V3\n1,1,0,\n2,0,1,", 2, "line 2 has 3 cells, but its heading has 4"),
        ("1011\n011", 2, "from 0 to 1, but one is 1011"),
        (",0,1,2\n0,1,0,\n1,0,1,", 2, "line 2 has 3 cells, but its heading has 4"),
        ("α α² α³\n1 α α", 8, "line 1, column 2"),
        ("w w2 w\n1 0 w\n0 1 w", 4, "line 1, column 2"),
        ("FF 1B CD\n17 02 33", 256, "line 1, column 1: 'FF'"),
        ("001 010 100\n011 110 111", 8, "'001' may be an element"),
        ("row,col,value\n0,0,1\n0,2,1\n1,1,1", 4, "list of coordinates"),
        # Lists
        ("[[1, 0], [1]]", 2, "line 1 has 1 entries, not 2"),
        ("[[1, 0],\n[1,, 0]]", 2, "line 2: an entry is missing"),
        ("[[1, 0], [1, 1]", 2, "is a bracket"),
        ("[[[1, 0]], [[1, 1]]]", 2, "each row must be a plain list"),
        ("[[1 0] [0 1]]", 2, "cannot read"),
        ("[" * 5000 + "1" + "]" * 5000, 2, "nested too deeply"),
        ('{"G": [[1]], "G": [[0]]}', 2, "a key is there twice"),
        ('{"G": [[1, null]]}', 2, "'G', row 1, column 2: 'None'"),
        ("sage: G = matrix([[1, 1]])\nsage: H\n[1 0]", 2, "several matrices: G, "),
        ('{"0": {"0": 1, "1": 0}}', 2, "may be rows or columns"),
        (r"\begin{pmatrix} 1 & 0 \end{pmatrix}^T", 2, "such as a transposition"),
        (r"\begin{pmatrix} 1 & \cdots & 0 \end{pmatrix}", 2, "line 1, column 2"),
        # Computations
        ("P = [1 1; 0 1];\nG = [eye(2) P];", 2, r"line 2, column 1: 'eye\(2\)'"),
        ("G = [1 1; 0 1];\nG(1, 2) = 0;", 2, "line 2: cannot read '= 0;'"),
        ("G = [1 1; 0 1];\nG = 1 - G;", 2, "line 2: nothing is computed"),
        ("G = [1 1; 0 1];\nG = [1 0; 0 1];", 2, r"several matrices: G \(line 1\), G"),
        ("G = matrix([[1, 1], [0, 1]])\nG.swap_rows(0, 1)", 2, "line 2: this use of .swap_rows"),
        ("G = np.array([[1, 2]]) % 2", 3, "cannot read '% 2'"),
        ("G = np.array([[1, 2]], dtype=bool)", 3, "this use of np.array"),
        ("__import__('os').mkdir('ran')", 2, "nothing is run"),
        ("[1 - 1, 0]", 2, "'1-1' is no whole number"),
        ("Matrix(GF(2), 2, 3, [1, 0, 1, 1])", 2, "4 entries make no matrix of size 2 x 3"),
        ("Matrix(GF(2), 2, [1, 0, 1, 1, 0, 0])", 2, "rows in Sage, but columns in Magma"),
        ("matrix(K, [[1, 0]])", 2, "defines no field or matrix 'K'"),
        # Fields
        ("[a 1]", None, "give the field"),
        ("[a 1]", 2, "has no generator 'a'"),
        ("[a w]", 4, "several generators: a, w"),
        ("[a 2]", 4, "write all elements in one way"),
        ("1,NA\n0,1", 4, "'NA' is no whole number"),
        ("[z3 1]", 16, "generates a field of degree 3"),
        ("[[Z(8), Z(2)]]", 16, r"Z\(8\) is not in"),
        ("matrix(GF(4), [[2, 3]])", 4, "take 2 for 0"),
        ("matrix(GF(3), [[1, 0]])", 2, r"over GF\(3\), not over GF\(2\)"),
        ("gf([1 2], 6)", 64, "modulus=0x43"),
        ("1 -1\n0 1", 3, "one is -1"),
        # Printed forms
        ("Columns 1 through 2\n1 0\n0 1\nColumns 4 through 5\n1 0\n0 1", 2, "column 3 should"),
        ("Columns 1 through 2\n1 0\n0 1\nColumn 3\n1", 2, "has 1 rows, not 2"),
        ("G =\n   1.0e+03 *\n   1.0240  0.0010", None, "scaled and rounded"),
        ("   (1,1)   1\n   (2,2)   1", 2, "size of this sparse matrix is not printed"),
        ("[7, 4, 3] Linear Code over GF(2)\n[1 0 0 0 1 1 0]", 2, "given as 4 x 7, but"),
        ("    0  ...  99\n0   1  ...   0\n\n[1 rows x 100 columns]", 2, "left out in printing"),
        ((DATA / "r_elided.txt").read_text(), 2, "left out in printing"),
        ("4 x 70 dense matrix over Finite Field of size 2", 2, "line 1"),
        # Sparse formats
        ("3 2\n1 1\n1 0 1\n1 1\n1\n0\n2\n1\n2\n", 2, "row 2 and of column 2 contradict"),
        ("3 2\n1 1\n1 0 1\n1 1\n1\n0\n2\n1\n", 2, "do not have the weights"),
        (MARKET + "2 2 1\n1 1 1.5", 2, "line 3, column 3: '1.5' is no whole number"),
        (MARKET + "2 2 2\n1 1 1", 2, "1 entries, not 2"),
        (MARKET + "2 2 1\n3 1 1", 2, "do not fit the heading"),
        (MARKET + "2 2 2\n1 1 1\n1 1 1", 3, "given twice"),
        (MARKET.replace("integer", "complex") + "1 1 1\n1 1 1 0", 2, "whole numbers"),
        # Binary files
        (pickle.dumps([[1, 0]]), 2, "never loaded"),
        (b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM", 2, "save it with -v7"),
        (b"", 2, "no numbers"),
    ],
)
def test_the_cause_is_named(read, text, q, cause):
    with pytest.raises(ValueError, match=cause):
        read(text, q)


@each(
    ("text", "rows", "doubt"),
    [
        ("1 0\n0 1\n\n1 1\n0 0", [[1, 0], [0, 1], [1, 1], [0, 0]], "below line 3"),
        ("[1 0]\n[0 1]\n\n[1 1]\n[0 0]", [[1, 0], [0, 1], [1, 1], [0, 0]], "below line 3"),
        ("1 0\n0 1\n\n1 1", [[1, 0], [0, 1], [1, 1]], "below line 3"),
        ("# G\n1 0\n0 1\n# H\n1 1", [[1, 0], [0, 1], [1, 1]], "below line 4"),
        ("3 2 4\n1 0 3\n0 1 2", [[3, 2, 4], [1, 0, 3], [0, 1, 2]], "looks like a size"),
        ("12\n21", [[12], [21]], "one number, and not as digits"),
        ("1 2 3\n1 4 2", [[1, 2, 3], [1, 4, 2]], "first row counts like an index"),
    ],
)
def test_a_doubt_is_told_unless_the_size_is_given(read, text, rows, doubt):
    with pytest.warns(UserWarning, match=doubt):
        assert read(text).tolist() == rows
    assert read(f"# {len(rows)} x {len(rows[0])}\n{text}").tolist() == rows


def test_padded_bytes_may_be_hexadecimal(read):
    with pytest.warns(UserWarning, match="read as decimal"):
        assert read("01 10\n20 80", 256).tolist() == [[1, 10], [20, 80]]


@each("text", ['["101","011"]', "['101', '011']", "101,011"])
def test_a_list_of_bit_strings_has_a_row_for_each(read, text):
    assert read(text, 2).tolist() == read(text).tolist() == [[1, 0, 1], [0, 1, 1]]


def test_a_name_is_never_ignored(read):
    with pytest.raises(ValueError, match="no matrix is named 'G'"):
        read("1 0\n0 1", name="G")


def saved(save, *arguments, **keywords):
    stream = io.BytesIO()
    save(stream, *arguments, **keywords)
    return stream.getvalue()


def test_archives_with_objects_or_spreadsheets_are_refused(read):
    with pytest.raises(ValueError, match="not object"):
        read(saved(np.savez, G=np.array([print], object)))
    with pytest.raises(ValueError, match="no plain matrix"):
        read(saved(scipy.io.savemat, {"code": {"G": np.eye(2)}}))
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("xl/workbook.xml", "")
    with pytest.raises(ValueError, match="save a spreadsheet as CSV"):
        read(stream.getvalue())


def mat_of_size(rows, columns):
    data = saved(scipy.io.savemat, {"G": np.ones((3, 5))})
    return data.replace(struct.pack("<ii", 3, 5), struct.pack("<ii", rows, columns))


@each(
    "make",
    [
        lambda: MARKET + "1000000 1000000 1\n1 1 1",
        lambda: MARKET + "2 2 99999999999\n1 1 1",
        lambda: "Compressed Column Sparse (rows = 999999, cols = 999999, nnz = 1)\n(1, 1) -> 1",
        lambda: "# name: S\n# type: sparse matrix\n# nnz: 0\n# rows: 999999\n# columns: 999999",
        lambda: "Matrix(GF(2), 999999, 999999, [1])",
        lambda: mat_of_size(10**6, 10**6),
        lambda: mat_of_size(10**4, 10**4),
        lambda: saved(np.save, np.ones((3, 5))).replace(b"(3, 5), }        ", b"(99999, 99999), }"),
        lambda: saved(np.savez, format=b"coo", shape=[10**6] * 2, data=[1], row=[0], col=[0]),
    ],
)
def test_a_claimed_size_takes_no_memory(read, make):
    content = make()
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match=r"entries|size|cannot read"):
            read(content)
        assert tracemalloc.get_traced_memory()[1] < 2**25
    finally:
        tracemalloc.stop()


def test_what_unpacks_to_too_much_is_refused(read, monkeypatch):
    for module in (npz, mat):
        monkeypatch.setattr(module, "MAX_UNPACKED_BYTES", 2**20)
    monkeypatch.setattr(readers, "MAX_BYTES", 2**20)
    packed = zlib.compress(bytes(2**21))
    for content in (
        gzip.compress(b"0 " * 2**20),
        saved(np.savez_compressed, np.zeros(2**18)),
        mat_of_size(1, 1)[:128] + struct.pack("<II", 15, len(packed)) + packed,
    ):
        with pytest.raises(sc.TooLargeError, match="unpacks to more than 1 MiB"):
            read(content)
