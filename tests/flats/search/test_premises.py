"""Each lemma of the proof, on an input that lacks one of its premises."""

import numpy as np
import oracle
import pytest
from oracle import finished
from sage.all import GF, ZZ, AffineSpace, Curve, FunctionField, codes, dumps, loads, matrix, vector

from benchmarks.cases import goppa_code, noisy
from sage_colon_codes import ColonCode
from sage_colon_codes._flats.search import proof
from sage_colon_codes._flats.search.algebraic.checks import Checks, are_distinct
from sage_colon_codes._flats.search.algebraic.shifts import Shift, find_shift
from sage_colon_codes._flats.search.found import Found, Goal
from sage_colon_codes._flats.search.information_sets import Cover
from sage_colon_codes._flats.search.proof import Coverage, DistanceBound, Proof
from sage_colon_codes._flats.search.search import SearchContext
from sage_colon_codes._flats.search.sparse.cycles import shortest_cycles
from sage_colon_codes._flats.search.sparse.tanner import TannerGraph
from sage_colon_codes._flats.search.structure import Origin, Structure

pytestmark = pytest.mark.quick

HAMMING = codes.CyclicCode(length=7, generator_pol=GF(2)["x"]([1, 1, 0, 1])).generator_matrix()


def weights_of(G):
    return {c.hamming_weight() for c in oracle.codewords(G)} - {0}


def test_even_weights_over_gf4_need_the_hermitian_form():
    a = GF(4, "a").gen()
    G = matrix([[1, 1, a, a, 0, 0], [a, 0, 1, 0, 1, a]])
    assert (G * G.transpose()).is_zero()
    assert any(weight % 2 for weight in weights_of(G))
    assert proof.weight_divisor(G) == 1
    hexacode = matrix([[1, 0, 0, 1, a, a], [0, 1, 0, a, 1, a], [0, 0, 1, a, a, 1]])
    assert proof.weight_divisor(hexacode) == 2


@pytest.mark.parametrize(
    ("q", "rows", "divisor"),
    [
        (2, [[1, 1, 1, 1, 0, 0, 0], [0, 0, 0, 1, 1, 1, 1]], 2),  # not orthogonal
        (2, [[1, 1, 0, 0], [0, 0, 1, 1]], 2),  # orthogonal, with rows of weight 2
        (2, [[1, 1, 1, 1, 0, 0], [0, 0, 1, 1, 1, 1]], 4),
        (3, [[1, 1, 1, 0, 0], [0, 0, 1, 1, 1]], 1),
        (5, [[1, 2, 0, 0], [0, 0, 1, 2]], 1),
    ],
)
def test_divisors(q, rows, divisor):
    assert proof.weight_divisor(matrix(GF(q), rows)) == divisor


def test_a_code_is_dual_to_its_conjugate_only_at_half_the_length():
    a = GF(9, "a").gen()
    assert proof.is_dual_to_a_conjugate(matrix([[1, a]]))  # a has norm -1, but a^2 is not -1
    assert not proof.is_dual_to_a_conjugate(matrix([[1, a, 0]]))
    assert not proof.is_dual_to_a_conjugate(matrix(GF(9, "a"), [[1, 1]]))


def test_a_shift_that_passes_the_probes_is_still_verified(monkeypatch):
    G = HAMMING[:, [1, 0, 2, 3, 4, 5, 6]]
    info = Cover(G)[0]
    monkeypatch.setattr(type(info), "probes", lambda self, count: self.arith.zeros((count, 8)))
    shift = finished(find_shift(info, lambda shift: True))
    assert G[:, shift.sources[:-1].tolist()].row_space() == G.row_space()
    assert finished(find_shift(Cover(HAMMING)[0], lambda shift: True)).order == 7


def test_a_shift_must_keep_the_subcode():
    even = matrix([HAMMING[i] + HAMMING[i + 1] for i in range(3)]).echelon_form()
    for rows, order in ((even, 7), (HAMMING[:1], None)):
        code = SearchContext(Structure(HAMMING, Origin()), rows)
        finished(code.look_for_shift())
        assert getattr(code.for_codewords.shift, "order", None) == order


