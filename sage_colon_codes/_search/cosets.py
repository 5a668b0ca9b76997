"""
The weights of all cosets at once, in one table over the syndromes.

On the columns outside an information set, a syndrome is its own lightest word. Each further column
``c`` then lowers ``D[s]`` to ``D[s + a c] + 1``, for the best scalar ``a``.
"""

from functools import reduce
from itertools import product

import numpy as np

from .._arrays.transform import digits
from .._support.limits import COUNTLESS, require
from .._support.meter import Meter
from .information_sets import Cover


def coset_weights(cover: Cover) -> list[int]:
    """Return how many cosets have each least weight, up to the greatest."""
    arith, r = cover.arith, cover.n - cover.k
    q, p, m = arith.order or 0, arith.characteristic, arith.degree
    if r < 2:
        return [1, q - 1][: r + 1]
    task, size = "the table of all cosets", min(q**r, COUNTLESS)
    require(task, "max_entries", size if arith.bits else COUNTLESS)
    columns = np.unique(arith.monic(cover[0].rows), axis=0)
    doublings = (p - 1).bit_length()
    steps = size * len(columns) * m * doublings
    require(task, "max_steps", steps)
    # The digits of a syndrome in base p are split in two, so that the table is a matrix.
    low = r * m // 2
    sides = [digits(np.arange(p**count), p, count) for count in (r * m - low, low)]
    table = reduce(np.add.outer, [(np.arange(q) > 0).astype(np.uint8)] * r).reshape(
        len(sides[0]), -1
    )
    with Meter("weighing the cosets") as meter:
        meter.expect(steps)
        for column in columns:
            least = table
            for i, j in product(range(m), range(doublings)):  # their sums are all scalars
                step = arith.multiply(column, np.array(p**i * 2**j, arith.dtype))
                parts = np.split(digits(step.astype(int), p, m).ravel(), [low])[::-1]
                rows, places = (
                    (side + part) % p @ p ** np.arange(len(part))
                    for side, part in zip(sides, parts, strict=True)
                )
                least = np.minimum(least, least.take(rows, axis=0).take(places, axis=1))
                meter.spend(size)
            np.minimum(table, least + 1, out=table)
    return [int(np.count_nonzero(table == weight)) for weight in range(int(table.max()) + 1)]
