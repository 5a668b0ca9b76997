"""What is easy, or known to Sage, is not refused; and a refusal says what is true."""

from random import Random

import numpy as np
import oracle
import pytest
from sage.all import GF, QQ, ZZ, codes, matrix, random_matrix, vector

from benchmarks.cases import crc_checks, goppa_code, noisy
from sage_colon_codes import ColonCode, TooLargeError, options
from sage_colon_codes._common.runtime import turns
from sage_colon_codes._common.runtime.meter import Meter
from sage_colon_codes._flats.matroid import macwilliams


@pytest.fixture
def meters(monkeypatch):
    """Give the list of all meters, in the order in which they are made."""
    made, start = [], Meter.__init__
    monkeypatch.setattr(Meter, "__init__", lambda *a, **k: made.append(a[0]) or start(*a, **k))
    return made


@pytest.mark.parametrize(("polynomial", "n"), [(0x104C11DB7, 5032), (0x11EDC6F41, 5300)])
def test_the_distance_of_a_long_crc(polynomial, n):
    """Koopman's tables have 4 at these lengths."""
    assert ColonCode.from_parity_check(crc_checks(polynomial, n)).minimum_distance() == 4


def test_the_budget_begins_again_if_no_word_has_the_predicted_weight(meters):
    """Ruling out the weight 4 takes much of this limit; a word of weight 6 then soon turns up."""
    H = crc_checks(0x1F4ACFB13, 1500)
    columns = np.array([ZZ(list(column), 2) for column in H.change_ring(ZZ).columns()], int)
    sums = (columns[:, None] ^ columns)[np.triu_indices(len(columns), 1)]
    assert len(np.unique(sums)) == len(sums)  # so no word has weight 2 or 4
    assert vector(GF(2), [1] * 1500) in H.row_space()  # and none has an odd weight
    C = ColonCode.from_parity_check(H)
    with options(max_steps=10**9), oracle.using(without=["ISD"]):
        assert C.minimum_distance() == 6
    assert meters[0].spent > 0.06 * 10**9  # which one budget would not have allowed
    word = C.distance_bounds(0).word
    assert (word.hamming_weight(), H * word) == (6, 0)


def test_an_even_code_is_expected_to_end_at_an_even_weight():
    """A random code of this size has words of weight 3. The round for 6 would take 10^19 steps."""
    C = ColonCode.from_parity_check(crc_checks(0x11EDC6F41, 5275))
    with options(max_steps=10**8), pytest.raises(TooLargeError, match="lighter than 5") as refusal:
        C.minimum_distance()
    assert refusal.value.estimate < options.max_steps


def planted(k, n, weight):
    G = oracle.random_code(GF(2), k, n, 0)
    G[0] = noisy(0 * G[0], weight, 0)[0]
    return oracle.random_rows(GF(2), k, k, 0) * G


def decoding(G, errors):
    return lambda: ColonCode(G).nearest_neighbors(noisy(sum(G), errors, 0)[0])


EASY = {
    "a planted word": lambda: ColonCode(planted(100, 200, 9)).minimum_distance(),
    "its points": lambda: ColonCode(planted(100, 200, 8)).minimum_weight_points(),
    "a crc": lambda: ColonCode.from_parity_check(crc_checks(0x104C11DB7, 3100)).minimum_distance(),
    "few errors": decoding(oracle.random_code(GF(2), 100, 200, 0), 8),
    "few errors over GF(3)": decoding(oracle.random_code(GF(3), 60, 120, 0), 7),
    "few errors modulo a prime": decoding(oracle.random_code(GF(10007), 25, 60, 0), 5),
    "the weight of an error": lambda: (
        ColonCode(planted(100, 200, 60)).augment(noisy(vector(GF(2), 200), 9, 0)[0]).error_weight()
    ),
}


@pytest.mark.parametrize("name", EASY)
def test_a_twentieth_of_the_limit_is_answered(meters, name):
    with options(max_steps=None):
        expected = EASY[name]()
    with options(max_steps=20 * sum(meter.spent for meter in meters)):
        assert EASY[name]() == expected


