"""Information sets that cover the columns evenly, and the code in systematic form on each."""

from collections.abc import Iterator
from random import Random
from typing import Any, NamedTuple
from uuid import uuid4

import numpy as np

from ..._common import costs
from ..._common.arrays.arithmetic import Arithmetic, arithmetic, encode_matrix
from ..._common.arrays.bits import blocks
from ..._common.arrays.contraction import contract
from ..._common.arrays.transform import shape_of
from ..._common.elimination import eliminated
from ..._common.forms.linear import Systematic
from ..._common.types import Array, Matrix


class InformationSet:
    """
    Coordinates for the words of a coset: any values on the columns ``inside``.

    The values on the columns ``outside`` are then the word's residual plus that
    combination of ``rows``. Both are scaled by ``unit``, an array of one entry.
    """

    def __init__(
        self, arith: Arithmetic, inside: Array, outside: Array, rows: Array, unit: Array
    ) -> None:
        self.arith = arith
        self.inside = inside
        self.outside = outside
        self.rows = rows
        self.unit = unit
        self.k = len(inside)
        self.n = len(inside) + len(outside)
        self.shape = shape_of(arith, self.k, self.n)
        #: What the methods have built from the rows, and keep for the next word.
        self.tables: dict[Any, Any] = {}
        self._outside_and_last = np.append(outside, -1)
        self._name = uuid4().int  # lets a worker know an information set whose tables it has built

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "tables": {}}

    def __hash__(self) -> int:
        return hash(self._name)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, InformationSet) and self._name == other._name

    def residuals(self, words: Array) -> Array:
        """
        Return the syndrome of each word for this information set, followed by its coordinate T.

        That is the entries ``outside`` of the word of the same coset that vanishes ``inside``.
        """
        residuals = words[:, self._outside_and_last]
        if not self.arith.bits:  # otherwise the unit is 1
            residuals = self.arith.multiply(residuals, self.unit)
        encoded = self.arith.product(self.arith.negate(words[:, self.inside]), self.rows)
        residuals[:, :-1] = self.arith.add(residuals[:, :-1], encoded)
        return residuals

    def residual(self, word: Array) -> Array:
        """
        Return the syndrome of one word for this information set, followed by its coordinate T.
        """
        return np.asarray(self.residuals(word[None])[0])

    def words(self, indices: Array, values: Array, rest: Array, last: Any) -> Array:
        """Assemble words from their ``values`` at ``inside[indices]``, on ``outside`` and at T."""
        words = self.arith.zeros((len(rest), self.n + 1))
        words[np.arange(len(rest)), self.inside[indices]] = values
        words[:, self.outside] = rest
        words[:, -1] = last
        return words

    def basis(self) -> Iterator[Array]:
        """Yield the rows of the systematic form as words, in blocks."""
        zero = self.arith.zeros((1,))
        for block in blocks(self.k, self.n):
            yield self.words(np.arange(self.k)[None, block], self.unit, self.rows[block], zero)

    def probes(self, count: int) -> Array:
        """Return some codewords that are as good as random: sums of about half of the rows."""
        arith = self.arith
        chosen = np.random.default_rng(0).integers(2, size=(count, self.k))
        messages = arith.encode([arith.field.zero(), arith.field.one()])[chosen]
        values = arith.multiply(messages, self.unit).T
        rest = arith.product(messages, self.rows)
        return self.words(np.arange(self.k)[:, None], values, rest, arith.zeros((1,)))

    def word_on(self, places: Array, residual: Array) -> Array | None:
        """
        Return a word of the coset that vanishes off these places, if they determine one.

        Each row of the system is a word on the places and T, after the residual that it still
        lacks. Elimination leaves one row, which is the word if it lacks nothing.
        """
        arith = self.arith
        width = len(self.outside)
        count = len(places)
        units = arith.zeros((count, self.n + 1))
        units[np.arange(count), places] = arith.ones(1)
        system = arith.zeros((count + 1, width + count + 1))
        system[:-1, :width] = arith.negate(self.residuals(units)[:, :-1])
        system[np.arange(count), width + np.arange(count)] = self.unit
        system[-1, :width] = residual[:-1]
        system[-1, -1] = residual[-1]
        rows = system[:, :, None]
        pivots = None
        for _ in range(count):
            live = np.flatnonzero(rows[0, :width, 0].astype(bool))
            if not len(live):  # the places hold a codeword
                return None
            rows, pivots = contract(arith, rows, rows[:, live[0]].copy(), pivots)
        if rows[0, :width].astype(bool).any():
            return None
        word = arith.zeros((self.n + 1,))
        word[np.append(places, self.n)] = rows[0, width:, 0]
        return word


