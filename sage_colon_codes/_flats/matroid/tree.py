"""
The plain way to count sets of columns by size and rank: delete or contract each column in turn.

A leaf of that tree has contracted some independent columns, and has seen others become zero. It
stands for the contracted columns together with any of the zero ones.
"""

from collections import Counter
from collections.abc import Iterator
from math import comb

import numpy as np

from ..._common import costs
from ..._common.arrays.arithmetic import Arithmetic, any_along
from ..._common.arrays.contraction import Branches, regroup, trunk
from ..._common.runtime.meter import Meter, Task
from ..._common.types import Array
from .formulas import RankCounts

#: How many leaves there are with each number of rows left, and of zero columns.
_Leaves = Counter[tuple[int, int]]


def _advance(
    arith: Arithmetic, frontier: list[Branches], floor: int, leaves: _Leaves, meter: Meter
) -> list[Branches]:
    """Pass one column. A label counts the zero columns, and a branch ends with ``floor`` rows."""
    children = []
    for group in frontier:
        batch = group.batch
        rows, columns, _ = batch.shape
        meter.spend(
            costs.counts.PASSING_COLUMN(priced_entries=arith.steps(batch), entries=batch.size)
        )
        if rows == floor or not columns:
            zeros = columns - any_along(batch, 0).sum(axis=0, dtype=np.int32)
            for loops, count in enumerate(np.bincount(group.labels + zeros).tolist()):
                leaves[rows, loops] += count
        else:
            live = group.live()
            children += [group.contracted(arith, live), group.dropped(group.labels + ~live)]
    return regroup(children)


def _finish(arith: Arithmetic, frontier: list[Branches], floor: int, meter: Meter) -> _Leaves:
    """Return all leaves below these branches."""
    leaves: _Leaves = Counter()
    while frontier:
        frontier = _advance(arith, frontier, floor, leaves, meter)
    return leaves


def _steps_below(arith: Arithmetic, group: Branches, floor: int) -> float:
    """Estimate the steps to follow these branches down to ``floor`` rows."""
    rows, columns, count = group.batch.shape
    return float(count * costs.counts.steps_per_branch(arith.cost, rows, columns, rows - floor))


def _halves(frontier: list[Branches]) -> list[list[Branches]]:
    """Split at least two branches into two frontiers, neither of which is empty."""
    if all(len(group.pivots) == 1 for group in frontier):
        return [frontier[:1], frontier[1:]]
    return [regroup([group.select(slice(i, None, 2)) for group in frontier]) for i in (0, 1)]


def _tasks(
    arith: Arithmetic, root: Branches, floor: int, leaves: _Leaves, meter: Meter
) -> Iterator[Task]:
    """Cut the tree into tasks. The leaves that are met on the way go into ``leaves``."""
    stack = [[root]]
    while stack:
        frontier = stack.pop()
        steps = sum(_steps_below(arith, group, floor) for group in frontier)
        fits_in_block = sum(group.batch.size for group in frontier) <= arith.prices.block
        if steps <= costs.counts.SHARE_OF_TASK * costs.work.TASK:
            yield _finish, (arith, frontier, floor)
        elif fits_in_block or sum(len(group.pivots) for group in frontier) == 1:
            stack.append(_advance(arith, frontier, floor, leaves, meter))
        else:
            stack += _halves(frontier)


def count_by_tree(arith: Arithmetic, matrix: Array, rank: int, meter: Meter) -> RankCounts:
    """Count by size and rank the sets of columns of at most this rank, which is below ``k``."""
    k, n = matrix.shape
    meter.expect(costs.counts.steps_per_branch(arith.cost, k, n, rank))
    leaves: _Leaves = Counter()
    root = trunk(arith, matrix, np.zeros(1, np.int32))
    for part in meter.results(_tasks(arith, root, k - rank, leaves, meter)):
        leaves.update(part)
    counts: RankCounts = Counter()
    for (rows, loops), count in (+leaves).items():
        for extra in range(loops + 1):
            counts[k - rows + extra, k - rows] += count * comb(loops, extra)
    return counts
