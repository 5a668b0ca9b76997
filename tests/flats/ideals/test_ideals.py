"""The structure of every product ideal: flats against Singular, and both against definitions."""

from collections import Counter

import oracle
import pytest
from hypothesis import given, settings
from oracle import BENCHMARKS, OTHER_FIELDS, PAPER, ROUTES, SINGULAR_FIELDS, SMALL_FIELDS, matrices
from sage.all import GF, QQ, ZZ, codes, infinity, matrix

from sage_colon_codes import ColonCode, PrimePower, ProductIdeal
from sage_colon_codes._common.costs import work
from sage_colon_codes._flats.matroid import matroid

few = settings(max_examples=settings().max_examples // 5)


def intersect(R, ideals):
    result = R.ideal(1)
    for ideal in ideals:
        result = result.intersection(ideal)
    return result


@few
@given(matrices(SINGULAR_FIELDS))
@pytest.mark.quick
def test_invariants_agree(G):
    for s in range(G.ncols() + 2):
        I = ColonCode(G).product_ideal(s)
        for name in """betti_numbers betti_table hilbert_series hilbert_polynomial height dimension
            degree regularity projective_dimension saturation saturation_index radical""".split():
            flats, singular = (getattr(I, name)(algorithm=route) for route in ROUTES)
            assert flats == singular, (name, s)
    assert ColonCode(G).weight_hierarchy("singular") == oracle.hierarchy(G)


@pytest.mark.parametrize("name", ["paper", "extended_hamming8", "hexacode", "gf9", "rational"])
def test_primes_of_the_reference_codes(name):
    G = oracle.REFERENCE[name]["generator"]
    for s in range(1, G.ncols()):
        I = ColonCode(G).product_ideal(s)
        assert I.associated_primes("flats") == I.associated_primes("singular")


# Singular is slow to decompose in four variables over the larger fields.
@few
@given(matrices(SINGULAR_FIELDS, most_k=3) | matrices(SMALL_FIELDS[:2]))
@pytest.mark.quick
def test_decompositions_agree(G):
    C = ColonCode(G)
    for s in range(G.ncols() + 2):
        I, R = C.product_ideal(s), C.polynomial_ring()
        assert oracle.all_products(C, s) == oracle.plain(I)
        for route in ROUTES:
            assert intersect(R, I.primary_decomposition(route)) == I
        for name in ("associated_primes", "minimal_associated_primes", "embedded_primes"):
            assert getattr(I, name)("flats") == getattr(I, name)("singular")
        primes = I.associated_primes()
        assert I.embedded_primes() == [P for P in primes if any(Q < P for Q in primes)]


@few
@given(matrices(SINGULAR_FIELDS))
@pytest.mark.quick
def test_resolutions(G):
    for s in range(1, G.ncols() + 1):
        I = ColonCode(G).product_ideal(s)
        F = I.minimal_free_resolution()
        assert F.ranks() == [1, *I.betti_numbers()]
        assert I.ring().ideal(F.matrix(1).list() or [0]) == I
        for i in range(1, len(F)):
            assert (F.matrix(i) * F.matrix(i + 1)).is_zero()
            assert set(F.shifts(i + 1)) == {s + i}


@pytest.mark.skipif(not hasattr(QQ["x, y"].ideal(0), "graded_free_resolution"), reason="Sage 9")
def test_a_resolution_has_the_methods_of_sages():
    I = ColonCode(PAPER, QQ).product_ideal(4).saturation()[0]
    ours, theirs = I.minimal_free_resolution(), oracle.plain(I).graded_free_resolution()
    assert {name for name in dir(theirs) if name[0] != "_"} <= set(dir(ours))
    assert [ours.betti(i) for i in range(4)] == [theirs.betti(i) for i in range(4)]
    assert ours.betti(1, 2) == theirs.betti(1, 2)
    assert (ours.K_polynomial(), ours.K_polynomial("u")) == (
        theirs.K_polynomial(),
        theirs.K_polynomial("u"),
    )
    assert ours.chain_complex().nonzero_degrees() == theirs.chain_complex().nonzero_degrees()
    assert str(ours.differential(0).domain()) == str(theirs.differential(0).domain())
    assert I.ring().ideal(ours.target().relations().matrix().list()) == I


#: Each way, with those to avoid.
WAYS = {
    "light words": ["merging"],
    "tree": ["merging", "light words", "low ranks", "listing"],
    "low ranks": ["merging", "light words"],
    "subcodes": ["merging", "light words", "low ranks", "listing"],
    "merging": ["light words"],
}


@pytest.mark.parametrize("way", WAYS)
def test_each_way_to_the_flats(monkeypatch, way):
    """Small codes would never take most of these ways by themselves."""
    monkeypatch.setattr(work, "TASK", 200)
    runs = Counter()
    check_way(way, runs)
    assert runs[way] > 0


@few
@given(matrices(SMALL_FIELDS[:4], most_k=5, most_n=9))
def check_way(way, all_runs, G):
    primes = [ColonCode(G).product_ideal(s).associated_primes() for s in range(G.ncols() + 1)]
    with oracle.using(way, without=WAYS[way]) as runs:
        for s in range(G.ncols() + 1):
            I = ColonCode(G).product_ideal(s)
            assert I.betti_numbers() == oracle.betti_numbers(G, s)
            assert [P.gens() for P in I.associated_primes()] == [P.gens() for P in primes[s]]
        weights = [ColonCode(G).generalized_weight(r + 1) for r in range(G.nrows())]
        assert weights == oracle.hierarchy(G) == ColonCode(G).weight_hierarchy()
        for s in range(1, G.ncols() + 2):
            assert ColonCode(G).product_ideal(s).height() == sum(d >= s for d in weights)
        counted = Counter(c.hamming_weight() for c in oracle.codewords(G))
        assert ColonCode(G).weight_distribution() == [counted[w] for w in range(G.ncols() + 1)]
    all_runs.update(runs)


@given(matrices(SINGULAR_FIELDS + OTHER_FIELDS, most_k=5, most_n=8))
@pytest.mark.quick
def test_tutte_polynomial_and_hierarchy(G):
    x, y = ZZ["x, y"].gens()
    counts, k = oracle.rank_counts(G), G.nrows()
    expected = sum(
        c * (x - 1) ** (k - r) * (y - 1) ** (size - r) for (size, r), c in counts.items()
    )
    assert ColonCode(G).tutte_polynomial() == expected
    with oracle.using("merging"):
        assert ColonCode(G).tutte_polynomial() == expected
    assert ColonCode(G).weight_hierarchy() == oracle.hierarchy(G)


@pytest.mark.parametrize("K", OTHER_FIELDS[3:7], ids=str)
def test_fields_that_singular_cannot_take(K):
    """These integer forms have the same flats over each field as over QQ, where Singular works."""
    G = matrix([[1, 1, 0, 0, 1, 1], [0, 0, 1, 0, 1, 2], [0, 0, 0, 1, 0, 1]])
    for s in range(1, 7):
        I, J = ColonCode(G, K).product_ideal(s), ColonCode(G, QQ).product_ideal(s)
        R = I.ring()

        def mapped(ideal, R=R):
            return [R({e: K(c) for e, c in f.dict().items()}) for f in ideal.gens()]

        assert I.betti_numbers() == J.betti_numbers("singular")
        primes = sorted(str(list(P.gens())) for P in I.associated_primes())
        assert primes == sorted(str(mapped(P)) for P in J.associated_primes("singular"))
        assert I.saturation()[1] == J.saturation(algorithm="singular")[1]
        assert list(I.radical().gens()) == mapped(J.radical("singular"))


def test_golay_code_without_its_generators(monkeypatch):
    monkeypatch.setattr(ProductIdeal, "_expand", None)
    monkeypatch.setattr(PrimePower, "_expand", None)
    monkeypatch.setattr(matroid.Matroid, "_all_counts", None)
    I = ColonCode(BENCHMARKS["golay24"]["generator"]).product_ideal(9)
    assert (I.degree(), I.ngens(), I.height(), I.dimension()) == (759, 167201, 11, 1)
    assert (I.regularity(), I.projective_dimension(), I.saturation_index()) == (9, 12, 9)
    assert I.hilbert_polynomial() == I.hilbert_function(9) == 759
    assert [Q.exponent() for Q in I.primary_decomposition()] == [1] * 759 + [9]
    assert len(I.minimal_associated_primes()) == 759
    assert not I.is_prime()
    # On the code, wt / 4 is a cubic modulo 2 that vanishes on octads; no quadric does.
    assert I.saturation()[1] == 9 - 3
    assert len(repr(I) + repr(I.radical()) + I._repr_latex_()) < 600


def test_published_hierarchies():
    golay = ColonCode(BENCHMARKS["golay24"]["generator"])
    assert golay.weight_hierarchy() == [8, 12, 14, 15, 16, 18, 19, 20, 21, 22, 23, 24]
    assert golay.weight_distribution()[::4] == [1, 0, 759, 2576, 759, 0, 1]
    bch = ColonCode(codes.BCHCode(GF(2), 63, 27))
    assert bch.weight_hierarchy()[:3] == [27, 41, 48]
    # Wei's duality: the dual's weights are the n + 1 - d_r that are left out.
    left_out = sorted(set(range(1, 64)) - {64 - d for d in bch.weight_hierarchy()})
    assert bch.dual_code().weight_hierarchy() == left_out


def test_first_weights_and_last_ideals_need_no_tutte_polynomial(monkeypatch):
    monkeypatch.setattr(matroid.Matroid, "_all_counts", None)
    bch = ColonCode(codes.BCHCode(GF(2), 63, 27))
    assert [bch.generalized_weight(r) for r in (1, 2, 3)] == [27, 41, 48]
    C = ColonCode(BENCHMARKS["bch63"]["generator"])
    assert C.product_ideal(12).degree() == 5670
    assert C.product_ideal(62).betti_numbers() == [63, 62]


@pytest.mark.parametrize("name", ["golay11", "bch31", "rs15"])
def test_weight_distribution_against_sage(name):
    G = BENCHMARKS[name]["generator"][:5]
    assert ColonCode(G).weight_distribution() == ColonCode(G).weight_distribution("gap")
    dual = ColonCode(G).dual_code()
    assert sum(dual.weight_distribution()) == dual.cardinality()


@pytest.mark.parametrize("route", ROUTES)
def test_zero_and_unit_ideals(route):
    C = ColonCode(PAPER, GF(3))
    R, one, zero = C.polynomial_ring(), C.product_ideal(0), C.product_ideal(10**9)
    t = ZZ["t"].gen()
    assert (one, zero) == (R.ideal(1), R.ideal(0))
    for I, series, height, degree, betti, primes in (
        (one, 0, infinity, 0, [1], []),
        (zero, 1 / (1 - t) ** 3, 0, 1, [], [R.ideal(0)]),
    ):
        assert I.hilbert_series(algorithm=route) == series
        assert (I.height(route), I.degree(route), I.betti_numbers(route)) == (height, degree, betti)
        assert I.associated_primes(route) == I.primary_decomposition(route) == primes
        assert I.saturation(algorithm=route) == (I, 0)
        assert I.radical(route) == I
    assert one.minimal_free_resolution().ranks() == [0]
    assert zero.minimal_free_resolution().ranks() == [1]


def test_sages_own_methods_and_arguments():
    C = ColonCode(PAPER, QQ)
    I, J, R = C.product_ideal(4), oracle.all_products(C, 4), C.polynomial_ring()
    x, y, _ = R.gens()
    assert I.groebner_basis() == J.groebner_basis()
    assert I.gen(0) in J
    assert x not in I
    assert I * I == J**2
    assert I + R.ideal(x) == J + R.ideal(x)
    assert I.saturation(R.ideal(x * y)) == J.saturation(R.ideal(x * y))
    assert I.hilbert_series(algorithm="sage") == I.hilbert_series() == J.hilbert_series()
    assert I.associated_primes("gtz") == I.associated_primes("sy") == I.associated_primes()
    assert [I.hilbert_function(j) for j in range(7)] == [len(J.normal_basis(j)) for j in range(7)]
