"""A direct sum is answered from its summands, and the answers are those of enumeration."""

from collections import Counter
from random import Random

import oracle
import pytest
from sage.all import (
    GF,
    QQ,
    ZZ,
    LinearCode,
    Matroid,
    QuadraticField,
    block_diagonal_matrix,
    codes,
    matrix,
    prod,
    vector,
)

from benchmarks.sparse_codes import toric
from sage_colon_codes import ColonCode, TooLargeError, options

HAMMING = codes.HammingCode(GF(2), 3).generator_matrix()


def hidden_sum(blocks, zeros=0, seed=0):
    """Return the direct sum with zero columns added, its columns shuffled and its rows mixed."""
    G = block_diagonal_matrix(blocks, subdivide=False, sparse=False)
    K, k = G.base_ring(), G.nrows()
    G = G.augment(matrix(K, k, zeros)) if zeros else G
    order = Random(seed).sample(range(G.ncols()), G.ncols())
    return oracle.random_rows(K, k, k, seed) * G.matrix_from_columns(order)


def small_sum(K, seed):
    random = Random(seed)
    shapes = random.choices([(1, 1), (1, 2), (1, 3), (2, 3), (2, 4)], k=2 + seed % 2)
    blocks = [oracle.random_rows(K, k, n, seed + seed % 3 * i) for i, (k, n) in enumerate(shapes)]
    return hidden_sum(blocks, zeros=seed % 3, seed=seed)


@pytest.mark.parametrize(
    "K", [GF(2), GF(3), GF(4, "a"), GF(2**61 - 1), QQ, QuadraticField(2, "r")], ids=str
)
@pytest.mark.parametrize("seed", range(8))
def test_every_question_that_splits(K, seed):
    G = small_sum(K, seed)
    k, n = G.dimensions()
    d, points = oracle.lightest(G)
    hierarchy = oracle.hierarchy(G)
    with oracle.using() as runs:
        assert ColonCode(G).minimum_distance() == d
        assert ColonCode(G).distance_bounds()[:2] == (d, d)
        assert oracle.same_members(ColonCode(G).minimum_weight_points(), points)
        assert ColonCode(G).weight_hierarchy() == hierarchy
        assert [ColonCode(G).generalized_weight(r + 1) for r in range(k)] == hierarchy
        assert ColonCode(G).tutte_polynomial() == Matroid(G).tutte_polynomial()
        assert ColonCode(G).product_ideal(d + 1).betti_numbers() == oracle.betti_numbers(G, d + 1)
        for w in (oracle.random_word(K, n, seed), oracle.random_word(K, n, -seed - 1), sum(G)):
            t, nearest = oracle.nearest(G, w)
            C = ColonCode(G)
            assert C.augment(w).error_weight() == t
            assert oracle.same_members(C.nearest_neighbors(w), nearest)
            assert oracle.same_members(C.nearest_neighbors(w, max_errors=t), nearest)
            assert not t or C._routes.flats.errors(w, t - 1, True) == []
    assert runs["summands"] > 10


@pytest.mark.parametrize("K", [GF(2), GF(3), GF(4, "a")], ids=str)
@pytest.mark.parametrize("seed", range(8))
def test_weights_of_words_and_of_cosets(K, seed):
    G = small_sum(K, seed)
    weights = Counter(c.hamming_weight() for c in oracle.codewords(G))
    with oracle.using(without=["summands"]):
        cosets = ColonCode(G).coset_weight_distribution()
        pairs = ColonCode(G).higher_weight_distribution(2)
    with oracle.using() as runs:
        assert ColonCode(G).weight_distribution() == [weights[i] for i in range(G.ncols() + 1)]
        assert ColonCode(G).coset_weight_distribution() == cosets
        assert ColonCode(G).covering_radius() == max(i for i, count in enumerate(cosets) if count)
        assert ColonCode(G).higher_weight_distribution(2) == pairs
    assert runs["summands"] >= 3


def test_the_weights_of_forty_blocks_and_of_zero_columns():
    blocks = [oracle.random_rows(GF(3), 4, 9, seed) for seed in range(40)]
    expected = prod(ZZ["t"](LinearCode(block).weight_distribution()) for block in blocks)
    with options(max_steps=10**8):
        assert ColonCode(hidden_sum(blocks)).weight_distribution() == expected.padded_list(361)
    G = oracle.random_code(GF(3), 24, 36, 0)
    with options(max_steps=10**9):
        padded = ColonCode(hidden_sum([G], zeros=18)).weight_distribution()
    assert padded == ColonCode(G).weight_distribution() + [0] * 18


def test_covering_radii():
    assert ColonCode(hidden_sum([HAMMING] * 12)).covering_radius() == 12
    assert ColonCode([[1] * 29], GF(3)).covering_radius() == 19
    for K, n in ((GF(2), 6), (GF(3), 7), (GF(4, "a"), 5), (GF(5), 5)):
        C = ColonCode([[K.gen()] * (n - 1) + [1]], K)
        assert C.covering_radius() == max(
            i for i, c in enumerate(C.coset_weight_distribution()) if c
        )


def test_one_error_in_each_of_many_blocks():
    C = ColonCode(block_diagonal_matrix([HAMMING] * 60))
    sent = sum(C.gens()[::3])
    with options(max_steps=10**8):
        assert C.colon_decode(sent + vector(GF(2), [0, 0, 0, 0, 0, 1, 0] * 60)) == sent


def test_a_light_summand_bounds_the_search_in_a_hard_one():
    C = ColonCode(hidden_sum([oracle.random_code(GF(2), 100, 200, 0), HAMMING]))
    with options(max_steps=10**9):
        assert (C.minimum_distance(), len(C.minimum_weight_points())) == (3, 7)
        assert [C.generalized_weight(r) for r in (2, 3, 4)] == [5, 6, 7]


def test_a_refusal_tells_the_bounds_of_the_whole_sum():
    G = hidden_sum([oracle.random_code(GF(2), 100, 200, seed) for seed in (0, 1)])
    C, w = ColonCode(G), oracle.random_word(GF(2), 400, 0)
    with options(max_steps=10**8):
        with pytest.raises(TooLargeError) as refusal:
            C.minimum_distance()
        assert refusal.value.lower_bound == 1  # the second summand has not been searched
        assert refusal.value.best_word in C
        assert refusal.value.best_word.hamming_weight() == refusal.value.upper_bound
        with pytest.raises(TooLargeError) as refusal:
            C.colon_decode(w)
        assert refusal.value.best_word in C
        assert (w - refusal.value.best_word).hamming_weight() == refusal.value.upper_bound
        assert 2 < refusal.value.lower_bound < 20
    lower, upper, word = C.distance_bounds(10**8)
    assert 4 < lower < upper == word.hamming_weight()


def test_a_summand_keeps_its_sparse_checks():
    H = toric(9)[1]
    C = ColonCode.from_parity_check(block_diagonal_matrix([H, H]))
    with oracle.using("cycles") as runs:
        assert C.minimum_distance() == 4
    assert runs["summands"] and runs["cycles"]
