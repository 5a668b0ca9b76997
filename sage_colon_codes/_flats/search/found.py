"""What a search has found so far."""

from enum import Enum
from typing import NamedTuple

import numpy as np
from sage.matrix.constructor import matrix

from ..._common import costs
from ..._common.arrays.arithmetic import Arithmetic, any_along, arithmetic, encode_matrix
from ..._common.arrays.bits import blocks, first_of_each, pack, unpack, within
from ..._common.elimination import eliminated
from ..._common.runtime.meter import Meter
from ..._common.types import Array, Matrix
from .algebraic.shifts import Shift


class Goal(Enum):
    """The question that a search is to answer."""

    WEIGHT = "the least weight, with one word that has it"
    LIGHTEST = "every word of the least weight"
    ANY = "one word within the radius"
    WORDS = "every word within the radius"
    SUPPORTS = "the supports within the radius, at least the minimal ones"
    COUNT = "the number of words of each weight within the radius"


class Subcode(NamedTuple):
    """The codewords whose entries at ``places`` are in the kernel of ``checks``."""

    arith: Arithmetic
    places: Array
    checks: Array

    @staticmethod
    def of(generator: Matrix, rows: Matrix, known: Matrix) -> "Subcode":
        """
        Return the subcode with the echelon basis ``rows``. Its ``known`` checks are preferred, as
        they may be sparse.
        """
        arith = arithmetic(generator.base_ring())
        if known is not None:  # enough of them are kept to tell it apart within the code
            further = known.matrix_from_rows((generator * known.transpose()).pivots())
            places = np.arange(known.ncols())
            checks = encode_matrix(arith, further).T
        else:  # its entries at its own pivots fix those at the code's other pivots
            own = list(rows.pivots())
            others = sorted(set(eliminated(generator).pivots()) - set(own))
            one = matrix.identity(arith.field, len(others))
            places = np.array(own + others)
            checks = encode_matrix(arith, rows.matrix_from_columns(others).stack(-one))
        used = any_along(checks, 1)
        return Subcode(arith, places[used], checks[used])

    def lacks(self, words: Array) -> Array:
        """
        Return a flag for each of these codewords, which is true if the word lies outside the
        subcode.
        """
        return any_along(self.arith.product(words[:, self.places], self.checks), 1)


class Found:
    """
    The wanted words of weight at most ``radius`` that a search has found. The radius falls if only
    the lightest count.

    A word is a row of ``n + 1`` entries, known up to a factor: the last one is its
    coordinate ``T``. Past ``capacity`` entries the words are dropped and ``overflow``
    says how many entries there were; a lighter word can still make that harmless. Words of the
    subcode ``excluded`` are not wanted.
    """

    def __init__(
        self, goal: Goal, radius: int, capacity: float, excluded: Subcode | None = None
    ) -> None:
        self.goal = goal
        self.radius = radius
        self.capacity = capacity
        self.excluded = excluded
        self.lightest_only = goal in (Goal.WEIGHT, Goal.LIGHTEST, Goal.ANY)
        self.weight: int | None = None  # of the lightest word so far, which is ``best``
        self.best: Array | None = None
        self.closed_under: Shift | None = None
        self._forget()

    def _forget(self) -> None:
        """Empty the list of words."""
        self.overflow = 0
        self._blocks: list[Array] = []
        self._held = 0  # entries in all blocks
        self._distinct = 0  # those that were held when repeats were last dropped

    def blank(self) -> "Found":
        """Return an empty list for a task that runs elsewhere."""
        return Found(self.goal, self.radius, self.capacity, self.excluded)

    def select(self, weights: Array, most: int) -> Array:
        """Return the places of the weights up to ``most`` whose words are worth building."""
        if not self.lightest_only or self.excluded:  # the lightest may lie in the subcode
            return within(weights, most)
        lightest = within(weights, min(most, int(weights.min())))
        return lightest if self.goal is Goal.LIGHTEST else lightest[:1]

    def add(self, words: Array, meter: Meter | None = None) -> None:
        """Keep the wanted words among these words, and spend the steps for that on the meter."""
        if meter:
            checks = self.excluded.checks.size * self.excluded.arith.cost if self.excluded else 0
            count = len(words)
            meter.spend(costs.levels.ADDING(words=count, entries=words.size, checks=count * checks))
        if self.excluded:
            words = words[self.excluded.lacks(words)]
        if not len(words):
            return
        supports = words[:, :-1].astype(bool)
        weights = supports.sum(axis=1)
        lightest = weights.argmin()
        self._offer(words[lightest], int(weights[lightest]))
        if self.goal is Goal.SUPPORTS:
            self._keep(pack(supports[weights <= self.radius]).T)
        elif self.goal in (Goal.LIGHTEST, Goal.WORDS):
            self._keep(words[weights <= self.radius])

    def close_under(self, shift: Shift, meter: Meter) -> None:
        """Add all images of the words under the powers of a shift that keeps the wanted ones."""
        length = len(shift.sources)
        for power in shift.doublings():
            if (rows := self.rows()) is None:
                break
            for block in blocks(len(rows), length, costs.levels.SHIFTED_BLOCK):
                meter.spend(costs.levels.SHIFTING(entries=len(rows[block]) * length))
                if self.goal is Goal.SUPPORTS:
                    supports = unpack(rows[block].T, length - 1)
                    self._keep(pack(supports.take(power.sources[:-1], axis=1)).T)
                else:
                    self._keep(power(rows[block]))
        self.closed_under = shift

    def merge(self, other: "Found") -> None:
        """Take the words that a task has found elsewhere, unless lighter ones are known by now."""
        if other.best is not None and other.weight is not None:
            self._offer(other.best, other.weight)
        if other.radius <= self.radius:
            self.overflow = max(self.overflow, other.overflow)
            for block in other._blocks:
                self._keep(block)

    def rows(self) -> Array | None:
        """Return the words or packed supports as rows. Only ``WORDS`` may repeat one."""
        self._compact()
        return self._blocks[0] if self._blocks else None

    def _offer(self, word: Array, weight: int) -> None:
        """
        Keep a word as the best if it is lighter than all before, and lower the radius as far as the
        goal allows.
        """
        if weight > self.radius or (self.weight is not None and weight >= self.weight):
            return
        self.weight = weight
        self.best = word.copy()
        if self.lightest_only:
            self._forget()
        if self.goal is Goal.LIGHTEST:
            self.radius = weight
        elif self.goal is Goal.WEIGHT:
            self.radius = weight - 1
        elif self.goal is Goal.ANY:
            self.radius = -1

    def _keep(self, block: Array) -> None:
        """
        Add rows to the list of words, and drop the repeats if the list may have passed its
        capacity.
        """
        if self.overflow or not len(block):
            return
        self._blocks.append(block)
        self._held += block.size
        if self._held > max(self.capacity, (1 + costs.levels.LIST_GROWTH) * self._distinct):
            self._compact()

    def _compact(self) -> None:
        """
        Join the list of words into one block without repeats. A list that is too long is dropped.
        """
        if self._held == self._distinct:
            return
        rows = np.concatenate(self._blocks)
        if len(rows) > 1 and self.goal is not Goal.WORDS:
            # A lightest word is the only one with its support, up to a factor.
            rows = rows[first_of_each(rows.T if self.goal is Goal.SUPPORTS else pack(rows))]
        self._blocks = [rows]
        self._held = self._distinct = rows.size
        if rows.size > self.capacity:
            self._blocks = []
            self.overflow = rows.size
