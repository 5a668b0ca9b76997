"""Calls that must neither end the user's process nor give a silently wrong answer, on any Sage."""

import gc
import signal
import warnings
from concurrent.futures import ThreadPoolExecutor
from random import Random

import numpy as np
import oracle
import pytest
from cysignals.alarm import AlarmInterrupt
from cysignals.signals import SignalError
from oracle import ROUTES, finished
from sage.all import (
    GF,
    QQ,
    ZZ,
    CyclotomicField,
    LinearCode,
    PolynomialRing,
    block_diagonal_matrix,
    codes,
    graphs,
    matrix,
    random_matrix,
    set_random_seed,
    vector,
)
from sage.coding.encoder import EncodingError

from sage_colon_codes import ColonCode, PrimePower, TooLargeError, options
from sage_colon_codes._common import versions
from sage_colon_codes._common.arrays.arithmetic import arithmetic
from sage_colon_codes._common.costs import fields, structure
from sage_colon_codes._common.runtime.signals import guard, is_small
from sage_colon_codes._common.runtime.threads import has_pari
from sage_colon_codes._flats.search.algebraic import cyclic
from sage_colon_codes._flats.search.words import LightWords

# Wrong answers


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("order", ["negdegrevlex", "neglex", "degrevlex(1),negdeglex(2)"])
def test_a_constant_term_is_seen_under_a_local_order(order, route):
    R = PolynomialRing(GF(13), "u, v, w", order=order)
    u, v, w = R.gens()
    I = ColonCode.from_linear_forms([u, v, w, u + w, v + 2 * w]).product_ideal(4)
    assert I.quotient(2 + w, route) == I != I.quotient(w, route)
    assert I.saturation(2 + w, route) == (I, 0)
    with pytest.raises(ValueError, match="linear forms"):
        PrimePower(R.ideal(2 + w), 2)


def test_gtz_returns_primes():
    R = QQ["x, y, z"]
    x, y, _ = R.gens()
    I = ColonCode.from_linear_forms([x, x, y]).product_ideal(2)
    assert I.associated_primes("gtz") == [R.ideal(x), R.ideal(x, y)]


