"""
Feng and Rao's decoding by majority voting [FR], on the table of the order bound.

For a word ``w``, let the *syndrome matrix* have the expansion of ``w * b_j`` as its row ``j``. Its
rank is the weight of ``w``. For a codeword it is 0 to the right of that word's staircase, so there
the matrices of the received word and of the error agree. That part is eliminated, from the top and
from the right. At the corners of the last row ``g_i`` of the code, the matrices differ by multiples
of the coefficient of ``g_i``. Each corner whose row and column hold no pivot votes for the
coefficient that would clear it. A wrong vote is one more pivot of the error's matrix, so the
majority is right while there are more than twice as many corners as errors.
"""

from collections import Counter

import numpy as np

from ...._common import costs
from ...._common.forms.schur import keys_of
from ...._common.runtime.meter import Meter
from ...._common.types import Array
from .corners import CornerTable


class _SyndromeMatrix:
    """
    The syndrome matrix of the error, as far as it is known and has been eliminated.

    Row ``j`` is the expansion of the product of the error with a *locator*, which is ``b_j`` plus
    earlier words of the basis. ``word`` is the received word without the known part of the
    codeword. Subtracting that part changes no known entry, so the pivots are kept throughout.
    """

    def __init__(self, table: CornerTable, word: Array, meter: Meter) -> None:
        n = len(word)
        self.word = word
        self._arith = table.arith
        self._meter = meter
        self._locators = table.footprint.values.copy()
        self._columns = self._arith.multiply(table.footprint.inverse.T.copy(), table.multiplier)
        self._next_column = np.full(n, n - 1)  # of each row, the last that has not been examined
        self._has_pivot = np.zeros(n, bool)  # by row
        self._pivot_row = np.full(n, -1)  # by column

    def _entries(self, word: Array, rows: Array, columns: Array) -> Array:
        """Return one entry of each of these rows, in the syndrome matrix of any word."""
        arith = self._arith
        locators = self._locators[rows]
        self._meter.spend(costs.evaluation.VOTING(entries=arith.steps(locators)))
        return arith.sums(arith.multiply(arith.multiply(locators, word), self._columns[columns]))

    def _examine(self, rows: Array, columns: Array) -> None:
        """Clear entries in distinct rows and columns by earlier pivots, or make them pivots."""
        arith = self._arith
        entries = self._entries(self.word, rows, columns)
        is_new = entries.astype(bool) & (self._pivot_row[columns] < 0)
        is_old = entries.astype(bool) & ~is_new
        if is_old.any():
            factors = arith.negate(entries[is_old, None])
            multiples = arith.multiply(factors, self._locators[self._pivot_row[columns[is_old]]])
            self._locators[rows[is_old]] = arith.add(self._locators[rows[is_old]], multiples)
        if is_new.any():  # each pivot is made 1
            scales = arith.inverses(entries[is_new])[:, None]
            self._locators[rows[is_new]] = arith.multiply(self._locators[rows[is_new]], scales)
            self._has_pivot[rows[is_new]] = True
            self._pivot_row[columns[is_new]] = rows[is_new]

    def eliminate_beyond(self, staircase: Array) -> None:
        """
        Eliminate to the right of a staircase. An entry waits for those above and to its right.
        """
        while True:
            rows = np.flatnonzero(~self._has_pivot)
            columns = self._next_column[rows]
            is_ready = (columns > staircase[rows]) & (np.diff(columns, prepend=-1) > 0)
            if not is_ready.any():
                return
            self._examine(rows[is_ready], columns[is_ready])
            self._next_column[rows[is_ready]] -= 1

    def votes(self, codeword: Array, rows: Array, columns: Array) -> Array:
        """Return the multiples of a codeword that would clear each of its corners with no pivot."""
        may_vote = ~self._has_pivot[rows] & (self._pivot_row[columns] < 0)
        rows, columns = rows[may_vote], columns[may_vote]
        divisors = self._arith.inverses(self._entries(codeword, rows, columns))
        return self._arith.multiply(self._entries(self.word, rows, columns), divisors)


def voted_error(table: CornerTable, word: Array, meter: Meter) -> Array | None:
    """
    Return the word of the coset of ``word`` that the majorities leave, or ``None`` if no corner
    votes on some coefficient. It is the error, if that weighs less than half the order bound.
    """
    arith = table.arith
    syndromes = _SyndromeMatrix(table, word, meter)
    for i in reversed(range(len(table.rows))):
        staircase, corners = table.staircase[i], np.flatnonzero(table.is_corner[i])
        syndromes.eliminate_beyond(staircase)
        votes = syndromes.votes(table.rows[i], corners, staircase[corners])
        if not len(votes):
            return None
        keys = list(keys_of(arith, votes[:, None]))
        winner = keys.index(Counter(keys).most_common(1)[0][0])
        multiple = arith.multiply(arith.negate(votes[winner, None]), table.rows[i])
        syndromes.word = arith.add(syndromes.word, multiple)
    return syndromes.word
