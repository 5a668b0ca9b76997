"""
The matroid of a generator matrix: for each question, the cheapest way to its answer.

Each question has a plain way whose cost is known. Before that starts, the light words and the
merging of minors each get a share of its steps.
"""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import cached_property, partial
from math import inf
from typing import TypeVar

import numpy as np

from .._arrays.arithmetic import encode_matrix
from .._arrays.bits import unpack
from .._forms.forms import Forms
from .._search.words import LightWords
from .._support import switch
from .._support.limits import blame, limit, require, too_large
from .._support.meter import Meter
from .._support.turns import Retrying, crash_among, take_turns
from .._support.types import Array, Polynomial
from ..errors import TooLargeError
from . import counts, formulas, lattice
from .formulas import RankCounts
from .merging import Merging, narrow_order
from .weights import Hierarchy

_Answer = TypeVar("_Answer")
_NO_TIME = 10**6  # steps that are not worth a try at avoiding


class Matroid:
    """The matroid of some linear forms, and all that is known about it so far."""

    def __init__(self, forms: Forms, words: LightWords) -> None:
        self._forms, self._words = forms, words
        self.k, self.n, self._arith = forms.k, forms.n, forms.arith
        self._smaller = min(self.k, self.n - self.k)
        self._counts: RankCounts | None = None
        self._merging: tuple[list[int], Merging] | None = None

    def _smaller_side(self) -> Array:
        """Return the matrix of the code or of its dual, whichever has fewer rows."""
        if self._smaller == self.k:
            return self._forms.encoded
        return encode_matrix(self._arith, self._forms.basis.right_kernel_matrix())

    def _plain_way(self) -> tuple[float, str]:
        """Return the steps and the name of the cheapest plain way to all counts."""
        if self._counts is not None or self._words.structure.is_mds:
            return 0, "known"
        shape = (self._arith, self._smaller, self.n)
        tree = counts.steps_for_tree(*shape, self._smaller - 1), "tree"
        subcodes = counts.steps_for_subcodes(*shape, self._smaller), "subcodes"
        return min(tree, subcodes, key=lambda way: way[0] * switch.bias(way[1]))

    def _merge(self, meter: Meter) -> None:
        """Find the counts by merging minors, or go on with that for as long as the meter allows."""
        basis = self._forms.basis
        meter.spend(300_000 * self.n + self.k * self.k * self.n * self._arith.cost / 10)
        order = narrow_order(basis, min(meter.left / 3, 5 * 10**8), meter)
        if self._merging is None or order != self._merging[0]:
            self._merging = order, Merging(self._arith, basis.matrix_from_columns(order))
        self._counts = self._merging[1].counts(meter)

    def _shortcut(
        self, plain: float, executor: Executor | None,
        by_words: Callable[[Meter], _Answer] | None = None, merging: float = 1 / 3,
    ) -> _Answer | None:  # fmt: skip
        """
        Try to save the ``plain`` steps, by light words or by merging with this share of them.

        Return what ``by_words`` does, or ``None`` if the counts are known or must be found plainly.
        """
        answers: list[_Answer] = []
        # In a long code the formulas on all counts cost more than counting: their numbers are long.
        in_all = plain + self.n**3 / 20 * bool(merging and not self._counts)
        with self._words.meter("counting flats", executor) as meter:
            methods, worth = [], min(_NO_TIME, meter.left)
            if by_words and in_all > worth * switch.bias("light words"):
                task = partial(lambda way: answers.append(way(meter)), by_words)
                methods.append(Retrying("light words", meter, 1, task, in_all / 2))
            if merging and plain > worth * switch.bias("merging"):
                task = partial(self._merge, meter)
                methods.append(Retrying("merging", meter, 1 / 2, task, plain * merging))
            try:
                done = take_turns(methods, lambda: bool(answers or (merging and self._counts)))
            finally:
                self._merging = None  # it may hold much memory
        failure = methods[0].failure if by_words and methods else None
        crash = crash_among(methods)
        if not done and plain > limit("max_steps") and (failure or crash):
            if not isinstance(failure, TooLargeError):
                failure = too_large("counting flats", "max_steps", plain)
            blame(failure, crash)
            raise failure
        return answers[0] if answers else None

    def rank_counts(self, executor: Executor | None = None, merged: bool = False) -> RankCounts:
        """
        Count all sets of columns by size and rank: the Tutte polynomial in another basis.

        ``merged`` says that merging has had its share.
        """
        if self._counts is None and self._words.structure.is_mds:
            self._counts = formulas.uniform_counts(self.k, self.n)
        (steps, way), arith, k, n = self._plain_way(), self._arith, self._smaller, self.n
        if not merged:
            self._shortcut(steps, executor)
        if self._counts is not None:
            return self._counts
        advice = "Heights, and the Betti numbers of I_s for s near d or n, may need less."
        require("counting all flats", "max_steps", steps, advice)
        switch.ran[way] += 1
        with self._words.meter("counting flats", executor) as meter:
            if way == "subcodes":
                subcodes = counts.support_distributions(arith, self._smaller_side(), k, meter)
                found = formulas.counts_from_subcodes(subcodes, arith.order or 0)
            else:
                found = counts.count_by_tree(arith, self._smaller_side(), k - 1, meter)
                found = formulas.with_spanning_sets(found, k, n)
        self._counts = found if k == self.k else formulas.dual_counts(found, k, n)
        return self._counts

    def tutte_polynomial(self, executor: Executor | None) -> Polynomial:
        return formulas.tutte_polynomial(self.rank_counts(executor), self.k, self.n)

    def subcode_distribution(self, r: int, executor: Executor | None) -> list[int]:
        """Return how many subcodes of dimension ``r`` have each size of support."""
        arith, q = self._arith, self._arith.order or 0
        if r == self.k:
            return [int(size == self._forms.effective_length) for size in range(self.n + 1)]
        steps = counts.steps_for_subcodes(arith, self._smaller, self.n, r)
        if by_list := steps * switch.bias("listing") < self._plain_way()[0]:
            self._shortcut(steps, executor, merging=1 / 10)
        if self._counts or not by_list:
            return formulas.subcodes_from_counts(self.rank_counts(executor), self.k, self.n, q, r)
        require("weighing all subcodes" if r > 1 else "weighing all codewords", "max_steps", steps)
        switch.ran["listing"] += 1
        with self._words.meter("weight distribution", executor) as meter:
            found = counts.support_distributions(arith, self._smaller_side(), r, meter)
        own = self._smaller == self.k
        return found[r] if own else formulas.dual_subcodes(found, self._smaller, q)

    @cached_property
    def _hierarchy(self) -> Hierarchy:
        return Hierarchy(self._words, self.k, self.n, self.n - self._forms.effective_length)

    def _counted_hierarchy(self, executor: Executor | None) -> list[int]:
        return formulas.weight_hierarchy(self.rank_counts(executor, merged=True), self.k, self.n)

    def weight_hierarchy(self, executor: Executor | None) -> list[int]:
        found = self._shortcut(self._plain_way()[0], executor, self._hierarchy.whole)
        return list(found or self._counted_hierarchy(executor))

    def generalized_weight(self, r: int, executor: Executor | None) -> int:
        if r == 1:
            return self._words.minimum_distance(executor)
        found = self._shortcut(self._plain_way()[0], executor, partial(self._hierarchy.weight, r))
        return found or self._counted_hierarchy(executor)[r - 1]

    def height(self, s: int) -> int:
        """Return that of ``I_s``: the number of weights from ``s`` on."""
        below = self._shortcut(self._plain_way()[0], None, partial(self._hierarchy.count, s - 1))
        if below is None:
            return sum(d >= s for d in self._counted_hierarchy(None))
        return self.k - below

    def _levels(self, s: int, meter: Meter) -> list[Array]:
        return lattice.from_words(self._words.supports(s - 1, meter), s - 1, meter)

    def betti_numbers(self, s: int, m: int, executor: Executor | None = None) -> list[int]:
        """Return those of ``I_s^m``."""
        k, n = self.k, self.n
        if s > self._forms.effective_length:
            return []
        require("the Betti numbers of a power", "max_steps", (m > 1) * k * (n * m) ** 3)
        whole, rank = self._plain_way()[0], m * (n - s)
        low = counts.steps_for_tree(self._arith, k, n, rank) if rank < k else inf

        def by_words(meter: Meter) -> RankCounts:
            return lattice.count_ranks(self._levels(s, meter), k, n, s - 1, meter)

        found = self._shortcut(min(whole, low), executor, by_words) if s else RankCounts()
        low_ranks = (
            found is None and not self._counts and low * switch.bias("low ranks") < whole / 4
        )
        if low_ranks:
            require("counting the flats of low rank", "max_steps", low)
            switch.ran["low ranks"] += 1
            with self._words.meter("counting flats", executor) as meter:
                found = counts.count_by_tree(self._arith, self._forms.encoded, rank, meter)
        found = self.rank_counts(executor, merged=low >= whole) if found is None else found
        found = found if m == 1 else formulas.repeated_counts(found, n, m)
        return formulas.betti_numbers(found, n * m, s * m, low_ranks)

    def needed_flats(self, s: int, m: int) -> tuple[Array, Array]:
        """Return the flags and rank of each flat that gives a primary component of ``I_s^m``."""
        k, n = self.k, self.n
        if not s:
            return np.zeros((0, n), bool), np.zeros(0, int)
        most = min(k, m * (self._forms.effective_length - s) + 1)
        rank = min(most, k - 1)
        steps = lattice.steps_from_columns(self._arith, k, n, s - 1, rank)
        levels = self._shortcut(steps, None, partial(self._levels, s), merging=0)
        if levels is None:
            require("listing the flats", "max_steps", steps)
            with Meter("listing the flats") as meter:
                levels = lattice.from_columns(self._arith, self._forms.encoded, s - 1, rank, meter)
        wanted = {k - j: level for j, level in enumerate(levels, 1) if 1 <= k - j <= rank}
        entries = sum(level.shape[1] * (n + r * k) for r, level in wanted.items())
        require("listing the components", "max_entries", entries, "Betti numbers need no list.")
        flats = {r: ~unpack(level, n) for r, level in wanted.items()}
        flats[k] = np.ones((int(most == k), n), bool)
        return np.vstack([*flats.values()]), np.repeat([*flats], [*map(len, flats.values())])
