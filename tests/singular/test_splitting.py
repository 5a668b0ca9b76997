"""Ideals on which one of Singular's algorithms stalls, and ideals that are given by generators."""

from itertools import combinations, product

import oracle
import pytest
from oracle import PAPER
from sage.all import (
    GF,
    QQ,
    RR,
    ZZ,
    BooleanPolynomialRing,
    PolynomialRing,
    QuadraticField,
    codes,
    matrix,
    vector,
)

from benchmarks.cases import lines_on_a_cubic
from sage_colon_codes import ColonCode, PrimePower, graded_ideal, options
from sage_colon_codes._common.runtime import switch
from sage_colon_codes._singular import general_primes


@pytest.fixture(autouse=True)
def a_stall_is_a_failure():
    with options(max_steps=10**11):
        yield


def generators(primes):
    return [list(P.gens()) for P in primes]


def as_set(ideals):
    return {tuple(I.ring().ideal(list(I.gens())).groebner_basis()) for I in ideals}


@pytest.mark.parametrize(
    "K", [GF(256, "a"), GF(2**16, "a"), GF(3**7, "a"), QuadraticField(5, "r")], ids=str
)
def test_the_points_of_a_reed_solomon_code(K):
    C = ColonCode(matrix(K, 3, 9, lambda i, j: (K.gen() + 1) ** (i * j)))
    with switch.biased({}) as runs:
        points = C.minimum_weight_points("singular")
    assert len(points) == 36  # one for each pair of columns
    assert runs["charts" if K.is_finite() else "primes of products"]
    assert points == C.minimum_weight_points()


@pytest.mark.parametrize("K", [GF(4, "a"), GF(512, "a"), QuadraticField(5, "r")], ids=str)
def test_a_relative_hierarchy_over_an_extension_field(K):
    G = matrix(K, 4, 7, lambda i, j: (K.gen() + j % 2) ** (i * j % 5) + (i == j))
    with switch.biased({}) as runs:
        found = ColonCode(G).weight_hierarchy("singular", relative_to=G[:1])
    assert found == ColonCode(G).weight_hierarchy(relative_to=G[:1])
    assert runs["primes of products"]


@pytest.mark.parametrize("K", [GF(8, "a"), GF(256, "a")], ids=str)
def test_the_lines_of_a_radical(K):
    I = ColonCode(matrix(K, 4, 6, lambda i, j: K.gen() ** (i * j))).product_ideal(5)
    radical = I.radical("singular")
    with switch.biased({}) as runs:
        primes = radical.minimal_associated_primes()
    assert generators(primes) == generators(I.associated_primes()) and runs["eliminant"]


@pytest.mark.parametrize("algorithm", [None, "sy", "gtz"])
def test_an_ideal_on_which_gtz_stalls(algorithm):
    a, _, c, d, e = PolynomialRing(GF(2), "a, b, c, d, e").gens()
    J = a.parent().ideal(c**2 * e**2 + c**3 * e + a**4, c * e**2 + c * d**2 + e**3)
    expected = as_set(J.associated_primes())
    assert as_set(graded_ideal(J).minimal_associated_primes(algorithm)) == expected
    assert as_set([graded_ideal(J).radical()]) == expected


@pytest.mark.parametrize(
    ("K", "count"), [(GF(31), 27), (GF(4, "a"), 27), (GF(5), 15), (QQ, 15)], ids=str
)
def test_the_lines_on_a_cubic(K, count):
    """Without a cube root of 1, 24 of the lines on Fermat's cubic are conjugate in pairs."""
    J = lines_on_a_cubic(K)
    primes = graded_ideal(J).associated_primes()
    assert len(as_set(primes)) == count and sum(P.degree() for P in primes) == 27
    assert all(P.height() == 2 and f in P for P in primes for f in J.gens())


@pytest.mark.parametrize("K", [GF(31991), QQ], ids=str)
def test_general_points_by_their_generators(K):
    points = ColonCode(oracle.random_rows(K, 7, 12, 1, False)).point_ideal()
    J = graded_ideal(list(points.gens()))
    assert generators(J.associated_primes()) == generators(points.associated_primes())
    assert J.points() == points.points() and len(J.points()) == 12


def ideals_by_generators(K):
    R = PolynomialRing(K, "x, y, z")
    x, y, z = R.gens()
    yield R.ideal(x**2 + y**2 + x * z, y**3 - 2 * z**3 + x * y * z)
    yield R.ideal(x**2 - 2 * z**2, y**2 - 2 * z**2)  # no variable tells the primes apart
    yield R.ideal(x**2 + x * z + z**2, y**2 + y * z + z**2) ** 2
    yield R.ideal(x**2 * y, x * y**2 * z, z**4 - y**4)
    yield R.ideal(x**2, y**3, z)
    yield R.ideal(x**2 * z, x * y * z)  # a curve with an embedded point
    yield R.ideal(x * y * (x + z), x * z * (x + z))  # two lines and a point
    yield (x * y * z * (x + y + z) * (x - y)).jacobian_ideal()


