"""Codes from points and polynomials, and Schur products."""

from itertools import combinations_with_replacement, count

import numpy as np
import oracle
import pytest
from sage.all import (
    GF,
    QQ,
    AffineSpace,
    BooleanPolynomialRing,
    Curve,
    EllipticCurve,
    LaurentPolynomialRing,
    LinearCode,
    ProjectiveSpace,
    QuadraticField,
    cartesian_product,
    codes,
    dumps,
    loads,
    matrix,
    prod,
    var,
    vector,
)

from benchmarks.evaluation_codes import ten_points
from sage_colon_codes import ColonCode, TooLargeError, options

pytestmark = pytest.mark.quick

K = GF(5)
x, y = K["x, y"].gens()
POINTS = [(1, 1), (1, 2), (2, 3), (4, 4), (3, 1)]
FIELDS = [*oracle.SINGULAR_FIELDS, *oracle.OTHER_FIELDS]


def rows_of(code):
    return [list(row) for row in code.generator_matrix()]


def spans(code, rows):
    G = code.generator_matrix()
    return G.rank() == G.nrows() == rows.rank() == G.stack(rows).rank()


@pytest.mark.parametrize(
    "points",
    [
        POINTS,
        [tuple(map(K, point)) for point in POINTS],
        [vector(K, point) for point in POINTS],
        list(map(AffineSpace(K, 2), POINTS)),
        np.array(POINTS),
        list(map(cartesian_product([K, K]), POINTS)),
    ],
    ids=["integers", "tuples", "vectors", "affine", "array", "product"],
)
def test_the_kinds_of_points(points):
    C = ColonCode.from_evaluation(points, [1, x * y, x / y])
    assert rows_of(C) == [[1] * 5, [1, 2, 1, 1, 3], [1, 3, 4, 1, 3]]
    assert C.evaluation_points() == [vector(K, point) for point in POINTS]


def test_the_kinds_of_polynomials():
    def row(f, points=POINTS, field=None):
        (only,) = rows_of(ColonCode.from_evaluation(points, f, field))
        return only

    s, t = LaurentPolynomialRing(K, "s, t").gens()
    u, v = QQ["u, v"].gens()
    residue = x.parent().quotient(x**4 - 1)(x**5)
    assert row([s * t**-1]) == row(x / y) == [1, 3, 4, 1, 3]
    assert (
        row([u / 2 + v], field=K) == row([u / 2 + v], matrix(K, POINTS).rows()) == [4, 0, 4, 1, 0]
    )
    assert row([residue]) == row([x, 2 * x]) == [1, 1, 2, 4, 3]
    assert row(K["z"].gen() ** 2, K) == [0, 1, 4, 4, 1]
    assert row([x.parent().one()]) == row(0, field=K) == row([K(1)], field=K) == [1] * 5
    assert row([BooleanPolynomialRing(2, "b").gen(1) + 1], GF(2) ** 2) == [1, 1, 0, 0]
    a = GF(4, "a").gen()
    assert row([a * a.parent()["z"].gen()], GF(2)) == [0, a]
    T = GF(3)["T"].fraction_field().gen()
    assert row([T], [T, T + 1]) == [T, T]
    assert row([T * T.parent()["z"].gen()], [T, T + 1]) == [T**2, T**2 + T]


def test_a_degree_stands_for_monomials():
    C = ColonCode.from_evaluation(K**2, 2)
    assert rows_of(C) == rows_of(ColonCode.from_evaluation(K**2, [1, x, y, x**2, x * y, y**2]))
    assert C == ColonCode.from_evaluation(AffineSpace(K, 2), 2) == codes.ReedMullerCode(K, 2, 2)
    plane = ProjectiveSpace(K, 2)
    forms = (plane.coordinate_ring().irrelevant_ideal() ** 2).gens()
    C = ColonCode.from_evaluation(plane.rational_points(), 2)
    assert ColonCode.from_evaluation(plane, forms) == C
    assert (C.length(), C.dimension(), C.minimum_distance()) == (31, 6, 20)


def test_points_of_curves():
    E = EllipticCurve(GF(7), [0, 3])
    assert ColonCode.from_evaluation(E.points(), 1).minimum_distance() == 13 - 3
    conic = Curve(x**2 + y**2 - 1)
    assert ColonCode.from_evaluation(conic, 1).weight_hierarchy() == [2, 3, 4]


