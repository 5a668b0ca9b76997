"""read_code on files in each format, clean, untidy and wrong."""

import json
import warnings
import zipfile
from io import BytesIO
from pathlib import Path
from pprint import pformat

import numpy as np
import pytest
from oracle import PAPER
from sage.all import GF, QQ, QuadraticField, matrix
from scipy import sparse
from scipy.io import mmwrite

from sage_colon_codes import ColonCode, TooLargeError, code, options, read_code

F4, F9 = GF(4, "w"), GF(9, "w")
MAGMA = """[5, 2, 4] Linear Code over GF(2^2)
Generator matrix:
[  1   0   1
     w w^2]
[  0   1   1
   w^2   w]
"""
# The checks x1 + x2, x2 + x3 and, dependent on them, x1 + x3; x4 is free.
ALIST = "4 3\n2 2\n2 2 2 0\n2 2 2\n1 3\n1 2\n2 3\n0 0\n1 2\n2 3\n1 3\n"
MARKET = "%%MatrixMarket matrix coordinate integer general\n"
TERNARY = [[1, 0, -1, 1], [0, 1, 1, -1]]


@pytest.fixture
def read(tmp_path):
    def read(content, field=None, name="code.txt", **kwargs):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_code(tmp_path / name, field, **kwargs).generator_matrix()

    return read


CLEAN = [
    "1 0 -1 1\n0 1 1 -1\n",
    "1\t0\t2\t1\n0\t1\t1\t2",
    "1,0,2,1\n0, 1, 1, 2,\n,,,\n",
    "1;0;2;1\n0; 1; 1; 2\n",
    '"1","0","2","1"\n"0","1","1.0","2.0e+00"\n',
    "1021\n0112\n",
    "c1,c2,c3,c4\n1,0,2,1\n0,1,1,2\n",
    "1 0 2 1  # first\n0 1 1 2\n",
    "[ 1  0|-1  1]\n[-----+-----]\n[ 0  1| 1 -1]\n",
    "[[1, 0, 2, 1],\n [0, 1, 1, 2]]\n",
    "G = matrix(GF(3), [[1, 0, 2, 1], [0, 1, 1, 2]])\n",
    "G:={{1,0,-1,1},\n    {0,1,1,-1}};\n",
    "G = matrix {{1,0,-1,1}, {0,1,1,-1}}\n",
    "| 1 0 -1 1  |\n| 0 1 1  -1 |\n",
    "[ [ Z(3)^0, 0*Z(3), Z(3), Z(3)^0 ],\n  [ 0*Z(3), Z(3)^0,\n Z(3)^\n0, Z(3) ] ]\n",
    "[4, 2, 3] Linear Code over GF(3)\nGenerator matrix:\n[1 0 2 1]\n[0 1 1 2]\n",
    # From here on, as the programs themselves write it. GAP:
    " 1 . 2 1\n . 1 1 2\n",
    'C := GeneratorMatCode([[1, 0, 5, 1], [0, 1, 1, 2]] * One(GF(3)), "name", GF(3));;\n',
    "[ [ 2, 0, 1, 2 ], [ 0, 2, 2, 1 ] ] * Z(3)\n",
    "[ [ ZmodpZObj( 1, 3 ), 0, ZmodpZObj( 2, 3 ), 1 ], \n [ 0, 1, 1, 2 ] ]\n",
    # Macaulay2:
    "o2 = matrix {{1, 0, -1, 1}, {0, 1, 1, -1}}\n",
    "o7 = map(K^2,K^4,{{1, 0, -1, 1}, {0, 1, 1, -1}})\n",
    "o14 = {{1, 0, -1, 1}, {0, 1, 1, -1}}\n\no14 : List\n",
    "o6 = | 1 0 -1 1  |\n     | 0 1 1  -1 |\n\n             2       4\no6 : Matrix K  <--- K\n",
    "o4 = $\\left(\\!\\begin{array}{cccc}\n 1&0&-1&1\\\\\n 0&1&1&-1\n \\end{array}\\!\\right)$\n",
    # Octave:
    "G =\n\n   1   0  -1   1\n   0   1   1  -1\n\n",
    "int8([1 0 -1 1;0 1 1 -1])\n",
    "G = [1 0 ...\n -1 1 % first\n 0, 1, 1, -1];\n",
    "W =\n\n Columns 1 through 3:\n\n 1 0 -1\n 0 1 1\n\n Column 4:\n\n 1\n -1\n",
    "# name: G\n# type: matrix\n# rows: 2\n# columns: 4\n 1 0 -1 1\n 0 1 1 -1\n",
    # NumPy and pandas:
    "array([[ 1,  0, -1,  1],\n       [ 0,  1,  1, -1]], shape=(2, 4), dtype=int8)\n",
    "   0  1  2  3\n0  1  0 -1  1\n1  0  1  1 -1\n",
    "    c0  c1  c2  c3\n0  1  0 -1  1\n1  0  1  1 -1\n",
    '"","V1","V2","V3","V4"\n"first row",1,0,2,1\n"second, last",0,1,1,2\n',
    "\t1\t2\t3\t4\n0\t1\t0\t2\t1\n1\t0\t1\t1\t2\n",
    ",1,2,3,parity\n0,1,0,2,1\n1,0,1,1,2\n",
    # Magma and Sage, and sizes in either order:
    "G := Matrix(GF(3), 4, [1, 0, 2, 1, 0, 1, 1, 2]);\n",
    "G = matrix(GF(3), 2,\n [1, 0, 2, 1, 0, 1, 1, 2])\n",
    "(1, 0, 2, 1)\n(0, 1, 1, 2)\n",
    "4 2\n1021\n0112\n",
]