def test_a_symmetry_of_the_graph_must_keep_the_subcode():
    square = matrix(GF(2), [[1, 1, 0, 0], [0, 0, 1, 1]])
    for rows, orbits in ((square[:0], [0, 0, 0, 0]), (square[:1], [0, 0, 2, 2])):
        with oracle.using("clusters"):
            graph = SearchContext(Structure(square, Origin(checks=square)), rows or None).graph
        finished(graph.look_for_symmetries())
        kept = list(range(4)) if graph.orbits is None else graph.orbits.tolist()
        assert all(orbits[j] == orbits[least] for j, least in enumerate(kept))
        assert rows or kept == orbits


def test_equal_labels_are_no_proof_of_a_symmetry(monkeypatch):
    def labels(self, first):
        yield 0
        return np.roll(np.arange(self.n, dtype=float), first)

    monkeypatch.setattr(TannerGraph, "_labels", labels)
    graph = TannerGraph(np.array([[1, 1, 0, 0, 0], [0, 1, 1, 1, 0]], bool), None)
    finished(graph.look_for_symmetries())
    assert graph.orbits is None


def new_proof(goal, in_coset=False, radius=3):
    found = Found(goal, radius, 100)
    return Proof(found, 7, [DistanceBound(Cover(HAMMING))], in_coset)


@pytest.mark.parametrize(
    ("lemma", "for_codewords", "for_cosets"),
    [
        (lambda p: p.by_cycles(), "WEIGHT ANY", ""),
        (lambda p: p.by_clusters(3, True), "WEIGHT ANY", ""),
        (lambda p: p.by_clusters(3, False), *["WEIGHT ANY LIGHTEST SUPPORTS"] * 2),
        (lambda p: p.by_all_words(), *["WEIGHT ANY LIGHTEST SUPPORTS WORDS"] * 2),
    ],
)
def test_work_counts_only_for_the_goals_that_it_serves(lemma, for_codewords, for_cosets):
    for in_coset, served in ((False, for_codewords), (True, for_cosets)):
        for goal in Goal:
            one = new_proof(goal, in_coset)
            lemma(one)
            assert one.is_complete() == (goal.name in served.split())


def test_cycles_prove_nothing_where_a_column_meets_three_checks():
    checks = np.array(HAMMING.right_kernel_matrix().rows(), int).astype(bool)
    one = new_proof(Goal.WEIGHT)
    finished(shortest_cycles(TannerGraph(checks, None), one._found, one))
    assert not one.is_complete()


def test_levels_count_only_if_all_of_them_were_met():
    inside = np.arange(4)
    for levels, met, in_coset, is_complete in [
        ((1, 2, 3), Coverage.ALL_WORDS, False, True),
        ((1, 2, 3), Coverage.ALL_WORDS, True, False),
        ((1, 3), Coverage.ALL_WORDS, False, False),
        ((1, 2), Coverage.ALL_WORDS, False, False),
        ((1, 2, 3), Coverage.MINIMAL_WORDS, False, False),
    ]:
        one = new_proof(Goal.WORDS, in_coset)
        for level in levels:
            one.note_level(inside, level, 3, met)
        one.by_levels([inside], 3)
        assert one.is_complete() == is_complete
    one = new_proof(Goal.WORDS)
    for level in (1, 2, 3):
        one.note_level(inside, level, 2, Coverage.ALL_WORDS)  # only up to weight 2
    one.by_levels([inside], 3)
    with pytest.raises(AssertionError, match="without a proof"):
        one.answer()


def test_a_shift_serves_no_coset_and_a_list_needs_its_images():
    arith, inside = Cover(HAMMING).arith, np.arange(4)
    shift = Shift(arith, np.array([6, 0, 1, 2, 3, 4, 5, 7]), arith.ones(8), 7)
    proofs = [new_proof(Goal.LIGHTEST, in_coset) for in_coset in (False, True)]
    for one in proofs:
        for level in (0, 1):
            one.note_level(inside, level, 3, Coverage.ALL_WORDS)
        one.by_levels([inside], 3, shift)
    assert [one.is_complete() for one in proofs] == [True, False]
    with pytest.raises(AssertionError, match="without a proof"):
        proofs[0].answer()


