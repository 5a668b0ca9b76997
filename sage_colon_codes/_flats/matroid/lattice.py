"""
The large flats, each given by the packed set of columns outside it.

Such a set is the support of a subcode, whose dimension is the corank of the flat. A *level* is the
list of those of one corank.
"""

from collections import Counter
from math import comb

import numpy as np

from ..._common import costs
from ..._common.arrays.arithmetic import Arithmetic, any_along
from ..._common.arrays.bits import blocks, first_of_each, members_of, pack, sizes, tiles, within
from ..._common.arrays.contraction import descend
from ..._common.runtime.meter import Meter
from ..._common.runtime.refusals import require
from ..._common.types import Array
from .formulas import BettiNumbers, RankCounts

_TASK = "listing the flats"


class _MaskSet:
    """A growing set of packed masks."""

    def __init__(self, empty: Array) -> None:
        self._blocks = [empty]  # the first has no repeats
        self._held = 0

    def add(self, masks: Array) -> None:
        """Add masks, and drop the repeats once they may be the greater part."""
        self._blocks.append(masks)
        self._held += masks.size
        if self._held > costs.counts.MASKS_BLOCK + 2 * self._blocks[0].size:
            self.distinct()

    def distinct(self) -> Array:
        """Return each mask once, unless they are too many."""
        masks = np.concatenate(self._blocks, axis=1)
        self._blocks = [masks.take(first_of_each(masks), axis=1)]
        self._held = self._blocks[0].size
        require(_TASK, "max_entries", costs.counts.COPIES_OF_MASKS * self._held)
        return self._blocks[0]


def _expect(steps: float, meter: Meter) -> None:
    """
    Start a round of these steps on the bar, or raise ``TooLargeError`` if the meter has fewer left.
    """
    meter.require_left(_TASK, steps)
    meter.expect(steps)


def unions(supports: Array, words: Array, bound: int, meter: Meter) -> Array:
    """Return the sets of at most ``bound`` columns that add a word's support to one of these."""
    supports = supports[:, within(sizes(supports), bound - 1)]
    before = sizes(supports)
    found = _MaskSet(words[:, :0])
    _expect(costs.counts.UNITING(tried=supports.size * words.shape[1]), meter)
    for rows, columns in tiles(supports.shape[1], words.shape[1]):
        joined = supports[:, rows, None] | words[:, None, columns]
        after = sizes(joined)
        most = min(bound, int(after.max()))  # which their narrow type can hold
        kept = joined[:, (after <= most) & (after > before[rows, None])]
        meter.spend(costs.counts.UNITING(tried=joined.size, kept=kept.size))
        found.add(kept)
    return found.distinct()


def excess_ranks(arith: Arithmetic, rows: Array, first: int, flags: Array, meter: Meter) -> Array:
    """Return by how much the rank of the flagged columns exceeds that in the ``first`` rows."""
    width = int(flags.sum(axis=1).max(initial=1))
    padded = np.hstack([rows, arith.zeros((len(rows), 1))])  # its last column stands for no set
    excess = np.zeros(len(flags), int)
    for block in blocks(len(flags), len(rows) * width, arith.prices.block):
        has_members = flags[block].any(axis=1, keepdims=True)
        members = np.where(has_members, members_of(flags[block], width), -1)
        excess[block] = _late_pivots(arith, padded[:, members.T], first, meter)
    return excess


def _late_pivots(arith: Arithmetic, batch: Array, first: int, meter: Meter) -> Array:
    """Eliminate in each matrix with the highest rows, and count the pivots below the ``first``."""
    count = batch.shape[2]
    each = np.arange(count)
    late = np.zeros(count, int)
    pivots = arith.ones(count)
    while (live_columns := any_along(batch, 0)).any():
        meter.spend(costs.counts.RANKING(entries=arith.steps(batch)))
        is_live = np.asarray(live_columns.any(axis=0))
        column = batch[:, live_columns.argmax(axis=0), each]
        top = column.astype(bool).argmax(axis=0)
        late += is_live & (top >= first)
        previous = pivots
        pivots = np.where(is_live, column[top, each], pivots)
        # The first column is the pivot's or is zero, so it can go.
        batch = arith.cross(pivots, batch[:, 1:], column[:, None], batch[top, 1:, each].T)
        batch = arith.shrink(batch, previous)
    return late


