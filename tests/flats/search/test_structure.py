"""Algebraic decoding, proved bounds and symmetry: on textbook codes, and against enumeration."""

import pickle
from itertools import product
from random import Random

import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import SMALL_FIELDS
from sage.all import GF, QQ, ZZ, QuadraticField, codes, matrix, vector
from sage.coding.decoder import DecodingError

from benchmarks.cases import goppa_code, noisy, quadratic_residue, shifts
from sage_colon_codes import AmbiguousDecodingError, ColonCode, ColonDecoder, TooLargeError, options


def grs(K, n, k, infinite=False):
    """Return a matrix with random multipliers and shuffled points, perhaps one at infinity."""
    random = Random(n)
    points = random.sample(
        list(K) if K.is_finite() and K.order() < 999 else [K(x) for x in range(99)], n - infinite
    )
    columns = [[x**i for i in range(k)] for x in points] + [[0] * (k - 1) + [1]] * infinite
    random.shuffle(columns)
    return matrix(K, [vector(K, c) * (random.choice(points) or 1) for c in columns]).transpose()


def bch(q, n, d, **keywords):
    return codes.BCHCode(GF(q, "a"), ZZ(n), ZZ(d), **keywords)


def negacyclic():
    """Berlekamp's code over GF(7), with the zeros z, z^3, ..., z^11 for a z of order 48."""
    z = GF(49, "z").multiplicative_generator()
    g = oracle.prod({(z**i).minpoly() for i in range(1, 12, 2)}).list()
    return matrix(GF(7), [[0] * i + g + [0] * (24 - len(g) - i) for i in range(25 - len(g))])


def alternant():
    K = GF(64, "b")
    return codes.SubfieldSubcode(codes.GeneralizedReedSolomonCode(list(K), ZZ(52)), GF(4, "a"))


#: A code, and a lower bound on its distance from the textbook.
CODES = {
    "RS 255": (lambda: codes.ReedSolomonCode(GF(256, "a"), ZZ(255), ZZ(223)), 33),
    "GRS, odd field": (lambda: grs(GF(81, "a"), 70, 41), 30),
    "GRS, doubly extended": (lambda: grs(GF(37), 38, 18, infinite=True), 21),
    "GRS, large prime": (lambda: grs(GF(2**61 - 1), 40, 20), 21),
    "BCH 255": (lambda: bch(2, 255, 17).generator_matrix(), 17),
    "BCH 1023": (lambda: bch(2, 1023, 21), 21),
    "BCH, other zeros": (lambda: bch(3, 80, 14, offset=5, jump_size=7).generator_matrix(), 14),
    "BCH over GF(4)": (lambda: bch(4, 63, 15).generator_matrix(), 15),
    "BCH, shortened": (lambda: bch(2, 255, 17).generator_matrix()[:100, :164], 17),
    "BCH, extended": (lambda: bch(2, 127, 21).extended_code().generator_matrix(), 22),
    "BCH, punctured": (lambda: bch(2, 127, 21).punctured([3, 70]), 19),
    "negacyclic": (negacyclic, 7),
    "Goppa": (lambda: goppa_code(8, 12), 25),
    "alternant": (alternant, 13),
}


