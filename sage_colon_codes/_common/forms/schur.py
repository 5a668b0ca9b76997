"""Schur products of codes: the spans of the products of their words, entry by entry."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np
from sage.matrix.constructor import matrix
from sage.rings.infinity import infinity
from sage.rings.integer import Integer

from .. import costs
from ..arrays.arithmetic import Arithmetic, arithmetic, decode_matrix, encode_matrix, with_inverses
from ..counting import COUNTLESS
from ..inputs.keys import key_over
from ..inputs.matrices import require_dense
from ..runtime import switch
from ..runtime.meter import Meter
from ..runtime.refusals import require
from ..types import Array, Matrix, Scalar
from .relations import first_spanning_columns

_TASK = "the Schur product"


class WordProducts(NamedTuple):
    """
    The products of some words with all words of a list. Each distinct product has a number.

    ``numbers`` has a row for each of the first words. ``new`` holds the products whose numbers have
    not occurred before, in the order of their numbers.
    """

    numbers: list[list[int]]
    new: Array


def keys_of(arith: Arithmetic, words: Array) -> Iterator[Hashable]:
    """Yield a key for each word, which two words share only if they are equal."""
    if words.dtype == object:
        return map(key_over(arith.field), words)
    return map(bytes, np.ascontiguousarray(words))


def word_products(
    arith: Arithmetic, first: Array, second: Array, meter: Meter
) -> Iterator[WordProducts]:
    """
    Yield in blocks the product of each of the ``first`` words with each of the ``second``.

    Values of monomials have few distinct products. If the products are too many to remember, one
    may get a second number, which costs only time.
    """
    policy = costs.evaluation
    n = second.shape[1]
    known: dict[Hashable, int] = {}
    count = 0
    numbers: list[list[int]] = []
    new: list[Array] = []
    for done, word in enumerate(first, 1):
        products = arith.multiply(word, second)
        meter.spend(policy.MULTIPLYING_WORDS(words=len(second), entries=arith.steps(products)))
        numbers.append([])
        for key, product in zip(keys_of(arith, products), products, strict=True):
            numbers[-1].append(known.setdefault(key, count))
            if numbers[-1][-1] == count:
                new.append(product.copy())
                count += 1
        if len(known) * n > policy.KEPT_PRODUCTS:
            known.clear()
        is_full = len(new) >= n and len(new) * n * arith.cost >= policy.PRODUCTS_BLOCK
        if is_full or len(new) * n >= policy.KEPT_PRODUCTS or done == len(first):
            yield WordProducts(numbers, np.array(new) if new else second[:0])
            numbers, new = [], []


def _independent_products(
    arith: Arithmetic, first: Array, second: Array, most: int, meter: Meter
) -> Array:
    """Return the first products of these words that span. No more than ``most`` are independent."""
    n = first.shape[1]
    prices = arithmetic(arith.field).prices
    basis = first[:0]
    for _, products in word_products(arith, first, second, meter):
        words = np.vstack([basis, products])
        require_dense(_TASK, arith.field, n, min(len(words), n))
        growth = arith.steps(words) / max(words.size * arith.cost, 1)
        each = prices.fetch + prices.eliminate * min(words.shape)
        meter.spend(words.size * each * growth)
        basis = words[first_spanning_columns(decode_matrix(arith, words.T))]
        if len(basis) == most:
            break
    return basis


def schur_product(first: Matrix, second: Matrix) -> Matrix:
    """Return a basis of the Schur product of two row spaces, made of products of their rows."""
    arith = with_inverses(first.base_ring())
    with Meter(_TASK) as meter:
        factors = encode_matrix(arith, first), encode_matrix(arith, second)
        return decode_matrix(arith, _independent_products(arith, *factors, first.ncols(), meter))


def power_of_scalar(x: Scalar, exponent: int, copies: int) -> Scalar:
    """Return a power of an element of a field, unless so many ``copies`` of it are too large."""
    is_large = abs(exponent) > costs.evaluation.LARGE_EXPONENT
    if x and is_large and not x.parent().is_finite():
        with suppress(ArithmeticError, AttributeError, NotImplementedError, TypeError):
            if (order := x.multiplicative_order()) != infinity:
                return x ** (exponent % order)
        if not x.is_one():
            digits = min(abs(exponent) * len(repr(x)) * copies, COUNTLESS)
            require(f"a power of {x!s:.40}", "max_entries", digits)
    return x ** Integer(exponent)


def _multiples_by_point(rows: Matrix) -> list[dict[int, Scalar]]:
    """
    Return for each projective point among the columns the places at which it occurs, each with the
    factor by which its column differs from the first of them.
    """
    key = key_over(rows.base_ring())
    first_scales: dict[Hashable, Scalar] = {}
    multiples: dict[Hashable, dict[int, Scalar]] = defaultdict(dict)
    for j, column in enumerate(rows.columns()):
        if column:
            scale = next(filter(None, column))
            point = key(column / scale)
            multiples[point][j] = scale / first_scales.setdefault(point, scale)
    return list(multiples.values())


def _power_that_separates(rows: Matrix, points: list[dict[int, Scalar]], degree: int) -> Matrix:
    """
    Return a basis of the Schur power of a degree in which forms separate the projective points.

    The basis has a word for each point. If a column is ``c`` times the first column of that point,
    the word has the entry ``c^degree`` there.
    """
    switch.ran["separated points"] += 1
    field, n = rows.base_ring(), rows.ncols()
    require_dense(_TASK, field, len(points), n)
    entries = {
        (i, j): power_of_scalar(factor, degree, n)
        for i, multiples in enumerate(points)
        for j, factor in multiples.items()
    }
    return matrix(field, len(points), n, entries, sparse=False)


def schur_power(rows: Matrix, degree: int) -> Matrix:
    """
    Return a basis of the values of all forms of this degree on the columns.

    The power is found by repeated squaring, until its forms separate the points. For ``m`` points,
    products of ``m - 1`` linear forms do that. Forms of any higher degree then do it too.
    """
    arith = with_inverses(rows.base_ring())
    if not degree:
        return decode_matrix(arith, arith.ones(rows.ncols())[None])
    points = _multiples_by_point(rows)
    if degree >= max(len(points) - 1, 2):
        return _power_that_separates(rows, points, degree)
    words = encode_matrix(arith, rows)
    with Meter(_TASK) as meter:
        product = partial(_independent_products, arith, most=len(points), meter=meter)
        power = product(arith.ones(rows.ncols())[None], words)
        for bit in f"{degree:b}"[1:]:
            if len(power) == len(points):
                return _power_that_separates(rows, points, degree)
            power = product(power, power)
            power = product(power, words) if bit == "1" else power
    return decode_matrix(arith, power)