def test_points_that_do_not_span_warn_without_a_ring():
    rows = matrix(GF(11), [[1, t, 2 + 3 * t] for t in range(4)]).transpose()
    with pytest.warns(UserWarning, match="ring=") as caught:
        assert ColonCode(rows).point_ideal().betti_numbers() == [1]
    assert caught[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        assert ColonCode(rows, ring=GF(11)["x, y, z"]).point_ideal().betti_numbers() == [2, 1]
        assert ColonCode(rows[:2]).point_ideal().betti_numbers() == [1]


def test_forms_with_multiplicities():
    x, y = QQ["x, y"].gens()
    product = x**2 * y**3 * (x + y)
    for given in ({x: 2, y: 3, x + y: 1, x - y: 0}, product.factor(), product, [*product.factor()]):
        C = ColonCode.from_linear_forms(given)
        assert sorted(C.linear_forms()) == sorted([x, x, y, y, y, x + y])
    assert ColonCode.from_linear_forms(QQ["t"].gen() ** 2).length() == 2
    for wrong in (x * (x**2 + y**2), x * (y + 1), x**0, 0 * x, {x * y: 1}):
        with pytest.raises(ValueError, match="linear form"):
            ColonCode.from_linear_forms(wrong)
    with pytest.raises(ValueError, match="multiplicity"):
        ColonCode.from_linear_forms((x / y).factor())
    with pytest.raises(TooLargeError):
        ColonCode.from_linear_forms({x: 10**12})


def test_a_misspelt_method_is_named():
    for C in (ColonCode([[1, 1]], GF(2)), ColonCode(codes.HammingCode(GF(2), 3))):
        with pytest.raises(AttributeError, match="minimum_distanc"):
            _ = C.minimum_distanc


def test_powers_of_product_ideals_are_compared_as_sage_compares_them():
    C = ColonCode(oracle.random_rows(GF(5), 3, 5, 1))
    powers = [C.product_ideal(s) ** m for s in (2, 3, 4, 5) for m in (1, 2)]
    for I in powers:
        assert [I <= J for J in powers] == [oracle.plain(I) <= oracle.plain(J) for J in powers]
    assert not C.product_ideal(3) ** 2 <= C.product_ideal(5)  # its degree and exponent would do


def test_arrays_of_objects_without_fromiter():
    items = [QQ["t"]([1, 2]), CyclotomicField(5).gen()]  # NumPy would take these for lists
    for array in (versions.object_array(items), versions._objects_one_by_one(items)):
        assert array.shape == (2,)
        assert array.tolist() == items


# Matrices with no rows, and matrices that do not fit


@pytest.mark.parametrize("route", ROUTES)
def test_no_rows_in_characteristic_two(route):
    assert ColonCode([[1, 1, 1]], GF(4, "a")).minimum_distance(route, relative_to=[]) == 3
    block = matrix([GF(16, "w").gen().powers(4)])
    assert ColonCode(block_diagonal_matrix([block] * 14)).minimum_distance(route) == 4


@pytest.mark.parametrize("K", [GF(2), GF(4, "a"), GF(7), QQ, CyclotomicField(3)], ids=str)
@pytest.mark.parametrize("is_large", [False, True])
def test_checks_and_syndromes_are_sages(monkeypatch, K, is_large):
    monkeypatch.setattr(fields, "is_check_matrix_large", lambda k, n: is_large)
    monkeypatch.setattr(fields, "FEW_BINARY_ROWS", int(is_large))
    for seed in range(5):
        G = oracle.random_rows(K, 3, 8, seed, degenerate=True)
        w = oracle.random_word(K, 8, seed)
        C, H = ColonCode(G), G.right_kernel().basis_matrix()
        assert C.syndrome(w) == H * w
        assert ("_systematic" in vars(C)) == is_large
        assert C.parity_check_matrix() == H
        assert (w in C, G[0] + G[1] in C, list(G[0])[1:] in C) == (w in G.row_space(), True, False)
        assert LinearCode(G[::-1]) == C == LinearCode(G[::-1])
        other = G[:2].stack(w)
        assert (ColonCode(other) == C) == (G.row_space() == other.row_space())
        assert C.is_self_orthogonal() == (G * G.transpose()).is_zero()


def test_a_long_code_needs_no_check_matrix():
    set_random_seed(0)
    G = random_matrix(GF(2), 4, 330_000)
    C, sent = ColonCode(G), G[0] + G[2]
    wrong = sent + vector(GF(2), 330_000, {7: 1}).dense_vector()
    assert (sent in C, wrong in C) == (True, False)
    assert C == ColonCode(G[::-1]) != ColonCode(G[:3].stack(wrong))
    assert C.decode_to_message(wrong) == vector(GF(2), [1, 0, 1, 0])
    assert C.syndrome(wrong).support() == [7]
    assert not C.is_self_dual()
    with pytest.raises(EncodingError):
        C.unencode(wrong)
    for refused in (C.parity_check_matrix, C.dual_code):
        with pytest.raises(TooLargeError, match="329996 by 330000"):
            refused()


def test_no_limit_admits_a_matrix_beyond_the_memory():
    C = ColonCode(matrix(GF(2), 1, 10**7, {(0, 0): 1}))
    with options(max_entries=None), pytest.raises(TooLargeError, match="whatever the options"):
        C.dual_code()


def test_a_huge_code_of_sage_is_refused():
    with pytest.raises(TooLargeError, match="29514 by 29524"):
        ColonCode(codes.HammingCode(GF(3), 10))


def test_no_dual_is_built_to_price_it(monkeypatch):
    monkeypatch.setattr(LightWords, "dual", property(lambda _: pytest.fail("it was built")))
    set_random_seed(0)
    for K, k, n in ((GF(2), 40, 310_000), (GF(27, "a"), 11, 1300)):
        with pytest.raises(TooLargeError, match="steps"):
            ColonCode(random_matrix(K, k, n)).weight_hierarchy()


# Worker threads


def in_thread(job):
    gc.collect()  # a thread that collected PARI's objects would harm the main one
    with ThreadPoolExecutor(1, "helper") as pool:
        return pool.submit(job).result()


def test_calls_that_do_without_pari_in_a_thread():
    C = ColonCode.from_graph(graphs.CompleteGraph(5), QQ)
    saturated, exponent = in_thread(C.product_ideal(7).saturation)
    assert (saturated, exponent) == C.product_ideal(7).saturation("singular")
    K = GF(49, "unseen", modulus=[1, 0, 1])  # whose generator is not primitive
    K.polynomial_ring()  # which Sage 9 makes on first use, with PARI
    G = oracle.random_rows(K, 2, 5, 0)
    assert in_thread(lambda: ColonCode(G).minimum_distance()) == oracle.lightest(G)[0]
    assert (
        in_thread(ColonCode(codes.BCHCode(GF(2), 31, 7).generator_matrix()).minimum_distance) == 7
    )


def test_calls_that_need_pari_name_the_thread():
    if in_thread(has_pari):
        pytest.skip("this PARI runs in every thread")
    G = codes.BCHCode(GF(2), 255, 41).generator_matrix()
    bch, received = ColonCode(G), G[0] + vector(GF(2), 255, dict.fromkeys(range(0, 240, 12), 1))
    small = ColonCode(codes.ReedSolomonCode(GF(9, "unseen"), ZZ(8), ZZ(3)))
    large = ColonCode(oracle.random_rows(GF(3**20, "a"), 2, 4, 0))
    for job, answer in [
        (lambda: bch.colon_decode(received), G[0]),
        (lambda: small.minimum_distance("singular"), 6),
        (large.minimum_distance, oracle.lightest(large.generator_matrix())[0]),
    ]:
        with pytest.raises(RuntimeError, match=r"PARI.*thread 'helper"):
            in_thread(job)
        assert job() == answer
    assert in_thread(lambda: bch.colon_decode(received)) == G[0]

    def unforeseen():
        with guard(True):
            raise SignalError("Segmentation fault")

    with pytest.raises(RuntimeError, match="thread 'helper"):
        in_thread(unforeseen)


# Calls that would hold Ctrl-C back


def test_long_entries_make_a_matrix_large():
    assert is_small(matrix(QQ, 20, 100, lambda i, j: (i * j) % 7))
    assert not is_small(matrix(QQ, 56, 200, lambda i, j: QQ(j + 3) ** i / (3 * i + 2 * j + 1)))
    assert not is_small(matrix(QQ, 20, 100, lambda i, j: 3**2000 + i * j))
    assert not is_small(matrix(GF(2**1279 - 1, proof=False), 60, 200))
    u, v = QQ["u, v"].fraction_field().gens()
    assert not is_small(matrix(6, 14, lambda i, j: (u + j * v + 1) ** 9 / (v + i)))


def test_an_interrupt_in_a_greatest_common_divisor_is_not_dropped():
    class Interrupting:
        def __index__(self):
            signal.raise_signal(signal.SIGALRM)
            return 1

    with pytest.raises(AlarmInterrupt):
        arithmetic(QQ).shrink(np.array([[Interrupting(), 2]], object), None)


@pytest.mark.parametrize("K", [GF(2), GF(5), GF(4, "a"), GF(9, "a")], ids=str)
def test_splitting_degrees_are_those_of_the_factors(monkeypatch, K):
    monkeypatch.setattr(structure, "LONG_POLYNOMIAL", 2)
    random, R = Random(0), K["x"]
    with oracle.using() as runs:
        for _ in range(20):
            parts = [R([*oracle.random_entries(K, size, random), 1]) for size in (1, 3, 4)]
            f = parts[0] ** 5 * parts[1] ** 2 * parts[2]
            degree = np.lcm.reduce([int(factor.degree()) for factor, _ in f.factor()])
            assert finished(cyclic._splitting_degree(f)) == degree
    assert bool(runs["Euclid on arrays"]) == (K.degree() > 1)
    assert finished(cyclic._splitting_degree(R.irreducible_element(131))) is None


def test_a_toric_code_whose_common_factor_sage_cannot_factor():
    K = GF(16, "a")
    torus = [(x, y) for x in K if x for y in K if y]
    C = ColonCode([[x**i * y**j for x, y in torus] for i in range(2) for j in range(5)])
    finished(C._routes.flats.structure.examine())
    lower, upper, _ = C.distance_bounds(10**8)
    assert lower <= 14 * 11 <= upper  # the distance of a product of two Reed-Solomon codes