@pytest.mark.parametrize("name", CODES)
def test_decoding_up_to_half_the_designed_distance(name):
    C, most = ColonCode(CODES[name][0]()), CODES[name][1] - 1
    c = sum(C.gens()[::3])
    with options(max_steps=10**7):  # far too few for a search
        for seed, erased in enumerate([0, 0, 0, 1, 4, most]):
            errors = (most - erased) // 2
            w, erasures = noisy(c, errors, seed, erased)
            assert C.colon_decode(w, erasures=erasures) == c
        w = noisy(c, most // 2, 9)[0]
        assert C.augment(w).error_weight() == most // 2
        assert C.nearest_neighbors(w, radius=most // 2) == [c]
        with pytest.raises(DecodingError, match="within distance"):
            C.colon_decode(w, max_errors=most // 2 - 1)


@pytest.mark.parametrize("K", [QQ, QuadraticField(2, "r"), GF(2**20, "a")], ids=str)
def test_reed_solomon_codes_over_any_field(K):
    C = ColonCode(matrix(K, [[(K.gen() + 1) ** (i * j) for j in range(24)] for i in range(10)]))
    with options(max_steps=10**7):
        assert (
            C.colon_decode(C.gens()[3] + vector(K, [j % 3 == 0 and j < 21 for j in range(24)]))
            == C.gens()[3]
        )


def test_the_rest_of_the_interface_gains_the_same():
    code = CODES["RS 255"][0]()
    message = vector(code.base_ring(), list(code.base_ring())[:223])
    w = noisy(code.encode(message), 16, 0)[0]
    assert ColonDecoder(code).decode_to_message(w) == message
    assert ColonDecoder(code).decoding_radius() == 16
    A = pickle.loads(pickle.dumps(ColonCode(code).augment(w)))
    *x, T = A.polynomial_ring().gens()
    point = [v + m * T for v, m in zip(x, message, strict=True)]
    assert list(A.colon_ideal().gens()) == point == list(A.product_ideal(17).quotient(T**16).gens())
    assert "so d_w = 16" in repr(A.explain())


def test_the_radius_of_a_code_whose_distance_is_out_of_reach():
    with options(max_steps=10**7):
        assert ColonDecoder(goppa_code(8, 12)).decoding_radius() == 12
        with pytest.raises(TooLargeError):
            ColonCode(oracle.random_code(GF(2), 100, 200, 0)).decoder().decoding_radius()


def test_a_wrapped_code_lends_its_methods_and_decoders():
    code = bch(2, 15, 5)
    C = ColonCode(code)
    assert C.generator_polynomial() == code.generator_polynomial()
    assert C.decode_to_code(noisy(C.gens()[0], 2, 0)[0], "UnderlyingGRS") == C.gens()[0]
    assert ColonCode(codes.BinaryReedMullerCode(3, 7)).minimum_distance() == 16
    with pytest.raises(AttributeError):
        ColonCode(code.generator_matrix()).generator_polynomial()


def test_a_false_claim_of_sages_object_is_not_believed():
    code = goppa_code(6, 3)
    G = code.generator_matrix()
    code.generator_matrix = lambda: G[:, ::-1].stack(vector(GF(2), [1, 1] + [0] * 62))
    w = vector(GF(2), [1] + [0] * 63)
    with options(max_steps=10**6), pytest.raises(AmbiguousDecodingError):
        ColonCode(code).colon_decode(w)
    with oracle.using("structure"):
        assert ColonCode(code).distance_bounds(0).lower <= 2


@st.composite
def structured(draw):
    """Draw a small code with a shift or with algebraic checks, perhaps with a column added."""
    K, random = (
        draw(st.sampled_from([*SMALL_FIELDS[:4], GF(7)])),
        Random(draw(st.integers(0, 10**6))),
    )
    x, m, constant = K["x"].gen(), random.randint(2, 15), random.choice([1, *list(K)[1:]])
    modulus, check = x**m - constant, K["x"].one()
    for f in (f for f, e in modulus.factor() for _ in range(e)):
        if K.order() ** (check * f).degree() <= 400 and (check == 1 or random.random() < 0.7):
            check *= f
    if check == 1:
        return grs(GF(7), random.randint(5, 7), random.randint(2, 3), random.random() < 0.5), random
    cofactors = [1] + [
        K["x"](oracle.random_entries(K, m, random)) for _ in range(random.choice([0, 0, 1, 2]))
    ]
    blocks = [
        matrix(
            K,
            [(modulus // check * f * x**i % modulus).padded_list(m) for i in range(check.degree())],
        )
        for f in cofactors
    ]
    columns = [block.columns() for block in blocks]
    G = matrix(
        [
            c
            for part in (zip(*columns, strict=True) if random.random() < 0.5 else columns)
            for c in part
        ]
    ).T
    return (G.augment(sum(G.columns()).column()) if random.random() < 0.3 else G), random


def test_structure_never_changes_an_answer():
    with oracle.using() as runs:
        check_structured()
    assert runs["structure"] > 0 < runs["shifts"]


@given(structured())
def check_structured(problem):
    G, random = problem
    K, words = G.base_ring(), oracle.codewords(G)
    weights = sorted(c.hamming_weight() for c in words)
    d, primes = weights[1], ColonCode(G).product_ideal(weights[1] + 2).associated_primes()
    with oracle.using("structure", "shifts", without=["opening"]):
        assert ColonCode(G).minimum_distance() == d
        lightest = ColonCode(G).minimum_weight_codewords()
        assert len(set(lightest)) * (K.order() - 1) == weights.count(d)
        assert ColonCode(G).product_ideal(d + 2).associated_primes() == primes
        C = ColonCode(G)
        for errors, erased in product({1, (d - 1) // 2, d // 2, d // 2 + 1}, {0, min(2, d - 1)}):
            w, erasures = noisy(
                random.choice(words), min(errors, G.ncols() - erased), errors, erased
            )
            kept = [j for j in range(G.ncols()) if j not in erasures]
            far = [sum(w[j] != c[j] for j in kept) for c in words]
            for radius in (None, min(far) + 1):
                near = sorted(
                    c for c, t in zip(words, far, strict=True) if t <= (radius or min(far))
                )
                assert C.nearest_neighbors(w, radius, erasures=erasures) == near
            if not erased and min(far):
                assert C.augment(w).minimum_distance() == min(d, *far)


# The BCH distances are in MacWilliams and Sloane, those of the CRC in Koopman's tables.
@pytest.mark.parametrize(
    ("make", "d"),
    [
        (lambda: bch(2, 127, 21).generator_matrix(), 21),
        (lambda: bch(2, 255, 9).generator_matrix(), 9),
        (lambda: bch(2, 255, 17).generator_matrix(), 17),
        (lambda: bch(2, 511, 7).generator_matrix(), 7),
        (lambda: shifts(0x104C11DB7, 263), 6),
        (lambda: shifts(0x104C11DB7, 2974), 5),
        (lambda: shifts(0x104C11DB7, 2975), 4),
        (lambda: quadratic_residue(103), 19),
        (lambda: quadratic_residue(127), 19),
    ],
)
def test_distances_from_a_bare_matrix(make, d):
    assert ColonCode(make()).minimum_distance() == d


def test_lists_are_complete_under_symmetry():
    """The extended quadratic residue code of length 48 has 17296 words of weight 12."""
    G = quadratic_residue(47)
    assert len(ColonCode(G.augment(sum(G.columns()))).minimum_weight_points()) == 17296
    assert len(ColonCode(G).minimum_weight_points()) == 17296 * 12 // 48


@pytest.mark.parametrize("steps", [0, 10**6, 10**8, None])
def test_distance_bounds(steps):
    C = ColonCode(oracle.BENCHMARKS["random128"]["generator"])
    with options(max_steps=1):
        lower, upper, word = bounds = C.distance_bounds(steps)
    assert 1 < lower <= 16 <= upper == bounds.word.hamming_weight()
    assert word in C
    assert (lower == upper) == (steps is None)
    again = C.distance_bounds(max_steps=0)
    assert lower <= again.lower <= again.upper <= upper
    assert ColonCode(grs(GF(81, "a"), 70, 41)).distance_bounds(0)[:2] == (30, 30)


def test_a_known_distance_ends_a_decoding():
    C = ColonCode(oracle.BENCHMARKS["random128"]["generator"])
    outside = C._routes.flats.structure.cover[0].outside[:7]  # so the opening meets the error
    w = vector(GF(2), [j in outside for j in range(128)])
    C.minimum_distance()
    with options(max_steps=0):
        assert C.colon_decode(w).is_zero()
        with pytest.raises(TooLargeError):
            ColonCode(C.generator_matrix()).colon_decode(w)


def test_checks_that_miss_a_summand_prove_no_distance():
    """The BCH checks hold in the sum with the code [1], but do not see its word of weight 1."""
    inner = bch(2, 255, 21).generator_matrix()
    C = ColonCode(matrix.block_diagonal(inner, matrix(GF(2), [1]), subdivide=False))
    w = vector(GF(2), [j < 8 for j in range(256)])
    with oracle.using("structure") as runs:
        assert C.nearest_neighbors(w, 9) == [C.zero(), C.gens()[-1]]
    assert runs["structure"] > 0
