"""Every numbered statement of the paper, against enumeration. Example 2.7 is a doctest."""

from math import comb

import oracle
import pytest
from oracle import PAPER, REFERENCE, ROUTES
from sage.all import GF, QQ, matrix, vector

from sage_colon_codes import ColonCode

pytestmark = pytest.mark.quick

NAMES = ["paper", "paper_over_QQ", "tetracode", "hexacode", "reed_solomon7_3", "gf9", "rational"]
each_code = pytest.mark.parametrize("name", NAMES)
each_route = pytest.mark.parametrize("route", ROUTES)


def received(name):
    """Yield augmented codes, with d, d_w and the nearest codewords by enumeration."""
    case = REFERENCE[name]
    G = case["generator"]
    words = [case["word"](entry["received"]) for entry in case["words"]]
    for w in [*words, oracle.random_word(case["field"], G.ncols(), 0)]:
        t, neighbors = oracle.nearest(G, w)
        if t:
            yield ColonCode(G).augment(w), oracle.lightest(G)[0], t, neighbors


def point_of(A, codeword):
    return vector([*-A.original_code().generator_matrix().solve_left(codeword), 1])


def last_variable(A, power):
    return A.polynomial_ring().ideal(A.polynomial_ring().gens()[-1] ** power)


def irrelevant(A):
    return A.polynomial_ring().ideal(A.polynomial_ring().gens())


@each_route
@pytest.mark.parametrize("name", ["paper", "tetracode", "hexacode", "two_blocks"])
def test_theorem_2_1(name, route):
    for A, _, t, _ in received(name):
        C = A.original_code()
        words = [c for c in oracle.codewords(A.generator_matrix()) if c.hamming_weight() == t]
        units = [x for x in C.base_ring() if x]
        multiples = sorted(x * e for e in A.errors(route) for x in units)
        assert multiples == sorted(c for c in words if c not in C)


@each_route
@each_code
def test_remark_2_2(name, route):
    G = REFERENCE[name]["generator"]
    C, message = ColonCode(G), oracle.random_word(G.base_ring(), G.nrows(), 1)
    A = C.augment(message * G)
    assert A == C
    assert A.error_weight(route) == 0
    assert A.nearest_neighbors(algorithm=route) == [message * G]
    assert A.colon_ideal(route) == oracle.ideal_of_points(A.polynomial_ring(), [[*-message, 1]])


@each_route
@each_code
def test_corollary_2_3_and_remark_2_4(name, route):
    checked = 0
    for A, d, t, neighbors in received(name):
        if t < d:
            assert A.dimension() == A.original_code().dimension() + 1
            assert A.minimum_distance(route) == t
            assert A.minimum_weight_points(route) == sorted(point_of(A, c) for c in neighbors)
        if 2 * t < d:
            assert A.minimum_weight_codewords(route) == [A.received_word() - neighbors[0]]
            checked += 1
    assert checked


@each_route
@pytest.mark.parametrize("name", [*NAMES, "two_blocks"])
def test_corollary_2_5(name, route):
    G = REFERENCE[name]["generator"]
    C, (d, points) = ColonCode(G), oracle.lightest(G)
    R = C.polynomial_ring()
    for j in range(G.nrows()):
        smaller = G.delete_rows([j])
        d_j, their_points = oracle.lightest(smaller)
        difference = len(points) - (len(their_points) if d_j == d else 0)
        assert C.colon_degree(j, route) == difference
        colon = oracle.all_products(C, d + 1).quotient(R.ideal(R.gen(j)))
        assert (0 if colon.dimension() < 1 else colon.hilbert_polynomial()) == difference
        t, neighbors = oracle.nearest(smaller, G[j])
        assert difference == (len(neighbors) if t == d else 0)


def test_corollary_2_5_needs_the_row_at_distance_d():
    C = ColonCode([[1, 1, 0, 0, 0], [0, 0, 1, 1, 1]], GF(2))
    assert C.colon_degree(1) == 0
    assert len(ColonCode([[1, 1, 0, 0, 0]], GF(2)).nearest_neighbors([0, 0, 1, 1, 1])) == 1


@each_route
@each_code
def test_lemma_2_6_and_corollary_3_2(name, route):
    for A, d, t, neighbors in received(name):
        I = oracle.all_products(A, t + 1)
        expected = oracle.ideal_of_points(A.polynomial_ring(), [point_of(A, c) for c in neighbors])
        assert A.colon_ideal(route) == I.quotient(last_variable(A, t)) == expected
        if t < d:
            assert A.product_ideal(t + 1).saturation(algorithm=route)[0] == expected
        if len(neighbors) == 1:  # no smaller power will do
            assert I.quotient(last_variable(A, t - 1)) != expected


@each_route
@each_code
def test_theorem_3_1(name, route):
    good = [(A, t) for A, d, t, _ in received(name) if 2 * t < d]
    assert good
    for A, t in good:
        I = A.product_ideal(t + 1)
        assert I.regularity(route) == I.saturation_index(route) == t + 1
        assert I.saturation(irrelevant(A), route)[1] == t


@each_route
def test_example_2_7(route):
    A = ColonCode(PAPER, GF(2)).augment([0, 1, 1, 1, 0, 0])
    x, y, z, T = A.polynomial_ring().gens()
    assert list(A.colon_ideal(route).gens()) == [x, y + T, z + T]
    assert A.errors(route) == [vector(GF(2), [0, 0, 0, 0, 1, 0])]


@each_route
@pytest.mark.parametrize(
    "G",
    [
        oracle.reed_solomon(GF(7), 6, 3).generator_matrix(),
        oracle.reed_solomon(GF(8, "a"), 7, 4).generator_matrix(),
        REFERENCE["hexacode"]["generator"],
        matrix(QQ, [[1, 0, 0, 1, 1, 1], [0, 1, 0, 1, 2, 5], [0, 0, 1, 1, 3, 17]]),
    ],
    ids=["gf7", "gf8", "hexacode", "rational"],
)
def test_eagon_northcott_numbers_of_mds_codes(G, route):
    k, n = G.dimensions()
    assert oracle.lightest(G)[0] == n - k + 1
    for s in range(n - k + 1, n + 1):
        expected = [comb(n, s + i) * comb(s + i - 1, i) for i in range(n - s + 1)]
        assert ColonCode(G).product_ideal(s).betti_numbers(route) == expected
