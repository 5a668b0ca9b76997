"""Both routes against each other and against enumeration, and every stage of the search."""

from random import Random

import numpy as np
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import OTHER_FIELDS, ROUTES, SINGULAR_FIELDS, SMALL_FIELDS
from sage.all import GF, QQ, codes, matrix, previous_prime, vector
from sage.coding.decoder import DecodingError

from sage_colon_codes import ColonCode
from sage_colon_codes._common import costs, versions
from sage_colon_codes._common.arrays import bits
from sage_colon_codes._common.arrays.arithmetic import arithmetic
from sage_colon_codes._common.arrays.transform import shape_of
from sage_colon_codes._common.runtime import switch
from sage_colon_codes._common.runtime.meter import Meter
from sage_colon_codes._flats.search import proof, rounds
from sage_colon_codes._flats.search.enumeration import plan, windows


@st.composite
def problems(draw, fields, most_k=4, most_n=7):
    """Draw rows, perhaps with dependent ones among them, their basis and a word."""
    K, k = draw(st.sampled_from(fields)), draw(st.integers(1, most_k))
    n, seed = draw(st.integers(k, most_n)), draw(st.integers(0, 10**6))
    G = oracle.random_rows(K, k, n, seed, degenerate=draw(st.booleans()))
    rows = G.stack(G[0] - G[-1]).stack(0 * G[0]) if draw(st.booleans()) else G
    return rows, G, oracle.random_word(K, n, seed)


def check(rows, G, w, route):
    d, points = oracle.lightest(G)
    t, neighbors = oracle.nearest(G, w)
    assert ColonCode(rows).minimum_distance(route) == d
    assert ColonCode(rows).minimum_weight_points(route) == points
    assert ColonCode(rows).augment(w).error_weight(route) == t
    assert ColonCode(rows).nearest_neighbors(w, algorithm=route) == neighbors


def check_list(G, w, radius, route):
    expected = sorted(c for c in oracle.codewords(G) if (w - c).hamming_weight() <= radius)
    assert ColonCode(G).nearest_neighbors(w, radius, algorithm=route) == expected


@given(problems(SINGULAR_FIELDS))
@pytest.mark.quick
def test_both_routes_match_enumeration(problem):
    for route in ROUTES:
        check(*problem, route)
    A = ColonCode(problem[0]).augment(problem[2])
    assert A.colon_ideal("flats") == A.colon_ideal("singular")


@given(problems(OTHER_FIELDS))
@pytest.mark.quick
def test_flats_over_large_fields(problem):
    check(*problem, "flats")


@given(problems(SMALL_FIELDS, most_k=3, most_n=6), st.integers(0, 7))
@pytest.mark.quick
def test_list_decoding(problem, radius):
    for route in ROUTES:
        check_list(*problem[1:], radius, route)


@given(problems(SINGULAR_FIELDS), st.sets(st.integers(0, 6), min_size=1, max_size=3))
@pytest.mark.quick
def test_erasures(problem, positions):
    _, G, w = problem
    erased = [j for j in positions if j < len(w)]
    kept = [j for j in range(len(w)) if j not in erased]
    rest = G.matrix_from_columns(kept)
    for route in ROUTES:
        if rest.rank() < G.nrows():
            with pytest.raises(DecodingError, match="undetermined"):
                ColonCode(G).colon_decode(w, erasures=erased, algorithm=route)
        else:
            near = oracle.nearest(rest, vector([w[j] for j in kept]))[1]
            found = ColonCode(G).nearest_neighbors(w, erasures=erased, algorithm=route)
            assert found == sorted(rest.solve_left(c) * G for c in near)


#: The methods to prefer, the first of which must run, and those to avoid.
STAGES = {
    "opening": (["opening"], []),
    "several sets": (["several sets"], ["opening", "transform"]),
    "linear solving": (["linear solving"], ["opening", "transform"]),
    "heads and tails": (["enumeration"], ["opening", "transform", "kept levels"]),
    "windows": (["windows", "matching"], ["opening", "transform", "several sets"]),
    "transform": (["transform"], ["opening"]),
    "ISD": (["ISD"], ["opening", "transform"]),
}


@pytest.mark.parametrize("name", STAGES)
def test_each_kind_of_stage(monkeypatch, name):
    """Small codes would never reach these stages by themselves."""
    if name != "ISD":  # of which one must fit in a piece
        monkeypatch.setattr(costs.work, "TASK", 10**4)
    monkeypatch.setattr(costs.work, "TILE", 16)

    @given(problems(SMALL_FIELDS[:4], most_k=5, most_n=11), st.integers(0, 5))
    def agrees(problem, radius):
        check(*problem, "flats")
        check_list(*problem[1:], radius, "flats")

    wanted, unwanted = STAGES[name]
    with oracle.using(*wanted, without=unwanted) as runs:
        agrees()
    assert runs[wanted[0]] > 0


