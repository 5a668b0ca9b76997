"""The first steps of a resolution are those of the whole, and a hopeless whole is refused."""

import pickle

import oracle
import pytest
from sage.all import GF, QQ, PolynomialRing, matrix

from sage_colon_codes import ColonCode, TooLargeError, graded_ideal, options
from sage_colon_codes._common.forms import koszul


def ideals(K, seed):
    """Yield functions that make an ideal anew, each with the routes that resolve it."""
    G = oracle.random_rows(K, 5, 8, seed, seed % 2 == 0)
    x, y, z, w = PolynomialRing(K, "x, y, z, w").gens()
    forms = [x**2, x * y + z**2, y**3 - w**3, z * w * (x + seed * y), x**3, y * w**3]
    yield lambda: ColonCode(G).product_ideal(3), oracle.ROUTES
    yield lambda: ColonCode(G).point_ideal(), oracle.ROUTES
    yield lambda: ColonCode(G[:4]).point_ideal().symbolic_power(2), oracle.ROUTES
    yield lambda: graded_ideal(forms), ["singular"]
    yield lambda: graded_ideal([x * y]), ["singular"]


@pytest.mark.parametrize(("K", "seed"), [(GF(2), 0), (GF(2), 1), (GF(7), 2), (QQ, 3)], ids=str)
def test_the_first_steps_are_those_of_the_whole(K, seed):
    for make, routes in ideals(K, seed):
        table, ranks = make().betti_table("singular").dict(), make().betti_numbers("singular")
        for length in range(len(ranks) + 2):
            first = {place: b for place, b in table.items() if place[0] <= length}
            for route in routes:
                assert make().betti_table(route, length=length).dict() == first
                assert make().betti_numbers(route, length=length) == ranks[:length]
            F = make().minimal_free_resolution(length=length)
            assert F.ranks() == [1, *ranks[:length]]
            assert all((F.matrix(i) * F.matrix(i + 1)).is_zero() for i in range(1, len(F)))
            assert repr(F).endswith("0" if length >= len(ranks) else "...")
            assert pickle.loads(pickle.dumps(F)) == F


def test_the_later_steps_are_not_said_to_be_zero():
    I = ColonCode(oracle.PAPER, QQ).product_ideal(4)
    F = I.minimal_free_resolution(length=2)
    for question in (lambda: F.matrix(3), lambda: F.betti(3), lambda: F[3], F.K_polynomial):
        with pytest.raises(ValueError, match="length=2"):
            question()
    with pytest.raises(ValueError, match="length"):
        I.betti_table(length=-1)
    for s in (0, 7):
        J = ColonCode(oracle.PAPER, QQ).product_ideal(s)
        assert J.minimal_free_resolution(length=1) == J.minimal_free_resolution()
        assert J.betti_table(length=1) == J.betti_table()


def test_only_the_first_maps_of_the_koszul_complex_are_built(monkeypatch):
    built, differential = [], koszul._differential
    monkeypatch.setattr(koszul, "_differential", lambda *a: built.append(a[2]) or differential(*a))
    ColonCode(oracle.random_rows(GF(101), 9, 14, 0, False)).point_ideal().betti_numbers(length=2)
    assert max(built) == 3


def test_a_hopeless_resolution_is_refused_and_its_advice_works():
    I = ColonCode(oracle.random_rows(GF(2), 22, 60, 0, False)).point_ideal()
    for question in (I.betti_numbers, I.minimal_free_resolution):
        with pytest.raises(TooLargeError, match=r"length=.*max_steps=None"):
            question()
    assert I.betti_numbers(length=1) == [22 * 23 // 2 - 60]  # the quadrics through the points
    with pytest.raises(TooLargeError, match="Koszul"):
        I.betti_numbers(length=5)


def test_singular_refuses_a_hopeless_resolution_of_any_ideal():
    squares = graded_ideal([x**2 for x in PolynomialRing(GF(7), 40, "x").gens()])
    with pytest.raises(TooLargeError, match="length="):
        squares.betti_numbers()
    assert squares.betti_numbers(length=2) == [40, 780]


def test_no_refusal_advises_a_route_that_cannot_answer():
    I = ColonCode(matrix(QQ, 4, 6, lambda i, j: j**i)).product_ideal(5)
    for J, limits in (I.symbolic_power(3), {"max_terms": 9}), (I + I, {"max_generators": 1}):
        with options(**limits), pytest.raises(TooLargeError) as refusal:
            J.minimal_free_resolution()
        assert "flats" not in str(refusal.value)
