"""Clusters and cycles on sparse checks, random sets in a coset, and the weights of all cosets."""

import pickle
import tracemalloc
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from random import Random

import numpy as np
import oracle
import pytest
from oracle import BENCHMARKS, SMALL_FIELDS
from sage.all import GF, QQ, ZZ, codes, graphs, matrix, vector
from sage.coding.decoder import DecodingError

from benchmarks.cases import goppa_code, noisy
from benchmarks.sparse_codes import bicycle, hypergraph_product, ldpc, planar, tanner_155, toric
from sage_colon_codes import ColonCode, ColonDecoder, TooLargeError, options, read_code
from sage_colon_codes._common.costs import sparse, work

F = GF(2)


def small_checks(seed):
    """Some are circulant, and some have at most two entries in a column."""
    random = Random(seed)
    m, most = random.randint(4, 9), random.choice([2, 3, 4])
    if seed % 3 == 0:
        firsts = (random.sample(range(m), most) for _ in range(2))
        columns = [[(i + j) % m for i in first] for first in firsts for j in range(m)]
    else:
        columns = [
            random.sample(range(m), random.randint(seed % 5 > 0, most)) for _ in range(m + 7)
        ]
    spread = 1 if seed % 2 else 40  # so that a syndrome has many machine words
    entries = {(i * spread, j): 1 for j, rows in enumerate(columns) for i in rows}
    return matrix(F, m * spread, len(columns), entries), random


@pytest.mark.parametrize("method", ["clusters", "cycles", "symmetries"])
def test_against_all_codewords(monkeypatch, method):
    monkeypatch.setattr(sparse, "CHILDREN", 50)
    without = ["opening", "levels", *["cycles"] * (method != "cycles")]
    all_runs, with_orbits = Counter(), 0
    for seed in range(90):
        H, random = small_checks(seed)
        G = H.dense_matrix().right_kernel_matrix()
        words, w = oracle.codewords(G), oracle.random_word(F, H.ncols(), seed)
        light = sorted(words, key=lambda c: c.hamming_weight())
        D = matrix(random.sample(light[1 : G.nrows() + 3], G.nrows() - 1 - seed % 2))
        if seed % 6 == 0:  # a subcode that the shift keeps
            D = H.stack(
                vector(F, [j < H.ncols() / 2 for j in range(H.ncols())])
            ).right_kernel_matrix()
        if D.rank() == G.nrows():
            continue
        span = D.row_space()
        outside = [c for c in light if c not in span]
        given = ColonCode.from_parity_check(D.right_kernel_matrix()) if seed % 4 < 2 else D
        with oracle.using("clusters", method, without=without) as runs:
            for subcode, expected in ((None, light[1:]), (given, outside)):
                d, C = expected[0].hamming_weight(), ColonCode.from_parity_check(H)
                assert C.minimum_distance(relative_to=subcode) == d
                lightest = ColonCode.from_parity_check(H).minimum_weight_codewords(
                    relative_to=subcode
                )
                assert sorted(lightest) == sorted(c for c in expected if c.hamming_weight() == d)
                graph = C._weights(None, subcode)._context.graph
                with_orbits += graph.orbits is not None
            t = min((w - c).hamming_weight() for c in words)
            assert C.nearest_neighbors(w) == sorted(
                c for c in words if (w - c).hamming_weight() == t
            )
            assert C.weight_hierarchy() == ColonCode(G).weight_hierarchy()
        all_runs.update(runs)
    assert all_runs[method] > 20
    assert with_orbits > 3 or method != "symmetries"


def shuffled(pair):
    order = Random(0).sample(range(pair[0].ncols()), pair[0].ncols())
    return [H.matrix_from_columns(order) for H in pair]


@pytest.mark.parametrize(
    ("make", "d", "method"),
    [
        (lambda: toric(25), 25, "cycles"),
        (lambda: shuffled(planar(25)), 25, "cycles"),
        (lambda: shuffled(hypergraph_product(*[ldpc(32, 24, 1)] * 2)), 8, "clusters"),
        (lambda: shuffled(bicycle(144)), 12, "clusters"),
        (lambda: bicycle(288), 18, "symmetries"),
        (lambda: (None, tanner_155()), 20, "levels"),
    ],
)
def test_published_distances(make, d, method):
    X, Z = make()
    with oracle.using() as runs:
        assert ColonCode.from_parity_check(Z).minimum_distance(relative_to=X) == d
    assert runs[method] > 0


def test_the_girth_of_a_large_grid():
    H = graphs.Grid2dGraph(60, 60).incidence_matrix()
    assert ColonCode.from_parity_check(H, F).minimum_distance() == 4