def _without(masks: Array, others: Array) -> Array:
    """Return the masks that are not among the others. Neither list has repeats."""
    both = np.concatenate([others, masks], axis=1)
    order = np.lexsort(both)  # stable, so a copy from ``others`` comes first
    is_repeat = (both[:, order[1:]] == both[:, order[:-1]]).all(axis=0)
    return np.delete(masks, order[1:][is_repeat] - others.shape[1], axis=1)


def from_words(words: Array, bound: int, meter: Meter) -> list[Array]:
    """Return the levels of the supports of size at most ``bound``, starting from corank 1."""
    levels = []
    level = words
    while level.shape[1]:
        # ``level`` has every support of this corank, and the deeper ones are unions again.
        deeper = unions(level, words, bound, meter)
        levels.append(_without(level, deeper))
        level = deeper
    return levels


def from_columns(
    arith: Arithmetic, matrix: Array, bound: int, rank: int, meter: Meter
) -> list[Array]:
    """
    Return the levels of the supports of size at most ``bound``, for flats up to this rank, by
    contraction.
    """
    k, n = matrix.shape
    levels = [_MaskSet(pack(np.zeros((0, n), bool))) for _ in range(k + 1)]
    for flats in descend(arith, matrix[:, :, None].copy(), n, bound, rank, 0, meter):
        levels[len(flats.batch)].add(pack(flats.outside.T))
    return [level.distinct() for level in levels[1:]]


def _words_by_support(levels: list[Array], meter: Meter) -> list[Array]:
    """
    Return for each support the number of words that have it, as a polynomial in the size ``y`` of
    the field.

    ``y^corank`` words lie inside a support. Those of all smaller supports are taken away, and 0.
    """
    exact: list[Array] = []
    for corank, level in enumerate(levels, 1):
        words = np.zeros((level.shape[1], len(levels) + 1), np.int64)
        words[:, corank] = 1
        words[:, 0] = -1
        for smaller, theirs in zip(levels, exact, strict=False):
            _expect(costs.counts.INVERTING(tried=level.size * smaller.shape[1]), meter)
            for rows, columns in tiles(level.shape[1], smaller.shape[1]):
                beyond = smaller[:, None, columns] & ~level[:, rows, None]
                i, j = np.nonzero(~beyond.any(axis=0))
                np.subtract.at(words, i + rows.start, theirs[j + columns.start])
                coefficients = len(i) * words.shape[1]
                meter.spend(costs.counts.INVERTING(tried=beyond.size, coefficients=coefficients))
        exact.append(words)
    return exact


def betti_numbers(levels: list[Array], meter: Meter) -> BettiNumbers:
    """
    Return the graded Betti numbers of the Stanley-Reisner ring, from all supports of all coranks.

    A support of corank ``i`` adds the absolute value of its Moebius function in the step ``i``, in
    the degree that is its size [JV]. That value is the constant term of its number of words.
    """
    numbers = {(0, 0): 1}
    for step, words in enumerate(_words_by_support(levels, meter), 1):
        weights = sizes(levels[step - 1])
        for weight in np.unique(weights).tolist():
            numbers[step, weight] = abs(sum(words[weights == weight, 0].tolist()))
    return numbers


def count_ranks(levels: list[Array], k: int, n: int, bound: int, meter: Meter) -> RankCounts:
    """
    Count by size and rank the sets that miss at most ``bound`` columns.

    The words that vanish on a set number ``y^corank``. Summed over the sets of one size, that
    counts each word once for each such set beside its support.
    """
    by_weight = np.zeros((bound + 1, len(levels) + 1), object)
    by_weight[0, 0] = 1
    for level, words in zip(levels, _words_by_support(levels, meter), strict=True):
        weights = sizes(level)
        for weight in np.unique(weights).tolist():
            by_weight[weight] += words[weights == weight].sum(axis=0).astype(object)
    counts: RankCounts = Counter()
    for weight, corank in np.argwhere(by_weight).tolist():
        for missed in range(weight, bound + 1):
            ways = comb(n - weight, missed - weight)
            counts[n - missed, k - corank] += by_weight[weight, corank] * ways
    return +counts
