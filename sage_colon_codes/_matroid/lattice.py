"""
The large flats, each given by the packed set of columns outside it.

Such a set is the support of a subcode, whose dimension is the corank of the flat.
"""

from collections import Counter
from math import comb

import numpy as np

from .._arrays.arithmetic import Arithmetic
from .._arrays.bits import first_of_each, members_of, pack, sizes, tiles
from .._arrays.contraction import descend
from .._support.limits import COUNTLESS, require, too_large
from .._support.meter import Meter
from .._support.types import Array
from .formulas import RankCounts

_TASK = "listing the flats"


class _MaskSet:
    """A growing set of packed masks."""

    def __init__(self, empty: Array) -> None:
        self._blocks = [empty]
        self._held = 0

    def add(self, masks: Array) -> None:
        self._blocks.append(masks)
        self._held += masks.size
        if self._held > 2**20 + 2 * self._blocks[0].size:
            self.distinct()

    def distinct(self) -> Array:
        masks = np.concatenate(self._blocks, axis=1)
        self._blocks = [masks.take(first_of_each(masks), axis=1)]
        self._held = self._blocks[0].size
        require(_TASK, "max_entries", 4 * self._held)  # sorting holds several copies
        return self._blocks[0]


def _expect(steps: float, meter: Meter) -> None:
    if steps > meter.left:
        raise too_large(_TASK, "max_steps", meter.spent + steps)
    meter.expect(steps)


def unions(supports: Array, words: Array, bound: int, meter: Meter) -> Array:
    """Return the sets of at most ``bound`` columns that add a word's support to one of these."""
    supports = supports[:, sizes(supports) < np.int64(bound)]
    before, found = sizes(supports), _MaskSet(words[:, :0])
    _expect(2 * supports.size * words.shape[1], meter)
    for rows, columns in tiles(supports.shape[1], words.shape[1]):
        joined = supports[:, rows, None] | words[:, None, columns]
        after = sizes(joined)
        kept = joined[:, (after <= min(bound, int(after.max()))) & (after > before[rows, None])]
        meter.spend(2 * joined.size + 60 * kept.size)
        found.add(kept)
    return found.distinct()


def excess_ranks(arith: Arithmetic, rows: Array, first: int, flags: Array, meter: Meter) -> Array:
    """Return by how much the rank of the flagged columns exceeds that in the ``first`` rows."""
    width, excess = int(flags.sum(axis=1).max(initial=1)), np.zeros(len(flags), int)
    padded = np.hstack([rows, arith.zeros((len(rows), 1))])
    for block, _ in tiles(len(flags), 1, arith.block // (len(rows) * width) + 1):
        members = np.where(
            flags[block].any(axis=1, keepdims=True), members_of(flags[block], width), -1
        )
        batch, each, pivots = (
            padded[:, members.T],
            np.arange(len(members)),
            arith.ones(len(members)),
        )
        while (live := np.asarray(batch.astype(bool).any(axis=0))).any():
            meter.spend(50_000 + arith.steps(batch))
            column, live = batch[:, live.argmax(axis=0), each], np.asarray(live.any(axis=0))
            top = column.astype(bool).argmax(axis=0)
            excess[block] += live & (top >= first)  # the column has become zero in the first rows
            previous, pivots = pivots, np.where(live, column[top, each], pivots)
            batch = arith.cross(pivots, batch[:, 1:], column[:, None], batch[top, 1:, each].T)
            batch = arith.shrink(batch, previous)
    return excess


def from_words(words: Array, bound: int, meter: Meter) -> list[Array]:
    """Return the supports of size at most ``bound`` by corank, starting from corank 1."""
    levels = []
    level = words
    while level.shape[1]:
        # ``level`` has every support of this corank, and the deeper ones are unions again.
        deeper = unions(level, words, bound, meter)
        both = np.concatenate([deeper, level], axis=1)
        order = np.lexsort(both)  # stable, so a copy from ``deeper`` comes first
        repeated = (both[:, order[1:]] == both[:, order[:-1]]).all(axis=0)
        levels.append(np.delete(level, order[1:][repeated] - deeper.shape[1], axis=1))
        level = deeper
    return levels


def steps_from_columns(arith: Arithmetic, k: int, n: int, bound: int, rank: int) -> float:
    nodes = sum(min(comb(r + bound, r), comb(n, r)) * (k - r + 2) for r in range(rank + 1))
    return 300_000 * rank + min(nodes * n, COUNTLESS) * arith.cost


def from_columns(
    arith: Arithmetic, matrix: Array, bound: int, rank: int, meter: Meter
) -> list[Array]:
    """Return the same as ``from_words`` for flats up to this rank, by contracting columns."""
    k, n = matrix.shape
    levels = [_MaskSet(pack(np.zeros((0, n), bool))) for _ in range(k + 1)]
    for spans, outside, _ in descend(arith, matrix[:, :, None].copy(), n, bound, rank, 0, meter):
        levels[len(spans)].add(pack(outside.T))
    return [level.distinct() for level in levels[1:]]


def count_ranks(levels: list[Array], k: int, n: int, bound: int, meter: Meter) -> RankCounts:
    """
    Count by size and rank the sets that miss at most ``bound`` columns.

    Over a field of ``y`` elements, ``y^corank`` words lie inside a set of columns.
    Moebius inversion gives the number, a polynomial in ``y``, with each exact support.
    """
    by_size = np.zeros((bound + 1, len(levels) + 1), object)
    by_size[0, 0] = 1
    exact: list[Array] = []
    for corank, level in enumerate(levels, 1):
        words = np.zeros((level.shape[1], len(levels) + 1), np.int64)
        words[:, 0], words[:, corank] = -1, 1
        for smaller, theirs in zip(levels, exact, strict=False):
            _expect(2 * level.size * smaller.shape[1], meter)
            for rows, columns in tiles(level.shape[1], smaller.shape[1]):
                outside = smaller[:, None, columns] & ~level[:, rows, None]
                i, j = np.nonzero(~outside.any(axis=0))
                np.subtract.at(words, i + rows.start, theirs[j + columns.start])
                meter.spend(2 * outside.size + 30 * len(i) * words.shape[1])
        exact.append(words)
        weights = sizes(level)
        for weight in np.unique(weights).tolist():
            by_size[weight] += words[weights == weight].sum(axis=0).astype(object)
    counts: RankCounts = Counter()
    for weight, corank in np.argwhere(by_size).tolist():
        for missed in range(weight, bound + 1):
            ways = comb(n - weight, missed - weight)
            counts[n - missed, k - corank] += by_size[weight, corank] * ways
    return +counts
