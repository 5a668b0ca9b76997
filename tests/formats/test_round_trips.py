"""Random codes, written in every format, come back as they were; damaged files do not mislead."""

import io
import re
import warnings
from random import Random

import numpy as np
import oracle
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import GF, QQ, latex, libgap, matrix
from scipy import sparse
from scipy.io import mmwrite

from sage_colon_codes import ColonCode, TooLargeError, read_code

PRIME, EXTENSION = [GF(2), GF(3), GF(7), GF(257)], [GF(4, "w"), GF(27, "w")]
ALL = [*PRIME, *EXTENSION, QQ]


def cells(G, between, separator="\n", around="%s", show=str):
    return separator.join(around % between.join(show(x).replace(" ", "") for x in row) for row in G)


def integers(G):
    return np.array([[int(x) for x in row] for row in G])


def numpy_text(show, dtype):
    def write(G):
        with np.printoptions(threshold=10**6):
            return show(integers(G).astype(dtype))

    return write


def market(convert):
    def write(G):
        file = io.BytesIO()
        mmwrite(file, convert(integers(G)))
        return file.getvalue().decode()

    return write


def powers(G):
    entries = [f"{i + 1} {j + 1} {x.log(G.base_ring().gen())}" for (i, j), x in G.dict().items()]
    head = f"%%MatrixMarket matrix coordinate integer general\n% Field: GF({G.base_ring().order()})"
    return "\n".join([head, f"{G.nrows()} {G.ncols()} {len(entries)}", *entries])


def gap(G):
    text = str(libgap(G).String())
    return "return " + "\\\n".join(text[i : i + 78] for i in range(0, len(text), 78)) + ";"


def magma(G):
    head = f"[{G.ncols()}, {G.nrows()}] Linear Code over GF({G.base_ring().order()})"
    return f"{head}\n{cells(G, ' ', around='[%s]')}"


def macaulay2(G):
    blocks = [cells(G[:, j : j + 9], " ").split("\n") for j in range(0, G.ncols(), 9)]
    blocks[0] = [f"| {row}" for row in blocks[0]]
    blocks[-1] = [f"{row} |" for row in blocks[-1]]
    text = "\n     -------\n     ".join("\n     ".join(block) for block in blocks)
    return f"o1 = {text}\n\n   {G.nrows()}   {G.ncols()}\no1 : Matrix K  <--- K\n"


def octave(G):
    blocks = ((j, G[:, j : j + 7]) for j in range(0, G.ncols(), 7))
    return "G =\n\n" + "".join(
        f" Columns {j + 1} through {j + B.ncols()}:\n\n{cells(B, ' ')}\n\n" for j, B in blocks
    )


def data_frame(G):
    rows = [f"{i},{row}" for i, row in enumerate(cells(G, ",").split("\n"))]
    return "\n".join(["," + ",".join(map(str, range(G.ncols()))), *rows])


def alist(G):
    H = G.right_kernel_matrix()
    sides = [[v.support() for v in vectors] for vectors in (H.columns(), H.rows())]
    head = [
        [H.ncols(), H.nrows()],
        [max(map(len, side)) for side in sides],
        *([len(s) for s in side] for side in sides),
    ]
    return cells([*head, *([j + 1 for j in s] or [0] for side in sides for s in side)], " ")