@pytest.mark.parametrize(
    ("points", "polynomials", "error", "message"),
    [
        ([(1, 2), (1, 2, 3)], [x], ValueError, "mixed lengths: point 1 has length 3"),
        ([(K(1), K(2)), (GF(7)(1), 0)], 1, ValueError, "the points have mixed fields"),
        ([(GF(4)(1), 0), (GF(8)(1), 0)], 1, ValueError, "the points have mixed fields"),
        ([(GF(7)(1), 0)], [x], ValueError, "the points and the polynomials have mixed fields"),
        (POINTS, 1, ValueError, "name no field"),
        (POINTS, [K["a, b, c"].gen(2)], ValueError, "too many variables"),
        (POINTS, [K["a"].gen()], ValueError, "too few variables"),
        (POINTS, [x, K["a, b"].gen()], ValueError, "different rings"),
        (POINTS, [1 / (x - 2)], ValueError, r"vanishes at \(2, 3\)"),
        (POINTS, [x**4 - 1], ValueError, "the code is zero"),
        (POINTS, [], ValueError, "no polynomials"),
        ([], 1, ValueError, "no points"),
        (K**2, -1, ValueError, "the degree must be non-negative"),
        (K**2, 1.5, TypeError, "the degree must be an integer"),
        (K**2, "x + y", TypeError, "must be given in a list"),
        (K**2, ["x + y"], TypeError, "is no polynomial"),
        (K**2, [var("q") ** 2], TypeError, "is no polynomial"),
        (QQ**2, 1, ValueError, "may be infinite"),
        (matrix(K, POINTS), 1, TypeError, r"rows\(\) or its columns"),
        ([(0.5, 1)], [x], TypeError, "not an exact number"),
        ([ProjectiveSpace(K, 1)(1, 1), (1, 0)], 1, ValueError, "some of the points are projective"),
    ],
)
def test_bad_input_is_named(points, polynomials, error, message):
    with pytest.raises(error, match=message):
        ColonCode.from_evaluation(points, polynomials)


def test_endless_points_are_refused():
    with options(max_entries=10**4), pytest.raises(TooLargeError, match="listing the points"):
        ColonCode.from_evaluation(count(), 1, QQ)
    with pytest.raises(TooLargeError, match="listing the points"):
        ColonCode.from_evaluation(ProjectiveSpace(GF(101), 6), 1)


def test_a_bare_matrix_has_no_points():
    C = ColonCode(codes.BinaryReedMullerCode(1, 3).generator_matrix())
    for method in (C.order_bound, C.evaluation_points):
        with pytest.raises(ValueError, match="from_evaluation"):
            method()
    sages = oracle.reed_solomon(GF(7), 6, 2)
    assert ColonCode(sages).evaluation_points() == sages.evaluation_points()


def test_derived_and_saved_codes_keep_the_points():
    C = ColonCode.from_evaluation(K**2, 2)
    points = C.evaluation_points()
    for D in (C, ColonCode(C), C.schur_power(2), ColonCode(rows_of(C), K).schur_product(C)):
        assert loads(dumps(D)).evaluation_points() == points
    for D in (C.punctured([0]), C.delete([0]), C.contract([0])):
        assert loads(dumps(D)).evaluation_points() == points[1:]
    assert loads(dumps(C)).order_bound() == 15


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_schur_products_by_their_definition(field):
    G, H = oracle.random_rows(field, 2, 7, 1, True), oracle.random_rows(field, 2, 7, 2)
    C = ColonCode(G)
    assert spans(
        C.schur_product(ColonCode(H)), matrix([g.pairwise_product(h) for g in G for h in H])
    )
    for d in range(9):
        monomials = list(combinations_with_replacement(range(2), d))
        values = [[prod(c[i] for i in monomial) for c in G.columns()] for monomial in monomials]
        assert spans(C.schur_power(d), matrix(field, values))


def test_schur_products_of_sages_codes():
    first, second, both = (oracle.reed_solomon(GF(101), 100, k) for k in (30, 41, 70))
    assert ColonCode(first).schur_product(second) == both
    assert ColonCode([[1, 0]], K).schur_product(LinearCode(matrix(K, [[0, 1]]))).dimension() == 0
    with pytest.raises(ValueError, match="one length and one field"):
        ColonCode(first).schur_product(oracle.reed_solomon(GF(101), 50, 3))
    with pytest.raises(TypeError, match="expected a linear code"):
        ColonCode(first).schur_product([[1]])


def test_a_huge_degree_is_not_expanded():
    huge = 10**30 + 1
    with oracle.using() as runs:
        assert ColonCode.from_evaluation(GF(13) ** 2, huge).dimension() == 169
        assert rows_of(ColonCode([[1, 2, 0]], K).schur_power(huge)) == [[1, 2, 0]]
        assert rows_of(ColonCode([[2, -2]], QQ).schur_power(huge)) == [[1, -1]]
        i = QuadraticField(-1, "i").gen()
        assert rows_of(ColonCode([[1, i]]).schur_power(huge)) == [[1, i]]
        on_a_curve = [(t, t**5) for t in range(60)]
        assert ColonCode.from_evaluation(on_a_curve * 3, 58, QQ).dimension() == 60
    assert runs["separated points"] == 5
    with pytest.raises(TooLargeError, match="a power of 2"):
        ColonCode([[1, 2]], QQ).schur_power(huge)


def test_the_generalized_minimum_distances_of_ten_points():
    C = ColonCode.from_evaluation(ten_points(), 1)
    I = C.point_ideal()
    hierarchies = [C.schur_power(d).weight_hierarchy() for d in range(1, 5)]
    assert [weights[0] for weights in hierarchies] == [6, 3, 1, 1]
    assert list(map(len, hierarchies)) == [I.hilbert_function(d, "singular") for d in range(1, 5)]
    assert hierarchies == [
        oracle.hierarchy(ColonCode.from_evaluation(ten_points(), d).generator_matrix())
        for d in range(1, 5)
    ]
