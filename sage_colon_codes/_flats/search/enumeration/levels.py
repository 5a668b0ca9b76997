"""
The ways through one *level*: the words that have a given weight on an information set.

Each way adds to ``Found`` the wanted words of its level that weigh at most ``reach`` in all.

*Enumeration* takes every value on every support, as packed words. It suits small fields.

*Linear solving* finds the values on each support. A word that cannot be made lighter is fixed by
its zeros, so it is a leaf of the contraction tree of its rows. The size of the field makes no
difference.

The Walsh-Hadamard *transform* weighs the words of all levels at once. It suits long codes of small
dimension.

A fourth way is in ``matching``. Without a residual the words are codewords, and are *monic*: only
one multiple of each is taken. ``spare`` is what a word may weigh outside the information set.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import accumulate
from math import comb
from typing import NamedTuple

import numpy as np

from ...._common import costs
from ...._common.arrays.arithmetic import digits
from ...._common.arrays.bits import blocks, distances, near_pairs, pack_planes
from ...._common.arrays.contraction import descend
from ...._common.arrays.transform import message_ranges, steps_to_transform, transformed_weights
from ...._common.costs.levels import Shape
from ...._common.runtime import switch
from ...._common.runtime.meter import Meter, Task
from ...._common.types import Array
from ..found import Found, Goal
from ..information_sets import InformationSet
from ..proof import Coverage
from .combinations import (
    Block,
    ending_before,
    ending_in,
    gather,
    gather_pairs,
    heads_of,
    patterns,
    tails_of,
)


def _each_word_once(goal: Goal) -> Coverage:
    """
    Return the coverage of a way that meets every word of its level just once, whatever the goal.
    """
    return Coverage.EACH_WORD_ONCE


class Way(NamedTuple):
    """An algorithm that goes through the words of one level."""

    name: str
    #: Estimates the steps, from the shape, the level, whether words are monic, and ``spare``.
    steps: Callable[[Shape, int, bool, int], float]
    #: Splits the work, given the set, the level, the residual and the reach. Each task takes a
    #: ``Found`` after its arguments, and returns it.
    tasks: Callable[[InformationSet, int, Array | None, int], Iterator[Task]]
    #: Returns which words all tasks together meet, or ``None`` for a randomized way.
    coverage: Callable[[Goal], Coverage | None]


# Enumeration


class _Table(NamedTuple):
    """All words of a few small levels, which stay with their information set."""

    patterns: list[Array]  # by level
    planes: Array  # negated
    levels: Array  # that of each word
    starts: list[int]  # where each level begins, and where the last one ends


def _tabulate(info: InformationSet, levels: range, monic: bool, meter: Meter) -> _Table:
    """Build all words of these levels."""
    tails = tails_of(info)
    ranks = {level: range(tails.count(level, monic)) for level in levels}
    counts = list(map(len, ranks.values()))
    sums = sum(counts) * costs.levels.steps_per_sum(info.shape)
    meter.spend(costs.levels.TABULATING(sums=sums, rows=sum(counts) * levels.stop))
    return _Table(
        [tails.patterns(level, monic, np.arange(len(ranks[level]))) for level in levels],
        np.dstack([tails.packed(level, monic, ranks[level]) for level in levels]),
        np.repeat(np.array(levels, np.int32), counts),
        [0, *accumulate(counts)],
    )


def scan_levels(
    info: InformationSet, levels: range, residual: Array | None, found: Found, meter: Meter
) -> Found:
    """Compare the residual with whole levels that are small enough to keep, all at once."""
    monic = residual is None
    if (levels, monic) not in info.tables:
        info.tables[levels, monic] = _tabulate(info, levels, monic, meter)
    table = info.tables[levels, monic]
    if residual is None:
        head = np.zeros_like(table.planes[:, :, :1])
    else:
        head = pack_planes(residual[None, :-1], info.arith.bits)
    outside = distances(head, table.planes, found.radius - levels.start, meter)
    if outside is not None:
        hits = found.select(table.levels + outside[0], found.radius)
        cuts = hits.searchsorted(table.starts).tolist()
        for i, level_patterns in enumerate(table.patterns):
            if cuts[i] < cuts[i + 1]:
                ranks = hits[cuts[i] : cuts[i + 1]] - table.starts[i]
                gather(info, level_patterns[:, ranks], residual, found, meter)
    return found


def _blocks(shape: Shape, level: int, monic: bool) -> Iterator[Block]:
    """
    Yield a block for each row: the heads that begin in the row, and the tails that end before the
    row.
    """
    tail = costs.levels.tail_rows(shape, level)
    head = level - tail
    for row in range(shape.k - head, tail - 1, -1):
        from_the_end = shape.k - 1 - row
        heads = ending_in(range(from_the_end, from_the_end + 1), head, shape.values, monic)
        yield Block(level, tail, heads, ending_before(row, tail, shape.values, False))


@lru_cache(1)
def _all_tails(info: InformationSet, size: int) -> Array:
    """Return all tails of this many rows, packed. Only the last such table is kept."""
    return tails_of(info).packed(size, False, range(tails_of(info).count(size)))


def _scan_heads(
    info: InformationSet,
    level: int,
    residual: Array | None,
    ranks: range,
    found: Found,
    meter: Meter,
) -> Found:
    """Compare a range of heads with the tails that end before they begin."""
    shape = info.shape
    monic = residual is None
    tail = costs.levels.tail_rows(shape, level)
    sums = len(ranks) * costs.levels.steps_per_sum(shape)
    meter.spend(costs.levels.SCANNING_HEADS(sums=sums, rows=shape.k))
    planes = heads_of(info).packed(level - tail, monic, ranks, residual)

    def spare() -> int:
        """Return what a wanted word may still weigh outside the information set."""
        return found.radius - level

    for whole in _blocks(shape, level, monic):
        own = range(max(ranks.start, whole.heads.start), min(ranks.stop, whole.heads.stop))
        if own:
            block = whole._replace(heads=own)
            heads = planes[..., own.start - ranks.start : own.stop - ranks.start]
            tails = _all_tails(info, tail)[..., : block.tails.stop]
            for pairs in near_pairs(heads, tails, spare, found.select, meter):
                gather_pairs(info, block, pairs, residual, found, meter)
    return found


def _is_kept(shape: Shape, level: int, monic: bool) -> bool:
    """
    Return whether a whole level is small enough to be kept as a table with its information set.
    """
    return costs.levels.is_kept(shape, level, monic, switch.bias("kept levels"))


def _steps_to_enumerate(shape: Shape, level: int, monic: bool, spare: int) -> float:
    """Estimate the steps to enumerate one level."""
    return costs.levels.steps_to_enumerate(
        shape, level, monic, spare, _is_kept(shape, level, monic)
    )


def _runs_of_heads(shape: Shape, level: int, monic: bool, spare: int) -> Iterator[range]:
    """Cut the ranks of all heads into runs that take about a task, and fit in memory."""
    task = costs.work.TASK
    per_pair = costs.levels.steps_per_pair(shape, spare)
    most = max(1, int(costs.levels.SHARE_OF_HEADS * costs.levels.most_packed(shape)))
    start = stop = 0
    steps = 0.0
    for block in _blocks(shape, level, monic):
        per_head = per_pair * len(block.tails) + costs.levels.steps_per_sum(shape)
        while stop < block.heads.stop:
            taken = min(block.heads.stop - stop, int((task - steps) / per_head) + 1, most)
            stop += taken
            steps += taken * per_head
            if steps >= task or stop - start >= most:
                yield range(start, stop)
                start, steps = stop, 0
    if start < stop:
        yield range(start, stop)


def _tasks_to_enumerate(
    info: InformationSet, level: int, residual: Array | None, reach: int
) -> Iterator[Task]:
    """Yield one task for a level that is kept, and else one for each run of heads."""
    monic = residual is None
    if _is_kept(info.shape, level, monic):
        yield scan_levels, (info, range(level, level + 1), residual)
        return
    for ranks in _runs_of_heads(info.shape, level, monic, reach - level):
        yield _scan_heads, (info, level, residual, ranks)


# Linear solving


def _systems(info: InformationSet, supports: Array, residual: Array | None) -> Array:
    """
    Return a matrix for each column of ``supports``: its rows, and then any residual.

    After the columns outside the set come the values on the support, and then T.
    """
    level = len(supports)
    width = len(info.outside)
    rows = level + (residual is not None)
    batch = info.arith.zeros((rows, width + rows, supports.shape[1]))
    batch[:level, :width] = info.rows[supports].transpose(0, 2, 1)
    batch[np.arange(level), width + np.arange(level)] = info.unit
    if residual is not None:
        batch[level, :width] = residual[:-1, None]
        batch[level, -1] = residual[-1]
    return batch


def _solve(
    info: InformationSet,
    level: int,
    residual: Array | None,
    reach: int,
    ranks: range,
    found: Found,
    meter: Meter,
) -> Found:
    """
    Find the light words on a range of supports, by walking down the flats of the rows of each
    support.
    """
    arith = info.arith
    width = len(info.outside)
    rows = level + (residual is not None)
    for block in blocks(len(ranks), rows * (width + rows), arith.prices.block):
        numbers = ranks.start + np.arange(block.start, block.stop)
        supports = patterns(info.k, 1, level, False, numbers)[::-1]
        spare = min(reach, found.radius) - level
        systems = _systems(info, supports, residual)
        for spans, _, origins in descend(arith, systems, width, spare, rows - 1, 1, meter):
            if len(spans) == 1 or _coverage_of_solving(found.goal) is Coverage.ALL_WORDS:
                _gather_spans(info, spans, supports[:, origins], found, meter)
    return found


def _coverage_of_solving(goal: Goal) -> Coverage:
    """
    Return which words linear solving meets: the minimal words, or all words if the goal needs them.
    """
    return Coverage.ALL_WORDS if goal is Goal.WORDS else Coverage.MINIMAL_WORDS


def _gather_spans(
    info: InformationSet, spans: Array, supports: Array, found: Found, meter: Meter
) -> None:
    """Add each matrix's last row, plus every combination of its other rows."""
    arith = info.arith
    width = len(info.outside)
    level = len(supports)
    if len(spans) > 1:
        if arith.order is None:
            raise ValueError(f"infinitely many codewords lie within distance {found.radius}")
        entries = arith.order ** (len(spans) - 1) * spans.shape[2] * info.n
        if entries > found.capacity:
            found.overflow = max(found.overflow, entries)
            return
        scalars = arith.elements()
        while len(spans) > 1:
            multiples = arith.multiply(spans[0, :, :, None], scalars).reshape(spans.shape[1], -1)
            spans = spans[1:].repeat(len(scalars), axis=2)
            spans[-1] = arith.add(spans[-1], multiples)
            supports = supports.repeat(len(scalars), axis=1)
    words = spans[0]
    last = words[-1] if len(words) > width + level else 0
    found.add(info.words(supports, words[width : width + level], words[:width].T, last), meter)


