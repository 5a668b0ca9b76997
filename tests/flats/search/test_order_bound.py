"""The order bound and majority voting, against enumeration and the formulas of the literature."""

from collections import Counter
from copy import copy
from functools import cache
from itertools import combinations, product
from random import Random

import numpy as np
import oracle
import pytest
from sage.all import GF, QQ, PolynomialRing, QuadraticField, codes, dumps, loads, matrix, vector

from benchmarks.evaluation_codes import cartesian_hierarchy, grid, norm_trace
from sage_colon_codes import ColonCode, TooLargeError, options
from sage_colon_codes._common.arrays.arithmetic import encode_matrix
from sage_colon_codes._common.runtime.meter import Meter
from sage_colon_codes._flats.search.algebraic.corners import CornerTable
from sage_colon_codes._flats.search.algebraic.footprints import TERM_ORDERS
from sage_colon_codes._flats.search.algebraic.unions import greedy_unions, least_unions
from sage_colon_codes._flats.search.algebraic.voting import voted_error
from sage_colon_codes._flats.search.information_sets import Cover
from sage_colon_codes._flats.search.proof import DistanceBound
from sage_colon_codes._flats.search.structure import Origin


@cache
def tables(K):
    """Return the place of each element, and the tables of sums and of products by those places."""
    place = {x: i for i, x in enumerate(sorted(K, key=bool))}
    sums = np.array([[place[a + b] for b in place] for a in place])
    return place, sums, np.array([[place[a * b] for b in place] for a in place])


def hierarchy_by_all_words(G):
    """A set of columns holds a subcode of dimension r if it holds q^r words."""
    (place, sums, products), (k, n) = tables(G.base_ring()), G.dimensions()
    words = np.zeros((1, n), int)
    for row in G:
        words = sums[words[:, None], products[:, [place[x] for x in row]]].reshape(-1, n)
    inside = np.bincount((words > 0) @ 2 ** np.arange(n), minlength=2**n).reshape([2] * n)
    for axis in range(n):
        inside = inside.cumsum(axis)
    sizes = np.indices([2] * n).sum(axis=0)
    return [int(sizes[inside >= len(place) ** r].min()) for r in range(1, k + 1)]


def small_code(seed, fields=oracle.SMALL_FIELDS):
    """Return a code on few points, which often repeat, of polynomials that are often dependent."""
    random = Random(seed)
    K, m, n = random.choice(fields), random.randint(1, 3), random.randint(2, 10)
    points = [oracle.random_entries(K, m, random) for _ in range(n)]
    R = PolynomialRing(K, m, "z")
    polynomials = []
    for _ in range(random.randint(1, 4)):
        factors = oracle.random_entries(K, random.choice([1, 1, 3]), random)
        terms = {tuple(random.randrange(3) for _ in range(m)): c for c in factors}
        polynomials.append(R(terms))
    polynomials.insert(random.randrange(2), polynomials[0] + polynomials[-1])
    if not any(f(*point) for f in polynomials for point in points):
        polynomials.append(R.one())
    C = ColonCode.from_evaluation(points, polynomials)
    values = matrix(K, [[f(*point) for point in points] for f in polynomials])
    assert C.generator_matrix() == values.matrix_from_rows(values.pivot_rows())
    return C


def noisy(C, errors, seed):
    random, K = Random(seed), C.base_ring()
    sent = vector(K, oracle.random_entries(K, C.dimension(), random)) * C.generator_matrix()
    word = copy(sent)
    for j in random.sample(range(C.length()), errors):
        word[j] += next(filter(None, oracle.random_entries(K, 99, random)))
    return sent, word


@pytest.mark.parametrize("first", range(0, 2000, 250))
def test_the_bound_against_enumeration(first):
    seen = Counter()
    for seed in range(first, first + 250):
        C = small_code(seed)
        weights = hierarchy_by_all_words(C.generator_matrix())
        order = C._routes.flats.structure.order
        bounds = order.prove(range(1, C.dimension() + 1), Meter("test"))
        for r, (bound, weight) in enumerate(zip(bounds, weights, strict=True), 1):
            assert r <= bound <= weight <= order.upper[r], seed
        seen["sharp"] += bounds == weights
        seen["weak"] += bounds != weights
        seen["repeated"] += len(set(C.evaluation_points())) < C.length()
    assert min(seen.values()) > 20