@pytest.mark.parametrize("K", [GF(2), GF(5), GF(9, "a"), QQ], ids=str)
def test_decompositions_against_sage(K):
    for J in ideals_by_generators(K):
        pairs = graded_ideal(J).complete_primary_decomposition()
        plain = [J.ring().ideal(list(Q.gens())) for Q, _ in pairs]
        assert as_set(P for _, P in pairs) == as_set(J.associated_primes())
        assert as_set([plain[0].intersection(*plain)]) == as_set([J])
        for Q, (_, P) in zip(plain, pairs, strict=True):
            assert as_set(Q.associated_primes()) == as_set([P])
        minimal = graded_ideal(J).minimal_associated_primes()
        assert as_set(minimal) == as_set(graded_ideal(J).minimal_associated_primes("sy"))
        assert as_set([graded_ideal(J).radical()]) == as_set([minimal[0].intersection(*minimal)])


def test_only_a_radical_ideal_is_the_intersection_of_its_minimal_primes():
    R = PolynomialRing(QQ, "x, y, z, w")
    x, y, z, w = R.gens()
    cases = [([x * y, z * w], 1), ([x * y, x * z], 1), ([x**2, x * y], 0), ([x**2 * y], 0)]
    for forms, is_radical in cases:
        with switch.biased({}) as runs:
            found = general_primes.decomposition(R, R.ideal(forms))
        assert runs["radical ideal"] == is_radical
        assert as_set(R.ideal(q.prime) for q in found) == as_set(R.ideal(forms).associated_primes())


@pytest.mark.parametrize("K", [GF(2), GF(5), GF(9, "a")], ids=str)
def test_points_against_enumeration(K):
    vectors = (vector(v) for v in product(K, repeat=3) if any(v))
    space = sorted(v for v in vectors if v[v.support()[-1]] == 1)
    for J in ideals_by_generators(K):
        if J.dimension() > 1:
            with pytest.raises(ValueError, match="not finite"):
                graded_ideal(J).points()
        else:
            assert graded_ideal(J).points() == [
                v for v in space if not any(f(*v) for f in J.gens())
            ]


@pytest.mark.parametrize("route", oracle.ROUTES)
def test_the_points_of_a_product_ideal(route):
    C = ColonCode(PAPER, GF(2))
    assert C.product_ideal(4).points(route) == C.minimum_weight_points()
    assert C.product_ideal(3).points(route) == C.product_ideal(0).points(route) == []
    assert ColonCode([[1, 1]], QQ).product_ideal(3).points(route) == [vector([1])]


def test_what_graded_ideal_takes():
    R = PolynomialRing(QQ, "x, y, z", order="lex")
    x, y, z = R.gens()
    J = graded_ideal([x**2, x**2 + y**3, 0])  # a homogeneous ideal, though one generator is not
    assert J.betti_numbers() == [2, 1] and J.degree() == 6 and R.ideal(x**2, y**3) == J
    assert graded_ideal(J) is J and graded_ideal(x * y).betti_numbers() == [1]
    assert graded_ideal(R.ideal(0)).is_zero() and graded_ideal([x, 1 + x]).is_one()
    assert graded_ideal(f for f in (x, y)) == PrimePower(R.ideal(x, y), 1)
    for given, error, cause in [
        ([x + y**2], ValueError, "not homogeneous"),
        ([], ValueError, "no ring"),
        ("x", TypeError, "list of polynomials"),
        ([x, "z"], TypeError, "list of polynomials"),
        (QQ["t"].ideal(0), TypeError, "multivariate"),
        (R.quotient(z).ideal(x), TypeError, "multivariate"),
        (BooleanPolynomialRing(2, "b").gens(), TypeError, "multivariate"),
        (ZZ["u, v"].gens(), ValueError, "exact field"),
        (RR["u, v"].gens(), ValueError, "exact field"),
        ([GF(2**61 - 1)["u, v"].gen() ** 2], ValueError, "Singular cannot"),
    ]:
        with pytest.raises(error, match=cause):
            graded_ideal(given)


@pytest.mark.parametrize("seed", range(8))
def test_components_by_pieces(seed):
    G = oracle.random_rows(oracle.SMALL_FIELDS[seed % 4], 3 + seed % 2, 8, seed, seed % 3 == 0)
    hierarchy, by_pieces = oracle.hierarchy(G), 0
    for s, m in product(range(2, 9), (1, 2)):
        if len(hierarchy) > 1 and s <= hierarchy[1] and s * m <= 10:
            I, J = (ColonCode(G).product_ideal(s) ** m for _ in range(2))
            with switch.biased({"pieces": 1e-9}) as runs:
                found = I.primary_decomposition("singular"), I.saturation("singular")
            assert found == (J.primary_decomposition(), J.saturation())
            by_pieces += runs["components by pieces"]
    assert by_pieces


def test_the_saturation_for_the_hamming_code():
    I = ColonCode(codes.HammingCode(GF(2), 5).generator_matrix()).product_ideal(4)
    saturated, exponent = I.saturation("singular")
    assert (
        len(saturated.associated_primes("singular")) == len(list(combinations(range(31), 2))) // 3
    )
    assert (exponent, len(I.associated_primes("singular"))) == (2, 156)