def _tasks_to_solve(
    info: InformationSet, level: int, residual: Array | None, reach: int
) -> Iterator[Task]:
    """Yield tasks whose ranges of supports cover the level."""
    count = comb(info.k, level)
    steps = costs.levels.steps_to_solve(info.shape, level, residual is None, reach - level)
    step = costs.work.items_per_task(steps / count)
    for start in range(0, count, step):
        yield _solve, (info, level, residual, reach, range(start, min(start + step, count)))


# The transform


def _weigh(
    info: InformationSet, residual: Array | None, outer: range, found: Found, meter: Meter
) -> Found:
    """
    Weigh the words of some outer messages by the transform, and add the light words to ``found``.
    """
    arith, k = info.arith, info.k
    rows = np.hstack([np.eye(k, dtype=arith.dtype), info.rows])
    offset = None if residual is None else np.concatenate([arith.zeros((k,)), residual[:-1]])
    for first, weights in transformed_weights(arith, rows, offset, outer, meter):
        if residual is None and not first:
            weights[0] = info.n + 1  # the zero word
        if weights.min() > found.radius:
            continue
        numbers = first + found.select(weights, found.radius)
        for block in blocks(len(numbers), info.n):
            messages = digits(numbers[block], arith.order or 0, k).astype(arith.dtype)
            words = arith.product(messages, rows)
            if offset is not None:
                words = arith.add(words, offset)
            meter.spend(words.size * arith.cost * arith.degree)
            inside = np.arange(k)[:, None]
            found.add(info.words(inside, messages.T, words[:, k:], residual is not None), meter)
    return found


def _steps_to_weigh(shape: Shape, level: int, monic: bool, spare: int) -> float:
    """Estimate the steps to weigh all words by the transform, whatever the level is."""
    return steps_to_transform(shape, monic)


def _tasks_to_weigh(
    info: InformationSet, level: int, residual: Array | None, reach: int
) -> Iterator[Task]:
    """Yield tasks whose ranges of messages cover all levels."""
    for outer in message_ranges(info.shape, residual is None):
        yield _weigh, (info, residual, outer)


ENUMERATION = Way("enumeration", _steps_to_enumerate, _tasks_to_enumerate, _each_word_once)
LINEAR_SOLVING = Way(
    "linear solving", costs.levels.steps_to_solve, _tasks_to_solve, _coverage_of_solving
)
TRANSFORM = Way("transform", _steps_to_weigh, _tasks_to_weigh, lambda goal: Coverage.ALL_WORDS)