@pytest.mark.parametrize("without", [[], ["ISD"]])
def test_a_hopeless_search_spends_its_budget_and_says_what_it_assumes(meters, without):
    C = ColonCode(oracle.random_code(GF(2), 200, 400, 0))
    with (
        options(max_steps=10**10),
        oracle.using(without=without),
        pytest.raises(TooLargeError, match=r"assumes that no word lighter than \d+ turns up"),
    ):
        C.minimum_distance()
    assert 0.05 * 10**10 < meters[0].spent < 0.09 * 10**10  # the last task is not cut short


def test_an_offer_changes_nothing(monkeypatch):
    """
    Asking each method for its offer three times over leaves the steps of a search as they are.
    """

    def steps():
        C = ColonCode.from_parity_check(crc_checks(0x1F4ACFB13, 700))
        with options(max_steps=10**9), C._routes.flats.meter("d", None) as meter:
            return C._routes.flats.distance_within(700, meter), meter.spent

    expected, choose = steps(), turns._next_turn
    monkeypatch.setattr(turns, "_next_turn", lambda ms: [choose(ms) for _ in range(3)][-1])
    assert steps() == expected


HOPELESS = {
    "a generalized weight": lambda: ColonCode(
        oracle.random_code(GF(2), 58, 120, 0)
    ).generalized_weight(3),
    "a relative weight": lambda: (
        C := ColonCode(oracle.random_code(GF(2), 40, 100, 0))
    ).generalized_weight(9, relative_to=C.gens()[:1]),
    "clusters on heavy checks": lambda: ColonCode(reed_muller(4, 9)).dual_code().minimum_distance(),
    "weights over GF(64)": lambda: ColonCode(
        random_matrix(GF(64, "a"), 10, 900)
    ).weight_distribution(),
}


def reed_muller(r, m):
    """Return the values of the monomials of degree at most r in m binary variables."""
    monomials = [mask for mask in range(2**m) if mask.bit_count() <= r]
    return matrix(GF(2), [[x & mask == mask for x in range(2**m)] for mask in monomials])


@pytest.mark.parametrize("name", HOPELESS)
def test_other_hopeless_jobs_keep_to_the_budget(monkeypatch, meters, name):
    monkeypatch.setattr(macwilliams, "_macwilliams", None)  # its matrix would take a gigabyte
    with options(max_steps=2 * 10**10, max_entries=10**6), pytest.raises(TooLargeError):
        HOPELESS[name]()
    assert max(meter.spent for meter in meters) < 0.1 * 2 * 10**10


def test_clusters_that_overrun_their_price_lose_their_turns(meters):
    shifts = Random(1).sample(range(260), 21)
    H = matrix(GF(2), 234, 260, {(i, (i + j) % 260): 1 for i in range(234) for j in shifts})
    w = oracle.random_word(GF(2), 260, 0)
    expected = ColonCode(H.dense_matrix().right_kernel_matrix()).augment(w).error_weight()
    with oracle.using() as runs:
        assert ColonCode.from_parity_check(H).augment(w).error_weight() == expected
    assert runs["clusters"]
    from_generator, *_, from_checks = (meter.spent for meter in meters if meter.title == "decoding")
    assert from_checks < 2 * from_generator


@pytest.mark.parametrize(
    ("make", "weight"),
    [
        (lambda: ColonCode(reed_muller(3, 7)), 24),  # Wei
        (
            lambda: ColonCode.from_parity_check(
                codes.BCHCode(GF(2), 255, 5).extended_code().parity_check_matrix()
            ),
            9,
        ),
    ],
)
def test_a_pair_that_meets_griesmers_bound_needs_no_list(meters, make, weight):
    with oracle.using() as runs:
        assert make().generalized_weight(2) == weight
    assert runs["residual code"]
    assert sum(meter.spent for meter in meters) < 3 * 10**9


@pytest.mark.parametrize("K", [GF(2), GF(3), GF(4, "a"), QQ], ids=str)
@pytest.mark.parametrize("seed", range(8))
def test_weights_by_residual_codes(K, seed):
    G = oracle.random_rows(K, 3 + seed % 3, 11, seed, seed % 2)
    with oracle.using("residual code", "light words", without=["merging", "summands"]):
        assert ColonCode(G).weight_hierarchy() == oracle.hierarchy(G)


