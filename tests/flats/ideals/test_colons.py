"""Colons, saturations, powers and comparisons on both routes, against plain Sage ideals."""

import operator
import pickle
from functools import reduce
from itertools import combinations
from random import Random

import oracle
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import BENCHMARKS, OTHER_FIELDS, PAPER, ROUTES, SINGULAR_FIELDS, plain
from sage.all import (
    GF,
    QQ,
    CyclotomicField,
    PolynomialRing,
    QQbar,
    TermOrder,
    infinity,
    matrix,
    prod,
)
from sage.libs.singular.function import singular_function

from benchmarks.cases import words
from sage_colon_codes import ColonCode, PrimePower, PrimePowerIntersection, ProductIdeal
from sage_colon_codes._flats.ideals.operations import FlatsIdeal

few = settings(max_examples=settings().max_examples // 2)
COMPARISONS = [operator.eq, operator.ne, operator.le, operator.lt, operator.ge, operator.gt]


def random_ideal(K, k, random):
    n = random.randint(k, 6)
    C = ColonCode(oracle.random_rows(K, k, n, random.random(), random.random() < 0.5))
    return C, C.product_ideal(random.choice([0, n + 1, *range(1, n + 1), *range(2, n)]))


def random_polynomial(C, random):
    """Return a product of forms of the code and others, perhaps plus a second one."""
    R, K = C.polynomial_ring(), C.base_ring()

    def factor():
        other = sum(map(operator.mul, oracle.random_entries(K, R.ngens(), random), R.gens()))
        return random.choice([*C.linear_forms(), R.gen(0), other])

    terms = random.choice([1, 1, 1, 2])
    return sum(prod((factor() for _ in range(random.randint(0, 4))), R.one()) for _ in range(terms))


@st.composite
def problems(draw, fields):
    """Draw a product ideal, and a second ideal of any kind."""
    K, random = draw(st.sampled_from(fields)), Random(draw(st.integers(0, 10**6)))
    C, I = random_ideal(K, random.choice([1, 2, 3, 3, 3, 4 if K is GF(2) else 3]), random)
    R, other = I.ring(), random_ideal(K, I.ring().ngens(), random)[1]
    some = R.ideal([random_polynomial(C, random) for _ in range(random.randint(1, 3))])
    choices = [some, some, some, other, other.radical(), R.ideal(R.gens()[-1] ** 2)]
    return C, I, random.choice(choices), random


def saturated(I, J):
    exponent = 0
    while (larger := I.quotient(J)) != I:
        I, exponent = larger, exponent + 1
    return I, exponent


def check(found, expected):
    """The ideal is right, is known without its generators, and has the fewest."""
    R = expected.ring()
    assert isinstance(found, PrimePowerIntersection)
    assert plain(found) == expected
    assert found.dimension() == (R.ngens() if expected.is_zero() else expected.dimension())
    if not (found.is_zero() or found.is_one()):
        assert found.ngens() == len(singular_function("minbase")(expected))
        numerator = expected.hilbert_numerator()
        assert found.degree() == (numerator // (1 - numerator.parent().gen()) ** found.height())(1)
    assert plain(pickle.loads(pickle.dumps(found))) == expected


@few
@given(problems(SINGULAR_FIELDS))
def test_colons(problem):
    C, I, J, random = problem
    colon, (limit, exponent) = plain(I).quotient(plain(J)), saturated(plain(I), plain(J))
    f = random_polynomial(C, random)
    for route in ROUTES:
        found = I.quotient(J, route)
        check(found, colon)
        check(I.saturation(J, route)[0], limit)
        assert I.saturation(J, route)[1] == exponent
        check(found.quotient(f), colon.quotient(I.ring().ideal(f)))
        again, steps = found.saturation(f)
        assert (plain(again), steps) == saturated(colon, I.ring().ideal(f))


@few
@given(problems(SINGULAR_FIELDS[:4]))
def test_the_components_of_a_colon_are_all_needed(problem):
    _, I, J, _ = problem
    colon = plain(I).quotient(plain(J))
    for route in ROUTES if not (colon.is_one() or colon.is_zero()) else ():
        first, *others = parts = [plain(Q) for Q in I.quotient(J, route).primary_decomposition()]
        assert first.intersection(first, *others) == colon
        for fewer in combinations(parts, len(others)) if others else ():
            assert fewer[0].intersection(*fewer) != colon


@few
@given(problems(SINGULAR_FIELDS))
def test_membership_and_comparisons(problem):
    C, I, J, random = problem
    for ideal in (I, I.quotient(J), I.radical()):
        for f in (random_polynomial(C, random), ideal.gen(0), ideal.gen(0) + J.gen(0), 0, 1):
            assert (f in ideal) == (f in plain(ideal))
        for other in (I, J, plain(I), I.saturation()[0], C.product_ideal(3)):
            for compare in COMPARISONS:
                assert compare(ideal, other) == compare(plain(ideal), plain(other))
                assert compare(other, ideal) == compare(plain(other), plain(ideal))


@few
@given(problems(SINGULAR_FIELDS), st.integers(0, 2))
def test_powers_and_intersections(problem, m):
    _, I, J, _ = problem
    R, power = I.ring(), I**m
    assert isinstance(power, ProductIdeal)
    check(power, plain(I) ** m if m else R.ideal(1))
    assert power.betti_numbers() == power.betti_numbers("singular")
    local = [
        Q for Q in power.primary_decomposition() if Q.radical() in power.minimal_associated_primes()
    ]
    symbolic = R.ideal(1).intersection(R.ideal(1), *map(plain, local))
    assert R.ideal(1).intersection(R.ideal(1), *map(plain, power.primary_decomposition())) == plain(
        power
    )
    for route in ROUTES:
        check(I.symbolic_power(m, route), symbolic)
        if isinstance(J, PrimePowerIntersection):
            check(I.intersection(J, algorithm=route), plain(I).intersection(plain(J)))
    for route in (None, "singular"):
        assert plain(I.intersection(J, algorithm=route)) == plain(I).intersection(plain(J))


@pytest.mark.parametrize("K", OTHER_FIELDS[2:], ids=str)
def test_every_exact_field(K):
    """With these integer forms and polynomials, the answers are those over GF(32003)."""
    G = [[1, 1, 0, 0, 1], [0, 0, 1, 0, 1], [0, 0, 0, 1, 0]]
    I, J = ColonCode(G, K).product_ideal(4), plain(ColonCode(G, GF(32003)).product_ideal(4))

    def shape(ideal):
        return sorted(f.degree() for f in singular_function("minbase")(ideal))

    for make in (lambda x, y, z: [x * y], lambda x, y, z: [x + z**2, y], lambda *x: x):
        ours, theirs = (
            I.ring().ideal(make(*I.ring().gens())),
            J.ring().ideal(make(*J.ring().gens())),
        )
        assert sorted(f.degree() for f in I.quotient(ours).gens()) == shape(J.quotient(theirs))
        (found, exponent), (limit, least) = I.saturation(ours), saturated(J, theirs)
        assert (sorted(f.degree() for f in found.gens()), exponent) == (shape(limit), least)
    assert I.gen(0) in I < I.radical()


@pytest.mark.parametrize("K", [QQbar, GF(2**31 - 1)], ids=str)
def test_nothing_is_refused_that_a_plain_ideal_computes(K):
    I = ColonCode([[1, 0, 0, 1], [0, 1, 0, 1], [0, 0, 1, K(2).sqrt()]], K).product_ideal(3)
    J, x = plain(I), I.ring().gen()
    assert plain(I.saturation(I.ring().ideal(x))[0]) == J.saturation(I.ring().ideal(x))[0]
    for ideal in (I, I.symbolic_power(2)):
        for algorithm in (None, "sage", "singular"):
            assert ideal.hilbert_numerator(algorithm=algorithm) == plain(ideal).hilbert_numerator()
    assert len(I.primary_decomposition("sy")) == 6
    if K is QQbar:  # of a star configuration, by Geramita, Harbourne and Migliore
        assert I.symbolic_power(2).betti_numbers() == [5, 4]


def test_generators_by_either_method(monkeypatch):
    for K in (GF(3), QQ, CyclotomicField(3)):
        I = ColonCode(oracle.random_rows(K, 3, 6, 1)).product_ideal(5)
        found = []
        for suits in (True, False):
            monkeypatch.setattr(FlatsIdeal, "suits_interpolation", lambda _, suits=suits: suits)
            found.append(list(I.symbolic_power(2).gens()))
        assert found[0] == found[1] == list(I.symbolic_power(2, "singular").gens())


def test_kleins_lines():
    """The degrees and Betti numbers are those of the intersection that Singular computes."""
    I = ColonCode(oracle.klein()).product_ideal(19)
    assert [f.degree() for f in I.radical().gens()] == [8, 8, 8]
    assert I.radical().degree() == 49
    assert I.radical().betti_table().dict() == {(0, 0): 1, (1, 8): 3, (2, 11): 1, (2, 13): 1}
    saturation, exponent = I.saturation()
    assert ([f.degree() for f in saturation.gens()], exponent) == ([13] * 14, 6)  # by Singular


def test_the_dual_hesse_arrangement():
    w = CyclotomicField(3).gen()
    x, y, z = w.parent()["x, y, z"].gens()
    lines = [a - w**i * b for a, b in ((x, y), (y, z), (z, x)) for i in range(3)]
    points = ColonCode.from_linear_forms(lines).product_ideal(7).radical()
    assert points.degree() == 12
    assert prod(lines) in points.symbolic_power(3)
    assert prod(lines) not in points**2


@pytest.mark.parametrize(
    ("k", "n", "c", "m"), [(3, 5, 1, 2), (4, 5, 2, 3), (4, 5, 3, 3), (4, 4, 2, 1)]
)
def test_symbolic_powers_of_star_configurations(k, n, c, m):
    I = ColonCode(oracle.reed_solomon(GF(7), n, k)).product_ideal(n - c + 1)
    first, *others = (P**m for P in I.minimal_associated_primes())
    check(I.symbolic_power(m), reduce(lambda a, b: a.intersection(b), others, first))


def test_the_fourth_symbolic_power_of_fifteen_lines():
    """The degrees are those that Macaulay2's symbolicPower gives."""
    I = ColonCode(matrix.vandermonde(range(1, 7), QQ).transpose()[:4]).product_ideal(5)
    assert sorted(f.degree() for f in I.symbolic_power(4).gens()) == [12] + [16] * 6 + [20] * 6


@pytest.mark.parametrize(
    ("name", "route"),
    [("golay23", "flats"), ("golay23", "singular"), ("bch63", "flats"), ("random128", "flats")],
)
def test_the_papers_line(name, route):
    C, t = ColonCode(BENCHMARKS[name]["generator"]), BENCHMARKS[name]["errors"]
    A = C.augment(words(name, "received")[0])
    *x, T = A.polynomial_ring().gens()
    point = [v + m * T for v, m in zip(x, C.unencode(words(name, "sent")[0]), strict=True)]
    assert list(A.product_ideal(t + 1).quotient(T.parent().ideal(T**t), route).gens()) == point
    saturation, exponent = A.product_ideal(t + 1).saturation(T, route)
    assert (list(saturation.gens()), exponent) == (point, t)


def test_the_golay_ideal_without_its_generators(monkeypatch):
    monkeypatch.setattr(ProductIdeal, "_expand", None)
    C = ColonCode(BENCHMARKS["golay24"]["generator"])
    I, forms, R = C.product_ideal(9), C.linear_forms(), C.polynomial_ring()
    octad = [forms[j] for j in C.minimum_weight_codewords()[0].support()]
    assert prod(forms[5:14]) in I
    assert prod(octad) * octad[0] not in I
    assert ColonCode(C.generator_matrix()[:, ::-1]).product_ideal(9) == I
    assert C.product_ideal(10) < I < I.radical() < R.ideal(R.gens())
    assert R.ideal(prod(forms[:9]), prod(forms[1:10])) != I
    assert (I**3).regularity() == 27
    assert (I**3).degree() == I.symbolic_power(3).degree() == 759 * 78
    assert len((I**3).associated_primes()) == 760


def test_bad_operands():
    I = ColonCode(PAPER, QQ).product_ideal(4)
    x, y, _ = I.ring().gens()
    with pytest.raises(TypeError, match="lies in"):
        I.quotient(QQ["a, b, c"].ideal(1))
    with pytest.raises(ValueError, match="components it knows"):
        I.intersection(I.ring().ideal(x**2 + y), algorithm="flats")
    with pytest.raises(ValueError, match="non-negative"):
        I**-1
    with pytest.raises(ValueError, match="linear forms"):
        PrimePowerIntersection([I.ring().ideal(x + 1)])
    with pytest.raises(ValueError, match="singular"):
        I.intersection(PrimePower(I.ring().ideal(x + 2 * y), 1)).betti_table("flats")
    assert I.quotient(0).height() is infinity
    assert PrimePower(I.ring().ideal(x, y), 2).betti_numbers() == [3, 2]
    assert x**100000 * y in I


def test_exponents_do_not_wrap():
    x, y, z = (R := QQ["x, y, z"]).gens()
    for m in (2, 4, 2**70):
        Q, e = PrimePower(R.ideal(x), 2**62).symbolic_power(m), 2**62 * m
        assert (Q.is_one(), Q.degree(), Q.regularity()) == (False, e, e)
        assert [P.exponent() for P in Q.quotient(x**2 * y + x**3).primary_decomposition()] == [
            e - 2
        ]
        assert Q.saturation(R.ideal(x))[1] == e
        assert Q == PrimePower(R.ideal(x), e) < PrimePower(R.ideal(x), e - 1)
        both = Q.intersection(PrimePower(R.ideal(y), 2**63), PrimePower(R.ideal(z), 2**62))
        assert (both.degree(), x * y * z in both) == (e + 3 * 2**62, False)
        assert pickle.loads(pickle.dumps(both)) == both


@pytest.mark.parametrize(
    "order", [TermOrder("wdegrevlex", (2, 3, 5)), TermOrder("wdeglex", (1, 2, 1))]
)
@pytest.mark.parametrize("route", ROUTES)
def test_the_weights_of_a_term_order_change_no_ideal(order, route):
    def ideals(R):
        x, y, z = R.gens()
        I = ColonCode.from_linear_forms([x, y, z, x - y, x - z, y - z]).product_ideal(4)
        saturated = I.saturation(algorithm=route)[0]
        made = [
            I.quotient(x, route),
            I.quotient(x * x, route),
            I.radical(route),
            I.symbolic_power(2, route),
        ]
        return [
            I,
            saturated,
            *made,
            *I.primary_decomposition(route)[:4],
            *I.associated_primes(route),
        ]

    R, weighted = QQ["x, y, z"], PolynomialRing(QQ, "x, y, z", order=order)
    for I, J in zip(ideals(R), ideals(weighted), strict=True):
        for K in (J, pickle.loads(pickle.dumps(J))):
            assert R.ideal([R(f.dict()) for f in K.gens()]) == oracle.plain(I)
            assert K.ngens() == I.ngens()
            if hasattr(I, "betti_table"):
                assert (K.betti_table(), K.degree()) == (I.betti_table(), I.degree())
                assert K.hilbert_series() == I.hilbert_series()