@pytest.mark.parametrize("text", CLEAN)
def test_formats_as_people_save_them(read, text):
    untidy = [
        text,
        text.encode("utf-8-sig"),
        text.encode("utf-16"),
        text.encode("utf-16-be"),
        text.replace("\n", "\r\n"),
        text.replace("\n", "\r"),
        "\n" + text.replace("\n", "\n  \n"),
        "The [4,2] tetracode\n" + text,
        ("Matrice génératrice\n" + text).encode("cp1252"),
        text.replace("-1", "\u22121").replace(" ", "\u00a0"),
    ]
    for content in untidy:
        assert read(content, GF(3)) == matrix(GF(3), TERNARY), content


@pytest.mark.parametrize("K", [QQ, GF(257), GF(27, "z3"), GF(4, "alpha"), QuadraticField(5, "r")])
def test_sages_own_print_out(read, K):
    a = K.gen()
    G = matrix(K, [[a**2 - a - 1, 0, -a / 17, 1], [-1, a + 1, a**5, K(-3) / 19]])
    assert read(str(G), K) == G


def test_a_stated_field_is_used(read):
    w = F4.gen()
    assert read(MAGMA) == matrix(F4, [[1, 0, 1, w, w**2], [0, 1, 1, w**2, w]])
    assert read("over GF(7)\n1 6").base_ring() is GF(7)
    assert read("A code over QQ\n1/2 -3") == matrix(QQ, [[QQ(1) / 2, -3]])


def test_gap_entries_from_subfields(read):
    # GAP defines Z(p^d) as Z(p^m)^((p^m - 1) / (p^d - 1)), and Z(5) as 2.
    b = GF(16, "w").gen()
    assert read("[[Z(2)^0, Z(2^2), Z(2^4)^3, Z(2,4)^2+Z(2)^0]]").list() == [1, b**5, b**3, b**2 + 1]
    assert read("[[Z(5), Z(5)^3]]").list() == [GF(5)(2), GF(5)(3)]
    assert read("[[Z(5), Z(5)^3]]", GF(25, "c")) == matrix(GF(25, "c"), [[2, 3]])


@pytest.mark.parametrize(
    "text", ["[[Z(9), Z(3^2)^2, Z(3)]]", "[3, 1] Linear Code over GF(3^2)\n[w w^2 2]"]
)
@pytest.mark.parametrize("name", ["i", "w"])
def test_conway_roots_in_a_field_with_another_modulus(read, text, name):
    K = GF(9, name, modulus=[1, 0, 1])
    root, square, two = read(text, K).list()
    assert root**2 + 2 * root + 2 == 0  # the Conway polynomial of GF(9)
    assert (square, two) == (root**2, 2)


