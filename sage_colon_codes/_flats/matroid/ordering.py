"""
An order of the columns along which few minors differ. A poor one costs only time.

The *width* after some columns is ``rank(those) + rank(the rest) - k``: the number of rows that are
under way in ``merging``. It depends only on the matroid, so neither the basis nor the given order
matters.
"""

from math import inf
from random import Random

import numpy as np

from ..._common import costs
from ..._common.arrays.arithmetic import Arithmetic, any_along, arithmetic, encode_matrix
from ..._common.arrays.bits import alike
from ..._common.arrays.contraction import contract
from ..._common.forms.linear import kernel_in_echelon_form
from ..._common.forms.relations import has_reductions, reductions
from ..._common.runtime.meter import Meter
from ..._common.types import Array, Matrix


class _Side:
    """
    The columns of the code or of its dual that are not yet in the order, modulo the columns that
    are.
    """

    def __init__(self, arith: Arithmetic, rows: Array) -> None:
        self._arith = arith
        self._rows = rows
        self._pivots: Array | None = None

    def live(self) -> Array:
        """Flag the columns that have not become zero."""
        return any_along(self._rows, 0)

    def copies(self) -> Array:
        """Return how many columns each one is proportional to."""
        order, starts = alike(self._arith.monic(self._rows.T))
        lengths = np.diff(starts, append=len(order))
        copies = np.zeros(len(order), int)
        copies[order] = lengths.repeat(lengths)
        return copies

    def place(self, j: int) -> bool:
        """
        Take out a column, and contract it unless it is zero. Return whether the rank has grown.
        """
        column = self._rows[:, j, None].copy()
        self._rows = np.delete(self._rows, j, axis=1)
        if not column.astype(bool).any():
            return False
        batch, self._pivots = contract(self._arith, self._rows[:, :, None], column, self._pivots)
        self._rows = batch[:, :, 0]
        return True


def _greedy(code: _Side, dual: _Side, random: Random) -> tuple[list[int], list[int]]:
    """
    Return an order with its widths.

    A column that has become zero on either side costs nothing. Next best is one that the
    contractions have made parallel to many, or long ago, since those then follow at no cost.
    """
    at_first = code.copies() + dual.copies()
    rest = np.arange(len(at_first))
    age = np.zeros(len(at_first))
    age_weight = random.choice(costs.counts.AGE_WEIGHTS)
    order = []
    widths = [0]
    while len(rest):
        scores = 2 - code.live().astype(int) - dual.live()
        if not scores.any():
            gains = code.copies() + dual.copies() - at_first[rest]
            age[rest] += gains > 0
            scores = gains + age_weight * age[rest] + [random.random() / 2 for _ in rest]
        j = int(scores.argmax())
        order.append(int(rest[j]))
        widths.append(widths[-1] + code.place(j) + dual.place(j) - 1)
        rest = np.delete(rest, j)
    return order, widths[1:]


def _given_widths(generator: Matrix) -> list[int]:
    """Return the widths of the columns as they stand: rows begin and end at the pivots."""
    changes = np.zeros(generator.ncols(), int)
    changes[list(generator.pivots())] += 1
    changes[::-1][list(generator[:, ::-1].pivots())] -= 1
    return list(changes.cumsum().tolist())


def narrow_order(generator: Matrix, most_steps: float, meter: Meter) -> list[int]:
    """Try orders, each both ways, until the best is cheap to follow or these steps are spent."""
    if has_reductions(generator.base_ring()):
        generator = next(reductions(generator))
    arith = arithmetic(generator.base_ring())
    n = generator.ncols()
    prices = costs.counts
    each = prices.ORDERING(columns=n, entries=n**3 * arith.cost)
    order = list(range(n))
    widths = _given_widths(generator)
    best = (inf, order)
    spent = each
    random = Random(0)
    sides: list[Array] = []
    while True:
        forwards = prices.minors_along(widths), order
        backwards = prices.minors_along(widths[-2::-1]), order[::-1]
        minors, best_order = best = min(best, forwards, backwards)
        if spent > min(most_steps, prices.STEPS_PER_MINOR * minors):
            return best_order
        spent += each
        meter.spend(each)
        if not sides:
            sides = [
                encode_matrix(arith, m) for m in (generator, kernel_in_echelon_form(generator))
            ]
        order, widths = _greedy(_Side(arith, sides[0]), _Side(arith, sides[1]), random)
