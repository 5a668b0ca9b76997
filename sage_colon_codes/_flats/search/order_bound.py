"""
The order bound of an evaluation code: its tables, and the light subcodes that may meet it.

The tables of a few term orders are made one after another, and only while they may still raise the
bound. All that has been found is kept, so that a call which ran out of steps can go on later.
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from random import Random

import numpy as np

from ..._common import costs
from ..._common.arrays.arithmetic import encode_matrix, recoded, with_inverses
from ..._common.runtime import switch
from ..._common.runtime.meter import Meter
from ..._common.runtime.refusals import add_bounds, require
from ..._common.types import Array, Matrix
from ...errors import TooLargeError
from .algebraic.corners import CornerTable, cleared
from .algebraic.fibers import Fibers
from .algebraic.footprints import TERM_ORDERS
from .algebraic.unions import greedy_unions, least_unions
from .algebraic.voting import voted_error
from .information_sets import Cover
from .proof import DistanceBound

_TASK = "the order bound"
_FIRST = range(1, 2)  # the dimension of the minimum distance


def _lex_order(exponents: Array) -> Array:
    """Return an order of monomials in which the variable with the most powers changes last."""
    by_rising_range = exponents.T[exponents.max(axis=0).argsort()]
    return np.lexsort([np.arange(len(exponents)), *by_rising_range])


class OrderBound:
    """
    What the ``points`` of a code show about its generalized weights.

    The lower bounds are kept by the proof, in ``bound``. ``upper[r]`` is the least support of a
    subcode of dimension ``r`` that has been found, or Singleton's bound.
    """

    def __init__(self, cover: Cover, bound: DistanceBound, points: Callable[[], Matrix]) -> None:
        self.upper = cover.n - cover.k + np.arange(cover.k + 1)
        self._cover = cover
        self._bound = bound
        self._points = points
        self._arith = with_inverses(cover.arith.field)
        self._tables: list[CornerTable] = []  # of the first term orders
        self._newton: dict[CornerTable, Array] = {}  # the basis of each for the sorted points

    @cached_property
    def _fibers(self) -> Fibers:
        """The points, which are read on first use."""
        return Fibers(self._arith, self._points())

    def steps_for_table(self) -> float:
        """Estimate the steps for the table of one term order."""
        return costs.evaluation.steps_for_table(self._cover.n, self._arith.cost)

    def first_steps(self) -> float:
        """Estimate the steps before the order bound can first be of use."""
        if self._tables:
            return costs.evaluation.steps_for_voting(self._cover.n, self._arith.cost)
        return self.steps_for_table()

    def bounds(self, r: int) -> tuple[int, int]:
        """Return the lower and the upper bound on ``d_r`` that are known so far."""
        return self._bound.on_subcodes(r), int(self.upper[r])

    def is_sharp(self, r: int) -> bool:
        """Return whether a subcode of dimension ``r`` has been found that meets the order bound."""
        return bool(self._bound.order_bound(r) == self.upper[r])

    # Tables

    def _add_table(self, meter: Meter) -> None:
        """Make the table of the next term order, and raise the bound on the distance by it."""
        arith = self._arith
        meter.require_left(_TASK, self.steps_for_table())
        require(_TASK, "max_entries", self._cover.n**2)
        switch.ran["corners"] += 1
        term_order = TERM_ORDERS[len(self._tables)]
        footprint = term_order.footprint(arith, self._fibers.coordinates, meter)
        generator = encode_matrix(arith, self._cover.generator)
        table = CornerTable(arith, generator, footprint, term_order.is_divided, meter)
        if not self._bound.by_corners(table):
            raise AssertionError("the table of the order bound has failed its check")
        self._newton[table] = self._newton_basis(table, self._fibers.in_order(), _FIRST, meter)
        self._tables.append(table)

    def _best_table(self) -> CornerTable:
        """Return the first of the tables so far that give the greatest bound on the distance."""
        return max(self._tables, key=lambda table: table.fewest_corners)

    def _better_tables(self, meter: Meter) -> Iterator[CornerTable]:
        """Yield the best table so far, and then each new one that is better."""
        if self._tables:
            yield self._best_table()
        while len(self._tables) < len(TERM_ORDERS) and not self.is_sharp(1):
            before = self._bound.order_bound(1)
            self._add_table(meter)
            if self._bound.order_bound(1) > before:
                yield self._best_table()

    # Light subcodes

    def _newton_basis(self, table: CornerTable, order: Array, wanted: range, meter: Meter) -> Array:
        """
        Return the code's basis of rising orders, with each word cleared at the first points of the
        words before it, and lower the ``wanted`` upper bounds by it. On a sorted grid that is
        Newton's basis, whose supports meet every order bound.
        """
        words = cleared(self._arith, table.rows[:, order], meter)[:, order.argsort()]
        self._take_subcodes(words, wanted, meter)
        return words

    def _take_subcodes(self, basis: Array, wanted: range, meter: Meter) -> None:
        """Lower the upper bounds by small unions of the supports of independent codewords."""
        supports = greedy_unions(basis.astype(bool), wanted[-1], meter).sum(axis=1)
        self.upper[: len(supports)] = np.minimum(self.upper[: len(supports)], supports)

    def _random_bases(self, wanted: range, meter: Meter) -> Iterator[Array]:
        """Yield Newton's bases for random orders of the points, until the bounds are met."""
        random = Random(0)
        for _ in range(costs.evaluation.SORTINGS):
            still_open = [r for r in wanted if not self.is_sharp(r)]
            if not still_open:
                return
            switch.ran["fibers"] += 1
            most = self._bound.order_bound(random.choice(still_open))
            best = self._best_table().fewest_corners
            table = random.choice([t for t in self._tables if t.fewest_corners == best])
            may_be_light = table.leading_exponents[table.corner_sets.sum(axis=1) <= most]
            order = self._fibers.zeros_first(random.choice(list(may_be_light)), random)
            yield self._newton_basis(table, order, wanted, meter)

    def _for_search(self, words: Array, last: Array) -> Array:
        """Return words as a search holds them, each followed by its coordinate ``T``."""
        return recoded(np.column_stack([words, last]), self._arith, self._cover.arith)

    def light_words(self, meter: Meter) -> Iterator[Array]:
        """Raise the bound on the distance step by step, and yield light codewords after each."""
        zeros = self._arith.zeros((self._cover.k,))
        for _ in self._better_tables(meter):
            yield from (self._for_search(words, zeros) for words in self._newton.values())
        yield from (self._for_search(words, zeros) for words in self._newton.values())
        yield from (self._for_search(words, zeros) for words in self._random_bases(_FIRST, meter))

    # Generalized weights

    def _raise_by_unions(self, table: CornerTable, wanted: range, meter: Meter) -> None:
        """
        Raise the ``wanted`` bounds by one table, unless its greedy unions show that it cannot.
        """
        order = _lex_order(table.leading_exponents)
        sets = table.corner_sets[order]
        unions = greedy_unions(sets, wanted[-1], meter)
        self._take_subcodes(self._newton[table], wanted, meter)
        may_rise = [r for r in wanted if unions[r].sum() > self._bound.order_bound(r)]
        if not may_rise:
            return
        switch.ran["unions"] += 1
        wanted = range(may_rise[0], may_rise[-1] + 1)
        unions = least_unions(sets, wanted, unions, meter)
        self._bound.by_unions(table, {r: int(unions[r].sum()) for r in wanted})
        supports = self._newton[table].astype(bool)
        for r in wanted:
            is_inside = ~(table.corner_sets & ~unions[r]).any(axis=1)
            self.upper[r] = min(self.upper[r], supports[is_inside].any(axis=0).sum())

    def prove(self, wanted: range, meter: Meter) -> list[int]:
        """Return the order bounds on the ``wanted`` weights: the greatest over all term orders."""
        for _ in self._better_tables(meter):
            pass
        # The best table comes first, since it may spare the unions of the others.
        for table in sorted(self._tables, key=lambda table: -table.fewest_corners):
            self._raise_by_unions(table, wanted, meter)
        while len(self._tables) < len(TERM_ORDERS) and not all(map(self.is_sharp, wanted)):
            self._add_table(meter)
            self._raise_by_unions(self._tables[-1], wanted, meter)
        return list(map(self._bound.order_bound, wanted))

    def settle(self, wanted: range, meter: Meter) -> bool:
        """Return whether subcodes can be found that meet the order bounds on these weights."""
        self.prove(wanted, meter)
        for _ in self._random_bases(wanted, meter):
            pass
        return all(map(self.is_sharp, wanted))

    def add_bounds_to(self, refusal: TooLargeError, wanted: range) -> None:
        """
        Tell in a refusal the bounds on the first of the ``wanted`` weights that is still open.
        """
        still_open = [r for r in wanted if len(set(self.bounds(r))) > 1]
        if self._tables and still_open:
            add_bounds(refusal, f"d_{still_open[0]}", *self.bounds(still_open[0]), None)

    # Decoding

    def near_words(self, word: Array, meter: Meter) -> Iterator[Array]:
        """Yield the words of a coset that majority voting proposes, on ever better tables."""
        received = recoded(word[None], self._cover.arith, self._arith)[0]
        for table in self._better_tables(meter):
            switch.ran["voting"] += 1
            error = voted_error(table, received[:-1], meter)
            if error is not None:
                yield self._for_search(error[None], received[-1:])[0]
