"""
The combinations of the rows of an information set over a small field, by their rank.

They are ordered by their last row, then by its coefficient, and then by the rest. So those that
end before a row come first, and each is a shorter combination plus one multiple of a row. A word
of a level is a *head* plus a *tail* that ends before the head begins. Heads are combinations of
the rows taken backwards, so they are ordered by their first row. The tails are negated and packed,
so the weight of the word outside the set is a Hamming distance.

A *pattern* gives a combination by its terms, each as ``row * values + coefficient - 1``, where
``values`` is the number of non-zero elements. A *monic* combination ends in the coefficient 1.
"""

from functools import lru_cache
from typing import NamedTuple, cast

import numpy as np

from ...._common import costs
from ...._common.arrays.bits import blocks, pack_planes
from ...._common.counting import count_patterns
from ...._common.runtime.meter import Meter
from ...._common.types import Array
from ..found import Found
from ..information_sets import InformationSet

#: Ranks are machine words. No level with more words than this can be gone through anyway.
MOST_RANKS = 2**62


class Block(NamedTuple):
    """The ranks of some heads, and of some tails, that make up words of one level."""

    level: int
    tail: int  # how many of the rows belong to the tail
    heads: range
    tails: range


def ending_before(row: int, size: int, values: int, monic: bool) -> range:
    """Return the ranks of the combinations of ``size`` rows that are all before this one."""
    return range(count_patterns(row, size, values, monic))


def ending_in(rows: range, size: int, values: int, monic: bool) -> range:
    """
    Return the ranks of the combinations of ``size`` rows, at least one, whose last row is one of
    these ``rows``.
    """
    return range(*(count_patterns(row, size, values, monic) for row in (rows.start, rows.stop)))


