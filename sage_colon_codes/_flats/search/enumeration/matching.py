"""
A level over a small field: match heads and tails on windows, instead of comparing all pairs.

Matching pays only on long lists, so a level is cut into few blocks, each a list of heads and one
of tails. Every word of the level is a pair in one block. A block also has pairs whose tail ends
after the head begins, which are dropped when they are gathered.
"""

from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from math import comb, inf

import numpy as np

from ...._common import costs
from ...._common.arrays.bits import pack
from ...._common.costs.levels import Cuts, Shape
from ...._common.counting import divide_up
from ...._common.runtime import switch
from ...._common.runtime.meter import Meter, Task
from ...._common.types import Array
from ..found import Found, Goal
from ..information_sets import InformationSet
from ..proof import Coverage
from .combinations import MOST_RANKS, Block, ending_before, ending_in, gather_pairs, packed_sides
from .levels import Way
from .windows import all_near_pairs, coverings, near_on_windows


def _bands(rows: range, size: int) -> Iterator[range]:
    """Cut rows into runs in which the number of sets of this size before a row grows little."""
    while rows:
        least = divide_up(comb(rows[-1], size), costs.levels.WASTE)
        cut = bisect_left(rows, least, key=lambda row: comb(row, size))
        yield rows[cut:]
        rows = rows[:cut]


def _from_the_end(rows: range, k: int) -> range:
    """Return the numbers that a run of rows has when the ``k`` rows are taken backwards."""
    return range(k - rows.stop, k - rows.start)


@lru_cache(256)
def blocks_of_level(shape: Shape, level: int, monic: bool) -> list[Block]:
    """
    Return blocks that hold every word of a level of at least 2.

    A word has a *middle* row, with ``before`` of its rows before that one and ``after`` after it.
    Each possible middle row lies in one band, and each band gives a block.

    - A middle row from ``cut`` on is the first row of the head. The block has the heads that begin
      in its band, and the tails that end before the band's last row.
    - An earlier one is the last row of the tail. The block has the tails that end in its band, and
      the heads that begin after the band's first row.

    So the middle row joins the side that has fewer rows to choose from. At level 2 there is no
    earlier middle row, since the head would be empty and so could not be monic.
    """
    k, values = shape.k, shape.values
    before = level // 2
    after = (level - 1) // 2
    balanced = k // 2 if before == after else k // 4  # both choices give lists of one length there
    cut = before if level == 2 else min(max(before, balanced), k - after)
    found = []
    for band in _bands(range(cut, k - after), before):
        heads = ending_in(_from_the_end(band, k), after + 1, values, monic)
        tails = ending_before(band[-1], before, values, False)
        found.append(Block(level, before, heads, tails))
    for backwards in _bands(_from_the_end(range(before, cut), k), after):
        heads = ending_before(backwards[-1], after, values, monic)
        tails = ending_in(_from_the_end(backwards, k), before + 1, values, False)
        found.append(Block(level, before + 1, heads, tails))
    return found


def _cuts(shape: Shape, block: Block, spare: int) -> Cuts:
    """Return into how many runs the heads and the tails of a block are cut."""
    lengths = (len(block.heads), len(block.tails))
    bias = switch.bias("windows")
    return costs.levels.cuts_of_block(shape, coverings(shape, spare), spare, *lengths, bias)


@lru_cache(4096)
def _steps_to_match(shape: Shape, level: int, monic: bool, spare: int) -> float:
    """
    Estimate the steps to match one level. They are infinite if windows cannot serve, or a rank
    could overflow.
    """
    if level < 2 or not costs.levels.can_match(shape, spare):
        return inf
    if shape.count(level, monic) >= MOST_RANKS // shape.values:
        return inf
    all_cuts = (_cuts(shape, block, spare) for block in blocks_of_level(shape, level, monic))
    matching = sum(cuts.heads * cuts.tails * cuts.steps for cuts in all_cuts)
    return costs.levels.SHARE_OF_MULTIPLES * shape.multiples + matching


def _match(
    info: InformationSet,
    block: Block,
    residual: Array | None,
    reach: int,
    found: Found,
    meter: Meter,
) -> Found:
    """Add all wanted words of a block that weigh at most ``reach``."""
    spare = min(reach, found.radius) - block.level
    if spare >= 0:
        heads, tails = packed_sides(info, block, residual, meter)
        once = _coverage_of_matching(found.goal) is Coverage.EACH_WORD_ONCE
        for pairs in all_near_pairs(info.shape, heads, tails, spare, once, meter):
            gather_pairs(info, block, pairs, residual, found, meter)
    return found


def _coverage_of_matching(goal: Goal) -> Coverage:
    """
    Return which words matching meets. It may meet a word twice to save time, except in a count.
    """
    return Coverage.EACH_WORD_ONCE if goal is Goal.COUNT else Coverage.ALL_WORDS


def _runs(ranks: range, count: int) -> Iterator[range]:
    """Cut a range into at most this many of about one length."""
    step = divide_up(len(ranks), count)
    return (ranks[start : start + step] for start in range(0, len(ranks), step))


def _tasks_to_match(
    info: InformationSet, level: int, residual: Array | None, reach: int
) -> Iterator[Task]:
    """Yield a task for each run of heads with each run of tails, in each block."""
    if reach < level:
        return
    for block in blocks_of_level(info.shape, level, residual is None):
        cuts = _cuts(info.shape, block, reach - level)
        for heads, tails in product(_runs(block.heads, cuts.heads), _runs(block.tails, cuts.tails)):
            yield _match, (info, block._replace(heads=heads, tails=tails), residual, reach)


def _meet_in_the_middle(
    info: InformationSet, level: int, residual: Array | None, reach: int, found: Found, meter: Meter
) -> Found:
    """Stern's method [Stern]: half of a word's rows from each half of the set, on a few windows."""
    k = info.k
    values = info.shape.values
    half = level // 2
    monic = residual is None
    stern = costs.levels.stern(info.shape, level, monic, reach - level)
    shuffled = np.random.default_rng(0).random((stern.windows, len(info.outside))).argsort(axis=1)
    windows = pack(shuffled < stern.places)
    head_ranks = ending_before(k - k // 2, half, values, monic)
    block = Block(level, half, head_ranks, ending_before(k // 2, half, values, False))
    heads, tails = packed_sides(info, block, residual, meter)
    for pairs in near_on_windows(heads, tails, windows, reach - level, meter, inf):
        gather_pairs(info, block, pairs, residual, found, meter)
    return found


def _steps_to_meet_in_the_middle(shape: Shape, level: int, monic: bool, spare: int) -> float:
    """Estimate the steps of one run of Stern's method on a level."""
    return costs.levels.stern(shape, level, monic, spare).steps


def _task_to_meet_in_the_middle(
    info: InformationSet, level: int, residual: Array | None, reach: int
) -> Iterator[Task]:
    """Yield the one task that runs Stern's method on a level."""
    yield _meet_in_the_middle, (info, level, residual, reach)


MATCHING = Way("matching", _steps_to_match, _tasks_to_match, _coverage_of_matching)
MEET_IN_THE_MIDDLE = Way(
    "meet in the middle",
    _steps_to_meet_in_the_middle,
    _task_to_meet_in_the_middle,
    lambda goal: None,
)
