"""Johnsen and Verdure's Betti table, against a resolution of the Stanley-Reisner ideal."""

from itertools import combinations

import oracle
import pytest
from sage.all import GF, QQ, PolynomialRing, block_diagonal_matrix, codes, prod

from sage_colon_codes import ColonCode, TooLargeError, graded_ideal


def resolved(G):
    """A set of columns holds a codeword if the other columns have a lower rank."""
    k, n = G.dimensions()
    variables = PolynomialRing(GF(101), n, "t").gens()
    subsets = (J for size in range(1, n + 1) for J in combinations(range(n), size))
    supports = [J for J in subsets if G.delete_columns(J).rank() < k]
    return oracle.resolved_table(graded_ideal([prod(variables[j] for j in J) for J in supports]))


@pytest.mark.parametrize("seed", range(24))
def test_against_singular(seed):
    K = [GF(2), GF(3), QQ, GF(4, "a")][seed % 4]
    G = oracle.random_rows(K, 1 + seed % 5, 7 + seed % 2, seed, seed % 3 == 0)
    expected = resolved(G)
    assert ColonCode(G).matroid_betti_table() == expected
    with oracle.using("light words"):
        assert ColonCode(G).matroid_betti_table() == expected


@pytest.mark.quick
def test_mds_codes_and_direct_sums():
    G = oracle.reed_solomon(GF(7), 6, 3).generator_matrix()
    assert ColonCode(G).matroid_betti_table() == resolved(G)
    small = oracle.reed_solomon(GF(7), 3, 2).generator_matrix()
    G = block_diagonal_matrix(small, small, small[:1, :1], sparse=False)
    with oracle.using() as runs:
        assert ColonCode(G).matroid_betti_table() == resolved(G)
    assert runs["summands"]


def test_the_least_degrees_are_the_hierarchy():
    table = ColonCode(codes.HammingCode(GF(2), 4)).matroid_betti_table().dict()
    least = [min(j for i, j in table if i == r) for r in range(1, 12)]
    assert least == [3, 5, 6, 7, 9, 10, 11, 12, 13, 14, 15]  # Wei
    assert [table[1, j] for j in (3, 4, 5)] == [35, 105, 168]  # the minimal codewords
    totals = [sum(b for (i, _), b in table.items() if i == r) for r in range(1, 12)]
    by_macaulay2 = [308, 5110, 28050, 79890, 140140, 163548, 130725, 71225, 25410, 5370, 511]
    assert totals == by_macaulay2


def test_a_hopeless_table_is_refused():
    with pytest.raises(TooLargeError):
        ColonCode(oracle.random_rows(GF(2), 50, 100, 0)).matroid_betti_table()