@lru_cache(256)
def _first_ranks(k: int, values: int, size: int, monic: bool) -> Array:
    """Return the rank of the first combination that ends in each multiple of each row."""

    def before_each_row(length: int, is_monic: bool) -> Array:
        """Return for each row how many combinations of this length end before that row."""
        counts = (count_patterns(row, length, values, is_monic) for row in range(k))
        return np.array([min(count, MOST_RANKS // values) for count in counts])[:, None]

    coefficients = np.arange(1 if monic else values)
    ranks = before_each_row(size, monic) + before_each_row(size - 1, False) * coefficients
    return np.asarray(ranks.ravel())


def _last_terms(k: int, values: int, size: int, monic: bool, ranks: Array) -> tuple[Array, Array]:
    """Return the last term of each combination, and the rank of the rest."""
    firsts = _first_ranks(k, values, size, monic)
    last = firsts.searchsorted(ranks, "right") - 1
    return last * values if monic else last, ranks - firsts.take(last)


def patterns(k: int, values: int, size: int, monic: bool, ranks: Array) -> Array:
    """Return a column of terms for each rank, the last first. With one value these are subsets."""
    terms = np.empty((size, len(ranks)), np.int32)
    for i in range(size):
        terms[i], ranks = _last_terms(k, values, size - i, monic and not i, ranks)
    return terms


class Combinations:
    """
    The combinations of the rows of an information set: negated as tails, or taken backwards as
    heads.

    In characteristic 2 they are added as packed planes, and otherwise entry by entry.
    """

    def __init__(self, info: InformationSet, backwards: bool) -> None:
        self._arith = arith = info.arith
        self._k = info.k
        self._width = len(info.outside)
        self._values = info.shape.values
        self._backwards = backwards
        self._as_planes = arith.characteristic == 2
        self._axis = -1 if self._as_planes else 0  # along which the combinations lie
        rows = info.rows[::-1] if backwards else arith.negate(info.rows)
        scalars = np.arange(1, self._values + 1, dtype=arith.dtype)
        multiples = arith.multiply(scalars[:, None], rows[:, None])
        self._multiples = self._addable(multiples.reshape(self._k * self._values, self._width))
        self._kept = {0: self._addable(arith.zeros((1, self._width))), 1: self._multiples}

    def count(self, size: int, monic: bool = False) -> int:
        """Count the combinations of this many rows."""
        return count_patterns(self._k, size, self._values, monic)

    def _addable(self, words: Array) -> Array:
        """Return rows of entries in the form in which they are added."""
        return pack_planes(words, self._arith.bits) if self._as_planes else words

    def _add(self, a: Array, b: Array) -> Array:
        """Return the sums of two lists of combinations."""
        return a ^ b if self._as_planes else self._arith.add(a, b)

    def sums(self, size: int, monic: bool, ranks: Array) -> Array:
        """Return the combinations of these ranks, in the form in which they are added."""
        if size in self._kept and not monic:
            return self._kept[size].take(ranks, self._axis)
        last, rest = _last_terms(self._k, self._values, size, monic, ranks)
        table = self._table(size - 1, uses=len(ranks))
        if table is None:
            shorter = self.sums(size - 1, False, rest)
        else:
            shorter = table.take(rest, self._axis)
        return self._add(shorter, self._multiples.take(last, self._axis))

    def _table(self, size: int, uses: int) -> Array | None:
        """
        Return the table of all combinations of this size, or ``None`` if it would not repay these
        ``uses``.
        """
        if size not in self._kept:
            count = self.count(size)
            needed = count * self._kept[0].nbytes
            if needed > costs.levels.SUMS_BYTES or count > costs.levels.SUMS_PER_USE * uses:
                return None
            if needed > costs.levels.KEPT_BYTES:
                return _large_table(self, size)
            self._kept[size] = self.sums(size, False, np.arange(count))
        return self._kept[size]

    def packed(self, size: int, monic: bool, ranks: range, residual: Array | None = None) -> Array:
        """Return the residual plus each combination in a range, as bit planes."""
        if self._as_planes:
            step = costs.levels.PLANES_BLOCK
        else:
            step = costs.work.rows_per_block(self._width + costs.levels.ROW_OVERHEAD)
        offset = None if residual is None else self._addable(residual[None, :-1])
        parts = []
        for start in ranks[::step] or [ranks.start]:
            sums = self.sums(size, monic, np.arange(start, min(start + step, ranks.stop)))
            if offset is not None:
                sums = self._add(sums, offset)
            parts.append(sums if self._as_planes else pack_planes(sums, self._arith.bits))
        return parts[0] if len(parts) == 1 else np.concatenate(parts, axis=2)

    def patterns(self, size: int, monic: bool, ranks: Array) -> Array:
        """Return the patterns of these ranks, with the rows numbered as in the information set."""
        terms = patterns(self._k, self._values, size, monic, ranks)
        if self._backwards:  # row r becomes row k - 1 - r
            terms += (self._k - 1 - 2 * (terms // self._values)) * self._values
        return terms


@lru_cache(4)
def _large_table(combinations: Combinations, size: int) -> Array:
    """Return a table that is too large to stay with every information set."""
    return combinations.sums(size, False, np.arange(combinations.count(size)))


def _of(info: InformationSet, backwards: bool) -> Combinations:
    """
    Return the heads or the tails of an information set, which are made on first use and kept with
    the set.
    """
    if (Combinations, backwards) not in info.tables:
        info.tables[Combinations, backwards] = Combinations(info, backwards)
    return cast(Combinations, info.tables[Combinations, backwards])


def heads_of(info: InformationSet) -> Combinations:
    """Return the combinations of the rows backwards, which stay with the set."""
    return _of(info, backwards=True)


def tails_of(info: InformationSet) -> Combinations:
    """Return the negated combinations of the rows in order, which stay with the set."""
    return _of(info, backwards=False)


def gather(
    info: InformationSet, chosen: Array, residual: Array | None, found: Found, meter: Meter
) -> None:
    """Build the words that have these patterns, and add them to ``found``."""
    arith = info.arith
    level = len(chosen)
    for block in blocks(chosen.shape[1], info.n * max(1, level)):
        indices, coefficients = np.divmod(chosen[:, block], info.shape.values)
        coefficients = (coefficients + 1).astype(arith.dtype)
        rest = arith.zeros((indices.shape[1], len(info.outside)))
        if residual is not None:
            rest[:] = residual[:-1]
        for term in arith.multiply(info.rows[indices], coefficients[:, :, None]):
            rest = arith.add(rest, term)
        each = level * arith.cost
        meter.spend(costs.levels.GATHERING(terms=each * len(rest), entries=each * rest.size))
        found.add(info.words(indices, coefficients, rest, residual is not None), meter)


def packed_sides(
    info: InformationSet, block: Block, residual: Array | None, meter: Meter
) -> tuple[Array, Array]:
    """Return the heads of a block, each with the residual added, and its tails."""
    sums = (len(block.heads) + len(block.tails)) * costs.levels.steps_per_sum(info.shape)
    meter.spend(costs.levels.BUILDING_SIDES(sums=sums))
    heads = heads_of(info).packed(block.level - block.tail, residual is None, block.heads, residual)
    return heads, tails_of(info).packed(block.tail, False, block.tails)


def gather_pairs(
    info: InformationSet,
    block: Block,
    pairs: tuple[Array, Array],
    residual: Array | None,
    found: Found,
    meter: Meter,
) -> None:
    """
    Add to ``found`` the word of each pair of a head and a tail in which the tail ends before the
    head begins.
    """
    i, j = pairs
    meter.spend(costs.levels.UNRANKING(rows=block.level, entries=block.level * len(i)))
    head_rows = block.level - block.tail
    values = info.shape.values
    head = heads_of(info).patterns(head_rows, residual is None, block.heads.start + i)
    tail = tails_of(info).patterns(block.tail, False, block.tails.start + j)
    chosen = np.vstack([tail, head])
    if block.tail:  # the first terms are the tail's last row and the head's first
        chosen = chosen[:, tail[0] // values < head[0] // values]
    gather(info, chosen, residual, found, meter)
