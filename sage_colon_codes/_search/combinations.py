"""
The combinations of the rows of an information set over a small field, by their rank.

They are ordered by their last row, then by its coefficient, and then by the rest. So those that
end before a row come first, and each is a shorter combination plus one multiple of a row. A word
of a level is a *head* plus a *tail* that ends before the head begins. The tails are negated and
packed, so the weight of the word is a Hamming distance.
"""

from functools import lru_cache
from math import comb, exp, inf, lgamma
from typing import NamedTuple, cast

import numpy as np

from .._arrays.arithmetic import Arithmetic
from .._arrays.bits import pack_planes
from .._support import switch
from .._support.meter import Meter
from .._support.types import Array
from .found import Found
from .information_sets import InformationSet


def chance_of_split(n: int, part: int, size: int, inside: int) -> float:
    """Return the chance that a random set of this size has so many members in a part of ``n``."""

    def log_binomial(a: int, b: int) -> float:
        return lgamma(a + 1) - lgamma(b + 1) - lgamma(a - b + 1) if 0 <= b <= a else -inf

    ways = log_binomial(part, inside) + log_binomial(n - part, size - inside)
    return exp(ways - log_binomial(n, size)) if ways > -inf else 0


def count_patterns(n: int, size: int, values: int, monic: bool) -> int:
    """Count the vectors of length ``n`` and weight ``size``; ``monic`` ones end in 1."""
    return comb(n, size) * values ** (size - monic) if size >= monic else 0


_BLOCK = 2**20  # unpacked entries to hold at once
_LARGE_BYTES = 2**23
_KEPT_BYTES = 2**20  # a table up to this size stays with its information set, for the next word
_OPENING_BYTES = 2**15
_TABLE_BYTES = 2**25


class Block(NamedTuple):
    """The ranks of some heads, and of some tails, that make up words of one level."""

    level: int
    tail: int  # how many of the rows belong to the tail
    heads: range
    tails: range