def test_a_proof_rests_on_one_shift_only():
    """A list is closed under one, so the images under another would be missing from it."""
    arith, inside = Cover(HAMMING).arith, np.arange(4)
    first, second = (
        Shift(arith, np.append(np.roll(range(7), step), 7), arith.ones(8), 7) for step in (1, 2)
    )
    one = new_proof(Goal.LIGHTEST)
    one.note_level(inside, 1, 3, Coverage.ALL_WORDS)
    one.by_levels([inside], 1, first)
    one.by_levels([inside], 3, second)
    assert one.shift is first
    assert not one.is_complete()


def test_a_search_says_nothing_of_the_words_beyond_its_radius():
    one = new_proof(Goal.SUPPORTS, radius=2)
    one.by_all_words()
    assert one.least_weight() == 3 == min(weights_of(HAMMING))


@pytest.mark.parametrize(("points", "holds"), [([1, 2, 3, 4], True), ([1, 2, 3, 3], False)])
def test_checks_give_a_bound_only_on_distinct_points(points, holds):
    G = matrix(GF(5), [[1] * 4, points]).right_kernel_matrix()
    arith, bound = Cover(G).arith, DistanceBound(Cover(G))
    checks = Checks(arith, None, arith.encode(points), arith.ones(4), arith.ones(4), 2)
    assert bound.by_checks(checks) == holds
    assert bound.lower <= min(weights_of(G))


def test_what_is_known_over_one_field_is_not_taken_to_another():
    K, goppa = GF(4, "a"), goppa_code(3, 2)
    G = goppa.generator_matrix().change_ring(K)
    w = K.gen() * G[0] + vector(K, G.ncols(), {1: K.gen()})
    with oracle.using("structure", without=["opening"]):
        assert ColonCode(goppa, K).nearest_neighbors(w) == oracle.nearest(G, w)[1]
    assert not hasattr(ColonCode(codes.BinaryReedMullerCode(1, 3), K), "number_of_variables")


def test_the_checks_of_a_subcode_over_a_subfield():
    a = GF(4, "a").gen()
    line = ColonCode.from_parity_check([[a, 1, 0], [0, 0, 1]])
    C = ColonCode([[1, a, 0], [0, 1, 1]], GF(16, "b"))
    words = C.minimum_weight_codewords(relative_to=line)
    assert sorted(word.support() for word in words) == [[0, 2], [1, 2]]


def test_the_dual_of_a_code_with_parallel_columns_begins_at_weight_2():
    """No other columns are parallel, so the largest set of rank 1 has those two."""
    G = oracle.random_code(GF(10007), 12, 40, 0)
    with oracle.using("light words") as runs:
        assert ColonCode(G.augment(3 * G[:, 0])).generalized_weight(11) == 41 - 2
    assert runs["ascent"]


def test_a_bound_is_inherited_less_the_columns_that_are_lost():
    C = codes.ReedMullerCode(GF(2), 1, 5)
    for positions in ({0}, {0, 1, 2}):
        with oracle.using("structure", without=["opening"]):
            assert ColonCode(codes.PuncturedCode(C, positions)).minimum_distance() == 16 - len(
                positions
            )


def test_a_further_column_adds_nothing_to_an_inherited_bound():
    """The weights are even, so the parity bit is 0."""
    C = ColonCode(codes.ExtendedCode(codes.ReedMullerCode(GF(2), 1, 4)))
    structure = C._routes.flats.structure
    finished(structure.examine())
    assert structure.bound.lower == 8


