"""
Symbolic powers of star configurations, which behave as if their forms were variables [GHMN].

A star configuration has a component for every ``c`` of ``n`` forms, and no other form lies in such
a component, so that any ``c + 1`` of the forms are independent. A product of the forms lies in the
symbolic power ``m`` when its ``c`` lowest exponents add up to at least ``m``.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from math import comb, factorial, prod
from typing import NamedTuple

import numpy as np

from ..._common import costs
from ..._common.counting import divide_up
from ..._common.forms.forms import Products
from ..._common.runtime import switch
from ..._common.runtime.meter import Meter
from ..._common.runtime.refusals import require
from ..._common.types import Matrix
from .components import Components


def _partitions(total: int, parts: int, most: int) -> Iterator[tuple[int, ...]]:
    """
    Yield the falling tuples of positive numbers up to ``most`` that have this sum, and at most this
    many ``parts``.
    """
    if not total:
        yield ()
    elif parts:
        for first in range(divide_up(total, parts), min(most, total) + 1):
            yield from ((first, *rest) for rest in _partitions(total - first, parts - 1, first))


def _arrangements(multiplicities: list[int]) -> int:
    """Return the number of ways to order a list whose entries repeat so many times each."""
    return factorial(sum(multiplicities)) // prod(map(factorial, multiplicities))


def _orderings(exponents: Counter[int], places: list[int]) -> Iterator[list[int]]:
    """Yield the factors of each product that gives these exponents to these forms, in any order."""
    if not places:
        yield []
        return
    exponent = min(exponents)
    higher = Counter({e: count for e, count in exponents.items() if e > exponent})
    for chosen in combinations(places, exponents[exponent]):
        others = [j for j in places if j not in chosen]
        yield from ([*chosen * exponent, *rest] for rest in _orderings(higher, others))


class Star(NamedTuple):
    """The symbolic power ``m`` of the star configuration of height ``c`` of the ``forms``."""

    forms: Matrix
    c: int
    m: int

    @staticmethod
    def of(found: Components) -> "Star | None":
        """Return the symbolic power that has just these components, if there is one."""
        if len(found) < 2:
            return None
        used = np.flatnonzero(found.flats.any(axis=0) & ~found.flats.all(axis=0))
        c = int(found.heights.max())
        m = int(found.exponents.max())
        common = found.columns.matrix_from_columns(np.flatnonzero(found.flats.all(axis=0)).tolist())
        are_independent = {*found.flats[:, used].sum(axis=1), *found.heights} == {c}
        are_all = len(found) == comb(len(used), c) and found.exponents.min() == m
        if not (are_independent and are_all and common.is_zero()):
            return None
        switch.ran["star"] += 1
        return Star(found.columns.matrix_from_columns(used.tolist()), c, m)

    def components(self) -> Components:
        """Return the components: the power ``m`` of the prime of every ``c`` of the forms."""
        n = self.forms.ncols()
        flats = np.zeros((comb(n, self.c), n), bool)
        np.put_along_axis(flats, np.array(list(combinations(range(n), self.c))), True, axis=1)
        heights = np.full(len(flats), self.c)
        return Components(self.forms, flats, heights, np.full(len(flats), self.m, object))

    def _degree(self, top: int) -> int:
        """Return the degree of the minimal generators whose greatest exponent is ``top``."""
        return int(self.m + (self.forms.ncols() - self.c) * top)

    def initial_degree(self) -> int:
        """Return the least degree of a generator: that whose exponents are spread most evenly."""
        return self._degree(divide_up(self.m, self.c))

    def regularity(self) -> int:
        """Return the regularity, which is the greatest degree of a generator."""
        return self._degree(self.m)

    def _exponents(self) -> Iterator[Counter[int]]:
        """
        Yield how often each exponent occurs in the minimal generators, once for all their orders.

        The ``c`` lowest exponents add up to ``m``, and the others equal the greatest of those.
        """
        n = self.forms.ncols()
        require("the degrees of a symbolic power", "max_entries", self.m * self.c)
        with Meter("the generators of a symbolic power") as meter:
            for partition in _partitions(self.m, self.c, self.m):
                meter.spend(costs.ideals.STEPS_PER_PARTITION * n)
                zeros = [0] * (self.c - len(partition))
                yield Counter([*partition, *zeros, *[partition[0]] * (n - self.c)])

    def graded_betti(self) -> dict[tuple[int, int], int]:
        """
        Return the ranks in the resolution of the ideal, by step and degree.

        The monomial ideal has linear quotients [BDG]. The colon of the earlier generators by one
        with the greatest exponent ``e`` has the variables whose exponent is below ``e - 1``, and
        those of exponent ``e - 1`` that come before the last one of exponent ``e``.
        """
        ranks = Counter[tuple[int, int]]()
        for exponents in self._exponents():
            top = max(exponents)
            highest = exponents.pop(top)
            next_highest = exponents.pop(top - 1, 0)
            lower = sum(exponents.values())
            placings = _arrangements([*exponents.values(), highest + next_highest])
            for before in range(next_highest + 1):
                generators = placings * comb(highest - 1 + before, before)
                for i in range(lower + before + 1):
                    ranks[i, self._degree(top) + i] += generators * comb(lower + before, i)
        return dict(ranks)

    def products(self) -> Products:
        """Return the minimal generators, by their factors."""
        task = "expanding the generators"
        factors = sum(rank * degree for (i, degree), rank in self.graded_betti().items() if not i)
        require(task, "max_terms", factors)
        places = list(range(self.forms.ncols()))
        products = [sorted(f) for counts in self._exponents() for f in _orderings(counts, places)]
        return Products(self.forms, products).affordable(task)
