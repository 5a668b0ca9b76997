"""Every result is again one of the package's ideals, and is what plain Sage computes."""

from random import Random

import oracle
import pytest
from oracle import plain
from sage.all import GF, QQ

from benchmarks.cases import root_system
from sage_colon_codes import ColonCode, PrimePower
from sage_colon_codes._flats.ideals.operations import FlatsIdeal


@pytest.fixture
def braid():
    return ColonCode(root_system("A3")).product_ideal(4)


@pytest.mark.parametrize("algorithm", [None, "singular", "sy", "gtz"])
def test_a_sum_takes_the_arguments_of_its_summand(braid, algorithm):
    J = braid + braid.ring().gen(0)
    components = J.primary_decomposition(algorithm=algorithm)
    assert plain(components[0]).intersection(*map(plain, components[1:])) == plain(J)
    primes = J.associated_primes(algorithm=algorithm)
    assert oracle.same_members(list(map(plain, primes)), plain(J).associated_primes())


def test_primes_that_are_not_linear(braid):
    x, y, z = braid.ring().gens()
    J = braid * (x**2 + y**2 + z**2)
    conic = J.minimal_associated_primes()[0]
    assert (plain(conic), conic.degree()) == (J.ring().ideal(x**2 + y**2 + z**2), 2)
    assert plain(J.radical()) == plain(J).radical()
    assert J.quotient(braid).betti_numbers() == [1]
    assert plain(conic.symbolic_power(2)) == plain(conic) ** 2


@pytest.mark.parametrize("algorithm", [None, "singular"])
def test_an_intersection_has_linear_primes_only_if_both_ideals_do(braid, algorithm):
    x, y, z = braid.ring().gens()
    conic = braid.ring().ideal(x**2 + y**2 + z**2)
    for other in (conic, braid * 0 + conic):
        primes = braid.intersection(other, algorithm=algorithm).associated_primes()
        expected = plain(braid).intersection(conic).associated_primes()
        assert oracle.same_members(list(map(plain, primes)), expected)


def test_a_linear_prime_is_a_prime_power(braid):
    x = braid.ring().gen(0)
    for ideal in (braid, braid + x):
        primes = ideal.associated_primes()
        assert all(isinstance(P, PrimePower) for P in primes)
        assert plain(primes[0].symbolic_power(2)) == plain(primes[0]) ** 2
        assert primes[0].intersection(*primes[1:]) == ideal.radical()


def test_a_square_is_compared_without_its_generators(monkeypatch):
    I = ColonCode(root_system("A4")).product_ideal(7)
    monkeypatch.setattr(type(I), "_expand", None)
    assert I * I == I**2


def step(random, ideal, other):
    """Return the result of one operation here, and in plain Sage."""
    R = ideal.ring()
    linear = sum(random.randrange(2) * x for x in R.gens()) or R.gen(0)
    form = random.choice([linear, linear * R.gen(1) + R.gen(2) ** 2])
    operand = random.choice([form, other, R.ideal(form, R.gen(1))])
    theirs = plain(operand if hasattr(operand, "gens") else R.ideal(operand))
    operations = [
        (lambda: ideal + operand, lambda: plain(ideal) + theirs),
        (lambda: ideal * form, lambda: plain(ideal) * R.ideal(form)),
        (lambda: ideal.quotient(operand), lambda: plain(ideal).quotient(theirs)),
        (lambda: ideal.saturation(operand)[0], lambda: plain(ideal).saturation(theirs)[0]),
        (lambda: ideal.intersection(other), lambda: plain(ideal).intersection(plain(other))),
        (lambda: ideal.intersection(theirs), lambda: plain(ideal).intersection(theirs)),
        (ideal.radical, plain(ideal).radical),
    ]
    return [operation() for operation in random.choice(operations)]


def is_same(a, b):
    return all(f in b for f in a.gens()) and all(f in a for f in b.gens())


@pytest.mark.parametrize("seed", range(16))
def test_random_chains(seed):
    random, K = Random(seed), [QQ, GF(2), GF(3), GF(4, "a")][seed % 4]
    C = ColonCode(oracle.random_rows(K, 3, 5, seed, degenerate=seed > 11))
    starts = [C.product_ideal(3), C.product_ideal(4), C.point_ideal(), C.product_ideal(2) ** 2]
    ideal = random.choice(starts)
    for _ in range(4):
        before = ideal
        ideal, expected = step(random, ideal, random.choice(starts))
        assert is_same(plain(ideal), expected)
        assert (ideal == before) == is_same(plain(before), expected)
        assert (before <= ideal) == all(f in expected for f in before.gens())
        if expected.is_zero() or 1 in expected:
            ideal = before
            continue
        numerator = expected.hilbert_numerator()
        assert ideal.hilbert_numerator() == numerator
        assert ideal.dimension() == expected.dimension()
        assert ideal.degree() > 0
        t = numerator.parent().gen()
        assert (
            sum((-1) ** i * b * t**j for (i, j), b in ideal.betti_table().dict().items())
            == numerator
        )
    assert oracle.same_members(
        list(map(plain, ideal.associated_primes())), plain(ideal).associated_primes()
    )


def test_a_product_is_compared_on_the_generators_at_hand(monkeypatch, braid):
    x = braid.ring().gen(0)
    product, reverse = braid * (braid + x), (braid + x) * braid
    monkeypatch.setattr(type(product), "_expand", None)
    monkeypatch.delattr(FlatsIdeal, "_orders")
    assert product == reverse
    assert product <= braid
    assert not braid <= product
    assert braid != product
    assert x not in product
