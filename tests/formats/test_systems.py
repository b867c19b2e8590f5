"""Matrices as other systems write them.

Octave 7.3, R 4.2 and GAP 4.12 wrote the files `octave_*`, `r_*`, `gap_print_*` and `gap_return.g`.
NumPy, SciPy and pandas run here. The forms of MATLAB, Sage and Magma are typed in their manner.
"""

import gzip
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy.io
import skewcode as sc
from helpers import each, same
from scipy import sparse

DATA = Path(__file__).parents[1] / "data" / "matrices"
EXPECTED = json.loads((DATA / "expected.json").read_text())
G = np.array(EXPECTED["indented.json"]["matrix"])
WIDE = np.tile(G, 4)


@pytest.fixture
def read(tmp_path):
    def read(text, q=None, **more):
        (tmp_path / "m").write_text(text, encoding="utf-8")
        return sc.read_matrix(tmp_path / "m", q and sc.GF(q), **more)

    return read


@each("name", sorted(EXPECTED))
def test_stored_files(name):
    record = EXPECTED[name]
    found = sc.read_matrix(DATA / name, sc.GF(record["q"]), name=record.get("name"))
    assert found.tolist() == record["matrix"]


SMALL = [[1, 0, 1], [0, 1, 1]]


@each("q", [None, 2, 4])
@each(
    "text",
    [
        # Tables
        "1 0 1\n0 1 1",
        "2 3\n1 0 1\n0 1 1",
        "G = 1 0 1\n    0 1 1",
        "1 0 | 1\n0 1 | 1",
        "1 0 1;\n0 1 1;",
        "1,0,1;\n0,1,1;",
        "1 0 1  # first\n0 1 1  % second\n// end",
        "2x3 generator matrix\n-----\n1 0 1\n0 1 1",
        "Hamming (3, 2) code over GF(2)\n1 0 1\n0 1 1",
        "RS(15, 11) over GF(16)\nHamming code 7 4\n1 0 1\n0 1 1",
        "| a | b | c |\n|---|---|---|\n| 1 | 0 | 1 |\n| 0 | 1 | 1 |",
        ",,,\n,1,0,1\n,0,1,1",
        "r1,1,0,1\nr2,0,1,1",
        "row,x,y,z\nfirst,1,0,1\nsecond,0,1,1",
        "Unnamed: 0,0,1,2\n0,1,0,1\n1,0,1,1",
        "101\n011",
        "```csv\n1,0,1\n0,1,1\n```",
        "x,y,z\n0,1,0,1\n1,0,1,1",
        "  x y z\n1 1 0 1\n2 0 1 1",
        "     [,1] [,2] [,3]\nr1    1    0    1\nr2    0    1    1",
        # LaTeX
        "G = \\begin{pmatrix}\n1 & 0 & 1 \\\\\n0 & 1 & 1 \\\\\n\\end{pmatrix}",
        # Lists
        "{{1, 0, 1}, {0, 1, 1}}",
        "((1, 0, 1), (0, 1, 1))",
        "[(1, 0, 1),\n (0, 1, 1)]",
        "[1, 0, 1],\n[0, 1, 1],",
        "Generator matrix: [[1, 0, 1], [0, 1, 1]]",
        "RS(15, 11) over GF(16)\nCode [7,4,3]\n[[1, 0, 1], [0, 1, 1]]",
        "My code\n[[1, 0, 1],\n [0, 1, 1]]",
        '[["1", "0", "1"], ["0", "1", "1"]]',
        '{"q": 2, "name": "x", "G": [[1, 0, 1.0], [0, 1, 1]]}',
        "G = [1 0 1]\n    [0 1 1]",
        # MATLAB
        "[1 0 1; 0 1 1]",
        "[1, 0, 1,\n 0, 1, 1]",
        "clear all; clc;\nn = 3; k = 2;\n%{\n[1 1]\n%}\nG = [1 0 1; 0 1 1];\ndisp(G)",
        "G = [1, 0, ...\n 1; % one\n 0 1 1];",
        "function G = generator()\nG = logical([1 0 1\n0 1 1]);\nend",
        "G = [1 0; 0 1; 1 1]';",
        "G = reshape([1 0 0 1 1 1], 2, 3);",
        "G = gf([1 0 1; 0 1 1]);",
        ">> G\n\nG =\n\n     1     0     1\n     0     1     1\n\n>> ",
        ">> G = [1 0 1\n0 1 1];",
        "G =\n\n  2×3 logical array\n\n   1   0   1\n   0   1   1\n",
        "G =\n\n  Columns 1 through 2\n\n  1  0\n  0  1\n\n  Column 3\n\n  1\n  1\n",
        "G =\n\n    1.0000         0    1.0000\n         0    1.0000    1.0000\n",
        "G = GF(2) array. \n \nArray elements = \n \n   1   0   1\n   0   1   1\n",
        "S =\n\n  2×3 sparse double matrix (4 nonzeros)\n\n (1,1) 1\n (2,2) 1\n (1,3) 1\n (2,3) 1",
        # Sage
        "sage: G\n[1 0 1]\n[0 1 1]\nsage: ",
        "sage: G = matrix(GF(2), [[1, 0, 1],\n....:  [0, 1, 1]])",
        "\x1b[94msage: \x1b[0mG\n[1\xa00 1]\n[0 1 1]",
        "[1 0|1]\n[---+-]\n[0 1|1]",
        "(1, 0, 1)\n(0, 1, 1)",
        "matrix(GF(2), 2, 3, [1, 0, 1,\n 0, 1, 3])",
        "matrix(ZZ, 2, [1, 0, 1, 0, 1, 1], sparse=True)",
        "matrix(GF(2), ncols=3, [1, 0, 1, 0, 1, 1])",
        "MS = MatrixSpace(GF(2), 2, 3)\nG = MS([[1, 0, 1], [0, 1, 1]])\nC = LinearCode(G)",
        "rows = [[1, 0, 1], [0, 1, 1]]\nq = 2\nG = matrix(GF(q), rows)",
        "matrix([vector(GF(2), [1, 0, 1]), vector(GF(2), [0, 1, 1])])",
        "matrix(GF(2), [[1, 0], [0, 1], [1, 1]]).transpose()",
        # Magma
        "> G;\n[1 0\n    1]\n[0 1\n    1]",
        "[3, 2, 2] Cyclic Linear Code over GF(2)\nGenerator matrix:\n[101]\n[011]",
        "/* two\nrows */\nG := Matrix(GF(2), 3, [1,0,1, 0,1,1]); // three columns",
        "G := KMatrixSpace(FiniteField(2), 2, 3) ! [1,0,1, 0,1,1];",
        "Matrix(GF(2), 2, 3, [ GF(2) | 1, 0, 1, 0, 1, 1 ])",
        "Matrix(IntegerRing(), 2, 3, \\[ 1, 0, 1, 0, 1, 1 ])",
        "C := LinearCode<GF(2), 3 |\n [1,0,1],\n [0,1,1]>;\nMinimumDistance(C);\nprint C;",
        # GAP
        "G := [[1,0,1],[0,1,1]] * Z(2);;",
        "G := One(GF(2)) * [[1,0,1],[0,1,1]];\nC := GeneratorMatCode(G, GF(2));",
        "gap> Display(G);\n 1 . 1\n . 1 1",
        " 1 .\\\n 1\n . 1\\\n 1",
        # R
        "G <- matrix(c(1, 0, 1,\n 0, 1, 1), nrow = 2, byrow = TRUE)",
        "G <- matrix(c(1, 0, 0, 1, 1, 1), 2, 3)",
        "rbind(c(1, 0, 1), c(0, 1, 1))",
        "cbind(c(1, 0), c(0, 1), c(1, 1))",
        '2 x 3 sparse Matrix of class "dgCMatrix"\n          \n[1,] 1 . 1\n[2,] . 1 1',
        # Python
        'import numpy as np\n"""Checks."""\nH = np.array([[1, 0, 1],\n [0, 1, 1],\n], np.uint8)',
        "np.array([1, 0, 1,\n 0, 1, 1]).reshape(2, -1)",
        "[[np.int64(1), np.int64(0), np.int64(1)], [np.int64(0), np.int64(1), np.int64(1)]]",
        "In [2]: G\nOut[2]: \narray([[1, 0, 1],\n       [0, 1, 1]])",
        "GF([[1, 0, 1],\n    [0, 1, 1]], order=2)",
        "GF = galois.GF(2)\nG = GF([[1, 0, 1], [0, 1, 1]])",
        # alist, unpadded and with an empty column; MatrixMarket
        "3 2\n2 2\n1 1 2\n2 2\n1\n2\n1 2\n1 3\n2 3\n",
        "%%MatrixMarket matrix array real general\n2 3\n1.0e+00\n0\n0\n1\n1\n1",
        "%%MatrixMarket matrix coordinate pattern general\n% note\n2 3 4\n1 1\n2 2\n1 3\n2 3",
    ],
)
def test_typed_forms(read, text, q):
    assert read(text, q).tolist() == SMALL


