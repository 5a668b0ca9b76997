"""
Generalized weights, by climbing through the light subcodes.

By Wei's duality [Wei], each size from 1 to ``n`` is either a weight ``d_r`` of the code or
``n + 1 - d_r`` of the dual. So the light subcodes of the dual settle the last weights.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from concurrent.futures import Executor
from functools import cache, cached_property, partial
from math import comb, inf
from typing import NamedTuple

import numpy as np

from ..._common import costs
from ..._common.arrays.arithmetic import Arithmetic, encode_matrix
from ..._common.arrays.bits import sizes, unpack, within
from ..._common.counting import COUNTLESS, divide_up
from ..._common.forms.forms import Forms
from ..._common.forms.linear import kernel_in_echelon_form
from ..._common.runtime import switch
from ..._common.runtime.budget import ProbeBudget
from ..._common.runtime.meter import Meter
from ..._common.runtime.refusals import blame, limit, require, too_large, with_forecast
from ..._common.runtime.turns import Method, Offer, crash_among, take_turns
from ..._common.types import Array, Matrix
from ...errors import TooLargeError
from ..search.enumeration.plan import Forecast
from ..search.order_bound import OrderBound
from ..search.words import LightWords
from .lattice import excess_ranks, unions

#: Given supports and ``r``, keeps those that hold a subcode of dimension ``r`` of the kind wanted.
Sieve = Callable[[Array, int, Meter], Array]
_TASK = "finding the light subcodes"


class Ascent:
    """
    The first generalized ``weights`` of an ``[n, k]`` code over ``q`` elements, found in order.

    All weights up to ``size`` are known. With a ``sieve`` they are relative to a subcode. The
    ``order`` bound of an evaluation code may settle a weight, or some sizes below it.
    """

    def __init__(
        self,
        words: Callable[[], LightWords],
        k: int,
        n: int,
        q: int | None,
        sieve: Sieve | None = None,
        order: OrderBound | None = None,
    ) -> None:
        self.words = cache(words)
        self.weights: list[int] = []
        self.size = 0
        self._k = k
        self._n = n
        self._q = q
        self._sieve = sieve
        self._order = order
        self._stride = 1
        self._support: Array | None = None  # of a subcode that has the last of the weights
        self._residual: LightWords | None = None  # the code without that support
        self._extended: Array | None = None  # the support of a subcode of the next dimension

    def step(self, wanted: int, meter: Meter) -> None:
        """Settle the next sizes or, on the way to the first weight, as many as are ``wanted``."""
        r = len(self.weights) + 1
        upper = self._n - self._k + r  # Singleton's bound on the next weight
        if self._order:
            lower, upper = self._order.bounds(r)
            self.size = max(self.size, lower - 1)
        if self._extended is not None and self._extended.sum() > upper:
            self._extended = None
        if self._extended is not None:
            upper = int(self._extended.sum())
        size = min(self.size + self._stride, upper - 1)
        if size == self.size:
            self._settle(upper, self._extended)
            return
        before = meter.spent
        if not self.weights:
            size = max(size, wanted)
            self._first_weight(size, meter)
        else:
            self._next_weight(size, meter)
        has_found = self.size != size or size in self.weights[-1:]
        self._stride = costs.counts.next_stride(self._stride, size, meter.spent - before, has_found)

    def _settle(self, weight: int, support: Array | None) -> None:
        """Take the next weight, with the flags of the support of such a subcode if one is known."""
        self.weights, self.size = [*self.weights, weight], weight
        self._support = support
        self._residual = self._extended = None

    def _first_weight(self, size: int, meter: Meter) -> None:
        """Find the minimum distance, or show that it is greater than ``size``."""
        meter.spend(costs.counts.STARTING_ASCENT(entries=self._k * self._n))
        distance = self.words().distance_within(size, meter)
        support = self.words().lightest_support()
        if distance is None:
            self.size = size
        else:
            is_lightest = support is not None and support.sum() == distance
            self._settle(distance, support if is_lightest else None)

    def _chain_bounds(self, size: int) -> list[int]:
        """
        Return bounds for a chain of subcodes below one of the next dimension and this size.

        Over ``GF(q)`` a subcode has a hyperplane of at most the average support. Over any field it
        has one that vanishes on one more column.
        """
        q = self._q
        bounds = [size]
        for r in range(len(self.weights) + 1, 1, -1):
            bounds.append(bounds[-1] * (q**r - q) // (q**r - 1) if q else bounds[-1] - 1)
        return bounds[::-1]

    def _saving(self, r: int) -> int:
        """
        Return on how many columns of the support of a subcode of dimension ``r`` a word of each
        coset can vanish.

        It can on an information set. Over ``GF(q)`` it does on average on one column in ``q``.
        """
        return max(r, divide_up(self.weights[r - 1], self._q) if self._q else 0)

    def _extend(self, size: int, listing: float, meter: Meter) -> bool:
        """
        Return whether one more word extends the last subcode found, on at most ``size`` columns.

        Such a word is a light word of the residual code. That search ends at its first word if the
        size meets Griesmer's bound, and then saves the ``listing`` of all light words.
        """
        setup = costs.counts.STARTING_ASCENT(entries=self._k * self._n)
        is_worth_it = listing > costs.counts.WORTH_RESIDUAL * setup * switch.bias("residual code")
        if self._sieve or self._support is None or not is_worth_it:
            return False
        switch.ran["residual code"] += 1
        if self._residual is None:
            meter.spend(setup)
            self._residual = self.words().residual(self._support)
        others = np.flatnonzero(~self._support)
        word = self._residual.support_within(size - (self._n - len(others)), meter)
        if word is None:
            return False
        self._extended = self._support.copy()
        self._extended[others[word]] = True
        return True

    def _next_weight(self, size: int, meter: Meter) -> None:
        """Find the next weight, show that it is greater than ``size``, or bound it by ``size``."""
        bounds = self._chain_bounds(size)
        if any(bound < weight for bound, weight in zip(bounds, self.weights, strict=False)):
            self.size = size
            return
        radii = [bounds[0], *(bounds[r] - self._saving(r) for r in range(1, len(bounds)))]
        meter.spend(costs.counts.CHAINING(dimensions=len(bounds)))
        if self._extend(size, self.words().steps_for(max(radii)), meter):
            return
        level = self._chains(bounds, radii, meter)
        if level.shape[1]:
            least = int(sizes(level).argmin())
            self._settle(int(sizes(level)[least]), unpack(level[:, least, None], self._n)[0])
        else:
            self.size = size

    def _chains(self, bounds: list[int], radii: list[int], meter: Meter) -> Array:
        """Return the supports that are made of one word within each radius, under each bound."""
        words = self.words().supports(max(radii), meter)
        weights = sizes(words)
        level = words[:, within(weights, radii[0])]
        for r in range(1, len(bounds)):
            level = unions(level, words[:, within(weights, radii[r])], bounds[r], meter)
            if self._sieve:
                level = self._sieve(level, r + 1, meter)
        return level


def _steps_to_climb(arith: Arithmetic, k: int, n: int, r: int) -> float:
    """Forecast the steps of an ascent to ``d_r``, in a random ``[n, k]`` code."""
    if not 0 < r <= k:
        return 0
    q = arith.order
    size = costs.counts.likely_support(q, k, n, r)
    if r > 1:  # the last word of the chain may vanish on part of the support before it
        size -= max(r - 1, costs.counts.likely_support(q, k, n, r - 1) // q if q else 0)
    listing = Forecast(arith, k, n, monic=True).estimate(size)
    words = costs.rounds.expected_words(q, k, n, size, monic=True) if q else comb(n, k - 1)
    last_size = listing + costs.counts.UNITING(tried=(r - 1) * min(words, COUNTLESS) ** 2)
    return costs.counts.ASCENT_PER_LAST_SIZE * last_size


class _AscentMethod(Method):
    """An ascent as a method that takes turns. Its steps are not known beforehand."""

    def __init__(self, ascent: Ascent, wanted: int, meter: Meter) -> None:
        super().__init__("ascent", meter)
        self._step = partial(ascent.step, wanted, meter)

    def offer(self) -> Offer:
        """Offer the next step of the ascent, without a price."""
        return Offer(0, self._step)


class _Known(NamedTuple):
    """The ``first`` and the ``last`` weights, and the sizes between them that are not settled."""

    first: list[int]
    gap: range
    last: list[int]


class Hierarchy:
    """
    The generalized weights, as ascents in the code and in its dual find them. ``zeros`` counts the
    zero columns.
    """

    def __init__(self, words: LightWords, k: int, n: int, zeros: int) -> None:
        self._arith = words.structure.cover.arith
        q = self._arith.order
        self._k, self._n = k, n
        self._own = Ascent(lambda: words, k, n, q, order=words.structure.order)
        self._dual = Ascent(lambda: words.dual, n - k, n, q)
        # Each zero column is a word of the dual, and no other column is.
        self._dual.weights = list(range(1, zeros + 1))
        self._dual.size = zeros + 1

    def _known(self) -> _Known:
        """
        Return the weights that both ascents have settled. A count settles the gap if no size in it,
        or each, is a weight.
        """
        n = self._n
        first = self._own.weights
        of_dual = set(self._dual.weights)
        gap = range(self._own.size + 1, max(self._own.size, n - self._dual.size) + 1)
        last = [size for size in range(gap.stop, n + 1) if n + 1 - size not in of_dual]
        missing = self._k - len(first) - len(last)
        if missing in (0, len(gap)):
            return _Known([*first, *gap[:missing], *last], range(n + 1, n + 1), [])
        return _Known(first, gap, last)

    def _advance(self, done: Callable[[], bool], own: int, dual: int, meter: Meter) -> None:
        """Let the ascents take turns. Each goes at once to a first weight up to the size given."""
        methods = [_AscentMethod(self._own, own, meter), _AscentMethod(self._dual, dual, meter)]
        if not take_turns(methods, done):  # the bounds in a failure may be those of the dual
            option = getattr(methods[0].failure, "option", "max_steps")
            estimate = max(meter.spent, *(getattr(m.failure, "estimate", 0) for m in methods))
            refusal = too_large(_TASK, option, estimate)
            blame(refusal, crash_among(methods))
            raise refusal

    def _require_reachable(self, own: int, dual: int) -> None:
        """
        Raise ``TooLargeError`` if listing the words of up to half the target support is too costly
        in both the code and its dual.
        """
        steps = self._own.words().steps_for(own // 2)
        if steps > limit("max_steps"):
            steps = min(steps, self._own.words().steps_for_dual(dual // 2))
            require(_TASK, "max_steps", min(steps, COUNTLESS))

    def _forecast(self, own: int, dual: int) -> float:
        """Forecast the steps to find this many weights of the code, or else of the dual."""
        k, n = self._k, self._n
        return min(
            _steps_to_climb(self._arith, k, n, own), _steps_to_climb(self._arith, n - k, n, dual)
        )

    def forecast(self, r: int) -> float:
        """Forecast the steps to find ``d_r``, if the code is like a random one."""
        size = costs.counts.likely_support(self._arith.order, self._k, self._n, r)
        # Of the sizes from d_r on, those that are no weights of the code mirror the dual's weights.
        return self._forecast(r, max(1, self._n - size - (self._k - r) + 1))

    def forecast_of_count(self, size: int) -> float:
        """
        Forecast the steps to count the weights up to ``size``, if the code is like a random code.
        """
        likely = partial(costs.counts.likely_support, self._arith.order, self._k, self._n)
        count = bisect_right(range(1, self._k + 1), size, key=likely)
        return self.forecast(count) if count else 0

    def forecast_of_whole(self) -> float:
        """Forecast the steps to find all weights: the two ascents meet where they cost alike."""
        likely = partial(costs.counts.likely_support, self._arith.order, self._k, self._n)
        # From this weight on, a random code has Singleton's bounds.
        first_at_bound = bisect_left(
            range(1, self._k + 1), True, key=lambda r: likely(r) >= self._n - self._k + r
        )
        return self.forecast(max(1, first_at_bound // 2))

    def whole(self, meter: Meter) -> list[int]:
        """Return all weights."""
        self._require_reachable(self._n - self._k, self._k)
        self._advance(lambda: not self._known().gap, self._n, self._n, meter)
        return self._known().first

    def weight(self, r: int, meter: Meter) -> int:
        """Return ``d_r``, from whichever end reaches it first."""

        def done() -> bool:
            """Return whether ``d_r`` is settled."""
            known = self._known()
            return r <= len(known.first) or self._k - r < len(known.last)

        self._advance(done, self._n, self._k - r + 1, meter)
        first, _, last = self._known()
        return first[r - 1] if r <= len(first) else last[r - 1 - self._k]

    def count(self, size: int, meter: Meter) -> int:
        """Return how many weights are at most ``size``."""

        def done() -> bool:
            """Return whether the number of weights up to the size is settled."""
            gap = self._known().gap
            return size < gap.start or size >= gap.stop - 1

        if not done() and self._own.weights:
            self._require_reachable(min(size, self._n - self._k), min(self._n - size, self._k))
        self._advance(done, size, self._n - size, meter)
        first, gap, last = self._known()
        if size < gap.start:
            return sum(weight <= size for weight in first)
        return self._k - sum(weight > size for weight in last)


class RelativeWeights:
    """
    The generalized weights relative to the subcode with the basis ``rows``. The ``words`` lie
    outside that.
    """

    def __init__(self, forms: Forms, words: LightWords, rows: Matrix) -> None:
        self._forms = forms
        self._rows = rows
        self._ascent = Ascent(lambda: words, forms.k, forms.n, forms.arith.order, self._sieve)

    def _nested(self, first: Matrix, second: Matrix) -> Array:
        """
        Return a basis of the span of ``second`` that begins with a basis of the span of ``first``.
        """
        both = first.stack(second)
        return encode_matrix(self._forms.arith, both.matrix_from_rows(both.pivot_rows()))

    @cached_property
    def _generators(self) -> Array:
        """A basis of the code that begins with a basis of the subcode."""
        return self._nested(self._rows, self._forms.basis)

    @cached_property
    def _checks(self) -> Array:
        """Checks of the subcode that begin with the checks of the code."""
        of_code = kernel_in_echelon_form(self._forms.basis)
        return self._nested(of_code, kernel_in_echelon_form(self._rows))

    def _sieve(self, supports: Array, r: int, meter: Meter) -> Array:
        """
        Keep the supports that hold ``r`` more dimensions of the code than of the subcode.

        The words inside a support are a kernel of its checks, and of the other columns. The
        smaller of those two matrices is taken.
        """
        arith = self._forms.arith
        k = self._forms.k
        n = self._forms.n
        rank = self._rows.nrows()
        flags = unpack(supports, n)
        if k <= flags.sum(axis=1).max(initial=0):
            dimensions = k - rank - excess_ranks(arith, self._generators, rank, ~flags, meter)
        else:
            dimensions = excess_ranks(arith, self._checks, n - k, flags, meter)
        return supports[:, dimensions >= r]

    def first(self, count: int, executor: Executor | None) -> list[int]:
        """
        Return the first ``count`` relative weights. An MDS code meets Singleton's bound in each.
        """
        k = self._forms.k
        n = self._forms.n
        ascent = self._ascent
        if ascent.words().structure.is_mds:
            return [n - k + r for r in range(1, count + 1)]
        with ascent.words().meter(_TASK, executor) as meter:
            while not ascent.weights:
                ascent.step(n, meter)
            forecast = _steps_to_climb(self._forms.arith, k, n, count)
            budget = ProbeBudget(meter)
            try:
                with meter.within(inf if budget.fits(forecast) else budget.left):
                    while len(ascent.weights) < count:
                        ascent.step(n, meter)
            except TooLargeError as refusal:
                raise with_forecast(refusal, forecast) from None
        return ascent.weights[:count]
