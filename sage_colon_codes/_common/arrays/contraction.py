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

from .. import costs
from ..runtime.meter import Meter
from ..types import Array
from .arithmetic import Arithmetic, any_along
from .bits import blocks


def contract(
    arith: Arithmetic, batch: Array, column: Array, previous: Array | None
) -> tuple[Array, Array]:
    """
    Eliminate ``column`` from each matrix with its first row that is not zero there.

    Return the other rows and the pivots; ``previous`` are the pivots of the step before.
    That first row is moved to the top of ``batch`` and of ``column``, in place.
    """
    late = (~column[0].astype(bool)).nonzero()[0]
    if len(late):
        rows = column[:, late].astype(bool).argmax(axis=0)
        column[0, late], column[rows, late] = column[rows, late], column[0, late]
        batch[0, :, late], batch[rows, :, late] = batch[rows, :, late], batch[0, :, late]
    rest = arith.cross(column[0], batch[1:], column[1:, None], batch[0])
    return arith.shrink(rest, previous), column[0]


class Branches(NamedTuple):
    """
    Branches of the tree that have equally many contractions: each one's matrix, last pivot and
    label.
    """

    batch: Array
    pivots: Array
    labels: Array

    def select(self, chosen: Array | slice) -> "Branches":
        """Return the branches at these places."""
        if isinstance(chosen, slice):
            return Branches(*(part[..., chosen] for part in self))
        return Branches(*(part.take(chosen, axis=-1) for part in self))

    def live(self) -> Array:
        """Flag the branches in which the next column has not become zero."""
        return any_along(self.batch[:, 0], 0)

    def dropped(self, labels: Array) -> "Branches":
        """Return all branches without their next column, under new labels."""
        return Branches(self.batch[:, 1:], self.pivots, labels)

    def contracted(self, arith: Arithmetic, chosen: Array) -> "Branches":
        """Return the flagged branches, which are live, with their next column contracted."""
        batch, pivots, labels = self.select(chosen.nonzero()[0])
        return Branches(*contract(arith, batch[:, 1:], batch[:, 0], pivots), labels)


def trunk(arith: Arithmetic, matrix: Array, label: Array) -> Branches:
    """Return the one branch on which nothing has been done yet."""
    return Branches(matrix[:, :, None], arith.ones(1), label)


def regroup(groups: list[Branches]) -> list[Branches]:
    """Join the groups that have equally many rows, and drop the empty ones."""
    by_rows = defaultdict(list)
    for group in groups:
        if len(group.pivots):
            by_rows[len(group.batch)].append(group)
    return [
        Branches(*(np.concatenate(parts, axis=-1) for parts in zip(*alike, strict=True)))
        for alike in by_rows.values()
    ]


def minimal_products(arith: Arithmetic, matrices: list[Array], s: int) -> list[list[list[int]]]:
    """
    Return for each matrix the factors of minimal generators of ``I_s``.

    A column that has not become zero is either taken as a factor or contracted. Each branch that
    takes ``s`` columns gives one generator; the manual's page on the mathematics says why.
    """
    if not s:
        return [[[]] for _ in matrices]
    n = max(matrix.shape[1] for matrix in matrices)
    # A label is the number of columns taken, then those columns, and last the matrix's number.
    trunks = []
    for number, matrix in enumerate(matrices):
        padded = np.hstack([matrix, arith.zeros((len(matrix), n - matrix.shape[1]))])
        trunks.append(trunk(arith, padded, np.array([[0] * (s + 1) + [number]], np.int32).T))
    frontier = regroup(trunks)
    done: list[list[list[int]]] = [[] for _ in matrices]
    for j in range(n):
        children = []
        later = n - 1 - j
        for group in frontier:
            live = group.live()
            labels = group.labels.copy()
            taken = labels[0]
            if len(group.batch) > 1:
                children.append(group.contracted(arith, live & (s - taken <= later)))
            taken += live
            labels[taken[live], live] = j
            for *factors, number in labels[1:, taken == s].T.tolist():
                done[number].append(factors)
            can_finish = (taken < s) & (s - taken <= later)
            children.append(group.dropped(labels).select(can_finish.nonzero()[0]))
        frontier = regroup(children)
    return list(map(sorted, done))


class Flats(NamedTuple):
    """Flats of one rank, which ``descend`` has reached."""

    batch: Array  # for each, the combinations of the rows that vanish on it
    outside: Array  # the flags of the columns that it misses
    origins: Array  # which matrix of the first batch it comes from