# In GF(16) with x^4 = x + 1: x^4 = 3, x^5 = 6, x^10 = 7 and x^14 = 9. In GF(9), x^2 = x + 1.
@each(
    ("text", "q", "rows"),
    [
        ("[a^3 + 1       a]\n[      0 a^2 + a]", 16, [[9, 2], [0, 6]]),
        ("[z4^3 + 1 z4]", 16, [[9, 2]]),
        ("[ $.1^14 $.1]\n[ 1 $.1^4]", 16, [[9, 2], [1, 3]]),
        ("[ F.1^5 F.1^-1]", 16, [[6, 9]]),
        ("w^10,w\nw,0", 16, [[7, 2], [2, 0]]),
        ("w w w\n0 1 w^2", 4, [[2, 2, 2], [0, 1, 3]]),
        ("[[α^2 + 2α, 2α + 1], [2, 0]]", 9, [[1, 7], [2, 0]]),
        ("[2*a + 2 -a]", 9, [[8, 6]]),
        ("[[Z(4), Z(2)^0]]", 16, [[6, 1]]),
        ("z = Z(9)\n z^1   2 z^5\n   1   . z^2", 9, [[3, 2, 6], [1, 0, 4]]),
        ("z = Z( 2, 20); z2 = z^2, etc.\nz+z5 1", 2**20, [[34, 1]]),
        ("[ [ Z(2,20)+Z(2,20)^5 ] ]", 2**20, [[34]]),
        ("[1] 1 2 3\n[4] 4", 5, [[1, 2, 3, 4]]),
        ("0121\n1022", 3, [[0, 1, 2, 1], [1, 0, 2, 2]]),
        ("1121\n1022", 3, [[1, 1, 2, 1], [1, 0, 2, 2]]),
        ("100 01\n010 11", 2, [[1, 0, 0, 0, 1], [0, 1, 0, 1, 1]]),
        ("10\n11\n12", 16, [[10], [11], [12]]),
        ("a\na^2\n1", 4, [[2], [3], [1]]),
        ('"x"\n2\n1', 4, [[2], [1]]),
        ("Two words\n0 1 1\n1 0 1", 2, [[0, 1, 1], [1, 0, 1]]),
        (r"\left(\begin{array}{rr} 2 z_{2} + 1 & z_{2}^{2} \end{array}\right)", 9, [[7, 4]]),
        ("Matrix 1\n1\t1", 2, [[1, 1]]),
        ("10\n11", 16, [[10], [11]]),
        ("01 02\n03 04", 5, [[1, 2], [3, 4]]),
        ("# 2 x 3\n0 1 2\n1 1 1", 3, [[0, 1, 2], [1, 1, 1]]),
        ("3 2\n1 1\n1 0 1\n1 1\n1\n\n2\n1\n3\n", 2, [[1, 0, 0], [0, 0, 1]]),
        ("%%MatrixMarket matrix coordinate integer symmetric\n2 2 1\n2 1 2", 3, [[0, 2], [2, 0]]),
    ],
)
def test_elements_and_digits_in_a_given_field(read, text, q, rows):
    assert read(text, q).tolist() == rows