@pytest.mark.parametrize("name", ["code.alist", "code.txt"])
def test_alist_is_a_check_matrix(read, name):
    for text in (ALIST, ALIST.replace("0 0\n", "\n"), "Small example\n" + ALIST):
        assert read(text, name=name) == matrix(GF(2), [[1, 1, 1, 0], [0, 0, 0, 1]])


#: The order of the field, and [n, k, d].
INPUTS = {
    "field_with_degree.txt": (8, 3, 2, 2),
    "gap_backslash.txt": (3, 11, 6, 5),
    "m2_gf4_name.txt": (4, 6, 3, 4),
    "m2_gf8_net.txt": (8, 5, 2, 4),
    "m2_wrapped_74.txt": (2, 74, 2, 37),
    "pandas_columns_from_1.csv": (2, 4, 2, 2),
    **dict.fromkeys(
        "scipy_mmwrite.mtx scipy_unsigned.mtx scipy_floats.mtx numpy.npy scipy.npz".split(),
        (11, 6, 2, 5),
    ),
    **dict.fromkeys(
        "gap_scalar_prefix.txt gap_scalar_suffix.txt matlab_rows.txt".split(), (2, 6, 3, 3)
    ),
    **dict.fromkeys(
        "m2_external.txt m2_printed.txt pandas_default.csv pandas_named_index.csv".split(),
        (7, 6, 2, 5),
    ),
    **dict.fromkeys(
        """gap_display.txt gap_return.txt magma_LinearCode.txt magma_flat.txt matlab_semicolons.txt
        numpy_repr.txt numpy_str_float.txt rows_first.alist sage_latex.txt
        size_header.txt""".split(),
        (2, 7, 4, 3),
    ),
}
FOLDER = Path(__file__).with_name("inputs")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", INPUTS)
def test_files_of_other_programs(name):
    q, *parameters = INPUTS[name]
    C = read_code(FOLDER / name, GF(q, "a"))
    assert [C.length(), C.dimension(), C.minimum_distance()] == parameters


def test_fields_that_those_files_state_or_lack():
    for name in ("field_with_degree.txt", "m2_external.txt", "m2_printed.txt", "magma_flat.txt"):
        assert read_code(FOLDER / name).base_ring().order() == INPUTS[name][0]
    with pytest.raises(ValueError, match=r'give field=GF\(4, "a"\)'):
        read_code(FOLDER / "m2_gf4_name.txt", GF(4))


@pytest.mark.parametrize("name", ["G_then_H.txt", "two_matrices_magma_set.txt"])
def test_files_with_two_matrices(name):
    with pytest.raises(ValueError, match=r"2 matrices, on lines 2, [57]"):
        read_code(FOLDER / name, GF(2))


def test_files_with_two_readings(read):
    counted = "0,1,2\n1,1,1\n2,1,3\n"
    with pytest.warns(UserWarning, match="header=True") as caught:
        assert read_code(FOLDER / "pandas_index_false.csv", GF(7)).dimension() == 3
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match="index=True"):
        assert read(counted, QQ, header=False).dimensions() == (3, 3)
    with pytest.warns(UserWarning, match="rows_first=True"):
        assert read("2 3\n2 2\n2 2\n2 2 0\n1 2\n1 2\n1 2\n1 2\n0\n").ncols() == 2
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert read(counted, QQ, header=True, index=True) == matrix([[1, 1], [1, 3]])
        assert read(counted, QQ, header=False, index=False).list() == [0, 1, 2, 1, 1, 1, 2, 1, 3]
        assert read("a,b\n1,2\n3,4\n", QQ, header=True) == matrix([[1, 2], [3, 4]])
        assert read(ALIST, rows_first=True) == matrix(GF(2), [[1, 1, 1]])


