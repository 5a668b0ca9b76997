"""
The ways through one *level*: the words that have a given weight on an information set.

Each way adds to ``Found`` every wanted word of its level that weighs at most ``reach`` in all.

- *Trying* takes every value on every support, as packed words. It suits small fields.
- *Solving* finds the values on each support. A word that cannot be made lighter is fixed by its
  zeros, so it is a leaf of the contraction tree of its rows. The field makes no difference.
- The *transform* weighs the words of all levels at once. It suits long codes of small dimension.

A fourth way is in ``matching``. In an estimate, ``spare`` is what a word may weigh outside the set.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import accumulate
from math import comb, inf
from typing import NamedTuple

import numpy as np

from .._arrays.bits import distances, near_pairs, pack_planes, tiles
from .._arrays.contraction import descend
from .._arrays.transform import digits, message_ranges, steps_to_transform, transformed_weights
from .._support.limits import COUNTLESS
from .._support.meter import PIECE, Meter, Piece
from .._support.types import Array
from .combinations import (
    Block,
    Shape,
    count_patterns,
    gather,
    gather_pairs,
    heads_of,
    shape_of,
    tails_of,
)
from .found import Found, Goal
from .information_sets import InformationSet


class Way(NamedTuple):
    name: str
    #: Estimates the steps, from the shape, the level, whether words are monic, and ``spare``.
    steps: Callable[[Shape, int, bool, int], float]
    #: Splits the work, given the set, the level, the residual and the reach. Each piece takes a
    #: ``Found`` after its arguments, and returns it.
    pieces: Callable[[InformationSet, int, Array | None, int], Iterator[Piece]]


# Trying


def scan_levels(
    info: InformationSet, levels: range, residual: Array | None, found: Found, meter: Meter
) -> Found:
    """Compare the residual with whole levels that are small enough to keep, all at once."""
    monic = residual is None
    if (levels, monic) not in info.tables:
        counts = [shape_of(info).count(level, monic) for level in levels]
        pairs = list(zip(levels, counts, strict=True))
        planes = np.dstack(
            [tails_of(info).packed(level, monic, 0, count) for level, count in pairs]
        )
        chosen = [tails_of(info).patterns(level, monic, np.arange(count)) for level, count in pairs]
        inside = np.repeat(np.array(levels, np.int32), counts)
        meter.spend(sum(counts) * (shape_of(info).steps_to_sum + 20 * levels.stop))
        info.tables[levels, monic] = chosen, planes, inside, [0, *accumulate(counts)]
    chosen, planes, inside, starts = info.tables[levels, monic]
    if residual is None:
        head = np.zeros_like(planes[:, :, :1])
    else:
        head = pack_planes(residual[None, :-1], info.arith.bits)
    outside = distances(head, planes, found.radius - levels.start, meter)
    if outside is not None:
        hits = found.select(inside + outside[0], found.radius)
        cuts = hits.searchsorted(starts).tolist()
        for table, start, begin, end in zip(chosen, starts, cuts, cuts[1:], strict=False):
            if begin < end:
                gather(info, table[:, hits[begin:end] - start], residual, found, meter)
    return found


def _blocks(shape: Shape, level: int, monic: bool) -> Iterator[Block]:
    """Pair the heads that begin in each row with the tails that end before it."""
    k, size, values = shape.k, shape.tail(level), shape.values
    for row in range(k - level + size, size - 1, -1):
        ends = (count_patterns(k - i, level - size, values, monic) for i in (row + 1, row))
        yield Block(level, size, range(*ends), range(count_patterns(row, size, values, False)))


@lru_cache(1)
def _all_tails(info: InformationSet, size: int) -> Array:
    return tails_of(info).packed(size, False, 0, shape_of(info).count(size))


def _scan_heads(
    info: InformationSet,
    level: int,
    residual: Array | None,
    start: int,
    stop: int,
    found: Found,
    meter: Meter,
) -> Found:
    """Compare a range of heads with the tails that end before they begin."""
    shape, monic = shape_of(info), residual is None
    size = shape.tail(level)
    meter.spend((stop - start) * shape.steps_to_sum + 20_000 * shape.k)
    planes = heads_of(info).packed(level - size, monic, start, stop, residual)
    for block in _blocks(shape, level, monic):
        first, last = max(start, block.heads.start), min(stop, block.heads.stop)
        if first < last:
            block = block._replace(heads=range(first, last))
            a, b = planes[..., first - start : last - start], _all_tails(info, size)
            for i, j in near_pairs(
                a, b[..., : block.tails.stop], lambda: found.radius - level, found.select, meter
            ):
                gather_pairs(info, block, i, j, residual, found, meter)
    return found


def _steps_to_try(shape: Shape, level: int, monic: bool, spare: int) -> float:
    count = shape.count(level, monic)
    if not shape.allows_trial() or count > COUNTLESS:
        return inf
    total = 30_000 + shape.multiples / 8 + count * shape.steps_per_pair(spare)
    if shape.is_kept(level, monic):  # built once for many words
        return total + count * (shape.steps_to_sum + 20 * level) / 8
    size = shape.tail(level)
    built = shape.count(size) + shape.count(level - size, monic)
    return (
        total
        + built * shape.steps_to_sum
        + (15_000 + 12_000 * shape.words * shape.arith.bits) * shape.k
    )


def _pieces_to_try(
    info: InformationSet, level: int, residual: Array | None, reach: int
) -> Iterator[Piece]:
    shape, monic = shape_of(info), residual is None
    if shape.is_kept(level, monic):
        yield scan_levels, (info, range(level, level + 1), residual)
        return
    each, most = shape.steps_per_pair(reach - level), shape.most_packed // 4
    start, spent, stop = 0, 0.0, 0
    for block in _blocks(shape, level, monic):
        per_head = each * block.tails.stop + shape.steps_to_sum
        while stop < block.heads.stop:
            taken = min(block.heads.stop - stop, int((PIECE - spent) / per_head) + 1, most)
            stop, spent = stop + taken, spent + taken * per_head
            if spent >= PIECE or stop - start >= most:
                yield _scan_heads, (info, level, residual, start, stop)
                start, spent = stop, 0.0
    if start < stop:
        yield _scan_heads, (info, level, residual, start, stop)


# Solving


@lru_cache(256)
def _binomials(n: int, size: int) -> Array:
    return np.array([min(comb(i, size), 2**63 - 1) for i in range(n)], np.int64)


def _subsets(n: int, size: int, ranks: Array) -> Array:
    """Return the subsets of ``range(n)`` with these colexicographic ranks, as rising columns."""
    result = np.empty((size, len(ranks)), np.int32)
    for i in range(size, 0, -1):
        binomials = _binomials(n, i)
        result[i - 1] = members = binomials.searchsorted(ranks, "right") - 1
        ranks = ranks - binomials.take(members)
    return result


def _solve(
    info: InformationSet, level: int, residual: Array | None, reach: int, start: int, stop: int,
    found: Found, meter: Meter,
) -> Found:  # fmt: skip
    k, width, arith = shape_of(info)
    rows = level + (residual is not None)
    step = max(1, arith.block // (rows * (width + rows)))
    for first in range(start, stop, step):
        supports = _subsets(k, level, np.arange(first, min(first + step, stop)))
        # The columns after ``width`` follow the values on the support, and T.
        batch = arith.zeros((rows, width + rows, supports.shape[1]))
        batch[:level, :width] = info.rows[supports].transpose(0, 2, 1)
        batch[np.arange(level), width + np.arange(level)] = info.unit
        if residual is not None:
            batch[level, :width], batch[level, -1] = residual[:-1, None], residual[-1]
        spare = min(reach, found.radius) - level
        for spans, _, origins in descend(arith, batch, width, spare, rows - 1, 1, meter):
            if len(spans) == 1 or found.goal is Goal.WORDS:
                _gather_spans(info, spans, supports[:, origins], found, meter)
    return found


def _gather_spans(
    info: InformationSet, spans: Array, supports: Array, found: Found, meter: Meter
) -> None:
    """Add each matrix's last row, plus every combination of its other rows."""
    arith, width, level = info.arith, len(info.outside), len(supports)
    if len(spans) > 1:
        if arith.order is None:
            raise ValueError(f"infinitely many codewords lie within distance {found.radius}")
        entries = arith.order ** (len(spans) - 1) * spans.shape[2] * info.n
        if entries > found.capacity:
            found.overflow = max(found.overflow, entries)
            return
        scalars = arith.elements()
        while len(spans) > 1:
            moved = arith.multiply(spans[0, :, :, None], scalars).reshape(spans.shape[1], -1)
            spans = spans[1:].repeat(len(scalars), axis=2)
            spans[-1] = arith.add(spans[-1], moved)
            supports = supports.repeat(len(scalars), axis=1)
    words = spans[0]
    last = words[-1] if len(words) > width + level else 0
    found.add(info.words(supports, words[width : width + level], words[:width].T, last), meter)