@each(
    ("text", "field", "rows"),
    [
        ("F.<c> = GF(2^4)\nG = matrix(F, [[c^4, c + 1, 1]])", sc.GF(16), [[3, 3, 1]]),
        ("matrix(GF(16, 'a', modulus=x^4 + x^3 + 1), [[a^4]])", sc.GF(16, 0x19), [[9]]),
        (
            "R.<x> = GF(2)[]\nF.<a> = GF(8, modulus=x^3+x^2+1)\nvector(F, [a^3])",
            sc.GF(8, 13),
            [[5]],
        ),
        ("F<w> := GF(2, 4);\nG := Matrix(F, 1, 2, [w^5, F.1]);", sc.GF(16), [[6, 2]]),
        ("[2, 1, 2] Linear Code over GF(2^2)\nGenerator matrix:\n[1 w^2]", sc.GF(4), [[1, 3]]),
        ("Matrix(GF(3), [[1, -1, 4]])", sc.GF(3), [[1, 2, 1]]),
        ("[[1, 2]] * Z(5)", sc.GF(5), [[2, 4]]),
        ("[[Z(4)], [Z(8)^0]]", sc.GF(64), [[int(sc.GF(64)(2) ** 21)], [1]]),
        ("G = gf([1 63], 6)", sc.GF(64, 67), [[1, 63]]),
        (
            "G = GF(2^3) array. Primitive polynomial = D^3+D^2+1 (13 decimal)\n\n"
            "Array elements = \n\n   1   7\n   2   0",
            sc.GF(8, 13),
            [[1, 7], [2, 0]],
        ),
        ("GF([[1, 255]], order=2^8)", sc.GF(256), [[1, 255]]),
    ],
)
def test_a_file_may_name_its_field(read, text, field, rows):
    found = read(text)
    assert (found.field, found.tolist()) == (field, rows)