def test_matrix_market_over_extension_fields(read):
    def values(field_line, *entries, field=None):
        rows = [f"1 {j} {x}\n" for j, x in enumerate(entries, 1)]
        return read(
            f"{MARKET}% Field: {field_line}\n1 {len(rows)} {len(rows)}\n{''.join(rows)}", field
        ).list()

    w = F9.gen()
    assert values("GF(7)", 9, -1) == [2, 6]
    assert values("GF(3^2)", 0, -1, 3) == [1, 0, w**3]
    assert values("GF(9) Format: VectorInt", 5, -1, 3) == [w + 2, 2, w]
    assert values("GF(9) Format: AdditiveInt", 5, 1) == [2, 1]
    root, square = values("GF(3^2) PrimitiveP(x): x^2+x-1", 1, 2)
    assert (root**2 + root - 1, square) == (0, root**2)


def test_gaps_display_and_macaulay2s_powers(read):
    w = F9.gen()
    assert read("z = Z(9)\n z^1   2   .\n z^7   1 z^2\n").list() == [w, 2, 0, w**7, 1, w**2]
    assert read("K = GF(9, Variable=>a)\n| 1 -a2+1 2a |\n").list() == [1, 1 - w**2, 2 * w]


def test_parity_checks(read):
    checks = "1 1 0 1 0 0\n1 0 1 0 1 0\n0 1 1 0 0 1\n"
    assert ColonCode(read(checks, GF(2), parity_check=True)) == ColonCode(PAPER, GF(2))


