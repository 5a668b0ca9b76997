"""The formulas for star configurations, against Singular on the generators."""

import pickle
from itertools import product

import pytest
from sage.all import GF, QQ, matrix

from sage_colon_codes import ColonCode, graded_ideal
from sage_colon_codes._common.runtime import switch

INVARIANTS = (
    "betti_table initial_degree regularity projective_dimension hilbert_series degree ngens"
)


def general(K, k, n):
    return ColonCode(matrix(K, k, n, lambda i, j: K(j) ** i))


def by_generators(I):
    first, *others = (Q.ring().ideal(list(Q.gens())) for Q in I.primary_decomposition())
    return graded_ideal(first.intersection(first, *others))


@pytest.mark.parametrize(
    ("k", "n", "c"), [(2, 3, 1), (3, 3, 2), (3, 5, 2), (4, 5, 2), (4, 4, 3), (4, 5, 3)]
)
def test_invariants_against_singular(k, n, c):
    for m in range(1, 5):
        I = general(GF(101), k, n).product_ideal(n - c + 1).symbolic_power(m)
        with switch.biased({}) as runs:
            found = [getattr(I, name)() for name in INVARIANTS.split()]
        assert runs["star"] and not runs["koszul"]
        J = by_generators(I)
        assert found == [getattr(J, name)() for name in INVARIANTS.split()]
        assert I.ring().ideal(list(I.gens())) == J


def test_containments_against_singular():
    I = general(GF(101), 4, 5).product_ideal(4)
    answers = set()
    for m, r in product(range(1, 5), range(1, 4)):
        symbolic, power = (I.ring().ideal(list(J.gens())) for J in (I.symbolic_power(m), I**r))
        assert (I.symbolic_power(m) <= I**r) == (symbolic <= power)
        answers.add(symbolic <= power)
    assert answers == {True, False}


def test_large_powers():
    assert general(QQ, 4, 6).product_ideal(5).symbolic_power(5).initial_degree() == 17
    assert general(QQ, 6, 6).product_ideal(4).symbolic_power(8).betti_numbers() == [207, 395, 189]
    # The Waldschmidt constant of a star configuration is n / c.
    assert general(QQ, 4, 6).product_ideal(5).symbolic_power(10**9).initial_degree() == 3 * 10**9


def test_a_saved_star_is_still_one():
    I = general(QQ, 4, 6).product_ideal(5).symbolic_power(5)
    loaded = pickle.loads(pickle.dumps(I))
    assert loaded == I and loaded.betti_table("flats") == I.betti_table()


def test_each_premise():
    I = general(GF(101), 4, 5).product_ideal(4)
    x, y, z, w = I.ring().gens()
    first, *others = I.associated_primes()
    dependent = ColonCode.from_linear_forms([x, y, x + y, z, w]).product_ideal(4)
    cone = ColonCode.from_linear_forms([x, y, z]).product_ideal(2).associated_primes()
    cone = [graded_ideal([*P.gens(), w]) for P in cone]
    for J in (
        I.saturation(first)[0].symbolic_power(2),  # a component is missing
        I.intersection(first**3),  # the exponents differ
        dependent.symbolic_power(2),
        cone[0].intersection(*cone).symbolic_power(2),
    ):
        assert others and J._representations.flats.star is None
        assert J.initial_degree() == by_generators(J).initial_degree()


def test_zero_forms_are_no_part_of_a_star():
    G = general(QQ, 4, 5).generator_matrix()
    I = ColonCode(G.augment(G[:, :1] * 0)).product_ideal(4).symbolic_power(3)
    assert I.betti_table("flats") == by_generators(I).betti_table()
