"""
The footprint of points: their standard monomials in a term order, and a few term orders to try.

The values of the standard monomials are a basis of all words. The term order decides how good the
order bound is, and never whether it holds.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from ...._common import costs
from ...._common.arrays.arithmetic import Arithmetic
from ...._common.runtime.meter import Meter
from ...._common.types import Array

#: A monomial by its variables, in falling order and with repeats. So ``<`` is the order lex.
Monomial = tuple[int, ...]


class Footprint(NamedTuple):
    """
    The standard monomials in rising order, each by a row of ``exponents`` and a row of ``values``.

    The product of a word with ``inverse`` gives its coefficients in that basis.
    """

    exponents: Array
    values: Array
    inverse: Array


class _Interpolation:
    """
    Independent words, each with a point of its own, and the interpolation on those points.

    Multiply the entries of any word at these ``points`` by the tableau. The result has at each of
    the points one coefficient of the interpolant, and elsewhere the negative of its value.
    """

    def __init__(self, arith: Arithmetic, n: int) -> None:
        self.points: list[int] = []
        self._arith = arith
        self._tableau = arith.zeros((n, n))
        self._is_free = np.ones(n, bool)

    def add(self, word: Array, meter: Meter) -> bool:
        """Return whether a word is independent of the earlier ones, and if so take it."""
        arith, count = self._arith, len(self.points)
        tableau = self._tableau[: count + 1]
        meter.spend(costs.evaluation.ELIMINATING(entries=arith.steps(tableau[:count])))
        row = arith.combination(word[self.points], tableau[:count])
        row[self._is_free] = arith.add(row[self._is_free], word[self._is_free])
        missed = np.flatnonzero(row.astype(bool) & self._is_free)
        if not len(missed):
            return False
        point = int(missed[0])
        tableau[count, point] = arith.ones(1)[0]
        column = arith.multiply(tableau[:, point], arith.inverses(row[point, None]))
        arith.subtract_multiples(tableau, column, row)
        tableau[:, point] = column
        self.points.append(point)
        self._is_free[point] = False
        return True

    def inverse(self) -> Array:
        """Return the inverse of the matrix of the words, once they are as many as the points."""
        return np.asarray(self._tableau[np.argsort(self.points)].take(self.points, axis=1))


def _divisors(monomial: Monomial) -> set[Monomial]:
    """Return the quotients of a monomial by each of its variables."""
    return {monomial[:i] + monomial[i + 1 :] for i in map(monomial.index, set(monomial))}


def footprint(
    arith: Arithmetic, coordinates: Array, weights: Sequence[Fraction | int], meter: Meter
) -> Footprint:
    """
    Return the footprint of distinct points, by Buchberger and Moeller's algorithm [MB].

    The monomials are ordered by their ``weights``, and those of equal weight by lex.
    """
    m, n = coordinates.shape
    interpolation = _Interpolation(arith, n)
    standard: dict[Monomial, Array] = {}
    waiting: list[tuple[Fraction | int, Monomial]] = [(0, ())]
    while len(standard) < n:
        weight, monomial = heappop(waiting)
        word = arith.ones(n)
        if monomial:
            word = arith.multiply(coordinates[monomial[0]], standard[monomial[1:]])
        if not interpolation.add(word, meter):
            continue
        standard[monomial] = word
        meter.spend(costs.evaluation.MULTIPLYING_MONOMIAL(variables=m))
        for v in range(m):
            multiple = tuple(sorted((*monomial, v), reverse=True))
            if _divisors(multiple) <= standard.keys():
                heappush(waiting, (weight + weights[v], multiple))
    exponents = np.array([np.bincount(np.array(M, int), minlength=m) for M in standard], int)
    return Footprint(exponents, np.array(list(standard.values())), interpolation.inverse())


def _pole_orders(arith: Arithmetic, coordinates: Array, meter: Meter) -> list[Fraction]:
    """
    Return weights of the variables that are proportional to their pole orders, on a usual curve.

    In the order lex, the least power of a variable that is not standard has an equation in the
    earlier variables. On a curve with one point at infinity, the two greatest pole orders in that
    equation are equal. A variable that is free of the earlier ones may have any weight.
    """
    exponents, values, inverse = footprint(arith, coordinates, [0] * len(coordinates), meter)
    weights: list[Fraction] = []
    for v, variable in enumerate(coordinates):
        highest = int(exponents[:, v].argmax())  # the first such monomial is a pure power
        degree = int(exponents[highest, v]) + 1
        equation = arith.combination(arith.multiply(variable, values[highest]), inverse)
        slopes = (
            Fraction(sum(e * weight for e, weight in zip(term, weights, strict=False)))
            / (degree - term[v])
            for term in exponents[equation.astype(bool)].tolist()
        )
        weights.append(max(slopes, default=Fraction(0)) or Fraction(1))
    return weights


def _by_degree(arith: Arithmetic, coordinates: Array, meter: Meter) -> Footprint:
    """Return the footprint in the order by degree."""
    return footprint(arith, coordinates, [1] * len(coordinates), meter)


def _by_pole_order(arith: Arithmetic, coordinates: Array, meter: Meter) -> Footprint:
    """Return the footprint in the order by the weights that the points' equations suggest."""
    return footprint(arith, coordinates, _pole_orders(arith, coordinates, meter), meter)


class TermOrder(NamedTuple):
    """
    A way to ``find`` a footprint, with the variables in this ``direction``, 1 or -1, and whether
    the code ``is_divided`` by a monomial first. That mostly helps, but can also lower the bound.
    """

    find: Callable[[Arithmetic, Array, Meter], Footprint]
    direction: int
    is_divided: bool = False

    def footprint(self, arith: Arithmetic, coordinates: Array, meter: Meter) -> Footprint:
        """Return the footprint of the points that have these coordinates."""
        found = self.find(arith, coordinates[:: self.direction], meter)
        return found._replace(exponents=found.exponents[:, :: self.direction])


#: The term orders that are tried, one after another.
TERM_ORDERS = (
    TermOrder(_by_degree, 1),
    TermOrder(_by_pole_order, 1),
    TermOrder(_by_degree, -1, is_divided=True),
    TermOrder(_by_pole_order, -1),
)