def test_the_weights_of_a_long_hamming_code():
    n = (4**7 - 1) // 3
    weights = ColonCode(codes.HammingCode(GF(4, "a"), 7)).weight_distribution()
    assert weights[:4] == [1, 0, 0, 3 * (n * (n - 1) // 2 * 3 // 3)]  # three collinear points
    assert sum(weights) == 4 ** (n - 7)


def covering_radius_by_the_table(G):
    return max(w for w, count in enumerate(ColonCode(G).coset_weight_distribution()) if count)


def test_covering_radii_by_theorem():
    assert ColonCode(codes.ReedSolomonCode(GF(16, "a"), ZZ(15), ZZ(7))).covering_radius() == 8
    assert ColonCode(oracle.random_code(GF(2**61 - 1), 5, 12, 0)).covering_radius() == 7
    for q in (4, 5, 7):
        K = GF(q, "a")
        for k in range(1, q + 1):
            rows = matrix(K, [[x**i for x in K] for i in range(k)])
            doubly_extended = rows.augment(matrix(K, k, 1, [0] * (k - 1) + [1]))
            for G in (rows, doubly_extended, oracle.random_rows(K, k, q, 0, degenerate=True)):
                assert ColonCode(G).covering_radius() == covering_radius_by_the_table(G)


def test_a_table_of_cosets_takes_a_quarter_of_an_entry_for_each():
    C = ColonCode(codes.BinaryReedMullerCode(1, 5))
    assert C.covering_radius() == 12  # Berlekamp and Welch
    with options(max_entries=2**23), pytest.raises(TooLargeError, match="To lift the limit"):
        C.coset_weight_distribution()


def test_no_advice_is_given_that_cannot_work():
    C = ColonCode(oracle.random_rows(GF(2**20, "a"), 3, 5, 0))
    with options(max_entries=None), pytest.raises(TooLargeError) as refusal:
        C.coset_weight_distribution()
    assert refusal.value.estimate == 2**40
    assert "lift" not in str(refusal.value)


@pytest.mark.parametrize(
    "make",
    [
        lambda: goppa_code(6, 4),
        lambda: codes.GoppaCode(GF(27, "a")["x"]([1, 0, 1]), list(GF(27, "a"))[:20]),
        lambda: codes.HammingCode(GF(2), 4),
        lambda: codes.HammingCode(GF(9, "a"), 2),
        lambda: codes.HammingCode(GF(3), 3),
    ],
)
def test_the_matrix_from_the_checks_is_sages(monkeypatch, make):
    expected, source = make().generator_matrix(), make()
    monkeypatch.setattr(type(source), "encoder", None, raising=False)
    assert ColonCode(source).generator_matrix() == expected


@pytest.mark.parametrize("K", [GF(3), GF(4, "a"), GF(9, "a"), GF(2**61 - 1), QQ], ids=str)
def test_dependent_checks_give_the_echelon_form(K):
    H = oracle.random_rows(K, 3, 8, 0, degenerate=True)
    for checks in (H.stack(H[0] + H[1]), H[:1], 0 * H):
        expected = checks.right_kernel_matrix().echelon_form()
        assert ColonCode.from_parity_check(checks).generator_matrix() == expected


QUESTIONS = [
    lambda C: C.minimum_distance(),
    lambda C: C.minimum_weight_points(),
    lambda C: C.nearest_neighbors(oracle.random_word(C.base_ring(), C.length(), 0)),
    lambda C: C.nearest_neighbors(C.zero(), radius=C.length() // 2),
    lambda C: C.colon_decode([1] * C.length(), max_errors=C.length() // 9, proof=False),
    lambda C: C.weight_distribution(),
    lambda C: C.higher_weight_distribution(C.dimension() // 2),
    lambda C: C.weight_hierarchy(),
    lambda C: C.tutte_polynomial(),
    lambda C: C.coset_weight_distribution(),
    lambda C: C.product_ideal(C.length() // 2).betti_numbers(),
    lambda C: C.product_ideal(C.length() // 2).associated_primes(),
    lambda C: C.product_ideal(C.length() // 2).gens(),
    lambda C: C.product_ideal(C.length() // 2).height("singular"),
    lambda C: C.minimum_distance("singular"),
]


@pytest.mark.parametrize(("q", "k", "n"), [(2, 1100, 2400), (7, 400, 800), (65537, 90, 300)])
def test_an_estimate_beyond_any_float_is_a_refusal(q, k, n):
    C = ColonCode(oracle.random_code(GF(q), k, n, 0))
    for question in QUESTIONS:
        with options(max_steps=10**8), pytest.raises(TooLargeError):
            question(C)