@pytest.mark.parametrize("errors", [3, 4])
def test_a_near_word_is_the_only_one_just_within_half_the_distance(errors):
    C = ColonCode(codes.ReedMullerCode(GF(2), 2, 5))  # its designed distance is 8
    support = C.minimum_weight_codewords()[0].support()
    w = vector(GF(2), [j in support[:errors] for j in range(32)])
    with oracle.using("ISD", without=["opening", "transform"]):
        found = ColonCode(codes.ReedMullerCode(GF(2), 2, 5)).nearest_neighbors(w)
    assert found == ColonCode(C.generator_matrix()).nearest_neighbors(w, errors)
    assert (len(found) > 1) == (errors == 4)


@pytest.fixture(scope="module")
def hermitian():
    x, y = AffineSpace(GF(16, "a"), 2, "x, y").gens()
    curve = Curve(y**4 + y - x**5)
    (infinite,) = curve.places_at_infinity()
    return [p for p in curve.function_field().places() if p != infinite], infinite


def test_the_designed_distance_of_the_hermitian_code_survives_saving(hermitian):
    places, infinite = hermitian
    code = ColonCode(codes.EvaluationAGCode(places, ZZ(37) * infinite))
    sent = sum(code.gens())
    for C in (loads(dumps(code)), code):
        assert (C.length(), C.dimension(), C.minimum_distance()) == (64, 32, 27)
        assert C.colon_decode(noisy(sent, 13, 0)[0]) == sent


@pytest.mark.parametrize("kind", ["EvaluationAGCode", "DifferentialAGCode"])
@pytest.mark.parametrize("times", [1, 3])
def test_a_designed_distance_needs_distinct_places(kind, times):
    F = FunctionField(GF(5), "x")
    source = getattr(codes, kind)(
        F.places_finite() * times, ZZ(9 if times > 1 else 1) * F.place_infinite()
    )
    G = source.generator_matrix()
    d = min(weights_of(G))
    assert (source.designed_distance() > d) == (times > 1)
    assert proof.designed_distance(source) == (1 if times > 1 else d)
    assert ColonCode(source).minimum_distance() == d


def test_only_a_cartier_code_over_the_prime_field_is_believed():
    def cartier(q, r):
        first, *places = FunctionField(GF(q, "a"), "x").places_finite()
        return codes.CartierCode(places[:12], ZZ(2) * first, ZZ(r), "b")

    binary = cartier(8, 1)
    assert proof.designed_distance(binary) == 4 <= min(weights_of(binary.generator_matrix()))
    over_gf4 = cartier(64, 2)
    assert over_gf4.designed_distance() == 4
    assert proof.designed_distance(over_gf4) == 1


@pytest.mark.parametrize("repeated", range(3))
def test_a_cauchy_matrix_with_a_repeated_row_is_not_mds(repeated):
    A = matrix(GF(101), 3, 4, lambda i, j: 1 / GF(101)(i + j + 1))
    G = matrix.identity(GF(101), 4).augment(A.stack(A[repeated]))
    assert ColonCode(G).minimum_distance() == 2


def test_the_point_at_infinity_counts_once_and_zero_is_no_point():
    arith = Cover(matrix(GF(5), [[1]])).arith
    for a, b, expected in [
        ([1, 2], [0, 1], True),
        ([1, 2], [0, 0], False),
        ([0, 2], [0, 1], False),
    ]:
        assert are_distinct(arith, arith.encode(a), arith.encode(b)) == expected


def test_a_piece_that_began_before_a_lighter_word_adds_no_heavier_ones():
    found = Found(Goal.LIGHTEST, 3, 100)
    piece = found.blank()
    piece.add(np.array([[1, 1, 1, 0]], np.int8))
    found.add(np.array([[1, 0, 1, 0]], np.int8))
    found.merge(piece)
    assert found.rows().tolist() == [[1, 0, 1, 0]]


def test_a_piece_that_has_dropped_its_words_leaves_no_short_list():
    found = Found(Goal.WORDS, 3, capacity=6)
    piece = found.blank()
    piece.add(np.array([[1, 1, 1, 0], [1, 0, 1, 0]], np.int8))
    found.merge(piece)
    assert found.overflow == 8
