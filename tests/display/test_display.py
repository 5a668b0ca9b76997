"""Text, LaTeX and pictures."""

import numpy as np
import oracle
import pytest
from oracle import BENCHMARKS, PAPER, ROUTES
from sage.all import GF, QQ, NumberField, QuadraticField, latex, matrix
from sage.plot.arrow import Arrow
from sage.plot.line import Line
from sage.plot.point import Point
from sage.plot.text import Text

from benchmarks.cases import words
from sage_colon_codes import ColonCode


@pytest.mark.parametrize("route", ROUTES)
def test_explanation_of_the_papers_example(route):
    text = repr(
        ColonCode(PAPER, GF(2), GF(2)["x, y, z"]).augment([0, 1, 1, 1, 0, 0]).explain(route)
    )
    for step in (
        "[0 1 1 1 0 0]",
        "x, y + T, z + T, x + y + T, x + z, y + z",
        "ht I_1 = 4, ht I_2 = 3, so d_w = 1",
        "I_2 : T = (x, y + T, z + T)",
        "[0 : 1 : 1 : 1]",
        "Error:        (0, 0, 0, 0, 1, 0)",
        "Message:      (0, 1, 1)",
    ):
        assert step in text


def test_explanations_of_codewords_ties_and_far_words():
    C = ColonCode([[1, 0, 0, 0, 0], [0, 1, 1, 1, 1]], GF(5))
    assert "so d_w = 0" in repr(C.augment([2, 3, 3, 3, 3]).explain())
    text = repr(C.augment([2, 1, 1, 3, 3]).explain())
    for step in ("so d = 1", "for 2 errors", "2 codewords", "[3 : 4 : 1]", "Message:      (2, 3)"):
        assert step in text


def test_a_large_explanation_is_short():
    A = ColonCode(BENCHMARKS["random128"]["generator"]).augment(words("random128", "received")[0])
    text = repr(A.explain())
    assert len(text) < 1800
    assert max(map(len, text.split("\n"))) < 80
    assert "so d_w = 6" in text
    assert all(f"e[{j}] = 1" in text for j in A.errors()[0].support())


def test_latex_forms():
    C = ColonCode(PAPER, QQ)
    I, A = C.product_ideal(4), C.augment([1] * 6)
    assert r"3 & . & 12 & 18 & 7" in latex(I.betti_table())
    things = [C, A, I, I.betti_table(), C.product_ideal_table(), A.explain(), A.colon_ideal()]
    for thing in [*things, C.product_ideal(1), I.primary_decomposition()[-1], C.decoder()]:
        tex = str(latex(thing))
        assert tex.count("{") == tex.count("}") > 0
        assert "texttt" not in tex  # Sage's stand-in for a missing LaTeX form
    assert all(thing._repr_latex_().startswith("$") for thing in things[:6])


def incidences(picture):
    """Return, for each point drawn, the numbers of the lines through it."""
    lines = [np.array([p.xdata, p.ydata]).T for p in picture if isinstance(p, Line)]
    points = [
        xy for p in picture if isinstance(p, Point) for xy in zip(p.xdata, p.ydata, strict=True)
    ]
    return [
        [j for j, (a, b) in enumerate(lines) if abs(np.linalg.det([b - a, point - a])) < 1e-8]
        for point in points
    ]


@pytest.mark.parametrize(
    "G",
    [
        matrix(QQ, PAPER),  # two of its points, and a line, lie at z = 0
        matrix.identity(QQ, 3),
        matrix([[1, 0, 0, 1, 1], [0, 1, 0, 1, QuadraticField(2, "r").gen()], [0, 0, 1, 1, 5]]),
        matrix(
            [[1, 0, 0, 1], [0, 1, 0, NumberField(QQ["x"]([-2, 0, 0, 1]), "c").gen()], [0, 0, 1, 1]]
        ),
    ],
)
def test_every_point_is_drawn_on_its_lines(G, tmp_path):
    picture = ColonCode(G).plot_arrangement()
    zeros = [[j for j, x in enumerate(p * G) if not x] for p in oracle.lightest(G)[1]]
    assert sorted(incidences(picture)) == sorted(zeros)
    picture.save(str(tmp_path / "lines.png"))


def test_each_point_of_a_star_has_a_label_that_is_plainly_its_own():
    C = ColonCode(matrix(QQ, [[t**i for t in range(-2, 3)] for i in range(3)]))
    picture = C.plot_arrangement()
    (dots,) = (np.c_[p.xdata, p.ydata] for p in picture if isinstance(p, Point))
    labels = {p.string: np.array([p.x, p.y]) for p in picture if isinstance(p, Text)}
    heads = [np.array([p.xhead, p.yhead]) for p in picture if isinstance(p, Arrow)]
    for point, dot in zip(C.minimum_weight_points(), dots, strict=True):
        gaps = abs(dots - labels[f"[{' : '.join(map(str, point))}]"]) - [0.2, 0.04]
        nearest = dots[np.linalg.norm(np.maximum(gaps, 0), axis=1).argmin()]
        assert any((dot == marked).all() for marked in (nearest, *heads))


def test_the_errors_point_is_singled_out():
    A = ColonCode([[1, 1, 1, 1, 1], [0, 1, 2, 3, 4]], QQ).augment([1, 3, 9, 7, 9])
    picture = A.plot_arrangement()
    assert incidences(picture) == [[0, 1, 3, 4]]
    assert [p.options()["marker"] for p in picture if isinstance(p, Point)] == ["*"]


def test_pictures_that_cannot_be_drawn():
    for K in (GF(5), QuadraticField(-1, "i")):
        with pytest.raises(ValueError, match="real number field"):
            ColonCode(PAPER, K).plot_arrangement()
    with pytest.raises(ValueError, match="dimension 3"):
        ColonCode(PAPER[:2], QQ).plot_arrangement()


def test_grid_of_supports(tmp_path):
    G = oracle.REFERENCE["hexacode"]["generator"]
    picture = ColonCode(G).plot_supports()
    expected = [[bool(x) for x in p * G] for p in oracle.lightest(G)[1]]
    assert picture[0].xy_data_array.tolist() == expected
    picture.save(str(tmp_path / "grid.png"))


def test_pictures_number_the_forms_as_delete_does():
    C = ColonCode([[1, 0, 0, 2, 1], [0, 1, 0, 0, 1], [0, 0, 1, 0, 1]], QQ)
    labels = {p.string for p in C.plot_arrangement() if isinstance(p, Text)}
    assert {"$L_{0}, L_{3}$", "$L_{1}$", "$L_{2}$", "$L_{4}$"} <= labels
    columns, _ = C.plot_supports()._extra_kwds["tick_formatter"]
    assert columns == [f"$L_{{{j}}}$" for j in range(5)]
