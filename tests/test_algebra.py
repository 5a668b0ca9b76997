"""An algebraist's next step: minors, sums, products, initial degrees and the ideal of points."""

import pickle
from collections import Counter
from random import Random

import oracle
import pytest
from hypothesis import given, settings
from oracle import PAPER, ROUTES, SINGULAR_FIELDS, matrices, plain
from sage.all import GF, QQ, codes, infinity, matrix

from sage_colon_codes import ColonCode, PrimePowerIntersection

few = settings(max_examples=settings().max_examples // 4)


@few
@given(matrices(SINGULAR_FIELDS, most_k=3))
def test_deletion_and_contraction(G):
    C, n = ColonCode(G), G.ncols()
    for j, L in enumerate(C.linear_forms()):
        rest = G.delete_columns([j])
        shortened = G[:, j].left_kernel().basis_matrix() * rest
        for minor, rows in ((C.delete, rest), (C.contract, shortened)):
            if rows.is_zero():
                with pytest.raises(ValueError, match="zero code"):
                    minor([j])
            else:
                assert minor([j]).generator_matrix().row_space() == rows.row_space()
                assert minor([j]).polynomial_ring() is C.polynomial_ring()
        for s in range(1, n + 1, 2) if L and not shortened.is_zero() else ():
            I = oracle.all_products(C, s)
            assert I.quotient(I.ring().ideal(L)) == plain(C.delete([j]).product_ideal(s - 1))
            assert plain(C.contract([j]).product_ideal(s)) + L == I + L


def test_several_columns_and_bad_ones():
    C = ColonCode(codes.GolayCode(GF(3)))
    assert C.contract([7, 2, 2]).linear_forms() == C.contract([2]).contract([6]).linear_forms()
    assert C.delete(range(3)).minimum_distance() == 3
    assert C.delete([]).linear_forms() == C.contract([]).linear_forms() == C.linear_forms()
    assert (
        pickle.loads(pickle.dumps(C.contract(1))).linear_forms() == C.contract([1]).linear_forms()
    )
    with pytest.raises(ValueError, match="between 0 and 11"):
        C.delete([12])


def test_powers_of_the_ideal_of_seven_points():
    """The numbers are Macaulay2's."""
    J = ColonCode(codes.HammingCode(GF(2), 3)).product_ideal(4).saturation()[0]
    first = {(0, 0): 1, (1, 4): 6, (1, 5): 3, (1, 6): 1, (2, 6): 17, (2, 7): 3}
    assert (J**2).betti_table().dict() == {**first, (3, 7): 9, (3, 8): 3, (4, 9): 1}
    assert ((J**2).height(), (J**2).degree(), (J**2).regularity()) == (3, 28, 6)
    assert (J**5).ngens() == 56
    assert (J**2).saturation()[0] == J.symbolic_power(2)
    m = J.ring().ideal(J.ring().gens())
    assert not m**8 <= J
    assert m**6 * plain(J) <= J


@pytest.mark.parametrize("K", [GF(2), GF(9, "a"), QQ], ids=str)
@pytest.mark.parametrize("seed", range(4))
def test_sums_and_products_keep_the_methods(K, seed):
    I = ColonCode(oracle.random_rows(K, 3, 5, seed)).product_ideal(4)
    R, random = I.ring(), Random(seed)
    x, y, z = R.gens()
    H = R.ideal(x * y - z**2, random.choice([x**3, y**5, x * y * z]), x**2 * y - x * z**2)
    J, P = I.radical(), I.associated_primes()[0]
    for ours, theirs in (
        (I + H, plain(I) + H),
        (H + I, plain(I) + H),
        (H * J, H * plain(J)),
        (J * I, plain(J) * plain(I)),
        (J**3, plain(J) ** 3),
        (P**2 + x, plain(P) ** 2 + x),
        (I * z + H, plain(I) * z + H),
    ):
        assert plain(ours) == theirs == ours == pickle.loads(pickle.dumps(ours))
        assert ours.height() == 3 - theirs.dimension()
        assert ours.ngens() == ours.betti_numbers()[0]
        assert ours.initial_degree() == min(f.degree() for f in theirs.gens())
        F, t = ours.minimal_free_resolution(), theirs.hilbert_numerator().parent().gen()
        assert F.K_polynomial()(t) == theirs.hilbert_numerator(algorithm="sage")
        assert R.ideal(F.matrix(1).list()) == theirs
        assert all((F.matrix(i) * F.matrix(i + 1)).is_zero() for i in range(1, len(F)))
        saturated, exponent = theirs, 0
        while (larger := saturated.quotient(R.ideal(x, y, z))) != saturated:
            saturated, exponent = larger, exponent + 1
        assert ours.saturation() == (saturated, exponent)
        assert ours.saturation()[0].height() >= ours.height()


def test_what_is_not_homogeneous_stays_sages():
    I = ColonCode(PAPER, QQ).product_ideal(4)
    R, x = I.ring(), I.ring().gen()
    assert type(I + (x - 1)) is type(I * R.ideal(x + 1)) is type(R.ideal(x))
    assert [(I + 1).height(), (I * R.ideal(0)).height(), (I.radical() ** 0).is_one()] == [
        infinity,
        0,
        True,
    ]
    with pytest.raises(ValueError, match="does not know the components"):
        (I + x).height("flats")
    large = ColonCode(PAPER, GF(2**61 - 1)).product_ideal(5)
    assert (large + large.ring().gen()).ngens() == 7
    assert [P.height() for P in large.associated_primes()] == [2] * 9


@few
@given(matrices(SINGULAR_FIELDS, most_k=3))
def test_initial_degrees(G):
    for s in range(1, G.ncols() + 1, 2):
        I = ColonCode(G).product_ideal(s)
        for J in (I, I**2, I.saturation()[0], I.symbolic_power(2), I.quotient(I.ring().gen())):
            least = [J.initial_degree(route) for route in ROUTES]
            assert least == [min((f.degree() for f in J.gens() if f), default=infinity)] * 2


@few
@given(matrices(SINGULAR_FIELDS, most_k=3))
def test_the_ideal_of_the_columns(G):
    I = ColonCode(G).point_ideal()
    points = Counter(tuple(c / c[c.support()[0]]) for c in G.columns() if c)
    powers = [oracle.ideal_of_points(I.ring(), [point]) ** m for point, m in points.items()]
    assert isinstance(I, PrimePowerIntersection)
    assert plain(I) == powers[0].intersection(*powers[1:], powers[0])


def test_variety_points_to_the_lightest_words():
    C = ColonCode(matrix(GF(2), PAPER))
    with pytest.raises(ValueError, match="minimum_weight_points"):
        C.product_ideal(4).variety()
    assert C.product_ideal(2).variety() == [dict.fromkeys(C.polynomial_ring().gens(), 0)]