class Shape(NamedTuple):
    """The numbers of columns inside and outside an information set, and the field."""

    k: int
    width: int
    arith: Arithmetic

    @property
    def values(self) -> int:
        return (self.arith.order or 1) - 1

    def count(self, level: int, monic: bool = False) -> int:
        return count_patterns(self.k, level, self.values, monic)

    def bytes(self, level: int, monic: bool = False) -> int:
        return self.count(level, monic) * (8 * self.arith.bits * self.words + 4 * level)

    @property
    def words(self) -> int:
        return max(1, -(-self.width // 64))

    @property
    def multiples(self) -> int:
        """The bits in all multiples of the rows, each of which takes a byte while it is packed."""
        return self.k * self.values * (self.width + 32) * self.arith.bits

    def allows_trial(self) -> bool:
        return bool(self.arith.bits) and (self.multiples <= 2**23 or self.values == 1)

    def is_kept(self, level: int, monic: bool) -> bool:
        """Say whether the whole level is small enough to stay with its information set."""
        return not level or self.bytes(level, monic) * switch.bias("kept levels") <= _KEPT_BYTES

    def tail(self, level: int) -> int:
        """Return how many of the rows of a combination belong to its tail."""
        return max(b for b in range(level // 2 + 1) if self.bytes(b) <= _TABLE_BYTES or not b)

    @property
    def most_packed(self) -> int:
        """How many packed combinations to hold in one list."""
        return max(1, 2**20 // (self.arith.bits * self.words))

    def opening(self, monic: bool) -> range:
        """Return the first levels, as many as are quicker to scan together than to plan."""
        top, total = int(monic), 0
        while self.allows_trial() and top <= self.k:
            total += self.bytes(top, monic)
            if total > _OPENING_BYTES / switch.bias("opening"):
                break
            top += 1
        return range(monic, top)

    @property
    def steps_to_sum(self) -> int:
        """An estimate of the steps to build one packed combination of rows."""
        if self.arith.characteristic == 2:
            return 15 + 3 * self.arith.bits * self.words
        return 40 + int(self.width * self.arith.cost / 2) + self.width * self.arith.bits

    def steps_per_pair(self, spare: int) -> float:
        words = min(self.words, max(spare, 0) // 16 + 1)  # the rest is cut short
        return words * (0.4 + 0.5 * self.arith.bits) + 0.4 * (words - 1)


def shape_of(info: InformationSet) -> Shape:
    return Shape(len(info.rows), info.rows.shape[1], info.arith)


class Combinations:
    """
    Those of the rows in order, negated, which serve as tails; or of the rows backwards, as heads.

    In characteristic 2 they are added as packed planes, and otherwise entry by entry.
    """

    def __init__(self, info: InformationSet, backwards: bool) -> None:
        k, width, arith = self.shape = shape_of(info)
        self._backwards, self._values = backwards, self.shape.values
        rows = info.rows[::-1] if backwards else arith.negate(info.rows)
        scalars = np.arange(1, self._values + 1, dtype=arith.dtype)
        multiples = arith.multiply(scalars[:, None], rows[:, None]).reshape(k * self._values, width)
        self._as_planes = arith.characteristic == 2
        self._axis = -1 if self._as_planes else 0
        self._multiples = self._raw(multiples)
        self._kept = {0: self._raw(arith.zeros((1, width))), 1: self._multiples}

    def _raw(self, words: Array) -> Array:
        return pack_planes(words, self.shape.arith.bits) if self._as_planes else words

    def _add(self, a: Array, b: Array) -> Array:
        return a ^ b if self._as_planes else self.shape.arith.add(a, b)

    def _split(self, size: int, monic: bool, ranks: Array) -> tuple[Array, Array]:
        """Return the last multiple of each combination, and the rank of the rest."""
        starts = _starts(self.shape.k, self._values, size, monic)
        last = starts.searchsorted(ranks, "right") - 1
        return last * self._values if monic else last, ranks - starts.take(last)

    def _sums(self, size: int, monic: bool, ranks: Array) -> Array:
        if size in self._kept and not monic:
            return self._kept[size].take(ranks, self._axis)
        last, rest = self._split(size, monic, ranks)
        table = self._table(size - 1, len(ranks))
        shorter = (
            self._sums(size - 1, False, rest) if table is None else table.take(rest, self._axis)
        )
        return self._add(shorter, self._multiples.take(last, self._axis))

    def _table(self, size: int, uses: int) -> Array | None:
        """Return all sums of one size, if they are few enough to be worth it."""
        if size not in self._kept:
            count = self.shape.count(size)
            needed = count * self._kept[0].nbytes
            if needed > _LARGE_BYTES or count > 64 * uses:
                return None
            if needed > _KEPT_BYTES:
                return _large_table(self, size)
            self._kept[size] = self._sums(size, False, np.arange(count))
        return self._kept[size]

    def packed(
        self, size: int, monic: bool, start: int, stop: int, residual: Array | None = None
    ) -> Array:
        """Return the residual plus each combination in a range, as bit planes."""
        step = 2**15 if self._as_planes else max(1, _BLOCK // (self.shape.width + 32))
        offset, blocks = None if residual is None else self._raw(residual[None, :-1]), []
        for first in range(start, stop, step) or [start]:
            sums = self._sums(size, monic, np.arange(first, min(first + step, stop)))
            sums = sums if offset is None else self._add(sums, offset)
            blocks.append(sums if self._as_planes else pack_planes(sums, self.shape.arith.bits))
        return blocks[0] if len(blocks) == 1 else np.concatenate(blocks, axis=2)

    def patterns(self, size: int, monic: bool, ranks: Array) -> Array:
        """Return combinations as columns of ``row * values + coefficient - 1``, the last first."""
        chosen = np.empty((size, len(ranks)), np.int32)
        for i in range(size):
            chosen[i], ranks = self._split(size - i, monic and not i, ranks)
        if self._backwards:
            chosen += (self.shape.k - 1 - 2 * (chosen // self._values)) * self._values
        return chosen


@lru_cache(256)
def _starts(k: int, values: int, size: int, monic: bool) -> Array:
    """Return the rank of the first combination that ends in each multiple of each row."""
    counts = [
        [min(count_patterns(row, length, values, first), 2**62 // values) for row in range(k)]
        for length, first in ((size, monic), (size - 1, False))
    ]
    before, each = np.array(counts)[:, :, None]
    return np.asarray((before + each * np.arange(1 if monic else values)).ravel())


@lru_cache(4)
def _large_table(combinations: Combinations, size: int) -> Array:
    return combinations._sums(size, False, np.arange(combinations.shape.count(size)))


def _of(info: InformationSet, backwards: bool) -> Combinations:
    if (Combinations, backwards) not in info.tables:
        info.tables[Combinations, backwards] = Combinations(info, backwards)
    return cast(Combinations, info.tables[Combinations, backwards])


def heads_of(info: InformationSet) -> Combinations:
    return _of(info, True)


def tails_of(info: InformationSet) -> Combinations:
    return _of(info, False)


def gather(
    info: InformationSet, chosen: Array, residual: Array | None, found: Found, meter: Meter
) -> None:
    """Add the words of these patterns to those found."""
    arith, step = info.arith, max(1, _BLOCK // (info.n * max(1, len(chosen))))
    for start in range(0, chosen.shape[1], step):
        indices, values = np.divmod(chosen[:, start : start + step], (arith.order or 0) - 1)
        values = (values + 1).astype(arith.dtype)
        rest = arith.zeros((indices.shape[1], len(info.outside)))
        if residual is not None:
            rest[:] = residual[:-1]
        for term in arith.multiply(info.rows[indices], values[:, :, None]):
            rest = arith.add(rest, term)
        meter.spend(30_000 + len(chosen) * (rest.size + 10 * len(rest)) * arith.cost / 2)
        found.add(info.words(indices, values, rest, residual is not None), meter)


def packed_sides(
    info: InformationSet, block: Block, residual: Array | None, meter: Meter
) -> tuple[Array, Array]:
    """Return the heads of a block, each with the residual added, and its tails."""
    size, (a, b) = block.level - block.tail, block[2:]
    meter.spend(100_000 + (len(a) + len(b)) * shape_of(info).steps_to_sum)
    heads = heads_of(info).packed(size, residual is None, a.start, a.stop, residual)
    return heads, tails_of(info).packed(block.tail, False, b.start, b.stop)


def gather_pairs(
    info: InformationSet,
    block: Block,
    i: Array,
    j: Array,
    residual: Array | None,
    found: Found,
    meter: Meter,
) -> None:
    """Add the words of those of these pairs in which the tail ends before the head begins."""
    meter.spend(15_000 * block.level + 40 * block.level * len(i))
    values = (info.arith.order or 0) - 1
    head = heads_of(info).patterns(
        block.level - block.tail, residual is None, block.heads.start + i
    )
    tail = tails_of(info).patterns(block.tail, False, block.tails.start + j)
    chosen = np.vstack([tail, head])
    if block.tail:
        chosen = chosen[:, tail[0] // values < head[0] // values]
    gather(info, chosen, residual, found, meter)