@pytest.mark.parametrize(
    ("text", "field", "message"),
    [
        ("1 0 1\n\n0 1\n", GF(2), "line 3: the row has 2 entries"),
        ("101\n01\n", GF(2), "line 2: the row has 2 entries"),
        ("1 0 1\n0 1 1\n", None, "does not state its field"),
        ("", GF(2), "no matrix"),
        ("1 O 1\n0 1 1\n", GF(2), "line 1: 'O'"),
        ("l 0 1\n0 1 1\n", GF(2), "line 1: 'l'"),
        ("1 one 1\n0 1 1\n", GF(2), "line 1: this may be a title or a damaged row"),
        ("NaN,0,1/2\n0,1,1\n", QQ, "line 1: this may be a title"),
        ("#DIV/0!,0,1\n0,1,1\n", QQ, "line 1: '#DIV/0!'"),
        ("1.23457E+11 1\n", QQ, "line 1: '1.23457E"),
        ("1 0 1\nsecond 1 1\n", GF(2), "line 2"),
        ("1,,1\n0,1,1\n", GF(2), "line 1: an entry is empty"),
        ("1010 1100\n0110 0011\n", GF(2), "line 1: '1010' is out of range"),
        ("1 2 3\n", F4, "line 1: the integer 2 is ambiguous"),
        ("110\n101\n", GF(11), "line 1: unspaced digits are ambiguous"),
        ("1,5;2\n", QQ, "line 1: semicolons are mixed"),
        ("1.5 2\n", QQ, "line 1: '1.5'"),
        ("1.000 2\n", QQ, "line 1: '1.000'"),
        ("1 - 2\n", QQ, "line 1: '-'"),
        ("1/0 2\n", QQ, "line 1: '1/0' divides by zero"),
        ("[[1, 0],\n [0, 1]", QQ, r"line 1: '\[' is never closed"),
        ("[1 0]\n0 1\n", QQ, "line 2: '0 1' stands outside"),
        ("[1 0]\n[0 1}\n", QQ, "line 2: '}' closes nothing"),
        ("[[1, 0],\n[__import__('os').getpid(), 1]]", QQ, "line 2"),
        ("[[Z(2), Z(3)]]", None, "line 1: the file is over GF"),
        ("[[Z(4)]]", GF(8, "c"), r"line 1: the file is over GF\(4\)"),
        ("[[Z(6)]]", None, "line 1: no field has"),
        (MAGMA, F9, r"line 1: the file is over GF\(4\)"),
        (MAGMA.replace("[5, 2", "[5, 3"), None, "line 1: the header does not fit"),
        (ALIST.replace("2 3\n1 3\n", "2 3\n1 4\n"), None, "line 11: this row's list disagrees"),
        (ALIST[:-4], None, "an index is missing"),
        ("0 0\n0 0\n", QQ, "zero code"),
        ("[1 0 1]\n[0 1 1]\n\n[1 1]\n[1 0]\n", QQ, "2 matrices, on lines 1, 4"),
        ("G\n1 0 1\n0 1 1\nH\n1 1 1\nK\n1 0 0\n", QQ, "3 matrices, on lines 2, 5, 7"),
        ("# G\n1 0 1\n0 1 1\n# H\n1 1 1\n1 0 0\n", QQ, "2 matrices, on lines 2, 5"),
        ("G = [1 0 1; 0 1 1]; H = [1 1 1];\n", QQ, "2 matrices, on lines 1, 1"),
        ("[1 0 1; 0 1 1]\n[1 1 1; 0 0 1]\n", QQ, "line [12]"),
        ("[1 0 1\n0 1 1]\n[1 1 1\n0 0 1]\n", QQ, "2 matrices, on lines 1, 3"),
        ("[[[1, 0], [0, 1]],\n [[1, 1], [0, 1]]]", QQ, "2 matrices, on lines 1, 2"),
        (
            "H = dual([[1, 0], [0, 1]])\n[[1, 1], [0, 1]]",
            QQ,
            "line 1: a matrix stands in a command",
        ),
        ("G = [1 0 1; 0 1 1]'\n", QQ, 'line 1: "\'" stands outside'),
        ("array([[1, 0], [0, 1]]).T", QQ, "line 1: '.T' stands outside"),
        ("G = [1 0 1\n 0 1]", QQ, "line 2: the row has 2 entries"),
        ("[[1 1 ... 1]\n [1 0 ... 1]]", QQ, "line 1: entries are left out"),
        ("3 7\n1 0 1\n0 1 1\n", GF(2), "line 1: the sizes do not fit"),
        ("Matrix(GF(2), 2, 3, [1, 0, 1, 0, 1, 1, 1, 1, 1])", None, "line 1: the header does not"),
        ("Matrix(GF(2), 3, [1, 0, 1, 0, 1, 1])", None, "line 1: give both"),
        ("map((ZZ/7)^3,(ZZ/7)^2,{{1, 0}, {0, 1}})", None, "line 1: the header does not fit"),
        ("| 1 0 |\n   ZZ 1  ZZ 2\no1 : Matrix (--) <--- (--)\n 7 7\n", GF(5), r"over GF\(7\)"),
        ("# rows: 3\n1 0 1\n0 1 1\n", QQ, "line 1: the header does not fit"),
        (",c0,c1,c2\n0,1,0,\n1,0,1,\n", QQ, "line 1: the header does not fit"),
        ("c0,c1,c2\n1,0,\n5,1,\n", QQ, "line 1: the header names 3 columns"),
        ("over ZZ/4\n1 0 1\n", None, "line 1: the integers modulo 4"),
        ("[ <an immutable GF2 vector of length 3> ]", GF(2), "line 1: this is GAP's summary"),
        ("<Compressed Sparse Row sparse matrix>\n  (0, 0)\t1\n", GF(2), "sparse print-out"),
        ("|    |   0 |\n|---:|----:|\n|  0 |   1 |\n", GF(2), "Markdown"),
        (b"\x93NUMPY\x01\x00", GF(2), "EOF"),
        ("2 1 4\n1 2\n1 1\n2\n1 3\n1 2\n1 3 2 2\n", None, "line 1: this is a non-binary alist"),
        (MARKET.replace("integer", "complex") + "1 2 1\n1 1 1 0\n", GF(2), "line 1: a complex"),
        ("# n\n20\n# seed\n0\n# w\n5\n# H^transpose\n0110\n", GF(2), "decodingchallenge"),
        ("# n\n4\n# seed\n0\n# H^transpose\n01\n11\n", GF(2), "decodingchallenge"),
        ("4 2 64\n1 1 1 1\n2 2\n1 20 2 7\n3 1 4 33\n", GF(64, "a"), "non-binary LDPC list"),
        ("4 2\n16\n1 1 1 1\n2 2\n1 2 2 7\n3 1 4 3\n", GF(2), "non-binary LDPC list"),
        ('{\n  "n": 20,\n  "G": [[1, 0], [0, 1]]\n}\n', GF(2), "JSON record"),
        ('[{"n": 20, "k": 10}]', GF(2), "JSON record"),
        ("20 - 3 0\n- 7 0 0\n", GF(2), "base matrix"),
        ("2 4 27\n20 -1 3 0\n-1 7 0 0\n", GF(2), "base matrix"),
        ("1 2 4 8 16\n5 10 20 9 18\n", GF(2), "base matrix"),
        (MARKET + "1 2 2\n1 1 1\n", GF(2), "line 2: the sizes do not fit"),
        (MARKET + "1 2 2\n1 1 1\n1 1 1\n", GF(2), "line 4: the place is repeated"),
        (MARKET + "1 2 1\n1 3 1\n", GF(2), "line 3: the place is repeated or out of range"),
        (MARKET + "1 2 1\n1 1 1\n", None, "does not state its field"),
        ((MARKET + "1 2 1\n1 1 1\n") * 2, GF(2), "2 matrices, on lines 1, 4"),
        (MARKET + "% Field: GF(4) PrimitiveP(x): x^2+1\n1 1 1\n1 1 1\n", None, "line 2: the mod"),
    ],
)
def test_a_wrong_file_gets_its_line_and_cause(read, text, field, message):
    with pytest.raises(ValueError, match=message):
        read(text, field)


