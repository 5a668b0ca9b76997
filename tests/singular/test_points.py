"""The invariants of points and fat points by ranks, against Singular and Macaulay2's values."""

from random import Random

import numpy as np
import oracle
import pytest
from sage.all import GF, QQ, QQbar, QuadraticField, matrix

from benchmarks.cases import dual_hesse, generator, like
from sage_colon_codes import ColonCode, PrimePower
from sage_colon_codes._common.versions import from_residues
from sage_colon_codes._flats.ideals.points import Points


@pytest.mark.parametrize(
    "K", [GF(2), GF(3), GF(4, "a"), GF(101), QQ, QuadraticField(2, "r")], ids=str
)
@pytest.mark.parametrize(("k", "n", "m"), [(2, 4, 2), (3, 7, 1), (3, 5, 2), (4, 8, 1)])
def test_betti_tables_and_hilbert_functions(K, k, n, m):
    G = oracle.random_rows(K, k, n, n, degenerate=n % 2)
    for route in oracle.ROUTES:
        I = ColonCode(G).point_ideal().symbolic_power(m)
        with oracle.using() as runs:
            table = I.betti_table(route)
        assert runs["koszul"] or (k == 2 and runs["star"])  # points on a line are a star
        assert table == oracle.resolved_table(I)
        plain = oracle.plain(I)
        assert I.initial_degree(route) == min(f.degree() for f in plain.gens())
        assert I.hilbert_series(algorithm=route) == plain.hilbert_series()
        assert (I.regularity(route), I.projective_dimension(route)) == (
            max(j - i for i, j in table.dict()) + 1,
            k - 1,
        )


def test_a_field_too_small_for_a_form_that_misses_all_points():
    fano = matrix(GF(2), 3, 7, lambda i, j: (j + 1) >> i & 1)
    with oracle.using() as runs:
        assert ColonCode(fano).point_ideal().betti_numbers() == [3, 2]  # x y (x + y), and so on
    assert runs["no regular form"]


def test_points_in_a_hyperplane():
    x, y, _, _ = QQ["x, y, z, w"].gens()
    I = ColonCode.from_linear_forms([x, y, x + y]).point_ideal()
    assert I.betti_numbers() == [3, 3, 1]  # two linear forms and a cubic


def test_a_rank_that_is_not_full_is_taken_exactly():
    on_a_twisted_cubic = matrix(QQ, [[t**i for t in range(7)] for i in range(4)])
    I = ColonCode(on_a_twisted_cubic).point_ideal()
    with oracle.using() as runs:
        assert I.betti_table() == oracle.resolved_table(I)
    assert runs["exact rank"]


def test_an_ideal_with_the_hilbert_function_of_points_need_not_be_theirs():
    """Its differences are 1, 2, 2, 1, but it is not saturated and has a generator of degree 6."""
    R = QQ["x, y, z"]
    x, y, z = R.gens()
    I = PrimePower(R.ideal(z), 2) + R.ideal(z * x**2, z * y**3, x**6)
    assert [I.hilbert_function(j) for j in range(6)] == [1, 3, 5, 6, 6, 6]
    assert (I.regularity(), I.projective_dimension()) == (6, 3)
    assert I.betti_table() == oracle.resolved_table(I)


@pytest.mark.parametrize(
    "K", [GF(2**61 - 1), GF(2**20, "a"), QQbar, GF(3)["u"].fraction_field()], ids=str
)
def test_fields_that_singular_lacks(K):
    u = K(2) if K.gen() == 1 or K is QQbar else K.gen()
    G = matrix(K, [[u ** (i * j) for j in range(6)] for i in range(3)])  # on a conic
    assert ColonCode(G).point_ideal().betti_numbers() == [2, 1]


@pytest.mark.parametrize(
    ("make", "expected"),
    [
        (
            lambda: matrix(GF(31991), 9, 13, lambda i, j: pow(i + 2, j * j + 1, 31991)),
            [32, 136, 266, 280, 150, 51, 24, 4],
        ),
        (lambda: generator("golay24"), [55, 320, 891, 1463, 1530, 1530, 1463, 891, 320, 55, 1]),
    ],
)
def test_the_betti_numbers_that_macaulay2_gives(make, expected):
    assert ColonCode(make()).point_ideal().betti_numbers() == expected


def test_fat_points_of_the_plane():
    """Eight general points have the Waldschmidt constant 48/17."""
    with oracle.using() as runs:
        eight = ColonCode(like(matrix(GF(31991), 3, 8), 0)).point_ideal()
        assert eight.symbolic_power(17).initial_degree() == 48
        assert eight.symbolic_power(200).hilbert_function(10) == 66
    assert runs["rank of conditions"] == 1
    assert ColonCode(dual_hesse()).point_ideal().symbolic_power(3).initial_degree() == 9


@pytest.mark.parametrize("p", [2, 251, 8388593, 2**31 - 1, 2**61 - 1])
def test_residues_become_elements_of_the_field(p):
    rows = from_residues(GF(p), np.array([[p - 1, 1], [1, p - 1]]))
    assert all(x.parent() is GF(p) for x in rows.list())
    assert rows.rank() == 1


def test_a_product_of_forms_spares_the_exact_rank():
    """The nine lines of the dual Hesse arrangement twice, and a quartic through its points."""
    with oracle.using() as runs:
        assert ColonCode(dual_hesse()).point_ideal().symbolic_power(7).initial_degree() == 22
    assert runs["product of forms"]


def test_parts_on_different_points_are_kept_apart():
    """Each part has three simple points: on a line in the first, and not in the second."""
    rows = matrix(QQ, [(0, 0, 1), (1, 0, 1), (2, 0, 1), (0, 1, 1)])
    whole = Points(rows, [2, 2, 2, 2])
    on_a_line, apart = (whole._part(e)._part((1, 1, 1)) for e in ((2, 2, 2, 0), (0, 2, 2, 2)))
    assert (on_a_line.initial_degree(), apart.initial_degree()) == (1, 2)


@pytest.mark.parametrize("seed", range(8))
def test_initial_degrees_of_special_points_with_unequal_multiplicities(seed):
    random, R = Random(seed), QQ["x, y, z"]
    points = random.sample([(a, b, 1) for a in range(3) for b in range(3)], 6)
    exponents = [random.randrange(1, 5) for _ in points]
    powers = [oracle.ideal_of_points(R, [P]) ** e for P, e in zip(points, exponents, strict=True)]
    columns = [P for P, e in zip(points, exponents, strict=True) for _ in range(e)]
    expected = min(f.degree() for f in powers[0].intersection(*powers[1:]).groebner_basis())
    assert ColonCode(matrix(QQ, columns).transpose()).point_ideal().initial_degree() == expected


def test_the_regularity_needs_no_resolution():
    with oracle.using() as runs:
        assert ColonCode(generator("golay24")).point_ideal().regularity() == 4
    assert not runs["koszul"]


@pytest.mark.parametrize("m", [1, 2])
def test_points_on_a_line_are_the_last_to_be_separated(m):
    I = ColonCode(matrix(QQ, [[1] * 4, range(4)])).point_ideal()
    values = [I.symbolic_power(m).hilbert_function(j) for j in range(10)]
    assert values == [min(j + 1, 4 * m) for j in range(10)]