@pytest.mark.parametrize(("q", "k", "n"), [(2, 12, 30), (2, 9, 150), (3, 8, 20), (4, 5, 70)])
def test_longer_codes_against_all_codewords(q, k, n):
    G = oracle.random_rows(GF(q, "a"), k, n, 0)
    C, words, w = ColonCode(G), oracle.codewords(G), oracle.random_word(GF(q, "a"), n, 0)
    weights = [c.hamming_weight() for c in words]
    assert C.minimum_distance() == sorted(weights)[1]
    assert len(C.minimum_weight_points()) * (q - 1) == weights.count(sorted(weights)[1])
    t = min((w - c).hamming_weight() for c in words)
    assert C.nearest_neighbors(w) == sorted(c for c in words if (w - c).hamming_weight() == t)
    check_list(G, w, t + 2, "flats")


@pytest.mark.parametrize("route", ROUTES)
def test_radius_over_the_rationals(route):
    C, w = ColonCode([[1, 1, 1, 1]], QQ), [1, 1, 2, 3]
    assert C.nearest_neighbors(w, 1, algorithm=route) == []
    assert C.nearest_neighbors(w, 3, algorithm=route) == [vector([x] * 4) for x in (1, 2, 3)]
    with pytest.raises(ValueError, match="infinitely many"):
        C.nearest_neighbors(w, 4, algorithm=route)


@pytest.mark.parametrize("route", ROUTES)
def test_max_errors_and_full_erasure_of_an_mds_code(route):
    C = ColonCode(oracle.reed_solomon(GF(7), 6, 2))
    c = C.encode(vector(GF(7), [3, 5]))
    w = c + vector(GF(7), [1, 0, 0, 2, 0, 0])
    assert C.colon_decode(w, max_errors=2, algorithm=route) == c
    with pytest.raises(DecodingError, match="within distance 1"):
        C.colon_decode(w, max_errors=1, algorithm=route)
    assert C.colon_decode(w, erasures=[0, 1, 3, 5], algorithm=route) == c


def test_decoding_does_not_compute_the_distance():
    C = ColonCode(oracle.random_code(GF(2), 150, 300, 0))  # d is far out of reach
    c = sum(C.gens()[::3])
    assert C.colon_decode(c + vector(GF(2), 300, {1: 1, 150: 1, 299: 1})) == c


@pytest.mark.parametrize("seed", range(4))
def test_a_long_code_of_small_dimension_takes_few_rounds(monkeypatch, seed):
    begun, go = [], rounds.LevelRounds._go_through
    monkeypatch.setattr(rounds.LevelRounds, "_go_through", lambda *a: begun.append(0) or go(*a))
    K = GF(32003)
    G = oracle.random_code(K, 2, 400, seed)
    G[:, : 40 * seed] = G[:, -1] * matrix(K, 1, 40 * seed, [1] * 40 * seed)
    d, points = oracle.lightest(G)
    assert ColonCode(G).minimum_weight_points() == points
    assert 0 < len(begun) < d / 8
    error = vector(K, [1] * (90 + seed) + [0] * (310 - seed))
    assert 2 * error.hamming_weight() < d
    assert ColonCode(G).colon_decode(G[0] + error) == G[0]