class _Nodes(NamedTuple):
    """Flats of one rank on the way down."""

    batch: Array
    pivots: Array | None
    last: Array  # the column that was contracted last, or -1
    skipped: Array  # how many non-zero columns stood before it
    origins: Array

    def columns(self, chosen: Array, nodes: Array) -> Array:
        """Return one column of each of these nodes, with the rows along the first axis."""
        rows, _, count = self.batch.shape
        return self.batch.reshape(rows, -1).take(chosen * count + nodes, axis=1)


def descend(
    arith: Arithmetic, batch: Array, width: int, misses: int, depth: int, spare: int, meter: Meter
) -> Iterator[Flats]:
    """
    Yield the flats of the first ``width`` columns that miss at most ``misses`` of them.

    A flat is reached by contracting its first basis in order, so every non-zero column that is
    skipped lies outside it. Those of rank up to ``depth`` are yielded, some more than once.
    The last ``spare`` rows never give a pivot.
    """
    count = batch.shape[2]
    fewest_rows = len(batch) - depth
    roots = _Nodes(batch, None, np.full(count, -1), np.zeros(count, int), np.arange(count))
    stack = [iter([roots])]
    while stack:
        nodes = next(stack[-1], None)
        if nodes is None:
            stack.pop()
            continue
        meter.spend(costs.levels.CONTRACTING(entries=arith.steps(nodes.batch)))
        flags = nodes.batch[:, :width].astype(bool)
        outside = np.asarray(flags.any(axis=0))
        large = (outside.sum(axis=0, dtype=np.int32) <= misses).nonzero()[0]
        if len(large):
            yield Flats(nodes.batch.take(large, axis=2), outside[:, large], nodes.origins[large])
        if len(nodes.batch) > fewest_rows and width:
            usable = np.asarray(flags[: len(flags) - spare].any(axis=0))
            stack.append(_children(arith, nodes, outside, usable, misses, meter))


def _children(
    arith: Arithmetic, nodes: _Nodes, outside: Array, usable: Array, misses: int, meter: Meter
) -> Iterator[_Nodes]:
    """Yield in blocks the contractions of each later column that skips at most ``misses``."""
    rows, columns, count = nodes.batch.shape
    before = outside.cumsum(axis=0, dtype=np.int32) - outside
    # If a skipped column has vanished since, an earlier basis reaches the same flat.
    is_first = (nodes.last < 0) | (before[nodes.last, np.arange(count)] == nodes.skipped)
    is_later = np.arange(len(outside))[:, None] > nodes.last
    choices, parents = (usable & is_later & is_first & (before <= misses)).nonzero()
    if rows == 2:
        light = _may_be_light(arith, nodes, outside, choices, parents, misses, meter)
        choices = choices[light]
        parents = parents[light]
    for block in blocks(len(parents), rows * columns, arith.prices.block):
        j = choices[block]
        parent = parents[block]
        previous = None if nodes.pivots is None else nodes.pivots[parent]
        column = nodes.columns(j, parent)
        batch, pivots = contract(arith, nodes.batch.take(parent, axis=2), column, previous)
        yield _Nodes(batch, pivots, j, before[j, parent], nodes.origins[parent])


def _may_be_light(
    arith: Arithmetic,
    nodes: _Nodes,
    outside: Array,
    choices: Array,
    parents: Array,
    misses: int,
    meter: Meter,
) -> Array | slice:
    """
    Select the leaves of the tree that may be light words, more cheaply than by building them.

    A leaf has one row. It is dropped if it surely misses too many columns, or if it comes within
    ``misses`` only by clearing an earlier column, whose leaf is then the same.
    """
    width = len(outside)
    if misses < width and costs.levels.is_worth_sampling(misses, width):
        # A light leaf has a zero among any misses + 1 columns.
        sample = nodes.batch[:, width - misses - 1 : width].take(parents, axis=2)
        a, b = nodes.columns(choices, parents)
        meter.spend(arith.steps(sample) / 2)
        return np.asarray(~arith.cross(a, sample[1], b, sample[0]).astype(bool).all(axis=0))
    if nodes.batch.dtype == object and len(parents) * width <= costs.work.BLOCK:
        # Where entries are expensive, it pays to count first how many later columns a leaf clears.
        later, leaves = (outside[:, parents] & (np.arange(width)[:, None] > choices)).nonzero()
        a, b = nodes.columns(choices[leaves], parents[leaves])
        x, y = nodes.columns(later, parents[leaves])
        meter.spend(arith.steps(x))
        is_cleared = ~arith.cross(a, y, b, x).astype(bool)
        cleared = np.bincount(leaves[is_cleared], minlength=len(parents))
        return np.asarray(outside.sum(axis=0)[parents] - 1 - cleared <= misses)
    return slice(None)
