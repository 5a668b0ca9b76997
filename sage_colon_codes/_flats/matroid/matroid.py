"""
The matroid of a generator matrix: for each question, the cheapest way to its answer.

Each question has a plain way whose cost is known. Before that starts, the light words and the
merging of minors each get a share of its steps.
"""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import cached_property, partial, reduce
from math import inf
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

from ..._common import costs
from ..._common.arrays.arithmetic import encode_matrix
from ..._common.arrays.bits import unpack
from ..._common.forms.forms import Forms
from ..._common.runtime import switch
from ..._common.runtime.budget import ProbeBudget
from ..._common.runtime.meter import Meter
from ..._common.runtime.refusals import blame, limit, require, with_forecast
from ..._common.runtime.turns import Retrying, crash_among, take_turns
from ..._common.types import Array, Polynomial
from ...errors import TooLargeError
from ..search.words import LightWords
from . import formulas, lattice
from .formulas import BettiNumbers, RankCounts
from .macwilliams import Identities
from .merging import Merging
from .ordering import narrow_order
from .subcodes import steps_for_subcodes, support_distributions
from .tree import count_by_tree
from .weights import Hierarchy

_Answer = TypeVar("_Answer")


class _PlainWay(NamedTuple):
    """The name of a way to count all sets of columns, and its steps, which are known beforehand."""

    steps: float
    name: str


class _ByWords(NamedTuple):
    """
    A way to an answer through light words, which ``find`` takes under a meter.

    Its ``steps`` may be known beforehand. If not, ``forecast`` guesses them from a random code.
    """

    find: Callable[[Meter], Any]
    steps: float | None = None
    forecast: Callable[[], float] = float


