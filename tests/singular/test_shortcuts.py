"""Each shortcut of the algebra, on an ideal that lacks one of its premises."""

from itertools import combinations

import pytest
from oracle import plain
from sage.all import GF, QQ

from sage_colon_codes import ColonCode, PrimePower, PrimePowerIntersection
from sage_colon_codes._singular.colon import saturation_at_once


def test_as_many_primes_as_a_star_has_need_not_be_one():
    R = QQ["a, b, c, d, e, f"]
    four = R.gens()[:4]
    threes = [three for three in combinations(R.gens(), 3) if not set(three) < set(four)]
    primes = [R.ideal(forms) for forms in (four, *threes[:14])]  # as many as the sets of four
    assert plain(PrimePowerIntersection(primes)) == primes[0].intersection(*primes[1:])


def test_a_saturation_is_a_division_only_if_the_degree_shows_its_exponent():
    """It is (x, y), and y T^2 lies in the ideal but y T does not."""
    R = QQ["x, y, T"]
    x, y, T = R.gens()
    assert saturation_at_once(R, R.ideal(x * T, y * T - x**2), R.ideal(x, y, T)) is None


def test_a_gap_in_two_degrees_can_be_closed_by_one_colon():
    R = QQ["x, y, z"]
    x, _, z = R.gens()
    saturated = PrimePower(R.ideal(z), 1) + x**3
    assert (saturated * R.ideal(R.gens())).saturation() == (saturated, 1)


def test_powers_of_one_prime_differ():
    x, y = QQ["x, y"].gens()
    prime = ColonCode.from_linear_forms([x, y]).product_ideal(2).associated_primes()[0]
    assert prime**2 != prime**3 == prime**3


@pytest.mark.parametrize("K", [QQ, GF(2)], ids=str)
def test_a_product_is_a_power_only_of_one_ideal(K):
    x, y, z = K["x, y, z"].gens()
    C, D = (ColonCode.from_linear_forms(forms) for forms in ([x, y, z], [x, y, x + z]))
    I = C.product_ideal(2)
    for J in (I, C.product_ideal(3), D.product_ideal(2)):
        assert plain(I * J) == plain(I) * plain(J)