def test_few_checks_and_many_columns():
    """The columns are distinct and of odd weight, and the first four add up to 0."""
    random, H = Random(0), np.zeros((300, 9000), np.uint8)
    triples = [(0, 1, 2), (0, 3, 4), (1, 3, 5), (2, 4, 5)]
    triples += {tuple(sorted(random.sample(range(6, 300), 3))) for _ in range(9100)}
    for j, rows in enumerate(triples[:9000]):
        H[list(rows), j] = 1
    subcode = ColonCode.from_parity_check(np.vstack([H, np.arange(9000) == 0]), F)
    assert ColonCode.from_parity_check(H, F).minimum_distance(relative_to=subcode) == 4


@pytest.mark.parametrize("errors", [20, 30])
def test_decoding_a_long_ldpc_code(errors):
    C = ColonCode.from_parity_check(ldpc(1000, 500))
    sent = sum(C.gens()[::3])
    assert [C.colon_decode(noisy(sent, errors, seed)[0]) for seed in range(5)] == [sent] * 5


def test_the_checks_are_kept(tmp_path):
    X, Z = toric(13)
    made = ColonCode.from_parity_check(Z)
    path = tmp_path / "checks.txt"
    path.write_text("\n".join("".join(map(str, row)) for row in Z))
    for C in (
        pickle.loads(pickle.dumps(made)),
        ColonCode(made),
        ColonCode(Z).dual_code(),
        pickle.loads(pickle.dumps(ColonCode(Z).dual_code())),
        read_code(path, F, parity_check=True),
    ):
        assert C.generator_matrix() == made.generator_matrix()
        with options(max_steps=10**9):
            assert C.minimum_distance(relative_to=X) == 13


def test_a_saved_goppa_code_decodes():
    C = pickle.loads(pickle.dumps(ColonCode(goppa_code(8, 12))))
    with options(max_steps=10**7):
        assert C.colon_decode(noisy(sum(C.gens()), 12, 0)[0]) == sum(C.gens())
        shorter = pickle.loads(pickle.dumps(C.punctured([0, 5])))
        assert shorter.colon_decode(noisy(sum(shorter.gens()), 11, 0)[0]) == sum(shorter.gens())


def test_clusters_keep_to_the_limits_and_run_on_an_executor(monkeypatch):
    X, Z = bicycle(288)
    with options(max_steps=10**9), pytest.raises(TooLargeError) as refusal:
        ColonCode.from_parity_check(Z).minimum_distance(relative_to=X)
    assert 8 < refusal.value.lower_bound < 18 <= refusal.value.upper_bound
    monkeypatch.setattr(work, "TASK", 10**6)
    X, Z = bicycle(144)
    expected = ColonCode(Z.right_kernel_matrix()).minimum_weight_points(relative_to=X)
    with ProcessPoolExecutor(2) as pool, oracle.using("clusters", without=["levels"]) as runs:
        submitted, submit = [], pool.submit
        pool.submit = lambda *piece: submitted.append(0) or submit(*piece)
        C = ColonCode.from_parity_check(Z)
        assert C.minimum_weight_points(relative_to=X, executor=pool) == expected
    assert len(submitted) > 8 < runs["clusters"]


@pytest.mark.parametrize(
    ("K", "k", "n", "t", "method"),
    [
        (F, 75, 150, 17, "meet in the middle"),
        (GF(3), 40, 80, 14, "meet in the middle"),
        (GF(4, "a"), 30, 60, 13, "meet in the middle"),
        (GF(2**61 - 1), 20, 60, 13, "ISD"),
    ],
    ids=str,
)
def test_many_errors_without_proof(K, k, n, t, method):
    G = oracle.random_code(K, k, n, 0) if K.degree() == 1 else oracle.random_rows(K, k, n, 0)
    C, w = ColonCode(G), noisy(sum(G), t, 0)[0]
    with oracle.using(method) as runs:
        c = C.colon_decode(w, max_errors=t, proof=False)
    assert runs[method] > 0
    assert c in C
    assert (w - c).hamming_weight() <= t
    decoder = pickle.loads(pickle.dumps(ColonDecoder(ColonCode(G), t, proof=False)))
    assert decoder != ColonDecoder(C, t)
    assert (w - decoder.decode_to_code(w)).hamming_weight() <= t
    assert C.augment(noisy(c, 2, 0)[0]).colon_decode(max_errors=t, erasures=[0], proof=False) in C