def test_large_files_are_refused(read, tmp_path):
    with (tmp_path / "huge.txt").open("wb") as file:
        file.truncate(10**9)
    with pytest.raises(TooLargeError, match="max_entries"):
        read_code(tmp_path / "huge.txt", GF(2))
    with options(max_entries=500), pytest.raises(TooLargeError):
        read("1" * 100, GF(2), parity_check=True)
    for sizes in ("9999999999 9999999999 0", "0 999999999999999 0"):
        with pytest.raises(TooLargeError, match="max_entries"):
            read(MARKET + sizes, GF(2))


@pytest.mark.parametrize(
    ("name", "size", "cause"),
    [
        ("numpy_wrapped_vector.txt", (74, 1), "line 1: .* wrapped"),
        ("base_matrix.txt", (5, 2), "line 1: .* base matrix"),
        ("commented_groups.txt", (6, 4), "line 5: .* a second"),
        ("commented_last_row.txt", (4, 3), "line 5: .* a second"),
    ],
)
def test_a_guess_is_a_warning(name, size, cause):
    with pytest.warns(UserWarning, match=cause) as caught:
        C = read_code(FOLDER / name, GF(2))
    assert (C.length(), C.dimension()) == size
    assert [warning.filename for warning in caught] == [__file__]


def test_more_guesses(read):
    for text, cause in (
        ("0,1,2,3\n1,0,2,1\n0,1,1,2\n", "header=True"),
        ("0,1,0,2,1\n1,0,1,1,2\n2,0,0,0,0\n3,0,0,0,0\n", "index=True"),
        ("[1 0 2 1]\n[2 0 1 2]\n\n[0 1 1 2]\n[0 0 0 0]\n", "a second"),
    ):
        with pytest.warns(UserWarning, match=cause):
            assert read(text, GF(3)) == matrix(GF(3), TERNARY)
    with pytest.warns(UserWarning, match="header=True"):
        assert read("0,1,2,3\n1,w,0,1\n", F4) == matrix([[1, F4.gen(), 0, 1]])
    for n in (38, 60, 74, 111):
        with pytest.warns(UserWarning, match="wrapped"):
            assert read(str(np.ones(n, int)), GF(2)).dimensions() == (1, n)


@pytest.mark.parametrize(
    ("name", "q", "cause"),
    [
        ("matlab_wide_ragged.txt", 2, "line 3: the row has 39 entries"),
        (
            "gf4_integer_labels.txt",
            4,
            r"2 is ambiguous.*digits\(2\)\) for x in labels.*header=True",
        ),
        ("base_matrix_shifts.txt", 2, "base matrix"),
    ],
)
def test_files_that_are_refused(name, q, cause):
    with pytest.raises(ValueError, match=cause):
        read_code(FOLDER / name, GF(q, "a"))


def saved(write, *arguments, **keywords):
    write(file := BytesIO(), *arguments, **keywords)
    return file.getvalue()


