"""
The weights of all words at once, by the character transform of Walsh and Hadamard.

Over the prime field, a column gives ``q - 1`` non-zero functionals of the message. The sum of
their characters is ``q - 1`` if the word vanishes there, and -1 if not. So the weights are one
transform of the functionals' multiplicities, in about the same time whatever the length is.
The sums are small integers, which floats hold exactly or, for odd ``p``, to within 10^-6.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import inf

import numpy as np

from .._support.meter import PIECE, Meter
from .._support.types import Array
from .arithmetic import Arithmetic

_BLOCK = 2**16  # messages in one transform


def _inner_rows(arith: Arithmetic, k: int, n: int) -> int:
    """Return how many of the rows one transform combines; the others are gone through."""
    q = arith.order or 0
    return max(j for j in range(1, k + 1) if j == 1 or q**j <= max(_BLOCK, min(4 * n * q, 2**21)))


def steps_to_transform(arith: Arithmetic, k: int, n: int, monic: bool) -> float:
    q, p = arith.order or 0, arith.characteristic
    if not arith.bits or p > 64 or n * q > 2**21 or q**k > 2**62:
        return inf
    inner = _inner_rows(arith, k, n)
    blocks = 1 + (q ** (k - inner) - 1) // (q - 1 if monic else 1)
    return _steps(arith, k, n, blocks)


def _steps(arith: Arithmetic, k: int, n: int, blocks: int) -> float:
    q, inner = arith.order or 0, _inner_rows(arith, k, n)
    each = q**inner * (5 if arith.characteristic == 2 else 25)
    each += int(n * (12 * q + (k - inner) * arith.cost / 2))
    return 10**6 + 10 * n * q * inner * arith.degree + blocks * (50_000 + each)


def message_ranges(arith: Arithmetic, k: int, n: int, monic: bool) -> Iterator[tuple[int, int]]:
    """
    Split the messages of the outer rows into ranges, of one piece each.

    With ``monic`` they are 0, in a range of its own, and those whose last non-zero entry is 1.
    """
    q, outer = arith.order or 0, k - _inner_rows(arith, k, n)
    spans = [(0, 1), *((q**j, 2 * q**j) for j in range(outer))] if monic else [(0, q**outer)]
    each = steps_to_transform(arith, k, n, monic) / sum(stop - start for start, stop in spans)
    step = max(1, int(PIECE / each))
    for first, last in spans:
        yield from ((start, min(start + step, last)) for start in range(first, last, step))


def digits(numbers: Array, base: int, count: int) -> Array:
    return np.asarray(numbers[..., None] // base ** np.arange(count) % base)


@lru_cache(32)
def _characters(p: int, count: int) -> Array:
    vectors = digits(np.arange(p**count), p, count)
    table = np.exp(2j * np.pi / p * (vectors @ vectors.T % p))
    return table.real.round().astype(np.float32) if p == 2 else table


def transformed_weights(
    arith: Arithmetic, matrix: Array, offset: Array | None, start: int, stop: int, meter: Meter
) -> Iterator[tuple[int, Array]]:
    """
    Yield blocks of the weights of ``offset`` plus the codewords, each after its first message.

    A message is numbered by its entries as digits in base ``q``.
    """
    (k, n), q, p, m = matrix.shape, arith.order or 0, arith.characteristic, arith.degree
    inner = _inner_rows(arith, k, n)
    size = inner * m
    meter.spend(_steps(arith, k, n, stop - start))
    functionals = digits(np.arange(1, q), p, m).T

    def values(word: Array) -> Array:
        return word if q == 2 else (digits(word.astype(np.int64), p, m) @ functionals % p).ravel()

    basis = (
        arith.multiply(row, np.array(p**i, arith.dtype)) for row in matrix[:inner] for i in range(m)
    )
    places = sum(values(word).astype(np.intp) * p**i for i, word in enumerate(basis))
    radix = max(j for j in range(1, 5) if j == 1 or p**j <= 16)
    stages = [_characters(p, min(radix, size - done)) for done in range(0, size, radix)]
    roots = _characters(p, 1)[1]
    for outer in range(start, stop):
        message = digits(np.array([outer]), q, k - inner).astype(arith.dtype)
        word = arith.product(message, matrix[inner:])[0]
        signs = roots.take(values(word if offset is None else arith.add(word, offset)))
        sums = np.zeros(q**inner, roots.dtype)
        np.add.at(sums, places, signs)
        for table in stages:  # each transforms the highest digits, and makes them the lowest
            sums = sums.reshape(len(table), -1).T @ table
        found = sums.real.ravel()
        found *= -1 / q
        found += n * (q - 1) / q + 0.25
        yield outer * q**inner, found.astype(np.intp)
