"""
The weights of all cosets at once, in one table over the syndromes.

On the columns outside an information set, a syndrome is its own lightest word. Each further column
``c`` then lowers ``D[s]`` to ``D[s + a c] + 1``, for the best scalar ``a``.
"""

from collections.abc import Iterator
from functools import reduce
from math import comb

import numpy as np
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from .._common import costs
from .._common.arrays.arithmetic import Arithmetic, digits, from_digits
from .._common.arrays.bits import blocks
from .._common.counting import COUNTLESS, divide_up
from .._common.runtime import switch
from .._common.runtime.meter import Meter
from .._common.runtime.refusals import beyond_any_limit, require, rounded
from .._common.types import Array
from .search.information_sets import Cover
from .search.structure import Structure


def _scalars(arith: Arithmetic) -> Iterator[Array]:
    """
    Yield a few elements of the field, such that every element is the sum of a subset of these.
    """
    p = arith.characteristic
    for i in range(arith.degree):
        for j in range((p - 1).bit_length()):
            yield np.array(p**i * 2**j, arith.dtype)


def _translation(step: Array, p: int) -> Array:
    """Return for each vector over GF(p), by its number, the number of its sum with ``step``."""
    vectors = digits(np.arange(p ** len(step)), p, len(step))
    return from_digits((vectors + step) % p, p)


def _lower(table: Array, step: Array, p: int) -> None:
    """
    Lower each entry of the table of cosets to the entry of the syndrome that lies a ``step``
    further.

    The digits of a syndrome in base ``p`` are split in two, so that a table is a matrix.
    """
    low = len(step) // 2
    rows = _translation(step[low:], p)
    columns = _translation(step[:low], p)
    for block in blocks(*table.shape):
        moved = table.take(rows[block], axis=0).take(columns, axis=1)
        np.minimum(table[block], moved, out=table[block])


def _require_room(arith: Arithmetic, cosets: int) -> None:
    """Refuse a table that passes the limit, or that no machine could hold."""
    task = f"the table of all {rounded(cosets)} cosets"
    if cosets > costs.counts.MOST_COSETS or not arith.bits:
        raise beyond_any_limit("the table of all cosets", "max_entries", cosets)
    require(task, "max_entries", cosets / costs.counts.COSETS_PER_ENTRY)


def _weights_by_table(cover: Cover) -> list[int]:
    """Return how many cosets have each least weight, up to the greatest, from the table of all."""
    arith = cover.arith
    r = cover.n - cover.k
    q = arith.order or 0
    p = arith.characteristic
    m = arith.degree
    if r < 2:
        return [1, q - 1][: r + 1]
    _require_room(arith, min(q**r, COUNTLESS))
    columns = np.unique(arith.monic(cover[0].rows), axis=0)
    per_move = costs.counts.MOVING_TABLE(cosets=q**r)
    steps = per_move * len(columns) * len(list(_scalars(arith)))
    require("the table of all cosets", "max_steps", steps)
    of_one_entry = (np.arange(q) > 0).astype(np.uint8)
    table = reduce(np.add.outer, [of_one_entry] * r).reshape(-1, p ** (r * m // 2))
    least = np.empty_like(table)
    with Meter("weighing the cosets") as meter:
        meter.expect(steps)
        for column in columns:
            # It is lowered in place: whatever an entry takes on belongs to its line all the same.
            np.add(table, 1, out=least)
            for scalar in _scalars(arith):
                step = digits(arith.multiply(column, scalar).astype(int), p, m).ravel()
                _lower(least, step, p)
                meter.spend(per_move)
            np.minimum(table, least, out=table)
    return [
        sum(int(np.count_nonzero(table[block] == weight)) for block in blocks(*table.shape))
        for weight in range(int(table.max()) + 1)
    ]


def _summands(structure: Structure) -> tuple[list[tuple[Structure, int]], int]:
    """Return each distinct summand of a direct sum with its copies, and how many columns are 0."""
    switch.ran["summands"] += 1
    summands = [(structure.of_summand(s), len(s.columns)) for s in structure.summands]
    return summands, structure.cover.n - sum(copies * s.cover.n for s, copies in summands)


def coset_weights(structure: Structure) -> list[int]:
    """
    Return how many cosets have each least weight, up to the greatest.

    In a direct sum the least weights add, so the summands' numbers multiply as polynomials.
    """
    if not structure.summands:
        return _weights_by_table(structure.cover)
    summands, zeros = _summands(structure)
    ring = PolynomialRing(ZZ, "t")
    factors = [ring(coset_weights(summand)) ** copies for summand, copies in summands]
    of_zero_column = ring([1, (structure.cover.arith.order or 0) - 1])
    return list(ring.prod([*factors, of_zero_column**zeros]).list())


def covering_radius(structure: Structure) -> int:
    """
    Return the greatest weight of a coset. It is at most the number ``r`` of checks.

    The radii of the summands of a direct sum add up, and a zero column adds 1. In a connected code
    of dimension 1, each word agrees with some codeword on at least one column in ``q``.

    The radius is ``r`` just if some syndrome lies in no span of ``r - 1`` columns. That is so if
    there are at most ``q`` such spans, since so few hyperplanes do not cover a space. It is so for
    a Reed-Solomon code of length at most ``q``, whose checks have room for one more point.
    """
    if structure.summands:
        summands, zeros = _summands(structure)
        return zeros + sum(copies * covering_radius(summand) for summand, copies in summands)
    cover = structure.cover
    q = cover.arith.order or 0
    r = cover.n - cover.k
    if cover.k == 1 and structure.is_mds:
        return cover.n - divide_up(cover.n, q)
    if not r or comb(cover.n, r - 1) <= q or (cover.n <= q and structure.is_mds):
        return r
    return len(_weights_by_table(cover)) - 1