def _steps_to_solve(shape: Shape, level: int, monic: bool, spare: int) -> float:
    unknowns = min(level - monic, shape.width)
    skips = max(0, min(spare, shape.width - unknowns))
    # A node with u unknowns left has u + 1 rows; summing over u adds 2 to the binomial.
    rows = comb(shape.k, level) * comb(unknowns + skips + 2, unknowns)
    if rows > COUNTLESS:
        return inf
    return 60_000 * (unknowns + 1) + rows * (shape.width + level + 8) * shape.arith.cost


def _pieces_to_solve(
    info: InformationSet, level: int, residual: Array | None, reach: int
) -> Iterator[Piece]:
    shape = shape_of(info)
    count = comb(shape.k, level)
    each = _steps_to_solve(shape, level, residual is None, reach - level) / count
    step = max(1, int(PIECE / each))
    for start in range(0, count, step):
        yield _solve, (info, level, residual, reach, start, min(start + step, count))


# The transform


def _weigh(
    info: InformationSet, residual: Array | None, start: int, stop: int, found: Found, meter: Meter
) -> Found:
    k, _, arith = shape_of(info)
    rows = np.hstack([np.eye(k, dtype=arith.dtype), info.rows])
    offset = None if residual is None else np.concatenate([arith.zeros((k,)), residual[:-1]])
    for first, block in transformed_weights(arith, rows, offset, start, stop, meter):
        if residual is None and not first:
            block[0] = info.n + 1  # the zero word
        if block.min() > found.radius:
            continue
        numbers = first + found.select(block, found.radius)
        for part, _ in tiles(len(numbers), 1, 2**20 // info.n + 1):
            messages = digits(numbers[part], arith.order or 0, k).astype(arith.dtype)
            words = arith.product(messages, rows)
            rest = words[:, k:] if offset is None else arith.add(words, offset)[:, k:]
            meter.spend(words.size * arith.cost * arith.degree)
            words = info.words(np.arange(k)[:, None], messages.T, rest, residual is not None)
            found.add(words, meter)
    return found


def _steps_to_weigh(shape: Shape, level: int, monic: bool, spare: int) -> float:
    return steps_to_transform(shape.arith, shape.k, shape.k + shape.width, monic)


def _pieces_to_weigh(
    info: InformationSet, level: int, residual: Array | None, reach: int
) -> Iterator[Piece]:
    for start, stop in message_ranges(info.arith, len(info.rows), info.n, residual is None):
        yield _weigh, (info, residual, start, stop)


TRYING = Way("trying", _steps_to_try, _pieces_to_try)
SOLVING = Way("solving", _steps_to_solve, _pieces_to_solve)
TRANSFORM = Way("transform", _steps_to_weigh, _pieces_to_weigh)
