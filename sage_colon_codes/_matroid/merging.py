"""
The Tutte polynomial by deletion and contraction, in which equal minors are merged.

This is Sekine, Imai and Tani's method [SIT], for any matrix. Take a basis whose rows begin in
distinct columns and end in distinct columns, as for a minimal trellis. Part of the way along, a
minor is known by a subspace: the combinations of the rows under way that can vanish on the
contracted columns. So the number of minors depends on how many rows are under way, not on ``n``.

Those rows number ``rank(first columns) + rank(rest) - k``. ``narrow_order`` keeps that small, and
looks only at the matroid, so neither the basis nor the given order matters.
"""

from collections.abc import Iterator, Sequence
from math import comb, inf
from random import Random

import numpy as np
from sage.rings.rational_field import QQ

from .._arrays.arithmetic import Arithmetic, arithmetic, encode_matrix
from .._arrays.bits import alike, tiles
from .._arrays.contraction import contract
from .._forms.linear import echelon_form, reductions
from .._support.fields import is_number_field
from .._support.limits import require
from .._support.meter import Meter
from .._support.types import Array, Matrix
from .formulas import RankCounts, counts_from_tutte


def _trellis(arith: Arithmetic, generator: Matrix) -> tuple[Array, dict[int, int], list[int]]:
    """Return such a basis, the row that begins in each column, and the column where each ends."""
    echelon = echelon_form(generator)
    rows, ends = encode_matrix(arith, echelon), [-1] * echelon.nrows()
    for j in reversed(range(echelon.ncols())):
        ending = [i for i in np.flatnonzero(rows[:, j].astype(bool)).tolist() if ends[i] < 0]
        if ending:
            *others, last = ending
            ends[last] = j
            if others:
                crossed = arith.cross(
                    rows[last, j, None], rows[others], rows[others, j, None], rows[last]
                )
                rows[others] = arith.monic(crossed)
    return rows, {j: i for i, j in enumerate(echelon.pivots())}, ends