@pytest.mark.parametrize("kind", [np.uint8, np.int64, np.float32, float])
def test_what_numpy_and_scipy_write(read, kind):
    G = np.array([[1, 0, 120, 10, 0, 0], [0, 1, 100, 7, 0, 0]], kind)
    formats = sparse.csr_matrix, sparse.csc_matrix, sparse.coo_matrix, sparse.dia_matrix
    files = [
        saved(np.save, G),
        saved(np.save, np.asfortranarray(G)),
        saved(np.savez_compressed, G=G),
    ]
    files += [saved(sparse.save_npz, form(G)) for form in formats]
    files += [saved(mmwrite, G), saved(mmwrite, sparse.coo_matrix(G))]
    for content in files:
        assert read(content, GF(127)) == matrix(GF(127), G.astype(int).tolist())
        with pytest.raises(ValueError, match="out of range"):
            read(content, GF(101))
    assert read(saved(np.save, G[0] > 0), GF(2)).list() == [1, 0, 1, 1, 0, 0]


def test_binary_files_are_data_and_keep_to_the_limits(read):
    small = saved(np.save, np.eye(2, dtype=int))
    broken = sparse.csr_matrix(np.eye(2))
    broken.indices[0] = 99
    with zipfile.ZipFile(other := BytesIO(), "w") as archive:
        archive.writestr("sheet.xml", "1")
    for content, cause in (
        (saved(np.save, np.array([[1, None]])), "never opened"),
        (saved(np.savez, np.array([[1, None]])), "never opened"),
        (saved(np.savez, G=np.eye(2), H=np.eye(2)), "2 arrays, G, H"),
        (saved(np.save, np.zeros((2, 2, 2))), "no real matrix"),
        (saved(np.save, np.array([[0.5]])), "'0.5' is not an integer"),
        (small.replace(b"(2, 2), }      ", b"(99999, 9999),}"), "cut short"),
        (saved(np.savez, np.eye(2))[:-30], "damaged"),
        (saved(sparse.save_npz, broken), "must be <"),
        (other.getvalue(), "zip archive"),
    ):
        with pytest.raises(ValueError, match=cause):
            read(content, GF(2))
    wide = sparse.coo_matrix(([1], ([0], [0])), (10**6, 10**6))
    for content in (
        saved(np.savez_compressed, np.zeros((2000, 2000))),
        saved(sparse.save_npz, wide),
    ):
        with pytest.raises(TooLargeError, match="max_entries"):
            read(content, GF(2))


@pytest.mark.filterwarnings("error")
def test_the_limit_is_on_bytes_and_not_on_lines(read):
    rows = np.random.default_rng(0).integers(2, size=(30, 2000))
    lists = [rows.astype(kind).tolist() for kind in (int, float, bool)]
    contents = [pformat(lists[0]), saved(mmwrite, rows), *(json.dumps(x, indent=1) for x in lists)]
    with options(max_entries=10**6):
        for content in contents:
            assert read(content, GF(2)) == matrix(GF(2), lists[0])
        assert read("1 0 1\n" * 10**5 + "0 1 1\n", GF(2)).list() == [1, 0, 1, 0, 1, 1]
    assert read(MARKET + "4400 4400 1\n7 9 5\n", QQ) == matrix(QQ, 1, 4400, {(0, 8): 5})


def test_sizes_are_refused_before_any_work(read, monkeypatch):
    with pytest.raises(TooLargeError, match="max_entries"):
        read(MARKET + "1 300000000 1\n1 1 1\n", GF(2))

    class Checks:
        """Those of a [6000, 5400] code, whose rank must not be asked for."""

        def __getattr__(self, name):
            return {"ncols": lambda: 6000, "nrows": lambda: 600, "base_ring": lambda: F9}[name]

    monkeypatch.setattr(code, "as_matrix", lambda *_: Checks())
    with pytest.raises(TooLargeError, match="the generator matrix"):
        ColonCode.from_parity_check([])


