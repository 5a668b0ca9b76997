"""No file is misread: moduli, separators, headers, and the commands of a script."""

from pathlib import Path

import pytest
from sage.all import GF, QQ, QuadraticField, matrix

from sage_colon_codes import read_code

pytestmark = pytest.mark.filterwarnings("error")

FOLDER = Path(__file__).with_name("inputs")
OTHER_MODULUS = [1, 0, 1, 1]
ROWS = "G = matrix(F, [[1, 0, 1, w], [0, 1, w^2, w^2+1]])\n"
TERNARY = matrix(GF(3), [[1, 0, 2, 1], [0, 1, 1, 2]])


@pytest.fixture
def read(tmp_path):
    def read(text, field=None, **keywords):
        (tmp_path / "code.txt").write_text(text, encoding="utf-8")
        return read_code(tmp_path / "code.txt", field, **keywords)

    return read


FIELDS_OF_ORDER_8 = [None, GF(8, "w"), GF(8, "a"), *(GF(8, x, OTHER_MODULUS) for x in "wa")]


@pytest.mark.parametrize("field", FIELDS_OF_ORDER_8, ids=range(5))
@pytest.mark.parametrize(
    "head",
    [
        "F.<w> = GF(8, modulus=x^3+x^2+1)",
        "F.<w> = GF(2^3, modulus = x**3 + x**2 + 1)",
        "sage: F = GF(8, name='w', modulus=[1, 0, 1, 1])",
        "F = FiniteField(8, 'w', x^3 + x^2 + 1)",
        "F = GF(8, 'w', [1, 0, 1, 1])",
        "R.<t> = GF(2)[]\nf = t^3 + t^2 + 1\nF.<w> = GF(8, modulus=f)",
        "# over GF(8), modulus: x^3 + x^2 + 1",
    ],
)
def test_a_stated_modulus_is_used(read, head, field):
    C = read(f"{head}\n{ROWS}", field)
    w = C.generator_matrix()[0, 3]
    assert w**3 + w**2 + 1 == 0 and C.minimum_distance() == 2
    assert field is None or C.base_ring() is field


@pytest.mark.parametrize("field", FIELDS_OF_ORDER_8, ids=range(5))
@pytest.mark.parametrize(
    "head", ["F.<w> = GF(8)", "F<w> := GF(8);", "F = GF(8, 'w', modulus='conway')"]
)
def test_a_declared_field_has_conways_modulus(read, head, field):
    assert read(f"{head}\n{ROWS}", field).minimum_distance() == 3


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("F.<w> = GF(8, modulus=f)\n" + ROWS, "line 1: the modulus 'f' is not written"),
        ("F.<w> = GF(8, modulus='random')\n" + ROWS, "line 1: the modulus 'random'"),
        ("F.<w> = GF(8, modulus=x^3+1)\n" + ROWS, "line 1: .* irreducible polynomial of degree 3"),
        ("F.<w> = GF(8, modulus=exit())\n" + ROWS, "line 1: the modulus"),
        ("# modulus: x^3+x+1\nF.<w> = GF(8, modulus=x^3+x^2+1)\n" + ROWS, "line 2: .* differs"),
        ("# where w^3 = w^2 + 1\n" + ROWS, "line 1: .* may define the generator"),
        (ROWS + "# primitive polynomial x^3+x^2+1\n", "line 2: .* may define the generator"),
        ("R.<x> = GF(2)[]\nF.<w> = R.quotient(x^3 + x^2 + 1)\n" + ROWS, "line 2: .* may define"),
        ("# w\u00b3 = w\u00b2 + 1\n" + ROWS, "line 1: .* may define the generator"),
        ("F.<w> = GF(8, modulus=x^3+x^2+1); " + ROWS, "line 1: a matrix stands in a command"),
    ],
)
def test_a_modulus_that_is_not_used_refuses_the_file(read, text, cause):
    with pytest.raises(ValueError, match=cause):
        read(text, GF(8, "w"))


@pytest.mark.parametrize(
    "head",
    [
        "F<w> := ext<GF(2) | x^3+x^2+1>;",
        "K := GF(2);\nP<x> := PolynomialRing(K);\nF<w> := ext<K | x^3 + x^2 + 1>;",
        "F.<w> = GF(2).extension(x^3+x^2+1)",
        "K = GF(2)\nF.<w> = GF(8, modulus=x^3+x^2+1)",
    ],
)
def test_the_modulus_of_an_extension_is_used(read, head):
    assert read(f"{head}\n{ROWS}", GF(8, "a")).minimum_distance() == 2