@pytest.mark.quick
@pytest.mark.parametrize("seed", range(24))
def test_searches_go_on_from_the_bound(seed):
    fields = [*oracle.SINGULAR_FIELDS, *oracle.OTHER_FIELDS]
    K = fields[seed % len(fields)]
    G = small_code(seed, [K]).generator_matrix()
    weights, w = oracle.hierarchy(G), oracle.random_word(K, G.ncols(), seed)
    bounds = [small_code(seed, [K]).order_bound(r) for r in range(1, G.nrows() + 1)]
    assert all(bound <= weight for bound, weight in zip(bounds, weights, strict=True))
    with oracle.using("order bound", without=["opening"]):
        assert small_code(seed, [K]).weight_hierarchy() == weights
        assert small_code(seed, [K]).generalized_weight(len(weights)) == weights[-1]
        assert oracle.same_members(
            small_code(seed, [K]).minimum_weight_points(), oracle.lightest(G)[1]
        )
        assert oracle.same_members(
            small_code(seed, [K]).nearest_neighbors(w), oracle.nearest(G, w)[1]
        )


@pytest.mark.parametrize("seed", range(20))
def test_hierarchies_where_the_bound_is_not_sharp(seed):
    random = Random(seed)
    points = random.sample(grid(5, [5, 5]), 13)
    C = ColonCode.from_evaluation(points, 2)
    with oracle.using("order bound", without=["merging"]) as runs:
        found = C.weight_hierarchy()
    assert found == hierarchy_by_all_words(C.generator_matrix())
    assert runs["unions"]


def table_of(C, number=0):
    order = C._routes.flats.structure.order
    arith, meter = order._arith, Meter("test")
    footprint = TERM_ORDERS[number].footprint(arith, order._fibers.coordinates, meter)
    generator = encode_matrix(arith, C.generator_matrix())
    return CornerTable(arith, generator, footprint, TERM_ORDERS[number].is_divided, meter)


@pytest.mark.parametrize("first", range(0, 600, 150))
def test_the_majority_is_right_up_to_half_the_bound(first):
    corrected = 0
    for seed in range(first, first + 150):
        C = small_code(seed, [*oracle.SMALL_FIELDS, GF(257), QQ])
        table = table_of(C, seed % 4)
        errors = (table.fewest_corners - 1) // 2
        sent, word = noisy(C, errors, seed)
        error = voted_error(table, table.arith.encode(word.list()), Meter("test"))
        assert (error == table.arith.encode((word - sent).list())).all(), seed
        corrected += errors
    assert corrected > 30


@pytest.mark.quick
@pytest.mark.parametrize("seed", range(30))
def test_least_unions_of_any_sets(seed):
    random = np.random.default_rng(seed)
    sets = random.random((9, [12, 70][seed % 2])) < 0.25
    wanted = range(1 + seed % 3, 10 - seed % 4)
    greedy = greedy_unions(sets, wanted[-1], Meter("test"))
    least = least_unions(sets, wanted, greedy, Meter("test"))
    for r in wanted:
        sizes = (sets[list(chosen)].any(axis=0).sum() for chosen in combinations(range(9), r))
        assert least[r].sum() == min(sizes)
        assert (~(sets & ~least[r]).any(axis=1)).sum() >= r


# The premises


def accepts(C, table):
    bound = DistanceBound(Cover(C.generator_matrix()))
    holds = bound.by_corners(table)
    bound.by_unions(table, {2: 20})
    assert (bound.lower, bound.order_bound(2)) == ((15, 20) if holds else (1, 0))
    return holds


@pytest.mark.quick
@pytest.mark.parametrize("fault", ["inverse", "basis", "codeword", "too few", "twice", "orders"])
def test_each_premise_is_checked(fault):
    C = ColonCode.from_evaluation(GF(5) ** 2, 2)
    table = table_of(C)
    assert accepts(C, table)
    if fault == "inverse":  # which leaves all orders as they are
        table.footprint.inverse[:, 0] = table.footprint.inverse[:, 0] * 2 % 5
    elif fault == "basis":
        table.footprint.values[-1] = (table.footprint.values[-1] + table.footprint.values[-2]) % 5
    elif fault == "codeword":
        table.rows[-1], table.orders[-1] = table.footprint.values[6], 6
    elif fault == "too few":
        table.rows, table.orders = table.rows[:-1], table.orders[:-1]
    elif fault == "twice":
        table.rows[-1], table.orders[-1] = table.rows[-2], table.orders[-2]
    else:
        table.orders[-1] += 1
    assert not accepts(C, table)


