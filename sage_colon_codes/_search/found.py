"""What a search has found so far."""

from collections.abc import Callable
from enum import Enum
from typing import NamedTuple

import numpy as np
from sage.matrix.constructor import matrix

from .._arrays.arithmetic import Arithmetic, arithmetic, encode_matrix
from .._arrays.bits import first_of_each, pack, tiles, unpack, within
from .._support.meter import Meter
from .._support.types import Array, Matrix


class Goal(Enum):
    WEIGHT = "the least weight, with one word that has it"
    LIGHTEST = "every word of the least weight"
    ANY = "one word within the radius"
    WORDS = "every word within the radius"
    SUPPORTS = "the supports within the radius, at least the minimal ones"


class Subcode(NamedTuple):
    """The codewords whose entries at ``places`` are in the kernel of ``checks``."""

    arith: Arithmetic
    places: Array
    checks: Array

    @staticmethod
    def of(generator: Matrix, rows: Matrix, known: Matrix) -> "Subcode":
        """The subcode has the echelon basis ``rows``. Its ``known`` checks may well be sparser."""
        arith = arithmetic(generator.base_ring())
        if known is not None:
            further = known.matrix_from_rows((generator * known.transpose()).pivots())
            places, checks = np.arange(known.ncols()), encode_matrix(arith, further).T
        else:  # its entries at its own pivots fix those at the code's other pivots
            own = list(rows.pivots())
            others = sorted(set(generator.pivots()) - set(own))
            fixed = rows.matrix_from_columns(others)
            one = matrix.identity(arith.field, len(others))
            places, checks = np.array(own + others), encode_matrix(arith, fixed.stack(-one))
        used = checks.astype(bool).any(axis=1)
        return Subcode(arith, places[used], checks[used])

    def lacks(self, words: Array) -> Array:
        return np.asarray(
            self.arith.product(words[:, self.places], self.checks).astype(bool).any(axis=1)
        )


class Found:
    """
    The wanted words of weight at most ``radius``, which falls when only the lightest count.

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
        self.weight: int | None = None
        self.best: Array | None = None
        self.overflow = 0
        self._blocks: list[Array] = []
        self._held = self._distinct = 0

    def blank(self) -> "Found":
        """Return an empty list for a piece that runs elsewhere."""
        return Found(self.goal, self.radius, self.capacity, self.excluded)

    def select(self, weights: Array, most: int) -> Array:
        """Return the places of those weights up to ``most`` whose words are worth building."""
        if not self.lightest_only or self.excluded:
            return within(weights, most)
        return within(weights, min(most, int(weights.min())))[
            : 1 if self.goal is not Goal.LIGHTEST else None
        ]

    def add(self, words: Array, meter: Meter | None = None) -> None:
        if meter:
            tests = self.excluded.checks.size * self.excluded.arith.cost if self.excluded else 0
            meter.spend(10_000 + len(words) * (100 + 4 * words.shape[1] + tests / 6))
        if self.excluded:
            words = words[self.excluded.lacks(words)]
        if not len(words):
            return
        flags = words[:, :-1].astype(bool)
        weights = flags.sum(axis=1)
        lightest = weights.argmin()
        self._offer(words[lightest], int(weights[lightest]))
        if self.goal not in (Goal.WEIGHT, Goal.ANY):
            wanted = weights <= self.radius
            self._keep(pack(flags[wanted]).T if self.goal is Goal.SUPPORTS else words[wanted])

    def add_images(self, sources: Array, move: Callable[[Array], Array], meter: Meter) -> None:
        """Add the images of the words under a map that takes entry ``j`` from ``sources[j]``."""
        if (rows := self.rows()) is None:
            return
        for block, _ in tiles(len(rows), 1, 2**22 // len(sources) + 1):
            meter.spend(4 * len(rows[block]) * len(sources))
            if self.goal is Goal.SUPPORTS:
                flags = unpack(rows[block].T, len(sources) - 1)
                self._keep(pack(flags.take(sources[:-1], axis=1)).T)
            else:
                self._keep(move(rows[block]))

    def merge(self, other: "Found") -> None:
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
        if weight > self.radius or (self.weight is not None and weight >= self.weight):
            return
        self.weight, self.best = weight, word.copy()
        if self.lightest_only:
            self.radius = -1 if self.goal is Goal.ANY else weight - (self.goal is Goal.WEIGHT)
            self._blocks, self._held, self._distinct, self.overflow = [], 0, 0, 0

    def _keep(self, block: Array) -> None:
        if self.overflow or not len(block):
            return
        self._blocks.append(block)
        self._held += block.size
        if self._held > max(self.capacity, 1.25 * self._distinct):
            self._compact()

    def _compact(self) -> None:
        if self._held == self._distinct:
            return
        rows = np.concatenate(self._blocks)
        if len(rows) > 1 and self.goal is not Goal.WORDS:
            # A lightest word is the only one with its support, up to a factor.
            rows = rows[first_of_each(rows.T if self.goal is Goal.SUPPORTS else pack(rows))]
        self._blocks, self._held, self._distinct = [rows], rows.size, rows.size
        if rows.size > self.capacity:
            self._blocks, self.overflow = [], rows.size