def test_other_polynomials_are_no_obstacle(read):
    for comment in ("w^3 = w + 1", "x^3+x+1", "the factors of x^7 - 1", "g = x^4 + x + 1"):
        assert read(f"# {comment}\n{ROWS}", GF(8, "w")).minimum_distance() == 3
    text = "K.<r> = NumberField(x^2 - 2)\n[[1, r]]"
    assert read(text, QuadraticField(2, "r")).length() == 2
    with pytest.raises(ValueError, match=r"line 1: .* may define the generator"):
        read(text, QuadraticField(3, "r"))


@pytest.mark.parametrize(
    ("name", "q", "rows"),
    [
        ("r_write_table.txt", 5, [[1, 0, 0, 1], [0, 1, 0, 1], [0, 0, 1, 1]]),
        ("pandas_print_two_rows.txt", 2, [[1, 0, 1, 1], [0, 1, 0, 1]]),
        ("comment_names_field.txt", 2, [[0] * i + [1, 1, 0, 1] + [0] * (3 - i) for i in range(4)]),
        ("exponent_three_digits.txt", 2, [[1, 0, 1], [0, 1, 1]]),
        ("exponent_three_digits.mtx", 2, [[1, 1]]),
        ("pattern_duplicate.mtx", 3, [[1, 2]]),
    ],
)
def test_files_that_have_one_reading(name, q, rows):
    assert read_code(FOLDER / name, GF(q)).generator_matrix() == matrix(GF(q), rows)


@pytest.mark.parametrize(
    ("name", "field", "cause"),
    [
        ("tabs_empty_cells.txt", GF(2), "line 1: an entry is empty$"),
        ("decimal_comma_tabs.txt", GF(2), "line 1: commas are mixed with other separators"),
        ("decimal_comma_quoted.csv", GF(2), "line 1: '1,0' has two readings"),
        ("thousands_quoted.csv", QQ, "line 1: '1,200' has two readings"),
        ("comment_names_field.txt", None, "does not state its field"),
        ("quaternary_values.alist", GF(2), "line 1: .* non-binary alist"),
        ("coordinate_list.txt", GF(2), "line 1: 'nc:' is not understood$"),
        ("index_lists.txt", GF(2), "line 1: '2' is out of range for Finite Field of size 2$"),
    ],
)
def test_files_that_are_refused_with_a_true_cause(name, field, cause):
    with pytest.raises(ValueError, match=cause):
        read_code(FOLDER / name, field)


def test_labels_that_count_from_1(read):
    with pytest.warns(UserWarning, match="line 1: the first row counts 1, 2, 3.*header=True"):
        assert read_code(FOLDER / "header_from_1.csv", GF(5)).dimension() == 3
    assert read_code(FOLDER / "header_from_1.csv", GF(5), header=True).dimension() == 2
    with pytest.warns(UserWarning, match="first column counts 1, 2, 3, ... and is dropped"):
        assert read("1 1 0\n2 0 1\n3 1 1\n", GF(2)).length() == 2


def test_a_title_is_not_taken_for_a_header(read):
    text = "The binary code\n0 1 0 1\n1 0 1 1\n"
    with pytest.warns(UserWarning, match="line 1: .* may be a header over an index"):
        assert read(text, GF(2)).length() == 4
    assert [read(text, GF(2), index=index).length() for index in (False, True)] == [4, 3]
    assert read("one\ttwo\tsix\n1\t1\t0\t1\n2\t0\t1\t1\n", GF(2)).length() == 3
    assert read("   b  c  d\n4  1  0  1\n7  0  1  1\n", GF(11)).length() == 3


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("\t1\t1\n1\t1\t\n", "line 2: an entry is empty"),
        ("a,b,c,d\n1,0,5,\n0,1,7,\n", "line 1: the header names 4 columns, but the rows have 3"),
        ("\x1b[1m%%MatrixMarket matrix coordinate integer general\n2 2 1\n1 1 1\n", "line 1"),
        ("1,0 0,0\n0,0 1,0\n", "line 1: commas are mixed"),
        ("1 200\t3\n2 500\t4\n", "line 1: blanks are mixed with tabs"),
        ('[["1,0", "2,5"]]', "line 1: '1,0' has two readings"),
    ],
)
def test_a_file_has_one_separator(read, text, cause):
    with pytest.raises(ValueError, match=cause):
        read(text, QQ)


@pytest.mark.parametrize(
    "text",
    [
        "\t1\t0\t2\t1\t\n\t0\t1\t1\t2\n",
        "1,\t0,\t2,\t1\n0 , 1 , 1 , 2\n",
        "1 0\t2 1\n0 1\t1 2\t\t# a row\n",
        "1,0 | 2,1\n0,1 | 1,2\n",
        '"1,0,2,1"\n"0,1,1,2"\n',
    ],
)
def test_untidy_separators_with_one_reading(read, text):
    assert read(text, GF(3)).generator_matrix() == TERNARY


