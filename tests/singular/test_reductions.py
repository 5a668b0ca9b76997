"""Ideals over QQ that look different modulo the first prime which is tried for them."""

import oracle
import pytest
from oracle import plain
from sage.all import GF, QQ, ZZ, NumberField, matrix

from sage_colon_codes import ColonCode, PrimePowerIntersection
from sage_colon_codes._common.forms.relations import reductions

P = ZZ(2**22).next_prime()

#: What happens to each set of points modulo the prime.
POINTS = {
    "six fall on a conic": [(1, t, t * t + P * (t == 5)) for t in range(6)],
    "six of seven do": [(1, t, t * t + P * (t == 5) + 3 * (t == 6)) for t in range(7)],
    "three of four fall on a line": [(0, 0, 1), (1, 0, 1), (2, P, 1), (0, 1, 1)],
    "four of eight do": [(t, P * (t == 3), 1) for t in range(4)]
    + [(t, t * t + 1, 1) for t in range(4)],
    "two of three on a line coincide": [(0, 0, 1), (P, 0, 1), (1, 0, 1), (0, 1, 1)],
    "one goes to infinity": [(1, 0, P), (0, 1, 1), (1, 1, 1), (2, 0, 1)],
    "the others vanish": [(1 / P, 0, 1), (0, 1, 1), (1, 1, 1), (2, 0, 1)],
    "seven fall on a twisted cubic": [(1, t, t * t, t**3 + P * (t == 6)) for t in range(7)],
    "four of five fall on a plane": [
        *matrix.identity(4).rows()[:3],
        (1, 1, 1, P),
        (1, 2, 3, 1),
    ],
}


def test_that_prime_is_the_first():
    assert next(reductions(matrix(QQ, [[1]]))).base_ring().order() == P


def test_entries_beyond_a_machine_word_are_reduced():
    rows = matrix(QQ, [[2**100, -(3**70)], [0, -1]])
    assert next(reductions(rows)) == rows.change_ring(GF(P))


def test_a_rank_that_falls_modulo_the_prime_is_taken_exactly():
    I = ColonCode(matrix(QQ, POINTS["six fall on a conic"]).transpose()).point_ideal()
    assert (I.initial_degree(), I.hilbert_function(2), I.betti_numbers()) == (3, 6, [4, 3])
    assert I.symbolic_power(2).initial_degree() == 5  # the square of the conic is no form


@pytest.mark.parametrize("m", [1, 2])
@pytest.mark.parametrize("name", POINTS)
def test_points(name, m):
    I = ColonCode(matrix(QQ, POINTS[name]).transpose()).point_ideal().symbolic_power(m)
    first, *others = (oracle.ideal_of_points(I.ring(), [x]) ** m for x in POINTS[name])
    expected = first.intersection(*others)
    assert I.initial_degree() == min(f.degree() for f in expected.groebner_basis())
    assert I.hilbert_series() == expected.hilbert_series()
    assert plain(I) == expected
    assert I.betti_table() == oracle.resolved_table(I)


@pytest.mark.parametrize(
    "lines",
    [
        lambda x, y, z, w: [(x, y), (x + P * z, w)],  # they meet, and so lie in a plane
        lambda x, y, z, w: [(x + z / P, y + z / P), (z, w), (x + w, y + z)],  # one is a plane
    ],
)
def test_lines(lines):
    R = QQ["x, y, z, w"]
    primes = [R.ideal(forms) for forms in lines(*R.gens())]
    expected = primes[0].intersection(*primes[1:])
    I = PrimePowerIntersection(primes)
    assert I.initial_degree() == min(f.degree() for f in expected.groebner_basis())
    assert R.ideal(I._representations.flats.generators()) == expected


def test_a_field_whose_polynomial_loses_its_degree():
    """The generator has no value modulo that prime, though the polynomial has a root there."""
    a = NumberField(QQ["t"]([-1, 1, P]), "a").gen()
    assert next(reductions(matrix([[a]]))).base_ring().order() > P


def test_a_prime_that_lowers_a_height_is_passed_over():
    R = QQ["x, y, z"]
    x, y, z = R.gens()
    I = PrimePowerIntersection([R.ideal(x + z / P, y + z / P), R.ideal(x, y)])
    assert I._representations.flats.components.reduction().arith.order > P
