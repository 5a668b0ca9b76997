"""
The Tutte polynomial by deletion and contraction, in which equal minors are merged.

This is Sekine, Imai and Tani's method [SIT], for any matrix. Take a basis whose rows begin in
distinct columns and end in distinct columns, as for a minimal trellis. Part of the way along, a
minor is known by a subspace: the combinations of the rows under way that can vanish on the
contracted columns. So the number of minors depends on how many rows are under way, not on ``n``.
"""

from math import comb
from typing import NamedTuple

import numpy as np

from ..._common import costs
from ..._common.arrays.arithmetic import Arithmetic, any_along, encode_matrix
from ..._common.arrays.bits import alike, blocks
from ..._common.counting import BYTE_BITS, WORD_BITS
from ..._common.forms.linear import echelon_form
from ..._common.runtime.meter import Meter
from ..._common.runtime.refusals import require
from ..._common.types import Array, Matrix
from .formulas import RankCounts, counts_from_tutte


class _Trellis(NamedTuple):
    """A basis whose rows begin in distinct columns, and end in distinct columns."""

    rows: Array
    beginning_in: dict[int, int]  # the row that begins in a column
    ends: list[int]  # the column where each row ends


def _trellis(arith: Arithmetic, generator: Matrix) -> _Trellis:
    """
    Return a trellis-oriented basis. Each column is cleared, from the right, by the row that begins
    last.
    """
    echelon = echelon_form(generator)
    rows = encode_matrix(arith, echelon)
    ends = [-1] * echelon.nrows()
    for j in reversed(range(echelon.ncols())):
        ending = [i for i in np.flatnonzero(rows[:, j].astype(bool)).tolist() if ends[i] < 0]
        if not ending:
            continue
        *others, last = ending
        ends[last] = j
        if others:
            pivot = rows[last, j, None]
            theirs = rows[others, j, None]
            rows[others] = arith.monic(arith.cross(pivot, rows[others], theirs, rows[last]))
    return _Trellis(rows, {j: i for i, j in enumerate(echelon.pivots())}, ends)


class _Minors(NamedTuple):
    """
    The minors that are left after some columns.

    A subspace is a square matrix in reduced echelon form, with its pivots on the diagonal and
    zero rows between them. So equal subspaces have equal matrices.
    """

    column: int  # the next one
    under_way: list[int]  # the rows that have begun and not ended; the one that ends first is last
    spaces: Array
    polynomials: Array  # the part of the Tutte polynomial that leads to each, packed in an integer


def _values(arith: Arithmetic, spaces: Array, column: Array) -> Array:
    """Return the value of a column on each row of each subspace."""
    used = np.flatnonzero(column.astype(bool))
    values = []
    for block in blocks(len(spaces), spaces[:1].size, arith.prices.block):
        part = spaces[block][:, :, used]
        rows = part.reshape(len(part) * len(column), len(used))
        values.append(arith.product(rows, column[used, None]))
    return np.concatenate(values).reshape(spaces.shape[:2])


def _monic(arith: Arithmetic, spaces: Array) -> Array:
    """Scale each row of each subspace, so that equal subspaces have equal matrices."""
    count, width, _ = spaces.shape
    return arith.monic(spaces.reshape(count * width, width)).reshape(spaces.shape)


def _contracted(arith: Arithmetic, spaces: Array, values: Array) -> Array:
    """
    Return each subspace cut by a functional that has these ``values`` on its rows, in reduced
    echelon form.
    """
    parts = [spaces[:0]]
    for block in blocks(len(spaces), spaces[:1].size, arith.prices.block):
        rows = spaces[block]
        heights = values[block]
        each = np.arange(len(rows))
        last = rows.shape[1] - 1 - heights[:, ::-1].astype(bool).argmax(axis=1)
        pivots = heights[each, last, None, None]
        cut = arith.cross(pivots, rows, heights[:, :, None], rows[each, last, None])
        parts.append(_monic(arith, cut))
    return np.concatenate(parts)