def _blocks(arith: Arithmetic, spaces: Array) -> Iterator[slice]:
    return (rows for rows, _ in tiles(len(spaces), 1, arith.block // (spaces[:1].size + 1) + 1))


def _values(arith: Arithmetic, spaces: Array, column: Array) -> Array:
    """Return the value of a column on each row of each subspace."""
    used = np.flatnonzero(column.astype(bool))
    parts = (spaces[block][:, :, used] for block in _blocks(arith, spaces))
    values = [
        arith.product(p.reshape(len(p) * len(column), len(used)), column[used, None]) for p in parts
    ]
    return np.concatenate(values).reshape(spaces.shape[:2])


def _contracted(arith: Arithmetic, spaces: Array, values: Array) -> Array:
    """
    Cut each subspace by a functional with these values on its rows.

    A subspace is in reduced echelon form with its pivots on the diagonal. That stays so if the
    last row that can is the one to eliminate with.
    """
    blocks = [spaces[:0]]
    for block in _blocks(arith, spaces):
        rows, heights = spaces[block], values[block]
        each = np.arange(len(rows))
        last = rows.shape[1] - 1 - heights[:, ::-1].astype(bool).argmax(axis=1)
        cut = arith.cross(
            heights[each, last, None, None], rows, heights[:, :, None], rows[each, last, None]
        )
        blocks.append(arith.monic(cut.reshape(-1, rows.shape[1])).reshape(rows.shape))
    return np.concatenate(blocks)


class Merging:
    """
    A walk along the columns that can be paused.

    Each minor has a polynomial, which is packed into an integer.
    """

    def __init__(self, arith: Arithmetic, generator: Matrix) -> None:
        self._arith, (self._k, self._n) = arith, generator.dimensions()
        self._rows, self._begins, self._ends = _trellis(arith, generator)
        self._bytes = comb(self._n, self._k).bit_length() // 8 + 1  # of one coefficient
        self._under_way: list[int] = []  # the row that ends first is last
        self._spaces = np.zeros((1, 0, 0), arith.monic(arith.ones(1)[None]).dtype)
        self._polynomials = np.ones(1, object)
        self._column = 0

    def counts(self, meter: Meter) -> RankCounts:
        """Go on to the end, and return the numbers of sets of columns by size and rank."""
        while self._column < self._n:
            count, width = len(self._spaces), len(self._under_way) + 1
            words = max(map(int.bit_length, self._polynomials[:: count // 16 + 1])) // 64
            size = 40 if self._spaces.dtype == object else self._spaces.itemsize
            require(
                "merging minors", "max_entries", count * (width**2 * size + 8 * words + 60) // 2
            )
            meter.status = f"column {self._column + 1} of {self._n}"
            meter.spend(
                300_000
                + count * (400 + 5 * words + 3 * width**2 * min(self._arith.cost, 10 * size**2))
            )
            self._under_way, self._spaces, self._polynomials, self._column = self._step()
        length, span = self._bytes, self._n - self._k + 1
        packed = int(self._polynomials.sum()).to_bytes(length * span * (self._k + 1), "little")
        terms = [
            int.from_bytes(packed[i : i + length], "little") for i in range(0, len(packed), length)
        ]
        return counts_from_tutte([terms[i : i + span] for i in range(0, len(terms), span)])

    def _step(self) -> tuple[list[int], Array, Array, int]:
        """Pass a column: a loop gives ``y``, a coloop ``x``, and any other both of its minors."""
        arith, j, rows, spaces = self._arith, self._column, self._under_way, self._spaces
        if j in self._begins:
            rows = sorted([*rows, self._begins[j]], key=lambda i: -self._ends[i])
            place, zero = rows.index(self._begins[j]), arith.zeros((1,))[0]
            spaces = np.insert(np.insert(spaces, place, zero, axis=1), place, zero, axis=2)
            spaces[:, place, place] = arith.ones(1)[0]
        values = _values(arith, spaces, self._rows[rows, j])
        live, polynomials = np.asarray(values.astype(bool).any(axis=1)), self._polynomials.copy()
        polynomials[~live] <<= 8 * self._bytes
        ends = bool(rows) and self._ends[rows[-1]] == j
        if ends:
            coloops = spaces[:, -1, -1].astype(bool)
            polynomials[coloops] <<= 8 * self._bytes * (self._n - self._k + 1)
            live &= ~coloops
        spaces = np.concatenate([spaces, _contracted(arith, spaces[live], values[live])])
        polynomials = np.concatenate([polynomials, polynomials[live]])
        if ends:
            rows, spaces = rows[:-1], spaces[:, :-1, :-1]
            if not arith.order:  # a row of integers may now have a common factor
                spaces = arith.monic(spaces.reshape(len(spaces) * len(rows), len(rows))).reshape(
                    spaces.shape
                )
        order, starts = alike(spaces[(slice(None), *np.triu_indices(len(rows)))])
        return rows, spaces[order[starts]], np.add.reduceat(polynomials[order], starts), j + 1


# The order of the columns


def _minors(widths: Sequence[int]) -> float:
    """Guess how many minors there will be, for the connectivity after each column."""
    total = count = 1.0
    for width in widths:
        count = min(1.7 * count, (2 + width / 5) ** min(width, 100))
        total += count
    return total


def _copies(arith: Arithmetic, rows: Array) -> Array:
    """Return how many columns each one is proportional to."""
    order, starts = alike(arith.monic(rows.T))
    sizes, copies = np.diff(starts, append=len(order)), np.zeros(len(order), int)
    copies[order] = sizes.repeat(sizes)
    return copies


def _greedy(arith: Arithmetic, sides: list[Array], random: Random) -> tuple[list[int], list[int]]:
    """
    Return an order with its connectivities, by contracting in the code and in its dual.

    A column that has become zero in either costs nothing. Next best is one that the contractions
    have made parallel to many, or long ago, since those then follow at no cost.
    """
    n = sides[0].shape[1]
    rest, order, widths = np.arange(n), [], [0]
    at_first = _copies(arith, sides[0]) + _copies(arith, sides[1])
    age, patience = np.zeros(n), random.choice([0.01, 0.3, 3])
    pivots: list[Array | None] = [None, None]
    while len(rest):
        live = [np.asarray(side.astype(bool).any(axis=0)) for side in sides]
        scores = 2.0 - live[0] - live[1]
        if not scores.any():
            gains = sum(_copies(arith, side) for side in sides) - at_first[rest]
            age[rest] += gains > 0
            scores = gains + patience * age[rest] + [random.random() / 2 for _ in rest]
        j = int(scores.argmax())
        for i, side in enumerate(sides):
            others = np.delete(side, j, axis=1)
            if live[i][j]:
                batch, pivots[i] = contract(
                    arith, others[:, :, None], side[:, j, None].copy(), pivots[i]
                )
                others = batch[:, :, 0]
            sides[i] = others
        order.append(int(rest[j]))
        widths.append(widths[-1] + int(live[0][j]) + int(live[1][j]) - 1)
        rest = np.delete(rest, j)
    return order, widths[1:]


def narrow_order(generator: Matrix, most_steps: float, meter: Meter) -> list[int]:
    """Try orders until the best is cheap to follow, or these steps are spent."""
    if generator.base_ring() is QQ or is_number_field(generator.base_ring()):
        generator = next(reductions(generator))  # a wrong guess costs only time
    arith, n = arithmetic(generator.base_ring()), generator.ncols()
    each, order = n * (150_000 + n * n * arith.cost), list(range(n))
    begins, ends = np.zeros(n, int), np.zeros(n, int)
    begins[list(generator.pivots())] = 1
    ends[::-1][list(generator[:, ::-1].pivots())] = 1
    best, spent, sides = (inf, order), 0.0, list[Array]()
    widths, random = (begins - ends).cumsum().tolist(), Random(0)
    while True:
        best = min(best, (_minors(widths), order), (_minors(widths[-2::-1]), order[::-1]))
        spent += each
        if spent > min(most_steps, 500 * best[0]):
            return best[1]
        meter.spend(each)
        sides = sides or [
            encode_matrix(arith, m) for m in (generator, generator.right_kernel_matrix())
        ]
        order, widths = _greedy(arith, list(sides), random)
