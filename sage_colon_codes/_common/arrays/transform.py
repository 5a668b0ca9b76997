"""
The weights of all words at once, by the character transform of Walsh and Hadamard.

Over the prime field, a column gives ``q - 1`` non-zero functionals of the message. The sum of
their characters is ``q - 1`` if the word vanishes there, and -1 if not. So the weights are one
transform of the functionals' multiplicities, in about the same time whatever the length is.

The *inner* rows are combined by one transform, and the messages of the *outer* rows gone through.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import inf

import numpy as np

from .. import costs
from ..runtime.meter import Meter
from ..types import Array
from .arithmetic import Arithmetic, digits

#: With at most this many functionals the sums are small integers, which floats hold exactly or,
#: for odd ``p`` up to the second bound, to within 10^-6.
_MOST_FUNCTIONALS = 2**21
_LARGEST_CHARACTERISTIC = 64
#: The number of a message must fit in a machine word.
MOST_MESSAGES = 2**62
#: Added before a weight is cut to an integer: far above the error, and far below 1.
_ROUNDING = 0.25


def shape_of(arith: Arithmetic, k: int, n: int) -> costs.levels.Shape:
    """Return what the cost of the words of an ``[n, k]`` code depends on."""
    values = (arith.order or 1) - 1
    return costs.levels.Shape(
        k, n - k, values, arith.bits, arith.characteristic, arith.degree, arith.cost
    )


def steps_to_transform(shape: costs.levels.Shape, monic: bool) -> float:
    """Estimate the steps for all words, or all up to a factor; infinite if it would be inexact."""
    q = shape.values + 1
    k = shape.k
    n = shape.k + shape.width
    is_exact = shape.bits and shape.p <= _LARGEST_CHARACTERISTIC and n * q <= _MOST_FUNCTIONALS
    if not is_exact or q**k > MOST_MESSAGES:
        return inf
    outer = k - costs.levels.inner_rows(q, k, n)
    return costs.levels.steps_for_transforms(shape, 1 + (q**outer - 1) // (q - 1 if monic else 1))


def message_ranges(shape: costs.levels.Shape, monic: bool) -> Iterator[range]:
    """
    Split the messages of the outer rows into ranges, of one task each.

    With ``monic`` they are 0, in a range of its own, and those whose last non-zero entry is 1.
    """
    q = shape.values + 1
    outer = shape.k - costs.levels.inner_rows(q, shape.k, shape.k + shape.width)
    if monic:
        spans = [range(1), *(range(q**j, 2 * q**j) for j in range(outer))]
    else:
        spans = [range(q**outer)]
    step = costs.work.items_per_task(steps_to_transform(shape, monic) / sum(map(len, spans)))
    for span in spans:
        yield from (span[start : start + step] for start in range(0, len(span), step))


@lru_cache(32)
def _characters(p: int, count: int) -> Array:
    """Return the table of the characters of ``GF(p)^count``."""
    vectors = digits(np.arange(p**count), p, count)
    table = np.exp(2j * np.pi / p * (vectors @ vectors.T % p))
    return table.real.round().astype(np.float32) if p == 2 else table


def _stages(p: int, count: int) -> list[Array]:
    """Return the tables by which ``count`` digits are transformed, a few at a time."""
    each = 1
    while p ** (each + 1) <= costs.levels.LARGEST_STAGE:
        each += 1
    return [_characters(p, min(each, count - done)) for done in range(0, count, each)]


def transformed_weights(
    arith: Arithmetic, matrix: Array, offset: Array | None, messages: range, meter: Meter
) -> Iterator[tuple[int, Array]]:
    """
    Yield the weights of ``offset`` plus the codewords: a block for each of the outer ``messages``.

    A message is numbered by its entries as digits in base ``q``. Each block comes after the
    number of its first message.
    """
    k, n = matrix.shape
    q = arith.order or 0
    p = arith.characteristic
    m = arith.degree
    inner = costs.levels.inner_rows(q, k, n)
    meter.spend(costs.levels.steps_for_transforms(shape_of(arith, k, n), len(messages)))
    functionals = digits(np.arange(1, q), p, m).T

    def values(word: Array) -> Array:
        """Return the value of each functional on each entry, in the prime field."""
        return word if q == 2 else (digits(word.astype(np.int64), p, m) @ functionals % p).ravel()

    # A functional of the inner message is numbered by its values on a basis over the prime field.
    scalars = [np.array(p**i, arith.dtype) for i in range(m)]
    basis = (arith.multiply(row, scalar) for row in matrix[:inner] for scalar in scalars)
    places = sum(values(word).astype(np.intp) * p**i for i, word in enumerate(basis))
    stages = _stages(p, inner * m)
    roots = _characters(p, 1)[1]
    for outer in messages:
        message = digits(np.array([outer]), q, k - inner).astype(arith.dtype)
        word = arith.product(message, matrix[inner:])[0]
        if offset is not None:
            word = arith.add(word, offset)
        sums = np.zeros(q**inner, roots.dtype)
        np.add.at(sums, places, roots.take(values(word)))
        for table in stages:  # each transforms the highest digits, and makes them the lowest
            sums = sums.reshape(len(table), -1).T @ table
        weights = sums.real.ravel()  # a word of weight w has the sum (n - w)(q - 1) - w
        weights *= -1 / q
        weights += n * (q - 1) / q + _ROUNDING
        yield outer * q**inner, weights.astype(np.intp)
