"""Tutte polynomials, hierarchies, relative weights and higher spectra."""

from collections import Counter
from itertools import combinations

import oracle
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import BENCHMARKS, OTHER_FIELDS, PAPER, ROUTES, SINGULAR_FIELDS, SMALL_FIELDS
from sage.all import GF, QQ, ZZ, LinearCode, RootSystem, codes, graphs, matrix, prod

from benchmarks.cases import disguised
from benchmarks.sparse_codes import bicycle
from sage_colon_codes import ColonCode, TooLargeError, options
from sage_colon_codes._flats.matroid.matroid import Matroid

few = settings(max_examples=settings().max_examples // 3)
GRAPHS = {
    "friendship": lambda: graphs.FriendshipGraph(15),
    "ladder": lambda: graphs.LadderGraph(15),
    "wheel": lambda: graphs.WheelGraph(20),
    "grid": lambda: graphs.Grid2dGraph(6, 6),
    "dodecahedron": graphs.DodecahedralGraph,
    "complete": lambda: graphs.CompleteGraph(10),
}


@pytest.mark.parametrize("K", [GF(2), GF(9, "a"), QQ], ids=str)
@pytest.mark.parametrize("name", GRAPHS)
def test_graphs_in_any_basis_and_order(name, K):
    graph = GRAPHS[name]()
    C = ColonCode(disguised(ColonCode.from_graph(graph, K).generator_matrix(), 0))
    T = C.tutte_polynomial()
    assert (T(1, 1), T(2, 2)) == (graph.spanning_trees_count(), 2 ** graph.size())
    if name in ("friendship", "ladder", "wheel"):
        assert graph.tutte_polynomial() == T


def test_the_root_system_e7():
    """Its characteristic polynomial has the exponents of the group as its roots."""
    roots = RootSystem(["E", 7]).root_lattice().positive_roots()
    C, t = ColonCode(matrix(QQ, [root.to_vector() for root in roots]).transpose()), QQ["t"].gen()
    assert -C.tutte_polynomial()(1 - t, 0) == prod(t - e for e in (1, 5, 7, 9, 11, 13, 17))
    assert C.product_ideal(40).height() == 6  # the largest flats, E6 and D5, miss 27 and 43


def test_betti_numbers_and_weights_of_a_narrow_graph():
    """Fifteen triangles are a direct sum, so their weight enumerator is a power."""
    C, t = ColonCode.from_graph(graphs.FriendshipGraph(15)), ZZ["t"].gen()
    assert C.weight_distribution() == ((1 + 3 * t**2) ** 15).padded_list(46)
    assert C.weight_hierarchy() == [3 * i + j for i in range(15) for j in (2, 3)]
    I = C.product_ideal(22)
    assert I.hilbert_numerator().valuation(1 - t) == I.height() == 16


def test_merging_keeps_to_the_limits():
    C = ColonCode.from_graph(graphs.CompleteGraph(10), QQ)
    for limit in ({"max_steps": 3 * 10**7}, {"max_entries": 10**4}):
        with options(**limit), pytest.raises(TooLargeError):
            C.tutte_polynomial()
    assert C.tutte_polynomial()(1, 1) == 10**8


def test_hierarchies_by_duality(monkeypatch):
    monkeypatch.setattr(Matroid, "_all_counts", None)
    # By Wei's theorem on Reed-Muller codes, the first monomials give the least supports.
    supports = [
        {x for x in range(32) if x & m == m} for m in range(31, -1, -1) if m.bit_count() <= 2
    ]
    expected = [len(set().union(*supports[: r + 1])) for r in range(16)]
    assert ColonCode(codes.BinaryReedMullerCode(2, 5)).weight_hierarchy() == expected
    bch = ColonCode(BENCHMARKS["bch31"]["generator"])
    for code in (bch, bch.dual_code()):  # against the list of all subcodes of dimension 2
        least = next(size for size, count in enumerate(code.higher_weight_distribution(2)) if count)
        assert code.weight_hierarchy()[1] == least
    assert ColonCode(bch).product_ideal(20).height() == sum(d >= 20 for d in bch.weight_hierarchy())
    large = ColonCode(BENCHMARKS["random128"]["generator"])
    d = large.dual_code().minimum_distance()
    assert [large.generalized_weight(64 - j) for j in (0, 1, d - 2, d - 1)] == [
        128,
        127,
        130 - d,
        128 - d,
    ]


@st.composite
def pairs(draw, fields, most_k=4, most_n=8):
    """Draw a code and rows of a proper subcode."""
    K, k = draw(st.sampled_from(fields)), draw(st.integers(2, most_k))
    n, seed = draw(st.integers(k, most_n)), draw(st.integers(0, 10**6))
    G = oracle.random_rows(K, k, n, seed, draw(st.booleans()))
    light = matrix([p * G for p in oracle.lightest(G)[1][: draw(st.integers(1, k - 1))]])
    return G, light if draw(st.booleans()) else oracle.random_rows(K, light.nrows(), k, seed) * G


def check_relative(G, D, route):
    (k, n), rank = G.dimensions(), D.rank()
    zeros = [list(J) for size in range(n + 1) for J in combinations(range(n), size)]
    gains = [(n - len(J), k - G[:, J].rank() - rank + D[:, J].rank(), J) for J in zeros]
    expected = [min(size for size, gain, _ in gains if gain >= r) for r in range(1, k - rank + 1)]
    assert ColonCode(G).weight_hierarchy(route, relative_to=D) == expected
    assert ColonCode(G).generalized_weight(k - rank, route, relative_to=D) == expected[-1]
    assert ColonCode(G).minimum_distance(route, relative_to=D) == expected[0]
    words = ColonCode(G).minimum_weight_codewords(route, relative_to=D)
    lightest = [J for size, gain, J in gains if gain and size == expected[0]]
    assert sorted([j for j in range(n) if not c[j]] for c in words) == lightest
    lower, upper, word = ColonCode(G).distance_bounds(relative_to=D)
    assert lower == upper == word.hamming_weight() == expected[0]
    assert D.stack(word).rank() > rank


@given(pairs(SINGULAR_FIELDS + OTHER_FIELDS))
def test_relative_weights(pair):
    check_relative(*pair, "flats")


@given(pairs(SMALL_FIELDS[:3], most_k=6, most_n=10))
def test_relative_weights_with_structure_and_shifts(pair):
    with oracle.using("structure", "shifts", without=["opening"]):
        check_relative(*pair, "flats")


@few
@given(pairs(SINGULAR_FIELDS, most_k=3, most_n=5))
def test_relative_weights_by_saturation(pair):
    check_relative(*pair, "singular")


@pytest.mark.parametrize("route", ROUTES)
def test_theorem_2_1_is_a_relative_weight(route):
    C = ColonCode([[1, 0, 0, 0, 0], [0, 1, 1, 1, 1]], GF(5))
    A = C.augment([2, 1, 1, 3, 3])
    assert A.minimum_distance(route, relative_to=C) == A.error_weight() == 2 > A.minimum_distance()
    assert sorted(A.minimum_weight_codewords(route, relative_to=C)) == sorted(A.errors())


@pytest.mark.parametrize(
    ("q", "k", "n", "rank", "weights"),
    [(2, 8, 20, 3, [4, 8, 11, 14, 16]), (3, 6, 14, 2, [5, 8, 10, 12])],
)
def test_relative_hierarchies_of_the_package_ghws(q, k, n, rank, weights):
    """These come from ``rhierarchy`` in RodrigoSanJose/GHWs."""
    G = oracle.random_code(GF(q), k, n, 0)
    assert ColonCode(G).weight_hierarchy(relative_to=G[:rank]) == weights


def test_the_bivariate_bicycle_code():
    X, Z = bicycle(144)
    C = ColonCode(Z.right_kernel_matrix())
    assert (C.dimension() - X.rank(), C.minimum_distance(relative_to=X)) == (12, 12)
    assert C.minimum_distance() == 6


def test_what_a_subcode_may_be():
    C = ColonCode(PAPER, GF(2))
    G = C.generator_matrix()
    for D in (G[:2], PAPER[:2] * 2, LinearCode(G[:2]), ColonCode(G[:2]), G[:2].row_space()):
        assert C.weight_hierarchy(relative_to=D) == [3]
    for zero in ([], [[0] * 6], ColonCode(matrix.identity(GF(2), 6)).dual_code()):
        assert C.weight_hierarchy(relative_to=zero) == [3, 5, 6]
    for D, cause in ((C, "proper"), ([[1] + [0] * 5], "no subcode"), ([[1, 1]], "length 2")):
        with pytest.raises(ValueError, match=cause):
            C.minimum_distance(relative_to=D)
    with pytest.raises(ValueError, match="between 1 and 1"):
        C.generalized_weight(2, relative_to=G[:2])
    with pytest.raises(ValueError, match="no relative"):
        C.minimum_distance("gap", relative_to=G[:2])


@pytest.mark.parametrize("listed", [False, True])
@few
@given(pairs(SMALL_FIELDS[:3], most_n=7))
def test_higher_spectra(listed, pair):
    G = pair[0]
    with oracle.using("listing") if listed else oracle.using(without=["listing"]) as runs:
        for r in range(G.nrows() + 1):
            subcodes = (V.basis_matrix() * G for V in (G.base_ring() ** G.nrows()).subspaces(r))
            sizes = Counter(sum(map(bool, rows.columns())) for rows in subcodes)
            assert ColonCode(G).higher_weight_distribution(r) == [
                sizes[w] for w in range(G.ncols() + 1)
            ]
    assert runs["listing"] or not listed or ColonCode(G)._routes.flats.structure.is_mds


def test_higher_spectrum_of_the_golay_code():
    spectrum = ColonCode(BENCHMARKS["golay24"]["generator"]).higher_weight_distribution(2)
    assert spectrum[:13] == [0] * 12 + [35420]
    assert sum(spectrum) == 4095 * 4094 // 6
    with pytest.raises(ValueError, match="finite field"):
        ColonCode(PAPER, QQ).higher_weight_distribution(2)


@pytest.mark.parametrize("K", [GF(2**31 + 11), GF(2**61 - 1), GF(2**89 - 1)], ids=str)
def test_a_loop_modulo_a_large_prime(K):
    x, y = ZZ["x, y"].gens()
    assert ColonCode([[1, 1, 0]], K).tutte_polynomial() == x * y + y**2
    ladder = graphs.LadderGraph(15)
    C = ColonCode(ColonCode.from_graph(ladder, K).generator_matrix().augment(matrix(K, 29, 1)))
    assert C.tutte_polynomial() == y * ladder.tutte_polynomial()