@pytest.mark.parametrize(
    ("name", "q", "cause"),
    [
        ("words_before_row.txt", 2, "line 1: this may be a title or a damaged row"),
        ("words_after_row.txt", 2, "line 1: this may be a title or a damaged row"),
        ("missing_values.csv", 2, "line 1: this may be a title or a damaged row"),
        ("two_arrays.npy", 2, "two matrices"),
        ("octave_sparse.txt", 5, "line 1: this is a sparse matrix of Octave"),
        ("row_labels.csv", 2, "line 1: the rows begin with labels such as 'row1'; say index=True"),
        ("nan.npy", 2, "not a number"),
        ("duplicates.npz", 257, "'300' is out of range"),
        ("duplicates.mtx", 257, "line 5: .* '300' is out of range"),
    ],
)
def test_files_of_which_a_part_would_be_lost(name, q, cause):
    with pytest.raises(ValueError, match=cause):
        read_code(FOLDER / name, GF(q))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("name", "q", "keywords", "rows"),
    [
        ("duplicates.npz", 307, {}, [[1, 300, 0]]),
        ("duplicates.mtx", 307, {}, [[1, 300, 0]]),
        ("uint64.npy", 2, {}, [[1, 0, 1], [0, 1, 1]]),
        ("row_labels.csv", 2, {"index": True}, [[1, 0, 1], [0, 1, 1]]),
        ("magma_typed_rows.txt", 2, {}, [[1, 1, 0, 0], [0, 0, 1, 1]]),
        ("no_checks.npz", 2, {"parity_check": True}, np.eye(5, dtype=int).tolist()),
    ],
)
def test_files_that_are_read_whole(name, q, keywords, rows):
    assert read_code(FOLDER / name, GF(q), **keywords).generator_matrix() == matrix(GF(q), rows)


@pytest.mark.parametrize(
    "first",
    [
        "Parity check matrix H = {row}",
        "{row} is the first row of the matrix",
        "the first row of this matrix is {digits}",
        "the first row of this matrix is [{row}]",
        "2 x 4 dense matrix over Finite Field of size 3: {row}",
        "[4, 2] Linear Code over GF(3) {row}",
        "rows one 1 and 0 then 2 also 1",
        "NA,NA,NA,NA",
        "null,null,2,1",
        "abc,def,ghi,1",
        ",0,1,2",
    ],
)
@pytest.mark.parametrize("body", ["0 1 1 2\n0 0 1 1", "0,1,1,2\n0,0,1,1", "[0 1 1 2]\n[0 0 1 1]"])
def test_no_line_with_a_row_is_dropped_in_silence(read, first, body):
    with warnings.catch_warnings(), pytest.raises((ValueError, UserWarning), match="line"):
        warnings.simplefilter("error")
        read(first.format(row="1 0 2 1", digits="1021") + "\n" + body, GF(3))


def test_a_binary_file_is_accounted_for(read):
    one, archive = saved(np.save, np.eye(2)), saved(np.savez, np.eye(2))
    extra = dict(np.load(BytesIO(saved(sparse.save_npz, sparse.eye(2).tocsr()))), H=np.eye(2))
    for content, cause in (
        (one + b"1 0", "3 bytes after the array"),
        (archive + archive, "two archives"),
        (saved(np.savez, **extra), "arrays, .*H"),
    ):
        with pytest.raises(ValueError, match=cause):
            read(content, GF(2))


def test_a_base_matrix_gets_its_warning_in_every_format(read):
    base = np.load(FOLDER / "base_matrix.npy")
    files = [saved(np.save, base), saved(sparse.save_npz, sparse.coo_matrix(base))]
    for content in [*files, saved(mmwrite, base * 1.0), saved(mmwrite, sparse.coo_matrix(base))]:
        with pytest.warns(UserWarning, match="base matrix"):
            assert read(content, GF(2)) == matrix(GF(2), base.tolist())


def test_repeated_places_of_a_sparse_matrix_add_up():
    rows = sparse.coo_matrix((np.uint8([1, 200, 100]), ([0, 0, 0], [0, 1, 1])), (1, 3))
    C = ColonCode(rows, GF(307))
    assert C.generator_matrix().list() == [1, 300, 0] == C.colon_decode(rows, 0).list()


def test_a_column_of_words_is_named_as_the_cause(read):
    with pytest.raises(ValueError, match="no matrix; line 2 is no row, since 'second' is no entry"):
        read("1,0,1,first\n0,1,1,second\n", GF(2))