def test_what_proof_false_says_when_it_finds_nothing():
    C, far = ColonCode(oracle.random_code(F, 100, 200, 0)), oracle.random_word(F, 200, 0)
    for call in (lambda: C.colon_decode(far, proof=False), lambda: ColonDecoder(C, proof=False)):
        with pytest.raises(ValueError, match="needs max_errors"):
            call()
    with pytest.raises(ValueError, match="flats"):
        C.colon_decode(far, 3, proof=False, algorithm="singular")
    with options(max_steps=10**8):
        with pytest.raises(TooLargeError, match="There may still be one"):
            C.colon_decode(far, 18, proof=False)
        with pytest.raises(TooLargeError, match="With proof=False"):
            C.colon_decode(far, 18)
        with pytest.raises(DecodingError, match="within distance 2"):  # that much is proved
            C.colon_decode(far, 2, proof=False)


def test_a_refusal_names_the_decoders_that_sage_lends():
    code = codes.ReedSolomonCode(GF(251), ZZ(250), ZZ(70))
    with options(max_steps=10**7), pytest.raises(TooLargeError, match="GuruswamiSudan"):
        ColonCode(code).colon_decode(noisy(code.zero(), 100, 0)[0])


def test_a_known_distance_makes_a_random_sets_word_the_proof():
    C = ColonCode(codes.BinaryReedMullerCode(3, 8))  # d = 32
    sent = sum(C.gens()[::2])
    with options(max_steps=10**9), oracle.using() as runs:
        assert [C.colon_decode(noisy(sent, 15, seed)[0]) for seed in range(5)] == [sent] * 5
    assert runs["ISD"] > 0


@pytest.mark.parametrize("K", SMALL_FIELDS, ids=str)
@pytest.mark.parametrize("seed", range(6))
def test_the_weights_of_all_cosets(K, seed):
    n = {2: 10, 3: 7, 4: 6, 5: 5, 9: 4}[K.order()]
    G = oracle.random_rows(K, 1 + seed % n, n, seed, seed % 2)
    H, least = G.right_kernel_matrix(), {}
    for w in map(vector, product(K, repeat=n)):
        syndrome = tuple(H * w)
        least[syndrome] = min(w.hamming_weight(), least.get(syndrome, n))
    counts = Counter(least.values())
    assert ColonCode(G).coset_weight_distribution() == [counts[i] for i in range(n + 1)]
    assert ColonCode(G).covering_radius() == max(counts)


def test_published_cosets_and_refusals():
    golay = ColonCode(BENCHMARKS["golay24"]["generator"])
    assert golay.coset_weight_distribution() == [1, 24, 276, 2024, 1771] + [0] * 20
    assert ColonCode(codes.BinaryReedMullerCode(1, 4)).covering_radius() == 6
    assert ColonCode([[1, 1]], GF(2**20, "a")).coset_weight_distribution() == [1, 2**20 - 1, 0]
    with pytest.raises(TooLargeError, match="table of all cosets"):
        ColonCode(BENCHMARKS["random128"]["generator"]).covering_radius()
    with pytest.raises(ValueError, match="finite field"):
        ColonCode([[1, 1]], QQ).covering_radius()


@pytest.mark.parametrize("p", [2**62 + 135, 2**64 - 2**32 + 1, 2**255 - 19])
def test_a_diffusion_matrix_modulo_a_large_prime(p):
    K = GF(p)
    A = oracle.random_code(K, 5, 10, 0)[:, 5:]
    assert all(all(A.minors(size)) for size in range(1, 6))
    assert ColonCode(A.parent().one().augment(A)).minimum_distance() == 6
    A[2, 2] -= A[:3, :3].det() / A[:2, :2].det()
    assert ColonCode(A.parent().one().augment(A)).minimum_distance() == 5


def test_deep_clusters_keep_to_the_memory_bound():
    """Each of the 200 checks can be cleared in two ways, so every branch is 200 columns deep."""
    H = matrix(F, 200, 400, {(j // 2, j): 1 for j in range(400)})
    C = ColonCode.from_parity_check(H)
    tracemalloc.start()
    try:
        with oracle.using("clusters", without=["summands"]) as runs, pytest.raises(TooLargeError):
            C.nearest_neighbors([1, 0] * 200)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert runs["clusters"] > 200
    assert peak < 200 * 2**20


def test_a_list_holds_the_words_that_are_not_minimal():
    """Beside 0: 81 squares, 162 dominoes, 567 larger loops and 3078 pairs of squares apart."""
    C = ColonCode.from_parity_check(toric(9)[1])
    assert len(C.nearest_neighbors(C.zero(), 8)) == 1 + 81 + 162 + 567 + 3078
