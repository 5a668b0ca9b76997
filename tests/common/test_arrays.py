"""The arrays at the edges of their integer types, against Sage's and Python's own numbers."""

from math import inf

import numpy as np
import pytest
from sage.all import GF, QQ, matrix

from sage_colon_codes import ColonCode
from sage_colon_codes._common.arrays import bits
from sage_colon_codes._common.arrays.arithmetic import arithmetic, encode_matrix
from sage_colon_codes._common.arrays.transform import shape_of, steps_to_transform
from sage_colon_codes._common.runtime.meter import Meter
from sage_colon_codes._flats.search.enumeration.combinations import patterns

LENGTHS = [32, 33, 64, 65, 127, 128, 255, 256, 257, 2**16 + 1]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("terms", [1, 2, 3, 4])
def test_rational_products_that_fit_a_machine_word_only_one_by_one(terms, sign):
    row = np.array([[2**31] * terms], object)
    assert arithmetic(QQ).product(row, sign * row.T).tolist() == [[sign * terms * 2**62]]


def test_a_rational_row_operation_whose_halves_just_fit():
    a = np.array([2**31], object)
    assert arithmetic(QQ).cross(a, a, -a, a).tolist() == [2**63]


@pytest.mark.parametrize("exponent", [7, 15, 31, 63])
def test_scaled_rational_rows_keep_their_signs(exponent):
    rows = [[1, 2**exponent], [1, -(2**exponent)]]
    assert arithmetic(QQ).monic(np.array(rows, object)).tolist() == rows


@pytest.mark.parametrize("rows", [1, 20])
@pytest.mark.parametrize("q", [4, 9, 2**16, 251**2])
def test_products_over_an_extension_with_and_without_its_generator(q, rows):
    K = GF(q, "a")
    arith, B = arithmetic(K), matrix(K, 5, 3, lambda i, j: K.gen() ** (7 * i + j) - 1)
    for A in (matrix(K, rows, 5, [-1] * 5 * rows), matrix(K, rows, 5, [K.gen()] * 5 * rows)):
        product = arith.product(encode_matrix(arith, A), encode_matrix(arith, B))
        assert (product == encode_matrix(arith, A * B)).all()


@pytest.mark.parametrize("n", LENGTHS)
def test_weights_of_full_words(n):
    flags = np.array([[True] * n, [False] * n, [False] * (n - 1) + [True]])
    packed = bits.pack(flags)
    assert (bits.unpack(packed, n) == flags).all()
    assert bits.sizes(packed).tolist() == [n, 0, 1]
    between = bits.distances(packed[None], packed[None], n, Meter("a test"))
    assert between.tolist() == [[0, n, n - 1], [n, 0, 1], [n - 1, 1, 0]]


@pytest.mark.parametrize("radius", [-1, 0, 127, 128, 255, 256, 2**16])
def test_a_radius_that_the_type_of_the_weights_cannot_hold(radius):
    weights = [0, 127, 128, 255]
    expected = [i for i, weight in enumerate(weights) if weight <= radius]
    assert bits.within(np.array(weights, np.uint8), radius).tolist() == expected


def test_supports_of_more_than_255_columns():
    """Three blocks of 100 columns: each of the 7 planes of messages misses a block, or none."""
    G = matrix(GF(2), 3, 300, lambda i, j: j // 100 == i)
    counts = ColonCode(G).higher_weight_distribution(2)
    assert {size: count for size, count in enumerate(counts) if count} == {200: 3, 300: 4}


@pytest.mark.parametrize(("q", "k", "n"), [(2, 5, 2**24), (2, 64, 128), (2**31 - 1, 2, 3)])
def test_the_transform_is_not_offered_where_it_would_round_or_wrap(q, k, n):
    assert steps_to_transform(shape_of(arithmetic(GF(q)), k, n), True) == inf


def test_the_first_combinations_of_a_level_whose_size_passes_a_machine_word():
    """In the order of their ranks, the first sets of 20 rows are those among the first 21."""
    subsets = patterns(1000, 1, 20, False, np.arange(21)).T
    left_out = [set(range(21)) - set(rows.tolist()) for rows in subsets]
    assert left_out == [{20 - i} for i in range(21)]
