"""v-numbers and separators, against Sage's colons and against Macaulay2."""

from random import Random

import oracle
import pytest
from sage.all import GF, QQ, PolynomialRing, codes, matrix, vector

from benchmarks.evaluation_codes import ten_points
from sage_colon_codes import ColonCode, PrimePower, PrimePowerIntersection, graded_ideal

R = PolynomialRing(QQ, "x, y, z")
x, y, z = R.gens()


def v_number_by_sage(I, P):
    """The least degree of a generator of I : P whose colon is P (Grisalde, Reyes, Villarreal)."""
    ring = I.ring()
    return min(g.degree() for g in I.quotient(P).gens() if I.quotient(ring.ideal(g)) == P)


def check(I, routes=oracle.ROUTES):
    plain, primes = oracle.plain(I), I.associated_primes()
    expected = [v_number_by_sage(plain, oracle.plain(P)) for P in primes]
    for route in routes:
        assert I.v_number(route) == min(expected)
        for P, degree in zip(primes, expected, strict=True):
            f = I.separator(P, route)
            assert I.v_number(oracle.plain(P), route) == f.degree() == degree
            assert f.is_homogeneous() and f.lc() == 1
            assert plain.quotient(I.ring().ideal(f)) == oracle.plain(P)


@pytest.mark.parametrize("seed", range(12))
def test_product_ideals_and_their_powers(seed):
    K = [GF(2), GF(5), QQ, GF(4, "a")][seed % 4]
    C = ColonCode(oracle.random_rows(K, 3, 5, seed, seed % 3 == 0))
    with oracle.using() as runs:
        check(C.product_ideal(2 + seed % 3) ** (1 + seed // 9))
    assert not runs["separators"]


@pytest.mark.parametrize("seed", range(24))
def test_fat_points_and_flats_with_embedded_primes(seed):
    random, K = Random(seed), [GF(2), GF(3), QQ, GF(9, "a")][seed % 4]
    ring = PolynomialRing(K, 3 + seed % 3 // 2, "t")
    powers = []
    for i in range(4):
        height = 2 if seed % 2 else random.randint(1, 3)
        forms = oracle.random_rows(K, height, ring.ngens(), 10 * seed + i) * vector(ring.gens())
        powers.append(PrimePower(ring.ideal(forms.list()), random.randint(1, height + 1)))
    I = PrimePowerIntersection(powers)
    with oracle.using() as runs:
        check(I)
    assert runs["separators"] or len(I.associated_primes()) == 1


@pytest.mark.quick
def test_ten_points():
    """Macaulay2's vNumber gives 3."""
    I = ColonCode.from_evaluation(ten_points(), 1).point_ideal()
    for route in oracle.ROUTES:
        assert sorted(I.v_number(P, route) for P in I.associated_primes()) == [3] + [4] * 9
        assert I.v_number(algorithm=route) == 3


@pytest.mark.parametrize("K", oracle.OTHER_FIELDS, ids=str)
def test_a_separator_of_points_vanishes_at_all_but_one(K):
    points = matrix(K, [[1, 0, 1], [0, 1, 1], [1, 1, 2], [0, 0, 1]])
    I = ColonCode(points.T).point_ideal()
    separators = [I.separator(P) for P in I.associated_primes()]
    assert sorted(f.degree() for f in separators) == [1, 2, 2, 2]
    assert sorted([i for i, p in enumerate(points) if f(*p)] for f in separators) == [
        [0],
        [1],
        [2],
        [3],
    ]


@pytest.mark.parametrize(
    "generators",
    [
        [x**2, x * y],
        [x**2 + y**2, z**3],
        [x**3, y**2, z**2],
        [x * (y**2 - x * z), z * (y**2 - x * z)],
    ],
    ids=str,
)
def test_ideals_by_generators(generators):
    check(graded_ideal(generators), ["singular"])


@pytest.mark.quick
def test_large_ideals_need_no_list_of_primes():
    I = ColonCode(codes.GolayCode(GF(2))).product_ideal(16)
    maximal = I.ring().irrelevant_ideal()
    assert I.v_number() == 15
    assert I.v_number(I.ring().ideal(I.ring().gens()[:9])) == 15
    assert (I**3).v_number(maximal) == 47
    assert PrimePower(R.ideal(x, y), 10**9).v_number() == 10**9 - 1


@pytest.mark.quick
@pytest.mark.parametrize("route", oracle.ROUTES)
def test_what_is_not_associated_is_named(route):
    C = ColonCode.from_linear_forms([x, y, z, x + y + z])
    others = [[x], [x, y, z], [x, y + 2 * z], [x**2, y], [x * y], [0], [1], [x - 1, y]]
    for I in (C.product_ideal(3), C.product_ideal(3).symbolic_power(2)):
        for forms in others:
            for method in (I.v_number, I.separator):
                with pytest.raises(ValueError, match="is not an associated prime"):
                    method(R.ideal(forms), route)
        assert I.v_number(R.ideal(x, y, x * z), route) == I.v_number(R.ideal(x, y), route)
        with pytest.raises(TypeError, match="must be an ideal of"):
            I.separator(x, route)
    assert C.product_ideal(5).v_number(route) == 0
    assert C.product_ideal(5).separator(R.ideal(0), route) == 1
    with pytest.raises(ValueError, match="the unit ideal has no associated prime"):
        C.product_ideal(0).v_number(route)