class Matroid:
    """The matroid of some linear forms, and all that is known about it so far."""

    def __init__(self, forms: Forms, words: LightWords) -> None:
        self.k, self.n = forms.k, forms.n
        self._forms = forms
        self._words = words
        self._arith = forms.arith
        self._smaller = min(self.k, self.n - self.k)  # the dimension of the code or of its dual
        self._counts: RankCounts | None = None
        self._distributions: dict[int, list[int]] = {}  # of the subcodes of each dimension
        self._merging: tuple[list[int], Merging] | None = None  # an order, and the walk along it

    @cached_property
    def _summands(self) -> list[tuple["Matroid", int]]:
        """
        The matroid of each distinct direct summand, with its number of copies. A connected code has
        none.
        """
        return [
            (Matroid(Forms(words.structure.cover.generator), words), copies)
            for words, copies in self._words.summands()
        ]

    # The choice of a way

    def _by_cheapest(
        self,
        plainly: Callable[[], _Answer],
        steps: float,
        executor: Executor | None,
        by_words: _ByWords | None = None,
        share_of_merging: float | None = None,
        by_order: Callable[[Meter], _Answer | None] | None = None,
    ) -> _Answer:
        """
        Return the answer that the light words give within their share, or else the plain answer.

        ``plainly`` takes these ``steps``, unless merging has found all counts within its own share.
        For an evaluation code, ``by_order`` may give the answer from the order bound.
        """
        share = costs.counts.SHARE_OF_MERGING if share_of_merging is None else share_of_merging
        with self._words.meter("counting flats", executor) as meter:
            words = self._try_words(by_words, steps, bool(share), meter)
            attempts = list(filter(None, [words, self._try_order_bound(by_order, steps, meter)]))
            methods = list(filter(None, [*attempts, self._try_merging(steps, share, meter)]))

            def is_done() -> bool:
                """Return whether an attempt has answered, or merging has all counts."""
                has_answer = any(attempt.result is not None for attempt in attempts)
                return has_answer or bool(share and self._counts)

            try:
                take_turns(methods, is_done)
            finally:
                self._merging = None  # it may hold much memory
        for attempt in attempts:
            if attempt.result is not None:
                return cast(_Answer, attempt.result)
        try:
            is_hopeless = not is_done() and steps > limit("max_steps")
            if is_hopeless and by_words and words and isinstance(words.failure, TooLargeError):
                # That refusal tells more than the plain way's would.
                raise with_forecast(words.failure, by_words.forecast())
            return plainly()
        except TooLargeError as refusal:
            blame(refusal, crash_among(methods))
            raise

    def _try_words(
        self, by_words: _ByWords | None, steps: float, needs_all_counts: bool, meter: Meter
    ) -> Retrying | None:
        """Return the attempt by light words, if it is worth making to save these plain steps."""
        if by_words is None:
            return None
        policy = costs.counts
        task = partial(by_words.find, meter)
        if by_words.steps is not None:  # so the first allowance can be enough
            most = policy.SHARE_OF_LIGHT_WORDS * steps
            first = costs.rounds.ERROR_OF_ESTIMATES * by_words.steps
            return Retrying("identities", meter, task, most, policy.TURNS_OF_IDENTITIES, first)
        if needs_all_counts and not self._counts:
            steps += policy.FORMULAS(cubed_length=self.n**3)
        if steps <= min(policy.NO_TIME, meter.left) * switch.bias("light words"):
            return None
        most = policy.SHARE_OF_LIGHT_WORDS * steps
        budget = ProbeBudget(meter)
        is_probe = most > budget.left and not budget.fits(by_words.forecast())
        return Retrying("light words", meter, task, most, total=budget.left if is_probe else inf)

    def _try_order_bound(
        self, by_order: Callable[[Meter], Any] | None, steps: float, meter: Meter
    ) -> Retrying | None:
        """
        Return the attempt by the order bound, if it is worth making to save these plain steps.

        The cost of its tables is known. That of its unions is not, so they get a probe budget.
        """
        order, policy = self._words.structure.order, costs.evaluation
        if by_order is None or order is None:
            return None
        first = costs.rounds.ERROR_OF_ESTIMATES * order.first_steps()
        if steps < order.first_steps() * switch.bias("order bound"):
            return None
        total = policy.TABLES_IN_ALL * order.steps_for_table() + ProbeBudget(meter).left
        task = partial(by_order, meter)
        most = max(steps, first)
        return Retrying("order bound", meter, task, most, policy.SHARE_OF_ORDER_BOUND, first, total)

    def _try_merging(self, steps: float, share: float, meter: Meter) -> Retrying | None:
        """Return the attempt by merging minors, if it is worth this share of the plain steps."""
        policy = costs.counts
        if not share or steps <= min(policy.NO_TIME, meter.left) * switch.bias("merging"):
            return None
        merge = partial(self._merge, meter)
        return Retrying("merging", meter, merge, share * steps, policy.TURNS_OF_MERGING)

    # All counts

    def _merge(self, meter: Meter) -> None:
        """Find the counts by merging minors, or go on with that for as long as the meter allows."""
        basis, policy = self._forms.basis, costs.counts
        entries = self.k * self.k * self.n * self._arith.cost
        meter.spend(policy.STARTING_TO_MERGE(columns=self.n, entries=entries))
        for_ordering = min(policy.SHARE_OF_ORDERING * meter.left, policy.MOST_FOR_ORDERING)
        order = narrow_order(basis, for_ordering, meter)
        if self._merging is None or order != self._merging[0]:
            self._merging = order, Merging(self._arith, basis.matrix_from_columns(order))
        self._counts = self._merging[1].counts(meter)

    def _smaller_side(self) -> Array:
        """Return the matrix of the code or of its dual, whichever has fewer rows."""
        if self._smaller == self.k:
            return self._forms.encoded
        return encode_matrix(self._arith, self._words.structure.cover.check_matrix())

    def _plain_way(self) -> _PlainWay:
        """Return the cheapest plain way to all counts."""
        if self._counts is not None or self._words.structure.is_mds:
            return _PlainWay(0, "known")
        if self._summands:
            steps = sum(summand._plain_way().steps for summand, _ in self._summands)
            product = costs.counts.MULTIPLYING_COUNTS(words=formulas.size_of_counts(self.k, self.n))
            return _PlainWay(steps + product, "summands")
        arith = self._arith
        k = self._smaller
        n = self.n
        tree = _PlainWay(costs.counts.steps_for_tree(arith.cost, k, n, k - 1), "tree")
        subcodes = _PlainWay(steps_for_subcodes(arith, k, n, k), "subcodes")
        return min(tree, subcodes, key=lambda way: way.steps * switch.bias(way.name))

    def _all_counts(self, executor: Executor | None) -> RankCounts:
        """
        Return the numbers of sets of columns by size and rank, and find them by the plain way if
        need be.
        """
        if self._counts is None and self._words.structure.is_mds:
            self._counts = formulas.uniform_counts(self.k, self.n)
        if self._counts is not None:
            return self._counts
        if self._summands:
            self._counts = self._counts_of_sum(executor)
            return self._counts
        way = self._plain_way()
        arith = self._arith
        k = self._smaller
        advice = "Heights, and the Betti numbers of I_s for s near d or n, may need less."
        require("counting all flats", "max_steps", way.steps, advice)
        switch.ran[way.name] += 1
        with self._words.meter("counting flats", executor) as meter:
            if way.name == "subcodes":
                subcodes = support_distributions(arith, self._smaller_side(), k, meter)
                counts = formulas.counts_from_subcodes(subcodes, arith.order or 0)
            else:
                counts = count_by_tree(arith, self._smaller_side(), k - 1, meter)
                counts = formulas.with_spanning_sets(counts, k, self.n)
        self._counts = counts if k == self.k else formulas.dual_counts(counts, k, self.n)
        return self._counts

    def _counts_of_sum(self, executor: Executor | None) -> RankCounts:
        """Return the counts of a direct sum, as the product of those of its summands."""
        require("counting all flats", "max_entries", formulas.size_of_counts(self.k, self.n))
        switch.ran["summands"] += 1
        factors = [(summand.rank_counts(executor), copies) for summand, copies in self._summands]
        return formulas.counts_of_sum(factors, self.k, self.n)

    def rank_counts(self, executor: Executor | None = None) -> RankCounts:
        """Count all sets of columns by size and rank: the Tutte polynomial in another basis."""
        if self._summands:
            return self._all_counts(executor)
        plainly = partial(self._all_counts, executor)
        return self._by_cheapest(plainly, self._plain_way().steps, executor)

    def tutte_polynomial(self, executor: Executor | None) -> Polynomial:
        """Return the Tutte polynomial of the columns."""
        return formulas.tutte_polynomial(self.rank_counts(executor), self.k, self.n)

    # Supports of subcodes

    def subcode_distribution(self, r: int, executor: Executor | None) -> list[int]:
        """Return how many subcodes of dimension ``r`` have each size of support."""
        if r == self.k:
            return [int(size == self._forms.effective_length) for size in range(self.n + 1)]
        if r not in self._distributions:
            self._distributions[r] = self._count_subcodes(r, executor)
        return self._distributions[r]

    def _count_subcodes(self, r: int, executor: Executor | None) -> list[int]:
        """
        Compute how many subcodes of dimension ``r`` have each size of support, by the cheapest way.
        """
        if r == 1 and self._summands:
            switch.ran["summands"] += 1
            factors = [
                (s.subcode_distribution(1, executor), copies) for s, copies in self._summands
            ]
            return formulas.points_of_sum(factors, self._arith.order or 0, self.n)
        policy = costs.counts
        for_all = self._plain_way().steps
        for_list = steps_for_subcodes(self._arith, self._smaller, self.n, r)
        rank = self.k - r  # no such subcode vanishes on a set of greater rank
        for_low = policy.steps_for_tree(self._arith.cost, self.k, self.n, rank) if r else inf
        if for_low * switch.bias("low ranks") < min(for_list, policy.SHARE_FOR_LOW_RANKS * for_all):
            steps = for_low
            plainly = partial(self._by_low_ranks, r, for_low, executor)
        elif for_list * switch.bias("listing") < for_all:
            steps = for_list
            plainly = partial(self._listed_subcodes, r, for_list, executor)
        else:
            steps = for_all
            plainly = partial(self._by_all_counts, r, executor)
        share = policy.SHARE_OF_MERGING if steps == for_all else policy.SHARE_OF_MERGING_BESIDE_LIST
        identities = Identities.if_cheaper(self._words, steps) if r == 1 else None
        by_words = None
        if identities is not None:
            by_words = _ByWords(partial(self._by_identities, identities), identities.steps)
        return self._by_cheapest(plainly, steps, executor, by_words, share)

    def _subcodes_from(self, counts: RankCounts, r: int) -> list[int]:
        """Return the distribution from counts that cover the ranks up to ``k - r``."""
        return formulas.subcodes_from_counts(counts, self.k, self.n, self._arith.order or 0, r)

    def _by_all_counts(self, r: int, executor: Executor | None) -> list[int]:
        """Count all sets of columns, and return the distribution that follows."""
        if not self._summands:  # each of which may have a quicker way than its plain one
            require("counting the supports of each size", "max_steps", self._plain_way().steps)
        return self._subcodes_from(self._all_counts(executor), r)

    def _by_low_ranks(self, r: int, steps: float, executor: Executor | None) -> list[int]:
        """Count the sets of rank up to ``k - r`` in these steps, unless all counts are known."""
        return self._subcodes_from(self._counts or self._low_ranks(self.k - r, steps, executor), r)

    def _listed_subcodes(self, r: int, steps: float, executor: Executor | None) -> list[int]:
        """List the subcodes of the code or its dual in these steps, unless all counts are known."""
        if self._counts:
            return self._subcodes_from(self._counts, r)
        require("weighing all subcodes" if r > 1 else "weighing all codewords", "max_steps", steps)
        switch.ran["listing"] += 1
        with self._words.meter("weight distribution", executor) as meter:
            found = support_distributions(self._arith, self._smaller_side(), r, meter)
        if self._smaller == self.k:
            return found[r]
        return formulas.dual_subcodes(found, self._smaller, self._arith.order or 0)

    def _by_identities(self, identities: Identities, meter: Meter) -> list[int]:
        """Return the number of words of each weight, up to a factor."""
        units = (self._arith.order or 0) - 1
        return [0] + [count // units for count in identities.solve(meter)[1:]]

    # Generalized weights

    @cached_property
    def _hierarchy(self) -> Hierarchy:
        """The generalized weights that are known so far, in the code and in its dual."""
        zeros = self.n - self._forms.effective_length
        return Hierarchy(self._words, self.k, self.n, zeros)

    def _from_hierarchy(
        self,
        read: Callable[[list[int]], _Answer],
        wanted: range,
        climb: _ByWords,
        executor: Executor | None,
    ) -> _Answer:
        """
        Return what ``climb`` finds from light subcodes, or else what ``read`` finds in the
        hierarchy. It reads only the weights of the ``wanted`` dimensions.
        """
        order = self._words.structure.order

        def by_order(meter: Meter) -> _Answer | None:
            """Read the answer off the order bounds, if subcodes meet them."""
            is_settled = order is not None and order.settle(wanted, meter)
            return read(order.upper[1:].tolist()) if order and is_settled else None

        def plainly() -> _Answer:
            """Count all sets of columns, and read the answer off the hierarchy that follows."""
            return read(formulas.weight_hierarchy(self._all_counts(executor), self.k, self.n))

        steps = self._plain_way().steps
        try:
            return self._by_cheapest(plainly, steps, executor, climb, by_order=by_order)
        except TooLargeError as refusal:
            if order is not None:
                order.add_bounds_to(refusal, wanted)
            raise

    def weight_hierarchy(self, executor: Executor | None) -> list[int]:
        """
        Return all generalized weights. The weights of a direct sum follow from its summands'
        weights.
        """
        if self._summands:
            switch.ran["summands"] += 1
            weights = {0: 0}
            for summand, copies in self._summands:
                own = dict(enumerate([0, *summand.weight_hierarchy(executor)]))
                weights = reduce(formulas.weights_of_sum, [own] * copies, weights)
            return [weights[r] for r in range(1, self.k + 1)]
        hierarchy = self._hierarchy
        climb = _ByWords(hierarchy.whole, forecast=hierarchy.forecast_of_whole)
        return list(self._from_hierarchy(list, range(1, self.k + 1), climb, executor))

    def generalized_weight(self, r: int, executor: Executor | None) -> int:
        """Return ``d_r``. The first weight needs only the search for light words."""
        if r == 1:
            return self._words.minimum_distance(executor)
        if self._summands:
            return self._weight_of_sum(r, executor)
        hierarchy = self._hierarchy
        climb = _ByWords(partial(hierarchy.weight, r), forecast=partial(hierarchy.forecast, r))
        return self._from_hierarchy(
            lambda weights: weights[r - 1], range(r, r + 1), climb, executor
        )

    def _weights_below(
        self, dimensions: range, bound: int, executor: Executor | None
    ) -> dict[int, int]:
        """Return ``d_r`` for these ``r``, leaving out some that are not below the bound."""
        weights = {0: 0} if 0 in dimensions else {}
        if weights and bound <= self.n:
            with self._words.meter("minimum weight", executor) as meter:
                if self._words.distance_within(bound - 1, meter) is None:
                    return weights
        for r in filter(None, dimensions):
            weights[r] = self.generalized_weight(r, executor)
            if weights[r] + 1 >= bound:
                break
        return weights

    def _weight_of_sum(self, r: int, executor: Executor | None) -> int:
        """Return ``d_r`` of a direct sum. The small summands come first, and bound the others."""
        switch.ran["summands"] += 1
        weights = {0: 0}
        for summand, copies in self._summands:
            # The other summands can supply all of the dimension r but the first of these.
            dimensions = range(max(0, r - self.k + summand.k), min(r, summand.k) + 1)
            own = summand._weights_below(dimensions, weights.get(r, self.n + 1), executor)
            weights = reduce(formulas.weights_of_sum, [own] * min(copies, r), weights)
        return weights[r]

    def height(self, s: int) -> int:
        """Return the height of ``I_s``: the number of generalized weights from ``s`` on."""
        hierarchy = self._hierarchy
        forecast = partial(hierarchy.forecast_of_count, s - 1)
        climb = _ByWords(partial(hierarchy.count, s - 1), forecast=forecast)
        every = range(1, self.k + 1)
        below = self._from_hierarchy(lambda ds: sum(d < s for d in ds), every, climb, None)
        return self.k - below

    # The Stanley-Reisner ring

    def _all_levels(self) -> list[Array]:
        """Return the supports of all subcodes that hold every word on their support, by corank."""
        k, n = self.k, self.n
        steps = costs.counts.steps_from_columns(self._arith.cost, k, n, n, k - 1)
        by_words = _ByWords(partial(self._levels, n + 1))
        plainly = partial(self._levels_from_columns, n, k - 1, steps)
        return self._by_cheapest(plainly, steps, None, by_words, share_of_merging=0)

    @cached_property
    def stanley_reisner_betti(self) -> BettiNumbers:
        """
        The graded Betti numbers of the Stanley-Reisner ring whose ideal the supports of the minimal
        codewords generate [JV].
        """
        if self._words.structure.is_mds:
            return formulas.uniform_betti(self.k, self.n)
        if self._summands:
            switch.ran["summands"] += 1
            factors = [(s.stanley_reisner_betti, copies) for s, copies in self._summands]
            return formulas.betti_of_sum(factors)
        levels = self._all_levels()
        with Meter("the Moebius function of the flats") as meter:
            return lattice.betti_numbers(levels, meter)

    # Product ideals

    def _levels_from_columns(self, bound: int, rank: int, steps: float) -> list[Array]:
        """Return the supports up to this size and rank by contracting columns, in these steps."""
        require("listing the flats", "max_steps", steps)
        with Meter("listing the flats") as meter:
            return lattice.from_columns(self._arith, self._forms.encoded, bound, rank, meter)

    def _levels(self, s: int, meter: Meter) -> list[Array]:
        """Return the supports of fewer than ``s`` columns by corank, from the light words."""
        return lattice.from_words(self._words.supports(s - 1, meter), s - 1, meter)

    def betti_numbers(self, s: int, m: int, executor: Executor | None = None) -> list[int]:
        """
        Return the Betti numbers of ``I_s^m``, which is ``I_(s m)`` of the forms taken ``m`` times.
        """
        k = self.k
        n = self.n
        policy = costs.counts
        if s > self._forms.effective_length:
            return []
        if not s:
            return [1]
        if m > 1:
            require("the Betti numbers of a power", "max_steps", policy.steps_for_power(k, n * m))
        rank = m * (n - s)
        for_all = self._plain_way().steps
        for_low = policy.steps_for_tree(self._arith.cost, k, n, rank) if rank < k else inf

        def by(
            formula: Callable[[RankCounts, int, int], list[int]], counts: RankCounts
        ) -> list[int]:
            """Apply a formula for ``I_s`` to the forms taken ``m`` times."""
            repeated = counts if m == 1 else formulas.repeated_counts(counts, n, m)
            return formula(repeated, n * m, s * m)

        def by_words(meter: Meter) -> list[int]:
            """Return the Betti numbers from the large flats, which the light words give."""
            counts = lattice.count_ranks(self._levels(s, meter), k, n, s - 1, meter)
            return by(formulas.betti_from_large_sets, counts)

        def plainly() -> list[int]:
            """Count the sets of low rank if that is far cheaper, and else all sets."""
            is_worth_it = for_low * switch.bias("low ranks") < policy.SHARE_FOR_LOW_RANKS * for_all
            if is_worth_it and not self._counts:
                return by(formulas.betti_from_low_ranks, self._low_ranks(rank, for_low, executor))
            had_its_share = for_low >= for_all  # merging, that is, of the steps for all counts
            counts = self._all_counts(executor) if had_its_share else self.rank_counts(executor)
            return by(formulas.betti_from_large_sets, counts)

        return self._by_cheapest(plainly, min(for_all, for_low), executor, _ByWords(by_words))

    def _low_ranks(self, rank: int, steps: float, executor: Executor | None) -> RankCounts:
        """Count the sets of at most this rank, which takes these steps."""
        require("counting the flats of low rank", "max_steps", steps)
        switch.ran["low ranks"] += 1
        with self._words.meter("counting flats", executor) as meter:
            return count_by_tree(self._arith, self._forms.encoded, rank, meter)

    def needed_flats(self, s: int, m: int) -> tuple[Array, Array]:
        """
        Return the flags and rank of each flat that gives a primary component of ``I_s^m``.

        They miss fewer than ``s`` columns, and their rank is at most the projective dimension.
        """
        k, n = self.k, self.n
        if not s:
            return np.zeros((0, n), bool), np.zeros(0, int)
        projective_dimension = min(k, m * (self._forms.effective_length - s) + 1)
        top = min(projective_dimension, k - 1)
        steps = costs.counts.steps_from_columns(self._arith.cost, k, n, s - 1, top)
        plainly = partial(self._levels_from_columns, s - 1, top, steps)
        by_words = _ByWords(partial(self._levels, s))
        levels = self._by_cheapest(plainly, steps, None, by_words, share_of_merging=0)
        by_rank = {k - j: level for j, level in enumerate(levels, 1) if 1 <= k - j <= top}
        entries = sum(level.shape[1] * (n + rank * k) for rank, level in by_rank.items())
        require("listing the components", "max_entries", entries, "Betti numbers need no list.")
        flats = {rank: ~unpack(level, n) for rank, level in by_rank.items()}
        flats[k] = np.ones((int(projective_dimension == k), n), bool)  # all columns, or nothing
        ranks = np.repeat(list(flats), [len(flags) for flags in flats.values()])
        return np.vstack(list(flats.values())), ranks