#: A writer, its fields, and whether it states the sizes.
FORMATS = {
    "plain": (lambda G: cells(G, " "), ALL, False),
    "csv": (lambda G: cells(G, ","), ALL, False),
    "digits": (lambda G: cells(G, ""), PRIME[:3], False),
    "sizes": (lambda G: f"{G.nrows()} {G.ncols()}\n{cells(G, ' ')}", ALL, False),
    "pandas": (data_frame, ALL, False),
    "sage": (lambda G: G.str(), ALL, False),
    "latex": (lambda G: str(latex(G)), ALL, False),
    "gap": (gap, [*PRIME, *EXTENSION], False),
    "gap display": (lambda G: cells(G, " ", show=lambda x: str(x or ".")), PRIME, False),
    "magma": (magma, [*PRIME, *EXTENSION], True),
    "magma flat": (lambda G: f"G := Matrix(K, {G.nrows()}, {G.ncols()}, {G.list()});", ALL, True),
    "macaulay2": (macaulay2, [*PRIME, QQ], True),
    "macaulay2 map": (
        lambda G: f"map(K^{G.nrows()},K^{G.ncols()},{{{cells(G, ', ', ', ', '{%s}')}}})",
        ALL,
        True,
    ),
    "matlab": (lambda G: f"G = [{cells(G, ' ')}];", PRIME, False),
    "mat2str": (lambda G: f"[{cells(G, ' ', ';')}]", PRIME, False),
    "octave": (octave, PRIME, False),
    "numpy repr": (numpy_text(repr, np.uint16), PRIME, False),
    "numpy floats": (numpy_text(str, float), PRIME, False),
    "numpy flags": (numpy_text(repr, bool), PRIME[:1], False),
    "market array": (market(lambda a: a), PRIME, True),
    "market coordinate": (market(lambda a: sparse.coo_matrix(a * 1.0)), PRIME, False),
    "qdistrnd": (powers, EXTENSION, False),
    "alist": (alist, PRIME[:1], True),
}
each_format = pytest.mark.parametrize("name", FORMATS)
few = settings(max_examples=settings().max_examples // 3)


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("files") / "code.txt"

    def read(text, K):
        path.write_text(text)
        with warnings.catch_warnings(record=True) as read.warnings:
            warnings.simplefilter("always")  # a random row may count 0, 1, 2
            return read_code(path, K)

    return read


def written(name, seed):
    random, (write, fields, _) = Random(seed), FORMATS[name]
    k = random.randint(1, 5)
    G = oracle.random_rows(random.choice(fields), k, k + random.choice([3, 4, 9, 40]), seed)
    return G, write(G), random


@each_format
@few
@given(seed=st.integers(0, 10**6))
def test_a_code_comes_back(read, name, seed):
    G, text, _ = written(name, seed)
    assert read(text, G.base_ring()).generator_matrix() == (
        G.echelon_form() if name == "alist" else G
    )


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("convert", [np.array, sparse.coo_matrix])
def test_symmetric_matrix_market(read, sign, convert):
    lower = np.tril(np.arange(16).reshape(4, 4) % 5, -(sign < 0))
    file, full = io.BytesIO(), lower + sign * np.tril(lower, -1).T
    mmwrite(file, convert(full))
    assert b"symmetric" in file.getvalue()
    assert read(file.getvalue().decode(), QQ).generator_matrix() == matrix(QQ, full.tolist())
    pattern = "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n"
    assert read(pattern, QQ).generator_matrix() == matrix([[0, 1], [1, 0]])


@each_format
@few
@given(seed=st.integers(0, 10**6))
def test_a_damaged_file_gives_the_code_or_an_error(read, name, seed):
    """A lost line may leave a valid file, unless the sizes are stated; so may other changes."""
    G, text, random = written(name, seed)
    C, lines, numbers = ColonCode(G), text.split("\n"), list(re.finditer(r"\d+", text))
    at, lost, number = (
        random.randrange(len(text)),
        random.randrange(len(lines)),
        random.choice(numbers or [re.search("T", text)]),
    )
    damaged = {
        "junk": text[:at] + random.choice("?@~\u00e9") + text[at:],
        "twice": f"{text}\n\n# again\n{text}",
        "line": "\n".join(lines[:lost] + lines[lost + 1 :]),
        "any": text[: number.start()]
        + random.choice(["", "9" * 25, "[", ")", ";", "\n"])
        + text[number.end() :],
        "cut": text[:at],
    }
    for kind, content in damaged.items():
        try:
            found = read(content, G.base_ring())
        except (ValueError, TooLargeError):
            continue
        warned = any("a second" in str(warning.message) for warning in read.warnings)
        assert kind != "twice" or G.nrows() == 1 or warned
        if kind in ("junk", "twice") or (FORMATS[name][2] and kind == "line" and lost):
            assert found == C, content
