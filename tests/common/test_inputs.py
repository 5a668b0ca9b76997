"""What users pass in, and the faults that users of other systems have met."""

import pickle
import subprocess
import sys
from fractions import Fraction

import numpy as np
import oracle
import pytest
from oracle import PAPER, ROUTES
from sage.all import (
    GF,
    QQ,
    RR,
    ZZ,
    FunctionField,
    Graph,
    HyperplaneArrangements,
    LinearCode,
    Matroid,
    PolynomialRing,
    QuadraticField,
    Sets,
    Zmod,
    codes,
    graphs,
    hyperplane_arrangements,
    infinity,
    libgap,
    matrix,
    matroids,
    vector,
)
from scipy import sparse

from sage_colon_codes import ColonCode, options

F4 = GF(4, "a")
C = ColonCode(PAPER, GF(2))
W = [0, 1, 1, 1, 0, 0]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ColonCode(PAPER), "name no field"),
        (lambda: ColonCode(matrix(ZZ, PAPER)), "not a field"),
        (lambda: ColonCode(PAPER, Zmod(4)), "not a field"),
        (lambda: ColonCode(PAPER, 2), "must be a Sage field"),
        (lambda: ColonCode(matrix(RR, PAPER)), "not exact"),
        (lambda: ColonCode([[1, 0.5]], QQ), "not an exact number"),
        (lambda: ColonCode([[1, "1"]], QQ), "not an exact number"),
        (lambda: ColonCode([[1, RR(1)]], QQ), "no natural map"),
        (lambda: ColonCode([[1, QQ(1) / 3]], GF(3)), "no value"),
        (lambda: ColonCode([[0, 0]], QQ), "zero code"),
        (lambda: ColonCode([], QQ), "zero code"),
        (lambda: ColonCode(matrix(QQ, 0, 3)), "zero code"),
        (lambda: ColonCode([[1, 0], [1]], QQ), "row 1 has length 1"),
        (lambda: ColonCode([1, 0], QQ), "must be a vector or a list"),
        (lambda: ColonCode(Graph(2)), "from_graph"),
        (lambda: ColonCode(PAPER, QQ, QQ["x, y"]), "3 variables"),
        (lambda: ColonCode([[1, 2, 3]], F4), r"ambiguous.*K\.gen\(\)"),
        (lambda: ColonCode([[F4.gen(), 2]]), "ambiguous"),
        (lambda: ColonCode(matrix(ZZ, [[1, 2]]), F4), "ambiguous"),
        (lambda: ColonCode([[1, 1]], F4).colon_decode([2, 3]), "ambiguous"),
        (lambda: ColonCode([[1, 1]], F4).augment(np.array([2, 3])), "ambiguous"),
        (lambda: ColonCode([[1, 1]], F4).augment(vector(GF(8, "b"), [1, 1])), "no natural map"),
        (lambda: C.augment([0, 1]), "length 2, but the code has length 6"),
        (lambda: C.colon_decode(vector(GF(2), 7)), "length 7"),
        (lambda: C.colon_decode("0111OO"), "must be a vector"),
        (lambda: C.colon_decode("011102"), "digit 2 is out of range"),
        (lambda: ColonCode(["101"], GF(11)), "characteristic below 10"),
        (lambda: ColonCode(np.array([[1, 1e17]]), QQ), "not an exact number"),
        (lambda: ColonCode(np.array([[1, 2**25]], np.float32), QQ), "not an exact number"),
        (lambda: ColonCode(np.array([[1, np.nan]]), QQ), "not an exact number"),
        (lambda: ColonCode(libgap([[1, 0]]) * libgap.Z(3), GF(2)), "no natural map"),
        (lambda: C.colon_decode(GF(2)["x"].gen() ** 6), "degree 6"),
        (lambda: C.colon_decode(GF(3)["x"].gen()), "no natural map"),
        (lambda: C.encode([1, 0]), "message has length 2, but the code has dimension 3"),
        (lambda: C.colon_decode(W, erasures=np.zeros(5, bool)), "must be an integer"),
        (lambda: ColonCode.from_parity_check([[1, 1], [0, 1]], QQ), "only the zero word"),
        (lambda: C.colon_decode(vector(GF(3), W)), "no natural map"),
        (lambda: C.colon_decode(vector(F4, W)), "no natural map"),
        (lambda: C.colon_decode(vector(QQ, W)), "no natural map"),
        (lambda: C.colon_decode(W, max_errors=-1), "max_errors must be non-negative"),
        (lambda: C.colon_decode(W, erasures=[6]), "between 0 and 5"),
        (lambda: C.colon_decode(W, erasures=[True]), "must be an integer"),
        (lambda: C.colon_decode(W, executor=2), "Executor"),
        (lambda: C.colon_decode(W, algorithm="fast"), "unknown algorithm 'fast'"),
        (lambda: C.nearest_neighbors(W, radius=1.5), "radius must be an integer"),
        (lambda: C.product_ideal(-1), "s must be non-negative"),
        (lambda: C.product_ideal(0).degree("gap"), "unknown algorithm"),
        (lambda: C.minimum_distance("sy"), "unknown algorithm"),
        (lambda: C.generalized_weight(4), "between 1 and 3"),
        (lambda: options(max_steps=-1).__enter__(), "non-negative"),
        (lambda: ColonCode.from_linear_forms([]), "one polynomial ring"),
        (lambda: ColonCode.from_linear_forms([QQ["x, y"].gen() + 1]), "not a linear form"),
        (lambda: ColonCode.from_arrangement(hyperplane_arrangements.Shi(3)), "not central"),
        (lambda: ColonCode.from_matroid(matroids.Uniform(2, 4)), "linear or graphic"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        call()


@pytest.mark.parametrize("route", ROUTES)
def test_the_callers_objects_are_neither_changed_nor_frozen_nor_shared(route):
    G, w = matrix(GF(3), [[2, 1, 1, 0], [1, 1, 0, 1]]), vector(GF(3), [0, 2, 1, 2])
    before = (G.list(), w.list())
    code = ColonCode(G)
    A = code.augment(w)
    decoded = code.colon_decode(w, algorithm=route)
    assert (G.list(), w.list()) == before
    G[0, 0] = w[0] = 1
    code.minimum_weight_points(route).clear()
    assert code.generator_matrix().list() == before[0]
    assert A.colon_decode(algorithm=route) == decoded
    assert len(code.minimum_weight_points(route)) == 4


def test_other_forms_of_the_same_rows():
    G = matrix(GF(5), PAPER)
    for rows in (G.sparse_matrix(), G.rows(), G.change_ring(Zmod(5))):
        assert ColonCode(rows).generator_matrix() == G
    assert ColonCode(np.array(PAPER), GF(5)).generator_matrix() == G
    assert ColonCode(G.row_space()) == ColonCode(LinearCode(G)) == LinearCode(G)
    assert ColonCode([[Fraction(1, 2), 1]], QQ).generator_matrix() == matrix([[QQ(1) / 2, 1]])


@pytest.mark.parametrize("route", ROUTES)
def test_dependent_and_zero_rows(route):
    code = ColonCode([[0] * 6, PAPER[1], PAPER[1], PAPER[0], [1, 1, 0, 0, 1, 1], PAPER[2]], GF(2))
    assert code.generator_matrix() == matrix(GF(2), [PAPER[1], PAPER[0], PAPER[2]])
    assert code.minimum_distance(route) == 3


ARRAYS = [
    lambda x: np.array(x, bool),
    lambda x: np.array(x, float),
    lambda x: np.array(x, np.float32),
    lambda x: np.array(x, np.uint8).view(np.matrix),
    lambda x: sparse.csr_matrix(np.array(x)),
    lambda x: sparse.coo_matrix(np.array(x, float)),
    lambda x: libgap(x),
    lambda x: libgap(x) * libgap.Z(2),
]


@pytest.mark.parametrize("make", ARRAYS)
def test_the_arrays_of_other_libraries(make):
    assert ColonCode(make(PAPER), GF(2)).generator_matrix() == matrix(GF(2), PAPER)
    assert ColonCode.from_parity_check(make(PAPER), GF(2)) == C.dual_code()
    assert C.colon_decode(make(W)) == C.encode(make([0, 1, 1])) == vector(GF(2), [0, 1, 1, 1, 1, 0])


def test_gaps_fields():
    a = GF(16, "a").gen()
    rows = libgap([[libgap.Z(16), libgap.Z(4), libgap.Z(2)]])
    assert ColonCode(rows, a.parent()).generator_matrix() == matrix([[a, a**5, 1]])
    assert ColonCode(rows).base_ring().order() == 16
    assert ColonCode(libgap([[1, 2]]) / 3, QQ).generator_matrix() == matrix([[1, 2]]) / 3


def test_strings_and_polynomials():
    x, sent = GF(2)["x"].gen(), vector(GF(2), [0, 1, 1, 1, 1, 0])
    assert ColonCode(["100110", "010101", "001011"], GF(2)).generator_matrix() == matrix(PAPER)
    for word, message in (("011100", "011"), (x + x**2 + x**3, x + x**2)):
        assert C.colon_decode(word) == C.augment(word).colon_decode() == C.encode(message) == sent
        assert C.decode_to_code(word) == C.decode_to_code((word, [4])) == sent


@pytest.mark.parametrize(
    "make", [list, tuple, np.array, vector, *ARRAYS[:4], lambda x: "".join(map(str, x))]
)
def test_a_mask_of_erasures(make):
    hamming = ColonCode(codes.HammingCode(GF(2), 3))
    decoded = hamming.colon_decode([1, 0, 0, 0, 0, 0, 0], erasures=make([0, 0, 0, 0, 0, 1, 1]))
    assert decoded == vector(GF(2), [1, 0, 0, 0, 0, 1, 1])
    assert hamming.colon_decode([1, 0, 0, 0, 0, 0, 0], erasures=make([0] * 7)).is_zero()


def test_integers_that_can_be_distinct_positions_are_positions():
    code = ColonCode([[1, 1]], GF(3))
    with pytest.raises(Exception, match="undetermined"):
        code.colon_decode([1, 2], erasures=[0, 1])
    assert code.colon_decode([1, 2], erasures=[False, True]) == vector(GF(3), [1, 1])


def test_punctured_and_extended_codes_keep_their_original():
    for code in (C.punctured([1, 4]), C.extended_code()):
        for same in (code, pickle.loads(pickle.dumps(code))):
            assert isinstance(same, ColonCode)
            assert same.generator_matrix() == code.generator_matrix()
            assert same.original_code().generator_matrix() == C.generator_matrix()
    assert pickle.loads(pickle.dumps(C.punctured([1, 4]))).punctured_positions() == {1, 4}


def test_words_over_a_subfield():
    F16 = GF(16, "b")
    code, a = ColonCode([[1, 1, 1]], F16), F4.gen()
    assert code.colon_decode(vector(GF(2), [1, 0, 1])) == vector(F16, [1, 1, 1])
    assert code.colon_decode(vector(F4, [a, 0, a])) == vector([F16.gen() ** 5] * 3)
    root = ColonCode([[1, 1, 1]], QuadraticField(2, "r"))
    assert root.colon_decode(vector(QQ, [QQ(1) / 2, 0, QQ(1) / 2])) == vector([QQ(1) / 2] * 3)


@pytest.mark.parametrize("route", ROUTES)
def test_equal_codes_keep_their_own_coordinates(route):
    G = matrix(GF(5), PAPER)
    H = matrix(GF(5), [[1, 2, 0], [0, 3, 1], [0, 0, 2]]) * G
    first, second = ColonCode(G), ColonCode(H)
    assert first == second
    assert hash(first) == hash(second) == hash(LinearCode(G))
    assert first.product_ideal(4) != second.product_ideal(4)
    assert first.decoder() != second.decoder()
    for code, rows in ((first, G), (second, H)):
        message = vector(GF(5), [1, 2, 4])
        w = message * rows + vector(GF(5), [0, 0, 0, 3, 0, 0])
        assert code.minimum_weight_points(route) == oracle.lightest(rows)[1]
        assert code.decode_to_message(w, algorithm=route) == message


def test_variable_names_avoid_those_in_use():
    K = GF(4, "T")
    A = ColonCode([[1, 1, 1, 1]], K).augment([K.gen(), K.gen(), K.gen(), 0])
    assert A.polynomial_ring().variable_names() == ("x1", "T0")
    assert A.augment([1, 0, 0, 0]).polynomial_ring().variable_names() == ("x1", "T0", "T00")
    assert A.colon_ideal("singular") == A.colon_ideal()


@pytest.mark.parametrize("K", [QQ, FunctionField(QQ, "t"), FunctionField(GF(3), "t")], ids=str)
def test_inherited_methods_over_an_infinite_field(K):
    code = ColonCode(PAPER, K)
    assert code.cardinality() is infinity
    assert len({code, ColonCode(PAPER[::-1], K), code.dual_code(), code.augment(W)}) == 3
    assert not code.is_finite()
    assert code not in Sets().Finite()
    assert code.decoders_available() == ["Colon"]
    assert code.random_element() in code
    for name in "list covering_radius weight_distribution spectrum zeta_polynomial support".split():
        with pytest.raises(ValueError, match="needs a finite field"):
            getattr(code, name)()
    for call in (list, len, lambda c: c[0], lambda c: c.minimum_distance("gap")):
        with pytest.raises(ValueError, match="needs a finite field"):
            call(code)
    assert repr(code.dual_code()) == f"[6, 3] colon code over {K}"
    for derived in (code.punctured([0]), code.shortened([0]), code.extended_code()):
        assert derived.minimum_distance() == oracle.lightest(derived.generator_matrix())[0]


def test_inherited_methods_over_a_finite_field():
    assert sorted(C) == sorted(oracle.codewords(matrix(GF(2), PAPER)))
    assert len(C) == 8
    assert C.rate().parent() is QQ
    assert C.minimum_distance("gap") == 3
    assert C.decode_to_code(vector(GF(2), W), "Syndrome") == C.colon_decode(W)
    assert C.weight_enumerator() == LinearCode(C.generator_matrix()).weight_enumerator()


def test_import_comes_first_and_changes_no_class_of_sage():
    script = """if True:
        import sage_colon_codes
        from sage.all import GF, LinearCode, matrix
        G = matrix(GF(2), [[1, 1, 1]])
        sage_colon_codes.ColonCode(G).decoder()
        print("Colon" in LinearCode(G).decoders_available(), hasattr(LinearCode(G), "augment"))
    """
    output = subprocess.check_output([sys.executable, "-c", script], cwd=oracle.CLONE)
    assert output.split() == [b"False", b"False"]


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("order", ["lex", "degrevlex"])
def test_forms_that_do_not_span_keep_their_ring(order, route):
    R = PolynomialRing(QQ, "x, y, z", order=order)
    x, y, z = R.gens()
    forms = [x - y, y - z, x - z, x - z]
    code = ColonCode.from_linear_forms(forms)
    assert (code.linear_forms(), code.dimension(), code.minimum_distance(route)) == (forms, 2, 2)
    for s in range(1, 5):
        I, J = code.product_ideal(s), oracle.all_products(code, s)
        assert I.ring() is R
        assert I.hilbert_series(algorithm=route) == J.hilbert_series()
        assert I.saturation(algorithm=route) == (J, 0)
        assert I.radical(route) == J.radical()
        assert len(I.associated_primes(route)) == len(J.associated_primes())
    for w in ([1, 1, 2, 5], [1, 1, 5, 7]):
        A = code.augment(w)
        t, S = A.error_weight(route), A.polynomial_ring()
        expected = oracle.all_products(A, t + 1).quotient(S.ideal(S.gens()[-1] ** t))
        assert A.colon_ideal(route) == expected


def test_variable_names_never_reach_singular():
    a, b = QQ["std, quit"].gens()
    assert ColonCode.from_linear_forms([a, a, b]).product_ideal(3).radical("singular").gens() == [
        a * b
    ]


def test_forms_in_one_variable():
    x = QQ["x"].gen()
    assert ColonCode.from_linear_forms([x, 2 * x]).product_ideal(2).degree() == 2


def test_arrangements():
    x, y = HyperplaneArrangements(QQ, ("x", "y")).gens()
    code = ColonCode.from_arrangement((x - 1) | (y - 2) | (x + y - 3))
    assert sorted(map(str, code.linear_forms())) == ["x", "x + y", "y"]
    braid = ColonCode.from_arrangement(hyperplane_arrangements.braid(4))
    assert braid.product_ideal(4).betti_numbers() == [11, 16, 6]  # the paper's example


def test_matroids():
    for M in (matroids.PG(2, 3), matroids.Wheel(4), Matroid(graphs.CompleteGraph(4))):
        assert ColonCode.from_matroid(M).tutte_polynomial() == M.tutte_polynomial()
    assert ColonCode.from_matroid(matroids.Wheel(3), GF(2)).base_ring() is GF(2)


@pytest.mark.parametrize("K", [GF(2), GF(3), QQ], ids=str)
def test_the_lightest_words_of_a_graph_are_its_minimum_cuts(K):
    edges = [(0, 1), (0, 1), (1, 2), (2, 3), (3, 0), (2, 2), (1, 3)]
    graph = Graph(edges, multiedges=True, loops=True)
    edges = graph.edges(labels=False, sort=False)
    sides = [{v for v in graph if mask >> v & 1} for mask in range(1, 8)]
    cuts = [[j for j, (u, v) in enumerate(edges) if (u in S) != (v in S)] for S in sides]
    smallest = sorted(cut for cut in cuts if len(cut) == min(map(len, cuts)))
    words = ColonCode.from_graph(graph, K).minimum_weight_codewords()
    assert sorted(c.support() for c in words) == smallest


def test_any_sage_code():
    assert ColonCode(codes.BinaryReedMullerCode(1, 4)).weight_hierarchy() == [8, 12, 14, 15, 16]


def test_bytes_over_the_field_of_256_elements():
    K = GF(256, "a", modulus=[1, 1, 0, 1, 1, 0, 0, 0, 1])  # that of AES, in which 57 * 83 = C1
    a = K.gen()
    C = ColonCode([b"\x01\x83\x02"], K)
    assert C.generator_matrix().list() == [1, a**7 + a + 1, a]
    assert (
        C.encode(b"\x57")
        == C.colon_decode(b"\x57\xc1\x00")
        == C.colon_decode(bytearray(b"\0\xc1\xae"))
    )
    with pytest.raises(
        ValueError, match=r"\[K\(ZZ\(x\).digits\(2\)\) for x in labels\], or .* bytes"
    ):
        C.colon_decode([0x57, 0xC1, 0xAE])
    assert C.encode([K(ZZ(x).digits(2)) for x in [0x57]]) == C.encode(b"\x57")
    with pytest.raises(TypeError, match="vector or a list"):
        ColonCode([[1, 1]], GF(16, "a")).colon_decode(b"\x01\x01")