SAGE = "G = matrix(GF(3), [[1, 0, 2, 1], [0, 1, 1, 2]])\n"


@pytest.mark.parametrize(
    "text",
    [
        SAGE + "C = LinearCode(G)\n",
        "from sage.all import *\n"
        + SAGE
        + "C = codes.LinearCode(G); C\nprint(C.minimum_distance())",
        SAGE + "print(G)\nC = LinearCode(G)\nd = C.minimum_distance()\nprint('d =', d)\n",
        "G := Matrix(GF(3), 2, 4, [1,0,2,1, 0,1,1,2]); C := LinearCode(G);\nMinimumDistance(C);\n",
        "M := KMatrixSpace(GF(3), 2, 4);\nG := M ! [1,0,2,1,0,1,1,2];\nC := LinearCode(G);\nC;\n",
        'G := [[1,0,2,1],[0,1,1,2]] * Z(3)^0;;\nC := GeneratorMatCode(G, "name", GF(3));\n',
        "C = LinearCode(matrix(GF(3), [[1, 0, 2, 1], [0, 1, 1, 2]]))\nC.minimum_distance()\n",
        "R.<x> = PolynomialRing(QQ)\n" + SAGE,
        "? 2 4 3 tetracode\n1021\n0112\n",
        "q 3\nn 4\nk 2\nd 3\n1 0 2 1\n0 1 1 2\n",
        "n: 4\nk: 2\nq: 3\n\n1021\n0112\n",
        "# the GF(3) tetracode, with its zeros in GF(9)\n1 0 2 1\n0 1 1 2\n",
    ],
)
def test_scripts_and_headers(read, text):
    assert read(text).generator_matrix() == read(text, GF(3)).generator_matrix() == TERNARY


@pytest.mark.parametrize(
    "head",
    [
        "R.<x> = PolynomialRing(GF(3))\nF.<w> = GF(9)",
        "R = GF(3)['x']\nF.<w> = GF(9, modulus=x^2 + 2*x + 2)",
        "P<x> := PolynomialRing(GF(3));\nF<w> := GF(9);",
        "PolynomialRing(GF(3))\nThe entries lie in GF(9)",
    ],
)
def test_the_field_of_a_ring_is_not_that_of_the_matrix(read, head):
    K = GF(9, "w")
    for field in (None, K):
        C = read(f"{head}\nG = matrix(F, [[1, w]])\nC = LinearCode(G)\n", field)
        assert C.generator_matrix() == matrix([[1, K.gen()]])


def test_headers_and_commands_of_checks(read):
    C = read("? 2 6 3 1\n101122\n011212\n")
    assert (C.length(), C.dimension(), C.minimum_distance()) == (6, 2, 4)
    assert read("q 2\nn 3\nk 1\n110\n011\n", parity_check=True).dimension() == 1
    checks = "H = matrix(GF(2), [[1, 1, 0], [0, 1, 1]])\nC = codes.from_parity_check_matrix(H)\n"
    assert read(checks).dimension() == 1


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (SAGE + "G = G.transpose()\n", "line 2: .* is not understood"),
        (SAGE + "C = LinearCode(G)\nG[0, 0] = 2\n", "line 3: .* is not understood"),
        (SAGE + "C = LinearCode(G).dual_code()\n", "line 2: .* is not understood"),
        (SAGE + "C = LinearCode(H)\n", "line 2: .* is not understood"),
        (SAGE + "C = LinearCode(G)\nH = matrix([[1, 1, 1, 0]])\n", "2 matrices, on lines 1, 3"),
        ("K = GF(5)\n" + SAGE, r"line 2: this names GF\(3\), and line 1 names GF\(5\)"),
        ("? 3 6 3 1\n101122\n011212\n", "line 1: the header does not fit the 2 rows of length 6"),
        ("? 2 7 3 1\n101122\n011212\n", "line 1: the header does not fit"),
        ("? 1 3 2 a\n111\n? 1 3 2 b\n110\n", "2 matrices, on lines 2, 4"),
        ("? 1 3 6 1\n111\n", "line 1: no field has 6 elements"),
        ("q 7\nn 4\nk 1\n1 2 5\n", "line 2: the header does not fit"),
        ("q 7\nn 3\nk 2\n1 2 5\n", "line 3: the header does not fit"),
    ],
)
def test_a_script_or_header_that_does_not_fit(read, text, cause):
    with pytest.raises(ValueError, match=cause):
        read(text)
