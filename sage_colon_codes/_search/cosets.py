"""
The weights of all cosets at once, in one table over the syndromes.

On the columns outside an information set, a syndrome is its own lightest word. Each further column
``c`` then lowers ``D[s]`` to ``D[s + a c] + 1``, for the best scalar ``a``.
"""

from collections.abc import Iterator
from functools import reduce

import numpy as np

from .._arrays.arithmetic import Arithmetic, digits, from_digits
from .._counting import COUNTLESS
from .._support.meter import Meter
from .._support.refusals import require
from .._support.types import Array
from .information_sets import Cover


def _scalars(arith: Arithmetic) -> Iterator[Array]:
    """Yield a few scalars such that every scalar is the sum of some of them."""
    p = arith.characteristic
    for i in range(arith.degree):
        for j in range((p - 1).bit_length()):
            yield np.array(p**i * 2**j, arith.dtype)


def _translation(step: Array, p: int) -> Array:
    """Return for each vector over GF(p), by its number, the number of its sum with ``step``."""
    vectors = digits(np.arange(p ** len(step)), p, len(step))
    return from_digits((vectors + step) % p, p)


def coset_weights(cover: Cover) -> list[int]:
    """Return how many cosets have each least weight, up to the greatest."""
    arith, r = cover.arith, cover.n - cover.k
    q, p, m = arith.order or 0, arith.characteristic, arith.degree
    if r < 2:
        return [1, q - 1][: r + 1]
    task, size = "the table of all cosets", min(q**r, COUNTLESS)
    require(task, "max_entries", size if arith.bits else COUNTLESS)
    columns = np.unique(arith.monic(cover[0].rows), axis=0)
    steps = size * len(columns) * len(list(_scalars(arith)))
    require(task, "max_steps", steps)
    # The digits of a syndrome in base p are split in two, so that the table is a matrix.
    low = r * m // 2
    of_one_entry = (np.arange(q) > 0).astype(np.uint8)
    table = reduce(np.add.outer, [of_one_entry] * r).reshape(-1, p**low)
    with Meter("weighing the cosets") as meter:
        meter.expect(steps)
        for column in columns:
            least = table
            for scalar in _scalars(arith):
                step = digits(arith.multiply(column, scalar).astype(int), p, m).ravel()
                moved = least.take(_translation(step[low:], p), axis=0)
                least = np.minimum(least, moved.take(_translation(step[:low], p), axis=1))
                meter.spend(size)
            np.minimum(table, least + 1, out=table)
    return [int(np.count_nonzero(table == weight)) for weight in range(int(table.max()) + 1)]