@pytest.mark.parametrize("seed", range(10))
def test_false_points_only_weaken_the_bound(seed):
    G = oracle.random_rows(GF(3), 4, 9, seed, seed % 2)
    points = matrix(GF(3), grid(3, [3, 3])).T
    C = ColonCode(G, _origin=Origin(points=lambda: points))
    assert all(C.order_bound(r) <= d for r, d in enumerate(oracle.hierarchy(G), 1))


# The codes of the literature


@pytest.mark.parametrize(
    ("q", "sides", "degree"),
    [
        (7, [7, 7], 5),
        (5, [5, 5, 5], 6),
        (7, [7, 3, 5], 6),
        (4, [4, 2, 3, 4], 4),
        (11, [11, 11], 12),
    ],
)
def test_hierarchies_of_cartesian_codes(q, sides, degree):
    points = grid(q, sides)
    Random(q).shuffle(points)
    expected = cartesian_hierarchy(sides, degree)
    with oracle.using() as runs:
        assert ColonCode.from_evaluation(points, degree).weight_hierarchy() == expected
    assert runs["unions"]
    C = ColonCode.from_evaluation(points, degree)
    assert [C.generalized_weight(3), C.order_bound(7), C.order_bound()] == [
        expected[r - 1] for r in (3, 7, 1)
    ]
    assert C.product_ideal(expected[9] + 1).height() == C.dimension() - 10


@pytest.mark.quick
def test_the_formula_for_cartesian_codes_against_enumeration():
    G = ColonCode.from_evaluation(grid(4, [4, 3]), 2).generator_matrix()
    assert cartesian_hierarchy([4, 3], 2) == hierarchy_by_all_words(G)


