"""Weight distributions from light words and MacWilliams' identities."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import oracle
import pytest
from sage.all import GF, ZZ, LinearCode, codes, matrix, vector

from benchmarks.cases import extended_quadratic_residue
from sage_colon_codes import ColonCode, TooLargeError, options
from sage_colon_codes._common import costs
from sage_colon_codes._common.runtime.meter import Meter
from sage_colon_codes._flats.search.words import LightWords


def by_enumeration(G, offset=0):
    weights = Counter((c + offset).hamming_weight() for c in oracle.codewords(G))
    return [weights[w] for w in range(G.ncols() + 1)]


def by_identities(G, *methods, **arguments):
    with oracle.using("identities", *methods, without=["merging", "summands"]) as runs:
        found = ColonCode(G).weight_distribution(**arguments)
    assert runs["identities"]
    assert not runs["listing"]
    return found


def special(K, k, seed):
    """Yield a degenerate code, an even one, one with the all-one word, and a doubled one."""
    G = oracle.random_rows(K, k, 2 * k + 2, seed, degenerate=True)
    yield G
    yield G.augment(-sum(G.columns()).column())
    yield G.stack(vector(K, [1] * G.ncols())).row_space().basis_matrix()
    yield G[:, :k].parent().one().augment(G[:, :k].parent().one())


@pytest.mark.parametrize(("q", "k"), [(2, 4), (2, 9), (3, 5), (4, 4), (5, 3), (9, 3)])
@pytest.mark.parametrize("seed", range(2))
def test_identities_against_enumeration(q, k, seed):
    K = GF(q, "a")
    shapes = [oracle.random_rows(K, k, n, seed, n < 8) for n in (k + 2, 2 * k, 3 * k + 1)]
    for G in (*shapes, *special(K, k, seed)):
        assert by_identities(G) == by_enumeration(G)


@pytest.mark.parametrize("method", ["enumeration", "several sets", "windows"])
@pytest.mark.parametrize(("q", "k", "n", "zeros"), [(2, 11, 27, 0), (2, 10, 14, 20), (3, 6, 17, 0)])
def test_each_light_word_is_counted_once(method, q, k, n, zeros):
    G = oracle.random_rows(GF(q), k, n, 0).augment(matrix(GF(q), k, zeros))
    words = LightWords._of(G)
    wanted = ["matching", "windows"] if method == "windows" else [method]
    with oracle.using(*wanted, without=["kept levels"]) as runs:
        for radius in (5, 8):
            counts = words.census().count(radius, Meter(""))
            assert [1] + [(q - 1) * c for c in counts[1:]] == by_enumeration(G)[: radius + 1]
        if q == 2:
            heavy = by_enumeration(G, vector(GF(2), [1] * G.ncols()))
            assert words.census_of_complements().count(zeros + 6, Meter("")) == heavy[: zeros + 7]
    assert method == "several sets" or runs[method]


@pytest.mark.parametrize(
    ("p", "q", "d", "count"), [(71, 2, 12, 2982), (103, 2, 20, 1138150), (47, 3, 15, 415104)]
)
def test_extended_quadratic_residue_codes(p, q, d, count):
    with oracle.using() as runs:
        weights = ColonCode(extended_quadratic_residue(p, q)).weight_distribution()
    assert runs["identities"]
    assert weights[: d + 1] == [1, *[0] * (d - 1), count]
    assert sum(weights) == q ** ((p + 1) // 2)


def test_a_hermitian_self_dual_code_needs_no_dual(monkeypatch):
    a = GF(4, "a").gen()
    hexacode = matrix([[1, 0, 0, 1, a, a], [0, 1, 0, a, 1, a], [0, 0, 1, a, a, 1]])
    monkeypatch.delattr(LightWords, "dual")
    G = hexacode.block_sum(hexacode)
    assert by_identities(G) == by_enumeration(G)


def test_a_random_code_against_sage_and_on_an_executor(monkeypatch):
    G = oracle.random_code(GF(2), 22, 46, 0)
    monkeypatch.setattr(costs.work, "TASK", 10**5)
    with ThreadPoolExecutor(2) as pool:
        assert by_identities(G, executor=pool) == LinearCode(G).weight_distribution("binary")


def test_counting_holds_no_list_and_keeps_to_the_limit():
    G = oracle.random_code(GF(2), 30, 60, 0)
    with options(max_entries=1000), oracle.using() as runs:
        assert sum(ColonCode(G).weight_distribution()) == 2**30
    assert runs["identities"]
    with pytest.raises(TooLargeError, match="counting the light words") as refusal:
        ColonCode(oracle.random_code(GF(2), 50, 100, 0)).weight_distribution()
    assert refusal.value.estimate < 2**50


def test_far_more_light_words_than_expected_fall_back_on_the_list():
    G = matrix.identity(GF(2), 28).augment(oracle.random_code(GF(2), 28, 29, 0)[:, 28:])
    G = G.augment(matrix(GF(2), 28, 27))
    with oracle.using(without=["merging", "summands"]) as runs:
        found = ColonCode(G).weight_distribution()
    assert runs["identities"]
    assert runs["listing"]
    assert found[:30] == ColonCode(G[:, :29]).weight_distribution()


def test_a_distribution_is_found_once():
    C = ColonCode(codes.BCHCode(GF(2), 31, 7).generator_matrix())
    weights = C.weight_distribution()
    with oracle.using() as runs:
        assert C.weight_enumerator(bivariate=False).padded_list(32) == weights
    assert not runs
    weights[7] = 0
    assert C.weight_distribution()[7] == 155


def test_the_subcodes_of_high_dimension_need_only_low_ranks():
    points = [v for v in product(GF(3), repeat=4) if next(filter(None, v), 0) == 1]
    G = matrix([[v[i] * v[j] for v in points] for i in range(4) for j in range(i + 1)])
    with oracle.using() as runs:
        found = ColonCode(G).higher_weight_distribution(9)
    assert runs["low ranks"]
    assert found == [0] * 39 + [40, (ZZ(3) ** 10 - 1) // 2 - 40]  # a hyperplane is a point
    small = oracle.random_rows(GF(3), 4, 9, 0, degenerate=True)
    for r in (1, 2, 3):
        with oracle.using("low ranks", without=["merging"]) as runs:
            found = ColonCode(small).higher_weight_distribution(r)
        spaces = (GF(3) ** 4).subspaces(r)
        sizes = Counter(sum(map(bool, (V.basis_matrix() * small).columns())) for V in spaces)
        assert runs["low ranks"]
        assert found == [sizes[size] for size in range(10)]


def test_merging_goes_on_beside_a_count_that_takes_longer_than_expected():
    block = oracle.random_code(GF(2), 10, 20, 0)
    weights = ZZ["t"](by_enumeration(block))
    with oracle.using(without=["summands"]) as runs:
        found = ColonCode(matrix.block_diagonal([block] * 4)).weight_distribution()
    assert runs["merging"]
    assert found == (weights**4).padded_list(81)


def test_a_count_does_not_start_again_where_most_pairs_agree_on_a_window(monkeypatch):
    G = oracle.random_rows(GF(2), 10, 14, 0).augment(matrix(GF(2), 10, 20))
    monkeypatch.setattr(costs.levels, "MATCH_BLOCK", 4)
    monkeypatch.setattr(
        costs.levels, "cheapest_covering", lambda shape, _, spare, *__: (1, spare + 1)
    )
    with oracle.using("matching", without=["kept levels"]) as runs:
        counts = LightWords._of(G).census().count(6, Meter(""))
    assert runs["windows"]
    assert counts[1:] == by_enumeration(G)[1:7]