@pytest.mark.parametrize(("q", "width"), [(2, 30), (2, 70), (3, 20), (4, 70), (7, 9)])
@pytest.mark.parametrize("budget", range(9))
def test_windows_miss_no_pair_and_repeat_none(monkeypatch, q, width, budget):
    random, field = np.random.default_rng(budget), arithmetic(GF(q, "a"))
    a = random.integers(q, size=(200, width)).astype(field.dtype)
    b = np.where(random.random(a.shape) < budget / width, a[::-1], a)[::-1]
    expected = np.argwhere((a[:, None] != b).sum(axis=2) <= budget).tolist()
    planes = [bits.pack_planes(words, field.bits) for words in (a, b)]
    monkeypatch.setattr(switch, "_biases", {"windows": 1e-12})
    for blocks in range(budget // 6 + 1, budget + 2):
        monkeypatch.setattr(costs.levels, "cheapest_covering", lambda *_, parts=blocks: (1, parts))
        pairs = windows.all_near_pairs(
            shape_of(field, 9, 9 + width), *planes, budget, False, Meter("")
        )
        assert sorted(pair for i, j in pairs for pair in np.c_[i, j].tolist()) == expected != []


def test_a_sparse_code_on_which_windows_match_nearly_everything():
    G = oracle.random_code(GF(2), 56, 90, 1).augment(matrix(GF(2), 56, 38))
    assert ColonCode(G).minimum_weight_points() == ColonCode(G[:, :90]).minimum_weight_points()


@pytest.mark.parametrize(
    ("q", "k", "n"), [(2, 18, 900), (3, 11, 700), (4, 9, 600), (9, 5, 900), (5, 7, 800)]
)
def test_the_transform_weighs_as_the_comparison_of_pairs_does(q, k, n):
    G, answers = oracle.random_rows(GF(q, "a"), k, n, 0), []
    for method in (oracle.using(without=["transform"]), oracle.using("transform", "listing")):
        with method as runs:
            answers += [ColonCode(G).weight_distribution(), ColonCode(G).minimum_weight_points()]
        assert runs["transform"] == len(answers) - 2
    assert answers[:2] == answers[2:]
    assert len(answers[1]) * (q - 1) == next(filter(None, answers[0][1:]))


def test_small_redundancy():
    assert ColonCode(codes.BCHCode(GF(2), 255, 7)).minimum_distance() == 7


@pytest.mark.parametrize(
    "p", [2, 11, 13, 181, 191, 46337, 46349, 2**31 - 1, 2**31 + 11, 2**62 - 57]
)
def test_no_overflow_at_the_edge_of_each_integer_type(p):
    K = GF(p)
    field = arithmetic(K)
    values = [K(x) for x in (0, 1, 2, -1, -2, p // 2, p // 3, previous_prime(p + 1) // 7)]
    values += list(oracle.random_code(K, 1, 30, 0)[0])
    a = field.encode(values)
    crossed = field.cross(a[:, None], a, a[::-1, None], a[::-1])
    pairs = list(zip(values, values[::-1], strict=True))
    assert crossed.tolist() == [[int(x * y - u * v) for y, v in pairs] for x, u in pairs]
    assert field.product(a[None], a[:, None]) == int(sum(x * x for x in values))


@pytest.mark.parametrize("bits", [8, 10, 15, 16, 21, 31, 32, 62, 63, 64, 1100])
def test_rationals_on_both_sides_of_a_machine_word(bits):
    """Powers of two would turn into false zeros modulo 2^64, and 2^1100 is too big for a double."""
    random, big = Random(bits), QQ(2**bits)
    values = [0, 1, -1, 3, big, -big, big - 1, 1 / big]
    for _ in range(6 if bits < 100 else 1):
        G = matrix.identity(QQ, 3).augment(matrix(QQ, 3, 4, random.choices(values, k=12)))
        check(G, G, vector(QQ, random.choices(values, k=7)), "flats")
        assert ColonCode(G).weight_hierarchy() == oracle.hierarchy(G)


@given(problems([*SMALL_FIELDS, GF(7)], most_k=3, most_n=6))
def test_shortcuts_are_sound(problem):
    G = problem[1]
    for rows in (G, G.augment(G), G.augment(G).augment(G), G.augment(G).augment(G).augment(G)):
        weights = {c.hamming_weight() for c in oracle.codewords(rows)} - {0}
        assert weights <= set(proof.possible_weights(rows))
        assert ColonCode(rows).minimum_distance() == min(weights)


def test_a_cauchy_matrix_with_a_repeated_column_is_not_mds():
    G = matrix(QQ, [[x**i for x in (1, 2, 3, 4, 5, 6, 6)] for i in range(3)])
    assert ColonCode(G).minimum_distance() == oracle.lightest(G)[0] == 4


def test_a_matrix_that_is_cauchy_only_in_its_corner_is_not_mds():
    G = matrix(QQ, [[x**i for x in range(1, 9)] for i in range(4)]).echelon_form()
    G = G[:, :7].augment(G.column(4) + G.column(5))
    assert ColonCode(G).minimum_distance() == oracle.lightest(G)[0] == 4


def test_bit_count_for_old_numpy():
    words = np.array([[0, 1, 2**64 - 1], [2**63, 0xF0F0, 12345678901234567]], np.uint64)
    expected = [[bin(x).count("1") for x in row] for row in words.tolist()]
    assert versions._count_bits_by_table(words).tolist() == expected


def test_a_plan_that_falls_short_proves_nothing(monkeypatch):
    monkeypatch.setattr(plan, "most_weight", lambda *arguments: proof.most_weight(*arguments) - 2)
    with pytest.raises(AssertionError, match="does not prove"):
        ColonCode(oracle.random_code(GF(2), 40, 80, 0)).minimum_distance()
