"""
Contraction of columns in many small matrices at once, and the two walks that it serves.

A batch of matrices has the shape ``(rows, columns, matrices)``. Contracting a column leaves the
combinations of the rows that vanish on it. ``Branches`` delete or contract each column in turn,
and ``descend`` walks down the flats.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .._support.meter import Meter
from .._support.types import Array
from .arithmetic import Arithmetic


def contract(
    arith: Arithmetic, batch: Array, column: Array, previous: Array | None
) -> tuple[Array, Array]:
    """
    Eliminate ``column`` from each matrix with its first row that is not zero there.

    Return the other rows and the pivots; ``previous`` are the pivots of the step
    before. Both ``batch`` and ``column`` are overwritten.
    """
    late = (~column[0].astype(bool)).nonzero()[0]
    if len(late):
        rows = column[:, late].astype(bool).argmax(axis=0)
        column[0, late], column[rows, late] = column[rows, late], column[0, late]
        batch[0, :, late], batch[rows, :, late] = batch[rows, :, late], batch[0, :, late]
    rest = arith.cross(column[0], batch[1:], column[1:, None], batch[0])
    return arith.shrink(rest, previous), column[0]


class Branches(NamedTuple):
    """Branches with equally many contractions: what is left of each, and a label for it."""

    batch: Array
    pivots: Array
    labels: Array

    def select(self, chosen: Array | slice) -> "Branches":
        if isinstance(chosen, slice):
            return Branches(*(part[..., chosen] for part in self))
        return Branches(*(part.take(chosen, axis=-1) for part in self))

    def live(self) -> Array:
        """Flag the branches in which the next column has not become zero."""
        return np.asarray(self.batch[:, 0].astype(bool).any(axis=0))

    def dropped(self, labels: Array) -> "Branches":
        return Branches(self.batch[:, 1:], self.pivots, labels)

    def contracted(self, arith: Arithmetic, chosen: Array) -> "Branches":
        batch, pivots, labels = self.select(chosen.nonzero()[0])
        return Branches(*contract(arith, batch[:, 1:], batch[:, 0], pivots), labels)


def trunk(arith: Arithmetic, matrix: Array, label: Array) -> Branches:
    return Branches(matrix[:, :, None], arith.ones(1), label)


def regroup(groups: list[Branches]) -> list[Branches]:
    by_rows = defaultdict(list)
    for group in groups:
        if len(group.pivots):
            by_rows[len(group.batch)].append(group)
    return [
        Branches(*(np.concatenate(parts, axis=-1) for parts in zip(*alike, strict=True)))
        for alike in by_rows.values()
    ]


def minimal_products(arith: Arithmetic, matrix: Array, s: int) -> list[list[int]]:
    """Return the factors of minimal generators of ``I_s``: the branches that take ``s`` columns."""
    n = matrix.shape[1]
    # A label is the number of columns taken, followed by those columns.
    frontier = [trunk(arith, matrix, np.zeros((s + 1, 1), np.int32))]
    done: list[list[int]] = [] if s else [[]]
    for j in range(n if s else 0):
        children = []
        for group in frontier:
            live, labels = group.live(), group.labels.copy()
            if len(group.batch) > 1:
                children.append(group.contracted(arith, live & (s - labels[0] < n - j)))
            labels[0] += live
            labels[labels[0, live], live] = j
            done += labels[1:, labels[0] == s].T.tolist()
            hopeful = (labels[0] < s) & (s - labels[0] < n - j)
            children.append(group.dropped(labels).select(hopeful.nonzero()[0]))
        frontier = regroup(children)
    return sorted(done)


class _Nodes(NamedTuple):
    batch: Array
    pivots: Array | None
    last: Array  # the column that was contracted last, or -1
    skipped: Array  # how many non-zero columns stood before it
    origins: Array  # which matrix of the first batch each comes from


def descend(
    arith: Arithmetic, batch: Array, width: int, misses: int, depth: int, spare: int, meter: Meter
) -> Iterator[tuple[Array, Array, Array]]:
    """
    Walk down the flats of the first ``width`` columns that miss at most ``misses`` of them.

    A flat is reached by contracting its first basis in order, so every non-zero column
    that is skipped lies outside it. Yield the contracted matrices of the flats of rank
    up to ``depth``, some more than once, with the flags of the columns outside each
    and its index in ``batch``. The last ``spare`` rows never give a pivot.
    """
    count, floor = batch.shape[2], len(batch) - depth
    roots = _Nodes(batch, None, np.full(count, -1), np.zeros(count, int), np.arange(count))
    stack = [iter([roots])]
    while stack:
        nodes = next(stack[-1], None)
        if nodes is None:
            stack.pop()
            continue
        meter.spend(60_000 + arith.steps(nodes.batch))
        flags = nodes.batch[:, :width].astype(bool)
        outside = np.asarray(flags.any(axis=0))
        small = (outside.sum(axis=0, dtype=np.int32) <= misses).nonzero()[0]
        if len(small):
            yield nodes.batch.take(small, axis=2), outside[:, small], nodes.origins[small]
        if len(nodes.batch) > floor and width:
            usable = np.asarray(flags[: len(flags) - spare].any(axis=0))
            stack.append(_children(arith, nodes, outside, usable, misses, meter))


def _children(
    arith: Arithmetic, nodes: _Nodes, outside: Array, usable: Array, misses: int, meter: Meter
) -> Iterator[_Nodes]:
    rows, columns, count = nodes.batch.shape
    before = outside.cumsum(axis=0, dtype=np.int32) - outside
    # If a skipped column has vanished since, an earlier basis reaches the same flat.
    first = (nodes.last < 0) | (before[nodes.last, np.arange(count)] == nodes.skipped)
    later = np.arange(len(outside))[:, None] > nodes.last
    choices, parents = (usable & later & first & (before <= misses)).nonzero()
    width, flat = len(outside), nodes.batch.reshape(rows, -1)
    if rows == 2 and 3 * misses < min(width, 24):
        # These children are leaves, and a look at a few columns shows most to be too heavy.
        sample = nodes.batch[:, width - misses - 1 : width].take(parents, axis=2)
        a, b = flat.take(choices * count + parents, axis=1)
        meter.spend(arith.steps(sample) / 2)
        light = ~arith.cross(a, sample[1], b, sample[0]).astype(bool).all(axis=0)
        choices, parents = choices[light], parents[light]
    elif rows == 2 and flat.dtype == object and len(parents) * width <= 2**20:
        # Where entries are dear, it pays to count first how many later columns a leaf clears.
        others, leaves = (outside[:, parents] & (np.arange(width)[:, None] > choices)).nonzero()
        a, b = flat.take((choices * count + parents)[leaves], axis=1)
        x, y = flat.take(others * count + parents[leaves], axis=1)
        meter.spend(arith.steps(x))
        cleared = np.bincount(leaves[~arith.cross(a, y, b, x).astype(bool)], None, len(parents))
        light = outside.sum(axis=0)[parents] - 1 - cleared <= misses
        choices, parents = choices[light], parents[light]
    step = max(1, arith.block // (rows * columns))
    for start in range(0, len(parents), step):
        j, parent = choices[start : start + step], parents[start : start + step]
        previous = None if nodes.pivots is None else nodes.pivots[parent]
        column = flat.take(j * count + parent, axis=1)
        batch, pivots = contract(arith, nodes.batch.take(parent, axis=2), column, previous)
        yield _Nodes(batch, pivots, j, before[j, parent], nodes.origins[parent])
