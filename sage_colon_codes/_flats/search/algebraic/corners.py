"""
The table of the order bound, in the form of Andersen and Geil [AG]: the corners of a code.

Let ``b_0, b_1, ...`` be a basis of all words. The *order* of a word is the last index in its
expansion, or -1 for 0. The code has a basis ``g_0, g_1, ...`` of rising orders. Let ``b_a`` be the
last term of ``g_i``. The pair ``(i, j)`` is a *corner* if ``b_a * b_j`` has a greater order than
each other product ``b_h * b_m`` with ``h <= a`` and ``m <= j``. Only those ``b_h`` count that occur
in some codeword. For every codeword ``c`` of order ``a``, that is then the order of ``c * b_j``.
"""

from functools import cached_property, reduce

import numpy as np

from ...._common import costs
from ...._common.arrays.arithmetic import Arithmetic, any_along
from ...._common.forms.schur import word_products
from ...._common.runtime.meter import Meter
from ...._common.types import Array
from .footprints import Footprint


def cleared(arith: Arithmetic, rows: Array, meter: Meter) -> Array:
    """Return independent rows, each cleared at the first non-zero entry of every row before it."""
    rows = rows.copy()
    for i, row in enumerate(rows[:-1]):
        pivot = int(row.astype(bool).argmax())
        rest = rows[i + 1 :, pivot:]
        meter.spend(costs.evaluation.ELIMINATING(entries=arith.steps(rest)))
        factors = arith.multiply(rest[:, 0], arith.inverses(row[pivot, None]))
        arith.subtract_multiples(rest, factors, row[pivot:])
    return rows


def last_places(coefficients: Array) -> Array:
    """Return the place of the last non-zero entry of each row, or -1."""
    flags = coefficients.astype(bool)
    return np.where(flags.any(axis=1), flags.shape[1] - 1 - flags[:, ::-1].argmax(axis=1), -1)


def _least_exponent(arith: Arithmetic, variable: Array, powers: int, occurring: Array) -> int:
    """
    Return the exponent by which to divide monomials in a variable that is nowhere 0.

    That is the least of the ``occurring`` exponents. If the number of its standard ``powers`` gives
    a constant power, as on a torus, the exponents lie on a circle. They then begin after their
    widest gap.
    """
    exponents = np.unique(occurring)
    power = reduce(arith.multiply, [variable] * powers)
    if (power != power[0]).any():
        return int(exponents[0])
    return int(exponents[np.diff(exponents, prepend=exponents[-1] - powers).argmax()])


def _multiplier(arith: Arithmetic, footprint: Footprint, occurring: Array) -> Array:
    """Return a word without zeros whose product with the ``occurring`` monomials makes them low."""
    exponents, values, _ = footprint
    multiplier = arith.ones(len(values))
    for place in np.flatnonzero(exponents.sum(axis=1) == 1):
        if values[place].astype(bool).all():
            own = exponents[:, exponents[place].argmax()]
            least = _least_exponent(arith, values[place], int(own.max()) + 1, own[occurring])
            multiplier = reduce(arith.multiply, [arith.inverses(values[place])] * least, multiplier)
    return multiplier


class CornerTable:
    """
    The corners of the code of this ``generator`` matrix, for the basis of a ``footprint``.

    ``rows`` is the code's basis of rising ``orders``. ``staircase[i, j]`` is the greatest order
    that ``c * b_m`` can have, for ``m <= j`` and ``c`` in the span of the rows up to ``i``.
    All orders are taken after a product with the ``multiplier``, which changes no weight. If the
    code ``is_divided``, that removes a monomial factor that the words have in common, as those of a
    toric code may.
    """

    def __init__(
        self,
        arith: Arithmetic,
        generator: Array,
        footprint: Footprint,
        is_divided: bool,
        meter: Meter,
    ) -> None:
        self.arith = arith
        self.footprint = footprint
        n = generator.shape[1]
        coefficients = self._expansions(generator, meter)
        self.multiplier = arith.ones(n)
        if is_divided:
            self.multiplier = _multiplier(arith, footprint, any_along(coefficients, 0))
        if (self.multiplier != arith.ones(n)).any():
            coefficients = self._expansions(arith.multiply(generator, self.multiplier), meter)
        # Clearing from the last coefficient on makes the orders distinct.
        both = cleared(arith, np.hstack([coefficients[:, ::-1], generator]), meter)
        orders = last_places(both[:, n - 1 :: -1])
        self.rows = both[orders.argsort(), n:]
        self.orders = np.sort(orders)

        occurring = np.flatnonzero(any_along(coefficients, 0))
        products = self._orders_of_products(occurring, meter)
        greatest = np.maximum.accumulate(np.maximum.accumulate(products, axis=0), axis=1)
        bordered = np.pad(greatest, ((1, 0), (1, 0)), constant_values=-1)
        is_corner = products > np.maximum(bordered[:-1, 1:], bordered[1:, :-1])
        leading = np.searchsorted(occurring, self.orders)
        self.staircase = greatest[leading]
        self.is_corner = is_corner[leading]

    def _expansions(self, words: Array, meter: Meter) -> Array:
        """Return the coefficients of words in the basis of the footprint."""
        arith, inverse = self.arith, self.footprint.inverse
        share = costs.structure.BY_BLAS if arith.bits else 1
        meter.spend(len(words) * arith.steps(inverse) * share)
        return arith.product(words, inverse)

    def _orders_of_products(self, chosen: Array, meter: Meter) -> Array:
        """Return the order of ``b_h * b_j`` for each of the chosen ``h`` and for all ``j``."""
        basis = self.footprint.values
        numbers = []
        orders = []
        for block in word_products(self.arith, basis[chosen], basis, meter):
            numbers += block.numbers
            orders.append(last_places(self._expansions(block.new, meter)))
        return np.asarray(np.concatenate(orders)[np.array(numbers)])

    @cached_property
    def corner_sets(self) -> Array:
        """For each row of the code, the flags of the orders that its corners have."""
        flags = np.zeros(self.is_corner.shape, bool)
        flags[self.is_corner.nonzero()[0], self.staircase[self.is_corner]] = True
        return flags

    @cached_property
    def fewest_corners(self) -> int:
        """The least number of corners that a row of the code has."""
        return int(self.corner_sets.sum(axis=1).min())

    @property
    def leading_exponents(self) -> Array:
        """For each row of the code, the exponents of its leading monomial."""
        return np.asarray(self.footprint.exponents[self.orders])