class Echelon(NamedTuple):
    """The echelon form with the columns in some order, and the columns of its pivots."""

    form: Matrix
    order: Array
    inside: Array


class Cover:
    """
    A code's information sets, built as they are needed, each on the least used columns.

    If a group keeps the code, ``orbits`` labels each column with its orbit. A word then need only
    be met in one of its images, so the columns of an orbit share the times that they are covered.
    """

    def __init__(self, generator: Matrix, orbits: Array | None = None) -> None:
        self.generator = generator
        self.orbits = orbits
        self.k, self.n = generator.dimensions()
        self.arith = arithmetic(generator.base_ring())
        self._echelons: tuple[Echelon, ...] = ()
        self._sets: dict[int, InformationSet] = {}

    def __len__(self) -> int:
        """Return how many sets have been chosen so far."""
        return len(self._echelons)

    def __getitem__(self, index: int) -> InformationSet:
        if index not in self._sets:  # a plan looks at the columns of more sets than it uses
            self._sets.setdefault(index, self._encoded(self.echelon(index)))
        return self._sets[index]

    def columns(self, count: int) -> list[Array]:
        """Return the columns inside each of the first sets."""
        return [self.echelon(index).inside for index in range(count)]

    def check_matrix(self) -> Matrix:
        """Return a generator matrix of the dual code, read off the first information set."""
        form, order, inside = self.echelon(0)
        others = form.nonpivots()
        rest = form.matrix_from_columns(others)
        return Systematic(inside.tolist(), order[list(others)].tolist(), rest).kernel()

    def random(self, shuffler: Random) -> InformationSet:
        """Return a new set on random columns, which is no part of the cover."""
        return self._encoded(self._in_order(shuffler.sample(range(self.n), self.n)))

    def echelon(self, index: int) -> Echelon:
        """
        Return the echelon form for the information set with this index, choosing the sets before it
        first.
        """
        while len(known := self._echelons) <= index:
            is_free = not known and self.orbits is None
            order = self._first_order() if is_free else self._least_used(len(known))
            echelon = self._in_order(order)
            if self._echelons is known:  # another thread may have been quicker
                self._echelons = (*known, echelon)
        return known[index]

    def _first_order(self) -> list[int]:
        """
        Return an order of the columns whose first information set leaves a second that overlaps it
        little.
        """
        order = list(range(self.n))
        shuffler = Random(0)
        best = order
        best_rank = -1
        for _ in range(costs.rounds.orders_to_try(self.arith.order, self.k, self.n)):
            shuffled = self.generator.matrix_from_columns(order)
            rank = shuffled.matrix_from_columns(shuffled.nonpivots()).rank()
            if rank > best_rank:
                best, best_rank = order, rank
            if rank == min(self.k, self.n - self.k):
                break
            order = shuffler.sample(order, self.n)
        return best

    def _least_used(self, count: int) -> list[int]:
        """
        Return the columns in the order of how often the first ``count`` sets cover them, or cover
        their orbits.
        """
        shares = times_covered(self.columns(count), self.n).astype(float)
        if self.orbits is not None:  # each column counts as if those before it had been taken
            taken = np.bincount(self.orbits, shares)
            sizes = np.bincount(self.orbits)
            for j, orbit in enumerate(self.orbits.tolist()):
                taken[orbit] += 1
                shares[j] = taken[orbit] / sizes[orbit]
        return list(np.argsort(shares, kind="stable").tolist())

    def _in_order(self, order: list[int]) -> Echelon:
        """Eliminate with the columns in this order, so that the first that span are the set."""
        moved = self.generator
        if order != list(range(self.n)):
            moved = moved.matrix_from_columns(order)
        form = eliminated(moved)
        columns = np.array(order)
        return Echelon(form, columns, columns.take(form.pivots()))

    def _encoded(self, echelon: Echelon) -> InformationSet:
        """Return the information set of an echelon form, with its rows as an array."""
        form, columns, inside = echelon
        others = list(form.nonpivots())
        # The first pivot's column comes along, since its 1 shows how the entries were scaled.
        encoded = encode_matrix(self.arith, form.matrix_from_columns([*others, form.pivots()[0]]))
        rows = np.ascontiguousarray(encoded[:, :-1])
        return InformationSet(self.arith, inside, columns[others], rows, encoded[0, -1:].copy())


def times_covered(sets: list[Array], n: int) -> Array:
    """Return for each of ``n`` columns the number of these sets that contain it."""
    times = np.zeros(n, int)
    for columns in sets:
        times[columns] += 1
    return times