class Merging:
    """
    Deletion and contraction along the columns with equal minors merged, which can be paused and
    resumed.

    In a packed polynomial, ``x^i y^j`` has the coefficient number ``i (n - k + 1) + j``. No
    coefficient exceeds the number of bases, so a product with ``x`` or ``y`` is a shift.
    """

    def __init__(self, arith: Arithmetic, generator: Matrix) -> None:
        self._arith = arith
        self._k, self._n = generator.dimensions()
        self._trellis = _trellis(arith, generator)
        self._coefficient_bytes = comb(self._n, self._k).bit_length() // BYTE_BITS + 1
        self._powers_of_y = self._n - self._k + 1
        narrowest = arith.monic(arith.ones(1)[None]).dtype
        self._minors = _Minors(0, [], np.zeros((1, 0, 0), narrowest), np.ones(1, object))

    def counts(self, meter: Meter) -> RankCounts:
        """Go on to the end, and return the numbers of sets of columns by size and rank."""
        while self._minors.column < self._n:
            self._pay_for_column(meter)
            self._minors = self._merged(self._passed(self._begun(self._minors)))
        size, span = self._coefficient_bytes, self._powers_of_y
        packed = int(self._minors.polynomials.sum()).to_bytes(size * span * (self._k + 1), "little")
        terms = [
            int.from_bytes(packed[i : i + size], "little") for i in range(0, len(packed), size)
        ]
        return counts_from_tutte([terms[i : i + span] for i in range(0, len(terms), span)])

    def _pay_for_column(self, meter: Meter) -> None:
        """Spend the steps of the next column, unless its minors would take too much memory."""
        column, under_way, spaces, polynomials = self._minors
        count = len(spaces)
        width = len(under_way) + 1
        prices = costs.counts
        sample = polynomials[:: count // prices.SAMPLED_POLYNOMIALS + 1]
        words = max(map(int.bit_length, sample)) // WORD_BITS
        size = prices.OBJECT_BYTES if spaces.dtype == object else spaces.itemsize
        entries = prices.entries_of_minors(count, width, size, words)
        require("merging minors", "max_entries", entries)
        meter.status = f"column {column + 1} of {self._n}"
        meter.spend(prices.steps_to_merge(count, width, size, words, self._arith.cost))

    def _begun(self, minors: _Minors) -> _Minors:
        """Add the row that begins in the next column, if there is one, to every subspace."""
        row = self._trellis.beginning_in.get(minors.column)
        if row is None:
            return minors
        under_way = sorted([*minors.under_way, row], key=lambda i: -self._trellis.ends[i])
        place = under_way.index(row)
        zero = self._arith.zeros((1,))[0]
        spaces = np.insert(np.insert(minors.spaces, place, zero, axis=1), place, zero, axis=2)
        spaces[:, place, place] = self._arith.ones(1)[0]
        return minors._replace(under_way=under_way, spaces=spaces)

    def _passed(self, minors: _Minors) -> _Minors:
        """Pass a column: a loop gives ``y``, a coloop ``x``, and any other both of its minors."""
        arith = self._arith
        column, under_way, spaces, polynomials = minors
        values = _values(arith, spaces, self._trellis.rows[under_way, column])
        times_y = BYTE_BITS * self._coefficient_bytes
        branches = any_along(values, 1)
        polynomials = polynomials.copy()
        polynomials[~branches] <<= times_y
        row_ends = bool(under_way) and self._trellis.ends[under_way[-1]] == column
        if row_ends:  # if that row lies in the subspace, it is a word on this column alone
            is_coloop = spaces[:, -1, -1].astype(bool)
            polynomials[is_coloop] <<= times_y * self._powers_of_y
            branches &= ~is_coloop
        spaces = np.concatenate([spaces, _contracted(arith, spaces[branches], values[branches])])
        polynomials = np.concatenate([polynomials, polynomials[branches]])
        if row_ends:
            under_way = under_way[:-1]
            spaces = spaces[:, :-1, :-1]
            if not arith.order:  # a row of integers may now have a common factor
                spaces = _monic(arith, spaces)
        return _Minors(column + 1, under_way, spaces, polynomials)

    @staticmethod
    def _merged(minors: _Minors) -> _Minors:
        """Keep one of each run of equal subspaces, with the sum of their polynomials."""
        rows, columns = np.triu_indices(len(minors.under_way))
        order, starts = alike(minors.spaces[:, rows, columns])
        polynomials = np.add.reduceat(minors.polynomials[order], starts)
        return minors._replace(spaces=minors.spaces[order[starts]], polynomials=polynomials)