@pytest.mark.parametrize(
    ("q", "degree", "m"), [(2, 2, 7), (2, 3, 6), (7, 5, 2), (9, 6, 2), (4, 3, 3)]
)
def test_sages_reed_muller_codes(q, degree, m):
    sages = codes.ReedMullerCode(GF(q, "a"), degree, m)
    C = loads(dumps(ColonCode(sages)))
    assert ColonCode.from_evaluation(C.evaluation_points(), degree) == C
    sent, word = noisy(C, (sages.minimum_distance() - 1) // 2, q)
    with oracle.using("order bound", without=["opening", "ISD"]) as runs:
        assert C.weight_hierarchy() == cartesian_hierarchy([q] * m, degree)
        assert C.colon_decode(word) == sent
    assert runs["unions"] and runs["voting"]


@pytest.mark.parametrize(
    ("code", "n", "k", "d"),
    [
        (norm_trace(4, 37), 64, 32, 27),
        (norm_trace(5, 70), 125, 61, 55),
        (norm_trace(2, 20, 3), 32, 12, 12),
        ((grid(13, [13, 13]), 10), 169, 66, 39),
        ((grid(19, [19, 19]), 13), 361, 105, 114),
    ],
    ids=["Hermitian 64", "Hermitian 125", "norm-trace", "Reed-Muller 169", "Reed-Muller 361"],
)
def test_distance_and_decoding(code, n, k, d):
    C = ColonCode.from_evaluation(*code)
    with oracle.using() as runs:
        assert (C.length(), C.dimension(), C.distance_bounds(None)[:2]) == (n, k, (d, d))
    assert runs["corners"]
    C = ColonCode.from_evaluation(*code)
    sent, word = noisy(C, (d - 1) // 2, n)
    with oracle.using("order bound") as runs:
        assert C.colon_decode(word) == sent
        assert C.nearest_neighbors(word, radius=(d - 1) // 2) == [sent]
    assert runs["voting"]


def test_all_hermitian_codes_of_length_27_and_64():
    """Yang and Kumar: Goppa's bound is the distance from 2g on, and below n - q^2."""
    for q in (3, 4):
        for m in range(q * q - q, q**3 - q * q, 2):
            points, monomials = norm_trace(q, m)
            swapped = [f(*f.parent().gens()[::-1]) for f in monomials]
            other = ColonCode.from_evaluation([point[::-1] for point in points], swapped)
            assert ColonCode.from_evaluation(points, monomials).minimum_distance() == q**3 - m
            assert other.order_bound() == q**3 - m


def test_pole_orders_are_found_on_other_curves():
    """On a hyperelliptic curve of genus 3, x and y have the pole orders 2 and 7."""
    K = GF(31)
    x, y = K["x, y"].gens()
    points = [(a, b) for a in K for b in K if b**2 == a**7 + 3 * a + 1]
    monomials = [x**i * y**j for i in range(9) for j in (0, 1) if 2 * i + 7 * j <= 15]
    C = ColonCode.from_evaluation(points, monomials)
    assert C.order_bound() >= len(points) - 15 > table_of(C, 0).fewest_corners


@pytest.mark.parametrize("corner", [(0, 0), (3, 4), (-2, -2), (8, 1)], ids=str)
def test_a_toric_code_wherever_its_polygon_lies(corner):
    """A square of exponents gives the product of two [10, 5, 6] Reed-Solomon codes."""
    x, y = GF(11)["x, y"].fraction_field().gens()
    square = [x ** (corner[0] + i) * y ** (corner[1] + j) for i, j in product(range(5), repeat=2)]
    C = ColonCode.from_evaluation(list(product(range(1, 11), repeat=2)), square)
    sent, word = noisy(C, 17, 0)
    with oracle.using("order bound") as runs:
        assert (C.order_bound(), C.minimum_distance(), C.colon_decode(word)) == (36, 36, sent)
    assert runs["voting"]


@pytest.mark.parametrize("seed", range(20))
def test_the_bound_is_at_least_the_footprint_bound(seed):
    x, y = GF(7)["x, y"].gens()
    exponents = Random(seed).sample(list(product(range(6), repeat=2)), 3)
    torus = list(product(range(1, 7), repeat=2))
    C = ColonCode.from_evaluation(torus, [x**i * y**j for i, j in exponents])
    least = min(word.hamming_weight() for word in oracle.codewords(C.generator_matrix()) if word)
    assert min((6 - i) * (6 - j) for i, j in exponents) <= C.order_bound() <= least


def test_zero_columns_leave_the_bound_sharp():
    x, y = GF(13)["x, y"].gens()
    multiples = [x ** (i + 1) * y**j for i in range(10) for j in range(10 - i)]
    C = ColonCode.from_evaluation(GF(13) ** 2, multiples)
    assert C.weight_hierarchy() == cartesian_hierarchy([12, 13], 9)


def test_erasures_and_the_augmented_code_use_the_points():
    C = ColonCode.from_evaluation(*norm_trace(4, 37))
    sent, word = noisy(C, 10, 1)
    with oracle.using() as runs:
        assert C.colon_decode(word, erasures=range(0, 12, 2)) == sent
    assert runs["voting"]
    with oracle.using() as runs:
        (lightest,) = C.augment(word).minimum_weight_codewords()
    assert runs["voting"] and lightest == word - sent


@pytest.mark.parametrize("K", [QQ, QuadraticField(2, "r"), GF(2**61 - 1), GF(2**89 - 1)], ids=str)
def test_a_grid_over_a_large_field(K):
    C = ColonCode.from_evaluation([(K(a) / 2, K(b)) for a, b in product(range(6), repeat=2)], 3)
    sent, word = noisy(C, 8, 0)
    with oracle.using("order bound") as runs:
        assert C.colon_decode(word / K(3)) == sent / K(3)
        assert C.weight_hierarchy() == cartesian_hierarchy([6, 6], 3)
    assert runs["voting"] and runs["unions"]


def test_a_refusal_shows_both_bounds():
    """The projective Reed-Muller code of degree 5 on the plane over GF(7) has d = 21, d_2 = 27."""
    points = [p for p in GF(7) ** 3 if p and p[p.support()[-1]] == 1]
    C = ColonCode(matrix(points).T).schur_power(5)
    with options(max_steps=2 * 10**9):
        with pytest.raises(TooLargeError, match=r"<= d <= 21") as refusal:
            C.minimum_distance()
        assert C.order_bound() <= refusal.value.lower_bound < 21
        with pytest.raises(TooLargeError, match=r"<= d_2 <=") as refusal:
            C.generalized_weight(2)
    assert C.order_bound(2) <= refusal.value.lower_bound < 27 <= refusal.value.upper_bound


def test_a_table_that_is_too_large_is_refused_and_the_search_does_without():
    C = ColonCode.from_evaluation(GF(101) ** 2, 1)
    with pytest.raises(TooLargeError, match="the order bound"):
        C.order_bound()
    assert C.minimum_distance() == 101 * 100