@each("field", [sc.GF(2), sc.GF(256, 0x11B), sc.GF(81), sc.GF(2**128)])
def test_our_own_printed_forms(read, field):
    matrix = field.random((3, 40), seed=1)
    assert read(repr(matrix)).field == field
    assert same(read(repr(matrix)), matrix)
    assert same(read(str(matrix)), matrix)


@each("dtype", [int, float, bool, np.uint8])
@each("show", [str, repr, lambda array: json.dumps(array.tolist(), indent=1)])
def test_what_numpy_prints(read, show, dtype):
    wide = np.tile(G, 9)
    assert same(read(show(wide.astype(dtype))), wide)
    with pytest.raises(ValueError, match="left out in printing"):
        read((repr if show is repr else str)(np.tile(G, (9, 9)).astype(dtype)))


@each(
    "show",
    [
        lambda frame: frame.to_csv(),
        lambda frame: frame.to_csv(sep="\t"),
        lambda frame: frame.astype(float).to_csv(sep=";", decimal=","),
        lambda frame: frame.add_prefix("bit").to_csv(),
        lambda frame: frame.add_prefix("bit").to_csv(index=False),
        lambda frame: frame.set_axis([7, 3, 9, 4]).to_csv(),
        lambda frame: frame.to_csv(index_label="index"),
        lambda frame: frame.to_string(),
        lambda frame: frame.to_string(line_width=40, show_dimensions=True),
        lambda frame: frame.to_json(orient="values"),
        lambda frame: frame.to_json(orient="split"),
        lambda frame: frame.set_axis(
            [chr(97 + i // 9) + chr(97 + i % 9) for i in range(28)], axis=1
        ).to_string(),
    ],
)
def test_what_pandas_writes(read, show):
    assert same(read(show(pd.DataFrame(WIDE))), WIDE)


@each("dropped", [{"index": False}, {"header": False}])
def test_an_unmarked_index_is_left_out_only_if_it_cannot_be_data(read, dropped):
    text = pd.DataFrame(G).to_csv(**dropped)
    with pytest.warns(UserWarning, match="like an index, and is not in GF.2., so it is left out"):
        assert same(read(text, 2), G)
    for q in (8, None):
        with pytest.warns(UserWarning, match="like an index, but is read as data"):
            assert read(text, q).size > G.size


@each(
    ("name", "save"),
    [
        ("m.npz", lambda path: np.savez(path, G=G, q=2)),
        ("m.npz", lambda path: np.savez_compressed(path, G.astype(float))),
        *(
            (
                "m.npz",
                lambda path, kind=kind: sparse.save_npz(path, sparse.coo_array(G).asformat(kind)),
            )
            for kind in ("coo", "csr", "csc", "bsr", "dia")
        ),
        ("m.mat", lambda path: scipy.io.savemat(path, {"G": G, "note": "text", "n": 7})),
        ("m.mat", lambda path: scipy.io.savemat(path, {"G": sparse.csc_array(G * 1.0)})),
        ("m.mat", lambda path: scipy.io.savemat(path, {"G": sparse.csc_array(G)}, format="4")),
        ("m.mtx", lambda path: scipy.io.mmwrite(path, G)),
        ("m.mtx", lambda path: scipy.io.mmwrite(path, sparse.coo_array(G * 1.0))),
        ("m.txt.gz", lambda path: np.savetxt(path, G, header="checks")),
        ("m.gz", lambda path: path.write_bytes(gzip.compress((DATA / "hamming.mtx").read_bytes()))),
    ],
)
def test_what_numpy_and_scipy_save(tmp_path, name, save):
    save(tmp_path / name)
    assert same(sc.read_matrix(tmp_path / name), G)


@each(
    "text",
    [
        "G = [1 0 1; 0 1 1];\nH = [1 1 1];",
        "G =\n\n  1 0 1\n  0 1 1\n\nH =\n\n  1 1 1\n\nn =\n\n  3",
        "G:\n[1 0 1]\n[0 1 1]\nH:\n[1 1 1]",
        '{"G": [[1, 0, 1], [0, 1, 1]], "H": [[1, 1, 1]]}',
    ],
)
def test_one_of_several_matrices_is_chosen_by_name(read, text):
    assert read(text, name="G").tolist() == SMALL
    assert read(text, name="H").tolist() == [[1, 1, 1]]
    with pytest.raises(ValueError, match="several matrices: G, H; choose"):
        read(text)
    with pytest.raises(ValueError, match="no matrix is named 'K'; there is G, H"):
        read(text, name="K")
